"""The page with a bay plan for each workshop."""

from PySide6.QtCore import QModelIndex, Signal

from railplanner.analysis.bay_plans import BayPlan
from railplanner.gui import widgets
from railplanner.gui.charts.bays import BayChart
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr

_HINT = tr("The wheel zooms, and a double click opens a visit on the timeline.")


class BaysView(ResultView):
    place_chosen = Signal(int, int)  # a vehicle and a day

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.workshop = widgets.choice(tr("Workshop"))
        self.chart, self.note = BayChart(self.workshop), widgets.label(role="muted", wrap=True)
        self.table = ResultTable(tr("By date"))
        self.empty = widgets.EmptyState(
            tr("The project has no workshops, so there is always room. Add them under Workshops.")
        )
        shares = {self.chart: 3, self.table: 2}
        self._parts = widgets.holding(
            widgets.column(self.chart, self.note, self.table, grow=shares)
        )
        self.content.setLayout(widgets.column(self._parts, self.empty, margin=10))
        self.workshop.activated.connect(self.redraw)
        self.chart.place_chosen.connect(self.place_chosen)
        self.table.view.activated.connect(self._open)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        sites = outcome.project.sites
        self._parts.setVisible(bool(sites))
        self.empty.setVisible(not sites)
        widgets.refill(self.workshop, (site.name for site in sites))
        self.workshop.setVisible(len(sites) > 1)
        if sites:
            plan = BayPlan(outcome, self.workshop.currentIndex())
            self.chart.show_plan(outcome, plan)
            self.note.setText(sentences(plan.in_words(), _HINT))
            self.table.show_listing(plan.shown_listing(), tr("No visit takes a bay here."))

    def _open(self, index: QModelIndex) -> None:
        vehicle, first = (self.table.selected_cells(key)[:1] for key in ("vehicle", "from"))
        if self.drawn and any(vehicle):
            project = self.drawn[0].project
            day = (first[0] - project.start.first_day).days
            self.place_chosen.emit(project.vehicle_names.index(vehicle[0]), day)
