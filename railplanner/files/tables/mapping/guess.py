"""Guesses at a sheet's table, its columns, and what it leaves unsaid."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import pairwise
from statistics import median

from railplanner.files.tables.mapping import vocabulary as words
from railplanner.files.tables.parse import numbers
from railplanner.files.tables.parse.header_units import unit_in
from railplanner.files.tables.parse.units import unit_factor
from railplanner.files.tables.questions.meters import BEFORE, RUN
from railplanner.files.tables.sources.sheet import Sheet, shown_in, text_of
from railplanner.files.tables.structure.fleet_lists import AS_OF
from railplanner.files.tables.structure.layout import (
    Layout,
    find_layout,
    headers_of,
    key_of,
    match_headers,
    without_units,
)
from railplanner.files.tables.structure.totals import values_of
from railplanner.files.tables.structure.values import Source, missing_columns
from railplanner.model.columns import POLICIES, READINGS, VEHICLES, Column, Table

DATE_IN_TEXT = re.compile(
    r"\b(\d{4}-\d\d-\d\d|\d{1,2}[-./]\s?\d{1,2}[-./]\s?\d{2,4}"
    r"|\d{1,2}\.? (de )?[^\W\d]{3,10}\.? (de )?\d{4})\b"
)
_BEFORE_A_DATE = re.compile(r"\s+(a|al|au|am|na|k|at|on|as of|as at)?\s*$", re.IGNORECASE)
_SAMPLE = 40  # rows
_YEARLY_KM = next(column for column in VEHICLES.columns if column.name == "km_per_year")
_LABELLED = ("type", "km_per_year", "km_per_day")  # that a cell above a list may give for all of it
# The column that a sheet for one fleet does without.
FLEET_COLUMN = {POLICIES.name: "policy", VEHICLES.name: "type"}


def _words(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text)


def tables_in_name(name: str) -> list[str]:
    own = set(map(key_of, _words(name)))
    return [table for table, known in words.TABLE_WORDS.items() if own & known]


def fleet_in_name(name: str) -> str:
    """What is left of a sheet's name without the words for a table: 449, of "Resumen serie 449"."""
    if re.fullmatch(r"(sheet|hoja|arkusz|list|tabelle|feuil)\d+", key_of(name)):
        return ""
    common = words.FILLERS.union(*words.TABLE_WORDS.values(), [""])
    return " ".join(word for word in re.split(r"[\s_()]+", name) if key_of(word) not in common)


def undated(header: str) -> str:
    """Without the date or the year in it, which differs in next month's file."""
    text = re.sub(r"\b20\d\d\b", "", DATE_IN_TEXT.sub("", header))
    return header if text == header else _BEFORE_A_DATE.sub("", text)


def _plain(table: str, header: str) -> str | None:
    keys = [key_of(form) for form in without_units(undated(header))]
    known = words.COLUMN_WORDS[table]
    return next((name for key in keys for name in known if key in known[name]), None)


def _history(header: str, levels: tuple[str, ...]) -> str | None:
    """A column such as "Last overhaul, km"; "?" stands for km or odometer."""
    key, own = key_of(header), _words(header)
    keys = set(map(key_of, own))

    def has(parts: Collection[str]) -> bool:
        return any(part in key for part in parts)

    # A level's name of a letter or two could be a word, unless it is written just so.
    named = (k for k in levels if k in own or (len(k) > 2 and key_of(k) in keys))
    visit = next(named, None) or ("heaviest" if has(words.OVERHAUL) else None)
    visit = visit or ("last" if has(words.INSPECTION) and has(words.LAST) else None)
    if visit is None or has(words.NEXT):
        return f"{visit}_due" if visit in levels and not keys & words.KM else None
    if keys & (words.KM | words.METER):
        part = "odometer" if keys & words.METER else "km" if keys & words.SINCE else "?"
        return f"{visit}_{part}"
    if keys & words.HOURS:
        return f"{visit}_hours"
    is_level = visit == "last" and key_of(own[-1]) in words.LEVEL - words.INSPECTION
    is_level |= visit == "last" and key_of(own[0]) in words.LEVEL - words.INSPECTION
    if is_level or keys & words.DATE or has(words.LAST):
        return f"{visit}_{'level' if is_level and not keys & words.DATE else 'date'}"
    return None


def _of_a_period(table: str, header: str) -> str | None:
    """A column such as "km this month", or "odometer at the end"."""
    keys = set(map(key_of, _words(header)))
    if not keys & (words.KM | words.METER):
        return None
    is_monthly = "/month" in unit_in(header, _YEARLY_KM).text
    if table == VEHICLES.name:
        return _YEARLY_KM.name if is_monthly else None
    if table != READINGS.name:
        return None
    if keys & (words.BEGINNING | words.ENDING):
        return BEFORE if keys & words.BEGINNING else "odometer"
    return RUN if is_monthly or keys & words.RUN else None


