"""The phases for total cost, which keep changes few and have a usable plan at any moment.

The budget is spent in cycles, each several times as long as the one before. A cycle anneals on the
estimate, confirms moves by the exact rules, polishes the best plan, and drops what does not pay. A
change of job is charged well above its price at first, so that only those which pay by design are
made.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from railplanner.model.results import Rank
from railplanner.solvers.auto.after_year import AfterYear
from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.calibration import QUEUE
from railplanner.solvers.auto.kernel.state import LONG_DAYS
from railplanner.solvers.auto.phases.confirm import confirm, evaluations_in_a_simulation
from railplanner.solvers.auto.phases.prune import Pruning
from railplanner.solvers.auto.rounds import Rounds
from railplanner.solvers.auto.worker import Stage, Steering, Worker, between
from railplanner.solvers.rank import TINY

# These are in units of what a vehicle's month costs, or a reassignment if that is more.
HOT, COLD = 0.3, 0.02
RELUCTANT, WILLING = 5.0, 0.2  # the least price of a change, as annealing begins and ends
TIE_BREAK = 0.02
FINER = 0.05  # a factor on COLD, WILLING and TIE_BREAK, where the estimate is exact
FILTER_HEAT = 0.8  # for the estimate, where it only picks the moves to confirm
EXACT_HEAT, TINY_HEAT = 0.01, 0.3

CAP = 0.5  # the price of a day's waiting for money, in days of hire
FIRM_AFTER = 100.0  # the weight on what the year after the horizon has beyond its limits

GROWTH = 6
FIRST_CYCLE = 40_000  # evaluations, at least
DATING = 0.5  # of the annealing, after which short visits count on their own dates
CONFIRMING = 0.3  # of a cycle
POLISHING = 0.2  # of that
_MOST_PRUNING = 0.2  # of a cycle
_ENOUGH = 25  # simulations for each vehicle, below which the exact steps get less of a cycle
_LEAST_EXACT = 0.15  # of their usual share
_FEWEST_VERDICTS, _MOST_VERDICTS = 10, 24  # in a cycle's annealing
_FOR_A_VERDICT = 70  # simulations' worth of annealing
_SECONDS_AFTER_STOP = 0.15


class TotalCost:
    def __init__(self, rounds: Rounds, best: Best) -> None:
        self._rounds, self._best, self._monitor = rounds, best, rounds.monitor
        self._tables, self._task = rounds.tables, rounds.tables.task
        self._unit = max(self._tables.vehicle_month, self._task.weights.reassignment)
        self._after = AfterYear(self._tables, best.limits.after)
        self._crowding, self._unpriced = 1.0, 1.0
        self._finer = FINER if self._task.is_estimate_exact else 1.0
        self._is_tiny = self._tables.start.grid.size <= TINY
        self._pruning = _MOST_PRUNING  # the share of the budget that the last one took

    def early_cycles(self) -> None:
        ends, least = [1.0], max(FIRST_CYCLE, 300 * len(self._rounds.candidate.rows))
        while ends[0] / GROWTH * self._rounds.budget >= least:
            ends.insert(0, ends[0] / GROWTH)
        for end in ends[:-1]:
            self._cycle(end)

    def last_cycle(self, end: float) -> None:
        monitor = self._monitor
        self._cycle(end)
        if monitor.cancelled:
            deadline = monitor.seconds + _SECONDS_AFTER_STOP
            self._prune(lambda _: monitor.seconds < deadline)
        else:
            self._polish(end)  # in what the pruning has left

    def _cycle(self, end: float) -> None:
        monitor, task = self._monitor, self._task
        if monitor.cancelled:
            return
        began = min(monitor.fraction, 0.999 * end)
        # A large fleet has few exact simulations for each vehicle, and little to gain by them.
        each = self._simulations_in(end - began) / len(task.fleet.vehicles)
        exact = float(np.clip(each / _ENOUGH, _LEAST_EXACT, 1))
        searched = end - min(1.5 * self._pruning, exact * _MOST_PRUNING * (end - began))
        is_estimate_rough = task.project.is_dispatched and not task.is_robust
        share = 0.7 if self._is_tiny else exact * CONFIRMING if is_estimate_rough else 0.1
        confirming = share * (searched - began)
        self._after.allow_for(self._simulations_in(confirming))
        self._anneal(began, searched - confirming, is_estimate_rough)
        self.confirm(searched - POLISHING * confirming)
        self._polish(searched)
        before, cost = monitor.fraction, evaluations_in_a_simulation(self._rounds)
        self._prune(lambda made: monitor.goes_on(end) and monitor.has_room((made + 1) * cost, end))
        self._pruning = monitor.fraction - before

    def _simulations_in(self, share: float) -> float:
        return share * self._rounds.budget / evaluations_in_a_simulation(self._rounds)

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
            after_weight=self._after.weight,
            after_bay_price=day * self._after.bay_price,
            cap_price=CAP * day + self._task.weights.money_day,
        )

    def _score(self, worker: Worker) -> Rank:
        """Only a fleet too small to share out has rivals, and that is quick to simulate."""
        whole = self._rounds.candidate.copy()
        whole.take_back([worker.group])
        return self._best.evaluator.rank(whole.replay(self._task.fleet))

    def _date_absences(self, days: int) -> None:
        if self._tables.spares.sets and self._tables.spares.dated_days != days:
            self._tables.date_absences(days)
            self._rounds.start_from(self._rounds.candidate.replay(self._task.fleet))

    def _anneal(self, began: float, end: float, dates_short_visits: bool) -> None:
        """Any swap moves all of a vehicle's later short visits. So at first their dates would
        only be noise."""
        self._date_absences(LONG_DAYS)
        rounds, monitor, learnt = self._rounds, self._monitor, self._tables.calibration
        affordable = self._simulations_in(end - began) / _FOR_A_VERDICT
        next_verdict = apart = 1 / np.clip(affordable, _FEWEST_VERDICTS, _MOST_VERDICTS)
        learnt.learn_from(
            rounds.candidate.replay(self._task.fleet), self._tables.spares, with_queues=True
        )
        while monitor.goes_on(end):
            share = monitor.share_between(began, end)
            if dates_short_visits and share > DATING:
                self._date_absences(min(self._task.fleet.stand_in_days, LONG_DAYS))
            heat = self._unit * between(HOT, COLD * self._finer, share)
            steering = self._steering(share)
            stage = Stage(rounds.size((end - began) / 60), heat, heat, steering)
            rounds.anneal(stage, self._score, end)
            learnt.learn_knock_on(rounds.candidate.free_bays)
            is_crowded = steering.changes_left < 0.05 * self._best.limits.changes
            self._crowding = max(self._crowding * (1.05 if is_crowded else 0.97), 1)
            if share >= next_verdict:
                next_verdict = share + apart
                self._adapt()
        self._best.judge(rounds.candidate)

    def _adapt(self) -> None:
        """Judge the plan under search, and press harder on whatever it has too much of."""
        tables, candidate = self._tables, self._rounds.candidate
        replay = candidate.replay(self._task.fleet)
        rank = self._best.judge(candidate, replay)
        tables.calibration.learn_from(replay, tables.spares, with_queues=True)
        tables.calibration.learn_shortage(candidate.shortfalls, tables.spares)
        if self._after.weight:
            self._after.adapt(replay.carried_on(), candidate)
        if rank.violations.unrun_days:
            self._unpriced *= 1.6
            tables.price_unpriced_jobs(self._unpriced)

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

    def _prune(self, goes_on: Callable[[int], bool]) -> None:
        best = self._best
        if self._task.is_robust or not goes_on(0):
            return
        pruning = Pruning(self._tables, best, goes_on)
        rank = best.evaluator.rank(pruning.run())
        if rank <= best.rank:
            best.keep(pruning.candidate, rank)
        self._monitor.spent(pruning.simulations * evaluations_in_a_simulation(self._rounds))
        if self._monitor.goes_on():
            self._rounds.start_from(best.candidate.replay(self._task.fleet))
