"""From one cell to a value of its column's kind."""

import re
from datetime import date
from typing import Any

from railplanner.files.tables.parse import dates, numbers
from railplanner.files.tables.parse.dates import month_named
from railplanner.files.tables.parse.weekdays import parse_weekdays
from railplanner.files.tables.sources.sheet import Marked, excerpt, text_of, unguarded
from railplanner.model.checks import BLANKS, value_fault
from railplanner.model.columns import Column, Kind
from railplanner.model.seasons import months_from
from railplanner.text import one_of, tr

DATE_KINDS = (Kind.MONTH, Kind.DATE, Kind.FIRST_DAY, Kind.LAST_DAY)
TEXT_KINDS = (Kind.NAME, Kind.NAMES)
WORD_KINDS = (Kind.FLAG, Kind.CHOICE, Kind.SEASON, Kind.WEEKDAYS, Kind.YEAR, Kind.MONTH_OF_YEAR)
# not translated
_NOTHING = """na none null unknown ? brak b.d. b/d bd nd n.d. n/d není neznámo keine kein k.a.
entfällt unbekannt aucun néant inconnu ninguno desconocido s/d nessuno нет н/д немає"""
BLANK_VALUES = BLANKS | {*_NOTHING.split()}  # these could be names


# not translated
_YES = "yes y true 1 x ✓ tak ano ja oui sí si prawda pravda wahr vrai verdadero"
# not translated
_NO = "no n false 0 nie ne nein non fałsz nepravda falsch faux falso"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_SEASONS = ("Aug-Dec", "11-2", "3|4|9")  # to show how one is typed
_YEAR = re.compile(r"([0-9]{4})(?:[.,]0+|\s*[/–-]\s*([0-9]{2}|[0-9]{4}))?")
_WHOLE = re.compile(r"(\d{1,8})(?:[.,]0+)?")
_RANGE = re.compile(r"\s*(?:[-–—]|\.\.|\bto\b)\s*", re.IGNORECASE)


def parse_cell(
    cell: Any, column: Column, form: Any, unit: str, currency: str, is_guarded: bool = False
) -> Any:
    """One cell's value, given its column's decimal mark or date order. Raises ValueError."""
    text = text_of(cell)
    is_name = column.kind in TEXT_KINDS
    if isinstance(cell, Marked):
        if cell.fault:
            raise ValueError(cell.fault)
        is_quantity = (
            cell.unit or cell.scale != 1
        ) and column.kind not in TEXT_KINDS + WORD_KINDS + DATE_KINDS
        cell = cell if is_quantity else cell.value
    if text.lower() in (BLANKS if is_name else BLANK_VALUES):
        if column.required and text:
            raise ValueError(
                tr("a value is needed here, not '{text}'", code="missing_value", text=text)
            )
        if column.required:
            raise ValueError(tr("a value is needed here", code="missing_value"))
        return column.blank
    if column.field in ("first", "last") and dates.is_open_end(cell, column.field == "last"):
        return None
    if column.field == "last" and re.fullmatch(r"(31\D12|12\D31)\D99", text):
        raise ValueError(
            tr(
                "'{text}' may be in 1999, or an open end; write the year in full",
                code="bad_date",
                text=text,
            )
        )
    value: Any = unguarded(text) if is_guarded else text
    cell = value if isinstance(cell, str) else cell
    if column.kind is Kind.NAMES:
        value = tuple(dict.fromkeys(filter(None, map(str.strip, value.split("|")))))
    elif column.kind is Kind.SEASON:
        value = _season(cell)
    elif column.kind is Kind.WEEKDAYS:
        value = parse_weekdays(cell)
    elif column.kind is Kind.YEAR:
        value = _year(cell)
    elif column.kind is Kind.MONTH_OF_YEAR:
        value = excerpt(cell) if (month := _month_of_year(text)) is None else month
    elif column.kind in WORD_KINDS:
        value = _word(cell, column)
    elif column.kind in DATE_KINDS:
        value = dates.parse_date(cell, column.kind, form)
    elif not is_name:
        value = numbers.parse_quantity(cell, column.kind, form, unit, currency)
    if fault := value_fault(column.kind, value):
        raise ValueError(fault)
    return value


def _word(cell: Any, column: Column) -> bool | str:
    word, text = " ".join(text_of(cell).lower().replace("_", " ").split()), excerpt(cell)
    if column.kind is Kind.FLAG:
        return _FLAGS.get(word, text)  # value_fault refuses any other word
    if (choice := word.replace("-", " ")) in column.choices:
        return choice
    raise ValueError(
        tr(
            "'{value}' is not known here; write {choices}, or leave it blank",
            code="bad_choice",
            value=text,
            choices=one_of(column.choices),
        )
    )


def _year(cell: Any) -> int:
    """A budget year that spans two calendar years, as in 2027/28, is named after the first."""
    found = _YEAR.fullmatch(text_of(cell))
    if found and str(int(found[1]) + 1).endswith(found[2] or ""):
        return int(found[1])
    raise ValueError(
        tr(
            "'{text}' is not a year like {example}",
            code="bad_date",
            text=excerpt(cell),
            example="2027",
        )
    )


def _month_of_year(text: str) -> int | None:
    return int(found[1]) if (found := _WHOLE.fullmatch(text)) else month_named(text)


def _season(cell: Any) -> tuple[int, ...]:
    if isinstance(cell, date):
        raise ValueError(
            tr(
                "'{text}' is a date, which a spreadsheet makes of 8-12; write it like {example}",
                code="bad_season",
                text=excerpt(cell),
                example=_SEASONS[0],
            )
        )
    months: set[int] = set()
    for part in filter(None, map(str.strip, re.split(r"[|,;]", text_of(cell)))):
        ends = [_month_of_year(end) for end in _RANGE.split(part)]
        known = [end for end in ends if end and end <= 12]
        if len(known) != len(ends) or len(ends) > 2:
            raise ValueError(
                tr(
                    "'{text}' is not a season like {examples}",
                    code="bad_season",
                    text=excerpt(cell),
                    examples=one_of(_SEASONS),
                )
            )
        months.update(months_from(known[0], known[-1]))
    return tuple(sorted(months))
