"""Brings logs of readings and visits into a project's vehicles, as of its start."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date, timedelta
from typing import Literal

from railplanner.history.logs import with_logs
from railplanner.history.new_meters import NewMeters
from railplanner.history.readings import Reading, VehicleRecords
from railplanner.model import LastVisit, Level, Problem, Project, Vehicle
from railplanner.model.counters import COUNTERS, Counter
from railplanner.model.problems import unknown_level, unknown_name
from railplanner.model.rows import included_in, places_of, rank_of, with_cell
from railplanner.model.standings import entries_of
from railplanner.text import trn


@dataclass(frozen=True)
class Logged:
    project: Project
    problems: list[Problem]
    notes: list[str]


def todays_state(
    project: Project,
    readings: Iterable[Reading],
    *,
    planned_from: Project | None = None,
    log_wins: bool = False,
    counts_later_rows: bool = False,
    pace: Literal["ignore", "offer", "take"] = "ignore",
) -> Logged:
    """With the readings in its logs, and its vehicles as they say. The options say what is assumed.

    `planned_from`: the vehicles' rows are not facts as of today, but only what a plan made of this
        earlier project. So their km since each visit move with the meter, and a real visit
        corrects the planned visits and stays that it bears on.
    `log_wins`: a logged visit replaces even a later one in the vehicle's row, and the vehicles are
        taken in the log's order, which decides between two that are read as holding one job.
    `counts_later_rows`: a visit after today is kept, for the checks to refuse. Otherwise such rows
        are passed over, with a note.
    `pace`: whether a vehicle without other work takes its recent pace as its usual work, or a note
        offers that.
    """
    earlier, readings = planned_from or project, list(readings)
    logged = with_logs(
        replace(earlier, variants=()), readings, project.start.first_day - timedelta(1)
    )
    project = replace(project, readings=logged.readings, services=logged.services)
    if meters := NewMeters(logged):
        readings = [continued(meters, each, project.start.first_day) for each in readings]
        project = project if planned_from else _without_new_meters(project, meters)
        earlier = planned_from or project
    before = {vehicle.name: vehicle for vehicle in earlier.vehicles}
    logs: dict[str, list[Reading]] = {}
    problems = []
    for reading in (each if each.place else replace(each, place="readings") for each in readings):
        if reading.name in before:
            logs.setdefault(reading.name, []).append(reading)
        else:
            problems.append(Problem(unknown_name("vehicle", reading.name), reading.place))
    vehicles, turns = list(project.vehicles), places_of(logs)
    order = [index for index, vehicle in enumerate(vehicles) if vehicle.name in logs]
    carried: dict[str, int] = {}
    later = paced = 0
    for index in sorted(order, key=lambda n: turns[vehicles[n].name]) if log_wins else order:
        vehicle = vehicles[index]
        name, own, levels = vehicle.name, logs[vehicle.name], project.levels_of(vehicle)
        today = project.start.first_day if planned_from else project.first_day_of(vehicle)
        known = before[name] if planned_from else vehicle
        records = VehicleRecords(vehicle, today, own, (earlier.first_day_of(known), known))
        carried |= {name: records.days_carried} if records.days_carried else {}

        rows = [(visit, reading.place) for reading in own for visit in reading.history]
        by_date = sorted(rows, key=lambda pair: pair[0].back or date.min)
        names = [level.name for level in levels]
        strays = [
            Problem(unknown_level(name, visit.level), place)
            for visit, place in (by_date if log_wins else rows)
            if names and visit.level not in names
        ]
        problems += records.problems + strays if log_wins else strays + records.problems
        visits = [visit for visit, _ in by_date if visit.level in names]
        if not counts_later_rows:
            later += sum(reading.day >= today for reading in own if reading.day)
            later += sum(visit.back > today for visit, _ in rows if visit.back)
            visits = [visit for visit in visits if visit.back and visit.back <= today]

        news = visits if log_wins else _later_than_stated(vehicle, visits)
        vehicle = _with_meters(vehicle, records.meters, moves_levels=bool(planned_from))
        if planned_from:
            for visit in news:
                vehicle = _in_place_of_planned(vehicle, levels, records.completed(visit))
        else:
            vehicle = _beside_stated(vehicle, records, news, visits)
        if records.paces and not (vehicle.has_usual_work or vehicle.current_job):
            paced += 1
            for counter, daily in records.paces.items() if pace == "take" else ():
                vehicle = with_cell(vehicle, f"{counter.unit}_per_day", round(daily, 1))
        for reading in own:
            vehicles[index] = vehicle = _with_state(vehicle, reading)
            _release(vehicles, reading)
    notes = _notes(carried, later, paced if pace == "offer" and not project.jobs else 0)
    return Logged(replace(project, vehicles=tuple(vehicles)), problems, list(notes))


def continued(meters: NewMeters, reading: Reading, today: date) -> Reading:
    """As if no meter had been replaced."""
    name, morning = reading.name, reading.day + timedelta(1) if reading.day else today
    history = tuple(meters.continued(v, name, v.back or date.min) for v in reading.history)
    found: Reading = meters.continued(reading, name, morning, reading.new_meter or not reading.day)
    return replace(found, history=history)


def _without_new_meters(project: Project, meters: NewMeters) -> Project:
    """A vehicle's row may show the new meter, where the log knows all that it has run."""
    vehicles = list(project.vehicles)
    for place, vehicle in enumerate(vehicles):
        for counter in COUNTERS:
            value, day = getattr(vehicle, counter.meter), project.first_day_of(vehicle)
            if value is not None and meters.is_on_new_meter(vehicle.name, counter, day, value):
                whole = value + meters.offset(vehicle.name, counter, day, True)
                vehicles[place] = with_cell(vehicles[place], counter.meter, round(whole, 3))
    return replace(project, vehicles=tuple(vehicles))


