"""Numbers and dates, as the user's region writes them."""

from copy import copy
from dataclasses import dataclass
from datetime import date
from functools import cache

from babel import Locale, dates, numbers

from railplanner.text.language import ENGLISH, language


@dataclass(frozen=True, slots=True)
class Region:
    """A user may change the marks of a locale, so they stand beside it."""

    locale: str = ENGLISH
    decimal_mark: str = "."
    group_mark: str = ","
    date_pattern: str = "yyyy-MM-dd"


_region = Region()


def use_region(region: Region) -> None:
    global _region
    _region = region


def region_of(locale: Locale) -> Region:
    """Its marks, with dates as commands take them."""
    return Region(str(locale), numbers.get_decimal_symbol(locale), numbers.get_group_symbol(locale))


def region() -> Region:
    return _region


@cache
def _pattern(locale: str, decimals: int) -> numbers.NumberPattern:
    pattern: numbers.NumberPattern = copy(Locale.parse(locale).decimal_formats[None])
    pattern.frac_prec = decimals, decimals
    return pattern


def digits(value: float, decimals: int = 0) -> str:
    """With exactly so many decimals."""
    if not abs(value) < 1e20:  # Babel fails beyond its precision, and on what is no number
        return str(value)
    text: str = _pattern(_region.locale, decimals).apply(
        f"{round(value, decimals) + 0:.{decimals}f}", ENGLISH
    )
    return text.translate({ord("."): _region.decimal_mark, ord(","): _region.group_mark})


def format_number(value: float, most_decimals: int = 0) -> str:
    """With as few decimals as it needs."""
    value = round(value, most_decimals)
    return digits(
        value, next((n for n in range(most_decimals) if round(value, n) == value), most_decimals)
    )


def plain(value: float) -> str:
    """As it would be typed: with all its decimals, and no exponent."""
    return format_number(value, 6)


def format_percent(share: float, decimals: int = 0) -> str:
    return f"{digits(100 * share, decimals)}{language().percent_formats[None].suffix[0]}"


def format_date(value: date) -> str:
    return dates.format_date(value, _region.date_pattern, ENGLISH)


def month_in_words(day: date) -> str:
    return spell_date(day, "LLLL y")  # not translated


def spell_date(value: date, pattern: str) -> str:
    """With the language's names of months. The pattern is CLDR's, such as "LLL yy"."""
    return dates.format_date(value, pattern, language())
