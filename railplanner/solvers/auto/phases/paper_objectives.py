"""The phases for the paper's objectives, where jobs change freely and the value moves in steps.

They shape, shake and polish. A guide of GUIDANCE x step x (share of the interval left at the end)^4
rewards moving a last visit towards the horizon's end, which no single move would gain by. With
stand-ins, queues or caps they take half of the budget, and confirming takes the rest.
"""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from railplanner.model.results import Rank, Violations
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.results.replay import overload_of
from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.kernel.state import SAMPLES
from railplanner.solvers.auto.phases.km_target import push
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.worker import Stage, Steering, Worker, between

# Temperatures, in units of a small change as sampled from the problem.
HOT, WARM, COLD = 4.0, 1.2, 0.25
GUIDANCE = 0.8
# The shares of the time at which the first two phases end.
SHAPED, SHAKEN = 0.15, 0.62
# Evaluations for each row of a group, in one shake and in settling after it.
SHAKE, SETTLE = 200, 160
# Factors on the price of a reassignment, at the start and when polishing begins. Changes that only
# pay by luck in the later months would otherwise pile up, and crowd out those that pay by design.
RELUCTANT, WILLING = 12.0, 3.0
BEAMS = 0.3
_GUIDE_IN_SCORE = 0.3
_BETWEEN_DRAWS = 0.005  # of the budget


@dataclass(frozen=True)
class Scale:
    hot: float
    warm: float
    cold: float
    steering: Steering  # with a price on a day's overload that no move's gain can outweigh


