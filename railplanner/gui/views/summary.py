"""The summary of a plan against the baseline."""

from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QGridLayout, QTabWidget, QWidget

from railplanner.analysis import outlook
from railplanner.analysis.comparison import is_worse
from railplanner.analysis.outlook import MEASURES
from railplanner.files.tables.exporting import overload_table, visits_table
from railplanner.gui import formats, widgets
from railplanner.gui.charts import fleet
from railplanner.gui.charts.base import Chart, NumberAxis, date_axis
from railplanner.gui.editors.fields import MonthEdit
from railplanner.gui.result_table import ResultTable
from railplanner.gui.results import Results
from railplanner.gui.views.base import ResultView
from railplanner.gui.views.card import Card
from railplanner.simulation import Outcome

_CARDS = (
    "total_cost",
    "availability_days",
    "overload_days",
    "reassignments",
    "maintenance_cost",
    "hire_cost",
    "reassignment_cost",
    "wear_change",
)


def _stacked(upper: QWidget, lower: QWidget) -> QWidget:
    layout = widgets.column(upper, lower, margin=8)
    layout.setStretch(0, 3)
    layout.setStretch(1, 2)
    return widgets.holding(layout)


class SummaryView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.verdict = widgets.label(wrap=True)
        self.cards = {measure.key: Card(measure) for measure in MEASURES if measure.key in _CARDS}
        grid = QGridLayout()
        for place, key in enumerate(_CARDS):
            grid.addWidget(self.cards[key], *divmod(place, 4))
            grid.setColumnStretch(place % 4, 1)
        self.costs = Chart("Maintenance cost by year and level")
        self.budget = ResultTable("Budget by year", decimals=0)
        self.figures = ResultTable("Figures against the baseline", decimals=0)
        self.availability = Chart(
            "Vehicles available", bottom=date_axis(), left=NumberAxis("left", 1)
        )
        self.workshop = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.workshop.setAccessibleName("Workshop")
        self.load = Chart(
            "Workshop load", self.workshop, bottom=date_axis(), left=NumberAxis("left", 1)
        )
        self.overloads = ResultTable("Overload")
        self.all_levels = QCheckBox("Include the lightest level")
        self.visits = ResultTable("Visits of the next 12 months", self.all_levels)
        self.month = MonthEdit()
        self.changes = ResultTable("Changes of job", widgets.named(self.month, "Month"), self.month)
        self.tabs = QTabWidget(documentMode=True)
        self._drawers = []
        for title, page, drawer in (
            ("Costs", self.costs, lambda *plans: fleet.draw_costs(self.costs, *plans)),
            ("Budget", self.budget, self._fill_budget),
            (
                "Availability",
                self.availability,
                lambda *plans: fleet.draw_availability(self.availability, *plans),
            ),
            ("Workshops", _stacked(self.load, self.overloads), self._draw_workshops),
            ("Next 12 months", self.visits, self._fill_visits),
            ("For the dispatcher", self.changes, self._fill_changes),
            ("All figures", self.figures, self._fill_figures),
        ):
            self.tabs.addTab(widgets.holding(widgets.column(page, margin=4)), title)
            self._drawers.append(drawer)
        self.content.setLayout(
            widgets.column(self.verdict, grid, self.tabs, margin=12, grow=self.tabs)
        )
        for signal in (
            self.tabs.currentChanged,
            self.workshop.activated,
            self.all_levels.toggled,
            self.month.dateChanged,
        ):
            signal.connect(self._draw_tab)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, words = outcome.project, formats.wording(self.document.project.currency)
        theirs = None if outcome is baseline else baseline.figures
        text = "This is the baseline. Press Optimise to look for a better plan."
        if theirs and (run := self.results.run):
            text = words.saving(outcome.figures, theirs)
            if is_worse(run.objective, outcome.figures, theirs):
                text = f"This plan is worse than the baseline. {text}"
        self.verdict.setText(text)
        for card in self.cards.values():
            card.fill(words, outcome.figures, theirs)
        names = [workshop.name for workshop in outcome.workshops]
        chosen = self.workshop.currentText()
        self.workshop.clear()
        self.workshop.addItems(names)
        self.workshop.setCurrentText(chosen)
        with QSignalBlocker(self.month):
            self.month.limit(project.start, project.last_month)
            self.month.set_month(project.start + outlook.next_month(outcome))
        self._draw_tab()

    def _draw_tab(self) -> None:
        if self.drawn:
            self._drawers[self.tabs.currentIndex()](*self.drawn)

    def _fill_budget(self, outcome: Outcome, baseline: Outcome) -> None:
        columns = outlook.budget(outcome, None if baseline is outcome else baseline)
        values = np.array([values for _, values in columns]).T
        years = [*map(str, outcome.years), "All years"]
        rows = np.vstack([values, values.sum(axis=0)]).round(2).tolist()
        self.budget.title.setText(f"Budget by year, in {self.document.project.currency}")
        self.budget.fill(
            ["Year", *(name for name, _ in columns)],
            ([y, *row] for y, row in zip(years, rows, strict=True)),
        )

    def _draw_workshops(self, outcome: Outcome, baseline: Outcome) -> None:
        self.load.setVisible(bool(outcome.workshops))
        self.load.title.setText("Workshop load" + ": never overloaded" * (not outcome.overloads))
        self.overloads.setVisible(bool(outcome.overloads or not outcome.workshops))
        text = "The project has no workshops, so there is always room. Add them under Workshops."
        if outcome.workshops:
            fleet.draw_load(self.load, outcome, baseline, self.workshop.currentIndex())
        self.overloads.fill(
            ["Workshop", "From", "To", "Days over", "Vehicles"], overload_table(outcome).rows, text
        )

    def _fill_visits(self, outcome: Outcome, _: Outcome) -> None:
        visits, end = outcome.visits, outcome.replay.fleet.month_starts[:13][-1]
        lightest = 0 if self.all_levels.isChecked() or len(outcome.project.level_names) == 1 else 1
        visits = visits.take(
            np.flatnonzero((visits["start"] < end) & (visits["level"] >= lightest))
        )
        rows = visits_table(outcome, visits.take(np.argsort(visits["start"], kind="stable"))).rows
        headers = [
            "Vehicle",
            "Level",
            "In on",
            "Back on",
            "Days",
            f"Cost ({self.document.project.currency})",
            "Trigger",
        ]
        self.visits.fill(headers, rows, "There are no such visits in the next 12 months.")

    def _fill_changes(self, outcome: Outcome, _: Outcome) -> None:
        month = self.month.month()
        offset = month - outcome.project.start
        before = "(spare)" if offset or not outlook.next_month(outcome) else "(not known)"
        rows: list[Any] = [
            (change.vehicle, change.old_job or before, change.new_job or "(spare)")
            for change in outlook.changes_in(outcome, offset)
        ]
        self.changes.fill(
            ["Vehicle", "Gives up", "Takes"], rows, f"Every vehicle keeps its job in {month}."
        )

    def _fill_figures(self, outcome: Outcome, baseline: Outcome) -> None:
        units = {"money": self.document.project.currency, "days": "days", "": ""}
        values = ((m, m.of(baseline.figures), m.of(outcome.figures)) for m in MEASURES)
        rows = [
            (m.label, units[m.unit], theirs, ours, round(ours - theirs, 6))
            for m, theirs, ours in values
        ]
        self.figures.fill(["Figure", "Unit", "Baseline", "Plan", "Change"], rows)
