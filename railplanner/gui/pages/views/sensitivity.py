"""The page that tests a plan under varying mileage."""

from collections.abc import Callable
from dataclasses import astuple

import numpy as np
from PySide6.QtWidgets import QTabWidget

from railplanner.analysis import palette
from railplanner.analysis.sensitivity import MAX_SCENARIOS, Sensitivity, sensitivity
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, NumberAxis, bars, pen
from railplanner.gui.pages.editors.fields import percent_box
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.starter import Starter
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import formats
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import colours
from railplanner.model import Objective
from railplanner.simulation import Outcome


class SensitivityView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._found: tuple[tuple[object, ...], Sensitivity] | None = None
        self.percent, self.drift = percent_box(5), percent_box(0)
        self.scenarios = widgets.spin_box("Scenarios", 10, MAX_SCENARIOS, 1_000)
        self.seed = widgets.spin_box("Seed", 0, 999_999, 0)
        self.starter = Starter("Simulate", self._work, self._keep)
        fields = {
            "Monthly variation": self.percent,
            "Lasting drift": self.drift,
            "Scenarios": self.scenarios,
            "Seed": self.seed,
        }
        controls = widgets.captioned(fields)
        self.verdict, self.empty = widgets.label(wrap=True), widgets.EmptyState()
        self.chart = Chart("Gain over the baseline in each scenario", left=NumberAxis("left", 1))
        self.near = ResultTable("Heavy visits just past the horizon", decimals=0)
        self.visits = ResultTable("When the heavy visits may start", decimals=0)
        self.tabs = QTabWidget(documentMode=True)
        for page, title in (
            (self.chart, "Gain"),
            (self.near, "Just past the horizon"),
            (self.visits, "Dates"),
        ):
            self.tabs.addTab(widgets.holding(widgets.column(page, margin=4)), title)
        top = widgets.row(widgets.label("Sensitivity", "title"), None, *controls, self.starter)
        self.content.setLayout(
            layout := widgets.column(
                top, self.verdict, self.tabs, self.empty, margin=12, grow=self.tabs
            )
        )
        layout.setStretchFactor(self.empty, 1)

    def _subject(self) -> tuple[object, ...]:
        project, run = self.document.project, self.results.run
        return project.fingerprint, project.baseline, run and run.plan

    @property
    def result(self) -> Sensitivity | None:
        """Only while the plan, the baseline and the inputs are the ones that it was made for."""
        return self._found[1] if self._found and self._found[0] == self._subject() else None

    def _work(self) -> Callable[[], object]:
        assert self.drawn
        project, plan, run = self.document.project, self.drawn[0].plan, self.results.run
        subject, objective = self._subject(), run.objective if run else Objective.TOTAL
        percent, drift, count, seed = (
            box.value() for box in (self.percent, self.drift, self.scenarios, self.seed)
        )
        return lambda: (
            subject,
            sensitivity(
                project,
                plan,
                objective if project.has_prices else Objective.AVAILABILITY,
                percent=percent,
                drift=drift,
                scenarios=int(count),
                seed=int(seed),
                progress=self.starter.report,
                cancel=self.starter.worker.cancel,
            ),
        )

    def _keep(self, found: tuple[tuple[object, ...], Sensitivity]) -> None:
        self._found = found
        self.redraw()

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        result, words = self.result, formats.wording(self.document.project)
        for widget in (self.verdict, self.tabs):
            widget.setVisible(result is not None)
        self.empty.setVisible(result is None)
        if result is None:
            first = "Optimise first, to have a plan to test. " * (outcome is baseline)
            self.empty.tell(
                f"{first}Locomotives never run exactly as planned. Simulate the plan and the "
                "baseline under the same random mileages, to see how much of the saving holds."
            )
            return
        self.verdict.setText(result.in_words(words))
        self._draw_gains(result, words.currency)
        self.near.fill(
            [
                "Vehicle",
                "Level",
                f"Cost ({words.currency})",
                "Km left",
                "Days left",
                "Chance inside (%)",
            ],
            ((*astuple(miss)[:-1], round(100 * miss.chance)) for miss in result.near_misses),
            "No heavy visit lies within half a year of the horizon's end.",
        )
        self.visits.fill(
            ["Vehicle", "Level", "Planned", "Early (10%)", "Late (90%)", "Takes place (%)"],
            ((*astuple(visit)[:-1], round(100 * visit.share)) for visit in result.visits),
            "The plan has no heavy visits.",
        )

    def _draw_gains(self, result: Sensitivity, currency: str) -> None:
        chart = self.chart
        chart.clear(
            f"Gain ({'days' if result.objective is Objective.AVAILABILITY else currency})",
            "Scenarios",
        )
        chart.keep_room_around(x=result.planned_saving)
        counts, edges = np.histogram(result.savings, 40)
        is_gain, width = edges[:-1] + edges[1:] > 0, 0.92 * (edges[1] - edges[0])
        for chosen, colour in ((is_gain, palette.PLAN), (~is_gain, palette.ALERT)):
            chart.plot.addItem(bars(colour, x0=edges[:-1], width=width, height=counts * chosen))
        chart.plot.addLine(x=result.median, pen=pen(colours().text, 2))
        chart.plot.addLine(x=result.planned_saving, pen=pen(colours().text, 1.5, dashed=True))
        for edge in (result.low, result.high):
            chart.plot.addLine(x=edge, pen=pen(palette.BASELINE, 1))
        chart.set_legend(
            [
                ("■", palette.PLAN, "Better than the baseline"),
                ("■", palette.ALERT, "Worse"),
                ("┃", colours().text, "Median"),
                ("│", palette.BASELINE, "10% and 90%"),
                ("╎", colours().text, "As planned"),
            ]
        )
