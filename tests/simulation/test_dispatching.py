"""Stand-ins and queues, each rule small enough to check on paper, from 1 January 2024."""

from dataclasses import replace

import pytest

from railplanner.model import Booking, Job, LastVisit, Pin, Vehicle, VehicleType, Workshop
from railplanner.simulation import check_plan, simulate
from tests.builders import (
    START,
    calls_of,
    day,
    due_on,
    level,
    plan,
    project,
    stand_ins_of,
    starts,
    waits_of,
)

FIVE_DAYS = [level(days=300, duration=5, advance_days=10)]
ONE_BAY = [Workshop("W", 1, ("A",), queue=True)]
HIRED = [Job("J1", 100, hire_per_day=1000)]


def fleet(*dues, levels=FIVE_DAYS, jobs=HIRED, **more):
    vehicles = [due_on(f"V{n}", due or "09-01") for n, due in enumerate(dues, 1)]
    return project(levels, vehicles, jobs, **more)


def test_a_spare_runs_the_job_until_its_vehicle_is_back_and_gains_its_km():
    outcome = simulate(fleet("01-10", None, stand_in_days=2, stand_in_cost=70))
    assert stand_ins_of(outcome) == ["V2 J1 01-10 01-14"]
    assert outcome.by_year["km"][:, 0].tolist() == [2600, 500]
    figures = outcome.figures
    assert (figures.hire_cost, figures.stand_in_cost, figures.reassignments) == (0, 70, 0)
    assert figures.total_cost == pytest.approx(100 + 70 + figures.wear_change)


@pytest.mark.parametrize(("days", "hire_days"), [(5, 0), (6, 5), (None, 5)])
def test_a_shorter_absence_than_the_setting_is_hired(days, hire_days):
    figures = simulate(fleet("01-10", None, stand_in_days=days)).figures
    assert (figures.hire_days, figures.hire_cost) == (hire_days, 1000 * hire_days)


def test_a_spare_that_falls_due_hands_over_to_the_next_while_enough_days_are_left():
    # On the 12th V1 is back in 3 days, and on the 14th in only 1.
    outcome = simulate(fleet("01-10", "01-12", "01-14", None, stand_in_days=2))
    assert stand_ins_of(outcome) == ["V2 J1 01-10 01-11", "V3 J1 01-12 01-13"]
    assert outcome.figures.hire_days == 1


def test_a_spare_that_the_jobs_km_would_make_due_goes_in_and_the_next_is_tried():
    tired = fleet(
        "01-10", None, None, levels=[level(days=300, km=9000, duration=5)], stand_in_days=1
    )
    worn = replace(tired.vehicles[1], odometer=8950, history=())
    outcome = simulate(replace(tired, vehicles=(tired.vehicles[0], worn, tired.vehicles[2])))
    assert calls_of(outcome) == ["V1 A 01-10", "V2 A 01-10"]
    assert stand_ins_of(outcome) == ["V3 J1 01-10 01-14"]


def test_the_dearest_job_gets_the_only_spare():
    jobs = [Job("Cheap", 1, hire_per_day=10), Job("Dear", 1, hire_per_day=20)]
    outcome = simulate(fleet("01-10", "01-10", None, jobs=jobs, stand_in_days=2))
    assert (stand_ins_of(outcome), outcome.figures.hire_cost) == (["V3 Dear 01-10 01-14"], 50)


def test_the_spare_whose_type_the_fewest_jobs_allow_goes_first_and_pinned_ones_never():
    vehicles = [
        due_on("V1", "01-10", "X"),
        *(due_on(f"V{n}", "09-01", t) for n, t in enumerate("XXYY", 2)),
    ]
    outcome = simulate(
        project(
            FIVE_DAYS,
            vehicles,
            [Job("Any", 1), Job("OnlyX", 1, types=("X",))],
            types=[VehicleType(name, "T") for name in "XY"],
            pins=[Pin("V4", None)],
            stand_in_days=1,
        )
    )
    assert stand_ins_of(outcome) == ["V5 Any 01-10 01-14"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (("J1 J1", "- -", "J2 J2"), ["V2 J1 01-30 02-03"]),
        (("J1 J1", "- J2", "J2 -"), ["V2 J1 01-30 01-31", "V3 J1 02-01 02-03"]),
        (("J1 -", "- -", "J2 J1"), ["V2 J1 01-30 01-31"]),
    ],
    ids=["it goes on", "the spare gets a job", "the job gets a vehicle that runs"],
)
def test_a_stand_in_at_the_turn_of_a_month(rows, expected):
    last = START if rows[2] == "J2 J1" else None
    jobs = [*HIRED, Job("J2", 1, last=last)]
    two_months = fleet("01-30", None, None, jobs=jobs, months=2, stand_in_days=2)
    assert stand_ins_of(simulate(two_months, plan(two_months, *rows))) == expected


def test_a_part_of_a_day_is_hired_for_the_job_that_the_vehicle_stands_in_on():
    levels = [level("L", days=11, duration=0.25), *FIVE_DAYS]
    outcome = simulate(fleet("01-10", None, levels=levels, stand_in_days=2))
    # V2 has L on the 11th, while it stands in, and again on the 22nd, idle. V1 has it on the 26th.
    assert starts(outcome, "L") == ["01-26", "01-11", "01-22"]
    assert (outcome.figures.hire_cost, outcome.figures.hire_days) == (500, 0)


