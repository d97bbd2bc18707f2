"""The choices for a workbook, in a form that still fits when its rows and columns have moved."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, Literal

import msgspec

from railplanner.files.atomic import read_bytes, write_file
from railplanner.files.tables.mapping.guess import date_in_title, labelled_above, undated
from railplanner.files.tables.options import DateOrder, Decimal, Hidden
from railplanner.files.tables.sources.sheet import Sheet, cell_at, sheet_in, text_of
from railplanner.files.tables.structure.bound_sheet import IMPORTED, Mode, Part
from railplanner.files.tables.structure.fleet_lists import AS_OF, USUAL_KM
from railplanner.files.tables.structure.layout import (
    Layout,
    Unsure,
    head_of,
    headers_of,
    key_of,
    match_headers,
)
from railplanner.files.tables.structure.planned_months import Planned
from railplanner.files.tables.structure.values import first_text
from railplanner.model import InputError, Project
from railplanner.model.columns import Column
from railplanner.model.rows import grouped_by
from railplanner.text import tr

FORMAT, VERSION = "railplanner-mapping", 2
SUFFIX = ".json"
_MAX_BYTES = 16 * 2**20


class _Saved(msgspec.Struct, frozen=True, omit_defaults=True, forbid_unknown_fields=True):
    pass


class Mend(_Saved, frozen=True):
    """It holds for as long as that row's cell still has the same text."""

    row: str  # its first text
    column: int  # a place among the saved headers; -1 to skip the row
    was: str = ""
    now: str = ""
    # What tells the row from others with that first text, by column. Version 1 did not have it.
    cells: tuple[tuple[int, str], ...] = ()


class SheetMapping(_Saved, frozen=True):
    sheet: str
    table: str  # empty for a sheet that is skipped
    columns: tuple[tuple[str, str], ...] = ()  # each header, and its column or ""
    header_rows: int = 1  # 0 for none
    mode: Mode = Mode.ADD
    fixed: dict[str, str] = {}
    prefix: str = ""
    as_of: Literal["", "title", "given"] = ""  # where that date comes from, each time anew
    ends_before: str | None = None  # the first text below the table
    planned: Planned | None = None
    mends: tuple[Mend, ...] = ()
    labelled: tuple[str, ...] = ()  # of `fixed`: those that are read anew from above the header


class Settings(_Saved, frozen=True):
    """For a new project."""

    months: int | None = None
    currency: str | None = None
    reassignment_cost: float | None = None
    stand_in_days: int | None = None
    stand_in_cost: float | None = None
    hire_per_day: float | None = None
    unknown_levels: str | None = None


class Answers(_Saved, frozen=True):
    """The fields of ReadOptions that hold from month to month."""

    decimal: Decimal | None = None
    date_order: DateOrder | None = None
    encoding: str | None = None
    usual_work: bool = False
    hidden: Hidden | None = None
    answers: dict[str, str] = {}


class Mapping(_Saved, frozen=True):
    format: str
    version: int
    sheets: tuple[SheetMapping, ...]
    settings: Settings = Settings()
    answers: Answers = Answers()


def settings_of(project: Project) -> Settings:
    return Settings(**{name: getattr(project, name) for name in Settings.__struct_fields__})


def given(saved: Settings | Answers) -> dict[str, Any]:
    return {
        name: value for name, value in msgspec.structs.asdict(saved).items() if value is not None
    }


def save_mapping(mapping: Mapping, path: Path) -> None:
    write_file(path, msgspec.json.format(msgspec.json.encode(mapping)) + b"\n")


def load_mapping(path: Path) -> Mapping:
    data = read_bytes(path, _MAX_BYTES).removeprefix(b"\xef\xbb\xbf")
    try:
        content = msgspec.json.decode(data)
        if not isinstance(content, dict) or content.get("format") != FORMAT:
            raise InputError(
                tr(
                    "{file}: is not a mapping; save one from the import dialog",
                    code="wrong_format",
                    file=path,
                )
            )
        if content.get("version") not in range(1, VERSION + 1):
            raise InputError(
                tr(
                    "{file}: was saved by a newer version of RailPlanner",
                    code="newer_version",
                    file=path,
                )
            )
        mapping = msgspec.convert(content, Mapping)
    except (msgspec.MsgspecError, UnicodeError, RecursionError) as error:
        raise InputError(
            tr(
                "{file}: is damaged, or is not a mapping: {fault}",
                code="damaged_file",
                file=path,
                fault=error,
            )
        ) from None
    for sheet in mapping.sheets:
        if sheet.table and sheet.table not in IMPORTED:
            raise InputError(
                tr(
                    "{place}: there is no table '{name}'",
                    code="unknown_name",
                    place=sheet_in(path, sheet.sheet),
                    name=sheet.table,
                )
            )
    return mapping


def identities(headers: Sequence[str]) -> list[tuple[str, int]]:
    """Each header's key, and how many equal ones come before it."""
    seen, found = Counter[str](), []
    for key in (key_of(undated(header)) for header in headers):
        found.append((key, seen[key]))
        seen[key] += 1
    return found


