"""A plan without one of its changes, and with as many of the others as can stay."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from datetime import date, timedelta

import numpy as np

from railplanner.analysis.revision.change_list import JobChange, VisitChange
from railplanner.model import SPARE, Booking, Month, Plan, Project
from railplanner.model.plan import Grid
from railplanner.model.workshops.modes import Mode
from railplanner.simulation.agreed import PlannedVisit


def _with_jobs_back(grid: Grid, kept: Grid, vehicles: Iterable[int], months: range) -> Grid:
    """The vehicles get their kept jobs back, and so does whoever exchanged jobs with them."""
    grid, vehicles = grid.copy(), list(vehicles)
    for month in months:
        jobs, agreed, left = grid[:, month], kept[:, month], list(vehicles)
        while left:
            vehicle = left.pop()
            old, new = jobs[vehicle], agreed[vehicle]
            if old != new:
                left += np.flatnonzero(jobs == new).tolist() if new != SPARE else []
                left += np.flatnonzero(agreed == old).tolist() if old != SPARE else []
                jobs[vehicle] = new
    return grid


def without_job_change(project: Project, plan: Plan, kept: Plan, change: JobChange) -> Plan:
    months = range(change.first - project.start, change.last - project.start + 1)
    vehicle = project.vehicle_names.index(change.vehicle)
    return replace(plan, grid=_with_jobs_back(plan.grid, kept.grid, [vehicle], months))


def ways_to_refuse(
    project: Project,
    plan: Plan,
    kept: Plan,
    change: VisitChange,
    target: date | None,
    neighbours: Iterable[PlannedVisit],
) -> Iterator[list[Plan]]:
    """Plans that may have the visit on its `target` day, in groups that each take back more.
    `neighbours` are the plan's other heavy visits, which may be in its bay."""
    name, index = change.vehicle, project.vehicle_names.index(change.vehicle)
    levels = project.levels_of(project.vehicles[index])
    reach = timedelta(max(max(each.advance_days, each.merge_days) for each in levels))
    days = [day for day in (change.was, change.now, target) if day]
    first, last = min(days) - reach, max(days) + reach
    stop = min(Month.of(last) - project.start + 1, project.months)
    while stop < project.months and plan.grid[index, stop] != kept.grid[index, stop]:
        stop += 1  # a change of job goes whole, or its rest would add reassignments
    months = range(stop)

    def taken_back(names: set[str], with_jobs: bool, level: str | None = None) -> Plan:
        def is_back(booking: Booking) -> bool:
            is_near = level is None or (booking.level == level and booking.day >= first)
            return booking.vehicle in names and booking.day <= last and is_near

        bookings = (*(b for b in plan.bookings if not is_back(b)), *filter(is_back, kept.bookings))
        rows = [n for n, each in enumerate(plan.vehicles) if each in names and with_jobs]
        return replace(
            plan, grid=_with_jobs_back(plan.grid, kept.grid, rows, months), bookings=bookings
        )

    rebooked = taken_back({name}, False, change.level)
    own_ways = [rebooked, taken_back({name}, False), taken_back({name}, True)]
    if target and any(each.advance_days for each in levels if each.name == change.level):
        own = (b for b in rebooked.bookings if (b.vehicle, b.level) == (name, change.level))
        gone = {booking for booking in own if first <= booking.day <= last}
        others = (booking for booking in rebooked.bookings if booking not in gone)
        booking = Booking(name, change.level, target, workshop=change.was_at)
        own_ways.append(replace(plan, bookings=(*others, booking)))
    yield list(dict.fromkeys(own_ways))
    modes = [mode for level in levels for mode in project.modes_of(level)]

    def days_held(mode: Mode) -> int:
        return (mode.back_from(first) - first).days + mode.terms.turnaround_days

    longest = timedelta(round(max(*(k.days for k in levels), *map(days_held, modes))))
    near = [
        v for v in neighbours if v.start - longest <= (target or change.day) <= v.back + longest
    ]
    for names in ({v.vehicle for v in near if v.level == change.level}, {v.vehicle for v in near}):
        yield [taken_back({name, *names}, False)]
        yield [taken_back({name, *names}, True)]
    yield [taken_back(set(plan.vehicles), True)]
