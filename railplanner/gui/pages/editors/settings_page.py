"""The page for the project's name, horizon, currency, prices and rules."""

from collections import Counter
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from railplanner.analysis.wording import baseline_in_words
from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import (
    MonthEdit,
    currency_box,
    money_box,
    months_box,
    stand_in_box,
)
from railplanner.gui.project.document import Document
from railplanner.model import Project, limits
from railplanner.model.checks import value_fault
from railplanner.model.columns import ON_CYCLE, Kind
from railplanner.text.phrases import counted, listed


class SettingsPage(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._is_filling = document, False
        self.name, self.notes = QLineEdit(maxLength=limits.MAX_NAME_LENGTH), QPlainTextEdit()
        self.notes.setTabChangesFocus(True)
        self.notes.installEventFilter(self)
        self.start, self.months, self.currency = MonthEdit(), months_box(), currency_box()
        self.price, self.stand_in_cost, self.hire = money_box(), money_box(), money_box("none")
        self.stand_in_days = stand_in_box()
        self.on_cycle = QCheckBox("Were done on cycle, each time that they fell due")
        self._prices = {
            "reassignment_cost": self.price,
            "stand_in_cost": self.stand_in_cost,
            "hire_per_day": self.hire,
        }
        self.ends, self.baseline = widgets.label(role="muted"), widgets.label()
        self.reset_baseline = widgets.button(
            "Use the fixed assignment", lambda: self._set(baseline=None)
        )
        self.banner = widgets.Banner("error")
        price_hint = widgets.label("for each change of a vehicle's job", "muted")
        form = QFormLayout()
        form.setVerticalSpacing(10)
        for text, field, beside in (
            ("First month", self.start, None),
            ("Horizon", self.months, self.ends),
            (
                "Currency",
                self.currency,
                widgets.label("a label only: amounts are not converted", "muted"),
            ),
            ("Price of a reassignment", self.price, price_hint),
            (
                "Stand-ins from",
                self.stand_in_days,
                widgets.label("a spare runs the job of a vehicle that is away so long", "muted"),
            ),
            ("Price of a stand-in", self.stand_in_cost, widgets.label("there and back", "muted")),
            (
                "Hire a day",
                self.hire,
                widgets.label("for jobs that have no hire price of their own", "muted"),
            ),
        ):
            field.setFixedWidth(170)
            form.addRow(widgets.named(field, text), widgets.row(field, beside, None))
        form.insertRow(0, widgets.named(self.name, "Name"), self.name)
        form.addRow(
            widgets.label("Baseline"), widgets.row(self.baseline, self.reset_baseline, None)
        )
        form.addRow(widgets.named(self.on_cycle, "Levels without an entry"), self.on_cycle)
        form.addRow(widgets.named(self.notes, "Notes"), self.notes)
        card = widgets.holding(widgets.column(form, margin=16), "card")
        self.facts = widgets.label(wrap=True)
        glance = widgets.column(widgets.label("At a glance", "strong"), self.facts, None, margin=16)
        both = widgets.side_by_side(card, widgets.holding(glance, "card"), 7, 3)
        title = widgets.label("Settings", "title")
        self.setLayout(widgets.column(title, self.banner, both, margin=12, grow=both))

        self.name.editingFinished.connect(lambda: self._set(name=self.name.text().strip()))
        self.start.dateChanged.connect(lambda: self._set(start=self.start.month()))
        self.months.valueChanged.connect(lambda months: self._set(months=months))
        for name, box in self._prices.items():
            box.valueChanged.connect(lambda price, name=name: self._set(**{name: price}))
        self.stand_in_days.valueChanged.connect(lambda days: self._set(stand_in_days=days or None))
        self.on_cycle.toggled.connect(
            lambda is_on: self._set(unknown_levels=ON_CYCLE if is_on else None)
        )
        self.currency.activated.connect(self._set_currency)
        if line := self.currency.lineEdit():
            line.editingFinished.connect(self._set_currency)
        document.changed.connect(self._fill)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._set(notes=self.notes.toPlainText())
        return False

    def _set_currency(self) -> None:
        text = self.currency.currentText().strip()
        if fault := value_fault(Kind.NAME, text):
            self._fill()
            self.banner.tell(f"Not changed. currency: {fault}")
        else:
            self._set(currency=text)

    def _set(self, **change: Any) -> None:
        if not self._is_filling and self._document.is_open:
            text = f"change {next(iter(change)).replace('_', ' ')}"
            self._document.edit(text, replace(self._document.project, **change))

    def _fill(self) -> None:
        project, self._is_filling = self._document.project, True
        self.banner.tell("")
        self.name.setText(project.name)
        if not (self.notes.hasFocus() and self.notes.document().isModified()):
            self.notes.setPlainText(project.notes)
        self.start.set_month(project.start)
        self.months.setValue(project.months)
        self.currency.setCurrentText(project.currency)
        for name, box in self._prices.items():
            box.setValue(getattr(project, name))
            box.setSuffix(f" {project.currency}")
        self.stand_in_days.setValue(
            0 if project.stand_in_days is None else max(project.stand_in_days, 1)
        )
        self.on_cycle.setChecked(project.unknown_levels == ON_CYCLE)
        self.ends.setText(f"to the end of {project.last_month}")
        self.baseline.setText(
            "A plan of your own"
            if project.baseline
            else "The fixed assignment: vehicles keep their jobs"
        )
        self.facts.setText("\n\n".join(_facts(project)))
        self.reset_baseline.setVisible(project.baseline is not None)
        self._is_filling = False


def _facts(project: Project) -> list[str]:
    kinds = Counter(vehicle.type for vehicle in project.vehicles)
    by_type = listed([f"{count:,} {kind}" for kind, count in kinds.items()], 6)
    workshops = {row.name for row in project.workshops}
    return [
        counted(len(project.vehicles), "vehicle") + f": {by_type}" * bool(kinds),
        f"{counted(len(project.job_names), 'job')}, and {counted(len(project.pins), 'pin')}",
        f"Levels: {listed(project.level_names, 12) or 'none yet'}",
        f"{counted(len(workshops), 'workshop')}, and {counted(len(project.bookings), 'booking')}",
        f"{counted(len(project.runs), 'run')}, and {counted(len(project.variants), 'variant')}",
        baseline_in_words(project),
    ]
