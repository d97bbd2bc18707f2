"""Tells a table's rows of data from the titles, totals and notes around them."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

from railplanner.files.tables.layout import Layout, headers_of
from railplanner.files.tables.sheet import Sheet, text_of
from railplanner.model import Problem
from railplanner.model.checks import BLANKS
from railplanner.model.columns import Column, Kind

_TOTAL = re.compile(
    r"(grand |sub)?(totals?|sum|suma|summe|razem|ogółem|łącznie|celkem|gesamt|average|σ)"
    r"([\s:(-]+((\d+|km|all|fleet|jobs|vehicles)\b.*)?)?",
    re.IGNORECASE,
)
END_MARK = "# end of table"  # says that the row above it is data, even if it is called Total


@dataclass(frozen=True)
class Source:
    """A table in a sheet. Two of a sheet's columns must not map to one of `columns`."""

    sheet: Sheet
    layout: Layout
    columns: Sequence[Column]
    whole_rows: bool = True  # False for a block of cells, in which every row counts


def looks_like_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text))


def _footer(source: Source, rows: list[list[Any]], row_numbers: list[int]) -> str | None:
    """Why the table's last row is not data, if it is not."""
    filled = [text for text in map(text_of, rows[-1]) if text]
    required = {
        column.name: column for column in source.columns if column.required or column.needed_without
    }
    if looks_like_total(filled[0]):
        names = [
            text_of(cell)
            for index, cell in enumerate(rows[-1])
            if (column := required.get(source.layout.columns.get(index, "")))
            and column.kind is Kind.NAME
        ]
        # A row that names a type or a level as well is data, whatever it is called.
        is_data = len(names) > 1 and all(any(map(str.isalpha, name)) for name in names)
        return None if is_data else "a totals row"
    after_gap = len(row_numbers) > 1 and row_numbers[-1] - row_numbers[-2] > 1
    is_sentence = after_gap and len(required) > 1 and filled[0].count(" ") >= 2
    is_note = len(filled) == 1 and (is_sentence or filled[0].startswith("# "))
    return "a note below the table" if is_note else None


@dataclass
class Body:
    """A table's rows of data, their numbers in the sheet, and what was said of the other rows."""

    rows: list[list[Any]] = field(default_factory=list)
    row_numbers: list[int] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)


def body_of(source: Source) -> Body:
    sheet, layout, body = source.sheet, source.layout, Body()
    first = layout.header + 1
    if not source.whole_rows:
        return Body(sheet.rows[first:], list(range(first + 1, len(sheet.rows) + 1)))

    def skip(number: int, row: list[Any], reason: str) -> None:
        if text := next(filter(None, map(text_of, row)), None):
            body.skipped.append(
                f"{sheet.place}: row {number} ('{text[:40]}') was skipped: {reason}"
            )

    for number, row in enumerate(sheet.rows[: max(first - layout.header_rows, 0)], 1):
        skip(number, row, "above the header")
    header_row = sheet.rows[layout.header] if 0 <= layout.header < len(sheet.rows) else None
    # The template has a row with only a yes or no in it, ready to be filled in.
    flags = {column.name for column in source.columns if column.kind is Kind.FLAG}
    mapped, rows = [n for n, name in layout.columns.items() if name not in flags], body.rows
    for number, row in enumerate(sheet.rows[first:], first + 1):
        if not any(text_of(row[index]) not in BLANKS for index in mapped if index < len(row)):
            skip(number, row, "nothing in the table's columns")
        elif row == header_row:
            skip(number, row, "the header again")
        elif sheet.delimiter and header_row and any(map(text_of, row[len(header_row) :])):
            message = (
                f"has {len(row)} cells, but the header has {len(header_row)}; a number or a "
                f"name that holds '{sheet.delimiter}' needs quotation marks"
            )
            body.problems.append(Problem(message, f"{sheet.place}, row {number}"))
        else:
            rows.append(row)
            body.row_numbers.append(number)
    if rows and text_of(rows[-1][0]) == END_MARK:
        del rows[-1], body.row_numbers[-1]
        return body
    while rows and (reason := _footer(source, rows, body.row_numbers)):
        skip(body.row_numbers.pop(), rows.pop(), reason)
    return body


def missing_columns(source: Source) -> list[Problem]:
    sheet, layout = source.sheet, source.layout
    if sheet.is_empty:
        return []
    present = set(layout.columns.values())
    absent = [
        c.name
        for c in source.columns
        if (c.required or c.needed_without) and not present & {c.name, c.needed_without}
    ]
    headers = [text[:30] for text in headers_of(sheet, layout.header, layout.header_rows) if text]
    return [
        Problem(
            f"there is no column '{name}' in the header, which has: {', '.join(headers[:12])}",
            f"{sheet.place}, row {layout.header + 1}",
        )
        for name in absent
    ]
