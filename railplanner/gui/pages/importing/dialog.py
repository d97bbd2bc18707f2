"""The import dialog: the sheets, what each is taken for, and what the import would come to."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QListWidget, QPlainTextEdit, QWidget

from railplanner.files.tables.import_project import lacks_work
from railplanner.files.tables.mapping import saved
from railplanner.files.tables.mapping.choices import Choices
from railplanner.files.tables.merge import Imported, import_parts
from railplanner.files.tables.options import AmbiguityError, ReadOptions, TableError
from railplanner.files.tables.settings import SETTINGS_TABLE, read_settings
from railplanner.files.tables.sources.any_format import read_sheets, table_files
from railplanner.files.tables.sources.sheet import Sheet
from railplanner.files.tables.structure.bound_sheet import Part, most_rows_by_name, table_named
from railplanner.gui import widgets
from railplanner.gui.pages.importing import memory
from railplanner.gui.pages.importing.new_project import NewProject
from railplanner.gui.pages.importing.sheet_panel import TABLE_NAMES, SheetPanel
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.theme import colours
from railplanner.model import InputError, Project
from railplanner.model.columns import JOBS, NEEDED, READINGS, VEHICLES, WORKSHOPS
from railplanner.model.merging import with_usual_merging
from railplanner.model.problems import grouped
from railplanner.text import sentences, tr, trc, trn

_Faults = Mapping[tuple[str, int, int], str]  # by a sheet's place, a row and a column
_LAST_VISITS = {"last_level", "heaviest_date", "heaviest_km", "heaviest_odometer"}


def open_import(
    parent: QWidget, paths: list[Path], project: Project | None
) -> "ImportDialog | None":
    """Read the files and show the dialog. Without a project, the import makes a new one."""

    def read(options: ReadOptions) -> tuple[list[Sheet], ReadOptions]:
        files = [file for path in paths for file in table_files(path)]
        return read_sheets(files, options.encoding, most_rows_by_name), options

    with dialogs.reporting(parent, tr("The file cannot be read")):
        if found := dialogs.read_asking(parent, read):
            if not found[0]:
                raise InputError(tr("There are no tables there.", code="no_tables"))
            name = paths[0].stem if len(paths) == 1 else paths[0].parent.name
            dialog = ImportDialog(parent, *found, project, name)
            dialog.open()
            return dialog
    return None


class ImportDialog(dialogs.Dialog):
    """Once it is accepted, `imported` holds the result."""

    def __init__(
        self,
        parent: QWidget,
        sheets: list[Sheet],
        options: ReadOptions,
        project: Project | None,
        name: str,
    ) -> None:
        super().__init__(parent, tr("Import tables"), tr("Import"))
        self.resize(1240, 680)
        self.imported: Imported | None = None
        self._sheets, self._options, self._project, self._name = sheets, options, project, name
        self._faults: _Faults = {}
        self._notes: list[str] = []
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self.check)
        self.settings = NewProject(name)
        self._settings_place = None if project else self._take_settings()
        self.sheet = SheetPanel(Choices(sheets, self._base(), memory.recall()), project is not None)
        self._build()
        self.sheet_list.addItems([sheet.name for sheet in sheets])
        self.sheet_list.setCurrentRow(min(self._choices.parts, default=0))

    @property
    def _choices(self) -> Choices:
        return self.sheet.choices

    def _build(self) -> None:
        self.sheet_list = QListWidget()
        self.sheet_list.setFixedWidth(260)
        self.messages = QPlainTextEdit(readOnly=True)
        self.messages.setFixedHeight(86)
        self.messages.setAccessibleName(tr("Errors, guesses and skipped rows"))
        self.status = widgets.label()
        self.next_fault = widgets.button("", self._go_to_fault)
        self.skip_faults = widgets.button(tr("Skip them all"), self._skip_faults)
        self.usual_work = QCheckBox(tr("Take each vehicle's usual work from its records"))
        self.usual_work.setChecked(True)
        self.load = widgets.button(tr("Use a mapping…"), self._load_mapping)
        self.save = widgets.button(tr("Save the mapping…"), self._save_mapping)
        self.save.setToolTip(widgets.tip(tr("With it, next month's file is one command.")))
        left = widgets.column(widgets.named(self.sheet_list, tr("Sheets")), self.sheet_list)
        body = widgets.holding(widgets.row(left, self.sheet))
        verdict = widgets.row(self.status, None, self.next_fault, self.skip_faults)
        ticks = self.settings.merge, self.usual_work, self.settings.on_cycle
        buttons = widgets.row(*ticks, None, self.load, self.save, self.ok, self.cancel)
        self.setLayout(
            widgets.column(
                body, verdict, self.messages, self.settings, buttons, margin=12, grow=body
            )
        )
        self.settings.setVisible(self._project is None)
        self._show_faults({})
        self.sheet_list.currentRowChanged.connect(self._show_sheet)
        self.sheet.changed.connect(self._show_sheet)
        self.settings.changed.connect(self._show_sheet)
        self.usual_work.toggled.connect(lambda: self._timer.start())

    def _base(self) -> Project:
        return self._project or self.settings.project()

    def _take_settings(self) -> int | None:
        """From a sheet of settings, if there is one. Returns its place."""
        for place, sheet in enumerate(self._sheets):
            if table_named(sheet.name) == SETTINGS_TABLE and not sheet.is_hidden:
                with dialogs.reporting(self, tr("The project's settings were not read")):
                    if found := read_settings(sheet, ReadOptions(), self._notes):
                        self.settings.take(found, "start" in found)
                        return place
        return None

    def _show_sheet(self) -> None:
        parts = self._choices.parts
        for place, sheet in enumerate(self._sheets):
            part, item = parts.get(place), self.sheet_list.item(place)
            is_guess = part and part.is_guess
            if part:
                target = TABLE_NAMES[part.table.name] + ("?" if is_guess else "")
            elif place == self._settings_place:
                target = trc("table", "settings")
            else:
                target = trc("a sheet", "skipped")
            name = tr("{sheet} (hidden)", sheet=sheet.name) if sheet.is_hidden else sheet.name
            item.setText(f"{name}  →  {target}")
            item.setToolTip(tr("The question mark says that this is a guess.") if is_guess else "")
        self.sheet.show_sheet(self.sheet_list.currentRow(), self._base().start)
        self._show_faults(self._faults)
        used = {part.table for part in parts.values()}
        listed = {name for p in parts.values() if p.table is VEHICLES for name in p.layout.names}
        has_records = READINGS in used or bool(listed & {*_LAST_VISITS, "as_of"})
        self.usual_work.setVisible(has_records and JOBS not in used and not self._base().jobs)
        is_stated = any("merge_days" in part.layout.names for part in parts.values())
        self.settings.merge.setVisible(not (self._project or is_stated))
        self.settings.propose_on_cycle(bool(listed & _LAST_VISITS) and not self._project)
        self._timer.start()

    def _parts(self) -> list[Part]:
        parts = [part for _, part in sorted(self._choices.parts.items())]
        queues = not self._project and self.settings.queue.isChecked()
        return [
            part.with_layout(fixed={**part.layout.fixed, "queue": "yes"})
            if queues and part.table is WORKSHOPS and "queue" not in part.layout.names
            else part
            for part in parts
        ]

    def _read(self, options: ReadOptions) -> Imported:
        if not self._choices.parts:
            raise InputError(
                tr(
                    "No sheet is used yet. Select a sheet, and choose the table that it holds.",
                    code="no_tables",
                )
            )
        takes_pace = self.usual_work.isChecked() and not self.usual_work.isHidden()
        self._options = replace(options, usual_work=takes_pace)
        imported = import_parts(self._base(), self._parts(), self._options)
        if self.settings.merge.isChecked() and not self.settings.merge.isHidden():
            return replace(imported, project=with_usual_merging(imported.project))
        return imported

    def check(self) -> None:
        try:
            imported = self._read(self._options)
        except AmbiguityError as error:
            lines = [question.text for question in error.questions]
            others = error.problems[len(lines) :]
            self._tell(
                tr("Import will ask how to read some values."),
                "muted",
                [*lines, *others],
                error.cells,
            )
        except InputError as error:
            self._tell_errors(tr("Nothing can be imported until this is mended:"), error)
        else:
            lines = [*grouped(imported.warnings), *imported.skipped, *self._notes]
            self._tell(*_verdict(imported.project), lines, {})

    def _tell_errors(self, status: str, error: InputError) -> None:
        known = error if isinstance(error, TableError) else TableError(())
        self._tell(status, "bad", [*error.problems, *known.skipped], known.cells)

    def _tell(self, status: str, role: str, lines: Sequence[object], faults: _Faults) -> None:
        self.status.setText(status)
        widgets.set_role(self.status, role)
        self.messages.setPlainText("\n".join(map(str, lines)))
        self.messages.setVisible(bool(lines))
        self._show_faults(faults)

    def _show_faults(self, faults: _Faults) -> None:
        self._faults, shown = faults, self._sheets[self.sheet.place].place
        self.sheet.preview.mark(
            {cell[1:]: text for cell, text in faults.items() if cell[0] == shown}
        )
        self.next_fault.setText(
            trn("Go to the next of {count} cell", "Go to the next of {count} cells", len(faults))
        )
        for button in (self.next_fault, self.skip_faults):
            button.setVisible(bool(faults))
        faulty = {place for place, _, _ in faults}
        for place in range(self.sheet_list.count()):
            colour = colours().text if place in self._choices.parts else colours().muted
            is_faulty = self._sheets[place].place in faulty
            self.sheet_list.item(place).setForeground(
                QColor(colours().bad if is_faulty else colour)
            )

    def _faulty_cells(self) -> list[tuple[int, int, int]]:
        places = {sheet.place: n for n, sheet in enumerate(self._sheets)}
        return sorted((places[place], row, column) for place, row, column in self._faults)

    def _go_to_fault(self) -> None:
        index, cells = self.sheet.preview.currentIndex(), self._faulty_cells()
        here = self.sheet.place, index.row() - 1, index.column()
        place, row, column = next((cell for cell in cells if cell > here), cells[0])
        self.sheet_list.setCurrentRow(place)
        self.sheet.preview.go_to(row, column)

    def _skip_faults(self) -> None:
        for place, row, column in self._faulty_cells():
            if part := self._choices.parts.get(place):
                self._choices.change(place, mends={**part.layout.mends, (row, column): ""})
        self._show_sheet()

    def _load_mapping(self) -> None:
        if path := dialogs.choose_file(self, tr("Use a mapping"), dialogs.MAPPING_FILES):
            with dialogs.reporting(self, tr("The mapping cannot be used")):
                mapping = saved.load_mapping(path)
                memory.remember_file(self._base().name, path)
                self.settings.take(saved.given(mapping.settings), bool(mapping.settings.months))
                self._options = replace(self._options, **saved.given(mapping.answers))
                self.usual_work.setChecked(mapping.answers.usual_work)
                self.sheet.choices = Choices(self._sheets, self._base(), mapping.sheets)
                self._choices.together = self.sheet.together.isChecked()
                self._show_sheet()

    def _save_mapping(self) -> None:
        with suppress(InputError):  # only to have the questions answered
            dialogs.read_asking(self, self._read, self._options)
        name = tr("{name} mapping", name=self._name) + saved.SUFFIX
        if path := dialogs.choose_target(self, tr("Save the mapping"), name, tr("Mapping")):
            unused = (each for each in self._choices.mappings() if not each.table)
            sheets = (*map(saved.mapping_of, self._parts()), *unused)
            answers = {key: getattr(self._options, key) for key in saved.Answers.__struct_fields__}
            settings = saved.settings_of(self._base())
            with dialogs.reporting(self, tr("The mapping was not saved")):
                mapping = saved.Mapping(
                    saved.FORMAT, saved.VERSION, sheets, settings, saved.Answers(**answers)
                )
                saved.save_mapping(mapping, path)
                memory.remember_file(self._base().name, path)

    def accept(self) -> None:
        self._timer.stop()
        before = self._options
        try:
            self.imported = dialogs.read_asking(self, self._read, before)
        except InputError as error:
            self._tell_errors(tr("Nothing was imported:"), error)
        if self.imported:
            memory.remember(self._choices.mappings())
            super().accept()
        self._options = before  # a wrong answer may be what failed


def _verdict(project: Project) -> tuple[str, str]:
    """What an import without errors comes to, and the role to show it in."""
    lacking = [name for name in NEEDED if not getattr(project, name)]
    if lacks_work(project):
        lacking.append(JOBS.name)
    if lacking:
        names = ", ".join(TABLE_NAMES[name] for name in lacking)
        advice = tr("Select the sheet that holds them and choose its table, or add them later.")
        return sentences(
            tr("These will be missing from the project: {tables}.", tables=names), advice
        ), "bad"
    vehicles = trn("{count} vehicle", "{count} vehicles", len(project.vehicles))
    jobs = trn("{count} job", "{count} jobs", len(project.job_names))
    return tr(
        "Ready. The project will have {vehicles} and {jobs}.", vehicles=vehicles, jobs=jobs
    ), "good"
