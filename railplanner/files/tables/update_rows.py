"""Puts a sheet's rows into one of a project's tables: replacing, adding or updating by name."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from railplanner.files.tables.structure.bound_sheet import Mode, Part
from railplanner.files.tables.structure.fleet_lists import LIST_COLUMNS, is_fleet_list
from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Values
from railplanner.model import Problem, Vehicle
from railplanner.model.columns import VEHICLES, Kind
from railplanner.model.rows import grouped_by
from railplanner.model.standings import with_entries
from railplanner.text import Plural, listed, tr

_UNIQUE = ("policies", "types", "vehicles", "jobs")


def _tell_apart(*sides: tuple[list[list[Any]], Sequence[Any]]) -> None:
    """Where a job has several rows from one month on, each one's season is added to its key."""
    shared = {key for keys, _ in sides for key, n in Counter(map(tuple, keys)).items() if n > 1}
    for keys, seasons in sides:
        for key, season in zip(keys, seasons, strict=True):
            if tuple(key) in shared:
                key.append(season or ())


def merged(
    part: Part, values: Values, old: tuple[Any, ...], reader: Reader
) -> tuple[tuple[Any, ...], list[int]]:
    """The table's new rows, and where each imported row went."""
    table, rows = part.table, list(old)
    has_history = any(c.level or c.name.startswith(("last_", "heaviest_")) for c in values.given)
    columns = [column for column in values.given if column not in LIST_COLUMNS]
    # `from` counts only where it is imported.
    keys = [column for column in columns if column.name in table.key]
    ours = [[c.get(row) for c in keys] for row in rows] if part.mode is Mode.UPDATE else []
    theirs = [[values.columns[c.name][n] for c in keys] for n in range(len(values.row_numbers))]
    if ours and "season" in values.columns:
        _tell_apart((ours, [row.season for row in rows]), (theirs, values.columns["season"]))
    by_key = grouped_by(range(len(ours)), lambda place: tuple(ours[place]))
    places: list[int] = []
    updated: set[int] = set()
    cells = {c.field: "" if c.required and c.kind is Kind.NAME else c.blank for c in table.columns}
    blank, drops_history = table.row_type(**cells), has_history and is_fleet_list(values)
    for index, key in enumerate(theirs):
        found = by_key.get(tuple(key), [])
        if len(found) > 1:
            reader.refuse(
                values,
                index,
                None,
                tr(
                    "cannot update by name: several rows of the project match it",
                    code="duplicate_name",
                ),
            )
        elif updated & {*found}:
            reader.refuse(
                values,
                index,
                None,
                tr("cannot update by name: it comes twice", code="duplicate_name"),
            )
        if not found:
            rows.append(blank)
        place = found[0] if found else len(rows) - 1
        if drops_history:  # old entries would be as of another day
            rows[place] = with_entries(rows[place], ())
        if found and table is VEHICLES and "type" in values.columns:
            _warn_of_new_type(rows[place], values, index, reader)
        for column in columns:
            if values.is_stated[column.name][index]:
                rows[place] = column.set(rows[place], values.columns[column.name][index])
        places.append(place)
        updated.add(place)
    return tuple(rows), places


def _warn_of_new_type(vehicle: Vehicle, values: Values, row: int, reader: Reader) -> None:
    if (new := values.columns["type"][row]) not in (None, vehicle.type):
        message = tr(
            "{vehicle} changes type from {old} to {new}; if it is another vehicle, give the sheet "
            "a prefix for its names",
            code="type_changes",
            vehicle=vehicle.name,
            old=vehicle.type,
            new=new,
        )
        together = Plural(
            "{count} vehicle changes type; if it is another, give the sheet a prefix for its names",
            "{count} vehicles change type; if they are others, give the sheet a prefix for "
            "its names",
        )
        place = values.place(row, "type")
        reader.warnings.append(
            Problem(message, place, warning=True, subject=vehicle.name, together=together)
        )


def refuse_clashes(sheets: Sequence[tuple[Part, Values]], reader: Reader) -> None:
    """Of the sheets for one table, a later one must not overwrite an earlier one's row."""
    seen: dict[tuple[Any, ...], tuple[Values, int]] = {}
    for part, values in sheets if sheets[1:] and sheets[0][0].table.name in _UNIQUE else ():
        keys = [values.columns[name] for name in part.table.key if name in values.columns]
        own = {key: (values, row) for row, key in enumerate(zip(*keys, strict=True))}
        clashes = [key for key in own if key in seen and _clash(part, seen[key], own[key])]
        if clashes:
            names = listed([" ".join(map(str, filter(None, key))) for key in clashes], 5)
            cure = (
                tr("give one sheet a prefix for its names")
                if part.table is VEHICLES
                else tr("rename one")
            )
            other, row = seen[clashes[0]]
            message = tr(
                "has the same names as {place} ({names}); {cure}",
                code="duplicate_name",
                place=other.place(row),
                names=names,
                cure=cure,
            )
            reader.refuse(values, own[clashes[0]][1], part.table.key[0], message)
            values.unread |= {own[key][1] for key in clashes}
        seen |= own


def _clash(part: Part, one: tuple[Values, int], other: tuple[Values, int]) -> bool:
    """An update may give other columns of the same row."""
    shared = one[0].columns.keys() & other[0].columns.keys()
    pairs = ((one[0].columns[name][one[1]], other[0].columns[name][other[1]]) for name in shared)
    return part.mode is not Mode.UPDATE or any(a and b and a != b for a, b in pairs)
