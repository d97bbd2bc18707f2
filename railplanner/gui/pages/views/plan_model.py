"""A plan as a grid of vehicles and months."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from PySide6.QtCore import Qt

from railplanner.analysis import palette
from railplanner.gui.charts.base import translucent
from railplanner.gui.charts.timeline_tips import job_in_words
from railplanner.gui.pages.views.base import NamedRows
from railplanner.gui.widgets import tip
from railplanner.gui.widgets.tables import VALUE, Boxed, Index, Role
from railplanner.gui.widgets.theme import colours
from railplanner.model import SPARE, Month
from railplanner.simulation import Outcome
from railplanner.text import tr


class Cells(NamedTuple):
    rows: list[list[str | None]]  # the vehicle, and its jobs
    heavy: dict[tuple[int, int], str]


def cells_of(outcome: Outcome) -> Cells:
    plan = outcome.plan
    jobs = np.array([*plan.jobs, None], object)[plan.grid].tolist()
    rows = [[vehicle, *own] for vehicle, own in zip(plan.vehicles, jobs, strict=True)]
    return Cells(rows, _heavy_months(outcome))


class PlanModel(NamedRows):
    outcome: Outcome  # it has no cells before `show_plan`

    def show_plan(self, outcome: Outcome, cells: Cells) -> None:
        self.outcome, plan = outcome, outcome.plan
        self._most_km = max(outcome.km_per_day.max(), 1)
        self._colours = palette.level_colours(outcome.project)
        rows, self._heavy = cells
        months = [str(self.month(column)) for column in range(plan.months)]
        if plan.grid.shape != (self.rowCount(), self.columnCount()):
            self.fill(months, rows)
            return
        self.headers, self.rows = months, list(rows)  # without a reset, the selection stays
        self.dataChanged.emit(self.index(0, 0), self.index(len(rows) - 1, len(months) - 1))
        self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, len(months) - 1)
        self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, len(rows) - 1)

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
            return tip("\n".join([*lines, tr("Fixed job")] if outcome.pinned[cell] else lines))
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
