"""The fields that state an outside workshop, an exchange pool, working days and holidays."""

from contextlib import suppress
from dataclasses import replace

from babel import dates
from PySide6.QtCore import QLocale
from PySide6.QtWidgets import QCheckBox, QComboBox, QLineEdit, QWidget

from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import money_box
from railplanner.gui.widgets import formats
from railplanner.gui.widgets.pickers import add_check_list
from railplanner.model import InputError, Project, Workshop, limits
from railplanner.model.edits import public_holidays, workshops
from railplanner.model.workshops.weekdays import EVERY_DAY, weekdays_of, weekdays_text
from railplanner.text import tr, trc
from railplanner.text.language import language
from railplanner.text.phrases import unused_name

_DAYS = " " + trc("unit", "days")
_WORKING_WEEK = frozenset(range(5))


def _name(project: Project, wanted: str) -> QLineEdit:
    name = unused_name(wanted, project.names_of("workshop"))
    return QLineEdit(name, maxLength=limits.MAX_NAME_LENGTH)


def _choice(names: list[str]) -> QComboBox:
    box = widgets.choice("", names)
    box.setMaximumWidth(320)
    return box


class Weekdays(QWidget):
    def __init__(self) -> None:
        super().__init__()
        names = dates.get_day_names("abbreviated", locale=language())
        self.boxes = [QCheckBox(names[day]) for day in range(7)]
        self.setLayout(widgets.row(*self.boxes, None))

    def show_days(self, days: frozenset[int]) -> None:
        for day, box in enumerate(self.boxes):
            box.setChecked(day in days)

    def days(self) -> str:
        """Raises InputError if there is none."""
        if not (text := weekdays_text([n for n, box in enumerate(self.boxes) if box.isChecked()])):
            raise InputError(tr("tick at least one working day", code="missing_value"))
        return text


class Form:
    """`fields` are by their labels."""

    title, note = "", ""
    fields: dict[str, QWidget]

    def __init__(self, project: Project) -> None:
        """Raises InputError if the project has nothing that the form could be about."""
        self._project = project

    def changed(self) -> Project:
        """Raises InputError."""
        raise NotImplementedError

    def _workshops(self) -> list[str]:
        if not (names := self._project.names_of("workshop")):
            raise InputError(tr("Add a workshop of your own first.", code="empty_table"))
        return names


class Outside(Form):
    title = tr("An outside workshop")
    note = tr("A visit goes there when your own has no bay, or when a plan sends it.")

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self._like = workshops.outside_like(project, "", self._workshops()[0])
        self.name, self.levels = _name(project, tr("Outside works")), QLineEdit()
        self.levels.setText(formats.shown(self._like.levels))
        add_check_list(self.levels, list(project.level_names))
        self.bays, self.week = widgets.spin_box("", 1, 999, 1), Weekdays()
        self.week.show_days(weekdays_of(self._like.working_days))
        self.price = widgets.spin_box("", 0, limits.MAX_SHARE, 120, " %")
        self.duration = widgets.spin_box("", 1, limits.MAX_SHARE, 100, " %")
        self.transfer, self.fare = widgets.spin_box("", 0, 365, 2, _DAYS), money_box()
        self.fare.setSuffix(f" {project.currency}")
        self.after = widgets.spin_box("", 0, limits.MAX_DAYS, 0, _DAYS)
        self.after.setToolTip(widgets.tip(tr("Proposed: the extra price over a day's hire.")))
        self.fields = {
            tr("Name"): self.name,
            tr("Levels"): self.levels,
            tr("Bays"): self.bays,
            tr("Working days"): self.week,
            tr("Price, of the level's"): self.price,
            tr("Duration, of the level's"): self.duration,
            tr("Transfer, each way"): self.transfer,
            tr("Transfer, both ways"): self.fare,
            tr("Used after a wait of"): self.after,
        }
        self._proposed = 0
        for signal in (self.price.valueChanged, self.fare.valueChanged, self.levels.textChanged):
            signal.connect(lambda: self._propose())
        self._propose()

    def _propose(self) -> None:
        """Until the user sets another."""
        if self.after.value() == self._proposed:
            with suppress(InputError):
                name = self.name.text().strip()
                self._proposed = workshops.proposed_after_days(self.changed(), name)
                self.after.setValue(self._proposed)

    def row(self) -> Workshop:
        levels = tuple(dict.fromkeys(filter(None, map(str.strip, self.levels.text().split("|")))))
        days = self.week.days()
        return replace(
            self._like,
            name=self.name.text().strip(),
            bays=self.bays.value(),
            levels=levels,
            policies=self._like.policies if set(levels) <= set(self._like.levels) else (),
            working_days=None if weekdays_of(days) == EVERY_DAY else days,
            price_percent=float(self.price.value()),
            duration_percent=None if self.duration.value() == 100 else float(self.duration.value()),
            transfer_days=self.transfer.value() or None,
            transfer_cost=self.fare.value() or None,
            after_days=self.after.value(),
        )

    def changed(self) -> Project:
        return workshops.with_workshop(self._project, self.row())


