"""What all the window's tables share: their look, copying, and export."""

from collections.abc import Callable
from math import floor
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QModelIndex, QPersistentModelIndex, Qt
from PySide6.QtGui import QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QTableView, QToolButton, QWidget

from railplanner.files.atomic import write_file
from railplanner.files.tables.export.csv_file import STANDARD, CsvStyle, OutTable, csv_bytes
from railplanner.gui import widgets
from railplanner.gui.widgets import dialogs, formats, menu_button
from railplanner.text import tr

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()
VALUE = Role.UserRole
_ARROW_PIXELS = 24
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def sort_key(value: Any) -> tuple[bool, Any]:
    """Blanks go last."""
    if isinstance(value, str):
        return False, value.casefold()
    return value is None, getattr(value, "fewest_days", 0 if value is None else value)


class Grid(QTableView):
    """Rows of one line each, as in a spreadsheet."""

    def __init__(self, name: str, model: QAbstractItemModel) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setModel(model)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)


class Table(Grid):
    """Its model gives each cell's own value under the role VALUE."""

    def __init__(self, name: str, model: QAbstractItemModel) -> None:
        super().__init__(name, model)
        self.fills_its_width = False
        self._needed: list[int] = []
        self.setAlternatingRowColors(True)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setHighlightSections(False)
        widgets.action(self, tr("Copy"), self.copy, QKeySequence.StandardKey.Copy, "copy")

    def allow_sorting(self) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)

    def fit_columns(self) -> None:
        self.resizeColumnsToContents()
        columns = range(self.model().columnCount())
        self._needed = [min(max(self.columnWidth(column) + 2, 48), 340) for column in columns]
        self._share_width()

    def _arrow_room(self, column: int) -> int:
        """A header asks for room for its sort arrow, which it can do without."""
        return max(min(self._needed[column] - self.sizeHintForColumn(column), _ARROW_PIXELS), 0)

    def least_width(self) -> int:
        return sum(self._needed) - sum(map(self._arrow_room, range(len(self._needed))))

    def _share_width(self) -> None:
        spare = self.viewport().width() - sum(self._needed) if self.fills_its_width else 0
        arrows = [self._arrow_room(n) if spare < 0 else 1 for n in range(len(self._needed))]
        share = max(spare / max(sum(arrows), 1), -1)
        for column, (width, room) in enumerate(zip(self._needed, arrows, strict=True)):
            self.setColumnWidth(column, width + floor(share * room))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if self.fills_its_width:
            self._share_width()

    def selected_block(self) -> tuple[list[int], list[int]]:
        ranges = list(self.selectionModel().selection())  # type: ignore[call-overload]
        rows = {row for part in ranges for row in range(part.top(), part.bottom() + 1)}
        columns = {column for part in ranges for column in range(part.left(), part.right() + 1)}
        return sorted(rows), sorted(columns)

    def copy(self) -> None:
        model, (rows, columns) = self.model(), self.selected_block()
        cells = ((model.index(row, column).data(VALUE) for column in columns) for row in rows)
        text = "".join(
            "\t".join(formats.copied(box.value) for box in line) + "\n" for line in cells
        )
        QApplication.clipboard().setText(text)


class Boxed:
    """Keeps Qt from turning a Python value into one of its own."""

    __slots__ = ("value",)

    def __init__(self, value: Any) -> None:
        self.value = value


def csv_button(owner: QWidget, content: Callable[[], OutTable]) -> QToolButton:
    def export(style: CsvStyle) -> None:
        table = content()
        if path := dialogs.choose_target(owner, tr("Export the table"), f"{table.name}.csv", "CSV"):
            with dialogs.reporting(owner, tr("The table was not exported")), dialogs.waiting():
                write_file(path, csv_bytes(table, style))

    entries = [
        (tr("For Excel on this computer…"), lambda: export(formats.local_csv())),
        (tr("Standard CSV…"), lambda: export(STANDARD)),
    ]
    return menu_button("CSV", tr("Export the table as CSV"), entries, "export")
