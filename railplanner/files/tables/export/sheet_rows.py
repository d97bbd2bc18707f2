"""Writes a sheet's rows as XML. XlsxWriter takes several times as long for a cell, and the results
of a large fleet have ten million."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import date
from functools import lru_cache, partial
from typing import Any
from xml.sax.saxutils import escape

from railplanner.files.tables.export.csv_file import as_words
from railplanner.model import Month

_DAY_ZERO = date(1899, 12, 30)
_LONGEST_TEXT = 32_767
# What XML cannot hold, and an underscore that would be read as the start of such a letter's code.
_CODED = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9a-fA-F]{4}_)")


def write_rows(
    sheet: Any, formats: Mapping[str, Any], headers: Sequence[str], rows: Iterable[Sequence[Any]]
) -> int:
    """Fill an empty sheet of a workbook that has `constant_memory`. Returns the number of rows."""
    from xlsxwriter.utility import xl_col_to_name  # slow to import, and seldom needed

    styles = {name: look._get_xf_index() for name, look in formats.items()}
    starts = [f'<c r="{xl_col_to_name(column)}' for column in range(len(headers))]
    # Most cells of a column repeat.
    columns = [
        lru_cache(maxsize=20_000, typed=True)(partial(_cell, styles, header == "year"))
        for header in headers
    ]

    def write(line: str, cells: Sequence[Callable[[Any], str]], row: Sequence[Any]) -> None:
        each = zip(starts, cells, row, strict=False)
        parts = [start + line + rest for start, cell, value in each if (rest := cell(value))]
        sheet.row_data_fh.write(f'<row r="{line}">{"".join(parts)}</row>')

    write("1", [partial(_text, styles["header"])] * len(headers), headers)
    count = 0
    for count, row in enumerate(rows, 1):
        write(str(count + 1), columns, row)
    sheet.dim_rowmin, sheet.dim_rowmax = 0, count
    sheet.dim_colmin, sheet.dim_colmax = 0, len(headers) - 1
    return count


def _cell(styles: Mapping[str, int], is_year: bool, value: Any) -> str:
    """Its XML after the address; nothing if it is blank."""
    value = as_words(value)
    if isinstance(value, Month):
        return _number(styles["month"], (value.first_day - _DAY_ZERO).days)
    if isinstance(value, date) and value.year > 1900:  # Excel miscounts the days of 1900
        return _number(styles["date"], (value - _DAY_ZERO).days)
    if isinstance(value, int | float):
        return _number(0 if is_year else styles["number" if value % 1 else "whole"], value)
    return _text(styles["text"], str(value)) if value else ""


def _number(style: int, value: float) -> str:
    return f'" s="{style}"><v>{value:.16G}</v></c>'


def _text(style: int, value: str) -> str:
    text = _CODED.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(value[:_LONGEST_TEXT]))
    space = ' xml:space="preserve"' if value != value.strip() else ""
    return f'" s="{style}" t="inlineStr"><is><t{space}>{text}</t></is></c>'
