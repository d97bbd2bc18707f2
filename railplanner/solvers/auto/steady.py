"""The phases for total cost, which keep changes few and have a usable plan at any moment.

The budget is spent in cycles, each several times as long as the one before. A cycle anneals on the
estimate, then confirms moves by the exact rules, and ends by dropping what does not pay.
"""

from dataclasses import replace

import numpy as np

from railplanner.solvers.auto.annealer import Annealer, Stage, Steering
from railplanner.solvers.auto.best import Best, Verdict
from railplanner.solvers.auto.confirming import confirm, evaluations_in_a_simulation
from railplanner.solvers.auto.limits import TINY
from railplanner.solvers.auto.pruning import Pruning
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.shaking import between

# In units of a vehicle's month.
HOT, COLD = 0.2, 0.02
RELUCTANT = 2  # the least price of a change as a cycle begins
CHEAPEST = 0.1  # and as it ends
FILTER, EXACT_HEAT = 0.2, 0.01
QUEUE = 1.0  # a day in a bay too many, in days of hire
AFTER = 0.5
OWN_SHARE = 0.0
CONFIRMING = 0.35  # of a cycle
TIE = 0.002
GROWTH = 6
FIRST_CYCLE = 40_000  # evaluations, at least
_VERDICTS = 12  # in a cycle's annealing
_SECONDS_AFTER_STOP = 0.15


class Steady:
    def __init__(self, rounds: Rounds, best: Best) -> None:
        self._rounds, self._best, self._monitor = rounds, best, rounds.monitor
        self._tables, self._task = rounds.tables, rounds.tables.task
        self._unit = max(self._tables.vehicle_month, self._task.weights.reassignment)
        self._after_weight = AFTER if best.limits.after else 0.0
        self._crowding, self._unpriced = 1.0, 1.0
        self._is_tiny = self._tables.start.grid.size <= TINY

    def run(self) -> None:
        ends, least = [1.0], max(FIRST_CYCLE, 300 * len(self._rounds.candidate.rows))
        while ends[0] / GROWTH * self._rounds.budget >= least:
            ends.insert(0, ends[0] / GROWTH)
        for end in ends:
            began = min(self._monitor.fraction, end * 0.999)
            pruning = min(self._pruning_share(), 0.2 * (end - began)) * self._monitor.is_timed
            self._anneal(began, end - pruning - self._confirming_share() * (end - began))
            self.confirm(end - pruning)
            self.prune(end)

    def _confirming_share(self) -> float:
        if self._is_tiny:
            return 0.7
        return CONFIRMING if self._task.project.is_dispatched and not self._task.robust else 0.1

    def _pruning_share(self) -> float:
        rounds = self._rounds
        trials = 0.1 * self._tables.start.grid.size
        return trials * evaluations_in_a_simulation(rounds) * len(rounds.annealers) / rounds.budget

    def _steering(self, share: float) -> Steering:
        """`share` goes from 0 to 1 as the annealing cools."""
        price, unit, day = self._task.weights.reassignment, self._unit, self._best.day_price
        changes = int(self._rounds.candidate.estimates["changes"].sum())
        dearest = 10 * (float(self._tables.steps.sum(axis=1).max()) + 31 * day + 10 * unit)
        first, last = max(price, RELUCTANT * unit), max(price, CHEAPEST * unit)
        return Steering(
            earliest=self._task.fixed_months,
            changes_left=self._best.limits.changes - changes,
            change_price=between(first, last, share) * self._crowding,
            tie_break=TIE * unit,
            overload_price=between(0.3 * day, dearest, share**3),
            queue_price=QUEUE * day * between(SOFT, 1, share),
            after_weight=self._after_weight,
            after_bay_price=QUEUE * day * self._after_weight,
        )

    def _score(self, annealer: Annealer) -> tuple[float, ...]:
        """Only a fleet too small to share out has rivals, and that is quick to simulate."""
        whole = self._rounds.candidate.copy()
        whole.take_back([annealer.group])
        return self._best.verdict_on(whole.replay(self._task.fleet))

    def _anneal(self, began: float, end: float) -> None:
        rounds, monitor, next_verdict = self._rounds, self._monitor, 0.0
        self._tables.learn_from(rounds.candidate.replay(self._task.fleet), OWN_SHARE)
        while monitor.goes_on(end):
            share = min(max(monitor.fraction - began, 0) / (end - began), 1)
            heat, steering = self._unit * between(HOT, COLD, share), self._steering(share)
            rounds.anneal(
                Stage(rounds.size((end - began) / 60), heat, heat, steering), self._score, end
            )
            is_crowded = steering.changes_left < 0.05 * self._best.limits.changes
            self._crowding = max(self._crowding * (1.05 if is_crowded else 0.97), 1)
            if share >= next_verdict:
                next_verdict = share + 1 / _VERDICTS
                self._adapt(self._best.judge(rounds.candidate))
        self._best.judge(rounds.candidate)

    def _adapt(self, verdict: Verdict) -> None:
        """Press harder on whatever the plan under search has too much of."""
        self._tables.learn_from(self._rounds.candidate.replay(self._task.fleet), OWN_SHARE)
        if self._after_weight:
            factor = 1.4 if verdict.excess_after else 0.9
            self._after_weight = float(np.clip(self._after_weight * factor, AFTER / 4, MOST_AFTER))
        if verdict.unrun_days:
            self._unpriced *= 1.6
            self._tables.price_unpriced_jobs(self._unpriced)

    def confirm(self, end: float) -> None:
        """From early months to late ones: a change reshuffles all the luck that comes after it."""
        rounds, monitor, began = self._rounds, self._monitor, self._monitor.fraction
        first, months = self._task.fixed_months, self._task.fleet.months
        each = evaluations_in_a_simulation(rounds) * len(rounds.annealers)
        while monitor.goes_on(end):
            share = min(max(monitor.fraction - began, 0) / (end - began), 1)
            steering = replace(
                self._steering(1),
                earliest=first + int(SWEEP * share * (months - first) * (not self._is_tiny)),
                change_price=self._task.weights.reassignment,
            )
            size = max(rounds.size((end - began) / 30), 12 * each)
            filter_heat = self._unit * (1e9 if self._is_tiny else FILTER)
            heat = self._unit * (TINY_HEAT if self._is_tiny else EXACT_HEAT) * (1 - share) ** 2
            confirm(
                rounds,
                self._best,
                Stage(size, filter_heat, filter_heat, steering),
                heat,
                between(1, 100, share),
                end,
            )
            self._best.judge(rounds.candidate)

    def prune(self, end: float) -> None:
        monitor, best = self._monitor, self._best
        if self._task.robust:
            return
        deadline = max(
            monitor.seconds_at(end), monitor.seconds + _SECONDS_AFTER_STOP * monitor.cancelled
        )
        if monitor.cancelled:
            deadline = monitor.seconds + _SECONDS_AFTER_STOP * (end == 1)
        pruning = Pruning(
            self._tables,
            best,
            lambda: (
                (monitor.seconds < deadline and not monitor.cancelled)
                or (end == 1 and monitor.cancelled and monitor.seconds < deadline)
            ),
        )
        replay = pruning.run()
        verdict = best.verdict_on(replay)
        if verdict <= best.verdict:
            best.keep(pruning.candidate, verdict)
        if end < 1 and monitor.goes_on():
            self._rounds.start_from(
                best.candidate.replay(self._task.fleet)
                if not best.is_the_start and RESTART
                else self._rounds.candidate.replay(self._task.fleet)
            )


SOFT, MOST_AFTER = 1, 2
SWEEP, TINY_HEAT, RESTART = 0.8, 0.3, True
