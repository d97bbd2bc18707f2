"""A meter that was replaced counts on from the old one, so a vehicle has one odometer for life."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any, NamedTuple

from railplanner.history.meter_log import MeterLog, Point
from railplanner.model import MeterReading, Project, Service
from railplanner.model.counters import COUNTERS, Counter
from railplanner.model.rows import grouped_by
from railplanner.model.units import METRES_PER_KM


class _Replacement(NamedTuple):
    when: tuple[date, bool]
    offset: float  # to add to what the new meter shows
    value: float  # that the vehicle had run by then


def _when(row: MeterReading | Service) -> tuple[date, bool]:
    """The morning that its meters are of. On one day, the old meter is read before the new."""
    if isinstance(row, Service):
        return row.day, False
    return row.day + timedelta(1), row.new_meter


class NewMeters:
    """The replacements in a project's logs. The project's own odometers count as readings."""

    def __init__(self, project: Project) -> None:
        self._found: dict[tuple[str, Counter], list[_Replacement]] = {}
        names = {row.vehicle for row in project.readings if row.new_meter}
        logs: Iterable[Any] = (*project.readings, *project.services) if names else ()
        rows = grouped_by((row for row in logs if row.vehicle in names), lambda row: row.vehicle)
        vehicles = {vehicle.name: vehicle for vehicle in project.vehicles}
        for name, own in rows.items():
            for counter in COUNTERS:
                read = sorted((r for r in own if getattr(r, counter.meter) is not None), key=_when)
                vehicle, first, usual = vehicles.get(name), [], None
                if vehicle and read:
                    stated, day = getattr(vehicle, counter.meter), project.first_day_of(vehicle)
                    is_first = stated is not None and day <= _when(read[0])[0]
                    first, usual = [Point(day, stated)] if is_first else [], counter.usual(vehicle)
                pace = (usual or 0) / METRES_PER_KM
                self._found[name, counter] = list(_replacements(read, counter, first, pace))

    def __bool__(self) -> bool:
        return bool(self._found)

    def offset(self, vehicle: str, counter: Counter, morning: date, is_new: bool = False) -> float:
        own = self._found.get((vehicle, counter), ())
        return next((each.offset for each in reversed(own) if each.when <= (morning, is_new)), 0.0)

    def is_on_new_meter(self, vehicle: str, counter: Counter, morning: date, value: float) -> bool:
        """Whether a figure is too low to be all that the vehicle has run."""
        own = self._found.get((vehicle, counter), ())
        return any(each.when[0] <= morning and value < each.value for each in own)

    def continued(self, row: Any, vehicle: str, morning: date, is_new: bool = False) -> Any:
        """The row with its meters as if none had been replaced."""
        for counter in COUNTERS:
            value = getattr(row, counter.meter)
            if value is not None and (offset := self.offset(vehicle, counter, morning, is_new)):
                row = replace(row, **{counter.meter: round(value + offset, 3)})
        return row


def _replacements(
    rows: Sequence[Any], counter: Counter, points: list[Point], usual: float
) -> Iterator[_Replacement]:
    """Between the old meter's last reading and the new one's first, it ran at its own pace."""
    offset = 0.0
    for place, row in enumerate(rows):
        (morning, is_new), value = _when(row), getattr(row, counter.meter)
        if is_new and points:
            pace = MeterLog("", counter, points).pace(morning)
            later = next((r for r in rows[place + 1 :] if _when(r)[0] > morning), None)
            if pace is None and later and not _when(later)[1]:
                pace = (getattr(later, counter.meter) - value) / (_when(later)[0] - morning).days
            days = (morning - points[-1].morning).days
            offset = points[-1].value + days * max(usual if pace is None else pace, 0) - value
            yield _Replacement((morning, True), offset, value + offset)
        points.append(Point(morning, value + offset))


def on_one_meter(project: Project) -> tuple[Sequence[MeterReading], Sequence[Service]]:
    """Its logs, row for row, as if no meter had been replaced."""
    if not (meters := NewMeters(project)):
        return project.readings, project.services
    return (
        [meters.continued(row, row.vehicle, *_when(row)) for row in project.readings],
        [meters.continued(row, row.vehicle, row.day) for row in project.services],
    )
