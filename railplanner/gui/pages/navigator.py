"""An open project's pages, and the list that leads to them."""

from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from railplanner.analysis.revision.change_list import Change, JobChange
from railplanner.gui import widgets
from railplanner.gui.pages.editors.settings_page import SettingsPage
from railplanner.gui.pages.editors.table_editor import TableEditor
from railplanner.gui.pages.history.actuals import ActualsPage
from railplanner.gui.pages.history.agreed import AgreedPage
from railplanner.gui.pages.history.backtest import BacktestPage
from railplanner.gui.pages.keys import Page, Place
from railplanner.gui.pages.month.changes import ChangesView
from railplanner.gui.pages.month.today import TodayView
from railplanner.gui.pages.notice_bar import NoticeBar
from railplanner.gui.pages.page_stack import PageStack
from railplanner.gui.pages.runs.live_search import LiveSearch
from railplanner.gui.pages.runs.page import RunsPage
from railplanner.gui.pages.side_bar import SideBar
from railplanner.gui.pages.timeline.page import TimelineView
from railplanner.gui.pages.views.after_horizon import AfterHorizonView
from railplanner.gui.pages.views.bays import BaysView
from railplanner.gui.pages.views.budget import BudgetView
from railplanner.gui.pages.views.dates import DatesView
from railplanner.gui.pages.views.details import FiguresView, LoadView, ShortageView
from railplanner.gui.pages.views.forecast import ForecastView
from railplanner.gui.pages.views.next_visits import NextVisitsView
from railplanner.gui.pages.views.orders import OrdersView
from railplanner.gui.pages.views.plan import PlanView
from railplanner.gui.pages.views.sensitivity import SensitivityView
from railplanner.gui.pages.views.summary import SummaryView
from railplanner.gui.pages.views.tradeoffs import TradeOffView
from railplanner.gui.pages.views.vehicle import VehicleView
from railplanner.gui.pages.views.why import WhyView
from railplanner.gui.pages.what_if.page import WhatIfPage
from railplanner.gui.pages.what_if.sweep import SweepPanel
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.tables import Table
from railplanner.model import Problem
from railplanner.model.columns import LOGS, TABLES
from railplanner.text import tr


