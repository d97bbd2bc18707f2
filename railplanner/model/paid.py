"""What was paid in the closed months. Only visits are logged, so the rest is as it was planned."""

from __future__ import annotations

import operator
from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

from railplanner.model.costs import COST_PARTS, MAINTENANCE
from railplanner.model.dates import Month
from railplanner.model.done_visits import Levels, done_visits
from railplanner.model.prices import price_year_of, year_of
from railplanner.model.rows import Budget

if TYPE_CHECKING:
    from railplanner.model.project import Project


class Paid(NamedTuple):
    """In one budget year, in its money. `parts` are by each cost part's key, and the others by
    level. `heavy` is what heavy visits cost, with the return charges of heavy levels."""

    parts: dict[str, float]
    levels: dict[str, float]
    visits: dict[str, int]
    returns: dict[str, float]
    heavy: dict[str, float]

    def under(self, row: Budget) -> float:
        """What counts against that cap."""
        own = (self.levels.get(name, 0) + self.returns.get(name, 0) for name in row.levels)
        return round(sum(own if row.levels else self.heavy.values()), 2)


_recent: list[tuple[tuple[object, ...], object, dict[int, Paid]]] = []


def paid_in_years(project: Project) -> dict[int, Paid]:
    # One budget asks several times, and years of logs take a while.
    rows = project.closed_months, project.services, project.policies, project.vehicles
    settings = project.year_starts, project.inflation_percent, price_year_of(project)
    for known, its_settings, found in _recent[:]:
        if all(map(operator.is_, known, rows)) and its_settings == settings:
            return found
    _recent[:] = [(rows, settings, found := _paid_in_years(project))]
    return found


def _paid_in_years(project: Project) -> dict[int, Paid]:
    years: dict[int, Paid] = {}
    if not project.closed_months:
        return years
    levels = Levels(project)
    for closed in project.closed_months:
        empty = Paid._make(defaultdict(int) for _ in Paid._fields)
        paid, figures = years.setdefault(year_of(project, closed.month), empty), closed.figures
        # By the prices that held when it was closed.
        rise = figures.cash / (round(figures.total_cost - figures.wear_change, 2) or 1)
        for place, part in enumerate(COST_PARTS):
            cash = round(getattr(figures, part.key) * rise, 2)
            paid.parts[part.key] += 0.0 if place == MAINTENANCE else cash
        for level, charge in closed.returns:
            paid.returns[level] += charge
            paid.heavy[level] += charge * levels.is_heavy_anywhere(level)
    for visit in done_visits(project):
        if paid_then := years.get(year_of(project, Month.of(visit.start))):
            is_known = levels.get(visit.vehicle, visit.level)  # unless the vehicle has left
            is_heavy = levels.is_heavy(visit.vehicle, visit.level) or (
                not is_known and levels.is_heavy_anywhere(visit.level)
            )
            paid_then.parts[COST_PARTS[MAINTENANCE].key] += visit.cost
            paid_then.levels[visit.level] += visit.cost
            paid_then.heavy[visit.level] += visit.cost * is_heavy
            paid_then.visits[visit.level] += 1
    return years


def paid_by_year(project: Project) -> dict[int, float]:
    return {year: sum(paid.parts.values()) for year, paid in paid_in_years(project).items()}
