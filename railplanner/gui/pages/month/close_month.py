"""Closing a month, as one short sequence. Nothing changes in the project until its end."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget, QWizard

from railplanner.gui.pages.month.actual_page import ActualPage
from railplanner.gui.pages.month.files_page import FilesPage
from railplanner.gui.pages.month.revise_page import RevisePage
from railplanner.gui.pages.month.settle_page import SettlePage
from railplanner.gui.widgets import set_role
from railplanner.gui.widgets.dialogs import CANCEL
from railplanner.history.agreement import agree
from railplanner.model import Project
from railplanner.text import tr

_Button = QWizard.WizardButton
FILES, SETTLE, ACTUAL, REVISE = range(4)


class CloseMonth(QWizard):
    """Once it is accepted, `project` holds the result."""

    def __init__(self, parent: QWidget, project: Project, seconds: float) -> None:
        super().__init__(parent)
        self.project = project
        self.setWindowTitle(tr("Close {month}", month=project.start))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWizardStyle(QWizard.WizardStyle.ClassicStyle)
        self.setTitleFormat(Qt.TextFormat.PlainText)
        self.setOption(QWizard.WizardOption.NoBackButtonOnStartPage)
        self.setOption(QWizard.WizardOption.NoCancelButton, False)
        self.setOption(QWizard.WizardOption.HaveCustomButton1)
        self.files = FilesPage(project)
        self.settle = SettlePage(lambda: self.files.closing)
        self.actual = ActualPage(lambda: self.files.closing.closed(self.settle.answers))
        self.revise = RevisePage(lambda: self.actual.project, seconds)
        for page in (self.files, self.settle, self.actual, self.revise):
            self.addPage(page)
        for button, text in (
            (_Button.BackButton, tr("Back")),
            (_Button.NextButton, tr("Next")),
            (_Button.CommitButton, tr("Next")),
            (_Button.FinishButton, tr("Agree")),
            (_Button.CancelButton, CANCEL),
            (_Button.CustomButton1, tr("Close it, and agree later")),
        ):
            self.setButtonText(button, text)
        for button in (_Button.NextButton, _Button.FinishButton):
            set_role(self.button(button), "primary")
        self.customButtonClicked.connect(self._close_only)
        self.currentIdChanged.connect(self._offer_closing_only)
        self.resize(1120, 620)

    def _offer_closing_only(self, page: int) -> None:
        self.button(_Button.CustomButton1).setVisible(page == REVISE)

    def nextId(self) -> int:
        if self.currentId() == FILES:
            closing = getattr(self.files, "closing", None)
            return SETTLE if closing is None or closing.questions else ACTUAL
        return super().nextId()

    def _close_only(self) -> None:
        self.revise.worker.finish()
        self.project = self.revise.revised()
        super().done(QWizard.DialogCode.Accepted)

    def done(self, result: int) -> None:
        self.revise.worker.finish()
        if result == QWizard.DialogCode.Accepted:
            project = self.revise.revised()
            self.project = agree(project, project.runs[-1].plan, self.revise.note.text())
        super().done(result)
