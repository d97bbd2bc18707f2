"""Which workshop takes which visits, and its bays on each day."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from railplanner.model.project import Project
from railplanner.model.rows import Workshop, grouped_by
from railplanner.model.units import cents

Served = frozenset[tuple[str, str]]
_MOST_COST = 1 << 58  # so that no sum overflows


@dataclass(frozen=True, eq=False)
class Site:
    """Workshops that serve the same (policy, level) pairs share their bays."""

    name: str
    serves: Served
    bays: NDArray[np.int32]  # for each day from the start
    queues: bool


def served_by(project: Project, row: Workshop) -> Served:
    return frozenset(
        (level.policy, level.name)
        for level in project.policies
        if level.name in row.levels and (not row.policies or level.policy in row.policies)
    )


def is_dated(row: Workshop) -> bool:
    return row.first is not None or row.last is not None


def daily_bays(rows: list[Workshop], start: date, end: date) -> NDArray[np.int32]:
    """One workshop's bays; -1 on days that no row covers."""
    return _by_day(rows, [row.bays for row in rows], start, end).astype(np.int32)


def _by_day(rows: list[Workshop], values: list[int], start: date, end: date) -> NDArray[np.int64]:
    """Dated rows override the undated one."""
    days = np.full((end - start).days, -1, np.int64)
    for row, value in sorted(zip(rows, values, strict=True), key=lambda pair: is_dated(pair[0])):
        first = 0 if row.first is None else max((row.first - start).days, 0)
        stop = len(days) if row.last is None else max((row.last - start).days + 1, 0)
        days[first:stop] = value
    return days


def sites(project: Project, end: date | None = None) -> list[Site]:
    """With their bays up to `end`, or else to the horizon's end."""
    found: dict[Served, Site] = {}
    for name, rows in grouped_by(project.workshops, lambda row: row.name).items():
        serves = served_by(project, rows[0])
        bays = daily_bays(rows, project.start.first_day, end or project.end).clip(min=0)
        if twin := found.get(serves):
            name, bays = f"{twin.name} + {name}", twin.bays + bays
        found[serves] = Site(name, serves, bays, rows[0].queue)
    return list(found.values())


def yearly_bay_costs(project: Project, months: int) -> NDArray[np.int64]:
    """[month]: in hundredths, what the bays that are there in that month cost in a year.

    A dated row without a price has that of its workshop's undated row.
    """
    firsts = [(project.start + month).first_day for month in range(months + 1)]
    days = [(first - firsts[0]).days for first in firsts[:-1]]
    costs = np.zeros(months, np.int64)
    for rows in grouped_by(project.workshops, lambda row: row.name).values():
        usual = next((row.cost_per_bay_year for row in rows if not is_dated(row)), None) or 0
        prices = (usual if r.cost_per_bay_year is None else r.cost_per_bay_year for r in rows)
        amounts = [row.bays * cents(price) for row, price in zip(rows, prices, strict=True)]
        if any(amounts):
            daily = _by_day(rows, amounts, firsts[0], firsts[-1]).clip(min=0)
            costs = (costs + np.maximum.reduceat(daily, days)).clip(max=_MOST_COST)
    return costs
