"""One sheet's choices in the import dialog: its table, its rows, its columns and its mends."""

from collections.abc import Callable

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QWidget

from railplanner.files.tables.mapping.choices import Choices
from railplanner.files.tables.structure.bound_sheet import IMPORTED, Mode, Part
from railplanner.files.tables.structure.data_rows import body_of
from railplanner.files.tables.structure.layout import PREFIX, Layout
from railplanner.files.tables.structure.planned_months import Planned, month_columns
from railplanner.files.tables.structure.values import Source
from railplanner.gui import widgets
from railplanner.gui.pages.importing.fixed_values import FixedValues
from railplanner.gui.pages.importing.preview import Preview
from railplanner.model import Month
from railplanner.model.columns import LOGS, VEHICLES, Column, Group
from railplanner.model.labels import TABLE_NAMES, titles
from railplanner.text import tr, trc, trn

_MODES = {
    Mode.UPDATE: tr("Update by name, and add the rest"),
    Mode.ADD: tr("Add to the table"),
    Mode.REPLACE: tr("Replace the table"),
}
_MOST_ROWS_SIFTED = 10_000  # to show which are data
_PLANNED = {
    None: tr("Skip them"),
    Planned.RUN: tr("Book them; if due earlier, run on"),
    Planned.WAIT: tr("Book them; if due earlier, wait"),
    Planned.BOTH: tr("Book them; if due earlier, go in then too"),
}


def _may_be_fixed(column: Column, part: Part) -> bool:
    """Whether one value could well hold for all of a sheet's rows."""
    if column.level or column.name.startswith(("last_", "heaviest_")):
        return False
    is_name = column.name == part.table.key[0] and column.name not in ("policy", "workshop")
    is_own = is_name or column.name in ("odometer", "workshop_level", "back_on", "current_job")
    return column.group in (None, Group.USUAL_WORK) and (not is_own or part.table.name in LOGS)


