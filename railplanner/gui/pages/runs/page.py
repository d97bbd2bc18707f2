"""The page on which searches are started, watched and compared."""

from collections.abc import Sequence

from PySide6.QtWidgets import QWidget

from railplanner.analysis.compare.variants import require_valid_cases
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
from railplanner.model import Objective, Plan, Run, TracePoint, require_valid
from railplanner.model.checks.notices import unpriced_warning
from railplanner.solvers import DEFAULT_SOLVER, SOLVERS

_MOST_CURVES = 7


class RunsPage(QWidget):
    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.queue = Queue(results)
        self.controls = Controls(results, self.queue, self.optimise)
        self.chart, self.options, self.table = Convergence(), Options(), RunsTable(results)
        self.warning = widgets.Banner("warning")
        upper = widgets.holding(widgets.row(self.chart, self.options))
        self.setLayout(layout := widgets.column(self.warning, upper, self.table, margin=12))
        layout.setStretchFactor(upper, 5)
        layout.setStretchFactor(self.table, 3)
        self.queue.advanced.connect(self._extend_curve)
        self.queue.refused.connect(
            lambda error: dialogs.show_error(self, "The search cannot start", error)
        )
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
        if start is None and shown and self.options.from_shown.isChecked():
            start = shown.plan
        with dialogs.reporting(self, "The search cannot start"):
            self._start(
                self.options.requests(self.controls.objective, self.controls.seconds.value(), start)
            )

    def optimise_all(self) -> None:
        """The main case and each variant, with the same budget."""
        with dialogs.reporting(self, "The search cannot start"):
            require_valid_cases(self._document.whole)
            objective, seconds = self.controls.objective, self.controls.seconds.value()
            self.queue.add(self.options.requests(objective, seconds, None), for_all_cases=True)

    def _continue(self, run: Run) -> None:
        solver = SOLVERS.get(run.solver)
        is_same = solver is not None and solver.searches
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
            f"{run.name.removesuffix(', continued')}, continued",
            drift=run.drift,
        )
        with dialogs.reporting(self, "The search cannot start"):
            self._start([request])

    def _start(self, requests: list[Request]) -> None:
        require_valid(self._document.project)
        self.queue.add(requests)

    def _refresh(self) -> None:
        if self.isVisible():
            self.table.compare_by(self.controls.objective, self.queue.is_busy)
            evaluation, is_total = self._results.current, self.controls.objective is Objective.TOTAL
            text = (
                evaluation
                and evaluation.baseline
                and is_total
                and unpriced_warning(self._document.project)
            )
            self.warning.tell(
                f"{text}. You can give them one under Jobs or Settings." if text else ""
            )
            self._plot()

    def _plot(self) -> None:
        project, queue = self._document.project, self.queue
        traces: list[tuple[str, Sequence[TracePoint]]]
        if queue.is_busy:
            objective = queue.requests[len(queue.traces) - 1].objective
            pairs = zip(queue.requests, queue.traces, strict=False)
            traces = [
                (f"{r.solver}, seed {r.seed}", trace)
                for r, trace in pairs
                if r.objective is objective
            ]
        else:
            objective = self._objective_to_plot()
            runs = [
                r
                for r in self.table.selected or project.runs
                if r.objective is objective and r.trace and project.is_current(r)
            ]
            traces = [(run.name, run.trace) for run in runs[-_MOST_CURVES:]]
        evaluation = self._results.current
        baseline = (
            objective.value_of(evaluation.baseline.figures)
            if evaluation and evaluation.baseline
            else None
        )
        self.chart.show_runs(objective, project.currency, baseline, traces)

    def _objective_to_plot(self) -> Objective:
        return self.table.selected[0].objective if self.table.selected else self.controls.objective

    def _extend_curve(self) -> None:
        if self.isVisible() and self.chart.curves:
            self.chart.update_run(len(self.chart.curves) - 1, self.queue.traces[-1])
