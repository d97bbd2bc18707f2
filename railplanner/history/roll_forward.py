"""Moves a project's start to a later month."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from railplanner.history.agreement import with_slots
from railplanner.history.readings import Reading
from railplanner.history.taken_bays import still_taken
from railplanner.history.todays_state import todays_state
from railplanner.history.vehicle_state import vehicle_on
from railplanner.model import Booking, InputError, Lock, Month, Plan, Project, require_valid
from railplanner.model.caps import carried_over
from railplanner.model.columns import VEHICLES
from railplanner.model.dates import start_month
from railplanner.model.packed import Packed
from railplanner.model.prices import first_month_of, with_start, year_of
from railplanner.model.record import Slot, SlotState
from railplanner.model.rows import rank_of
from railplanner.model.run_names import REST
from railplanner.model.workshops.modes import choice_of
from railplanner.simulation import Outcome, fit_plan, run_of_plan, simulate
from railplanner.simulation.agreed import Slots
from railplanner.simulation.arrays.records import Record, Records
from railplanner.simulation.kernel.modes import choice_in
from railplanner.text import tr


@dataclass(frozen=True, slots=True)
class Difference:
    """One cell of the vehicles table in which the readings differ from the plan."""

    vehicle: str
    column: str
    planned: Any
    actual: Any


@dataclass(frozen=True)
class Replanned:
    """The later project, whose baseline and only run are the rest of the old plan."""

    project: Project
    differences: tuple[Difference, ...]
    notes: tuple[str, ...] = ()  # on what was assumed of the readings


def roll_forward(
    project: Project,
    plan: Plan,
    start: Month | str,
    *,
    months: int | None = None,
    readings: Iterable[Reading] = (),
) -> Replanned:
    """The project as it stands on `start` after following `plan`, corrected by `readings`.

    The horizon keeps its end unless `months` gives it a new length.
    """
    start = start_month(start)
    passed = start - project.start
    latest = project.months if months else project.months - 1
    if not 1 <= passed <= latest:
        first, last = project.start + 1, project.start + latest
        raise InputError(
            tr(
                "the new start is {start}; it must be from {first} to {last}",
                code="out_of_range",
                start=start,
                first=first,
                last=last,
            )
        )
    outcome = simulate(project, plan)
    later, plan = as_planned(outcome, outcome.replay.states([passed])[:, 0], start, months)
    planned = dict(zip(later.vehicle_names, later.vehicles, strict=True))
    later = replace(
        later,
        agreed_plans=(),
        agreed_rest=None,
        slots=_slots_left(outcome, start),
        closed_months=(),
        budgets=carried_over(project, start, _taken_from_cap(outcome, start)),
        before_closing=None,
    )
    logged = todays_state(
        later, readings, planned_from=project, log_wins=True, counts_later_rows=True
    )
    if logged.problems:
        # Readings of an unknown vehicle may be another fleet's, so nothing more is said of them.
        strangers = [problem for problem in logged.problems if problem.code == "unknown_name"]
        raise InputError(str(strangers[0]) if strangers else logged.problems)
    later = with_jobs_today(logged.project)
    rest = fit_plan(later, plan)
    later = replace(later, baseline=rest).with_run(run_of_plan(later, rest, REST))
    columns = later.columns_of(VEHICLES)
    differences = (
        Difference(name, column.name, column.get(planned[name]), column.get(vehicle))
        for name, vehicle in zip(planned, later.vehicles, strict=True)
        for column in (columns if vehicle is not planned[name] else ())
        if column.get(planned[name]) != column.get(vehicle)
    )
    return Replanned(later, tuple(differences), tuple(logged.notes))


def as_planned(
    outcome: Outcome, states: Records, start: Month, months: int | None
) -> tuple[Project, Plan]:
    """The later project if all went as planned, without runs, and the plan with the bookings that
    are left. `states` are the vehicles' on the new start."""
    project, plan, passed = outcome.project, outcome.plan, start - outcome.project.start
    staying = {
        vehicle.name: (index, state)
        for index, (vehicle, state) in enumerate(zip(project.vehicles, states, strict=True))
        # One that hands over its job as it leaves counts as a reassignment of the new first month.
        if (vehicle.last or start) >= start or outcome.plan.job(index, passed - 1)
    }
    planned = {name: vehicle_on(outcome, *found, passed) for name, found in staying.items()}

    def still_open(bookings: Iterable[Booking], is_plans: bool) -> tuple[Booking, ...]:
        found, table = [], outcome.replay.bookings
        for booking in (booking for booking in bookings if booking.vehicle in staying):
            index, state = staying[booking.vehicle]
            taken_up = table.rows["day"][table.starts[index] :][: state["next_booking"]]
            tested_until = int(taken_up.max(initial=-1)) if is_plans else -1
            found.append(_carried(project, booking, start.first_day, index, state, tested_until))
        return tuple(dict.fromkeys(filter(None, found)))

    own = [booking for booking in plan.bookings if not isinstance(booking, Lock)]
    bookings, early = still_open(project.bookings, False), still_open(own, True)
    if not project.is_dispatched:  # they were found valid, and must not be tested anew from today
        bookings += still_open((b for b in own if b.day < start.first_day), True)
        early = still_open((b for b in own if b.day >= start.first_day), True)
    later = replace(
        project,
        start=start,
        price_year=with_start(project, start).price_year,
        months=project.months - passed if months is None else months,
        vehicles=tuple(planned.values()),
        pins=tuple(p for p in project.pins if p.vehicle in staying and (p.last or start) >= start),
        bookings=bookings,
        taken_bays=still_taken(outcome, start, planned),
        baseline=None,
        runs=(),
        variants=(),
    )
    return later, replace(plan, bookings=early + still_open(plan.locks, False))


