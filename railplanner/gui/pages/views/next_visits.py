"""The visits of the next twelve months, by date."""

import numpy as np
from PySide6.QtWidgets import QCheckBox

from railplanner.analysis import plan_tables
from railplanner.gui import widgets
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome
from railplanner.text import tr


class NextVisitsView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.all_levels = QCheckBox(tr("Include the lightest level"))
        self.all_levels.toggled.connect(self.redraw)
        self.visits = ResultTable(tr("Visits of the next 12 months"), self.all_levels)
        self.content.setLayout(widgets.column(self.visits, margin=12))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        visits, end = outcome.visits, outcome.month_starts[:13][-1]
        lightest = 0 if self.all_levels.isChecked() or len(outcome.project.level_names) == 1 else 1
        chosen = np.flatnonzero((visits["start"] < end) & (visits["level"] >= lightest))
        by_date = chosen[np.argsort(visits["start"][chosen], kind="stable")]
        listing = plan_tables.visits(outcome, visits.take(by_date))
        text = tr("There are no such visits in the next 12 months.")
        self.visits.show_listing(listing.trimmed("cost", "waited"), text)
