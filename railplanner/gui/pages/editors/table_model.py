"""One of the project's tables, sorted and filtered, as an item model."""

from collections.abc import Mapping
from operator import is_
from typing import Any

from PySide6.QtCore import QAbstractTableModel, Qt, Signal
from PySide6.QtGui import QColor

from railplanner.gui.project.results import Results
from railplanner.gui.widgets import formats, tables, tip
from railplanner.gui.widgets.tables import LEFT, NO_PARENT, RIGHT, VALUE, Index, Role
from railplanner.gui.widgets.theme import colours
from railplanner.model import InputError, Problem, Project, labels
from railplanner.model.checks.cells import LARGEST
from railplanner.model.columns import VEHICLES, Column, Group, Table
from railplanner.model.edits.edit_rows import set_cells
from railplanner.model.standings import assumed_cells
from railplanner.text import sentences, tr, trc


class TableModel(QAbstractTableModel):
    """Sorting changes only the view: the project's own order decides the baseline."""

    refused = Signal(str)  # empty once an edit succeeds

    def __init__(self, results: Results, table: Table) -> None:
        super().__init__(results)
        self.document, self.table, self._results = results.document, table, results
        self.columns: tuple[Column, ...] = ()
        self.order: list[int] = []  # the project's row for each row of the view
        self._rows: tuple[Any, ...] = ()
        self._problems: dict[tuple[int | None, str | None], Problem] = {}
        self._named = False
        self.wanted: set[Group] = set()  # the groups of columns to show even while they are empty
        self._in_use: tuple[tuple[Any, Any], set[Group]] | None = None  # and in which rows
        self._assumed: dict[int, dict[str, Any]] = {}
        self._filter, self._sorting = "", (-1, Qt.SortOrder.AscendingOrder)
        self.document.changed.connect(self._follow)
        self.document.replaced.connect(self._start_afresh)
        results.changed.connect(self._mark_problems)

    def _start_afresh(self) -> None:
        self.wanted.clear()
        self._arrange()

    def _columns_now(self) -> tuple[Column, ...]:
        # A group stays once it has had data, so that it does not vanish from under the cursor.
        project = self.document.project
        rows = getattr(project, self.table.name), project.policies
        if not (self._in_use and all(map(is_, rows, self._in_use[0]))):
            self._in_use = rows, project.groups_in_use(self.table)
        self.wanted |= self._in_use[1]
        return project.columns_of(self.table, self.wanted)

    def want(self, group: Group, is_wanted: bool = True) -> None:
        self.wanted = self.wanted | {group} if is_wanted else self.wanted - {group}
        self._arrange()

    def _assumption(self, row: int, column: Column) -> Any:
        """What a blank cell of a vehicle's history is taken to hold, if that is assumed."""
        if self.table is VEHICLES and row not in self._assumed:
            evaluation = self._results.current
            is_valid = evaluation and evaluation.baseline
            self._assumed[row] = assumed_cells(self.document.project, row) if is_valid else {}
        return self._assumed.get(row, {}).get(column.name)

    def _follow(self) -> None:
        project = self.document.project
        rows = getattr(project, self.table.name)
        if len(rows) != len(self._rows) or self._columns_now() != self.columns:
            self._arrange()
        else:  # a row does not jump away from under the cursor
            self._rows = rows
            self._repaint()
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(self.columns) - 1)

    def _arrange(self) -> None:
        self.beginResetModel()
        project = self.document.project
        rows = self._rows = getattr(project, self.table.name)
        self.columns = self._columns_now()
        self.order = [n for n, row in enumerate(rows) if not self._filter or self._matches(row)]
        place, direction = self._sorting
        if 0 <= place < len(self.columns):
            backwards = direction == Qt.SortOrder.DescendingOrder
            self.order.sort(
                key=lambda n: tables.sort_key(self.columns[place].get(rows[n])), reverse=backwards
            )
        self.endResetModel()

    def _matches(self, row: Any) -> bool:
        filled = (column for column in self.columns if column.get(row))
        return any(self._filter in formats.cell_of(column, row).casefold() for column in filled)

    def _mark_problems(self) -> None:
        own = (p for p in reversed(self._results.problems) if p.table == self.table.name)
        self._assumed = {}
        self._problems = {(problem.row, problem.column): problem for problem in own}
        self._repaint()

    def _repaint(self) -> None:
        if self.order:
            last = self.index(len(self.order) - 1, len(self.columns) - 1)
            self.dataChanged.emit(self.index(0, 0), last)

    def name_rows(self, named: bool) -> None:
        """Put the first column in the row headers too, for when it has scrolled out of sight."""
        if named != self._named and self.order:
            self._named = named
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(self.order) - 1)

    def set_filter(self, text: str) -> None:
        self._filter = text.strip().casefold()
        self._arrange()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self._arrange()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | Qt.ItemFlag.ItemIsEditable

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if orientation == Qt.Orientation.Vertical:
            if role != Role.DisplayRole or section >= len(self.order):
                return None
            row = self.order[section]
            name = str(self.columns[0].get(self._rows[row]))[:24]
            return f"{row + 1}  {name}" if self._named else row + 1
        if section >= len(self.columns):
            return None
        column = self.columns[section]
        if role == Role.DisplayRole:
            return labels.header(column, self.document.project.currency, self.table.name)
        if role == Role.TextAlignmentRole:
            return RIGHT if column.kind in LARGEST else LEFT
        text = labels.explanation(column, self.table.name)
        return tip(text) if role == Role.ToolTipRole and text else None

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        row, column = self.order[index.row()], self.columns[index.column()]
        if column.level and (assumed := self._assumption(row, column)) is not None:
            looks = {
                Role.DisplayRole: f"{formats.shown(assumed, 0)}*",
                Role.ForegroundRole: QColor(colours().muted),
                Role.ToolTipRole: tip(tr("Assumed, not on record. Type the real value over it.")),
            }
            if role in looks:
                return looks[Role(role)]
        if role == Role.DisplayRole:
            return formats.cell_of(column, self._rows[row])
        if role == Role.EditRole:
            return formats.editable_cell(column, self._rows[row])
        if role == VALUE:
            return tables.Boxed(column.get(self._rows[row]))
        if role == Role.TextAlignmentRole:
            return RIGHT if column.kind in LARGEST else LEFT
        problem = self._problems.get((row, column.name))
        if problem and role == Role.BackgroundRole:
            return QColor(colours().warning_fill if problem.warning else colours().error_fill)
        return tip(problem.message) if problem and role == Role.ToolTipRole else None

    def read(self, index: Index, text: str) -> Any:
        """The value that text means in a cell. Raises InputError, naming the cell."""
        row, column = self.order[index.row()], self.columns[index.column()]
        try:
            return formats.parsed(text, column, self.document.project.currency)
        except ValueError as error:
            raise InputError([Problem(str(error), self.table.name, row, column.name)]) from None

    def setData(self, index: Index, value: Any, role: int = Role.EditRole) -> bool:
        if value == self.data(index, Role.EditRole):
            return True
        row, column = self.order[index.row()], self.columns[index.column()]
        try:
            self.put(
                trc("undo", "edit {column}", column=column.name),
                {(row, column): self.read(index, str(value))},
            )
        except InputError as error:
            self.refused.emit(sentences(tr("Not changed."), str(error)))
            return False
        return True

    def put(
        self, text: str, cells: Mapping[tuple[int, Column], Any], project: Project | None = None
    ) -> None:
        if cells:
            self.document.edit(text, set_cells(project or self.document.project, self.table, cells))
        self.refused.emit("")
