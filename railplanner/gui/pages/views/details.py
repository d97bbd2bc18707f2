"""What lies behind the summary: the days on which the fleet is short, the load, all figures."""

from railplanner.analysis import plan_tables
from railplanner.analysis.explain.bookings import missed_bookings, missed_listing
from railplanner.analysis.explain.shortage import Shortage
from railplanner.gui import widgets
from railplanner.gui.charts import fleet
from railplanner.gui.charts.base import Chart, DateAxis, NumberAxis
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome
from railplanner.text import tr


class ShortageView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.chart = Chart(
            tr("When the fleet is short"), bottom=DateAxis(), left=NumberAxis("left", 1)
        )
        self.waits = ResultTable(tr("Waiting"))
        self.limits = ResultTable(tr("Limits that are passed"))
        shares = {self.chart: 3, widgets.side_by_side(self.waits, self.limits): 2}
        self.content.setLayout(widgets.column(*shares, margin=12, grow=shares))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        both = dict.fromkeys((outcome, baseline))
        if not (shortages := self.worked_out(lambda: [*map(Shortage, both)])):
            return
        fleet.draw_shortage(self.chart, outcome, *shortages)
        waits = plan_tables.waits(outcome.waits).without("to")
        self.waits.show_listing(waits, tr("No vehicle ever waits."))
        self.limits.show_listing(plan_tables.limits_passed(outcome))
        self.limits.setVisible(bool(self.limits.model.rows))


class LoadView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.chart = fleet.LoadChart(tr("Workshop load"))
        self.overloads = ResultTable(tr("Overload"))
        self.missed = ResultTable(tr("Your bookings that do not take place on their day"))
        self.lapsed = ResultTable(tr("The plan's bookings that fall through"))
        why = tr("The visit is not due soon enough, or its workshop is full.")
        self.lapsed.column.insertWidget(1, widgets.label(why, "muted", wrap=True))
        self._tables = widgets.side_by_side(self.overloads, self.missed)
        shares = {self.chart: 3, self._tables: 2, self.lapsed: 2}
        self.content.setLayout(widgets.column(*shares, margin=12, grow=shares))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        start = outcome.project.start.first_day
        self.chart.show_loads(start, outcome.workshops, baseline.workshops)
        text = tr(
            "The project has no workshops, so there is always room. Add them under Workshops."
        )
        self.overloads.show_listing(plan_tables.overloads(outcome), text)
        self.overloads.setVisible(bool(outcome.overloads or not outcome.workshops))
        missed = missed_listing(missed_bookings(outcome))
        self.missed.show_listing(missed, tr("Every one of them is met."))
        self.missed.setVisible(bool(outcome.firm_bookings))
        self._tables.setHidden(self.overloads.isHidden() and self.missed.isHidden())
        self.lapsed.show_listing(plan_tables.lapsed(outcome))
        self.lapsed.setVisible(bool(outcome.lapsed))


class FiguresView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.table = ResultTable(tr("Figures against the baseline"))
        self.content.setLayout(widgets.column(self.table, margin=12))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        self.table.show_listing(plan_tables.figures(outcome, baseline))
