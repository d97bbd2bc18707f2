"""The project's problems and the simulations that the views show, kept up to date in a thread."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QObject, Signal

from railplanner.analysis.compare.runs import evaluated_again
from railplanner.analysis.revision.revision import Revision
from railplanner.analysis.risk.heavy_visits import VisitRange
from railplanner.analysis.risk.ranges import visit_ranges
from railplanner.analysis.risk.sensitivity import Sensitivity, sensitivity
from railplanner.analysis.withdrawals import all_notices
from railplanner.gui.project.background import Background
from railplanner.gui.project.computed import Computed
from railplanner.gui.project.document import Document
from railplanner.history.paces import USUAL_ERRORS, Errors, fleet_errors
from railplanner.model import InputError, Objective, Plan, Problem, Project, Run, check_project
from railplanner.model.checks.notice import Notice
from railplanner.model.record import RECORD
from railplanner.simulation import Outcome, simulate
from railplanner.text import trc

_PREPARED = (
    "visit_levels",
    "visit_years",
    "heavy_visits",
    "by_year",
    "km_per_day",
    "overloads",
    "away_by_month",
    "stand_ins",
    "waits",
    "after",
)


@dataclass(frozen=True, eq=False)
class Evaluation:
    """`baseline` is None if the project has errors; `outcome` also if the run is out of date."""

    inputs: tuple[object, ...]
    own_baseline: Plan | None
    plan: Plan | None
    problems: list[Problem]
    baseline: Outcome | None = None
    outcome: Outcome | None = None
    notices: Sequence[Notice] = ()
    errors: Errors = USUAL_ERRORS


def _inputs_of(project: Project) -> tuple[object, ...]:
    """All but the first change no figure, but they are checked or shown."""
    settings = project.currency, project.name, project.firm_months, project.slot_change_cost
    return project.fingerprint, project.risks, settings, *(getattr(project, n) for n in RECORD)


def _prepared(outcome: Outcome) -> Outcome:
    for name in _PREPARED:  # so that the window's thread finds them ready
        getattr(outcome, name)
    return outcome


def _evaluate(project: Project, run: Run | None, last: Evaluation | None) -> Evaluation:
    plan = run.plan if run and project.is_current(run) else None
    inputs = _inputs_of(project), project.baseline, plan
    same = last if last and last.inputs == _inputs_of(project) else None
    problems = same.problems if same else check_project(project)
    if any(not problem.warning for problem in problems):
        return Evaluation(*inputs, problems)
    baseline = same.baseline if same and same.own_baseline is project.baseline else None
    baseline = baseline or _prepared(simulate(project))
    outcome = None if run else baseline
    if plan is not None:
        with suppress(InputError):  # its file was edited by hand; evaluating it again mends it
            outcome = same.outcome if same and same.plan is plan else None
            outcome = outcome or _prepared(simulate(project, plan))
    notices = same.notices if same and same.baseline is baseline else all_notices(project, baseline)
    errors = same.errors if same else fleet_errors(project)
    return Evaluation(*inputs, problems, baseline, outcome, notices, errors)


class Results(QObject):
    changed = Signal()
    was_tested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self._chosen: list[str | None] = [None]
        self._last: Evaluation | None = None
        self._is_pending = False
        self._tested: tuple[tuple[object, ...], Sensitivity] | None = None
        self.worker = Background(self)
        self.ranging, self.revising = Computed(self), Computed(self)
        self.worker.succeeded.connect(self._keep)
        self.worker.ended.connect(self._go_on)
        document.replaced.connect(self._reset)
        document.switched.connect(self._reset)
        document.changed.connect(self._refresh)

    @property
    def shown(self) -> str | None:
        """The name of the run that the views show; None for the baseline. When a run goes, as by
        an undo, it is the one that was shown before."""
        return next(n for n in reversed(self._chosen) if n is None or self.document.run_named(n))

    @property
    def run(self) -> Run | None:
        return self.document.run_named(self.shown)

    @property
    def problems(self) -> list[Problem]:
        return self._last.problems if self._last else []

    @property
    def current(self) -> Evaluation | None:
        """None while the inputs are newer than the last evaluation, which is then wrong."""
        project, last = self.document.project, self._last
        is_same = last and last.inputs == _inputs_of(project)
        return last if is_same and last and last.own_baseline is project.baseline else None

    @property
    def errors(self) -> Errors:
        return self._last.errors if self._last else USUAL_ERRORS

    def _subject(self) -> tuple[object, ...]:
        project, run = self.document.project, self.run
        return project.fingerprint, project.risks, project.baseline, run and run.plan

    @property
    def tested(self) -> Sensitivity | None:
        """The last test in bad years, while it is for this plan, baseline and inputs."""
        return self._tested[1] if self._tested and self._tested[0] == self._subject() else None

    def test_of(self, plan: Plan, **how: Any) -> Callable[[], object]:
        """The work of testing the plan that is shown. Its result goes to `keep_test`."""
        project, subject = self.document.project, self._subject()
        objective = self.run.objective if self.run else Objective.TOTAL
        objective = objective if project.has_prices else Objective.AVAILABILITY
        return lambda: (subject, sensitivity(project, plan, objective, **how))

    def keep_test(self, found: tuple[tuple[object, ...], Sensitivity]) -> None:
        self._tested = found
        self.was_tested.emit()

    def ranges(self) -> tuple[VisitRange, ...] | None:
        """Of the plan that is shown. None until `ranging` has them ready."""
        if not (self.current and (outcome := self.current.outcome)):
            return None
        found = self.ranging.of(outcome, lambda: visit_ranges(outcome.project, outcome.plan))
        return found if isinstance(found, tuple) else None

    def revision(self) -> Revision | None:
        """The run that is shown against the agreed plan, once `revising` has it ready."""
        if not (self.current and (outcome := self.current.outcome) and outcome.project.agreed):
            return None
        plan = outcome.plan if self.run else None
        found = self.revising.of(outcome, lambda: Revision(outcome.project, plan).worked_out())
        return found if isinstance(found, Revision) else None

    def show(self, name: str | None, once_it_exists: bool = False) -> None:
        self._chosen = [*(each for each in self._chosen if each != name), name]
        if not once_it_exists:
            self._refresh()

    def evaluate_again(self, run: Run) -> None:
        self.document.replace_run(
            trc("undo", "evaluate again"), run, evaluated_again(self.document.project, run)
        )

    def _reset(self) -> None:
        self._chosen = [None, *(run.name for run in self.document.project.runs[-1:])]
        self._last = None

    def _refresh(self) -> None:
        self._is_pending = self.document.is_open
        self._go_on()

    def _keep(self, evaluation: Evaluation) -> None:
        self._last = evaluation

    def _go_on(self) -> None:
        if self._is_pending and not self.worker.is_busy:
            self._is_pending = False
            project, run, last = self.document.project, self.run, self._last
            self.worker.start(lambda: _evaluate(project, run, last))
        self.changed.emit()
