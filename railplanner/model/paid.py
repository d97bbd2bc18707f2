"""What was paid in the closed months. Only visits are logged, so the rest is as it was planned."""

from __future__ import annotations

import operator
from collections import defaultdict
from typing import TYPE_CHECKING, NamedTuple

from railplanner.model.costs import COST_PARTS, MAINTENANCE
from railplanner.model.done_visits import done_visits

if TYPE_CHECKING:
    from railplanner.model.project import Project


class Paid(NamedTuple):
    """In one year. `parts` are by each cost part's key, and the other two by level."""

    parts: dict[str, float]
    levels: dict[str, float]
    visits: dict[str, int]


_recent: list[tuple[tuple[object, ...], dict[int, Paid]]] = []


def paid_in_years(project: Project) -> dict[int, Paid]:
    # One budget asks several times, and years of logs take a while.
    key = project.closed_months, project.services, project.policies
    for known, found in _recent[:]:
        if all(map(operator.is_, known, key)):
            return found
    _recent[:] = [(key, found := _paid_in_years(project))]
    return found


def _paid_in_years(project: Project) -> dict[int, Paid]:
    years: dict[int, Paid] = {}
    for closed in project.closed_months:
        empty = Paid(defaultdict(float), defaultdict(float), defaultdict(int))
        paid = years.setdefault(closed.month.year, empty)
        for place, part in enumerate(COST_PARTS):
            paid.parts[part.key] += 0 if place == MAINTENANCE else getattr(closed.figures, part.key)
    for visit in done_visits(project):
        if paid_then := years.get(visit.start.year):
            paid_then.parts[COST_PARTS[MAINTENANCE].key] += visit.cost
            paid_then.levels[visit.level] += visit.cost
            paid_then.visits[visit.level] += 1
    return years


def paid_by_year(project: Project) -> dict[int, float]:
    return {year: sum(paid.parts.values()) for year, paid in paid_in_years(project).items()}
