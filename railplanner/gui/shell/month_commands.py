"""The commands of the planner's month: agree, close, and take a closing back."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.month.close_month import CloseMonth
from railplanner.gui.pages.navigator import Navigator
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.history.agreement import agree
from railplanner.history.reopening import lost_by_reopening, reopen_month
from railplanner.model import InputError, require_valid
from railplanner.simulation import fit_plan
from railplanner.simulation.agreed import require_agreed
from railplanner.text import all_of, sentences, tr, trc


class MonthCommands(QObject):
    said = Signal(str)

    def __init__(
        self, window: QWidget, results: Results, navigator: Navigator, commands: Commands
    ) -> None:
        super().__init__(window)
        self._window, self._results, self._navigator = window, results, navigator
        self._document = results.document
        commands.register(Command.AGREE, self.agree)
        commands.register(Command.CLOSE_MONTH, self.close_month)
        commands.register(Command.REOPEN_MONTH, self.reopen_month)

    def agree(self) -> None:
        self._navigator.runs.queue.finish()
        project, run = self._document.whole, self._results.run
        with dialogs.reporting(self._window, tr("The plan cannot be agreed")):
            if self._document.variant is not None:
                raise InputError(
                    tr("This is a variant. Plans are agreed in the main case.", code="in_a_variant")
                )
            require_valid(project)
            if run:
                text = tr(
                    "“{run}” becomes the plan in force. A note for the history:", run=run.title
                )
            else:
                text = tr("The plan that is followed now stays in force. A note for the history:")
            note = dialogs.ask_text(self._window, tr("Agree the plan"), text, "")
            if note is not None:
                project = agree(project, fit_plan(project, run.plan) if run else None, note)
                self._document.edit_whole(trc("undo", "agree the plan"), project, None)
                self._navigator.go_to(Page.TODAY)
                self.said.emit(tr("Plan {number} is agreed.", number=len(project.agreed_plans)))

    def close_month(self, paths: list[Path] | None = None) -> None:
        self._navigator.runs.queue.finish()
        project = self._document.whole
        with dialogs.reporting(self._window, tr("The month cannot be closed")):
            require_valid(project)
            require_agreed(project)
            wizard = CloseMonth(
                self._window, project, self._navigator.runs.controls.seconds.value()
            )
            wizard.accepted.connect(lambda: self._take(wizard))
            wizard.open()
            wizard.files.take(paths or [])

    def _take(self, wizard: CloseMonth) -> None:
        project = wizard.project
        self._document.edit_whole(trc("undo", "close the month"), project, None)
        self._results.show(project.runs[-1].name)
        self._navigator.go_to(Page.TODAY)
        self.said.emit(tr("{month} is closed. Save to keep that.", month=project.start + -1))

    def reopen_month(self) -> None:
        self._navigator.runs.queue.finish()
        project = self._document.whole
        with dialogs.reporting(self._window, tr("No month can be reopened")):
            lost, earlier = lost_by_reopening(project), reopen_month(project)
            text = sentences(
                tr(
                    "{month} will be open again, without the rows that came with its closing.",
                    month=earlier.start,
                ),
                tr("This also takes back {what}.", what=all_of(lost)) if lost else "",
            )
            if dialogs.confirm(self._window, tr("Take the closing back?"), text, tr("Reopen")):
                self._document.edit_whole(trc("undo", "reopen the month"), earlier, None)
                self._results.show(earlier.runs[-1].name if earlier.runs else None)
