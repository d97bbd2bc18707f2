"""The units that people write after a number, or in a header."""

import re
from typing import Literal

from railplanner.model import TimeLimit
from railplanner.model.columns import Kind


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
_A_YEAR = re.compile(r"\s*(?:/|\bper\b|\ba\b)\s*(year|yr|y|a|rok|jahr|an|año)$")
_CURRENCIES = {"PLN", "KPLN", "EUR", "USD", "GBP", "CHF", "CZK"}
_CURRENCIES |= {"HUF", "RON", "SEK", "NOK", "DKK", "BGN", "UAH"}
_TIME_KINDS = (Kind.DURATION, Kind.DAYS, Kind.TIME_LIMIT)


def time_limit(number: float, unit: str) -> TimeLimit:
    if unit not in _DAYS and unit not in _MONTHS:
        raise ValueError("needs one of the units days, weeks, months or years")
    count = number * (_DAYS.get(unit) or _MONTHS[unit])
    name: Literal["days", "months"] = "days" if unit in _DAYS else "months"
    if abs(count - round(count)) > 1e-6:
        raise ValueError(f"is not a whole number of {name}")
    return TimeLimit(round(count), name)


def unit_factor(kind: Kind, unit: str, currency: str) -> float | None:
    """What to multiply by to get the column's own unit; None if the unit does not fit it."""
    unit = unit.lower().strip().rstrip(".")
    if not unit:
        return 1
    if kind in _TIME_KINDS:
        return (_DAYS | _HOURS).get(unit)
    if kind is Kind.PERCENT:
        return 1 if unit in ("%", "percent", "pct") else None
    if kind in (Kind.HOURS, Kind.HOURS_PER_DAY):
        hours = _PER.sub("", unit) if kind is Kind.HOURS_PER_DAY else unit
        return (
            1
            if hours in ("", "mth", "mh", "bh")
            else 24 * _HOURS[hours]
            if hours in _HOURS
            else None
        )
    if kind is Kind.KM_PER_YEAR:
        unit, kind = _A_YEAR.sub("", unit), Kind.KM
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


def unit_fault(kind: Kind, unit: str, currency: str) -> str:
    if kind in (Kind.MONEY, Kind.MONEY_PER_KM):
        return f"is in '{unit}', but the project's currency is {currency}"
    return f"is in '{unit}', which is no unit for this column"
