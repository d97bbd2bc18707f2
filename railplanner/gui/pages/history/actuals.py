"""Plan against actual, by level and month."""

from functools import partial

from PySide6.QtWidgets import QWidget

from railplanner.analysis.past.actuals import Actuals, actuals
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart
from railplanner.gui.charts.history import draw_months
from railplanner.gui.pages.history.base import HistoryPage
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.computed import Computed
from railplanner.gui.project.document import Document
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import Month, Project
from railplanner.text import tr


class ActualTables(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.levels, self.visits = ResultTable(tr("By level")), ResultTable(tr("Heavy visits"))
        self.setLayout(widgets.column(widgets.side_by_side(self.levels, self.visits, 6, 5)))

    def show_actuals(self, found: Actuals, words: Wording, has_months: bool = True) -> None:
        listing = found.by_level(words)
        self.levels.show_listing(
            listing if has_months else listing.without("month"), tr("No visit was planned or done.")
        )
        self.visits.show_listing(found.heavy_visits(), tr("No heavy visit was planned or done."))


class ActualsPage(HistoryPage):
    def __init__(self, document: Document, commands: Commands) -> None:
        super().__init__(document)
        self._commands, self._found = commands, Computed(self)
        self.month, self.verdict = widgets.choice(tr("Month")), widgets.label(wrap=True)
        self.reopen = widgets.button("", partial(commands.run, Command.REOPEN_MONTH))
        self.tables, self.chart = ActualTables(), Chart(tr("Maintenance by month"))
        top = widgets.row(
            widgets.label(tr("Plan and actual"), "title"), None, self.month, self.reopen
        )
        shares: dict[QWidget, int] = {self.tables: 3, self.chart: 2}
        self.content.setLayout(widgets.column(top, self.verdict, *shares, margin=12, grow=shares))
        for signal in (self.month.activated, self._found.ready):
            signal.connect(self.refresh)

    def draw(self, project: Project) -> bool:
        if not project.closed_months:
            text = tr("Once you close a month, this page sets what was done against the plan.")
            close = partial(self._commands.run, Command.CLOSE_MONTH)
            self.notice.tell(text, tr("Close the month…") if project.agreed else "", close)
            return False
        subject = project.closed_months, project.services, project.agreed_plans, project.policies
        if (found := self._found.of(subject, partial(actuals, project))) is None:
            self.notice.tell(tr("Adding up the closed months…"))
            return False
        months = [str(each.month) for each in reversed(project.closed_months)]
        widgets.refill(self.month, [tr("All months"), *months])
        is_all, words = self.month.currentIndex() <= 0, Wording.of(project)
        shown = found if is_all else found.of_month(Month.parse(self.month.currentText()))
        self.verdict.setText(shown.in_words(words))
        self.tables.show_actuals(shown, words, is_all)
        draw_months(self.chart, found, project)
        self.reopen.setText(tr("Reopen {month}…", month=months[0]))
        self.reopen.setVisible(project.before_closing is not None)
        return True
