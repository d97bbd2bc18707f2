"""Checks of vehicles, their history and their bookings."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta

from railplanner.model.checks.cells import Faulty, duplicates, sound_policies, sound_rows
from railplanner.model.dates import Month
from railplanner.model.history import standings
from railplanner.model.limits import MAX_DAYS
from railplanner.model.problems import InputError, Problem
from railplanner.model.project import Project
from railplanner.model.rows import Vehicle
from railplanner.model.units import metres


def check_vehicles(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.vehicles:
        yield Problem("there are no vehicles", "vehicles")
    yield from duplicates("vehicles", "vehicle", list(project.vehicle_names))
    policies = sound_policies(project, faulty)
    holders: dict[str, str] = {}
    for index, vehicle in sound_rows(project, "vehicles", faulty):
        if project.policy_by_type[vehicle.type] not in policies:
            continue
        found = [Problem(text, column=column) for column, text in _errors(project, vehicle)]
        found = found or list(_state(project, vehicle))
        if job := vehicle.current_job:
            if job in holders:
                message = f"{holders[job]} and {vehicle.name} cannot both hold {job}"
                found.append(Problem(message, column="current_job"))
            holders[job] = vehicle.name
        yield from (replace(problem, table="vehicles", row=index) for problem in found)


def _errors(project: Project, vehicle: Vehicle) -> Iterator[tuple[str, str]]:
    name, first_day = vehicle.name, project.first_day_of(vehicle)
    levels = [level.name for level in project.levels_of(vehicle)]
    for entry in vehicle.history:
        column = f"{entry.level}_date"
        if entry.level not in levels:
            yield column, f"{name} has history for {entry.level}, which is no level of its policy"
        elif entry.back and entry.back > first_day:
            yield column, f"{name}'s {entry.level} on {entry.back} is after the start, {first_day}"
        elif entry.back and vehicle.in_service and entry.back < vehicle.in_service:
            yield column, f"{name}'s {entry.level} on {entry.back} is before it entered service"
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


def _state(project: Project, vehicle: Vehicle) -> Iterator[Problem]:
    levels, first_day = project.levels_of(vehicle), project.first_day_of(vehicle)
    try:
        found = standings(vehicle, levels, first_day)
    except InputError as error:
        yield from error.problems
        return
    if not project.span(vehicle):
        message = f"{vehicle.name} is not in the fleet in any month of the horizon"
        yield Problem(message, column="from", warning=True)
        return
    for level, standing in reversed(list(zip(levels, found, strict=True))):
        due = standing.due(level)
        late = due is not None and due < first_day
        if late or (level.km_limit is not None and standing.metres > metres(level.km_limit)):
            message = f"{vehicle.name} is overdue for {level.name} and goes in on its first day"
            yield Problem(message, column=f"{level.name}_{'date' if late else 'km'}", warning=True)
            return


def check_bookings(project: Project, faulty: Faulty) -> Iterator[Problem]:
    vehicles = {vehicle.name: vehicle for vehicle in project.vehicles}
    for index, booking in sound_rows(project, "bookings", faulty):
        vehicle = vehicles[booking.vehicle]
        levels = [level.name for level in project.levels_of(vehicle)]
        if levels and booking.level not in levels:
            message = f"{vehicle.name}'s policy has no level '{booking.level}'"
            yield Problem(message, "bookings", index, "level")
        elif Month.of(booking.day) - project.start not in project.span(vehicle):
            message = f"{booking.day} is outside {vehicle.name}'s months in the plan: no effect"
            yield Problem(message, "bookings", index, "date", warning=True)
