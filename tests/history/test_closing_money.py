"""Closing a month, and starting later, under caps and rising prices."""

from dataclasses import replace

import railplanner
from railplanner import Budget, Month, actuals, agree, budget_years, close_month, simulate
from railplanner.model.caps import caps_of
from tests.builders import START
from tests.months import closed, heavy_starts, small_fleet, visit

CAPPED = agree(small_fleet(budgets=[Budget(2024, 15_000)]))
V1_DONE = visit("V1", "B", "01-21", cost=5_400)


def test_what_a_closed_month_really_paid_counts_against_the_cap():
    assert heavy_starts(closed(CAPPED)) == {"V2": "02-10", "V3": "04-30"}
    later = closed(CAPPED, V1_DONE)
    assert heavy_starts(later) == {"V2": "02-10", "V3": "01-01"}
    first = budget_years(simulate(later))[0]
    assert (first.capped, first.cap) == (10_400, 15_000)


def test_a_late_invoice_counts_at_once_and_puts_the_runs_out_of_date():
    later = closed(CAPPED, V1_DONE)
    cheaper = replace(later, services=(replace(later.services[0], cost=5_000),))
    assert heavy_starts(cheaper)["V3"] == "04-30"
    assert not cheaper.is_current(later.runs[0])


def test_closing_says_when_a_cap_is_passed_and_when_a_year_has_none():
    notes = close_month(CAPPED, START, [visit("V1", "B", "01-21", cost=16_000)]).notes
    assert notes[-2:] == (
        "the horizon now reaches into 2025, which has no cap yet",
        "what was paid in 2024 is 1,000 PLN above its cap",
    )


def test_closed_months_are_in_the_money_of_their_day_and_the_prices_keep_their_year():
    fleet = agree(small_fleet(inflation_percent=10, year_starts=2))
    february = closed(closed(fleet))
    assert february.price_year == 2023
    rows = [(m.planned_cost, m.paid) for m in actuals(february).months if m.level == "B"]
    assert rows == [(5_000, 5_000), (5_500, 5_500)]
    assert budget_years(simulate(february))[0] == replace(
        budget_years(simulate(replace(fleet, months=13)))[1], year=2024
    )


def test_a_return_charge_of_a_closed_month_stays_in_the_cap(tmp_path):
    fleet = small_fleet(budgets=[Budget(2024, 15_000)])
    terms = {"last": START, "leaves_as": "returned", "return_level": "B", "return_percent": 50}
    fleet = replace(fleet, vehicles=(*fleet.vehicles[:2], replace(fleet.vehicles[2], **terms)))
    later = closed(closed(fleet))
    assert caps_of(later)[0].paid == 15_000
    railplanner.save(later, tmp_path / "f.rail")
    assert railplanner.load(tmp_path / "f.rail").closed_months[0].returns == (("B", 5_000),)


def test_a_new_file_knows_what_its_year_has_spent():
    fleet = small_fleet(months=24, budgets=[Budget(2023, 1), Budget(2024, 12_000)])
    later = railplanner.roll_forward(
        fleet, railplanner.baseline_plan(fleet), Month(2024, 3)
    ).project
    assert later.budgets == (Budget(2024, 12_000, (), 10_000),)
    assert heavy_starts(later)["V3"] == heavy_starts(fleet)["V3"] == "01-01"
