"""The summary of a plan against the baseline."""

from typing import Any, NamedTuple

from numpy.typing import NDArray
from PySide6.QtWidgets import QGridLayout

from railplanner.analysis.budget import by_year_and_level
from railplanner.analysis.compare.runs import is_worse
from railplanner.analysis.explain.findings import Finding, Topic, findings
from railplanner.analysis.explain.steps import discarded_in_words, steps_to
from railplanner.analysis.outlook import MEASURES
from railplanner.analysis.wording import Wording, baseline_in_words, left_out_in_words, verdict
from railplanner.gui import widgets
from railplanner.gui.charts import fleet
from railplanner.gui.charts.base import Chart, DateAxis
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.card import Card
from railplanner.gui.pages.views.saving_steps import SavingSteps
from railplanner.gui.pages.views.worth_a_look import WorthALook
from railplanner.gui.project.results import Results
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr

_CARDS_IN_A_ROW = 4


class _Sums(NamedTuple):
    findings: dict[Topic, list[Finding]]
    costs: list[NDArray[Any]]  # the plan's, and the baseline's if that is another


def _sums(outcome: Outcome, baseline: Outcome) -> _Sums:
    both = dict.fromkeys((outcome, baseline))
    return _Sums(findings(outcome), [*map(by_year_and_level, both)])


def _on_cards(outcome: Outcome, baseline: Outcome, words: Wording) -> list[str]:
    """The total and its two largest parts, and then the other figures as far as there is room."""
    ours, theirs = outcome.ledger.totals, baseline.ledger.totals
    largest = sorted(ours, key=lambda key: -max(ours[key], theirs[key]))[:2]
    money = [measure.key for measure in words.measures_of(words.total, *largest)]
    others = [measure.key for measure in words.measures if measure.unit != "money"]
    if words.has_prices:
        others.insert(others.index("visit_count"), "wear_change")
    return [*money, *others][: 2 * _CARDS_IN_A_ROW]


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
        self.costs = Chart(tr("Maintenance by year"))
        self.availability = Chart(tr("Availability by month"), bottom=DateAxis())
        self.findings = WorthALook()
        charts = widgets.side_by_side(self.costs, self.availability)
        lower = widgets.side_by_side(charts, self.findings, 5, 2)
        self.content.setLayout(
            widgets.column(self.verdict, self.steps, grid, lower, margin=12, grow=lower)
        )

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        if not (sums := self.worked_out(lambda: _sums(outcome, baseline))):
            return
        self.findings.review(sums.findings)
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
        fleet.draw_costs(self.costs, outcome, *sums.costs)
        fleet.draw_availability(self.availability, outcome, baseline)
