"""Writes a table as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from railplanner.files.tables.sources.sheet import guarded
from railplanner.files.tables.structure.data_rows import END_MARK, could_be_skipped
from railplanner.model.seasons import season_text

_READS_AS_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_EXCEL_WOULD_CONVERT = re.compile(r"[\d\s.,:/%eE-]*\d[\d\s.,:/%eE-]*|true|false", re.IGNORECASE)


class OutTable(NamedTuple):
    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Any]]
    is_read_back: bool = False


@dataclass(frozen=True, slots=True)
class CsvStyle:
    """The standard style is the default. `excel` adds the mark and quoting that Excel needs."""

    delimiter: str = ","
    decimal: str = "."
    excel: bool = False

    @staticmethod
    def for_excel(decimal: str, delimiter: str | None = None) -> "CsvStyle":
        """`delimiter` is the system's list separator, if it is known."""
        if delimiter in (None, decimal):
            delimiter = ";" if decimal == "," else ","
        return CsvStyle(delimiter or ",", decimal, excel=True)


STANDARD = CsvStyle()


def number_text(value: float, decimal: str = ".") -> str:
    text = np.format_float_positional(value + 0.0, trim="-")
    # 1.125 could be read as 1125 where a full stop groups thousands; 1.1250 cannot.
    return (text + "0" if _READS_AS_GROUPED.fullmatch(text) else text).replace(".", decimal)


def as_words(value: Any) -> Any:
    """A list, a season or a yes or no as the text that is read back as it."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, tuple):
        return season_text(value) if value and isinstance(value[0], int) else "|".join(value)
    return value


def cell_text(value: Any, style: CsvStyle = STANDARD) -> str:
    value = as_words(value)
    if isinstance(value, str):
        if style.excel and _EXCEL_WOULD_CONVERT.fullmatch(value) and value == guarded(value):
            return f'="{value}"'
        return guarded(value)
    if isinstance(value, float):
        return number_text(value, style.decimal)
    return "" if value is None else str(value)


def rows_to_write(table: OutTable) -> Iterator[Sequence[Any]]:
    """With END_MARK, if one of them could be taken for a total or a note."""
    names: set[Any] = set()
    for row in table.rows:
        names.update(row[:3])
        yield row
    if table.is_read_back and any(isinstance(n, str) and could_be_skipped(n) for n in names):
        yield [END_MARK]


def csv_bytes(table: OutTable, style: CsvStyle = STANDARD) -> bytes:
    out = io.StringIO()
    writer = csv.writer(
        out, delimiter=style.delimiter, lineterminator="\r\n" if style.excel else "\n"
    )
    # Most cells of a large table repeat.
    text = lru_cache(maxsize=100_000, typed=True)(lambda value: cell_text(value, style))
    writer.writerows(map(text, row) for row in chain([table.headers], rows_to_write(table)))
    return out.getvalue().encode("utf-8-sig" if style.excel else "utf-8")
