"""Which workshops share their bays, on which terms, and how many they have on each day."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.model.rows import Closure, Workshop, grouped_by
from railplanner.model.units import cents
from railplanner.model.workshops.calendar import WorkCalendar, days_in

if TYPE_CHECKING:
    from railplanner.model.project import Project

Served = frozenset[tuple[str, str]]
_MOST_COST = 1 << 58  # so that no sum overflows


class Terms(NamedTuple):
    """The names are those of the columns, and the defaults what a blank means."""

    price_percent: float = 100
    duration_percent: float = 100
    transfer_days: int = 0
    transfer_cost: float = 0
    after_days: int = 0
    turnaround_days: int = 0

    @staticmethod
    def of(rows: Sequence[Workshop]) -> Terms:
        """Any one of a workshop's rows may state them."""
        cells = ((name, getattr(row, name)) for row in rows[::-1] for name in Terms._fields)
        return Terms(**{name: value for name, value in cells if value is not None})

    @property
    def is_remote(self) -> bool:
        return bool(self.transfer_days or self.transfer_cost)


@dataclass(frozen=True, eq=False)
class Site:
    """A workshop, or several that share their bays, as they serve the same (policy, level) pairs on
    the same terms and days. `members` has the rows of each."""

    members: dict[str, list[Workshop]]
    serves: Served
    terms: Terms
    calendar: WorkCalendar

    @property
    def name(self) -> str:
        return " + ".join(self.members)

    @property
    def first_name(self) -> str:
        """One that a booking or a log can name it by."""
        return next(iter(self.members))

    @property
    def queues(self) -> bool:
        return self.members[self.first_name][0].queue

    def bays(self, start: date, end: date) -> NDArray[np.int32]:
        """[day], up to the day before `end`."""
        own = [daily_bays(rows, start, end).clip(min=0) for rows in self.members.values()]
        return np.asarray(np.sum(own, axis=0, dtype=np.int32))


def served_by(project: Project, row: Workshop) -> Served:
    return frozenset(
        (level.policy, level.name)
        for level in project.policies
        if level.name in row.levels and (not row.policies or level.policy in row.policies)
    )


def is_pool(project: Project, site: Site) -> bool:
    """Whether its bays are the spare units of an exchange pool."""
    levels = (level for level in project.policies if (level.policy, level.name) in site.serves)
    return bool(site.terms.turnaround_days) and all(level.separate for level in levels)


def daily_bays(rows: list[Workshop], start: date, end: date) -> NDArray[np.int32]:
    """One workshop's bays; -1 on days that no row covers."""
    return _by_day(rows, [row.bays for row in rows], start, end).astype(np.int32)


def _by_day(rows: list[Workshop], values: list[int], start: date, end: date) -> NDArray[np.int64]:
    """Dated rows override the undated one."""
    days = np.full((end - start).days, -1, np.int64)
    for row, value in sorted(zip(rows, values, strict=True), key=lambda pair: pair[0].is_dated):
        days[days_in((row.first, row.last), start)] = value
    return days


def sites_of(
    project: Project, workshops: Iterable[Workshop], closures: Sequence[Closure]
) -> tuple[Site, ...]:
    """In the order of these rows of the project's."""
    found: dict[tuple[Served, Terms, WorkCalendar], Site] = {}
    for name, rows in grouped_by(workshops, lambda row: row.name).items():
        key = served_by(project, rows[0]), Terms.of(rows), WorkCalendar.of(rows, closures)
        found.setdefault(key, Site({}, *key)).members[name] = rows
    return tuple(found.values())


def yearly_bay_costs(project: Project, months: int) -> NDArray[np.int64]:
    """[month]: in hundredths, what the bays that are there in that month cost in a year.

    A dated row without a price has that of its workshop's undated row.
    """
    firsts = [(project.start + month).first_day for month in range(months + 1)]
    days = [(first - firsts[0]).days for first in firsts[:-1]]
    costs = np.zeros(months, np.int64)
    for rows in grouped_by(project.workshops, lambda row: row.name).values():
        usual = next((row.cost_per_bay_year for row in rows if not row.is_dated), None) or 0
        prices = (usual if r.cost_per_bay_year is None else r.cost_per_bay_year for r in rows)
        amounts = [row.bays * cents(price) for row, price in zip(rows, prices, strict=True)]
        if any(amounts):
            daily = _by_day(rows, amounts, firsts[0], firsts[-1]).clip(min=0)
            costs = (costs + np.maximum.reduceat(daily, days)).clip(max=_MOST_COST)
    return costs
