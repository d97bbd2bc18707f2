"""A sheet of raw cells, and the limits on its size."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any, TypeAlias

from railplanner.model import InputError

MAX_FILE_BYTES = 256 * 2**20
MAX_UNPACKED_BYTES = 1024 * 2**20
MAX_CELLS = 12_000_000  # a plan for 5,000 vehicles and 600 months has 9 million
MAX_COLUMNS = 2_000
TOO_LARGE = f"has more than the limit of {MAX_CELLS:,} cells or {MAX_COLUMNS:,} columns"

# From a sheet's name to the most filled rows that it may have; 0 for one that need not be read.
RowLimit: TypeAlias = Callable[[str], int]

_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f")) | dict.fromkeys(
    map(ord, "\u00a0\u202f"), " "
)
_FORMULA_TEXT = re.compile(r'="([^"]*)"')
_GUARDED = re.compile(r"'+[=+\-@]")


@dataclass(frozen=True, slots=True)
class Marked:
    """A workbook's cell that says more than its value."""

    value: Any
    unit: str = ""  # that its number format shows
    scale: int = 1  # by which that format divides
    fault: str = ""  # why it cannot be read
    doubt: str = ""  # why it may be wrong


@dataclass(frozen=True, eq=False)
class Sheet:
    """Cells are text, or a workbook's numbers, dates and durations. Rows may differ in length."""

    name: str
    place: str  # how messages name it
    rows: list[list[Any]]
    delimiter: str | None = None  # for text
    merged: tuple[tuple[int, int, int, int], ...] = ()  # first row and column, last row and column
    is_hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()
    hidden_columns: frozenset[int] = frozenset()
    counts_from_1904: bool = False
    fault: str = ""  # why it has no rows, which matters only if it is used

    @property
    def file(self) -> str:
        return self.place.removesuffix(f", sheet {self.name}")

    @property
    def is_empty(self) -> bool:
        return not any(text_of(cell) for row in self.rows for cell in row)

    def require_readable(self) -> None:
        if self.fault:
            raise InputError(f"{self.place}: {self.fault}")

    @cached_property
    def width(self) -> int:
        return max(map(len, self.rows), default=0)


def too_many_rows(most: int) -> str:
    return f"has more than {most:,} rows, which is far beyond the limit for its table"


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
    number = cell.value * (100 if cell.unit == "%" else 1) / cell.scale
    return f"{number:.12g} {cell.unit}"


def guarded(text: str) -> str:
    """Text for a CSV cell, which a spreadsheet would otherwise run as a formula."""
    return "'" + text if text.lstrip("'").startswith(("=", "+", "-", "@")) else text


def unguarded(text: str) -> str:
    if text.startswith("'") and _GUARDED.match(text):
        return text[1:]
    formula = _FORMULA_TEXT.fullmatch(text) if text.startswith('="') else None
    return formula[1] if formula else text


def letter_of(column: int) -> str:
    """A column's name in a spreadsheet: 0 is A, and 26 is AA."""
    rest, letter = divmod(column, 26)
    return (letter_of(rest - 1) if rest else "") + chr(ord("A") + letter)
