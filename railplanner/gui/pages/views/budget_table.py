"""The budget's lines, with the years across. The caps can be typed over."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor, QFont

from railplanner.analysis.budget_sheet import CAP, LEFT, BudgetSheet, Line
from railplanner.analysis.budget_sheet import Role as LineRole
from railplanner.analysis.listing import Estimate
from railplanner.gui.widgets import formats, tables
from railplanner.gui.widgets.tables import NO_PARENT, VALUE, Index, Role
from railplanner.gui.widgets.theme import colours
from railplanner.text import tr, trc

_TYPE_HERE = tr("Type the most that this year may pay for overhauls. Leave it blank for no cap.")


class BudgetModel(QAbstractTableModel):
    typed = Signal(int, str)  # a year, and the text for its cap

    def __init__(self) -> None:
        super().__init__()
        self.sheet = BudgetSheet("", (), [], "", "")
        self.has_prices = True

    def show_sheet(self, sheet: BudgetSheet, has_prices: bool) -> None:
        self.beginResetModel()
        self.sheet, self.has_prices = sheet, has_prices
        self.endResetModel()

    def row_of(self, key: str) -> int:
        return [line.key for line in self.sheet.lines].index(key)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.sheet.lines)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.sheet.years) + 2

    def is_cap(self, index: Index) -> bool:
        is_year = index.isValid() and index.column() < len(self.sheet.years)
        return is_year and self.sheet.lines[index.row()].key == CAP

    def flags(self, index: Index) -> Qt.ItemFlag:
        flags = super().flags(index)
        return flags | Qt.ItemFlag.ItemIsEditable if self.is_cap(index) else flags

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Horizontal:
            if role == Role.DisplayRole and section < len(self.sheet.headers):
                return self.sheet.headers[section]
            return tables.RIGHT if role == Role.TextAlignmentRole else None
        if section >= len(self.sheet.lines) or role != Role.DisplayRole:
            return None
        return self.sheet.lines[section].label

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        line, is_cap = self.sheet.lines[index.row()], self.is_cap(index)
        amount = line.cells[index.column()]
        is_exact = amount is None or line.key == CAP or not self.has_prices
        cell = amount if is_exact else Estimate(amount or 0)
        if role == Role.DisplayRole:
            return trc("a cap", "none") if is_cap and amount is None else formats.shown(cell, 0)
        if role == Role.EditRole:
            return formats.editable(amount)
        if role == Role.ForegroundRole and line.key == LEFT and (amount or 0) < 0:
            return QColor(colours().bad)
        if role == Role.BackgroundRole and (is_cap or line.role is LineRole.SUM):
            return QColor(colours().warning_fill if is_cap else colours().stripe)
        if role == Role.ToolTipRole:
            return _TYPE_HERE if is_cap else formats.exact(cell)
        if role == Role.FontRole:
            return _font(line)
        if role == Role.TextAlignmentRole:
            return tables.RIGHT
        return tables.Boxed(amount) if role == VALUE else None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if self.is_cap(index) and value != self.data(index, Role.EditRole):
            self.typed.emit(self.sheet.years[index.column()], str(value))
        return True


def _font(line: Line) -> QFont:
    font = QFont()
    font.setBold(line.role in (LineRole.SUM, LineRole.FIRST) and line.key != "wear_change")
    return font
