"""Reads a plan from a schedule table and the bookings beside it."""

import re
from dataclasses import replace
from itertools import zip_longest
from pathlib import Path

import numpy as np

from railplanner.files.lookup import is_file
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.sources.any_format import TEXT_SUFFIXES, read_sheets
from railplanner.files.tables.sources.sheet import Sheet
from railplanner.files.tables.structure.layout import find_layout, key_of
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Source, Values, missing_columns
from railplanner.model import SPARE, Booking, InputError, Lock, Plan, Problem, Project
from railplanner.model.columns import VISIT_COLUMNS, WHERE, Column, Kind
from railplanner.model.problems import unknown_name
from railplanner.model.rows import places_of
from railplanner.text import tr

SCHEDULE = (
    Column("month", "month", Kind.MONTH, required=True),
    Column("vehicle", "vehicle", Kind.NAME, required=True),
    Column("job", "job", Kind.NAME),
)
LOCKED = Column("locked", "locked", Kind.FLAG, blank=False)
_BOOKED = (*VISIT_COLUMNS, WHERE, LOCKED)


def import_plan(project: Project, path: str | Path, options: ReadOptions | None = None) -> Plan:
    """Read the schedule at `path`, with the bookings that lie beside it. `options` settle what the
    files leave open. `simulate` checks its rules."""
    return read_plan(project, Path(path), options or ReadOptions())[0]


def read_plan(project: Project, path: Path, options: ReadOptions) -> tuple[Plan, list[str]]:
    """The plan, and notes on what was skipped."""
    schedules, booked = _sheets(path, options)
    sources = [Source(sheet, find_layout(sheet, SCHEDULE), SCHEDULE) for sheet in schedules]
    reader = Reader(options)
    for source in sources:
        source.sheet.require_readable()
        if "job" not in source.layout.columns.values():
            reader.problems.append(
                Problem(
                    tr("there is no column '{name}'", code="missing_column", name="job"),
                    source.sheet.place,
                )
            )
    sources += [Source(s, find_layout(s, _BOOKED), _BOOKED) for s in booked]
    reader.problems += [problem for source in sources for problem in missing_columns(source)]
    reader.raise_problems()
    tables = reader.read(sources)
    grid = _grid(project, tables[: len(schedules)], reader)
    reader.raise_problems()
    bookings = [
        (Lock if is_locked else Booking)(vehicle, level, day, workshop=workshop)
        for table in tables[len(schedules) :]
        for vehicle, level, day, workshop, is_locked in zip_longest(
            *(table.columns.get(column.name, ()) for column in _BOOKED)
        )
    ]
    # A schedule kept with the project's tables lies beside the project's own bookings.
    fixed = {replace(booking, until_then=None) for booking in project.bookings}
    own = tuple(booking for booking in dict.fromkeys(bookings) if booking not in fixed)
    return Plan(project.start, project.vehicle_names, project.job_names, grid, own), reader.remarks


def _sheets(path: Path, options: ReadOptions) -> tuple[list[Sheet], list[Sheet]]:
    beside = []
    if path.suffix.lower() in TEXT_SUFFIXES and is_file(path):
        files = sorted(path.parent.glob("[Bb]ookings.*"))
        beside = [file for file in files if file.suffix.lower() in TEXT_SUFFIXES and file != path]
    sheets = read_sheets([path, *beside[:1]], options.encoding)
    booked = [sheet for sheet in sheets[1:] if key_of(sheet.name) == "bookings"]
    named = [sheet for sheet in sheets if re.fullmatch(r"schedule\d*", key_of(sheet.name))]
    sheets = [sheet for sheet in sheets if not sheet.is_hidden] or sheets
    if not sheets:
        raise InputError(tr("{file}: has no sheets", code="missing_table", file=path.name))
    return named or sheets[:1], booked


def _grid(project: Project, tables: list[Values], reader: Reader) -> np.ndarray:
    vehicles = places_of(project.vehicle_names)
    jobs = {None: SPARE} | places_of(project.job_names)
    months = {project.start + offset: offset for offset in range(project.months)}
    grid = [[SPARE] * project.months for _ in vehicles]
    given = [bytearray(project.months) for _ in vehicles]
    for table in tables:
        rows = zip(*(table.columns[column.name] for column in SCHEDULE), strict=True)
        for row, (month, vehicle, job) in enumerate(rows):
            if row in table.unread:
                continue
            if month not in months:
                message = tr(
                    "{month} is outside the horizon, {first} to {last}",
                    code="outside_horizon",
                    month=month,
                    first=project.start,
                    last=project.last_month,
                )
                reader.refuse(table, row, "month", message)
            elif vehicle not in vehicles:
                reader.refuse(table, row, "vehicle", unknown_name("vehicle", vehicle))
            elif job not in jobs:
                reader.refuse(table, row, "job", unknown_name("job", job))
            elif given[vehicles[vehicle]][months[month]]:
                message = tr(
                    "{vehicle} already has a row for {month}; a vehicle has one job",
                    code="duplicate_row",
                    vehicle=vehicle,
                    month=month,
                )
                reader.refuse(table, row, "vehicle", message)
            else:
                grid[vehicles[vehicle]][months[month]] = jobs[job]
                given[vehicles[vehicle]][months[month]] = 1
    return np.array(grid, np.int16).reshape(len(vehicles), project.months)
