"""Each rule on a fleet small enough to check on paper. The horizon starts on 1 January 2024."""

from dataclasses import replace

import pytest

from railplanner.model import (
    Booking,
    InputError,
    Job,
    LastVisit,
    Pin,
    Vehicle,
    VehicleType,
    Workshop,
    limits,
)
from railplanner.model.standings import standings_of
from railplanner.simulation import baseline_plan, fixed_assignment, simulate
from tests.builders import START, day, level, plan, project, rows_of, starts, visits_of


def test_reaching_the_km_limit_exactly_is_allowed():
    # Ten days make 1,000 km; the eleventh would pass the limit.
    assert starts(simulate(project([level(km=1000, duration=2)]))) == ["01-11", "01-23"]


def test_time_counts_from_the_day_back_less_the_early_days():
    outcome = simulate(project([level(days=10, duration=3, early_days=1)]))
    assert [visit[2:] for visit in visits_of(outcome)] == [
        (day("01-10"), day("01-13"), "time"),
        (day("01-22"), day("01-25"), "time"),
    ]


def test_the_highest_due_level_starts_and_resets_those_below():
    outcome = simulate(project([level("A", km=1000, duration=0), level("B", days=20, duration=5)]))
    assert (starts(outcome, "A"), starts(outcome, "B")) == (["01-11"], ["01-21"])


def test_a_part_of_a_day_is_running_lost_by_the_higher_levels():
    # Two As take 50 km each off B, which therefore lasts 26 days and not 25.
    outcome = simulate(project([level("A", days=10, duration=0.5), level("B", km=2500)]))
    assert starts(outcome, "B") == ["01-27"]
    assert outcome.figures.availability_days == 31 - 0.5 - 0.5 - 1


def test_a_level_that_fell_due_in_the_workshop_starts_on_the_day_back():
    outcome = simulate(project([level("A", days=10, duration=8), level("B", days=15)]))
    assert [visit[1:3] for visit in visits_of(outcome)][:2] == [
        ("A", day("01-11")),
        ("B", day("01-19")),
    ]


def test_a_visit_at_the_end_costs_in_full_and_its_downtime_is_cut():
    figures = simulate(project([level(days=28, duration=10.5, cost=700)])).figures
    assert (figures.maintenance_cost, figures.availability_days) == (700, 28)


def test_a_spare_is_available_and_still_falls_due_by_time():
    outcome = simulate(project([level(days=20, km=500)], vehicles=2))
    assert [visit[2] for visit in visits_of(outcome) if visit[0] == "V2"] == [day("01-21")]
    assert outcome.by_year["availability_days"][1, 0] == 30


