"""Works out, from what is recorded, where each level of a vehicle stands on its first day."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Any

from railplanner.model.columns import ON_CYCLE
from railplanner.model.counters import COUNTERS, KM, Counter
from railplanner.model.cycles import Known, at_usual_pace, due_after, on_cycle
from railplanner.model.problems import InputError, Problem
from railplanner.model.project import Project
from railplanner.model.rows import LastVisit, Level, Vehicle, included_in, rank_of
from railplanner.model.units import METRES_PER_KM
from railplanner.text import tr


@dataclass(frozen=True, slots=True)
class Standing:
    """The day on which the vehicle came back from a level, the day on which it is due again, and
    the thousandths of each counter that it has used since."""

    back: date
    due: date | None
    used: tuple[int, ...]
    assumed: bool = False

    def overdue_by(self, level: Level, day: date) -> str | None:
        """The history column whose limit is already passed on that day, if any."""
        if self.due is not None and self.due < day:
            return "date"
        for counter, used in zip(COUNTERS, self.used, strict=True):
            if (limit := counter.limit(level)) is not None and used > limit:
                return counter.unit
        return None


def standings_of(project: Project, vehicle: Vehicle) -> list[Standing]:
    """One standing for each level. Raises InputError, naming the columns but no row."""
    levels, first_day = project.levels_of(vehicle), project.first_day_of(vehicle)
    history = _History(vehicle, levels, first_day, project.unknown_levels == ON_CYCLE)
    known = history.nested()
    known |= {k: history.separate(k, known) for k, level in enumerate(levels) if level.separate}
    for k in sorted(known, reverse=True):
        history.problems += _undecidable(vehicle, levels[k], known[k])
    if history.problems:
        raise InputError(history.problems)

    # What no limit needs is filled in so that a heavier level has never run less than a lighter.
    found, least = [], (0,) * len(COUNTERS)
    for k, level in enumerate(levels):
        state, back = known[k], known[k].back or first_day
        used = tuple(amount or 0 for amount in state.used)
        if not level.separate:
            used = least = tuple(map(max, least, used))
        due = history.stated_dues.get((k, back)) or due_after(level, back)
        found.append(Standing(back, due, used, state.assumed or k in history.marked))
    return found


def assumed_cells(project: Project, index: int) -> dict[str, Any]:
    """By column: what is assumed of one vehicle's history."""
    vehicle = project.vehicles[index]
    cells: dict[str, Any] = {}
    entries, levels = entries_of(vehicle), project.levels_of(vehicle)
    for level, standing in zip(levels, standings_of(project, vehicle), strict=True):
        entry = entries.get(level.name, LastVisit(level.name))
        own: dict[str, Any] = (
            {"date": standing.back} if entry.assumed or not (entry.back or entry.due) else {}
        )
        for counter, used in zip(COUNTERS, standing.used, strict=True):
            is_blank = counter.since(entry) is None and counter.reading(entry) is None
            if counter.limit(level) and (entry.assumed or is_blank):
                own[counter.unit] = used / METRES_PER_KM
        cells |= {f"{level.name}_{name}": value for name, value in own.items() if standing.assumed}
    return cells


def entries_of(vehicle: Vehicle) -> dict[str, LastVisit]:
    """What is recorded, by level. `last_level` stands in place of that level's own columns."""
    entries = {entry.level: entry for entry in vehicle.history if entry != LastVisit(entry.level)}
    if level := vehicle.last_level:
        own = entries.get(level, LastVisit(level))
        km = own.km if vehicle.last_km is None else vehicle.last_km
        entries[level] = replace(own, back=vehicle.last_date or own.back, km=km)
    return entries


def with_entries(vehicle: Vehicle, entries: Iterable[LastVisit]) -> Vehicle:
    """With these in place of all that is recorded."""
    history = tuple(sorted(entries, key=lambda entry: entry.level))
    return replace(vehicle, history=history, last_level=None, last_date=None, last_km=None)


