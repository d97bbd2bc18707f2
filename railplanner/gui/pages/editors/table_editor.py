"""The page for one of the project's tables."""

from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QApplication, QLineEdit, QTextBrowser, QWidget

from railplanner.files.tables.export.tables import input_table
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.paste import read_block
from railplanner.gui import widgets
from railplanner.gui.pages.editors.delegate import CellDelegate
from railplanner.gui.pages.editors.table_model import TableModel
from railplanner.gui.pages.editors.workshop_forms import Form, Holidays, Outside, Pool, WorkingDays
from railplanner.gui.pages.editors.workshop_tools import LongerVisits, set_up_button
from railplanner.gui.pages.keys import Page
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs, tables
from railplanner.gui.widgets.asking import read_asking
from railplanner.model import InputError, Level, labels
from railplanner.model.columns import CLOSURES, POLICIES, WORKSHOPS, Column, Group, Table
from railplanner.model.edits import add_rows, edit_rows
from railplanner.model.paper_fleets import PAPER_POLICIES
from railplanner.text import sentences, tr, trc

_Key = QKeySequence.StandardKey
_FEW_ROWS = 8
_FORMS: dict[str, tuple[type[Form], ...]] = {
    WORKSHOPS.name: (WorkingDays, Holidays, Outside, Pool),
    CLOSURES.name: (Holidays,),
}


