"""The report's charts."""

import math
from collections.abc import Sequence
from datetime import timedelta
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from reportlab.graphics.shapes import Drawing, Group, Line, PolyLine, Rect, String
from reportlab.lib.colors import HexColor, linearlyInterpolatedColor, toColor
from reportlab.platypus import Flowable

from railplanner.analysis import palette
from railplanner.analysis.budget import payments, spending
from railplanner.analysis.budget_sheet import baseline_label
from railplanner.analysis.explain.causes import Step
from railplanner.analysis.wording import percent, rough
from railplanner.files.report.fonts import runs, width_of
from railplanner.files.report.style import INK, MUTED, RULE, WIDTH, shortened
from railplanner.model import Month
from railplanner.simulation import Outcome, WorkshopLoad
from railplanner.text import tr

LEFT, _BOTTOM, _LEGEND, _LINE = 78, 16, 18, 11
FRAME = _BOTTOM + _LEGEND + 6
_BAND = HexColor("#EEF2F6"), HexColor("#B4C2D1")


def _label(
    x: float, y: float, content: str, anchor: str = "start", size: float = 7.5, colour: Any = MUTED
) -> Any:
    pieces = Group()
    x -= width_of(content, size) * {"start": 0, "middle": 0.5, "end": 1}[anchor]
    for font, piece in runs(content):
        pieces.add(String(x, y, piece, fontName=font, fontSize=size, fillColor=colour))
        x += width_of(piece, size)
    return pieces


def _patch(x: float, y: float, width: float, height: float, colour: Any) -> Any:
    return Rect(x, y, width, height, fillColor=toColor(colour), strokeColor=None)


class Chart:
    """A drawing with linear axes. A colour may be given as its code."""

    def __init__(
        self, height: float, x: tuple[float, float], y: tuple[float, float], width: float = WIDTH
    ) -> None:
        self.drawing, self.left, self.right = Drawing(width, height), float(LEFT), width - 8
        self._x, self._y, self._top = x, y, height - FRAME + _BOTTOM

    def x(self, value: float) -> float:
        low, high = self._x
        return float(self.left + (value - low) / (high - low) * (self.right - self.left))

    def y(self, value: float) -> float:
        low, high = self._y
        return float(_BOTTOM + (value - low) / (high - low) * (self._top - _BOTTOM))

    def label(self, x: float, y: float, content: str, anchor: str = "start", **look: Any) -> None:
        self.drawing.add(_label(x, y, content, anchor, **look))

    def box(
        self, left: float, right: float, low: float, high: float, colour: Any, least: float = 0
    ) -> None:
        width, height = max(self.x(right) - self.x(left), least), self.y(high) - self.y(low)
        self.drawing.add(_patch(self.x(left), self.y(low), width, height, colour))

    def steps(self, values: Any, colour: Any, dashed: bool = False) -> None:
        edges = [0, *(np.flatnonzero(np.diff(values)) + 1), len(values)]
        points: list[float] = []
        for first, stop in pairwise(edges):
            y = self.y(values[first])
            points += self.x(first), y, self.x(stop), y
        dashes = [3, 2] if dashed else None
        self.drawing.add(
            PolyLine(points, strokeColor=toColor(colour), strokeWidth=0.9, strokeDashArray=dashes)
        )

    def value_axis(self, in_percent: bool = False) -> None:
        for value in _ticks(*self._y):
            y = self.y(value)
            self.drawing.add(Line(LEFT, y, self.right, y, strokeColor=RULE, strokeWidth=0.4))
            self.label(LEFT - 5, y - 2.5, percent(value) if in_percent else rough(value, 1), "end")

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

    def legend(self, *entries: tuple[str, Any]) -> Any:
        """Above the chart, on as many lines as it needs."""
        items, x, y = Group(), float(LEFT), self._top + 10
        for name, colour in entries:
            name = shortened(name, 150, 7.5)
            if x + 11 + width_of(name, 7.5) > self.right:
                x, y = LEFT, y - _LINE
                items.translate(0, _LINE)
                self.drawing.height += _LINE
            items.add(_patch(x, y - 1, 8, 8, colour))
            items.add(_label(x + 11, y, name))
            x += 24 + width_of(name, 7.5)
        self.drawing.add(items)
        return self.drawing


