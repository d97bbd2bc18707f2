"""Splits a cell that gives several of a level's limits, such as "15 days / 6,250 km"."""

import re
from typing import Any

from railplanner.files.tables.parse import units
from railplanner.files.tables.sources.sheet import shown_in, text_of

LIMITS = ("time_limit", "km_limit", "hours_limit")
_BETWEEN = re.compile(
    r"\s*[/;|+\n]\s*(?=\d)|(?:,|\s+(?:or|o|ó|u|ou|oder|bzw\.|lub|albo|nebo|-|–))\s+(?=\d)", re.I
)
_WHICHEVER = re.compile(r"[\s,(]+(whichever|lo que|was zuerst|au premier|co nast).*", re.I)
_EVERY = re.compile(r"^(every|cada|alle|co|tous les|každ\w+)\s+", re.I)
_UNIT = re.compile(r"[\d\s.,'’]*\d\s*(\D+)")


def _limit_in(part: str) -> str | None:
    found = _UNIT.fullmatch(part)
    words = set(units.unit_words(found[1])) if found else set()
    by_limit = (units.DAYS | units.MONTHS, units.KM, {*units.HOURS, "mh", "bh"})
    named = (name for name, own in zip(LIMITS, by_limit, strict=True) if words & set(own))
    return next(named, None)


def limits_in(cell: Any) -> dict[str, str]:
    """By column, if each part names a unit and no two are of a kind; otherwise nothing."""
    text = _WHICHEVER.sub("", _EVERY.sub("", shown_in(cell) if text_of(cell) else ""))
    parts = _BETWEEN.split(text)
    found = {name: part.strip() for part in parts if (name := _limit_in(part.strip()))}
    return found if len(found) == len(parts) else {}
