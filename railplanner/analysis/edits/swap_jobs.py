"""Changing by hand who runs what."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from railplanner.model import SPARE, InputError, Plan, Project
from railplanner.simulation import Outcome, check_plan, fit_plan
from railplanner.simulation.arrays.records import NOT_RUNNING
from railplanner.simulation.plans import covered_around


def _valid(project: Project, plan: Plan) -> Plan:
    """Without the bookings that the new jobs spoil. Raises InputError for any other fault."""
    if problems := check_plan(project, replace(plan, bookings=())):
        raise InputError(replace(problem, table="") for problem in problems)
    return fit_plan(project, plan)


def vehicles_swapped(outcome: Outcome, one: int, other: int, months: Sequence[int]) -> Plan:
    grid = outcome.plan.grid.copy()
    grid[np.ix_([one, other], months)] = grid[np.ix_([other, one], months)]
    return _valid(outcome.project, replace(outcome.plan, grid=grid))


def months_swapped(outcome: Outcome, vehicle: int, one: int, other: int) -> Plan:
    """Whoever had each job in the other month gives it up in exchange."""
    before, grid = outcome.plan.grid, outcome.plan.grid.copy()
    for month, source in ((one, other), (other, one)):
        holders = np.flatnonzero(before[:, month] == before[vehicle, source])
        grid[holders[:1], month] = before[vehicle, month]
        grid[vehicle, month] = before[vehicle, source]
    return _valid(outcome.project, replace(outcome.plan, grid=grid))


def job_before(outcome: Outcome, vehicle: int, month: int) -> int:
    if month:
        return int(outcome.plan.grid[vehicle, month - 1])
    return max(int(outcome.replay.fleet.vehicles["job_before"][vehicle]), SPARE)


def change_undone(outcome: Outcome, vehicle: int, month: int) -> Plan:
    """The vehicle keeps its old job until its next change, and whoever had taken that job gets the
    new one. Raises InputError if the change is forced."""
    plan, fleet = outcome.plan, outcome.replay.fleet
    old, new = job_before(outcome, vehicle, month), int(plan.grid[vehicle, month])
    grid, stop = plan.grid.copy(), month
    giver = [v for v in range(len(grid)) if job_before(outcome, v, month) == new != SPARE]
    while stop < plan.months and plan.grid[vehicle, stop] == new:
        has_ended = old != SPARE and fleet.work["types"][stop, old + 1] == NOT_RUNNING
        if stop > month and (has_ended or fleet.pins[vehicle, stop] == new):
            break
        takers = np.flatnonzero(plan.grid[:, stop] == old).tolist()
        grid[[v for v in takers if old != SPARE or v in giver], stop] = new
        grid[vehicle, stop] = old
        stop += 1
    undone = replace(plan, grid=grid)
    return _valid(outcome.project, covered_around(outcome.project, undone, vehicle, month, stop))
