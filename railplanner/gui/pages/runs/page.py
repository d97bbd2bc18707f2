"""The page on which searches are started, watched and compared."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from railplanner.analysis.compare.variants import require_valid_cases
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.convergence import Convergence
from railplanner.gui.pages.runs.controls import Controls
from railplanner.gui.pages.runs.options import Options
from railplanner.gui.pages.runs.queue import Queue, Request
from railplanner.gui.pages.runs.table import RunsTable
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.theme import theme
from railplanner.model import Figures, InputError, Objective, Plan, Run, TracePoint, require_valid
from railplanner.model.checks.notices import unpriced_warning
from railplanner.model.run_names import CONTINUED
from railplanner.solvers import DEFAULT_SOLVER, SOLVERS
from railplanner.text import tr

_MOST_CURVES = 7
_CANNOT_START = tr("The search cannot start")


class RunsPage(QWidget):
    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.queue = Queue(results)
        self.controls = Controls(results, self.queue, commands)
        self.chart, self.options, self.table = Convergence(), Options(results), RunsTable(results)
        self.warning = widgets.Banner("warning")
        upper = widgets.holding(widgets.row(self.chart, self.options))
        shares = {upper: 5, self.table: 3}
        self.setLayout(widgets.column(self.warning, *shares, margin=12, grow=shares))
        self.queue.advanced.connect(self._extend_curve)
        self.queue.refused.connect(partial(dialogs.show_error, self, _CANNOT_START))
        commands.register(Command.OPTIMISE, self.optimise)
        commands.register(Command.OPTIMISE_ALL, self.optimise_all)
        commands.register(Command.STOP, self.queue.stop)
        self.table.continued.connect(self._continue)
        self.table.view.selectionModel().selectionChanged.connect(self._plot)
        self._document.replaced.connect(lambda: self.options.fixed_months.setValue(0))
        for signal in (
            results.changed,
            self.controls.objective_box.currentIndexChanged,
            theme().changed,
            self.queue.began,
            self.queue.emptied,
        ):
            signal.connect(self._refresh)

    def showEvent(self, event: object) -> None:
        self._refresh()

    def optimise(self, start: Plan | None = None) -> None:
        shown = self._results.run
        if start is None and shown and (shown.plan.locks or self.options.from_shown.isChecked()):
            start = shown.plan
        with dialogs.reporting(self, _CANNOT_START):
            self._start(self._requests(start))

    def optimise_all(self) -> None:
        """The main case and each variant, with the same budget."""
        with dialogs.reporting(self, _CANNOT_START):
            require_valid_cases(self._document.whole)
            shown = self._results.run
            start = shown.plan if shown and shown.plan.locks else None
            self.queue.add(self._requests(start), for_all_cases=True)

    def _requests(self, start: Plan | None) -> list[Request]:
        return self.options.requests(self.controls.objective, self.controls.seconds.value(), start)

    def _continue(self, run: Run) -> None:
        is_same = run.solver in SOLVERS and SOLVERS[run.solver].searches
        request = Request(
            run.solver if is_same else DEFAULT_SOLVER,
            run.objective,
            self.controls.seconds.value(),
            run.seed + 1,
            self.options.threads.value(),
            run.robust,
            run.plan,
            self.options.fixed_months.value(),
            run.parameters if is_same else {},
            run.name.removesuffix(CONTINUED) + CONTINUED,
            drift=run.drift,
            keep_jobs=run.keep_jobs and is_same,
            afresh=self.options.afresh.isChecked(),
        )
        with dialogs.reporting(self, _CANNOT_START):
            self._start([request])

    def _start(self, requests: list[Request]) -> None:
        if fault := self._document.whole.fault_of(self._document.variant):
            raise InputError(fault)
        require_valid(self._document.project)
        self.queue.add(requests)

    @property
    def _baseline(self) -> Figures | None:
        evaluation = self._results.current
        return evaluation.baseline.figures if evaluation and evaluation.baseline else None

    def _refresh(self) -> None:
        if self.isVisible():
            self.table.compare_by(self.controls.objective, self._baseline, self.queue.is_busy)
            is_total = self._baseline and self.controls.objective is Objective.TOTAL
            text = unpriced_warning(self._document.project) if is_total else None
            advice = tr("You can give hire prices under Jobs or Settings.")
            self.warning.tell(f"{text}. {advice}" if text else "")
            self._plot()

    def _plot(self) -> None:
        project, queue = self._document.project, self.queue
        traces: list[tuple[str, Sequence[TracePoint]]]
        if queue.is_busy:
            objective = queue.requests[len(queue.traces) - 1].objective
            pairs = zip(queue.requests, queue.traces, strict=False)
            traces = [
                (tr("{solver}, seed {seed}", solver=r.solver, seed=str(r.seed)), trace)
                for r, trace in pairs
                if r.objective is objective
            ]
        else:
            selected = self.table.selected
            objective = selected[0].objective if selected else self.controls.objective
            current = filter(project.is_current, selected or project.runs)
            runs = [run for run in current if run.objective is objective and run.trace]
            traces = [(run.title, run.trace) for run in runs[-_MOST_CURVES:]]
        baseline = objective.value_of(self._baseline) if self._baseline else None
        self.chart.show_runs(objective, Wording.of(project), baseline, traces)

    def _extend_curve(self) -> None:
        if self.isVisible() and self.chart.curves:
            self.chart.update_run(len(self.chart.curves) - 1, self.queue.traces[-1])
