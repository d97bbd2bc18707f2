"""The last step of closing a month: the search, its changes to accept or refuse, and the note."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QLineEdit, QProgressBar, QStackedWidget, QTabWidget, QWizardPage

from railplanner.analysis.compare.variants import usual_objective
from railplanner.analysis.revision.change_list import Change
from railplanner.analysis.revision.revision import Revision
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts import layers
from railplanner.gui.charts.convergence import Convergence, extend_trace
from railplanner.gui.charts.overlay import Mark
from railplanner.gui.charts.timeline import Timeline
from railplanner.gui.pages.month.change_list import ChangeList, refusal_in_words
from railplanner.gui.project.background import Background
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.theme import colours
from railplanner.model import Project, Run, TracePoint
from railplanner.model.run_names import BY_HAND
from railplanner.simulation import run_of_plan, simulate
from railplanner.solvers import Progress, solve
from railplanner.text import tr


class RevisePage(QWizardPage):
    def __init__(self, closed: Callable[[], Project], seconds: float) -> None:
        super().__init__()
        self.setTitle(tr("The proposed changes"))
        self._closed, self._seconds = closed, seconds
        self._revisions: list[Revision] = []  # the search's, and then one after each refusal
        self._run: Run | None = None
        self._refused: Change | None = None
        self._trace: list[TracePoint] = []
        self.worker = Background(self)
        self.convergence, self.progress = (
            Convergence(),
            QProgressBar(maximum=1_000, textVisible=False),
        )
        self.progress.setAccessibleName(tr("Progress"))
        self.stop = widgets.button(tr("Stop"), self.worker.stop)
        text = widgets.label(tr("Looking for changes that are worth their upset…"))
        searching = widgets.column(widgets.row(text, self.progress, self.stop), self.convergence)
        self.undo = widgets.action(self, tr("Undo the refusal"), self._undo, "Ctrl+Z")
        self.changes, self.timeline = ChangeList(widgets.tool_button(self.undo)), Timeline()
        self.remark, self.note = widgets.Banner("note"), QLineEdit(maxLength=500)
        self.note.setPlaceholderText(tr("Who agreed it, or why."))
        self.tabs, self._stack = QTabWidget(documentMode=True), QStackedWidget()
        for page, title in ((self.changes, tr("List")), (self.timeline, tr("Timeline"))):
            self.tabs.addTab(widgets.holding(widgets.column(page, margin=4)), title)
        note = widgets.row(*widgets.captioned({tr("Note"): self.note}))
        for layout in (searching, widgets.column(self.tabs, self.remark, note, grow=self.tabs)):
            self._stack.addWidget(widgets.holding(layout))
        self.setLayout(widgets.column(self._stack))
        self.worker.progressed.connect(self._advance)
        self.worker.succeeded.connect(self._keep)
        self.worker.refused.connect(partial(dialogs.show_error, self, tr("That cannot be done")))
        self.worker.ended.connect(self._show)
        self.changes.refused.connect(self._refuse)
        self.changes.shown.connect(self._reveal)

    def initializePage(self) -> None:
        project, worker = self._closed(), self.worker
        objective = usual_objective(project)
        self._revisions, self._run, self._trace = [], None, []
        kept = objective.value_of(project.runs[0].figures)
        self.convergence.show_runs(objective, Wording.of(project), kept, [(tr("Revision"), [])])
        self._stack.setCurrentIndex(0)

        def work() -> tuple[Run, Revision]:
            how = {"progress": worker.progressed.emit, "cancel": worker.cancel}
            run = solve(project, objective=objective, seconds=self._seconds, **how)  # type: ignore[arg-type]
            return run, Revision(project, run.plan).worked_out()

        worker.start(work)

    def cleanupPage(self) -> None:
        self.worker.finish()

    def isComplete(self) -> bool:
        return bool(self._revisions) and not self.worker.is_busy

    def _advance(self, progress: Progress) -> None:
        self.progress.setValue(round(1_000 * progress.fraction))
        if progress.best:
            extend_trace(self._trace, progress.best)
            self.convergence.update_run(0, self._trace)

    def _keep(self, found: tuple[Run, Revision]) -> None:
        self._run = found[0]
        self._revisions.append(found[1])
        earlier = self._revisions[-2:-1]
        self.remark.tell(refusal_in_words(earlier[0], found[1], self._refused) if earlier else "")

    def _show(self) -> None:
        self.completeChanged.emit()
        if not self._revisions:
            return
        revision = self._revisions[-1]
        project, outcome = revision.project, simulate(revision.project, revision.plan)
        self._stack.setCurrentIndex(1)
        self.changes.show_revision(revision, revision.saving)
        self.undo.setEnabled(len(self._revisions) > 1)
        behind = layers.past_of(project), layers.agreed_behind(project, outcome.plan)
        both = layers.Layers(*behind, layers.spans_of(project, ()))
        self.timeline.show_plans(outcome, None, (), range(len(project.vehicles)), both)
        self.timeline.show_load(0 if outcome.workshops else None)

    def _refuse(self, change: Change | None) -> None:
        revision, run, self._refused = self._revisions[-1], self._run, change

        def work() -> tuple[Run | None, Revision]:
            plan = revision.without(change) if change else revision.kept
            return run, Revision(revision.project, plan).worked_out()

        if not self.worker.is_busy:
            self.worker.start(work)
            self.completeChanged.emit()

    def _undo(self) -> None:
        if self._revisions[1:] and not self.worker.is_busy:
            self._revisions.pop()
            self.remark.tell("")
            self._show()

    def _reveal(self, change: Change) -> None:
        project = self._revisions[-1].project
        self.tabs.setCurrentIndex(1)
        if change.vehicle in project.vehicle_names:
            index, day = project.vehicle_names.index(change.vehicle), change.day_in(project)
            self.timeline.reveal(index, day)
            self.timeline.set_marks([Mark(index, day - 15, day + 45, None, colours().text)])

    def revised(self) -> Project:
        """The closed project, with the plan as it stands as its last run."""
        project = self._closed()
        if not (self._run and self._revisions):
            return project
        project = project.with_run(self._run)
        if self._revisions[1:]:
            by_hand = run_of_plan(project, self._revisions[-1].plan, BY_HAND, self._run.objective)
            project = project.with_run(by_hand)
        return project
