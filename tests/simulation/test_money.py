"""Prices that rise, caps, owning and leaving, in cases that can be checked on paper."""

from dataclasses import replace
from datetime import date

import pytest

from railplanner.model import Booking, Budget, Job, LastVisit, Month, Vehicle, VehicleType, Workshop
from railplanner.model.caps import cap_after, caps_of
from railplanner.model.prices import with_start
from railplanner.simulation import simulate
from tests.builders import level, project, visits_of

YEARLY = level(months=12, duration=0, cost=1_000)


def last_done(name, text, **more):
    back = date.fromisoformat(text)
    return Vehicle(name, "T", back, 0, history=(LastVisit("A", back, 0),), **more)


def from_2026(vehicles, months=36, levels=(YEARLY,), jobs=(), **more):
    return replace(project(levels, vehicles, jobs, months, **more), start=Month(2026, 1))


def one_vehicle(months=36, vehicle=None, **more):
    return from_2026([last_done("V1", "2025-07-01", **vehicle or {})], months, **more)


def three_vehicles(cap=2_500, months=24, **more):
    vehicles = [last_done(f"V{n}", f"2025-0{n + 2}-01") for n in (1, 2, 3)]
    return from_2026(vehicles, months, budgets=[Budget(2026, cap)], **more)


def visits_in(outcome):
    return [f"{visit[0]} {visit[2]}" for visit in sorted(visits_of(outcome), key=lambda v: v[2])]


def test_without_rates_cash_is_the_payments_and_present_value_the_total():
    figures = simulate(one_vehicle(30)).figures
    assert (figures.cash, figures.wear_change) == (2_000, 495.89)
    assert figures.present_value == figures.total_cost == 2_495.89


def test_inflation_raises_the_cash_and_leaves_the_total():
    outcome = simulate(one_vehicle(inflation_percent=10))
    assert outcome.ledger.cash(outcome.year_starts).tolist() == [1_000, 1_100, 1_210]
    figures = outcome.figures
    assert (figures.cash, figures.total_cost, figures.present_value) == (3_310, 3_000, 3_000)


@pytest.mark.parametrize("inflation", [0, 10])
def test_discounting_is_real_and_takes_the_last_wear_as_paid_after_the_end(inflation):
    figures = simulate(one_vehicle(discount_percent=10, inflation_percent=inflation)).figures
    assert (figures.present_value, figures.total_cost) == (2_482.87, 3_000)


def test_prices_rise_when_a_budget_year_begins_and_from_the_price_year():
    outcome = simulate(one_vehicle(24, inflation_percent=10, year_starts=4))
    assert outcome.years == (2025, 2026, 2027)
    assert outcome.ledger.cash(outcome.year_starts).tolist() == [0, 1_100, 1_210]
    assert simulate(one_vehicle(12, inflation_percent=10, price_year=2024)).figures.cash == 1_210
    assert simulate(one_vehicle(12, inflation_percent=25, price_year=2027)).figures.cash == 800


def test_a_months_sum_is_raised_and_rounded_half_up():
    def cash(count):
        vehicles = [last_done(f"V{n}", "2025-07-01") for n in range(count)]
        levels = [replace(YEARLY, cost=0.05)]
        return simulate(from_2026(vehicles, 12, levels, inflation_percent=10, price_year=2025))

    assert [cash(count).figures.cash for count in (1, 2, 23)] == [0.06, 0.11, 1.27]


def test_moving_the_start_keeps_the_year_of_prices_that_rise():
    assert with_start(one_vehicle(inflation_percent=3), Month(2028, 1)).price_year == 2026
    assert with_start(one_vehicle(), Month(2028, 1)).price_year is None


def test_the_visit_that_the_cap_does_not_hold_waits_for_the_next_year():
    outcome = simulate(three_vehicles(months=13))
    assert visits_in(outcome) == ["V1 2026-03-01", "V2 2026-04-01", "V3 2027-01-01"]
    (wait,) = outcome.waits
    assert (wait.first, wait.last, wait.for_money) == (date(2026, 5, 1), date(2026, 12, 31), True)
    assert outcome.figures.waiting_days == outcome.figures.money_waiting_days == 245


def test_a_cap_is_in_its_years_money_and_may_be_used_to_the_last_hundredth():
    def waited(cap):
        capped = three_vehicles(cap, inflation_percent=10, price_year=2025)
        return simulate(capped).figures.waiting_days

    assert (waited(3_300), waited(3_299.99)) == (0, 245)


def test_a_year_partly_outside_has_its_share_unless_the_spending_is_known():
    late = replace(three_vehicles(2_400, 15), start=Month(2026, 4))
    late = replace(late, budgets=(*late.budgets, Budget(2027, 2_400)))
    assert [cap.amount for cap in caps_of(late)] == [1_800, 1_200]
    assert caps_of(replace(late, budgets=(Budget(2026, 2_400, spent=100),)))[0].amount == 2_300


def test_the_projects_bookings_are_set_aside_first():
    outcome = simulate(three_vehicles(months=12, bookings=[Booking("V3", "A", date(2026, 4, 20))]))
    assert visits_in(outcome) == ["V1 2026-03-01", "V3 2026-04-20"]


def test_a_visit_without_money_runs_on_within_its_tolerance():
    outcome = simulate(three_vehicles(months=13, levels=[replace(YEARLY, tolerance_percent=20)]))
    assert outcome.waits[0].first == date(2026, 7, 13)
    assert [use.allowed_by for use in outcome.limits_passed] == ["tolerance"]


