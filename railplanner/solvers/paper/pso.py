"""Particle swarm, reconstructed: each month's permutation is the order of its keys."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from railplanner.jit import inner, kernel
from railplanner.model import Plan
from railplanner.simulation.arrays.records import Records
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.paper.genome import Judge, Method, Search, copy_genome, decode, evaluate
from railplanner.solvers.randomness import seed_of, uniform
from railplanner.solvers.task import Task

MOST_KEY = 4.0
MOST_SPEED = 4.0

_STATE = np.dtype(
    [("random", "u8"), ("turn", "i8"), ("leader", "i8")]
    + [(name, "f8") for name in ("inertia", "own_pull", "swarm_pull")]
)


class _Swarm(NamedTuple):
    state: Records
    keys: Records  # [particle, month, place]
    speeds: Records
    best_keys: Records
    best_energies: Records
    genome: Records
    best: Records
    order: Records


def search(task: Task, monitor: Monitor) -> Plan:
    runner = Search(task, monitor)
    fly(runner, task.parameters)
    return runner.best_plan()


def fly(runner: Search, parameters: Mapping[str, float], until: float = 1.0) -> Records:
    """The best genome that this swarm finds."""
    first, particles = runner.first, int(parameters["particles"])
    pulls = (parameters[name] for name in ("inertia", "own_pull", "swarm_pull"))
    keys, speeds, best_keys = (np.zeros((particles, *first.shape), np.float32) for _ in range(3))
    keys[0] = (first + 0.5) * (MOST_KEY / first.shape[1])
    swarm = _Swarm(
        np.array([(seed_of(runner.task.seed, 2), 0, 0, *pulls)], _STATE),
        keys,
        speeds,
        best_keys,
        np.full(particles, np.inf),
        first.copy(),
        first.copy(),
        np.zeros(first.shape[1], np.int64),
    )
    runner.run(_METHOD, swarm, until)
    return swarm.best


@kernel
def _propose(swarm: _Swarm) -> None:
    state, energies = swarm.state[0], swarm.best_energies
    particle = state.turn % len(energies)
    keys, speeds = swarm.keys[particle], swarm.speeds[particle]
    own, leader = swarm.best_keys[particle], swarm.best_keys[state.leader]
    for month in range(keys.shape[0]):
        for place in range(keys.shape[1]):
            key: Any = np.float64(keys[month, place])
            if state.turn < len(energies):
                key = uniform(state) * MOST_KEY if particle else key
                speed = (2 * uniform(state) - 1) * MOST_SPEED
            else:
                speed = state.inertia * speeds[month, place]
                speed += state.own_pull * uniform(state) * (own[month, place] - key)
                speed += state.swarm_pull * uniform(state) * (leader[month, place] - key)
                # Tiny speeds would become subnormal numbers, which are very slow.
                speed = min(max(speed, -MOST_SPEED), MOST_SPEED) if abs(speed) > 1e-20 else 0.0
                key = min(max(key + speed, 0.0), MOST_KEY)
            keys[month, place], speeds[month, place] = key, speed
        rank_keys(keys[month], swarm.order, swarm.genome[month])


@kernel
def _learn(swarm: _Swarm, energy: float) -> None:
    state, energies = swarm.state[0], swarm.best_energies
    particle = state.turn % len(energies)
    if energy < energies[state.leader]:
        state.leader = particle
        copy_genome(swarm.genome, swarm.best)
    if energy < energies[particle]:
        energies[particle] = energy
        copy_genome(swarm.keys[particle], swarm.best_keys[particle])
    state.turn += 1


@kernel
def _step(judge: Judge, swarm: _Swarm, evaluations: int) -> None:
    for _ in range(evaluations):
        _propose(swarm)
        _learn(swarm, evaluate(judge, swarm.genome))


@inner
def rank_keys(keys: Records, order: Records, ranks: Records) -> Any:
    """Each key's place in sorted order, ties going by position. numpy's sort would allocate."""
    size = len(keys)
    for place in range(size):
        order[place] = place
    gap = 1
    while gap < size // 3:
        gap = 3 * gap + 1
    while gap:
        for end in range(gap, size):
            item, place = order[end], end
            own = keys[item], item
            while place >= gap and (keys[order[place - gap]], order[place - gap]) > own:
                order[place] = order[place - gap]
                place -= gap
            order[place] = item
        gap //= 3
    for place in range(size):
        ranks[order[place]] = place


_METHOD = Method(_propose, _learn, _step)
KERNELS = (*_METHOD, decode)
