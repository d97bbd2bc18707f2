"""The names of units and months in a file's own language, from CLDR."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import suppress
from functools import cache
from typing import NamedTuple

from babel import Locale, dates, localedata, numbers
from babel import units as cldr_units
from babel.core import get_global

from railplanner.files.tables.parse import units
from railplanner.files.tables.parse.dates import month_named

WORD = re.compile(r"[^\W\d_]+(?:-[^\W\d_]{1,3}\b)?")
YEARS = "years"

_USUAL = ("en", "pl", "cs", "de", "fr", "es")  # whose short forms `units` and `dates` have
_UNITS = {f"duration-{name[:-1]}": name for name in ("days", "weeks", "months", YEARS, "hours")}
_UNITS |= {"duration-minute": "minutes", "length-kilometer": "km"}
_MULTIPLES = {10**3: "thousand", 10**6: "million"}
_COUNTS = (1, 2, 5, 1.5)  # which bring out a language's plural forms
_TWO_WAYS = ("j", "m")  # a French day or a German year; a million or a month
_LEAST_SPEAKERS = 40  # percent of a country, in which it is official
_LATIN = "Latn"  # not translated
_SURE_LETTERS = 5  # a shorter Latin word is some unit in some language


class Words(NamedTuple):
    """Those that a file has beside its numbers and in its dates, in lower case."""

    units: frozenset[str]
    months: frozenset[str]


class Translation(NamedTuple):
    """Into English, for the words that would not be read rightly as they stand."""

    language: str
    units: dict[str, str]
    months: dict[str, str]

    @property
    def name(self) -> str:
        return str(Locale.parse(self.language).english_name)

    @property
    def is_sure(self) -> bool:
        words = list(self.units)
        is_telling = any(len(word) >= _SURE_LETTERS or not _is_latin(word) for word in words)
        return self.language in _USUAL or is_telling or bool(words[1:] or self.months)


def _is_latin(word: str) -> bool:
    return unicodedata.name(word[0], "").startswith("LATIN")


@cache
def _languages(is_latin: bool) -> tuple[str, ...]:
    found = {
        code
        for spoken in get_global("territory_languages").values()
        for code, facts in spoken.items()
        if facts["official_status"] and facts["population_percent"] >= _LEAST_SPEAKERS
        if "_" not in code and localedata.exists(code)
    }
    scripts = get_global("likely_subtags")
    return tuple(sorted(code for code in found if (_LATIN in scripts.get(code, "")) == is_latin))


def _only_word(text: str) -> Iterator[str]:
    words = WORD.findall(text.lower())
    return iter(words if len(words) == 1 else ())


@cache
def _unit_names(language: str, currency: str) -> dict[str, str]:
    found: dict[str, str] = {}
    for length in ("long", "short", "narrow"):  # the first meaning of a word is kept
        for unit, meaning in _UNITS.items():
            for count in _COUNTS:
                with suppress(cldr_units.UnknownUnitError, KeyError):
                    text = cldr_units.format_unit(count, unit, length, locale=language)
                    found = dict.fromkeys(_only_word(text), meaning) | found
    for size, meaning in _MULTIPLES.items():
        for is_long in (True, False):
            for count in (1, 2, 5):
                with suppress(KeyError):  # an older Babel does not fall back on the short form
                    text = numbers.format_compact_decimal(
                        count * size,
                        format_type="long" if is_long else "short",
                        locale=language,
                    )
                    if re.findall(r"\d+", text) == [str(count)]:
                        found = dict.fromkeys(_only_word(text), meaning) | found
    if currency.isalpha() and len(code := currency.upper()) == 3:
        names = [numbers.get_currency_name(code, count, language) for count in (1, 2, 5)]
        for word in WORD.findall(" ".join([*names, numbers.get_currency_symbol(code, language)])):
            found.setdefault(word.lower(), code)
    return found


@cache
def _month_names(language: str) -> dict[str, str]:
    english = dates.get_month_names("wide", locale="en")
    return {
        word: english[number]
        for width in ("abbreviated", "wide")
        for context in ("format", "stand-alone")
        for number, name in dates.get_month_names(width, context, language).items()
        for word in WORD.findall(name.lower())
        if len(word) > 2
    }


def _meaning(word: str, names: dict[str, str]) -> str | None:
    """Also of a word that is cut short, or that has its middle left out, as in "m-cy"."""
    first, _, last = word.partition("-")
    if word in names or len(word) < (3 if _is_latin(word) else 2):
        return names.get(word)
    found = {names[name] for name in names if name.startswith(first) and name.endswith(last)}
    return found.pop() if len(found) == 1 else None


def _is_same(word: str, meaning: str) -> bool:
    """Whether the word is already read so."""
    if month_named(meaning):
        return month_named(word) == month_named(meaning) and meaning.istitle()
    tables = (units.DAYS, units.MONTHS, units.HOURS)
    return any(word in table and table[word] == table.get(meaning) for table in tables)


def _translation(words: Words, language: str, currency: str) -> tuple[int, Translation]:
    """With the number of words that the language has."""
    names = _unit_names(language, currency)
    in_dates = {word: YEARS for word in names if names[word] == YEARS} | _month_names(language)
    ours = {word: meaning for word in words.units if (meaning := _meaning(word, names))}
    months = {word: meaning for word in words.months if (meaning := _meaning(word, in_dates))}
    return len(ours) + len(months), Translation(
        language,
        {w: m for w, m in ours.items() if _is_open(w, currency) and not _is_same(w, m)},
        {w: m for w, m in months.items() if not _is_same(w, m)},
    )


def _is_open(word: str, currency: str) -> bool:
    return word in _TWO_WAYS or not units.is_unit(word, currency)


def translations(words: Words, currency: str) -> list[Translation]:
    """For the languages that have most of the words: one for each way to read them."""
    unknown = {word for word in words.units if _is_open(word, currency)}
    if not unknown and all(_meaning(word, _month_names("en")) for word in words.months):
        return []
    found = [_translation(words, language, currency) for language in _USUAL]
    unknown -= {word for _, each in found for word in (*each.units, *_TWO_WAYS)}
    unknown |= {w for w in words.months if not any(_meaning(w, _month_names(k)) for k in _USUAL)}
    for is_latin in set(map(_is_latin, unknown)):
        others = (language for language in _languages(is_latin) if language not in _USUAL)
        found += [_translation(words, language, currency) for language in others]
    most = max(count for count, _ in found)
    ways: list[Translation] = []
    for count, each in found:
        if count == most and all(each[1:] != other[1:] for other in ways):
            ways.append(each)
    return ways


def in_english(text: str, meanings: dict[str, str], dropped: Collection[str] = ()) -> str:
    def put(found: re.Match[str]) -> str:
        meaning = meanings.get(found[1].lower())
        return found[0] if meaning is None else " " if meaning in dropped else f" {meaning} "

    changed = re.sub(rf"({WORD.pattern})\.?", put, text)
    return text if changed == text else " ".join(changed.split())
