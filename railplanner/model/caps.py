"""What each year's cap holds for the months that are still to plan."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from railplanner.model.dates import Month
from railplanner.model.paid import paid_in_years
from railplanner.model.prices import (
    NUDGE,
    first_month_of,
    first_months,
    price_level,
    year_of,
    years_of,
)
from railplanner.model.rows import Budget, heavy_levels
from railplanner.model.units import CENTS, cents

if TYPE_CHECKING:
    from railplanner.model.project import Project


class Closed(NamedTuple):
    """How many of the first year's months are closed, and what they took from its cap."""

    months: int = 0
    paid: float = 0.0


@dataclass(frozen=True, slots=True)
class Cap:
    """A cap on the visits that start in `months`, which count from the start.

    `amount` is the project's share of the year's cap, and closed months have `paid` some of it.
    Both are in that year's money, whose prices are `price_level` times the tables'.
    """

    year: int
    months: range
    levels: frozenset[tuple[str, str]]  # each with its policy first
    amount: float
    paid: float
    price_level: float

    @property
    def room(self) -> int:
        """The most hundredths, at the tables' prices, whose cash still fits."""
        left = max(cents(self.amount) - cents(self.paid), 0)
        return math.ceil((left + 0.5) / (self.price_level * NUDGE)) - 1


def capped_levels(project: Project, row: Budget) -> frozenset[tuple[str, str]]:
    return frozenset(
        (policy, level.name)
        for policy, levels in project.levels_by_policy.items()
        for level in (levels if row.levels else (levels[k] for k in heavy_levels(levels)))
        if not row.levels or level.name in row.levels
    )


def budget_of(project: Project, year: int) -> Budget | None:
    return next((row for row in project.budgets if row.year == year), None)


def closed_under_cap(project: Project) -> Closed:
    year = year_of(project, project.start)
    row = budget_of(project, year)
    months = sum(year_of(project, closed.month) == year for closed in project.closed_months)
    if not (row and months):
        return Closed()
    return Closed(months, paid_in_years(project)[year].under(row))


def caps_of(project: Project) -> list[Cap]:
    """Those of the horizon's years."""
    edges = [*first_months(project).tolist(), project.months]
    return [
        _cap(project, row, range(first, stop))
        for year, first, stop in zip(years_of(project), edges, edges[1:], strict=False)
        if (row := budget_of(project, year))
    ]


def _cap(project: Project, row: Budget, months: range) -> Cap:
    year = int(row.year)
    closed = Closed() if months.start else closed_under_cap(project)
    before = project.start + months.start - first_month_of(project, year)
    known = len(months) + (min(closed.months, before) if row.spent is None else before)
    amount = max(cents(row.cap) * known // 12 - cents(row.spent or 0), 0) / CENTS
    levels = capped_levels(project, row)
    return Cap(year, months, levels, amount, closed.paid, price_level(project, year))


def carried_over(project: Project, start: Month, taken: float) -> tuple[Budget, ...]:
    """The caps for a project without closed months that starts later, once the plan has `taken` so
    much from the cap of that year."""
    year = year_of(project, start)
    rows = {row.year: row for row in project.budgets if row.year >= year}
    before = start - first_month_of(project, year)
    if before and (cap := next((cap for cap in caps_of(project) if cap.year == year), None)):
        known = before + cap.months.stop - (start - project.start)
        left = cents(cap.amount) - cents(cap.paid) - cents(taken)
        spent = max(cents(rows[year].cap) * known // 12 - left, 0) / CENTS
        rows[year] = replace(rows[year], spent=spent)
    return tuple(rows.values())


def cap_after(project: Project) -> Cap | None:
    """For the twelve months after the horizon: the cap of the year in which they begin or else,
    risen with the prices, that of the horizon's last year."""
    year = year_of(project, project.start + project.months)
    row = budget_of(project, year) or budget_of(project, year_of(project, project.last_month))
    if not row:
        return None
    level = price_level(project, year)
    amount = round(row.cap * level / price_level(project, int(row.year)), 2)
    months = range(project.months, project.months + 12)
    return Cap(year, months, capped_levels(project, row), amount, 0.0, level)


def with_cap(project: Project, year: int, cap: float | None) -> Project:
    """None lifts it. A new one is on the same levels as the nearest that is there."""
    rows = {row.year: row for row in project.budgets}
    if cap is None:
        rows.pop(year, None)
    elif year in rows:
        rows[year] = replace(rows[year], cap=cap)
    else:
        near = min(project.budgets, key=lambda row: abs(row.year - year), default=None)
        rows[year] = Budget(year, cap, near.levels if near else ())
        rows = dict(sorted(rows.items()))
    return replace(project, budgets=tuple(rows.values()))