class Navigator(QWidget):
    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__()
        self._results, self._document = results, results.document
        self.navigation = SideBar(results.document)
        self.settings = SettingsPage(results.document)
        self.editors = {
            name: TableEditor(results, table) for name, table in (TABLES | LOGS).items()
        }
        self.today, self.changes = TodayView(results, commands), ChangesView(results, commands)
        self.dates, self.budget = DatesView(results), BudgetView(results, commands)
        self.actuals, self.agreed = (
            ActualsPage(self._document, commands),
            AgreedPage(self._document),
        )
        self.backtest = BacktestPage(self._document)
        self.runs, self.summary = RunsPage(results, commands), SummaryView(results)
        self.forecast, self.timeline = ForecastView(results), TimelineView(results)
        self.bays = BaysView(results)
        self.vehicle, self.plan = VehicleView(results), PlanView(results)
        self.next_visits, self.orders = NextVisitsView(results), OrdersView(results, commands)
        self.shortage, self.load = ShortageView(results), LoadView(results)
        self.after, self.figures = AfterHorizonView(results), FiguresView(results)
        self.sensitivity, self.trade_offs = SensitivityView(results), TradeOffView(results)
        self.why, self.what_if = WhyView(results), WhatIfPage(results, commands)
        self.sweep = SweepPanel(results)
        # Any page but a table's is the attribute that its key names.
        self.pages: dict[Page, QWidget] = {
            page: self.editors.get(page.key) or getattr(self, page.key) for page in Page
        }
        self.stack = PageStack(self.pages, self.vehicle)
        self.notice = NoticeBar(results)
        self.variant_note = widgets.Banner("note")
        banners = self.variant_note, self.notice
        beside = widgets.column(*banners, self.stack, spacing=0, grow=self.stack)
        self.setLayout(widgets.row(self.navigation, beside, spacing=0))
        self.live_search = LiveSearch(self, self._document)
        self.live_search.follow(self.runs.queue, self.runs.chart)
        for page in (self.sweep, self.trade_offs):
            self.live_search.follow(page.starter.worker)
        self._link(commands)

    def _link(self, commands: Commands) -> None:
        self.stack.tab_chosen.connect(self.go_to)
        self.navigation.chosen.connect(self._show_page)
        self.notice.place_chosen.connect(self.go_to_problem)
        self.changes.change_chosen.connect(self._open_change)
        self.forecast.calendar_requested.connect(partial(commands.run, Command.EXPORT_CALENDAR))
        for page in (self.timeline, self.forecast, self.plan):
            page.vehicle_chosen.connect(self._open_beside)
        self.timeline.selected.connect(self.vehicle.choose)
        self.summary.findings.place_chosen.connect(self._open_place)
        self.bays.place_chosen.connect(self._open_place)
        self.why.place_chosen.connect(self._open_place)
        self.why.optimise_requested.connect(self.runs.optimise)
        self.what_if.case_opened.connect(partial(self.go_to, Page.SUMMARY))
        self._document.changed.connect(self._tell_of_variant)
        self.plan.optimise_requested.connect(self.runs.optimise)
        self.runs.table.opened.connect(self.open_run)
        self.trade_offs.run_opened.connect(self.open_run, Qt.ConnectionType.QueuedConnection)
        self.runs.queue.began.connect(self._watch_race)
        self.runs.queue.emptied.connect(self._show_winner)
        commands.register(Command.GO_TO, self.go_to)
        commands.register(Command.TURN_PAGE, self.navigation.turn_page)

    @property
    def page(self) -> QWidget:
        return self.pages[self.navigation.page]

    @property
    def is_at_today(self) -> bool:
        return self.navigation.page is Page.TODAY

    def table_actions(self) -> list[QAction]:
        """Those of the table that the user is working in."""
        table = (
            self.page.view if isinstance(self.page, TableEditor) else self.window().focusWidget()
        )
        return table.actions() if isinstance(table, Table) and self._document.is_open else []

    def go_to(self, page: Page) -> None:
        self.navigation.go_to(page)

    def _show_page(self, page: Page) -> None:
        self.stack.show_page(page)
        self._tell_of_variant()

    def _tell_of_variant(self) -> None:
        name, page = self._document.variant, self.navigation.page
        if name is not None and page.key in LOGS:
            self.go_to(Page.VEHICLES)
            return
        text = ""
        if fault := self._document.whole.fault_of(name):
            text = tr("The variant “{name}”: {fault}.", name=name, fault=fault)
        elif name is not None and page.place is Place.FLEET:
            text = tr("This is the variant “{name}”. Edits change nothing else.", name=name)
        back = partial(self._document.switch, None)
        self.variant_note.tell(text, tr("Back to the main case"), back)

    def show_first_page(self) -> None:
        project = self._document.project
        self.go_to(Page.TODAY if project.vehicles and project.policies else Page.VEHICLES)

    def go_to_problem(self, problem: Problem) -> None:
        editor = self.editors.get(problem.table)
        self.go_to(Page[problem.table.upper()] if editor else Page.SETTINGS)
        if editor:
            editor.go_to(problem.row, problem.column)

    def open_run(self, name: str) -> None:
        self._results.show(name or None)
        self.go_to(Page.SUMMARY)

    def _open_beside(self, name: str) -> None:
        self.vehicle.choose(name)
        self.vehicle.show()

    def open_vehicle(self, name: str) -> None:
        """On the timeline or, while there is none, in its table."""
        self._results.worker.finish()
        index, current = self._document.project.vehicle_names.index(name), self._results.current
        if current and current.outcome:
            self._open_beside(name)
            self._open_place(index, 0, True)
        else:
            self.open_row(Page.VEHICLES, index)

    def open_row(self, page: Page, row: int) -> None:
        self.go_to(page)
        self.editors[page.key].go_to(row, None)

    def _open_place(self, vehicle: int | None, day: int, prefer_month: bool = False) -> None:
        self.go_to(Page.TIMELINE)
        self.timeline.go_to(vehicle, day, prefer_month)

    def _open_change(self, change: Change) -> None:
        project = self._document.project
        if change.vehicle in project.vehicle_names:
            day = min(change.day_in(project), (project.end - project.start.first_day).days - 1)
            index = project.vehicle_names.index(change.vehicle)
            self._open_place(index, day, isinstance(change, JobChange))

    def _watch_race(self) -> None:
        if len(self.runs.queue.traces) == 1 and self.page is not self.what_if:
            self.go_to(Page.RUNS)

    def _show_winner(self) -> None:
        """A single run goes on to its summary; a race stays on the page that compares it."""
        runs = [run for name in self.runs.queue.names if (run := self._document.run_named(name))]
        if runs:
            self._results.show(min(runs, key=lambda run: runs[-1].objective.rank(run.figures)).name)
        if len(runs) == 1 and self.page is self.runs:
            self.go_to(Page.CHANGES if self._document.project.agreed else Page.SUMMARY)
