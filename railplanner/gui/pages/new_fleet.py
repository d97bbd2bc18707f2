"""The short guide to a new fleet."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QFormLayout, QLineEdit, QWidget

from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import MonthEdit, money_box, months_box, stand_in_box
from railplanner.model import Job, Project, Vehicle, limits
from railplanner.model.paper_fleets import PAPER_POLICIES, numbered


class NewFleetDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("New fleet")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.name = QLineEdit("My fleet", maxLength=limits.MAX_NAME_LENGTH)
        self.policy = QComboBox()
        self.policy.addItems([levels[0].policy for levels in PAPER_POLICIES.values()])
        self.vehicles = widgets.spin_box("", 1, limits.MAX_VEHICLES, 10)
        self.jobs = widgets.spin_box("", 1, limits.MAX_JOBS, 10)
        self.lightest = widgets.spin_box("Lightest job", 0, 2_500, 400, " km")
        self.heaviest = widgets.spin_box("Heaviest job", 0, 2_500, 700, " km")
        self.start, self.months = MonthEdit(), months_box()
        self.hire, self.stand_in_days = money_box("not known"), stand_in_box()
        self.hire.setSuffix(" PLN")
        form = QFormLayout()
        form.setVerticalSpacing(12)
        form.addRow(widgets.named(self.name, "Name"), self.name)
        form.addRow(widgets.named(self.policy, "1. Maintenance policy"), self.policy)
        form.addRow(widgets.named(self.vehicles, "2. Vehicles"), widgets.row(self.vehicles, None))
        mileages = (
            widgets.label("from"),
            self.lightest,
            widgets.label("to"),
            self.heaviest,
            widgets.label("a day"),
        )
        form.addRow(widgets.named(self.jobs, "3. Jobs"), widgets.row(self.jobs, *mileages, None))
        form.addRow(
            widgets.named(self.start, "4. Horizon"),
            widgets.row(self.start, widgets.label("for"), self.months, None),
        )
        form.addRow(
            widgets.named(self.hire, "5. Hire a day"),
            widgets.row(self.hire, widgets.label("while a job is not run", "muted"), None),
        )
        form.addRow(
            widgets.named(self.stand_in_days, "6. Stand-ins from"),
            widgets.row(
                self.stand_in_days, widgets.label("away; and visits queue for bays", "muted"), None
            ),
        )
        self.ok = widgets.button("Create", self.accept, "primary")
        self.ok.setDefault(True)
        hint = widgets.label(
            "This is only a start: you can then edit every table, or paste into it from a "
            "spreadsheet.",
            "muted",
            wrap=True,
        )
        buttons = widgets.row(None, self.ok, widgets.button("Cancel", self.reject))
        self.setLayout(
            widgets.column(
                widgets.label("New fleet", "title"), hint, form, None, buttons, margin=18
            )
        )

    def project(self) -> Project:
        levels = list(PAPER_POLICIES.values())[self.policy.currentIndex()]
        low, count = self.lightest.value(), self.jobs.value()
        step = (self.heaviest.value() - low) / max(count - 1, 1)
        return Project(
            self.start.month(),
            self.months.value(),
            policies=levels,
            vehicles=tuple(
                Vehicle(name, levels[0].policy) for name in numbered("V", self.vehicles.value())
            ),
            jobs=tuple(
                Job(name, round(low + step * n), hire_per_day=self.hire.value())
                for n, name in enumerate(numbered("J", count))
            ),
            name=self.name.text().strip(),
            stand_in_days=self.stand_in_days.value() or None,
        )
