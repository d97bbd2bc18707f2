"""The editor for each kind of cell."""

from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractItemModel
from PySide6.QtWidgets import (
    QComboBox,
    QCompleter,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from railplanner.files.tables.parse.cells import DATE_KINDS
from railplanner.gui.pages.editors.table_model import TableModel
from railplanner.gui.widgets import formats, set_role
from railplanner.gui.widgets.pickers import add_calendar, add_check_list
from railplanner.gui.widgets.tables import VALUE, Index, Role
from railplanner.model import InputError, Month, labels
from railplanner.model.cell_words import for_user
from railplanner.model.columns import Kind
from railplanner.text import trc

_HINTS = {  # not translated
    Kind.TIME_LIMIT: trc("example of typing", "32 months"),
    Kind.MONTH: "2027-01",
    Kind.DURATION: trc("example of typing", "2, or 3 h"),
    Kind.WEEKDAYS: for_user("Mon-Fri", Kind.WEEKDAYS),
    Kind.SEASON: for_user("Aug-Dec", Kind.SEASON),
}


def _line_of(editor: QWidget) -> Any:
    return editor.lineEdit() if isinstance(editor, QComboBox) else editor


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: TableModel) -> None:
        super().__init__(model)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column, project = self._model.columns[index.column()], self._model.document.project
        names = project.names_of(column.refers_to) if column.refers_to else []
        words = ["yes"] if column.kind is Kind.FLAG else column.choices
        names += [for_user(word, column.kind) for word in words]
        title = labels.header(column, project.currency, self._model.table.name)
        is_reference = column.refers_to and column.kind is Kind.NAME
        if is_reference or column.kind in (Kind.FLAG, Kind.CHOICE):
            box = QComboBox(parent, editable=True)
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            box.addItems(names if column.required else ["", *names])
            box.setAccessibleName(title)
            if completer := box.completer():
                completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            return box
        editor = QLineEdit(parent, placeholderText=_HINTS.get(column.kind, ""))
        editor.setAccessibleName(title)
        cell = self._model.index(index.row(), index.column())
        editor.textEdited.connect(lambda text: self._check(editor, cell, text))
        if column.kind is Kind.NAMES:
            add_check_list(editor, names)
        elif column.kind in DATE_KINDS:
            value = index.data(VALUE).value or project.start
            day = value.first_day if isinstance(value, Month) else value

            def fill_in(chosen: date) -> None:
                is_month = column.kind is Kind.MONTH
                editor.setText(formats.editable(Month.of(chosen) if is_month else chosen))

            add_calendar(editor, lambda: day, fill_in)
        return editor

    def _check(self, editor: QLineEdit, index: Index, text: str) -> None:
        try:
            self._model.read(index, text)
        except InputError:
            set_role(editor, "invalid")
        else:
            set_role(editor, "")

    def setEditorData(self, editor: Any, index: Index) -> None:
        line = _line_of(editor)
        # The model repaints when the problems change, which must not undo what is being typed.
        if not line.property("filled"):
            line.setProperty("filled", True)
            line.setText(index.data(Role.EditRole))
            line.selectAll()

    def setModelData(self, editor: Any, model: QAbstractItemModel, index: Index) -> None:
        model.setData(index, _line_of(editor).text())

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(0, 0, max(130 - option.rect.width(), 0), 0))
