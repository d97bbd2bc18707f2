"""The saving, cause by cause, as bars that each begin where the one before has ended."""

import pyqtgraph as pg

from railplanner.analysis import palette
from railplanner.analysis.explain.causes import Step
from railplanner.analysis.wording import Wording, in_days
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, bars, pen, translucent
from railplanner.gui.widgets.theme import colours
from railplanner.text import tr


class Waterfall(Chart):
    def __init__(self) -> None:
        super().__init__(
            tr("Where the saving comes from"), left=pg.AxisItem("left", maxTickLength=0)
        )
        self.steps: list[Step] = []
        self.plot.invertY()
        self.plot.showGrid(x=True, y=False, alpha=0.18)

    def show_steps(self, steps: list[Step], words: Wording) -> None:
        self.clear(words.currency if words.has_prices else tr("Days available"))
        self.steps, ends = steps, [0, *(step.end for step in steps)]
        room = (max(ends) - min(ends)) or 1
        span = min(ends), max(ends) + 0.32 * room
        exact = words.money if words.has_prices else in_days
        for row, step in enumerate(steps):
            # Unseen, so that the whole row has the tip.
            strip = bars(translucent(step.colour, 0), x0=[span[0]], x1=[span[1]], y=[row], height=1)
            tip = f"{step.label}: {exact(step.end - step.start)}\n{step.meaning}"
            strip.setToolTip(widgets.tip(tip))
            self.plot.addItem(strip)
            low, high = sorted((step.start, step.end))
            box = {"x0": [low], "x1": [max(high, low + room / 400)], "y": [row], "height": 0.66}
            self.plot.addItem(bars(step.colour, **box))
            amount = pg.TextItem(step.amount, colours().text, anchor=(0, 0.5))
            amount.setPos(high, row)
            self.plot.addItem(amount)
            if row + 1 < len(steps):
                self.plot.plot([step.end] * 2, [row, row + 1], pen=pen(palette.BASELINE, 1))
        self.plot.getAxis("left").setTextPen(colours().text)
        self.plot.getAxis("left").setTicks([[(n, step.label) for n, step in enumerate(steps)]])
        self.plot.setRange(xRange=span, yRange=(-0.6, len(steps) - 0.4), padding=0)
