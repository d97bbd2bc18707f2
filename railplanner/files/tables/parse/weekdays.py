"""Days of the week as people write them: Mon-Fri, Pn–Pt, "Mo, Mi, Fr" or 1-5."""

import re
from datetime import date
from functools import cache
from typing import Any

from babel import dates

from railplanner.files.tables.sources.sheet import excerpt, text_of
from railplanner.model.checks.cells import no_weekdays
from railplanner.model.workshops.weekdays import days_from, weekdays_of, weekdays_text
from railplanner.text import tr

_LANGUAGES = ("en", "pl", "cs", "de", "fr", "es")
# The usual short forms that are neither CLDR's nor the beginning of a name.
_MORE = {"pl": {"pn": 0, "sb": 5, "nd": 6, "ndz": 6}}  # not translated
_RANGE = re.compile(r"\s*(?:[-–—]|\.\.|\b(?:to|bis|až|au?|à)\b|(?<=\w\s)do(?=\s\w))\s*")
_LIST = re.compile(r"[|,;/+&]|\b(?:and|und|et|i|y)\b")


@cache
def _names(language: str) -> dict[str, int]:
    names: dict[str, int] = {}
    for day, name in dates.get_day_names("wide", locale=language).items():
        names |= {name.lower()[:length]: day for length in range(2, len(name) + 1)}
    for day, name in dates.get_day_names("abbreviated", locale=language).items():
        names[name.lower().rstrip(".")] = day
    return names | _MORE.get(language, {})


def parse_weekdays(cell: Any) -> str:
    """As a project holds them. Raises ValueError."""
    if isinstance(cell, date):
        raise ValueError(
            tr(
                "'{text}' is a date, which a spreadsheet makes of 1-5; write it like {example}",
                code="bad_weekdays",
                text=excerpt(cell),
                example="Mon-Fri",
            )
        )
    if isinstance(cell, str) and weekdays_of(cell) and cell == cell.title().replace(" ", ""):
        return cell  # so that an export is read back unchanged
    parts = filter(None, map(str.strip, _LIST.split(text_of(cell).lower())))
    spans = [[end.strip(" .") for end in _RANGE.split(part)] for part in parts]
    # A lone 5 is more likely a count of days than Friday.
    numbers = {str(day + 1): day for day in range(7)} if sum(map(len, spans)) > 1 else {}
    readings = {
        weekdays_text({day for ends in spans for day in days_from(names[ends[0]], names[ends[-1]])})
        for names in (numbers, *map(_names, _LANGUAGES))
        if spans and all(len(ends) <= 2 and set(ends) <= names.keys() for ends in spans)
    }
    if len(readings) != 1:
        raise ValueError(no_weekdays(excerpt(cell)))
    return readings.pop()
