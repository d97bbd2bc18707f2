"""Which sheet is which table and which column is which: guessed, remembered or chosen."""

from collections.abc import Sequence
from dataclasses import replace

from railplanner.files.tables.body import Source, missing_columns
from railplanner.files.tables.importing import IMPORTED, table_named
from railplanner.files.tables.layout import Layout, find_layout, headers_of, key_of, match_headers
from railplanner.files.tables.merging import Mode, Part, columns_for
from railplanner.files.tables.sheet import Sheet
from railplanner.gui.importing.memory import Memory
from railplanner.model import Project
from railplanner.model.columns import JOBS, VEHICLES, Column, Table


class Choices:
    """`parts` holds the sheets that are used, by their place in `sheets`."""

    def __init__(self, sheets: Sequence[Sheet], project: Project) -> None:
        self.sheets, self._project, self._memory = sheets, project, Memory()
        self.parts: dict[int, Part] = {}
        self.names = [
            self._memory.tables.get(key_of(s.name)) or table_named(s.name) for s in sheets
        ]
        for table in IMPORTED.values():
            if (place := self._guess(table)) is not None:
                self.set_table(place, table)

    def _guess(self, table: Table) -> int | None:
        """By its name; or, for a table that most projects have, by its headers."""
        if table.name in self.names:
            return self.names.index(table.name)
        for place, sheet in enumerate(() if table.optional and table is not JOBS else self.sheets):
            if not (self.names[place] or place in self.parts or sheet.is_empty):
                source = Source(sheet, self._layout(sheet, table), table.columns)
                if not missing_columns(source):
                    return place
        return None

    def columns_of(self, table: Table) -> tuple[Column, ...]:
        return columns_for(table, self._project, self.parts.values())

    def _layout(self, sheet: Sheet, table: Table) -> Layout:
        return find_layout(sheet, self.columns_of(table), self._memory.columns.get(table.name))

    def _matches(self, part: Part, columns: Sequence[Column]) -> dict[int, str]:
        headers = headers_of(part.sheet, part.layout.header, part.layout.header_rows)
        return match_headers(headers, columns, self._memory.columns.get(part.table.name, {}))

    def set_table(self, place: int, table: Table | None) -> None:
        self.parts.pop(place, None)
        if table:
            sheet = self.sheets[place]
            mode = Mode.UPDATE if getattr(self._project, table.name, ()) else Mode.ADD
            self._put(place, Part(table, sheet, self._layout(sheet, table), mode))

    def set_mode(self, place: int, mode: Mode) -> None:
        self._put(place, replace(self.parts[place], mode=mode))

    def set_header(self, place: int, header: int, rows: int) -> None:
        part = self.parts[place]
        part = replace(part, layout=replace(part.layout, header=header, header_rows=rows))
        matches = self._matches(part, self.columns_of(part.table))
        self._put(place, _mapped(part, matches) if matches else part)

    def set_column(self, place: int, column: int, name: str) -> None:
        """An empty name skips the column."""
        part = self.parts[place]
        kept = {n: old for n, old in part.layout.columns.items() if n != column and old != name}
        self._put(place, _mapped(part, kept | ({column: name} if name else {})))

    def _put(self, place: int, part: Part) -> None:
        """The policies' levels name the vehicles' history columns, whichever sheet came first."""
        before = set(self.columns_of(VEHICLES))
        self.parts[place] = part
        new = [column for column in self.columns_of(VEHICLES) if column not in before]
        for number, other in self.parts.items():
            if new and other.table is VEHICLES:
                self.parts[number] = _mapped(
                    other, {**self._matches(other, new), **other.layout.columns}
                )

    def remember(self) -> None:
        self._memory.learn(self.parts.values())


def _mapped(part: Part, columns: dict[int, str]) -> Part:
    return replace(part, layout=replace(part.layout, columns=columns))
