"""Finds a table in a sheet: its header row, and which column is which."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from railplanner.files.tables.sheet import Sheet, text_of, unguarded
from railplanner.files.tables.units import is_unit
from railplanner.model.columns import Column

_SEARCHED_ROWS = 50
_BRACKETS = re.compile(r"[\[(]([^\])]*)[\])]")
_SYNONYMS = {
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
    "hour_meter": "hoursmeter enginehours",
}


@dataclass(frozen=True)
class Layout:
    """`header` is the last of `header_rows` header rows, or -1 for none; the data follow it.
    `columns` maps a column of the sheet to a column's name in the table."""

    header: int
    columns: Mapping[int, str]
    header_rows: int = 1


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


def unit_in(header: str, column: Column) -> str:
    """The unit that a header names, in brackets or as its last word, if any."""
    for inside in _BRACKETS.findall(header):
        if any(map(is_unit, re.findall(r"[^\s/.']+", inside))):
            return str(inside).strip().removeprefix("in ")
    *rest, last = re.split(r"[\s_,]+", header.strip())
    is_own_name = key_of(header) in _keys(column)
    is_named = rest and not is_own_name and is_unit(last) and last.lower() not in ("km", "day")
    return last if is_named else ""


def _keys(column: Column) -> list[str]:
    keys = [key_of(column.name), *_SYNONYMS.get(column.name, "").split()]
    if column.level is not None and column.field == "km":
        keys += [key_of(f"km since {column.level}"), key_of(f"{column.level} km since")]
    if column.level is not None and column.field == "hours":
        keys += [key_of(f"hours since {column.level}"), key_of(f"{column.level} hours since")]
    return keys


def match_headers(
    headers: Sequence[str], columns: Sequence[Column], remembered: Mapping[str, str]
) -> dict[int, str]:
    """`remembered` maps the keys of headers that the user has mapped before; "" skips one."""
    exact = {column.name: column.name for column in columns}
    known = {key: column.name for column in reversed(columns) for key in _keys(column)}
    matches = {}
    for index, header in enumerate(headers):
        if not header:
            continue
        bare = _BRACKETS.sub("", header).strip()
        *rest, last = re.split(r"[\s_,]+", bare)
        without_unit = " ".join(rest[:-1] if rest[-1:] == ["in"] else rest) if is_unit(last) else ""
        name = remembered.get(key_of(header))
        if name is None or (name and name not in exact):
            candidates = (known.get(key_of(text)) for text in (header, bare, without_unit))
            name = exact.get(header) or next(filter(None, candidates), None)
        if name:
            matches[index] = name
    return matches


def find_layout(
    sheet: Sheet, columns: Sequence[Column], remembered: Mapping[str, str] | None = None
) -> Layout:
    """The header row that names the most columns; failing that, the first of the fullest rows."""
    filled = [n for n, row in enumerate(sheet.rows[:2_000]) if any(map(text_of, row))]
    filled = filled[:_SEARCHED_ROWS]
    head = Sheet(
        sheet.name, sheet.place, sheet.rows[: max(filled, default=0) + 1], merged=sheet.merged
    )
    best, most = None, 0
    for header_rows in (1, 2):
        for row in filled:
            matches = match_headers(headers_of(head, row, header_rows), columns, remembered or {})
            if len(set(matches.values())) > most:
                best, most = Layout(row, matches, header_rows), len(set(matches.values()))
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
