"""Reads a block of cells from the clipboard."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.sources.any_format import split_text
from railplanner.files.tables.structure.data_rows import Source
from railplanner.files.tables.structure.layout import Layout, headers_of, match_headers
from railplanner.files.tables.structure.reader import Reader
from railplanner.model import InputError
from railplanner.model.columns import Column


def read_block(
    text: str,
    columns: Sequence[Column],
    first: int,
    options: ReadOptions,
    currency: str,
    known: Sequence[Column] = (),
    notes: list[str] | None = None,
) -> list[dict[Column, Any]]:
    """Rows of values for `columns`, from the one at `first` on.

    If the block begins with a row of headers, those say where among the `known` columns each goes.
    What is skipped or assumed is added to `notes`.
    """
    sheet = split_text(text, "", "the pasted cells", delimiter="\t")
    sheet.require_readable()
    if not sheet.width:
        sheet = replace(sheet, rows=[[""]] * max(len(sheet.rows), 1))
    headers = headers_of(sheet, 0)
    named = match_headers(headers, known or columns)
    if len(sheet.rows) > 1 and 2 * len(named) > sum(map(bool, headers)):
        layout, columns = Layout(0, named), known or columns
    elif first + sheet.width > len(columns):
        raise InputError(
            f"the pasted cells are {sheet.width} columns wide, "
            f"but only {len(columns) - first} fit from here on"
        )
    else:
        layout = Layout(-1, {n: columns[first + n].name for n in range(sheet.width)})
    reader = Reader(options, currency)
    (values,) = reader.read([Source(sheet, layout, columns, whole_rows=False)])
    reader.raise_problems()
    pasted = [column for column in columns if column.name in values.columns]
    rows = range(len(values.row_numbers))
    if notes is not None:
        notes += reader.remarks
    block = [{column: values.columns[column.name][row] for column in pasted} for row in rows]
    # A limit that was split off into another column leaves that column's other rows alone.
    return [
        {c: v for c, v in row.items() if c.name in layout.names or v is not None} for row in block
    ]
