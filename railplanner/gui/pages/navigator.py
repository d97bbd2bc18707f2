"""An open project's pages, and the list that leads to them."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStackedWidget, QWidget

from railplanner.gui import widgets
from railplanner.gui.pages.editors.settings_page import SettingsPage
from railplanner.gui.pages.editors.table_editor import TableEditor
from railplanner.gui.pages.keys import PROJECT_PAGES, RESULT_PAGES, Page
from railplanner.gui.pages.notice_bar import NoticeBar
from railplanner.gui.pages.runs.page import RunsPage
from railplanner.gui.pages.timeline.page import TimelineView
from railplanner.gui.pages.views.forecast import ForecastView
from railplanner.gui.pages.views.plan import PlanView
from railplanner.gui.pages.views.sensitivity import SensitivityView
from railplanner.gui.pages.views.summary import SummaryView
from railplanner.gui.pages.views.tradeoffs import TradeOffView
from railplanner.gui.pages.views.vehicle import VehicleView
from railplanner.gui.pages.views.why import WhyView
from railplanner.gui.pages.what_if.page import WhatIfPage
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.exports import Exports
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.tables import Table
from railplanner.gui.widgets.theme import icon
from railplanner.model import Problem
from railplanner.model.columns import TABLES
from railplanner.text import tr


class Navigator(QWidget):
    def __init__(self, results: Results, commands: Commands, exports: Exports) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.navigation = QListWidget()
        self.navigation.setObjectName("navigation")
        self.navigation.setAccessibleName(tr("Pages"))
        titles = (page.title for page in Page)
        self.navigation.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, titles)) + 84)
        self.navigation.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._stack = QStackedWidget()
        self._items: dict[Page, QListWidgetItem] = {}
        self.settings = SettingsPage(results.document)
        self.editors = {name: TableEditor(results, table) for name, table in TABLES.items()}
        self.runs, self.summary = RunsPage(results, commands), SummaryView(results)
        self.forecast, self.timeline = ForecastView(results), TimelineView(results)
        self.vehicle, self.plan = VehicleView(results), PlanView(results)
        self.sensitivity, self.trade_offs = SensitivityView(results), TradeOffView(results)
        self.why, self.what_if = WhyView(results), WhatIfPage(results, commands)
        # Any page but a table's is the attribute that its key names.
        self.pages: dict[Page, QWidget] = {
            page: self.editors.get(page.key) or getattr(self, page.key) for page in Page
        }
        self._add_section(tr("PROJECT"), PROJECT_PAGES)
        self._add_section(tr("RESULTS"), RESULT_PAGES)
        self.notice = NoticeBar(results)
        self.variant_note = widgets.Banner("note")
        banners = self.variant_note, self.notice
        beside = widgets.column(*banners, self._stack, spacing=0, grow=self._stack)
        self.setLayout(widgets.row(self.navigation, beside, spacing=0))
        self.navigation.currentItemChanged.connect(self._show_page)
        self.forecast.calendar_requested.connect(partial(commands.run, Command.EXPORT_CALENDAR))
        self.timeline.vehicle_chosen.connect(self._open_vehicle)
        self.summary.findings.place_chosen.connect(self._open_place)
        self.why.place_chosen.connect(self._open_place)
        self.why.optimise_requested.connect(self.runs.optimise)
        self.what_if.case_opened.connect(self.show_first_page)
        self._document.changed.connect(self._tell_of_variant)
        self.plan.optimise_requested.connect(self.runs.optimise)
        self.runs.table.opened.connect(self.open_run)
        self.trade_offs.run_opened.connect(self.open_run, Qt.ConnectionType.QueuedConnection)
        self.runs.queue.began.connect(self._watch_race)
        self.runs.queue.emptied.connect(self._show_winner)
        commands.register(Command.GO_TO, self.go_to)
        commands.register(Command.TURN_PAGE, self._turn_page)
        commands.register(Command.EXPORT_REPORT, lambda: exports.report(self.sensitivity.result))

    def _add_section(self, heading: str, pages: list[Page]) -> None:
        item = QListWidgetItem(heading, self.navigation)
        item.setFlags(Qt.ItemFlag.NoItemFlags)
        item.setTextAlignment(Qt.AlignmentFlag.AlignBottom | Qt.AlignmentFlag.AlignLeft)
        item.setSizeHint(self.fontMetrics().size(0, heading) * 2)
        font = self.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * 0.85)
        item.setFont(font)
        for page in pages:
            self._items[page] = QListWidgetItem(icon(page.icon), page.title, self.navigation)
            self._stack.addWidget(self.pages[page])

    @property
    def page(self) -> QWidget | None:
        return self._stack.currentWidget()

    def table_actions(self) -> list[QAction]:
        """Those of the table that the user is working in."""
        table = (
            self.page.view if isinstance(self.page, TableEditor) else self.window().focusWidget()
        )
        return table.actions() if isinstance(table, Table) and self._document.is_open else []

    def go_to(self, page: Page) -> None:
        self.navigation.setCurrentItem(self._items[page])

    def _show_page(self, item: QListWidgetItem) -> None:
        for page in (page for page, own in self._items.items() if own is item):
            self._stack.setCurrentWidget(self.pages[page])
        self._tell_of_variant()

    def _tell_of_variant(self) -> None:
        name = self._document.variant
        is_editing = name is not None and self.page in map(self.pages.get, PROJECT_PAGES)
        text = tr("This is the variant “{name}”. Edits change nothing else.", name=name)
        self.variant_note.tell(
            text if is_editing else "",
            tr("Back to the main case"),
            partial(self._document.switch, None),
        )

    def _turn_page(self, step: int) -> None:
        self.go_to(list(self._items)[(self._stack.currentIndex() + step) % len(self._items)])

    def show_first_page(self) -> None:
        project = self._document.project
        has_fleet = project.vehicles and project.policies
        self.go_to(Page.SUMMARY if project.runs else Page.FORECAST if has_fleet else Page.VEHICLES)

    def go_to_problem(self, problem: Problem) -> None:
        editor = self.editors.get(problem.table)
        self.go_to(Page[problem.table.upper()] if editor else Page.SETTINGS)
        if editor:
            editor.go_to(problem.row, problem.column)

    def open_run(self, name: str) -> None:
        self._results.show(name or None)
        self.go_to(Page.SUMMARY)

    def _open_vehicle(self, index: int) -> None:
        self.go_to(Page.VEHICLE)
        self.vehicle.choose(index)

    def _open_place(self, vehicle: int | None, day: int, prefer_month: bool = False) -> None:
        self.go_to(Page.TIMELINE)
        self.timeline.go_to(vehicle, day, prefer_month)

    def _watch_race(self) -> None:
        if len(self.runs.queue.traces) == 1 and self.page is not self.what_if:
            self.go_to(Page.RUNS)

    def _show_winner(self) -> None:
        """A single run goes on to its summary; a race stays on the page that compares it."""
        runs = [run for name in self.runs.queue.names if (run := self._document.run_named(name))]
        if runs:
            self._results.show(min(runs, key=lambda run: runs[-1].objective.rank(run.figures)).name)
        if len(runs) == 1 and self.page is self.runs:
            self.go_to(Page.SUMMARY)