def test_blank_and_older_entries_take_the_heavier_levels_values():
    levels = [level(name, days=999, km=9e6) for name in "ABCD"]
    history = (
        LastVisit("B", day("2023-01-01"), 9000),
        LastVisit("C", day("2023-06-01"), odometer=46_000),
    )
    vehicle = Vehicle("V", "T", day("2020-05-05"), 50_000, history=history)
    found = [(s.back, s.used[0] // 1000) for s in standings_of(project(levels), vehicle)]
    assert found == [(day("2023-06-01"), 4000)] * 3 + [(day("2020-05-05"), 50_000)]


def test_an_overdue_vehicle_goes_in_on_its_first_day():
    vehicle = Vehicle("V1", "T", history=(LastVisit("A", km=1200),))
    assert visits_of(simulate(project(vehicles=[vehicle])))[0][2:] == (
        day("01-01"),
        day("01-02"),
        "km",
    )


def test_a_visit_under_way_takes_days_and_a_bay_but_costs_nothing():
    vehicle = Vehicle("V1", "T", workshop_level="A", back_on=day("01-25"))
    figures = simulate(project(vehicles=[vehicle], workshops=[Workshop("W", 0, ("A",))])).figures
    assert (figures.availability_days, figures.overload_days, figures.maintenance_cost) == (
        7,
        24,
        0,
    )


def test_outside_its_months_a_vehicle_has_no_job_no_visits_and_no_days():
    vehicle = Vehicle("V1", "T", first=START + 1, last=START + 1)
    outcome = simulate(project([level(days=20)], [vehicle], months=3))
    assert (rows_of(outcome.plan), starts(outcome)) == (["- J1 -"], ["02-21"])
    assert outcome.figures.availability_days == 28


def test_a_job_has_other_km_in_other_months():
    jobs = [Job("J", 10, last=START), Job("J", 100, START + 1, START + 1)]
    outcome = simulate(project([level(km=1e6)], jobs=jobs, months=3))
    assert outcome.by_year["km"][0, 0] == 310 + 2900


def test_the_fixed_assignment_keeps_jobs_and_moves_a_vehicle_only_to_cover_more():
    types = [VehicleType("X", "T"), VehicleType("Y", "T")]
    jobs = [Job("Any", 1), Job("OnlyX", 1, START + 1, START + 1, ("X",))]
    fleet = project(
        vehicles=[Vehicle("V1", "X"), Vehicle("V2", "Y")], jobs=jobs, months=3, types=types
    )
    assert rows_of(fixed_assignment(fleet)) == ["Any OnlyX -", "- Any Any"]


def test_the_fixed_assignment_follows_pins_and_todays_jobs():
    vehicles = [Vehicle("V1", "T", current_job="J2"), Vehicle("V2", "T", current_job="J1")]
    fleet = project(vehicles=vehicles, jobs=(1, 2), months=3, pins=[Pin("V1", "J1", START + 2)])
    assert rows_of(fixed_assignment(fleet)) == ["J2 J2 J1", "J1 J1 J2"]


def test_an_own_baseline_is_fitted_to_a_longer_horizon():
    short = project(vehicles=2, jobs=(1, 2), months=2)
    fleet = replace(short, months=3, baseline=plan(short, "J1 J2", "J2 J1"))
    assert rows_of(baseline_plan(fleet)) == ["J1 J2 J2", "J2 J1 J1"]


def test_a_booking_makes_its_level_due_once():
    fleet = project([level(days=20)], bookings=[Booking("V1", "A", day("01-05"))])
    assert [visit[2::2] for visit in visits_of(simulate(fleet))] == [
        (day("01-05"), "booked"),
        (day("01-26"), "time"),
    ]


def test_a_booking_is_met_by_a_heavier_visit_and_waits_for_a_lighter_one():
    levels = [level("A", days=99, duration=5), level("B", days=999, duration=5)]
    for first, second, expected in (("B", "A", ["01-05"]), ("A", "B", ["01-05", "01-10"])):
        bookings = [Booking("V1", first, day("01-05")), Booking("V1", second, day("01-07"))]
        assert starts(simulate(project(levels, bookings=bookings))) == expected


def test_overload_is_the_vehicle_days_beyond_the_bays_of_each_day():
    # All three are in from 21 to 25 January: 1 over on two days, then 2 over on three.
    shops = [Workshop("W", 2, ("A",)), Workshop("W", 1, ("A",), first=day("01-23"))]
    outcome = simulate(project([level(days=20, duration=5.5)], 3, workshops=shops))
    (overload,) = outcome.overloads
    assert (overload.first, overload.last, overload.vehicles) == (
        day("01-21"),
        day("01-25"),
        ("V1", "V2", "V3"),
    )
    assert outcome.figures.overload_days == 8


def test_workshops_that_serve_the_same_levels_share_their_bays():
    shops = [Workshop("North", 1, ("A",)), Workshop("South", 1, ("A",))]
    assert (
        simulate(project([level(days=20, duration=5)], 3, workshops=shops)).figures.overload_days
        == 5
    )


def test_hire_is_paid_for_downtime_and_for_jobs_without_a_vehicle():
    jobs = [Job("J1", 100, hire_per_day=1000, hire_per_km=2), Job("J2", 10, hire_per_day=50)]
    figures = simulate(project([level(days=20, duration=2.25)], jobs=jobs)).figures
    assert figures.hire_cost == 2.25 * 1200 + 31 * 50


def test_a_reassignment_counts_unless_the_old_job_has_ended():
    fleet = project(
        vehicles=2,
        jobs=[Job("A", 1, last=START + 1), Job("B", 1, START + 2)],
        months=4,
        reassignment_cost=10,
    )
    # February: both change. March: V2 is free to, as A has ended. April: both change.
    figures = simulate(fleet, plan(fleet, "A - - B", "- A B -")).figures
    assert (figures.reassignments, figures.reassignment_cost) == (4, 40)


def test_wear_is_each_step_times_the_larger_share():
    levels = [level("A", km=6200, days=310, cost=100), level("B", km=31_000, days=124, cost=500)]
    # A: half its km. B: a quarter of its time, of a step of 400.
    figures = simulate(project(levels)).figures
    assert (figures.wear_change, figures.total_cost) == (150, 150)


def test_the_largest_values_do_not_overflow():
    most = limits.MAX_MONEY
    levels = [
        level("A", days=1, duration=0.5, cost=most),
        level("B", months=1200, km=limits.MAX_KM, duration=3650, cost=most),
    ]
    jobs = [
        Job(f"J{n}", limits.MAX_KM_PER_DAY, hire_per_day=most, hire_per_km=limits.MAX_MONEY_PER_KM)
        for n in range(120)
    ]
    fleet = project(levels, 100, jobs, months=limits.MAX_MONTHS)
    figures, days = simulate(fleet).figures, (fleet.end - START.first_day).days
    assert figures.maintenance_cost == 100 * (days - 1) * most
    assert figures.hire_cost == pytest.approx((100 * (days - 1) * 0.5 + 20 * days) * 2 * most)


def test_early_km_bring_a_visit_forward_and_must_leave_something_of_the_limit():
    # 1,000 km at 100 a day last for ten days, and 700 for seven.
    assert starts(simulate(project([level(km=1_000)])))[0] == "01-11"
    assert starts(simulate(project([level(km=1_000, early_km=300)])))[0] == "01-08"
    with pytest.raises(InputError, match="row 1, early_km: T: A: 1,000 early km leave nothing"):
        simulate(project([level(km=1_000, early_km=1_000)]))
