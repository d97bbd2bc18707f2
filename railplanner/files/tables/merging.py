"""Brings sheets into a project's tables: replacing, adding or updating by name."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from railplanner.analysis.first_state import with_logs
from railplanner.files.tables.body import Source, missing_columns
from railplanner.files.tables.layout import Layout
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.reader import Reader, Values
from railplanner.files.tables.readings import readings_in
from railplanner.files.tables.settings import SETTINGS_TABLE
from railplanner.files.tables.sheet import Sheet
from railplanner.model import Problem, Project, check_project
from railplanner.model.columns import LOGS, POLICIES, Column, Kind, Table, history_columns

# The columns by which an update finds its row. `from` counts only where it is imported.
_KEYS = {
    "policies": ("policy", "level"),
    "types": ("type",),
    "vehicles": ("vehicle",),
    "jobs": ("job", "from"),
    "workshops": ("workshop", "from"),
    "pins": ("vehicle", "from"),
    "bookings": ("vehicle", "level"),
}


class Mode(StrEnum):
    REPLACE = "replace"
    ADD = "add"
    UPDATE = "update"  # by name: blank cells keep their values, and new names are added


@dataclass(frozen=True)
class Part:
    """One sheet, bound for one table."""

    table: Table
    sheet: Sheet
    layout: Layout
    mode: Mode = Mode.REPLACE


@dataclass(frozen=True)
class Imported:
    """A project, the rows, columns and sheets that were skipped, and the warnings."""

    project: Project
    skipped: tuple[str, ...]
    warnings: tuple[Problem, ...]


def columns_for(table: Table, project: Project, parts: Iterable[Part]) -> tuple[Column, ...]:
    """A table's columns, with the history columns of the levels that `parts` are bringing in."""
    columns = table.columns if table.name in LOGS else table.columns_for(project)
    for part in parts if table.name == "vehicles" else ():
        if part.table is POLICIES:
            (values,) = Reader(ReadOptions()).read(
                [Source(part.sheet, part.layout, POLICIES.columns)]
            )
            for level in filter(None, values.columns.get("level", ())):
                columns += history_columns(level)
    return tuple({column.name: column for column in columns}.values())


def import_parts(
    project: Project, parts: Sequence[Part], options: ReadOptions, whole: bool = False
) -> Imported:
    """Raises InputError with every error at once. Errors in rows that the import leaves alone
    count only if `whole`."""
    reader = Reader(options, project.currency)
    sources = []
    for part in parts:
        columns = columns_for(part.table, project, parts)
        if part.mode is Mode.UPDATE and part.table.name in _KEYS:
            keys = _KEYS[part.table.name]
            columns = tuple(
                replace(c, required=c.required and c.name in keys, needed_without=None)
                for c in columns
            )
        sources.append(Source(part.sheet, part.layout, columns))
    incomplete = [missing_columns(source) for source in sources]
    tables = reader.read(sources)
    reader.problems[:0] = [problem for problems in incomplete for problem in problems]
    if any(incomplete):
        reader.raise_problems()
    origins: dict[tuple[str, int | None], tuple[Values, int | None]] = {}
    logs = [values for part, values in zip(parts, tables, strict=True) if part.table.name in LOGS]
    for part, values in zip(parts, tables, strict=True):
        if part.table.name in LOGS:
            continue
        rows, places = _merged(part, values, getattr(project, part.table.name), reader)
        project = project.with_rows(part.table, rows)
        origins |= {(part.table.name, place): (values, row) for row, place in enumerate(places)}
        origins[part.table.name, None] = (values, None)
    if logs:
        readings = [reading for values in logs for reading in readings_in(values)]
        logged = with_logs(project, readings, options.usual_work)
        project = logged.project
        reader.problems += logged.problems
        reader.skipped += logged.notes
        reader.raise_problems()
    warnings: list[Problem] = []
    for problem in check_project(project):
        if origin := origins.get((problem.table, problem.row)):
            values, row = origin
            if row in values.unread:
                continue
            problem = Problem(
                problem.message, values.place(row, problem.column), warning=problem.warning
            )
        elif not whole and problem.table not in (SETTINGS_TABLE, *["vehicles"] * bool(logs)):
            continue
        (warnings if problem.warning else reader.problems).append(problem)
    reader.raise_problems()
    return Imported(project, tuple(reader.skipped), tuple(warnings))


def _blank_row(table: Table) -> Any:
    cells = {c.field: "" if c.required and c.kind is Kind.NAME else c.blank for c in table.columns}
    return table.row_type(**cells)


def _tell_apart(*sides: tuple[list[list[Any]], Sequence[Any]]) -> None:
    """Where a job has several rows from one month on, each one's season is added to its key."""
    shared = {key for keys, _ in sides for key, n in Counter(map(tuple, keys)).items() if n > 1}
    for keys, seasons in sides:
        for key, season in zip(keys, seasons, strict=True):
            key += [season or ()] * (tuple(key) in shared)


def _merged(
    part: Part, values: Values, old: tuple[Any, ...], reader: Reader
) -> tuple[tuple[Any, ...], list[int]]:
    """The table's new rows, and where each imported row went."""
    rows = [] if part.mode is Mode.REPLACE else list(old)
    columns = [column for column in values.source.columns if column.name in values.columns]
    keys = [column for column in columns if column.name in _KEYS[part.table.name]]
    ours = [[c.get(row) for c in keys] for row in rows] if part.mode is Mode.UPDATE else []
    theirs = [[values.columns[c.name][n] for c in keys] for n in range(len(values.row_numbers))]
    if ours and "season" in values.columns:
        _tell_apart((ours, [row.season for row in rows]), (theirs, values.columns["season"]))
    by_key: dict[tuple[Any, ...], list[int]] = {}
    for place, key in enumerate(ours):
        by_key.setdefault(tuple(key), []).append(place)
    places: list[int] = []
    updated: set[int] = set()
    blank = _blank_row(part.table)
    for index, key in enumerate(theirs):
        found = by_key.get(tuple(key), [])
        if len(found) > 1 or updated & {*found}:
            reason = "several rows of the project match it" if found[1:] else "it comes twice"
            reader.problems.append(Problem(f"cannot update by name: {reason}", values.place(index)))
        if not found:
            rows.append(blank)
        place = found[0] if found else len(rows) - 1
        for column in columns:
            value = values.columns[column.name][index]
            # An update may set a price to 0, which reads the same as a blank once it is parsed.
            if value is not None and (column.name, index) not in values.blanks:
                rows[place] = column.set(rows[place], value)
        places.append(place)
        updated.add(place)
    return tuple(rows), places
