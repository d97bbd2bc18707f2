"""The one reader behind every import and paste: from a sheet's cells to typed values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from types import ModuleType
from typing import Any

from railplanner.files.tables import dates, numbers
from railplanner.files.tables.body import Source, body_of
from railplanner.files.tables.cells import (
    BLANK_VALUES,
    DATE_KINDS,
    TEXT_KINDS,
    WORD_KINDS,
    parse_cell,
)
from railplanner.files.tables.layout import headers_of, unit_in
from railplanner.files.tables.options import AmbiguityError, Question, ReadOptions
from railplanner.files.tables.sheet import letter_of, text_of
from railplanner.model import InputError, Problem
from railplanner.model.columns import Column, Kind
from railplanner.model.phrases import plain

_MOST_PROBLEMS = 1_000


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
            found = evidence.setdefault((table.source.sheet.file, parser), set())
            found |= parser.evidence(table.columns[column.name])
        for table in tables:
            for column in table.source.columns:
                if column.name in table.columns:
                    in_file = evidence.get((table.source.sheet.file, _parser_for(column)), set())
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
        body = body_of(source)
        rows, table.row_numbers = body.rows, body.row_numbers
        self.skipped += body.skipped
        self.problems += body.problems
        for name, index in indices.items():
            table.columns[name] = [row[index] if index < len(row) else "" for row in rows]
        for index, header in enumerate(headers):
            cells = (text_of(row[index]) for row in rows if index < len(row))
            if index not in layout.columns and (header or any(cells)):
                named = f" ('{header}')" if header else ""
                self.skipped.append(f"{sheet.place}: column {letter_of(index)}{named} was skipped")
        return table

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
            readings = parser.readings(cells[row]).items()
            answers = tuple((form, _spelled_out(value)) for form, value in readings)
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
            rows = (row for row, cell in enumerate(cells) if text_of(cell).lower() in BLANK_VALUES)
            table.blanks |= {
                (column.name, row) for row in rows if values[keys[row]] == column.blank
            }
        table.columns[column.name] = [values[key] for key in keys]


def _spelled_out(value: date | float) -> str:
    """In a form that can be read in only one way."""
    if isinstance(value, date):
        return f"{value.day} {value:%B %Y}"
    return plain(value).replace(",", "")


def _parser_for(column: Column) -> ModuleType | None:
    if column.kind in TEXT_KINDS + WORD_KINDS:
        return None
    return dates if column.kind in DATE_KINDS else numbers
