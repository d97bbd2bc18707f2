"""Numbers as people write them."""

import re
from collections.abc import Iterable
from datetime import time, timedelta
from typing import Any

from railplanner.files.tables.options import Decimal
from railplanner.files.tables.parse import units
from railplanner.files.tables.sources.sheet import Marked, excerpt, text_of
from railplanner.model import TimeLimit
from railplanner.model.columns import MONEY_KINDS, Kind
from railplanner.text import one_of, tr

_SPACES = " \u00a0\u202f\u2009'’"
_QUANTITY = re.compile(
    rf"(?P<sign>[-+−]?)\s*(?P<before>[^\d\s.,+−-]{{0,4}})\s*(?P<sign2>[-−]?)"
    rf"(?P<digits>[.,]?\d(?:[\d.,{_SPACES}]*\d)?)(?P<power>[eE][-+]?\d{{1,3}})?(?:[.,]-|\.(?!\d))?"
    r"\s*(?P<after>\D*)"
)
_MARKS: dict[Decimal, tuple[str, str]] = {"point": (".", ","), "comma": (",", ".")}
_FORMS = {
    name: re.compile(
        rf"(?:\d*|[1-9]\d{{0,2}}([{group}{_SPACES}])\d{{3}}(?:\1\d{{3}})*)(?:[{mark}]\d+)?"
    )
    for name, (mark, group) in _MARKS.items()
}
_TIME_LIMIT = "14 days"  # not translated, as it shows what to type
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")


def _parts(cell: Any) -> re.Match[str] | None:
    return _QUANTITY.fullmatch(text_of(cell)) if isinstance(cell, str) else None


def _is_plain(cell: Any) -> bool:
    """Digits alone, as most cells of a long log are."""
    return isinstance(cell, str) and cell.isascii() and cell.isdecimal()


def readings(cell: Any) -> dict[Decimal, float]:
    """What a text cell's digits come to under each decimal mark that fits them."""
    if not (found := _parts(cell)):
        return {}
    digits, values = found["digits"], {}
    is_negative = {found["sign"], found["sign2"]} & {"-", "−"}
    for name, (mark, group) in _MARKS.items():
        if _FORMS[name].fullmatch(digits) and not (found["power"] and group in digits):
            plain = "".join("." if c == mark else c for c in digits if c == mark or c.isdigit())
            value = float(plain + (found["power"] or ""))
            values[name] = -value if is_negative and value else value
    return values


def evidence(cells: Iterable[Any]) -> set[Decimal]:
    """The decimal marks that some cell can only be read with."""
    marked = (cell for cell in set(cells) if not _is_plain(cell))
    return {next(iter(found)) for cell in marked if len(found := readings(cell)) == 1}


def unit_of(cell: Any) -> str:
    """The one that is written in a text cell."""
    return f"{found['before']} {found['after']}".strip() if (found := _parts(cell)) else ""


def is_ambiguous(cell: Any) -> bool:
    return not _is_plain(cell) and len(set(readings(cell).values())) > 1


def parse_quantity(cell: Any, kind: Kind, decimal: Decimal, unit: str, currency: str) -> Any:
    """The cell in the column's own unit; `unit` is what its header names. Raises ValueError."""
    if kind is Kind.DURATION and (days := _clock_days(cell)) is not None:
        return days
    if kind in (Kind.HOURS, Kind.HOURS_PER_DAY) and (days := _clock_days(cell)) is not None:
        return round(days * 24, 6)
    if isinstance(cell, Marked):
        number, unit = _as_shown(cell, kind, unit, currency)
    elif _is_plain(cell) or (isinstance(cell, int | float) and not isinstance(cell, bool)):
        number = float(cell)
    elif decimal in (values := readings(cell)):
        number, unit = values[decimal], unit_of(cell) or unit
    else:
        raise ValueError(_why_no_number(cell, kind))
    if not abs(number) < 1e18:
        raise ValueError(
            tr("'{text}' is too large a number", code="out_of_range", text=excerpt(cell))
        )
    if kind is Kind.TIME_LIMIT:
        return _time_limit(number, unit.lower().strip(" ."), excerpt(cell))
    factor = units.unit_factor(kind, unit, currency)
    if factor is None and kind in MONEY_KINDS and units.is_foreign_money(unit, currency):
        raise ValueError(
            tr(
                "'{text}' is in '{unit}', but the project's currency is {currency}",
                code="wrong_currency",
                text=excerpt(cell),
                unit=unit,
                currency=currency,
            )
        )
    if factor is None:
        raise ValueError(
            tr(
                "'{text}' is in '{unit}', which is no unit for this column",
                code="bad_unit",
                text=excerpt(cell),
                unit=unit,
            )
        )
    if factor != 1:
        number = float(f"{number * factor:.15g}")
    if kind in (Kind.DAYS, Kind.COUNT):
        if not number.is_integer():
            raise ValueError(
                tr("'{text}' is not a whole number", code="bad_number", text=excerpt(cell))
            )
        return int(number)
    return number


def _why_no_number(cell: Any, kind: Kind) -> str:
    text = excerpt(cell)
    if not isinstance(cell, str):
        return tr(
            "'{text}' is a date or a time, not a number; a spreadsheet may have changed it",
            code="bad_number",
            text=text,
        )
    if "comma" in readings(cell):
        return tr(
            "'{text}' does not fit the decimal point that this column uses",
            code="bad_number",
            text=text,
        )
    if "point" in readings(cell):
        return tr(
            "'{text}' does not fit the decimal comma that this column uses",
            code="bad_number",
            text=text,
        )
    if kind is Kind.TIME_LIMIT and not _parts(cell):
        return tr(
            "'{text}' is not a time limit like {example}",
            code="bad_number",
            text=text,
            example=_TIME_LIMIT,
        )
    return tr("'{value}' is not a number", code="bad_number", value=text)


def _time_limit(number: float, unit: str, text: str) -> TimeLimit:
    if unit not in units.DAYS and unit not in units.MONTHS:
        words = one_of(["days", "weeks", "months", "years"])
        raise ValueError(
            tr("'{text}' needs one of the units {units}", code="bad_unit", text=text, units=words)
        )
    count = number * (units.DAYS.get(unit) or units.MONTHS[unit])
    if abs(count - round(count)) <= 1e-6:
        return TimeLimit(round(count), "days" if unit in units.DAYS else "months")
    if unit in units.DAYS:
        raise ValueError(tr("'{text}' is not a whole number of days", code="bad_number", text=text))
    raise ValueError(tr("'{text}' is not a whole number of months", code="bad_number", text=text))


def _as_shown(cell: Marked, kind: Kind, header_unit: str, currency: str) -> tuple[float, str]:
    """A number whose format adds a unit is read as that text would be."""
    unit, is_scalable = cell.unit, kind in (*MONEY_KINDS, *units.KM_KINDS)
    if not unit or (is_scalable and units.unit_factor(kind, unit, currency) == 1):
        unit = header_unit or unit  # a column in thousands is often formatted with the plain unit
    # A format that divides is made up for by a multiple, such as k. Without one, it only rounds.
    has_multiple = any(units.MULTIPLES.get(w, 0) > 1 for w in units.unit_words(unit, currency))
    number = cell.value / cell.scale if has_multiple or cell.scale < 1 else cell.value
    return float(f"{number:.15g}"), unit


def _clock_days(cell: Any) -> float | None:
    if isinstance(cell, timedelta):
        return cell / timedelta(1)
    clock = _CLOCK.fullmatch(cell.isoformat("seconds") if isinstance(cell, time) else text_of(cell))
    if not clock:
        return None
    return (int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)) / 86_400
