"""Dates and months as people write them."""

import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any

from railplanner.files.tables.options import DateOrder
from railplanner.files.tables.sheet import text_of
from railplanner.model import Month
from railplanner.model.columns import Kind

_TIME = re.compile(
    r"(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[AP]M)?\s*(?:Z|UTC|[-+]\d\d:?\d\d)?$", re.I
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:([-/.])\s?(\d{1,2})(?:\2\s?(\d{1,2}))?\.?|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.])\s?(\d{1,2})\2\s?(\d{4}|\d\d)(?:\.|\s?r\.?)?")
_MONTH_YEAR = re.compile(r"(\d{1,2})[-/.](\d{4})")
_NAMED = re.compile(
    r"(?:(\d{1,2})(?:st|nd|rd|th)?[-. ]+)?([^\W\d]{3,})[-., ]+"
    r"(?:(\d{1,2})(?:st|nd|rd|th)?,? )?(\d{4}|\d\d)"
)
_MONTH_NAMES = (
    "jan sty",
    "feb lut",
    "mar mär mrz",
    "apr kwi",
    "may maj mai",
    "jun cze",
    "jul lip",
    "aug sie",
    "sep wrz",
    "oct okt paź",
    "nov lis",
    "dec dez gru",
)
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_SERIALS = range(10_000, 110_000)  # 1927 to 2201; a smaller number is more likely a year
_SERIAL_ZERO = date(1899, 12, 30)


def month_named(word: str) -> int | None:
    return _MONTHS.get(word[:3].lower()) if word.isalpha() else None


def readings(cell: Any) -> dict[DateOrder, date]:
    """For a date whose year comes last, what it is in each order that makes it a date."""
    found = _YEAR_LAST.fullmatch(_TIME.sub("", text_of(cell))) if isinstance(cell, str) else None
    if not found:
        return {}
    one, other, year = int(found[1]), int(found[3]), _year(found[4])
    orders: dict[DateOrder, tuple[int, int]] = {"dmy": (other, one), "mdy": (one, other)}
    if found[2] == ".":  # no country writes the month first with full stops
        del orders["mdy"]
    return {order: day for order, parts in orders.items() if (day := _date(year, *parts))}


def evidence(cells: Iterable[Any]) -> set[DateOrder]:
    """The orders that some cell can only be read in."""
    undotted = (cell for cell in set(cells) if isinstance(cell, str) and "." not in cell[:6])
    return {next(iter(found)) for cell in undotted if len(found := readings(cell)) == 1}


def evidence_of_months(cells: Iterable[Any]) -> set[DateOrder]:
    """A spreadsheet turns a month into its first day, so in a column of months the part that is
    always 1 is the day, if the other part takes several values."""
    found = [pair for cell in set(cells) if len(pair := readings(cell)) == 2]
    orders: tuple[DateOrder, ...] = ("dmy", "mdy")
    fitting = {order for order in orders if all(pair[order].day == 1 for pair in found)}
    return fitting if len(fitting) == 1 and len(found) > 1 else set()


def is_ambiguous(cell: Any) -> bool:
    return len(set(readings(cell).values())) > 1


def parse_date(cell: Any, kind: Kind, order: DateOrder) -> date | Month:
    """Raises ValueError."""
    value = _day_or_month(cell, order)
    if kind is Kind.MONTH:
        return value if isinstance(value, Month) else Month.of(value)
    if isinstance(value, date):
        return value
    if kind is Kind.DATE:
        raise ValueError("is a month, but a day is needed")
    return value.first_day if kind is Kind.FIRST_DAY else value.last_day


def _day_or_month(cell: Any, order: DateOrder) -> date | Month:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = _TIME.sub("", text_of(cell))
    parts: tuple[int, int, int | None] | None = None
    if re.fullmatch(r"\d{5,6}(\.\d+)?", text) and int(float(text)) in _SERIALS:
        return _SERIAL_ZERO + timedelta(int(float(text)))
    if found := _YEAR_FIRST.fullmatch(text):
        day = found[4] or found[6]
        parts = int(found[1]), int(found[3] or found[5]), int(day) if day else None
    elif found := _MONTH_YEAR.fullmatch(text):
        parts = int(found[2]), int(found[1]), None
    elif (found := _NAMED.fullmatch(text)) and found[2][:3].lower() in _MONTHS:
        day = found[1] or found[3]
        parts = _year(found[4]), _MONTHS[found[2][:3].lower()], int(day) if day else None
    elif days := readings(text):
        if order not in days and "." not in text:
            first = "day" if order == "dmy" else "month"
            raise ValueError(f"does not fit this column, whose dates have the {first} first")
        return days.get(order) or days["dmy"]
    if parts and (whole := _date(parts[0], parts[1], 1 if parts[2] is None else parts[2])):
        return Month.of(whole) if parts[2] is None else whole
    raise ValueError("is not a date like 2024-01-31, or a month like 2024-01")


def _year(digits: str) -> int:
    """Two digits mean 1950 to 2049, as in spreadsheets."""
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 50 else 1900)


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
