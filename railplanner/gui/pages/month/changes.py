"""The page that sets the plan shown against the agreed one."""

from functools import partial

from PySide6.QtCore import Signal

from railplanner.analysis.revision.change_list import Change
from railplanner.analysis.revision.revision import Revision
from railplanner.gui import widgets
from railplanner.gui.pages.month.change_list import ChangeList, refusal_in_words
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.hand_edits import keep_edit
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.simulation import Outcome
from railplanner.text import tr, trc


class ChangesView(ResultView):
    change_chosen = Signal(object)

    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__(results)
        self.changes, self.waiting = ChangeList(), widgets.EmptyState()
        self.agree = widgets.button(
            tr("Agree this plan…"), partial(commands.run, Command.AGREE), "primary"
        )
        self.remark = widgets.Banner("note")
        self._refusal: tuple[Revision, Change | None] | None = None
        title = widgets.label(tr("Changes to the agreed plan"), "title")
        rows = widgets.row(title, None, self.agree), self.remark, self.changes, self.waiting
        self.content.setLayout(
            widgets.column(*rows, margin=12, grow={self.changes: 1, self.waiting: 1})
        )
        self.changes.refused.connect(self._refuse)
        self.changes.shown.connect(self.change_chosen)
        results.revising.ready.connect(self.redraw)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        revision = self.results.revision()
        self.changes.setVisible(revision is not None)
        self.waiting.setVisible(revision is None)
        self.agree.setEnabled(revision is not None and self.document.variant is None)
        self.remark.tell("")
        if revision:
            self.changes.show_revision(revision, revision.saving)
            if self._refusal:
                self.remark.tell(refusal_in_words(self._refusal[0], revision, self._refusal[1]))
            self._refusal = None
        elif outcome.project.agreed:
            self.waiting.tell(tr("Comparing it with the agreed plan…"))
        else:
            self.waiting.tell(tr("No plan has been agreed yet."))

    def _refuse(self, change: Change | None) -> None:
        if revision := self.results.revision():
            with dialogs.reporting(self, tr("It cannot be refused")), dialogs.waiting():
                plan = revision.without(change) if change else revision.kept
                self._refusal = revision, change
                keep_edit(self.results, trc("undo", "refuse a change"), self.document.project, plan)
