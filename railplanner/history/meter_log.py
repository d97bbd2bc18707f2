"""From a vehicle's dated meter readings to its meter on any day."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from railplanner.model import Problem
from railplanner.model.counters import KM, Counter
from railplanner.text import tr, trn

RECENT_DAYS = 90  # that a pace is taken over, where the log is long enough


@dataclass(frozen=True, slots=True)
class Point:
    """A meter on a morning, and where that is on record."""

    morning: date
    value: float
    place: str = ""


class MeterLog:
    def __init__(self, vehicle: str, counter: Counter, points: Sequence[Point]) -> None:
        self._vehicle, self._counter = vehicle, counter
        self.points = sorted(points, key=lambda point: (point.morning, point.value))
        self._days = [point.morning.toordinal() for point in self.points]

    def faults(self) -> Iterator[Problem]:
        """Each reading that runs backwards, or that no vehicle could have reached."""
        counter = self._counter
        for one, other in pairwise(self.points):
            gain, days = other.value - one.value, (other.morning - one.morning).days
            # A visit's meter is read some time during its day, so a day's grace is given.
            if 0 <= gain <= counter.most_a_day * (days + 1):
                continue
            own, earlier = (other, one) if other.place else (one, other)
            places = {
                "vehicle": self._vehicle,
                "one": one.value,
                "other": counter.amount(other.value),
                "span": trn("{count} day", "{count} days", days),
            }
            fact = (
                tr("{vehicle}'s odometer goes from {one} to {other} in {span}", **places)
                if counter is KM
                else tr("{vehicle}'s hour meter goes from {one} to {other} in {span}", **places)
            )
            fact += f" ({earlier.place})" if earlier.place else ""
            daily = counter.amount(round(gain / max(days, 1)))
            too_fast = tr("no vehicle runs {amount} a day", code="impossible_pace", amount=daily)
            rule = counter.never_backwards if gain < 0 else too_fast
            message = tr("{fact}: {rule}", fact=fact, rule=rule)
            if gain < 0 and other.value < one.value / 2:
                message = tr("{fault}; if it was replaced, say yes under new_meter", fault=message)
            yield Problem(message, own.place)

    def latest(self, morning: date) -> Point | None:
        place = bisect_right(self._days, morning.toordinal())
        return self.points[place - 1] if place else None

    def pace(self, morning: date) -> float | None:
        """A day's running in the months before the latest reading up to that morning."""
        if not (last := self.latest(morning)):
            return None
        first = self.latest(last.morning - timedelta(RECENT_DAYS)) or self.points[0]
        days = (last.morning - first.morning).days
        return (last.value - first.value) / days if days else None

    def on(self, morning: date, pace: float | None) -> float | None:
        """Between readings, in proportion; outside them, at `pace`, if that is known."""
        if not self.points:
            return None
        day = morning.toordinal()
        outside = day - min(max(day, self._days[0]), self._days[-1])
        if outside and pace is None:
            return None
        value = float(np.interp(day, self._days, [point.value for point in self.points]))
        return round(max(value + outside * (pace or 0), 0), 3)
