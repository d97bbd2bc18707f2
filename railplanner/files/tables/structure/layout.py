"""Finds a table in a sheet: its header row, and which column is which."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import islice
from typing import NamedTuple, TypeAlias

from railplanner.files.tables.parse.units import is_unit, unit_words
from railplanner.files.tables.sources.sheet import Sheet, text_of, unguarded
from railplanner.model.columns import Column

_SEARCHED_ROWS, _GUESSED_ROWS = 50, 12
BRACKETS = re.compile(r"[\[(]([^\])]*)[\])]")
_LONGEST_UNIT = 4  # in words
_SYNONYMS = {  # not translated
    "vehicle": "locomotive loco vehiclename vehicleid vehiclenumber",
    "type": "vehicletype typename",
    "job": "jobname",
    "policy": "policyname maintenancepolicy",
    "level": "levelname maintenancelevel",
    "km_per_day": "kmday kmaday dailykm dailymileage mileageperday kilometresperday",
    "duration_days": "duration",
    "early_days": "early",
    "advance_days": "advance",
    "in_service": "inservicedate inservicesince",
    "hire_per_day": "hireday",
    "hire_per_km": "hirekm",
    "km_per_year": "kmyear kmayear yearlykm annualkm annualmileage",
    "hours_per_day": "hoursday hoursaday dailyhours",
    "tolerance_percent": "tolerance",
    "hour_meter": "hoursmeter enginehours",
}


class Unsure(NamedTuple):
    """A saved change that fits more rows than it was made for."""

    text: str  # that they begin with
    rows: tuple[int, ...]
    column: int | None  # None skips the row
    now: str


@dataclass(frozen=True)
class Layout:
    """`header` is the last of `header_rows` header rows, or -1 for none; the data follow it, up to
    the row `last` if that is given. `columns` maps a column of the sheet to a column's name in the
    table. Rows and columns count from 0."""

    header: int
    columns: Mapping[int, str]
    header_rows: int = 1
    last: int | None = None
    fixed: Mapping[str, str] = field(default_factory=dict)  # for a column, wherever it is blank
    prefix: str = ""  # before each vehicle's name
    mends: Mapping[tuple[int, int], str] = field(default_factory=dict)  # in place of these cells
    skipped_rows: frozenset[int] = frozenset()
    guessed: frozenset[str] = frozenset()  # the columns' names, or PREFIX, that are only guesses
    declined: frozenset[int] = frozenset()  # the columns that the user has chosen to skip
    unsure: tuple[Unsure, ...] = ()

    @property
    def names(self) -> set[str]:
        return {*self.columns.values(), *self.fixed}


PREFIX = "prefix"

# From a sheet, a layout with a header and no columns yet, and its headers, to the whole layout.
Matcher: TypeAlias = Callable[[Sheet, Layout, Sequence[str]], Layout]


@lru_cache(maxsize=20_000)
def key_of(text: str) -> str:
    """A header or a sheet's name without its case, spaces and punctuation."""
    return "".join(c for c in unicodedata.normalize("NFKD", text).casefold() if c.isalnum())


def headers_of(sheet: Sheet, header: int, header_rows: int = 1) -> list[str]:
    """Each column's header. A heading that spans several columns is joined to the ones below it."""
    width = sheet.width
    if not 0 <= header < len(sheet.rows):
        return [""] * width
    first = max(header - header_rows + 1, 0)
    rows = [
        [unguarded(" ".join(text_of(cell).split())) for cell in row] + [""] * (width - len(row))
        for row in sheet.rows[first : header + 1]
    ]
    for top, left, _, right in sheet.merged:
        if first <= top < header and left < width:
            row = rows[top - first]
            row[left : right + 1] = [row[left]] * (min(right + 1, width) - left)
    if not sheet.merged:  # a CSV file shows a merged cell as one filled and some empty ones
        for upper in rows[:-1]:
            for index in range(1, width):
                if not upper[index] and rows[-1][index] and rows[-1][index - 1]:
                    upper[index] = upper[index - 1]
    return [" ".join(filter(None, parts)) for parts in zip(*rows, strict=True)]


def is_own_name(header: str, column: Column) -> bool:
    return key_of(header) in _keys(column)


def _keys(column: Column) -> list[str]:
    keys = [key_of(column.name), *_SYNONYMS.get(column.name, "").split()]
    if column.level is not None and column.field in ("km", "hours"):
        level, counter = key_of(column.level), column.field
        keys += [f"{counter}since{level}", f"{level}{counter}since"]
    return keys


@lru_cache(maxsize=20_000)
def without_units(header: str) -> tuple[str, ...]:
    """The header as it is, without its brackets, and without each unit that it may end in."""
    bare = BRACKETS.sub("", header).strip()
    words, forms = re.split(r"[\s_,]+", bare), [header, bare]
    for cut in range(len(words) - 1, max(len(words) - 1 - _LONGEST_UNIT, 0), -1):
        tail = unit_words(" ".join(words[cut:]).removeprefix("in "))
        if tail and all(map(is_unit, tail)):
            forms.append(" ".join(words[:cut]))
    return tuple(forms)


@lru_cache(maxsize=64)
def _names_by_key(columns: tuple[Column, ...]) -> dict[str, str]:
    return {key: column.name for column in reversed(columns) for key in _keys(column)}


def match_headers(headers: Sequence[str], columns: Sequence[Column]) -> dict[int, str]:
    """By the columns' own names, however they are spelled."""
    exact, known = {column.name for column in columns}, _names_by_key(tuple(columns))
    matches = {}
    for index, header in enumerate(headers):
        candidates = (known.get(key_of(text)) for text in without_units(header) if header)
        if name := header if header in exact else next(filter(None, candidates), None):
            matches[index] = name
    return matches


def head_of(sheet: Sheet, rows: int = _SEARCHED_ROWS) -> tuple[Sheet, list[int]]:
    """The part of a sheet in which a header is looked for, and its rows that are filled."""
    numbered = enumerate(islice(sheet.rows, 2_000))
    filled = list(islice((n for n, row in numbered if any(map(text_of, row))), rows))
    return replace(sheet, rows=sheet.rows[: max(filled, default=0) + 1]), filled


def find_layout(sheet: Sheet, columns: Sequence[Column], guess: Matcher | None = None) -> Layout:
    """The header row that names the most columns; failing that, the first of the fullest rows.
    `guess` adds to what the columns' own names give."""
    head, filled = head_of(sheet)
    best, most = None, 0
    for header_rows in (1, 2):
        for place, row in enumerate(filled):
            headers = headers_of(head, row, header_rows)
            layout = Layout(row, match_headers(headers, columns), header_rows)
            layout = guess(head, layout, headers) if guess and place < _GUESSED_ROWS else layout
            if len(layout.names) > most:
                best, most = layout, len(layout.names)
    if best and most > 1:
        return best
    widths = {row: sum(map(bool, map(text_of, sheet.rows[row]))) for row in filled}
    if best and 2 * widths[best.header] > max(widths.values()):
        return best
    wide = [row for row in filled if 2 * widths[row] > max(widths.values())]
    for top, _, bottom, _ in sorted(sheet.merged):
        if bottom == top + 1 and widths.get(top, 0) > 1 and top <= wide[0] + 1:
            return Layout(bottom, {}, 2)
    return Layout(wide[0] if wide else 0, {})
