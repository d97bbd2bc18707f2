"""The heavy visits and the workshops' load in the year after the horizon, beside the baseline's."""

from railplanner.analysis.explain.after_horizon import compared_in_words, year_after
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.fleet import LoadChart
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome
from railplanner.text import tr, trc


class AfterHorizonView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.verdict, self.load = widgets.label(wrap=True), LoadChart(trc("of a workshop", "Load"))
        self.ours = ResultTable(trc("visits", "The plan's"))
        self.theirs = ResultTable(trc("visits", "The baseline's"))
        shares = {self.load: 1, widgets.side_by_side(self.ours, self.theirs): 1}
        self.content.setLayout(widgets.column(self.verdict, *shares, margin=12, grow=shares))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        theirs = year_after(baseline)
        ours = theirs if outcome is baseline else year_after(outcome)
        self.verdict.setText(compared_in_words(ours, theirs, Wording.of(outcome.project)))
        for table, year in ((self.ours, ours), (self.theirs, theirs)):
            table.show_listing(year.listing(), tr("No heavy visit is due."))
        self.ours.setVisible(ours is not theirs)
        self.load.show_loads(outcome.project.end, ours.workshops, theirs.workshops)
