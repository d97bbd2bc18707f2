"""The summary of a plan against the baseline."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QGridLayout, QTabWidget, QWidget

from railplanner.analysis import plan_tables
from railplanner.analysis.budget import by_year_and_level
from railplanner.analysis.compare.runs import is_worse
from railplanner.analysis.explain.bookings import missed_bookings, missed_listing
from railplanner.analysis.explain.findings import Finding, Topic, findings
from railplanner.analysis.explain.shortage import Shortage
from railplanner.analysis.explain.steps import discarded_in_words, steps_to
from railplanner.analysis.outlook import MEASURES
from railplanner.analysis.wording import Wording, baseline_in_words, left_out_in_words, verdict
from railplanner.gui import widgets
from railplanner.gui.charts import fleet
from railplanner.gui.charts.base import Chart, DateAxis, NumberAxis
from railplanner.gui.pages.editors.fields import MonthEdit
from railplanner.gui.pages.views.after_horizon import AfterHorizon
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.card import Card
from railplanner.gui.pages.views.saving_steps import SavingSteps
from railplanner.gui.pages.views.worth_a_look import WorthALook
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import Month
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr

_CARDS_IN_A_ROW = 4
_LEAST_TAB_HEIGHT = 230  # Qt would add up tables that are never shown together


class _Sums(NamedTuple):
    """The lists have the plan's, and the baseline's if that is another."""

    findings: dict[Topic, list[Finding]]
    shortages: list[Shortage]
    costs: list[NDArray[Any]]


def _sums(outcome: Outcome, baseline: Outcome) -> _Sums:
    both = dict.fromkeys((outcome, baseline))
    return _Sums(findings(outcome), [*map(Shortage, both)], [*map(by_year_and_level, both)])


def _on_cards(outcome: Outcome, baseline: Outcome, words: Wording) -> list[str]:
    """The total and its two largest parts, and then the other figures as far as there is room."""
    ours, theirs = outcome.ledger.totals, baseline.ledger.totals
    largest = sorted(ours, key=lambda key: -max(ours[key], theirs[key]))[:2]
    money = [measure.key for measure in words.measures_of(words.total, *largest)]
    others = [measure.key for measure in words.measures if measure.unit != "money"]
    if words.has_prices:
        others.insert(others.index("visit_count"), "wear_change")
    return [*money, *others][: 2 * _CARDS_IN_A_ROW]


def _stacked(upper: QWidget, lower: QWidget) -> QWidget:
    return widgets.holding(widgets.column(upper, lower, grow={upper: 3, lower: 2}))


class SummaryView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.verdict = widgets.label(wrap=True)
        self.steps = SavingSteps()
        self.cards = {measure.key: Card(measure) for measure in MEASURES}
        self._grid = grid = QGridLayout()
        for place, card in enumerate(self.cards.values()):
            grid.addWidget(card, *divmod(place, _CARDS_IN_A_ROW))
            grid.setColumnStretch(place % _CARDS_IN_A_ROW, 1)
            card.hide()  # until it is known which ones the project has
        self.costs = Chart(tr("Maintenance cost by year and level"))
        self.figures = ResultTable(tr("Figures against the baseline"))
        self.findings, self.after = WorthALook(), AfterHorizon()
        self.shortage = Chart(
            tr("When the fleet is short"), bottom=DateAxis(), left=NumberAxis("left", 1)
        )
        self._worked_out = _Sums({}, [], [])
        self.availability = Chart(tr("Availability, mean of each month"), bottom=DateAxis())
        self.load = fleet.LoadChart(tr("Workshop load"))
        self.overloads = ResultTable(tr("Overload"))
        self.all_levels = QCheckBox(tr("Include the lightest level"))
        self.visits = ResultTable(tr("Visits of the next 12 months"), self.all_levels)
        self.month = MonthEdit()
        self.changes = ResultTable(
            tr("Changes of job"), widgets.named(self.month, tr("Month")), self.month
        )
        self.stand_ins = ResultTable(tr("Stand-ins"))
        self.waits = ResultTable(tr("Waiting"))
        self.limits = ResultTable(tr("Limits that are passed"))
        self.lapsed = ResultTable(tr("Bookings that lapse"))
        self.lapsed.top.insertWidget(
            1, widgets.label(tr("not in reach, or no bay where it was to go"), "muted")
        )
        self.missed = ResultTable(tr("Your bookings that do not take place on their day"))
        exceptions = widgets.holding(widgets.column(self.missed, self.limits, self.lapsed))
        availability = widgets.side_by_side(self.shortage, self.availability, 3, 2)
        orders = widgets.side_by_side(self.changes, self.stand_ins)
        trouble = widgets.side_by_side(self.waits, exceptions, 2, 3)
        self.tabs, self._drawers = QTabWidget(documentMode=True), []
        for title, page, drawer in (
            (tr("Overview"), widgets.side_by_side(self.costs, self.findings), self._draw_overview),
            (tr("Availability"), availability, self._draw_availability),
            (tr("Workshops"), _stacked(self.load, self.overloads), self._draw_workshops),
            (tr("Next 12 months"), self.visits, self._fill_visits),
            (tr("For the dispatcher"), orders, self._fill_changes),
            (tr("Waiting and limits"), trouble, self._fill_exceptions),
            (tr("After the horizon"), self.after, self.after.show_plans),
            (tr("All figures"), self.figures, self._fill_figures),
        ):
            self.tabs.addTab(widgets.holding(widgets.column(page, margin=4)), title)
            self._drawers.append(drawer)
        self.tabs.setMinimumHeight(_LEAST_TAB_HEIGHT)
        self.content.setLayout(
            widgets.column(self.verdict, self.steps, grid, self.tabs, margin=12, grow=self.tabs)
        )
        for signal in (self.tabs.currentChanged, self.all_levels.toggled, self.month.dateChanged):
            signal.connect(self._draw_tab)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        if not (sums := self.worked_out(lambda: _sums(outcome, baseline))):
            return
        self.findings.review(sums.findings)
        self._worked_out = sums
        project, words = outcome.project, Wording.of(self.document.project)
        theirs = None if outcome is baseline else baseline.figures
        text = sentences(
            baseline_in_words(project), tr("Press Optimise to look for a better plan.")
        )
        steps = []
        if theirs and (run := self.results.run):
            steps = steps_to(run, self.document.project, theirs)
            text = verdict(self.document.project, outcome.figures, theirs)
            if is_worse(run.objective, outcome.figures, theirs):
                text = sentences(tr("This plan is worse than the baseline."), text)
            text = sentences(text, discarded_in_words(run, words))
        self.steps.show_steps(steps, words)
        self.verdict.setText(sentences(text, left_out_in_words(project)))
        shown = _on_cards(outcome, baseline, words)
        for key, card in self.cards.items():
            card.fill(words, outcome.figures, theirs)
            card.setVisible(key in shown)
            if key in shown:
                self._grid.addWidget(card, *divmod(shown.index(key), _CARDS_IN_A_ROW))
        with QSignalBlocker(self.month):
            self.month.limit(project.start, project.last_month)
            self.month.set_month(project.start + plan_tables.next_month(outcome))
        self._draw_tab()

    def _draw_tab(self) -> None:
        if self.drawn:
            self._drawers[self.tabs.currentIndex()](*self.drawn)

    def _draw_overview(self, outcome: Outcome, baseline: Outcome) -> None:
        fleet.draw_costs(self.costs, outcome, *self._worked_out.costs)

    def _draw_availability(self, outcome: Outcome, baseline: Outcome) -> None:
        fleet.draw_shortage(self.shortage, outcome, *self._worked_out.shortages)
        fleet.draw_availability(self.availability, outcome, baseline)

    def _draw_workshops(self, outcome: Outcome, baseline: Outcome) -> None:
        self.load.show_loads(outcome.project.start.first_day, outcome.workshops, baseline.workshops)
        self.overloads.setVisible(bool(outcome.overloads or not outcome.workshops))
        text = tr(
            "The project has no workshops, so there is always room. Add them under Workshops."
        )
        self.overloads.show_listing(plan_tables.overloads(outcome), text)

    def _fill_visits(self, outcome: Outcome, _: Outcome) -> None:
        visits, end = outcome.visits, outcome.month_starts[:13][-1]
        lightest = 0 if self.all_levels.isChecked() or len(outcome.project.level_names) == 1 else 1
        chosen = np.flatnonzero((visits["start"] < end) & (visits["level"] >= lightest))
        by_date = chosen[np.argsort(visits["start"][chosen], kind="stable")]
        listing = plan_tables.visits(outcome, visits.take(by_date))
        text = tr("There are no such visits in the next 12 months.")
        self.visits.show_listing(listing.trimmed("cost", "waited"), text)

    def _fill_changes(self, outcome: Outcome, _: Outcome) -> None:
        month = self.month.month()
        changes = plan_tables.changes(outcome, month - outcome.project.start)
        self.changes.show_listing(
            changes, tr("Every vehicle keeps its job in {month}.", month=month)
        )
        text = tr("No spare stands in during {month}.", month=month)
        if outcome.project.stand_in_days is None:
            text = tr("Stand-ins are off. Turn them on under Settings.")
        own = [s for s in outcome.stand_ins if Month.of(s.first) <= month <= Month.of(s.last)]
        self.stand_ins.show_listing(plan_tables.stand_ins(own), text)

    def _fill_exceptions(self, outcome: Outcome, _: Outcome) -> None:
        waits = plan_tables.waits(outcome.waits).without("to")
        self.waits.show_listing(waits, tr("No vehicle ever waits."))
        self.limits.show_listing(plan_tables.limits_passed(outcome), tr("No limit is passed."))
        self.lapsed.show_listing(plan_tables.lapsed(outcome), tr("No booking lapses."))
        missed = missed_bookings(outcome)
        self.missed.show_listing(missed_listing(missed), tr("Every one of them is met."))
        self.missed.setVisible(bool(outcome.firm_bookings))
        for table in (self.limits, self.lapsed):  # three would not fit
            table.setVisible(bool(table.model.rows) or not missed)

    def _fill_figures(self, outcome: Outcome, baseline: Outcome) -> None:
        self.figures.show_listing(plan_tables.figures(outcome, baseline))