class _History:
    """One vehicle's entries, and the contradictions that are found in them. If it `assumes`,
    levels without an entry were done on cycle."""

    def __init__(
        self, vehicle: Vehicle, levels: Sequence[Level], first_day: date, assumes: bool
    ) -> None:
        self._vehicle, self._levels = vehicle, levels
        self._first_day, self._assumes = first_day, assumes
        self.problems: list[Problem] = []
        self.stated_dues: dict[tuple[int, date | None], date] = {}
        self._due_only: set[int] = set()
        entries = entries_of(vehicle)
        self._origin = _origin(vehicle, bool(entries), first_day)
        self._under_way = {
            k for name in vehicle.under_way for k in included_in(rank_of(name, levels), levels)
        }
        self._entries = {
            k: entries[level.name]
            for k, level in enumerate(levels)
            if level.name in entries and k not in self._under_way
        }
        self.marked = {k for k, entry in self._entries.items() if entry.assumed}
        self._recorded = {k: self._read(k) for k in reversed(self._entries)}

    def _read(self, k: int) -> Known:
        entry, level = self._entries[k], self._levels[k]
        back = entry.back
        if entry.due and level.time_limit and not back:
            back = level.time_limit.before(entry.due + timedelta(level.early_days))
        if entry.due and level.time_limit:
            self.stated_dues[k, back] = entry.due
        return Known(back, tuple(self._since(entry, counter) for counter in COUNTERS))

    def _since(self, entry: LastVisit, counter: Counter) -> int | None:
        stated, then = counter.since(entry), counter.reading(entry)
        now = counter.reading(self._vehicle)
        if then is None or now is None:
            return stated
        if now < then or (stated is not None and abs(stated - (now - then)) >= METRES_PER_KM):
            fault = _meter_fault(self._vehicle, entry, counter, then, now)
            self.problems.append(Problem(fault, column=f"{entry.level}_{counter.meter}"))
        return max(now - then, 0) if stated is None else stated

    def _own_after(self, k: int, covering: Known) -> Known | None:
        """The level's entry. A due date that is stated alone holds whatever came before it, so the
        visit that it implies is then no earlier than the one `covering` it."""
        own, entry = self._recorded.get(k), self._entries.get(k)
        due = entry.due if entry and not entry.back else None
        if not (own and own.back and due and covering.back and own.back <= covering.back < due):
            return own
        pairs = zip(own.used, covering.used, strict=True)
        self.stated_dues[k, covering.back] = due
        self._due_only.add(k)
        return Known(covering.back, tuple(c if u is None else u for u, c in pairs))

    def _filled(self, state: Known) -> Known:
        return at_usual_pace(state, self._vehicle, self._first_day) if self._assumes else state

    def _fresh(self) -> Known:
        return Known(self._vehicle.back_on, (0,) * len(COUNTERS))

    def _runs_backwards(self, k: int, most: Sequence[int | None]) -> bool:
        for counter, used, limit in zip(COUNTERS, self._recorded[k].used, most, strict=True):
            if used is not None and limit is not None and used > limit:
                entry = self._entries[k]
                self.problems.append(_backwards(self._vehicle, entry, counter, used, limit))
                return True
        return False

    def nested(self) -> dict[int, Known]:
        ranks = [k for k, level in enumerate(self._levels) if not level.separate]
        above, most, known = self._filled(self._origin), self._origin.used, {}
        on_record = above
        for k in reversed(ranks):
            own = self._own_after(k, on_record)
            if k in self._under_way:
                above = on_record = self._fresh()
            elif own and self._runs_backwards(k, self._origin.used):
                above = on_record = own
            elif own and (k in self._due_only or not _is_covered(own, on_record)):
                self._runs_backwards(k, most)
                above = on_record = self._filled(own)
            elif own and not above.assumed:
                self.problems += _too_high(self._vehicle, self._entries[k], own, above)
                above = on_record = _with_gaps_filled(above, own)
            elif self._assumes:
                lighter = [self._recorded[j] for j in ranks if j < k and j in self._recorded]
                above = self._assumed(k, above, lighter)
            if not above.assumed:
                most = tuple(m if u is None else u for m, u in zip(most, above.used, strict=True))
            known[k] = above
        return known

    def _assumed(self, k: int, above: Known, lighter: list[Known]) -> Known:
        """An assumed visit must not wipe out a lighter one that is on record after the heavier."""
        state = on_cycle(self._levels[k], above, self._first_day)
        for own in map(self._filled, reversed(lighter)):
            if not _is_covered(own, above):
                pairs = zip(state.used, own.used, strict=True)
                used = tuple(u if u is None or o is None else max(u, o) for u, o in pairs)
                back = state.back and min(state.back, own.back or state.back)
                return replace(state, back=back, used=used)
        return state

    def separate(self, k: int, nested: dict[int, Known]) -> Known:
        """The latest of the task's own visit and those of the levels that cover it."""
        if k in self._under_way:
            return self._fresh()
        task, latest = self._levels[k], self._recorded.get(k)
        if latest:
            self._runs_backwards(k, self._origin.used)
        for j, level in enumerate(self._levels):
            other = self._recorded.get(j) if level.name in task.covered_by else None
            if level.name in task.covered_by and not other and j in nested and nested[j].assumed:
                other = nested[j]
            # An entry that only repeats a heavier level's is no visit of this level.
            is_repeat = j in nested and any(
                _is_same_visit(nested[i], nested[j]) for i in nested if i > j
            )
            # Nor need that of a task which is itself covered be one, so an own entry counts first.
            is_repeat |= bool(level.covered_by) and k in self._recorded
            if other and not is_repeat and (not latest or _is_covered(latest, other)):
                own = self._own_after(k, other)
                latest = own if k in self._due_only else _with_gaps_filled(other, own or other)
        if k in self._recorded and latest:
            return self._filled(latest)
        if not self._assumes:
            return latest or self._origin
        is_known = self._origin.back is not None or not nested
        latest = latest or (self._origin if is_known else nested[max(nested)])
        return on_cycle(task, self._filled(latest), self._first_day)


