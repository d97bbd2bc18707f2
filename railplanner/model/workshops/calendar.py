"""The days on which a workshop works."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from railplanner.model.limits import MAX_DAYS
from railplanner.model.rows import Closure, Workshop
from railplanner.model.workshops.weekdays import EVERY_DAY, weekdays_of

_THURSDAY = 3  # the day from which numpy counts
_Span = tuple[date | None, date | None]


def days_in(span: _Span, start: date) -> slice:
    """For an array of the days from `start` on. Both ends are included, and None is open."""
    first, last = span
    stop = None if last is None else max((last - start).days + 1, 0)
    return slice(0 if first is None else max((first - start).days, 0), stop)


@dataclass(frozen=True, slots=True)
class WorkCalendar:
    """`dated` are the spans that have other weekdays than the `usual` ones. A yearly closure is a
    first and a last day of the year, each as its month and its day."""

    usual: frozenset[int] = EVERY_DAY
    dated: frozenset[tuple[_Span, frozenset[int]]] = frozenset()
    closed: frozenset[_Span] = frozenset()
    closed_yearly: frozenset[tuple[tuple[int, int], tuple[int, int]]] = frozenset()

    @staticmethod
    def of(rows: Sequence[Workshop], closures: Sequence[Closure]) -> WorkCalendar:
        """From one workshop's rows. One with dates but no weekdays has those of the row without."""
        undated = next((row for row in rows if not row.is_dated), None)
        usual = weekdays_of(
            (undated or max(rows, key=lambda row: row.first or date.min)).working_days
        )
        dated = (
            ((row.first, row.last), weekdays_of(row.working_days))
            for row in rows
            if row.is_dated and (row.working_days or not undated)
        )
        own = [each for each in closures if each.workshop in (None, rows[0].name)]
        yearly = ((each.first, each.last or each.first) for each in own if each.every_year)
        return WorkCalendar(
            usual,
            frozenset(pair for pair in dated if pair[1] != usual),
            frozenset((each.first, each.last or each.first) for each in own if not each.every_year),
            frozenset(((one.month, one.day), (other.month, other.day)) for one, other in yearly),
        )

    @property
    def is_every_day(self) -> bool:
        return self is ALWAYS or self == ALWAYS

    def working(self, start: date, stop: date) -> NDArray[np.bool_]:
        """[day]: whether it works, from `start` up to the day before `stop`. Do not write to it."""
        return _working(self, start, stop)

    def works_on(self, day: date) -> bool:
        return self.count(day, day + timedelta(1)) == 1

    def count(self, start: date, stop: date) -> int:
        """The working days from `start` up to the day before `stop`."""
        if self.is_every_day:
            return max((stop - start).days, 0)
        first = date(start.year, 1, 1)  # whole years, so that few arrays are made
        days = self.working(first, date(max(start, stop).year + 1, 1, 1))
        return int(days[(start - first).days : max((stop - first).days, 0)].sum())

    def after(self, start: date, days: int) -> date:
        """The morning after so many working days from `start` on."""
        if self.is_every_day:
            return start + timedelta(days)
        first = date(start.year, 1, 1)
        ahead = self.working(first, first + timedelta(MAX_DAYS + 366))[(start - first).days :]
        return start + timedelta(_days_to_work(ahead, days))

    def before(self, stop: date, days: int) -> date:
        """The latest start from which so many working days are done by the morning of `stop`."""
        if self.is_every_day:
            return stop - timedelta(days)
        end = date(stop.year + 1, 1, 1)
        behind = self.working(end - timedelta(MAX_DAYS + 366), end)[::-1][(end - stop).days :]
        return stop - timedelta(_days_to_work(behind, days))


ALWAYS = WorkCalendar()


def _days_to_work(working: NDArray[np.bool_], days: int) -> int:
    return int(np.searchsorted(working.cumsum(), days)) + 1 if days else 0


@lru_cache(maxsize=512)
def _working(calendar: WorkCalendar, start: date, stop: date) -> NDArray[np.bool_]:
    days = np.arange(np.datetime64(start), np.datetime64(stop))
    weekdays = (days.astype(np.int64) + _THURSDAY) % 7
    works = np.isin(weekdays, list(calendar.usual))
    for span, own in calendar.dated:
        works[days_in(span, start)] = np.isin(weekdays[days_in(span, start)], list(own))
    for span in calendar.closed:
        works[days_in(span, start)] = False
    if calendar.closed_yearly:
        months = days.astype("datetime64[M]")
        in_year = (months.astype(np.int64) % 12 + 1) * 32 + (days - months).astype(np.int64) + 1
        for ends in calendar.closed_yearly:
            first, last = (month * 32 + day for month, day in ends)
            since, until = first <= in_year, in_year <= last
            works &= ~(since & until if first <= last else since | until)
    works.flags.writeable = False
    return works
