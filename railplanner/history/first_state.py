"""Brings logs of services and readings into a project's vehicles, as of its first day."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from railplanner.history.readings import Reading, VehicleRecords, carried_note
from railplanner.model import LastVisit, Problem, Project, Vehicle
from railplanner.model.standings import entries_of
from railplanner.text.phrases import counted


@dataclass(frozen=True)
class Logged:
    project: Project
    problems: list[Problem]
    notes: list[str]


def with_logs(project: Project, readings: Iterable[Reading], takes_pace: bool) -> Logged:
    """If it `takes_pace`, a vehicle without other work gets its recent pace as its usual work."""
    by_vehicle: dict[str, list[Reading]] = {name: [] for name in project.vehicle_names}
    problems = []
    for reading in readings:
        if reading.name in by_vehicle:
            by_vehicle[reading.name].append(reading)
        else:
            problems.append(Problem(f"there is no vehicle named '{reading.name}'", reading.place))
    carried: dict[str, int] = {}
    vehicles, later, paced = [], 0, 0
    for vehicle in project.vehicles:
        today, own = project.first_day_of(vehicle), by_vehicle[vehicle.name]
        levels = [level.name for level in project.levels_of(vehicle)]
        visits = [(visit, reading.place) for reading in own for visit in reading.history]
        for visit, place in visits:
            if levels and visit.level not in levels:
                problems.append(
                    Problem(f"{vehicle.name}'s policy has no level '{visit.level}'", place)
                )
        later += sum(reading.day >= today for reading in own if reading.day)
        later += sum(visit.back > today for visit, _ in visits if visit.back)
        if own:
            records = VehicleRecords(vehicle, today, own, (today, vehicle))
            problems += records.problems
            carried |= {vehicle.name: records.days_carried} if records.days_carried else {}
            done = [v for v, _ in visits if v.level in levels and v.back and v.back <= today]
            vehicle = _with_records(vehicle, records, done)
            if records.paces and not (vehicle.has_usual_work or vehicle.current_job):
                paced += 1
                usual: dict[str, Any] = {
                    f"{c.unit}_per_day": round(pace, 1) for c, pace in records.paces.items()
                }
                vehicle = replace(vehicle, **usual) if takes_pace else vehicle
        vehicles.append(vehicle)
    notes = carried_note(carried)
    if later:
        notes.append(f"{counted(later, 'row')} of the logs, dated after the start, did not count")
    if paced and not takes_pace and not project.jobs:
        notes.append(
            f"the readings give the recent pace of {counted(paced, 'vehicle')}, which can be taken "
            "as their usual work (--usual-work)"
        )
    return Logged(replace(project, vehicles=tuple(vehicles)), problems, notes)


def _with_records(vehicle: Vehicle, records: VehicleRecords, visits: list[LastVisit]) -> Vehicle:
    """Each level's latest visit is its history, unless the vehicle's own row has a later one."""
    entries, stated = {entry.level: entry for entry in vehicle.history}, entries_of(vehicle)
    for visit in sorted(visits, key=lambda visit: visit.back or date.min):
        known = stated.get(visit.level)
        if not (known and known.back and visit.back and known.back >= visit.back):
            entries[visit.level] = visit
    if vehicle.last_level and entries.get(vehicle.last_level) in visits:
        vehicle = replace(vehicle, last_level=None, last_date=None, last_km=None)
    meters: dict[str, Any] = {counter.meter: value for counter, value in records.meters.items()}
    history = tuple(records.completed(entries[level]) for level in sorted(entries))
    return replace(vehicle, history=history, **meters)