def _ticks(low: float, high: float) -> list[float]:
    power = 10 ** max(math.floor(math.log10((high - low) / 5)), 0)
    step = next(power * factor for factor in (1, 2, 5, 10) if power * factor >= (high - low) / 6)
    return [n * step for n in range(math.ceil(low / step), math.floor(high / step) + 1)]


def budget_chart(
    outcome: Outcome, baseline: Outcome, width: float = WIDTH, height: float = 125
) -> Any:
    """The cash by its parts, beside the baseline's."""
    parts, theirs, years = payments(outcome, baseline), spending(baseline), outcome.years
    most = max(spending(outcome).max(), theirs.max(), 1)
    chart = Chart(height, (0, len(years)), (0, most * 1.05), width)
    chart.value_axis()
    for place, year in enumerate(years):
        ends = pairwise(accumulate((part.by_year[place] for part in parts), initial=0))
        for part, (low, high) in zip(parts, ends, strict=True):
            chart.box(place + 0.12, place + 0.68, low, high, part.colour)
        chart.box(place + 0.72, place + 0.8, 0, theirs[place], MUTED)
        if place % math.ceil(len(years) * 36 / width) == 0:
            chart.label(chart.x(place + 0.5), _BOTTOM - 10, str(year), "middle")
    entries = [(part.label, part.colour) for part in parts]
    return chart.legend(*entries, (baseline_label(outcome.project), MUTED))


