"""Payments by part and month, and what the event log keeps of each visit."""

from dataclasses import fields

import numpy as np
from hypothesis import given

from railplanner.model import Figures, Vehicle, Workshop
from railplanner.model.costs import COST_PARTS
from railplanner.simulation import simulate
from tests.builders import day, due_on, level, project
from tests.reference import simulate_plainly
from tests.reference_money import cash_of, months_of
from tests.strategies import any_projects, random_plan, seeds


def test_each_cost_part_has_a_figure():
    costs = {field.name for field in fields(Figures) if field.name.endswith("_cost")}
    assert costs == {"total_cost", *(part.key for part in COST_PARTS)}


@given(any_projects(7), seeds)
def test_each_payment_falls_in_the_month_that_the_plain_simulator_gives_it(fleet, seed):
    outcome = simulate(fleet, plan := random_plan(fleet, seed))
    paid, months = simulate_plainly(fleet, plan)[1].paid, np.arange(fleet.months)
    cents = np.array(
        [
            [cash_of(fleet, paid[part.key, month], month) for month in months_of(fleet)]
            for part in COST_PARTS
        ]
    )
    assert (outcome.ledger.by_period(months) == cents / 100).all()
    assert (outcome.ledger.cash(months) == cents.sum(axis=0) / 100).all()


def test_a_visit_is_paid_in_the_year_in_which_it_starts_and_wear_is_no_cash():
    levels = [level(months=24, duration=30, cost=1_000)]
    outcome = simulate(project(levels, [due_on("V1", "12-20")], months=24))
    assert outcome.ledger.cash(outcome.year_starts).tolist() == [1_000, 0]
    assert outcome.figures.total_cost == 1_000 + outcome.figures.wear_change != 1_000


def test_a_visit_keeps_its_price_and_its_workshop_whether_or_not_it_holds_a_bay():
    levels = [
        level("A", days=20, duration=0.25, cost=10),
        level("B", days=25, duration=3, cost=200),
        level("C", days=40, duration=5, cost=3_000),
    ]
    away = Vehicle("V2", "T", workshop_level="C", back_on=day("01-03"))
    workshops = [Workshop("Works", 2, ("C",)), Workshop("Depot", 2, ("A",))]
    outcome = simulate(project(levels, [Vehicle("V1", "T"), away], months=2, workshops=workshops))
    seen = set(outcome.visits[["level", "cost", "workshop"]].tolist())
    assert seen == {(0, 10, 1), (1, 200, -1), (2, 3_000, 0)}
    assert outcome.under_way[["cost", "workshop"]].tolist() == [(0, 0)]
