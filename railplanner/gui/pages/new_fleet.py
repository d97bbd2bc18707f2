"""The short guide to a new fleet."""

from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import MonthEdit, StandInBox, money_box, months_box
from railplanner.gui.widgets.dialogs import Dialog
from railplanner.model import Job, Project, Vehicle, limits
from railplanner.model.merging import with_usual_merging
from railplanner.model.paper_fleets import PAPER_POLICIES, numbered
from railplanner.text import tr, trc


class NewFleetDialog(Dialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, tr("New fleet"), tr("Create"))
        self.name = QLineEdit(tr("My fleet"), maxLength=limits.MAX_NAME_LENGTH)
        self.policy = QComboBox()
        self.policy.addItems([levels[0].policy for levels in PAPER_POLICIES.values()])
        self.vehicles = widgets.spin_box("", 1, limits.MAX_VEHICLES, 10)
        self.jobs = widgets.spin_box("", 1, limits.MAX_JOBS, 10)
        unit = " " + tr("km a day")
        self.lightest, self.heaviest = (widgets.spin_box("", 0, 2_500, n, unit) for n in (400, 700))
        self.start, self.months = MonthEdit(), months_box()
        self.hire, self.stand_in_days = money_box(trc("a price", "not known")), StandInBox()
        self.hire.setSuffix(" PLN")
        form = widgets.FormLayout(verticalSpacing=12)
        form.add(tr("Name"), self.name)
        form.add(tr("1. Maintenance policy"), self.policy)
        form.add(tr("2. Vehicles"), self.vehicles, None)
        mileages = {tr("Lightest job"): self.lightest, tr("Heaviest job"): self.heaviest}
        form.add(tr("3. Jobs"), self.jobs, *widgets.captioned(mileages))
        form.add(tr("4. Horizon"), self.start, self.months)
        form.add(tr("5. Hire a day"), self.hire, tr("while a job is not run"))
        absence = tr("the shortest absence; visits also queue for bays")
        form.add(tr("6. Stand-ins from"), self.stand_in_days, absence)
        self.ok.setDefault(True)
        text = tr(
            "This is only a start: you can then edit every table, or paste into it from a "
            "spreadsheet."
        )
        title = widgets.label(self.windowTitle(), "title")
        hint = widgets.label(text, "muted", wrap=True)
        buttons = widgets.row(None, self.ok, self.cancel)
        self.setLayout(widgets.column(title, hint, form, None, buttons, margin=18))

    def project(self) -> Project:
        levels = list(PAPER_POLICIES.values())[self.policy.currentIndex()]
        low, count = self.lightest.value(), self.jobs.value()
        step = (self.heaviest.value() - low) / max(count - 1, 1)
        project = Project(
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
            stand_in_days=self.stand_in_days.days(),
        )
        return with_usual_merging(project)
