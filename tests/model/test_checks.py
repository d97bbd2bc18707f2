from dataclasses import replace

import pytest

from railplanner.model import (
    Booking,
    InputError,
    Job,
    LastVisit,
    Month,
    Pin,
    TimeLimit,
    Vehicle,
    VehicleType,
    Workshop,
    check_project,
)
from railplanner.model.checks.notices import notices
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation import simulate
from tests.builders import START, day, level, project

XY = {
    "types": [VehicleType("X", "T"), VehicleType("Y", "T")],
    "vehicles": [Vehicle("V1", "X"), Vehicle("V2", "Y")],
}


def one(**cells):
    return project([level("A", days=30, km=1000)], [Vehicle("V1", "T", **cells)])


ERRORS = {
    "policies: there are no levels": project([]),
    "policies, row 1, cost: -5 is negative": project([level(km=1000, cost=-5)]),
    "policies, row 1, cost: 'much' is not a number": project([level(km=1000, cost="much")]),
    "policies, row 1, cost: 'nan' is not a number": project([level(km=1000, cost=float("nan"))]),
    "km_limit: 200,000,000 is above the limit of 100,000,000": project([level(km=2e8)]),
    "policies, row 1, time_limit: T: A needs a time limit, a km limit": project([level()]),
    "policies, row 2, level: duplicate name": project([level(km=500), level(km=900)]),
    "policies, row 13, level: T has more than 12 levels": project(
        [level(f"L{n}", days=n + 1) for n in range(13)]
    ),
    "early_days: T: A: 5 early days bring the time limit of 5 days below": project(
        [level(days=5, early_days=5)]
    ),
    "28 early days bring the time limit of 1 month below": project(
        [level(months=1, early_days=28)]
    ),
    "9 early days bring the time limit of 9 days below": project(
        [level(days=9, early_days=9)],
        [Vehicle("V1", "T", day("2023-01-01"))],
        unknown_levels="on cycle",
    ),
    "vehicles, row 2, vehicle: duplicate name": project(vehicles=[Vehicle("V", "T")] * 2),
    "vehicles, row 1, type: there is no type named 'U'": project(vehicles=[Vehicle("V", "U")]),
    "vehicles, row 1, vehicle: '-' stands for a blank": project(vehicles=[Vehicle("-", "T")]),
    "vehicles: there are no vehicles": project(vehicles=0),
    "vehicles: there are 5,001 vehicles; the limit is 5,000": project(vehicles=5001),
    "jobs: there are 5,001 jobs; the limit is 5,000": project(jobs=[1] * 5001),
    "project, months: the horizon is 601 months": project(months=601),
    "jobs, row 1, km_per_day: J1 runs 1,001 km a day, more than the km limit of 1,000": project(
        jobs=[1001]
    ),
    "jobs, row 2, job: duplicate job": project(jobs=[Job("J", 1), Job("J", 2)]),
    "two rows of 'J' overlap in 2024-03": project(
        jobs=[Job("J", 1, last=START + 2), Job("J", 2, START + 2)]
    ),
    "jobs, row 1, to: it ends in 2024-01, before it begins in 2024-02": project(
        jobs=[Job("J", 1, START + 1, START)]
    ),
    "pins, row 2, job: J1 is fixed to both V1 and V2 in 2024-01": project(
        vehicles=2, pins=[Pin("V1", "J1"), Pin("V2", "J1")]
    ),
    "V1 is fixed to both J1 and no job": project(pins=[Pin("V1", "J1"), Pin("V1", None)]),
    "but the job is not open to the type Y": project(
        jobs=[Job("J", 1, types=("X",))], pins=[Pin("V2", "J")], **XY
    ),
    "in 2024-01, but the job does not run then": project(
        jobs=[Job("J", 1, START + 1)], pins=[Pin("V1", "J")]
    ),
    "bookings, row 1, level: there is no level named 'Z'": project(
        bookings=[Booking("V1", "Z", day("01-05"))]
    ),
    "workshops, row 2, from: two rows of W overlap": project(
        workshops=[Workshop("W", 1, ("A",))] * 2
    ),
    "A_km: V1's A has a km limit but its km are not known": one(
        history=(LastVisit("A", day("2023-12-20")),)
    ),
    "A_date: V1's A has a time limit but no date": one(odometer=500),
    "A_date: V1's A on 2024-01-02 is after the start": one(
        history=(LastVisit("A", day("01-02"), 0),)
    ),
    "A_odometer: V1's odometer at A, 600 km, is above today's 500": one(
        odometer=500, history=(LastVisit("A", day("2023-12-20"), odometer=600),)
    ),
    "has run 600 km since A, but only 500": one(
        odometer=500, history=(LastVisit("A", day("2023-12-20"), 600),)
    ),
    "A_odometer: V1's odometer at A on 2023-11-01 is above its reading at a later": project(
        [level("A", km=1000), level("B", km=9000)],
        [
            Vehicle(
                "V1",
                "T",
                odometer=900,
                history=(
                    LastVisit("A", day("2023-11-01"), odometer=800),
                    LastVisit("B", day("2023-12-01"), odometer=700),
                ),
            )
        ],
    ),
    "back_on: V1 is in the workshop for A, so it needs the day": one(workshop_level="A"),
    "workshops, row 2, queue: this row and row 1 give the bays of N and S but disagree": project(
        workshops=[Workshop("N", 1, ("A",), queue=True), Workshop("S", 1, ("A",))]
    ),
    "workshops, row 1, bays: A of T can never get a bay: it takes 1 day": project(
        workshops=[Workshop("W", 0, ("A",), queue=True)]
    ),
    "it takes 9 days, and W never has one for so long": project(
        [level(km=1000, duration=9)],
        workshops=[Workshop("W", 1, ("A",), (), day("01-01"), day("01-08"), True)],
    ),
    "project, stand_in_days: -1 is negative": project(stand_in_days=-1),
    "project, stand_in_cost: -2 is negative": project(stand_in_cost=-2),
    "project, unknown_levels: 'guess' is not known here": project(unknown_levels="guess"),
    "policies, row 1, hours_limit: T: A has an hours limit, but there are no hours": project(
        [level(hours_limit=100)]
    ),
    "hours_per_day: J runs 20 hours a day, more than the hours limit of 10": project(
        [level(hours_limit=10)], jobs=[Job("J", None, hours_per_day=20)]
    ),
    "hours_per_day: 25 is above the limit of 24": project(jobs=[Job("J", 1, hours_per_day=25)]),
    "A_hours: V1's A has an hours limit but its hours are not known": project(
        [level(hours_limit=99)], [Vehicle("V1", "T", odometer=5)], [Job("J", 1, hours_per_day=1)]
    ),
    "jobs, row 1, km_per_day: a value is needed here, unless": project(jobs=[Job("J", None)]),
    "policies, row 1, covered_by: there is no level named 'Z'": project(
        [level(km=1000, separate=True, covered_by=("Z",))]
    ),
    "covered_by: A is nested": project([level(km=500, covered_by=("B",)), level("B", km=900)]),
    "two rows of 'J 1' overlap from the start": project(
        jobs=[Job("J", 1, count=2, season=(1, 2)), Job("J", 2, season=(2, 3))]
    ),
    "jobs: there are 5,001 jobs": project(jobs=[Job("J", 1, count=10**9)]),
    "pins, row 1, job: V1 is stored, so it cannot have J1": project(
        pins=[Pin("V1", "J1", stored=True)]
    ),
    "until_then: 'later' is not known here; write wait or run": project(
        bookings=[Booking("V1", "A", day("01-05"), "later")]
    ),
    "km_per_year: V1 has both km_per_day and km_per_year": one(km_per_day=1, km_per_year=365),
    "vehicles, row 1, km_per_day: V1 runs 2,000 km a day": one(km_per_day=2000),
    "last_level: V1 has last_date, so it needs the level": one(last_date=day("2023-12-01")),
    "A_due: V1's A is due on 2024-06-01, but that is more than its interval": one(
        history=(LastVisit("A", km=0, due=day("06-01")),)
    ),
    "stands_in: V1 holds a job or is waiting": one(current_job="J1", stands_in="J1"),
}


