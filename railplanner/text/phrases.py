"""Numbers and names as they stand in messages."""

from collections.abc import Collection, Sequence
from itertools import chain, count


def plain(number: float) -> str:
    """A number for a message: no exponent and no trailing zeros."""
    return f"{number:,.6f}".rstrip("0").rstrip(".")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[object], most: int = 8) -> str:
    """The first few, and how many more there are."""
    shown = ", ".join(map(str, names[:most]))
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def unused_name(name: str, taken: Collection[str | None]) -> str:
    """The name itself, or else with the first number that makes it new."""
    numbered = (f"{name} {number}" for number in count(2))
    return next(each for each in chain([name], numbered) if each not in taken)
