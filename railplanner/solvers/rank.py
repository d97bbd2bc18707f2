"""Ranks whole plans by the exact rules, the way a task asks."""

from typing import NamedTuple

import numpy as np

from railplanner.jit import kernel
from railplanner.model import Plan
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import Records
from railplanner.simulation.arrays.yard import Yard
from railplanner.simulation.kernel.each_vehicle import is_reassigned
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.energy import Weights, value_of
from railplanner.solvers.task import Task


class Rank(NamedTuple):
    """The lower the better, field by field. The energy leaves out what all plans share."""

    unrun_days: int  # of jobs without a hire price, beyond what the task allows
    overload_days: int
    energy: float


@kernel
def tally(fleet: Fleet, grid: Records, yard: Yard, weights: Weights) -> tuple[int, int, float, int]:
    """From the yard at the horizon's end: the days on which jobs without a hire price were not
    run, the overload, the energy, and the reassignments."""
    unpriced = overload = changes = 0
    energy = 0.0
    for month in yard.months[: fleet.months]:
        unpriced += month.unpriced_days
        energy += weights.hire * month.uncovered_hire
    for pool in range(len(yard.free_bays)):
        for day in range(fleet.days):
            overload += max(-yard.free_bays[pool, day], 0)
    for vehicle in range(len(grid)):
        record, jobs = fleet.vehicles[vehicle], grid[vehicle]
        energy += value_of(fleet.policies[record.policy], yard.states[vehicle], weights)
        for number in range(fleet.months):
            changes += is_reassigned(fleet.work, record, jobs, number)
    return unpriced, overload, energy + weights.reassignment * changes, changes


def rank_of(task: Task, replay: Replay) -> Rank:
    """A robust task's energy is the mean over scenarios, the same ones for every plan."""
    unpriced, overload, energy, _ = tally(replay.fleet, replay.grid, replay.yard, task.weights)
    if task.is_robust:
        varied = map(replay.under, task.scenarios)
        sums = np.array([tally(each.fleet, each.grid, each.yard, task.weights) for each in varied])
        # Where visits queue, overload is an overrun into a closure, which no plan can rule out.
        if not all(row.queue for row in task.project.workshops):
            overload += round(sums[:, 1].mean())
        energy = float(sums[:, 2].mean())
    return Rank(task.excess_unrun(unpriced), overload, energy)


def rank(task: Task, plan: Plan) -> Rank:
    return rank_of(task, Replay.of(task.project, plan, task.fleet))
