"""The usual variants, each with a small dialog that asks for what it needs."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtWidgets import QComboBox, QLineEdit, QSpinBox, QWidget

from railplanner.analysis import palette
from railplanner.analysis.compare.sweeps import least_needed
from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import MonthEdit
from railplanner.gui.pages.editors.workshop_forms import Outside
from railplanner.gui.pages.what_if.price import PriceFields
from railplanner.gui.widgets import dialogs
from railplanner.model import InputError, Job, Project, limits
from railplanner.model.edits.what_if import (
    LEAST_PERCENT,
    MOST_PERCENT,
    commonest_type,
    require_variant_name,
    what_if,
)
from railplanner.model.edits.workshops import site_of
from railplanner.model.workshops.sites import Site, is_pool
from railplanner.model.workshops.weekdays import SATURDAY, weekdays_text
from railplanner.text import tr, trc, trn
from railplanner.text.phrases import unused_name

_FROM = trc("start of a period", "From")


class Form(NamedTuple):
    """The fields by their labels; and from their values, a name and what `what_if` takes."""

    fields: dict[str, QWidget]
    name: Callable[[], str]
    changes: Callable[[], dict[str, Any]]


def _choice(names: list[str], chosen: str = "") -> QComboBox:
    box = widgets.choice("", dict.fromkeys(names))
    box.setMaximumWidth(320)
    box.setCurrentText(chosen)
    return box


def _percent(value: int) -> QSpinBox:
    return widgets.spin_box("", LEAST_PERCENT, MOST_PERCENT, value, " %")


def _month(project: Project, last: bool = False) -> MonthEdit:
    field = MonthEdit(project.last_month if last else project.start)
    field.limit(project.start, project.last_month)
    return field


def _more_vehicles(project: Project) -> Form:
    kind, first = _choice(project.names_of("type"), commonest_type(project)), _month(project)
    count = widgets.spin_box("", 1, limits.MAX_VEHICLES, 1)
    return Form(
        {tr("Type"): kind, tr("New vehicles"): count, tr("Delivered in"): first},
        lambda: trn(
            "{count} more {type}", "{count} more {type}", count.value(), type=kind.currentText()
        ),
        lambda: {
            "more_vehicles": count.value(),
            "vehicle_type": kind.currentText(),
            "starting": first.month(),
        },
    )


def _fewer_vehicles(project: Project) -> Form:
    vehicle, first = _choice(least_needed(project)), _month(project)
    return Form(
        {tr("Vehicle"): vehicle, tr("Gone from"): first},
        lambda: tr("Without {vehicle}", vehicle=vehicle.currentText()),
        lambda: {"without": [vehicle.currentText()], "starting": first.month()},
    )


def _names(project: Project, fits: Callable[[Site], object]) -> list[str]:
    return [name for site in project.sites if fits(site) for name in site.members]


def _pools(project: Project) -> list[str]:
    return _names(project, partial(is_pool, project))


def _with_bays(project: Project) -> list[str]:
    return _names(project, lambda site: not is_pool(project, site))


def _without_saturdays(project: Project) -> list[str]:
    return _names(project, lambda site: SATURDAY not in site.calendar.usual)


def _units(project: Project) -> Form:
    pool, count, first = _choice(_pools(project)), widgets.spin_box("", -99, 99, 1), _month(project)
    return Form(
        {tr("Exchange pool"): pool, tr("More units"): count, _FROM: first},
        lambda: f"{pool.currentText()} {count.value():+}",
        lambda: {
            "more_bays": count.value(),
            "workshop": pool.currentText(),
            "starting": first.month(),
        },
    )


def _saturdays(project: Project) -> Form:
    workshop, first = _choice(_without_saturdays(project)), _month(project)

    def days() -> str:
        return weekdays_text({*site_of(project, workshop.currentText()).calendar.usual, SATURDAY})

    return Form(
        {tr("Workshop"): workshop, _FROM: first},
        lambda: tr("Saturdays at {workshop}", workshop=workshop.currentText()),
        lambda: {
            "working_days": days(),
            "workshop": workshop.currentText(),
            "starting": first.month(),
        },
    )


def _outside(project: Project) -> Form:
    form, first = Outside(project), _month(project)
    return Form(
        {**form.fields, _FROM: first},
        lambda: form.name.text().strip(),
        lambda: {"new_workshops": [form.row()], "starting": first.month()},
    )


def _bays(project: Project) -> Form:
    workshop = _choice(_with_bays(project))
    count, first = widgets.spin_box("", -99, 99, 1), _month(project)
    return Form(
        {tr("Workshop"): workshop, tr("More bays"): count, _FROM: first},
        lambda: tr("Bays {change}", change=f"{count.value():+}"),
        lambda: {
            "more_bays": count.value(),
            "workshop": workshop.currentText(),
            "starting": first.month(),
        },
    )


def _km(project: Project) -> Form:
    percent, first = _percent(10), _month(project)
    return Form(
        {tr("Km and engine hours change by"): percent, _FROM: first},
        lambda: tr("Km {change}%", change=f"{percent.value():+}"),
        lambda: {"km_percent": percent.value(), "starting": first.month()},
    )


def _interval(project: Project) -> Form:
    heavy = next(iter(palette.heavy_colours(project)), "")
    level, percent = _choice(list(project.level_names), heavy), _percent(10)
    return Form(
        {tr("Level"): level, tr("Its limits change by"): percent},
        lambda: tr(
            "{level} interval {change}%", level=level.currentText(), change=f"{percent.value():+}"
        ),
        lambda: {"intervals": {level.currentText(): percent.value()}},
    )


def _won(project: Project) -> Form:
    jobs = {job.name: job for job in reversed(project.jobs)}
    name = QLineEdit(unused_name(tr("New contract"), jobs), maxLength=limits.MAX_NAME_LENGTH)
    like = _choice(list(jobs)[::-1])
    km = widgets.spin_box("", 0, limits.MAX_KM_PER_DAY, 400, " " + trc("unit", "km"))
    count, first, last = widgets.spin_box("", 1, 500, 1), _month(project), _month(project, True)

    def model() -> Job:
        return jobs.get(like.currentText(), Job("", 400))

    def job() -> Job:
        months = {"first": first.month(), "last": last.month(), "season": ()}
        own: dict[str, Any] = {"count": count.value() if count.value() > 1 else None, **months}
        return replace(model(), name=name.text().strip(), km_per_day=km.value(), **own)

    like.activated.connect(lambda: km.setValue(round(model().km)))
    km.setValue(round(model().km))
    fields: dict[str, QWidget] = {
        tr("Job"): name,
        **({tr("Types and hire as"): like} if jobs else {}),
        trc("km per day", "A day"): km,
        tr("Vehicles needed"): count,
        _FROM: first,
        trc("end of a period", "To"): last,
    }
    return Form(
        fields,
        lambda: tr("{job} won", job=name.text().strip()),
        lambda: {"won": [job()], "starting": first.month()},
    )


def _lost(project: Project) -> Form:
    job, first = _choice([job.name for job in project.jobs]), _month(project)
    return Form(
        {tr("Job"): job, tr("Lost from"): first},
        lambda: tr("{job} lost", job=job.currentText()),
        lambda: {"lost": [job.currentText()], "starting": first.month()},
    )


class Question(NamedTuple):
    title: str
    form: Callable[[Project], Form]
    applies: Callable[[Project], object] = lambda _: True
    is_rare: bool = False  # and so out of sight unless it applies


COPY = Question(
    tr("A copy to edit"), lambda _: Form({}, lambda: trc("name of a variant", "Copy"), dict)
)
QUESTIONS = (
    Question(tr("One more vehicle"), _more_vehicles),
    Question(tr("One vehicle fewer"), _fewer_vehicles, lambda project: project.vehicles[1:]),
    Question(tr("Another bay"), _bays, _with_bays),
    Question(tr("Km up or down"), _km),
    Question(tr("A longer interval"), _interval),
    Question(tr("A contract won"), _won),
    Question(tr("A contract lost"), _lost, lambda project: project.jobs),
    Question(Outside.title, _outside, lambda project: project.workshops, True),
    Question(tr("Work on Saturdays"), _saturdays, _without_saturdays, True),
    Question(tr("One more unit in a pool"), _units, _pools, True),
    COPY,
)


class VariantDialog(dialogs.Dialog):
    """Makes a variant of the main case. Once it is accepted, `made` has its name and inputs."""

    def __init__(self, parent: QWidget, whole: Project, question: Question) -> None:
        form = question.form(whole)  # first, since it may refuse
        super().__init__(parent, question.title, tr("Add the variant"))
        self._whole, self.form = whole, form
        self.made: tuple[str, Project] | None = None
        self.name = QLineEdit(maxLength=limits.MAX_NAME_LENGTH)
        self.banner, layout = widgets.Banner("error"), widgets.FormLayout()
        for text, field in form.fields.items():
            layout.add(text, field)
            for signal in ("currentIndexChanged", "valueChanged", "textEdited"):
                if hasattr(field, signal):
                    getattr(field, signal).connect(self._propose_name)
        self.price = PriceFields(layout, whole) if whole.has_prices and form.fields else None
        layout.add(tr("Name of the variant"), self.name)
        self.ok.setDefault(True)
        buttons = widgets.row(None, self.ok, self.cancel)
        title = widgets.label(question.title, "title")
        self.setLayout(widgets.column(title, layout, self.banner, buttons, margin=16))
        self.widen_to(420)
        self._propose_name()

    def _propose_name(self) -> None:
        if not self.name.isModified():
            self.name.setText(unused_name(self.form.name(), self._whole.cases))

    def accept(self) -> None:
        self.ok.setFocus()  # what is half typed counts
        try:
            require_variant_name(self._whole, name := self.name.text().strip())
            price = self.price.settings() if self.price else {}
            self.made = name, what_if(self._whole, **self.form.changes(), **price)
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 3))
        else:
            super().accept()
