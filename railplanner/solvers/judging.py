"""Ranks whole plans the way a task asks: overload first, then the energy."""

import numpy as np

from railplanner.model import Plan
from railplanner.simulation.replay import Replay
from railplanner.simulation.scenarios import Scenarios
from railplanner.solvers.task import Task

SEARCH_STREAM, JUDGING_STREAM = 1, 2  # sensitivity draws from stream 0
_VEHICLE_MONTHS = 400_000  # simulated for one verdict on a robust plan


def rank(task: Task, plan: Plan) -> tuple[int, float]:
    """A robust task's energy is the mean over scenarios, the same ones for every plan."""
    replay = Replay.of(task.project, plan, task.fleet)
    figures = replay.figures()
    if not task.robust:
        return figures.overload_days, task.weights.energy(figures)
    scenarios = Scenarios(
        task.fleet, np.random.default_rng([JUDGING_STREAM, task.seed]), task.robust
    )
    count = min(max(_VEHICLE_MONTHS // plan.grid.size, 2), 100)
    energies = [task.weights.energy(replay.under(scenarios.draw()).figures()) for _ in range(count)]
    return figures.overload_days, float(np.mean(energies))
