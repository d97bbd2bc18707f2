"""The first step of closing a month: its files, or what is typed."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QTabWidget, QWizardPage

from railplanner.files.tables.import_readings import read_mapped, read_readings
from railplanner.files.tables.mapping.saved import load_mapping
from railplanner.files.tables.options import AmbiguityError, ReadOptions
from railplanner.files.tables.sources.any_format import table_files
from railplanner.gui import widgets
from railplanner.gui.pages.editors.table_editor import TableEditor
from railplanner.gui.pages.importing import memory
from railplanner.gui.project.document import Document
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs, formats
from railplanner.gui.widgets.asking import read_asking
from railplanner.gui.widgets.theme import icon
from railplanner.history.closing import Closing
from railplanner.history.logs import as_reading, place_of
from railplanner.history.readings import Reading
from railplanner.model import InputError, MeterReading, Project
from railplanner.model.columns import READINGS, SERVICES
from railplanner.text import all_of, tr, trn

_INVITATION = tr(
    "Drop this month's files here.\n\nA table of readings has the columns {readings}. One of "
    "visits has {visits}, and may have {more}. Without any, the month went as planned.",
    readings=all_of(["vehicle", "date", "odometer"]),
    visits=all_of(["vehicle", "level", "date"]),
    more=all_of(["odometer", "start", "cost"]),
)


class FilesPage(QWizardPage):
    """Once it is passed, `closing` holds the month."""

    closing: Closing

    def __init__(self, project: Project) -> None:
        super().__init__()
        self.setTitle(tr("What happened in {month}?", month=project.start))
        self.setAcceptDrops(True)
        self._project, self._mapping = project, memory.mapping_file(project.name)
        self._read: dict[Path, list[Reading]] = {}
        self.files, self.empty = QListWidget(), widgets.EmptyState()
        self.files.setAccessibleName(tr("Files"))
        self.files.setWordWrap(True)
        self.empty.tell(_INVITATION, tr("Add files…"), self._choose)
        self.add, self.forget = (
            widgets.button(tr("Add files…"), self._choose),
            widgets.button(tr("Clear"), self._clear),
        )
        self.choose_mapping, self.mapping_name = (
            widgets.button(tr("Use a mapping…"), self._choose_mapping),
            widgets.label(role="muted"),
        )
        self.as_of = QLineEdit(formats.editable(project.start.last_day))
        self._as_of = widgets.holding(widgets.row(*widgets.captioned({tr("Km as of"): self.as_of})))
        self.banner = widgets.Banner("error")
        tools = widgets.row(
            self.add, self.forget, None, self._as_of, self.mapping_name, self.choose_mapping
        )
        files = widgets.column(
            self.files, self.empty, tools, margin=8, grow={self.files: 1, self.empty: 1}
        )
        self.typed = Document(self)  # a project of its own, so that the tables' editor serves
        rows = (
            MeterReading(v.name, project.start.last_day)
            for v in project.vehicles
            if 0 in project.span(v)
        )
        self.typed.become(replace(project, variants=(), readings=tuple(rows), services=()), None)
        results = Results(self.typed)
        self.readings, self.visits = TableEditor(results, READINGS), TableEditor(results, SERVICES)
        self.tabs = QTabWidget(documentMode=True)
        self.tabs.addTab(widgets.holding(files), tr("Files"))
        for editor, title in (
            (self.readings, tr("Type readings")),
            (self.visits, tr("Type visits")),
        ):
            self.tabs.addTab(editor, title)
            editor.model.set_filter("")  # which fills it
            for caption in editor.captions:
                caption.hide()
        self.setLayout(widgets.column(self.tabs, self.banner, grow=self.tabs))
        self._show_files()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        QTimer.singleShot(
            0, self, partial(self.take, paths)
        )  # a question must not hold up the drag

    def _choose(self) -> None:
        self.take(
            dialogs.choose_files(self, tr("Readings or completed visits"), dialogs.TABLE_FILES)
        )

    def _choose_mapping(self) -> None:
        if path := dialogs.choose_file(self, tr("The mapping"), dialogs.MAPPING_FILES):
            with dialogs.reporting(self, tr("The mapping cannot be used")):
                load_mapping(path)
                self._mapping = path
                memory.remember_file(self._project.name, path)
                self._show_files()

    def take(self, paths: list[Path]) -> None:
        """A file that is given again is read again, as it may have been mended."""
        self.tabs.setCurrentIndex(0)
        self.banner.tell("")
        files = []
        with dialogs.reporting(self, tr("The file cannot be read")):
            files = [file for path in paths for file in table_files(path)]
        for path in files:
            try:
                if found := read_asking(self, partial(self._rows_in, path)):
                    self._keep(path, *found)
            except InputError as error:
                self.banner.tell(
                    tr("{file} was not read:", file=path.name)
                    + f"\n{dialogs.abridged(error.problems, 5)}"
                )
        self._show_files()

    def _rows_in(self, path: Path, options: ReadOptions) -> tuple[list[Reading], list[str]]:
        """By the mapping if that fits the file, and otherwise by its headers."""
        project, fault = self._project, None
        if self._mapping:
            try:
                as_of = self.as_of.text() if self._needs_date() else None
                return read_mapped(
                    project, path, self._mapping, project.start + 1, replace(options, as_of=as_of)
                )
            except AmbiguityError:
                raise
            except InputError as error:
                fault = error
        try:
            return read_readings(project, path, options)
        except InputError as error:
            is_plain = fault is None or all(
                each.code != "missing_column" for each in error.problems
            )
            raise (error if is_plain or not fault else fault) from None

    def _needs_date(self) -> bool:
        try:
            sheets = load_mapping(self._mapping).sheets if self._mapping else ()
        except InputError:
            return False
        return any(sheet.as_of == "given" for sheet in sheets)

    def _keep(self, path: Path, rows: list[Reading], remarks: list[str]) -> None:
        if path in self._read:
            self.files.takeItem(list(self._read).index(path))
            del self._read[path]
        self._read[path] = rows
        read = sum(row.odometer is not None or row.hour_meter is not None for row in rows)
        visits = sum(len(row.history) for row in rows)
        counts = (
            trn("{count} reading", "{count} readings", read),
            trn("{count} visit", "{count} visits", visits),
        )
        lines = f"{path.name}: {all_of(counts)}", dialogs.abridged(remarks, 4)
        QListWidgetItem(icon("file"), "\n".join(filter(None, lines)), self.files)

    def _clear(self) -> None:
        self._read.clear()
        self.files.clear()
        self.banner.tell("")
        self._show_files()

    def _show_files(self) -> None:
        for widget in (self.files, self.add, self.forget):
            widget.setVisible(bool(self._read))
        self.empty.setVisible(not self._read)
        self.mapping_name.setText(self._mapping.name if self._mapping else "")
        self._as_of.setVisible(self._needs_date())

    def _typed_rows(self) -> list[Reading]:
        logs: tuple[Any, ...] = self.typed.whole.readings, self.typed.whole.services
        return [
            as_reading(row, place_of(self.tabs.tabText(tab), number))
            for tab, rows in enumerate(logs, 1)
            for number, row in enumerate(rows)
            if not isinstance(row, MeterReading) or (row.odometer, row.hour_meter) != (None, None)
        ]

    def validatePage(self) -> bool:
        rows = [row for own in self._read.values() for row in own] + self._typed_rows()
        try:
            with dialogs.waiting():
                self.closing = Closing(self._project, self._project.start, rows)
                self.closing.closed(
                    {each: each.doubt.answers[0] for each in self.closing.questions}
                )
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 6))
            return False
        self.banner.tell("")
        return True
