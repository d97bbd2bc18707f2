"""Where each level stands on a vehicle's first day, written from "Today's state" in the manual and
from its rule for separate tasks. It knows visits with a date, km and hours, or meters."""

from dataclasses import dataclass
from datetime import date
from functools import reduce

METERS = {"km": "odometer", "hours": "hour_meter"}


@dataclass
class Visit:
    back: date | None
    used: dict  # thousandths of each unit since then, or None where that is not known


def included(level, levels):
    """The levels that a visit of this one starts afresh."""
    lighter = {k for k in levels[: levels.index(level)] if not (k.separate or level.separate)}
    return frozenset({level} | lighter | {k for k in levels if level.name in k.covered_by})


def thousandths(value):
    return None if value is None else round(value * 1000)


def as_new(day):
    return Visit(day, dict.fromkeys(METERS, 0))


def recorded(vehicle, entry):
    used = {}
    for unit, meter in METERS.items():
        now, then = (thousandths(getattr(row, meter)) for row in (vehicle, entry))
        since = thousandths(getattr(entry, unit))
        used[unit] = now - then if since is None and None not in (now, then) else since
    return Visit(entry.back, used)


def delivery(vehicle, first_day):
    """What a level counts from if it has had no visit."""
    used = {unit: thousandths(getattr(vehicle, meter)) for unit, meter in METERS.items()}
    if not (vehicle.history or vehicle.in_service or any(used.values())):
        return as_new(first_day)
    return Visit(vehicle.in_service, used)


def later(one, other):
    """By date, or else by what was used since. Two entries of one day fill each other's gaps."""
    if one.back and other.back and one.back != other.back:
        return one if one.back > other.back else other
    for unit in METERS:
        ours, theirs = one.used[unit], other.used[unit]
        if None not in (ours, theirs) and ours != theirs:
            return one if ours < theirs else other
    used = {u: one.used[u] if other.used[u] is None else other.used[u] for u in METERS}
    return Visit(other.back or one.back, used)


def is_same(one, other):
    pairs = [(one.back, other.back), *((one.used[unit], other.used[unit]) for unit in METERS)]
    known = [pair for pair in pairs if None not in pair]
    return bool(known) and all(ours == theirs for ours, theirs in known)


def last_visits(vehicle, levels, first_day):
    """By level: the latest visit that started it afresh."""
    assert not vehicle.last_level and not any(entry.due for entry in vehicle.history)
    named = {level.name: level for level in levels}
    entries = {named[entry.level]: recorded(vehicle, entry) for entry in vehicle.history}
    under_way = filter(None, (vehicle.workshop_level, *vehicle.workshop_tasks))
    renewed = {level for name in under_way for level in included(named[name], levels)}

    def last(level):
        if level in renewed:
            return as_new(vehicle.back_on)
        own = [done for done in entries if level in included(done, levels)]
        visits = [entries[done] for done in own if not is_passed_over(done, level)]
        return reduce(later, visits) if visits else delivery(vehicle, first_day)

    def is_passed_over(done, task):
        """Where the released product departs from the manual, by which every visit of a covering
        level counts for a task. See test_reference_history.py."""
        if done is task or not task.separate:
            return False
        if done in renewed:
            return True
        if done.separate:
            return bool(done.covered_by) and task in entries
        heavier = [k for k in levels if k is not done and done in included(k, levels)]
        return any(is_same(last(k), last(done)) for k in heavier)

    return {level: last(level) for level in levels}
