"""Works out, from what is recorded, where each level of a vehicle stands on its first day."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta

from railplanner.model.phrases import plain
from railplanner.model.problems import InputError, Problem
from railplanner.model.rows import LastVisit, Level, Vehicle
from railplanner.model.units import METRES_PER_KM, metres


@dataclass(frozen=True, slots=True)
class Standing:
    """The day on which the vehicle came back from a level, and the metres it has run since."""

    back: date
    metres: int

    def due(self, level: Level) -> date | None:
        if level.time_limit is None:
            return None
        return level.time_limit.after(self.back) - timedelta(level.early_days)


@dataclass(frozen=True, slots=True)
class _Known:
    back: date | None
    metres: int | None


def standings(vehicle: Vehicle, levels: Sequence[Level], first_day: date) -> list[Standing]:
    """One standing for each level. Raises InputError, naming the columns but no row."""
    entries = {entry.level: entry for entry in vehicle.history if entry != LastVisit(entry.level)}
    names = [level.name for level in levels]
    under_way = names.index(vehicle.workshop_level) if vehicle.workshop_level in names else -1
    above = _origin(vehicle, bool(entries), first_day)
    most = total = above.metres
    known: list[_Known] = []
    problems: list[Problem] = []
    for index, level in reversed(list(enumerate(levels))):
        if index <= under_way:
            above = _Known(vehicle.back_on, 0)
        elif entry := entries.get(level.name):
            own = _Known(entry.back, _metres_since(vehicle, entry, problems))
            if own.metres is not None and total is not None and own.metres > total:
                problems.append(_backwards(vehicle, entry, own.metres, total))
                above = own
            elif not _is_covered(own, above):
                if own.metres is not None and most is not None and own.metres > most:
                    problems.append(_backwards(vehicle, entry, own.metres, most))
                above = own
            elif _has_later_reading(entry, own, above):
                problems.append(_too_high(vehicle, entry))
        most = most if above.metres is None else above.metres
        problems += _undecidable(vehicle, level, above)
        known.append(above)
    if problems:
        raise InputError(problems)

    # What no limit needs is filled in so that a heavier level has never run less than a lighter.
    found: list[Standing] = []
    for state in reversed(known):
        least = found[-1].metres if found else 0
        found.append(Standing(state.back or first_day, max(least, state.metres or 0)))
    return found


def _origin(vehicle: Vehicle, has_history: bool, first_day: date) -> _Known:
    """What a level that was never done counts from."""
    if not has_history and vehicle.in_service is None and not vehicle.odometer:
        return _Known(first_day, 0)
    if vehicle.odometer is not None:
        return _Known(vehicle.in_service, metres(vehicle.odometer))
    is_new = vehicle.in_service is not None and vehicle.in_service >= first_day
    return _Known(vehicle.in_service, 0 if is_new else None)


def _metres_since(vehicle: Vehicle, entry: LastVisit, problems: list[Problem]) -> int | None:
    stated = None if entry.km is None else metres(entry.km)
    if entry.odometer is None or vehicle.odometer is None:
        return stated
    since = metres(vehicle.odometer) - metres(entry.odometer)
    fault = None
    if since < 0:
        fault = f"is above today's {plain(vehicle.odometer)} km: an odometer cannot run backwards"
    elif stated is not None and abs(stated - since) >= METRES_PER_KM:
        fault = (
            f"leaves {plain(since / METRES_PER_KM)} km since, "
            f"but {entry.level}_km says {plain(stated / METRES_PER_KM)}"
        )
    if fault:
        message = f"{vehicle.name}'s odometer at {entry.level}, {plain(entry.odometer)} km, {fault}"
        problems.append(Problem(message, column=f"{entry.level}_odometer"))
    return max(since, 0) if stated is None else stated


def _is_covered(own: _Known, above: _Known) -> bool:
    """Whether the heavier visit came later than this entry, or was the same visit."""
    if own.back is not None and above.back is not None:
        if own.back != above.back:
            return own.back < above.back
        return own.metres is None or (above.metres is not None and own.metres >= above.metres)
    if own.metres is None or above.metres is None:
        return False
    # With equal km, an entry that has a date still tells something new.
    return own.metres > above.metres or (own.metres == above.metres and own.back is None)


def _has_later_reading(entry: LastVisit, own: _Known, above: _Known) -> bool:
    if entry.odometer is None or own.metres is None or above.metres is None:
        return False
    return own.metres < above.metres


def _too_high(vehicle: Vehicle, entry: LastVisit) -> Problem:
    return Problem(
        f"{vehicle.name}'s odometer at {entry.level} on {entry.back} is above its reading at a "
        "later, heavier visit: an odometer cannot run backwards",
        column=f"{entry.level}_odometer",
    )


def _backwards(vehicle: Vehicle, entry: LastVisit, since: int, most: int) -> Problem:
    return Problem(
        f"{vehicle.name} has run {plain(since / METRES_PER_KM)} km since {entry.level}, but only "
        f"{plain(most / METRES_PER_KM)} km since an earlier, heavier visit or since new: "
        "an odometer cannot run backwards",
        column=f"{entry.level}_{'odometer' if entry.km is None else 'km'}",
    )


def _undecidable(vehicle: Vehicle, level: Level, state: _Known) -> list[Problem]:
    name = level.name
    problems = []
    if level.time_limit is not None and state.back is None:
        message = (
            f"{vehicle.name}'s {name} has a time limit but no date to count from; "
            f"give {name}_date, or in_service if it has never had one"
        )
        problems.append(Problem(message, column=f"{name}_date"))
    if level.km_limit is not None and state.metres is None:
        message = (
            f"{vehicle.name}'s {name} has a km limit but its km are not known; give {name}_km, "
            f"or today's odometer (with {name}_odometer if it has had one)"
        )
        problems.append(Problem(message, column=f"{name}_km"))
    return problems
