"""Numbers as they stand in messages."""

from collections.abc import Sequence


def plain(number: float) -> str:
    """A number for a message: no exponent and no trailing zeros."""
    return f"{number:,.6f}".rstrip("0").rstrip(".")


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def listed(names: Sequence[object], most: int = 8) -> str:
    """The first few, and how many more there are."""
    shown = ", ".join(map(str, names[:most]))
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown
