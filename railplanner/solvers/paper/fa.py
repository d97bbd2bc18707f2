"""Fixed assignment: the vehicles in order take the jobs in order, and keep them."""

import numpy as np

from railplanner.model import Plan
from railplanner.simulation.arrays.records import FREE
from railplanner.simulation.kernel.cover import Scratch, cover
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.task import Task

KERNELS = (cover,)


def search(task: Task, monitor: Monitor) -> Plan:
    grid = np.full(task.fleet.pins.shape, FREE, np.int16)
    cover(task.pinned_fleet, grid, Scratch.for_fleet(task.fleet))
    monitor.evaluations += 1
    return task.plan(grid, task.fixed_bookings)
