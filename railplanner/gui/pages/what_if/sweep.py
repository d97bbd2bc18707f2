"""Cost and days not run against the number of spares or of bays, or against the cap."""

from collections.abc import Callable
from operator import attrgetter
from typing import Any, cast

from PySide6.QtWidgets import QAbstractItemView, QBoxLayout, QCheckBox, QWidget

from railplanner.analysis import palette
from railplanner.analysis.compare.cap_sweep import lowest_cap
from railplanner.analysis.compare.sweep_points import SweepPoint
from railplanner.analysis.compare.sweeps import Swept, remark_on, sweep, sweep_listing
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, NumberAxis, pen
from railplanner.gui.pages.views.starter import Starter
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import colours, theme
from railplanner.model import Figures, Objective, Project
from railplanner.model.edits.what_if import commonest_type, with_new_variant
from railplanner.solvers.requests import suitable_seconds
from railplanner.text import tr, trc
from railplanner.text.phrases import unused_name

_SCENARIOS = 200
_BAD_YEARS_TIP = tr(
    "Allow for failures, overruns and the fleet's errors in km, and give the means over "
    "{scenarios} scenarios.",
    scenarios=_SCENARIOS,
)
_INVITATION = tr(
    "How many spares do we need, how many bays, and what does a flatter budget cost? The plan "
    "is optimised for each number, and the cost and the days on which jobs are not run are plotted."
)


def _inputs_of(project: Project) -> str:
    return f"{project.fingerprint} {project.risks}"


