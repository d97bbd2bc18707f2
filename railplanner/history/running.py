"""What the logs say that each vehicle ran, stretch by stretch, on the days it was in service."""

from collections.abc import Iterator
from datetime import date, timedelta
from statistics import median
from typing import NamedTuple

from railplanner.history.meter_log import MeterLog, Point
from railplanner.history.new_meters import on_one_meter
from railplanner.model import Project
from railplanner.model.counters import KM
from railplanner.model.done_visits import Levels
from railplanner.model.record import Source

DAYS_A_MONTH = 30.4
RECENT_MONTHS = 24  # older running says little about the future
LEAST_STRETCH_DAYS, _LEAST_IN_SERVICE = 20, 5
_STANDING = 0.2  # of its usual pace; below that it stood for a reason that no log tells


class Stretch(NamedTuple):
    days: float  # in service
    km: float

    @property
    def pace(self) -> float:
        return self.km / self.days


def odometer_logs(project: Project, before: date) -> dict[str, MeterLog]:
    """From the rows that are dated before that day."""
    readings, services = on_one_meter(project)
    points: dict[str, list[Point]] = {}
    for rows, shift in ((readings, timedelta(1)), (services, timedelta(0))):
        for row in rows:
            if row.day < before and row.odometer is not None:
                points.setdefault(row.vehicle, []).append(Point(row.day + shift, row.odometer))
    return {name: MeterLog(name, KM, own) for name, own in points.items()}


def stretches(project: Project, before: date) -> dict[str, list[Stretch]]:
    """By vehicle, oldest first. Each is some weeks long or more."""
    since = before - timedelta(round(RECENT_MONTHS * DAYS_A_MONTH))
    out, found = _days_out(project, since, before), {}
    for name, log in odometer_logs(project, before).items():
        own = [s for s in _between_readings(log, since, out.get(name, set())) if s.km > 0]
        usual = median(each.pace for each in own) if own else 0
        if own := [each for each in own if each.pace >= _STANDING * usual]:
            found[name] = own
    return found


def _between_readings(log: MeterLog, since: date, out: set[int]) -> Iterator[Stretch]:
    first = log.latest(since) or log.points[0]
    for point in log.points:
        days = range(first.morning.toordinal(), point.morning.toordinal())
        if len(days) >= LEAST_STRETCH_DAYS:
            if (running := len(days) - sum(day in days for day in out)) >= _LEAST_IN_SERVICE:
                yield Stretch(running, point.value - first.value)
            first = point


def _days_out(project: Project, since: date, before: date) -> dict[str, set[int]]:
    """By vehicle: its days in the workshop or in store, as ordinals."""
    levels, earliest = Levels(project), since - timedelta(365)
    spans = [
        (row.vehicle, levels.start_of(row), row.day)
        for row in project.services
        if earliest <= row.day and levels.start_of(row) < before
    ]
    spans += [
        (visit.vehicle, visit.start, visit.back)
        for month in project.closed_months[-RECENT_MONTHS:]
        for visit in month.visits
        if visit.source != Source.LOG
    ]
    spans += [
        (
            pin.vehicle,
            (pin.first or project.start).first_day,
            (pin.last + 1).first_day if pin.last else before,
        )
        for pin in project.pins
        if pin.stored
    ]
    found: dict[str, set[int]] = {}
    for name, first, stop in spans:
        days = range(max(first, earliest).toordinal(), min(stop, before).toordinal())
        found.setdefault(name, set()).update(days)
    return found
