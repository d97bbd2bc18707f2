"""Balance heuristic, reconstructed: each month, the heaviest job goes to the vehicle that has run
least so far."""

import numpy as np

from railplanner.jit import kernel
from railplanner.model import SPARE, Plan
from railplanner.model.units import metres
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import FREE, KM, NOT_RUNNING, Records
from railplanner.simulation.kernel.cover import Scratch, cover_month, may_take
from railplanner.simulation.kernel.each_vehicle import run_each_alone
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.task import Task


def search(task: Task, monitor: Monitor) -> Plan:
    fleet = task.pinned_fleet
    replay = task.replay(task.plan(task.start.grid, task.fixed_bookings))
    scratch, states = Scratch.for_fleet(fleet), fleet.first_states.copy()
    odometers = np.array([metres(vehicle.odometer or 0) for vehicle in task.project.vehicles])
    for month in range(fleet.months):
        least_run = np.argsort(odometers + states["reading"][:, KM], kind="stable")
        heaviest = np.argsort(-fleet.work["metres"][month, 1:], kind="stable")
        _deal(fleet, replay.grid, month, least_run, heaviest, scratch)
        run_each_alone(
            fleet, replay.grid, replay.bookings, states, int(fleet.month_starts[month + 1])
        )
        if monitor.cancelled:
            break
    monitor.evaluations += 1
    return task.plan(replay.grid, task.fixed_bookings)


@kernel
def _deal(
    fleet: Fleet, grid: Records, month: int, vehicles: Records, jobs: Records, scratch: Scratch
) -> None:
    """Each vehicle in turn takes the first of `jobs` that is left and open to its type."""
    taken, next_place = scratch.holder, scratch.next_job
    for job in jobs:
        taken[job] = fleet.work[month, job + 1].types == NOT_RUNNING
    for kind in range(len(next_place)):
        next_place[kind] = 0
    for vehicle in vehicles:
        if fleet.pins[vehicle, month] >= 0:
            taken[fleet.pins[vehicle, month]] = True
    for vehicle in vehicles:
        grid[vehicle, month] = SPARE
        kind = fleet.vehicles[vehicle].type
        while fleet.pins[vehicle, month] == FREE and next_place[kind] < len(jobs):
            job = jobs[next_place[kind]]
            next_place[kind] += 1
            if not taken[job] and may_take(fleet, vehicle, month, job):
                grid[vehicle, month], taken[job] = job, True
                break
    cover_month(fleet, grid, month, scratch)


KERNELS = (_deal, run_each_alone)
