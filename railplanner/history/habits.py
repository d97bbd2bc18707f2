"""How the logged visits of each level really go: how early, how long and how dear."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import NamedTuple

from railplanner.history.meter_log import MeterLog
from railplanner.history.new_meters import on_one_meter
from railplanner.history.running import odometer_logs
from railplanner.model import Level, Month, Project, Service
from railplanner.model.done_visits import Levels
from railplanner.model.prices import price_level, year_of
from railplanner.model.rows import grouped_by
from railplanner.model.workshops.modes import mode_at

ENOUGH_VISITS = 4  # to speak of a habit
_MOST_USED = 1.25  # of an interval, beside its tolerance; a longer one is a gap in the log


class Interval(NamedTuple):
    """From one visit to the next: what was left of the level's own limits, without any margin."""

    km_left: float | None
    days_left: int | None
    pace: float
    used: float  # the share of the interval, by the nearer limit
    is_by_km: bool

    def days_early(self, level: Level) -> float:
        """Before the day on which the level, with its margins, would have fallen due."""
        lefts: list[float] = [] if self.days_left is None else [self.days_left - level.early_days]
        if self.km_left is not None and self.pace > 0:
            lefts.append((self.km_left - level.early_km) // self.pace)
        return min(lefts, default=0)


class Habit(NamedTuple):
    intervals: list[Interval]
    # As the level itself would state them, whatever a workshop's terms, its calendar and inflation.
    durations: list[float]
    prices: list[float]


def habits(project: Project, before: date) -> dict[Level, Habit]:
    """From the visits that ended before that day. One that a plan brought forward is no habit,
    and nor is a task that was done alongside another visit."""
    levels, logs = Levels(project), odometer_logs(project, before)
    booked = _booked(project)
    closed = (visit for month in project.closed_months for visit in month.visits)
    places = {(v.vehicle, v.level, v.back): v.workshop for v in closed if v.workshop}
    found: dict[Level, Habit] = {}
    services = sorted((s for s in on_one_meter(project)[1] if s.day < before), key=lambda s: s.day)
    for name, rows in grouped_by(services, lambda row: row.vehicle).items():
        last: dict[str, Service] = {}
        backs = Counter(row.day for row in rows)
        for row in rows:
            if not (level := levels.get(name, row.level)):
                continue
            habit = found.setdefault(level, Habit([], [], []))
            if not row.workshop and row.key in places:
                row = replace(row, workshop=places[row.key])
            mode = mode_at(project.modes_of(level), row.workshop)
            terms, way = mode.terms, timedelta(mode.terms.transfer_days)
            if row.start:
                days = mode.calendar.count(row.start + way, row.day - way)
                habit.durations.append(days * 100 / terms.duration_percent)
            if row.cost is not None and terms.price_percent:
                year = year_of(project, Month.of(levels.start_of(row)))
                price = row.cost / price_level(project, year) - terms.transfer_cost
                habit.prices.append(max(price, 0) * 100 / terms.price_percent)
            is_merged = level.merge_days and backs[row.day] > 1
            if row.level in last and row.key not in booked and not is_merged:
                start = levels.start_of(row)
                habit.intervals.extend(
                    _interval(level, last[row.level], row, start, logs.get(name))
                )
            last |= dict.fromkeys(levels.included(name, row.level), row)
    return found


def _booked(project: Project) -> set[tuple[str, str, date]]:
    """As keys of the log."""
    found = set()
    for closed in project.closed_months:
        if agreed := project.agreed_for(closed.month):
            numbers = agreed.visits.numbers
            slots = set(numbers["slot"][numbers["is_booked"] == 1].tolist())
            found |= {(v.vehicle, v.level, v.back) for v in closed.visits if v.slot in slots}
    return found


def _interval(
    level: Level, earlier: Service, visit: Service, start: date, log: MeterLog | None
) -> Iterator[Interval]:
    days = (start - earlier.day).days
    ends = [
        row.odometer if row.odometer is not None else log and log.on(row.day, None)
        for row in (earlier, visit)
    ]
    km = None if None in ends else ends[1] - ends[0]  # type: ignore[operator]
    if days <= 0 or (level.km_limit and km is None) or not (level.km_limit or level.time_limit):
        return
    allowed = (level.time_limit.after(earlier.day) - earlier.day).days if level.time_limit else None
    by_km = km / level.km_limit if level.km_limit and km is not None else 0.0
    by_time = days / allowed if allowed else 0.0
    if max(by_km, by_time) > _MOST_USED + level.tolerance_percent / 100:
        return
    yield Interval(
        level.km_limit - km if level.km_limit and km is not None else None,
        allowed - days if allowed else None,
        (km or 0) / days,
        max(by_km, by_time),
        by_km > by_time,
    )
