"""The unit that a header gives its column."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from railplanner.files.tables.parse import units
from railplanner.files.tables.parse.units import is_money, is_unit, unit_words
from railplanner.files.tables.structure.layout import BRACKETS, is_own_name
from railplanner.model.columns import MONEY_KINDS, Column, Kind

# These change no figure.
# not translated
_NEUTRAL = """in en v de of since net netto neto gross brutto approx approximate estimated est avg
average max maximum total optional required limit text number date dd mm yy yyyy rr rrrr tt jjjj"""
NEUTRAL_WORDS = frozenset(_NEUTRAL.split()) - {"mm"}
_ROUND_NUMBER = re.compile(r"[x×*]?10{2,}s?|[x×*]\d+")
_ADVERBS = {  # not translated
    "/day": "daily diario diarios dzienny dziennie denní täglich journalier",
    "/week": "weekly semanal semanales tygodniowy týdenní wöchentlich hebdomadaire",
    "/month": "monthly mensual mensuales miesięczny měsíční monatlich mensuel",
    "/year": "yearly annual anual anuales roczny rocznie roční jährlich annuel",
}
_PERIODS = {word: period for period, words in _ADVERBS.items() for word in words.split()}


class HeaderUnit(NamedTuple):
    text: str = ""
    unknown: str = ""  # words in brackets that are not understood, and do not look like a unit


def unit_in(header: str, column: Column, currency: str = "") -> HeaderUnit:
    found: list[str] = []
    unknown = []
    bare = BRACKETS.sub(" ", header)
    for inside in BRACKETS.findall(header):
        words = [w for w in unit_words(inside, currency) if w not in NEUTRAL_WORDS]
        words = words[1:] if words[:1] == ["w"] and words[1:] else words  # Polish for "in"
        if all(is_unit(w, currency) for w in words) or any(map(_ROUND_NUMBER.fullmatch, words)):
            found += words
        else:
            found += _units_among(words, column.kind, currency)
            unknown.append(inside.strip())
    if not is_own_name(bare, column):
        words = [w for w in unit_words(bare, currency) if w != (column.level or "").lower()]
        sorts = {_sort_of(word) for word in found}
        named = _units_among(words, column.kind, currency)
        found += [word for word in named if _sort_of(word) not in sorts]
    return HeaderUnit(" ".join(dict.fromkeys(found)), ", ".join(unknown))


def _sort_of(word: str) -> str:
    return "period" if word[0] == "/" else "multiple" if word in units.MULTIPLES else "unit"


def _units_among(words: Sequence[str], kind: Kind, currency: str) -> list[str]:
    found = (word for n, word in enumerate(words) if _is_unit_at(n, words, kind, currency))
    return [_PERIODS.get(word, word) for word in found]


def _is_unit_at(place: int, words: Sequence[str], kind: Kind, currency: str) -> bool:
    """Among ordinary words. A short one, such as "m" or "an", counts only where a unit belongs."""
    word, following = words[place], words[place + 1] if place + 1 < len(words) else ""
    is_last = not following and place > 0
    if word in _PERIODS:
        return kind in units.RATES
    if word.startswith("/"):
        return kind in units.RATES or kind in MONEY_KINDS
    if kind in (*MONEY_KINDS, *units.KM_KINDS):
        is_own = word in units.KM if kind in units.KM_KINDS else is_money(word, currency)
        is_clear = len(word) > 2 or word == "k" or is_last or is_unit(following, currency)
        return is_own or (word in units.MULTIPLES and is_clear)
    if kind in units.TIME_KINDS:
        is_time = word in units.DAYS | units.HOURS | units.MONTHS
        return is_time and (is_last or len(word) > 3 or len(words) == 1)
    return kind in (Kind.HOURS, Kind.HOURS_PER_DAY) and word in units.HOURS and is_last


def is_units_cell(text: str) -> bool:
    """Whether a cell could stand in a row of units below the header."""
    words = unit_words(text)
    is_bracketed = bool(BRACKETS.fullmatch(text)) and not text[1:-1].strip().isdigit()
    return is_bracketed or all(is_unit(word) or word in NEUTRAL_WORDS for word in words)