def test_blank_levels_are_the_heavy_ones_and_named_ones_are_just_those():
    levels = [level("A", months=3, cost=10), level("B", months=6, duration=7, cost=1_000)]

    def waits_for(*names):
        capped = from_2026(1, 12, levels, budgets=[Budget(2026, 0, names)])
        return [(wait.level, wait.first.month) for wait in simulate(capped).waits]

    assert waits_for() == waits_for("B") == [("B", 7)]
    assert waits_for("A")[0][1] == 4


def test_waiting_for_money_is_apart_from_waiting_for_a_bay():
    shut = Workshop("W", 0, ("A",), first=date(2027, 1, 1), last=date(2027, 1, 10), queue=True)
    workshops = [Workshop("W", 1, ("A",), queue=True), shut]
    levels = [replace(YEARLY, duration_days=2)]
    outcome = simulate(three_vehicles(months=13, levels=levels, workshops=workshops))
    waits = [(wait.last, wait.for_money) for wait in outcome.waits]
    assert waits == [(date(2026, 12, 31), True), (date(2027, 1, 10), False)]
    assert outcome.workshops[0].waiting.sum() == 10
    assert (outcome.figures.waiting_days, outcome.figures.money_waiting_days) == (255, 245)


def test_the_last_cap_binds_the_year_after_the_horizon():
    capped = three_vehicles(months=12)
    # The third goes in on the first day, the first in March, and the second has no money.
    assert simulate(capped).replay.carried_on().waiting_days == 275
    assert cap_after(replace(capped, inflation_percent=10)).amount == 2_750
    assert cap_after(replace(capped, budgets=(*capped.budgets, Budget(2027, 1)))).amount == 1


def test_owning_is_a_twelfth_for_each_month_that_a_vehicle_or_a_bay_is_there():
    vehicles = [Vehicle("V1", "T"), Vehicle("V2", "T", last=Month(2026, 6))]
    types = [VehicleType("T", "T", cost_per_year=12_000)]
    workshops = [Workshop("W", 1, ("A",), cost_per_bay_year=6_000)]
    owned = from_2026(vehicles, 24, types=types, workshops=workshops)
    figures, free = simulate(owned).figures, simulate(from_2026(vehicles, 24)).figures
    assert figures.owning_cost == 42_000
    assert figures.total_cost == pytest.approx(free.total_cost + 42_000)
    second = Workshop("W", 2, ("A",), first=date(2027, 7, 15))
    assert simulate(replace(owned, workshops=(*workshops, second))).figures.owning_cost == 45_000


def leaving(how, last=Month(2026, 12), percent=None, months=36, **more):  # noqa: B008
    own = {"leaves_as": how, "return_level": percent and "A", "return_percent": percent}
    return one_vehicle(months, {"last": last, **own}, **more)


@pytest.mark.parametrize(("percent", "charge"), [(50, 1_000), (49.59, 1_000), (49.58, 0), (40, 0)])
def test_a_returned_vehicle_pays_if_too_little_is_left(percent, charge):
    outcome = simulate(leaving("returned", percent=percent))
    figures = outcome.figures
    assert (figures.return_cost, figures.wear_change) == (charge, 0)
    assert figures.total_cost == figures.cash == 1_000 + charge
    assert outcome.ledger.cash([0, 11, 12]).tolist() == [1_000, charge, 0]


def test_a_scrapped_vehicles_last_overhaul_is_wasted_and_a_sold_ones_is_not():
    totals = [
        simulate(leaving(how, Month(2026, 7))).figures.total_cost
        for how in (None, "sold", "scrapped")
    ]
    assert totals == [580.82, 580.82, 1_000]


def test_a_return_charge_is_kept_in_its_levels_cap():
    returned = leaving("returned", Month(2026, 5), 50, 12, budgets=[Budget(2026, 1_500)])
    both = replace(returned, vehicles=(*returned.vehicles, last_done("V2", "2025-03-01")))
    outcome = simulate(both)
    assert (outcome.figures.return_cost, visits_in(outcome)) == (1_000, [])
    assert visits_in(simulate(replace(both, budgets=(Budget(2026, 2_000),)))) == ["V2 2026-03-01"]


@pytest.mark.parametrize(
    ("how", "last", "percent", "wear"),
    [
        ("scrapped", Month(2027, 6), None, 0),
        ("scrapped", Month(2027, 7), None, 504.11),
        ("returned", Month(2027, 1), 40, 0),
        ("returned", Month(2027, 2), 40, 1_000),
        ("returned", Month(2027, 9), 40, 504.11),
        ("returned", Month(2028, 5), 40, 1_504.11),
    ],
)
def test_after_the_horizon_only_what_is_still_to_be_paid_counts_as_wear(how, last, percent, wear):
    assert simulate(leaving(how, last, percent, 12)).figures.wear_change == wear


@pytest.mark.parametrize("percent", [40, 50, 70])
def test_there_is_no_cliff_at_the_horizon(percent):
    totals = {
        simulate(leaving("returned", Month(2026, 12), percent, months)).figures.total_cost
        for months in (7, 11, 12, 13)
    }
    assert len(totals) == 1


def test_after_the_horizon_a_new_vehicle_runs_the_job_of_one_that_leaves():
    levels, jobs = [replace(YEARLY, duration_days=10)], [Job("J1", 100, hire_per_day=50)]

    def hire_after(how):
        outcome = simulate(leaving(how, Month(2027, 3), months=12, levels=levels, jobs=jobs))
        return outcome.replay.carried_on().hire_cost

    assert (hire_after("sold"), hire_after("scrapped")) == (500, 0)
