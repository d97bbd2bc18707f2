"""Month columns that hold the levels already planned, taken as bookings."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from enum import StrEnum

from railplanner.files.tables.parse import dates
from railplanner.files.tables.questions.unknown_values import AS_IT_IS, LevelUse, levels_for
from railplanner.files.tables.sources.sheet import Marked, Sheet, text_of
from railplanner.files.tables.structure.layout import Layout, headers_of, key_of
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Values
from railplanner.model import Booking, Month, Project
from railplanner.model.checks import BLANKS
from railplanner.model.columns import BOOKINGS, Kind
from railplanner.model.problems import unknown_level
from railplanner.model.rows import UntilThen
from railplanner.text import trn

_ROMAN = [numeral.upper() for numeral in dates.ROMAN]
_LEAST_NAMED, _LEAST_NUMBERED = 3, 6  # columns in a row


class Planned(StrEnum):
    """What a vehicle does if a level falls due before the month that is planned for it."""

    RUN = "run"
    WAIT = "wait"
    BOTH = "both"  # it goes in then, and again in that month


def _month_in(lower: str, whole: str) -> tuple[int, int | None, bool] | None:
    """A header's month, its year if it has one, and whether it is a bare number."""
    year = int(found[0]) if (found := re.search(r"\b20\d\d\b", whole)) else None
    if lower in _ROMAN or (lower.isdecimal() and 1 <= int(lower[:3]) <= 12):
        return _ROMAN.index(lower) + 1 if lower in _ROMAN else int(lower), year, True
    with suppress(ValueError):
        is_month_first = re.match(r"\d+/0?1/", lower)  # a month is written as its first day
        month = dates.parse_date(lower, Kind.MONTH, "mdy" if is_month_first else "dmy")
        return month.month, month.year, False
    number = dates.month_named(lower.rstrip("."))
    return (number, year, False) if number else None


def month_columns(sheet: Sheet, layout: Layout, start: Month) -> dict[int, Month]:
    """The longest run of unused columns whose headers are one month after another. Without a
    year, it is the one that begins nearest to the start."""
    wholes = headers_of(sheet, layout.header, layout.header_rows)
    lowers = headers_of(sheet, layout.header)
    months = {
        n: found
        for n, (lower, whole) in enumerate(zip(lowers, wholes, strict=True))
        if n not in layout.columns and (found := _month_in(lower or whole, whole))
    }
    runs: list[list[int]] = [[]]
    for n, (number, _, _) in months.items():
        follows = runs[-1][-1:] == [n - 1] and months[n - 1][0] % 12 + 1 == number
        runs += [] if follows else [[]]
        runs[-1].append(n)
    run = max(runs, key=len)
    if len(run) < _LEAST_NAMED or (months[run[0]][2] and len(run) < _LEAST_NUMBERED):
        return {}
    number, year, _ = months[run[0]]
    first = Month(year, number) if year else start + ((number - start.month + 8) % 12 - 8)
    return {n: first + place for place, n in enumerate(run)}


def _levels_in(
    project: Project, values: Values, places: Sequence[int], reader: Reader
) -> Iterator[tuple[LevelUse, str | None]]:
    """Each that a month's cell names, with its name in the policy if it has one."""
    for row, place in enumerate(places):
        vehicle, cells = project.vehicles[place], values.rows[row]
        own = project.levels_of(vehicle) if row not in values.stored else ()
        levels = {key_of(level.name): level.name for level in own}
        for column in (n for n in values.source.months if levels and n < len(cells)):
            cell, text = cells[column], text_of(cells[column])
            if isinstance(cell, Marked) and cell.fault:
                reader.refuse(values, row, column, cell.fault)
                continue
            parts = [text] if key_of(text) in levels else re.split(r"[+/,;|\n]", text)
            for part in map(str.strip, parts if text.lower() not in BLANKS else ()):
                use = LevelUse(row, column, part, vehicle.name, own[0].policy)
                yield from [(use, levels.get(key_of(part)))] if part else ()


def with_planned_visits(
    project: Project, values: Values, places: Sequence[int], planned: Planned, reader: Reader
) -> Project:
    """Each is booked for the first of its month, in place of those vehicles' bookings then."""
    until_then = None if planned is Planned.BOTH else UntilThen(planned)
    months, bookings, outside = values.source.months, [], 0
    planned_levels = list(_levels_in(project, values, places, reader))
    unknown = [use for use, level in planned_levels if level is None]
    meanings = levels_for(unknown, values, project, reader)
    for use, known in planned_levels:
        vehicle, month = project.vehicles[places[use.row]], months[int(use.column)]
        level = known or meanings[use.text, use.policy]
        if level == AS_IT_IS:
            reader.refuse(values, use.row, use.column, unknown_level(vehicle.name, use.text[:60]))
        elif level and month - project.start in project.span(vehicle):
            bookings.append(Booking(vehicle.name, level, month.first_day, until_then))
        elif level:
            outside += 1
    first, last = min(months.values()), max(months.values())
    listed = {project.vehicles[place].name for place in places}
    kept = (
        b
        for b in project.bookings
        if not (b.vehicle in listed and first <= Month.of(b.day) <= last)
    )
    taken = trn(
        "the columns for {first} to {last} give {count} booking",
        "the columns for {first} to {last} give {count} bookings",
        len(bookings),
        first=first,
        last=last,
    )
    left = trn(
        "{count} visit outside the horizon did not count",
        "{count} visits outside the horizon did not count",
        outside,
    )
    reader.note(values, f"{taken}; {left}" if outside else taken)
    return project.with_rows(BOOKINGS, (*kept, *bookings))
