"""Hours, separate tasks, merging, tolerance, backlog and storage, each small enough to check on
paper, from 1 January 2024; and statements that must give equal visits."""

from dataclasses import replace

import pytest
from hypothesis import given

from railplanner.model import Booking, Job, LastVisit, Pin, Vehicle, Workshop, check_project
from railplanner.model.checks.notices import notices
from railplanner.model.standings import assumed_cells, standings_of
from railplanner.simulation import LimitPassed, Trigger, simulate
from tests.builders import (
    START,
    calls_of,
    day,
    due_on,
    level,
    project,
    rows_of,
    starts,
    visits_of,
    waits_of,
)
from tests.strategies import projects, random_plan, seeds

ONE_BAY = [Workshop("W", 1, ("A",), queue=True)]


def test_a_level_is_due_by_hours_if_they_come_first():
    shunting = [Job("J1", 10, hours_per_day=12)]
    outcome = simulate(project([level(km=1000, hours_limit=120)], jobs=shunting))
    assert [visit[2::2] for visit in visits_of(outcome)] == [
        (day("01-11"), "hours"),
        (day("01-22"), "hours"),
    ]


@given(projects(regime=False), seeds)
def test_hours_give_the_visits_that_as_many_km_give(fleet, seed):
    def scaled(rows, *fields):
        return tuple(
            replace(r, **{f: getattr(r, f) and round(getattr(r, f) / 50, 3) for f in fields})
            for r in rows
        )

    def moved(rows, **fields):
        changes = ({new: getattr(r, old) for old, new in fields.items()} for r in rows)
        return tuple(
            replace(r, **dict.fromkeys(fields), **c) for r, c in zip(rows, changes, strict=True)
        )

    jobs = [replace(job, hire_per_km=0.0) for job in scaled(fleet.jobs, "km_per_day")]
    in_km = replace(
        fleet,
        policies=scaled(fleet.policies, "km_limit"),
        jobs=(replace(jobs[0], types=()), *jobs[1:]),
        vehicles=tuple(
            replace(v, history=scaled(v.history, "km")) for v in scaled(fleet.vehicles, "odometer")
        ),
    )
    in_hours = replace(
        in_km,
        policies=moved(in_km.policies, km_limit="hours_limit"),
        jobs=moved(in_km.jobs, km_per_day="hours_per_day"),
        vehicles=tuple(
            replace(v, history=moved(v.history, km="hours"))
            for v in moved(in_km.vehicles, odometer="hour_meter")
        ),
    )
    plan = random_plan(in_km, seed)
    one, other = simulate(in_km, plan), simulate(in_hours, plan)
    assert calls_of(one) == calls_of(other)
    assert one.figures == other.figures


def test_a_separate_task_resets_no_other_level_and_nested_ones_go_first():
    levels = [level("A", days=10, duration=2), level("W", days=10, duration=1, separate=True)]
    assert calls_of(simulate(project(levels))) == [
        "V1 A 01-11",
        "V1 W 01-13",
        "V1 A 01-23",
        "V1 W 01-25",
    ]


@pytest.mark.parametrize(("covered_by", "expected"), [((), ["01-21"]), (("B",), [])])
def test_only_the_levels_that_cover_a_task_reset_it_and_at_no_price(covered_by, expected):
    task = level("W", days=20, cost=7, separate=True, covered_by=covered_by)
    outcome = simulate(project([task, level("B", days=15, cost=100)]))
    assert (starts(outcome, "W"), outcome.figures.maintenance_cost) == (
        expected,
        100 + 7 * len(expected),
    )


def test_a_separate_tasks_wear_step_is_its_own_cost():
    levels = [level("A", km=6200, cost=100), level("W", km=6200, cost=60, separate=True)]
    assert simulate(project(levels)).figures.wear_change == 80


def test_a_task_without_an_entry_counts_from_the_level_that_covers_it():
    levels = [level("B", days=900), level("W", days=900, separate=True, covered_by=("B",))]
    vehicle = Vehicle("V1", "T", day("2020-01-01"), history=(LastVisit("B", day("2023-03-01")),))
    assert standings_of(project(levels), vehicle)[1].back == day("2023-03-01")
    uncovered = project([levels[0], replace(levels[1], covered_by=())])
    assert standings_of(uncovered, vehicle)[1].back == day("2020-01-01")


@pytest.mark.parametrize(
    ("merge_days", "duration", "expected"),
    [
        (5, 1, ["V1 B 01-21"]),
        (4, 1, ["V1 A 01-21", "V1 B 01-26"]),
        (5, 0.9, ["V1 A 01-21", "V1 B 01-26"]),
    ],
)
def test_a_heavier_level_in_reach_replaces_a_visit_of_a_day_or_more(merge_days, duration, expected):
    levels = [
        level("A", days=20, duration=duration),
        level("B", days=25, duration=3, merge_days=merge_days),
    ]
    assert calls_of(simulate(project(levels))) == expected