def _notes(days_carried: Mapping[str, int], later_rows: int, paces: int) -> Iterable[str]:
    if days_carried:
        oldest = max(days_carried, key=lambda name: days_carried[name])
        days = trn("{count} day", "{count} days", days_carried[oldest])
        yield trn(
            "the latest reading of {count} vehicle was carried on to the start at its own recent "
            "pace, by up to {days} ({vehicle})",
            "the latest reading of {count} vehicles was carried on to the start at its own recent "
            "pace, by up to {days} ({vehicle})",
            len(days_carried),
            days=days,
            vehicle=oldest,
        )
    if later_rows:
        yield trn(
            "{count} row of the logs, dated after the start, did not count",
            "{count} rows of the logs, dated after the start, did not count",
            later_rows,
        )
    if paces:
        yield trn(
            "the readings give the recent pace of {count} vehicle, which can be taken as their "
            "usual work (--usual-work)",
            "the readings give the recent pace of {count} vehicles, which can be taken as their "
            "usual work (--usual-work)",
            paces,
        )


def _later_than_stated(vehicle: Vehicle, visits: list[LastVisit]) -> list[LastVisit]:
    stated = {level: entry.back for level, entry in entries_of(vehicle).items() if entry.back}
    return [v for v in visits if not (v.back and v.back <= stated.get(v.level, date.min))]


def _with_meters(vehicle: Vehicle, meters: Mapping[Counter, float], moves_levels: bool) -> Vehicle:
    """No one knows when the extra km were run, so if it `moves_levels`, each of them has them."""
    for counter, value in meters.items():
        planned = getattr(vehicle, counter.meter)
        extra, history = 0.0 if planned is None else value - planned, []
        for visit in vehicle.history:
            if moves_levels and (since := getattr(visit, counter.unit)) is not None:
                visit = with_cell(visit, counter.unit, round(max(since + extra, 0), 3))
            history.append(visit)
        vehicle = with_cell(replace(vehicle, history=tuple(history)), counter.meter, value)
    return vehicle


def _beside_stated(
    vehicle: Vehicle, records: VehicleRecords, news: list[LastVisit], logged: list[LastVisit]
) -> Vehicle:
    """Each level's last visit among the `news` is its entry, and the others stay."""
    entries = {entry.level: entry for entry in (*vehicle.history, *news)}
    if vehicle.last_level and entries.get(vehicle.last_level) in logged:
        vehicle = replace(vehicle, last_level=None, last_date=None, last_km=None)
    return replace(vehicle, history=tuple(records.completed(entries[k]) for k in sorted(entries)))


def _in_place_of_planned(vehicle: Vehicle, levels: tuple[Level, ...], visit: LastVisit) -> Vehicle:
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
        vehicle = vehicle.in_for((), None)
    return _no_longer_awaiting(vehicle, visit.level)


def _no_longer_awaiting(vehicle: Vehicle, level: str) -> Vehicle:
    awaited, booked = (
        tuple(name for name in names if name != level)
        for names in (vehicle.waiting_for, vehicle.booked_for)
    )
    since = vehicle.waiting_since if awaited else None
    return replace(vehicle, waiting_for=awaited, booked_for=booked, waiting_since=since)


def _with_state(vehicle: Vehicle, reading: Reading) -> Vehicle:
    if not (reading.workshop_level or reading.back_on or reading.current_job):
        return vehicle  # as most rows of a long log do
    if reading.workshop_level and reading.workshop_level != vehicle.workshop_level:
        vehicle = _no_longer_awaiting(vehicle, reading.workshop_level)
        vehicle = vehicle.in_for([reading.workshop_level], vehicle.back_on)
        vehicle = replace(vehicle, waiting_since=None, stands_in=None)
    return replace(
        vehicle,
        workshop_level=reading.workshop_level or vehicle.workshop_level,
        back_on=reading.back_on or vehicle.back_on,
        current_job=reading.current_job or vehicle.current_job,
        stands_in=None if reading.current_job else vehicle.stands_in,
    )


def _release(vehicles: list[Vehicle], reading: Reading) -> None:
    """A job that is read for one vehicle is no longer held by any other."""
    for index, other in enumerate(vehicles if reading.current_job else ()):
        if other.name != reading.name and other.current_job == reading.current_job:
            vehicles[index] = replace(other, current_job=None)
