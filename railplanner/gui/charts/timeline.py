"""A row for each vehicle: its jobs as a band, and its visits."""

from collections.abc import Collection
from functools import partial
from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt, Signal
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QScrollBar, QToolTip, QWidget

from railplanner.analysis import palette
from railplanner.gui import widgets
from railplanner.gui.charts.base import DAY, Chart, bars, date_axis, seconds_at
from railplanner.gui.charts.lanes import SHADES, Lane
from railplanner.gui.widgets import formats
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome
from railplanner.simulation.records import STAND_IN, WAIT

_LEAST_ROW_PIXELS = 15
_MOST_ROW_PIXELS = 44
_LEAST_LIGHT_GAP = 7  # pixels; closer than this, light visits would only make a smear
_SPANS = {WAIT: (palette.WAITING, "Waiting"), STAND_IN: (palette.STAND_IN, "Standing in")}


class _NameAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("left")
        self.names: tuple[str, ...] = ()
        self.setStyle(tickLength=0, hideOverlappingLabels=False, textFillLimits=[(0, 9)])

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[int, list[float]]]:
        low, high = sorted((low, high))  # the axis points down
        rows = range(max(round(low), 0), min(round(high), len(self.names)))
        return [(1, [row + 0.5 for row in rows])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        names = (self.names[int(value)] for value in values)
        return [name if len(name) <= 22 else name[:21] + "…" for name in names]


class _View(pg.ViewBox):  # type: ignore[misc]
    """The wheel scrolls the rows if there are more than fit; otherwise, or with Ctrl, it zooms."""

    def __init__(self, scroll_bar: QScrollBar) -> None:
        super().__init__(enableMenu=False, invertY=True)
        self._bar = scroll_bar

    def wheelEvent(self, event: Any, axis: int | None = None) -> None:
        if self._bar.maximum() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._bar.setValue(self._bar.value() - round(event.delta() / 40))
            event.accept()
        else:
            super().wheelEvent(event, axis=0)


class Timeline(Chart):
    """Draws only what is in view, with one item for each colour."""

    vehicle_chosen = Signal(int)

    def __init__(self, *controls: QWidget) -> None:
        scroll_bar, names = QScrollBar(), _NameAxis()
        super().__init__(
            "Timeline", *controls, bottom=date_axis(), left=names, view=_View(scroll_bar)
        )
        self.scroll_bar, self._names = scroll_bar, names
        scroll_bar.setAccessibleName("Vehicles")
        self.body.addWidget(scroll_bar)
        self.body.setSpacing(2)
        self.lanes: list[Lane] = []
        self._bands: list[Any] = []
        self.visit_items: list[Any] = []
        self.span_items: dict[int, Any] = {}
        self._hidden: Collection[str] = ()
        self._too_dense: set[str] | None = None
        self._rows = 1
        self.plot.showGrid(x=True, y=False, alpha=0.25)
        self.plot.vb.sigXRangeChanged.connect(self._draw)
        self.plot.vb.sigResized.connect(self._fit_rows)
        scroll_bar.valueChanged.connect(self._draw)
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self.canvas.scene().sigMouseClicked.connect(self._click)
        for keys, step in (("Left", -0.2), ("Right", 0.2)):
            widgets.action(self.canvas, keys, partial(self.pan, step), keys)
        for keys, rows in (("Up", -1), ("Down", 1), ("PgUp", -20), ("PgDown", 20)):
            widgets.action(self.canvas, keys, partial(self.scroll_rows, rows), keys)

    def show_plans(
        self, outcome: Outcome, baseline: Outcome | None, hidden: Collection[str]
    ) -> None:
        project = outcome.project
        before = self.lanes[0].outcome.project if self.lanes else None
        span = self.plot.vb.viewRange()[0]
        self.lanes, self._hidden, self._too_dense = [], hidden, None
        self.clear()
        self.plot.disableAutoRange()
        self._names.names = project.vehicle_names
        self._names.picture = None
        labels = self._names.tickStrings(list(range(len(project.vehicles))), 1, 1)
        self._names.setWidth(max(map(self.fontMetrics().horizontalAdvance, labels)) + 12)
        nothing: dict[str, list[float]] = {"x0": [], "width": [], "y0": [], "height": []}
        self._bands = [
            bars(colours().job_shade(n / (SHADES - 1)), **nothing) for n in range(SHADES)
        ]
        self.visit_items = [bars(colour, **nothing) for colour in palette.level_colours(project)]
        self.span_items = {kind: bars(colour, **nothing) for kind, (colour, _) in _SPANS.items()}
        for depth, item in enumerate([*self._bands, *self.span_items.values(), *self.visit_items]):
            item.setZValue(depth - 100 if item in self._bands else depth)
            self.plot.addItem(item, ignoreBounds=True)
        self._origin = seconds_at(project.start.first_day)
        self._days = outcome.replay.fleet.days
        self.allow_date_zoom(self._origin, self._origin + self._days * DAY)
        if before and (before.start, before.months) == (project.start, project.months):
            self.plot.setXRange(*span, padding=0)
        self.lanes = (
            [Lane(outcome, 0.08, 0.5), Lane(baseline, 0.62, 0.24)]
            if baseline
            else [Lane(outcome, 0.1, 0.8)]
        )
        self._heavy = palette.heavy_names(project)
        self._fit_rows()

    def zoom(self, factor: float) -> None:
        self.plot.vb.scaleBy(x=1 / factor)

    def pan(self, share: float) -> None:
        first, last = self.plot.vb.viewRange()[0]
        self.plot.vb.translateBy(x=share * (last - first))

    def scroll_rows(self, rows: int) -> None:
        self.scroll_bar.setValue(self.scroll_bar.value() + rows)

    def show_all(self) -> None:
        self.zoom(1e-6)

    def _fit_rows(self) -> None:
        count, height = len(self._names.names), self.plot.vb.height()
        least = _LEAST_ROW_PIXELS * (1 if len(self.lanes) < 2 else 1.8)
        self._rows = max(min(count, int(height // least)), int(height // _MOST_ROW_PIXELS), 1)
        self.scroll_bar.setRange(0, max(count - self._rows, 0))
        self.scroll_bar.setPageStep(self._rows)
        self.scroll_bar.setVisible(count > self._rows)
        self._draw()

    def _draw(self) -> None:
        if not self.lanes:
            return
        top, project = self.scroll_bar.value(), self.lanes[0].outcome.project
        self.plot.setYRange(top, top + self._rows, padding=0)
        rows = range(top, min(top + self._rows, len(project.vehicles)))
        first, last = ((edge - self._origin) / DAY for edge in self.plot.vb.viewRange()[0])
        self._pixel = pixel = (last - first) / max(self.plot.vb.width(), 1)
        bands = [lane.bands(rows, first, last) for lane in self.lanes]
        for shade, item in enumerate(self._bands):
            self._put(item, [boxes[:, shades == shade] for boxes, shades in bands])
        for kind, item in self.span_items.items():
            self._put(item, [lane.spans(kind, rows, first, last, pixel) for lane in self.lanes])
        in_view = [lane.visits_in(rows, first, last) for lane in self.lanes]
        too_dense = set()
        for number, (name, item) in enumerate(
            zip(project.level_names, self.visit_items, strict=True)
        ):
            is_heavy = name in self._heavy
            if not is_heavy and self.lanes[0].usual_gaps[number] < _LEAST_LIGHT_GAP * pixel:
                too_dense.add(name)
            is_shown = name not in self._hidden and name not in too_dense
            parts = [
                lane.boxes(visits, levels == number, pixel * (2.5 if is_heavy else 1), is_heavy)
                for lane, (visits, levels) in zip(self.lanes, in_view, strict=True)
                if is_shown
            ]
            self._put(item, parts)
        if too_dense != self._too_dense:
            self._too_dense = too_dense
            self._describe_colours(too_dense)

    def _put(self, item: Any, parts: list[Any]) -> None:
        start, days, top, height = np.concatenate(parts, axis=1) if parts else np.zeros((4, 0))
        item.setVisible(len(start) > 0)
        if len(start):
            item.setOpts(x0=self._origin + start * DAY, width=days * DAY, y0=top, height=height)

    def _describe_colours(self, too_dense: set[str]) -> None:
        project = self.lanes[0].outcome.project
        entries = [
            ("■", colour, f"{name} (zoom in)" if name in too_dense else name)
            for name, colour in zip(
                project.level_names, palette.level_colours(project), strict=True
            )
            if name not in self._hidden
        ]
        for kind, (colour, name) in _SPANS.items():
            entries += [("▬", colour, name)] * any(
                len(lane.outcome.events(kind)) for lane in self.lanes
            )
        ends = zip((colours().light_job, colours().heavy_job), self.lanes[0].km_range, strict=True)
        entries += [("▬▬", colour, f"{formats.shown(km, 0)} km a day") for colour, km in ends]
        if len(self.lanes) > 1:
            entries.append(("", colours().muted, "Upper bar: plan. Lower bar: baseline."))
        self.set_legend(entries)

    def _place(self, position: QPointF) -> tuple[float, float] | None:
        if not self.lanes or not self.plot.vb.sceneBoundingRect().contains(position):
            return None
        point = self.plot.vb.mapSceneToView(position)
        day = (point.x() - self._origin) / DAY
        return (
            (point.y(), day)
            if 0 <= point.y() < len(self._names.names) and 0 <= day < self._days
            else None
        )

    def _hover(self, position: QPointF) -> None:
        if not (place := self._place(position)):
            QToolTip.hideText()
            return
        row, day = place
        is_baseline = len(self.lanes) > 1 and row % 1 > self.lanes[1].top
        unseen = {*self._hidden, *(self._too_dense or ())}
        text = self.lanes[is_baseline].describe(int(row), day, 3 * self._pixel, unseen)
        QToolTip.showText(
            QCursor.pos(), widgets.tip("Baseline\n" * is_baseline + text), self.canvas
        )

    def _click(self, event: Any) -> None:
        if event.double() and (place := self._place(event.scenePos())):
            self.vehicle_chosen.emit(int(place[0]))
