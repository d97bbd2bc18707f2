import csv
from dataclasses import replace

import numpy as np
import pytest

import railplanner
from railplanner import Job, Vehicle, simulate
from railplanner.analysis.budget import budget
from railplanner.analysis.explain.causes import saving_by_cause, steps_of
from railplanner.model.costs import COST_PARTS, CostPart
from railplanner.simulation.results.ledger import Ledger
from tests.builders import level, plan, project


def columns_of(outcome, baseline):
    return {column.label: column.values for column in budget(outcome, baseline).columns}


def test_the_cash_is_what_is_paid_and_wear_stands_apart_after_it():
    """The one visit comes on day 500 of 731, and takes no time."""
    baseline = simulate(project([level(days=500, duration=0, cost=1_000)], months=24))
    assert list(columns_of(baseline, baseline).items()) == [
        ("Year", ["2024", "2025", "All years"]),
        ("A", [0, 1_000, 1_000]),
        ("Cash", [0, 1_000, 1_000]),
        ("Wear change (not paid)", [732, -270, 462]),  # at 2 a day
    ]


def test_a_part_is_listed_if_either_plan_pays_for_it():
    fleet = project([level(days=900)], 2, (100, 100), months=2, reassignment_cost=30)
    swapped, baseline = simulate(fleet, plan(fleet, "J1 J2", "J2 J1")), simulate(fleet)
    assert list(columns_of(swapped, baseline).items())[1:-1] == [
        ("Reassignment", [60, 60]),
        ("Cash", [60, 60]),
        ("Baseline's cash", [0, 0]),
    ]
    assert columns_of(baseline, swapped)["Reassignment"] == [0, 0]
    assert "Reassignment" not in columns_of(baseline, baseline)


def test_the_examples_cash_is_not_levelled_by_wear():
    outcome = simulate(railplanner.example())
    _, *parts, cash, wear = columns_of(outcome, outcome).values()
    assert np.sum(parts, axis=0) == pytest.approx(cash)
    assert (round(min(cash), -5), round(max(cash[:-1]), -5)) == (6_700_000, 17_400_000)
    assert cash[-1] + wear[-1] == pytest.approx(outcome.figures.total_cost)


def test_a_fleet_without_prices_has_its_visits_counted():
    fleet = project([level(days=20, duration=None, cost=None)])
    assert columns_of(simulate(fleet), simulate(fleet)) == {
        "Year": ["2024", "All years"],
        "A": [1, 1],
        "Total": [1, 1],
        "Baseline total": [1, 1],
    }


@pytest.fixture
def owning(monkeypatch):
    """A plan and a baseline that pay 70 and 100 for a further part, which is no one vehicle's."""
    fleet = project([level(days=20)], [Vehicle("V1", "T")], [Job("J1", 100)])
    both = simulate(fleet), simulate(fleet)
    for outcome, paid in zip(both, (70, 100), strict=True):
        years = outcome.by_year
        outcome.by_year = np.zeros(years.shape, [*years.dtype.descr, ("owning_cost", "f8")])
        outcome.by_year[list(years.dtype.names)] = years
        outcome.paid_for_fleet = np.vstack([outcome.paid_for_fleet, [paid]])
        outcome.ledger = Ledger(np.hstack([outcome.ledger.so_far, [[100 * paid]]]))
        outcome.figures = replace(outcome.figures, total_cost=outcome.figures.total_cost + paid)
    for module in (
        "simulation.results.ledger",
        "analysis.budget",
        "analysis.explain.causes",
        "files.tables.export.tables",
    ):
        parts = (*COST_PARTS, CostPart("owning_cost", "Owning"))
        monkeypatch.setattr(f"railplanner.{module}.COST_PARTS", parts)
    return both


def test_a_further_cost_part_is_in_the_budget_among_the_causes_and_last_in_the_summary(
    owning, tmp_path
):
    columns = columns_of(*owning)
    assert (columns["Owning"], columns["Cash"][0]) == ([70, 70], columns["A"][0] + 70)
    steps = steps_of(saving_by_cause(*owning))
    assert [(step.label, step.end) for step in steps] == [("Owning", 30), ("Saving in all", 30)]
    railplanner.export_results(owning[0], tmp_path)
    rows = list(csv.DictReader((tmp_path / "summary.csv").read_text("utf-8").splitlines()))
    assert list(rows[0])[-2:] == ["hours", "owning_cost"]
    assert [(row["vehicle"], row["owning_cost"]) for row in rows] == [("V1", "0"), ("", "70")]
    assert sum(float(row["total_cost"]) for row in rows) == owning[0].figures.total_cost
