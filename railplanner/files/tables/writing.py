"""Writes tables as CSV or as one formatted workbook."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import lru_cache
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from railplanner.files.atomic import write_file, write_folder
from railplanner.files.tables.reader import END_MARK, looks_like_total
from railplanner.files.tables.sheet import guarded
from railplanner.model import Month

_SHEET_ROWS = 1_048_575
_READS_AS_GROUPED = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")
_EXCEL_WOULD_CONVERT = re.compile(r"[\d\s.,:/%eE-]*\d[\d\s.,:/%eE-]*|true|false", re.IGNORECASE)


@dataclass(frozen=True)
class OutTable:
    name: str
    headers: Sequence[str]
    rows: Iterable[Sequence[Any]]


@dataclass(frozen=True, slots=True)
class CsvStyle:
    """The standard style is the default. `excel` adds the mark and quoting that Excel needs."""

    delimiter: str = ","
    decimal: str = "."
    excel: bool = False

    @staticmethod
    def for_excel(decimal: str) -> "CsvStyle":
        return CsvStyle(";" if decimal == "," else ",", decimal, excel=True)


STANDARD = CsvStyle()


def number_text(value: float, decimal: str = ".") -> str:
    text = np.format_float_positional(value + 0.0, trim="-")
    # 1.125 could be read as 1125 where a full stop groups thousands; 1.1250 cannot.
    return (text + "0" if _READS_AS_GROUPED.fullmatch(text) else text).replace(".", decimal)


def cell_text(value: Any, style: CsvStyle = STANDARD) -> str:
    if isinstance(value, tuple):
        value = "|".join(value)
    if isinstance(value, str):
        if style.excel and _EXCEL_WOULD_CONVERT.fullmatch(value) and value == guarded(value):
            return f'="{value}"'
        return guarded(value)
    if isinstance(value, float):
        return number_text(value, style.decimal)
    return "" if value is None else str(value)


def _rows_of(table: OutTable) -> Iterator[Sequence[Any]]:
    row: Sequence[Any] = ()
    for row in table.rows:
        yield row
    first = row[0] if row else None
    if isinstance(first, str) and (looks_like_total(first) or first.startswith("# ")):
        yield [END_MARK]


def csv_bytes(table: OutTable, style: CsvStyle = STANDARD) -> bytes:
    out = io.StringIO()
    writer = csv.writer(
        out, delimiter=style.delimiter, lineterminator="\r\n" if style.excel else "\n"
    )
    # Most cells of a large table repeat.
    text = lru_cache(maxsize=100_000, typed=True)(lambda value: cell_text(value, style))
    writer.writerows(map(text, row) for row in chain([table.headers], _rows_of(table)))
    return out.getvalue().encode("utf-8-sig" if style.excel else "utf-8")


def workbook_bytes(tables: Iterable[OutTable]) -> bytes:
    import xlsxwriter  # slow to import, and most commands never need it

    out = io.BytesIO()
    with xlsxwriter.Workbook(out, {"constant_memory": True}) as book:
        formats = {
            name: book.add_format(look)
            for name, look in {
                "header": {"bold": True, "bg_color": "#DCE6F1", "bottom": 1, "num_format": "@"},
                "text": {"num_format": "@"},
                "date": {"num_format": "yyyy-mm-dd"},
                "month": {"num_format": "yyyy-mm"},
                "whole": {"num_format": "#,##0"},
                "number": {"num_format": "#,##0.00#"},
            }.items()
        }
        for table in tables:
            rows, part = _rows_of(table), 1
            head = list(islice(rows, 200))
            while head or part == 1:
                name = table.name if part == 1 else f"{table.name} {part}"
                rest = islice(rows, _SHEET_ROWS - len(head))
                _fill(book.add_worksheet(name), formats, table.headers, head, rest)
                head, part = list(islice(rows, 200)), part + 1
    return out.getvalue()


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
        # Typed into a text column, 0001 stays 0001.
        is_text = header in ("vehicle", "job", "type", "policy", "level", "workshop", "current_job")
        sheet.set_column(
            column,
            column,
            min(max(longest, len(header) + 2) + 2, 45),
            formats["text"] if is_text else None,
        )
        sheet.write_string(0, column, header, formats["header"])
    number = 0
    for number, row in enumerate(chain(head, rest), 1):
        for column, value in enumerate(row):
            if isinstance(value, Month):
                sheet.write_datetime(number, column, value.first_day, formats["month"])
            elif isinstance(value, date) and value.year > 1900:  # Excel miscounts the days of 1900
                sheet.write_datetime(number, column, value, formats["date"])
            elif isinstance(value, int | float):
                look = (
                    None
                    if headers[column] == "year"
                    else formats["number" if value % 1 else "whole"]
                )
                sheet.write_number(number, column, value, look)
            elif value:
                text = "|".join(value) if isinstance(value, tuple) else str(value)
                sheet.write_string(number, column, text, formats["text"])
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, number, len(headers) - 1)


def write_tables(tables: Iterable[OutTable], target: Path, style: CsvStyle = STANDARD) -> None:
    """One workbook if `target` ends in .xlsx; otherwise a folder of CSV files."""
    if target.suffix.lower() == ".xlsx":
        write_file(target, workbook_bytes(tables))
    else:
        write_folder(target, {f"{table.name}.csv": csv_bytes(table, style) for table in tables})
