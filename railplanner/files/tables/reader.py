"""The one reader behind every import and paste: from a sheet's cells to typed values."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from types import ModuleType
from typing import Any

from railplanner.files.tables import dates, numbers
from railplanner.files.tables.layout import Layout, headers_of, unit_in
from railplanner.files.tables.options import AmbiguityError, Question, ReadOptions
from railplanner.files.tables.sheet import Sheet, letter_of, text_of, unguarded
from railplanner.model import InputError, Problem
from railplanner.model.checks import BLANKS, value_fault
from railplanner.model.columns import Column, Kind
from railplanner.model.units import plain

DATE_KINDS = (Kind.MONTH, Kind.DATE, Kind.FIRST_DAY, Kind.LAST_DAY)
TEXT_KINDS = (Kind.NAME, Kind.NAMES)
_BLANK_VALUES = BLANKS | {"na", "none", "null"}  # these could be names
_TOTAL = re.compile(
    r"(grand |sub)?(totals?|sum|suma|summe|razem|ogółem|łącznie|celkem|gesamt|average|σ)"
    r"([\s:(-]+((\d+|km|all|fleet|jobs|vehicles)\b.*)?)?",
    re.IGNORECASE,
)
END_MARK = "# end of table"  # says that the row above it is data, even if it is called Total
_MOST_PROBLEMS = 1_000


@dataclass(frozen=True)
class Source:
    """A table in a sheet. Two of a sheet's columns must not map to one of `columns`."""

    sheet: Sheet
    layout: Layout
    columns: Sequence[Column]
    whole_rows: bool = True  # False for a block of cells, in which every row counts


@dataclass
class Values:
    """A table's values by column name, with where each row and column came from."""

    source: Source
    row_numbers: list[int] = field(default_factory=list)
    columns: dict[str, list[Any]] = field(default_factory=dict)
    headers: dict[str, str] = field(default_factory=dict)
    blanks: set[tuple[str, int]] = field(default_factory=set)  # blank cells that read as 0 or ()
    unread: set[int] = field(default_factory=set)  # rows with a cell that could not be read

    def place(self, row: int | None = None, column: str | None = None) -> str:
        parts = [self.source.sheet.place]
        if row is not None:
            parts.append(f"row {self.row_numbers[row]}")
        if column is not None:
            parts.append(f"column {self.headers.get(column, column)}")
        return ", ".join(parts)