class TableEditor(QWidget):
    def __init__(self, results: Results, table: Table) -> None:
        super().__init__()
        self.document, self.table = results.document, table
        self._fitted_for = -1
        self.model = TableModel(results, table)
        title = Page[table.name.upper()].title
        self.view = view = tables.Table(title, self.model)
        view.setItemDelegate(CellDelegate(self.model))
        view.allow_sorting()
        self.banner = widgets.Banner("error")
        self.empty = widgets.EmptyState()
        text = tr("This table is empty. Add a row, or paste some from a spreadsheet.")
        self.empty.tell(text, tr("Add a row"), self.add)
        self.filter = QLineEdit(placeholderText=tr("Filter"), clearButtonEnabled=True)
        self.filter.setMaximumWidth(200)
        self.filter.setAccessibleName(tr("Filter: {table}", table=title))
        self.filter.textChanged.connect(self.model.set_filter)
        self.paste_action = widgets.action(self, tr("Paste"), self.paste, _Key.Paste, "paste")
        self.add_action = widgets.action(self, tr("Add"), self.add, Qt.Key.Key_Insert, "plus")
        self.duplicate_action = widgets.action(
            self, tr("Duplicate"), self.duplicate, "Ctrl+D", "copy"
        )
        self.delete_action = widgets.action(self, tr("Delete"), self.delete, "Ctrl+Del", "bin")
        widgets.action(self, tr("Filter"), self.filter.setFocus, _Key.Find)
        for each in (self.paste_action, self.add_action):  # an empty table cannot hold the focus
            each.setShortcutContext(Qt.ShortcutContext.WindowShortcut)
        row_actions = [self.add_action, self.duplicate_action, self.delete_action]
        view.addAction(self.paste_action)
        widgets.action(view, tr("Clear cells"), self.clear, Qt.Key.Key_Delete)
        view.addActions(row_actions)
        widgets.action(view, tr("Move row up"), partial(self.move_row, -1), "Alt+Shift+Up", "up")
        widgets.action(
            view, tr("Move row down"), partial(self.move_row, 1), "Alt+Shift+Down", "down"
        )
        tools: list[QWidget] = [widgets.tool_button(each) for each in row_actions]
        if table is POLICIES:
            library = [*PAPER_POLICIES.values(), (add_rows.NEW_LEVEL,)]
            entries = [(levels[0].policy, partial(self._add_policy, levels)) for levels in library]
            self.library = widgets.menu_button(
                tr("Add policy"), tr("Add a policy"), entries, "wrench"
            )
            tools.append(self.library)
        if forms := _FORMS.get(table.name):
            self.set_up = set_up_button(self, self.document, *forms)
            tools.append(self.set_up)
        self.groups = widgets.menu_button(tr("Columns"), tr("Show more columns"), (), "columns")
        self.groups.menu().aboutToShow.connect(self._list_groups)
        if any(column.group for column in table.columns):
            tools.append(self.groups)
        export = tables.csv_button(self, lambda: input_table(self.document.project, table))
        top = widgets.row(
            heading := widgets.label(title, "title"), None, *tools, export, self.filter
        )
        hint = widgets.label(labels.TABLE_HELP[table.name], "muted", wrap=True)
        self.captions = heading, hint
        self.guide = QTextBrowser()  # for the room that a short table leaves
        self.guide.setAccessibleName(tr("What the columns mean"))
        self.guide.setProperty("role", "card")
        self.guide.document().setDocumentMargin(12)
        shares: dict[QWidget, int] = {view: 1, self.empty: 1, self.guide: 1}
        self.remark = LongerVisits(self.document) if table is WORKSHOPS else widgets.Banner("note")
        notes = hint, self.banner, self.remark
        self.setLayout(widgets.column(top, *notes, *shares, margin=12, grow=shares))
        view.horizontalScrollBar().valueChanged.connect(
            lambda offset: self.model.name_rows(offset > 0)
        )
        self.model.refused.connect(self.banner.tell)
        self.model.modelReset.connect(self._after_reset)
        self.document.replaced.connect(self._start_afresh)

    @property
    def _rows(self) -> Any:
        return getattr(self.document.project, self.table.name)

    def _start_afresh(self) -> None:
        self.filter.clear()
        self.banner.tell("")
        self._fitted_for = -1

    def _list_groups(self) -> None:
        """A group that holds data cannot be hidden."""
        menu, project = self.groups.menu(), self.document.project
        menu.clear()
        own = {c.group for c in project.columns_of(self.table)}
        in_use = project.groups_in_use(self.table)
        for group, title in labels.GROUPS.items():
            if group in own and (group is not Group.ASSUMED or group in in_use):
                entry = menu.addAction(title)
                entry.setCheckable(True)
                entry.setChecked(group in self.model.wanted)
                entry.setEnabled(group not in in_use)
                entry.triggered.connect(lambda is_on, group=group: self._show_group(group, is_on))

    def _show_group(self, group: Group, is_on: bool) -> None:
        self.model.want(group, is_on)
        if places := [n for n, column in enumerate(self.model.columns) if column.group is group]:
            left = self.view.horizontalHeader().sectionPosition(places[0])
            self.view.horizontalScrollBar().setValue(left)

    def _after_reset(self) -> None:
        self.empty.setVisible(not self._rows)
        self.view.setVisible(bool(self._rows))
        self.guide.setVisible(is_short := len(self._rows) <= _FEW_ROWS)
        if is_short:
            self.guide.setHtml(
                labels.guide(self.model.columns, self.document.project.currency, self.table.name)
            )
        if self.isVisible():
            self._fit()

    def showEvent(self, event: object) -> None:
        self._fit()

    def _fit(self) -> None:
        """Once for each set of columns, so that widths that the user has set stay."""
        if self.model.order and self._fitted_for != len(self.model.columns):
            self._fitted_for = len(self.model.columns)
            self.view.fit_columns()

    def go_to(self, row: int | None, column: str | None) -> None:
        if row is not None and row not in self.model.order:
            self.filter.clear()
        for each in self.document.project.columns_of(self.table):
            if each.name == column and each.group and each.group not in self.model.wanted:
                self.model.want(each.group)
        if row in self.model.order:
            names = [each.name for each in self.model.columns]
            place = names.index(column) if column in names else 0
            self.view.setCurrentIndex(self.model.index(self.model.order.index(row), place))
        self.view.setFocus()

    def _selected_rows(self) -> list[int]:
        return [self.model.order[row] for row in self.view.selected_block()[0]]

    def add(self) -> None:
        project, place = add_rows.with_new_row(self.document.project, self.table)
        self.document.edit(trc("undo", "add row"), project)
        self.go_to(place, None)

    def duplicate(self) -> None:
        project, place = self.document.project, None
        for row in self._selected_rows():
            project, place = add_rows.with_new_row(project, self.table, self._rows[row])
        self.document.edit(trc("undo", "duplicate rows"), project)
        self.go_to(place, None)

    def move_row(self, step: int) -> None:
        """The project's own order ranks a policy's levels, and decides the fixed assignment."""
        project, rows = self.document.project, self._selected_rows()
        if rows and 0 <= (to := rows[0] + step) < len(self._rows):
            self.view.sortByColumn(-1, Qt.SortOrder.AscendingOrder)
            self.document.edit(
                trc("undo", "move row"), edit_rows.with_row_moved(project, self.table, rows[0], to)
            )
            self.go_to(to, None)

    def delete(self) -> None:
        project, rows = self.document.project, set(self._selected_rows())
        if not rows:
            return
        if uses := edit_rows.dependants(project, self.table, rows):
            text = f"{dialogs.abridged(uses)}\n\n" + tr("Delete all the same?")
            if not dialogs.confirm(self, tr("This is in use"), text, tr("Delete")):
                return
        self.document.edit(
            trc("undo", "delete rows"), edit_rows.without_rows(project, self.table, rows)
        )
        self.go_to(min(min(rows), len(self._rows) - 1), None)

    def clear(self) -> None:
        model = self.model
        try:
            cells = {
                (model.order[index.row()], model.columns[index.column()]): model.read(index, "")
                for index in self.view.selectedIndexes()
            }
            model.put(trc("undo", "clear cells"), cells)
        except InputError as error:
            self.banner.tell(sentences(tr("Not cleared."), dialogs.abridged(error.problems, 3)))

    def paste(self) -> None:
        """From the selection's corner on, adding rows as needed. One cell fills the selection."""
        model, project, text = self.model, self.document.project, QApplication.clipboard().text()
        rows, columns = self.view.selected_block()
        top, left = rows[0] if rows else len(model.order), columns[0] if columns else 0
        if not text:
            return
        notes: list[str] = []
        known = project.columns_of(self.table)

        def read(options: ReadOptions) -> list[dict[Column, Any]]:
            return read_block(text, model.columns, left, options, project.currency, known, notes)

        try:
            block = read_asking(self, read)
            if not block:
                return
            if len(block) == 1 and rows:
                block *= len(rows)
                targets = [model.order[row] for row in rows]
            else:
                targets = model.order[top : top + len(block)]
            project, added = add_rows.with_more_rows(project, self.table, len(block) - len(targets))
            cells = {
                (row, column): value
                for row, values in zip([*targets, *added], block, strict=True)
                for column, value in values.items()
            }
            model.put(trc("undo", "paste"), cells, project)
            self.banner.tell(dialogs.abridged(notes, 3))
        except InputError as error:
            self.banner.tell(tr("Nothing was pasted.") + f"\n{dialogs.abridged(error.problems, 5)}")

    def _add_policy(self, levels: tuple[Level, ...]) -> None:
        place = len(self.document.project.policies)
        self.document.edit(
            trc("undo", "add policy"), add_rows.with_policy(self.document.project, levels)
        )
        self.go_to(place, None)
