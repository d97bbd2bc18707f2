"""Reads files by a saved mapping, with no one there to ask."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from railplanner.files.tables.mapping.saved import Mapping, SheetMapping, given, locate, part_from
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.sources.any_format import read_sheets, table_files
from railplanner.files.tables.sources.sheet import Sheet
from railplanner.files.tables.structure.bound_sheet import IMPORTED, Part, columns_for, most_rows_of
from railplanner.files.tables.structure.fleet_lists import AS_OF
from railplanner.files.tables.structure.layout import key_of
from railplanner.model import InputError, Problem, Project


def with_answers(options: ReadOptions, mapping: Mapping) -> ReadOptions:
    """What the user says now goes before what was saved."""
    unsaid = {
        name: value for name, value in given(mapping.answers).items() if not getattr(options, name)
    }
    return replace(options, **unsaid)


def sheets_for(source: Path, mapping: Mapping, options: ReadOptions) -> list[Sheet]:
    tables = {key_of(saved.sheet): saved.table for saved in mapping.sheets}

    def most_rows(name: str) -> int:
        return 0 if tables.get(key_of(name)) == "" else most_rows_of(tables.get(key_of(name)))

    return read_sheets(
        table_files(source) if source.is_dir() else [source], options.encoding, most_rows
    )


def mapped_parts(
    mapping: Mapping,
    sheets: list[Sheet],
    project: Project,
    options: ReadOptions,
    tables: Collection[str] = IMPORTED,
) -> tuple[list[Part], list[str]]:
    """The parts for those tables, and notes on the sheets that are skipped. Raises InputError if a
    sheet or a header is no longer there."""
    known = {key_of(saved.sheet) for saved in mapping.sheets}
    new = [sheet for sheet in sheets if key_of(sheet.name) not in known]
    parts: list[Part] = []
    problems: list[Problem] = []
    wanted = (saved for saved in mapping.sheets if saved.table in tables)
    for saved in sorted(wanted, key=lambda saved: list(IMPORTED).index(saved.table)):
        named = [sheet for sheet in sheets if key_of(sheet.name) == key_of(saved.sheet)]
        # A file or a sheet may be named after its month.
        renamed = [] if named else [sheet for sheet in new if not locate(saved, sheet)[2]]
        if not named and len(renamed) != 1:
            problems.append(Problem(f"there is no sheet '{saved.sheet}', which the mapping uses"))
            continue
        sheet = (named or renamed)[0]
        sheet.require_readable()
        new = [other for other in new if other is not sheet]
        columns = columns_for(IMPORTED[saved.table], project, parts)
        parts.append(part := part_from(saved, sheet, columns))
        problems += _faults(saved, part, {column.name for column in columns}, options)
    if problems:
        raise InputError(problems)
    return parts, [f"{sheet.place} was skipped: the mapping does not know it" for sheet in new]


def _faults(
    saved: SheetMapping, part: Part, names: set[str], options: ReadOptions
) -> Iterator[Problem]:
    place = part.sheet.place
    for header in locate(saved, part.sheet)[2]:
        yield Problem(f"there is no column '{header}', which the mapping uses", place)
    for name in sorted(part.layout.names - names):
        yield Problem(f"the mapping fills '{name}', which is no column of {saved.table}", place)
    if saved.as_of and AS_OF.name not in part.layout.names and not options.as_of:
        yield Problem("give the day that its km are as of, with --as-of", place)
    if saved.ends_before is not None and part.layout.last is None:
        yield Problem(f"the table ended above '{saved.ends_before}', which is not there", place)