class PaperObjectives:
    """Uses the budget up to the share `until`."""

    def __init__(self, rounds: Rounds, best: Best, until: float) -> None:
        self._rounds, self._best, self._until = rounds, best, until
        self._monitor, self._task = rounds.monitor, rounds.tables.task
        self._next_draw = 0.0
        self.scale = Scale(
            1e-12, 1e-12, 1e-12, Steering(self._task.fixed_months, overload_price=1e18)
        )
        self.scale = self._fit()

    def run(self) -> None:
        self._shape(self._shaping_share() * self._until)
        # A start that is better than a fresh search is worth more when refined than replaced.
        if is_refining := self._best.is_the_start:
            self._rounds.start_from(self._rounds.tables.start)
        while self._monitor.goes_on(SHAKEN * self._until):
            self._rounds.round(self._shake, self.scale.steering, self._score, self._rounds.deal())
            self._after_round()
        self._polish(1.0 if is_refining else WILLING)

    def _energy(self, group: Candidate) -> Rank:
        weights, estimates = self._task.weights, group.estimates
        changes = estimates["changes"].sum()
        trifles = self.scale.steering.tie_break * (changes + estimates["bookings"].sum())
        energy = estimates["value"].sum() + weights.reassignment * changes + trifles
        overload = overload_of(group.free_bays[:, : self._task.fleet.days])
        return Rank(Violations(overload_days=overload), float(energy))

    def _score(self, worker: Worker) -> Rank:
        """Which of two versions of a group to go on from."""
        violations, energy = self._energy(worker.group)
        return Rank(violations, energy + _GUIDE_IN_SCORE * worker.group.estimates["bias"].sum())

    def _after_round(self) -> None:
        self._best.consider(self._rounds.candidate, self._energy)
        if self._monitor.fraction >= self._next_draw:
            self._next_draw = self._monitor.fraction + _BETWEEN_DRAWS
            self._rounds.tables.draw_scenarios()

    def _anneal(
        self, heat: float, beams: float = 0.0, reluctance: float = 1.0, **changes: float
    ) -> None:
        price = reluctance * self._task.weights.reassignment
        steering = replace(self.scale.steering, change_price=price, **changes)  # type: ignore[arg-type]
        stage = Stage(self._rounds.size(), heat, heat, steering, beams)
        self._rounds.anneal(stage, self._score, self._until)
        self._after_round()

    def _fit(self) -> Scale:
        """Users' units and sizes differ, so temperatures come from what some moves would change."""
        rounds, weights, steps = self._rounds, self._task.weights, self._rounds.tables.steps
        count = min(SAMPLES, rounds.slice_size) * len(rounds.workers)
        rounds.anneal(Stage(count, 1e-12, 1e-12, self.scale.steering), self._score, 0.05)
        changes = np.abs(np.concatenate([each.statistics["samples"] for each in rounds.workers]))
        changes = changes[changes > 1e-9 * steps.max()]
        least_step = float(steps[steps > 0].min()) if steps.any() else np.inf
        # The value moves in whole steps, and a sample may miss the small ones.
        unit = min(
            float(np.percentile(changes, 30)) if len(changes) else least_step, 2 * least_step
        )
        unit = unit if np.isfinite(unit) else 1.0
        hot_unit = max(unit, 0.3 * weights.reassignment)
        dearest = 10 * (float(steps.sum(axis=1).max()) + 10 * (hot_unit + weights.reassignment))
        steering = Steering(
            self._task.fixed_months,
            change_price=weights.reassignment,
            tie_break=1e-4 * unit,
            guidance=GUIDANCE,
            overload_price=dearest,
            queue_price=2 * weights.downtime * MINUTES_PER_DAY,
        )
        return Scale(HOT * hot_unit, WARM * hot_unit, COLD * unit, steering)

    def _shaping_share(self) -> float:
        """Shakes get their part of the budget only if there is enough for some of them."""
        rounds = self._rounds
        per_row = rounds.budget * self._until / len(rounds.candidate.rows)
        is_enough = per_row * (SHAKEN - SHAPED) > 2 * len(rounds.workers) * (SHAKE + SETTLE)
        return SHAPED if is_enough else SHAKEN

    def _shape(self, until: float) -> None:
        """Anneal, which settles how many heavy visits each vehicle has, and clears the overload."""
        scale = self.scale
        while self._monitor.goes_on(until):
            share = min(self._monitor.fraction / until, 1)
            self._anneal(
                between(scale.hot, scale.warm, share),
                reluctance=between(RELUCTANT, WILLING, share),
                overload_price=between(0.03 * scale.hot, scale.steering.overload_price, share**3),
            )

    def _shake(self, worker: Worker) -> None:
        """Knock a group out of its valley, let it settle, and keep it unless clearly worse."""
        scale, rng, rows = self.scale, worker.rng, len(worker.group.rows)
        before, (violations, energy) = worker.group.copy(), self._score(worker)
        price = scale.hot * 10 ** rng.uniform(-1, 1)
        priced = partial(replace, scale.steering)
        stage = Stage(rows * SHAKE, scale.hot, scale.hot, priced(overload_price=price))
        if rng.random() < 0.15 or not push(worker, stage):
            heat = 10 ** rng.uniform(0, 2)
            worker.run(
                replace(stage, hot=heat * scale.hot, steering=priced(overload_price=heat * price))
            )
        worker.run(Stage(rows * SETTLE, scale.hot, scale.warm / 2, scale.steering))
        worker.linger(self._rounds.busy)
        noise = 2 * scale.warm * rows**0.5 * rng.exponential()
        if self._score(worker) > Rank(violations, energy + noise):
            worker.group = before

    def _polish(self, reluctance: float) -> None:
        """Cool down with the guide fading, and at the very end take only improvements."""
        monitor, scale = self._monitor, self.scale
        began = min(monitor.fraction, 0.999 * self._until)
        while monitor.goes_on(self._until):
            share = monitor.share_between(began, self._until)
            self._anneal(
                between(scale.warm, scale.cold, share)
                if share < 0.95
                else scale.steering.tie_break / 10,
                beams=0 if self._task.is_robust or share > 0.98 else BEAMS,
                reluctance=between(reluctance, 1, min(2 * share, 1)),
                guidance=GUIDANCE * max(1 - share / 0.4, 0),
            )