def with_jobs_today(project: Project) -> Project:
    """A vehicle without a job is a spare now, whatever its usual work. Raises InputError if the
    project has errors."""
    if project.jobs_today != tuple(vehicle.current_job for vehicle in project.vehicles):
        project = replace(project, jobs_known=True)
    require_valid(project)
    return project


def _taken_from_cap(outcome: Outcome, start: Month) -> float:
    """In the months of the new start's year that come before it."""
    project = outcome.project
    first = max(first_month_of(project, year_of(project, start)) - project.start, 0)
    months = range(first, start - project.start)
    return outcome.taken_from_cap(months) if months else 0.0


def _slots_left(outcome: Outcome, start: Month) -> Packed[Slot]:
    """So that a calendar knows the later project's visits again."""
    project = outcome.project
    slots, _ = with_slots(project, Slots(project).visits_of(outcome.plan))
    left = (
        slot for slot in slots if slot.state != SlotState.BEGUN and slot.start >= start.first_day
    )
    return Packed.of(Slot, (slot._replace(given=None, given_for=None) for slot in left))


def _says_where(project: Project, booking: Booking, index: int, state: Record) -> bool:
    """Whether a plan's booking names the workshop that its vehicle is still called in to."""
    levels = project.levels_of(project.vehicles[index])
    level = rank_of(booking.level, levels)
    choice = choice_of(project.modes_of(levels[level]), booking.workshop)
    is_named = (state["named"] & ~state["named_firmly"]) >> level & 1
    return bool(is_named and choice == choice_in(int(state["wanted"]), level))


def _carried(
    project: Project, booking: Booking, today: date, index: int, state: Record, tested_until: int
) -> Booking | None:
    """The booking as the later project has it. One whose day has passed without its being met, as
    when the vehicle was in the workshop for a lighter level, is for the new first day."""
    vehicle, day = project.vehicles[index], (booking.day - project.start.first_day).days
    level = rank_of(booking.level, project.levels_of(vehicle))
    if day < state["met_until"][level] or (vehicle.last and vehicle.last.last_day < today):
        return None
    if booking.day >= today:
        return booking
    # A plan's booking is tested once: if it stood, the vehicle's `booked_for` has it.
    is_over = day <= tested_until and not _says_where(project, booking, index, state)
    is_over = is_over or booking.day < project.first_day_of(vehicle)
    return None if is_over else replace(booking, day=today)
