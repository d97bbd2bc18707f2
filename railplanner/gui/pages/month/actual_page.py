"""The step of closing a month that shows plan against actual, and what the logs propose."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget, QWizardPage

from railplanner.analysis.past.actuals import actuals
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.pages.history.actuals import ActualTables
from railplanner.gui.pages.history.proposal_list import ProposalList
from railplanner.gui.widgets import dialogs
from railplanner.history.closing import Closed, with_accepted
from railplanner.history.proposals import proposals
from railplanner.model import InputError, Project
from railplanner.text import tr


class ActualPage(QWizardPage):
    """Once it is passed, `project` is closed and has the accepted proposals."""

    project: Project

    def __init__(self, close: Callable[[], Closed]) -> None:
        super().__init__()
        self.setTitle(tr("Plan against actual"))
        self._close = close
        self._closed: Project | None = None
        self.verdict, self.notes = widgets.label(wrap=True), widgets.label(role="muted", wrap=True)
        self.tables, self.proposals, self.banner = (
            ActualTables(),
            ProposalList(),
            widgets.Banner("error"),
        )
        shares: dict[QWidget, int] = {self.tables: 3, self.proposals: 2}
        self.setLayout(widgets.column(self.verdict, self.notes, *shares, self.banner, grow=shares))

    def initializePage(self) -> None:
        self._closed = None
        try:
            with dialogs.waiting():
                closed = self._close()
                project, words = closed.project, Wording.of(closed.project)
                month = actuals(project).of_month(project.start + -1)
                self.proposals.offer(proposals(project))
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 6))
            return
        self._closed = project
        self.banner.tell("")
        self.verdict.setText(month.in_words(words))
        self.notes.setText("\n".join(tr("Note: {remark}.", remark=note) for note in closed.notes))
        self.tables.show_actuals(month, words, has_months=False)

    def isComplete(self) -> bool:
        return self._closed is not None

    def validatePage(self) -> bool:
        assert self._closed
        try:
            accepted = self.proposals.accepted
            self.project = with_accepted(self._closed, accepted) if accepted else self._closed
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 4))
            return False
        return True
