"""The best plan that a search has reached, by the exact rules."""

from collections.abc import Callable
from functools import partial

from railplanner.model.results import Rank
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.shared_tables import Tables
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.rank import Evaluator, Limits

_BETWEEN_VERDICTS = 0.04  # of the budget


class Best:
    def __init__(self, tables: Tables, monitor: Monitor, start: Candidate) -> None:
        self._tables, self._monitor, task = tables, monitor, tables.task
        self.limits = Limits.of(task)
        self.day_price = tables.daily_hire or tables.vehicle_month / 30
        self.evaluator = Evaluator(task, self.limits, self.day_price)
        self.candidate, self.is_the_start = start.copy(), True
        self.rank = self.evaluator.rank(start.replay(task.fleet))
        self._next_verdict = 0.0

    def judge(self, candidate: Candidate) -> Rank:
        rank = self.evaluator.rank(candidate.replay(self._tables.task.fleet))
        if rank < self.rank:
            self.keep(candidate, rank)
        return rank

    def keep(self, candidate: Candidate, rank: Rank) -> None:
        self.candidate, self.rank, self.is_the_start = candidate.copy(), rank, False
        self._monitor.improved(partial(self.candidate.plan, self._tables))

    def consider(self, candidate: Candidate, estimate: Callable[[Candidate], Rank]) -> None:
        """After any round, where the estimate is exact. Otherwise now and then, as that is slow."""
        if self._tables.task.is_estimate_exact:
            if (rank := estimate(candidate)) < estimate(self.candidate):
                self.keep(candidate, rank)
        elif self._monitor.fraction >= self._next_verdict:
            self._next_verdict = self._monitor.fraction + _BETWEEN_VERDICTS
            self.judge(candidate)