def test_but_not_without_a_bay():
    levels = [level("L", days=20), level("A", days=25, duration=3, merge_days=9)]
    busy = Vehicle("V2", "T", workshop_level="A", back_on=day("01-23"))
    outcome = simulate(project(levels, [Vehicle("V1", "T"), busy], workshops=ONE_BAY))
    assert calls_of(outcome) == ["V1 L 01-21", "V1 A 01-26"]


def test_a_task_in_reach_is_done_alongside_at_both_prices_and_the_longer_duration():
    task = level("W", km=2300, duration=4.5, cost=30, separate=True, merge_days=5)
    shops = [Workshop("Hall", 0, ("A", "W"))]
    outcome = simulate(project([level("A", days=20, duration=2), task], workshops=shops))
    assert [visit[1:] for visit in visits_of(outcome)] == [
        ("A", day("01-21"), day("01-25"), "time"),
        ("W", day("01-21"), day("01-25"), "merged"),
    ]
    figures = outcome.figures
    assert (figures.maintenance_cost, figures.availability_days, figures.overload_days) == (
        130,
        26.5,
        4,
    )


def test_a_booking_that_merging_has_done_is_not_done_again():
    levels = [level("A", days=20), level("B", days=900, duration=2, merge_days=9)]
    booked = project(levels, bookings=[Booking("V1", "B", day("01-28"))])
    assert calls_of(simulate(booked)) == ["V1 B 01-21"]


@pytest.mark.parametrize(("limit", "past"), [({"km": 1000}, (0, 200)), ({"days": 10}, (10, 0))])
def test_without_a_bay_a_vehicle_runs_on_within_its_tolerance_and_then_waits(limit, past):
    busy = Vehicle("V2", "T", workshop_level="A", back_on=day("01-21"), last=START)
    levels = [level(**limit, duration=20, tolerance_percent=20)]
    outcome = simulate(project(levels, [Vehicle("V1", "T"), busy], workshops=ONE_BAY))
    assert (waits_of(outcome)[0], starts(outcome)) == ("V1 01-13 01-20", ["01-21"])
    assert outcome.limits_passed[0] == LimitPassed("V1", "A", "tolerance", day("01-21"), *past, 0)


def test_tolerance_is_not_used_while_there_is_a_bay():
    outcome = simulate(project([level(km=2000, tolerance_percent=20)], workshops=ONE_BAY))
    assert (starts(outcome), outcome.limits_passed) == (["01-21"], ())


def backlog(until_then, date="01-15"):
    overdue = Vehicle("V1", "T", history=(LastVisit("A", km=9100),))
    return project(
        [level(km=9000, duration=3)],
        [overdue],
        bookings=[Booking("V1", "A", day(date), until_then)],
    )


def test_an_overdue_vehicle_waits_for_its_slot():
    outcome = simulate(backlog("wait"))
    assert (starts(outcome), waits_of(outcome)) == (["01-15"], ["V1 01-01 01-14"])
    assert check_project(backlog("wait")) == []


def test_or_runs_on_an_extension_and_how_far_is_listed():
    outcome = simulate(backlog("run"))
    assert (starts(outcome), outcome.figures.waiting_days) == (["01-15"], 0)
    assert outcome.limits_passed == (LimitPassed("V1", "A", "extension", day("01-15"), 0, 1500, 0),)


def test_a_slot_past_the_horizon_holds_too():
    assert simulate(backlog("wait", "06-01")).figures.waiting_days == 31
    assert simulate(backlog("run", "06-01")).limits_passed[0].km == 3200


def test_a_blank_repeats_the_visit_with_a_warning():
    assert starts(simulate(backlog(None))) == ["01-01", "01-15"]
    assert "so it would be done twice; set until_then" in str(check_project(backlog(None))[-1])


def test_a_stored_vehicle_has_no_job_visit_stand_in_or_days_and_what_is_due_comes_after():
    vehicles = [due_on("V1", "01-10"), due_on("V2", "01-20")]
    pins = [Pin("V1", None, START, START, stored=True)]
    outcome = simulate(
        project([level(days=300, duration=2)], vehicles, months=2, pins=pins, stand_in_days=1)
    )
    assert (rows_of(outcome.plan), calls_of(outcome)) == (
        ["- -", "J1 J1"],
        ["V1 A 02-01", "V2 A 01-20"],
    )
    assert (outcome.figures.stand_ins, outcome.figures.availability_days) == (0, 27 + 58)
    assert Trigger(outcome.visits["trigger"][0]) is Trigger.TIME


