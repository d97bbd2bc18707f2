"""The page for the project's name, horizon, currency, prices and rules."""

from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject
from PySide6.QtWidgets import QCheckBox, QLineEdit, QPlainTextEdit, QScrollArea

from railplanner.analysis.wording import baseline_in_words
from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import SettingsForm, money_box
from railplanner.gui.pages.editors.finance_fields import FinanceFields
from railplanner.gui.project.document import Document
from railplanner.model import Project, limits
from railplanner.model.checks import value_fault
from railplanner.model.columns import ON_CYCLE, Kind
from railplanner.model.labels import SETTINGS
from railplanner.model.prices import with_start
from railplanner.model.record import USUAL_FIRM_MONTHS
from railplanner.text import all_of, listed, plain, tr, trc, trn


class SettingsPage(SettingsForm):
    def __init__(self, document: Document) -> None:
        super().__init__(trc("a price", "none"))
        self._document, self._is_filling = document, False
        self.name, self.notes = QLineEdit(maxLength=limits.MAX_NAME_LENGTH), QPlainTextEdit()
        self.notes.setTabChangesFocus(True)
        self.notes.installEventFilter(self)
        self.price, self.stand_in_cost = money_box(), money_box()
        self.on_cycle = QCheckBox(tr("Were done on cycle, each time that they fell due"))
        self.merge_short = QCheckBox(tr("Take along the levels that may merge, as longer ones do"))
        self._prices = {
            "reassignment_cost": self.price,
            "stand_in_cost": self.stand_in_cost,
            "hire_per_day": self.hire,
        }
        self.ends, self.baseline = widgets.label(role="muted"), widgets.label()
        self.reset_baseline = widgets.button(
            tr("Use the fixed assignment"), lambda: self._set("baseline", None)
        )
        self.banner = widgets.Banner("error")
        form = widgets.FormLayout(verticalSpacing=10)
        form.add(tr("Name"), self.name)
        spare = tr("a spare runs the job of a vehicle that is away so long")
        for text, field, beside in (
            (tr("First month"), self.start, None),
            (tr("Horizon"), self.months, self.ends),
            (tr("Currency"), self.currency, tr("a label only: amounts are not converted")),
            (tr("Price of a reassignment"), self.price, tr("for each change of a vehicle's job")),
            (tr("Stand-ins from"), self.stand_in_days, spare),
            (tr("Price of a stand-in"), self.stand_in_cost, tr("there and back")),
            (tr("Hire a day"), self.hire, tr("for jobs that have no hire price of their own")),
        ):
            field.setFixedWidth(170)
            form.add(text, field, beside)
        self.firm_months = widgets.spin_box("", 0, limits.MAX_MONTHS, USUAL_FIRM_MONTHS)
        self.slot_cost = money_box(tr("from the prices"))
        self.slot_cost.setMinimum(-0.01)
        self._form, self._revision_rows = form, range(form.rowCount(), form.rowCount() + 2)
        for text, field, beside in (
            (tr("Firm months"), self.firm_months, tr("that a revision leaves as they are")),
            (
                tr("Price of a moved slot"),
                self.slot_cost,
                tr("what a move must gain; it is not paid"),
            ),
        ):
            field.setFixedWidth(170)
            form.add(text, field, beside)
        self.finance = FinanceFields(form, self._set)
        form.addRow(
            widgets.label(tr("Baseline")), widgets.row(self.baseline, self.reset_baseline, None)
        )
        form.add(tr("Levels without an entry"), self.on_cycle)
        self._merging_row = form.rowCount()
        form.add(tr("Visits of under a day"), self.merge_short)
        form.add(tr("Notes"), self.notes)
        card = QScrollArea(widgetResizable=True)  # so that it fits a small screen
        card.setAccessibleName(tr("Settings"))
        card.setFrameShape(QScrollArea.Shape.NoFrame)
        card.setWidget(widgets.holding(widgets.column(form, margin=16), "card"))
        self.facts = widgets.label(wrap=True)
        glance = widgets.column(
            widgets.label(tr("At a glance"), "strong"), self.facts, None, margin=16
        )
        both = widgets.side_by_side(card, widgets.holding(glance, "card"), 7, 3)
        title = widgets.label(tr("Settings"), "title")
        self.setLayout(widgets.column(title, self.banner, both, margin=12, grow=both))

        self.name.editingFinished.connect(lambda: self._set("name", self.name.text().strip()))
        self.start.dateChanged.connect(lambda: self._set("start", self.start.month()))
        self.months.valueChanged.connect(partial(self._set, "months"))
        for name, box in self._prices.items():
            box.valueChanged.connect(partial(self._set, name))
        self.stand_in_days.valueChanged.connect(
            lambda days: self._set("stand_in_days", days or None)
        )
        self.firm_months.valueChanged.connect(partial(self._set, "firm_months"))
        self.slot_cost.valueChanged.connect(
            lambda price: self._set("slot_change_cost", None if price < 0 else price)
        )
        self.on_cycle.toggled.connect(
            lambda is_on: self._set("unknown_levels", ON_CYCLE if is_on else None)
        )
        self.merge_short.toggled.connect(partial(self._set, "merge_short_visits"))
        self.currency.activated.connect(self._set_currency)
        if line := self.currency.lineEdit():
            line.editingFinished.connect(self._set_currency)
        document.replaced.connect(self.finance.forget)
        document.changed.connect(self._fill)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusOut:
            self._set("notes", self.notes.toPlainText())
        return False

    def _set_currency(self) -> None:
        text = self.currency.currentText().strip()
        if fault := value_fault(Kind.NAME, text):
            self._fill()
            self.banner.tell(tr("The currency was not changed: {fault}", fault=fault))
        else:
            self._set("currency", text)

    def _set(self, setting: str, value: Any) -> None:
        if not self._is_filling and self._document.is_open:
            project = self._document.project
            is_start = setting == "start"
            project = (
                with_start(project, value) if is_start else replace(project, **{setting: value})
            )
            text = trc("undo", "change {setting}", setting=SETTINGS.get(setting, setting))
            self._document.edit(text, project)

    def _fill(self) -> None:
        project, self._is_filling = self._document.project, True
        self.banner.tell("")
        self.name.setText(project.name)
        if not (self.notes.hasFocus() and self.notes.document().isModified()):
            self.notes.setPlainText(project.notes)
        self.show_settings(project)
        self.finance.show_settings(project)
        for name, box in self._prices.items():
            box.setValue(getattr(project, name))
            box.setSuffix(f" {project.currency}")
        firm, price = project.firm_months, project.slot_change_cost
        self.firm_months.setValue(USUAL_FIRM_MONTHS if firm is None else firm)
        self.slot_cost.setValue(self.slot_cost.minimum() if price is None else price)
        self.slot_cost.setSuffix(f" {project.currency}")
        for row in self._revision_rows:
            self._form.setRowVisible(row, bool(project.agreed) or (firm, price) != (None, None))
        self.on_cycle.setChecked(project.unknown_levels == ON_CYCLE)
        self.merge_short.setChecked(project.merge_short_visits)
        merges = project.merge_short_visits or any(level.merge_days for level in project.policies)
        self._form.setRowVisible(self._merging_row, merges)
        self.ends.setText(tr("to the end of {month}", month=project.last_month))
        self.baseline.setText(
            tr("The agreed plan")
            if project.is_baseline_agreed
            else tr("A plan of your own")
            if project.baseline
            else tr("The fixed assignment: vehicles keep their jobs")
        )
        self.facts.setText("\n\n".join(_facts(project)))
        self.reset_baseline.setVisible(project.baseline is not None)
        self._is_filling = False


def _facts(project: Project) -> list[str]:
    kinds = Counter(vehicle.type for vehicle in project.vehicles)
    by_type = listed([f"{plain(count)} {kind}" for kind, count in kinds.items()], 6)
    vehicles = trn("{count} vehicle", "{count} vehicles", len(project.vehicles))
    jobs = trn("{count} job", "{count} jobs", len(project.job_names))
    pins = trn("{count} fixed job", "{count} fixed jobs", len(project.pins))
    levels = listed(project.level_names, 12)
    workshops = trn(
        "{count} workshop", "{count} workshops", len({w.name for w in project.workshops})
    )
    bookings = trn("{count} booking", "{count} bookings", len(project.bookings))
    runs = trn("{count} run", "{count} runs", len(project.runs))
    variants = trn("{count} variant", "{count} variants", len(project.variants))
    return [
        f"{vehicles}: {by_type}" if kinds else vehicles,
        all_of([jobs, pins]),
        tr("Levels: {names}", names=levels) if levels else tr("Levels: none yet"),
        all_of([workshops, bookings]),
        all_of([runs, variants]),
        baseline_in_words(project),
    ]
