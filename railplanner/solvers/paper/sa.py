"""Simulated annealing, reconstructed: swap two vehicles' jobs in one month."""

import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from railplanner.jit import inner, kernel
from railplanner.model import Objective, Plan
from railplanner.simulation.arrays.records import Records
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.paper.genome import Judge, Method, Search, copy_genome, decode, evaluate
from railplanner.solvers.randomness import below, seed_of, uniform
from railplanner.solvers.task import Task

_STATE = np.dtype(
    [("random", "u8")]
    + [(name, "f8") for name in ("temperature", "cooling", "unit", "energy", "best_energy")]
    + [(name, "i8") for name in ("vehicles", "month", "one", "other")]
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
        np.array([(*row, energy, energy, len(task.start.grid), 0, 0, 0)], _STATE),
        runner.first.copy(),
        runner.first.copy(),
    )
    runner.run(_METHOD, walk, until)
    return walk.best


@inner
def _swap(walk: _Walk) -> None:
    state = walk.state[0]
    jobs = walk.genome[state.month]
    jobs[state.one], jobs[state.other] = jobs[state.other], jobs[state.one]


@kernel
def _propose(walk: _Walk) -> None:
    state, (months, places) = walk.state[0], walk.genome.shape
    state.month, state.one = below(state, months), below(state, state.vehicles)
    state.other = (state.one + 1 + below(state, places - 1)) % places
    _swap(walk)


@kernel
def _learn(walk: _Walk, energy: float) -> None:
    state = walk.state[0]
    rise = (energy - state.energy) / state.unit
    if rise <= 0 or uniform(state) < math.exp(-rise / state.temperature):
        state.energy = energy
        if energy < state.best_energy:
            state.best_energy = energy
            copy_genome(walk.genome, walk.best)
    else:
        _swap(walk)
    state.temperature /= 1 + state.cooling * state.temperature


@kernel
def _step(judge: Judge, walk: _Walk, evaluations: int) -> None:
    for _ in range(evaluations):
        _propose(walk)
        _learn(walk, evaluate(judge, walk.genome))


_METHOD = Method(_propose, _learn, _step)
KERNELS = (*_METHOD, decode)