@pytest.mark.parametrize("message", ERRORS)
def test_an_error_names_its_place_and_cause_and_stops_the_simulation(message):
    with pytest.raises(InputError) as caught:
        simulate(ERRORS[message])
    assert message in str(caught.value)


WARNINGS = {
    "B's cost is not above": project([level("A", km=500), level("B", km=900, duration=2, cost=50)]),
    "V1 is overdue for A and goes in on its first day": one(
        history=(LastVisit("A", day("2023-10-01"), 0),)
    ),
    "no row of W covers 2024-01-11": project(
        workshops=[Workshop("W", 1, ("A",), last=day("01-10"))]
    ),
    "2025-01-01 is outside V1's months": project(bookings=[Booking("V1", "A", day("2025-01-01"))]),
}


@pytest.mark.parametrize("message", WARNINGS)
def test_a_warning_does_not_stop_the_simulation(message):
    (problem,) = check_project(WARNINGS[message])
    assert problem.warning
    assert message in str(problem)
    assert simulate(WARNINGS[message]).figures.visit_count > 0


def test_a_job_may_pass_the_km_limit_of_a_type_that_cannot_take_it():
    policies = [level(km=1000), replace(level(km=100), policy="Small")]
    fleet = project(
        policies, [Vehicle("V1", "T"), Vehicle("V2", "Small")], [Job("J", 500, types=("T",))]
    )
    assert check_project(fleet) == []


