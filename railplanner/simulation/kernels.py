"""The kernels that apply the rules to a whole fleet."""

from typing import Any

import numpy as np

from railplanner.model import SPARE
from railplanner.simulation.fleet import Bookings, Fleet
from railplanner.simulation.jit import inlined, kernel
from railplanner.simulation.records import FREE, NOT_RUNNING, Record, Records
from railplanner.simulation.rules import Duty, run, wear


@kernel
def advance(
    fleet: Fleet, grid: Records, bookings: Bookings, vehicles: Records, days: Records,
    states: Records, log: Records, log_levels: Records,
) -> None:  # fmt: skip
    """For each of `vehicles`, carry `states[:, 0]` on to each of `days` in turn, keeping the
    state on each. No vehicle goes on past the day on which it leaves. `log_levels` is by policy."""
    for row in range(len(vehicles)):
        vehicle = vehicles[row]
        policy = fleet.policies[fleet.vehicles[vehicle].policy]
        booked = bookings.rows[bookings.starts[vehicle] : bookings.starts[vehicle + 1]]
        duty = Duty(fleet.calendar[0], policy, fleet.work, grid[vehicle], booked)
        for column in range(len(days)):
            if column:
                states[row, column] = states[row, column - 1]
            until = min(days[column], fleet.vehicles[vehicle].end_day)
            run(duty, states[row, column], until, log, log_levels[fleet.vehicles[vehicle].policy])


@kernel
def wear_of(fleet: Fleet, states: Records, out: Records) -> None:
    for vehicle in range(states.shape[0]):
        policy = fleet.policies[fleet.vehicles[vehicle].policy]
        for column in range(states.shape[1]):
            out[vehicle, column] = wear(policy, states[vehicle, column])


@inlined
def is_reassigned(work: Records, vehicle: Record, jobs: Records, month: Any) -> Any:
    """Whether the job changes as this month begins, and not just because the old one ended."""
    before = np.int64(jobs[month - 1]) if month else np.int64(vehicle.job_before)
    if before == jobs[month] or before == FREE:
        return False
    return before == SPARE or work[month, before + 1].types != NOT_RUNNING


@kernel
def mark_reassignments(fleet: Fleet, grid: Records, out: Records) -> None:
    for vehicle in range(len(grid)):
        record, jobs = fleet.vehicles[vehicle], grid[vehicle]
        for month in range(fleet.months):
            out[vehicle, month] = is_reassigned(fleet.work, record, jobs, month)
