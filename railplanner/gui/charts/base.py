"""What every chart has: the theme, a legend, a date axis, and export to PNG and SVG."""

import html
import math
from collections.abc import Sequence
from datetime import date, timedelta
from functools import partial
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QBuffer, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QWidget

from railplanner.analysis.wording import percent, rough
from railplanner.files.atomic import write_file
from railplanner.gui import widgets
from railplanner.gui.widgets import dialogs, menu_button
from railplanner.gui.widgets.theme import colours
from railplanner.text import spell_date, tr

DAY = 86_400  # date axes count seconds since 1970, in UTC
_EPOCH = date(1970, 1, 1)
_PNG_SCALE = 2
_BESIDE_LEGEND = 44  # pixels, for the margins and a scroll bar
_LEAST_RANGE = 0.001  # of the value in view


def seconds_at(start: date, days: Any = 0) -> Any:
    return ((start - _EPOCH).days + days * 1.0) * DAY


def translucent(colour: str, alpha: int) -> QColor:
    shade = QColor(colour)
    shade.setAlpha(alpha)
    return shade


def pen(colour: Any, width: float = 1.5, dashed: bool = False) -> Any:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return pg.mkPen(colour, width=width, style=style)


def bars(colour: Any, **shape: Any) -> Any:
    return pg.BarGraphItem(brush=colour, pen=pg.mkPen(None), **shape)


class NumberAxis(pg.AxisItem):  # type: ignore[misc]
    """Figures as people say them, in the user's format: 12 million, never 1.2e+07."""

    def __init__(self, side: str, least_step: float = 0) -> None:
        super().__init__(side)
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0)
        self.textWidth = 70  # it adapts only after a first painting, which would lack the labels
        self.setTickDensity(1.6 if side == "left" else 1)  # long numbers need room side by side
        self._least_step, self.in_percent = least_step, False

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        widest = super().tickSpacing(low, high, size)[:1]
        return [(max(step, self._least_step), 0) for step, _ in widest]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [percent(n) if self.in_percent else rough(n, spacing) for n in map(float, values)]


class DateAxis(pg.DateAxisItem):  # type: ignore[misc]
    """With the names of the months in the user's language, and no times of day."""

    def __init__(self) -> None:
        super().__init__(utcOffset=0)

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        pattern = "y" if spacing >= 365 * DAY else "LLL" if spacing >= 28 * DAY else "dd"
        days = (_EPOCH + timedelta(seconds=value) for value in values)
        return [spell_date(day, pattern) if spacing >= DAY else "" for day in days]


class Chart(QWidget):
    def __init__(
        self, title: str, *controls: QWidget, bottom: Any = None, left: Any = None, view: Any = None
    ) -> None:
        super().__init__()
        self.title = widgets.label(title, "strong")
        self.canvas = pg.GraphicsLayoutWidget()
        self.canvas.setAccessibleName(title)
        self.canvas.setMinimumHeight(130)
        self.canvas.ci.setContentsMargins(6, 4, 14, 4)
        self.canvas.ci.setSpacing(2)
        self._legend = self.canvas.addLabel("", row=0, col=0, justify="left")
        axes = {"bottom": bottom or NumberAxis("bottom"), "left": left or NumberAxis("left")}
        self.plot = self.canvas.addPlot(
            row=1, col=0, axisItems=axes, viewBox=view, enableMenu=False
        )
        self.plot.showGrid(x=False, y=True, alpha=0.18)
        self.plot.setMouseEnabled(x=False, y=False)
        self.plot.hideButtons()
        entries = [
            (tr("{format} picture…", format=kind.upper()), partial(self._export, kind))
            for kind in ("png", "svg")
        ]
        self.export = menu_button(
            tr("Picture"), tr("Export the chart as a picture"), entries, "picture"
        )
        self.frame = widgets.column(self.canvas, margin=2, spacing=0)
        self.body = widgets.row(widgets.holding(self.frame, "card"), spacing=2)
        self.top = widgets.row(self.title, None, *controls, self.export)
        self.setLayout(widgets.column(self.top, self.body, spacing=2))
        self.clear()

    def clear(self, bottom: str = "", left: str = "") -> None:
        """Take away all that is drawn, and put on the theme's colours and these axis titles."""
        self.plot.clear()
        self.plot.enableAutoRange()
        self.canvas.setBackground(colours().base)
        for side, text in (("bottom", bottom), ("left", left)):
            axis = self.plot.getAxis(side)
            axis.setPen(colours().muted)
            axis.setTextPen(colours().muted)
            axis.setLabel(html.escape(text), color=colours().muted)
        self.set_legend()

    def set_legend(self, *entries: tuple[str, str, str]) -> None:
        self._legend.setText(widgets.legend(entries), color=colours().text)
        self._wrap_legend()

    def resizeEvent(self, event: object) -> None:
        self._wrap_legend()

    def _wrap_legend(self) -> None:
        """A long legend must not push the plot out of the window."""
        self._legend.item.setTextWidth(max(self.width() - _BESIDE_LEGEND, 100))
        self._legend.updateMin()
        self._legend.setMinimumWidth(1)

    def keep_room_around(self, x: float | None = None, y: float | None = None) -> None:
        """A lone value would otherwise be shown on a scale of fractions."""
        for limit, value in (("minXRange", x), ("minYRange", y)):
            if value is not None:
                self.plot.setLimits(**{limit: max(abs(value) * _LEAST_RANGE, 5)})

    def show_years(self, years: Sequence[int]) -> None:
        step = max(math.ceil(len(years) / 16), 1)
        self.plot.getAxis("bottom").setTicks([[(year, str(year)) for year in years[::step]]])

    def allow_date_zoom(self, first: float, last: float) -> None:
        self.plot.setMouseEnabled(x=True, y=False)
        self.plot.setLimits(xMin=first, xMax=last, minXRange=7 * DAY)
        self.plot.setXRange(first, last, padding=0)

    def picture(self, kind: str) -> bytes:
        size, buffer = self.canvas.viewport().size(), QBuffer()
        buffer.open(QBuffer.OpenModeFlag.WriteOnly)
        device: QImage | QSvgGenerator
        if kind == "png":
            size = size * _PNG_SCALE
            device = QImage(size, QImage.Format.Format_RGB32)
        else:
            device = QSvgGenerator()
            device.setOutputDevice(buffer)
            device.setSize(size)
            device.setViewBox(QRectF(0, 0, size.width(), size.height()))
            device.setResolution(self.logicalDpiX())
            device.setTitle(self.title.text())
        with QPainter(device) as painter:
            whole = QRectF(0, 0, size.width(), size.height())
            self.canvas.render(painter, whole, self.canvas.viewport().rect())
        if isinstance(device, QImage):
            device.save(buffer, "PNG")  # type: ignore[call-overload]
        return bytes(buffer.data().data())

    def _export(self, kind: str) -> None:
        if path := dialogs.choose_target(
            self, tr("Export the chart"), f"{self.title.text()}.{kind}", kind.upper()
        ):
            with dialogs.reporting(self, tr("The chart was not exported")):
                write_file(path, self.picture(kind))
