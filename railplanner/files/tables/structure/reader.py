"""The one reader behind every import and paste: from a sheet's cells to typed values."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from datetime import date
from functools import partial
from types import ModuleType
from typing import Any

from railplanner.files.tables.options import (
    AmbiguityError,
    Question,
    ReadOptions,
    TableError,
    hidden_question,
)
from railplanner.files.tables.parse import dates, numbers
from railplanner.files.tables.parse.cells import (
    BLANK_VALUES,
    DATE_KINDS,
    TEXT_KINDS,
    WORD_KINDS,
    parse_cell,
)
from railplanner.files.tables.parse.header_units import unit_in
from railplanner.files.tables.parse.level_limits import LIMITS, limits_in
from railplanner.files.tables.parse.units import KM_KINDS, MONEY_KINDS, unit_factor
from railplanner.files.tables.sources.sheet import Marked, letter_of, text_of
from railplanner.files.tables.structure.data_rows import Source, body_of, first_text, skipped_rows
from railplanner.files.tables.structure.layout import BRACKETS, headers_of
from railplanner.files.tables.structure.values import Values
from railplanner.model import Problem
from railplanner.model.checks import value_fault
from railplanner.model.columns import Column, Kind
from railplanner.text.phrases import counted, listed, plain

_MOST_PROBLEMS = 1_000
_MOST_SINGLE_NOTES = 3
# A day matters in these, so a month will not do.
_EXACT_DATES = ("back_on", "waiting_since", "as_of")


class Reader:
    """Gathers every problem, question and skipped row of one import."""

    def __init__(self, options: ReadOptions, currency: str = "") -> None:
        self.options, self.currency = options, currency
        self.problems: list[Problem] = []
        self.warnings: list[Problem] = []
        self.skipped: list[str] = []
        self._questions: dict[str, Question] = {}
        self._cells: dict[tuple[str, int, int], str] = {}
        self._rough_dates: list[str] = []

    @property
    def has_questions(self) -> bool:
        return bool(self._questions)

    @property
    def notes(self) -> list[str]:
        """What was skipped or assumed. A note that many sheets have in common is told once."""
        places: dict[str, list[str]] = {}
        for note in self.skipped:
            place, _, text = note.partition(": ")
            places.setdefault(text if ", sheet " in place else note, []).append(note)
        found = []
        for text, same in places.items():
            first = f"{same[0].partition(': ')[0]} and {len(same) - 1} more sheets: {text}"
            found += [first] if len(same) > _MOST_SINGLE_NOTES and text != same[0] else same
        return found

    @property
    def remarks(self) -> list[str]:
        return [*map(str, self.warnings), *self.notes]

    def refuse(self, table: Values, row: int, column: str | int | None, message: str) -> None:
        """`column` is a name in the table, or a place in the sheet."""
        index = table.indices.get(column) if isinstance(column, str) else column
        name = letter_of(column) if isinstance(column, int) else column
        self.problems.append(Problem(message, table.place(row, name)))
        if index is not None:
            self._cells[table.source.sheet.place, table.row_numbers[row] - 1, index] = message

    def raise_problems(self) -> None:
        problems = self.problems[:_MOST_PROBLEMS]
        if more := len(self.problems) - len(problems):
            problems.append(Problem(f"and {more:,} more errors"))
        notes = [*(str(each) for each in self.warnings if not each.kind), *self.notes]
        error = TableError(problems, notes if problems else (), self._cells)
        if self._questions:
            raise AmbiguityError(list(self._questions.values()), error)
        if problems:
            raise error

    def read(self, sources: Sequence[Source]) -> list[Values]:
        """Number and date forms are decided from all of `sources` that share a file."""
        for source in sources:
            source.sheet.require_readable()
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
            self.drop_tallies(table, table.no_data)
        if rough := self._rough_dates:
            self.skipped.append(
                f"{counted(len(rough), 'date')} without a day, first at {rough[0]}: the first day "
                "of the month or the year is taken"
            )
        return tables

    def drop_tallies(self, table: Values, rows: set[int]) -> None:
        reason = "a tally or a legend below the table"
        notes = [(table.row_numbers[n], first_text(table.rows[n]), reason) for n in sorted(rows)]
        self.skipped += skipped_rows(table.source.sheet, notes)
        if rows:
            table.drop(rows)

    @staticmethod
    def _parsed_columns(tables: list[Values]) -> Iterator[tuple[Values, Column, ModuleType]]:
        for table in tables:
            for column in table.source.columns:
                if column.name in table.columns and (parser := _parser_for(column)):
                    yield table, column, parser

    def _raw(self, source: Source) -> Values:
        sheet, layout, body = source.sheet, source.layout, body_of(source, self.options.hidden)
        table = Values(source, body.row_numbers, body.rows)
        table.doubtful = {n for n, row in enumerate(body.row_numbers) if row in body.doubtful}
        headers = headers_of(sheet, layout.header, layout.header_rows)
        for index, name in sorted(layout.columns.items()):
            header = (headers[index] if index < len(headers) else "") or name
            unit = body.units[index] if index < len(body.units) else ""
            table.headers[name] = f"{header} [{unit}]" if unit not in BLANK_VALUES else header
            if name in table.indices:
                both = f"columns {letter_of(table.indices[name])} and {letter_of(index)}"
                self.problems.append(Problem(f"{both} are both '{name}'", sheet.place))
            table.indices[name] = index
            table.columns[name] = [row[index] if index < len(row) else "" for row in body.rows]
        self.skipped += body.skipped
        for problem in body.problems:
            (self.warnings if problem.warning else self.problems).append(problem)
        self._tell_of_hidden(table, body.hidden)
        self._tell_of_unused(table, headers)
        self._split_limits(table)
        for name, text in layout.fixed.items():
            cells = table.columns.get(name, [""] * len(body.rows))
            table.columns[name] = [cell if text_of(cell) else text for cell in cells]
            table.headers.setdefault(name, name)
        return table

    def _tell_of_hidden(self, table: Values, rows: list[int]) -> None:
        sheet = table.source.sheet
        if rows:
            named = [f"{n} ('{first_text(sheet.rows[n - 1])[:40]}')" for n in rows]
            are = f"rows {listed(named)} are" if rows[1:] else f"row {named[0]} is"
            if self.options.hidden is None:
                self._questions.setdefault(
                    "hidden", hidden_question(f"{sheet.place}: {are} hidden")
                )
            else:
                self.skipped.append(f"{sheet.place}: {are} hidden, and read")
        for index in sorted(sheet.hidden_columns & set(table.indices.values())):
            self.skipped.append(f"{sheet.place}: column {letter_of(index)} is hidden, and read")

    def _tell_of_unused(self, table: Values, headers: list[str]) -> None:
        source, unused = table.source, []
        for index, header in enumerate(headers):
            cells = (text_of(row[index]) for row in table.rows if index < len(row))
            is_used = index in source.layout.columns or index in source.also_used
            if not is_used and (header or any(cells)):
                unused.append(letter_of(index) + (f" ('{header}')" if header else ""))
        if len(unused) > _MOST_SINGLE_NOTES:
            self.skipped.append(f"{source.sheet.place}: columns {listed(unused, 30)} were skipped")
        else:
            self.skipped += [f"{source.sheet.place}: column {each} was skipped" for each in unused]

    def _split_limits(self, table: Values) -> None:
        """Each limit goes to its own column, whichever of them its cell is in."""
        if not set(LIMITS) <= {column.name for column in table.source.columns}:
            return
        for own, cells in [(n, list(table.columns[n])) for n in LIMITS if n in table.columns]:
            for row, cell in enumerate(cells):
                found = limits_in(cell)
                if not found or (set(found) == {own} and not isinstance(cell, str)):
                    continue
                table.columns[own][row] = ""
                for name, text in found.items():
                    column = table.columns.setdefault(name, [""] * len(cells))
                    table.headers.setdefault(name, BRACKETS.sub("", table.headers[own]).strip())
                    table.indices.setdefault(name, table.indices[own])
                    if text_of(column[row]).lower() in (*BLANK_VALUES, text.lower()) or (
                        limits_in(column[row]) == found
                    ):
                        column[row] = text
                    else:
                        self.refuse(table, row, own, f"'{text}' is a second {name}; give one")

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
        sheet, name = table.source.sheet, column.name
        cells, unit = table.columns[name], self._unit(table, column)
        if column.kind in DATE_KINDS and sheet.counts_from_1904:
            cells = list(map(dates.counted_from_1904, cells))
        keys = list(zip(cells, map(type, cells), strict=True))
        may_be_rough = column.kind is Kind.DATE and name not in _EXACT_DATES
        may_be_rough &= name != "date" or "level" in table.columns  # as it does in a reading
        values, faults, rough = {}, {}, set()
        for key in set(keys):
            try:
                values[key] = parse_cell(
                    key[0], column, form, unit, self.currency, sheet.delimiter is not None
                )
            except ValueError as error:
                values[key] = dates.first_day_of_period(key[0]) if may_be_rough else None
                if values[key] and not value_fault(Kind.DATE, values[key]):
                    rough.add(key)
                else:
                    values[key], faults[key] = column.blank, str(error)
        doubts = {key: key[0].doubt for key in values if key[1] is Marked and key[0].doubt}
        for row, key in enumerate(keys if faults or rough or doubts else ()):
            if key in faults and row in table.doubtful:
                table.no_data.add(row)
            elif key in faults:
                self.refuse(table, row, name, faults[key])
                table.unread.add(row)
            elif key in rough:
                self._rough_dates.append(table.place(row, name))
            elif key in doubts:
                self.warnings.append(Problem(doubts[key], table.place(row, name), warning=True))
        if column.blank is not None or column.field in ("first", "last"):
            for row, key in enumerate(keys):
                if values[key] == column.blank and key not in faults:
                    is_blank = text_of(key[0]).lower() in BLANK_VALUES
                    if is_blank or column.blank is None:
                        (table.blanks if is_blank else table.open_ends).add((name, row))
        table.columns[name] = [values[key] for key in keys]
        if (prefix := table.source.layout.prefix) and name == "vehicle":
            table.columns[name] = [own and prefix + own for own in table.columns[name]]

    def _unit(self, table: Values, column: Column) -> str:
        if _parser_for(column) is not numbers:
            return ""
        unit = unit_in(table.headers[column.name], column, self.currency)
        if unit.unknown and any(map(text_of, table.columns[column.name])):
            taken = f"in '{unit.text}'" if unit.text else "as they stand"
            message = f"'{unit.unknown}' is not known as a unit, so the numbers are read {taken}"
            self.warnings.append(Problem(message, table.place(None, column.name), warning=True))
        if column.kind in (*MONEY_KINDS, *KM_KINDS):
            self._warn_of_plain_units(table, column, unit.text)
        return unit.text

    def _warn_of_plain_units(self, table: Values, column: Column, unit: str) -> None:
        """A column in thousands may have been formatted with the plain currency, and saved so."""
        factor = partial(unit_factor, column.kind, currency=self.currency)
        for row, cell in enumerate(table.columns[column.name] if factor(unit) != 1 else ()):
            if (own := numbers.unit_of(cell)) and factor(own) == 1:
                message = f"'{text_of(cell)}' is read in its own unit, not in the header's"
                self.warnings.append(Problem(message, table.place(row, column.name), warning=True))
                return


def _spelled_out(value: date | float) -> str:
    """In a form that can be read in only one way."""
    if isinstance(value, date):
        return f"{value.day} {value:%B %Y}"
    return plain(value).replace(",", "")


def _parser_for(column: Column) -> ModuleType | None:
    if column.kind in TEXT_KINDS + WORD_KINDS:
        return None
    return dates if column.kind in DATE_KINDS else numbers