class Reader:
    """Gathers every problem, question and skipped row of one import."""

    def __init__(self, options: ReadOptions, currency: str = "") -> None:
        self.options, self.currency = options, currency
        self.problems: list[Problem] = []
        self.skipped: list[str] = []
        self._questions: dict[str, Question] = {}

    def raise_problems(self) -> None:
        problems = self.problems[:_MOST_PROBLEMS]
        if more := len(self.problems) - len(problems):
            problems.append(Problem(f"and {more:,} more errors"))
        if self._questions:
            raise AmbiguityError(list(self._questions.values()), tuple(problems))
        if problems:
            raise InputError(problems)

    def read(self, sources: Sequence[Source]) -> list[Values]:
        """Number and date forms are decided from all of `sources` that share a file."""
        tables = [self._raw(source) for source in sources]
        evidence: dict[tuple[str, ModuleType | None], set[str]] = {}
        for table, column, parser in self._parsed_columns(tables):
            found = evidence.setdefault((_file_of(table), parser), set())
            found |= parser.evidence(table.columns[column.name])
        for table in tables:
            for column in table.source.columns:
                if column.name in table.columns:
                    in_file = evidence.get((_file_of(table), _parser_for(column)), set())
                    self._convert(table, column, self._form(table, column, in_file))
        return tables

    @staticmethod
    def _parsed_columns(tables: list[Values]) -> Iterator[tuple[Values, Column, ModuleType]]:
        for table in tables:
            for column in table.source.columns:
                if column.name in table.columns and (parser := _parser_for(column)):
                    yield table, column, parser

    def _raw(self, source: Source) -> Values:
        sheet, layout, table = source.sheet, source.layout, Values(source)
        headers = headers_of(sheet, layout.header, layout.header_rows)
        indices: dict[str, int] = {}
        for index, name in sorted(layout.columns.items()):
            table.headers[name] = (headers[index] if index < len(headers) else "") or name
            if name in indices:
                both = f"columns {letter_of(indices[name])} and {letter_of(index)}"
                self.problems.append(Problem(f"{both} are both '{name}'", sheet.place))
            indices[name] = index
        rows = self._data_rows(source, table)
        for name, index in indices.items():
            table.columns[name] = [row[index] if index < len(row) else "" for row in rows]
        for index, header in enumerate(headers):
            is_skipped = index not in layout.columns
            if is_skipped and (
                header or any(text_of(row[index]) for row in rows if index < len(row))
            ):
                named = f" ('{header}')" if header else ""
                self.skipped.append(f"{sheet.place}: column {letter_of(index)}{named} was skipped")
        return table

    def _data_rows(self, source: Source, table: Values) -> list[list[Any]]:
        sheet, layout = source.sheet, source.layout
        first = layout.header + 1
        if not source.whole_rows:
            table.row_numbers = list(range(first + 1, len(sheet.rows) + 1))
            return sheet.rows[first:]
        for number, row in enumerate(sheet.rows[: max(first - layout.header_rows, 0)], 1):
            self._skip(sheet, number, row, "above the header")
        header_row = sheet.rows[layout.header] if 0 <= layout.header < len(sheet.rows) else None
        mapped, rows = list(layout.columns), []
        for number, row in enumerate(sheet.rows[first:], first + 1):
            if not any(text_of(row[index]) not in BLANKS for index in mapped if index < len(row)):
                self._skip(sheet, number, row, "nothing in the table's columns")
            elif row == header_row:
                self._skip(sheet, number, row, "the header again")
            elif sheet.delimiter and header_row and any(map(text_of, row[len(header_row) :])):
                message = (
                    f"has {len(row)} cells, but the header has {len(header_row)}; a number or a "
                    f"name that holds '{sheet.delimiter}' needs quotation marks"
                )
                self.problems.append(Problem(message, f"{sheet.place}, row {number}"))
            else:
                rows.append(row)
                table.row_numbers.append(number)
        if rows and text_of(rows[-1][0]) == END_MARK:
            table.row_numbers.pop()
            return rows[:-1]
        while rows and (reason := _footer(source, rows, table.row_numbers)):
            self._skip(sheet, table.row_numbers.pop(), rows.pop(), reason)
        return rows

    def _skip(self, sheet: Sheet, number: int, row: list[Any], reason: str) -> None:
        if text := next(filter(None, map(text_of, row)), None):
            self.skipped.append(
                f"{sheet.place}: row {number} ('{text[:40]}') was skipped: {reason}"
            )

    def _form(self, table: Values, column: Column, in_file: set[str]) -> Any:
        """A decimal mark or date order: from the column, else the user, else the whole file."""
        parser = _parser_for(column)
        if parser is None:
            return None
        cells, option = table.columns[column.name], "date_order" if parser is dates else "decimal"
        own, stated = parser.evidence(cells), getattr(self.options, option)
        by_months = dates.evidence_of_months(cells) if column.kind is Kind.MONTH else set()
        for forms in (own, {stated} - {None}, set() if own else in_file, by_months):
            if len(forms) == 1:
                return next(iter(forms))
        if own:  # it contradicts itself: follow the first cell that tells, and name the others
            return next(iter(next(filter(None, (parser.evidence([cell]) for cell in cells)))))
        unclear = {cell for cell in set(cells) if parser.is_ambiguous(cell)}
        if unclear:
            row = next(row for row, cell in enumerate(cells) if cell in unclear)
            table.unread |= {n for n, cell in enumerate(cells) if cell in unclear}
            answers = tuple(
                (
                    form,
                    f"{value.day} {value:%B %Y}"
                    if parser is dates
                    else plain(value).replace(",", ""),
                )
                for form, value in parser.readings(cells[row]).items()
            )
            text = f"{table.place(row, column.name)}: '{text_of(cells[row])}' is ambiguous"
            self._questions.setdefault(option, Question(option, text, answers))
        return "dmy" if parser is dates else "point"

    def _convert(self, table: Values, column: Column, form: Any) -> None:
        cells, is_text = table.columns[column.name], table.source.sheet.delimiter is not None
        unit = unit_in(table.headers[column.name], column)
        values, faults = {}, {}
        for key in set(zip(cells, map(type, cells), strict=True)):
            cell = key[0]
            try:
                values[key] = parse_cell(cell, column, form, unit, self.currency, is_text)
            except ValueError as error:
                values[key], faults[key] = column.blank, str(error)
        keys = list(zip(cells, map(type, cells), strict=True))
        for row, key in enumerate(keys if faults else ()):
            if key in faults:
                self.problems.append(Problem(faults[key], table.place(row, column.name)))
                table.unread.add(row)
        if column.blank is not None:
            rows = (row for row, cell in enumerate(cells) if text_of(cell).lower() in _BLANK_VALUES)
            table.blanks |= {
                (column.name, row) for row in rows if values[keys[row]] == column.blank
            }
        table.columns[column.name] = [values[key] for key in keys]