def test_a_count_and_a_season_are_the_same_as_their_rows():
    stated = [Job("Coal", 300, count=1, season=(1, 2, 12)), Job("Coal", 90, count=2, season=(4,))]
    winter = [(START, START + 1), (START + 11, START + 13)]
    rows = [Job("Coal 1", 300, *span) for span in winter]
    rows += [Job(f"Coal {n}", 90, START + 3, START + 3) for n in (1, 2)]
    one, other = (simulate(project(vehicles=2, jobs=jobs, months=14)) for jobs in (stated, rows))
    assert (one.plan, visits_of(one), one.figures) == (other.plan, visits_of(other), other.figures)
    assert rows_of(one.plan)[1].split()[3] == "Coal"  # of "Coal 2"


@pytest.mark.parametrize("usual", [{"km_per_day": 200}, {"km_per_year": 73_000}])
def test_usual_km_are_the_same_as_a_job_that_the_vehicle_holds(usual):
    own = project(vehicles=[Vehicle("V1", "T"), Vehicle("V2", "T", **usual)], jobs=(), months=3)
    held = project(
        vehicles=[Vehicle("V1", "T"), Vehicle("V2", "T", current_job="V2")],
        jobs=[Job("V2", 200, types=("T",))],
        months=3,
    )
    one, other = simulate(own), simulate(held)
    assert (one.plan, visits_of(one), one.figures) == (other.plan, visits_of(other), other.figures)
    assert rows_of(one.plan) == ["- - -", "V2 V2 V2"]


def test_a_blank_duration_and_cost_count_as_nothing_with_one_note():
    blank = project(
        [
            level("A", km=500, duration=None, cost=None),
            level("B", km=2000, duration=None, cost=None),
        ]
    )
    (note,) = check_project(blank)
    assert note.warning
    assert "2 levels without a duration and 2 levels without a cost" in note.message
    figures = simulate(blank).figures
    assert (figures.visit_count, figures.availability_days, figures.total_cost) == (6, 31, 0)


def test_the_last_visit_and_a_due_date_stand_in_place_of_a_levels_own_columns():
    levels = [level(days=30, km=9000, early_days=2)]
    own = Vehicle("V1", "T", history=(LastVisit("A", day("2023-12-20"), 400),))
    last = Vehicle("V1", "T", last_level="A", last_date=day("2023-12-20"), last_km=400)
    due = Vehicle("V1", "T", history=(LastVisit("A", km=400, due=day("01-17")),))
    first, *others = (standings_of(project(levels), vehicle) for vehicle in (own, last, due))
    assert others == [first, first]


CYCLE = [
    level("A", days=30, duration=0),
    level("B", km=20_000, days=400, duration=2, cost=200),
    level("C", days=3000, duration=9, cost=900),
]


def with_gap(last_inspection="2023-12-20", count=1):
    """B has no entry. C was 365 days and 73,000 km ago, so B fell due every 100 days."""
    history = (LastVisit("A", day(last_inspection)), LastVisit("C", day("2023-01-01"), 73_000))
    return project(
        CYCLE,
        [Vehicle(f"V{n}", "T", history=history) for n in range(count)],
        [200] * count,
        months=2,
    )


def test_on_cycle_a_level_without_an_entry_was_done_each_time_that_it_fell_due():
    assert starts(simulate(with_gap()), "B")[0] == "01-01"
    fleet = replace(with_gap(), unknown_levels="on cycle")
    assert assumed_cells(fleet, 0) == {"B_date": day("2023-10-28"), "B_km": 13_000}
    assert starts(simulate(fleet), "B") == ["02-05"]


def test_an_assumed_visit_is_never_later_than_the_last_one_on_record():
    fleet = replace(with_gap("2023-10-20"), unknown_levels="on cycle")
    assert [standing.back for standing in standings_of(fleet, fleet.vehicles[0])[:2]] == [
        day("2023-10-20")
    ] * 2


def test_many_vehicles_overdue_only_for_want_of_entries_get_one_notice_that_mends_it():
    (notice,) = notices(with_gap(count=5))
    assert notice.text.startswith("5 vehicles of 5 are overdue only because")
    mended = notice.mend(with_gap(count=5))
    assert (notices(mended), check_project(mended)) == ([], [])


@pytest.mark.parametrize("more", [{}, {"separate": True, "covered_by": ("B",)}])
def test_a_due_date_holds_although_a_heavier_visit_came_after_the_one_that_it_implies(more):
    history = (LastVisit("A", due=day("01-10")), LastVisit("B", day("2023-12-01")))
    levels = [level("A", days=300, **more), level("B", days=900, duration=2, cost=200)]
    assert starts(simulate(project(levels, [Vehicle("V1", "T", history=history)]))) == ["01-10"]


def test_a_tasks_own_entry_gives_the_km_that_the_visit_which_covered_it_lacks():
    levels = [level("A", days=300), level("W", km=5000, separate=True, covered_by=("A",))]
    history = (LastVisit("A", day("2023-12-01")), LastVisit("W", day("2023-12-01"), 4000))
    assert starts(simulate(project(levels, [Vehicle("V1", "T", history=history)]))) == ["01-11"]
