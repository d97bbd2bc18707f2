"""Tells a table's rows of data from the titles, totals and notes around them."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain, dropwhile
from typing import Any

from railplanner.files.tables.options import Hidden
from railplanner.files.tables.parse.header_units import is_units_cell
from railplanner.files.tables.sources.sheet import text_of
from railplanner.files.tables.structure.notes import IS_HIDDEN
from railplanner.files.tables.structure.totals import Label, adds_up, label_of, values_of
from railplanner.files.tables.structure.values import Source, Values, first_text, skipped_rows
from railplanner.model import Problem
from railplanner.model.checks import BLANKS
from railplanner.model.columns import Kind
from railplanner.text import tr, trc, trn

# not translated
END_MARK = "# end of table"  # says that all the rows above it are data, whatever they are called
_LEGEND = re.compile(
    r"[^\w]+(\s.*)?|[(\[][*\w][)\]](\s.*)?|\*.*|.*:|(legend[ae]?|leyenda|légende|vysvětlivky|notes?"
    r"|notas?|uwagi?|poznámk[ay]|hinweise?|anmerkung(en)?|observaciones|remarks?|source|fuente"
    r"|resumen|summary)(:.*)?",
    re.IGNORECASE,
)
_MOST_TESTED_TOTALS = 2_000
_FAR_ABOVE_A_COUNT = 20


def could_be_skipped(name: str) -> bool:
    return bool(label_of(name) or _LEGEND.fullmatch(name) or name.strip("().") == "1")


def body_of(source: Source, hidden: Hidden | None = None) -> Values:
    rows, first = list(source.sheet.rows), source.layout.header + 1
    for (row, column), text in source.layout.mends.items():
        rows[row] = _with_cell(rows[row], column, text)
    if not source.whole_rows:
        return Values(source, rows[first:], list(range(first + 1, len(rows) + 1)))
    return _Sifter(source, rows, hidden).body


def _with_cell(row: list[Any], column: int, cell: Any) -> list[Any]:
    return [*row[:column], *[""] * (column - len(row)), cell, *row[column + 1 :]]


class _Sifter:
    def __init__(self, source: Source, rows: list[list[Any]], hidden: Hidden | None) -> None:
        self._sheet, self._layout, self._all = source.sheet, source.layout, rows
        self._skipped: list[tuple[int, str, str]] = []
        by_name = {column.name: column for column in source.columns}
        used = {n: by_name[name] for n, name in self._layout.columns.items() if name in by_name}
        # The template has a row with only a yes or no in it, ready to be filled in.
        self._used = [n for n, column in used.items() if column.kind is not Kind.FLAG]
        needed = {
            n: column
            for n, column in used.items()
            if column.required or column.needed_without not in (None, *source.layout.names)
        }
        self._needed = [n for n, column in needed.items() if column.name not in source.layout.fixed]
        self._names = [n for n in self._needed if needed[n].kind is Kind.NAME]
        self._names.sort(key=lambda n: source.columns.index(needed[n]))
        self.body = body = Values(source)
        self.body.struck_rows = self._struck_rows()
        self._take_rows(hidden)
        self._drop(
            dict.fromkeys(self._numberings(), trc("why a row was skipped", "column numbers"))
        )
        self._fill_merged()
        if body.rows and text_of(body.rows[-1][0]) == END_MARK:
            del body.rows[-1], body.row_numbers[-1]
        else:
            self._drop(dict.fromkeys(self._totals(), trc("why a row was skipped", "a totals row")))
            self._drop(self._below() if self._layout.last is None else {})
        self._check_widths()
        body.skipped = skipped_rows(self._sheet, sorted(self._skipped))

    def _skip(self, number: int, reason: str) -> None:
        if reason and (text := first_text(self._all[number - 1])):
            self._skipped.append((number, text, reason))

    def _drop(self, reasons: dict[int, str]) -> None:
        """`reasons` are by place among the body's rows."""
        for place, reason in reasons.items():
            self._skip(self.body.row_numbers[place], reason)
        self.body.drop(reasons)

    def _filled(self, row: Sequence[Any], columns: Sequence[int]) -> list[int]:
        return [n for n in columns if n < len(row) and text_of(row[n]) not in BLANKS]

    def _struck_rows(self) -> set[int]:
        """Those in which the name is struck out, or most of the cells."""
        found, struck = set(), self._sheet.struck
        for row in {row for row, _ in struck if row < len(self._all)}:
            filled = self._filled(self._all[row], self._used)
            own = {column for column in filled if (row, column) in struck}
            if own & set(self._names) or 2 * len(own) > len(filled):
                found.add(row)
        return found

    def _take_rows(self, hidden: Hidden | None) -> None:
        layout, body, first = self._layout, self.body, self._layout.header + 1
        top = max(first - layout.header_rows, 0)
        end = len(self._all) if layout.last is None else max(layout.last + 1, first)
        reasons: dict[int, str] = {}
        if hidden == "skip":
            reasons |= dict.fromkeys(body.struck_rows, trc("why a row was skipped", "struck out"))
            reasons |= dict.fromkeys(self._sheet.hidden_rows, IS_HIDDEN)
        reasons |= (
            dict.fromkeys(layout.skipped_rows, trc("why a row was skipped", "as chosen"))
            | self._headings()
        )
        for number in range(1, min(top, len(self._all)) + 1):
            self._skip(number, trc("why a row was skipped", "above the header"))
        headers, used = self._all[top:first], self._used
        for number, row in enumerate(self._all[first:end], first + 1):
            if number - 1 in reasons:
                self._skip(number, reasons[number - 1])
            elif not any(text_of(row[n]) not in BLANKS for n in used if n < len(row)):
                self._skip(number, trc("why a row was skipped", "nothing in the table's columns"))
            elif row in headers:
                self._skip(number, trc("why a row was skipped", "the header again"))
            elif number == first + 1 and first and self._is_units_row(row):
                body.units = [text_of(cell).strip("[]() ") for cell in row]
            else:
                body.rows.append(row)
                body.row_numbers.append(number)
        for number in range(end + 1, len(self._all) + 1):
            self._skip(number, trc("why a row was skipped", "below the last row"))

    def _is_units_row(self, row: list[Any]) -> bool:
        others = self._filled(row, [n for n in self._used if n not in self._names[:1]])
        name = first_text(row[n] for n in self._filled(row, self._names[:1]))
        is_unnamed = not name or name[0] in "[(" or name.lower() in ("unit", "units")
        return bool(others) and is_unnamed and all(is_units_cell(text_of(row[n])) for n in others)

    def _numberings(self) -> list[int]:
        """Forms have a row of 1, 2, 3 under their header, and again on each page."""
        rows = self.body.rows
        if len(rows) < 2 or self._layout.header < 0 or first_text(rows[-1]) == END_MARK:
            return []
        texts = [text.strip("().") for text in map(text_of, rows[0]) if text]
        counted = list(dropwhile(lambda text: len(text) == 1 and text.isalpha(), texts))
        if len(counted) < 2 or counted != [str(n + 1) for n in range(len(counted))]:
            return []
        others = [row for row in rows if row != rows[0]]
        columns = [n for n in self._filled(rows[0], self._used) if n not in self._names[:1]]

        def stands_out(column: int) -> bool:
            cells = [row[column] for row in others if column < len(row)]
            sizes = [max(own.values()) for cell in cells if (own := values_of(cell))]
            return min(sizes, default=_FAR_ABOVE_A_COUNT) >= _FAR_ABOVE_A_COUNT

        is_numbering = len(counted) > 3 or (columns and others and all(map(stands_out, columns)))
        return [place for place, row in enumerate(rows) if is_numbering and row == rows[0]]

    def _headings(self) -> dict[int, str]:
        """The rows that are one text, merged across the table."""
        return {
            top: trc("why a row was skipped", "a heading")
            for top, left, _, right in self._sheet.merged
            if self._layout.header < top < len(self._all)
            and sum(left <= n <= right for n in self._used) > 1
            and self._filled(self._all[top], range(self._sheet.width)) == [left]
        }

    def _fill_merged(self) -> None:
        body = self.body
        places = {n - 1: p for p, n in enumerate(body.row_numbers)} if self._sheet.merged else {}
        for top, left, bottom, right in self._sheet.merged:
            if not self._layout.header < top < len(self._all) or left >= len(self._all[top]):
                continue
            columns = [n for n in self._layout.columns if left <= n <= right]
            for row in range(top, min(bottom + 1, len(self._all))):
                for column in columns if row in places else ():
                    if (row, column) not in self._layout.mends:
                        own = body.rows[places[row]]
                        body.rows[places[row]] = _with_cell(own, column, self._all[top][left])

    def _totals(self) -> Iterator[int]:
        rows = self.body.rows
        texts = {cell for cell in chain.from_iterable(rows) if isinstance(cell, str)}
        texts = {text for text in texts if not text.isdecimal()}
        labels = {text: label for text in texts if (label := label_of(text_of(text)))}
        places = [p for p, row in enumerate(rows if labels else ()) if self._label(row, labels)]
        for before, place, after in zip([-1, *places], places, [*places[1:], None], strict=False):
            row, label = rows[place], self._label(rows[place], labels)
            is_lacking = len(self._filled(row, self._needed)) < len(self._needed)
            if label is Label.SUBTOTAL or (is_lacking and label is Label.TOTAL):
                yield place
            elif len(places) > _MOST_TESTED_TOTALS:
                continue
            elif self._adds_up(place, before, after, places) or is_lacking:
                yield place
            elif label is Label.TOTAL and not self._has_other_names(row):
                if all(p in places for p in range(place, len(rows))):
                    yield place
                else:
                    message = tr(
                        "'{text}' is read as data: it is no sum of other rows",
                        code="doubtful_total",
                        text=first_text(row),
                    )
                    self.body.problems.append(
                        Problem(message, self.body.place(place), warning=True)
                    )

    def _has_other_names(self, row: Sequence[Any]) -> bool:
        """A row that names a type or a level as well is data, whatever it is called."""
        names = [text_of(row[n]) for n in self._filled(row, self._names)]
        return len(names) > 1 and all(any(map(str.isalpha, name)) for name in names)

    def _label(self, row: Sequence[Any], labels: dict[str, Label]) -> Label | None:
        """In a column of names, or before the first of the table's own cells."""
        columns = chain(self._names, range(min(self._used, default=0) + 1))
        return next((labels[row[n]] for n in columns if n < len(row) and row[n] in labels), None)

    def _adds_up(self, place: int, before: int, after: int | None, places: list[int]) -> bool:
        """To the rows since the last such row, those up to the next, or all the others."""
        rows, labelled = self.body.rows, set(places)
        blocks = [rows[before + 1 : place], rows[place + 1 : after] if places[0] == 0 else []]
        if place in (0, places[-1]) or before == place - 1:
            blocks.append([row for n, row in enumerate(rows) if n not in labelled])
        numbers = [n for n in self._used if n not in self._names[:1]]
        label = next(text for text in map(text_of, rows[place]) if label_of(text))
        return any(adds_up(label, rows[place], block, numbers) for block in blocks)

    def _below(self) -> dict[int, str]:
        """Tallies, legends and notes: thinly filled rows at the end that stand apart."""
        rows, numbers = self.body.rows, self.body.row_numbers
        counts = sorted(len(self._filled(row, self._used)) for row in rows[:200])
        usual, start = counts[3 * len(counts) // 4] if counts else 0, len(rows)
        while start > 1 and self._is_thin(rows[start - 1], usual):
            start -= 1
        found: dict[int, str] = {}
        is_apart = False
        for place in range(start, len(rows)):
            row, text = rows[place], first_text(rows[place])
            is_apart |= numbers[place] - numbers[place - 1] > 1
            is_alone = len(self._filled(row, range(len(row)))) == 1
            is_note = _LEGEND.fullmatch(text) or (is_alone and text.count(" ") >= 2)
            if not self._filled(row, self._names[:1]) and self._names:
                found[place] = trc("why a row was skipped", "a tally below the table")
            elif (is_apart and is_note and len(self._used) > 1) or text.startswith("# "):
                found[place] = trc("why a row was skipped", "a note below the table")
            elif is_apart or found:
                self.body.doubtful.add(place)
        return found

    def _is_thin(self, row: list[Any], usual: int) -> bool:
        count = len(self._filled(row, self._used))
        is_odd = not self._filled(row, self._names[:1]) or _LEGEND.fullmatch(first_text(row))
        return 2 * count <= usual or bool(is_odd and count <= 2 and self._names)

    def _check_widths(self) -> None:
        sheet, body, header = self._sheet, self.body, self._layout.header
        if not (sheet.delimiter and 0 <= header < len(self._all)):
            return
        width = max(map(len, self._all[max(header + 1 - self._layout.header_rows, 0) : header + 1]))
        too_wide = [
            n for n, row in enumerate(body.rows) if len(row) > width and first_text(row[width:])
        ]
        for place in too_wide:
            message = trn(
                "has {count} cell, but the header has {width}; a number or a name that holds "
                "'{delimiter}' needs quotation marks",
                "has {count} cells, but the header has {width}; a number or a name that holds "
                "'{delimiter}' needs quotation marks",
                len(body.rows[place]),
                code="too_many_cells",
                width=width,
                delimiter=sheet.delimiter,
            )
            body.problems.append(Problem(message, body.place(place)))
        self._drop(dict.fromkeys(too_wide, ""))
