"""Shares the rows out among the threads, one short round after another."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace

import numpy as np

from railplanner.model.results import Rank
from railplanner.simulation.arrays.records import Records
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.shared_tables import Tables
from railplanner.solvers.auto.spares import families_of
from railplanner.solvers.auto.worker import Stage, Steering, Worker
from railplanner.solvers.monitor import SLICE_SECONDS, Monitor

LARGEST_GROUP = 48
_SMALLEST_GROUP = 5

Score = Callable[[Worker], Rank | float]


class Rounds:
    def __init__(self, tables: Tables, monitor: Monitor, pool: Executor, is_steady: bool) -> None:
        task, fleet = tables.task, tables.task.fleet
        self.tables, self.monitor, self._pool = tables, monitor, pool
        # Rounds are sized from the problem and never from a clock, so that a seed repeats exactly.
        months = fleet.months * len(tables.work)
        self.seconds_each = 1e-6 + months * (15 + 4 * tables.visits_a_month) * 1e-9
        self.seconds_each += 4e-6 * bool(tables.spares.sets)
        self.budget = monitor.estimated_evaluations(self.seconds_each / task.threads)
        self.slice_size = max(int(SLICE_SECONDS / self.seconds_each), 1)
        self.workers = [
            Worker(tables, number, is_steady, self.slice_size, monitor.goes_on)
            for number in range(task.threads)
        ]
        self.busy: set[Worker] = set()
        self._is_steady, self._families = is_steady, families_of(fleet)[fleet.vehicles["type"]]
        self._evaluations = 0
        self._waiting: list[Records] = []
        self.start_from(tables.start)

    def start_from(self, replay: Replay, steering: Steering | None = None) -> None:
        self.candidate = Candidate.of(replay, self.tables)
        rows, first = self.candidate.rows, self.workers[0]
        for start in range(0, len(rows), LARGEST_GROUP):
            first.take(
                self.candidate.lend(rows[start : start + LARGEST_GROUP]), steering or Steering()
            )
            self.candidate.take_back([first.group])

    def size(self, share: float = 0.01) -> int:
        """So much of the budget, so that the temperature falls smoothly; at most a slice."""
        return int(np.clip(self.budget * share, 20, self.slice_size * len(self.workers)))

    def share_of(self, worker: Worker, total: int) -> int:
        threads = len(self.workers)
        return (total + threads - 1 - self.workers.index(worker)) // threads

    def anneal(self, stage: Stage, score: Score, until: float = 1.0) -> None:
        """One round, whose evaluations the threads share, each on rows of its own."""
        total = self.monitor.allowance(stage.evaluations, until)

        def work(worker: Worker) -> None:
            changes = self.share_of(worker, stage.steering.changes_left)
            steering = replace(stage.steering, changes_left=changes)
            worker.run(replace(stage, evaluations=self.share_of(worker, total), steering=steering))
            worker.linger(self.busy)

        self.round(
            work,
            stage.steering,
            score,
            self.deal(-(-len(self.candidate.rows) // len(self.workers))),
        )

    def round(
        self,
        work: Callable[[Worker], None],
        steering: Steering,
        score: Score,
        groups: list[Records],
    ) -> None:
        """Where there are fewer groups than threads, several try the same one and the best wins."""
        # Waiting for the slowest wastes time, but a budget of evaluations must repeat exactly.
        self.busy = set(self.workers) if self.monitor.is_timed else set()

        def job(number: int) -> None:
            worker = self.workers[number]
            try:
                worker.take(self.candidate.lend(groups[number % len(groups)]), steering)
                work(worker)
            finally:
                self.busy.discard(worker)

        others = [self._pool.submit(job, number) for number in range(1, len(self.workers))]
        job(0)
        for other in others:
            other.result()
        rivals = (self.workers[number :: len(groups)] for number in range(len(groups)))
        self.candidate.take_back(
            [(min(same, key=score) if same[1:] else same[0]).group for same in rivals]
        )
        before, self._evaluations = self._evaluations, sum(w.evaluations for w in self.workers)
        self.monitor.spent(self._evaluations - before)

    def deal(self, size: int = LARGEST_GROUP) -> list[Records]:
        """A group for each thread, if there are enough rows. All take turns, in a new mix each
        time."""
        rows, threads = len(self.candidate.rows), len(self.workers)
        count = max(min(-(-rows // size), rows // _SMALLEST_GROUP), -(-rows // LARGEST_GROUP))
        count += -count % threads if count > threads else 0
        if not self._waiting:
            groups = np.array_split(self._mixed_rows(), count)
            # Neighbours are alike, and would compete for the same bays if they ran side by side.
            self._waiting = [np.sort(groups[n]) for n in self.tables.rng.permutation(count)]
        groups, self._waiting = self._waiting[:threads], self._waiting[threads:]
        return groups

    def _mixed_rows(self) -> Records:
        """At random; but in a steady plan, those that can swap and those that do are kept close."""
        grid, rng = self.candidate.grid, self.tables.rng
        if not self._is_steady:
            return rng.permutation(len(grid))
        jobs = grid[:, rng.integers(grid.shape[1], size=2)]
        labels = np.where(jobs < 0, 1.0, rng.random(self.tables.work.shape[2:])[jobs]).min(axis=1)
        labels = np.where(labels < 1, labels, rng.random((len(grid), 2)).min(axis=1))
        extra = rng.choice(self._families, len(grid) - len(self._families))
        families = rng.permutation(self._families.max() + 1)[
            np.concatenate([self._families, extra])
        ]
        return np.roll(np.lexsort((labels, families)), rng.integers(len(grid)))
