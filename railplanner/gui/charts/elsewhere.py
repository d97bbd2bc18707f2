"""Shows on the timeline where a visit is: its days on the way, and a workshop but its first."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np
import pyqtgraph as pg

from railplanner.gui.charts.base import bars, pen, translucent
from railplanner.gui.charts.lanes import Boxes, Lane, View, Visits
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome
from railplanner.text import tr

_NOTHING: dict[str, Any] = {"x0": [], "width": [], "y0": [], "height": []}
_ABOVE_VISITS = 40


class Elsewhere:
    def __init__(self, plot: Any, outcome: Outcome) -> None:
        self._project = project = outcome.project
        self._has_transfers = any(site.terms.transfer_days for site in project.sites)
        self.is_used = project.has_choice_of_workshops or self._has_transfers
        self.transfers = bars(translucent(colours().base, 150), **_NOTHING)
        self.frames = pg.BarGraphItem(
            brush=pg.mkBrush(None), pen=pen(colours().text, 1.5), **_NOTHING
        )
        for item in (self.transfers, self.frames):
            item.setZValue(_ABOVE_VISITS)
            plot.addItem(item, ignoreBounds=True)

    def draw(
        self, view: View, shown: Mapping[Lane, Visits], put: Callable[[Any, list[Boxes]], object]
    ) -> tuple[Boxes, list[str]]:
        """Returns the boxes of the heavy visits that had a choice, and their workshops."""
        frames, transfers, named, names = [], [], [np.zeros((4, 0))], []
        for lane, visits in shown.items():
            outcome = lane.outcome
            is_heavy, way = outcome.is_heavy(visits), outcome.mode_of(visits)["transfer"]
            boxes = np.where(is_heavy, *(lane.boxes(view, visits, 0, own) for own in (True, False)))
            frames.append(boxes[:, visits["choice"] > 0])
            there = visits["bay_from"] - visits["start"]
            for first, days in ((visits["start"], there), (visits["back"] - way, way)):
                days = np.minimum(days, boxes[0] + boxes[1] - first)
                transfers.append(np.stack([first, days, *boxes[2:]])[:, days > 0])
            for place in np.flatnonzero(is_heavy):
                modes = self._project.modes_of(outcome.level_of(visits[place]))
                if modes[1:] and (site := modes[visits["choice"][place]].site):
                    named.append(boxes[:, [place]])
                    names.append(site.name)
        put(self.frames, frames)
        put(self.transfers, transfers)
        return np.hstack(named), names

    def legend(self) -> Iterator[tuple[str, str, str]]:
        if self._project.has_choice_of_workshops:
            yield "▭", colours().text, tr("At another workshop")
