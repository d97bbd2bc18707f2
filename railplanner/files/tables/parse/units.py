"""The units that people write after a number, or in a header."""

import math
import re
from functools import lru_cache

from railplanner.model.columns import MONEY_KINDS, Kind
from railplanner.model.units import DAYS_PER_YEAR


def _units(*groups: tuple[float, str]) -> dict[str, float]:
    return {word: factor for factor, words in groups for word in words.split()}


DAYS = _units(  # not translated
    (1, "d day days dni dzień dzien dobę doba den dny dní dnů tag tage tagen jour jours j"),
    (1, "día días dia dias"),
    (7, "w wk wks week weeks tydzień tygodnie tygodni tyg týden týdny týdnů woche wochen"),
    (7, "semaine semaines semana semanas"),
)
HOURS = _units(  # not translated
    (1 / 24, "h hr hrs hour hours godz godzina godziny godzin hod hodina hodiny hodin"),
    (1 / 24, "std stunde stunden heure heures hora horas"),
    (1 / 1440, "min mins minute minutes minut minuty minuten minuto minutos"),
)
MONTHS = _units(  # not translated
    (1, "mo mos mon mth mths month months mies miesiąc miesiące miesięcy miesiecy"),
    (1, "měsíc měsíce měsíců měs monat monate monaten mois mes meses"),
    (12, "y yr yrs year years rok roku lata lat roky let jahr jahre jahren"),
    (12, "an ans année années año años ano anos"),
)
KM = _units(  # not translated
    (1, "km kms kilometre kilometres kilometer kilometers kilomètres kilómetros kilometros"),
    (1, "kilometry kilometrów kilometrů"),
    (1.609344, "mi mile miles millas meilen"),
)
MULTIPLES = _units(  # not translated
    (1e3, "k tys tyś tysiące tysiącach tis tisíce tisících thousand thousands tsd tausend"),
    (1e3, "mille milliers"),
    (1e6, "m mm mn mln mio million millions millionen millones milion miliony milionach"),
    (1e9, "bn billion mld mrd"),
    (0.01, "ct cent cents gr groszy"),
)
_SIGNS = {"zł": "PLN", "zl": "PLN", "€": "EUR", "£": "GBP", "kč": "CZK", "ft": "HUF", "$": "$"}
_SIGNS |= {
    "kr": "kr",
    "lei": "RON",
    "¥": "¥",
    "₹": "INR",
    "₽": "RUB",
    "₴": "UAH",
    "грн": "UAH",
    "euro": "EUR",
    "euros": "EUR",
}
# not translated
_CURRENCIES = "pln eur usd gbp chf czk huf ron sek nok dkk bgn uah jpy cny inr cad aud nzd rub try"
_MONEY = {*_SIGNS, *_CURRENCIES.split(), *["brl", "mxn", "ars", "zar", "krw", "rsd", "kzt"]}
_SHARED_SIGNS = {
    "$": ("USD", "CAD", "AUD", "NZD", "MXN", "ARS"),
    "kr": ("SEK", "NOK", "DKK"),
    "¥": ("JPY", "CNY"),
}
_METER_HOURS = ("mth", "mh", "bh")
_PERCENT = ("%", "percent", "pct")
_PIECES = ("bay", "bays", "pcs", "szt", "ks", "stk", "uds")
TIME_KINDS = (Kind.DURATION, Kind.DAYS, Kind.TIME_LIMIT)
PERCENT_KINDS = (Kind.PERCENT, Kind.SHARE)
KM_KINDS = (Kind.KM, Kind.KM_PER_DAY, Kind.KM_PER_YEAR)
# The period that a rate is for, in days.
RATES = {Kind.KM_PER_DAY: 1, Kind.KM_PER_YEAR: DAYS_PER_YEAR, Kind.HOURS_PER_DAY: 1}
RATES |= {Kind.MONEY_PER_YEAR: DAYS_PER_YEAR}

