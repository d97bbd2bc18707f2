"""Shades the days on which a workshop does not work."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from railplanner.gui.charts.base import DAY, bars, translucent
from railplanner.gui.widgets.theme import colours
from railplanner.text import tr

_LEAST_PIXELS = 1.5  # any narrower, and weekends would only make a smear


class DaysOff:
    def __init__(self, plot: Any, origin: float) -> None:
        self._origin, self._spans, self._height = origin, np.zeros((0, 2)), 0.0
        self.item = bars(translucent(colours().text, 22), x0=[], width=[], y0=[], height=[])
        self.item.setZValue(-60)
        plot.addItem(self.item, ignoreBounds=True)

    def show(self, spans: Any, height: float) -> None:
        """Each span is a first day and an end."""
        self._spans, self._height = spans, height

    def fit(self, days_in_a_pixel: float) -> None:
        first, end = self._spans.T
        seen = end - first >= _LEAST_PIXELS * days_in_a_pixel
        self.item.setVisible(bool(seen.any()))
        if seen.any():
            place = {"x0": self._origin + first[seen] * DAY, "width": (end - first)[seen] * DAY}
            self.item.setOpts(y0=0, height=self._height, **place)

    def legend(self) -> Iterator[tuple[str, str, str]]:
        if len(self._spans):
            yield "▒", colours().muted, tr("No work")
