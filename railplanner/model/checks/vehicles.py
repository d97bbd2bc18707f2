"""Checks of vehicles, their history and their state on the first day."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, timedelta

from railplanner.model.checks.cells import Faulty, duplicates, sound_policies, sound_rows
from railplanner.model.dates import Month
from railplanner.model.limits import MAX_DAYS
from railplanner.model.problems import InputError, Problem
from railplanner.model.project import Project
from railplanner.model.rows import LastVisit, Level, Vehicle
from railplanner.model.standings import entries_of, standings_of


def check_vehicles(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.vehicles:
        yield Problem("there are no vehicles", "vehicles")
    yield from duplicates("vehicles", "vehicle", list(project.vehicle_names))
    policies = sound_policies(project, faulty)
    holders: dict[tuple[str, str], str] = {}
    for index, vehicle in sound_rows(project, "vehicles", faulty):
        if project.policy_by_type[vehicle.type] not in policies:
            continue
        found = [Problem(text, column=column) for column, text in _errors(project, vehicle)]
        found = found or list(_state(project, vehicle))
        for column, verb in (("current_job", "hold"), ("stands_in", "stand in on")):
            if job := getattr(vehicle, column):
                if other := holders.get((column, job)):
                    message = f"{other} and {vehicle.name} cannot both {verb} {job}"
                    found.append(Problem(message, column=column))
                holders[column, job] = vehicle.name
        yield from (replace(problem, table="vehicles", row=index) for problem in found)


def _errors(project: Project, vehicle: Vehicle) -> Iterator[tuple[str, str]]:
    name, first_day = vehicle.name, project.first_day_of(vehicle)
    levels = {level.name: level for level in project.levels_of(vehicle)}
    for entry in entries_of(vehicle).values():
        column = "last_date" if entry.level == vehicle.last_level else f"{entry.level}_date"
        if entry.level not in levels:
            yield column, f"{name} has history for {entry.level}, which is no level of its policy"
        elif entry.back and entry.back > first_day:
            yield column, f"{name}'s {entry.level} on {entry.back} is after the start, {first_day}"
        elif entry.back and vehicle.in_service and entry.back < vehicle.in_service:
            yield column, f"{name}'s {entry.level} on {entry.back} is before it entered service"
        elif entry.due and (fault := _due_fault(levels[entry.level], entry, first_day)):
            yield f"{entry.level}_due", f"{name}'s {entry.level} is due on {entry.due}, but {fault}"
    yield from _last_visit_errors(vehicle)
    yield from _dispatch_errors(vehicle, levels, first_day)
    if vehicle.km_per_day is not None and vehicle.km_per_year is not None:
        yield "km_per_year", f"{name} has both km_per_day and km_per_year; give one of them"
    # A delivery may fall anywhere in the month in which the vehicle joins.
    latest = Month.of(first_day).last_day if vehicle.first else first_day
    if vehicle.in_service and vehicle.in_service > latest:
        yield (
            "in_service",
            f"{name} enters service on {vehicle.in_service}, after the start, {first_day}; "
            "give the month in which it joins under 'from'",
        )
    level, back = vehicle.workshop_level, vehicle.back_on
    if level and level not in levels:
        yield "workshop_level", f"{name}'s policy has no level '{level}'"
    if level and not back:
        yield "back_on", f"{name} is in the workshop for {level}, so it needs the day it is back"
    if back and not level:
        yield "workshop_level", f"{name} is back on {back}, so it needs the level that it is in for"
    if back and back < first_day:
        yield "back_on", f"{name} was back on {back}, before the start; enter that visit as history"
    if back and back > first_day + timedelta(MAX_DAYS):
        yield "back_on", f"{name} is back on {back}, over {MAX_DAYS:,} days after the start"


def _due_fault(level: Level, entry: LastVisit, first_day: date) -> str | None:
    if level.time_limit is None:
        return "that level has no time limit"
    assert entry.due
    if entry.back and entry.due <= entry.back:
        return f"that is not after its last visit, on {entry.back}"
    if not entry.back and entry.due > level.time_limit.after(first_day) - timedelta(
        level.early_days
    ):
        return f"that is more than its interval of {level.time_limit} after the start"
    return None


def _last_visit_errors(vehicle: Vehicle) -> Iterator[tuple[str, str]]:
    name, level = vehicle.name, vehicle.last_level
    own = next((entry for entry in vehicle.history if entry.level == level), LastVisit(""))
    cells = (("last_date", vehicle.last_date, own.back), ("last_km", vehicle.last_km, own.km))
    if level and all(value is None for _, value, _ in cells):
        yield "last_date", f"{name}'s last visit was {level}, so it needs last_date or last_km"
    for column, value, other in cells:
        if value is not None and not level:
            yield "last_level", f"{name} has {column}, so it needs the level of that visit"
        elif value is not None and other not in (None, value):
            yield column, f"{name}'s {column} differs from {level}'s own column; give one of them"


def _dispatch_errors(
    vehicle: Vehicle, levels: Collection[str], first_day: date
) -> Iterator[tuple[str, str]]:
    name = vehicle.name
    for column in ("workshop_tasks", "waiting_for", "booked_for"):
        for level in getattr(vehicle, column):
            if level not in levels:
                yield column, f"{name}'s policy has no level '{level}'"
    for column in ("workshop_tasks", "back_part_day"):
        if getattr(vehicle, column) and not vehicle.workshop_level:
            yield "workshop_level", f"{name} has {column}, so it needs the level that it is in for"
    if vehicle.back_part_day >= 1:
        yield "back_part_day", f"{name} loses a whole day or more; give a later back_on"
    if vehicle.waiting_since and not vehicle.waiting_for:
        yield "waiting_for", f"{name} is waiting, so it needs the level that it waits for"
    if vehicle.waiting_since and vehicle.waiting_since > first_day:
        yield "waiting_since", f"{name} waits since {vehicle.waiting_since}, after the start"
    if vehicle.stands_in and (vehicle.current_job or vehicle.waiting_since):
        yield "stands_in", f"{name} holds a job or is waiting, so it cannot stand in"


def _state(project: Project, vehicle: Vehicle) -> Iterator[Problem]:
    levels, first_day = project.levels_of(vehicle), project.first_day_of(vehicle)
    try:
        found = standings_of(project, vehicle)
    except InputError as error:
        yield from error.problems
        return
    if not project.span(vehicle):
        # One that has just handed its job over still counts as a reassignment.
        if not (vehicle.current_job and vehicle.last == project.start + -1):
            message = f"{vehicle.name} is not in the fleet in any month of the horizon"
            kind = "vehicles are not in the fleet in any month of the horizon"
            yield Problem(message, "", None, "from", True, kind, vehicle.name)
        return
    planned_for = {*vehicle.waiting_for, *project.held_levels.get(vehicle.name, ())}
    for level, standing in reversed(list(zip(levels, found, strict=True))):
        if (column := standing.overdue_by(level, first_day)) and level.name not in planned_for:
            when = "first day" + ", or when there is a bay" * project.is_dispatched
            message = f"{vehicle.name} is overdue for {level.name} and goes in on its {when}"
            kind = f"vehicles are overdue for {level.name} and go in on their {when}"
            yield Problem(message, "", None, f"{level.name}_{column}", True, kind, vehicle.name)
            return
