"""The page that finds and plots plans of which none is better in both ways."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox

from railplanner.analysis import palette
from railplanner.analysis.tradeoffs import Against, non_dominated, trade_offs
from railplanner.analysis.wording import OBJECTIVE_LABELS
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, pen
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.starter import Starter
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import colours
from railplanner.model import Figures, Objective, Run
from railplanner.simulation import Outcome

_COSTS = (Objective.TOTAL, Objective.COST)
_AXES = {Against.AVAILABILITY: "Availability (days)", Against.REASSIGNMENTS: "Reassignments"}


class TradeOffView(ResultView):
    run_opened = Signal(str)

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.cost, self.against = QComboBox(), QComboBox()
        self.cost.setAccessibleName("Cost")
        self.cost.addItems([OBJECTIVE_LABELS[objective] for objective in _COSTS])
        self.against.addItems(list(Against))
        self.seconds = widgets.spin_box("Time", 1, 36_000, 30, " s")
        self.starter = Starter("Find plans", self._work, self._keep)
        self.chart = Chart("Plans that no other beats in both ways")
        self.chart.plot.showGrid(x=True, y=True, alpha=0.18)
        self.table = ResultTable("Plans")
        self.table.view.activated.connect(
            lambda index: self.run_opened.emit(self.table.model.rows[index.row()][0])
        )
        controls = self.cost, *widgets.captioned({"against": self.against, "Time": self.seconds})
        top = widgets.row(widgets.label("Trade-offs", "title"), None, *controls, self.starter)
        self.content.setLayout(layout := widgets.column(top, self.chart, self.table, margin=12))
        layout.setStretchFactor(self.chart, 2)
        layout.setStretchFactor(self.table, 1)
        for signal in (self.cost.activated, self.against.activated, self.document.changed):
            signal.connect(self.redraw)

    def _choice(self) -> tuple[Against, Objective]:
        return list(Against)[self.against.currentIndex()], _COSTS[self.cost.currentIndex()]

    def _work(self) -> Callable[[], object]:
        project, choice, starter = self.document.project, self._choice(), self.starter
        seconds = self.seconds.value()
        return lambda: trade_offs(
            project, *choice, seconds=seconds, progress=starter.report, cancel=starter.worker.cancel
        )

    def _keep(self, runs: list[Run]) -> None:
        project = self.document.project
        for run in runs:
            project = project.with_run(run)
        self.document.edit("find trade-offs", project)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, (against, objective), chart = self.document.project, self._choice(), self.chart
        self.starter.setEnabled(project.has_prices or self.starter.worker.is_busy)
        chart.setVisible(project.has_prices)
        if not project.has_prices:
            self.table.fill((), (), "Trade-offs weigh a cost, and this fleet has no prices.")
            return
        runs = [run for run in project.runs if project.is_current(run)]
        front = non_dominated(runs, against, objective) if runs else []
        cost = f"{OBJECTIVE_LABELS[objective]} ({project.currency})"
        chart.clear(_AXES[against], cost)

        def dots(
            plans: dict[str, Figures], symbol: str, size: int, colour: str, line: Any = None
        ) -> None:
            x = [against.value_of(figures) for figures in plans.values()]
            y = [objective.value_of(figures) for figures in plans.values()]
            look = {"symbolSize": size, "symbolBrush": colour, "symbolPen": colours().base}
            item = chart.plot.plot(x, y, data=list(plans), pen=line, symbol=symbol, **look)
            item.sigPointsClicked.connect(
                lambda _, points, *__: self.run_opened.emit(points[0].data())
            )

        chart.keep_room_around(
            against.value_of(baseline.figures), objective.value_of(baseline.figures)
        )
        best = {run.name: run.figures for run in front}
        dots({"": baseline.figures}, "d", 15, colours().text)
        if others := {run.name: run.figures for run in runs if run.name not in best}:
            dots(others, "o", 9, palette.BASELINE)
        if best:
            dots(best, "o", 14, palette.PLAN, pen(palette.PLAN, 1, dashed=True))
        overloaded = " (overloaded)" * bool(baseline.figures.overload_days)
        chart.set_legend(
            [
                ("●", palette.PLAN, "Click one to open it"),
                ("●", palette.BASELINE, "Other runs"),
                ("◆", colours().text, f"Baseline{overloaded}"),
            ]
        )
        rows = [
            (run.name, round(objective.value_of(run.figures)), against.value_of(run.figures))
            for run in front
        ]
        self.table.fill(
            ["Run", cost, _AXES[against]],
            rows,
            "Press Find plans to see what more availability, or fewer reassignments, would cost.",
        )
