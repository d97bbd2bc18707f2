"""What a workbook says about its cells beside their values."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from railplanner.files.tables.sources.number_formats import NumberFormat
from railplanner.files.tables.sources.rich_text import Look, TextRun, meant_by
from railplanner.files.tables.sources.sheet import Cell, Marked
from railplanner.text import tr

_CURE = tr(
    "open the workbook in a spreadsheet, recalculate it all (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 "
    "in LibreOffice), and save it",
    code="formula_without_result",
)
NO_RESULT = Marked("", fault=tr("holds a formula with no stored result; {cure}", cure=_CURE))
PLACEHOLDER = Marked(
    0.0, fault=tr("holds a formula that was never worked out, stored as 0; {cure}", cure=_CURE)
)
DOUBTFUL_ZERO = Marked(
    0.0, doubt=tr("holds a formula whose stored 0 may be out of date; {cure}", cure=_CURE)
)


@dataclass
class Marks:
    """One sheet's. Rows and columns count from 0."""

    cells: dict[Cell, Any] = field(default_factory=dict)  # in place of what calamine reads
    formats: dict[Cell, NumberFormat] = field(default_factory=dict)
    struck: set[Cell] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)
    doubt: str = ""  # about the whole sheet

    def take_text(self, cells: Iterable[Cell], runs: list[TextRun]) -> None:
        if any(look is not Look.PLAIN for _, look in runs):
            text, is_struck = meant_by(runs)
            for cell in cells:
                self.cells[cell] = text
                self.struck.update([cell] if is_struck else ())

    def put_into(self, rows: list[list[Any]]) -> None:
        for (row, column), shown_as in self.formats.items():
            if 0 <= row < len(rows) and column < len(rows[row]):
                value = rows[row][column]
                if type(value) in (int, float) and (unit := shown_as.unit_for(value)):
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
        return Marks(
            doubt=tr(
                "only its values could be read, so hidden rows, error cells and units in number "
                "formats are not seen; if it has any, save it as .xlsx",
                code="values_only",
            )
        )