def parse_cell(
    cell: Any, column: Column, form: Any, unit: str, currency: str, is_guarded: bool = False
) -> Any:
    """One cell's value, given its column's decimal mark or date order. Raises ValueError."""
    text = text_of(cell)
    is_name = column.kind in TEXT_KINDS
    if text.lower() in (BLANKS if is_name else _BLANK_VALUES):
        if column.required:
            raise ValueError(f"a value is needed here{f', not {text!r}' if text else ''}")
        return column.blank
    value: Any = unguarded(text) if is_guarded else text
    try:
        if column.kind is Kind.NAMES:
            value = tuple(dict.fromkeys(filter(None, map(str.strip, value.split("|")))))
        elif column.kind in DATE_KINDS:
            value = dates.parse_date(value if isinstance(cell, str) else cell, column.kind, form)
        elif not is_name:
            cell = value if isinstance(cell, str) else cell
            value = numbers.parse_quantity(cell, column.kind, form, unit, currency)
    except ValueError as error:
        raise ValueError(f"'{' '.join(text[:60].split())}' {error}") from None
    if fault := value_fault(column.kind, value):
        raise ValueError(fault)
    return value


def _parser_for(column: Column) -> ModuleType | None:
    return None if column.kind in TEXT_KINDS else dates if column.kind in DATE_KINDS else numbers


def _file_of(table: Values) -> str:
    return table.source.sheet.place.removesuffix(f", sheet {table.source.sheet.name}")


def looks_like_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(text))


def _footer(source: Source, rows: list[list[Any]], row_numbers: list[int]) -> str | None:
    """Why the table's last row is not data, if it is not."""
    filled = [text for text in map(text_of, rows[-1]) if text]
    required = {column.name: column for column in source.columns if column.required}
    if looks_like_total(filled[0]):
        names = [
            text_of(cell)
            for index, cell in enumerate(rows[-1])
            if (column := required.get(source.layout.columns.get(index, "")))
            and column.kind is Kind.NAME
        ]
        # A row that names a type or a level as well is data, whatever it is called.
        is_data = len(names) > 1 and all(any(map(str.isalpha, name)) for name in names)
        return None if is_data else "a totals row"
    after_gap = len(row_numbers) > 1 and row_numbers[-1] - row_numbers[-2] > 1
    is_sentence = after_gap and len(required) > 1 and filled[0].count(" ") >= 2
    is_note = len(filled) == 1 and (is_sentence or filled[0].startswith("# "))
    return "a note below the table" if is_note else None
