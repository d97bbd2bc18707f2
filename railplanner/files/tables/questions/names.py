"""Which known name an unknown one may stand for."""

import re
from collections.abc import Iterable, Sequence
from difflib import SequenceMatcher

from railplanner.files.tables.structure.layout import key_of

_LATIN_TWINS = str.maketrans(
    "АВЕКМНОРСТХІаеорсхіΑΒΕΖΗΙΚΜΝΟΡΤΥΧ", "ABEKMHOPCTXIaeopcxiABEZHIKMNOPTYX"
)
_SHORTEST_MISSPELT, _LEAST_LIKENESS = 5, 0.8
_SMALL_WORD = 3  # letters; initials may leave such words out


def _only(found: Iterable[str]) -> str | None:
    names = list(dict.fromkeys(found))
    return names[0] if len(names) == 1 else None


def _words(text: str) -> list[str]:
    return [key_of(word) for word in re.findall(r"[^\W_]+", text)]


def twin_of(text: str, known: Iterable[str]) -> str | None:
    """The name that looks the same, but has a letter from another alphabet."""
    latin = text.translate(_LATIN_TWINS)
    return _only(name for name in known if name.translate(_LATIN_TWINS) == latin)


def _is_misspelt(one: str, other: str) -> bool:
    if one == other:
        return True
    is_long = min(len(one), len(other)) >= _SHORTEST_MISSPELT and (one + other).isalpha()
    return (
        is_long
        and one[0] == other[0]
        and SequenceMatcher(None, one, other).ratio() >= _LEAST_LIKENESS
    )


def spelt_like(text: str, known: Sequence[str]) -> str | None:
    """The name itself, or the one that differs only by a slip of the pen."""
    if text in known:
        return text
    ours = _words(text)
    return _only(name for name in known if key_of(name) == key_of(text)) or _only(
        name
        for name in known
        if len(theirs := _words(name)) == len(ours) and all(map(_is_misspelt, ours, theirs))
    )


def name_for_code(code: str, known: Sequence[str]) -> str | None:
    """The one that has it as a word, as its initials, or as the beginning of a word of its own."""
    key, words = key_of(code), {name: _words(name) for name in known}
    common = set.intersection(*map(set, words.values())) if len(words) > 1 else set()

    def initials(own: list[str]) -> set[str]:
        return {"".join(w[0] for w in own if len(w) > least) for least in (0, _SMALL_WORD)}

    return (
        spelt_like(code, known)
        or _only(name for name in known if key in words[name])
        or _only(name for name in known if words[name][1:] and key in initials(words[name]))
        or _only(n for n in known if key and any(w.startswith(key) for w in {*words[n]} - common))
    )


def vehicle_for_number(text: str, by_number: dict[tuple[int, ...], list[str]]) -> str | None:
    return _only(by_number.get(numbers_in(text), ())) if numbers_in(text) else None


def numbers_in(text: str) -> tuple[int, ...]:
    """A vehicle is the same with other letters, spaces or leading zeros."""
    return tuple(int(digits) for digits in re.findall(r"[0-9]{1,18}", text))
