"""Reads what really happened: odometer readings and completed visits."""

from dataclasses import replace
from pathlib import Path

from railplanner.analysis.readings import Reading
from railplanner.files.tables.body import Source, missing_columns
from railplanner.files.tables.layout import find_layout
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.reader import Reader, Values
from railplanner.files.tables.sheets import read_sheets
from railplanner.model import InputError, LastVisit, Problem, Project
from railplanner.model.columns import BOOKINGS, VEHICLES, Column, Kind

_STATE = ("odometer", "workshop_level", "back_on", "current_job")
_COMPLETED = (
    *BOOKINGS.columns,
    Column("odometer", "odometer", Kind.KM),
    Column("km", "km", Kind.KM),
)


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
    reader, sources = Reader(options), []
    for sheet in read_sheets([path], options.encoding):
        source = Source(sheet, find_layout(sheet, _COMPLETED), _COMPLETED)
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
    names, readings = set(project.vehicle_names), []
    for table in reader.read(sources):
        for row, name in enumerate(table.columns["vehicle"]):
            if name in names:
                readings.append(_reading(table, row))
            elif name:
                message = f"there is no vehicle named '{name}'"
                reader.problems.append(Problem(message, table.place(row, "vehicle")))
    reader.raise_problems()
    return readings, reader.skipped


def _reading(table: Values, row: int) -> Reading:
    cells = {name: values[row] for name, values in table.columns.items()}
    reading = Reading(cells.pop("vehicle"))
    if table.source.columns is _COMPLETED:
        visit = LastVisit(cells["level"], cells["date"], cells.get("km"), cells.get("odometer"))
        return replace(reading, history=(visit,))
    for column in table.source.columns:
        if cells.get(column.name) is not None:
            reading = column.set(reading, cells[column.name])
    return reading
