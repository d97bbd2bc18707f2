"""Cells that hold a word from a short list: yes or no, a choice, or the months of a season."""

import re
from datetime import date
from typing import Any

from railplanner.files.tables.parse.dates import month_named
from railplanner.files.tables.sources.sheet import text_of
from railplanner.model.columns import Column, Kind
from railplanner.model.seasons import months_from

_YES = "yes y true 1 x ✓ tak ano ja oui sí si prawda pravda wahr vrai verdadero"
_NO = "no n false 0 nie ne nein non fałsz nepravda falsch faux falso"
_FLAGS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_RANGE = re.compile(r"\s*(?:[-–—]|\.\.|\bto\b)\s*", re.IGNORECASE)


def parse_word(cell: Any, column: Column) -> Any:
    """Raises ValueError."""
    text = " ".join(text_of(cell).lower().replace("_", " ").split())
    if column.kind is Kind.SEASON:
        return _season(cell)
    if column.kind is Kind.FLAG:
        if text not in _FLAGS:
            raise ValueError("is neither yes nor no")
        return _FLAGS[text]
    if text.replace("-", " ") not in column.choices:
        raise ValueError(
            f"is not known here; write {' or '.join(column.choices)}, or leave it blank"
        )
    return text.replace("-", " ")


def _season(cell: Any) -> tuple[int, ...]:
    if isinstance(cell, date):
        raise ValueError("is a date, which a spreadsheet makes of 8-12; write it like Aug-Dec")
    months: set[int] = set()
    for part in filter(None, map(str.strip, re.split(r"[|,;]", text_of(cell)))):
        ends = [int(end) if end.isdecimal() else month_named(end) for end in _RANGE.split(part)]
        known = [end for end in ends if end and end <= 12]
        if len(known) != len(ends) or len(ends) > 2:
            raise ValueError("is not a season like Aug-Dec, 11-2 or 3|4|9")
        months.update(months_from(known[0], known[-1]))
    return tuple(sorted(months))