class Pool(Form):
    title = tr("An exchange pool")
    note = tr(
        "Each exchange takes a spare unit from the shelf, and the old one comes back after its "
        "overhaul. From now on, the task is done only so."
    )

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        tasks = list(dict.fromkeys(level.name for level in project.policies if level.separate))
        if not tasks:
            raise InputError(
                tr(
                    "A pool is for a separate task, such as an engine change. Add one under "
                    "Policies first: its columns are under Columns, Separate tasks.",
                    code="empty_table",
                )
            )
        self.name, self.task = _name(project, tr("Exchange pool")), _choice(tasks)
        self.units = widgets.spin_box("", 1, 999, 2)
        self.turnaround = widgets.spin_box("", 1, limits.MAX_DAYS, 30, _DAYS)
        self.fields = {
            tr("Name"): self.name,
            tr("Task"): self.task,
            tr("Spare units"): self.units,
            tr("Overhaul of a unit"): self.turnaround,
        }

    def changed(self) -> Project:
        terms = self.task.currentText(), self.units.value(), self.turnaround.value()
        return workshops.with_pool(self._project, self.name.text().strip(), *terms)


class WorkingDays(Form):
    title = tr("Working days")
    note = tr("Work pauses on the other days, and the vehicle keeps its bay.")

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.workshop, self.week = _choice(self._workshops()), Weekdays()
        self.fields = {tr("Workshop"): self.workshop, tr("Works on"): self.week}
        self.workshop.activated.connect(lambda: self._show_days())
        self._show_days()

    def _show_days(self) -> None:
        days = workshops.site_of(self._project, self.workshop.currentText()).calendar.usual
        self.week.show_days(_WORKING_WEEK if days == EVERY_DAY else days)

    def changed(self) -> Project:
        name = self.workshop.currentText()
        return workshops.with_working_days(self._project, name, self.week.days())


class Holidays(Form):
    title = tr("Public holidays")
    note = tr("They are added to Closures as rows, up to ten years past the horizon.")

    def __init__(self, project: Project) -> None:
        super().__init__(project)
        self.workshop = _choice([tr("All workshops"), *self._workshops()])
        self.country, self.region = _choice([]), _choice([])
        for code, name in sorted(public_holidays.countries().items(), key=lambda pair: pair[1]):
            self.country.addItem(name, code)
        own = QLocale.territoryToCode(QLocale().territory())
        self.country.setCurrentIndex(max(self.country.findData(own), 0))
        self.fields = {
            tr("Country"): self.country,
            tr("Region"): self.region,
            tr("Workshop"): self.workshop,
        }
        self.country.currentIndexChanged.connect(lambda: self._list_regions())
        self._list_regions()

    def _list_regions(self) -> None:
        self.region.clear()
        self.region.addItem(tr("The whole country"))
        for code, name in public_holidays.regions(self.country.currentData()).items():
            self.region.addItem(name, code)

    def changed(self) -> Project:
        workshop = self.workshop.currentText() if self.workshop.currentIndex() else None
        place = self.country.currentData(), self.region.currentData()
        return public_holidays.with_holidays(self._project, *place, workshop)
