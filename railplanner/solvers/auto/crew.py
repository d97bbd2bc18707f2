"""The threads of a search: who gets which rows, and the best plan that they have reached."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np

from railplanner.model import Plan
from railplanner.simulation.records import Records
from railplanner.simulation.replay import overload_of
from railplanner.simulation.scenarios import Scenarios
from railplanner.solvers.auto import records as kinds
from railplanner.solvers.auto.draft import Draft, Group
from railplanner.solvers.auto.worker import LARGEST_GROUP, Setting, Stage, Worker, steps_of
from railplanner.solvers.judging import SEARCH_STREAM, rank
from railplanner.solvers.monitor import SLICE_SECONDS, Monitor
from railplanner.solvers.task import Task

_SMALLEST_GROUP = 5
_SCENARIOS = 12
_SCENARIO_BYTES = 200e6
_BETWEEN_DRAWS = 0.005  # of the budget
_BETWEEN_VERDICTS = 0.04
_GUIDE_IN_SCORE = 0.3


def _first_odds(task: Task) -> Records:
    fleet, weights = task.fleet, task.weights
    odds = np.zeros(kinds.MOVES)
    odds[[kinds.ONE_MONTH, kinds.TWO_MONTHS, kinds.HEAVIER_RANGE]] = 20, 20, 25
    odds[[kinds.SHORT_RANGE, kinds.TAIL, kinds.INTO_WORKSHOP]] = 8, 10, 8
    odds[[kinds.STINT, kinds.CHAIN]] = (60, 15) if weights.reassignment else (4, 5)
    odds[kinds.STAND_IN] = 30 * bool(weights.hire and fleet.work["hire"].any())
    odds[kinds.REBOOK] = 20 * fleet.policies["advance_days"].any()
    shares: Records = odds / odds.sum()
    return shares


class Crew:
    def __init__(self, task: Task, monitor: Monitor, pool: Executor) -> None:
        self.task, self.monitor, self._pool = task, monitor, pool
        self.draft = draft = Draft(task)
        fleet = task.fleet
        self._rng = np.random.default_rng([SEARCH_STREAM, task.seed, 0])
        self._scenarios = Scenarios(fleet, self._rng, task.robust) if task.robust else None
        count = (
            int(np.clip(_SCENARIO_BYTES // fleet.work.nbytes, 2, _SCENARIOS)) if task.robust else 1
        )
        # Rounds are sized from the problem and never from a clock, so that a seed repeats exactly.
        seconds_each = 1e-6 + fleet.months * count * (15 + 4 * draft.visits_a_month) * 1e-9
        self.budget = monitor.estimated_evaluations(seconds_each / task.threads)
        self.setting = Setting(
            draft,
            np.stack([fleet.work] * count),
            np.stack([fleet.policies] * 2),
            steps_of(fleet, task.weights),
            _first_odds(task),
            max(int(SLICE_SECONDS / seconds_each), 1),
            monitor.goes_on,
        )
        self.workers = [Worker(self.setting, number) for number in range(task.threads)]
        self._tie_break = self._next_draw = self._next_verdict = 0.0
        self.busy: set[Worker] = set()
        self._waiting: list[Records] = []
        self._draw_scenarios()
        for first in range(0, len(fleet.vehicles), LARGEST_GROUP):
            group = draft.lend(np.arange(first, min(first + LARGEST_GROUP, len(fleet.vehicles))))
            self.workers[0].take(group, 0.0)
            draft.take_back([group])
        self._start = self._best = draft.snapshot()
        self._best_rank = self._rank()

    def break_ties(self, trifle: float) -> None:
        self._tie_break = trifle
        for worker in self.workers:
            worker.walker["tie_break"] = trifle
        if not self.task.robust:
            self._best_rank = self._best.overload, self._energy(self._best.accounts)

    def score(self, group: Group) -> tuple[int, float]:
        """Which of two versions of a group to go on from."""
        guide = _GUIDE_IN_SCORE * group.accounts["bias"].sum()
        return group.overload, self._energy(group.accounts) + guide

    def _energy(self, accounts: Records) -> float:
        weights, changes = self.task.weights, accounts["changes"].sum()
        energy = accounts["value"].sum() + weights.hire * accounts["uncovered_hire"].sum()
        trifles = self._tie_break * (changes + accounts["bookings"].sum())
        return float(energy + weights.reassignment * changes + trifles)

    def anneal(self, stage: Stage, guidance: float = 0.0) -> None:
        """One round, whose evaluations the threads share, each on rows of its own."""
        threads, total = len(self.workers), self.monitor.allowance(stage.evaluations)

        def work(worker: Worker) -> None:
            share = (total + threads - 1 - self.workers.index(worker)) // threads
            worker.run(replace(stage, evaluations=share))
            worker.linger(self.busy)

        self.round(work, guidance, -(-len(self.draft.grid) // threads))

    def round(
        self, work: Callable[[Worker], None], guidance: float, size: int = LARGEST_GROUP
    ) -> None:
        """Where there are fewer groups than threads, several try the same one and the best wins."""
        self._draw_scenarios()
        groups = self._deal(size)
        # Waiting for the slowest wastes time, but a budget of evaluations must repeat exactly.
        self.busy = set(self.workers) if self.monitor.is_timed else set()

        def job(number: int) -> None:
            worker = self.workers[number]
            try:
                worker.take(self.draft.lend(groups[number % len(groups)]), guidance)
                work(worker)
            finally:
                self.busy.discard(worker)

        others = [self._pool.submit(job, number) for number in range(1, len(self.workers))]
        job(0)
        for other in others:
            other.result()
        results = [worker.group for worker in self.workers]
        rivals = (results[number :: len(groups)] for number in range(len(groups)))
        self.draft.take_back(
            [min(same, key=self.score) if same[1:] else same[0] for same in rivals]
        )
        self._judge()
        self.monitor.spent(
            sum(worker.evaluations for worker in self.workers) - self.monitor.evaluations
        )

    def _deal(self, size: int) -> list[Records]:
        """A group for each thread, if there are enough rows. All take turns, in a new mix each
        time."""
        rows, threads = len(self.draft.grid), len(self.workers)
        count = max(min(-(-rows // size), rows // _SMALLEST_GROUP), -(-rows // LARGEST_GROUP))
        count += -count % threads if count > threads else 0
        if not self._waiting:
            order = self._rng.permutation(rows)
            self._waiting = [np.sort(order[number::count]) for number in range(count)]
        groups, self._waiting = self._waiting[:threads], self._waiting[threads:]
        return groups

    def _draw_scenarios(self) -> None:
        """A robust search keeps changing its scenarios, so that it cannot fit their accidents."""
        if self._scenarios and self.monitor.fraction >= self._next_draw:
            self._next_draw = self.monitor.fraction + _BETWEEN_DRAWS
            for index in range(1, len(self.setting.work)):
                varied = self._scenarios.draw()
                self.setting.work[index], self.setting.policies[1] = varied.work, varied.policies

    def _rank(self) -> tuple[int, float]:
        draft = self.draft
        if self.task.robust:
            return rank(self.task, draft.plan_of(draft.snapshot()))
        return overload_of(draft.free_bays), self._energy(draft.accounts)

    def _judge(self, now: bool = False) -> None:
        """The accounts tell the rank after any round, but a robust rank takes many simulations."""
        if self.task.robust and not now and self.monitor.fraction < self._next_verdict:
            return
        self._next_verdict = self.monitor.fraction + _BETWEEN_VERDICTS
        if (reached := self._rank()) < self._best_rank:
            self._best, self._best_rank = self.draft.snapshot(), reached
            self.monitor.improved(partial(self.draft.plan_of, self._best))

    def return_to_start_if_unbeaten(self) -> bool:
        if is_unbeaten := self._best is self._start:
            self.draft.take_back([self._start])
        return is_unbeaten

    def best_plan(self) -> Plan:
        self._judge(now=True)
        return self.draft.plan_of(self._best)
