"""A whole project from a folder or a workbook, whose tables are found by their names."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from railplanner.files.tables.layout import find_layout, key_of
from railplanner.files.tables.merging import Imported, Part, columns_for, import_parts
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.settings import SETTINGS_TABLE, given_settings, read_settings
from railplanner.files.tables.sheet import Sheet
from railplanner.files.tables.sheets import read_sheets, table_files
from railplanner.model import InputError, Month, Problem, Project
from railplanner.model.columns import JOBS, LOGS, READINGS, TABLES

IMPORTED = TABLES | LOGS


def table_named(name: str) -> str | None:
    """The table that a sheet or a file is named after."""
    key = key_of(name)
    singular = {"policy": "policies"} | {table[:-1]: table for table in IMPORTED}
    return key if key in (*IMPORTED, SETTINGS_TABLE) else singular.get(key)


def _named_sheets(source: Path, options: ReadOptions) -> tuple[dict[str, Sheet], list[str]]:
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
        name = table_named(sheet.name)
        is_first = next(other for other in sheets if other.file == sheet.file) is sheet
        if not name and is_first and source.is_dir():
            name = table_named(Path(sheet.file).stem)
        if name is None:
            skipped.append(f"{sheet.place} was skipped: no table has its name")
        elif found.setdefault(name, sheet) is not sheet:
            raise InputError(f"{found[name].place} and {sheet.place} are both the {name} table")
    return found, skipped


def lacks_work(project: Project) -> bool:
    """Whether it has km limits, but nothing that would run any km."""
    return not project.single_jobs and any(level.km_limit for level in project.policies)


def _read_project(source: Path, options: ReadOptions, settings: Mapping[str, Any]) -> Imported:
    """A whole project from a folder or a workbook. `settings` override its `project` table."""
    sheets, skipped = _named_sheets(source, options)
    missing = [name for name, table in TABLES.items() if not table.optional and name not in sheets]
    kind = "file such as {}.csv" if source.is_dir() else "sheet named {}"
    if missing:
        raise InputError(
            Problem(f"there is no {kind.format(name)}", str(source)) for name in missing
        )
    for name, table in TABLES.items():
        if (name == JOBS.name or not table.optional) and name in sheets and sheets[name].is_empty:
            raise InputError(f"{sheets[name].place}: is empty; it needs at least a header")
    stored: dict[str, Any] = {}
    if sheet := sheets.get(SETTINGS_TABLE):
        stored = read_settings(sheet, options)
        if not stored:
            skipped.append(f"{sheet.place} was skipped: it gives no start and months")
    known = stored | dict(settings)
    if absent := [name for name in ("start", "months") if name not in known]:
        raise InputError(f"the horizon is not known; give --{' and --'.join(absent)}")
    known.setdefault("name", source.resolve().stem)
    project = Project(**known)
    parts: list[Part] = []
    for name, table in IMPORTED.items():
        if name in sheets:
            layout = find_layout(sheets[name], columns_for(table, project, parts))
            parts.append(Part(table, sheets[name], layout))
    imported = import_parts(project, parts, options, whole=True)
    if not sheets.keys() & {JOBS.name, READINGS.name} and lacks_work(imported.project):
        cure = "add one, or give the vehicles their usual km_per_day or km_per_year"
        raise InputError(f"{source}: there is no {kind.format(JOBS.name)}; {cure}")
    return replace(imported, skipped=(*skipped, *imported.skipped))


def import_tables(
    source: str | Path,
    start: Month | str | None = None,
    months: int | None = None,
    *,
    currency: str | None = None,
    reassignment_cost: float | None = None,
    options: ReadOptions | None = None,
    stand_in_days: int | None = None,
    stand_in_cost: float | None = None,
    hire_per_day: float | None = None,
    unknown_levels: str | None = None,
) -> Imported:
    """Read a project from a folder of CSV files or from a workbook.

    The horizon and prices may be left out if the tables were exported from a project. Raises
    InputError with every error, each with its file, row and column.
    """
    settings = given_settings(
        start,
        months,
        currency,
        reassignment_cost,
        stand_in_days=stand_in_days,
        stand_in_cost=stand_in_cost,
        hire_per_day=hire_per_day,
        unknown_levels=unknown_levels,
    )
    return _read_project(Path(source), options or ReadOptions(), settings)
