"""The page that finds and plots plans of which none is better in both ways."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox

from railplanner.analysis import palette
from railplanner.analysis.compare.tradeoffs import Against, is_trade_off, non_dominated, trade_offs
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
_AXES = {Against.AVAILABILITY: "Availability", Against.REASSIGNMENTS: "Reassignments"}


class TradeOffView(ResultView):
    run_opened = Signal(str)

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.cost, self.against = QComboBox(), QComboBox()
        self.cost.setAccessibleName("Cost")
        self.cost.addItems([OBJECTIVE_LABELS[objective] for objective in _COSTS])
        self.against.addItems([_AXES[each].lower() for each in Against])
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
        self.invitation = widgets.EmptyState()
        rows = top, self.chart, self.table, self.invitation
        self.content.setLayout(layout := widgets.column(*rows, margin=12, grow=self.invitation))
        layout.setStretchFactor(self.chart, 2)
        layout.setStretchFactor(self.table, 1)
        for signal in (self.cost.activated, self.against.activated, self.document.changed):
            signal.connect(self.redraw)

    def _choice(self) -> tuple[Against, Objective]:
        return list(Against)[self.against.currentIndex()], _COSTS[self.cost.currentIndex()]

    def _work(self) -> Callable[[], object]:
        project, choice, starter = self.document.project, self._choice(), self.starter
        seconds, variant = self.seconds.value(), self.document.variant
        how: dict[str, Any] = {"progress": starter.report, "cancel": starter.worker.cancel}
        return lambda: (trade_offs(project, *choice, seconds=seconds, **how), variant)

    def _keep(self, found: tuple[list[Run], str | None]) -> None:
        self.document.add_runs("find trade-offs", *found)

    def _invite(self, has_prices: bool) -> None:
        if not has_prices:
            self.invitation.tell("Trade-offs weigh a cost, and this fleet has no prices.")
            return
        self.invitation.tell(
            "What would more availability cost? How much of the saving is left with half as many "
            "changes of job?\n\nFind plans searches for several plans of which none is better in "
            "both ways. They are plotted here, and a click opens one.",
            "Find plans",
            self.starter.button.click,
        )

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, (against, objective), chart = self.document.project, self._choice(), self.chart
        self.starter.setEnabled(project.has_prices or self.starter.worker.is_busy)
        runs = [run for run in project.runs if project.is_current(run)]
        front = non_dominated(runs, against, objective) if runs else []
        has_choice = project.has_prices and (len(front) > 1 or any(map(is_trade_off, runs)))
        for widget in (chart, self.table, self.invitation):
            widget.setVisible(has_choice != (widget is self.invitation))
        if not has_choice:
            self._invite(project.has_prices)
            return
        cost = f"{OBJECTIVE_LABELS[objective]} ({project.currency})"
        is_share = against is Against.AVAILABILITY
        measure = _AXES[against] + " (%)" * is_share
        chart.clear(measure, cost)

        def across(figures: Figures) -> float:
            return against.value_of(figures) * (
                100 / max(project.vehicle_days, 1) if is_share else 1
            )

        def dots(
            plans: dict[str, Figures], symbol: str, size: int, colour: str, line: Any = None
        ) -> None:
            x = [across(figures) for figures in plans.values()]
            y = [objective.value_of(figures) for figures in plans.values()]
            look = {"symbolSize": size, "symbolBrush": colour, "symbolPen": colours().base}
            item = chart.plot.plot(x, y, data=list(plans), pen=line, symbol=symbol, **look)
            item.sigPointsClicked.connect(
                lambda _, points, *__: self.run_opened.emit(points[0].data())
            )

        chart.keep_room_around(y=objective.value_of(baseline.figures))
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
            (run.name, round(objective.value_of(run.figures)), across(run.figures)) for run in front
        ]
        self.table.fill(["Run", cost, measure], rows)
        self.table.title.setText("Plans" if front[1:] else "One plan is the best in both ways")
