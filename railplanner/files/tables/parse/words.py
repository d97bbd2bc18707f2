"""Cells that hold a word from a short list: yes or no, a choice, or the months of a season."""

import re
from datetime import date
from typing import Any

from railplanner.files.tables.parse.dates import month_named
from railplanner.files.tables.sources.sheet import excerpt, text_of
from railplanner.model.columns import Column, Kind
from railplanner.model.seasons import months_from
from railplanner.text import one_of, tr

# not translated
_YES = "yes y true 1 x ✓ tak ano ja oui sí si prawda pravda wahr vrai verdadero"
# not translated
_NO = "no n false 0 nie ne nein non fałsz nepravda falsch faux falso"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_SEASONS = ("Aug-Dec", "11-2", "3|4|9")  # to show how one is typed
_RANGE = re.compile(r"\s*(?:[-–—]|\.\.|\bto\b)\s*", re.IGNORECASE)


def parse_word(cell: Any, column: Column) -> Any:
    """Raises ValueError."""
    if column.kind is Kind.SEASON:
        return _season(cell)
    word, text = " ".join(text_of(cell).lower().replace("_", " ").split()), excerpt(cell)
    if column.kind is Kind.FLAG:
        if word not in _FLAGS:
            raise ValueError(tr("'{value}' is neither yes nor no", code="bad_flag", value=text))
        return _FLAGS[word]
    if (choice := word.replace("-", " ")) in column.choices:
        return choice
    choices = one_of(column.choices)
    raise ValueError(
        tr(
            "'{value}' is not known here; write {choices}, or leave it blank",
            code="bad_choice",
            value=text,
            choices=choices,
        )
    )


def _season(cell: Any) -> tuple[int, ...]:
    if isinstance(cell, date):
        raise ValueError(
            tr(
                "'{text}' is a date, which a spreadsheet makes of 8-12; write it like {example}",
                code="bad_season",
                text=excerpt(cell),
                example=_SEASONS[0],
            )
        )
    months: set[int] = set()
    for part in filter(None, map(str.strip, re.split(r"[|,;]", text_of(cell)))):
        ends = [int(end) if end.isdecimal() else month_named(end) for end in _RANGE.split(part)]
        known = [end for end in ends if end and end <= 12]
        if len(known) != len(ends) or len(ends) > 2:
            raise ValueError(
                tr(
                    "'{text}' is not a season like {examples}",
                    code="bad_season",
                    text=excerpt(cell),
                    examples=one_of(_SEASONS),
                )
            )
        months.update(months_from(known[0], known[-1]))
    return tuple(sorted(months))
