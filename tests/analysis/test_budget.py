import csv
import re
import zipfile
from dataclasses import replace

import numpy as np
import pytest
from python_calamine import CalamineWorkbook

import railplanner
from railplanner import Budget, BudgetYear, Job, Month, Vehicle, VehicleType, Workshop, simulate
from railplanner.analysis.budget import overspent
from railplanner.analysis.budget_sheet import budget_sheet
from railplanner.analysis.compare.runs import is_worse
from railplanner.analysis.explain.causes import saving_by_cause, steps_of
from railplanner.model.edits.what_if import with_typical_risks
from tests.builders import level, plan, project
from tests.simulation.test_money import leaving, three_vehicles


def lines_of(outcome, baseline, *more):
    return {line.label: line.cells for line in budget_sheet(outcome, baseline, *more).lines}


def test_the_cash_is_what_is_paid_and_wear_stands_apart_after_it():
    """The visits come on days 500 and 1,000, of 731 and a year, and take no time."""
    baseline = simulate(project([level(days=500, duration=0, cost=1_000)], months=24))
    assert budget_sheet(baseline, baseline).headers == ["2024", "2025", "All years", "Year after"]
    assert list(lines_of(baseline, baseline).items()) == [
        ("A", [0, 1_000, 1_000, 1_000]),
        ("Cash", [0, 1_000, 1_000, 1_000]),
        ("Left to pay later", [732, -270, 462, None]),  # at 2 a day
    ]


def test_a_part_is_listed_if_either_plan_pays_for_it():
    fleet = project([level(days=900)], 2, (100, 100), months=2, reassignment_cost=30)
    swapped, baseline = simulate(fleet, plan(fleet, "J1 J2", "J2 J1")), simulate(fleet)
    assert list(lines_of(swapped, baseline).items())[:-1] == [
        ("Reassignment", [60, 60, 0]),
        ("Cash", [60, 60, 0]),
        ("Baseline's cash", [0, 0, 0]),
        ("Against the baseline", [60, 60, 0]),
    ]
    assert lines_of(baseline, swapped)["Reassignment"] == [0, 0, 0]
    assert "Reassignment" not in lines_of(baseline, baseline)


def test_the_examples_cash_is_not_levelled_by_wear():
    outcome = simulate(railplanner.example())
    *parts, cash, wear = lines_of(outcome, outcome).values()
    assert np.sum(parts, axis=0) == pytest.approx(cash)
    assert (round(min(cash[:-2]), -5), round(max(cash[:-2]), -5)) == (6_700_000, 17_400_000)
    assert cash[-2] + wear[-2] == pytest.approx(outcome.figures.total_cost)


def test_the_year_after_is_what_a_longer_horizon_pays_then():
    jobs = [Job("J1", 100, hire_per_day=10)]
    fleet = project([level(km=9_000, duration=3)], 1, jobs, months=24, inflation_percent=7)
    short, long = simulate(replace(fleet, months=12)), simulate(fleet)
    ours, theirs = lines_of(short, short), lines_of(long, long)
    assert [ours[name][-1] for name in ("A", "Hire", "Cash")] == [428, 128.4, 556.4]
    assert theirs["Cash"][1] == 556.4


def test_a_fleet_without_prices_has_its_visits_counted():
    fleet = project([level(days=20, duration=None, cost=None)])
    assert lines_of(simulate(fleet), simulate(fleet)) == {
        "A": [1, 1, 18],
        "Total": [1, 1, 18],
        "Baseline total": [1, 1, 18],
        "Against the baseline": [0, 0, 0],
    }


def test_each_year_stands_against_its_cap_in_its_own_money():
    capped = three_vehicles(months=30, inflation_percent=10)
    outcome = simulate(replace(capped, budgets=(*capped.budgets, Budget(2028, 7_000))))
    assert railplanner.budget_years(outcome) == [
        BudgetYear(2026, 2_000, 2_000, 2_500),
        BudgetYear(2027, 3_300, 0, None),
        BudgetYear(2028, 2_420, 2_420, 3_500),
    ]
    lines = lines_of(outcome, outcome)
    assert lines["Cap on overhauls"] == [2_500, None, 7_000, None, 7_000]
    assert lines["Its share for these months"] == [2_500, None, 3_500, 6_000, 7_000]
    assert lines["Left of the cap"][:4] == [500, None, 1_080, 1_580]
    assert "2028 has only 6 months here" in budget_sheet(outcome, outcome).notes


def test_a_return_charge_that_passes_the_cap_is_told():
    outcome = simulate(leaving("returned", percent=50, budgets=[Budget(2026, 600)]))
    assert overspent(outcome) == ["2026 is 400 PLN above its cap"]
    assert outcome.figures.overspend == 400


