"""Each year's cash, against the baseline's."""

from railplanner.analysis import budget, palette
from railplanner.gui import widgets
from railplanner.gui.charts import fleet
from railplanner.gui.charts.base import Chart
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome
from railplanner.text import tr


class BudgetView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.table, self.chart = (
            ResultTable(tr("Budget by year"), decimals=0),
            Chart(tr("Cash by year")),
        )
        self.wear_note = widgets.line("muted")
        self.table.top.insertWidget(1, self.wear_note, 100)
        shares = {self.table: 1, self.chart: 1}
        title = widgets.label(tr("Budget"), "title")
        self.content.setLayout(widgets.column(title, *shares, margin=12, grow=shares))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project = outcome.project
        self.table.title.setText(budget.budget_title(project))
        self.table.show_listing(budget.budget(outcome, baseline))
        self.wear_note.setText(budget.WEAR_NOTE if project.has_prices else "")
        self.chart.title.setText(tr("Cash by year") if project.has_prices else tr("Visits by year"))
        plans = [(tr("Baseline"), outcome.years, budget.spending(baseline), palette.BASELINE)]
        if outcome is not baseline:
            plans.insert(0, (tr("Plan"), outcome.years, budget.spending(outcome), palette.PLAN))
        fleet.draw_by_year(self.chart, plans)
