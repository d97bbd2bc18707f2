"""The dialog that moves a project's start to a later month."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QCheckBox, QWidget

from railplanner.analysis import plan_tables
from railplanner.files.tables.import_readings import read_mapped, read_readings
from railplanner.files.tables.mapping.saved import load_mapping
from railplanner.files.tables.options import ReadOptions
from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import MonthEdit
from railplanner.gui.widgets import dialogs, formats
from railplanner.gui.widgets.asking import read_asking
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.history.readings import Reading
from railplanner.history.roll_forward import Replanned, roll_forward
from railplanner.model import InputError, Month, Plan, Project
from railplanner.text import all_of, sentences, tr, trn

_Read = tuple[list[Reading], list[str]]  # with remarks
_NO_READINGS = tr(
    "Without readings, the vehicles are taken to have run exactly as planned.\n\nA table of "
    "readings has the columns {readings}; one of completed visits has {visits}.",
    readings=all_of(["vehicle", "date", "odometer"]),
    visits=all_of(["vehicle", "level", "date", "odometer"]),
)


class ReplanDialog(dialogs.Dialog):
    """Once it is accepted, `replanned` holds the result."""

    def __init__(self, parent: QWidget, project: Project, plan: Plan, run_name: str | None) -> None:
        """The plan is that run's, or else the baseline."""
        super().__init__(parent, tr("A new file from a later month"), tr("Re-plan"))
        self.resize(760, 560)
        self._project, self._plan = project, plan
        # A fleet list is carried on to the new start, so it is read again when that changes.
        self._sources: list[Callable[[Month], _Read]] = []
        self.replanned: Replanned | None = None
        self.start = MonthEdit()
        self.start.limit(project.start + 1, project.start + project.months)
        self.keep_length = QCheckBox(
            trn(
                "Keep the horizon {count} month long",
                "Keep the horizon {count} months long",
                project.months,
            )
        )
        self.fixed_months = widgets.spin_box("", 0, project.months, 0)
        self.add = widgets.button(tr("Add readings or completed visits…"), self._add_readings)
        self.add_mapped = widgets.button(tr("Add by a mapping…"), self._add_mapped)
        self.forget = widgets.button(tr("Clear"), self._clear)
        self.note, self.banner = widgets.label(role="muted", wrap=True), widgets.Banner("error")
        self.differences = ResultTable(tr("Differences from the plan"))
        form = widgets.FormLayout()
        form.add(tr("New first month"), self.start, self.keep_length)
        form.add(tr("Months kept fixed"), self.fixed_months, None)
        sources = widgets.row(self.add, self.add_mapped, self.forget, None)
        form.addRow(widgets.label(tr("What really happened")), sources)
        intro = sentences(
            tr("The vehicles are rolled forward along “{run}”.", run=run_name)
            if run_name
            else tr("The vehicles are rolled forward along the baseline."),
            tr(
                "The rest of that plan becomes the baseline. Save then asks for a new file, so the "
                "earlier project stays as it is."
            ),
        )
        top = widgets.label(intro, wrap=True), form, self.note, self.banner
        buttons = widgets.row(None, self.ok, self.cancel)
        self.setLayout(
            widgets.column(*top, self.differences, buttons, margin=14, grow=self.differences)
        )
        self.start.dateChanged.connect(self._roll)
        self.keep_length.toggled.connect(self._roll)
        self._roll()

    def _add_readings(self) -> None:
        for path in dialogs.choose_files(
            self, tr("Readings or completed visits"), dialogs.TABLE_FILES
        ):
            with dialogs.reporting(self, tr("The readings were not imported")):
                if found := read_asking(self, partial(read_readings, self._project, path)):
                    self._keep(path, *found)
        self._roll()

    def _keep(self, path: Path, rows: list[Reading], remarks: list[str]) -> None:
        count = trn("{file}: {count} row", "{file}: {count} rows", len(rows), file=path.name)
        self._sources.append(lambda _: (rows, [count, *remarks]))

    def _add_mapped(self) -> None:
        mapping = dialogs.choose_file(self, tr("The mapping"), dialogs.MAPPING_FILES)
        path = mapping and dialogs.choose_file(self, tr("This month's file"), dialogs.TABLE_FILES)
        if not (mapping and path):
            return

        def try_with(options: ReadOptions) -> ReadOptions:
            read_mapped(self._project, path, mapping, self.start.month(), options)
            return options

        with dialogs.reporting(self, tr("The readings were not imported")):
            as_of = None
            if any(sheet.as_of == "given" for sheet in load_mapping(mapping).sheets):
                as_of = dialogs.ask_text(
                    self, tr("Fleet list"), tr("The day that its km are as of:"), ""
                )
            if options := read_asking(self, try_with, ReadOptions(as_of=as_of)):
                self._sources.append(
                    partial(read_mapped, self._project, path, mapping, options=options)
                )
        self._roll()

    def _clear(self) -> None:
        self._sources.clear()
        self._roll()

    def _roll(self) -> None:
        self.replanned, start = None, self.start.month()
        months = self._project.months if self.keep_length.isChecked() else None
        readings, notes = [], []
        try:
            for more, remarks in (read(start) for read in self._sources):
                readings += more
                notes += remarks
            self.replanned = roll_forward(
                self._project, self._plan, start, months=months, readings=readings
            )
            notes += self.replanned.notes
            self.banner.tell("")
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 4))
        self.ok.setEnabled(self.replanned is not None)
        self.forget.setEnabled(bool(self._sources))
        self.note.setText(dialogs.abridged(notes, 4))
        differences = self.replanned.differences if self.replanned else ()
        listing = plan_tables.differences(differences, formats.shown)
        self.differences.show_listing(listing, _NO_READINGS)
