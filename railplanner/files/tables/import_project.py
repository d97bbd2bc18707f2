"""A whole project from a folder or a workbook: by names, by guesses, or by a mapping."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from railplanner.files.lookup import is_folder
from railplanner.files.tables.mapping.apply import mapped_parts, with_answers
from railplanner.files.tables.mapping.choices import Choices
from railplanner.files.tables.mapping.guess import guess_under
from railplanner.files.tables.mapping.saved import given, load_mapping
from railplanner.files.tables.merge import Imported, import_parts
from railplanner.files.tables.options import AmbiguityError, ReadOptions, TableError, is_left_out
from railplanner.files.tables.settings import SETTINGS_TABLE, given_settings, read_settings
from railplanner.files.tables.sources.any_format import WORKBOOK_SUFFIXES, read_sheets, table_files
from railplanner.files.tables.sources.sheet import Sheet, letter_of
from railplanner.files.tables.structure.bound_sheet import (
    IMPORTED,
    Mode,
    Part,
    columns_for,
    most_rows_by_name,
    most_rows_of,
    table_named,
)
from railplanner.files.tables.structure.fleet_lists import USUAL_KM
from railplanner.files.tables.structure.layout import find_layout
from railplanner.files.tables.structure.notes import IS_HIDDEN, unused, was_skipped
from railplanner.files.tables.structure.values import Source, missing_columns
from railplanner.model import InputError, Month, Problem, Project
from railplanner.model.checks.cells import as_name
from railplanner.model.columns import JOBS, NEEDED, READINGS
from railplanner.text import all_of, one_of, tr


def lacks_work(project: Project) -> bool:
    """Whether it has km limits, but nothing that would run any km."""
    return not project.single_jobs and any(level.km_limit for level in project.policies)


def _most_rows(file: str, sheet: str) -> int:
    """By the sheet's name, or else by its file's. One that neither names is not read."""
    table = table_named(sheet) or table_named(file)
    return most_rows_of(table) if table else 0


def _named_sheets(source: Path, options: ReadOptions) -> tuple[dict[str, Sheet], list[str]]:
    """A folder's or a workbook's sheets by table, and notes on the ones that were skipped."""
    files, unnamed = table_files(source), tr("no table has its name")
    strays = [file for file in files if is_folder(source) and not table_named(file.stem)]
    skipped = [was_skipped(file.name, unnamed) for file in strays]
    files = [file for file in files if file not in strays]
    books = [
        file for file in files if is_folder(source) and file.suffix.lower() in WORKBOOK_SUFFIXES
    ]
    others = [file for file in files if file not in books]
    sheets = read_sheets(others, options.encoding, partial(_most_rows, ""))
    for book in books:
        sheets += read_sheets([book], options.encoding, partial(_most_rows, book.stem))
    found: dict[str, Sheet] = {}
    for sheet in sheets:
        name = table_named(sheet.name)
        shown = (other for other in sheets if other.file == sheet.file and not other.is_hidden)
        if not name and is_folder(source) and next(shown, None) is sheet:
            name = table_named(Path(sheet.file).stem)
        if name is None:
            skipped.append(was_skipped(sheet.place, unnamed))
        elif is_left_out(sheet, options):
            skipped.append(was_skipped(sheet.place, IS_HIDDEN))
        elif found.setdefault(name, sheet) is not sheet:
            raise InputError(
                tr(
                    "{one} and {other} are both the {table} table",
                    code="duplicate_table",
                    one=found[name].place,
                    other=sheet.place,
                    table=name,
                )
            )
    return found, skipped


def _new_project(source: Path, settings: Mapping[str, Any]) -> Project:
    if absent := [f"--{name}" for name in ("start", "months") if name not in settings]:
        raise InputError(
            tr("the horizon is not known; give {flags}", code="missing_value", flags=all_of(absent))
        )
    return Project(**{"name": as_name(source.resolve().stem), **settings})


def _named_parts(sheets: Mapping[str, Sheet], project: Project) -> tuple[list[Part], list[str]]:
    """Headers are guessed at only where a table cannot do without. Otherwise a guess is a hint."""
    parts: list[Part] = []
    hints = []
    for name, table in ((name, table) for name, table in IMPORTED.items() if name in sheets):
        sheet, columns = sheets[name], columns_for(table, project, parts)
        part = Part(table, sheet, find_layout(sheet, columns))
        if lacking := missing_columns(Source(sheet, part.layout, columns)):
            guess = Choices([], project, parts=parts).guessed(sheet, table)
            if len(missing_columns(Source(sheet, guess.layout, columns))) < len(lacking):
                part = replace(part, layout=guess.layout)
        else:
            guessed = guess_under(sheet, table, columns, part.layout).columns.items()
            hints += [
                tr(
                    "{place}: if column {letter} ('{header}') is {column}, name it so",
                    place=sheet.place,
                    letter=letter_of(n),
                    header=part.headers[n],
                    column=column,
                )
                for n, column in guessed
                if n not in part.layout.columns
            ]
        parts.append(part)
    return parts, hints


def _guessed_parts(
    source: Path, start: Month, options: ReadOptions
) -> tuple[list[Part], list[str]]:
    sheets = read_sheets(table_files(source), options.encoding, most_rows_by_name)
    parts, why = Choices(sheets, Project(start, 1)).parts, tr("it holds no known table")
    left = (sheet for place, sheet in enumerate(sheets) if place not in parts)
    notes = [unused(s, why).told() for s in left if table_named(s.name) != SETTINGS_TABLE]
    return list(parts.values()), notes


def _no_table(source: Path, name: str) -> str:
    if is_folder(source):
        return tr("there is no file such as {file}", code="missing_table", file=f"{name}.csv")
    return tr("there is no sheet named {name}", code="missing_table", name=name)


def _by_names(source: Path, options: ReadOptions, settings: Mapping[str, Any]) -> Imported:
    """`settings` override the `project` table."""
    sheets, skipped = _named_sheets(source, options)
    for name, sheet in sheets.items():
        sheet.require_readable()
        if name in (JOBS.name, *NEEDED) and sheet.is_empty:
            raise InputError(
                tr(
                    "{place}: is empty; it needs at least a header",
                    code="empty_file",
                    place=sheet.place,
                )
            )
        if sheet.is_empty:
            skipped.append(unused(sheet, tr("it is empty")).told())
    if SETTINGS_TABLE in sheets:
        settings = read_settings(sheets[SETTINGS_TABLE], options, skipped) | dict(settings)
    if missing := [name for name in NEEDED if name not in sheets]:
        parts: list[Part] = []
        with suppress(InputError):  # a file that was never meant to be a table
            parts, notes = _guessed_parts(source, settings.get("start") or Month(2000, 1), options)
        if not {part.table.name for part in parts}.issuperset(NEEDED):
            problems = (Problem(_no_table(source, name), str(source)) for name in missing)
            raise TableError(problems, skipped)
        project, skipped = _new_project(source, settings), notes
    else:
        project = _new_project(source, settings)
        parts, hints = _named_parts(sheets, project)
        skipped += hints
    imported = _whole(project, parts, options, skipped)
    if not {part.table for part in parts} & {JOBS, READINGS} and lacks_work(imported.project):
        lack, columns = _no_table(source, JOBS.name), one_of(USUAL_KM)
        message = (
            tr(
                "{lack}; add one, or give the vehicles their usual {columns}, or take those from "
                "their records with {flag}",
                lack=lack,
                columns=columns,
                flag="--usual-work",
            )
            if missing
            else tr(
                "{lack}; add one, or give the vehicles their usual {columns}",
                lack=lack,
                columns=columns,
            )
        )
        raise TableError([Problem(message, str(source))], imported.skipped)
    return imported


def _by_mapping(
    source: Path, path: Path, options: ReadOptions, settings: Mapping[str, Any]
) -> Imported:
    mapping = load_mapping(path)
    options = with_answers(options, mapping)
    project = _new_project(source, given(mapping.settings) | dict(settings))
    parts, notes = mapped_parts(mapping, source, project, options)
    skipped = [note.told() for note in notes]
    return _whole(project, [replace(part, mode=Mode.ADD) for part in parts], options, skipped)


def _whole(project: Project, parts: list[Part], options: ReadOptions, notes: list[str]) -> Imported:
    try:
        imported = import_parts(project, parts, options, whole=True)
    except TableError as error:
        if not isinstance(error, AmbiguityError):
            error.skipped += tuple(notes)
        raise
    return replace(imported, skipped=(*notes, *imported.skipped))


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
    mapping: str | Path | None = None,
) -> Imported:
    """Read a project from `source`, a folder of CSV files or a workbook. `options` settle what the
    files leave open. Raises InputError with every error, each with its file, row and column.

    `start`, `months`, `currency`, `reassignment_cost`, `stand_in_days`, `stand_in_cost`,
    `hire_per_day` and `unknown_levels` set those fields of the project. They may be left out if the
    tables have them, or `mapping` does: a file saved from the import dialog.
    """
    settings = given_settings(
        start,
        months,
        currency=currency,
        reassignment_cost=reassignment_cost,
        stand_in_days=stand_in_days,
        stand_in_cost=stand_in_cost,
        hire_per_day=hire_per_day,
        unknown_levels=unknown_levels,
    )
    if mapping is not None:
        return _by_mapping(Path(source), Path(mapping), options or ReadOptions(), settings)
    return _by_names(Path(source), options or ReadOptions(), settings)
