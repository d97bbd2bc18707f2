"""The heavy visits and the workshops' load in the year after the horizon, beside the baseline's."""

from PySide6.QtWidgets import QWidget

from railplanner.analysis.explain.after_horizon import YearAfter, compared_in_words, year_after
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, NumberAxis, date_axis
from railplanner.gui.charts.fleet import draw_load
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.simulation import Outcome


class AfterHorizon(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._years: list[YearAfter] = []
        self.verdict, self.workshop = widgets.label(wrap=True), widgets.choice("Workshop")
        self.workshop.activated.connect(self._draw_load)
        self.load = Chart("Load", self.workshop, bottom=date_axis(), left=NumberAxis("left", 1))
        self.ours, self.theirs = ResultTable("The plan's"), ResultTable("The baseline's")
        both = widgets.side_by_side(self.load, widgets.side_by_side(self.ours, self.theirs), 3, 4)
        self.setLayout(widgets.column(self.verdict, both, grow=both))

    def show_plans(self, outcome: Outcome, baseline: Outcome) -> None:
        theirs = year_after(baseline)
        ours = theirs if outcome is baseline else year_after(outcome)
        self._years = [ours, theirs]
        self.verdict.setText(compared_in_words(ours, theirs, Wording.of(outcome.project)))
        for table, year in zip((self.ours, self.theirs), self._years, strict=True):
            table.fill(["Vehicle", "Level", "In on", "Waits"], year.rows, "No heavy visit is due.")
        self.ours.setVisible(ours is not theirs)
        self.load.setVisible(bool(ours.workshops))
        widgets.refill(self.workshop, (workshop.name for workshop in ours.workshops))
        if ours.workshops:
            self._draw_load()

    def _draw_load(self) -> None:
        loads = (year.workshops[self.workshop.currentIndex()] for year in self._years)
        draw_load(self.load, self._years[0].outcome.project.end, *loads)
