"""From one cell to a value of its column's kind."""

import re
from typing import Any

from railplanner.files.tables.parse import dates, numbers, words
from railplanner.files.tables.sources.sheet import Marked, text_of, unguarded
from railplanner.model.checks import BLANKS, value_fault
from railplanner.model.columns import Column, Kind
from railplanner.text import tr

DATE_KINDS = (Kind.MONTH, Kind.DATE, Kind.FIRST_DAY, Kind.LAST_DAY)
TEXT_KINDS = (Kind.NAME, Kind.NAMES)
WORD_KINDS = (Kind.FLAG, Kind.CHOICE, Kind.SEASON)
BLANK_VALUES = BLANKS | {"na", "none", "null"}  # these could be names


def parse_cell(
    cell: Any, column: Column, form: Any, unit: str, currency: str, is_guarded: bool = False
) -> Any:
    """One cell's value, given its column's decimal mark or date order. Raises ValueError."""
    text = text_of(cell)
    is_name = column.kind in TEXT_KINDS
    if isinstance(cell, Marked):
        if cell.fault:
            raise ValueError(cell.fault)
        is_quantity = cell.unit and column.kind not in TEXT_KINDS + WORD_KINDS + DATE_KINDS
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
    elif column.kind in WORD_KINDS:
        value = words.parse_word(cell, column)
    elif column.kind in DATE_KINDS:
        value = dates.parse_date(cell, column.kind, form)
    elif not is_name:
        value = numbers.parse_quantity(cell, column.kind, form, unit, currency)
    if fault := value_fault(column.kind, value):
        raise ValueError(fault)
    return value
