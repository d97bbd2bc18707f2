"""A lock belongs to the plan that it was set in."""

from dataclasses import astuple, replace

import pytest
from hypothesis import given, settings

import railplanner
from railplanner import Booking, InputError, Lock, simulate, solve
from railplanner.solvers import SOLVERS
from tests.analysis.test_changing_by_hand import first_visit, fleet_with, offset
from tests.builders import calls_of, day
from tests.months import closed, visit
from tests.strategies import any_projects, random_plan, seeds

FLEET = fleet_with()
LOCK = Lock("V2", "A", day("02-20"))


@pytest.fixture(scope="module")
def moved():
    return first_visit(FLEET, 1).moved(offset("02-20"))


@pytest.fixture(scope="module")
def locked(moved):
    return first_visit(FLEET, 1, moved).locked()


def test_locking_changes_no_figure_and_unlocking_keeps_the_date(moved, locked):
    assert locked.bookings == (LOCK,)
    assert simulate(FLEET, locked).figures == simulate(FLEET, moved).figures
    with pytest.raises(InputError, match="is locked"):
        first_visit(FLEET, 1, locked).moved(offset("02-21"))
    assert first_visit(FLEET, 1, locked).unlocked() == (FLEET, moved)


def test_unlocking_one_of_the_projects_bookings_takes_it_from_the_project(moved):
    booked = replace(FLEET, bookings=(Booking(*astuple(LOCK)),))
    assert first_visit(booked, 1).unlocked() == (FLEET, moved)


@pytest.mark.parametrize("solver", SOLVERS)
def test_only_a_search_from_that_plan_keeps_it(locked, solver):
    assert "V2 A 02-20" in calls_of(
        simulate(FLEET, solve(FLEET, solver, evaluations=2_000, start=locked).plan)
    )
    assert "V2 A 02-20" not in calls_of(
        simulate(FLEET, solve(FLEET, solver, evaluations=2_000).plan)
    )


def test_a_revision_keeps_a_lock_that_the_agreed_plan_lacks(locked):
    agreed = replace(railplanner.agree(FLEET), firm_months=0)
    assert solve(agreed, evaluations=2_000, start=locked).plan.locks == (LOCK,)


def test_an_agreed_lock_outlives_a_closing_and_a_revision(locked):
    later = closed(replace(railplanner.agree(FLEET, locked), firm_months=0))
    assert later.bookings == ()
    assert solve(later, evaluations=2_000).plan.locks == (LOCK,)


def test_a_locked_visit_that_came_early_is_not_done_again(locked):
    later = closed(railplanner.agree(FLEET, locked), visit("V2", "A", "01-31", start="01-21"))
    assert later.baseline.locks == ()


@pytest.mark.parametrize("target", ["plan", "plan.xlsx"])
def test_a_lock_is_saved_and_exported(tmp_path, locked, target):
    fleet = railplanner.agree(replace(FLEET, baseline=locked), locked)
    railplanner.save(fleet, tmp_path / "f.rail")
    assert railplanner.load(tmp_path / "f.rail") == fleet
    railplanner.export_results(simulate(FLEET, locked), path := tmp_path / target)
    assert railplanner.import_plan(FLEET, path if path.suffix else path / "schedule.csv") == locked


@settings(max_examples=40)
@given(any_projects(), seeds)
def test_a_lock_acts_as_the_projects_booking_and_a_search_keeps_it(project, seed):
    plan = random_plan(project, 3 * seed + 2)
    found = solve(project, evaluations=300, threads=1, start=plan).plan
    assert set(found.locks) == set(plan.locks)
    held = replace(
        project, bookings=(*project.bookings, *(Booking(*astuple(each)) for each in plan.locks))
    )
    if not any(not problem.warning for problem in railplanner.check_project(held)):
        rest = replace(found, bookings=tuple(b for b in found.bookings if b not in plan.locks))
        assert simulate(held, rest).figures == simulate(project, found).figures
