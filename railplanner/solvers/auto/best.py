"""The best plan that a search has reached, by the exact rules."""

from collections.abc import Callable
from functools import partial

from railplanner.model.results import Rank
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.shared_tables import Tables
from railplanner.solvers.lapses import without_lapses
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.rank import Evaluator, Limits

_BETWEEN_VERDICTS = 0.04  # of the budget


class Best:
    """One that `is_aside` belongs to a search within the search, and tells the monitor nothing."""

    def __init__(
        self, tables: Tables, monitor: Monitor, start: Candidate, is_aside: bool = False
    ) -> None:
        self._tables, self._monitor, task = tables, monitor, tables.task
        self.limits = Limits.of(task)
        self.day_price = tables.daily_hire or tables.vehicle_month / 30
        self.evaluator = Evaluator(task, self.limits, self.day_price)
        self.candidate, self.is_the_start = start.copy(), True
        self.rank = self.evaluator.rank(start.replay(task.fleet))
        self._next_verdict, self._is_aside = 0.0, is_aside

    def judge(self, candidate: Candidate, replay: Replay | None = None) -> Rank:
        rank = self.evaluator.rank(replay or candidate.replay(self._tables.task.fleet))
        if not self._is_aside:
            self._monitor.judged(rank)
        if rank < self.rank and (kept := self._as_returned(candidate, rank))[1] < self.rank:
            self.keep(*kept)
        return rank

    def _as_returned(self, candidate: Candidate, rank: Rank) -> tuple[Candidate, Rank]:
        """The bookings that lapse will be taken out, which can matter in a scenario or where
        they name a workshop."""
        tables, task = self._tables, self._tables.task
        if tables.has_choice or task.is_robust:
            plan = candidate.plan(tables)
            if (cleared := without_lapses(task, plan)) is not plan:
                replay = task.replay(cleared)
                return Candidate.of(replay, tables), self.evaluator.rank(replay)
        return candidate, rank

    def keep(self, candidate: Candidate, rank: Rank) -> None:
        self.candidate, self.rank, self.is_the_start = candidate.copy(), rank, False
        if not self._is_aside:
            self._monitor.improved(partial(self.candidate.plan, self._tables))

    def consider(self, candidate: Candidate, estimate: Callable[[Candidate], Rank]) -> None:
        """After any round, where the estimate is exact. Otherwise now and then, as that is slow."""
        if self._tables.task.is_estimate_exact:
            if (rank := estimate(candidate)) < estimate(self.candidate):
                self.keep(candidate, rank)
        elif self._monitor.fraction >= self._next_verdict:
            self._next_verdict = self._monitor.fraction + _BETWEEN_VERDICTS
            self.judge(candidate)
