"""What the mouse and the keys do on the timeline."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QToolTip

from railplanner.gui.charts.timeline import Place, Timeline
from railplanner.gui.pages.timeline.editor import Editor
from railplanner.gui.pages.timeline.selection import Months, Visit

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_STEPS: dict[int, tuple[int, int]] = {  # in rows, and in months or days
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_PageUp: (-20, 0),
    _Key.Key_PageDown: (20, 0),
}
_REACH_PIXELS = 3


class PointerAndKeys(QObject):
    vehicle_chosen = Signal(int)

    def __init__(self, chart: Timeline, editor: Editor) -> None:
        super().__init__(chart)
        self._chart, self._editor = chart, editor
        self._pressed: tuple[Place, QPointF] | None = None
        self._is_dragging = False
        chart.canvas.installEventFilter(self)
        chart.canvas.viewport().installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            return self._key(event)
        if isinstance(event, QMouseEvent) and watched is not self._chart.canvas:
            return self._mouse(event)
        return False

    def _mouse(self, event: QMouseEvent) -> bool:
        position = self._chart.canvas.mapToScene(event.position().toPoint())
        place = self._chart.place_at(position, nearest=self._pressed is not None)
        is_left = event.button() == Qt.MouseButton.LeftButton
        if place is None:
            return False
        if event.type() == QEvent.Type.MouseButtonDblClick and is_left:
            self.vehicle_chosen.emit(place.vehicle)
        elif event.type() == QEvent.Type.MouseButtonPress and is_left:
            self._pressed, self._is_dragging = (place, position), False
            self._press(place, event.modifiers())
        elif event.type() == QEvent.Type.MouseMove and self._pressed:
            moved = (position - self._pressed[1]).manhattanLength()
            self._is_dragging |= moved >= QApplication.startDragDistance() / 2
            if self._is_dragging:
                self._drag(self._pressed[0], place)
        elif event.type() == QEvent.Type.MouseButtonRelease and is_left and self._pressed:
            self._pressed = None
            self._editor.drop()
        else:
            return False
        return True

    def _press(self, place: Place, modifiers: Qt.KeyboardModifier) -> None:
        editor, old = self._editor, self._editor.selection
        QToolTip.hideText()
        self._chart.canvas.setFocus()
        if isinstance(old, Months) and modifiers & _Modifier.ControlModifier:
            editor.select(replace(old, cursor=(place.vehicle, old.cursor[1])))
        elif isinstance(old, Months) and modifiers & _Modifier.ShiftModifier:
            editor.select(replace(old, cursor=(place.vehicle, editor.month_at(place.day))))
        else:
            reach = self._reach()
            visit = None if place.is_baseline else editor.visit_at(place.vehicle, place.day, reach)
            editor.select(visit or editor.cell_at(place.vehicle, place.day))

    def _drag(self, pressed: Place, place: Place) -> None:
        editor, old = self._editor, self._editor.selection
        if isinstance(old, Visit):
            day, reach = old.visit.start + round(place.day - pressed.day), self._reach()
            if not old.visit.why_fixed:  # a pixel may be several days, so the ends attract
                first, last = old.visit.leeway.first, old.visit.leeway.last
                day = min(max(day, first), last) if first - reach <= day <= last + reach else day
            editor.aim(day)
        elif old and old.cursor != (cursor := (place.vehicle, editor.month_at(place.day))):
            editor.select(replace(old, cursor=cursor))

    def _reach(self) -> float:
        return _REACH_PIXELS * self._chart.days_in_a_pixel

    def _key(self, event: QKeyEvent) -> bool:
        editor, old, key = self._editor, self._editor.selection, event.key()
        is_shifted = bool(event.modifiers() & _Modifier.ShiftModifier)
        if not len(self._chart.vehicles):
            return False
        if key == _Key.Key_Escape:
            self._pressed = None
            aimed = old.visit if isinstance(old, Visit) and old.day != old.visit.start else None
            editor.select(Visit(aimed, aimed.start) if aimed else None)
        elif key in (_Key.Key_Return, _Key.Key_Enter) and old:
            editor.drop()
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            editor.select(self._first_in_view())
        elif key == _Key.Key_N:
            self._next_visit(old or self._first_in_view(), -1 if is_shifted else 1)
        elif key in _STEPS:
            self._step(*_STEPS[key], is_shifted)
        else:
            return False
        if editor.selection:
            self._chart.reveal(editor.selection.vehicle, editor.selection.day)
        return True

    def _first_in_view(self) -> Months:
        view = self._chart.view
        return self._editor.cell_at(int(view.vehicles[0]), max(view.first, 0))

    def _next_visit(self, old: Months | Visit, direction: int) -> None:
        """In the same row, and then in those after it."""
        rows = self._chart.vehicles.tolist()[::direction]
        since = old.visit.start + direction if isinstance(old, Visit) else old.day
        for vehicle in rows[rows.index(old.vehicle) :]:
            for visit in self._editor.visits_of(vehicle)[::direction]:
                if vehicle != old.vehicle or (visit.day - since) * direction >= 0:
                    self._editor.select(visit)
                    return

    def _step(self, rows: int, along: int, is_shifted: bool) -> None:
        chart, editor, old = self._chart, self._editor, self._editor.selection
        if old is None:
            chart.pan(0.2 * along)
            chart.scroll_rows(rows)
        elif isinstance(old, Visit) and along:
            editor.aim(old.day + along * (7 if is_shifted else 1))
        else:
            row = int(np.searchsorted(chart.vehicles, old.vehicle)) + rows
            month = min(max(editor.month_at(old.day) + along, 0), editor.outcome.plan.months - 1)
            cursor = int(chart.vehicles[min(max(row, 0), len(chart.vehicles) - 1)]), month
            anchor = old.anchor if is_shifted and isinstance(old, Months) else cursor
            editor.select(Months(editor.outcome, anchor, cursor))