def _origin(vehicle: Vehicle, has_history: bool, first_day: date) -> Known:
    """What a level that was never done counts from."""
    meters = tuple(counter.reading(vehicle) for counter in COUNTERS)
    if not has_history and vehicle.in_service is None and not any(meters):
        return Known(first_day, (0,) * len(COUNTERS))
    is_new = vehicle.in_service is not None and vehicle.in_service >= first_day
    return Known(vehicle.in_service, tuple(0 if is_new and m is None else m for m in meters))


def _is_covered(own: Known, above: Known) -> bool:
    """Whether the heavier visit came later than this entry, or was the same visit."""
    pairs = [pair for pair in zip(own.used, above.used, strict=True) if pair[0] is not None]
    both = [(ours, theirs) for ours, theirs in pairs if ours is not None and theirs is not None]
    ours, theirs = [pair[0] for pair in both], [pair[1] for pair in both]
    if own.back is not None and above.back is not None:
        if own.back != above.back:
            return own.back < above.back
        return not pairs or (bool(both) and ours >= theirs)
    # With equal km, an entry that has a date still tells something new.
    return bool(both) and (ours > theirs or (ours == theirs and own.back is None))


def _is_same_visit(one: Known, other: Known) -> bool:
    pairs = [(one.back, other.back), *zip(one.used, other.used, strict=True)]
    agree = [ours == theirs for ours, theirs in pairs if None not in (ours, theirs)]
    return bool(agree) and all(agree)


def _with_gaps_filled(above: Known, own: Known) -> Known:
    """A lighter level's entry for the same visit may give a counter that the heavier one lacks."""
    if not _is_same_visit(above, own):
        return above
    pairs = zip(above.used, own.used, strict=True)
    return replace(above, used=tuple(ours if theirs is None else theirs for theirs, ours in pairs))


