"""An import's questions, each once and with its answer beside it. Answers are remembered."""

from collections.abc import Collection, Iterable, Sequence
from functools import partial

import msgspec
from PySide6.QtCore import QSettings, Qt, Signal
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from railplanner.files.tables.options import SKIP, UNKNOWN, Question, ReadOptions
from railplanner.gui import widgets
from railplanner.text import format_number, tr

_KEY = "import/answers"
_LASTING = (UNKNOWN, "column", "status", "text")  # the groups whose answers hold for another file
_MOST_REMEMBERED, _MOST_SHOWN = 2_000, 300
_WIDTHS = {0: 190, 3: 320}


def remembered_answers() -> dict[str, str]:
    try:
        return msgspec.json.decode(str(QSettings().value(_KEY, "{}")), type=dict[str, str])
    except msgspec.MsgspecError:
        return {}


def remember_answers(questions: Iterable[Question], options: ReadOptions) -> None:
    new = {q.option: own for q in questions if q.group in _LASTING if (own := options.answer_to(q))}
    answers = list((remembered_answers() | new).items())[-_MOST_REMEMBERED:]
    QSettings().setValue(_KEY, msgspec.json.encode(dict(answers)).decode())


class QuestionList(QWidget):
    answered = Signal(list)  # pairs of a question and its answer

    def __init__(self) -> None:
        super().__init__()
        self.questions: list[Question] = []
        self.boxes: dict[str, QComboBox] = {}  # by the question's option
        self._unknown: list[Question] = []
        self.table = table = QTableWidget(0, 4)
        table.setAlternatingRowColors(True)
        table.setAccessibleName(tr("Questions"))
        table.setHorizontalHeaderLabels(
            [tr("Found"), tr("Where, and why"), tr("Cells"), tr("Take it as")]
        )
        table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        table.setSelectionMode(QTableWidget.SelectionMode.NoSelection)
        table.setTabKeyNavigation(False)
        table.verticalHeader().hide()
        table.verticalHeader().setDefaultSectionSize(2 * self.fontMetrics().height() + 10)
        table.horizontalHeader().setSectionResizeMode(1, QHeaderView.ResizeMode.Stretch)
        table.horizontalHeader().setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        for column, width in _WIDTHS.items():
            table.setColumnWidth(column, width)
        table.horizontalHeader().setSectionResizeMode(2, QHeaderView.ResizeMode.ResizeToContents)
        self.skip_rest = widgets.button(tr("Skip all that is still unknown"), self._skip_rest)
        self.setLayout(widgets.column(table, widgets.row(None, self.skip_rest), grow=table))

    def fill(
        self, questions: Sequence[Question], options: ReadOptions, guessed: Collection[str]
    ) -> None:
        is_open = {q.option for q in questions if options.answer_to(q) is None}
        self._unknown = [q for q in questions if q.group == UNKNOWN and q.option in is_open]
        if len(questions) > _MOST_SHOWN:
            questions = sorted(questions, key=lambda q: q.option not in is_open)[:_MOST_SHOWN]
        if [q.option for q in questions] != list(self.boxes):
            self._add_rows(questions)
        self.questions, bold = list(questions), self.font()
        bold.setBold(True)
        for row, question in enumerate(questions):
            found = question.option.partition(" ")[2] if question.group in _LASTING else ""
            self.table.setItem(row, 0, item := QTableWidgetItem(found))
            item.setFont(bold)
            self.table.setItem(row, 1, item := QTableWidgetItem(question.text))
            item.setToolTip(widgets.tip(question.text))
            self.table.setItem(row, 2, QTableWidgetItem(format_number(question.cells)))
            box, answer = self.boxes[question.option], options.answer_to(question)
            box.clear()
            box.setAccessibleName(question.text)
            for value, reading in question.answers:
                is_guess = value == answer and question.option in guessed
                box.addItem(tr("{name} (a guess)", name=reading) if is_guess else reading, value)
            box.setCurrentIndex(box.findData(answer))
        self.skip_rest.setVisible(bool(self._unknown))

    def _add_rows(self, questions: Sequence[Question]) -> None:
        self.table.setRowCount(0)
        self.table.setRowCount(len(questions))
        self.boxes = {question.option: QComboBox() for question in questions}
        for row, box in enumerate(self.boxes.values()):
            box.setPlaceholderText(tr("Choose…"))
            box.activated.connect(partial(self._take, row, box))
            self.table.setCellWidget(row, 3, box)

    def _take(self, row: int, box: QComboBox, _: int) -> None:
        self.answered.emit([(self.questions[row], box.currentData())])

    def _skip_rest(self) -> None:
        self.answered.emit([(question, SKIP) for question in self._unknown])
