"""Reads a block of cells from the clipboard."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.sources.any_format import split_text
from railplanner.files.tables.structure.layout import Layout, headers_of, match_headers
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Source
from railplanner.model import InputError
from railplanner.model.columns import Column
from railplanner.text import tr, trn


def read_block(
    text: str,
    columns: Sequence[Column],
    first: int,
    options: ReadOptions,
    currency: str,
    known: Sequence[Column],
    notes: list[str],
) -> list[dict[Column, Any]]:
    """Rows of values for `columns`, from the one at `first` on.

    If the block begins with a row of headers, those say where among the `known` columns each goes.
    What is skipped or assumed is added to `notes`.
    """
    sheet = split_text(text, "", tr("the pasted cells"), delimiter="\t")
    sheet.require_readable()
    if not sheet.width:
        sheet = replace(sheet, rows=[[""]] * max(len(sheet.rows), 1))
    headers = headers_of(sheet, 0)
    named = match_headers(headers, known)
    if len(sheet.rows) > 1 and 2 * len(named) > sum(map(bool, headers)):
        layout, columns = Layout(0, named), known
    elif first + sheet.width > len(columns):
        raise InputError(
            trn(
                "the pasted cells are {count} column wide, but only {room} fit from here on",
                "the pasted cells are {count} columns wide, but only {room} fit from here on",
                sheet.width,
                code="too_many_cells",
                room=len(columns) - first,
            )
        )
    else:
        layout = Layout(-1, {n: columns[first + n].name for n in range(sheet.width)})
    reader = Reader(options, currency)
    (values,) = reader.read([Source(sheet, layout, columns, whole_rows=False)])
    reader.raise_problems()
    notes += reader.remarks
    cells = {column: values.columns[column.name] for column in values.given}
    # A limit that was split off into another column leaves that column's other rows alone.
    return [
        {c: own[row] for c, own in cells.items() if c.name in layout.names or own[row] is not None}
        for row in range(len(values.rows))
    ]
