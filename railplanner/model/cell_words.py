"""Cells that hold words, such as Mon-Fri or sold: in the user's language, and back."""

import re
from functools import cache

from railplanner.model import seasons
from railplanner.model.columns import Kind
from railplanner.model.rows import LeavesAs, UntilThen
from railplanner.model.workshops import weekdays
from railplanner.text import trc
from railplanner.text.language import language

_WORD = re.compile(r"[^\W\d_]+(?: [^\W\d_]+)*")


@cache
def _words(kind: Kind) -> dict[str, str]:
    """By the word that a file holds."""
    if kind is Kind.WEEKDAYS:
        days = language().days["stand-alone"]["abbreviated"]  # not translated
        return {name: days[n].rstrip(".") for n, name in enumerate(weekdays.NAMES)}
    if kind is Kind.SEASON:
        months = language().months["stand-alone"]["abbreviated"]  # not translated
        return {name: months[n].rstrip(".") for n, name in enumerate(seasons.NAMES, 1)}
    choices: dict[str, str] = {
        LeavesAs.SOLD: trc("a vehicle", "sold"),
        LeavesAs.SCRAPPED: trc("a vehicle", "scrapped"),
        LeavesAs.RETURNED: trc("a vehicle", "returned"),
        UntilThen.WAIT: trc("until its booked date, a vehicle is to", "wait"),
        UntilThen.RUN: trc("until its booked date, a vehicle is to", "run"),
    }
    return {Kind.FLAG: {"yes": trc("in a cell", "yes")}, Kind.CHOICE: choices}.get(kind, {})


def for_user(text: str, kind: Kind) -> str:
    words = _words(kind)
    return _WORD.sub(lambda found: words.get(found[0], found[0]), text) if words else text


def for_file(text: str, kind: Kind) -> str:
    words = {own.casefold(): stored for stored, own in _words(kind).items()}
    return (
        _WORD.sub(lambda found: words.get(found[0].casefold(), found[0]), text) if words else text
    )
