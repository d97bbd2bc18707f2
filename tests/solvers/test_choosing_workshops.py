from dataclasses import replace

import pytest

from railplanner import Closure, agree, changes, simulate, solve
from tests.generator import real_fleet
from tests.workshops import OURS, OUTSIDE, WEEKDAYS, fleet, on, told


def with_hire(own, price):
    return replace(own, jobs=tuple(replace(job, hire_per_day=price) for job in own.jobs))


@pytest.mark.parametrize(("hire", "places"), [(500, {"Ours", "Outside"}), (20, {"Ours"})])
def test_the_search_sends_a_visit_outside_only_where_that_pays(hire, places):
    # Waiting loses 10 days, and the transfer 6 days and 400.
    own = with_hire(fleet(workshops=[OURS, replace(OUTSIDE, after_days=99)]), hire)
    plan = solve(own, evaluations=3_000).plan
    assert {visit.split()[3] for visit in told(own, plan)} == places


def test_the_search_avoids_a_surcharge_by_bringing_a_visit_forward():
    own = fleet(own={"advance_days": 20})
    assert {visit[15:] for visit in told(own, solve(own, evaluations=3_000).plan)} == {"Ours 1000"}


def test_a_level_without_advance_days_is_booked_only_with_its_workshop():
    own = fleet(["03-02", "03-03", "03-04"], [OURS, replace(OUTSIDE, after_days=2)])
    for seed in range(6):
        plan = solve(own, objective="availability", evaluations=300, seed=seed, robust=5).plan
        assert all(booking.workshop for booking in plan.bookings)


def test_the_search_has_a_visit_done_before_a_closure():
    closures = [Closure("Ours", on("03-09"), on("03-29"))]
    own = fleet(["03-02"], [WEEKDAYS], own={"advance_days": 20}, closures=closures)
    assert told(own, solve(own, evaluations=3_000).plan) == ["V1 02-23 03-07 Ours 1000"]


def test_a_revision_keeps_the_workshop_that_was_told_for_a_small_gain():
    own = with_hire(fleet(["05-04", "05-04"], [OURS, replace(OUTSIDE, after_days=99)]), 110)
    assert solve(own, evaluations=3_000).plan.bookings
    agreed = agree(replace(own, slot_change_cost=500))
    assert changes(agreed, solve(agreed, evaluations=3_000).plan).visits == ()


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_plan_books_only_days_on_which_its_workshop_works(seed):
    own = real_fleet(seed, 30)
    run = solve(own, evaluations=20_000)
    assert run.plan.bookings and run.figures.total_cost < simulate(own).figures.total_cost
    for booking in run.plan.bookings:
        (vehicle,) = (each for each in own.vehicles if each.name == booking.vehicle)
        (level,) = (each for each in own.levels_of(vehicle) if each.name == booking.level)
        modes = [
            m for m in own.modes_of(level) if booking.workshop in (None, m.site and m.site.name)
        ]
        assert modes[0].calendar.works_on(booking.day)
