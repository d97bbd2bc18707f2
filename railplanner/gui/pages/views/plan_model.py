"""A plan as a grid of vehicles and months."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, Qt

from railplanner.analysis import palette
from railplanner.gui.charts.base import translucent
from railplanner.gui.charts.timeline_tips import job_in_words
from railplanner.gui.widgets import tip
from railplanner.gui.widgets.tables import NO_PARENT, VALUE, Boxed, Index, Role
from railplanner.gui.widgets.theme import colours
from railplanner.model import SPARE, Month
from railplanner.simulation import Outcome
from railplanner.text import tr


class PlanModel(QAbstractTableModel):
    outcome: Outcome  # it has no cells before `fill`

    def __init__(self) -> None:
        super().__init__()
        self._shape = 0, 0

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
        if role != Role.DisplayRole or not all(self._shape):
            return None
        is_row = orientation == Qt.Orientation.Vertical
        return self.outcome.plan.vehicles[section] if is_row else str(self.month(section))

    def _span(self, row: int) -> range:
        return self.outcome.project.span(self.outcome.project.vehicles[row])

    def is_present(self, row: int, month: int) -> bool:
        return month in self._span(row)

    def month(self, column: int) -> Month:
        return self.outcome.plan.start + column

    def stints(self, row: int) -> Iterator[tuple[int, int, str, bool]]:
        """The first month, the number of months and the text of each, and whether it is a job."""
        jobs, span = self.outcome.plan.grid[row], self._span(row)
        states = (2 * jobs + self.outcome.stored[row])[span.start : span.stop]
        edges = span.start + np.flatnonzero(np.diff(states, prepend=-9, append=-9))
        for first, stop in pairwise(edges.tolist()):
            yield first, stop - first, self.index(row, first).data(), jobs[first] != SPARE

    def data(self, index: Index, role: int = Role.DisplayRole) -> Any:
        outcome, cell = self.outcome, (index.row(), index.column())
        job, is_present = outcome.plan.job(*cell), self.is_present(*cell)
        if role == Role.DisplayRole:
            return job or (job_in_words(outcome, *cell) if is_present else "")
        if role == Role.BackgroundRole:
            if cell in self._heavy:
                return translucent(self._colours[self._heavy[cell]], 170)
            share = outcome.km_per_day[cell] / self._most_km
            return colours().job_shade(0.15 + 0.7 * share) if job else None
        if role == Role.ToolTipRole and is_present:
            place = f"{outcome.plan.vehicles[cell[0]]}, {self.month(cell[1])}"
            lines = [job_in_words(outcome, *cell), place]
            if cell in self._heavy:
                lines.append(tr("In the workshop for {level}", level=self._heavy[cell]))
            return tip("\n".join([*lines, tr("Pinned")] if outcome.pinned[cell] else lines))
        return Boxed(job) if role == VALUE else None


def _heavy_months(outcome: Outcome) -> dict[tuple[int, int], str]:
    """The heavy level, if any, that each vehicle is in the workshop for in each month."""
    names, starts = outcome.project.level_names, outcome.month_starts
    is_heavy = np.isin(names, list(palette.heavy_colours(outcome.project)))
    visits = np.concatenate([outcome.under_way, outcome.visits[is_heavy[outcome.visit_levels]]])
    firsts = np.searchsorted(starts, visits["start"], side="right") - 1
    stops = np.searchsorted(starts, np.maximum(visits["back"], visits["start"] + 1))
    rows = np.transpose([visits["vehicle"], firsts, stops, outcome.level_numbers(visits)]).tolist()
    return {
        (vehicle, month): names[level]
        for vehicle, first, stop, level in rows
        if is_heavy[level]
        for month in range(first, stop)
    }
