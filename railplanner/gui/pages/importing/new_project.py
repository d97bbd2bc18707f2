"""The settings that an import asks for when it makes a new project."""

from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox

from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import SettingsForm
from railplanner.model import Project
from railplanner.model.columns import ON_CYCLE
from railplanner.text import tr, trc


class NewProject(SettingsForm):
    changed = Signal()

    def __init__(self, name: str) -> None:
        super().__init__(trc("a price", "not known"))
        self._others: dict[str, Any] = {"name": name}  # that no field shows
        tip = tr(
            "What a day costs on which a job is not run, for jobs without a price of their own."
        )
        self.hire.setToolTip(widgets.tip(tip))
        self.queue = QCheckBox(tr("Visits queue for bays"))
        self.queue.setToolTip(widgets.tip(tr("For workshops whose table has no column 'queue'.")))
        self.queue.setChecked(True)
        self.on_cycle = QCheckBox(tr("Levels without an entry were done on cycle"))
        self.merge = QCheckBox(tr("Merge close visits"))
        tip = tr("A level that is due within a few weeks of a lighter visit takes its place.")
        self.merge.setToolTip(widgets.tip(tip))
        self.merge.setChecked(True)
        self._is_cycle_settled = False
        self.on_cycle.clicked.connect(lambda: setattr(self, "_is_cycle_settled", True))
        fields = {
            tr("First month"): self.start,
            tr("Horizon"): self.months,
            tr("Currency"): self.currency,
        }
        rules = {tr("Stand-ins from"): self.stand_in_days, tr("Hire a day"): self.hire}
        self.setLayout(widgets.row(*widgets.captioned(fields), None))
        self.rules = widgets.holding(widgets.row(*widgets.captioned(rules), self.queue, None))
        for signal in (
            self.start.dateChanged,
            self.months.valueChanged,
            self.currency.currentTextChanged,
            self.on_cycle.toggled,
            self.merge.toggled,
            self.queue.toggled,
        ):
            signal.connect(lambda: self.changed.emit())

    def project(self) -> Project:
        return replace(
            replace(Project(self.start.month(), 1), **self._others),
            months=self.months.value(),
            currency=self.currency.currentText().strip(),
            stand_in_days=self.stand_in_days.days(),
            hire_per_day=self.hire.value(),
            unknown_levels=ON_CYCLE if self.on_cycle.isChecked() else None,
        )

    def take(self, settings: dict[str, Any], is_whole: bool) -> None:
        """In a whole project's own settings, a blank means never."""
        blanks: dict[str, Any] = {"stand_in_days": None, "unknown_levels": None} if is_whole else {}
        stored = replace(self.project(), **blanks | settings)
        self._others |= {name: value for name, value in settings.items() if name != "start"}
        self._is_cycle_settled |= is_whole or "unknown_levels" in settings
        self.merge.setChecked(self.merge.isChecked() and not is_whole)
        self.on_cycle.setChecked(bool(stored.unknown_levels))
        self.show_settings(stored)

    def propose_on_cycle(self, has_gaps: bool) -> None:
        """For a list that gives only the last overhaul and the last visit."""
        self.on_cycle.setVisible(has_gaps or (self._is_cycle_settled and self.on_cycle.isChecked()))
        if not self._is_cycle_settled:
            self.on_cycle.setChecked(has_gaps)