def test_visits_queue_for_a_bay_longest_waiting_first_and_the_days_are_downtime():
    outcome = simulate(fleet("01-12", "01-11", "01-10", workshops=ONE_BAY))
    assert starts(outcome) == ["01-20", "01-15", "01-10"]
    assert waits_of(outcome) == ["V2 01-11 01-14", "V1 01-12 01-19"]
    assert outcome.visits["waited"].tolist() == [8, 4, 0]
    figures = outcome.figures
    assert (figures.waiting_days, figures.overload_days, figures.availability_days) == (
        12,
        0,
        93 - 27,
    )


def test_a_vehicle_that_holds_a_job_gets_the_bay_before_a_spare():
    both = fleet("01-10", "01-10", workshops=ONE_BAY)
    assert starts(simulate(both, plan(both, "-", "J1"))) == ["01-15", "01-10"]


def test_a_visit_needs_a_bay_on_every_one_of_its_days_inside_the_horizon():
    closed = [*ONE_BAY, Workshop("W", 0, ("A",), first=day("01-13"), last=day("01-13"), queue=True)]
    assert starts(simulate(fleet("01-10", workshops=closed))) == ["01-14"]
    from_february = [*ONE_BAY, Workshop("W", 0, ("A",), first=day("02-01"), queue=True)]
    assert starts(simulate(fleet("01-30", workshops=from_february))) == ["01-30"]


def test_a_visit_under_way_at_the_start_holds_its_bay():
    vehicles = [due_on("V1", "01-02"), Vehicle("V2", "T", workshop_level="A", back_on=day("01-08"))]
    assert starts(simulate(project(FIVE_DAYS, vehicles, workshops=ONE_BAY))) == ["01-08"]


def test_a_waiting_vehicle_gets_a_stand_in_however_short_the_wait_and_has_no_other_visit():
    levels = [level("L", days=12, duration=0), *FIVE_DAYS]
    waiting = fleet("01-11", "01-10", None, levels=levels, workshops=ONE_BAY, stand_in_days=30)
    outcome = simulate(waiting)
    assert stand_ins_of(outcome) == ["V3 J1 01-11 01-19"]
    assert [call for call in calls_of(outcome) if call.startswith("V1")] == ["V1 A 01-15"]


def test_a_booking_without_a_bay_lets_the_vehicle_run_on():
    booked = fleet(None, "01-10", workshops=ONE_BAY, bookings=[Booking("V1", "A", day("01-12"))])
    outcome = simulate(booked)
    assert (starts(outcome), outcome.figures.waiting_days) == (["01-15", "01-10"], 0)


@pytest.mark.parametrize(("booked", "stands"), [("01-10", True), ("01-09", False)])
def test_a_plans_booking_stands_if_the_due_date_is_within_its_advance_days(booked, stands):
    one = fleet("01-20", stand_in_days=2)
    early = plan(one, "J1", bookings=[booking := Booking("V1", "A", day(booked))])
    outcome = simulate(one, early)
    assert check_plan(one, early) == []
    assert (starts(outcome), outcome.lapsed) == (
        ([booked], ()) if stands else (["01-20"], (booking,))
    )


@pytest.mark.parametrize(("booked", "stands"), [("01-11", True), ("01-10", False)])
def test_or_if_the_planned_km_of_those_days_would_pass_the_limit(booked, stands):
    # 2,000 km last to the end of the 20th, and 10 days from the 11th reach the 21st.
    one = project([level(km=2000, advance_days=10)], stand_in_days=2)
    outcome = simulate(one, plan(one, "J1", bookings=[Booking("V1", "A", day(booked))]))
    assert starts(outcome)[0] == (booked if stands else "01-21")


def test_a_due_date_past_the_horizon_is_out_of_reach():
    one = fleet("02-01", stand_in_days=2)
    assert starts(simulate(one, plan(one, "J1", bookings=[Booking("V1", "A", day("01-28"))]))) == []


def test_each_jobs_month_of_hire_is_rounded_half_up():
    jobs = [Job("J1", 1, hire_per_day=0.02)]
    assert (
        simulate(
            fleet("01-10", levels=[level(days=300, duration=0.25)], jobs=jobs)
        ).figures.hire_cost
        == 0.01
    )


def test_the_projects_hire_price_serves_the_jobs_that_have_none():
    jobs = [Job("Own", 1, hire_per_day=7), Job("None", 1)]
    assert (
        simulate(fleet("01-10", "01-10", jobs=jobs, hire_per_day=100)).figures.hire_cost == 5 * 107
    )


def test_the_year_after_the_horizon_is_as_if_the_last_jobs_went_on():
    short = fleet("02-10", "02-11", jobs=[*HIRED, Job("J2", 1, hire_per_day=1)], workshops=ONE_BAY)
    after, before = simulate(short).replay.carried_on(), simulate(short).figures
    longer = simulate(replace(short, months=13)).figures
    assert (after.waiting_days, after.hire_cost) == (
        longer.waiting_days,
        longer.hire_cost - before.hire_cost,
    )
    assert after.waiting_days == 4


def test_a_spare_whose_booking_has_no_bay_is_still_checked_with_the_jobs_km():
    levels = [level("K", km=1000, duration=2), *FIVE_DAYS]
    history = (LastVisit("K", km=950), LastVisit("A", km=950, due=day("09-01")))
    spare = Vehicle("V2", "T", history=history)
    holder = Vehicle("V1", "T", workshop_level="A", back_on=day("01-06"))
    more = {
        "workshops": ONE_BAY,
        "bookings": [Booking("V2", "A", day("01-01"))],
        "stand_in_days": 2,
    }
    assert starts(simulate(project(levels, [holder, spare], HIRED, **more)), "K")[-1] == "01-01"
