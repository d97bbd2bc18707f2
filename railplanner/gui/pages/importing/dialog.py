"""The import dialog: the sheets, their columns, the questions, and what it all comes to."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QTimer
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QListWidget, QStackedWidget, QWidget

from railplanner.files.tables.mapping import saved
from railplanner.files.tables.mapping.choices import Choices
from railplanner.files.tables.merge import Imported, import_parts
from railplanner.files.tables.options import Question, ReadOptions
from railplanner.files.tables.settings import SETTINGS_TABLE, read_settings
from railplanner.files.tables.sources.any_format import read_sheets, table_files
from railplanner.files.tables.sources.sheet import Sheet
from railplanner.files.tables.structure.bound_sheet import Part, most_rows_by_name, table_named
from railplanner.gui import widgets
from railplanner.gui.pages.importing import memory
from railplanner.gui.pages.importing.answers import Answers
from railplanner.gui.pages.importing.forecast_preview import ForecastPreview
from railplanner.gui.pages.importing.new_project import NewProject
from railplanner.gui.pages.importing.sheet_panel import SheetPanel
from railplanner.gui.pages.importing.steps import Step, StepBar
from railplanner.gui.pages.importing.verdict import Verdict
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.asking import read_asking
from railplanner.gui.widgets.question_list import QuestionList, remember_answers
from railplanner.gui.widgets.theme import colours
from railplanner.model import InputError, Project
from railplanner.model.columns import JOBS, READINGS, VEHICLES, WORKSHOPS
from railplanner.model.labels import TABLE_NAMES
from railplanner.model.merging import with_usual_merging
from railplanner.model.problems import grouped
from railplanner.text import tr, trc

_LAST_VISITS = {"last_level", "heaviest_date", "heaviest_km", "heaviest_odometer"}


def open_import(
    parent: QWidget, paths: list[Path], project: Project | None
) -> "ImportDialog | None":
    """Read the files and show the dialog. Without a project, the import makes a new one."""

    def read(options: ReadOptions) -> tuple[list[Sheet], ReadOptions]:
        files = [file for path in paths for file in table_files(path)]
        return read_sheets(files, options.encoding, most_rows_by_name), options

    with dialogs.reporting(parent, tr("The file cannot be read")):
        if found := read_asking(parent, read):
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
        self.resize(1200, 640)
        self.imported: Imported | None = None
        self._sheets, self._project, self._name = sheets, project, name
        self._answers = Answers(options)
        self._result: Imported | None = None  # of the last check
        self._notes: list[str] = []
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self.check)
        self.settings = NewProject(name)
        self._settings_place = None if project else self._take_settings()
        self.sheet = SheetPanel(Choices(sheets, self._base(), memory.recall()), project is not None)
        self._build()
        self.sheet_list.addItems([sheet.name for sheet in sheets])
        self.sheet_list.setCurrentRow(min(self._choices.parts, default=0))
        self._show_step()

    @property
    def _choices(self) -> Choices:
        return self.sheet.choices

    def _build(self) -> None:
        self.steps, self.pages = StepBar(), QStackedWidget()
        self.sheet_list, self.questions = QListWidget(), QuestionList()
        self.sheet_list.setFixedWidth(300)
        self.sheet_list.setAccessibleName(tr("Sheets"))
        self.nothing_to_ask = widgets.EmptyState(tr("There is nothing to ask about."))
        self.forecast = ForecastPreview()
        self.verdict = Verdict()
        self.usual_work = QCheckBox(tr("Take each vehicle's usual work from its records"))
        self.usual_work.setChecked(True)
        self.load = widgets.button(tr("Use a mapping…"), self._load_mapping)
        self.save = widgets.button(tr("Save the mapping…"), self._save_mapping)
        self.save.setToolTip(widgets.tip(tr("With it, next month's file is one command.")))
        self._lay_out()
        self.verdict.next_fault.clicked.connect(self._go_to_fault)
        self.verdict.skip_faults.clicked.connect(self._skip_faults)
        self.steps.moved.connect(self._show_step)
        self.sheet_list.currentRowChanged.connect(self._show_sheet)
        self.sheet.changed.connect(self._show_sheet)
        self.settings.changed.connect(self._show_sheet)
        self.questions.answered.connect(self._take_answers)
        self.usual_work.toggled.connect(lambda: self._timer.start())

    def _lay_out(self) -> None:
        ticks = widgets.row(self.settings.merge, self.usual_work, self.settings.on_cycle, None)
        for page in (
            widgets.row(self.sheet_list, self.sheet),
            widgets.column(self.questions, self.nothing_to_ask),
            widgets.column(self.settings.rules, ticks, self.forecast, grow=self.forecast),
        ):
            self.pages.addWidget(widgets.holding(page))
        self.settings.rules.setVisible(self._project is None)
        moves = self.steps.back, self.steps.next, self.ok, self.cancel
        buttons = widgets.row(self.load, self.save, None, *moves)
        rows = self.steps, self.settings, self.pages, self.verdict, buttons
        self.setLayout(widgets.column(*rows, margin=12, grow=self.pages))

    def _show_step(self) -> None:
        step = self.steps.step
        self.pages.setCurrentIndex(max(step - Step.COLUMNS, 0))
        self.sheet.show_step(step is Step.COLUMNS)
        self.settings.setVisible(self._project is None and step is Step.SHEETS)
        self.load.setVisible(step is Step.SHEETS)
        self.save.setVisible(step is Step.RESULT)
        widgets.set_role(self.ok, "primary" if step is Step.RESULT else "")
        for place in range(len(self._sheets)):
            is_unused = step is Step.COLUMNS and place not in self._choices.parts
            self.sheet_list.setRowHidden(place, is_unused)
        if step is Step.COLUMNS and self.sheet.place not in self._choices.parts:
            self.sheet_list.setCurrentRow(min(self._choices.parts, default=0))
        if step > Step.COLUMNS and self._timer.isActive():
            self.check()
        elif step > Step.COLUMNS:
            self._show_result()
        else:
            self._timer.start()

    def _take_answers(self, answers: list[tuple[Question, str]]) -> None:
        self._answers.take(answers)
        self._timer.start()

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
        self._show_faults()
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
        imported = import_parts(self._base(), self._parts(), options)
        if self.settings.merge.isChecked() and not self.settings.merge.isHidden():
            return replace(imported, project=with_usual_merging(imported.project))
        return imported

    def check(self) -> Imported | None:
        """Shows what the import would come to."""
        self._timer.stop()
        answers = self._answers
        takes_pace = self.usual_work.isChecked() and not self.usual_work.isHidden()
        answers.options = replace(answers.options, usual_work=takes_pace)
        try:
            self._result = answers.read(self._read)
        except InputError as error:
            self._result = None
            self.verdict.show_error(error)
        self._show_result()
        return self._result

    def _show_result(self) -> None:
        answers, imported = self._answers, self._result
        if imported:
            notes = [*grouped(imported.warnings), *imported.skipped, *self._notes]
            is_last = self.steps.step is Step.RESULT
            self.verdict.show_project(imported.project, notes if is_last else ())
        self._show_faults()
        self.questions.fill(answers.questions, answers.options, answers.guessed)
        self.questions.setVisible(bool(answers.questions))
        self.nothing_to_ask.setVisible(not answers.questions)
        if self.steps.step is Step.QUESTIONS:
            answers.mark_seen()
        if self.steps.step is Step.RESULT:
            self.forecast.show_project(imported.project if imported else None)

    def _show_faults(self) -> None:
        faults, shown = self.verdict.faults, self._sheets[self.sheet.place].place
        self.sheet.preview.mark(
            {cell[1:]: text for cell, text in faults.items() if cell[0] == shown}
        )
        faulty = {place for place, _, _ in faults}
        for place in range(self.sheet_list.count()):
            colour = colours().text if place in self._choices.parts else colours().muted
            is_faulty = self._sheets[place].place in faulty
            self.sheet_list.item(place).setForeground(
                QColor(colours().bad if is_faulty else colour)
            )

    def _faulty_cells(self) -> list[tuple[int, int, int]]:
        places = {sheet.place: n for n, sheet in enumerate(self._sheets)}
        return sorted((places[place], row, column) for place, row, column in self.verdict.faults)

    def _go_to_fault(self) -> None:
        index, cells = self.sheet.preview.currentIndex(), self._faulty_cells()
        here = self.sheet.place, index.row() - 1, index.column()
        place, row, column = next((cell for cell in cells if cell > here), cells[0])
        self.steps.go_to(Step.COLUMNS)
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
                self._answers.take_saved(mapping.answers)
                self.usual_work.setChecked(mapping.answers.usual_work)
                self.sheet.choices = Choices(self._sheets, self._base(), mapping.sheets)
                self._choices.together = self.sheet.together.isChecked()
                self._show_sheet()

    def _save_mapping(self) -> None:
        self.check()
        if self._is_held_up():
            return
        name = tr("{name} mapping", name=self._name) + saved.SUFFIX
        if path := dialogs.choose_target(self, tr("Save the mapping"), name, tr("Mapping")):
            unused = (each for each in self._choices.mappings() if not each.table)
            sheets = (*map(saved.mapping_of, self._parts()), *unused)
            settings, answers = saved.settings_of(self._base()), self._answers.to_save()
            with dialogs.reporting(self, tr("The mapping was not saved")):
                mapping = saved.Mapping(saved.FORMAT, saved.VERSION, sheets, settings, answers)
                saved.save_mapping(mapping, path)
                memory.remember_file(self._base().name, path)

    def _is_held_up(self) -> bool:
        """By questions, which are then shown."""
        if needs_a_look := self._answers.need_a_look:
            self.steps.go_to(Step.QUESTIONS)
        return needs_a_look

    def accept(self) -> None:
        imported = self.check()
        if not self._is_held_up() and imported:
            self.imported = imported
            memory.remember(self._choices.mappings())
            remember_answers(self._answers.questions, self._answers.options)
            super().accept()

    def done(self, result: int) -> None:
        self._timer.stop()
        self.forecast.finish()
        super().done(result)
