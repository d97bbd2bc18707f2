"""The page for finance: each year's cash against its cap and the baseline, and what to expect."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QAbstractItemView, QApplication, QScrollArea

from railplanner.analysis.budget import overspent
from railplanner.analysis.budget_sheet import CAP, budget_sheet, rows_of
from railplanner.analysis.compare.runs import evaluated_again
from railplanner.analysis.wording import in_days
from railplanner.files.tables.export.csv_file import OutTable
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart
from railplanner.gui.charts.budget import draw_caps, draw_cash
from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.budget_table import BudgetModel
from railplanner.gui.pages.views.starter import Starter
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import formats, tables
from railplanner.model import InputError, Project
from railplanner.model.caps import with_cap
from railplanner.model.columns import BUDGETS
from railplanner.simulation import Outcome
from railplanner.text import listed, tr, trc, trn

_SCENARIOS, _LEAST_CHART_PIXELS = 500, 200
_CAP_COLUMN = next(column for column in BUDGETS.columns if column.name == "cap")
_RANGE_TIP = tr("Simulate bad years, with failures, overruns and the fleet's errors in km.")


class BudgetView(ResultView):
    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__(results)
        self._is_typing = False
        self.model = BudgetModel()
        self.table = tables.Table(tr("Budget by year"), self.model)
        self.table.fills_its_width = True
        self.table.setAlternatingRowColors(False)
        self.table.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.table.verticalHeader().setObjectName("lines")
        self.table.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.table.verticalHeader().setHighlightSections(False)
        paste = QKeySequence.StandardKey.Paste
        self.paste = widgets.action(self.table, tr("Paste caps"), self._paste, paste)
        self.lift = widgets.action(self.table, tr("Lift the cap"), self._lift, Qt.Key.Key_Delete)
        self.repeat = widgets.action(self.table, tr("Use for all later years"), self._repeat)
        self.title, self.verdict = widgets.label(role="title"), widgets.label(wrap=True)
        self.banner, self.notes = widgets.Banner("warning"), widgets.label(role="muted", wrap=True)
        self.chart, self.caps = Chart(tr("Cash by year")), Chart(tr("Overhauls against the cap"))
        self.starter = Starter(tr("Range to expect"), self._work, results.keep_test)
        self.starter.button.setToolTip(widgets.tip(_RANGE_TIP))
        widgets.set_role(self.starter.button, "")
        self.export = widgets.button(tr("Workbook…"), partial(commands.run, Command.EXPORT_BUDGET))
        self._optimise = partial(commands.run, Command.OPTIMISE)
        self._open_caps = partial(commands.run, Command.GO_TO, Page.BUDGETS)
        csv = tables.csv_button(self, self._as_table)
        top = widgets.row(self.title, None, self.starter, self.export, csv)
        charts = widgets.side_by_side(self.chart, self.caps, 2, 1)
        charts.setMinimumHeight(_LEAST_CHART_PIXELS)
        body = QScrollArea(widgetResizable=True)  # so that every line shows on a small screen
        body.setAccessibleName(tr("Budget"))
        body.setFrameShape(QScrollArea.Shape.NoFrame)
        body.setWidget(widgets.holding(widgets.column(self.table, self.notes, charts, grow=charts)))
        rows = top, self.verdict, self.banner, body
        self.content.setLayout(widgets.column(*rows, margin=12, grow=body))
        self.table.horizontalScrollBar().rangeChanged.connect(self._fit_table)
        # Queued, so that the cell's editor has closed before the table changes under it.
        self.model.typed.connect(self._type, Qt.ConnectionType.QueuedConnection)
        self.table.itemDelegate().closeEditor.connect(
            self.refresh, Qt.ConnectionType.QueuedConnection
        )
        self.table.selectionModel().selectionChanged.connect(self._enable)
        results.was_tested.connect(self.redraw)

    def refresh(self) -> None:
        """The table stays while a cap is typed or simulated, so the next can follow at once."""
        is_editing = self.table.state() == QAbstractItemView.State.EditingState
        self._is_typing &= not self.results.current
        if not (is_editing or self._is_typing):
            super().refresh()

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, tested = outcome.project, self.results.tested
        bad_years = tested.plan if tested else None
        work = partial(budget_sheet, outcome, baseline, bad_years, offers_caps=True)
        if (sheet := self.worked_out(work, bad_years)) is None:
            return
        current = self.table.currentIndex()
        was_on_cap = self.model.is_cap(current)
        self.model.show_sheet(sheet, project.has_prices)
        self.table.fit_columns()
        if was_on_cap and project.has_prices:
            self.table.setCurrentIndex(self.model.index(self.model.row_of(CAP), current.column()))
        self._fit_table()
        self.title.setText(sheet.title)
        self.notes.setText(sheet.notes)
        self.verdict.setText(sheet.summary)
        self.verdict.setVisible(bool(sheet.summary))
        self.starter.setVisible(project.has_prices)
        self._tell_of_caps(outcome)
        draw_cash(self.chart, outcome, baseline, bad_years)
        self.caps.setVisible(bool(project.budgets))
        draw_caps(self.caps, outcome, baseline)
        self._enable()

    def _fit_table(self) -> None:
        """To the height of all its lines."""
        table, bar = self.table, self.table.horizontalScrollBar()
        edges = table.horizontalHeader().sizeHint().height() + 2 * table.frameWidth()
        room = bar.sizeHint().height() if bar.maximum() else 0
        table.setFixedHeight(table.verticalHeader().length() + edges + room)

    def _tell_of_caps(self, outcome: Outcome) -> None:
        if over := overspent(outcome):
            text = tr("Return charges or closed months pass a cap: {years}.", years=listed(over, 3))
            self.banner.tell(text, tr("Open the caps"), self._open_caps)
        elif days := outcome.figures.money_waiting_days:
            waiting = {wait.vehicle for wait in outcome.waits if wait.for_money}
            text = trn(
                "{count} vehicle stands for want of money, for {days} in all.",
                "{count} vehicles stand for want of money, for {days} in all.",
                len(waiting),
                days=in_days(days),
            )
            self.banner.tell(text, tr("Optimise"), self._optimise)
        else:
            self.banner.tell("")

    def _work(self, **how: Any) -> Callable[[], object]:
        assert self.drawn
        errors = self.results.errors
        how.update(percent=errors.variation, drift=errors.drift, scenarios=_SCENARIOS)
        return self.results.test_of(self.drawn[0].plan, **how)

    def _as_table(self) -> OutTable:
        headers, *rows = rows_of(self.model.sheet)
        return OutTable(tr("Budget by year"), headers, rows)

    def _chosen_years(self) -> list[int]:
        cells = filter(self.model.is_cap, self.table.selectedIndexes())
        return sorted(self.model.sheet.years[cell.column()] for cell in cells)

    def _enable(self) -> None:
        for action in (self.paste, self.lift, self.repeat):
            action.setEnabled(bool(self._chosen_years()))

    def _type(self, year: int, text: str) -> None:
        self._set_caps({year: text})

    def _lift(self) -> None:
        self._set_caps(dict.fromkeys(self._chosen_years(), ""))

    def _paste(self) -> None:
        """A row or a column of a spreadsheet, from the first chosen year on."""
        texts = QApplication.clipboard().text().rstrip("\r\n").replace("\n", "\t").split("\t")
        years = range(self._chosen_years()[0], self.model.sheet.years[-1] + 1)
        self._set_caps(dict(zip(years, texts, strict=False)))

    def _repeat(self) -> None:
        first, sheet = self._chosen_years()[0], self.model.sheet
        cap = sheet.lines[self.model.row_of(CAP)].cells[sheet.years.index(first)]
        self._set_caps(dict.fromkeys(range(first, sheet.years[-1] + 1), formats.editable(cap)))

    def _set_caps(self, texts: dict[int, str]) -> None:
        project = self.document.project
        for year, text in texts.items():
            try:
                cap = formats.parsed(text, _CAP_COLUMN, project.currency) if text.strip() else None
            except ValueError as error:
                fault = tr(
                    "The cap for {year} was not changed: {fault}.", year=str(year), fault=error
                )
                self.banner.tell(fault)
                return
            project = with_cap(project, year, cap)
        self._edit(project)

    def _edit(self, project: Project) -> None:
        """The plan that is shown is tried under the new caps, and not just put out of date."""
        if project == self.document.project:
            return
        text, run, self._is_typing = trc("undo", "change the cap"), self.results.run, True
        try:
            again = run and evaluated_again(project, run)
        except InputError:
            again = None
        if run and again:
            self.document.replace_run(text, run, again, project)
        else:
            self.document.edit(text, project)
