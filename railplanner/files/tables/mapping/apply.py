"""Reads files by a saved mapping, with no one there to ask."""

from collections.abc import Collection, Iterator
from dataclasses import replace
from pathlib import Path

from railplanner.files.tables.mapping.saved import Mapping, SheetMapping, given, locate, part_from
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.sources.any_format import read_sheets, table_files
from railplanner.files.tables.structure.bound_sheet import IMPORTED, Part, columns_for, most_rows_of
from railplanner.files.tables.structure.fleet_lists import AS_OF
from railplanner.files.tables.structure.layout import key_of
from railplanner.files.tables.structure.notes import Note
from railplanner.model import InputError, Problem, Project
from railplanner.text import tr


def with_answers(options: ReadOptions, mapping: Mapping) -> ReadOptions:
    """What the user says now goes before what was saved."""
    unsaid = {
        name: value for name, value in given(mapping.answers).items() if not getattr(options, name)
    }
    unsaid["answers"] = {**mapping.answers.answers, **options.answers}
    return replace(options, **unsaid)


def mapped_parts(
    mapping: Mapping,
    source: Path,
    project: Project,
    options: ReadOptions,
    tables: Collection[str] = IMPORTED,
) -> tuple[list[Part], list[Note]]:
    """The parts for those tables, and notes on the sheets that are skipped. Raises InputError if a
    sheet or a header is no longer there."""
    known = {key_of(saved.sheet): saved.table for saved in mapping.sheets}

    def most_rows(name: str) -> int:
        return 0 if known.get(key_of(name)) == "" else most_rows_of(known.get(key_of(name)))

    sheets = read_sheets(table_files(source), options.encoding, most_rows)
    new = [sheet for sheet in sheets if key_of(sheet.name) not in known]
    parts: list[Part] = []
    problems: list[Problem] = []
    wanted = (saved for saved in mapping.sheets if saved.table in tables)
    for saved in sorted(wanted, key=lambda saved: list(IMPORTED).index(saved.table)):
        named = [sheet for sheet in sheets if key_of(sheet.name) == key_of(saved.sheet)]
        # A file or a sheet may be named after its month.
        renamed = [] if named else [sheet for sheet in new if not locate(saved, sheet)[2]]
        if not named and len(renamed) != 1:
            problems.append(
                Problem(
                    tr(
                        "there is no sheet '{name}', which the mapping uses",
                        code="missing_table",
                        name=saved.sheet,
                    )
                )
            )
            continue
        sheet = (named or renamed)[0]
        sheet.require_readable()
        new = [other for other in new if other is not sheet]
        columns = columns_for(IMPORTED[saved.table], project, parts)
        parts.append(part := part_from(saved, sheet, columns))
        faults = _faults(saved, part, {column.name for column in columns}, options)
        problems += [Problem(fault, sheet.place) for fault in faults]
    if problems:
        raise InputError(problems)
    return parts, [Note(tr("the mapping does not know it"), sheet, skips=True) for sheet in new]


def _faults(
    saved: SheetMapping, part: Part, names: set[str], options: ReadOptions
) -> Iterator[str]:
    for header in locate(saved, part.sheet)[2]:
        yield tr(
            "there is no column '{name}', which the mapping uses",
            code="missing_column",
            name=header,
        )
    for name in sorted(part.layout.names - names):
        yield tr(
            "the mapping fills '{name}', which is no column of {table}",
            code="unknown_column",
            name=name,
            table=saved.table,
        )
    if saved.as_of and AS_OF.name not in part.layout.names and not options.as_of:
        yield tr(
            "give the day that its km are as of, with {flag}", code="missing_value", flag="--as-of"
        )
    if saved.ends_before is not None and part.layout.last is None:
        yield tr(
            "the table ended above '{text}', which is not there",
            code="missing_row",
            text=saved.ends_before,
        )
