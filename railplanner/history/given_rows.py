"""Checks what is given to close a month with, before any of it goes into the logs."""

from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from railplanner.history.logs import meters_in, services_in
from railplanner.history.readings import Reading
from railplanner.model import InputError, MeterReading, Month, Problem, Project, Service
from railplanner.model.checks.cells import value_fault
from railplanner.model.columns import READINGS, SERVICES
from railplanner.model.done_visits import Levels
from railplanner.model.problems import unknown_level, unknown_name
from railplanner.text import tr


def require_next(project: Project, month: Month) -> None:
    places = {"month": month, "next": project.start}
    if any(closed.month == month for closed in project.closed_months):
        fault = tr("{month} is closed already", code="closed_already", **places)
    elif month < project.start:
        fault = tr("{month} is before the project's start", code="out_of_range", **places)
    elif month > project.start:
        fault = tr("closing {month} would leave a gap", code="gap", **places)
    else:
        return
    raise InputError(tr("{fault}; the month to close is {next}", fault=fault, next=project.start))


def require_sound(project: Project, readings: Sequence[Reading]) -> None:
    """For the month that is next to be closed."""
    levels, known = Levels(project), project.logged_vehicles
    logged = {*project.readings, *project.services}
    problems = []
    for reading in readings:
        if reading.name not in known:
            problems.append(Problem(unknown_name("vehicle", reading.name), reading.place))
            continue
        faults = list(_faults_of_list(project, reading, levels))
        for row in (meters_in(reading, project.start.last_day), *services_in(reading)):
            if row and row not in logged:
                faults += _faults(project, row, levels)
        problems += (Problem(fault, reading.place) for fault in faults)
    if problems:
        raise InputError(problems)


def _faults_of_list(project: Project, reading: Reading, levels: Levels) -> Iterator[str]:
    name, today = reading.name, (project.start + 1).first_day
    for visit in reading.history:
        if name in project.vehicle_names and not levels.get(name, visit.level):
            yield unknown_level(name, visit.level)
        elif reading.is_list and visit.back and visit.back > today:
            yield _too_late(name, visit.back, project.start)


def _faults(project: Project, row: MeterReading | Service, levels: Levels) -> Iterator[str]:
    table = SERVICES if isinstance(row, Service) else READINGS
    for column, value in table.filled_cells(row):
        if fault := value_fault(column.kind, value):
            yield tr("{column}: {fault}", column=column.name, fault=fault)
            return
    # Meters are often read on the first morning of the next month.
    last = project.start.last_day + timedelta(1)
    if isinstance(row, MeterReading):
        if row.day > last:
            yield _too_late(row.vehicle, row.day, project.start)
    elif row.start and row.start > row.day:
        yield tr(
            "it ends on {last}, before it begins on {first}",
            code="ends_before_start",
            first=row.start,
            last=row.day,
        )
    elif row.day > last and levels.start_of(row) >= last:  # else it is under way
        yield _too_late(row.vehicle, row.day, project.start)


def _too_late(vehicle: str, day: date, month: Month) -> str:
    return tr(
        "{vehicle}'s row of {day} lies in the future: the month to close is {month}",
        code="in_the_future",
        vehicle=vehicle,
        day=day,
        month=month,
    )
