"""The page that tests a plan against a bad year."""

from collections.abc import Callable
from typing import Any

from PySide6.QtWidgets import QTabWidget

from railplanner.analysis.risk.sensitivity import MAX_SCENARIOS
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts import scenarios
from railplanner.gui.charts.base import Chart, DateAxis, NumberAxis
from railplanner.gui.pages.views.bad_year import BadYear
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.starter import Starter
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model.edits.what_if import with_typical_risks
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr, trc

_NO_RISKS = tr(
    "No vehicle fails, and no visit overruns. Give your own figures under Types and Policies, "
    "with Columns."
)
_INVITATION = tr(
    "Locomotives never run exactly as planned: km vary, vehicles fail and visits overrun.\n"
    "Simulate the plan and the baseline with the same luck, to see how much of the saving holds."
)


class SensitivityView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        results.was_tested.connect(self.redraw)
        bad_year = BadYear(results)
        self.percent, self.drift = bad_year.variation, bad_year.drift
        self.scenarios = widgets.spin_box(tr("Scenarios"), 10, MAX_SCENARIOS, 1_000)
        self.seed = widgets.spin_box(tr("Seed"), 0, 999_999, 0)
        self.starter = Starter(tr("Simulate"), self._work, results.keep_test)
        fields = {
            tr("Monthly variation"): self.percent,
            tr("Lasting drift"): self.drift,
            tr("Scenarios"): self.scenarios,
            tr("Seed"): self.seed,
        }
        controls = widgets.captioned(fields)
        self.verdict, self.empty = widgets.label(wrap=True), widgets.EmptyState()
        self.chart = Chart(
            tr("Gain over the baseline in each scenario"), left=NumberAxis("left", 1)
        )
        self.means = ResultTable(trc("numbers", "Figures"))
        self.slots = ResultTable(tr("Booked visits that may be missed"))
        self.spending = Chart(tr("What is paid in each year"))
        self.years = ResultTable(tr("Spending"))
        self.chances = Chart(tr("Chance of being short of vehicles"), bottom=DateAxis())
        self.unrun = Chart(tr("Mean days not run in the month"), bottom=DateAxis())
        self.risks = widgets.Banner("note")
        self.near = ResultTable(tr("Heavy visits just past the horizon"), decimals=0)
        self.visits = ResultTable(tr("When the heavy visits may start"), decimals=0)
        self.tabs = QTabWidget(documentMode=True)
        at_risk = widgets.holding(widgets.column(self.slots, self.near))
        spending = widgets.column(self.spending, self.years, grow=self.spending)
        for page, title in (
            (widgets.side_by_side(self.chart, self.means, 3, 2), tr("Gain")),
            (widgets.holding(spending), tr("Spending")),
            (widgets.side_by_side(self.chances, self.unrun), tr("Shortage")),
            (widgets.side_by_side(self.visits, at_risk), tr("Dates")),
        ):
            self.tabs.addTab(widgets.holding(widgets.column(page, margin=4)), title)
        top = widgets.row(*controls, None, self.starter)
        rows = top, self.risks, self.verdict, self.tabs, self.empty
        self.content.setLayout(widgets.column(*rows, margin=12, grow={self.tabs: 1, self.empty: 1}))

    def _work(self, **how: Any) -> Callable[[], object]:
        assert self.drawn
        how.update(percent=self.percent.value(), drift=self.drift.value())
        how.update(scenarios=self.scenarios.value(), seed=self.seed.value())
        return self.results.test_of(self.drawn[0].plan, **how)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        result, words = self.results.tested, Wording.of(self.document.project)
        for widget in (self.verdict, self.tabs):
            widget.setVisible(result is not None)
        self.empty.setVisible(result is None)
        note = "" if outcome.project.risks else _NO_RISKS
        self.risks.tell(note, tr("Assume typical ones"), self._assume_risks)
        if result is None:
            first = tr("Optimise first, to have a plan to test.") if outcome is baseline else ""
            self.starter.invite(self.empty, sentences(first, _INVITATION))
            return
        self.verdict.setText(result.in_words(words))
        scenarios.draw_gains(self.chart, result, words.currency)
        scenarios.draw_spending(self.spending, result, words.currency)
        scenarios.draw_months(self.chances, result, is_chance=True)
        scenarios.draw_months(self.unrun, result, is_chance=False)
        self.tabs.setTabVisible(1, words.has_prices)
        self.means.show_listing(result.means(words))
        self.years.show_listing(result.spending())
        self.slots.show_listing(result.slots(), tr("No booked visit is ever missed."))
        self.near.show_listing(
            result.past_horizon(words), tr("No heavy visit is due within half a year.")
        )
        self.visits.show_listing(result.dates(), tr("The plan has no heavy visits."))

    def _assume_risks(self) -> None:
        project = with_typical_risks(self.document.project)
        self.document.edit(trc("undo", "assume failures and overruns"), project)
