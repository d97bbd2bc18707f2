"""A row for each vehicle, with its jobs as a band and its visits, over the workshop's load."""

from collections.abc import Collection, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, QRectF, QSignalBlocker, Qt
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QScrollBar, QToolTip, QWidget

from railplanner.analysis import palette
from railplanner.analysis.bay_plans import days_off
from railplanner.gui import widgets
from railplanner.gui.charts.base import DAY, Chart, DateAxis, NumberAxis, bars, seconds_at
from railplanner.gui.charts.days_off import DaysOff
from railplanner.gui.charts.elsewhere import Elsewhere
from railplanner.gui.charts.fleet import plot_load
from railplanner.gui.charts.lanes import SHADES, Boxes, Lane, View
from railplanner.gui.charts.layer_items import LayerItems
from railplanner.gui.charts.layers import Layers
from railplanner.gui.charts.overlay import Mark, Overlay
from railplanner.gui.charts.timeline_tips import describe
from railplanner.gui.widgets.theme import colours
from railplanner.model.rows import places_of
from railplanner.model.workshops.sites import is_pool
from railplanner.simulation import Outcome
from railplanner.simulation.results.outcome import Span
from railplanner.text import tr

_LEAST_ROW_PIXELS = 17
_MOST_ROW_PIXELS = 44
_LOAD_PIXELS = 58
_LEAST_LIGHT_GAP = 7  # pixels; closer than this, light visits would only make a smear
_LEAST_NAME_PIXELS = 16
_PAST_DAYS = 365  # that are in view at first


class Place(NamedTuple):
    vehicle: int
    day: float
    is_baseline: bool


class _NameAxis(pg.AxisItem):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("left")
        self.names: list[str] = []
        self.setStyle(tickLength=0, hideOverlappingLabels=False, textFillLimits=[(0, 9)])

    def tickValues(self, low: float, high: float, size: float) -> list[tuple[int, list[float]]]:
        low, high = sorted((low, high))  # the axis points down
        rows = range(max(round(low), 0), min(round(high), len(self.names)))
        return [(1, [row + 0.5 for row in rows])]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [self.names[int(value)] for value in values]


class _ViewBox(pg.ViewBox):  # type: ignore[misc]
    """The wheel scrolls the rows if there are more than fit; otherwise, or with Ctrl, it zooms."""

    def __init__(self, scroll_bar: QScrollBar) -> None:
        super().__init__(enableMenu=False, invertY=True)
        self._bar = scroll_bar

    def wheelEvent(self, event: Any, axis: int | None = None) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            self.translateBy(x=-event.delta() / 1_200 * self.viewRect().width())
        elif self._bar.maximum() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._bar.setValue(self._bar.value() - round(event.delta() / 40))
        else:
            super().wheelEvent(event, axis=0)
        event.accept()


