"""A sheet's cells, under a choice of what each column is. They can be mended here."""

from collections.abc import Collection, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont
from PySide6.QtWidgets import QComboBox, QTableView

from railplanner.files.tables.sources.sheet import Sheet, letter_of, shown_in
from railplanner.files.tables.structure.layout import Layout
from railplanner.gui.widgets import tip
from railplanner.gui.widgets.tables import LEFT, NO_PARENT, Grid, Index, Role
from railplanner.gui.widgets.theme import colours
from railplanner.text import tr, trc

_COLUMNS, _FITS = 120, 20
_SKIPPED = trc("a cell", "(skipped)")
_GUESS = tr("This is a guess. Choose it again to confirm it.")


class _Cells(QAbstractTableModel):
    """Row 0 holds the choices, so a sheet's row has the number that a spreadsheet gives it."""

    mended = Signal(int, int, str)

    def __init__(self) -> None:
        super().__init__()
        self.sheet = Sheet("", "", [])
        self.layout: Layout | None = None
        self.also_used: Collection[int] = ()
        self.data_rows: Collection[int] | None = None  # by number, where that is worked out
        self.titles: Mapping[str, str] = {}
        self.faults: Mapping[tuple[int, int], str] = {}

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.sheet.rows) + 1

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else min(self.sheet.width, _COLUMNS)

    def is_guess(self, column: int) -> bool:
        return bool(self.layout and self.layout.columns.get(column) in self.layout.guessed)

    def is_data(self, row: int) -> bool:
        layout = self.layout
        return bool(layout and layout.header < row and (layout.last is None or row <= layout.last))

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        if orientation == Qt.Orientation.Horizontal:
            name = self.layout.columns.get(section, "") if self.layout else ""
            title = self.titles.get(name, name) + ("?" if self.is_guess(section) else "")
            marks = [title] if name else []
            if section in self.sheet.hidden_columns:
                marks.append(trc("a column", "(hidden)"))
            return f"{letter_of(section)}: {' '.join(marks)}" if marks else letter_of(section)
        if section - 1 in self.sheet.hidden_rows:
            return tr("{row}: hidden", row=str(section))
        return str(section) if section else tr("Use as")

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self.is_data(index.row() - 1) else flags

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column, layout = index.row() - 1, index.column(), self.layout
        if row < 0:
            return None
        cells, mend = self.sheet.rows[row], layout and layout.mends.get((row, column))
        own = shown_in(cells[column])[:200] if column < len(cells) else ""
        if role == Role.DisplayRole and mend == "":
            return _SKIPPED
        if role in (Role.DisplayRole, Role.EditRole):
            return own if mend is None else mend
        if role == Role.ToolTipRole:
            whole = own if len(own) > _FITS else ""
            text = whole if mend is None else tr("The file has '{text}'.", text=own)
            text = self.faults.get((row, column)) or text
            return tip(text) if text else None
        is_left_out = bool(layout and row in layout.skipped_rows)
        if role == Role.FontRole and (mend is not None or is_left_out):
            font = QFont()
            font.setItalic(mend is not None)
            font.setStrikeOut(is_left_out)
            return font
        is_header = layout and layout.header - layout.header_rows < row <= layout.header
        if role == Role.BackgroundRole and is_header:
            return QColor(colours().warning_fill if self.is_guess(column) else colours().selection)
        if role == Role.BackgroundRole and (row, column) in self.faults:
            return QColor(colours().error_fill)
        is_used = layout and (column in layout.columns or column in self.also_used)
        if role == Role.ForegroundRole and not is_header:
            is_read = is_used and self.is_data(row) and not is_left_out
            is_read = is_read and (self.data_rows is None or row + 1 in self.data_rows)
            return None if is_read else QColor(colours().muted)
        return None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value != self.data(index, Role.EditRole):
            self.mended.emit(index.row() - 1, index.column(), str(value).strip())
        return True


class Preview(Grid):
    mapped = Signal(int, str)  # a column of the sheet, and its name in the table or ""

    def __init__(self) -> None:
        super().__init__(tr("Preview"), cells := _Cells())
        self.cells = cells
        self.horizontalHeader().setDefaultSectionSize(210)
        self.horizontalHeader().setDefaultAlignment(LEFT)
        self.horizontalHeader().setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.boxes: list[QComboBox] = []
        self._offers_choices = True

    def offer_choices(self, is_on: bool) -> None:
        self._offers_choices = is_on
        self.setRowHidden(0, not (is_on and self.cells.layout))

    def chosen_cells(self) -> list[tuple[int, int]]:
        """The selected ones among the data, by row and column in the sheet."""
        cells = ((index.row() - 1, index.column()) for index in self.selectedIndexes())
        return [cell for cell in cells if self.cells.is_data(cell[0])]

    def go_to(self, row: int, column: int) -> None:
        self.setCurrentIndex(index := self.cells.index(row + 1, column))
        self.scrollTo(index, QTableView.ScrollHint.PositionAtCenter)
        self.setFocus()

    def mark(self, faults: Mapping[tuple[int, int], str]) -> None:
        self.cells.faults = faults
        self.viewport().update()

    def fill(
        self,
        sheet: Sheet,
        layout: Layout | None,
        titles: Mapping[str, str],
        also_used: Collection[int],
    ) -> None:
        """Without a layout the sheet is only shown. `titles` are those of the columns on offer."""
        cells = self.cells
        if sheet is not cells.sheet:
            cells.beginResetModel()
            cells.sheet, cells.faults, self.boxes = sheet, {}, []
            cells.endResetModel()
            self.scrollToTop()
            for column in range(cells.columnCount()):
                self._add_box(column)
        cells.layout, cells.also_used, cells.titles = layout, also_used, titles
        self.offer_choices(self._offers_choices)
        for column, box in enumerate(self.boxes if layout else ()):
            box.clear()
            box.addItem(tr("(bookings)") if column in also_used else tr("(skip)"), "")
            for name, title in titles.items():
                box.addItem(f"{title} · {name}", name)  # messages know it by the second
            box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 24)
            box.setCurrentIndex(max(box.findData(layout and layout.columns.get(column, "")), 0))
            box.setToolTip(_GUESS if cells.is_guess(column) else "")
        cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, max(len(self.boxes) - 1, 0))
        self.viewport().update()

    def _add_box(self, column: int) -> None:
        self.boxes.append(box := QComboBox())
        box.setAccessibleName(tr("Use of column {letter}", letter=letter_of(column)))
        box.activated.connect(lambda: self.mapped.emit(column, box.currentData()))
        self.setIndexWidget(self.cells.index(0, column), box)
