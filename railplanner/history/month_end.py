"""One vehicle as a month ends, from how it began, the logs, and the visits taken as done.

Its meters come from `VehicleRecords`, as at an import, so the same logs give the same state.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Any, NamedTuple

from railplanner.history.meter_log import MeterLog, Point
from railplanner.history.readings import Reading, VehicleRecords
from railplanner.model import LastVisit, Level, Month, Problem, Vehicle
from railplanner.model.counters import COUNTERS, KM, Counter
from railplanner.model.done_visits import Levels
from railplanner.model.record import DoneVisit, Source
from railplanner.model.rows import with_cell
from railplanner.model.standings import with_entries
from railplanner.model.units import METRES_PER_KM
from railplanner.model.workshops.modes import choice_of, placed

_NEAR_DAYS = 7  # a reading so near to a month's end tells what was run in the month


class AsPlanned(NamedTuple):
    """`entries` are the last visits as the month began, each with its use since. The last two are
    for each counter: what the month added, and a day of its job."""

    policy: Sequence[Level]
    before: Vehicle
    entries: Sequence[LastVisit]
    after: Vehicle
    days_in_workshop: float
    gains: Sequence[float]
    paces: Sequence[float]


@dataclass
class _Meter:
    now: float | None
    gain: float
    log: MeterLog
    is_read: bool = False  # in this month


def days_inside(visits: Sequence[DoneVisit], first: date, stop: date) -> int:
    spans = (range((v.start - first).days, (min(v.back, stop) - first).days) for v in visits)
    return len({day for span in spans for day in span if day >= 0})


class MonthEnd:
    """`log` is the vehicle's, on one meter. `visits` are those that it had in the month, whether
    logged or taken as done, and `replaced` the earlier ones that have turned out otherwise."""

    def __init__(
        self,
        month: Month,
        planned: AsPlanned,
        log: Sequence[Reading],
        visits: Sequence[DoneVisit],
        replaced: Sequence[DoneVisit],
        levels: Levels,
    ) -> None:
        self._first, self._today = month.first_day, (month + 1).first_day
        self._planned, self._visits, self._levels = planned, visits, levels
        self._name, self._replaced = planned.before.name, replaced
        self._policy = planned.policy
        self._counts_hours = any(level.hours_limit for level in self._policy)
        self._logged = [visit for reading in log for visit in reading.history]
        unknown = replace(planned.before, odometer=None, hour_meter=None)
        self._records = VehicleRecords(unknown, self._today, log, (self._first, unknown))
        self.problems: list[Problem] = [
            problem for problem in self._records.problems if problem.code != "unknown_pace"
        ]
        self.days_out = days_inside(visits, self._first, self._today)
        self._meters = [self._meter(counter, log) for counter in COUNTERS]

    @property
    def km(self) -> float:
        return self._meters[0].gain

    @property
    def is_read(self) -> bool:
        """Whether the odometer was read near both of the month's ends."""
        days = [point.morning for point in self._meters[0].log.points]
        ends = self._first, self._today
        return all(any(abs((day - end).days) <= _NEAR_DAYS for day in days) for end in ends)

    def _meter(self, counter: Counter, readings: Sequence[Reading]) -> _Meter:
        planned, place, log = self._planned, COUNTERS.index(counter), self._records.read[counter]
        freed = planned.days_in_workshop - self.days_out
        gain = max(planned.gains[place] + freed * planned.paces[place], 0)
        before, last = getattr(planned.before, counter.meter), log.latest(date.max)
        if last is None or last.morning <= self._first:
            before = before if last is None or last.morning < self._first else last.value
            now = None if before is None else before + gain
            stated = getattr(planned.before, counter.meter)
            return _Meter(now, gain if stated is None or now is None else now - stated, log)
        is_read = any(
            reading.day
            and reading.day >= self._first
            and getattr(reading, counter.meter) is not None
            for reading in readings
        )
        if last.morning >= self._today:
            now = log.on(self._today, gain / (self._today - self._first).days)
        elif is_read and counter in self._records.paces:
            now = self._records.meters[counter]
        else:
            now = last.value + gain * self._share_since(last.morning)
        assert now is not None
        if before is None and log.latest(self._first):
            before = log.on(self._first, None)
        log = MeterLog(self._name, counter, [*log.points, Point(self._today, now)])
        return _Meter(now, gain if before is None else now - before, log, True)

    def _share_since(self, day: date) -> float:
        """Of the days on which it ran in the month."""
        day = max(day, self._first)
        after = (self._today - day).days - days_inside(self._visits, day, self._today)
        return after / max((self._today - self._first).days - self.days_out, 1)

    def vehicle(self) -> Vehicle:
        policy, vehicle = self._policy, self._with_dispatch_state(self._planned.after)
        for counter, meter in zip(COUNTERS, self._meters, strict=True):
            if meter.now is not None:
                vehicle = with_cell(vehicle, counter.meter, round(meter.now, 3))
        renewed = {n for name in vehicle.under_way for n in self._levels.included(self._name, name)}
        found = [self._entry(level) for level in policy if level.name not in renewed]
        entries = [entry for entry in found if entry]
        for counter in COUNTERS:
            entries = _in_order(entries, counter, getattr(vehicle, counter.meter))
        backs = [entry.back for entry in entries if entry.back]
        in_service = vehicle.in_service and min([vehicle.in_service, *backs])
        return with_entries(replace(vehicle, in_service=in_service), entries)

    def _entry(self, level: Level) -> LastVisit | None:
        """From the latest visit that includes the level."""

        def includes(visit: Any) -> bool:
            return level.name in self._levels.included(self._name, visit.level)

        old = next((entry for entry in self._planned.entries if entry.level == level.name), None)
        unlogged = (v for v in self._visits if v.source != Source.LOG)
        others = [*self._logged, *(LastVisit(v.level, v.back, assumed=True) for v in unlogged)]
        known = [v for v in others if includes(v) and v.back and v.back <= self._today]
        latest = max(known, key=lambda v: (v.back, v.odometer is not None), default=None)
        if latest and latest.back:
            is_wrong = old and any(v.back == old.back and includes(v) for v in self._replaced)
            if not old or is_wrong or self._is_news(latest, old):
                return self._after(latest, level)
        return old and self._carried_on(old)

    def _is_news(self, visit: LastVisit, old: LastVisit) -> bool:
        assert visit.back
        if visit.back >= self._first or (old.assumed and visit.level == old.level):
            return True
        if old.back:
            return visit.back > old.back or (visit.back == old.back and visit.odometer is not None)
        meter = self._meters[0]
        if visit.odometer is None or meter.now is None or old.km is None:
            return False
        return meter.now - visit.odometer <= old.km + meter.gain

    def _after(self, visit: LastVisit, level: Level) -> LastVisit:
        assert visit.back
        since: dict[str, Any] = {}
        for counter, meter in zip(COUNTERS, self._meters, strict=True):
            then, used = getattr(visit, counter.meter), getattr(visit, counter.unit)
            if then is not None and meter.now is not None:
                used = meter.now - then
            elif used is None or visit.back < self._first:  # else it is as of today
                used = self._estimate(meter, visit)
            if visit.assumed and (limit := counter.limit(level)):
                used = min(used, limit / METRES_PER_KM)  # or it would have been done again
            if counter is KM or self._counts_hours or meter.now is not None:
                since[counter.unit] = used
        return LastVisit(level.name, visit.back, **since)

    def _estimate(self, meter: _Meter, visit: LastVisit) -> float:
        assert visit.back
        pace = meter.gain / (self._today - self._first).days
        if meter.is_read and meter.now is not None and not visit.assumed:
            return meter.now - (meter.log.on(visit.back, pace) or 0)
        earlier = max((self._first - visit.back).days, 0) * pace
        return earlier + meter.gain * self._share_since(visit.back)

    def _carried_on(self, old: LastVisit) -> LastVisit:
        for counter, meter in zip(COUNTERS, self._meters, strict=True):
            if (used := getattr(old, counter.unit)) is None:
                continue
            used, known = used + meter.gain, meter.log.latest(self._first)
            # Its km were only planned, as no one had read the meter since. Now they can be told.
            if meter.is_read and meter.now and known and old.back and old.back > known.morning:
                used = meter.now - (meter.log.on(old.back, None) or 0)
            old = with_cell(old, counter.unit, used)
        return old

    def _with_dispatch_state(self, vehicle: Vehicle) -> Vehicle:
        inside = [visit for visit in self._visits if visit.back > self._today]
        done = {n for v in self._visits for n in self._levels.included(self._name, v.level)}
        is_as_planned = {(v.level, v.back) for v in self._visits} >= {
            (name, vehicle.back_on) for name in vehicle.under_way
        }
        if not is_as_planned or {visit.level for visit in inside} - set(vehicle.under_way):
            ranks = {level.name: (not level.separate, k) for k, level in enumerate(self._policy)}
            names = sorted({visit.level for visit in inside}, key=ranks.__getitem__, reverse=True)
            tasks = [name for name in names[1:] if not ranks[name][0]]
            back = max((visit.back for visit in inside), default=None)
            vehicle = vehicle.in_for([*names[:1], *tasks], back)
        if inside:
            where = {visit.level: visit.workshop for visit in inside}
            own = ((self._levels.modes(self._name, name), name) for name in vehicle.under_way)
            taken = [(modes, choice_of(modes, where.get(name)) or 0) for modes, name in own]
            vehicle = placed(vehicle, taken, min(visit.start for visit in inside), self._today)
        # A vehicle that ran less than planned is not yet due.
        is_behind = self.km < self._planned.gains[0] - self._planned.paces[0]
        awaited = (
            () if inside or is_behind else tuple(n for n in vehicle.waiting_for if n not in done)
        )
        return replace(
            vehicle,
            waiting_for=awaited,
            waiting_since=vehicle.waiting_since if awaited else None,
            booked_for=tuple(name for name in vehicle.booked_for if name not in done),
            stands_in=None if inside else vehicle.stands_in,
        )


def _in_order(entries: list[LastVisit], counter: Counter, meter: float | None) -> list[LastVisit]:
    """Estimates must not have a vehicle run less since an earlier visit, or more than its meter."""
    found, least = [], 0.0
    for entry in sorted(entries, key=lambda entry: entry.back or date.min, reverse=True):
        if (used := getattr(entry, counter.unit)) is not None:
            used = max(used, least if entry.back else 0.0)
            used = used if meter is None else min(used, meter)
            least = max(least, used)
            entry = with_cell(entry, counter.unit, round(max(used, 0.0), 3))
        found.append(entry)
    return found
