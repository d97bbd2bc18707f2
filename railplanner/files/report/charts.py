"""The report's charts."""

import math
from collections.abc import Sequence
from datetime import timedelta
from itertools import pairwise
from typing import Any

import numpy as np
from reportlab.graphics.shapes import Drawing, Line, PolyLine, Rect, String
from reportlab.lib.colors import HexColor, linearlyInterpolatedColor
from reportlab.platypus import Flowable

from railplanner.analysis import palette
from railplanner.analysis.explain.causes import Step
from railplanner.analysis.outlook import by_year_and_level
from railplanner.analysis.wording import Wording
from railplanner.files.report.fonts import runs, width_of
from railplanner.files.report.style import INK, MUTED, RULE, WIDTH, shortened
from railplanner.model import Month
from railplanner.simulation import Outcome, WorkshopLoad
from railplanner.simulation.arrays.records import STAND_IN, WAIT

_LEFT, _BOTTOM, _LEGEND = 78, 16, 18
_FRAME = _BOTTOM + _LEGEND + 6
_BAND = HexColor("#EEF2F6"), HexColor("#B4C2D1")


class _Chart:
    """A drawing with linear axes."""

    def __init__(
        self, height: float, x: tuple[float, float], y: tuple[float, float], width: float = WIDTH
    ) -> None:
        self.drawing, self.left, self.right = Drawing(width, height), float(_LEFT), width - 8
        self._x, self._y, self._top = x, y, height - _FRAME + _BOTTOM

    def x(self, value: float) -> float:
        return float(
            self.left + (value - self._x[0]) / (self._x[1] - self._x[0]) * (self.right - self.left)
        )

    def y(self, value: float) -> float:
        return float(
            _BOTTOM + (value - self._y[0]) / (self._y[1] - self._y[0]) * (self._top - _BOTTOM)
        )

    def label(
        self,
        x: float,
        y: float,
        content: str,
        anchor: str = "start",
        size: float = 7.5,
        colour: Any = MUTED,
    ) -> None:
        x -= width_of(content, size) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
        for font, piece in runs(content):
            self.drawing.add(String(x, y, piece, fontName=font, fontSize=size, fillColor=colour))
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

    def value_axis(self, suffix: str = "") -> None:
        for value in _ticks(*self._y):
            y = self.y(value)
            self.drawing.add(Line(_LEFT, y, self.right, y, strokeColor=RULE, strokeWidth=0.4))
            self.label(_LEFT - 5, y - 2.5, Wording("").rough(value, 1) + suffix, "end")

    def date_axis(self, start: Month) -> None:
        """For an axis of days from that month on."""
        last = Month.of(start.first_day + timedelta(int(self._x[1]) - 1))
        months = [start + n for n in range(last - start + 1)]
        if len(months) > 18:
            months = [month for month in months if month.month == 1 or month == start]
            names = [str(month.year) for month in months]
        else:
            names = list(map(str, months))
        for month, name in list(zip(months, names, strict=True))[:: math.ceil(len(months) / 20)]:
            x = self.x((month.first_day - start.first_day).days)
            self.drawing.add(Line(x, _BOTTOM - 10, x, self._top, strokeColor=RULE, strokeWidth=0.4))
            self.label(x + 2, _BOTTOM - 10, name)

    def legend(self, entries: Sequence[tuple[str, Any]]) -> Any:
        x, y = float(_LEFT), self._top + 10
        for place, (name, colour) in enumerate(entries):
            name = shortened(name, (self.right - x) / (len(entries) - place) * 1.5 - 24, 7.5)
            self.drawing.add(Rect(x, y - 1, 8, 8, fillColor=colour, strokeColor=None))
            self.label(x + 11, y, name)
            x += 24 + width_of(name, 7.5)
        return self.drawing


def _ticks(low: float, high: float) -> list[float]:
    power = 10 ** max(math.floor(math.log10((high - low) / 5)), 0)
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= (high - low) / 6)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def budget_chart(
    outcome: Outcome, baseline: Outcome, width: float = WIDTH, height: float = 125
) -> Any:
    costs, theirs = by_year_and_level(outcome), by_year_and_level(baseline).sum(axis=1)
    most = max(costs.sum(axis=1).max(), theirs.max(), 1)
    chart = _Chart(height, (0, len(costs)), (0, most * 1.05), width)
    colours = [HexColor(code) for code in palette.level_colours(outcome.project)]
    chart.value_axis()
    for place, (year, by_level) in enumerate(zip(outcome.years, costs, strict=True)):
        for cost, top, colour in zip(by_level, by_level.cumsum(), colours, strict=True):
            chart.box(place + 0.12, place + 0.68, top - cost, top, colour)
        chart.box(place + 0.72, place + 0.8, 0, theirs[place], MUTED)
        if place % math.ceil(len(costs) * 36 / width) == 0:
            chart.label(chart.x(place + 0.5), _BOTTOM - 10, str(year), "middle")
    return chart.legend(
        [*zip(outcome.project.level_names, colours, strict=True), ("Baseline, all levels", MUTED)]
    )


