"""The values that hold for every row of a sheet, such as its vehicles' type."""

from collections.abc import Mapping, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLabel, QLineEdit, QWidget

from railplanner.files.tables.structure.layout import PREFIX, Layout
from railplanner.gui import widgets
from railplanner.text import tr

_GUESS = tr("The question mark says that this is a guess.")
_PREFIX_TITLE = tr("Prefix for names")


class FixedValues(QWidget):
    changed = Signal(str, str)  # a column's name or PREFIX, and its text; empty to take it away

    def __init__(self) -> None:
        super().__init__()
        self.fields: dict[str, QLineEdit] = {}
        self._labels: dict[str, QLabel] = {}
        self._titles: dict[str, str] = {}
        self._names: list[str] = []
        self.add = widgets.menu_button(
            tr("Add a value"), tr("A value for every row of the sheet"), (), "plus"
        )
        self.add.menu().aboutToShow.connect(self._list_names)
        self._row = widgets.row(widgets.label(tr("For every row:")), self.add, None)
        self.setLayout(self._row)

    def _list_names(self) -> None:
        self.add.menu().clear()
        for name in (name for name in self._names if name not in self.fields):
            text = widgets.literal(self._titles.get(name, name))
            self.add.menu().addAction(text, partial(self._ask_for, name))

    def _ask_for(self, name: str) -> None:
        self.open_field(name).setFocus()

    def open_field(self, name: str) -> QLineEdit:
        if name not in self.fields:
            self.fields[name] = field = QLineEdit()
            self._labels[name] = widgets.named(field, self._titles.get(name, name))
            field.setMinimumWidth(60)
            field.setMaximumWidth(110)
            field.editingFinished.connect(partial(self._take, name, field))
            for widget in (self._labels[name], field):
                self._row.insertWidget(self._row.indexOf(self.add), widget)
        return self.fields[name]

    def _take(self, name: str, field: QLineEdit) -> None:
        if field.isModified():
            field.setModified(False)
            self.changed.emit(
                name, field.text().lstrip() if name == PREFIX else field.text().strip()
            )

    def fill(self, layout: Layout, titles: Mapping[str, str], names: Sequence[str]) -> None:
        """`names` are the columns that may be added."""
        self._titles = {PREFIX: _PREFIX_TITLE, **titles}
        texts = {**layout.fixed, **({PREFIX: layout.prefix} if layout.prefix else {})}
        first = [PREFIX] if "vehicle" in names else []
        self._names = [*first, *sorted(names, key=lambda name: name != "as_of")]
        for name in self.fields.keys() - texts.keys():
            self.fields[name].setModified(False)
            for widget in (self.fields.pop(name), self._labels.pop(name)):
                widget.hide()
                widget.deleteLater()
        for name, text in texts.items():
            self.open_field(name).setText(text)
            title = widgets.literal(self._titles.get(name, name))
            is_guess = name in layout.guessed
            self._labels[name].setText(f"{title}?" if is_guess else title)
            self._labels[name].setToolTip(_GUESS if is_guess else "")