def test_a_dearer_plan_that_keeps_the_cap_is_not_called_worse():
    over = simulate(leaving("returned", percent=50, budgets=[Budget(2026, 600)])).figures
    within = replace(over, overspend=0.0, present_value=over.present_value + 1)
    assert not is_worse(railplanner.Objective.TOTAL, within, over)
    assert is_worse(railplanner.Objective.TOTAL, over, within)


def test_the_budget_does_not_hide_the_hire_of_a_bad_year():
    fleet = with_typical_risks(railplanner.example())
    outcome = simulate(fleet)
    assert "leave out failures" in budget_sheet(outcome, outcome).summary
    tested = railplanner.sensitivity(fleet, outcome.plan, scenarios=50).plan
    lines = lines_of(outcome, outcome, tested)
    assert lines["Of that, hire"][-2] == pytest.approx(tested.mean.hire_cost)
    assert lines["Cash to expect, in the mean"][-2] == pytest.approx(tested.mean.cash)
    assert lines["Hire"][-2] * 1.5 < lines["Of that, hire"][-2]
    assert lines["Cash"][-2] < lines["Low (10%)"][-2] < lines["High (90%)"][-2]
    assert "in the mean, against" in budget_sheet(outcome, outcome, tested).summary


def test_owning_is_in_the_budget_and_last_in_the_summary(tmp_path):
    types = [VehicleType("T", "T", cost_per_year=1_200)]
    workshops = [Workshop("W", 1, ("A",), cost_per_bay_year=840)]
    outcome = simulate(project([level(days=20)], types=types, workshops=workshops))
    lines = lines_of(outcome, outcome)
    assert (lines["Owning"], lines["Cash"][0]) == ([170, 170, 2_040], lines["A"][0] + 170)
    railplanner.export_results(outcome, tmp_path)
    rows = list(csv.DictReader((tmp_path / "summary.csv").read_text("utf-8").splitlines()))
    assert list(rows[0])[-2:] == ["hours", "owning_cost"]
    assert [(row["vehicle"], row["owning_cost"]) for row in rows] == [("V1", "100"), ("", "70")]
    assert sum(float(row["total_cost"]) for row in rows) == outcome.figures.total_cost


def test_why_sets_apart_last_overhauls_return_charges_and_timing():
    """Whoever runs J1 is due after 200 days. Swapping in time spares the one that leaves."""
    gone = {"last": Month(2024, 9), "return_level": "A", "return_percent": 10}
    vehicles = [Vehicle("V1", "T", last=gone["last"], leaves_as="scrapped"), Vehicle("V2", "T")]
    levels = [level(km=20_000, duration=0, cost=1_000)]
    fleet = project(levels, vehicles, (100,), 12, discount_percent=8)

    def steps(fleet):
        swapped = plan(fleet, "J1 " * 6 + "- " * 6, "- " * 6 + "J1 " * 6)
        both = simulate(fleet, swapped), simulate(fleet)
        found = steps_of(saving_by_cause(*both))
        saving = both[1].figures.present_value - both[0].figures.present_value
        assert found[-1].end == pytest.approx(saving)
        return {step.label: round(step.end - step.start) for step in found}

    assert steps(fleet)["No overhaul before scrapping"] == 1_000
    assert steps(fleet)["Timing"] == -4
    returned = Vehicle("V1", "T", leaves_as="returned", **gone)
    assert steps(replace(fleet, vehicles=(returned, vehicles[1])))["More return charges"] == -1_000


def test_the_workbook_has_the_lines_with_formulas_for_their_sums(tmp_path):
    capped = three_vehicles(levels=[level("=1+1", months=12, duration=0, cost=1_000)])
    vehicles = tuple(replace(each, history=()) for each in capped.vehicles)
    outcome = simulate(replace(capped, vehicles=vehicles, name="=A1"))
    railplanner.export_budget(outcome, tmp_path / "b.xlsx")
    book = CalamineWorkbook.from_path(tmp_path / "b.xlsx")
    rows = book.get_sheet_by_name("budget", load_merged_cells=False).to_python()
    assert (rows[1][0], rows[3][1:5]) == ("=A1", ["2026", "2027", "All years", "Year after"])
    found = {row[0]: [None if cell == "" else cell for cell in row[1:5]] for row in rows[4:10]}
    assert found == lines_of(outcome, outcome)
    xml = zipfile.ZipFile(tmp_path / "b.xlsx").read("xl/worksheets/sheet1.xml").decode()
    assert re.findall("<f>(.*?)</f>", xml) == ["SUM(B5:C5)", *(f"SUM({c}5)" for c in "BCDE")]
    visits = book.get_sheet_by_name("heavy_visits", load_merged_cells=False).to_python()
    assert [(row[0], row[-1]) for row in visits] == [
        ("year", "cash"),
        *[(2026, 1_000)] * 2,
        *[(2027, 1_000)] * 3,
    ]
