"""Pushes a vehicle back over a threshold of its maintenance.

A vehicle that could shed an overhaul needs others to take its km, and those may first have to pay
for a lighter visit. No single move gains by that, so annealing alone stays where it is.
"""

import numpy as np

from railplanner.simulation.arrays.records import KM, NO_LIMIT
from railplanner.solvers.auto.worker import Stage, Worker

_BARRIER = 5  # a step of this many temperatures is seldom climbed by chance
_GIVE = 0.015  # the share of a km limit by which a vehicle misses its target for one step's energy
_RANK_ODDS = 0.4
_MOST_TAKERS = 2


def push(worker: Worker, stage: Stage) -> bool:
    """Run a stage that aims at km targets. False, with nothing done, if no visit can be shed."""
    rng, estimates, last = worker.rng, worker.group.estimates, worker.last_states
    policy = worker.vehicles["policy"]
    limits = worker.tables.task.fleet.policies["limit"][policy, KM]
    steps = worker.tables.steps[policy]
    odometer = last["reading"][:, KM]
    left = last["limit_at"][:, KM] - odometer[:, None]
    since, is_barrier = limits - left, steps > _BARRIER * stage.hot
    can_shed = is_barrier & (limits < NO_LIMIT) & (since > 0) & (since < odometer[:, None])
    if not can_shed.any():
        return False
    # The vehicle that has run least since a level is by far the cheapest to relieve of it.
    ranks = np.where(can_shed, since, NO_LIMIT).argsort(axis=0, kind="stable").argsort(axis=0)
    odds = can_shed * _RANK_ODDS**ranks * np.sqrt(steps * (1.1 - (since / limits).clip(0, 1)))
    sheds = rng.choice(odds.size, 1 + (rng.random() < 0.25), p=odds.ravel() / odds.sum())
    rows, levels = np.unravel_index(sheds, odds.shape)
    keenness = np.sqrt(odometer - odometer.min() + 1.0)
    takers = rng.choice(len(policy), rng.integers(_MOST_TAKERS + 1), p=keenness / keenness.sum())

    # Takers may run any distance, and the others up to their next barrier.
    room = np.where(is_barrier, left, NO_LIMIT).min(axis=1) * (last["away_until"] < last["day"])
    estimates["target"][: len(policy)] = odometer + room
    estimates["target"][takers] = NO_LIMIT
    estimates["target"][rows] = odometer[rows] - since[rows, levels] - 0.005 * limits[rows, levels]
    estimates["push"] = steps[rows, levels].max() / (_GIVE * limits[rows, levels].max()) ** 2
    estimates["push"][rows] *= 3
    chosen, everyone = np.concatenate([rows, takers]), np.arange(len(estimates))
    estimates["is_loose"][chosen] = True
    often = np.repeat(chosen, max(len(everyone) // (3 * len(chosen)), 1))
    worker.choose_from(np.concatenate([everyone, often]))
    worker.run(stage)
    estimates["push"] = estimates["is_loose"] = 0
    worker.choose_from(everyone)
    return True
