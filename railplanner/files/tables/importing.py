"""Tables into a project."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from railplanner.files.tables.layout import Layout, find_layout, headers_of, key_of
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.reader import Reader, Source, Values
from railplanner.files.tables.sheet import Sheet
from railplanner.files.tables.sheets import read_sheets, table_files
from railplanner.model import InputError, Month, Problem, Project, check_project
from railplanner.model.columns import POLICIES, TABLES, Column, Kind, Table, history_columns
from railplanner.model.dates import start_month

SETTINGS_TABLE = "project"
SETTINGS = (
    Column("name", "name", Kind.NAME, blank=""),
    Column("start", "start", Kind.MONTH, required=True),
    Column("months", "months", Kind.COUNT, required=True),
    Column("currency", "currency", Kind.NAME, required=True),
    Column("reassignment_cost", "reassignment_cost", Kind.MONEY, blank=0.0),
)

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


def table_named(name: str) -> str | None:
    """The table that a sheet or a file is named after."""
    key = key_of(name)
    singular = {"policy": "policies"} | {table[:-1]: table for table in TABLES}
    return key if key in (*TABLES, SETTINGS_TABLE) else singular.get(key)


def named_sheets(source: Path, options: ReadOptions) -> tuple[dict[str, Sheet], list[str]]:
    """A folder's or a workbook's sheets by table, and notes on the ones that were skipped."""
    skipped, files = [], [source]
    if source.is_dir():
        files = table_files(source)
        skipped = [
            f"{f.name} was skipped: no table has its name" for f in files if not table_named(f.stem)
        ]
        files = [file for file in files if table_named(file.stem)]
    found: dict[str, Sheet] = {}
    sheets = read_sheets(files, options.encoding)
    for sheet in sheets:
        file = sheet.place.removesuffix(f", sheet {sheet.name}")
        is_first = next(other for other in sheets if other.place.startswith(file)) is sheet
        name = table_named(sheet.name) or (
            table_named(Path(file).stem) if is_first and source.is_dir() else None
        )
        if name is None:
            skipped.append(f"{sheet.place} was skipped: no table has its name")
        elif found.setdefault(name, sheet) is not sheet:
            raise InputError(f"{found[name].place} and {sheet.place} are both the {name} table")
    return found, skipped


def read_project(
    source: Path,
    options: ReadOptions,
    settings: Mapping[str, Any],
) -> Imported:
    """A whole project from a folder or a workbook. `settings` override its `project` table."""
    sheets, skipped = named_sheets(source, options)
    missing = [name for name, table in TABLES.items() if not table.optional and name not in sheets]
    if missing:
        kind = "file such as {}.csv" if source.is_dir() else "sheet named {}"
        raise InputError(
            Problem(f"there is no {kind.format(name)}", str(source)) for name in missing
        )
    for name, table in TABLES.items():
        if not table.optional and sheets[name].is_empty:
            raise InputError(f"{sheets[name].place}: is empty; it needs at least a header")
    known = read_settings(sheets.get(SETTINGS_TABLE), options) | dict(settings)
    if absent := [name for name in ("start", "months") if name not in known]:
        raise InputError(f"the horizon is not known; give --{' and --'.join(absent)}")
    known.setdefault("name", source.resolve().stem)
    project = Project(**known)
    parts: list[Part] = []
    for name, table in TABLES.items():
        if name in sheets:
            layout = find_layout(sheets[name], columns_for(table, project, parts))
            parts.append(Part(table, sheets[name], layout))
    imported = import_parts(project, parts, options, whole=True)
    return replace(imported, skipped=(*skipped, *imported.skipped))


def read_settings(sheet: Sheet | None, options: ReadOptions) -> dict[str, Any]:
    """The horizon and the prices, from the one-row table that an export writes; else nothing."""
    if sheet is None or not {"start", "months"} <= {
        *(layout := find_layout(sheet, SETTINGS)).columns.values()
    }:
        return {}
    reader = Reader(options)
    (values,) = reader.read([Source(sheet, layout, SETTINGS)])
    reader.raise_problems()
    return {name: cells[0] for name, cells in values.columns.items() if cells}


def columns_for(table: Table, project: Project, parts: Iterable[Part]) -> tuple[Column, ...]:
    """A table's columns, with the history columns of the levels that `parts` are bringing in."""
    columns = table.columns_for(project)
    for part in parts if table.name == "vehicles" else ():
        if part.table is POLICIES:
            (values,) = Reader(ReadOptions()).read(
                [Source(part.sheet, part.layout, POLICIES.columns)]
            )
            for level in filter(None, values.columns.get("level", ())):
                columns += history_columns(level)
    return tuple(dict.fromkeys(columns))