class Timeline(Flowable):  # type: ignore[misc]
    """The vehicles from `first` up to `stop`, on as many pages as they need."""

    def __init__(self, outcome: Outcome, first: int, stop: int) -> None:
        super().__init__()
        self._outcome, self._first, self._stop = outcome, first, stop
        self._row = min(max(400 / len(outcome.project.vehicles), 8), 18)

    def wrap(self, width: float, height: float) -> tuple[float, float]:
        return WIDTH, (self._stop - self._first) * self._row + FRAME

    def split(self, width: float, height: float) -> list[Flowable]:
        middle = self._first + int((height - FRAME) // self._row)
        parts = (self._first, middle), (middle, self._stop)
        return [Timeline(self._outcome, *part) for part in parts if middle > self._first]

    def draw(self) -> None:
        """The jobs as a band, and the heavy visits."""
        outcome, first, stop = self._outcome, self._first, self._stop
        project, starts = outcome.project, outcome.month_starts
        chart = Chart((stop - first) * self._row + FRAME, (0, starts[-1]), (-stop, -first))
        shades = np.ceil(outcome.km_per_day / max(outcome.km_per_day.max(), 1) * 8)
        for row in range(first, stop):
            size = min(self._row * 0.8, 7.5)
            name = shortened(project.vehicle_names[row], LEFT - 6, size)
            chart.label(LEFT - 4, chart.y(-row - 0.5) - size / 3, name, "end", size=size)
            edges = [0, *(np.flatnonzero(np.diff(shades[row])) + 1), project.months]
            for month, end in pairwise(edges):
                if shades[row, month]:
                    colour = linearlyInterpolatedColor(*_BAND, 1, 8, shades[row, month])
                    chart.box(starts[month], starts[end], -row - 0.85, -row - 0.15, colour)
        chart.date_axis(project.start)
        colours = palette.heavy_colours(project)
        spans = []
        for kind, (code, name) in palette.SPANS.items():
            if len(events := outcome.events(kind)):
                spans.append((name, code))
            for event in events[(events["vehicle"] >= first) & (events["vehicle"] < stop)]:
                row = -int(event["vehicle"])
                chart.box(event["start"], event["end"], row - 0.66, row - 0.34, code, least=0.5)
        both = outcome.under_way, outcome.visits
        visits = np.concatenate([v[(v["vehicle"] >= first) & (v["vehicle"] < stop)] for v in both])
        is_heavy = np.isin(project.level_names, list(colours))
        for visit in visits[is_heavy[outcome.level_numbers(visits)]]:
            row, back = -int(visit["vehicle"]), min(visit["back"], starts[-1])
            colour = colours[outcome.level_of(visit).name]
            chart.box(visit["start"], back, row - 0.92, row - 0.08, colour, least=1.2)
            if visit["choice"]:
                chart.box(visit["start"], back, row - 0.6, row - 0.4, INK, least=1.2)
        if visits["choice"].any():
            spans.append((tr("At another workshop"), INK))
        jobs = (tr("Light job"), _BAND[0]), (tr("Heavy job"), _BAND[1])
        chart.legend(*colours.items(), *spans, *jobs).drawOn(self.canv, 0, 0)


def load_chart(start: Month, ours: WorkshopLoad, theirs: WorkshopLoad) -> Any:
    most = max(ours.wanted.max(), theirs.wanted.max(), ours.bays.max()) + 1
    chart = Chart(125, (0, len(ours.load)), (0, most))
    plan, alert, waiting, baseline = "#8FBCE6", palette.ALERT, palette.WAITING, palette.BASELINE
    chart.value_axis()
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
    entries = [(tr("Plan"), plan)]
    if (ours.load > ours.bays).any():
        entries.append((tr("Overload"), alert))
    if ours.waiting.any():
        entries.append((tr("Waiting"), waiting))
    return chart.legend(
        *entries, (tr("Baseline, in or waiting"), baseline), (tr("Bays (dashed)"), INK)
    )


def shortage_chart(outcome: Outcome, ours: Any, theirs: Any) -> Any:
    """From the days not run in each month."""
    starts = outcome.month_starts
    chart = Chart(125, (0, starts[-1]), (0, 1.05 * max(ours.max(), theirs.max(), 1)))
    plan, baseline = palette.ALERT, "#C9CFD6"
    chart.value_axis()
    chart.date_axis(outcome.project.start)
    for (first, stop), own, other in zip(pairwise(starts), ours, theirs, strict=True):
        chart.box(first + 1, stop - 1, 0, other, baseline)
        chart.box(first + 6, stop - 6, 0, own, plan)
    return chart.legend((tr("Plan"), plan), (tr("Baseline"), baseline))


def waterfall_chart(steps: Sequence[Step], width: float) -> Any:
    ends = [0, *(step.end for step in steps)]
    span = min(ends), max(ends) + 1e-9
    chart = Chart(27 * len(steps) + FRAME, span, (-len(steps), 0), width)
    chart.left, chart.right = 130, width - 75
    for row, step in enumerate(steps):
        low, high = sorted((step.start, step.end))
        chart.box(low, high, -row - 0.85, -row - 0.15, step.colour, least=0.8)
        y = chart.y(-row - 0.5) - 3
        chart.label(0, y, step.label, size=8.5, colour=INK)
        chart.label(chart.x(high) + 4, y, step.amount, size=8.5, colour=INK)
    chart.drawing.height -= FRAME
    chart.drawing.translate(0, -_BOTTOM)
    return chart.drawing


def chance_chart(start: Month, ours: Sequence[float], theirs: Sequence[float]) -> Any:
    lengths = [(start + month).days for month in range(len(ours))]
    chart = Chart(125, (0, sum(lengths)), (0, 100))
    chart.value_axis(in_percent=True)
    chart.date_axis(start)
    chart.steps(100 * np.repeat(theirs, lengths), palette.BASELINE)
    chart.steps(100 * np.repeat(ours, lengths), palette.PLAN)
    return chart.legend((tr("Plan"), palette.PLAN), (tr("Baseline"), palette.BASELINE))


def savings_chart(savings: Sequence[float], width: float) -> Any:
    counts, edges = np.histogram(savings, 40)
    span = edges[0], edges[-1]
    chart = Chart(150, span, (0, counts.max() * 1.05 + 1), width)
    better, worse = palette.PLAN, palette.ALERT
    chart.value_axis()
    for count, left, right in zip(counts, edges, edges[1:], strict=False):
        chart.box(left, right, 0, count, better if left + right > 0 else worse, least=1)
    for value in _ticks(*span):
        chart.label(min(chart.x(value), chart.right - 20), _BOTTOM - 10, rough(value, 1), "middle")
    return chart.legend(
        (tr("Scenarios with this saving"), better), (tr("Worse than the baseline"), worse)
    )
