"""Makes any month's assignment valid while changing as little of it as it can."""

from typing import Any, NamedTuple

import numpy as np

from railplanner.jit import inlined, inner, kernel
from railplanner.model import SPARE
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import FREE, NOBODY, NOT_RUNNING, Records


class Scratch(NamedTuple):
    holder: Records  # [job]: its vehicle, or NOBODY
    wanted_by: Records  # [job]: the vehicle from which the search reached it
    queue: Records  # vehicles
    next_job: Records  # [type]: no job before this one is both free and open to the type
    searched: Records  # [type]

    @staticmethod
    def for_fleet(fleet: Fleet) -> "Scratch":
        jobs, types = fleet.work.shape[1], fleet.open_to.shape[1]
        return Scratch(*(np.zeros(size, np.int64) for size in (jobs, jobs, jobs, types, types)))


@inlined
def may_take(fleet: Fleet, vehicle: Any, month: Any, job: Any) -> Any:
    """Whether the job runs in that month and is open to the vehicle's type. Pins are not asked."""
    return (
        job == SPARE
        or fleet.open_to[fleet.work[month, job + 1].types, fleet.vehicles[vehicle].type]
    )


@inner
def cover_month(fleet: Fleet, grid: Records, month: Any, scratch: Scratch) -> None:
    """Keep each wish in `grid[:, month]` that can stand, then cover all the jobs that can be."""
    holder, jobs = scratch.holder, fleet.work.shape[1] - 1
    open_jobs = 0
    for job in range(jobs):
        holder[job] = NOBODY
        open_jobs += fleet.work[month, job + 1].types != NOT_RUNNING
    for kind in range(len(scratch.next_job)):
        scratch.next_job[kind] = scratch.searched[kind] = 0
    for vehicle in range(len(grid)):
        pin = fleet.pins[vehicle, month]
        if pin != FREE:
            grid[vehicle, month] = pin
            if pin != SPARE:
                holder[pin] = vehicle
                open_jobs -= 1
    for vehicle in range(len(grid)):
        wish = grid[vehicle, month]
        if fleet.pins[vehicle, month] == FREE and wish != SPARE:
            if holder[wish] == NOBODY and may_take(fleet, vehicle, month, wish):
                holder[wish] = vehicle
                open_jobs -= 1
            else:
                grid[vehicle, month] = SPARE
    # Free jobs are handed out first, so that no one is moved while that can be avoided.
    for may_move_others in range(2):
        for vehicle in range(len(grid)):
            if open_jobs and grid[vehicle, month] == SPARE and fleet.pins[vehicle, month] == FREE:
                open_jobs -= _find_job(fleet, grid, month, vehicle, may_move_others, scratch)


@inlined
def _find_job(
    fleet: Fleet, grid: Records, month: Any, idle: Any, may_move_others: Any, scratch: Scratch
) -> Any:
    """Give `idle` a job along the shortest chain of hand-overs. Vehicles of one type can take the
    same jobs, so the search visits each type once."""
    holder, queue, jobs = scratch.holder, scratch.queue, fleet.work.shape[1] - 1
    queue[0], head, tail = idle, 0, 1
    if scratch.searched[fleet.vehicles[idle].type]:
        return False
    scratch.searched[fleet.vehicles[idle].type] = may_move_others
    while head < tail:
        vehicle = queue[head]
        head += 1
        kind = fleet.vehicles[vehicle].type
        job = scratch.next_job[kind]
        while job < jobs and (holder[job] != NOBODY or not may_take(fleet, vehicle, month, job)):
            job += 1
        scratch.next_job[kind] = job
        if job < jobs:
            while True:
                given_up = np.int64(grid[vehicle, month])
                grid[vehicle, month], holder[job] = job, vehicle
                if vehicle == idle:
                    break
                job, vehicle = given_up, scratch.wanted_by[given_up]
            for place in range(tail):
                scratch.searched[fleet.vehicles[queue[place]].type] = 0
            return True
        for job in range(jobs if may_move_others else 0):
            other = holder[job]
            is_new = other != NOBODY and not scratch.searched[fleet.vehicles[other].type]
            if is_new and fleet.pins[other, month] == FREE and may_take(fleet, vehicle, month, job):
                scratch.searched[fleet.vehicles[other].type] = 1
                scratch.wanted_by[job] = vehicle
                queue[tail] = other
                tail += 1
    return False


@kernel
def cover(fleet: Fleet, grid: Records, scratch: Scratch) -> None:
    """Make `grid` valid. A cell that holds FREE wishes to keep the job of the month before."""
    for month in range(fleet.months):
        for vehicle in range(len(grid)):
            if grid[vehicle, month] == FREE:
                before = fleet.vehicles[vehicle].job_before
                grid[vehicle, month] = grid[vehicle, month - 1] if month else max(before, SPARE)
        cover_month(fleet, grid, month, scratch)
