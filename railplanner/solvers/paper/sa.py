"""Simulated annealing, reconstructed: swap two vehicles' jobs in one month."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from railplanner.model import Objective, Plan
from railplanner.simulation.jit import kernel
from railplanner.simulation.records import Records
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.paper.genome import Judge, Search, copy_genome, evaluate
from railplanner.solvers.randomness import below, seed_of, uniform
from railplanner.solvers.task import Task

_STATE = np.dtype(
    [("random", "u8")]
    + [(name, "f8") for name in ("temperature", "cooling", "unit", "energy", "best_energy")]
)


class _Walk(NamedTuple):
    state: Records
    genome: Records
    best: Records


def search(task: Task, monitor: Monitor) -> Plan:
    runner = Search(task, monitor)
    anneal(runner, task.parameters)
    return runner.best_plan()


def anneal(runner: Search, parameters: Mapping[str, float], until: float = 1.0) -> Records:
    """The best genome that this walk finds."""
    task, energy = runner.task, runner.first_energy
    unit = 1 if task.objective is Objective.AVAILABILITY else 1_000  # days, or thousands
    row = (seed_of(task.seed, 1), parameters["temperature"], parameters["cooling"], unit)
    walk = _Walk(
        np.array([(*row, energy, energy)], _STATE), runner.first.copy(), runner.first.copy()
    )
    runner.run(_step, walk, until)
    return walk.best


@kernel
def _step(judge: Judge, walk: _Walk, evaluations: int) -> None:
    state, genome = walk.state[0], walk.genome
    places = genome.shape[1]
    for _ in range(evaluations):
        jobs = genome[below(state, len(genome))]
        one = below(state, len(judge.grid))
        other = (one + 1 + below(state, places - 1)) % places
        jobs[one], jobs[other] = jobs[other], jobs[one]
        energy = evaluate(judge, genome)
        rise = (energy - state.energy) / state.unit
        if rise <= 0 or uniform(state) < math.exp(-rise / state.temperature):
            state.energy = energy
            if energy < state.best_energy:
                state.best_energy = energy
                copy_genome(genome, walk.best)
        else:
            jobs[one], jobs[other] = jobs[other], jobs[one]
        state.temperature /= 1 + state.cooling * state.temperature


KERNELS = (_step, evaluate)