_PERIODS = "|".join(sorted({*DAYS, *MONTHS, "km", "mile", "hour", "h"} - {"w"}, key=len)[::-1])
_SPELLINGS = (
    (r"(?<![\d.,])(?:[x×*]\s?)?(?:1(?:[ ,.']?000){2}|10\^6|10⁶)s?(?![\d.,]?\d)", " mln "),
    (r"(?<![\d.,])(?:[x×*]\s?)?(?:1?[ ,.']?000'?s?|10\^3|10³)(?![\d.,]?\d)", " k "),
    (r"\bmiles de\b|\bmilliers d[e']", " k "),
    (r"\b(?:(?:this|last|in the) month|im monat|w miesiącu|del mes|du mois|за месяц)\b", "/month"),
    (r"\bp\.\s?a\b\.?|/\s?a\b", "/year"),
    (rf"(?:/|\b(?:per|a|pro|par|por|al|na|za|je)\s)\s*({_PERIODS})\b", r" /\1 "),
)
_WORD = re.compile(r"/?[^\s/.,;:'’()\[\]_-]+")


@lru_cache(maxsize=10_000)
def unit_words(text: str, currency: str = "") -> tuple[str, ...]:
    """In lower case, with a multiple apart from its unit, and a period as in "/day"."""
    text = text.lower()
    for spelling, meaning in _SPELLINGS:
        text = re.sub(spelling, meaning, text)
    return tuple(part for word in _WORD.findall(text) for part in _split(word, currency))


def _split(word: str, currency: str) -> tuple[str, ...]:
    """kEUR, T€, €m and Tkm."""
    if not is_unit(word, currency):
        for multiple in ("k", "t", "m", "mio", "mln", "tys", "tsd", "tis", "thousand"):
            for rest in (word.removeprefix(multiple), word.removesuffix(multiple)):
                if rest == "km" or is_money(rest, currency):
                    return "k" if multiple == "t" else multiple, rest
    return (word,)


def is_money(word: str, currency: str = "") -> bool:
    return word in _MONEY or (bool(word) and word == currency.lower())


def is_unit(word: str, currency: str = "") -> bool:
    """Whether one of `unit_words` names a unit of any kind."""
    tables = (DAYS, HOURS, MONTHS, KM, MULTIPLES, _PERCENT, _PIECES, _METER_HOURS)
    return any(word.removeprefix("/") in table for table in tables) or is_money(word, currency)


@lru_cache(maxsize=1_000)
def unit_factor(kind: Kind, unit: str, currency: str) -> float | None:
    """What to multiply by to get the column's own unit; None if the unit does not fit it."""
    words = unit_words(unit, currency)
    if not words:
        return None if unit.strip(" .") else 1
    periods = [word[1:] for word in words if word.startswith("/")]
    multiples = [MULTIPLES[word] for word in words if word in MULTIPLES]
    rest = list(dict.fromkeys(w for w in words if not (w.startswith("/") or w in MULTIPLES)))
    is_scalable = kind in (*MONEY_KINDS, *KM_KINDS, Kind.HOURS)
    if len(periods) > 1 or len(multiples) > is_scalable:
        return None
    if kind in KM_KINDS and not rest and {"m", "mm"} & set(words):
        return None  # metres, or millions
    factors = [*multiples, *(_factor(kind, word, currency) for word in rest)]
    factors += [_per(kind, period) for period in periods]
    if None in factors or (len(rest) > 1 and kind not in MONEY_KINDS):
        return None
    return math.prod(factor or 1 for factor in factors)


def _factor(kind: Kind, word: str, currency: str) -> float | None:
    if kind in TIME_KINDS:
        return (DAYS | HOURS).get(word)
    if kind in KM_KINDS:
        return KM.get(word)
    if kind in (Kind.HOURS, Kind.HOURS_PER_DAY):
        return 1 if word in _METER_HOURS else 24 * HOURS[word] if word in HOURS else None
    if kind in MONEY_KINDS:
        return 1 if _is_ours(word, currency) else None
    return 1 if word in (_PERCENT if kind in PERCENT_KINDS else _PIECES) else None


def _per(kind: Kind, period: str) -> float | None:
    if kind is Kind.MONEY_PER_KM:
        return 1 / KM[period] if period in KM else None
    days = DAYS.get(period) or MONTHS.get(period, 0) * DAYS_PER_YEAR / 12
    if kind in RATES and days:
        return RATES[kind] / days
    return 1 if kind is Kind.MONEY and days == 1 else None


def _is_ours(word: str, currency: str) -> bool:
    ours = _SIGNS.get(currency.lower(), currency.upper())
    code = _SIGNS.get(word, word.upper())
    return code == ours or ours in _SHARED_SIGNS.get(code, ())


def is_foreign_money(unit: str, currency: str) -> bool:
    return any(
        is_money(word) and not _is_ours(word, currency) for word in unit_words(unit, currency)
    )