@lru_cache(maxsize=50_000)
def _column_for(table: str, header: str, lower: str, levels: tuple[str, ...]) -> str | None:
    if not any(map(str.isalpha, header)) or len(header) > 120:
        return None
    name = _of_a_period(table, header) or _plain(table, header)
    name = name or (_history(header, levels) if table == VEHICLES.name else None)
    is_about_a_visit = any(part in key_of(header) for part in words.NEXT | words.LAST)
    return name or (None if is_about_a_visit else _plain(table, lower))


def _guess_columns(
    table: Table, columns: Sequence[Column], sheet: Sheet, layout: Layout, headers: Sequence[str]
) -> Layout:
    levels = tuple(dict.fromkeys(column.level for column in columns if column.level))
    lowers, found = headers_of(sheet, layout.header), dict(layout.columns)
    names = {column.name for column in columns}
    for index, (header, lower) in enumerate(zip(headers, lowers, strict=True)):
        name = None if index in found else _column_for(table.name, header, lower, levels)
        if name and name.replace("?", "km") in names and name not in found.values():
            found[index] = name
    return replace(layout, columns=found, guessed=frozenset(found.values()) - layout.names)


def guess_layout(sheet: Sheet, table: Table, columns: Sequence[Column]) -> Layout:
    return _settled(sheet, find_layout(sheet, columns, partial(_guess_columns, table, columns)))


def guess_under(sheet: Sheet, table: Table, columns: Sequence[Column], layout: Layout) -> Layout:
    """For a header that is given."""
    headers = headers_of(sheet, layout.header, layout.header_rows)
    return _settled(sheet, _guess_columns(table, columns, sheet, layout, headers))


def _settled(sheet: Sheet, layout: Layout) -> Layout:
    """A visit's km are the odometer then, if even the latest visit's are most of today's."""
    unsure = [n for n, name in layout.columns.items() if name.endswith("?")]
    meter = next((n for n, name in layout.columns.items() if name == "odometer"), None)
    rows = sheet.rows[layout.header + 1 :][:_SAMPLE]

    def usual(column: int) -> float:
        cells = (values_of(row[column]) for row in rows if column < len(row))
        return median([max(values.values()) for values in cells if values] or [0])

    km = {layout.columns[n]: usual(n) for n in unsure}
    is_near = km and meter is not None and min(km.values()) > 0.5 * usual(meter) > 0
    # Or if the last visit's km are above the last overhaul's, as km since cannot be.
    rises = meter is not None and km.get("last_?", 0) > km.get("heaviest_?", float("inf"))
    part = "odometer" if is_near or rises else "km"
    own = {n: name.replace("?", part) for n, name in layout.columns.items()}
    own = {n: name for n, name in own.items() if n not in unsure or name not in layout.names}
    guessed = frozenset(name.replace("?", part) for name in layout.guessed)
    return replace(layout, columns=own, guessed=guessed)


def fit_of(sheet: Sheet, table: Table, layout: Layout) -> int:
    """How many columns speak for this table; 0 if the sheet cannot hold it."""
    own = FLEET_COLUMN.get(table.name)
    whole = replace(layout, fixed={own: ""}) if own else layout
    if missing_columns(Source(sheet, whole, table.columns)):
        return 0
    if table is POLICIES and not any(name.endswith("_limit") for name in layout.names):
        return 0
    if table is VEHICLES and own not in layout.names and len(layout.names) < 3:
        return 0
    return len(layout.names)


def date_in_title(sheet: Sheet, layout: Layout) -> str | None:
    """The day that a fleet list's km are as of, if a title or a header says so."""
    if AS_OF.name in layout.columns.values():
        return None
    titles = (" ".join(map(text_of, row)) for row in sheet.rows[: layout.header + 1])
    for title in titles:
        for found in DATE_IN_TEXT.finditer(title):
            before = title[max(found.start() - 30, 0) : found.start()]
            if re.search(words.AS_OF, before, re.IGNORECASE) and not DATE_IN_TEXT.search(before):
                return found[0]
    return None


def labelled_above(sheet: Sheet, layout: Layout) -> dict[str, str]:
    """By column: what cells such as "Fleet: 449" say above a list's header."""
    found: dict[str, str] = {}
    for row in sheet.rows[: max(layout.header + 1 - layout.header_rows, 0)]:
        texts = [part.strip() for cell in row for part in shown_in(cell).split(":", 1)]
        for label, value in pairwise(filter(None, texts)):
            own = match_headers([label], VEHICLES.columns).get(0)
            name = own or _plain(VEHICLES.name, label) or ""
            if name in _LABELLED and (name == "type" or values_of(value)):
                unit = unit_in(label, _YEARLY_KM).text if name != "type" else ""
                has_unit = numbers.unit_of(value) or unit_factor(_YEARLY_KM.kind, unit, "") == 1
                found.setdefault(name, value if has_unit else f"{value} {unit}")
    return found


def has_one_more_word(longer: str, shorter: str) -> bool:
    """As the name of a policy's sheet may have, beside that of its fleet's list."""
    ours, theirs = ([key_of(word) for word in _words(name)] for name in (longer, shorter))
    return bool(theirs) and any(ours[:n] + ours[n + 1 :] == theirs for n in range(len(ours)))
