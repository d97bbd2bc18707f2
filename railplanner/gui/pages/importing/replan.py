"""The dialog that moves a project's start to a later month."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QDialog, QFormLayout, QWidget

from railplanner.files.tables.import_readings import read_mapped, read_readings
from railplanner.files.tables.mapping.saved import load_mapping
from railplanner.files.tables.options import ReadOptions
from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import MonthEdit
from railplanner.gui.widgets import dialogs, formats
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.history.readings import Reading
from railplanner.history.roll_forward import Replanned, roll_forward
from railplanner.model import InputError, Month, Plan, Project


class ReplanDialog(QDialog):
    """Once it is accepted, `replanned` holds the result."""

    def __init__(self, parent: QWidget, project: Project, plan: Plan, plan_name: str) -> None:
        super().__init__(parent)
        self.setWindowTitle("Re-plan from a later month")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(760, 560)
        self._project, self._plan = project, plan
        self._readings: list[Reading] = []
        self._notes: list[str] = []
        # A fleet list is carried on to the new start, so it is read again when that changes.
        self._mapped: list[Callable[[Month], tuple[list[Reading], list[str]]]] = []
        self.replanned: Replanned | None = None
        self.start = MonthEdit()
        self.start.limit(project.start + 1, project.start + project.months)
        self.keep_length = QCheckBox(f"Keep the horizon {project.months} months long")
        self.fixed_months = widgets.spin_box("", 0, project.months, 0)
        self.add = widgets.button("Add readings or completed visits…", self._add_readings)
        self.add_mapped = widgets.button("Add by a mapping…", self._add_mapped)
        self.forget = widgets.button("Clear", self._clear)
        self.note, self.banner = widgets.label(role="muted", wrap=True), widgets.Banner("error")
        self.differences = ResultTable("Differences from the plan")
        self.ok = widgets.button("Re-plan", self.accept, "primary")
        form = QFormLayout()
        form.addRow(
            widgets.named(self.start, "New first month"),
            widgets.row(self.start, self.keep_length, None),
        )
        form.addRow(
            widgets.named(self.fixed_months, "Months kept fixed"),
            widgets.row(self.fixed_months, None),
        )
        form.addRow(
            widgets.label("What really happened"),
            widgets.row(self.add, self.add_mapped, self.forget, None),
        )
        intro = widgets.label(
            f"The vehicles are rolled forward along “{plan_name}”, and the rest of that plan "
            "becomes the baseline. Save then asks for a new file, so the earlier project "
            "stays as it is.",
            wrap=True,
        )
        buttons = widgets.row(None, self.ok, widgets.button("Cancel", self.reject))
        self.setLayout(
            widgets.column(
                intro,
                form,
                self.note,
                self.banner,
                self.differences,
                buttons,
                margin=14,
                grow=self.differences,
            )
        )
        self.start.dateChanged.connect(self._roll)
        self.keep_length.toggled.connect(self._roll)
        self._roll()

    def _add_readings(self) -> None:
        for path in dialogs.choose_files(self, "Readings or completed visits", dialogs.TABLE_FILES):
            with dialogs.reporting(self, "The readings were not imported"):
                found = dialogs.read_asking(self, partial(read_readings, self._project, path))
                if found:
                    self._readings += found[0]
                    self._notes += [f"{path.name}: {len(found[0]):,} rows", *found[1]]
        self._roll()

    def _add_mapped(self) -> None:
        mapping = dialogs.choose_file(self, "The mapping", dialogs.MAPPING_FILES)
        path = mapping and dialogs.choose_file(self, "This month's file", dialogs.TABLE_FILES)
        if not (mapping and path):
            return

        def try_with(options: ReadOptions) -> ReadOptions:
            read_mapped(self._project, path, mapping, self.start.month(), options)
            return options

        with dialogs.reporting(self, "The readings were not imported"):
            as_of = None
            if any(sheet.as_of == "given" for sheet in load_mapping(mapping).sheets):
                as_of = dialogs.ask_text(self, "Fleet list", "Its km are as of:", "")
            if options := dialogs.read_asking(self, try_with, ReadOptions(as_of=as_of)):
                self._mapped.append(
                    partial(read_mapped, self._project, path, mapping, options=options)
                )
        self._roll()

    def _clear(self) -> None:
        self._readings, self._notes, self._mapped = [], [], []
        self._roll()

    def _roll(self) -> None:
        self.replanned = None
        months = self._project.months if self.keep_length.isChecked() else None
        readings, notes = [*self._readings], [*self._notes]
        try:
            for more, remarks in (read(self.start.month()) for read in self._mapped):
                readings += more
                notes += remarks
            self.replanned = roll_forward(
                self._project,
                self._plan,
                self.start.month(),
                months=months,
                readings=readings,
            )
            self.banner.tell("")
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 4))
        self.ok.setEnabled(self.replanned is not None)
        self.forget.setEnabled(bool(self._readings or self._mapped))
        self.note.setText(
            dialogs.abridged([*notes, *(self.replanned.notes if self.replanned else ())], 4)
        )
        differences = self.replanned.differences if self.replanned else ()
        self.differences.fill(
            ["Vehicle", "Column", "Planned", "Actual"],
            (
                (d.vehicle, d.column, formats.shown(d.planned), formats.shown(d.actual))
                for d in differences
            ),
            "Without readings, the vehicles are taken to have run exactly as planned.\n\nA table "
            "of readings has the columns vehicle, date and odometer; one of completed visits has "
            "vehicle, level, date and odometer.",
        )
