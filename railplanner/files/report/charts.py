"""The report's charts."""

import math
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import Any

import numpy as np
from reportlab.graphics.shapes import Drawing, Line, PolyLine, Rect, String
from reportlab.lib.colors import HexColor, linearlyInterpolatedColor

from railplanner.analysis import palette
from railplanner.analysis.outlook import by_year_and_level
from railplanner.files.report.fonts import runs, width_of
from railplanner.files.report.style import INK, MUTED, RULE, WIDTH, shortened
from railplanner.simulation import Outcome, WorkshopLoad
from railplanner.simulation.records import STAND_IN, WAIT

TIMELINE_ROWS = 50
_LEFT, _BOTTOM, _LEGEND = 78, 16, 18
_BAND = HexColor("#EEF2F6"), HexColor("#B4C2D1")


class _Chart:
    """A drawing with linear axes."""

    def __init__(self, height: float, x: tuple[float, float], y: tuple[float, float]) -> None:
        self.drawing = Drawing(WIDTH, height)
        self._x, self._y, self._top = x, y, height - _LEGEND - 6

    def x(self, value: float) -> float:
        return float(_LEFT + (value - self._x[0]) / (self._x[1] - self._x[0]) * (WIDTH - _LEFT - 8))

    def y(self, value: float) -> float:
        return float(
            _BOTTOM + (value - self._y[0]) / (self._y[1] - self._y[0]) * (self._top - _BOTTOM)
        )

    def label(
        self, x: float, y: float, content: str, anchor: str = "start", size: float = 7.5
    ) -> None:
        x -= width_of(content, size) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        for font, piece in runs(content):
            self.drawing.add(String(x, y, piece, fontName=font, fontSize=size, fillColor=MUTED))
            x += width_of(piece, size)

    def box(
        self, left: float, right: float, low: float, high: float, colour: Any, least: float = 0
    ) -> None:
        width, height = max(self.x(right) - self.x(left), least), self.y(high) - self.y(low)
        self.drawing.add(
            Rect(self.x(left), self.y(low), width, height, fillColor=colour, strokeColor=None)
        )

    def steps(self, values: Any, colour: Any, dashed: bool = False) -> None:
        edges = [0, *(np.flatnonzero(np.diff(values)) + 1), len(values)]
        points: list[float] = []
        for first, stop in pairwise(edges):
            y = self.y(values[first])
            points += self.x(first), y, self.x(stop), y
        dashes = [3, 2] if dashed else None
        self.drawing.add(
            PolyLine(points, strokeColor=colour, strokeWidth=0.9, strokeDashArray=dashes)
        )

    def value_axis(self) -> None:
        for value in _ticks(*self._y):
            y = self.y(value)
            self.drawing.add(Line(_LEFT, y, WIDTH - 8, y, strokeColor=RULE, strokeWidth=0.4))
            self.label(_LEFT - 5, y - 2.5, f"{value:,.0f}", "end")

    def year_axis(self, outcome: Outcome) -> None:
        for year in outcome.years[:: math.ceil(len(outcome.years) / 20)]:
            x = self.x(max((date(year, 1, 1) - outcome.project.start.first_day).days, 0))
            self.drawing.add(Line(x, _BOTTOM - 10, x, self._top, strokeColor=RULE, strokeWidth=0.4))
            self.label(x + 2, _BOTTOM - 10, str(year))

    def legend(self, entries: Sequence[tuple[str, Any]]) -> Any:
        x, y = float(_LEFT), self._top + 10
        for name, colour in entries:
            name = shortened(name, (WIDTH - _LEFT) / len(entries) - 24, 7.5)
            self.drawing.add(Rect(x, y - 1, 8, 8, fillColor=colour, strokeColor=None))
            self.label(x + 11, y, name)
            x += 24 + width_of(name, 7.5)
        return self.drawing


def _ticks(low: float, high: float) -> list[float]:
    power = 10 ** max(math.floor(math.log10((high - low) / 5)), 0)
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= (high - low) / 6)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def budget_chart(outcome: Outcome, baseline: Outcome) -> Any:
    costs, theirs = by_year_and_level(outcome), by_year_and_level(baseline).sum(axis=1)
    chart = _Chart(190, (0, len(costs)), (0, max(costs.sum(axis=1).max(), theirs.max(), 1) * 1.05))
    colours = [HexColor(code) for code in palette.level_colours(outcome.project)]
    chart.value_axis()
    for place, (year, by_level) in enumerate(zip(outcome.years, costs, strict=True)):
        for cost, top, colour in zip(by_level, by_level.cumsum(), colours, strict=True):
            chart.box(place + 0.12, place + 0.68, top - cost, top, colour)
        chart.box(place + 0.72, place + 0.8, 0, theirs[place], MUTED)
        if place % math.ceil(len(costs) / 20) == 0:
            chart.label(chart.x(place + 0.5), _BOTTOM - 10, str(year), "middle")
    return chart.legend(
        [*zip(outcome.project.level_names, colours, strict=True), ("Baseline, all levels", MUTED)]
    )