class Timeline(Flowable):  # type: ignore[misc]
    """The vehicles from `first` up to `stop`, on as many pages as they need."""

    def __init__(self, outcome: Outcome, first: int, stop: int) -> None:
        super().__init__()
        self._outcome, self._first, self._stop = outcome, first, stop
        self._row = min(max(400 / len(outcome.project.vehicles), 8), 18)

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        return WIDTH, (self._stop - self._first) * self._row + _FRAME

    def split(self, width: float, height: float) -> list["Timeline"]:
        middle = self._first + int((height - _FRAME) // self._row)
        parts = (self._first, middle), (middle, self._stop)
        return [Timeline(self._outcome, *part) for part in parts if middle > self._first]

    def draw(self) -> None:
        _timeline_chart(self._outcome, self._first, self._stop, self._row).drawOn(self.canv, 0, 0)


def _timeline_chart(outcome: Outcome, first: int, stop: int, row_height: float) -> Any:
    """Rows `first` up to `stop`: the jobs as a band, and the heavy visits."""
    project, starts = outcome.project, outcome.month_starts
    chart = _Chart((stop - first) * row_height + _FRAME, (0, starts[-1]), (-stop, -first))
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
    chart.date_axis(project.start)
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


def load_chart(start: Month, ours: WorkshopLoad, theirs: WorkshopLoad) -> Any:
    most = max(ours.wanted.max(), theirs.wanted.max(), ours.bays.max()) + 1
    chart = _Chart(125, (0, len(ours.load)), (0, most))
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
    chart.date_axis(start)
    chart.steps(theirs.wanted, baseline)
    chart.steps(ours.bays, INK, dashed=True)
    entries = [("Plan", plan), *[("Overload", alert)] * bool((ours.load > ours.bays).any())]
    entries += [("Waiting", waiting)] * bool(ours.waiting.any())
    return chart.legend([*entries, ("Baseline, in or waiting", baseline), ("Bays (dashed)", INK)])


def shortage_chart(outcome: Outcome, ours: Any, theirs: Any) -> Any:
    """From the days not run in each month."""
    starts = outcome.month_starts
    chart = _Chart(125, (0, starts[-1]), (0, 1.05 * max(ours.max(), theirs.max(), 1)))
    plan, baseline = HexColor(palette.ALERT), HexColor("#C9CFD6")
    chart.value_axis()
    chart.date_axis(outcome.project.start)
    for (first, stop), own, other in zip(pairwise(starts), ours, theirs, strict=True):
        chart.box(first + 1, stop - 1, 0, other, baseline)
        chart.box(first + 6, stop - 6, 0, own, plan)
    return chart.legend([("Plan", plan), ("Baseline", baseline)])


def waterfall_chart(steps: Sequence[Step], words: Wording, width: float) -> Any:
    ends = [0, *(step.end for step in steps)]
    span = min(ends), max(ends) + 1e-9
    chart = _Chart(27 * len(steps) + _FRAME, span, (-len(steps), 0), width)
    chart.left, chart.right = 130, width - 75
    for row, step in enumerate(steps):
        low, high = sorted((step.start, step.end))
        chart.box(low, high, -row - 0.85, -row - 0.15, HexColor(step.colour), least=0.8)
        y = chart.y(-row - 0.5) - 3
        chart.label(0, y, step.label, size=8.5, colour=INK)
        chart.label(chart.x(high) + 4, y, step.amount(words), size=8.5, colour=INK)
    chart.drawing.height -= _FRAME
    chart.drawing.translate(0, -_BOTTOM)
    return chart.drawing


def chance_chart(start: Month, ours: Sequence[float], theirs: Sequence[float]) -> Any:
    lengths = [(start + month).days for month in range(len(ours))]
    chart = _Chart(125, (0, sum(lengths)), (0, 100))
    chart.value_axis("%")
    chart.date_axis(start)
    colours = [HexColor(palette.BASELINE), HexColor(palette.PLAN)]
    for chances, colour in zip((theirs, ours), colours, strict=True):
        chart.steps(100 * np.repeat(chances, lengths), colour)
    return chart.legend([("Plan", colours[1]), ("Baseline", colours[0])])


def savings_chart(savings: Sequence[float], width: float) -> Any:
    counts, edges = np.histogram(savings, 40)
    span = edges[0], edges[-1]
    chart = _Chart(150, span, (0, counts.max() * 1.05 + 1), width)
    better, worse = HexColor(palette.PLAN), HexColor(palette.ALERT)
    chart.value_axis()
    for count, left, right in zip(counts, edges, edges[1:], strict=False):
        chart.box(left, right, 0, count, better if left + right > 0 else worse, least=1)
    for value in _ticks(*span):
        chart.label(
            min(chart.x(value), chart.right - 20),
            _BOTTOM - 10,
            Wording("").rough(value, 1),
            "middle",
        )
    return chart.legend(
        [("Scenarios with this saving", better), ("Worse than the baseline", worse)]
    )
