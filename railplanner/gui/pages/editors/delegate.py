"""The editor for each kind of cell."""

from datetime import date
from typing import Any

from PySide6.QtCore import QAbstractItemModel, QDate, Qt
from PySide6.QtWidgets import (
    QCalendarWidget,
    QComboBox,
    QCompleter,
    QLineEdit,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
    QWidgetAction,
)

from railplanner.files.tables.cells import DATE_KINDS
from railplanner.gui.pages.editors.table_model import TableModel
from railplanner.gui.widgets import formats, literal, set_role
from railplanner.gui.widgets.tables import VALUE, Index, Role
from railplanner.gui.widgets.theme import icon
from railplanner.model import InputError, Month
from railplanner.model.columns import Kind

_HINTS = {
    Kind.TIME_LIMIT: "32 months",
    Kind.MONTH: "2027-01",
    Kind.DURATION: "2, or 3 h",
    Kind.SEASON: "Aug-Dec",
}


class CellDelegate(QStyledItemDelegate):
    def __init__(self, model: TableModel) -> None:
        super().__init__(model)
        self._model = model

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        column, project = self._model.columns[index.column()], self._model.document.project
        names = project.names_of(column.refers_to) if column.refers_to else []
        names += ["yes"] if column.kind is Kind.FLAG else column.choices
        if (column.refers_to and column.kind is Kind.NAME) or column.kind in (
            Kind.FLAG,
            Kind.CHOICE,
        ):
            box = QComboBox(parent, editable=True)
            box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
            box.addItems(names if column.required else ["", *names])
            box.setAccessibleName(column.name)
            if completer := box.completer():
                completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            return box
        editor = QLineEdit(parent, placeholderText=_HINTS.get(column.kind, ""))
        editor.setAccessibleName(column.name)
        cell = self._model.index(index.row(), index.column())
        editor.textEdited.connect(lambda text: self._check(editor, cell, text))
        if column.kind is Kind.NAMES:
            _add_picker(editor, "list", _check_list(editor, names))
        elif column.kind in DATE_KINDS:
            value = index.data(VALUE).value or project.start
            day = value.first_day if isinstance(value, Month) else value
            _add_picker(editor, "calendar", _calendar(editor, day, column.kind))
        return editor

    def _check(self, editor: QLineEdit, index: Index, text: str) -> None:
        try:
            self._model.read(index, text)
        except InputError:
            set_role(editor, "invalid")
        else:
            set_role(editor, "")

    def setEditorData(self, editor: Any, index: Index) -> None:
        line: Any = editor.lineEdit() if isinstance(editor, QComboBox) else editor
        # The model repaints when the problems change, which must not undo what is being typed.
        if not line.property("filled"):
            line.setProperty("filled", True)
            line.setText(index.data(Role.EditRole))
            line.selectAll()

    def setModelData(self, editor: Any, model: QAbstractItemModel, index: Index) -> None:
        model.setData(
            index, editor.currentText() if isinstance(editor, QComboBox) else editor.text()
        )

    def updateEditorGeometry(self, editor: QWidget, option: Any, index: Index) -> None:
        editor.setGeometry(option.rect.adjusted(0, 0, max(130 - option.rect.width(), 0), 0))


def _add_picker(editor: QLineEdit, icon_name: str, menu: QMenu) -> None:
    opener = editor.addAction(icon(icon_name), QLineEdit.ActionPosition.TrailingPosition)
    opener.setText("Choose")
    opener.setShortcut("Alt+Down")
    opener.triggered.connect(lambda: menu.popup(editor.mapToGlobal(editor.rect().bottomLeft())))


def _check_list(editor: QLineEdit, names: list[str]) -> QMenu:
    menu = QMenu(editor)
    entries = {name: menu.addAction(literal(name)) for name in names}

    def tick() -> None:
        typed = {name.strip() for name in editor.text().split("|")}
        for name, entry in entries.items():
            entry.setCheckable(True)
            entry.setChecked(name in typed)

    menu.aboutToShow.connect(tick)
    menu.triggered.connect(
        lambda: editor.setText(" | ".join(n for n, e in entries.items() if e.isChecked()))
    )
    return menu


def _calendar(editor: QLineEdit, day: date, kind: Kind) -> QMenu:
    menu = QMenu(editor)
    calendar, holder = QCalendarWidget(menu), QWidgetAction(menu)
    calendar.setSelectedDate(QDate(day.year, day.month, day.day))
    holder.setDefaultWidget(calendar)
    menu.addAction(holder)

    def choose(chosen: QDate) -> None:
        value = date(chosen.year(), chosen.month(), chosen.day())
        editor.setText(formats.editable(Month.of(value) if kind is Kind.MONTH else value))
        menu.close()
        editor.setFocus(Qt.FocusReason.PopupFocusReason)

    calendar.clicked.connect(choose)
    calendar.activated.connect(choose)
    return menu
