"""Reads what really happened: odometer readings and completed visits."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from railplanner.analysis.records import Reading
from railplanner.files.tables.body import Source, missing_columns
from railplanner.files.tables.layout import find_layout
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.reader import Reader, Values
from railplanner.files.tables.sheets import read_sheets
from railplanner.model import InputError, LastVisit, Problem, Project
from railplanner.model.columns import READINGS, SERVICES, VEHICLES

_STATE = ("odometer", "hour_meter", "workshop_level", "back_on", "current_job")


def import_readings(
    project: Project, path: str | Path, options: ReadOptions | None = None
) -> list[Reading]:
    """Read a table of vehicles' states, a table of completed visits, or a workbook with both."""
    return read_readings(project, Path(path), options or ReadOptions())[0]


def read_readings(
    project: Project, path: Path, options: ReadOptions
) -> tuple[list[Reading], list[str]]:
    """The readings, and notes on what was skipped."""
    columns = VEHICLES.columns_for(project)
    states = [columns[0], *(c for c in columns if c.level or c.name in _STATE)]
    states.append(replace(READINGS.columns[1], required=False))
    reader, sources = Reader(options), []
    for sheet in read_sheets([path], options.encoding):
        source = Source(sheet, find_layout(sheet, SERVICES.columns), SERVICES.columns)
        if "level" not in source.layout.columns.values():
            source = Source(sheet, find_layout(sheet, states), states)
        if len(source.layout.columns) < 2:
            reader.skipped.append(f"{sheet.place} was skipped: it holds no readings")
        else:
            sources.append(source)
            reader.problems += missing_columns(source)
    if not sources:
        raise InputError(
            f"{path.name}: needs the columns vehicle and odometer, or vehicle, level and date"
        )
    reader.raise_problems()
    names = set(project.vehicle_names)
    readings = [reading for table in reader.read(sources) for reading in readings_in(table)]
    for reading in readings:
        if reading.name not in names:
            message = f"there is no vehicle named '{reading.name}'"
            reader.problems.append(Problem(message, f"{reading.place}, column vehicle"))
    reader.raise_problems()
    return readings, reader.skipped


def readings_in(table: Values) -> Iterator[Reading]:
    """One for each row that could be read, of a table of services, readings or states."""
    history = [c for c in table.source.columns if c.level and c.name in table.columns]
    for row, values in enumerate(zip(*table.columns.values(), strict=True)):
        if row in table.unread:
            continue
        cells = dict(zip(table.columns, values, strict=True))
        name, place = cells["vehicle"], table.place(row)
        if "level" in cells:
            meters = {key: cells.get(key) for key in ("km", "odometer", "hour_meter")}
            yield Reading(
                name, history=(LastVisit(cells["level"], cells["date"], **meters),), place=place
            )
            continue
        state: dict[str, Any] = {key: cells.get(key) for key in _STATE}
        reading = Reading(name, **state, day=cells.get("date"), place=place)
        for column in history:
            reading = column.set(reading, cells[column.name])
        yield reading
