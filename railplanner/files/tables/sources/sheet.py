"""A sheet of raw cells, and the limits on its size."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any, TypeAlias

from railplanner.model import InputError, Problem
from railplanner.text import tr, trn

MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_CELLS = 12_000_000  # a plan for 5,000 vehicles and 600 months has 9 million
MAX_COLUMNS = 2_000
TOO_LARGE = tr(
    "has more than the limit of {cells} cells or {columns} columns",
    code="too_large",
    cells=MAX_CELLS,
    columns=MAX_COLUMNS,
)

# From a sheet's name to the most filled rows that it may have; 0 for one that need not be read.
RowLimit: TypeAlias = Callable[[str], int]
Cell: TypeAlias = tuple[int, int]  # a row and a column

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f")) | dict.fromkeys(
    map(ord, "\u00a0\u202f"), " "
)
_ROW = tr("row {number}", number="#ROW")  # looked up once, as each row of a long log is named
_FORMULA_TEXT = re.compile(r'="([^"]*)"')
_RUNS_AS_FORMULA = re.compile(r"['\s]*[=+\-@]")


@dataclass(frozen=True, slots=True)
class Marked:
    """A workbook's cell that says more than its value."""

    value: Any
    unit: str = ""  # that its number format shows
    scale: float = 1  # by which that format divides
    fault: str = ""  # why it cannot be read
    doubt: str = ""  # why it may be wrong


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cells are text, or a workbook's numbers, dates and durations. Rows may differ in length."""

    name: str
    file: str
    rows: list[list[Any]]
    delimiter: str | None = None  # for text
    merged: tuple[tuple[int, int, int, int], ...] = ()  # first row and column, last row and column
    is_in_workbook: bool = False
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    struck: frozenset[Cell] = frozenset()
    counts_from_1904: bool = False
    doubt: str = ""  # why what is read of it may be wrong
    fault: str = ""  # why it has no rows, which matters only if it is used

    @cached_property
    def place(self) -> str:
        """How messages name it."""
        return sheet_in(self.file, self.name) if self.is_in_workbook else self.file

    @property
    def is_empty(self) -> bool:
        return not any(text_of(cell) for row in self.rows for cell in row)

    def require_readable(self) -> None:
        if self.fault:
            raise InputError([Problem(self.fault, self.place)])

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)


def sheet_in(file: object, name: str) -> str:
    return tr("{file}, sheet {name}", file=file, name=name)


def place_in(sheet: str, row: int | None = None, column: str | None = None) -> str:
    """For messages, in which rows count from 1."""
    place = sheet if row is None else f"{sheet}, {_ROW.replace('#ROW', str(row))}"
    return place if column is None else tr("{place}, column {name}", place=place, name=column)


def too_many_rows(most: int) -> str:
    return trn(
        "has more than {count} row, which is far beyond the limit for its table",
        "has more than {count} rows, which is far beyond the limit for its table",
        most,
        code="too_large",
    )


def cell_at(row: Sequence[Any], column: int) -> Any:
    """A row ends with its last filled cell."""
    return row[column] if column < len(row) else ""


def text_of(cell: Any) -> str:
    """A cell as the user sees it, without the padding and guards that files put round text."""
    if isinstance(cell, str):
        text = cell.strip()
        if not text.isascii():
            text = unicodedata.normalize("NFC", text.translate(_INVISIBLE)).strip()
        return text
    if isinstance(cell, Marked):
        return "=?" if cell.fault else text_of(cell.value)
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15:
        return str(int(cell))
    if isinstance(cell, datetime):
        return cell.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(cell, date):
        return cell.isoformat()
    return "" if cell is None else str(cell)


def shown_in(cell: Any) -> str:
    """With the unit that its number format adds."""
    if not (isinstance(cell, Marked) and cell.unit):
        return text_of(cell)
    return f"{cell.value / cell.scale:.12g} {cell.unit}"


def excerpt(cell: Any) -> str:
    """As a message quotes it."""
    return " ".join(shown_in(cell)[:60].split())


def guarded(text: str) -> str:
    """Text for a CSV cell, which a spreadsheet would otherwise run as a formula."""
    return "'" + text if _RUNS_AS_FORMULA.match(text) else text


def unguarded(text: str) -> str:
    if text.startswith("'") and _RUNS_AS_FORMULA.match(text):
        return text[1:]
    formula = _FORMULA_TEXT.fullmatch(text) if text.startswith('="') else None
    return formula[1] if formula else text


def letter_of(column: int) -> str:
    """A column's name in a spreadsheet: 0 is A, and 26 is AA."""
    rest, letter = divmod(column, 26)
    return (letter_of(rest - 1) if rest else "") + chr(ord("A") + letter)
