"""Turns an operator's logs of readings and services into a vehicle's counters on one day."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import date, timedelta
from typing import Any

from railplanner.history.meter_log import MeterLog, Point
from railplanner.model import LastVisit, Problem, Vehicle
from railplanner.model.counters import COUNTERS, KM, Counter
from railplanner.model.units import METRES_PER_KM
from railplanner.text import trn


@dataclass(frozen=True, slots=True)
class Reading:
    """What is really so for a vehicle. What is left out stays as planned.

    The meters are as of the end of `day`, or else as of the new start. `place` names the record in
    messages. A `new_meter` was put in, and counts on from the old one. `history` holds a completed
    visit, with its `start`, `cost` and `workshop` if they are known; or, if it `is_list`, a fleet
    list's last visits.
    """

    name: str
    odometer: float | None = None
    workshop_level: str | None = None
    back_on: date | None = None
    current_job: str | None = None
    history: tuple[LastVisit, ...] = ()
    hour_meter: float | None = None
    day: date | None = None
    place: str = field(default="", compare=False)
    new_meter: bool = False
    start: date | None = None
    cost: float | None = None
    is_list: bool = False
    workshop: str | None = None


class VehicleRecords:
    """One vehicle's readings and completed visits.

    `meters` holds what they imply for `today`, and `paces` its recent running in a day. `earlier`
    is a day and the vehicle as it was then, where that is known.
    """

    def __init__(
        self,
        vehicle: Vehicle,
        today: date,
        readings: Sequence[Reading],
        earlier: tuple[date, Vehicle],
    ) -> None:
        self.problems: list[Problem] = []
        self.meters: dict[Counter, float] = {}
        self.paces: dict[Counter, float] = {}
        self.read: dict[Counter, MeterLog] = {}
        self.days_carried = 0
        self._logs: dict[Counter, tuple[MeterLog, float | None]] = {}
        for counter in COUNTERS:
            meter, known = counter.meter, getattr(earlier[1], counter.meter)
            points = [
                Point(r.day + timedelta(1) if r.day else today, value, r.place)
                for r in readings
                if (value := getattr(r, meter)) is not None
            ]
            is_read = any(point.morning <= today for point in points)
            points += [
                Point(visit.back, value, reading.place)
                for reading in readings
                for visit in reading.history
                if visit.back and (value := getattr(visit, meter)) is not None
            ]
            # What was known may have been carried on from this very log, which then knows better.
            days = [point.morning for point in points] or [date.max]
            is_spanned = min(days) < earlier[0] < max(days) and earlier[0] < today
            if known is not None and not is_spanned:
                points.append(Point(earlier[0], known))
            self.read[counter] = log = MeterLog(vehicle.name, counter, points)
            self.problems += log.faults()
            self._follow(vehicle, counter, log, today, is_read or getattr(vehicle, meter) is None)

    def _follow(
        self, vehicle: Vehicle, counter: Counter, log: MeterLog, today: date, decides: bool
    ) -> None:
        """If the log `decides`, its latest reading is carried on to today."""
        own, usual, latest = log.pace(today), counter.usual(vehicle), log.latest(today)
        pace = usual / METRES_PER_KM if own is None and usual is not None else own
        if own is not None:
            self.paces[counter] = own
        if latest and decides:
            days = (today - latest.morning).days
            if days and pace is None:
                self.problems.append(Problem(_too_old(vehicle, counter, days), latest.place))
            self.meters[counter] = round(latest.value + days * (pace or 0), 3)
            self.days_carried = max(self.days_carried, days)
        now = self.meters.get(counter, getattr(vehicle, counter.meter))
        points = [point for point in log.points if point.morning < today]
        points += [] if now is None else [Point(today, now)]
        self._logs[counter] = MeterLog(vehicle.name, counter, points), pace

    def completed(self, visit: LastVisit) -> LastVisit:
        """With the meters that it lacks, as far as the readings tell them."""
        found: dict[str, Any] = {
            counter.meter: log.on(visit.back, pace)
            for counter, (log, pace) in self._logs.items()
            if visit.back and counter.reading(visit) is None and counter.since(visit) is None
            if len(log.points) > 1 or pace is not None
        }
        return replace(visit, **found)


def _too_old(vehicle: Vehicle, counter: Counter, days: int) -> str:
    if counter is KM:
        return trn(
            "{vehicle}'s only odometer reading is {count} day old; give another, or its "
            "km_per_day, to carry it on to the start",
            "{vehicle}'s only odometer reading is {count} days old; give another, or its "
            "km_per_day, to carry it on to the start",
            days,
            code="unknown_pace",
            vehicle=vehicle.name,
        )
    return trn(
        "{vehicle}'s only hour meter reading is {count} day old; give another, or its "
        "hours_per_day, to carry it on to the start",
        "{vehicle}'s only hour meter reading is {count} days old; give another, or its "
        "hours_per_day, to carry it on to the start",
        days,
        code="unknown_pace",
        vehicle=vehicle.name,
    )