def import_parts(
    project: Project, parts: Sequence[Part], options: ReadOptions, whole: bool = False
) -> Imported:
    """Raises InputError with every error at once. Errors in rows that the import leaves alone
    count only if `whole`."""
    reader = Reader(options, project.currency)
    sources = []
    for part in parts:
        columns = columns_for(part.table, project, parts)
        if part.mode is Mode.UPDATE:
            keys = _KEYS[part.table.name]
            columns = tuple(replace(c, required=c.required and c.name in keys) for c in columns)
        sources.append(Source(part.sheet, part.layout, columns))
    incomplete = [missing_columns(source) for source in sources]
    tables = reader.read(sources)
    reader.problems[:0] = [problem for problems in incomplete for problem in problems]
    if any(incomplete):
        reader.raise_problems()
    origins: dict[tuple[str, int | None], tuple[Values, int | None]] = {}
    for part, values in zip(parts, tables, strict=True):
        rows, places = _merged(part, values, getattr(project, part.table.name), reader)
        project = project.with_rows(part.table, rows)
        origins |= {(part.table.name, place): (values, row) for row, place in enumerate(places)}
        origins[part.table.name, None] = (values, None)
    warnings: list[Problem] = []
    for problem in check_project(project):
        if origin := origins.get((problem.table, problem.row)):
            values, row = origin
            if row in values.unread:
                continue
            problem = Problem(
                problem.message, values.place(row, problem.column), warning=problem.warning
            )
        elif not whole and problem.table != SETTINGS_TABLE:
            continue
        (warnings if problem.warning else reader.problems).append(problem)
    reader.raise_problems()
    return Imported(project, tuple(reader.skipped), tuple(warnings))


def missing_columns(source: Source) -> list[Problem]:
    sheet, layout = source.sheet, source.layout
    if sheet.is_empty:
        return []
    absent = [
        c.name for c in source.columns if c.required and c.name not in layout.columns.values()
    ]
    headers = [text[:30] for text in headers_of(sheet, layout.header, layout.header_rows) if text]
    return [
        Problem(
            f"there is no column '{name}' in the header, which has: {', '.join(headers[:12])}",
            f"{sheet.place}, row {layout.header + 1}",
        )
        for name in absent
    ]


def blank_row(table: Table) -> Any:
    cells = {c.field: "" if c.required and c.kind is Kind.NAME else c.blank for c in table.columns}
    return table.row_type(**cells)


def _merged(
    part: Part, values: Values, old: tuple[Any, ...], reader: Reader
) -> tuple[tuple[Any, ...], list[int]]:
    """The table's new rows, and where each imported row went."""
    rows = [] if part.mode is Mode.REPLACE else list(old)
    columns = [column for column in values.source.columns if column.name in values.columns]
    keys = [column for column in columns if column.name in _KEYS[part.table.name]]
    by_key: dict[tuple[Any, ...], list[int]] = {}
    for place, row in enumerate(rows if part.mode is Mode.UPDATE else ()):
        by_key.setdefault(tuple(column.get(row) for column in keys), []).append(place)
    places: list[int] = []
    updated: set[int] = set()
    blank = blank_row(part.table)
    for index in range(len(values.row_numbers)):
        found = by_key.get(tuple(values.columns[column.name][index] for column in keys), [])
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


def import_tables(
    source: str | Path,
    start: Month | str | None = None,
    months: int | None = None,
    *,
    currency: str | None = None,
    reassignment_cost: float | None = None,
    options: ReadOptions | None = None,
) -> Imported:
    """Read a project from a folder of CSV files or from a workbook.

    The horizon and prices may be left out if the tables were exported from a project. Raises
    InputError with every error, each with its file, row and column.
    """
    settings = given_settings(start, months, currency, reassignment_cost)
    return read_project(Path(source), options or ReadOptions(), settings)


def given_settings(
    start: Month | str | None,
    months: int | None,
    currency: str | None,
    reassignment_cost: float | None,
) -> dict[str, Any]:
    """Those that are not None, as fields of a project."""
    given = {
        "start": start and start_month(start),
        "months": months,
        "currency": currency,
        "reassignment_cost": reassignment_cost,
    }
    return {name: value for name, value in given.items() if value not in (None, "")}