def mapping_of(part: Part) -> SheetMapping:
    sheet, layout = part.sheet, part.layout
    fixed = dict(layout.fixed)
    as_of = fixed.pop(AS_OF.name, None)
    below = map(first_text, sheet.rows[layout.last + 1 :]) if layout.last is not None else ()
    keys = [n for n, name in layout.columns.items() if name in part.table.key + part.table.tiebreak]
    rows = range(layout.header + 1, len(sheet.rows)) if layout.skipped_rows or layout.mends else ()
    alike = Counter(_cells_at(sheet, row, keys) for row in rows)

    def mend(row: int, column: int, now: str = "") -> Mend:
        is_enough = keys and alike[_cells_at(sheet, row, keys)] == 1
        cells = _cells_at(sheet, row, keys if is_enough else range(sheet.width))
        was = _text_at(sheet, row, column) if column >= 0 else ""
        return Mend(first_text(sheet.rows[row]), column, was, now, cells)

    mends = [mend(row, -1) for row in sorted(layout.skipped_rows)]
    mends += [mend(row, column, now) for (row, column), now in sorted(layout.mends.items())]
    mends += [Mend(each.text, -1) for each in layout.unsure if each.column is None]
    above = labelled_above(sheet, layout)
    return SheetMapping(
        sheet.name,
        part.table.name,
        tuple((header, layout.columns.get(n, "")) for n, header in enumerate(part.headers)),
        layout.header_rows if layout.header >= 0 else 0,
        part.mode,
        fixed,
        layout.prefix,
        "" if not as_of else "title" if as_of == date_in_title(sheet, layout) else "given",
        next(filter(None, below), None),
        part.planned,
        tuple(mends),
        tuple(name for name in USUAL_KM if name in above and fixed.get(name) == above[name]),
    )


def _cells_at(sheet: Sheet, row: int, columns: Iterable[int]) -> tuple[tuple[int, str], ...]:
    return tuple((column, _text_at(sheet, row, column)) for column in columns)


def _text_at(sheet: Sheet, row: int, column: int) -> str:
    return text_of(cell_at(sheet.rows[row], column))


def locate(saved: SheetMapping, sheet: Sheet) -> tuple[Layout, dict[int, int], list[str]]:
    """The sheet's header with the saved columns, where each saved column is now, and the headers
    that are used but not there. A header that now comes more often than it did is not trusted."""
    head, filled = head_of(sheet)
    ours = identities([header for header, _ in saved.columns])
    used = {n for n, (_, name) in enumerate(saved.columns) if name}
    counts, best = Counter(key for key, _ in ours), (-1, dict[int, int]())
    for row in filled if saved.header_rows else [-1]:
        theirs = identities(headers_of(head, row, max(saved.header_rows, 1)))
        now = Counter(key for key, _ in theirs)
        places = {
            own: n for n, own in enumerate(theirs) if now[own[0]] == counts[own[0]] or not own[0]
        }
        moved = {n: places[own] for n, own in enumerate(ours) if own in places}
        if len(used & moved.keys()) > len(used & best[1].keys()):
            best = row, moved
    header, moved = best
    columns = {moved[n]: saved.columns[n][1] for n in sorted(used) if n in moved}
    missing = [saved.columns[n][0] or saved.columns[n][1] for n in sorted(used - moved.keys())]
    return Layout(header, columns, max(saved.header_rows, 1)), moved, missing


def part_from(saved: SheetMapping, sheet: Sheet, columns: Sequence[Column]) -> Part:
    """With the saved columns that the sheet has, and any new ones that go by their own names."""
    layout, moved, _ = locate(saved, sheet)
    headers = headers_of(sheet, layout.header, layout.header_rows)
    own = match_headers(headers, columns).items()
    new = {n: name for n, name in own if n not in moved.values() and name not in layout.names}
    above = labelled_above(sheet, layout) if saved.labelled else {}
    fixed = saved.fixed | {name: above[name] for name in saved.labelled if name in above}
    if saved.as_of == "title" and (day := date_in_title(sheet, layout)):
        fixed[AS_OF.name] = day
    first = layout.header + 1
    is_needed = saved.mends or saved.ends_before is not None
    names = [first_text(row) for row in sheet.rows[first:]] if is_needed else []
    last = first + names.index(saved.ends_before) - 1 if saved.ends_before in names else None
    mends: dict[tuple[int, int], str] = {}
    skipped, unsure = set(), []
    by_name = grouped_by(range(first, first + len(names)), lambda row: names[row - first])
    for mend, times in Counter(saved.mends).items():
        cells = [*mend.cells, *([(mend.column, mend.was)] if mend.column >= 0 else [])]
        rows = [
            row
            for row in by_name.get(mend.row, ())
            if all(n not in moved or _text_at(sheet, row, moved[n]) == text for n, text in cells)
        ]
        if mend.column >= 0 and mend.column not in moved:
            continue
        if not mend.cells and len(rows) > times:
            unsure.append(Unsure(mend.row, tuple(rows), moved.get(mend.column), mend.now))
        elif mend.column < 0:
            skipped.update(rows)
        else:
            mends |= {(row, moved[mend.column]): mend.now for row in rows}
    layout = replace(
        layout,
        columns={**new, **layout.columns},
        last=last,
        fixed=fixed,
        prefix=saved.prefix,
        mends=mends,
        skipped_rows=frozenset(skipped),
        declined=frozenset(now for n, now in moved.items() if not saved.columns[n][1]),
        unsure=tuple(unsure),
    )
    return Part(IMPORTED[saved.table], sheet, layout, saved.mode, planned=saved.planned)
