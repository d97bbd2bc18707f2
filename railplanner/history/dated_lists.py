"""Carries a fleet list's km on, from the day that they are as of to the start."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import TypeAlias

from railplanner.model import LastVisit, Level, Vehicle
from railplanner.model.counters import Counter
from railplanner.model.cycles import due_after, last_before
from railplanner.model.limits import MAX_LIMIT_DAYS
from railplanner.model.rows import Counted, heavy_levels, with_cell
from railplanner.model.units import METRES_PER_KM

_LEAST_DAYS = 30  # that tell a pace
_LONGEST_LIGHT_CYCLE = 92  # days

Paces: TypeAlias = Mapping[Counter, float]


def _since(vehicle: Vehicle, visit: LastVisit, counter: Counter) -> float | None:
    now, then = getattr(vehicle, counter.meter), getattr(visit, counter.meter)
    used: float | None = getattr(visit, counter.unit) if None in (now, then) else now - then
    return used


def has_figures(vehicle: Vehicle, counter: Counter) -> bool:
    stated = (getattr(visit, counter.unit) for visit in vehicle.history)
    return any(value is not None for value in (getattr(vehicle, counter.meter), *stated))


def pace_in_list(vehicle: Vehicle, morning: date, counter: Counter) -> float | None:
    found = record_in_list(vehicle, morning, counter)
    return found[1] / found[0] if found else None


def record_in_list(vehicle: Vehicle, morning: date, counter: Counter) -> tuple[int, float] | None:
    """The days and the use since its oldest visit on record, or failing that since it was new."""
    visits = sorted((v for v in vehicle.history if v.back), key=lambda v: v.back or morning)
    spans = [(visit.back, _since(vehicle, visit, counter)) for visit in visits]
    for began, used in (*spans, (vehicle.in_service, getattr(vehicle, counter.meter))):
        if began and used is not None and used >= 0 and (morning - began).days >= _LEAST_DAYS:
            return (morning - began).days, used
    return None


def with_light_visits(
    vehicle: Vehicle, levels: Sequence[Level], morning: date, today: date, paces: Paces
) -> Vehicle:
    """A level that comes every few weeks has been done as it fell due, whether or not the list is
    new enough to say so. A rarer one may really be overdue."""
    heavy, history = {levels[k].name for k in heavy_levels(levels)}, []
    light = {level.name: level for level in levels if level.name not in heavy}
    for visit in vehicle.history:
        level = None if visit.due else light.get(visit.level)
        back = level and _last_due(vehicle, visit, level, morning, today, paces)
        history.append(LastVisit(visit.level, back, assumed=True) if back else visit)
    return replace(vehicle, history=tuple(history))


def _last_due(
    vehicle: Vehicle, visit: LastVisit, level: Level, morning: date, today: date, paces: Paces
) -> date | None:
    """The last day from that morning on, and before today, on which it fell due."""
    since = max(morning, visit.back or morning)
    dues = [due_after(level, visit.back) if visit.back else None]
    steps = [level.time_limit.fewest_days] if level.time_limit else []
    for counter, pace in paces.items():
        if pace and (limit := (counter.limit(level) or 0) / METRES_PER_KM):
            used = _since(vehicle, visit, counter) if since == morning else 0
            used = pace * (morning - (visit.back or morning)).days if used is None else used
            steps.append(max(int(limit / pace), 1))
            dues.append(since + timedelta(min(max((limit - used) // pace, 0), MAX_LIMIT_DAYS)))
    first = max(min(filter(None, dues), default=today), since)
    if first >= today or min(steps, default=MAX_LIMIT_DAYS) > _LONGEST_LIGHT_CYCLE:
        return None
    return last_before(level, first, min(steps), today)


def carried_on(vehicle: Vehicle, morning: date, today: date, paces: Paces) -> Vehicle:
    """From the state on one morning to today's. A visit in between counts from its own date."""
    for counter, pace in paces.items():
        now = getattr(vehicle, counter.meter)
        later = [
            getattr(visit, counter.meter) - now + pace * (today - visit.back).days
            for visit in vehicle.history
            if visit.back and visit.back >= morning
            if now is not None and getattr(visit, counter.meter) is not None
        ]
        extra, history = max([*later, 0]) if later else pace * (today - morning).days, []
        for visit in vehicle.history:
            used = getattr(visit, counter.unit)
            if visit.back and visit.back >= morning and getattr(visit, counter.meter) is None:
                used = min(pace * max((today - visit.back).days, 0), extra)
            elif used is not None:
                used += extra
            history.append(_with(visit, counter.unit, used))
        meter = None if now is None else now + extra
        vehicle = _with(replace(vehicle, history=tuple(history)), counter.meter, meter)
        history = [_estimated(vehicle, visit, counter, pace, today) for visit in history]
        vehicle = replace(vehicle, history=tuple(history))
    return vehicle


def _estimated(
    vehicle: Vehicle, visit: LastVisit, counter: Counter, pace: float, today: date
) -> LastVisit:
    """A visit with only a date gets what the pace makes of it, between the visits around it."""
    if not visit.back or _since(vehicle, visit, counter) is not None:
        return visit
    used, meter = pace * max((today - visit.back).days, 0), getattr(vehicle, counter.meter)
    for other in vehicle.history:
        if other.back and (theirs := _since(vehicle, other, counter)) is not None:
            used = min(used, theirs) if other.back <= visit.back else max(used, theirs)
    return _with(replace(visit, assumed=True), counter.unit, min(used, meter or used))


def _with(row: Counted, field: str, value: float | None) -> Counted:
    return with_cell(row, field, None if value is None else round(value, 1))