def test_all_errors_are_found_at_once():
    fleet = project([level(km=1000, cost=-1)], [Vehicle("V", "U")], [Job("J", -2)])
    assert [problem.table for problem in check_project(fleet)] == ["policies", "vehicles", "jobs"]


def test_months_are_calendar_ones_clamped_to_the_months_end():
    assert TimeLimit(1, "months").after(day("01-31")) == day("02-29")
    assert TimeLimit(12, "months").after(day("02-29")) == day("2025-02-28")
    assert (str(TimeLimit(96, "months")), str(TimeLimit(1, "days"))) == ("8 years", "1 day")
    assert Month(2024, 11) + 3 - Month(2023, 2) == 24


def test_the_fingerprint_follows_the_inputs_and_nothing_else():
    fleet = paper_fleet("skoda", 20, 60)
    # Saved runs hold this value: if it changes, every one of them shows as out of date.
    assert fleet.fingerprint == "458ea11e45e7f89252d8bb2918ea976d"
    assert replace(fleet, name="x", notes="y", currency="EUR").fingerprint == fleet.fingerprint
    assert (
        replace(fleet, jobs=(replace(fleet.jobs[0], km_per_day=400.0), *fleet.jobs[1:])).fingerprint
        == fleet.fingerprint
    )
    assert replace(fleet, reassignment_cost=1).fingerprint != fleet.fingerprint


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"vehicles": 2}, "spares stand idle"),
        (
            {"workshops": [Workshop("W", 1, ("A",))]},
            "workshops take more vehicles than they have bays",
        ),
        ({"vehicles": 2, "workshops": [Workshop("W", 1, ("A",))]}, "not run, and workshops take"),
    ],
)
def test_spares_or_bays_without_dispatching_get_one_notice_that_turns_it_on(changes, words):
    (notice,) = notices(project(**changes))
    assert words in notice.text
    mended = notice.mend(project(**changes))
    assert (mended.stand_in_days, notices(mended), notices(project())) == (2, [], [])
    assert all(row.queue for row in mended.workshops)
