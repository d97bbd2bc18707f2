"""The phases of the search, and its temperatures."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from railplanner.model import Plan
from railplanner.solvers.auto.annealing import anneal
from railplanner.solvers.auto.crew import Crew
from railplanner.solvers.auto.pushing import push
from railplanner.solvers.auto.records import SAMPLES
from railplanner.solvers.auto.worker import Stage, Worker
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.task import Task

KERNELS = (anneal,)

# Temperatures, in units of a small change as sampled from the problem.
HOT, WARM, COLD = 4.0, 1.2, 0.25
GUIDANCE = 0.8
# The shares of the budget at which the first two phases end.
SHAPED, SHAKEN = 0.15, 0.62
# Evaluations for each row of a group, in one shake and in settling after it.
SHAKE, SETTLE = 200, 160
# Factors on the price of a reassignment, at the start and when polishing begins. Changes that only
# pay by luck in the later months would otherwise pile up, and crowd out those that pay by design.
RELUCTANT, WILLING = 12.0, 3.0
BEAMS = 0.3


@dataclass(frozen=True)
class _Scale:
    hot: float
    warm: float
    cold: float
    trifle: float
    dearest: float  # a price on a day's overload that no move's gain can outweigh
    guidance: float


def search(task: Task, monitor: Monitor) -> Plan:
    if task.fixed_months == task.fleet.months:
        return task.start
    with ThreadPoolExecutor(task.threads, "railplanner-search") as pool:
        crew = Crew(task, monitor, pool)
        scale = _fit(crew)
        crew.break_ties(scale.trifle)
        _shape(crew, scale, _shaping_share(crew))
        # A start that is better than a fresh search is worth more when refined than replaced.
        is_refining = crew.return_to_start_if_unbeaten()
        while monitor.goes_on(SHAKEN):
            crew.round(partial(_shake, crew, scale), scale.guidance)
        _polish(crew, scale, 1.0 if is_refining else WILLING)
        return crew.best_plan()


def _fit(crew: Crew) -> _Scale:
    """Users' units and sizes differ, so temperatures come from what some moves would change."""
    weights, steps = crew.task.weights, crew.setting.steps
    count = min(
        SAMPLES * len(crew.workers), crew.monitor.allowance(SAMPLES * len(crew.workers), 0.05)
    )
    crew.anneal(Stage(min(count, crew.setting.slice_size * len(crew.workers)), 1e-12, 1e-12, 1e18))
    changes = np.abs(np.concatenate([worker.walker["samples"] for worker in crew.workers]))
    changes = changes[changes > 1e-9 * steps.max()]
    least_step = float(steps[steps > 0].min()) if steps.any() else np.inf
    unit = float(np.percentile(changes, 30)) if len(changes) else least_step
    if not weights.wear:  # the value moves in whole steps, and a sample may miss the small ones
        unit = min(unit, 2 * least_step)
    unit = unit if np.isfinite(unit) else 1.0
    hot_unit = max(unit, 0.3 * weights.reassignment)
    a_months_hire = 31 * weights.hire * float(crew.task.fleet.work["hire"].max())
    dearest = 10 * (
        float(steps.sum(axis=1).max()) + a_months_hire + 10 * (hot_unit + weights.reassignment)
    )
    guidance = 0.0 if weights.wear else GUIDANCE  # wear already tells how near each visit is
    return _Scale(HOT * hot_unit, WARM * hot_unit, COLD * unit, 1e-4 * unit, dearest, guidance)


def _round_size(crew: Crew) -> int:
    """A hundredth of the budget, so that the temperature falls smoothly; at most a slice."""
    return int(np.clip(crew.budget / 100, 20, crew.setting.slice_size * len(crew.workers)))


def _between(first: float, last: float, share: float) -> float:
    return float(first * (last / first) ** share)


def _shaping_share(crew: Crew) -> float:
    """Shakes get their part of the budget only where annealing has no better use for it."""
    per_row = crew.budget / len(crew.draft.grid)
    # With wear there are no plateaus to be stuck on, until annealing has run its course.
    needed = 40 * crew.task.fleet.months**2 if crew.task.weights.wear else 0
    share = max(needed / per_row, SHAPED)
    return (
        share if per_row * (SHAKEN - share) > 2 * len(crew.workers) * (SHAKE + SETTLE) else SHAKEN
    )


def _shape(crew: Crew, scale: _Scale, until: float) -> None:
    """Anneal, which settles how many heavy visits each vehicle has, and clears the overload."""
    while crew.monitor.goes_on(until):
        share = min(crew.monitor.fraction / until, 1)
        heat = _between(scale.hot, scale.warm, share)
        price = _between(0.03 * scale.hot, scale.dearest, share**3)
        reluctance = _between(RELUCTANT, WILLING, share)
        crew.anneal(Stage(_round_size(crew), heat, heat, price, 0, reluctance), scale.guidance)


def _shake(crew: Crew, scale: _Scale, worker: Worker) -> None:
    """Knock a group out of its valley, let it settle, and keep the result unless clearly worse."""
    before, rng, rows = worker.group.copy(), worker.rng, len(worker.group.rows)
    price = scale.hot * 10 ** rng.uniform(-1, 1)
    if rng.random() < 0.15 or not push(worker, Stage(rows * SHAKE, scale.hot, scale.hot, price)):
        heat = 10 ** rng.uniform(0, 2)
        worker.run(Stage(rows * SHAKE, heat * scale.hot, scale.hot, heat * price))
    worker.run(Stage(rows * SETTLE, scale.hot, scale.warm / 2, scale.dearest))
    worker.linger(crew.busy)
    overload, energy = crew.score(before)
    noise = 2 * scale.warm * rows**0.5 * rng.exponential()
    if crew.score(worker.group) > (overload, energy + noise):
        worker.group = before


def _polish(crew: Crew, scale: _Scale, reluctance: float) -> None:
    """Cool down with the guide fading, and at the very end take only improvements."""
    monitor, began = crew.monitor, min(crew.monitor.fraction, 0.999)
    while monitor.goes_on():
        share = max(monitor.fraction - began, 0) / (1 - began)
        heat = _between(scale.warm, scale.cold, share) if share < 0.95 else scale.trifle / 10
        beams = 0 if crew.task.robust or share > 0.98 else BEAMS
        factor = _between(reluctance, 1, min(2 * share, 1))
        stage = Stage(_round_size(crew), heat, heat, scale.dearest, beams, factor)
        crew.anneal(stage, scale.guidance * max(1 - share / 0.4, 0))
