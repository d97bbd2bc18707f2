"""Numbers as people write them, with their units."""

import re
from collections.abc import Iterable
from datetime import time, timedelta
from typing import Any

from railplanner.files.tables.options import Decimal
from railplanner.files.tables.sheet import text_of
from railplanner.model import TimeLimit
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


def _units(*groups: tuple[float, str]) -> dict[str, float]:
    return {word: factor for factor, words in groups for word in words.split()}


_DAYS = _units(
    (1, "d day days dni dzień dzien den dny dní dnů tag tage tagen jour jours"),
    (7, "w wk wks week weeks tydzień tygodnie tygodni týden týdny woche wochen"),
)
_HOURS = _units(
    (1 / 24, "h hr hrs hour hours godz godzina godziny godzin hod std stunde stunden"),
    (1 / 1440, "min mins minute minutes minut minuty minuten"),
)
_MONTHS = _units(
    (1, "mo mos mon mth mths month months mies miesiąc miesiące miesięcy měsíc měsíce měsíců"),
    (1, "monat monate monaten mois"),
    (12, "y yr yrs year years rok roku lata lat roky let jahr jahre jahren an ans"),
)
_KM = _units(
    (1, "km kms kilometre kilometres kilometer kilometers"),
    (1_000, "tkm tys.km tyskm thousandkm 1000km"),
    (1.609344, "mi mile miles"),
)
_MULTIPLES = _units(
    (1e3, "k tys tis thousand thousands tsd 000 1000"), (1e6, "m mln mio million millions")
)
_SIGNS = {"zł": "PLN", "zl": "PLN", "€": "EUR", "£": "GBP", "kč": "CZK", "ft": "HUF", "$": "$"}
_SIGNS |= {"kr": "kr", "lei": "RON", "¥": "¥", "₹": "INR", "euro": "EUR"}
_PER = re.compile(r"\s*(?:/|\bper\b|\ba\b)\s*(day|d|km|dzień|dobę|den|tag)$")
_TIME_KINDS = (Kind.DURATION, Kind.DAYS, Kind.TIME_LIMIT)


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
    return {next(iter(found)) for cell in set(cells) if len(found := readings(cell)) == 1}


def is_ambiguous(cell: Any) -> bool:
    return len(set(readings(cell).values())) > 1


def parse_quantity(cell: Any, kind: Kind, decimal: Decimal, unit: str, currency: str) -> Any:
    """The cell in the column's own unit; `unit` is what its header names. Raises ValueError."""
    if kind is Kind.DURATION and (days := _clock_days(cell)) is not None:
        return days
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        number = float(cell)
    elif isinstance(cell, str) and (found := _QUANTITY.fullmatch(text_of(cell))):
        values = _readings(found)
        if not values:
            raise ValueError("is not a number")
        if decimal not in values:
            raise ValueError(f"does not fit the decimal {decimal} that this column uses")
        number = values[decimal]
        unit = f"{found['before']} {found['after']}".strip() or unit
    elif isinstance(cell, str):
        raise ValueError(
            "is not a time limit like 14 days" if kind is Kind.TIME_LIMIT else "is not a number"
        )
    else:
        raise ValueError("is a date or a time, not a number; a spreadsheet may have changed it")
    if not abs(number) < 1e18:
        raise ValueError("is too large a number")
    if kind is Kind.TIME_LIMIT:
        return _time_limit(number, unit.lower().rstrip("."))
    factor = unit_factor(kind, unit, currency)
    if factor is None:
        raise ValueError(_unit_fault(kind, unit, currency))
    if factor != 1:
        number = float(f"{number * factor:.15g}")
    if kind in (Kind.DAYS, Kind.COUNT):
        if not number.is_integer():
            raise ValueError("is not a whole number")
        return int(number)
    return number


def _clock_days(cell: Any) -> float | None:
    if isinstance(cell, timedelta):
        return cell / timedelta(1)
    clock = _CLOCK.fullmatch(cell.isoformat("seconds") if isinstance(cell, time) else text_of(cell))
    if not clock:
        return None
    return (int(clock[1]) * 3600 + int(clock[2]) * 60 + int(clock[3] or 0)) / 86_400


def _time_limit(number: float, unit: str) -> TimeLimit:
    if unit not in _DAYS and unit not in _MONTHS:
        raise ValueError("needs one of the units days, weeks, months or years")
    count = number * (_DAYS.get(unit) or _MONTHS[unit])
    name = "days" if unit in _DAYS else "months"
    if abs(count - round(count)) > 1e-6:
        raise ValueError(f"is not a whole number of {name}")
    return TimeLimit(round(count), "days" if unit in _DAYS else "months")


def unit_factor(kind: Kind, unit: str, currency: str) -> float | None:
    """What to multiply by to get the column's own unit; None if the unit does not fit it."""
    unit = unit.lower().strip().rstrip(".")
    if not unit:
        return 1
    if kind in _TIME_KINDS:
        return (_DAYS | _HOURS).get(unit)
    if per := _PER.search(unit):
        wanted = (
            kind is Kind.MONEY_PER_KM if per[1] == "km" else kind in (Kind.KM_PER_DAY, Kind.MONEY)
        )
        if not wanted:
            return None
        unit = unit[: per.start()]
    if kind in (Kind.KM, Kind.KM_PER_DAY):
        return _KM.get(unit.replace(" ", "")) or {"k": 1_000, "": 1}.get(unit)
    if kind is Kind.COUNT:
        return 1 if unit in ("bay", "bays") else None
    words = unit.replace(".", " ").replace("'", " ").split()
    if len(words) == 1 and words[0][0] in "km" and _is_ours(words[0][1:], currency):
        words = [words[0][0], words[0][1:]]  # kPLN
    factors = [_MULTIPLES[word] for word in words if word in _MULTIPLES]
    if len(factors) > 1 or not all(w in _MULTIPLES or _is_ours(w, currency) for w in words):
        return None
    return factors[0] if factors else 1


def _is_ours(word: str, currency: str) -> bool:
    ours = _SIGNS.get(currency.lower(), currency.upper())
    code = _SIGNS.get(word, word.upper())
    shared = {"$": ("USD", "CAD", "AUD", "NZD"), "kr": ("SEK", "NOK", "DKK"), "¥": ("JPY", "CNY")}
    return bool(word) and (code == ours or ours in shared.get(code, ()))


def is_unit(word: str) -> bool:
    """Whether a word of a header names a unit of any kind."""
    word = word.lower()
    tables = (_DAYS, _HOURS, _MONTHS, _KM, _MULTIPLES, _SIGNS)
    return any(word in table for table in tables) or word.upper() in _CURRENCIES


_CURRENCIES = frozenset(
    [
        "PLN",
        "EUR",
        "USD",
        "GBP",
        "CHF",
        "CZK",
        "HUF",
        "RON",
        "SEK",
        "NOK",
        "DKK",
        "BGN",
        "UAH",
        "KPLN",
    ]
)


def _unit_fault(kind: Kind, unit: str, currency: str) -> str:
    if kind in (Kind.MONEY, Kind.MONEY_PER_KM):
        return f"is in '{unit}', but the project's currency is {currency}"
    return f"is in '{unit}', which is no unit for this column"
