"""A sheet's first rows, under a choice of what each column is."""

from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QComboBox, QTableWidget, QTableWidgetItem

from railplanner.files.tables.layout import Layout
from railplanner.files.tables.sheet import Sheet, letter_of, text_of
from railplanner.gui.theme import colours

_ROWS, _COLUMNS = 60, 120


class Preview(QTableWidget):
    mapped = Signal(int, str)  # a column of the sheet, and its name in the table or ""

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("Preview")
        self.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.boxes: list[QComboBox] = []

    def fill(self, sheet: Sheet, layout: Layout | None, names: Sequence[str]) -> None:
        """Without a layout the sheet is only shown."""
        rows = sheet.rows[: (layout.header if layout else 0) + _ROWS]
        self.clear()
        self.setRowCount(len(rows) + 1)
        self.setColumnCount(min(sheet.width, _COLUMNS))
        self.setHorizontalHeaderLabels([letter_of(n) for n in range(self.columnCount())])
        self.setVerticalHeaderLabels(["Use as", *(str(n + 1) for n in range(len(rows)))])
        self.setRowHidden(0, layout is None)
        for number, row in enumerate(rows):
            for column, cell in enumerate(row[:_COLUMNS]):
                self.setItem(number + 1, column, item := QTableWidgetItem(text_of(cell)[:200]))
                if layout and layout.header - layout.header_rows < number <= layout.header:
                    item.setBackground(QColor(colours().selection))
                elif not layout or number < layout.header or column not in layout.columns:
                    item.setForeground(QColor(colours().muted))
        self.resizeColumnsToContents()
        self.boxes = []
        for column in range(self.columnCount()):
            self.setColumnWidth(column, min(max(self.columnWidth(column), 135), 220))
            if layout:
                self.boxes.append(box := QComboBox())
                box.setAccessibleName(f"Use column {letter_of(column)} as")
                box.addItem("(skip)", "")
                for name in names:
                    box.addItem(name, name)
                box.setCurrentIndex(max(box.findData(layout.columns.get(column, "")), 0))
                box.activated.connect(
                    lambda _, n=column: self.mapped.emit(n, self.boxes[n].currentData())
                )
                self.setCellWidget(0, column, box)
