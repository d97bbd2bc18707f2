"""Corrects the planned state of vehicles by what really happened."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date
from typing import Any

from railplanner.history.readings import Reading, VehicleRecords, carried_note
from railplanner.model import InputError, LastVisit, Level, Problem, Project, Vehicle
from railplanner.model.counters import COUNTERS, Counter
from railplanner.model.rows import included_in, rank_of


def corrected(
    project: Project, planned: Mapping[str, Vehicle], readings: Iterable[Reading], today: date
) -> tuple[dict[str, Vehicle], list[str]]:
    """`planned` holds those of the project's vehicles that stay, as they would be by the plan.
    Returns them as they are, and notes on what was assumed."""
    actual, before = dict(planned), dict(zip(project.vehicle_names, project.vehicles, strict=True))
    by_vehicle: dict[str, list[Reading]] = {}
    for reading in readings:
        if reading.name not in before:
            place = reading.place or "readings"
            raise InputError(f"{place}: there is no vehicle named '{reading.name}'")
        by_vehicle.setdefault(reading.name, []).append(reading)
    problems: list[Problem] = []
    carried: dict[str, int] = {}
    for name, own in by_vehicle.items():
        if name not in actual:
            continue
        vehicle, levels = actual[name], project.levels_of(actual[name])
        records = VehicleRecords(
            vehicle, today, own, (project.first_day_of(before[name]), before[name])
        )
        problems += records.problems
        carried |= {name: records.days_carried} if records.days_carried else {}
        vehicle = _with_meters(vehicle, records.meters)
        # In order of date, so that each level ends up with its latest.
        visits = [(visit, reading.place) for reading in own for visit in reading.history]
        for visit, place in sorted(visits, key=lambda pair: pair[0].back or date.min):
            if visit.level not in [level.name for level in levels]:
                problems.append(
                    Problem(f"{name}'s policy has no level '{visit.level}'", place or "readings")
                )
            else:
                vehicle = _with_visit(vehicle, levels, records.completed(visit))
        for reading in own:
            actual[name] = vehicle = _with_state(vehicle, reading)
            _release(actual, reading)
    if problems:
        raise InputError(problems)
    return actual, carried_note(carried)


def _release(vehicles: dict[str, Vehicle], reading: Reading) -> None:
    """A job that is read for one vehicle is no longer held by the one that the plan gave it to."""
    for name, other in vehicles.items() if reading.current_job else ():
        if name != reading.name and other.current_job == reading.current_job:
            vehicles[name] = replace(other, current_job=None)


def _with_meters(vehicle: Vehicle, meters: Mapping[Counter, float]) -> Vehicle:
    """No one knows when the extra km were run, so every level is taken to have them."""
    for counter, value in meters.items():
        planned = getattr(vehicle, counter.meter)
        extra, history = 0.0 if planned is None else value - planned, []
        for visit in vehicle.history:
            since = getattr(visit, counter.unit)
            changes: dict[str, Any] = (
                {} if since is None else {counter.unit: round(max(since + extra, 0), 3)}
            )
            history.append(replace(visit, **changes))
        changes = {"history": tuple(history), counter.meter: value}
        vehicle = replace(vehicle, **changes)
    return vehicle


def _with_visit(vehicle: Vehicle, levels: tuple[Level, ...], visit: LastVisit) -> Vehicle:
    history = {entry.level: entry for entry in vehicle.history}
    old, since = history.get(visit.level, LastVisit(visit.level)), {}
    for counter in COUNTERS:
        used, then = getattr(visit, counter.unit), getattr(visit, counter.meter)
        now = getattr(vehicle, counter.meter)
        if used is None and then is not None and now is not None:
            used = round(now - then, 3)
        elif used is None and then is None and visit.back in (None, old.back):
            used = getattr(old, counter.unit)
        since[counter.unit] = used
    if any(used is not None and used < 0 for used in since.values()):
        history[visit.level] = visit  # the project's checks name the meter that runs backwards
    else:
        history[visit.level] = new = LastVisit(
            visit.level, visit.back or old.back, due=visit.due, **since
        )
        for k in included_in(rank_of(visit.level, levels), levels):
            lighter = history.get(levels[k].name)
            if lighter and lighter.km is not None and new.km is not None and lighter.km > new.km:
                history[lighter.level] = replace(new, level=lighter.level, due=None)
        for other in list(history.values()):  # an assumed visit gives way to a real, later one
            is_earlier = other.assumed and other.back and new.back and other.back <= new.back
            if is_earlier and other.km is not None and new.km is not None and other.km < new.km:
                history[other.level] = replace(other, km=new.km)
    vehicle = replace(vehicle, history=tuple(history[name] for name in sorted(history)))
    if not visit.back:
        return vehicle
    if vehicle.workshop_level == visit.level:
        vehicle = replace(
            vehicle, workshop_level=None, back_on=None, workshop_tasks=(), back_part_day=0.0
        )
    return _no_longer_awaiting(vehicle, visit.level)


def _no_longer_awaiting(vehicle: Vehicle, level: str) -> Vehicle:
    awaited, booked = (
        tuple(name for name in names if name != level)
        for names in (vehicle.waiting_for, vehicle.booked_for)
    )
    since = vehicle.waiting_since if awaited else None
    return replace(vehicle, waiting_for=awaited, booked_for=booked, waiting_since=since)


def _with_state(vehicle: Vehicle, reading: Reading) -> Vehicle:
    if reading.workshop_level and reading.workshop_level != vehicle.workshop_level:
        vehicle = _no_longer_awaiting(vehicle, reading.workshop_level)
        vehicle = replace(
            vehicle, workshop_tasks=(), back_part_day=0.0, waiting_since=None, stands_in=None
        )
    return replace(
        vehicle,
        workshop_level=reading.workshop_level or vehicle.workshop_level,
        back_on=reading.back_on or vehicle.back_on,
        current_job=reading.current_job or vehicle.current_job,
        stands_in=None if reading.current_job else vehicle.stands_in,
    )
