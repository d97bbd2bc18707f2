"""Checks of vehicles, their history and their state on the first day."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date, timedelta

from railplanner.model.checks.cells import Faulty, duplicates, sound_policies, sound_rows
from railplanner.model.columns import VEHICLES
from railplanner.model.cycles import due_after
from railplanner.model.dates import Month
from railplanner.model.limits import MAX_DAYS
from railplanner.model.problems import InputError, Problem, unknown_level
from railplanner.model.project import Project
from railplanner.model.rows import LastVisit, Level, Vehicle, heavy_levels
from railplanner.model.standings import entries_of, standings_of
from railplanner.text import Plural, tr, trn


def check_vehicles(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.vehicles:
        yield Problem(tr("there are no vehicles", code="empty_table"), "vehicles")
    yield from duplicates(project, VEHICLES)
    policies = sound_policies(project, faulty)
    holders: dict[tuple[str, str], str] = {}
    for index, vehicle in sound_rows(project, "vehicles", faulty):
        if project.policy_by_type[vehicle.type] not in policies:
            continue
        found = [Problem(text, column=column) for column, text in _errors(project, vehicle)]
        found = found or list(_state(project, vehicle))
        for column in ("current_job", "stands_in"):
            if job := getattr(vehicle, column):
                if other := holders.get((column, job)):
                    places = {"one": other, "other": vehicle.name, "job": job, "code": "job_taken"}
                    message = (
                        tr("{one} and {other} cannot both hold {job}", **places)
                        if column == "current_job"
                        else tr("{one} and {other} cannot both stand in on {job}", **places)
                    )
                    found.append(Problem(message, column=column))
                holders[column, job] = vehicle.name
        yield from (replace(problem, table="vehicles", row=index) for problem in found)


def _errors(project: Project, vehicle: Vehicle) -> Iterator[tuple[str, str]]:
    name, first_day = vehicle.name, project.first_day_of(vehicle)
    levels = {level.name: level for level in project.levels_of(vehicle)}
    for entry in entries_of(vehicle).values():
        column = "last_date" if entry.level == vehicle.last_level else f"{entry.level}_date"
        if fault := _entry_fault(vehicle, entry, levels, first_day):
            yield column, fault
        elif fault := _due_fault(name, levels[entry.level], entry, first_day):
            yield f"{entry.level}_due", fault
    yield from _last_visit_errors(vehicle)
    yield from _dispatch_errors(vehicle, levels, first_day)
    if vehicle.km_per_day is not None and vehicle.km_per_year is not None:
        message = tr(
            "{vehicle} has both km_per_day and km_per_year; give one of them",
            code="contradiction",
            vehicle=name,
        )
        yield "km_per_year", message
    # A delivery may fall anywhere in the month in which the vehicle joins.
    latest = Month.of(first_day).last_day if vehicle.first else first_day
    if vehicle.in_service and vehicle.in_service > latest:
        message = tr(
            "{vehicle} enters service on {day}, after the start, {start}; "
            "give the month in which it joins under 'from'",
            code="after_start",
            vehicle=name,
            day=vehicle.in_service,
            start=first_day,
        )
        yield "in_service", message
    level, back = vehicle.workshop_level, vehicle.back_on
    places = {"vehicle": name, "level": level, "day": back}
    if level and level not in levels:
        yield "workshop_level", unknown_level(name, level)
    if level and not back:
        message = tr(
            "{vehicle} is in the workshop for {level}, so it needs the day it is back",
            code="missing_value",
            **places,
        )
        yield "back_on", message
    if back and not level:
        message = tr(
            "{vehicle} is back on {day}, so it needs the level that it is in for",
            code="missing_value",
            **places,
        )
        yield "workshop_level", message
    if back and back < first_day:
        message = tr(
            "{vehicle} was back on {day}, before the start; enter that visit as history",
            code="before_start",
            **places,
        )
        yield "back_on", message
    if level and vehicle.away_since and vehicle.away_since > first_day:
        message = tr(
            "{vehicle} is away since {day}, after the start",
            code="after_start",
            vehicle=name,
            day=vehicle.away_since,
        )
        yield "away_since", message
    if back and back > first_day + timedelta(MAX_DAYS):
        message = trn(
            "{vehicle} is back on {day}, over {count} day after the start",
            "{vehicle} is back on {day}, over {count} days after the start",
            MAX_DAYS,
            code="out_of_range",
            **places,
        )
        yield "back_on", message


def _entry_fault(
    vehicle: Vehicle, entry: LastVisit, levels: Collection[str], first_day: date
) -> str | None:
    places = {"vehicle": vehicle.name, "level": entry.level, "day": entry.back}
    if entry.level not in levels:
        return tr(
            "{vehicle} has history for {level}, which is no level of its policy",
            code="unknown_level",
            **places,
        )
    if entry.back and entry.back > first_day:
        return tr(
            "{vehicle}'s {level} on {day} is after the start, {start}",
            code="after_start",
            start=first_day,
            **places,
        )
    if entry.back and vehicle.in_service and entry.back < vehicle.in_service:
        return tr(
            "{vehicle}'s {level} on {day} is before it entered service",
            code="contradiction",
            **places,
        )
    return None


def _due_fault(name: str, level: Level, entry: LastVisit, first_day: date) -> str | None:
    if not entry.due:
        return None
    places = {"vehicle": name, "level": level.name, "due": entry.due, "code": "bad_due_date"}
    if level.time_limit is None:
        return tr("{vehicle}'s {level} is due on {due}, but that level has no time limit", **places)
    if entry.back and entry.due <= entry.back:
        return tr(
            "{vehicle}'s {level} is due on {due}, but that is not after its last visit, on {day}",
            day=entry.back,
            **places,
        )
    if not entry.back and entry.due > (due_after(level, first_day) or date.max):
        return tr(
            "{vehicle}'s {level} is due on {due}, but that is more than its interval of {limit} "
            "after the start",
            limit=level.time_limit.label,
            **places,
        )
    return None


def _last_visit_errors(vehicle: Vehicle) -> Iterator[tuple[str, str]]:
    name, level = vehicle.name, vehicle.last_level
    own = next((entry for entry in vehicle.history if entry.level == level), LastVisit(""))
    cells = (("last_date", vehicle.last_date, own.back), ("last_km", vehicle.last_km, own.km))
    if level and all(value is None for _, value, _ in cells):
        message = tr(
            "{vehicle}'s last visit was {level}, so it needs last_date or last_km",
            code="missing_value",
            vehicle=name,
            level=level,
        )
        yield "last_date", message
    for column, value, other in cells:
        if value is not None and not level:
            message = tr(
                "{vehicle} has {column}, so it needs the level of that visit",
                code="missing_value",
                vehicle=name,
                column=column,
            )
            yield "last_level", message
        elif value is not None and other not in (None, value):
            message = tr(
                "{vehicle}'s {column} differs from {level}'s own column; give one of them",
                code="contradiction",
                vehicle=name,
                column=column,
                level=level,
            )
            yield column, message


def _dispatch_errors(
    vehicle: Vehicle, levels: Collection[str], first_day: date
) -> Iterator[tuple[str, str]]:
    name = vehicle.name
    for column in ("workshop_tasks", "waiting_for", "booked_for"):
        for level in getattr(vehicle, column):
            if level not in levels:
                yield column, unknown_level(name, level)
    for column in ("workshop_tasks", "back_part_day"):
        if getattr(vehicle, column) and not vehicle.workshop_level:
            message = tr(
                "{vehicle} has {column}, so it needs the level that it is in for",
                code="missing_value",
                vehicle=name,
                column=column,
            )
            yield "workshop_level", message
    if vehicle.back_part_day >= 1:
        message = tr(
            "{vehicle} loses a whole day or more; give a later back_on",
            code="out_of_range",
            vehicle=name,
        )
        yield "back_part_day", message
    if vehicle.waiting_since and not vehicle.waiting_for:
        message = tr(
            "{vehicle} is waiting, so it needs the level that it waits for",
            code="missing_value",
            vehicle=name,
        )
        yield "waiting_for", message
    if vehicle.waiting_since and vehicle.waiting_since > first_day:
        message = tr(
            "{vehicle} waits since {day}, after the start",
            code="after_start",
            vehicle=name,
            day=vehicle.waiting_since,
        )
        yield "waiting_since", message
    if vehicle.stands_in and (vehicle.current_job or vehicle.waiting_since):
        message = tr(
            "{vehicle} holds a job or is waiting, so it cannot stand in",
            code="contradiction",
            vehicle=name,
        )
        yield "stands_in", message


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
            message = tr(
                "{vehicle} is not in the fleet in any month of the horizon",
                code="no_effect",
                vehicle=vehicle.name,
            )
            together = Plural(
                "{count} vehicle is not in the fleet in any month of the horizon",
                "{count} vehicles are not in the fleet in any month of the horizon",
            )
            yield Problem(message, "", None, "from", True, subject=vehicle.name, together=together)
        return
    planned_for = {*vehicle.waiting_for, *project.held_levels.get(vehicle.name, ())}
    if project.closed_months:  # real km leave some light visit a little overdue every month
        planned_for |= {levels[k].name for k in range(len(levels)) if k not in heavy_levels(levels)}
    for level, standing in reversed(list(zip(levels, found, strict=True))):
        if (cause := standing.overdue_by(level, first_day)) and level.name not in planned_for:
            yield _overdue(vehicle.name, level.name, f"{level.name}_{cause}", project.is_dispatched)
            return


def _overdue(vehicle: str, level: str, column: str, may_wait: bool) -> Problem:
    if may_wait:
        message = tr(
            "{vehicle} is overdue for {level} and goes in on its first day, or when there is a bay",
            code="overdue",
            vehicle=vehicle,
            level=level,
        )
        together = Plural(
            "{count} vehicle is overdue for {level} and goes in on its first day, or when there "
            "is a bay",
            "{count} vehicles are overdue for {level} and go in on their first day, or when there "
            "is a bay",
            level=level,
        )
    else:
        message = tr(
            "{vehicle} is overdue for {level} and goes in on its first day",
            code="overdue",
            vehicle=vehicle,
            level=level,
        )
        together = Plural(
            "{count} vehicle is overdue for {level} and goes in on its first day",
            "{count} vehicles are overdue for {level} and go in on their first day",
            level=level,
        )
    return Problem(message, column=column, warning=True, subject=vehicle, together=together)
