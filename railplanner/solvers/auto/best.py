"""The best plan that a search has reached, by the exact rules."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.plan_limits import Limits
from railplanner.solvers.auto.shared_tables import Tables
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.rank import rank_of

_BETWEEN_VERDICTS = 0.04  # of the budget


class Verdict(NamedTuple):
    """The lower the better, field by field."""

    unrun_days: int
    overload_days: int
    excess_after: float
    energy: float


class Best:
    def __init__(self, tables: Tables, monitor: Monitor, start: Candidate) -> None:
        self._tables, self._monitor, task = tables, monitor, tables.task
        self.limits = Limits.of(task)
        self.day_price = tables.daily_hire or tables.vehicle_month / 30
        self.candidate, self.is_the_start = start.copy(), True
        self.verdict = self.verdict_on(start.replay(task.fleet))
        self._is_estimate_exact = not (task.is_robust or task.project.is_dispatched)
        self._next_verdict = 0.0

    def verdict_on(self, replay: Replay) -> Verdict:
        unrun, overload, energy = rank_of(self._tables.task, replay)
        after = self.limits.after and self.limits.excess_after(replay.carried_on(), self.day_price)
        return Verdict(unrun, overload, after or 0.0, energy)

    def judge(self, candidate: Candidate) -> Verdict:
        verdict = self.verdict_on(candidate.replay(self._tables.task.fleet))
        if verdict < self.verdict:
            self.keep(candidate, verdict)
        return verdict

    def keep(self, candidate: Candidate, verdict: Verdict) -> None:
        self.candidate, self.verdict, self.is_the_start = candidate.copy(), verdict, False
        self._monitor.improved(partial(self.candidate.plan, self._tables))

    def consider(
        self, candidate: Candidate, estimate: Callable[[Candidate], tuple[int, float]]
    ) -> None:
        """After any round, where the estimate is exact. Otherwise now and then, as that is slow."""
        if self._is_estimate_exact:
            overload, energy = estimate(candidate)
            if (overload, energy) < estimate(self.candidate):
                self.keep(candidate, Verdict(0, overload, 0.0, energy))
        elif self._monitor.fraction >= self._next_verdict:
            self._next_verdict = self._monitor.fraction + _BETWEEN_VERDICTS
            self.judge(candidate)