def _meter_fault(vehicle: Vehicle, entry: LastVisit, counter: Counter, then: int, now: int) -> str:
    """The meter at a visit is above today's, or disagrees with the use that is stated since."""
    places = {"vehicle": vehicle.name, "level": entry.level, "then": _amount(counter, then)}
    if now < then:
        places |= {"now": _amount(counter, now), "rule": counter.never_backwards}
        if counter is KM:
            return tr(
                "{vehicle}'s odometer at {level}, {then}, is above today's {now}: {rule}", **places
            )
        return tr(
            "{vehicle}'s hour meter at {level}, {then}, is above today's {now}: {rule}", **places
        )
    places |= {"since": _amount(counter, now - then), "column": f"{entry.level}_{counter.unit}"}
    stated = (counter.since(entry) or 0) / METRES_PER_KM
    if counter is KM:
        return tr(
            "{vehicle}'s odometer at {level}, {then}, leaves {since} since, but {column} "
            "says {stated}",
            code="contradiction",
            stated=stated,
            **places,
        )
    return tr(
        "{vehicle}'s hour meter at {level}, {then}, leaves {since} since, but {column} "
        "says {stated}",
        code="contradiction",
        stated=stated,
        **places,
    )


def _amount(counter: Counter, thousandths: int) -> str:
    return counter.amount(thousandths / METRES_PER_KM)


def _too_high(vehicle: Vehicle, entry: LastVisit, own: Known, above: Known) -> Iterator[Problem]:
    places = {"vehicle": vehicle.name, "level": entry.level, "day": entry.back}
    for counter, ours, theirs in zip(COUNTERS, own.used, above.used, strict=True):
        if counter.reading(entry) is not None and ours is not None and ours < (theirs or 0):
            places["rule"] = counter.never_backwards
            message = (
                tr(
                    "{vehicle}'s odometer at {level} on {day} is above its reading at a later, "
                    "heavier visit: {rule}",
                    **places,
                )
                if counter is KM
                else tr(
                    "{vehicle}'s hour meter at {level} on {day} is above its reading at a later, "
                    "heavier visit: {rule}",
                    **places,
                )
            )
            yield Problem(message, column=f"{entry.level}_{counter.meter}")


def _backwards(
    vehicle: Vehicle, entry: LastVisit, counter: Counter, since: int, most: int
) -> Problem:
    message = tr(
        "{vehicle} has run {since} since {level}, but only {most} since an earlier, heavier visit "
        "or since new: {rule}",
        vehicle=vehicle.name,
        since=_amount(counter, since),
        level=entry.level,
        most=_amount(counter, most),
        rule=counter.never_backwards,
    )
    field = counter.meter if counter.since(entry) is None else counter.unit
    return Problem(message, column=f"{entry.level}_{field}")


def _undecidable(vehicle: Vehicle, level: Level, state: Known) -> Iterator[Problem]:
    places = {"vehicle": vehicle.name, "level": level.name, "code": "unknown_history"}
    km, hours = state.used
    if level.time_limit is not None and state.back is None:
        message = tr(
            "{vehicle}'s {level} has a time limit but no date to count from; "
            "give {level}_date, or in_service if it has never had one",
            **places,
        )
        yield Problem(message, column=f"{level.name}_date")
    if level.km_limit is not None and km is None:
        message = tr(
            "{vehicle}'s {level} has a km limit but its km are not known; give {level}_km, or "
            "today's odometer (with {level}_odometer if it has had one)",
            **places,
        )
        yield Problem(message, column=f"{level.name}_km")
    if level.hours_limit is not None and hours is None:
        message = tr(
            "{vehicle}'s {level} has an hours limit but its hours are not known; give "
            "{level}_hours, or today's hour_meter (with {level}_hour_meter if it has had one)",
            **places,
        )
        yield Problem(message, column=f"{level.name}_hours")
