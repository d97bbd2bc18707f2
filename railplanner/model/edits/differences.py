"""How one project's inputs differ from another's, in a few words each."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from typing import Any

from railplanner.model.columns import RULE_SETTINGS, TABLES, Table
from railplanner.model.project import Project
from railplanner.text.phrases import counted, listed, plain

_SETTINGS = ("start", "months", "currency", "reassignment_cost", *(c.field for c in RULE_SETTINGS))
_MOST_TOLD_SINGLY = 3

_Change = tuple[str, Any, Any]  # the row's name, and its cell before and after


def differences(before: Project, after: Project) -> list[str]:
    found = [
        f"{name}: {_arrow(getattr(before, name), getattr(after, name))}"
        for name in _SETTINGS
        if getattr(before, name) != getattr(after, name)
    ]
    for table in TABLES.values():
        if getattr(before, table.name) != getattr(after, table.name):
            found += list(_in_table(table, before, after)) or [f"{table.name} in another order"]
    return found + ["another baseline"] * (before.baseline != after.baseline)


def _name_of(row: Any) -> str:
    if hasattr(row, "vehicle"):
        return f"{row.vehicle} {getattr(row, 'level', None) or row.job or 'idle'}"
    return f"{row.policy} {row.name}" if hasattr(row, "km_limit") else str(row.name)


def _by_name(table: Table, project: Project) -> dict[tuple[str, int], Any]:
    """Rows of one name are told apart by their order."""
    seen: Counter[str] = Counter()
    rows = {}
    for row in getattr(project, table.name):
        seen[name := _name_of(row)] += 1
        rows[name, seen[name]] = row
    return rows


def _in_table(table: Table, before: Project, after: Project) -> Iterator[str]:
    old, new = _by_name(table, before), _by_name(table, after)
    for verb, ours, theirs in (("added", new, old), ("removed", old, new)):
        if names := [key[0] for key in ours if key not in theirs]:
            yield f"{table.name} {verb}: {listed(names, _MOST_TOLD_SINGLY)}"
    columns = dict.fromkeys((*before.columns_of(table), *after.columns_of(table)))
    changes: dict[str, list[_Change]] = defaultdict(list)
    for key, row in new.items():
        for column in columns if old.get(key, row) != row else ():
            if column.get(old[key]) != column.get(row):
                changes[column.name].append((key[0], column.get(old[key]), column.get(row)))
    for header, cells in changes.items():
        if len(cells) <= _MOST_TOLD_SINGLY:
            yield from (f"{name}, {header}: {_arrow(*values)}" for name, *values in cells)
        else:
            yield f"{table.name}, {header}: {_trend(cells)} in {counted(len(cells), 'row')}"


def _trend(cells: list[_Change]) -> str:
    if all(isinstance(value, int | float) and value for _, *pair in cells for value in pair):
        shares = {round(100 * (new / old - 1), 1) for _, old, new in cells}
        if len(shares) == 1:
            return f"{shares.pop():+g}%"
    return "changed"


def _arrow(*values: Any) -> str:
    return " → ".join(map(_cell, values))


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float):
        return plain(value)
    return ("|".join(map(str, value)) if isinstance(value, tuple) else str(value or "")) or "blank"