class Timeline(Chart):
    """Draws only what is in view, with one item for each colour."""

    def __init__(self, *controls: QWidget) -> None:
        scroll_bar, names = QScrollBar(), _NameAxis()
        super().__init__(
            tr("Timeline"), *controls, bottom=DateAxis(), left=names, view=_ViewBox(scroll_bar)
        )
        self.scroll_bar, self._names = scroll_bar, names
        self.time_bar = QScrollBar(Qt.Orientation.Horizontal)
        scroll_bar.setAccessibleName(tr("Vehicles"))
        self.time_bar.setAccessibleName(tr("Dates"))
        self.body.addWidget(scroll_bar)
        self.frame.addWidget(self.time_bar)
        self.load = self.canvas.addPlot(
            row=2, col=0, axisItems={"left": NumberAxis("left", 1)}, enableMenu=False
        )
        self.load.hideAxis("bottom")
        self.load.hideButtons()
        self.load.setMouseEnabled(x=False, y=False)
        self._load_name = pg.TextItem()
        self._load_name.setParentItem(self.load.vb)
        self._load_name.setPos(2, -5)
        self.overlay = Overlay(self.plot.vb, self.font())
        self.lanes: list[Lane] = []
        self.vehicles: NDArray[np.intp] = np.zeros(0, np.intp)  # those that have a row, in order
        self.visit_items: list[Any] = []
        self.span_items: dict[Span, Any] = {}
        self.days_in_a_pixel = 1.0
        self._bands: list[Any] = []
        self._marks: Sequence[Mark] = ()
        self._hidden: Collection[str] = ()
        self._too_dense: set[str] | None = None
        self._rows = 1
        self.plot.showGrid(x=True, y=False, alpha=0.25)
        self.plot.vb.sigXRangeChanged.connect(self._draw)
        self.plot.vb.sigResized.connect(self._fit_rows)
        scroll_bar.valueChanged.connect(self._draw)
        self.time_bar.valueChanged.connect(lambda day: self._pan_days(day - self.view.first))
        self.canvas.scene().sigMouseMoved.connect(self._hover)

    def show_plans(
        self,
        outcome: Outcome,
        baseline: Outcome | None,
        hidden: Collection[str],
        vehicles: Sequence[int],
        layers: Layers,
    ) -> None:
        project = outcome.project
        before = self.lanes[0].outcome.project if self.lanes else None
        span = self.plot.vb.viewRange()[0]
        self.lanes, self._hidden, self._too_dense = [], hidden, None
        self.vehicles = np.array(vehicles, np.intp)
        self.clear()
        self.plot.disableAutoRange()
        names = [n if len(n) <= 22 else n[:21] + "…" for n in project.vehicle_names]
        self._names.names, self._names.picture = [names[vehicle] for vehicle in vehicles], None
        for axis in (self._names, self.load.getAxis("left")):
            axis.setWidth(max(map(self.fontMetrics().horizontalAdvance, (*names, "000"))) + 12)
        self._origin = seconds_at(project.start.first_day)
        self._add_items(outcome)
        self._days = outcome.days
        self.behind, self._first = LayerItems(self.plot, project, layers), layers.first_day
        is_same = before and (before.start, before.months) == (project.start, project.months)
        self._frame(span if is_same else None)
        self.lanes = [Lane(outcome, 0.08, 0.5 if baseline else 0.84)]
        if baseline:
            self.lanes.append(Lane(baseline, 0.62, 0.24))
        self._heavy, places = palette.heavy_colours(project), places_of(project.vehicle_names)
        self._locks = [
            (places[b.vehicle], (b.day - project.start.first_day).days)
            for b in outcome.firm_bookings
        ]
        self._fit_rows()

    def show_layers(self, layers: Layers) -> None:
        self.behind.show(layers)
        self._too_dense = None
        if layers.first_day != self._first:
            span, is_whole = self.plot.vb.viewRange()[0], self.view.last >= self._days - 1
            self._first, is_whole = layers.first_day, is_whole and self.view.first <= 1
            self._frame(None if is_whole else span)
        self._draw()

    def _frame(self, span: Sequence[float] | None) -> None:
        end = self._origin + self._days * DAY
        self.allow_date_zoom(self._origin + self._first * DAY, end)
        first = self._origin + max(self._first, -_PAST_DAYS) * DAY
        self.plot.setXRange(*(span or (first, end)), padding=0)

    def _add_items(self, outcome: Outcome) -> None:
        empty = partial(bars, x0=[], width=[], y0=[], height=[])
        self._bands = [empty(colours().job_shade(n / (SHADES - 1))) for n in range(SHADES)]
        self.visit_items = list(map(empty, palette.level_colours(outcome.project).values()))
        self.span_items = {kind: empty(colour) for kind, (colour, _) in palette.SPANS.items()}
        for depth, item in enumerate([*self._bands, *self.span_items.values(), *self.visit_items]):
            item.setZValue(depth - 100 if item in self._bands else depth)
            self.plot.addItem(item, ignoreBounds=True)
        self.days_off = DaysOff(self.plot, self._origin)
        self.elsewhere = Elsewhere(self.plot, outcome)

    def show_load(self, workshop: int | None) -> None:
        self.load.clear()
        self.load.setVisible(workshop is not None)
        self.canvas.ci.layout.setRowFixedHeight(2, 0 if workshop is None else _LOAD_PIXELS)
        if workshop is not None:
            outcome, axis = self.lanes[0].outcome, self.load.getAxis("left")
            loads = (lane.outcome.workshops[workshop] for lane in (self.lanes[0], self.lanes[-1]))
            plot_load(self.load, outcome.project.start.first_day, *loads)
            axis.setPen(colours().muted)
            axis.setTextPen(colours().muted)
            name = outcome.workshops[workshop].name
            project = outcome.project
            text = (
                tr("{pool}: units off the shelf, and vehicles waiting", pool=name)
                if is_pool(project, project.sites[workshop])
                else tr("{workshop}: in the bays, and waiting", workshop=name)
            )
            self._load_name.setText(text, colours().muted)
            self.days_off.show(days_off(project, project.sites[workshop]), len(self.vehicles))
            self.days_off.fit(self.days_in_a_pixel)
            self._describe_colours(self._too_dense or set())

    def set_marks(self, marks: Sequence[Mark]) -> None:
        self._marks = marks
        self._draw_marks()

    @property
    def view(self) -> View:
        top = self.scroll_bar.value()
        first, last = ((edge - self._origin) / DAY for edge in self.plot.vb.viewRange()[0])
        return View(self.vehicles[top : top + self._rows], top, first, last)

    def zoom(self, factor: float, around: float | None = None) -> None:
        centre = None if around is None else QPointF(self._origin + around * DAY, 0)
        self.plot.vb.scaleBy(x=1 / factor, center=centre)

    def pan(self, share: float) -> None:
        self._pan_days(share * (self.view.last - self.view.first))

    def _pan_days(self, days: float) -> None:
        self.plot.vb.translateBy(x=days * DAY)

    def scroll_rows(self, rows: int) -> None:
        self.scroll_bar.setValue(self.scroll_bar.value() + rows)

    def show_all(self) -> None:
        self.zoom(1e-6)

    def reveal(self, vehicle: int | None, day: float) -> None:
        view = self.view
        if not view.first <= day < view.last:
            self._pan_days(day - (view.first + view.last) / 2)
        if vehicle is not None:
            row = int(np.searchsorted(self.vehicles, vehicle))
            self.scroll_bar.setValue(min(max(view.top, row - self._rows + 1), row))

    def _fit_rows(self) -> None:
        count, height = len(self.vehicles), self.plot.vb.height()
        least = _LEAST_ROW_PIXELS * (1 if len(self.lanes) < 2 else 1.7)
        self._rows = max(min(count, int(height // least)), int(height // _MOST_ROW_PIXELS), 1)
        self.scroll_bar.setRange(0, max(count - self._rows, 0))
        self.scroll_bar.setPageStep(self._rows)
        self.scroll_bar.setVisible(count > self._rows)
        self._draw()

    def _draw(self) -> None:
        if not self.lanes:
            return
        view = self.view
        self.plot.setYRange(view.top, view.top + self._rows, padding=0)
        self.load.setXRange(*self.plot.vb.viewRange()[0], padding=0)
        self.days_in_a_pixel = pixel = (view.last - view.first) / max(self.plot.vb.width(), 1)
        with QSignalBlocker(self.time_bar):
            self.time_bar.setRange(self._first, self._days - round(view.last - view.first))
            self.time_bar.setPageStep(round(view.last - view.first))
            self.time_bar.setSingleStep(max(round(30 * pixel), 1))
            self.time_bar.setValue(round(view.first))
        bands = [lane.bands(view) for lane in self.lanes]
        for boxes, _, _ in bands:
            boxes[1, boxes[1] > 4 * pixel] -= pixel  # a hairline between two jobs
        for shade, item in enumerate(self._bands):
            self._put(item, [boxes[:, shades == shade] for boxes, shades, _ in bands])
        covers = [
            self._put(item, [lane.spans(kind, view, pixel) for lane in self.lanes])
            for kind, item in self.span_items.items()
        ]
        covers += self._draw_visits(view)
        self.days_off.fit(pixel)
        self.behind.draw(view, self.lanes[0], pixel, self._unseen, self._put)
        boxes, shades, jobs = bands[0]
        named = (shades >= 0) & (boxes[1] >= _LEAST_NAME_PIXELS * pixel)
        names = [self.lanes[0].outcome.plan.jobs[job] for job in jobs[named]]
        self.overlay.name_bands(
            self._in_pixels(boxes[:, named]), names, self._in_pixels(np.hstack(covers))
        )
        self._draw_marks()

    @property
    def _unseen(self) -> set[str]:
        return {*self._hidden, *(self._too_dense or ())}

    def _draw_visits(self, view: View) -> list[Boxes]:
        """Returns the boxes of the heavy ones."""
        names, pixel = self.lanes[0].outcome.project.level_names, self.days_in_a_pixel
        in_view, too_dense, heavy = [lane.visits_in(view) for lane in self.lanes], set(), []
        for number, (name, item) in enumerate(zip(names, self.visit_items, strict=True)):
            is_heavy = name in self._heavy
            if not is_heavy and self.lanes[0].usual_gaps[number] < _LEAST_LIGHT_GAP * pixel:
                too_dense.add(name)
            least = pixel * (2.5 if is_heavy else 1)
            parts = [
                lane.boxes(view, visits.take(np.flatnonzero(levels == number)), least, is_heavy)
                for lane, (visits, levels) in zip(self.lanes, in_view, strict=True)
                if name not in self._hidden and name not in too_dense
            ]
            boxes = self._put(item, parts)
            if is_heavy:
                heavy.append(boxes)
        unseen = [n for n, name in enumerate(names) if name in self._hidden or name in too_dense]
        shown = (
            [visits[~np.isin(levels, unseen)] for visits, levels in in_view]
            if self.elsewhere.is_used
            else []
        )
        boxes, places = self.elsewhere.draw(
            view, dict(zip(self.lanes, shown, strict=False)), self._put
        )
        self.overlay.name_visits(self._in_pixels(boxes), places)
        if too_dense != self._too_dense:
            self._too_dense = too_dense
            self._describe_colours(too_dense)
        return heavy

    def _put(self, item: Any, parts: list[Boxes]) -> Boxes:
        start, days, top, height = boxes = np.hstack(parts) if parts else np.zeros((4, 0))
        item.setVisible(len(start) > 0)
        if len(start):
            item.setOpts(x0=self._origin + start * DAY, width=days * DAY, y0=top, height=height)
        return boxes

    def _in_pixels(self, boxes: Any) -> Boxes:
        view, across, down = self.view, 1 / self.days_in_a_pixel, self.plot.vb.height() / self._rows
        shift, scale = [[view.first], [0], [view.top], [0]], [[across], [across], [down], [down]]
        pixels: Boxes = (np.reshape(boxes, (4, -1)) - shift) * scale
        return pixels

    def _draw_marks(self) -> None:
        if not self.lanes:
            return
        view, lane = self.view, self.lanes[0]
        rows = {vehicle: view.top + n for n, vehicle in enumerate(view.vehicles.tolist())}

        def box(vehicle: int, first: float, days: float, top: float, height: float) -> QRectF:
            left, width, y, tall = self._in_pixels([first, days, rows[vehicle] + top, height])[:, 0]
            return QRectF(left, y, max(width, 1), tall)

        self.overlay.marks = [
            (box(m.vehicle, m.first, m.stop - m.first, m.top, m.height), m)
            for m in self._marks
            if m.vehicle in rows
        ]
        self.overlay.locks = [
            box(vehicle, day, 0, lane.top, lane.height).center()
            for vehicle, day in self._locks
            if vehicle in rows
        ]
        self.overlay.update()

    def _describe_colours(self, too_dense: set[str]) -> None:
        project = self.lanes[0].outcome.project
        entries = [
            ("■", colour, tr("{level} (zoom in)", level=name) if name in too_dense else name)
            for name, colour in palette.level_colours(project).items()
            if name not in self._hidden
        ]
        for kind, (colour, name) in palette.SPANS.items():
            if any(len(lane.outcome.events(kind)) for lane in self.lanes):
                entries.append(("▬", colour, name))
        ends = zip((colours().light_job, colours().heavy_job), self.lanes[0].km_range, strict=True)
        entries += [("▬▬", colour, tr("{km} km a day", km=round(km))) for colour, km in ends]
        entries += (*self.elsewhere.legend(), *self.days_off.legend(), *self.behind.legend())
        if len(self.lanes) > 1:
            entries.append(("", colours().muted, tr("Upper bar: plan. Lower bar: baseline.")))
        self.set_legend(*entries)

    def place_at(self, position: QPointF, nearest: bool = False) -> Place | None:
        """What lies at a position in the scene; outside the rows, nothing or else the nearest."""
        if not (self.lanes and len(self.vehicles)):
            return None
        point = self.plot.vb.mapSceneToView(position)
        row, day = point.y(), (point.x() - self._origin) / DAY
        is_inside = self.plot.vb.sceneBoundingRect().contains(position)
        if not (nearest or (is_inside and 0 <= row < len(self.vehicles) and 0 <= day < self._days)):
            return None
        vehicle = int(self.vehicles[min(max(int(row), 0), len(self.vehicles) - 1)])
        is_baseline = len(self.lanes) > 1 and row % 1 > self.lanes[1].top
        return Place(vehicle, min(max(day, 0), self._days - 0.5), is_baseline)

    def _hover(self, position: QPointF) -> None:
        place, reach = self.place_at(position), 3 * self.days_in_a_pixel
        point, lines = self.plot.vb.mapSceneToView(position), []
        if place:
            lines = [tr("Baseline")] if place.is_baseline else []
            lane = self.lanes[place.is_baseline]
            lines.append(describe(lane, place.vehicle, place.day, reach, self._unseen))
        if self.lanes and self.plot.vb.sceneBoundingRect().contains(position):
            day = (point.x() - self._origin) / DAY
            for vehicle in self.vehicles[int(point.y()) :][:1].tolist():
                lines += self.behind.layers.describe(vehicle, day, reach)
        if not (text := "\n".join(lines)):
            QToolTip.hideText()
            return
        QToolTip.showText(QCursor.pos(), widgets.tip(text), self.canvas)
