"""A sheet that is bound for a table, and the columns that it may fill."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Any

from railplanner.files.tables.questions.meters import PERIOD_COLUMNS
from railplanner.files.tables.settings import SETTINGS_TABLE
from railplanner.files.tables.sources.sheet import Sheet, letter_of, text_of, unguarded
from railplanner.files.tables.structure.data_rows import body_of
from railplanner.files.tables.structure.fleet_lists import LIST_COLUMNS
from railplanner.files.tables.structure.layout import PREFIX, Layout, headers_of, key_of
from railplanner.files.tables.structure.notes import Note
from railplanner.files.tables.structure.planned_months import Planned
from railplanner.files.tables.structure.values import Source
from railplanner.model import Project
from railplanner.model.columns import (
    LOGS,
    POLICIES,
    READINGS,
    TABLES,
    VEHICLES,
    Column,
    Table,
    history_columns,
)
from railplanner.model.limits import MAX_ROWS, MAX_VEHICLES
from railplanner.text import tr

IMPORTED = TABLES | LOGS
_MOST_SHEET_ROWS = 1_048_576  # as in a spreadsheet


class Mode(StrEnum):
    REPLACE = "replace"
    ADD = "add"
    UPDATE = "update"  # by name: blank cells keep their values, and new names are added


@dataclass(frozen=True)
class Part:
    """With `planned`, a fleet list's month columns become bookings."""

    table: Table
    sheet: Sheet
    layout: Layout
    mode: Mode = Mode.REPLACE
    is_guess: bool = False  # that the sheet holds this table
    planned: Planned | None = None

    @property
    def headers(self) -> list[str]:
        return headers_of(self.sheet, self.layout.header, self.layout.header_rows)

    def with_layout(self, **changes: Any) -> "Part":
        return replace(self, layout=replace(self.layout, **changes))

    def names_in(self, column: str, surely: bool = False) -> list[str]:
        """What a column of names holds, in the rows that may be data, or `surely` are."""
        index = next((n for n, name in self.layout.columns.items() if name == column), None)
        if index is None:
            return []
        body = body_of(Source(self.sheet, self.layout, self.table.columns))
        body.drop(body.doubtful if surely else ())
        texts = (unguarded(text_of(row[index])) for row in body.rows if index < len(row))
        return list(dict.fromkeys(filter(None, texts)))

    def guesses(self) -> list[Note]:
        """One note, if anything about it is only a guess."""
        layout, headers = self.layout, self.headers
        found = [tr("it holds {table}", table=self.table.name)] if self.is_guess else []
        for index, name in sorted(layout.columns.items()):
            if name in layout.guessed:
                found.append(
                    tr(
                        "{letter} ('{header}') is {column}",
                        letter=letter_of(index),
                        header=headers[index],
                        column=name,
                    )
                )
        found += [
            tr("{column} is '{text}'", column=n, text=text)
            for n, text in layout.fixed.items()
            if n in layout.guessed
        ]
        if PREFIX in layout.guessed:
            found.append(tr("each name gets '{prefix}' before it", prefix=layout.prefix))
        text = tr("guessed that {guesses}", guesses="; ".join(found))
        return [Note(text, self.sheet)] if found else []


def table_named(name: str) -> str | None:
    """The table that a sheet or a file is named after."""
    singular = {"policy": "policies"} | {key_of(table)[:-1]: table for table in IMPORTED}
    own = {key_of(table): table for table in (*IMPORTED, SETTINGS_TABLE)}
    return (singular | own).get(key_of(name))


def most_rows_of(table: str | None) -> int:
    """Beyond so many filled rows, a sheet is refused unread. Titles and notes have room."""
    if table == VEHICLES.name:
        return 4 * MAX_VEHICLES
    return MAX_ROWS + 1_000 if table in TABLES else _MOST_SHEET_ROWS


def most_rows_by_name(sheet: str) -> int:
    return most_rows_of(table_named(sheet))


def columns_for(table: Table, project: Project, parts: Iterable[Part]) -> tuple[Column, ...]:
    """A table's columns, with the history columns of the levels that `parts` are bringing in."""
    if table.name in LOGS:
        return table.columns + PERIOD_COLUMNS if table is READINGS else table.columns
    columns = project.columns_of(table)
    if table is not VEHICLES:
        return columns
    for part in (part for part in parts if part.table is POLICIES):
        for level in part.names_in("level"):
            columns += history_columns(level)
    own = {column.name: column for column in columns}
    return (*own.values(), *(column for column in LIST_COLUMNS if column.name not in own))
