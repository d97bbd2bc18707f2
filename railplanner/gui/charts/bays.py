"""A workshop's bay plan: bays down and time across, with the queue below."""

from typing import Any

import numpy as np
from PySide6.QtCore import QPointF, Signal
from PySide6.QtGui import QCursor
from PySide6.QtWidgets import QToolTip, QWidget

from railplanner.analysis import palette
from railplanner.analysis.bay_plans import NO_VEHICLE, BayPlan
from railplanner.gui import widgets
from railplanner.gui.charts import base
from railplanner.gui.charts.base import DAY, Chart, bars, seconds_at, translucent
from railplanner.gui.charts.days_off import DaysOff
from railplanner.gui.charts.overlay import Overlay
from railplanner.gui.widgets.theme import colours
from railplanner.simulation import Outcome
from railplanner.text import tr

_FIRST_DAYS = 366  # in view
_GAP = 0.35  # rows, between the bays and the queue
_LEAST_ROWS, _MOST_NAMED_ROWS = 4, 14
_SHELF_PIXELS = 62


class BayChart(Chart):
    place_chosen = Signal(int, int)  # a vehicle and a day

    def __init__(self, *controls: QWidget) -> None:
        super().__init__(tr("Bay plan"), *controls, bottom=base.DateAxis())
        self.plot.invertY()
        self.plot.showGrid(x=True, y=False, alpha=0.25)
        axis = {"left": base.NumberAxis("left", 1)}
        self.shelf = self.canvas.addPlot(row=2, col=0, axisItems=axis, enableMenu=False)
        self.shelf.hideAxis("bottom")
        self.shelf.hideButtons()
        self.shelf.setMouseEnabled(x=False, y=False)
        self._overlay = Overlay(self.plot.vb, self.font())
        self.plan: BayPlan | None = None
        self._origin = self._days = 0
        self.plot.vb.sigXRangeChanged.connect(self._follow_view)
        self.plot.vb.sigResized.connect(self._follow_view)
        self.canvas.scene().sigMouseMoved.connect(self._hover)
        self.canvas.scene().sigMouseClicked.connect(self._open)

    def show_plan(self, outcome: Outcome, plan: BayPlan) -> None:
        origin, span = seconds_at(outcome.project.start.first_day), self.plot.vb.viewRange()[0]
        is_same = (origin, outcome.days) == (self._origin, self._days)
        self.plan, self._outcome, self._origin, self._days = None, outcome, origin, outcome.days
        self.clear()
        self.plot.disableAutoRange()
        self.title.setText(plan.title)
        self._off = DaysOff(self.plot, origin)
        self._off.show(plan.days_off(), plan.bays)
        legend = [*self._draw_stays(outcome, plan), *self._off.legend()]
        lanes = int(plan.wait_rows.max(initial=-1)) + 1
        room = min(lanes, max(plan.bays, _LEAST_ROWS))  # a long queue must leave room for the bays
        self._rows = max(plan.bays + _GAP + room, _LEAST_ROWS)
        self._boxes = self._with_queue(plan, room / max(lanes, 1))
        if lanes:
            self._add(translucent(palette.WAITING, 130), self._boxes[:, len(plan.events) :])
            legend.append(("■", palette.WAITING, tr("Waiting")))
        self._name_rows(plan, bool(lanes))
        self._draw_shelf(plan)
        if plan.is_pool:
            legend.append(("▆", palette.FREE_BAY, tr("Below: units on the shelf")))
        self.set_legend(*legend)
        self.plot.setYRange(-0.1, self._rows, padding=0)
        self.allow_date_zoom(origin, origin + outcome.days * DAY)
        first = origin, origin + min(outcome.days, _FIRST_DAYS) * DAY
        self.plot.setXRange(*(span if is_same else first), padding=0)
        self.plan = plan
        self._follow_view()

    def _add(self, colour: Any, boxes: Any) -> None:
        first, days, top, height = boxes[:, boxes[1] > 0]
        if len(first):
            place = {"x0": self._origin + first * DAY, "width": days * DAY}
            item = bars(colour, y0=top, height=height, **place)
            item.setOpts(pen=base.pen(colours().base, 1))
            self.plot.addItem(item, ignoreBounds=True)

    def _draw_stays(self, outcome: Outcome, plan: BayPlan) -> list[tuple[str, str, str]]:
        events, legend = plan.events, []
        first, until = events["bay_from"], events["bay_until"]
        inside = events["work_until"].clip(first, until)
        levels = np.where(
            events["vehicle"] == NO_VEHICLE, NO_VEHICLE, outcome.level_numbers(events)
        )
        if len(missing := plan.missing()):
            row, since, end = missing.T
            self._add(translucent(colours().muted, 110), _boxes(since, end, row))
            legend.append(("■", colours().muted, tr("No bay")))
        for number, (name, colour) in enumerate(palette.level_colours(outcome.project).items()):
            if (own := (levels == number) & (inside > first)).any():
                self._add(translucent(colour, 175), _boxes(first, inside, plan.event_rows)[:, own])
                legend.append(("■", colour, name))
        if (inside < until).any():
            self._add(translucent(palette.TURNAROUND, 130), _boxes(inside, until, plan.event_rows))
            legend.append(("■", palette.TURNAROUND, plan.turnaround))
        return legend

    def _with_queue(self, plan: BayPlan, height: float) -> Any:
        """A box for each stay, and then for each wait."""
        stays = _boxes(plan.events["bay_from"], plan.events["bay_until"], plan.event_rows)
        tops = plan.bays + _GAP + plan.wait_rows * height
        self._vehicles = np.concatenate([plan.events["vehicle"], plan.waits["vehicle"]])
        return np.hstack([stays, _boxes(plan.waits["start"], plan.waits["end"], tops, height)])

    def _name_rows(self, plan: BayPlan, has_queue: bool) -> None:
        step = -(-plan.bays // _MOST_NAMED_ROWS) or 1
        ticks = [(row + 0.5, plan.row_name(row)) for row in range(0, plan.bays, step)]
        ticks += [(plan.bays + _GAP + 0.5, tr("Queue"))] if has_queue else []
        width = max((self.fontMetrics().horizontalAdvance(name) for _, name in ticks), default=0)
        self.plot.getAxis("left").setTicks([ticks])
        for plot in (self.plot, self.shelf):
            plot.getAxis("left").setWidth(width + 16)

    def _draw_shelf(self, plan: BayPlan) -> None:
        self.shelf.clear()
        self.shelf.setVisible(plan.is_pool)
        self.canvas.ci.layout.setRowFixedHeight(2, _SHELF_PIXELS if plan.is_pool else 0)
        if plan.is_pool:
            edges = np.flatnonzero(np.diff(plan.free, prepend=-1, append=-1))
            days, shade = self._origin + edges * DAY, translucent(palette.FREE_BAY, 150)
            self.shelf.addItem(bars(shade, x0=days[:-1], x1=days[1:], height=plan.free[edges[:-1]]))
            self.shelf.setYRange(0, 1.2 * max(plan.bays, 1), padding=0)
            self.shelf.getAxis("left").setPen(colours().muted)
            self.shelf.getAxis("left").setTextPen(colours().muted)

    def _follow_view(self) -> None:
        if self.plan is None:
            return
        view = self.plot.vb
        self.shelf.setXRange(*view.viewRange()[0], padding=0)
        first, last = ((edge - self._origin) / DAY for edge in view.viewRange()[0])
        across, down = view.width() / (last - first), view.height() / (self._rows + 0.1)
        self._off.fit(1 / max(across, 1e-9))
        start, days = self._boxes[:2]
        seen = (start < last) & (start + days > first) & (self._vehicles != NO_VEHICLE)
        seen &= days * across > 12
        scale = [[across], [across], [down], [down]]
        pixels = (self._boxes[:, seen] - [[first], [0], [-0.1], [0]]) * scale
        names = [self._outcome.plan.vehicles[vehicle] for vehicle in self._vehicles[seen]]
        self._overlay.name_bands(pixels, names, np.zeros((4, 0)))
        self._overlay.update()

    def place_at(self, position: QPointF) -> int | None:
        """Among the stays, and then the waits."""
        if self.plan is None or not self.plot.vb.sceneBoundingRect().contains(position):
            return None
        point, (start, days, top, height) = self.plot.vb.mapSceneToView(position), self._boxes
        day, row = (point.x() - self._origin) / DAY, point.y()
        hits = (start <= day) & (day < start + days) & (top <= row) & (row < top + height)
        return next(iter(np.flatnonzero(hits).tolist()), None)

    def _hover(self, position: QPointF) -> None:
        if self.plan is None or (place := self.place_at(position)) is None:
            QToolTip.hideText()
        else:
            QToolTip.showText(QCursor.pos(), widgets.tip(self.plan.describe(place)), self.canvas)

    def _open(self, click: Any) -> None:
        place = self.place_at(click.scenePos()) if click.double() else None
        if place is not None and self._vehicles[place] != NO_VEHICLE:
            self.place_chosen.emit(int(self._vehicles[place]), int(self._boxes[0, place]))


def _boxes(first: Any, end: Any, rows: Any, height: float = 1) -> Any:
    """Four rows: first day, days, top and height."""
    return np.stack([first, end - first, rows + 0.08 * height, np.full(len(first), 0.84 * height)])
