"""Fills gaps in a vehicle's history by assuming visits on cycle, at an even pace."""

from dataclasses import dataclass
from datetime import date, timedelta

from railplanner.model.counters import COUNTERS
from railplanner.model.limits import MAX_LIMIT_DAYS
from railplanner.model.rows import Level, Vehicle


@dataclass(frozen=True, slots=True)
class Known:
    """What is known of a visit: the day back, and the thousandths of each counter used since."""

    back: date | None
    used: tuple[int | None, ...]
    assumed: bool = False


def due_after(level: Level, back: date) -> date | None:
    if level.time_limit is None:
        return None
    return level.time_limit.after(back) - timedelta(level.early_days)


def at_usual_pace(visit: Known, vehicle: Vehicle, today: date) -> Known:
    """With the km or hours that its date implies, or the date that they imply."""
    paces, back = [counter.usual(vehicle) for counter in COUNTERS], visit.back
    for used, pace in zip(visit.used, paces, strict=True):
        if back is None and used is not None and pace:
            back = today - timedelta(min(used // pace, MAX_LIMIT_DAYS))
    if back is None:
        return visit
    filled = tuple(
        pace * (today - back).days if used is None and pace is not None else used
        for used, pace in zip(visit.used, paces, strict=True)
    )
    return visit if (back, filled) == (visit.back, visit.used) else Known(back, filled, True)


def on_cycle(level: Level, heavier: Known, today: date) -> Known:
    """The level's last visit, if it was done each time that it fell due since the heavier one."""
    intervals = [
        (limit, used)
        for counter, used in zip(COUNTERS, heavier.used, strict=True)
        if (limit := counter.limit(level)) and used
    ]
    days = 0 if heavier.back is None else (today - heavier.back).days
    if days <= 0:
        left = min((((used - 1) % limit + 1) / used for limit, used in intervals), default=1)
        back = heavier.back
    else:
        by_use = min((max(limit * days // used, 1) for limit, used in intervals), default=days)
        back = last_before(level, today - timedelta(days), by_use, today)
        left = (today - back).days / days
    if left == 1:
        return heavier
    return Known(back, tuple(used and round(used * left) for used in heavier.used), True)


def last_before(level: Level, back: date, most_days: int, today: date) -> date:
    """The last day before today of a cycle that repeats by its time limit or after `most_days`."""
    while True:
        due = due_after(level, back)
        # Early days that leave no day are an error, which the checks must live to report.
        step = min(most_days, max((due - back).days, 1)) if due else most_days
        repeats = ((today - back).days - 1) // step
        if not repeats:
            return back
        is_regular = level.time_limit is None or level.time_limit.unit == "days"
        back += timedelta(step * (repeats if is_regular else 1))
