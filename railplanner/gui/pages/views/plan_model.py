"""A plan as a grid of vehicles and months."""

from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt
from PySide6.QtGui import QColor, QFont

from railplanner.analysis import palette
from railplanner.gui.widgets import formats, tip
from railplanner.gui.widgets.tables import NO_PARENT, VALUE, Boxed, Index, Role
from railplanner.gui.widgets.theme import colours, icon
from railplanner.simulation import Outcome
from railplanner.simulation.records import FREE


class PlanModel(QAbstractTableModel):
    def __init__(self) -> None:
        super().__init__()
        self.outcome: Outcome | None = None
        self._shape = 0, 0
        self._heavy: dict[tuple[int, int], int] = {}
        self._pin = icon("pin")
        self._bold = QFont()
        self._bold.setBold(True)

    def fill(self, outcome: Outcome) -> None:
        is_same_shape = self._shape == outcome.plan.grid.shape
        if not is_same_shape:
            self.beginResetModel()
        self.outcome, self._shape = outcome, (len(outcome.plan.grid), outcome.plan.months)
        self._most_km = max(outcome.km_per_day.max(), 1)
        self._colours = palette.level_colours(outcome.project)
        self._heavy = _heavy_months(outcome)
        if is_same_shape:  # the selection stays
            self.dataChanged.emit(
                self.index(0, 0), self.index(self._shape[0] - 1, self._shape[1] - 1)
            )
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._shape[1] - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self._shape[0] - 1)
        else:
            self.endResetModel()

    def rowCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self._shape[0]

    def columnCount(self, parent: Index = NO_PARENT) -> int:
        return 0 if parent.isValid() else self._shape[1]

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole or not self.outcome:
            return None
        plan = self.outcome.plan
        return (
            plan.vehicles[section]
            if orientation == Qt.Orientation.Vertical
            else str(plan.start + section)
        )

    def is_present(self, row: int, month: int) -> bool:
        assert self.outcome
        project = self.outcome.project
        return month in project.span(project.vehicles[row])

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        outcome, cell = self.outcome, (index.row(), index.column())
        if outcome is None:
            return None
        job, is_present = outcome.plan.job(*cell), self.is_present(*cell)
        is_pinned = is_present and outcome.replay.fleet.pins[cell] != FREE
        if role == Role.DisplayRole:
            return job or ("stored" if outcome.stored[cell] else "spare") * is_present
        if role == Role.BackgroundRole:
            if cell in self._heavy:
                shade = QColor(self._colours[self._heavy[cell]])
                shade.setAlpha(130)
                return shade
            return (
                colours().job_shade(0.7 * outcome.km_per_day[cell] / self._most_km) if job else None
            )
        if role == Role.ForegroundRole and not job and cell not in self._heavy:
            return QColor(colours().muted)
        if role == Role.FontRole and outcome.reassigned[cell]:
            return self._bold
        if role == Role.DecorationRole and is_pinned:
            return self._pin
        if role == Role.ToolTipRole and is_present:
            lines = [
                f"{job}, {formats.shown(outcome.km_per_day[cell], 1)} km a day" if job else "Spare"
            ]
            if cell in self._heavy:
                lines.append(
                    f"In the workshop for {outcome.project.level_names[self._heavy[cell]]}"
                )
            return tip("\n".join(lines + ["Pinned"] * bool(is_pinned)))
        return Boxed(job) if role == VALUE else None


def _heavy_months(outcome: Outcome) -> dict[tuple[int, int], int]:
    """The heavy level, if any, that each vehicle is in the workshop for in each month."""
    heavy, starts = palette.heavy_names(outcome.project), outcome.replay.fleet.month_starts
    is_heavy = np.array([name in heavy for name in outcome.project.level_names])
    visits = np.concatenate([outcome.under_way, outcome.visits[is_heavy[outcome.visit_levels]]])
    firsts = np.searchsorted(starts, visits["start"], side="right") - 1
    stops = np.searchsorted(starts, np.maximum(visits["back"], visits["start"] + 1))
    columns = visits["vehicle"], firsts, stops, outcome.level_numbers(visits)
    return {
        (vehicle, month): level
        for vehicle, first, stop, level in zip(
            *(column.tolist() for column in columns), strict=True
        )
        if is_heavy[level]
        for month in range(first, stop)
    }
