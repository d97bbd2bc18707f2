"""A read-only table of results, with a title, sorting and export."""

from collections.abc import Iterable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from railplanner.analysis.listing import Listing
from railplanner.files.tables.export.csv_file import OutTable
from railplanner.gui import widgets
from railplanner.gui.widgets import formats, tables
from railplanner.gui.widgets.tables import LEFT, NO_PARENT, RIGHT, VALUE, Index, Role
from railplanner.text.phrases import in_two_lines

_LONG_TEXT = 20


class RowsModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.headers: Sequence[str] = ()
        self.rows: list[Sequence[Any]] = []
        self.decimals = 2
        self.has_two_lines = False  # in its headers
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
                key=lambda row: (type(row[column]) is str, tables.sort_key(row[column])),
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
            return RIGHT if self._ends_in_a_number(section) else LEFT
        if role != Role.DisplayRole:
            return None
        return in_two_lines(self.headers[section]) if self.has_two_lines else self.headers[section]

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        value = self.rows[index.row()][index.column()]
        if role == Role.DisplayRole:
            return formats.shown(value, self.decimals)
        if role == Role.TextAlignmentRole:
            is_right = isinstance(value, int | float) or self._ends_in_a_number(index.column())
            return RIGHT if is_right else LEFT
        if role == Role.ToolTipRole:
            text = formats.shown(value, self.decimals)
            return widgets.tip(text) if len(text) > _LONG_TEXT else formats.exact(value)
        return tables.Boxed(value) if role == VALUE else None

    def _ends_in_a_number(self, column: int) -> bool:
        return bool(self.rows) and isinstance(self.rows[-1][column], int | float)


class _View(tables.Table):
    """Its headers take two lines where one would put columns out of sight."""

    def __init__(self, name: str, model: RowsModel) -> None:
        super().__init__(name, model)
        self._rows, self._width_in_one_line = model, 0
        self.verticalHeader().hide()
        self.fills_its_width = True

    def fit_columns(self) -> None:
        self._break_headers(False)
        self._width_in_one_line = self.least_width()
        self._break_if_narrow()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._break_if_narrow()
        super().resizeEvent(event)

    def _break_if_narrow(self) -> None:
        # By the whole width, which a scroll bar's coming and going does not change.
        room = self.width() - self.verticalScrollBar().sizeHint().width()
        if (is_narrow := self._width_in_one_line > room) != self._rows.has_two_lines:
            self._break_headers(is_narrow)

    def _break_headers(self, has_two_lines: bool) -> None:
        self._rows.has_two_lines = has_two_lines
        if last := self._rows.columnCount():
            self._rows.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, last - 1)
        super().fit_columns()


class ResultTable(QWidget):
    def __init__(
        self, name: str, *controls: QWidget, decimals: int = 2, is_sortable: bool = True
    ) -> None:
        super().__init__()
        self.model = RowsModel()
        self.model.decimals = decimals
        self.view = _View(name, self.model)
        if is_sortable:
            self.view.allow_sorting()
        self.title = widgets.label(name, "strong")
        self.empty = widgets.EmptyState()
        self.export = tables.csv_button(
            self, lambda: OutTable(name, self.model.headers, self.model.rows)
        )
        self.top = widgets.row(self.title, None, *controls, self.export)
        rows = self.top, self.view, self.empty
        self.column = widgets.column(*rows, spacing=2, grow={self.view: 1, self.empty: 1})
        self.setLayout(self.column)
        self._keys: list[str] = []
        self.fill((), ())

    def fill(
        self, headers: Sequence[str], rows: Iterable[Sequence[Any]], if_empty: str = ""
    ) -> None:
        self.model.fill(headers, rows)
        self.empty.tell(if_empty)
        self.empty.setVisible(not self.model.rows)
        self.view.setVisible(bool(self.model.rows))
        self.view.fit_columns()

    def show_listing(self, listing: Listing, if_empty: str = "") -> None:
        self._keys = listing.keys
        self.fill(listing.labels, listing.shown_rows(), if_empty)

    def selected_cells(self, key: str) -> list[Any]:
        """The selected rows' cells in that column of the listing."""
        return [self.model.rows[n][self._keys.index(key)] for n in self.view.selected_block()[0]]
