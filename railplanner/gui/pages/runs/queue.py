"""Runs solvers one after another in a QThread."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from PySide6.QtCore import Signal

from railplanner.analysis.compare.variants import best_run
from railplanner.gui.charts.convergence import extend_trace
from railplanner.gui.project.background import Background
from railplanner.gui.project.results import Results
from railplanner.model import Objective, Plan, Project, Run, TracePoint
from railplanner.solvers import SOLVERS, Progress, solve
from railplanner.text import trc


@dataclass(frozen=True)
class Request:
    """Arguments of `solve`, and a name for its run."""

    solver: str
    objective: Objective
    seconds: float
    seed: int = 0
    threads: int | None = None
    robust: float = 0.0
    start: Plan | None = None
    fixed_months: int = 0
    parameters: Mapping[str, float] = field(default_factory=dict)
    name: str = ""  # the solver's own if empty
    drift: float = 0.0
    afresh: bool = False
    keep_jobs: bool = False

    @property
    def duration(self) -> float:
        return self.seconds if SOLVERS[self.solver].searches else 0.0


class Queue(Background):
    """Runs take turns, so that each has all the cores and their curves compare fairly."""

    began = Signal()  # a request has started; `traces` has grown by one
    advanced = Signal()
    emptied = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._document = results.document
        # Each has its case, and whether it starts from the main case's best plan by then.
        self._waiting: list[tuple[str | None, Project, Request, bool]] = []
        self._variant: str | None = None  # that the run under way is for
        self._made: list[Run] = []  # for the main case, in this race
        self._improved: Run | None = None  # among those, the one that the run under way replaces
        self.requests: list[Request] = []  # of this race, done or not
        self.traces: list[list[TracePoint]] = []
        self.names: list[str] = []  # of the runs that it has made for the case in view
        self.latest = Progress(0.0, None)
        self.progressed.connect(self._advance)
        self.succeeded.connect(self._keep)
        self.ended.connect(self._go_on)

    def add(self, requests: Sequence[Request], for_all_cases: bool = False) -> None:
        document = self._document
        cases = document.whole.cases if for_all_cases else {document.variant: document.project}
        if not self.is_busy:
            self.requests, self.traces, self.names, self._made = [], [], [], []
        self.requests += list(requests) * len(cases)
        self._waiting += [
            (name, case, request, for_all_cases and name is not None)
            for name, case in cases.items()
            for request in requests
        ]
        if len(cases) > 1:  # or the variants' longer searching would pass for their gain
            self.requests.append(requests[0])
            self._waiting.append((None, cases[None], requests[0], True))
        if not self.is_busy:
            self._go_on()

    def stop(self) -> None:
        """Keeps the best plan of the run that is under way, and drops those that wait."""
        self._waiting.clear()
        del self.requests[len(self.traces) :]
        super().stop()

    @property
    def fraction(self) -> float:
        return 1 - self.seconds_left / (sum(request.duration for request in self.requests) or 1)

    @property
    def seconds_left(self) -> float:
        current, *waiting = self.requests[len(self.traces) - 1 :]
        return current.duration * (1 - self.latest.fraction) + sum(
            request.duration for request in waiting
        )

    def _go_on(self) -> None:
        if not self._waiting:
            self.emptied.emit()
            return
        self._variant, project, request, follows = self._waiting.pop(0)
        self._improved = None
        if follows and (main := best_run(self._document.whole, request.objective)):
            if request.start and request.start.locks and self._made:
                main = self._made[0]  # an earlier run may be better, but lacks the locks
            request = replace(request, start=main.plan)
            self._improved = main if self._variant is None and main in self._made else None
        self.traces.append([])
        self.latest = Progress(0.0, None)
        self.start(lambda: self._solve(project, request))
        self.began.emit()

    def _solve(self, project: Project, request: Request) -> Run:
        arguments = dict(vars(request))
        name = arguments.pop("name")
        run = solve(project, progress=self.progressed.emit, cancel=self.cancel, **arguments)
        return replace(run, name=name or run.name)

    def _advance(self, progress: Progress) -> None:
        self.latest = progress
        if progress.best:
            extend_trace(self.traces[-1], progress.best)
        self.advanced.emit()

    def _keep(self, run: Run) -> None:
        document, text = self._document, trc("undo", "add run")
        if self._improved in document.whole.runs and (old := self._improved):
            runs = tuple(
                replace(run, name=old.name) if r is old else r for r in document.whole.runs
            )
            document.edit_whole(text, replace(document.whole, runs=runs), document.variant)
            return
        names = document.add_runs(text, [run], self._variant)
        self._made += document.whole.runs[-1:] if self._variant is None else ()
        if self._variant == document.variant:
            self.names += names