class SheetPanel(QWidget):
    changed = Signal()

    def __init__(self, choices: Choices, has_project: bool) -> None:
        super().__init__()
        self.choices, self.place, self._has_project = choices, 0, has_project
        self.table, self.mode, self.planned = QComboBox(), QComboBox(), QComboBox()
        self.table.addItems([tr("(skip this sheet)"), *(TABLE_NAMES[name] for name in IMPORTED)])
        self.mode.addItems(list(_MODES.values()))
        self.mode.setAccessibleName(tr("How"))
        self.planned.addItems(list(_PLANNED.values()))
        self._planned_label = widgets.named(self.planned, tr("Month columns"))
        self.header = widgets.spin_box("", 0, 2_000, 1)
        self.header.setSpecialValueText(trc("a header", "none"))
        self.header_rows = widgets.spin_box("", 1, 3, 1)
        self.last = widgets.spin_box("", 0, 1, 0)
        self.last.setSpecialValueText(tr("find it"))
        self.together = QCheckBox()
        self.together.setChecked(True)
        self.fixed, self.preview = FixedValues(), Preview()
        self.fault = widgets.label(role="bad", wrap=True)
        self.skip_cells = widgets.action(
            self.preview, tr("Skip the cell"), self._skip_cells, Qt.Key.Key_Delete
        )
        self.skip_rows = widgets.action(self.preview, tr("Skip the row"), self._skip_rows)
        self.end_here = widgets.action(self.preview, tr("End the table here"), self._end_here)
        self.restore = widgets.action(self.preview, tr("Restore"), self._restore)
        self._lay_out()
        tables, modes, ways = [None, *IMPORTED.values()], list(_MODES), list(_PLANNED)
        self.table.activated.connect(lambda n: self._apply(Choices.set_table, tables[n]))
        self.mode.activated.connect(lambda n: self._apply(Choices.set_mode, modes[n]))
        self.planned.activated.connect(lambda n: self._apply(Choices.set_planned, ways[n]))
        self.last.valueChanged.connect(lambda row: self._change(last=row - 1 if row else None))
        self.together.toggled.connect(lambda is_on: setattr(self.choices, "together", is_on))
        self.fixed.changed.connect(self._fix)
        self.preview.mapped.connect(self._map, Qt.ConnectionType.QueuedConnection)
        self.preview.cells.mended.connect(self._mend)
        for box in (self.header, self.header_rows):
            box.valueChanged.connect(self._choose_header)

    def _lay_out(self) -> None:
        rows = {
            tr("Header ends in row"): self.header,
            tr("Header rows"): self.header_rows,
            tr("Last row"): self.last,
        }
        table = widgets.captioned({tr("Table"): self.table})
        self._sheet_row = widgets.holding(widgets.row(*table, self.mode, None))
        header = widgets.row(*widgets.captioned(rows), None, self.together)
        self._months = widgets.holding(widgets.row(self._planned_label, self.planned, None))
        self._column_rows = widgets.holding(widgets.column(header, self.fixed, self._months))
        actions = map(widgets.tool_button, self.preview.actions())
        hint = widgets.label(
            tr("Double-click a cell to mend it. Your file is not changed."), "muted"
        )
        self._tools = widgets.holding(widgets.row(hint, None, *actions))
        rest = self._column_rows, self.fault, self.preview, self._tools
        self.setLayout(widgets.column(self._sheet_row, *rest, grow=self.preview))

    def show_step(self, is_for_columns: bool) -> None:
        self._sheet_row.setVisible(not is_for_columns)
        for widget in (self._column_rows, self._tools):
            widget.setVisible(is_for_columns)
        self.preview.offer_choices(is_for_columns)

    def show_sheet(self, place: int, start: Month) -> None:
        self.place, sheet, part = place, self.choices.sheets[place], self.choices.parts.get(place)
        self.table.setCurrentIndex(list(IMPORTED).index(part.table.name) + 1 if part else 0)
        for control in (self.header, self.header_rows, self.last, self.fixed, self._tools):
            control.setEnabled(part is not None)
        columns = self.choices.columns_of(part.table) if part else ()
        names = titles(self.choices.offered_for(place), part.table.name if part else "")
        is_list = part is not None and part.table is VEHICLES
        months = month_columns(sheet, part.layout, start) if part and is_list else {}
        alike = len(self.choices.alike(place)) if part else 0
        self.together.setText(
            trn(
                "Same columns for {count} sheet like it",
                "Same columns for {count} sheets like it",
                alike,
            )
        )
        self.fault.setText(f"{sheet.name}: {sheet.fault}")
        if months:
            first, last = min(months.values()), max(months.values())
            self._planned_label.setText(tr("Columns for {first} to {last}", first=first, last=last))
        shown = {
            self.together: alike,
            self.fault: sheet.fault,
            self.fixed: part,
            self.mode: part and self._has_project,
            self._months: months,
        }
        for widget, is_shown in shown.items():
            widget.setVisible(bool(is_shown))
        if part:
            layout = part.layout
            self.mode.setCurrentIndex(list(_MODES).index(part.mode))
            self.planned.setCurrentIndex(list(_PLANNED).index(part.planned))
            self.fixed.fill(
                layout,
                titles(columns, part.table.name),
                [c.name for c in columns if _may_be_fixed(c, part)],
            )
            numbers = {
                self.header: layout.header + 1,
                self.header_rows: layout.header_rows,
                self.last: 0 if layout.last is None else layout.last + 1,
            }
            with QSignalBlocker(self.last):
                self.last.setMaximum(len(sheet.rows))
            for box, value in numbers.items():
                with QSignalBlocker(box):
                    box.setValue(value)
        is_quick = len(sheet.rows) <= _MOST_ROWS_SIFTED
        body = body_of(Source(sheet, part.layout, columns)) if part and is_quick else None
        self.preview.cells.data_rows = set(body.row_numbers) if body else None
        self.preview.fill(
            sheet, part.layout if part else None, names, months if part and part.planned else ()
        )

    def _apply(self, change: Callable[..., object], *values: object, **layout: object) -> None:
        """One of the methods of `Choices`, to this sheet."""
        change(self.choices, self.place, *values, **layout)
        self.changed.emit()

    def _change(self, **layout: object) -> None:
        self._apply(Choices.change, **layout)

    def _choose_header(self) -> None:
        self._apply(Choices.set_header, self.header.value() - 1, self.header_rows.value())

    def _map(self, column: int, name: str) -> None:
        self._apply(Choices.set_column, column, name)

    def _fix(self, name: str, text: str) -> None:
        if name == PREFIX:
            self._change(prefix=text, guessed=self._layout.guessed - {PREFIX})
        else:
            self._apply(Choices.set_fixed, name, text)

    @property
    def _layout(self) -> Layout:
        return self.choices.parts[self.place].layout

    def _mend(self, row: int, column: int, text: str) -> None:
        self._change(mends={**self._layout.mends, (row, column): text})

    def _skip_cells(self) -> None:
        if cells := self.preview.chosen_cells():
            self._change(mends={**self._layout.mends, **dict.fromkeys(cells, "")})

    def _skip_rows(self) -> None:
        if rows := {row for row, _ in self.preview.chosen_cells()}:
            self._change(skipped_rows=self._layout.skipped_rows | rows)

    def _end_here(self) -> None:
        if self.place in self.choices.parts and self.preview.currentIndex().row() > 0:
            self._change(last=self.preview.currentIndex().row() - 1)

    def _restore(self) -> None:
        if cells := set(self.preview.chosen_cells()):
            mends = {cell: text for cell, text in self._layout.mends.items() if cell not in cells}
            self._change(
                mends=mends, skipped_rows=self._layout.skipped_rows - {row for row, _ in cells}
            )
