"""Draws a timeline's layers."""

from collections.abc import Callable, Collection, Iterator
from functools import partial
from typing import Any

import pyqtgraph as pg

from railplanner.analysis import palette
from railplanner.gui.charts.base import bars, pen, seconds_at, translucent
from railplanner.gui.charts.lanes import Boxes, Lane, View
from railplanner.gui.charts.layers import Layers
from railplanner.gui.widgets.theme import colours
from railplanner.model import Project
from railplanner.text import tr

_NOTHING: dict[str, Any] = {"x0": [], "width": [], "y0": [], "height": []}
_BEHIND = -50  # above the jobs' bands, below the visits


class LayerItems:
    def __init__(self, plot: Any, project: Project, layers: Layers) -> None:
        self._names = project.level_names
        self._heavy, shades = palette.heavy_colours(project), palette.level_colours(project)
        empty = partial(bars, x0=[], width=[], y0=[], height=[])
        self.past = [empty(colour) for colour in shades.values()]
        self.agreed = {
            name: pg.BarGraphItem(
                brush=translucent(colour, 60), pen=pen(colour, 1, True), **_NOTHING
            )
            for name, colour in self._heavy.items()
        }
        self.jobs, self.spans = (
            empty(translucent(palette.ALERT, 170)),
            empty(translucent(colours().text, 150)),
        )
        for item in (*self.past, *self.agreed.values(), self.jobs, self.spans):
            item.setZValue(-_BEHIND if item is self.spans else _BEHIND)
            plot.addItem(item, ignoreBounds=True)
        today = seconds_at(project.start.first_day)
        self._today = plot.addLine(x=today, pen=pen(colours().text, 1.5), z=60)
        self.show(layers)

    def show(self, layers: Layers) -> None:
        self.layers = layers
        self._today.setVisible(bool(layers.past))

    def draw(
        self,
        view: View,
        lane: Lane,
        pixel: float,
        unseen: Collection[str],
        put: Callable[[Any, list[Boxes]], object],
    ) -> None:
        """`pixel` is in days."""
        past, agreed, spans = self.layers
        top, height = lane.top, lane.height
        shown = [number for number, name in enumerate(self._names) if name not in unseen]
        for number, name in enumerate(self._names):
            own, tall = {number}.intersection(shown), height * (1 if name in self._heavy else 0.25)
            least = pixel * (2.5 if name in self._heavy else 1)
            put(self.past[number], [past.boxes(view, own, least, top + height - tall, tall)])
            if name in self.agreed:
                put(self.agreed[name], [agreed.boxes(view, own, least, top + 0.04, height - 0.08)])
        put(self.jobs, [agreed.boxes(view, [-1], pixel, top + 0.88 * height, 0.1 * height)])
        put(self.spans, [spans.boxes(view, shown, 0, top - 0.02, 0.1 * height)])

    def legend(self) -> Iterator[tuple[str, str, str]]:
        past, agreed, spans = self.layers
        if spans:
            yield "━", colours().text, tr("Likely start")
        if agreed:
            yield "▢", colours().muted, tr("As agreed")
        if (agreed.levels < 0).any():
            yield "▁", palette.ALERT, tr("Job changed")
        if past:
            yield "┃", colours().text, tr("Today")
