"""Writes tables as one formatted workbook."""

import io
import tempfile
from collections.abc import Callable, Iterable, Sequence
from itertools import chain, islice
from typing import Any

from railplanner.files.atomic import cause_of
from railplanner.files.tables.export.csv_file import OutTable, cell_text, rows_to_write
from railplanner.files.tables.export.sheet_rows import write_rows
from railplanner.model import InputError
from railplanner.text import tr

_SHEET_ROWS = 1_048_575
# Typed into a text column, 0001 stays 0001.
_TEXTS = ("vehicle", "job", "type", "policy", "level", "workshop", "current_job", "season")
HEADER = {"bold": True, "bg_color": "#DCE6F1", "bottom": 1, "num_format": "@"}
_LOOKS = {
    "header": HEADER,
    "text": {"num_format": "@"},
    "date": {"num_format": "yyyy-mm-dd"},
    "month": {"num_format": "yyyy-mm"},
    "whole": {"num_format": "#,##0"},
    "number": {"num_format": "#,##0.00#"},
}


class _Buffer(io.BytesIO):
    def close(self) -> None:
        """After a failure, XlsxWriter's archive still writes to it as it is collected."""


def workbook_bytes(tables: Iterable[OutTable]) -> bytes:
    return book_bytes(lambda book: add_tables(book, tables))


def book_bytes(fill: Callable[[Any], None]) -> bytes:
    """`fill` adds the sheets to an XlsxWriter workbook, each from its top row down."""
    from xlsxwriter.exceptions import FileCreateError  # slow to import, and seldom needed

    try:
        with tempfile.TemporaryDirectory(
            prefix="railplanner-", ignore_cleanup_errors=True
        ) as folder:
            return _written(fill, folder)
    except (OSError, FileCreateError) as error:
        inner = error.args[0] if isinstance(error, FileCreateError) else error
        cause = cause_of(inner) if isinstance(inner, OSError) else str(inner)
        raise InputError(
            tr(
                "the workbook was not made: its temporary files could not be written, because "
                "{cause}; make room in the system's temporary folder, or export CSV files",
                code="cannot_write",
                cause=cause,
            )
        ) from None


def _written(fill: Callable[[Any], None], folder: str) -> bytes:
    import xlsxwriter

    out = _Buffer()
    with xlsxwriter.Workbook(out, {"constant_memory": True, "tmpdir": folder}) as book:
        fill(book)
    return out.getvalue()


def add_tables(book: Any, tables: Iterable[OutTable]) -> None:
    formats = {name: book.add_format(look) for name, look in _LOOKS.items()}
    for table in tables:
        rows, part = rows_to_write(table), 1
        head = list(islice(rows, 200))
        while head or part == 1:
            name = table.name if part == 1 else f"{table.name} {part}"
            rest = islice(rows, _SHEET_ROWS - len(head))
            _fill(book.add_worksheet(name), formats, table.headers, head, rest)
            head, part = list(islice(rows, 200)), part + 1


def _fill(
    sheet: Any,
    formats: dict[str, Any],
    headers: Sequence[str],
    head: list[Sequence[Any]],
    rest: Iterable[Sequence[Any]],
) -> None:
    for column, header in enumerate(headers):
        cells = [row[column] for row in head if column < len(row)]
        longest = max(
            (len(f"{c:,.2f}" if isinstance(c, float) else cell_text(c)) for c in cells), default=8
        )
        width = min(max(longest, len(header) + 2) + 2, 45)
        sheet.set_column(column, column, width, formats["text"] if header in _TEXTS else None)
    number = write_rows(sheet, formats, headers, chain(head, rest))
    sheet.freeze_panes(1, int(headers[0] == "vehicle"))
    sheet.autofilter(0, 0, number, len(headers) - 1)
