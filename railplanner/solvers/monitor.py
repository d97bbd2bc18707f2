"""The budget, the cancel and the progress of one search, and what it finds beside its plan."""

import threading
import time
from collections.abc import Callable
from dataclasses import dataclass

from railplanner.model import Objective, Plan, TracePoint
from railplanner.model.results import Rank
from railplanner.solvers.task import Task

SLICE_SECONDS = 0.02
_REPORT_SECONDS = 0.05
_MOST_POINTS = 600


@dataclass(frozen=True, slots=True)
class Progress:
    """`best` is None while the solver is being compiled, which does not count as search time."""

    fraction: float
    best: TracePoint | None
    compiling: bool = False
    objective: Objective = Objective.TOTAL


class Monitor:
    def __init__(
        self,
        task: Task,
        seconds: float | None,
        evaluations: int | None,
        progress: Callable[[Progress], None] | None = None,
        cancel: threading.Event | None = None,
    ) -> None:
        self.evaluations = 0
        self.trace: list[TracePoint] = []
        self.slots_booked: Plan | None = None  # for a task that tells its steps
        self.cheapest: Rank | None = None  # of the plans seen, if the search's rules did not count
        self._task = task
        self._most_seconds, self._most_evaluations = seconds, evaluations
        self._progress, self._cancel = progress, cancel
        self._began = time.perf_counter()
        self._next_report = 0.0
        self._unreported: Callable[[], Plan] | None = None

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._began

    @property
    def fraction(self) -> float:
        """The share of the budget that is spent."""
        by_time = self.seconds / self._most_seconds if self._most_seconds else 0.0
        by_count = self.evaluations / self._most_evaluations if self._most_evaluations else 0.0
        return min(max(by_time, by_count), 1.0)

    @property
    def is_timed(self) -> bool:
        return self._most_evaluations is None

    @property
    def cancelled(self) -> bool:
        return self._cancel is not None and self._cancel.is_set()

    def share_between(self, began: float, end: float) -> float:
        """How far it is from one share of the budget to another."""
        return min(max(self.fraction - began, 0.0) / max(end - began, 1e-12), 1.0)

    def goes_on(self, until: float = 1.0) -> bool:
        return self.fraction < until and not self.cancelled

    def allowance(self, wanted: int, until: float = 1.0) -> int:
        """As many of `wanted` evaluations as fit before `until` of an evaluation budget."""
        if self._most_evaluations is None:
            return wanted
        return max(min(wanted, round(until * self._most_evaluations) - self.evaluations), 1)

    def has_room(self, evaluations: int, until: float) -> bool:
        return self.allowance(evaluations, until) >= evaluations

    def estimated_evaluations(self, seconds_each: float) -> float:
        """The whole budget as a number of evaluations, which no clock reading goes into."""
        return self._most_evaluations or (self._most_seconds or 0) / seconds_each

    def run_in_slices(self, step: Callable[[int], None], until: float = 1.0) -> None:
        """Call `step(evaluations)` in slices short enough for a cancel to answer at once."""
        size = 1
        while self.goes_on(until):
            count, began = self.allowance(size, until), time.perf_counter()
            step(count)
            taken = max(time.perf_counter() - began, 1e-6)
            size = max(min(int(count * SLICE_SECONDS / taken), 4 * size), 1)
            self.spent(count)

    def improved(self, best: Callable[[], Plan]) -> None:
        """Note a better plan. It is fetched and simulated only when a report is due."""
        self._unreported = best

    def judged(self, rank: Rank) -> None:
        self.cheapest = min(rank, self.cheapest or rank, key=Rank.without_search_rules)

    def spent(self, evaluations: int) -> None:
        self.evaluations += evaluations
        if self.seconds >= self._next_report:
            self.report()

    def report(self) -> None:
        began = self.seconds
        if self._unreported:
            self._record(self._unreported())
            self._unreported = None
        if self._progress and self.trace:
            last = self.trace[-1]
            now = TracePoint(began, self.evaluations, last.value, last.overload_days)
            self._progress(Progress(self.fraction, now, objective=self._task.objective))
        # Reporting on a large fleet must not eat into the search.
        self._next_report = self.seconds + max(_REPORT_SECONDS, 30 * (self.seconds - began))

    def _record(self, plan: Plan) -> None:
        task, seconds = self._task, self.seconds
        figures = task.replay(plan).figures()
        value = task.objective.value_of(figures)
        self.trace.append(TracePoint(seconds, self.evaluations, value, figures.overload_days))
        if len(self.trace) > _MOST_POINTS:
            del self.trace[1:-1:2]
