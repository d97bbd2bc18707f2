"""Dates and months as people write them."""

import contextlib
import re
from collections.abc import Iterable
from datetime import date, datetime, timedelta
from typing import Any

from railplanner.files.tables.options import DateOrder
from railplanner.files.tables.sources.sheet import excerpt, text_of
from railplanner.model import Month
from railplanner.model.columns import Kind
from railplanner.text import tr

_TIME = re.compile(
    r"(?:T|,?\s+)\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)?\s*(?:[AP]M)?\s*(?:Z|UTC|[-+]\d\d:?\d\d)?$", re.I
)
_YEAR_FIRST = re.compile(r"(\d{4})(?:([-/.])\s?(\d{1,2})(?:\2\s?(\d{1,2}))?\.?|(\d\d)(\d\d))")
_YEAR_LAST = re.compile(r"(\d{1,2})([-/.])\s?(\d{1,2})\2\s?(\d{4}|\d\d)(?:\.|\s?r\.?)?")
ROMAN = ("i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii")
_ROMAN_MONTH = re.compile(r"(?:(\d{1,2})[-./ ]+)?([ivx]{1,4})[-./ ]+(\d{4}|\d\d)(?: ?r\.?)?", re.I)
_YEAR_AND_NAME = re.compile(r"(\d{4})[-./ ]+([^\W\d]{3,})(?:[-./ ]+(\d{1,2}))?\.?")
_WITH_SIGNS = re.compile(r"(\d{4}) ?[年년] ?(\d{1,2}) ?[月월](?: ?(\d{1,2}) ?[日일])?")
_MONTH_YEAR = re.compile(r"(\d{1,2})[-/.](\d{4})")
_NAMED = re.compile(
    r"(?:(\d{1,2})(?:st|nd|rd|th|er)?[-./ ]+(?:de )?)?([^\W\d]{3,})[-.,/' ]+(?:del? )?"
    r"(?:(\d{1,2})(?:st|nd|rd|th)?,? )?(\d{4}|\d\d)(?: ?r\.?)?"
)
# How they begin, in English, Polish, Czech, German, French and Spanish.
_MONTH_NAMES = (  # not translated
    "jan jän sty led ene",
    "feb lut úno fév fev",
    "mar mär mrz bře",
    "apr kwi dub avr abr",
    "may maj mai kvě",
    "jun cze červen června čvn juin",
    "jul lip červenec července čvc juil",
    "aug sie srp aoû aou ago",
    "sep wrz zář",
    "oct okt paź říj",
    "nov lis",
    "dec dez gru pro déc dic",
)
_MONTHS = {name: n for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_BEGINNINGS = sorted(_MONTHS, key=len, reverse=True)
_OPEN = {"open", "∞", "unlimited", "indefinite", "ongoing", "bezterminowo", "unbefristet", "offen"}
_OPEN |= {"indefinido", "indéterminée", "neomezeně"}
_FIRST_OPEN_YEAR, _LAST_OPEN_YEAR = 1899, 2999
_SERIALS = range(10_000, 110_000)  # 1927 to 2201; a smaller number is more likely a year
_SERIAL_ZERO = date(1899, 12, 30)


def month_named(word: str) -> int | None:
    word = word.lower() if word.isalpha() else ""
    return next((_MONTHS[name] for name in _BEGINNINGS if word.startswith(name)), None)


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
        raise ValueError(
            tr("'{text}' is a month, but a day is needed", code="bad_date", text=excerpt(cell))
        )
    return value.first_day if kind is Kind.FIRST_DAY else value.last_day


def is_open_end(cell: Any, is_last: bool) -> bool:
    """Databases write "no end" as a year such as 9999, and "no beginning" as one such as 1753."""
    text = text_of(cell).lower()
    if text in _OPEN or (is_last and re.fullmatch(r"9999|295846\d(\.\d+)?", text)):
        return True
    for order in ("dmy", "mdy"):
        with contextlib.suppress(ValueError):
            year = _day_or_month(cell, order).year
            return year >= _LAST_OPEN_YEAR if is_last else year <= _FIRST_OPEN_YEAR
    return False


def first_day_of_period(cell: Any) -> date | None:
    """For a cell that gives only a month, or only a year."""
    if re.fullmatch(r"(19|20)\d\d", text := text_of(cell)):
        return date(int(text), 1, 1)
    with contextlib.suppress(ValueError):
        value = _day_or_month(cell, "dmy")
        return value.first_day if isinstance(value, Month) else None
    return None


def counted_from_1904(cell: Any) -> Any:
    """Some workbooks count their days from there, which shows in a date that has no format."""
    text = text_of(cell)
    if re.fullmatch(r"\d{5}(\.\d+)?", text):
        return date(1904, 1, 1) + timedelta(int(float(text)))
    return cell


def _day_or_month(cell: Any, order: DateOrder) -> date | Month:
    if isinstance(cell, date):
        return cell.date() if isinstance(cell, datetime) else cell
    text = _TIME.sub("", text_of(cell))
    parts: tuple[int, int, int | None] | None = None
    if re.fullmatch(r"\d{5,6}(\.\d+)?", text) and int(float(text)) in _SERIALS:
        return _SERIAL_ZERO + timedelta(int(float(text)))
    if found := _YEAR_FIRST.fullmatch(text):
        parts = int(found[1]), int(found[3] or found[5]), _day(found[4] or found[6])
    elif found := _MONTH_YEAR.fullmatch(text):
        parts = int(found[2]), int(found[1]), None
    elif (found := _NAMED.fullmatch(text)) and (month := month_named(found[2])):
        parts = _year(found[4]), month, _day(found[1] or found[3])
    elif (found := _ROMAN_MONTH.fullmatch(text)) and found[2].lower() in ROMAN:
        parts = _year(found[3]), ROMAN.index(found[2].lower()) + 1, _day(found[1])
    elif (found := _YEAR_AND_NAME.fullmatch(text)) and (month := month_named(found[2])):
        parts = int(found[1]), month, _day(found[3])
    elif found := _WITH_SIGNS.fullmatch(text):
        parts = int(found[1]), int(found[2]), _day(found[3])
    elif days := readings(text):
        if order not in days and "." not in text:
            raise ValueError(
                tr(
                    "'{text}' does not fit this column, whose dates have the day first",
                    code="bad_date",
                    text=excerpt(cell),
                )
                if order == "dmy"
                else tr(
                    "'{text}' does not fit this column, whose dates have the month first",
                    code="bad_date",
                    text=excerpt(cell),
                )
            )
        return days.get(order) or days["dmy"]
    if parts and (whole := _date(parts[0], parts[1], 1 if parts[2] is None else parts[2])):
        return Month.of(whole) if parts[2] is None else whole
    raise ValueError(
        tr(
            "'{text}' is not a date like {day}, or a month like {month}",
            code="bad_date",
            text=excerpt(cell),
            day="2024-01-31",
            month="2024-01",
        )
    )


def _day(digits: str | None) -> int | None:
    return int(digits) if digits else None


def _year(digits: str) -> int:
    """Two digits mean 1950 to 2049, as in spreadsheets."""
    year = int(digits)
    return year if len(digits) == 4 else year + (2000 if year < 50 else 1900)


def _date(year: int, month: int, day: int) -> date | None:
    try:
        return date(year, month, day)
    except ValueError:
        return None
