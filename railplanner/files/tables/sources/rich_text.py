"""A cell whose parts look different: an old value struck out, a footnote's mark, a hidden key."""

from collections.abc import Iterable
from enum import Flag, auto
from typing import TypeAlias


class Look(Flag):
    PLAIN = 0
    STRUCK = auto()
    RAISED = auto()
    HIDDEN = auto()


TextRun: TypeAlias = tuple[str, Look]


def meant_by(runs: Iterable[TextRun]) -> tuple[str, bool]:
    """The text that counts, and whether all of it is struck out."""
    shown = [(text, look) for text, look in runs if Look.HIDDEN not in look]
    standing = [(text, look) for text, look in shown if Look.STRUCK not in look]
    is_struck = len(standing) < len(shown) and not any(text.strip() for text, _ in standing)
    kept = shown if is_struck else standing
    level = "".join(text for text, look in kept if Look.RAISED not in look)
    is_number, found = level.lstrip()[:1].isdigit(), ""
    for text, look in kept:
        if Look.RAISED not in look:
            found += text
        elif text.strip() in ("3", "6") and found.endswith("10") and not level.strip().isdigit():
            found += f"^{text}"  # as in a header's "10³ km"
        elif not is_number:
            found += text
    return found, is_struck
