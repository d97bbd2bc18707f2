"""A table in a sheet, and the values that are read from it."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from typing import Any

from railplanner.files.tables.sources.sheet import Sheet, place_in, text_of
from railplanner.files.tables.structure.layout import Layout, headers_of
from railplanner.files.tables.structure.notes import MOST_SINGLE_NOTES, Note
from railplanner.model import Month, Problem
from railplanner.model.columns import LOGS, TABLES, Column
from railplanner.text import listed, tr

_IN_PLACE_OF = {"odometer": "km_run"}


@dataclass(frozen=True)
class Source:
    """A table in a sheet. Two of a sheet's columns must not map to one of `columns`."""

    sheet: Sheet
    layout: Layout
    columns: Sequence[Column]
    whole_rows: bool = True  # False for a block of cells, in which every row counts
    months: Mapping[int, Month] = field(default_factory=dict)  # of the columns with planned visits
    table: str = ""  # its name, if it is a whole one


@dataclass
class Values:
    """A table's rows of data, and what was said of the other rows. The reader adds the columns."""

    source: Source
    rows: list[list[Any]] = field(default_factory=list)  # as the sheet has them
    row_numbers: list[int] = field(default_factory=list)
    units: list[str] = field(default_factory=list)  # by column, from a row below the header
    skipped: list[Note] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    # Rows that stand apart below the table, and are no data unless they read as such.
    doubtful: set[int] = field(default_factory=set)
    struck_rows: set[int] = field(default_factory=set)  # in the sheet, counted from 0
    unread: set[int] = field(default_factory=set)  # rows with a cell that could not be read
    stored: set[int] = field(default_factory=set)  # rows of vehicles that are said to be stopped
    columns: dict[str, list[Any]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    english_headers: dict[str, str] = field(default_factory=dict)  # where their units differ
    indices: dict[str, int] = field(default_factory=dict)  # of the columns in the sheet
    # A price of 0, or an open end, has the same value as a blank cell.
    is_stated: dict[str, list[bool]] = field(default_factory=dict)

    @property
    def given(self) -> list[Column]:
        """Those of the table's columns that the sheet fills."""
        return [column for column in self.source.columns if column.name in self.columns]

    def place(self, row: int | None = None, column: str | None = None) -> str:
        number = None if row is None else self.row_numbers[row]
        header = column and self.headers.get(column, column)
        return place_in(self.source.sheet.place, number, header)

    @property
    def is_export(self) -> bool:
        """Whether it has every usual column under its own name, as our exports do."""
        usual = (c.name for c in (TABLES | LOGS)[self.source.table].columns if not c.group)
        return all(self.headers.get(name) == name for name in usual)

    def blank(self, row: int, name: str) -> None:
        self.columns[name][row] = next(c.blank for c in self.source.columns if c.name == name)
        self.is_stated[name][row] = False

    def rename(self, old: str, new: str) -> None:
        by_name: list[dict[str, Any]] = [self.columns, self.is_stated, self.headers, self.indices]
        for each in (each for each in by_name if old in each):
            each[new] = each.pop(old)

    def drop(self, rows: Collection[int]) -> None:
        if rows:
            self._keep([row for row in range(len(self.rows)) if row not in rows])

    def exchange(self, places: Mapping[int, int]) -> None:
        self._keep([places.get(row, row) for row in range(len(self.rows))])

    def _keep(self, kept: list[int]) -> None:
        by_row: list[list[Any]] = [self.rows, self.row_numbers, *self.is_stated.values()]
        for cells in (*by_row, *self.columns.values()):
            cells[:] = [cells[row] for row in kept]
        self.unread, self.doubtful, self.stored = (
            {new for new, row in enumerate(kept) if row in own}
            for own in (self.unread, self.doubtful, self.stored)
        )


def skipped_rows(sheet: Sheet, rows: Sequence[tuple[int, str, str]]) -> list[Note]:
    """Notes from each row's number, first text and reason. Many for one reason share a note."""
    texts = []
    for reason, same in groupby(rows, key=lambda row: row[2]):
        named = [f"{number} ('{text[:40]}')" for number, text, _ in same]
        if len(named) > MOST_SINGLE_NOTES:
            texts.append(
                tr("rows {rows} were skipped: {reason}", rows=listed(named), reason=reason)
            )
        else:
            texts += [
                tr("row {row} was skipped: {reason}", row=each, reason=reason) for each in named
            ]
    return [Note(text, sheet) for text in texts]


def first_text(row: Iterable[Any]) -> str:
    return next(filter(None, map(text_of, row)), "")


def missing_columns(source: Source) -> list[Problem]:
    sheet, layout, problems = source.sheet, source.layout, []
    headers = [text[:30] for text in headers_of(sheet, layout.header, layout.header_rows) if text]
    found = ", ".join(headers[:12])
    for c in () if sheet.is_empty else source.columns:
        serving = {c.name, c.needed_without, _IN_PLACE_OF.get(c.name)}
        if (c.required or c.needed_without) and not layout.names & serving:
            message = tr(
                "there is no column '{name}' in the header, which has: {headers}",
                code="missing_column",
                name=c.name,
                headers=found,
            )
            problems.append(Problem(message, place_in(sheet.place, layout.header + 1)))
    return problems
