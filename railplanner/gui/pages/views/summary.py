"""The summary of a plan against the baseline."""

from collections.abc import Sequence
from dataclasses import astuple
from typing import Any

import numpy as np
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QGridLayout, QTabWidget, QWidget

from railplanner.analysis import outlook, palette
from railplanner.analysis.compare.runs import is_worse
from railplanner.analysis.outlook import MEASURES
from railplanner.analysis.wording import Wording, baseline_in_words, budget_title, left_out_in_words
from railplanner.files.tables.export.tables import overload_table, visits_table
from railplanner.gui import widgets
from railplanner.gui.charts import fleet
from railplanner.gui.charts.base import Chart, NumberAxis, date_axis
from railplanner.gui.pages.editors.fields import MonthEdit
from railplanner.gui.pages.views.after_horizon import AfterHorizon
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.card import Card
from railplanner.gui.pages.views.worth_a_look import WorthALook
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome

# The first eight of these that the project can have are shown.
_CARDS = (
    "total_cost",
    "maintenance_cost",
    "hire_cost",
    "availability_days",
    "hire_days",
    "waiting_days",
    "overload_days",
    "reassignments",
    "stand_ins",
    "wear_change",
    "visit_count",
)
_CARDS_IN_A_ROW = 4


def _without(cells: Sequence[Any], places: set[int]) -> list[Any]:
    return [cell for place, cell in enumerate(cells) if place not in places]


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
        self._grid = grid = QGridLayout()
        for place, card in enumerate(self.cards.values()):
            grid.addWidget(card, *divmod(place, _CARDS_IN_A_ROW))
            grid.setColumnStretch(place % _CARDS_IN_A_ROW, 1)
        self.costs = Chart("Maintenance cost by year and level")
        self.totals = Chart("Total by year")
        self.budget = ResultTable("Budget by year", decimals=0)
        self.figures = ResultTable("Figures against the baseline")
        self.findings, self.after = WorthALook(), AfterHorizon()
        self.shortage = Chart(
            "When the fleet is short", bottom=date_axis(), left=NumberAxis("left", 1)
        )
        self.availability = Chart("Availability, mean of each month", bottom=date_axis())
        self.workshop = widgets.choice("Workshop")
        self.load = Chart(
            "Workshop load", self.workshop, bottom=date_axis(), left=NumberAxis("left", 1)
        )
        self.overloads = ResultTable("Overload")
        self.all_levels = QCheckBox("Include the lightest level")
        self.visits = ResultTable("Visits of the next 12 months", self.all_levels)
        self.month = MonthEdit()
        self.changes = ResultTable("Changes of job", widgets.named(self.month, "Month"), self.month)
        self.stand_ins = ResultTable("Stand-ins")
        self.waits = ResultTable("Waiting")
        self.exceptions = ResultTable("Limits passed and bookings lapsed")
        self.tabs = QTabWidget(documentMode=True)
        self._drawers = []
        for title, page, drawer in (
            ("Overview", widgets.side_by_side(self.costs, self.findings), self._draw_overview),
            ("Budget", _stacked(self.budget, self.totals), self._fill_budget),
            (
                "Availability",
                widgets.side_by_side(self.shortage, self.availability, 3, 2),
                self._draw_availability,
            ),
            ("Workshops", _stacked(self.load, self.overloads), self._draw_workshops),
            ("Next 12 months", self.visits, self._fill_visits),
            (
                "For the dispatcher",
                widgets.side_by_side(self.changes, self.stand_ins),
                self._fill_changes,
            ),
            (
                "Waiting and limits",
                widgets.side_by_side(self.waits, self.exceptions, 2, 3),
                self._fill_exceptions,
            ),
            ("After the horizon", self.after, self.after.show_plans),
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
        project, words = outcome.project, Wording.of(self.document.project)
        theirs = None if outcome is baseline else baseline.figures
        text = f"{baseline_in_words(project)} Press Optimise to look for a better plan."
        if theirs and (run := self.results.run):
            text = words.saving(outcome.figures, theirs)
            if is_worse(run.objective, outcome.figures, theirs):
                text = f"This plan is worse than the baseline. {text}"
        self.verdict.setText(f"{text} {left_out_in_words(project)}".strip())
        known = {measure.key for measure in words.measures}
        shown = [key for key in _CARDS if key in known][: 2 * _CARDS_IN_A_ROW]
        for key, card in self.cards.items():
            card.fill(words, outcome.figures, theirs)
            card.setVisible(key in shown)
            if key in shown:
                self._grid.addWidget(card, *divmod(shown.index(key), _CARDS_IN_A_ROW))
        self.tabs.setTabText(1, "Budget" if words.has_prices else "By year")
        widgets.refill(self.workshop, (workshop.name for workshop in outcome.workshops))
        with QSignalBlocker(self.month):
            self.month.limit(project.start, project.last_month)
            self.month.set_month(project.start + outlook.next_month(outcome))
        self._draw_tab()

    def _draw_tab(self) -> None:
        if self.drawn:
            self._drawers[self.tabs.currentIndex()](*self.drawn)

    def _draw_overview(self, outcome: Outcome, baseline: Outcome) -> None:
        fleet.draw_costs(self.costs, outcome, baseline)
        self.findings.review(outcome)

    def _draw_availability(self, outcome: Outcome, baseline: Outcome) -> None:
        fleet.draw_shortage(self.shortage, outcome, baseline)
        fleet.draw_availability(self.availability, outcome, baseline)

    def _fill_budget(self, outcome: Outcome, baseline: Outcome) -> None:
        columns = outlook.budget(outcome, None if baseline is outcome else baseline)
        values = np.array([values for _, values in columns]).T
        years = [*map(str, outcome.years), "All years"]
        rows = np.vstack([values, values.sum(axis=0)]).round(2).tolist()
        totals = [("Baseline", columns[-1][1], palette.BASELINE)]
        totals[:0] = [("Plan", columns[-2][1], palette.PLAN)] * (baseline is not outcome)
        fleet.draw_by_year(self.totals, [(n, outcome.years, v, c) for n, v, c in totals])
        self.budget.title.setText(budget_title(self.document.project))
        self.budget.fill(
            ["Year", *(name for name, _ in columns)],
            ([y, *row] for y, row in zip(years, rows, strict=True)),
        )

    def _draw_workshops(self, outcome: Outcome, baseline: Outcome) -> None:
        self.load.setVisible(bool(outcome.workshops))
        self.overloads.setVisible(bool(outcome.overloads or not outcome.workshops))
        text = "The project has no workshops, so there is always room. Add them under Workshops."
        if outcome.workshops:
            loads = (own.workshops[self.workshop.currentIndex()] for own in (outcome, baseline))
            fleet.draw_load(self.load, outcome.project.start.first_day, *loads)
        self.overloads.fill(
            ["Workshop", "From", "To", "Days over", "Vehicles"], overload_table(outcome).rows, text
        )

    def _fill_visits(self, outcome: Outcome, _: Outcome) -> None:
        visits, end = outcome.visits, outcome.month_starts[:13][-1]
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
            "Days waited",
            "Yield (%)",
        ]
        project = outcome.project
        unused = {5} if not project.has_prices else set()
        unused |= set() if outcome.figures.waiting_days else {7}
        self.visits.fill(
            _without(headers, unused),
            (_without([*row[:-1], round(100 * row[-1])], unused) for row in rows),
            "There are no such visits in the next 12 months.",
        )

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
        has_stand_ins = outcome.project.stand_in_days is not None
        self.stand_ins.fill(
            ["Spare", "Runs", "From", "To"],
            map(astuple, outlook.stand_ins_in(outcome, month)),
            f"No spare stands in during {month}."
            if has_stand_ins
            else "Stand-ins are off. Turn them on under Settings.",
        )

    def _fill_exceptions(self, outcome: Outcome, _: Outcome) -> None:
        words = Wording.of(outcome.project)
        waits = ((w.vehicle, w.level, w.first, (w.last - w.first).days + 1) for w in outcome.waits)
        self.waits.fill(["Vehicle", "For", "From", "Days"], waits, "No vehicle ever waits.")
        rows = [
            (
                use.vehicle,
                use.level,
                use.until,
                f"{words.excess(use)} past its limit, by {use.allowed_by}",
            )
            for use in outcome.limits_passed
        ] + [
            (b.vehicle, b.level, b.day, "The booking lapsed: the visit was not in reach")
            for b in outcome.lapsed
        ]
        self.exceptions.fill(
            ["Vehicle", "Level", "On", "What happens"],
            sorted(rows, key=lambda row: row[2]),
            "No limit is passed, and no booking lapses.",
        )

    def _fill_figures(self, outcome: Outcome, baseline: Outcome) -> None:
        units = {"money": self.document.project.currency, "days": "days", "": ""}
        values = (
            (m, m.of(baseline.figures), m.of(outcome.figures))
            for m in outlook.measures_for(outcome.project)
        )
        rows: list[tuple[Any, ...]] = [
            (m.label, units[m.unit], round(theirs), round(ours), round(ours - theirs))
            for m, theirs, ours in values
        ]
        shares = [
            round(100 * own.figures.availability_days / max(own.project.vehicle_days, 1), 2)
            for own in (baseline, outcome)
        ]
        place = [row[0] for row in rows].index(outlook.AVAILABILITY.label)
        rows.insert(place, (rows[place][0], "%", shares[0], shares[1], shares[1] - shares[0]))
        self.figures.fill(["Figure", "Unit", "Baseline", "Plan", "Change"], rows)
