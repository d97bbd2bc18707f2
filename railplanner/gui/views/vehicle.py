"""One vehicle: each level's km against its limit, and its visits."""

import numpy as np
from PySide6.QtWidgets import QCheckBox, QComboBox

from railplanner.analysis import palette
from railplanner.gui import formats, widgets
from railplanner.gui.charts.base import Chart, date_axis, pen, seconds_at, translucent
from railplanner.gui.charts.lanes import TRIGGERS
from railplanner.gui.result_table import ResultTable
from railplanner.gui.results import Results
from railplanner.gui.theme import colours
from railplanner.gui.views.base import ResultView
from railplanner.simulation import Outcome, Trigger

_STRIP = 1.45  # each level's strip, in km limits


class VehicleView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.vehicle = QComboBox(maxVisibleItems=25)
        self.vehicle.setMinimumWidth(180)
        self.vehicle.activated.connect(self.redraw)
        self.facts = widgets.label(role="muted")
        self.chart = Chart("Km since each level, against its limit", bottom=date_axis())
        self.chart.plot.showGrid(x=True, y=False, alpha=0.25)
        self.all_levels = QCheckBox("Include the lightest level")
        self.all_levels.toggled.connect(self.redraw)
        self.visits = ResultTable("Visits", self.all_levels)
        top = widgets.row(widgets.named(self.vehicle, "Vehicle"), self.vehicle, self.facts, None)
        self.content.setLayout(layout := widgets.column(top, self.chart, self.visits, margin=12))
        layout.setStretchFactor(self.chart, 5)
        layout.setStretchFactor(self.visits, 3)

    def choose(self, index: int) -> None:
        self.vehicle.setCurrentIndex(index)
        self.redraw()

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, chosen = outcome.project, self.vehicle.currentText()
        self.vehicle.clear()
        self.vehicle.addItems(project.vehicle_names)
        self.vehicle.setCurrentText(chosen)
        index, words = self.vehicle.currentIndex(), formats.wording(self.document.project.currency)
        years = outcome.by_year[index]
        self.facts.setText(
            f"{project.vehicles[index].type} · {words.number(years['km'].sum())} km · "
            f"{words.days(years['availability_days'].sum())} available · "
            f"maintenance {words.money(years['maintenance_cost'].sum())}"
        )
        self._draw_km(outcome, index)
        self._fill_visits(outcome, index, words.currency)

    def _draw_km(self, outcome: Outcome, index: int) -> None:
        chart, project = self.chart, outcome.project
        chart.clear()
        shades = dict(zip(project.level_names, palette.level_colours(project), strict=True))
        km, levels = outcome.km_since(index), project.levels_of(project.vehicles[index])
        days, ticks = seconds_at(project.start.first_day, np.arange(km.shape[1])), []
        for k, level in enumerate(levels):
            floor, colour = k * _STRIP, shades[level.name]
            shares = np.minimum(km[k] / (level.km_limit or max(km[k].max(), 1)), _STRIP)
            curve = chart.plot.plot(
                days,
                floor + shares,
                pen=pen(colour, 1),
                fillLevel=floor,
                brush=translucent(colour, 90),
            )
            curve.setDownsampling(auto=True, method="peak")
            if level.km_limit:
                chart.plot.addLine(y=floor + 1, pen=pen(colours().muted, 1, dashed=True))
            limit = f"{formats.shown(level.km_limit, 0)} km" if level.km_limit else "no km limit"
            ticks.append((floor + 0.5, f"{level.name[:16]}: {limit}"))
        chart.plot.getAxis("left").setTicks([ticks])
        chart.plot.setYRange(-0.1, len(levels) * _STRIP - 0.2, padding=0)
        chart.allow_date_zoom(days[0], days[-1])
        note = "km limit. A peak below it was due by time, booked, or covered by a heavier level."
        chart.set_legend([("╌", colours().muted, note)])

    def _fill_visits(self, outcome: Outcome, index: int, currency: str) -> None:
        own = [visits[visits["vehicle"] == index] for visits in (outcome.under_way, outcome.visits)]
        levels, rows = outcome.project.levels_of(outcome.project.vehicles[index]), []
        for visit in np.concatenate(own):
            if visit["level"] or self.all_levels.isChecked() or len(levels) == 1:
                level, trigger = levels[visit["level"]], Trigger(visit["trigger"])
                has_km = level.km_limit and trigger is not Trigger.UNDER_WAY
                unused = round((level.km_limit or 0) - float(visit["km"])) if has_km else None
                dates = outcome.date_of(visit["start"]), outcome.date_of(visit["back"])
                rows.append(
                    (
                        level.name,
                        *dates,
                        float(visit["days"]),
                        TRIGGERS[trigger],
                        unused,
                        float(visit["cost"]),
                    )
                )
        headers = [
            "Level",
            "In on",
            "Back on",
            "Days",
            "Trigger",
            "Km left unused",
            f"Cost ({currency})",
        ]
        self.visits.fill(headers, rows, "This vehicle has no such visits.")
