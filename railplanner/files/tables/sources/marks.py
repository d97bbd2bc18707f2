"""What a workbook says about its cells beside their values."""

import re
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias

from railplanner.files.tables.sources.sheet import Marked
from railplanner.text import tr

Cell: TypeAlias = tuple[int, int]

_CURE = tr(
    "open the workbook in a spreadsheet, let it recalculate, and save it",
    code="formula_without_result",
)
NO_RESULT = Marked("", fault=tr("holds a formula with no stored result; {cure}", cure=_CURE))
PLACEHOLDER = Marked(
    0.0, fault=tr("holds a formula that was never worked out, stored as 0; {cure}", cure=_CURE)
)
DOUBTFUL_ZERO = Marked(
    0.0, doubt=tr("holds a formula whose stored 0 may be out of date; {cure}", cure=_CURE)
)

_FORMAT_PART = re.compile(
    r'"(?P<quoted>[^"]*)"|\\(?P<escaped>.)|\[\$(?P<currency>[^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].'
    r"|(?P<digits>general|[0#?][0#?.,]*(?:e[-+]0+)?)|(?P<bare>.)",
    re.IGNORECASE,
)


class Unit(NamedTuple):
    """What a number format adds to a number, and by how much it divides it."""

    text: str
    scale: int = 1


def unit_among(text: str, scale: int = 1) -> Unit | None:
    """None for mere spacing and punctuation."""
    text = " ".join(text.split()).strip(" ()+-−.,'’")
    is_unit = any(sign.isalpha() or sign in "%€$£¥₹" for sign in text)
    return Unit(text, scale) if is_unit else None


def unit_of_format(code: str) -> Unit | None:
    """From the part of a number format that positive numbers take."""
    text, scale = "", 1
    for part in _FORMAT_PART.finditer(code):
        bare = part["bare"] or ""
        if bare == ";":
            break
        if bare and bare.lower() in "dmyhs@":
            return None  # a date, a time or text
        if digits := part["digits"]:
            text, scale = text + " ", 1_000 ** (len(digits) - len(digits.rstrip(",")))
        text += part["quoted"] or part["escaped"] or part["currency"] or bare
    return unit_among(text, scale)


@dataclass
class Marks:
    """One sheet's. Rows and columns count from 0."""

    cells: dict[Cell, Any] = field(default_factory=dict)  # in place of what calamine reads
    units: dict[Cell, Unit] = field(default_factory=dict)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)

    def put_into(self, rows: list[list[Any]]) -> None:
        for (row, column), unit in self.units.items():
            if row < len(rows) and column < len(rows[row]):
                value = rows[row][column]
                if type(value) in (int, float):
                    rows[row][column] = Marked(value, *unit)
        for (row, column), cell in self.cells.items():
            rows += [[] for _ in range(row + 1 - len(rows))]
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = cell


class Extent(NamedTuple):
    """Of a sheet's filled cells. Counting may stop once it is known to be too large."""

    rows: int = 0
    columns: int = 0
    filled_rows: int = 0


class Book:
    """A workbook of which nothing is known beyond its values. Each format has a subclass."""

    counts_from_1904 = False

    def __init__(self, data: bytes) -> None:
        self.data = data  # as calamine may safely open it

    def extent(self, title: str, most_rows: int) -> Extent:
        return Extent()

    def marks(self, title: str) -> Marks:
        return Marks()
