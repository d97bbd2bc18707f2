"""A column of numbers or dates that would be skipped, while the table lacks one of its kind."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import date
from itertools import islice, pairwise
from typing import Any

from railplanner.files.tables.mapping import vocabulary
from railplanner.files.tables.mapping.guess import undated
from railplanner.files.tables.options import SKIP, Question, key_for
from railplanner.files.tables.parse import dates
from railplanner.files.tables.parse.cells import BLANK_VALUES, parse_cell
from railplanner.files.tables.parse.header_units import unit_in
from railplanner.files.tables.parse.level_limits import limits_in
from railplanner.files.tables.parse.units import is_money, unit_words
from railplanner.files.tables.sources.sheet import Marked, cell_at, letter_of, place_in, text_of
from railplanner.files.tables.structure.data_rows import body_of
from railplanner.files.tables.structure.findings import Findings
from railplanner.files.tables.structure.layout import headers_of, key_of
from railplanner.files.tables.structure.planned_months import month_columns
from railplanner.files.tables.structure.totals import values_of
from railplanner.files.tables.structure.values import Source
from railplanner.model import Month, labels
from railplanner.model.columns import Column, Kind
from railplanner.text import one_of, tr, trc

# By table: the columns, of which it should have one from each group.
_WANTED = {  # not translated
    "policies": ("km_limit", "time_limit", "duration_days", "cost"),
    "vehicles": ("odometer", "in_service"),
    "jobs": ("km_per_day hours_per_day", "hire_per_day hire_per_km"),
    "workshops": ("bays",),
    "bookings": ("date",),
    "services": ("date", "odometer km"),
    "readings": ("date", "odometer km_run hour_meter"),
}
# not translated
_OF_A_LIST = (
    "heaviest_date",
    "heaviest_km heaviest_odometer",
    "last_date",
    "last_km last_odometer",
)
_SAMPLE, _MOST_UNREAD = 60, 0.2
_LEAST_KM_LIMIT, _LEAST_OVERHAUL_KM = 1_000, 50_000


def with_columns_settled(source: Source, findings: Findings) -> Source:
    layout, sheet = source.layout, source.sheet
    headers = headers_of(sheet, layout.header, layout.header_rows)
    unused = [n for n in range(sheet.width) if n not in layout.columns]
    if not (unused and source.table in _WANTED):
        return source
    months = month_columns(sheet, layout, Month(2000, 1))
    head = replace(sheet, rows=sheet.rows[: layout.header + _SAMPLE])
    short = replace(
        layout, mends={}, last=None if layout.last is None else min(layout.last, len(head.rows) - 1)
    )
    rows = body_of(replace(source, sheet=head, layout=short)).rows
    for index in (n for n in unused if n not in months):
        cells = [cell_at(row, index) for row in rows]
        cells = [cell for cell in cells if text_of(cell).lower() not in BLANK_VALUES]
        lacking = _lacking(source, rows) if cells and not _is_numbering(cells) else ()
        fitting = [c for c in lacking if _fits(cells, c, headers[index], findings.currency)]
        name = _asked(source, index, headers[index], cells, fitting, findings) if fitting else None
        if name and name != SKIP:
            columns = {**source.layout.columns, index: name}
            source = replace(source, layout=replace(source.layout, columns=columns))
    return source


def _lacking(source: Source, rows: Sequence[Sequence[Any]]) -> Iterator[Column]:
    names, groups = source.layout.names, [group.split() for group in _WANTED[source.table]]
    if source.table == "policies":  # one cell may hold several limits
        used = (cell_at(row, n) for row in rows for n in source.layout.columns)
        names = names | {name for cell in used for name in limits_in(cell)}
    elif source.table == "vehicles" and any(n.startswith(("last_", "heaviest_")) for n in names):
        groups += map(str.split, _OF_A_LIST)
    elif source.table == "vehicles":
        for level in dict.fromkeys(column.level for column in source.columns if column.level):
            groups += [[f"{level}_date", f"{level}_due"], [f"{level}_km", f"{level}_odometer"]]
    wanted = [name for group in groups if names.isdisjoint(group) for name in group]
    by_name = {column.name: column for column in source.columns}
    return (by_name[name] for name in wanted if name in by_name and not name.endswith("_due"))


def _is_numbering(cells: Sequence[Any]) -> bool:
    return len(cells) > 2 and [text_of(cell).rstrip(".") for cell in cells] == [
        str(n + 1) for n in range(len(cells))
    ]


def _fits(cells: Sequence[Any], column: Column, header: str, currency: str) -> bool:
    unit, read = unit_in(header, column, currency).text, 0
    is_date = column.kind in (Kind.DATE, Kind.LAST_DAY)
    for cell in cells:
        value = cell.value if isinstance(cell, Marked) else cell
        if is_date and not isinstance(value, date) and text_of(value).replace(",", "").isdecimal():
            continue  # which would be read as a day's serial number
        for form in ("dmy", "mdy") if is_date else ("point", "comma"):
            with suppress(ValueError):
                if not (is_date and dates.first_day_of_period(value)):
                    parse_cell(cell, column, form, unit, currency)
                read += 1
                break
    return read >= (1 - _MOST_UNREAD) * len(cells)


def _named_in(header: str, table: str, fitting: Sequence[Column]) -> str:
    """The one column for which a word of the header is a usual name."""
    words = set(map(key_of, re.findall(r"[^\W\d_]+", header)))
    if any(part in key_of(header) for part in vocabulary.NEXT | vocabulary.LAST):
        return ""
    known = vocabulary.COLUMN_WORDS[table]
    found = [
        column.name
        for column in fitting
        if words & known.get(column.name, frozenset())
        or (column.name == "date" and any(word.endswith("datum") for word in words))
    ]
    return found[0] if len(found) == 1 else ""


def _look_like_km_limits(cells: Sequence[Any], header: str) -> bool:
    """Round thousands that mostly rise, as from level to level, and are not called money."""
    money = vocabulary.COLUMN_WORDS["policies"]["cost"] | vocabulary.TABLE_WORDS["budgets"]
    if any(key_of(word) in {"cost", *money} or is_money(word) for word in unit_words(header)):
        return False
    sizes = [max(values_of(cell).values(), default=0) for cell in cells]
    rising = sum(one < other for one, other in pairwise(sizes))
    is_round = all(size >= _LEAST_KM_LIMIT and size % 50 == 0 for size in sizes)
    return is_round and 2 * rising >= len(sizes) and max(sizes) >= _LEAST_OVERHAUL_KM


def _asked(
    source: Source,
    index: int,
    header: str,
    cells: Sequence[Any],
    fitting: list[Column],
    findings: Findings,
) -> str | None:
    layout, names = source.layout, [column.name for column in fitting]
    guess = _named_in(header, source.table, fitting)
    if not guess and "km_limit" in names and "cost" not in names:
        guess = "km_limit" if _look_like_km_limits(cells, header) else ""
    text = tr(
        "{place}: holds values such as '{value}', and is not used, but there is no column {names}",
        code="skipped_column",
        place=place_in(source.sheet.place, column=f"{letter_of(index)} ('{header}')"),
        value=text_of(cells[0])[:40],
        names=one_of(islice(names, 4)),
    )
    titles = labels.titles(fitting, source.table)
    answers = (*titles.items(), (SKIP, trc("a column", "Skip it")))
    key = key_for("column", undated(header) or letter_of(index))
    question = Question(key, text, answers, guess or SKIP, "column")
    if index in layout.declined and findings.options.answer_to(question) is None:
        return SKIP
    is_vital = source.table == "readings" and (guess or layout.names <= {"vehicle", "date"})
    is_misread = guess == "km_limit" or is_vital
    return findings.ask(question, None if is_misread else SKIP)
