"""Checks any plan against the rules. It shares no search or repair code with the solvers."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from itertools import islice
from typing import Any

import numpy as np

from railplanner.model import SPARE, Booking, Lock, Month, Plan, Problem, Project
from railplanner.model.problems import unknown_name
from railplanner.model.rows import grouped_by, places_of
from railplanner.model.workshops.modes import choice_of
from railplanner.simulation.align import in_project_order
from railplanner.simulation.arrays.fleet import Fleet, bookings_of, fleet_of
from railplanner.simulation.arrays.records import FREE, NOT_RUNNING, Records
from railplanner.simulation.kernel.early_visits import too_early
from railplanner.text import tr, trn

MOST_REPORTED = 200


def check_plan(project: Project, plan: Plan) -> list[Problem]:
    """The rules that `plan` breaks (the first 200), each with its month and vehicle. Raises
    InputError if the project itself has errors."""
    fleet = fleet_of(project)
    faults = list(islice(_mismatches(project, plan), MOST_REPORTED))
    if not faults:
        plan = in_project_order(project, plan)
        faults = list(islice(_broken_months(project, fleet, plan), MOST_REPORTED))
    if not faults:
        faults = [fault for _, fault in islice(bad_bookings(project, plan), MOST_REPORTED)]
    return [Problem(fault, "plan") for fault in faults]


def _mismatches(project: Project, plan: Plan) -> Iterator[str]:
    if (plan.start, plan.months) != (project.start, project.months):
        yield trn(
            "it covers {count} month from {start}, but the horizon is {own} from {own_start}",
            "it covers {count} months from {start}, but the horizon is {own} from {own_start}",
            plan.months,
            code="other_horizon",
            start=plan.start,
            own=trn("{count} month", "{count} months", project.months),
            own_start=project.start,
        )
    ours, theirs = set(project.vehicle_names), Counter(plan.vehicles)
    for name in (name for name in theirs if name not in ours):
        yield unknown_name("vehicle", name)
    for name in (name for name, rows in theirs.items() if rows > 1):
        yield tr("it has two rows for {name}", code="duplicate_name", name=name)
    for name in (name for name in project.vehicle_names if name not in theirs):
        yield tr("it leaves out {name}", code="missing_value", name=name)
    jobs = set(project.job_names)
    for number, name in enumerate(plan.jobs):
        if name not in jobs and len(cells := np.argwhere(plan.grid == number)):
            vehicle, month = cells[0]
            yield _at(plan.start + month, plan.vehicles[vehicle], unknown_name("job", name))


def _broken_months(project: Project, fleet: Fleet, plan: Plan) -> Iterator[str]:
    kinds = fleet.vehicles["type"]
    for month, (jobs, pins) in enumerate(zip(plan.grid.T, fleet.pins.T, strict=True)):
        when, sets = project.start + month, fleet.work["types"][month]
        has_job = jobs != SPARE
        holders = np.bincount(jobs + 1, minlength=len(sets))
        barred = ~fleet.open_to[sets[jobs + 1], kinds] | (holders[jobs + 1] > 1)
        broken = np.flatnonzero(((pins != FREE) & (pins != jobs)) | (has_job & barred))
        for vehicle in broken:
            yield _at(when, plan.vehicles[vehicle], _rule(project, fleet, plan, vehicle, month))
        idle = np.flatnonzero(~has_job & (pins == FREE))
        uncovered = np.flatnonzero((holders == 0) & (sets != NOT_RUNNING))
        if len(broken) or not len(idle) or not len(uncovered):
            continue
        movable = has_job & (pins == FREE)
        takers = _who_could_free_up(fleet, sets[uncovered], kinds[movable], sets[jobs[movable] + 1])
        for vehicle in idle[takers[kinds[idle]] >= 0][:1]:
            job = plan.jobs[uncovered[takers[kinds[vehicle]]] - 1]
            fault = tr(
                "it stands idle while {job} has no vehicle; a plan must cover as many jobs as "
                "types and fixed jobs allow",
                code="job_uncovered",
                job=job,
            )
            yield _at(when, plan.vehicles[vehicle], fault)


def _who_could_free_up(fleet: Fleet, uncovered: Records, kinds: Records, held: Records) -> Records:
    """[type]: which uncovered job one more vehicle of that type would get covered, or -1.

    It would if it may take that job, or the job of a vehicle whose own type would.
    """
    leads_to = np.full(fleet.open_to.shape[1], -1)
    sets, jobs = np.unique(uncovered, return_index=True)
    frontier, seen = list(zip(sets, jobs, strict=True)), set(sets)
    for wanted, job in frontier:
        reached = fleet.open_to[wanted] & (leads_to < 0)
        if reached.any():
            leads_to[reached] = job
            freed = set(np.unique(held[reached[kinds]])) - seen
            seen |= freed
            frontier += [(other, job) for other in sorted(freed)]
    return leads_to


def _rule(project: Project, fleet: Fleet, plan: Plan, vehicle: Any, month: int) -> str:
    job, pin = plan.grid[vehicle, month], fleet.pins[vehicle, month]
    name, types = plan.job(vehicle, month), fleet.work["types"][month, job + 1]
    if month not in project.span(project.vehicles[vehicle]):
        return tr("it has {job}, but is not in the fleet then", code="not_in_fleet", job=name)
    if pin not in (FREE, job):
        if pin == SPARE:
            return tr("it has {job}, but is fixed to have no job", code="pinned", job=name)
        if job == SPARE:
            return tr("it has no job, but is fixed to {job}", code="pinned", job=plan.jobs[pin])
        return tr(
            "it has {job}, but is fixed to {other}", code="pinned", job=name, other=plan.jobs[pin]
        )
    if types == NOT_RUNNING:
        return tr("{job} does not run in that month", code="job_not_running", job=name)
    if not fleet.open_to[types, fleet.vehicles["type"][vehicle]]:
        kind = project.vehicles[vehicle].type
        return tr("{job} is not open to the type {type}", code="wrong_type", job=name, type=kind)
    other = next(n for n in np.flatnonzero(plan.grid[:, month] == job) if n != vehicle)
    return tr(
        "{job} is also given to {other}; a job has one vehicle",
        code="job_taken",
        job=name,
        other=plan.vehicles[other],
    )


def bad_bookings(project: Project, plan: Plan) -> Iterator[tuple[Booking, str]]:
    """Each booking that the plan may not make, and why. The grid must be valid and in order."""
    index = places_of(project.vehicle_names)
    sound: dict[str, list[Booking]] = {}
    for booking in dict.fromkeys(plan.bookings):
        vehicle = project.vehicles[index[booking.vehicle]] if booking.vehicle in index else None
        levels = {level.name: level for level in project.levels_of(vehicle)} if vehicle else {}
        modes = {name: project.modes_of(level) for name, level in levels.items()}
        if vehicle is None:
            yield _fault(booking, tr("there is no such vehicle", code="unknown_name"))
        elif booking.level not in levels:
            yield _fault(booking, tr("its policy has no such level", code="unknown_level"))
        elif Month.of(booking.day) - project.start not in project.span(vehicle):
            yield _fault(booking, tr("that is outside its months in the plan", code="not_in_fleet"))
        elif booking.until_then:
            yield _fault(
                booking,
                tr(
                    "only the project's own bookings can say what to do until then",
                    code="not_for_a_plan",
                ),
            )
        elif booking.workshop and choice_of(modes[booking.level], booking.workshop) is None:
            reason = tr(
                "{workshop} does not do that level", code="not_served", workshop=booking.workshop
            )
            yield _fault(booking, reason)
        elif not (
            levels[booking.level].advance_days or booking.workshop or isinstance(booking, Lock)
        ):
            yield _fault(booking, tr("that level has no advance days", code="too_early"))
        else:
            sound.setdefault(booking.vehicle, []).append(booking)
    if sound and not project.is_dispatched:  # under dispatching, one that is too early lapses
        yield from _too_early(project, plan, [booking for own in sound.values() for booking in own])


def _too_early(
    project: Project, plan: Plan, bookings: list[Booking]
) -> Iterator[tuple[Booking, str]]:
    fleet, table = fleet_of(project), bookings_of(project, bookings)
    planned = (booking for booking in bookings if not isinstance(booking, Lock))
    given = grouped_by(planned, lambda booking: (booking.vehicle, booking.level, booking.day))
    for place in np.flatnonzero(too_early(fleet, plan.grid.copy(), table)):
        vehicle = project.vehicles[int(np.searchsorted(table.stops, place, side="right"))]
        level = project.levels_of(vehicle)[table.rows["level"][place]]
        day = project.start.first_day + timedelta(int(table.rows["day"][place]))
        reason = trn(
            "it would not fall due within the {count} advance day that follows, inside the horizon",
            "it would not fall due within the {count} advance days that follow, inside the horizon",
            level.advance_days,
            code="too_early",
        )
        yield from (_fault(b, reason) for b in given[vehicle.name, level.name, day])


def _fault(booking: Booking, reason: str) -> tuple[Booking, str]:
    fault = tr(
        "{level} is brought forward to {day}, but {reason}",
        level=booking.level,
        day=booking.day,
        reason=reason,
    )
    return booking, _at(Month.of(booking.day), booking.vehicle, fault)


def _at(month: Month, vehicle: str, fault: str) -> str:
    return tr("{month}, {vehicle}: {fault}", month=month, vehicle=vehicle, fault=fault)
