"""What the reader makes of one sheet."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from railplanner.files.tables.structure.data_rows import Source


@dataclass
class Values:
    """A table's values by column name, with where each row and column came from."""

    source: Source
    row_numbers: list[int] = field(default_factory=list)
    rows: list[list[Any]] = field(default_factory=list)  # as the sheet has them
    columns: dict[str, list[Any]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    indices: dict[str, int] = field(default_factory=dict)  # of the columns in the sheet
    blanks: set[tuple[str, int]] = field(default_factory=set)  # blank cells that read as 0 or ()
    open_ends: set[tuple[str, int]] = field(default_factory=set)  # filled cells that read as None
    unread: set[int] = field(default_factory=set)  # rows with a cell that could not be read
    doubtful: set[int] = field(default_factory=set)  # rows that may be a tally or a legend
    no_data: set[int] = field(default_factory=set)  # and have turned out to be

    def place(self, row: int | None = None, column: str | None = None) -> str:
        parts = [self.source.sheet.place]
        if row is not None:
            parts.append(f"row {self.row_numbers[row]}")
        if column is not None:
            parts.append(f"column {self.headers.get(column, column)}")
        return ", ".join(parts)

    def drop(self, rows: Collection[int]) -> None:
        kept = [row for row in range(len(self.rows)) if row not in rows]
        new = {row: place for place, row in enumerate(kept)}
        self.row_numbers = [self.row_numbers[row] for row in kept]
        self.rows = [self.rows[row] for row in kept]
        self.columns = {name: [cells[row] for row in kept] for name, cells in self.columns.items()}
        self.blanks, self.open_ends = (
            {(name, new[row]) for name, row in cells if row in new}
            for cells in (self.blanks, self.open_ends)
        )
        self.unread, self.doubtful, self.no_data = (
            {new[row] for row in own if row in new}
            for own in (self.unread, self.doubtful, self.no_data)
        )
