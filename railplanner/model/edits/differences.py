"""The changes between two projects, in a few words each."""

from collections.abc import Iterator
from datetime import date
from typing import Any

from railplanner.model import labels
from railplanner.model.cell_words import for_user
from railplanner.model.changes import (
    CellChanged,
    Change,
    RowAdded,
    RowRemoved,
    SettingChanged,
    changes_between,
    subject_of,
)
from railplanner.model.columns import (
    CLOSURES,
    PINS,
    PRICE_TAG_SETTINGS,
    TABLES,
    TAKEN_BAYS,
    WORKSHOPS,
    Column,
    Group,
    Table,
)
from railplanner.model.dates import TimeLimit
from railplanner.model.project import Project
from railplanner.model.rows import grouped_by
from railplanner.text import format_date, listed, plain, tr, trc, trn
from railplanner.text.formats import region

_MOST_TOLD_SINGLY = 3
_TERMS = (Group.WORKING_DAYS, Group.TERMS, Group.TURNAROUND)
_UNTOLD = ("name", "notes", "baseline", *(column.name for column in PRICE_TAG_SETTINGS))


class Keys:
    """Tables, columns and settings by their names in files, as scripts know them."""

    def table(self, table: Table) -> str:
        return table.name

    def column(self, table: Table, column: Column) -> str:
        return column.name

    def setting(self, name: str) -> str:
        return name

    def cell(self, column: Column, value: Any) -> str:
        return _cell(value)


class Titles(Keys):
    """As a planner reads them."""

    def table(self, table: Table) -> str:
        return labels.TABLE_NAMES[table.name]

    def column(self, table: Table, column: Column) -> str:
        return labels.title(column, table.name)

    def setting(self, name: str) -> str:
        return labels.SETTINGS.get(name, name)

    def cell(self, column: Column, value: Any) -> str:
        return for_user(_cell(value), column.kind)


def differences(before: Project, after: Project, has_titles: bool = False) -> list[str]:
    names = Titles() if has_titles else Keys()
    changes = changes_between(before, after)
    found = [
        f"{names.setting(change.name)}: {_arrow(change)}"
        for change in changes
        if isinstance(change, SettingChanged) and change.name not in _UNTOLD
    ]
    for name, table in TABLES.items():
        if own := [change for change in changes if change.table == name]:
            found += list(_in_table(table, before, own, names)) or [
                tr("{table} in another order", table=names.table(table))
            ]
    if any(isinstance(c, SettingChanged) and c.name == "baseline" for c in changes):
        found.append(tr("another baseline"))
    if found and after.change_from and after.change_from != before.change_from:
        found.insert(0, tr("from {month}", month=after.change_from))
    return found


def _in_table(table: Table, before: Project, changes: list[Change], names: Keys) -> Iterator[str]:
    name = names.table(table)
    old = table.identified(getattr(before, table.name))
    if added := [_name_of(table, c.content, names) for c in changes if isinstance(c, RowAdded)]:
        yield tr("{table} added: {names}", table=name, names=listed(added, _MOST_TOLD_SINGLY))
    if gone := [_name_of(table, old[c.row]) for c in changes if isinstance(c, RowRemoved)]:
        yield tr("{table} removed: {names}", table=name, names=listed(gone, _MOST_TOLD_SINGLY))
    edited = (change for change in changes if isinstance(change, CellChanged))
    for cells in grouped_by(edited, lambda change: change.column.name).values():
        header = names.column(table, cells[0].column)
        if len(cells) <= _MOST_TOLD_SINGLY:
            for cell in cells:
                both = (names.cell(cell.column, value) for value in (cell.before, cell.after))
                yield f"{_name_of(table, old[cell.row])}, {header}: {' → '.join(both)}"
        else:
            yield f"{name}, {header}: {_trend(cells)}"


def _name_of(table: Table, row: Any, names: Keys | None = None) -> str:
    """With `names`, a workshop has its terms too."""
    if table is PINS and not row.job:
        return tr("{vehicle} idle", vehicle=row.vehicle)
    if table is WORKSHOPS and (row.first or row.last):
        return trn("{name} with {count} bay", "{name} with {count} bays", row.bays, name=row.name)
    if table is WORKSHOPS:
        terms = [(c, own) for c, own in table.filled_cells(row) if c.group in _TERMS]
        told = ", ".join(f"{names.column(table, c)} {names.cell(c, v)}" for c, v in terms if names)
        return f"{row.name} ({told})" if told else str(row.name)
    if table is CLOSURES or table is TAKEN_BAYS:
        return " ".join(_cell(cell) for column in table.identity if (cell := column.get(row)))
    return " ".join(map(str, subject_of(table, row)))


def _trend(cells: list[CellChanged]) -> str:
    if all(
        isinstance(value, int | float) and value for c in cells for value in (c.before, c.after)
    ):
        shares = {round(100 * (cell.after / cell.before - 1), 1) for cell in cells}
        if len(shares) == 1:
            percent = f"{shares.pop():+g}".replace(".", region().decimal_mark)
            return trn(
                "{percent}% in {count} row",
                "{percent}% in {count} rows",
                len(cells),
                percent=percent,
            )
    return trn("changed in {count} row", "changed in {count} rows", len(cells))


def _arrow(change: SettingChanged) -> str:
    if change.name == "price_year":
        return " → ".join(_cell(year and str(year)) for year in (change.before, change.after))
    return f"{_cell(change.before)} → {_cell(change.after)}"


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return tr("yes") if value else tr("no")
    if isinstance(value, int | float):
        return plain(value)
    if isinstance(value, date):
        return format_date(value)
    if isinstance(value, TimeLimit):
        return value.label
    text = "|".join(map(str, value)) if isinstance(value, tuple) else str(value or "")
    return text or trc("an empty cell", "blank")
