"""Numbers as people write them."""

import re
from collections.abc import Iterable
from datetime import time, timedelta
from typing import Any

from railplanner.files.tables.options import Decimal
from railplanner.files.tables.parse.units import (
    KM_KINDS,
    MONEY_KINDS,
    time_limit,
    unit_factor,
    unit_fault,
)
from railplanner.files.tables.sources.sheet import Marked, text_of
from railplanner.model.columns import Kind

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
_CLOCK = re.compile(r"(\d{1,5}):([0-5]\d)(?::([0-5]\d))?")


def _is_plain(cell: Any) -> bool:
    """Digits alone, as most cells of a long log are."""
    return isinstance(cell, str) and cell.isascii() and cell.isdecimal()


def readings(cell: Any) -> dict[Decimal, float]:
    """What a text cell's digits come to under each decimal mark that fits them."""
    found = _QUANTITY.fullmatch(text_of(cell)) if isinstance(cell, str) else None
    return _readings(found) if found else {}


def _readings(found: re.Match[str]) -> dict[Decimal, float]:
    digits, values = found["digits"], {}
    for name, form in _FORMS.items():
        mark, group = _MARKS[name]
        if form.fullmatch(digits) and not (found["power"] and group in digits):
            plain = "".join("." if c == mark else c for c in digits if c == mark or c.isdigit())
            value = float(plain + (found["power"] or ""))
            values[name] = (
                -value if {found["sign"], found["sign2"]} & {"-", "−"} and value else value
            )
    return values


def evidence(cells: Iterable[Any]) -> set[Decimal]:
    """The decimal marks that some cell can only be read with."""
    marked = (cell for cell in set(cells) if not _is_plain(cell))
    return {next(iter(found)) for cell in marked if len(found := readings(cell)) == 1}


def unit_of(cell: Any) -> str:
    """The one that is written in a text cell."""
    found = _QUANTITY.fullmatch(text_of(cell)) if isinstance(cell, str) else None
    return f"{found['before']} {found['after']}".strip() if found else ""


def is_ambiguous(cell: Any) -> bool:
    return not _is_plain(cell) and len(set(readings(cell).values())) > 1


def parse_quantity(cell: Any, kind: Kind, decimal: Decimal, unit: str, currency: str) -> Any:
    """The cell in the column's own unit; `unit` is what its header names. Raises ValueError."""
    if isinstance(cell, Marked):
        return _as_shown(cell, kind, unit, currency)
    if kind is Kind.DURATION and (days := _clock_days(cell)) is not None:
        return days
    if kind in (Kind.HOURS, Kind.HOURS_PER_DAY) and (days := _clock_days(cell)) is not None:
        return round(days * 24, 6)
    if _is_plain(cell) or (isinstance(cell, int | float) and not isinstance(cell, bool)):
        number = float(cell)
    elif isinstance(cell, str) and (found := _QUANTITY.fullmatch(text_of(cell))):
        values = _readings(found)
        if not values:
            raise ValueError("is not a number")
        if decimal not in values:
            raise ValueError(f"does not fit the decimal {decimal} that this column uses")
        number = values[decimal]
        unit = unit_of(cell) or unit
    elif isinstance(cell, str):
        raise ValueError(
            "is not a time limit like 14 days" if kind is Kind.TIME_LIMIT else "is not a number"
        )
    else:
        raise ValueError("is a date or a time, not a number; a spreadsheet may have changed it")
    if not abs(number) < 1e18:
        raise ValueError("is too large a number")
    if kind is Kind.TIME_LIMIT:
        return time_limit(number, unit.lower().strip(" ."))
    factor = unit_factor(kind, unit, currency)
    if factor is None:
        raise ValueError(unit_fault(kind, unit, currency))
    if factor != 1:
        number = float(f"{number * factor:.15g}")
    if kind in (Kind.DAYS, Kind.COUNT):
        if not number.is_integer():
            raise ValueError("is not a whole number")
        return int(number)
    return number


def _as_shown(cell: Marked, kind: Kind, header_unit: str, currency: str) -> Any:
    """A number whose format adds a unit is read as that text would be."""
    number, unit = cell.value * (100 if cell.unit == "%" else 1), cell.unit
    factor = unit_factor(kind, unit, currency)
    if cell.scale > 1:  # its multiple only makes up for that
        number /= cell.scale if (factor or 0) >= cell.scale else 1
    elif factor == 1 and header_unit and kind in (*MONEY_KINDS, *KM_KINDS):
        unit = header_unit  # a column in thousands is often formatted with the plain currency
    return parse_quantity(float(f"{number:.15g}"), kind, "point", unit, currency)


def _clock_days(cell: Any) -> float | None:
    if isinstance(cell, timedelta):
        return cell / timedelta(1)
    clock = _CLOCK.fullmatch(cell.isoformat("seconds") if isinstance(cell, time) else text_of(cell))
    if not clock:
        return None
    return (int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)) / 86_400
