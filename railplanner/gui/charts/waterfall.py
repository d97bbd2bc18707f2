"""The saving, cause by cause, as bars that each begin where the one before has ended."""

from collections.abc import Sequence
from itertools import accumulate

import pyqtgraph as pg
from PySide6.QtCore import QPointF
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QToolTip

from railplanner.analysis import palette
from railplanner.analysis.explain.causes import Part, Step, steps_of
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.base import Chart, bars, pen
from railplanner.gui.widgets.theme import colours


class Waterfall(Chart):
    def __init__(self) -> None:
        super().__init__("Where the saving comes from", left=pg.AxisItem("left", maxTickLength=0))
        self.steps: list[Step] = []
        self._tips: list[str] = []
        self.plot.invertY()
        self.plot.showGrid(x=True, y=False, alpha=0.18)
        self.canvas.scene().sigMouseMoved.connect(self._hover)

    def show_parts(self, parts: Sequence[Part], words: Wording) -> None:
        self.clear(words.currency if words.has_prices else "Days available")
        self.steps = steps = steps_of(parts)
        ends = [0, *accumulate(part.gain for part in parts)]
        room = (max(ends) - min(ends)) or 1
        for row, step in enumerate(steps):
            low, high = sorted((step.start, step.end))
            box = {"x0": [low], "x1": [max(high, low + room / 400)], "y": [row], "height": 0.66}
            self.plot.addItem(bars(step.colour, **box))
            amount = pg.TextItem(step.amount(words), colours().text, anchor=(0, 0.5))
            amount.setPos(high, row)
            self.plot.addItem(amount)
            if row + 1 < len(steps):
                self.plot.plot([step.end] * 2, [row, row + 1], pen=pen(palette.BASELINE, 1))
        exact = words.money if words.has_prices else words.days
        self._tips = [f"{s.label}: {exact(s.end - s.start)}\n{s.meaning}" for s in steps]
        self.plot.getAxis("left").setTextPen(colours().text)
        self.plot.getAxis("left").setTicks([[(n, step.label) for n, step in enumerate(steps)]])
        self.plot.setRange(
            xRange=(min(ends), max(ends) + 0.32 * room), yRange=(-0.6, len(steps) - 0.4), padding=0
        )

    def _hover(self, position: QPointF) -> None:
        row = round(self.plot.vb.mapSceneToView(position).y())
        if 0 <= row < len(self._tips):
            QToolTip.showText(QCursor.pos(), widgets.tip(self._tips[row]), self.canvas)
