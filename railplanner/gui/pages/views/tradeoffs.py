"""The page that finds and plots plans of which none is better in both ways."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import Signal

from railplanner.analysis import palette
from railplanner.analysis.compare.tradeoffs import Against, is_trade_off, non_dominated, trade_offs
from railplanner.analysis.listing import Column, Estimate, Listing
from railplanner.analysis.wording import OBJECTIVE_LABELS, Wording, with_unit
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, pen
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.starter import Starter
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import colours
from railplanner.model import Figures, Objective, Run
from railplanner.model.run_names import RunName
from railplanner.simulation import Outcome
from railplanner.text import tr, trc

_COSTS = (Objective.TOTAL, Objective.COST)
_AGAINST = {
    Against.AVAILABILITY: trc("cost against", "availability"),
    Against.REASSIGNMENTS: trc("cost against", "reassignments"),
}
_INVITATION = tr(
    "What would more availability cost? How much of the saving is left with half as many changes "
    "of job?\n\nFind plans searches for several plans of which none is better in both ways. They "
    "are plotted here, and a click opens one."
)


class TradeOffView(ResultView):
    run_opened = Signal(str)

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.cost = widgets.choice(tr("Cost"), (OBJECTIVE_LABELS[each] for each in _COSTS))
        self.against = widgets.choice("", _AGAINST.values())
        self.seconds = widgets.spin_box(tr("Time"), 1, 36_000, 30, " " + trc("seconds", "s"))
        self.starter = Starter(tr("Find plans"), self._work, self._keep)
        self.chart = Chart(tr("Plans that no other beats in both ways"))
        self.chart.plot.showGrid(x=True, y=True, alpha=0.18)
        self.table = ResultTable(tr("Plans"))
        self.table.view.activated.connect(self._open_selected)
        fields = {trc("one figure and another", "against"): self.against, tr("Time"): self.seconds}
        controls = self.cost, *widgets.captioned(fields)
        top = widgets.row(widgets.label(tr("Trade-offs"), "title"), None, *controls, self.starter)
        self.invitation = widgets.EmptyState()
        shares = {self.chart: 2, self.table: 1, self.invitation: 1}
        self.content.setLayout(widgets.column(top, *shares, margin=12, grow=shares))
        for signal in (self.cost.activated, self.against.activated, self.document.changed):
            signal.connect(self.redraw)

    def _open_selected(self) -> None:
        for name in self.table.selected_cells("run")[:1]:
            self.run_opened.emit(name)

    def _choice(self) -> tuple[Against, Objective]:
        return list(_AGAINST)[self.against.currentIndex()], _COSTS[self.cost.currentIndex()]

    def _work(self, **how: Any) -> Callable[[], object]:
        project, choice = self.document.project, self._choice()
        seconds, variant = self.seconds.value(), self.document.variant
        return lambda: (trade_offs(project, *choice, seconds=seconds, **how), variant)

    def _keep(self, found: tuple[list[Run], str | None]) -> None:
        self.document.add_runs(trc("undo", "find trade-offs"), *found)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, (against, objective), chart = self.document.project, self._choice(), self.chart
        self.starter.setEnabled(project.has_prices or self.starter.worker.is_busy)
        runs = [run for run in project.runs if project.is_current(run)]
        front = non_dominated(runs, against, objective) if runs else []
        has_choice = project.has_prices and (len(front) > 1 or any(map(is_trade_off, runs)))
        for widget in (chart, self.table, self.invitation):
            widget.setVisible(has_choice != (widget is self.invitation))
        self.starter.invite(self.invitation, _INVITATION)
        if not project.has_prices:
            self.invitation.tell(tr("Trade-offs weigh a cost, and this fleet has no prices."))
        if not has_choice:
            return
        words = Wording.of(project)
        cost = with_unit(words.label_of(objective), project.currency)
        is_share = against is Against.AVAILABILITY
        measure = tr("Availability (%)") if is_share else tr("Reassignments")
        chart.clear(measure, cost)

        def across(figures: Figures) -> float:
            value = against.value_of(figures)
            return 100 * words.availability(value) if is_share else value

        def dots(
            plans: dict[str, Figures], symbol: str, size: int, colour: str, line: Any = None
        ) -> None:
            x = [across(figures) for figures in plans.values()]
            y = [objective.value_of(figures) for figures in plans.values()]
            look = {"symbolSize": size, "symbolBrush": colour, "symbolPen": colours().base}
            item = chart.plot.plot(x, y, data=list(plans), pen=line, symbol=symbol, **look)
            item.sigPointsClicked.connect(lambda _, hits, *__: self.run_opened.emit(hits[0].data()))

        chart.keep_room_around(y=objective.value_of(baseline.figures))
        best = {run.name: run.figures for run in front}
        dots({"": baseline.figures}, "d", 15, colours().text)
        if others := {run.name: run.figures for run in runs if run.name not in best}:
            dots(others, "o", 9, palette.BASELINE)
        if best:
            dots(best, "o", 14, palette.PLAN, pen(palette.PLAN, 1, dashed=True))
        name = tr("Baseline (overloaded)") if baseline.figures.overload_days else tr("Baseline")
        chart.set_legend(
            ("●", palette.PLAN, tr("Click one to open it")),
            ("●", palette.BASELINE, tr("Other runs")),
            ("◆", colours().text, name),
        )
        listing = Listing(
            Column("run", trc("a saved search", "Run"), map(RunName, best)),
            Column("cost", cost, map(objective.value_of, best.values()), Estimate),
            Column(against, measure, map(across, best.values())),
        )
        self.table.show_listing(listing)
        self.table.title.setText(
            tr("Plans") if front[1:] else tr("One plan is the best in both ways")
        )
