"""How a .rail file holds a variant: as its changes to the main case, and its runs.

A change is a setting, a cell, a row added or removed, or the rows' order. In version 2 a variant
was a whole copy, which opens as its differences.
"""

from typing import Any

import msgspec

from railplanner.files import rail_schema as schema
from railplanner.model import Project, Variant
from railplanner.model.changes import (
    CellChanged,
    Change,
    RowAdded,
    RowRemoved,
    RowsReordered,
    SettingChanged,
)
from railplanner.model.columns import TABLES, Column, RowId, Table, history_columns
from railplanner.text import tr

# A row's identity: how many rows before it have the same, and then the cells of its key.
_Identity = list[Any]


class _Change(schema.Strict, tag_field="change", omit_defaults=True):
    pass


class _Setting(_Change, tag="setting"):
    name: str
    before: Any
    after: Any


class _Removed(_Change, tag="removed"):
    table: str
    row: _Identity
    with_uses: bool = False


class _Cell(_Change, tag="cell"):
    table: str
    row: _Identity
    column: str
    before: Any
    after: Any
    level: str | None = None  # of a history column


class _Order(_Change, tag="order"):
    table: str
    rows: list[_Identity]


class _Added(_Change, tag="added"):
    table: str
    row: _Identity
    content: Any
    follows: _Identity | None


class StoredVariant(schema.Strict, omit_defaults=True):
    name: str
    changes: tuple[_Setting | _Removed | _Cell | _Order | _Added, ...] = ()
    runs: tuple[schema.StoredRun, ...] = ()
    project: dict[str, Any] | None = None  # version 2 held a whole copy instead


def variant_to_json(variant: Variant) -> StoredVariant:
    runs = tuple(map(schema.run_to_json, variant.project.runs))
    return StoredVariant(variant.name, tuple(map(_change_to_json, variant.changes)), runs)


def variants_from_json(stored: list[StoredVariant], main: Project) -> tuple[Variant, ...]:
    if len({each.name for each in stored}) < len(stored):
        raise ValueError(tr("two variants have the same name"))
    return tuple(_variant_from_json(each, main) for each in stored)


def _variant_from_json(stored: StoredVariant, main: Project) -> Variant:
    try:
        if stored.project is not None:
            copy = schema.case_from_json(msgspec.convert(stored.project, schema.Case))
            return Variant(stored.name, copy)
        changes = list(map(_change_from_json, stored.changes))
    except (ValueError, msgspec.ValidationError) as error:
        raise ValueError(tr("variant '{name}': {fault}", name=stored.name, fault=error)) from None
    runs = tuple(map(schema.run_from_json, stored.runs))
    return Variant.of_changes(stored.name, main, changes, runs)


def _change_to_json(change: Change) -> Any:
    if isinstance(change, SettingChanged):
        values = change.before, change.after
        if change.name == "baseline":
            return _Setting(change.name, None, change.after and schema.plan_to_json(change.after))
        column = _column(schema.SETTINGS, change.name)
        return _Setting(change.name, *(schema.cell_to_json(column, value) for value in values))
    table = TABLES[change.table]
    if isinstance(change, RowsReordered):
        return _Order(table.name, [_identity_to_json(table, row) for row in change.rows])
    row = _identity_to_json(table, change.row)
    if isinstance(change, RowRemoved):
        return _Removed(table.name, row, change.with_uses)
    if isinstance(change, RowAdded):
        follows = _identity_to_json(table, change.follows) if change.follows else None
        return _Added(table.name, row, schema.row_to_json(table.columns, change.content), follows)
    column = change.column
    before, after = (schema.cell_to_json(column, value) for value in (change.before, change.after))
    return _Cell(table.name, row, column.name, before, after, column.level)


def _change_from_json(stored: Any) -> Change:
    if isinstance(stored, _Setting):
        if stored.name == "baseline":
            plan = msgspec.convert(stored.after, schema.StoredPlan | None)
            after = plan and schema.plan_from_json(plan, tr("the baseline"))
            return SettingChanged(stored.name, None, after)
        column = _column(schema.SETTINGS, stored.name)
        return SettingChanged(stored.name, *_cells(column, stored.before, stored.after))
    if stored.table not in TABLES:
        raise ValueError(tr("there is no table named '{name}'", name=stored.table))
    table = TABLES[stored.table]
    if isinstance(stored, _Order):
        return RowsReordered(table.name, tuple(_identity(table, row) for row in stored.rows))
    row = _identity(table, stored.row)
    if isinstance(stored, _Removed):
        return RowRemoved(table.name, row, stored.with_uses)
    if isinstance(stored, _Added):
        content = msgspec.convert(stored.content, schema.ROW_TYPES[table.name])
        follows = _identity(table, stored.follows) if stored.follows else None
        return RowAdded(table.name, row, schema.row_from_json(table, content), follows)
    has_history = stored.level is not None and table.name == "vehicles"
    column = _column(history_columns(stored.level) if has_history else table.columns, stored.column)
    return CellChanged(table.name, row, column, *_cells(column, stored.before, stored.after))


def _column(columns: tuple[Column, ...], name: str) -> Column:
    for column in columns:
        if column.name == name:
            return column
    raise ValueError(tr("there is no column named '{name}'", name=name))


def _cells(column: Column, *values: Any) -> list[Any]:
    kind = schema.cell_type(column)
    return [schema.cell_from_json(column, msgspec.convert(value, kind)) for value in values]


def _identity_to_json(table: Table, row: RowId) -> _Identity:
    return [row.repeat, *map(schema.cell_to_json, table.identity, row.cells)]


def _identity(table: Table, stored: _Identity) -> RowId:
    repeat, *values = stored
    pairs = zip(table.identity, values, strict=True)
    cells = tuple(_cells(column, value)[0] for column, value in pairs)
    return RowId(cells, msgspec.convert(repeat, int))
