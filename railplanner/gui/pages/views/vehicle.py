"""One vehicle: each level's km against its limit, and its visits."""

from typing import Any

import numpy as np
from PySide6.QtWidgets import QCheckBox, QComboBox

from railplanner.analysis import palette
from railplanner.analysis.explain.causes import yields
from railplanner.analysis.forecasts import assumed_levels
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, date_axis, pen, seconds_at, translucent
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import formats
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.gui.widgets.theme import colours
from railplanner.model.counters import COUNTERS
from railplanner.model.units import METRES_PER_KM
from railplanner.simulation import Outcome, Trigger
from railplanner.text import format_percent

_STRIP = 1.45  # each level's strip, in km limits


class VehicleView(ResultView):
    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.vehicle = QComboBox(maxVisibleItems=25)
        self.vehicle.setMinimumWidth(180)
        self.vehicle.activated.connect(self.redraw)
        self.facts = widgets.label(role="muted")
        self.chart = Chart("Use since each level, against its limit", bottom=date_axis())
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
        project = outcome.project
        widgets.refill(self.vehicle, project.vehicle_names)
        index, words = self.vehicle.currentIndex(), Wording.of(self.document.project)
        years = outcome.by_year[index]
        available, lost = years["availability_days"].sum(), outcome.days_away[index]
        self.facts.setText(
            f"{project.vehicles[index].type} · {words.rough(years['km'].sum())} km · "
            f"{format_percent(available / max(available + lost, 1), 1)} available"
            + f" · maintenance {words.rough_money(years['maintenance_cost'].sum())}"
            * words.has_prices
        )
        self._draw_km(outcome, index)
        self._fill_visits(outcome, index, words)

    def _draw_km(self, outcome: Outcome, index: int) -> None:
        chart, project = self.chart, outcome.project
        chart.clear()
        shades = dict(zip(project.level_names, palette.level_colours(project), strict=True))
        used, levels = outcome.used_since(index), project.levels_of(project.vehicles[index])
        days, ticks = seconds_at(project.start.first_day, np.arange(used.shape[2])), []
        assumed = assumed_levels(project, index)
        for k, level in enumerate(levels):
            floor, colour = k * _STRIP, shades[level.name]
            limits = [
                (limit / METRES_PER_KM, counter.unit, amounts[k])
                for counter, amounts in zip(COUNTERS, used, strict=True)
                if (limit := counter.limit(level))
            ]
            nearest = [amounts / limit for limit, _, amounts in limits] or [
                used[0, k] / max(used[0, k].max(), 1)
            ]
            shares = np.minimum(np.max(nearest, axis=0), _STRIP)
            curve = chart.plot.plot(
                days,
                floor + shares,
                pen=pen(colour, 1),
                fillLevel=floor,
                brush=translucent(colour, 90),
            )
            curve.setDownsampling(auto=True, method="peak")
            if limits:
                chart.plot.addLine(y=floor + 1, pen=pen(colours().muted, 1, dashed=True))
            text = ", ".join(f"{formats.shown(limit, 0)} {unit}" for limit, unit, _ in limits)
            ticks.append(
                (floor + 0.5, f"{level.name[:16]}{'*' * (k in assumed)}: {text or 'no km limit'}")
            )
        chart.plot.getAxis("left").setTicks([ticks])
        chart.plot.setYRange(-0.1, len(levels) * _STRIP - 0.2, padding=0)
        chart.allow_date_zoom(days[0], days[-1])
        note = "Limit. A peak below it was due by time, booked, or covered by a heavier level."
        note += " * Its last visit is assumed." * bool(assumed)
        chart.set_legend([("╌", colours().muted, note)])

    def _fill_visits(self, outcome: Outcome, index: int, words: Wording) -> None:
        own = np.concatenate(
            [v[v["vehicle"] == index] for v in (outcome.under_way, outcome.visits)]
        )
        levels = outcome.project.levels_of(outcome.project.vehicles[index])
        visits = own if self.all_levels.isChecked() or len(levels) == 1 else own[own["level"] > 0]

        def unused(unit: str) -> list[int | None]:
            limits = (getattr(outcome.level_of(visit), f"{unit}_limit") for visit in visits)
            return [
                round(limit - float(visit[unit]))
                if limit and visit["trigger"] != Trigger.UNDER_WAY
                else None
                for limit, visit in zip(limits, visits, strict=True)
            ]

        columns: dict[str, list[Any]] = {
            "Level": [levels[rank].name for rank in visits["level"]],
            "In on": list(map(outcome.date_of, visits["start"])),
            "Back on": list(map(outcome.date_of, visits["back"])),
            "Days": visits["days"].tolist(),
            "Trigger": [Trigger(trigger).label for trigger in visits["trigger"]],
        }
        optional: dict[str, list[Any]] = {
            "Yield (%)": [round(100 * share) or None for share in yields(visits).tolist()],
            "Days waited": visits["waited"].tolist(),
            "Km left unused": unused("km"),
            "Hours left unused": unused("hours"),
            f"Cost ({words.currency})": visits["cost"].tolist(),
        }
        columns |= {header: cells for header, cells in optional.items() if any(cells)}
        self.visits.fill(
            list(columns), zip(*columns.values(), strict=True), "This vehicle has no such visits."
        )
