"""Lists of names, and of sentences."""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain, count

from babel.lists import format_list

from railplanner.text.language import ENGLISH, language
from railplanner.text.translation import trn

_SHORT = 9  # letters


def listed(names: Sequence[object], most: int = 8) -> str:
    """The first few, and how many more there are."""
    shown, more = ", ".join(map(str, names[:most])), len(names) - most
    if more <= 0:
        return shown
    return trn("{names} and {count} more", "{names} and {count} more", more, names=shown)


def all_of(names: Iterable[object]) -> str:
    """A, B and C."""
    return format_list(list(map(str, names)), "standard", _list_language())


def one_of(names: Iterable[object]) -> str:
    """A, B or C."""
    return format_list(list(map(str, names)), "or", _list_language())


def _list_language() -> str:
    return "en_GB" if language().language == ENGLISH else str(language())


def sentences(*texts: str | None) -> str:
    """Those that are not empty, one after another."""
    return " ".join(filter(None, texts))


def in_two_lines(text: str) -> str:
    """A long header, broken at the space that is nearest to its middle."""
    spaces = (n for n, letter in enumerate(text) if letter == " " and len(text) > _SHORT)
    place = min(spaces, key=lambda place: abs(2 * place - len(text)), default=None)
    return text if place is None else f"{text[:place]}\n{text[place + 1 :]}"


def unused_name(name: str, taken: Collection[str | None]) -> str:
    """The name itself, or else with the first number that makes it new."""
    numbered = (f"{name} {number}" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in taken)
