"""The one reader behind every import and paste: from a sheet's cells to typed values."""

import re
from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from functools import partial
from types import ModuleType
from typing import Any

from railplanner.files.tables.options import (
    Question,
    ReadOptions,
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
from railplanner.files.tables.parse.units import KM_KINDS, unit_factor
from railplanner.files.tables.questions.language import translate
from railplanner.files.tables.questions.statuses import settle_words
from railplanner.files.tables.sources.sheet import Marked, letter_of, text_of
from railplanner.files.tables.structure.data_rows import body_of
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.layout import BRACKETS, headers_of
from railplanner.files.tables.structure.notes import MOST_SINGLE_NOTES, Note
from railplanner.files.tables.structure.values import Source, Values, first_text
from railplanner.model import Problem
from railplanner.model.checks import value_fault
from railplanner.model.columns import MONEY_KINDS, Column, Kind
from railplanner.model.rows import grouped_by
from railplanner.text import listed, plain, spell_date, tr, trc, trn
from railplanner.text.formats import region

_YEAR_DOT_ONE, _YEAR_DOT_ZERO = re.compile(r"\d{4}\.1"), re.compile(r"\d{4}\.0\d")
# A day matters in these, so a month will not do.
_EXACT_DATES = ("back_on", "waiting_since", "as_of")


class Reader(Findings):
    def __init__(self, options: ReadOptions, currency: str = "") -> None:
        super().__init__(options, currency)
        self._rough_dates: list[str] = []

    def read(self, sources: Sequence[Source]) -> list[Values]:
        """Number and date forms are decided from all of `sources` that share a file."""
        for source in sources:
            source.sheet.require_readable()
        tables = [self._raw(source) for source in sources]
        for same in grouped_by(tables, lambda table: table.source.sheet.file).values():
            translate(same, self)
        for table in tables:
            self._split_limits(table)
            self._fill_fixed(table)
            settle_words(table, self)
        evidence: dict[tuple[str, ModuleType | None], set[str]] = defaultdict(set)
        for table in tables:
            for column in table.given:
                if parser := _parser_for(column):
                    found = parser.evidence(table.columns[column.name])
                    evidence[table.source.sheet.file, parser] |= found
        for table in tables:
            no_data: set[int] = set()
            for column in table.given:
                in_file = evidence[table.source.sheet.file, _parser_for(column)]
                no_data |= self._convert(table, column, self._form(table, column, in_file))
            self.drop_tallies(table, no_data)
        if rough := self._rough_dates:
            text = trn(
                "{count} date without a day, first at {place}: the first day of the month or the "
                "year is taken",
                "{count} dates without a day, first at {place}: the first day of the month or the "
                "year is taken",
                len(rough),
                place=rough[0],
            )
            self.skipped.append(Note(text))
        return tables

    def drop_tallies(self, table: Values, rows: set[int]) -> None:
        self.skip_rows(
            table, rows, trc("why a row was skipped", "a tally or a legend below the table")
        )

    def _raw(self, source: Source) -> Values:
        sheet, layout, table = source.sheet, source.layout, body_of(source, self.options.hidden)
        headers = headers_of(sheet, layout.header, layout.header_rows)
        for index, name in sorted(layout.columns.items()):
            header = (headers[index] if index < len(headers) else "") or name
            unit = table.units[index] if index < len(table.units) else ""
            table.headers[name] = f"{header} [{unit}]" if unit not in BLANK_VALUES else header
            if name in table.indices:
                message = tr(
                    "columns {one} and {other} are both '{name}'",
                    code="duplicate_column",
                    one=letter_of(table.indices[name]),
                    other=letter_of(index),
                    name=name,
                )
                self.problems.append(Problem(message, sheet.place))
            table.indices[name] = index
            table.columns[name] = [row[index] if index < len(row) else "" for row in table.rows]
        self.skipped += table.skipped
        for problem in table.problems:
            (self.warnings if problem.warning else self.problems).append(problem)
        self._tell_of_hidden(table)
        self._tell_of_unused(table, headers)
        return table

    def _fill_fixed(self, table: Values) -> None:
        for name, text in table.source.layout.fixed.items():
            cells = table.columns.get(name, [""] * len(table.rows))
            table.columns[name] = [cell if text_of(cell) else text for cell in cells]
            table.headers.setdefault(name, name)

    def _tell_of_hidden(self, table: Values) -> None:
        sheet = table.source.sheet
        for own in (sheet.hidden_rows, table.struck_rows):
            numbers = [n for n in table.row_numbers if n - 1 in own] if own else []
            named = [f"{n} ('{first_text(sheet.rows[n - 1])[:40]}')" for n in numbers]
            count, places = len(named), {"rows": listed(named), "code": "hidden"}
            told = (
                trn("row {rows} is hidden", "rows {rows} are hidden", count, **places)
                if own is sheet.hidden_rows
                else trn("row {rows} is struck out", "rows {rows} are struck out", count, **places)
            )
            text = tr("{place}: {fact}", place=sheet.place, fact=told)
            if named and self.ask(hidden_question(text)):
                self.note(table, tr("{fact}, and read", fact=told))
        for index in sorted(sheet.hidden_columns & set(table.indices.values())):
            self.note(table, tr("column {letter} is hidden, and read", letter=letter_of(index)))
        if sheet.doubt:
            self.warnings.append(Problem(sheet.doubt, sheet.place, warning=True))

    def _tell_of_unused(self, table: Values, headers: list[str]) -> None:
        source, unused = table.source, []
        for index, header in enumerate(headers):
            cells = (text_of(row[index]) for row in table.rows if index < len(row))
            is_used = index in source.layout.columns or index in source.months
            if not is_used and (header or any(cells)):
                unused.append(letter_of(index) + (f" ('{header}')" if header else ""))
        if len(unused) > MOST_SINGLE_NOTES:
            self.note(table, tr("columns {columns} were skipped", columns=listed(unused, 30)))
        else:
            for each in unused:
                self.note(table, tr("column {column} was skipped", column=each))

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
                        self.refuse(
                            table,
                            row,
                            own,
                            tr(
                                "'{text}' is a second {column}; give one",
                                code="duplicate_limit",
                                text=text,
                                column=name,
                            ),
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
            readings = parser.readings(cells[row]).items()
            answers = tuple((form, _spelled_out(value)) for form, value in readings)
            text = tr(
                "{place}: '{text}' is ambiguous",
                code="ambiguous_value",
                place=table.place(row, column.name),
                text=text_of(cells[row]),
            )
            self.ask(Question(option, text, answers))
        return "dmy" if parser is dates else "point"

    def _convert(self, table: Values, column: Column, form: Any) -> set[int]:
        """Returns the doubtful rows that have turned out to be no data."""
        sheet, name = table.source.sheet, column.name
        cells, unit = table.columns[name], self._unit(table, column)
        if column.kind in DATE_KINDS and sheet.counts_from_1904:
            cells = list(map(dates.counted_from_1904, cells))
        if column.kind in DATE_KINDS:
            cells = self._with_octobers(table, name, cells)
        keys = list(zip(cells, map(type, cells), strict=True))
        may_be_rough = column.kind is Kind.DATE and name not in _EXACT_DATES
        may_be_rough &= name != "date" or "level" in table.columns  # as it does in a reading
        values, faults, rough, no_data = {}, {}, set(), set()
        is_guarded = sheet.delimiter is not None
        for key in set(keys):
            try:
                values[key] = parse_cell(key[0], column, form, unit, self.currency, is_guarded)
            except ValueError as error:
                values[key] = dates.first_day_of_period(key[0]) if may_be_rough else None
                if values[key] and not value_fault(Kind.DATE, values[key]):
                    rough.add(key)
                else:
                    values[key], faults[key] = column.blank, str(error)
        doubts = {key: key[0].doubt for key in values if key[1] is Marked and key[0].doubt}
        for row, key in enumerate(keys if faults or rough or doubts else ()):
            if key in faults and row in table.doubtful:
                no_data.add(row)
            elif key in faults:
                self.refuse(table, row, name, faults[key])
                table.unread.add(row)
            elif key in rough:
                self._rough_dates.append(table.place(row, name))
            elif key in doubts:
                self.warn(table, row, name, doubts[key])
        stated = {
            key
            for key in values.keys() - faults.keys()
            if values[key] != column.blank or text_of(key[0]).lower() not in BLANK_VALUES
        }
        table.is_stated[name] = [key in stated for key in keys]
        table.columns[name] = [values[key] for key in keys]
        if (prefix := table.source.layout.prefix) and name == "vehicle":
            table.columns[name] = [own and prefix + own for own in table.columns[name]]
        return no_data

    def _with_octobers(self, table: Values, column: str, cells: list[Any]) -> list[Any]:
        """As a number, 2025.10 has lost its 0."""
        texts = {cell: text_of(cell) for cell in set(cells)}
        unsure = {cell for cell, text in texts.items() if _YEAR_DOT_ONE.fullmatch(text)}
        if not unsure:
            return cells
        month: str | None = "10"
        if not any(map(_YEAR_DOT_ZERO.fullmatch, texts.values())):
            row = next(row for row, cell in enumerate(cells) if cell in unsure)
            text = tr(
                "{place}: '{text}' is January, or October without its 0",
                code="ambiguous_value",
                place=table.place(row, column),
                text=texts[cells[row]],
            )
            answers = tuple((str(n), spell_date(date(2000, n, 1), "LLLL")) for n in (10, 1))
            question = Question("month", text, answers, "10", "month")
            month = self.ask(question, "1" if isinstance(cells[row], str) else None)
        return [f"{texts[c][:4]}-{month or 10}" if c in unsure else c for c in cells]

    def _unit(self, table: Values, column: Column) -> str:
        if _parser_for(column) is not numbers:
            return ""
        header = table.english_headers.get(column.name) or table.headers[column.name]
        unit = unit_in(header, column, self.currency)
        if unit.unknown and any(map(text_of, table.columns[column.name])):
            message = (
                tr(
                    "'{words}' is not known as a unit, so the numbers are read in '{unit}'",
                    code="unknown_unit",
                    words=unit.unknown,
                    unit=unit.text,
                )
                if unit.text
                else tr(
                    "'{words}' is not known as a unit, so the numbers are read as they stand",
                    code="unknown_unit",
                    words=unit.unknown,
                )
            )
            self.warn(table, None, column.name, message)
        if column.kind in (*MONEY_KINDS, *KM_KINDS):
            self._warn_of_plain_units(table, column, unit.text)
        return unit.text

    def _warn_of_plain_units(self, table: Values, column: Column, unit: str) -> None:
        """A column in thousands may have been formatted with the plain currency, and saved so."""
        factor = partial(unit_factor, column.kind, currency=self.currency)
        for row, cell in enumerate(table.columns[column.name] if factor(unit) != 1 else ()):
            if (own := numbers.unit_of(cell)) and factor(own) == 1:
                message = tr(
                    "'{text}' is read in its own unit, not in the header's",
                    code="own_unit",
                    text=text_of(cell),
                )
                self.warn(table, row, column.name, message)
                return


def _spelled_out(value: date | float) -> str:
    """In a form that can be read in only one way."""
    if isinstance(value, date):
        return spell_date(value, "d MMMM y")  # not translated
    return plain(value).replace(region().group_mark, "")


def _parser_for(column: Column) -> ModuleType | None:
    if column.kind in TEXT_KINDS + WORD_KINDS:
        return None
    return dates if column.kind in DATE_KINDS else numbers
