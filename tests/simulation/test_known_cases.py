import csv
import json
from dataclasses import asdict

import pytest

import railplanner
from railplanner.analysis.compare.experiment import paper_cases
from railplanner.model.paper_fleets import paper_fleet
from tests.builders import CASES, visits_of


@pytest.mark.parametrize("case", paper_cases(), ids=lambda case: case.name)
def test_the_fixed_assignment_gives_the_known_figure_exactly(case):
    fleet = railplanner.import_tables(CASES / case.fleet, "2024-01", case.months).project
    policy, size = case.fleet.split("-")
    assert fleet.fingerprint == paper_fleet(policy, int(size), case.months).fingerprint
    value = case.objective.value_of(railplanner.simulate(fleet).figures)
    assert value == case.fa * (1_000 if case.objective == "cost" else 1)


def test_the_edge_cases_give_their_expected_visits_and_figures():
    fleet = railplanner.import_tables(CASES / "edges", "2024-01", 6).project
    expected = CASES / "edges" / "expected"
    outcome = railplanner.simulate(fleet, railplanner.import_plan(fleet, expected / "schedule.csv"))
    rows = list(csv.reader((expected / "visits.csv").read_text("utf-8").splitlines()))[1:]
    assert [
        [vehicle, level, str(start)] for vehicle, level, start, *_ in visits_of(outcome)
    ] == rows
    assert (outcome.figures.availability_days, outcome.figures.maintenance_cost) == (399.5, 914_000)


def assert_figures(outcome, folder):
    """Wear may differ by a hundredth for each vehicle and level."""
    expected, found = json.loads((folder / "figures.json").read_text()), asdict(outcome.figures)
    leeway = 0.01 * sum(len(outcome.project.levels_of(v)) for v in outcome.project.vehicles)
    parts = ("maintenance_cost", "hire_cost", "reassignment_cost", "stand_in_cost")
    expected |= {"owning_cost": 0, "return_cost": 0, "money_waiting_days": 0, "overspend": 0}
    expected["cash"] = round(sum(expected[key] for key in parts), 2)
    expected["present_value"] = expected["total_cost"]
    for key in ("wear_change", "total_cost", "present_value"):
        assert found.pop(key) == pytest.approx(expected.pop(key), abs=leeway)
    assert found == expected


def table_in(path):
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("case", ["dispatch-1", "dispatch-2", "dispatch-3"])
def test_a_worked_case_gives_its_expected_visits_stand_ins_and_figures(case, tmp_path):
    fleet = railplanner.import_tables(CASES / case).project
    plan = railplanner.import_plan(fleet, CASES / case / "plan" / "schedule.csv")
    outcome = railplanner.simulate(fleet, plan)
    assert_figures(outcome, CASES / case / "expected")
    railplanner.export_results(outcome, tmp_path)
    for name in ("visits.csv", "stand_ins.csv"):
        expected = table_in(CASES / case / "expected" / name)
        found = [{key: row[key] for key in expected[0]} for row in table_in(tmp_path / name)]
        for row in (*expected, *found):
            row.update({key: float(row[key]) for key in ("days", "cost") if key in row})
        assert sorted(map(str, found)) == sorted(map(str, expected))


def test_the_rental_fleet_gives_its_expected_figures_and_is_the_example():
    fleet = railplanner.import_tables(CASES / "rental").project
    plan = railplanner.import_plan(fleet, CASES / "rental" / "plan" / "schedule.csv")
    for each in (fleet, railplanner.example()):  # the example states its seasons as such
        assert_figures(railplanner.simulate(each, plan), CASES / "rental" / "expected")
        assert_figures(railplanner.simulate(each), CASES / "rental" / "expected-baseline")


def test_without_stand_ins_and_queues_the_rental_fleet_keeps_its_released_figures():
    figures = railplanner.simulate(
        railplanner.import_tables(CASES / "rental-released").project
    ).figures
    assert (round(figures.total_cost), figures.overload_days) == (72_418_618, 406)
    assert (figures.hire_days, figures.stand_ins, figures.waiting_days) == (4_353, 0, 0)
