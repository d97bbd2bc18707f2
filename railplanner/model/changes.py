"""The small changes that turn one project's inputs into another's."""

from __future__ import annotations

from collections import defaultdict, deque
from collections.abc import Iterator
from dataclasses import dataclass, fields
from typing import TYPE_CHECKING, Any

from railplanner.model.columns import PINS, TABLES, Column, Kind, RowId, Table
from railplanner.model.record import RECORD

if TYPE_CHECKING:
    from railplanner.model.project import Project

_NO_SETTINGS = {*TABLES, *RECORD, "runs", "variants", "before_closing"}


@dataclass(frozen=True, slots=True)
class SettingChanged:
    name: str
    before: Any
    after: Any
    table: str = "project"


@dataclass(frozen=True, slots=True)
class RowRemoved:
    table: str
    row: RowId
    with_uses: bool = False  # whatever names it goes too, even if that is only added later


@dataclass(frozen=True, slots=True)
class CellChanged:
    table: str
    row: RowId
    column: Column
    before: Any
    after: Any


@dataclass(frozen=True, slots=True)
class RowsReordered:
    """Order counts: it ranks a policy's levels, and decides who gets which job in the baseline."""

    table: str
    rows: tuple[RowId, ...]  # all that stay


@dataclass(frozen=True, slots=True)
class RowAdded:
    table: str
    row: RowId
    content: Any
    follows: RowId | None  # the row above it, if there is one


Change = SettingChanged | RowRemoved | CellChanged | RowsReordered | RowAdded


def settings_of(project: Project) -> list[str]:
    """The names of the inputs that are no tables."""
    return [each.name for each in fields(project) if each.name not in _NO_SETTINGS]


def changes_between(before: Project, after: Project) -> list[Change]:
    """In the order in which to apply them. Rows have their identity in `before`, except in a
    `RowAdded`, where they have that in `after`. Runs, variants and the record are no inputs."""
    settings = ((name, getattr(before, name), getattr(after, name)) for name in settings_of(before))
    found: list[Change] = [
        SettingChanged(name, old, new) for name, old, new in settings if old != new
    ]
    for table in TABLES.values():
        if getattr(before, table.name) != getattr(after, table.name):
            found += _in_table(table, before, after)
    return found


def subject_of(table: Table, row: Any) -> tuple[Any, ...]:
    """The names that a row is about. With others it is another row, and not an edited one."""
    names = (c for c in table.columns if c.kind in (Kind.NAME, Kind.YEAR))
    return tuple(c.get(row) for c in names if c.name in table.key or table is PINS)


def _in_table(table: Table, before: Project, after: Project) -> Iterator[Change]:
    old, new = (table.identified(getattr(project, table.name)) for project in (before, after))
    origins = _origins(table, old, new)
    order = tuple(origins[row] for row in new if row in origins)
    kept = set(order)
    yield from (RowRemoved(table.name, row) for row in old if row not in kept)
    columns = dict.fromkeys((*before.columns_of(table), *after.columns_of(table), *table.columns))
    for row, content in new.items():
        if row in origins and (was := old[origins[row]]) != content:
            for column in columns:
                if (one := column.get(was)) != (other := column.get(content)):
                    yield CellChanged(table.name, origins[row], column, one, other)
    if order != tuple(row for row in old if row in kept):
        yield RowsReordered(table.name, order)
    for above, row in zip([None, *new], new, strict=False):
        if row not in origins:
            yield RowAdded(table.name, row, new[row], above)


def _origins(table: Table, old: dict[RowId, Any], new: dict[RowId, Any]) -> dict[RowId, RowId]:
    """Which old row each new one was: that of its identity or, as its dates may have been edited,
    the first that is left over about the same subject."""
    origins: dict[RowId, RowId] = {}
    left: dict[tuple[Any, ...], deque[RowId]] = defaultdict(deque)
    for row, content in old.items():
        if row in new and subject_of(table, new[row]) == subject_of(table, content):
            origins[row] = row
        else:
            left[subject_of(table, content)].append(row)
    for row, content in new.items():
        if row not in origins and (same := left[subject_of(table, content)]):
            origins[row] = same.popleft()
    return origins