class SweepPanel(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self._subjects: list[tuple[Swept, str]] = []
        self._found: tuple[str, str, list[SweepPoint]] = "", "", []  # inputs, subject and points
        self.subject = widgets.choice(tr("Vary"))
        self.subject.setMaximumWidth(260)
        self.fewer, self.more = widgets.spin_box("", 0, 12, 2), widgets.spin_box("", 0, 12, 2)
        self.seconds = widgets.spin_box("", 1, 3_600, 5, " " + trc("seconds", "s"))
        self.bad_years = QCheckBox(tr("In bad years"))
        self.bad_years.setToolTip(widgets.tip(_BAD_YEARS_TIP))
        self.starter = Starter(tr("Try each number"), self._work, self._keep)
        self.costs = Chart(tr("Total cost"), bottom=NumberAxis("bottom", 1))
        self.days = Chart(tr("Days not run"), bottom=NumberAxis("bottom", 1))
        self.keep_action = widgets.action(
            self, tr("Keep as a variant"), self._keep_point, None, "plus"
        )
        self.table = ResultTable(
            tr("For each number"), widgets.tool_button(self.keep_action), decimals=0
        )
        self.table.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.table.view.selectionModel().selectionChanged.connect(self._enable)
        self.remark = widgets.label(wrap=True)
        self.standing = Chart(
            tr("Vehicles that stand, at most"),
            bottom=NumberAxis("bottom", 1),
            left=NumberAxis("left", 1),
        )
        self.charts = widgets.side_by_side(self.costs, self.days)
        self.standing.setSizePolicy(self.days.sizePolicy())
        cast(QBoxLayout, self.charts.layout()).addWidget(self.standing, 1)
        self.invitation = widgets.EmptyState()
        self.starter.invite(self.invitation, _INVITATION)
        fields = {tr("Vary"): self.subject, tr("Fewer"): self.fewer, tr("More"): self.more}
        controls = widgets.captioned(fields | {tr("Time for each"): self.seconds})
        self._steps = controls[2:6]  # a sweep of the cap chooses its own
        self.subject.currentIndexChanged.connect(self._offer_steps)
        title = widgets.row(widgets.label(tr("Spares, bays and caps"), "title"), None, self.starter)
        self.top = widgets.row(*controls, self.bad_years, None)
        shares = {self.charts: 4, self.table: 3, self.invitation: 1}
        self.setLayout(
            widgets.column(title, self.top, self.remark, *shares, margin=12, grow=shares)
        )
        for signal in (self._document.changed, theme().changed):
            signal.connect(self._refresh)
        self._document.replaced.connect(
            lambda: self.seconds.setValue(suitable_seconds(self._document.project) // 2)
        )

    @property
    def points(self) -> list[SweepPoint]:
        """Only while the inputs are the ones that they were found for."""
        return self._found[2] if self._found[0] == _inputs_of(self._document.project) else []

    def showEvent(self, event: object) -> None:
        self._refresh()

    def _offer_steps(self) -> None:
        index = self.subject.currentIndex()
        is_cap = 0 <= index < len(self._subjects) and self._subjects[index][0] is Swept.CAP
        for widget in self._steps:
            widget.setVisible(not is_cap)

    def _work(self, **how: Any) -> Callable[[], object]:
        project, title = self._document.project, self.subject.currentText()
        what, of = self._subjects[self.subject.currentIndex()]
        changes = range(-self.fewer.value(), self.more.value() + 1)
        how["seconds"] = self.seconds.value()
        if self.bad_years.isChecked():
            errors = self._results.errors
            how |= {"scenarios": _SCENARIOS, "percent": errors.variation, "drift": errors.drift}
            title = tr("{subject}, in bad years", subject=title)
        return lambda: (_inputs_of(project), title, sweep(project, what, changes, of=of, **how))

    def _keep(self, found: tuple[str, str, list[SweepPoint]]) -> None:
        self._found = found
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        project, points = self._document.project, self.points
        self._list_subjects(project)
        for widget in (self.charts, self.table, self.invitation):
            widget.setVisible(bool(points) != (widget is self.invitation))
        self.costs.setVisible(project.has_prices)
        words = Wording.of(project)
        self.costs.title.setText(words.label_of(Objective.TOTAL))
        self._plot(self.costs, project.currency, attrgetter(words.total))
        self._plot(self.days, tr("Days"), lambda figures: figures.hire_days)
        self._plot_standing()
        self.remark.setText(remark_on(points, project) if points else "")
        self.remark.setVisible(bool(self.remark.text()))
        self.table.show_listing(sweep_listing(points, words, self._found[1]))
        self._enable()

    def _list_subjects(self, project: Project) -> None:
        kinds = dict.fromkeys((commonest_type(project), *(v.type for v in project.vehicles)))
        workshops = dict.fromkeys(row.name for row in project.workshops)
        self._subjects = [
            *((Swept.SPARES, k) for k in kinds),
            *((Swept.BAYS, w) for w in workshops),
            *[(Swept.CAP, Swept.CAP.usual_subject(project))] * project.has_prices,
        ]
        widgets.refill(self.subject, (what.title_for(of) for what, of in self._subjects))
        self._offer_steps()

    @property
    def _capped(self) -> list[SweepPoint]:
        return [point for point in self.points if point.cap is not None]

    def _plot_standing(self) -> None:
        points, look = self._capped, {"symbol": "o", "symbolPen": colours().base}
        self.standing.setVisible(bool(points))
        self.standing.clear(self._found[1], tr("Vehicles"))
        counts, colour = ([p.count for p in points], [p.standing for p in points]), palette.PLAN
        self.standing.plot.plot(*counts, pen=pen(colour, 2), symbolBrush=colour, **look)
        self.standing.set_legend(("●", colour, tr("Optimised")), *self._mark(self.standing))

    def _mark(self, chart: Chart) -> list[tuple[str, str, str]]:
        """Today's number, or the lowest cap at which no one waits. Returns the legend."""
        today = next((point for point in self.points if not point.change), None)
        if not (point := lowest_cap(self.points) if self._capped else today):
            return []
        chart.plot.addLine(x=point.count, pen=pen(colours().muted, 1, dashed=True))
        return [("╎", colours().muted, tr("No one waits") if self._capped else tr("Today"))]

    def _plot(self, chart: Chart, unit: str, value: Callable[[Figures], float]) -> None:
        chart.clear(self._found[1], unit)
        points, legend = self._capped or self.points, []
        for name, colour, figures in (
            (tr("Optimised"), palette.PLAN, [point.figures for point in points]),
            (tr("Baseline"), palette.BASELINE, [point.baseline for point in points]),
        ):
            look = {"symbol": "o", "symbolBrush": colour, "symbolPen": colours().base}
            counts = [point.count for point in points]
            chart.plot.plot(counts, list(map(value, figures)), pen=pen(colour, 2), **look)
            legend.append(("●", colour, name))
        if self._capped:
            free = value(self.points[-1].figures)
            chart.plot.plot(
                [counts[0], counts[-1]], [free] * 2, pen=pen(palette.TOTAL, 1, dashed=True)
            )
            legend.append(("╌", palette.TOTAL, tr("No cap")))
        chart.set_legend(*legend, *self._mark(chart))

    def _chosen(self) -> list[SweepPoint]:
        chosen = self.table.selected_cells("count")
        return [point for point in self._capped or self.points if point.count in chosen]

    def _enable(self) -> None:
        self.keep_action.setEnabled(bool(self._chosen()))

    def _keep_point(self) -> None:
        whole = self._document.whole
        with dialogs.reporting(self, tr("The variant was not added")):
            for point in self._chosen():
                name = unused_name(f"{self._found[1]}: {point.count}"[-150:], whole.cases)
                whole = with_new_variant(whole, name, point.project)
            self._document.edit_whole(trc("undo", "add variant"), whole, self._document.variant)
