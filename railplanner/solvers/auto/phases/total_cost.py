"""The phases for total cost, which keep changes few and have a usable plan at any moment.

The budget is spent in cycles, each several times as long as the one before. A cycle anneals on the
estimate, confirms moves by the exact rules, and ends by dropping what does not pay.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from railplanner.model.results import Rank
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.phases.confirm import confirm, evaluations_in_a_simulation
from railplanner.solvers.auto.phases.prune import Pruning
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.worker import Stage, Steering, Worker, between
from railplanner.solvers.rank import TINY

# These are in units of what a vehicle's month costs, or a reassignment if that is more.
HOT, COLD = 0.3, 0.03
RELUCTANT, WILLING = 2.5, 0.2  # the least price of a change, as annealing begins and ends
TIE_BREAK = 0.02
FINER = 0.05  # a factor on COLD, WILLING and TIE_BREAK, where the estimate is exact
FILTER_HEAT = 0.8  # for the estimate, where it only picks the moves to confirm
EXACT_HEAT, TINY_HEAT = 0.01, 0.3

QUEUE = 0.15  # the price of a day's waiting, in days of hire
CAP = 0.5  # of a day's waiting for money
AFTER_BAY = 0.5  # and of a day in a bay too many, after the horizon
LEAST_AFTER, FIRST_AFTER, MOST_AFTER = 0.1, 0.25, 0.6  # weights on the year after the horizon
AMPLE = 30  # exact simulations for each vehicle
UTMOST_AFTER = 16.0  # with fewer, the weight may rise so far
FIRM_AFTER = 100.0  # the weight on what that year has beyond its limits, once they must hold

GROWTH = 6
FIRST_CYCLE = 40_000  # evaluations, at least
CONFIRMING = 0.4  # of a cycle
POLISHING = 0.2  # of that
_MOST_PRUNING = 0.2  # of a cycle
_MUCH = 0.03  # of the hire after the horizon
_VERDICTS = 12  # in a cycle's annealing
_SECONDS_AFTER_STOP = 0.15


class TotalCost:
    def __init__(self, rounds: Rounds, best: Best) -> None:
        self._rounds, self._best, self._monitor = rounds, best, rounds.monitor
        self._tables, self._task = rounds.tables, rounds.tables.task
        self._unit = max(self._tables.vehicle_month, self._task.weights.reassignment)
        self._after_weight = FIRST_AFTER if best.limits.after else 0.0
        self._most_after, self._after_bays = MOST_AFTER, 1.0
        self._crowding, self._unpriced = 1.0, 1.0
        self._finer = FINER if self._task.is_estimate_exact else 1.0
        self._is_tiny = self._tables.start.grid.size <= TINY
        self._pruning = _MOST_PRUNING  # the share of the time that the last one took

    def run(self) -> None:
        monitor = self._monitor
        ends, least = [1.0], max(FIRST_CYCLE, 300 * len(self._rounds.candidate.rows))
        while ends[0] / GROWTH * self._rounds.budget >= least:
            ends.insert(0, ends[0] / GROWTH)
        for end in ends:
            if not monitor.cancelled:
                self._cycle(min(monitor.fraction, 0.999 * end), end)
        if monitor.cancelled:
            deadline = monitor.seconds + _SECONDS_AFTER_STOP
            self._prune(lambda: monitor.seconds < deadline)
        else:
            self._polish(1.0)  # in what time the last pruning has left

    def _cycle(self, began: float, end: float) -> None:
        monitor, task = self._monitor, self._task
        # Pruning counts no evaluations, so it needs room only in a budget of time.
        searched = end - min(1.5 * self._pruning, _MOST_PRUNING * (end - began)) * monitor.is_timed
        is_estimate_rough = task.project.is_dispatched and not task.is_robust
        share = 0.7 if self._is_tiny else CONFIRMING if is_estimate_rough else 0.1
        confirming = share * (searched - began)
        self._fit_most_after(confirming * self._rounds.budget)
        self._anneal(began, searched - confirming)
        self.confirm(searched - POLISHING * confirming)
        self._polish(searched)
        before = monitor.fraction
        self._prune(lambda: monitor.seconds < monitor.seconds_at(end) and not monitor.cancelled)
        self._pruning = monitor.fraction - before

    def _fit_most_after(self, evaluations: float) -> None:
        """Confirming takes away what the year after the horizon has too much of. Where there is
        little time for that, the annealing must do it, or its whole gain would be refused."""
        simulations = evaluations / evaluations_in_a_simulation(self._rounds)
        lack = AMPLE * len(self._task.fleet.vehicles) / max(simulations, 1)
        self._most_after = float(np.clip(MOST_AFTER * lack, MOST_AFTER, UTMOST_AFTER))

    def _steering(self, share: float) -> Steering:
        """`share` goes from 0 to 1 as the annealing cools."""
        price, unit, day = self._task.weights.reassignment, self._unit, self._best.day_price
        changes = int(self._rounds.candidate.estimates["changes"].sum())
        dearest = 10 * (float(self._tables.steps.sum(axis=1).max()) + 31 * day + 10 * unit)
        first, last = max(price, RELUCTANT * unit), max(price, WILLING * self._finer * unit)
        return Steering(
            earliest=self._task.fixed_months,
            changes_left=self._best.limits.changes - changes,
            change_price=between(first, last, share) * self._crowding,
            tie_break=TIE_BREAK * self._finer * unit,
            overload_price=between(0.3 * day, dearest, share**3),
            queue_price=QUEUE * day,
            after_weight=self._after_weight,
            after_bay_price=AFTER_BAY * day * self._after_weight * self._after_bays,
            cap_price=CAP * day + self._task.weights.money_day,
        )

    def _score(self, worker: Worker) -> Rank:
        """Only a fleet too small to share out has rivals, and that is quick to simulate."""
        whole = self._rounds.candidate.copy()
        whole.take_back([worker.group])
        return self._best.evaluator.rank(whole.replay(self._task.fleet))

    def _anneal(self, began: float, end: float) -> None:
        rounds, monitor, next_verdict = self._rounds, self._monitor, 0.0
        self._tables.learn_from(rounds.candidate.replay(self._task.fleet))
        while monitor.goes_on(end):
            share = monitor.share_between(began, end)
            heat = self._unit * between(HOT, COLD * self._finer, share)
            steering = self._steering(share)
            stage = Stage(rounds.size((end - began) / 60), heat, heat, steering)
            rounds.anneal(stage, self._score, end)
            self._tables.learn_knock_on(rounds.candidate.free_bays)
            is_crowded = steering.changes_left < 0.05 * self._best.limits.changes
            self._crowding = max(self._crowding * (1.05 if is_crowded else 0.97), 1)
            if share >= next_verdict:
                next_verdict = share + 1 / _VERDICTS
                self._adapt(self._best.judge(rounds.candidate))
        self._best.judge(rounds.candidate)

    def _adapt(self, rank: Rank) -> None:
        """Press harder on whatever the plan under search has too much of."""
        self._tables.learn_from(replay := self._rounds.candidate.replay(self._task.fleet))
        if self._after_weight:
            self._weigh_after(bool(rank.violations.excess_after), replay)
        if rank.violations.unrun_days:
            self._unpriced *= 1.6
            self._tables.price_unpriced_jobs(self._unpriced)

    def _weigh_after(self, has_excess: bool, replay: Replay) -> None:
        """Beyond its usual range, press only on what the estimate knows well: queues, and days on
        which no spare is free."""
        growth, most = 1.4 if has_excess else 0.9, max(self._after_weight, MOST_AFTER)
        if has_excess and self._most_after > MOST_AFTER and (limit := self._best.limits.after):
            after = replay.carried_on()
            if after.waiting_days > limit.waiting_days:
                self._after_bays = min(2 * self._after_bays, self._most_after / MOST_AFTER)
            unrun = (after.hire_days - limit.hire_days) * self._best.day_price
            if min(unrun, after.hire_cost - limit.hire_cost) > _MUCH * limit.hire_cost:
                growth, most = growth * (self._most_after / MOST_AFTER) ** 0.2, self._most_after
        self._after_weight = float(np.clip(self._after_weight * growth, LEAST_AFTER, most))

    def confirm(self, end: float) -> None:
        """Anneal by the exact rules, while the limits on the year after the horizon tighten."""
        monitor, began = self._monitor, self._monitor.fraction
        while monitor.goes_on(end):
            share = monitor.share_between(began, end)
            heat = self._unit * (TINY_HEAT if self._is_tiny else EXACT_HEAT) * (1 - share) ** 2
            self._confirm_round(began, end, heat, between(1, FIRM_AFTER, share))

    def _polish(self, end: float) -> None:
        """Only improvements to the best plan, which keeps to the limits even if no other does."""
        began = self._monitor.fraction
        if self._monitor.goes_on(end):
            self._rounds.start_from(self._best.candidate.replay(self._task.fleet))
        while self._monitor.goes_on(end):
            self._confirm_round(began, end, 0.0, FIRM_AFTER)

    def _confirm_round(self, began: float, end: float, heat: float, after_weight: float) -> None:
        rounds = self._rounds
        steering = replace(self._steering(1), change_price=self._task.weights.reassignment)
        least = 12 * evaluations_in_a_simulation(rounds) * len(rounds.workers)
        filter_heat = self._unit * (1e9 if self._is_tiny else FILTER_HEAT)
        size = max(rounds.size((end - began) / 30), least)
        stage = Stage(size, filter_heat, filter_heat, steering)
        confirm(rounds, self._best, stage, heat, after_weight, end)

    def _prune(self, goes_on: Callable[[], bool]) -> None:
        best = self._best
        if self._task.is_robust or not goes_on():
            return
        pruning = Pruning(self._tables, best, goes_on)
        rank = best.evaluator.rank(pruning.run())
        if rank <= best.rank:
            best.keep(pruning.candidate, rank)
        if self._monitor.goes_on():
            self._rounds.start_from(best.candidate.replay(self._task.fleet))
