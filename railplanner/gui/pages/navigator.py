"""An open project's pages, and the list that leads to them."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from railplanner.gui import widgets
from railplanner.gui.pages.editors.settings_page import SettingsPage
from railplanner.gui.pages.editors.table_editor import TableEditor
from railplanner.gui.pages.notice_bar import NoticeBar
from railplanner.gui.pages.runs.page import RunsPage
from railplanner.gui.pages.views.forecast import ForecastView
from railplanner.gui.pages.views.plan import PlanView
from railplanner.gui.pages.views.sensitivity import SensitivityView
from railplanner.gui.pages.views.summary import SummaryView
from railplanner.gui.pages.views.timeline import TimelineView
from railplanner.gui.pages.views.tradeoffs import TradeOffView
from railplanner.gui.pages.views.vehicle import VehicleView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.theme import icon
from railplanner.model import Problem
from railplanner.model.columns import TABLES

_TABLE_ICONS = {
    "policies": "wrench-outline",
    "types": "shape-outline",
    "vehicles": "train",
    "jobs": "map-marker-path",
    "workshops": "warehouse",
    "pins": "pin-outline",
    "bookings": "calendar-check-outline",
}


class Navigator(QWidget):
    def __init__(self, results: Results) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.navigation = QListWidget()
        self.navigation.setObjectName("navigation")
        self.navigation.setAccessibleName("Pages")
        self.navigation.setFixedWidth(self.fontMetrics().horizontalAdvance("Workshops") + 84)
        self.navigation.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._stack = QStackedWidget()
        self.pages: dict[str, QWidget] = {}
        self.settings = SettingsPage(results.document)
        self.editors = {name: TableEditor(results, table) for name, table in TABLES.items()}
        self.runs, self.summary = RunsPage(results), SummaryView(results)
        self.forecast, self.timeline = ForecastView(results), TimelineView(results)
        self.vehicle, self.plan = VehicleView(results), PlanView(results)
        self.sensitivity, self.trade_offs = SensitivityView(results), TradeOffView(results)
        tables = [
            (name.capitalize(), _TABLE_ICONS[name], editor) for name, editor in self.editors.items()
        ]
        self._add_section("PROJECT", [("Settings", "cog-outline", self.settings), *tables])
        self.result_titles = self._add_section(
            "RESULTS",
            [
                ("Forecast", "calendar-month-outline", self.forecast),
                ("Runs", "chart-line", self.runs),
                ("Summary", "view-dashboard-outline", self.summary),
                ("Timeline", "chart-gantt", self.timeline),
                ("Vehicle", "speedometer", self.vehicle),
                ("Plan", "grid", self.plan),
                ("Sensitivity", "chart-bell-curve", self.sensitivity),
                ("Trade-offs", "scale-balance", self.trade_offs),
            ],
        )
        self.notice = NoticeBar(results)
        beside = widgets.column(self.notice, self._stack, grow=self._stack)
        beside.setSpacing(0)
        self.setLayout(layout := widgets.row(self.navigation, beside))
        layout.setSpacing(0)
        self.navigation.currentTextChanged.connect(
            lambda title: self._stack.setCurrentWidget(self.pages[title])
        )
        self.timeline.chart.vehicle_chosen.connect(self._open_vehicle)
        self.plan.optimise_requested.connect(self.runs.optimise)
        self.runs.table.opened.connect(self.open_run)
        self.trade_offs.run_opened.connect(self.open_run, Qt.ConnectionType.QueuedConnection)
        self.runs.queue.began.connect(self._watch_race)
        self.runs.queue.emptied.connect(self._show_winner)

    def _add_section(self, heading: str, pages: list[tuple[str, str, QWidget]]) -> list[str]:
        item = QListWidgetItem(heading, self.navigation)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setTextAlignment(Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft)
        item.setSizeHint(self.fontMetrics().size(0, heading) * 2)
        font = self.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * 0.85)
        item.setFont(font)
        for title, icon_name, page in pages:
            QListWidgetItem(icon(icon_name), title, self.navigation)
            self.pages[title] = page
            self._stack.addWidget(page)
        return [title for title, _, _ in pages]

    @property
    def page(self) -> QWidget | None:
        return self._stack.currentWidget()

    def go_to(self, title: str) -> None:
        self.navigation.setCurrentItem(
            self.navigation.findItems(title, Qt.MatchFlag.MatchExactly)[0]
        )

    def turn_page(self, step: int) -> None:
        titles = list(self.pages)
        self.go_to(titles[(self._stack.currentIndex() + step) % len(titles)])

    def go_to_problem(self, problem: Problem) -> None:
        editor = self.editors.get(problem.table)
        self.go_to(problem.table.capitalize() if editor else "Settings")
        if editor:
            editor.go_to(problem.row, problem.column)

    def open_run(self, name: str) -> None:
        self._results.show(name or None)
        self.go_to("Summary")

    def _open_vehicle(self, index: int) -> None:
        self.go_to("Vehicle")
        self.vehicle.choose(index)

    def _watch_race(self) -> None:
        if len(self.runs.queue.traces) == 1:
            self.go_to("Runs")

    def _show_winner(self) -> None:
        """A single run goes on to its summary; a race stays on the page that compares it."""
        runs = [run for name in self.runs.queue.names if (run := self._document.run_named(name))]
        if runs:
            self._results.show(min(runs, key=lambda run: runs[-1].objective.rank(run.figures)).name)
        if len(runs) == 1 and self.page is self.runs:
            self.go_to("Summary")
