"""What is written over a timeline's boxes: names, locks, and the selection."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen
from PySide6.QtWidgets import QGraphicsItem

from railplanner.gui.charts.lanes import Boxes
from railplanner.gui.widgets.theme import colours, icon

_PADDING = 3
_LOCK_SIZE = 11


class Mark(NamedTuple):
    """A box over a vehicle's days. `top` and `height` are in rows, from the top of its own."""

    vehicle: int
    first: float
    stop: float
    fill: QColor | None = None
    outline: str | None = None
    top: float = 0.0
    height: float = 1.0


class Overlay(QGraphicsItem):
    """Works in the pixels of a view box, so that text keeps its size at any zoom."""

    def __init__(self, view_box: Any, font: QFont) -> None:
        super().__init__(view_box)
        self._view_box, self._font = view_box, QFont(font)
        self._font.setPointSizeF(font.pointSizeF() * 0.85)
        self._metrics, self._lock = QFontMetricsF(self._font), icon("lock", "white")
        self.names: list[tuple[QRectF, str]] = []
        self.places: list[tuple[QRectF, str]] = []
        self.locks: list[QPointF] = []
        self.marks: list[tuple[QRectF, Mark]] = []
        self.setZValue(10)
        self.setAcceptedMouseButtons(Qt.MouseButton.NoButton)

    def boundingRect(self) -> QRectF:
        return QRectF(self._view_box.rect())

    def name_bands(self, bands: Boxes, names: Sequence[str], covers: Boxes) -> None:
        """All in pixels. A name goes into the first part of its band that nothing covers."""
        self.prepareGeometryChange()
        self.names = []
        for (left, width, top, height), name in zip(bands.T.tolist(), names, strict=True):
            needed = self._metrics.horizontalAdvance(name) + 2 * _PADDING
            if needed <= width and height >= self._metrics.ascent():
                own = covers[:2, (covers[2] < top + height) & (covers[2] + covers[3] > top)]
                room = max(left, 0), min(left + width, self._view_box.width())
                if (start := _first_free(*room, own, needed)) is not None:
                    self.names.append((QRectF(start + _PADDING, top, needed, height), name))

    def name_visits(self, boxes: Boxes, names: Sequence[str]) -> None:
        """In pixels. Each is written where it fits."""
        self.places = [
            (QRectF(left, top, width, height), name)
            for (left, width, top, height), name in zip(boxes.T.tolist(), names, strict=True)
            if self._metrics.horizontalAdvance(name) + 2 * _PADDING <= width
            and height >= self._metrics.ascent()
        ]

    def paint(self, painter: QPainter, *_: Any) -> None:
        painter.setFont(self._font)
        painter.setPen(QColor(colours().text))
        for box, name in self.names:
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextDontClip, name)
        painter.setPen(QColor("white"))
        for box, name in self.places:
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextDontClip, name)
        for centre in self.locks:
            box = QRectF(0, 0, _LOCK_SIZE, _LOCK_SIZE)
            box.moveCenter(centre)
            painter.fillRect(box, QColor("#1F2933"))
            self._lock.paint(painter, box.toRect())
        for box, mark in self.marks:
            painter.setPen(QPen(QColor(mark.outline), 2) if mark.outline else Qt.PenStyle.NoPen)
            painter.setBrush(Qt.BrushStyle.NoBrush if mark.fill is None else mark.fill)
            painter.drawRect(box)


def _first_free(left: float, right: float, covers: Boxes, needed: float) -> float | None:
    """Where the first stretch begins that is so wide, and that the covers leave free."""
    for start, width in [*sorted(covers.T.tolist()), (right, 0)]:
        if min(start, right) - left >= needed:
            return left
        left = max(left, start + width)
    return None
