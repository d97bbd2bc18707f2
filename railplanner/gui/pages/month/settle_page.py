"""The step of closing a month that asks what the log leaves open."""

from collections.abc import Callable
from functools import partial

from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QWizardPage

from railplanner.gui import widgets
from railplanner.history.closing import Closing
from railplanner.history.questions import BOTH, CORRECTED, DONE, OPEN, Doubt, Question
from railplanner.text import tr

_ANSWERS = {
    Doubt.UNCONFIRMED: {None: tr("Choose…"), DONE: tr("It was done"), OPEN: tr("It is still due")},
    Doubt.UNDER_WAY: {None: tr("It has begun"), OPEN: tr("It has not begun")},
    Doubt.REPEATED: {
        None: tr("Choose…"),
        CORRECTED: tr("The date is corrected"),
        BOTH: tr("Both took place"),
    },
}


class SettlePage(QWizardPage):
    def __init__(self, closing: Callable[[], Closing]) -> None:
        super().__init__()
        self.setTitle(tr("Settle what is unconfirmed"))
        self._closing = closing
        self.boxes: dict[Question, QComboBox] = {}
        self.table = QTableWidget(0, 2)
        self.table.setAccessibleName(tr("Questions"))
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        self.table.setTabKeyNavigation(False)
        for header in (self.table.verticalHeader(), self.table.horizontalHeader()):
            header.hide()
        self.table.horizontalHeader().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.table.setColumnWidth(1, 240)
        self.all_done = widgets.button(tr("The rest were done"), partial(self._answer_rest, DONE))
        self.all_open = widgets.button(
            tr("The rest are still due"), partial(self._answer_rest, OPEN)
        )
        text = tr("If a visit was done on another day, go back and type it in.")
        buttons = widgets.row(None, self.all_done, self.all_open)
        self.setLayout(
            widgets.column(
                widgets.label(text, "muted", wrap=True), self.table, buttons, grow=self.table
            )
        )

    def initializePage(self) -> None:
        earlier, questions = self.answers, self._closing().questions
        self.table.setRowCount(0)
        self.table.setRowCount(len(questions))
        self.boxes = {}
        for row, question in enumerate(questions):
            box = self.boxes[question] = QComboBox()
            box.setAccessibleName(str(question))
            for answer, text in _ANSWERS[question.doubt].items():
                box.addItem(text, answer)
            box.setCurrentIndex(max(box.findData(earlier.get(question)), 0))
            box.currentIndexChanged.connect(self.completeChanged)
            self.table.setItem(row, 0, QTableWidgetItem(f"{question}."))
            self.table.setCellWidget(row, 1, box)
        for button in (self.all_done, self.all_open):
            button.setVisible(any(each.doubt is Doubt.UNCONFIRMED for each in questions))

    @property
    def answers(self) -> dict[Question, str]:
        return {
            question: box.currentData() for question, box in self.boxes.items() if box.currentData()
        }

    def _answer_rest(self, answer: str) -> None:
        for question, box in self.boxes.items():
            if question.doubt is Doubt.UNCONFIRMED and not box.currentData():
                box.setCurrentIndex(box.findData(answer))

    def isComplete(self) -> bool:
        return all(box.currentData() or q.doubt is Doubt.UNDER_WAY for q, box in self.boxes.items())
