"""Read-only tables that sort, copy and export, and what all tables share."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    Qt,
)
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QTableView, QToolButton, QWidget

from railplanner.files.atomic import write_file
from railplanner.files.tables.writing import STANDARD, CsvStyle, OutTable, csv_bytes
from railplanner.gui import dialogs, formats, widgets
from railplanner.gui.theme import icon

Index = QModelIndex | QPersistentModelIndex
Role = Qt.ItemDataRole
NO_PARENT = QModelIndex()
VALUE = Role.UserRole
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def sort_key(value: Any) -> tuple[bool, Any]:
    """Blanks go last."""
    if isinstance(value, str):
        return False, value.casefold()
    return value is None, getattr(value, "fewest_days", 0 if value is None else value)


class Table(QTableView):
    """Its model gives each cell's own value under the role VALUE."""

    def __init__(self, name: str, model: QAbstractItemModel) -> None:
        super().__init__()
        self.setAccessibleName(name)
        self.setModel(model)
        self.setAlternatingRowColors(True)
        self.setWordWrap(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 9)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setHighlightSections(False)
        widgets.action(self, "Copy", self.copy, QKeySequence.StandardKey.Copy, "content-copy")

    def allow_sorting(self) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setSortIndicatorClearable(True)
        self.setSortingEnabled(True)

    def fit_columns(self) -> None:
        self.resizeColumnsToContents()
        for column in range(self.model().columnCount()):
            self.setColumnWidth(column, min(max(self.columnWidth(column) + 6, 64), 340))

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


def menu_button(
    text: str, name: str, entries: Iterable[tuple[str, Callable[[], object]]], icon_name: str
) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(text)
    button.setAccessibleName(name)
    button.setIcon(icon(icon_name))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setMenu(menu := QMenu(button))
    menu.addActions([widgets.action(button, *entry) for entry in entries])
    return button


def csv_button(owner: QWidget, content: Callable[[], OutTable]) -> QToolButton:
    def export(style: CsvStyle) -> None:
        table = content()
        if path := dialogs.choose_target(owner, "Export the table", f"{table.name}.csv", "CSV"):
            with dialogs.reporting(owner, "The table was not exported"), dialogs.waiting():
                write_file(path, csv_bytes(table, style))

    entries = [
        ("For Excel on this computer…", lambda: export(formats.local_csv())),
        ("Standard CSV…", lambda: export(STANDARD)),
    ]
    return menu_button("CSV", "Export the table as CSV", entries, "download")


class RowsModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.headers: Sequence[str] = ()
        self.rows: list[Sequence[Any]] = []
        self.decimals = 2
        self._given: list[Sequence[Any]] = []
        self._sorting = -1, Qt.SortOrder.AscendingOrder

    def fill(self, headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
        self.beginResetModel()
        self.headers, self._given = headers, list(rows)
        column, order = self._sorting
        self.rows = self._given
        if 0 <= column < len(headers):
            self.rows = sorted(
                self._given,
                key=lambda row: (type(row[column]) is str, sort_key(row[column])),
                reverse=order == Qt.SortOrder.DescendingOrder,
            )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.fill(self.headers, self._given)

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.headers)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.headers):
            return None
        if role == Role.TextAlignmentRole:
            return RIGHT if self.rows and isinstance(self.rows[0][section], int | float) else LEFT
        return self.headers[section] if role == Role.DisplayRole else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self.rows[index.row()][index.column()]
        if role == Role.DisplayRole:
            return formats.shown(value, self.decimals)
        if role == Role.TextAlignmentRole:
            return RIGHT if isinstance(value, int | float) else LEFT
        return Boxed(value) if role == VALUE else None


class ResultTable(QWidget):
    def __init__(self, name: str, *controls: QWidget, decimals: int = 2) -> None:
        super().__init__()
        self.model = RowsModel()
        self.model.decimals = decimals
        self.view = Table(name, self.model)
        self.view.verticalHeader().hide()
        self.view.allow_sorting()
        self.title = widgets.label(name, "strong")
        self.empty = widgets.EmptyState()
        self.export = csv_button(self, lambda: OutTable(name, self.model.headers, self.model.rows))
        self.top = top = widgets.row(self.title, None, *controls, self.export)
        self.setLayout(layout := widgets.column(top, self.view, self.empty, grow=self.view))
        layout.setStretchFactor(self.empty, 1)
        layout.setSpacing(2)
        self.fill((), ())

    def fill(
        self, headers: Sequence[str], rows: Iterable[Sequence[Any]], if_empty: str = ""
    ) -> None:
        self.model.fill(headers, rows)
        self.empty.tell(if_empty)
        self.empty.setVisible(not self.model.rows)
        self.view.setVisible(bool(self.model.rows))
        self.view.fit_columns()
