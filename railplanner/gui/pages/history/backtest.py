"""How far the forecast could be trusted on this fleet, and what its logs propose."""

from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QWidget

from railplanner.analysis.past.backtest import Backtest, backtest, logged_months, usual_start
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, DateAxis, NumberAxis
from railplanner.gui.charts.history import draw_errors
from railplanner.gui.pages.editors.fields import MonthEdit
from railplanner.gui.pages.history.base import HistoryPage
from railplanner.gui.pages.history.proposal_list import ProposalList
from railplanner.gui.project.computed import Computed
from railplanner.gui.project.document import Document
from railplanner.gui.widgets import dialogs
from railplanner.history.proposals import proposals, with_proposals
from railplanner.model import Project, require_valid
from railplanner.text import tr, trc

_INVITATION = tr(
    "With a log of readings and visits over some months, this page forecasts from its older part "
    "and compares with the newer. That tells how far to trust the dates."
)


class BacktestPage(HistoryPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self._tested, self._proposed, self._months = Computed(self), Computed(self), object()
        self.first, self.verdict = MonthEdit(), widgets.label(wrap=True)
        self.chart = Chart(
            tr("Each vehicle's next visits"), bottom=DateAxis(), left=NumberAxis("left", 1)
        )
        self.accept = widgets.button(tr("Accept the ticked ones"), self._accept)
        self.proposals, self._room = ProposalList(self.accept), QWidget()
        choice = widgets.captioned({tr("Forecast from"): self.first})
        top = widgets.row(widgets.label(tr("Back-test"), "title"), None, *choice)
        shares = {self.chart: 3, self._room: 3, self.proposals: 1}
        self.content.setLayout(widgets.column(top, self.verdict, *shares, margin=12, grow=shares))
        for signal in (self.first.dateChanged, self._tested.ready, self._proposed.ready):
            signal.connect(self.refresh)

    def draw(self, project: Project) -> bool:
        subject = project.fingerprint, project.readings, project.services, project.closed_months
        offered = self._proposed.of(subject, partial(_proposals, project))
        self.proposals.offer(offered if isinstance(offered, list) else [])
        months, found = logged_months(project), _INVITATION
        self.first.setEnabled(months is not None)
        if months and months != self._months:
            with QSignalBlocker(self.first):
                self.first.limit(*months)
                self.first.set_month(usual_start(project) or months[0])
        self._months = months
        if months:
            first = self.first.month()
            found = self._tested.of((subject, first), partial(backtest, project, first))
        self._show(found or tr("Simulating…"))
        self.notice.tell(_INVITATION)
        return bool(months or (isinstance(offered, list) and offered))

    def _show(self, found: object) -> None:
        is_drawn = isinstance(found, Backtest) and bool(found.compared)
        self.verdict.setText(found.in_words() if isinstance(found, Backtest) else str(found))
        self.chart.setVisible(is_drawn)
        self._room.setVisible(not is_drawn)
        if isinstance(found, Backtest) and is_drawn:
            draw_errors(self.chart, found)

    def _accept(self) -> None:
        document = self.document
        with dialogs.reporting(self, tr("The proposals were not accepted")):
            changed = with_proposals(document.whole, self.proposals.accepted)
            document.edit_whole(trc("undo", "accept proposals"), changed, document.variant)


def _proposals(project: Project) -> object:
    require_valid(project)
    return proposals(project)
