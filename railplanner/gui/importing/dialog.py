"""The import dialog: which sheet is which table, where its header is, and which column is which."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QListWidget, QPlainTextEdit, QWidget

from railplanner.files.tables.importing import IMPORTED, lacks_work
from railplanner.files.tables.merging import Imported, Mode, import_parts
from railplanner.files.tables.options import AmbiguityError, ReadOptions
from railplanner.files.tables.settings import SETTINGS_TABLE, read_settings
from railplanner.files.tables.sheet import Sheet
from railplanner.files.tables.sheets import read_sheets, table_files
from railplanner.gui import dialogs, widgets
from railplanner.gui.editors.fields import (
    MonthEdit,
    currency_box,
    money_box,
    months_box,
    stand_in_box,
)
from railplanner.files.tables.mapping.choices import Choices
from railplanner.gui.importing.preview import Preview
from railplanner.model import InputError, Project
from railplanner.model.columns import JOBS, READINGS, TABLES
from railplanner.model.phrases import counted

_MODES = {
    Mode.UPDATE: "Update by name, and add the rest",
    Mode.ADD: "Add to the table",
    Mode.REPLACE: "Replace the table",
}


def open_import(
    parent: QWidget, paths: list[Path], project: Project | None
) -> "ImportDialog | None":
    """Read the files and show the dialog. Without a project, the import makes a new one."""
    files = [file for path in paths for file in (table_files(path) if path.is_dir() else [path])]
    with dialogs.reporting(parent, "The file cannot be read"):
        sheets = dialogs.read_asking(parent, lambda options: read_sheets(files, options.encoding))
        if sheets == []:
            raise InputError("There are no tables there.")
        if sheets:
            name = paths[0].stem if len(paths) == 1 else paths[0].parent.name
            dialog = ImportDialog(parent, sheets, project, name)
            dialog.open()
            return dialog
    return None


class ImportDialog(QDialog):
    """Once it is accepted, `imported` holds the result."""

    def __init__(
        self, parent: QWidget, sheets: list[Sheet], project: Project | None, name: str
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Import tables")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1080, 620)
        self.imported: Imported | None = None
        self._project = project
        self._settings: dict[str, Any] = {"name": name}
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self.check)
        self._build()
        self._choices = Choices(sheets, self._base())
        self._settings_place: int | None = None
        if SETTINGS_TABLE in self._choices.names and not project:
            self._take_settings(self._choices.names.index(SETTINGS_TABLE))
        self.sheet_list.addItems([sheet.name for sheet in sheets])
        self.sheet_list.setCurrentRow(min(self._choices.parts, default=0))

    def _build(self) -> None:
        self.sheet_list = QListWidget()
        self.sheet_list.setMaximumWidth(230)

        self.table, self.mode = QComboBox(), QComboBox()
        self.table.addItems(["(skip this sheet)", *IMPORTED])
        self.mode.addItems(list(_MODES.values()))
        self.mode.setAccessibleName("How")
        self.mode.setVisible(self._project is not None)
        self.header = widgets.spin_box("", 0, 2_000, 1)
        self.header_rows = widgets.spin_box("", 1, 3, 1)
        self.header.setSpecialValueText("none")
        self.preview = Preview()
        self.messages = QPlainTextEdit(readOnly=True)
        self.messages.setMaximumHeight(110)
        self.messages.setAccessibleName("Errors and skipped rows")
        self.status = widgets.label()
        self.start, self.months, self.currency = MonthEdit(), months_box(), currency_box()
        fields = {"First month": self.start, "Horizon": self.months, "Currency": self.currency}
        self.stand_in_days, self.hire = stand_in_box(), money_box("not known")
        self.hire.setToolTip(
            widgets.tip(
                "What a day costs on which a job is not run, for jobs without a price of their own."
            )
        )
        self.queue = QCheckBox("Visits queue for bays")
        self.queue.setToolTip(widgets.tip("For workshops whose table has no column 'queue'."))
        self.usual_work = QCheckBox("Take each vehicle's usual work from its readings")
        self.queue.setChecked(True)
        self.usual_work.setChecked(True)
        rules = widgets.captioned({"Stand-ins from": self.stand_in_days, "Hire a day": self.hire})
        horizon = widgets.holding(widgets.row(*widgets.captioned(fields), *rules, self.queue, None))
        horizon.setVisible(self._project is None)
        self.ok = widgets.button("Import", self._import, "primary")
        self.ok.setDefault(True)
        fields_above = {
            "Table": self.table,
            "Header ends in row": self.header,
            "Header rows": self.header_rows,
        }
        top = widgets.row(*widgets.captioned(fields_above), None, self.mode)
        left = widgets.column(widgets.named(self.sheet_list, "Sheets"), self.sheet_list)
        body = widgets.holding(widgets.row(left, widgets.column(top, self.preview)))
        buttons = widgets.row(self.usual_work, None, self.ok, widgets.button("Cancel", self.reject))
        self.setLayout(
            widgets.column(body, self.status, self.messages, horizon, buttons, margin=12, grow=body)
        )

        self.sheet_list.currentRowChanged.connect(self._show_sheet)
        self.table.activated.connect(self._choose_table)
        self.mode.activated.connect(self._choose_mode)
        self.preview.mapped.connect(self._map, Qt.ConnectionType.QueuedConnection)
        for box in (self.header, self.header_rows):
            box.valueChanged.connect(self._choose_header)
        for signal in (
            self.start.dateChanged,
            self.months.valueChanged,
            self.currency.currentTextChanged,
            self.usual_work.toggled,
        ):
            signal.connect(lambda: self._timer.start())

    def _base(self) -> Project:
        if self._project:
            return self._project
        base = replace(Project(self.start.month(), 1), **self._settings)
        currency = self.currency.currentText().strip()
        return replace(
            base,
            start=self.start.month(),
            months=self.months.value(),
            currency=currency,
            stand_in_days=self.stand_in_days.value() or None,
            hire_per_day=self.hire.value(),
        )

    def _take_settings(self, place: int) -> None:
        with dialogs.reporting(self, "The project's settings were not read"):
            found = read_settings(self._choices.sheets[place], ReadOptions())
            self._settings |= found
            self._settings_place = place if found else None
            stored = replace(self._base(), **self._settings)
            if "start" in found:  # a whole project's own settings, in which a blank means never
                self.stand_in_days.setValue(
                    0 if found.get("stand_in_days") is None else max(found["stand_in_days"], 1)
                )
            elif stored.stand_in_days is not None:
                self.stand_in_days.setValue(max(stored.stand_in_days, 1))
            self.hire.setValue(stored.hire_per_day)
            self.start.set_month(stored.start)
            self.months.setValue(stored.months)
            self.currency.setCurrentText(stored.currency)

    def _choose_table(self) -> None:
        self._choices.set_table(
            self.sheet_list.currentRow(), IMPORTED.get(self.table.currentText())
        )
        self._show_sheet()

    def _choose_mode(self, choice: int) -> None:
        self._choices.set_mode(self.sheet_list.currentRow(), list(_MODES)[choice])
        self._show_sheet()

    def _choose_header(self) -> None:
        header, rows = self.header.value() - 1, self.header_rows.value()
        self._choices.set_header(self.sheet_list.currentRow(), header, rows)
        self._show_sheet()

    def _map(self, column: int, name: str) -> None:
        self._choices.set_column(self.sheet_list.currentRow(), column, name)
        self._show_sheet()
        self.preview.boxes[column].setFocus()

    def _show_sheet(self) -> None:
        place = self.sheet_list.currentRow()
        part = self._choices.parts.get(place)
        targets = {self._settings_place: "settings"}
        targets |= {number: used.table.name for number, used in self._choices.parts.items()}
        for number, sheet in enumerate(self._choices.sheets):
            target = targets.get(number, "skipped")
            self.sheet_list.item(number).setText(f"{sheet.name}  →  {target}")
        self.table.setCurrentIndex(list(IMPORTED).index(part.table.name) + 1 if part else 0)
        for control in (self.header, self.header_rows, self.mode):
            control.setEnabled(part is not None)
        if part:
            self.mode.setCurrentText(_MODES[part.mode])
            for box, value in (
                (self.header, part.layout.header + 1),
                (self.header_rows, part.layout.header_rows),
            ):
                with QSignalBlocker(box):
                    box.setValue(value)
        names = [column.name for column in self._choices.columns_of(part.table)] if part else []
        self.preview.fill(self._choices.sheets[place], part.layout if part else None, names)
        used = {each.table for each in self._choices.parts.values()}
        self.usual_work.setVisible(READINGS in used and JOBS not in used and not self._base().jobs)
        self._timer.start()

    def _read(self, options: ReadOptions) -> Imported:
        if not self._choices.parts:
            raise InputError(
                "No sheet is used yet. Select a sheet, and choose the table that it holds."
            )
        parts = [part for _, part in sorted(self._choices.parts.items())]
        takes_pace = self.usual_work.isChecked() and not self.usual_work.isHidden()
        imported = import_parts(self._base(), parts, replace(options, usual_work=takes_pace))
        says_so = any("queue" in part.layout.columns.values() for part in parts)
        if self._project or says_so or not self.queue.isChecked():
            return imported
        workshops = tuple(replace(row, queue=True) for row in imported.project.workshops)
        return replace(imported, project=replace(imported.project, workshops=workshops))

    def check(self) -> None:
        try:
            imported = self._read(ReadOptions())
        except AmbiguityError as error:
            lines = [question.text for question in error.questions]
            others = error.problems[len(lines) :]
            self._tell("Import will ask how to read some values.", "muted", [*lines, *others])
        except InputError as error:
            self._tell("Nothing can be imported until this is mended:", "bad", list(error.problems))
        else:
            self._tell(*_verdict(imported.project), [*imported.warnings, *imported.skipped])

    def _tell(self, status: str, role: str, lines: list[object]) -> None:
        self.status.setText(status)
        widgets.set_role(self.status, role)
        self.messages.setPlainText("\n".join(map(str, lines)))
        self.messages.setVisible(bool(lines))

    def _import(self) -> None:
        self._timer.stop()
        try:
            self.imported = dialogs.read_asking(self, self._read)
        except InputError as error:
            self._tell("Nothing was imported:", "bad", list(error.problems))
        if self.imported:
            self._choices.remember()
            self.accept()


def _verdict(project: Project) -> tuple[str, str]:
    """What an import without errors comes to, and the role to show it in."""
    lacking = [
        name for name, table in TABLES.items() if not (table.optional or getattr(project, name))
    ]
    lacking += [JOBS.name] * lacks_work(project)
    if lacking:
        return (
            f"The project will have no {' or '.join(lacking)}. Select the sheet that holds them "
            "and choose its table, or add them later.",
            "bad",
        )
    vehicles, jobs = (
        counted(len(project.vehicles), "vehicle"),
        counted(len(project.job_names), "job"),
    )
    return f"Ready. The project will have {vehicles} and {jobs}.", "good"
