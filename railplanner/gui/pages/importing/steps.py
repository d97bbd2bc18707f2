"""The import dialog's steps, and the line that shows where one is."""

from enum import IntEnum
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabBar, QWidget

from railplanner.gui import widgets
from railplanner.text import tr


class Step(IntEnum):
    SHEETS = 0
    COLUMNS = 1
    QUESTIONS = 2
    RESULT = 3


_TITLES = tr("1. Sheets"), tr("2. Columns"), tr("3. Unknown values"), tr("4. What was understood")
_HINTS = (
    tr("Check which table each sheet holds. A question mark is a guess."),
    tr("Check what each column is. A yellow one is a guess, and a red cell cannot be read."),
    tr("Say what these mean. Each is asked once, and your answer is remembered."),
    tr("Check that the forecast looks like your fleet's."),
)


class StepBar(QWidget):
    moved = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.tabs = QTabBar(expanding=False, documentMode=True)
        self.tabs.setAccessibleName(tr("Steps"))
        for title in _TITLES:
            self.tabs.addTab(title)
        self.hint = widgets.label(_HINTS[0], "muted")
        self.back = widgets.button(tr("Back"), partial(self._move, -1))
        self.next = widgets.button(tr("Next"), partial(self._move, 1), "primary")
        self.back.setEnabled(False)
        self.tabs.currentChanged.connect(self._show)
        self.setLayout(widgets.column(self.tabs, self.hint))

    @property
    def step(self) -> Step:
        return Step(self.tabs.currentIndex())

    def go_to(self, step: Step) -> None:
        self.tabs.setCurrentIndex(step)

    def _move(self, by: int) -> None:
        self.go_to(Step(self.step + by))

    def _show(self) -> None:
        self.hint.setText(_HINTS[self.step])
        self.back.setEnabled(self.step is not Step.SHEETS)
        self.next.setVisible(self.step is not Step.RESULT)
        self.moved.emit()
