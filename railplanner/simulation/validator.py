"""Checks any plan against the rules. It shares no search or repair code with the solvers."""

from collections import Counter
from collections.abc import Iterator
from datetime import timedelta
from itertools import islice
from typing import Any

import numpy as np

from railplanner.model import SPARE, Booking, Month, Plan, Problem, Project
from railplanner.model.rows import places_of
from railplanner.simulation.align import in_project_order
from railplanner.simulation.arrays.fleet import Fleet, bookings_of, fleet_of
from railplanner.simulation.arrays.records import FREE, NOT_RUNNING, Records
from railplanner.simulation.kernel.early_visits import too_early

MOST_REPORTED = 200


def check_plan(project: Project, plan: Plan) -> list[Problem]:
    """The rules that a plan breaks (the first 200), each with its month and vehicle.

    Raises InputError if the project itself has errors.
    """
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
        yield (
            f"it covers {plan.months} months from {plan.start}, "
            f"but the horizon is {project.months} months from {project.start}"
        )
    ours, theirs = set(project.vehicle_names), Counter(plan.vehicles)
    yield from (f"there is no vehicle named '{name}'" for name in theirs if name not in ours)
    yield from (f"it has two rows for {name}" for name, rows in theirs.items() if rows > 1)
    yield from (f"it leaves out {name}" for name in project.vehicle_names if name not in theirs)
    jobs = set(project.job_names)
    for number, name in enumerate(plan.jobs):
        if name not in jobs and len(cells := np.argwhere(plan.grid == number)):
            vehicle, month = cells[0]
            yield f"{plan.start + month}, {plan.vehicles[vehicle]}: there is no job named '{name}'"


def _broken_months(project: Project, fleet: Fleet, plan: Plan) -> Iterator[str]:
    kinds = fleet.vehicles["type"]
    for month, (jobs, pins) in enumerate(zip(plan.grid.T, fleet.pins.T, strict=True)):
        when, sets = project.start + month, fleet.work["types"][month]
        has_job = jobs != SPARE
        holders = np.bincount(jobs + 1, minlength=len(sets))
        barred = ~fleet.open_to[sets[jobs + 1], kinds] | (holders[jobs + 1] > 1)
        broken = np.flatnonzero(((pins != FREE) & (pins != jobs)) | (has_job & barred))
        for vehicle in broken:
            yield f"{when}, {plan.vehicles[vehicle]}: {_rule(project, fleet, plan, vehicle, month)}"
        idle = np.flatnonzero(~has_job & (pins == FREE))
        uncovered = np.flatnonzero((holders == 0) & (sets != NOT_RUNNING))
        if len(broken) or not len(idle) or not len(uncovered):
            continue
        movable = has_job & (pins == FREE)
        takers = _who_could_free_up(fleet, sets[uncovered], kinds[movable], sets[jobs[movable] + 1])
        for vehicle in idle[takers[kinds[idle]] >= 0][:1]:
            job = plan.jobs[uncovered[takers[kinds[vehicle]]] - 1]
            yield (
                f"{when}, {plan.vehicles[vehicle]}: it stands idle while {job} has no vehicle; "
                "a plan must cover as many jobs as types and pins allow"
            )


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
        return f"it has {name}, but is not in the fleet then"
    if pin not in (FREE, job):
        pinned = "no job" if pin == SPARE else plan.jobs[pin]
        return f"it has {name or 'no job'}, but is pinned to {pinned}"
    if types == NOT_RUNNING:
        return f"{name} does not run in that month"
    if not fleet.open_to[types, fleet.vehicles["type"][vehicle]]:
        return f"{name} is not open to the type {project.vehicles[vehicle].type}"
    other = next(n for n in np.flatnonzero(plan.grid[:, month] == job) if n != vehicle)
    return f"{name} is also given to {plan.vehicles[other]}; a job has one vehicle"


def bad_bookings(project: Project, plan: Plan) -> Iterator[tuple[Booking, str]]:
    """Each booking that the plan may not make, and why. The grid must be valid and in order."""
    index = places_of(project.vehicle_names)
    sound: dict[str, list[Booking]] = {}
    for booking in dict.fromkeys(plan.bookings):
        vehicle = project.vehicles[index[booking.vehicle]] if booking.vehicle in index else None
        levels = {level.name: level for level in project.levels_of(vehicle)} if vehicle else {}
        if vehicle is None:
            yield _fault(booking, "there is no such vehicle")
        elif booking.level not in levels:
            yield _fault(booking, "its policy has no such level")
        elif Month.of(booking.day) - project.start not in project.span(vehicle):
            yield _fault(booking, "that is outside its months in the plan")
        elif booking.until_then:
            yield _fault(booking, "only the project's own bookings can say what to do until then")
        elif not levels[booking.level].advance_days:
            yield _fault(booking, "that level has no advance days")
        else:
            sound.setdefault(booking.vehicle, []).append(booking)
    if sound and not project.is_dispatched:  # under dispatching, one that is too early lapses
        yield from _too_early(project, plan, [booking for own in sound.values() for booking in own])


def _too_early(
    project: Project, plan: Plan, bookings: list[Booking]
) -> Iterator[tuple[Booking, str]]:
    fleet, table = fleet_of(project), bookings_of(project, bookings)
    for place in np.flatnonzero(too_early(fleet, plan.grid.copy(), table)):
        vehicle = project.vehicles[int(np.searchsorted(table.stops, place, side="right"))]
        level = project.levels_of(vehicle)[table.rows["level"][place]]
        day = project.start.first_day + timedelta(int(table.rows["day"][place]))
        reason = (
            f"it would not fall due within the {level.advance_days} advance days "
            "that follow, inside the horizon"
        )
        yield _fault(Booking(vehicle.name, level.name, day), reason)


def _fault(booking: Booking, reason: str) -> tuple[Booking, str]:
    place = f"{Month.of(booking.day)}, {booking.vehicle}"
    return booking, f"{place}: {booking.level} is brought forward to {booking.day}, but {reason}"