def timeline_chart(outcome: Outcome, first: int, stop: int) -> Any:
    """Rows `first` up to `stop`: the jobs as a band, and the heavy visits."""
    project, starts = outcome.project, outcome.replay.fleet.month_starts
    row_height = min(400 / min(len(project.vehicles), TIMELINE_ROWS), 18)
    chart = _Chart((stop - first) * row_height + 40, (0, starts[-1]), (-stop, -first))
    shades = np.ceil(outcome.km_per_day / max(outcome.km_per_day.max(), 1) * 8)
    for row in range(first, stop):
        size = min(row_height * 0.8, 7.5)
        name = shortened(project.vehicle_names[row], _LEFT - 6, size)
        chart.label(_LEFT - 4, chart.y(-row - 0.5) - size / 3, name, "end", size)
        edges = [0, *(np.flatnonzero(np.diff(shades[row])) + 1), project.months]
        for month, end in pairwise(edges):
            if shades[row, month]:
                colour = linearlyInterpolatedColor(*_BAND, 1, 8, shades[row, month])
                chart.box(starts[month], starts[end], -row - 0.85, -row - 0.15, colour)
    chart.year_axis(outcome)
    heavy = palette.heavy_names(project)
    colours = [HexColor(code) for code in palette.level_colours(project)]
    shown = [n for n, name in enumerate(project.level_names) if name in heavy]
    spans = []
    for kind, code, name in (
        (WAIT, palette.WAITING, "Waiting"),
        (STAND_IN, palette.STAND_IN, "Standing in"),
    ):
        events = outcome.events(kind)
        spans += [(name, HexColor(code))] * bool(len(events))
        for event in events[(events["vehicle"] >= first) & (events["vehicle"] < stop)]:
            row = -int(event["vehicle"])
            chart.box(
                event["start"], event["end"], row - 0.66, row - 0.34, HexColor(code), least=0.5
            )
    own = outcome.visits[slice(*np.searchsorted(outcome.visits["vehicle"], [first, stop]))]
    for visits in (outcome.under_way, own):
        levels = outcome.level_numbers(visits)
        chosen = np.isin(levels, shown) & (visits["vehicle"] >= first) & (visits["vehicle"] < stop)
        for visit, level in zip(visits[chosen], levels[chosen], strict=True):
            row, back = -int(visit["vehicle"]), min(visit["back"], starts[-1])
            chart.box(visit["start"], back, row - 0.92, row - 0.08, colours[level], least=1.2)
    levels_shown = [(project.level_names[n], colours[n]) for n in shown]
    return chart.legend([*levels_shown, *spans, ("Light job", _BAND[0]), ("Heavy job", _BAND[1])])


def load_chart(outcome: Outcome, ours: WorkshopLoad, theirs: WorkshopLoad) -> Any:
    most = max(ours.wanted.max(), theirs.wanted.max(), ours.bays.max()) + 1
    chart = _Chart(150, (0, len(ours.load)), (0, most))
    plan, alert, baseline = (
        HexColor(code) for code in ("#8FBCE6", palette.ALERT, palette.BASELINE)
    )
    chart.value_axis()
    waiting = HexColor(palette.WAITING)
    for first, stop in pairwise(ours.edges):
        load, bays = ours.load[first], ours.bays[first]
        chart.box(first, stop, 0, min(load, bays), plan)
        if load > bays:
            chart.box(first, stop, bays, load, alert, least=0.8)
        if ours.waiting[first]:
            chart.box(first, stop, load, ours.wanted[first], waiting, least=0.8)
    chart.year_axis(outcome)
    chart.steps(theirs.wanted, baseline)
    chart.steps(ours.bays, INK, dashed=True)
    entries = [("Plan", plan), *[("Overload", alert)] * bool((ours.load > ours.bays).any())]
    entries += [("Waiting", waiting)] * bool(ours.waiting.any())
    return chart.legend([*entries, ("Baseline, in or waiting", baseline), ("Bays (dashed)", INK)])


def away_chart(outcome: Outcome, baseline: Outcome) -> Any:
    """Vehicles in maintenance, as a mean for each month."""
    starts = outcome.replay.fleet.month_starts
    means = [np.repeat(each.away_by_month, np.diff(starts)) for each in (baseline, outcome)]
    chart = _Chart(150, (0, starts[-1]), (0, math.ceil(max(means[0].max(), means[1].max()) + 0.1)))
    chart.value_axis()
    chart.year_axis(outcome)
    colours = [HexColor(palette.BASELINE), HexColor(palette.PLAN)]
    for values, colour in zip(means, colours, strict=True):
        chart.steps(values, colour)
    return chart.legend([("Plan", colours[1]), ("Baseline", colours[0])])


def savings_chart(savings: Sequence[float]) -> Any:
    counts, edges = np.histogram(savings, 40)
    span = edges[0], edges[-1]
    chart = _Chart(150, span, (0, counts.max() * 1.05 + 1))
    better, worse = HexColor(palette.PLAN), HexColor(palette.ALERT)
    chart.value_axis()
    for count, left, right in zip(counts, edges, edges[1:], strict=False):
        chart.box(left, right, 0, count, better if left + right > 0 else worse, least=1)
    for value in _ticks(*span):
        chart.label(min(chart.x(value), WIDTH - 28), _BOTTOM - 10, f"{value:,.0f}", "middle")
    return chart.legend(
        [("Scenarios with this saving", better), ("Worse than the baseline", worse)]
    )
