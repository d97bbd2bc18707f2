"""Changing, moving and deleting rows, with what follows for the rest of the project."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import Any

from railplanner.model.checks import check_for_vehicles
from railplanner.model.columns import LOGS, NAMED, TABLES, VEHICLES, Column, Kind, Table
from railplanner.model.edits.rename import is_new_name, renamed
from railplanner.model.labels import TABLE_NAMES
from railplanner.model.problems import InputError, Problem, unknown_name
from railplanner.model.project import Project
from railplanner.text import trn


def set_cells(project: Project, table: Table, cells: Mapping[tuple[int, Column], Any]) -> Project:
    """Raises InputError for a value that no later edit of other cells is likely to make right.

    One name typed over another is a renaming, which carries through to all that uses it.
    """
    rows = list(getattr(project, table.name))
    (first_row, first_column), first_value = next(iter(cells.items()))
    kind = first_column.names
    if len(cells) == 1 and kind and is_new_name(project, kind, rows[first_row], first_value):
        return renamed(
            project, kind, rows[first_row], first_column.get(rows[first_row]), first_value
        )
    for (row, column), value in cells.items():
        rows[row] = column.set(rows[row], value)
    changed = project.with_rows(table, rows)
    if table.name in LOGS:
        _require_known(project, table, cells)
        return changed
    strict = {(row, column.name) for row, column in cells if _is_strict(column)}
    if strict:
        vehicles = {row for row, _ in strict if table is VEHICLES}
        columns = {column for _, column in strict}
        refused = [
            problem
            for problem in check_for_vehicles(changed, vehicles)
            if problem.table == table.name and not problem.warning
            if (problem.row, problem.column) in strict or (problem.column in columns and kind)
        ]
        known = set(check_for_vehicles(project, vehicles)) if refused else set()
        if refused := [problem for problem in refused if problem not in known]:
            raise InputError(refused)
    return changed


def _require_known(project: Project, table: Table, cells: Mapping[tuple[int, Column], Any]) -> None:
    """A log is too long to check whole after each edit, so its names are checked as they come."""
    known = {"vehicle": project.logged_vehicles, "level": set(project.level_names)}
    known["workshop"] = set(project.names_of("workshop"))
    problems = [
        Problem(unknown_name(column.refers_to, value), table.name, row, column.name)
        for (row, column), value in cells.items()
        if column.refers_to and value and value not in known[column.refers_to]
    ]
    if problems:
        raise InputError(problems)


def _is_strict(column: Column) -> bool:
    return (
        column.names in ("level", "type", "vehicle")
        or column.refers_to in ("type", "policy", "vehicle")
        or column.kind is Kind.KM_PER_DAY
    )


def without_rows(project: Project, table: Table, rows: Collection[int]) -> Project:
    return project.with_rows(
        table, (r for n, r in enumerate(getattr(project, table.name)) if n not in rows)
    )


def with_row_moved(project: Project, table: Table, row: int, to: int) -> Project:
    rows = list(getattr(project, table.name))
    rows.insert(to, rows.pop(row))
    return project.with_rows(table, rows)


def dependants(project: Project, table: Table, rows: Collection[int]) -> list[str]:
    """In words, what uses the names that deleting these rows would take away."""
    after = without_rows(project, table, rows)
    gone = {kind: set(project.names_of(kind)) - set(after.names_of(kind)) for kind in NAMED}
    uses: Counter[tuple[str, str]] = Counter()
    for other in TABLES.values():
        for row in getattr(after, other.name):
            names = {visit.level for visit in getattr(row, "history", ())} & gone["level"]
            for column in other.columns:
                value = column.get(row)
                if column.refers_to and value:
                    used = value if column.kind is Kind.NAMES else [value]
                    names |= gone[column.refers_to].intersection(used)
            uses.update((name, other.name) for name in names)
    lines = [
        trn(
            "'{name}' is used by {count} row of {table}",
            "'{name}' is used by {count} rows of {table}",
            n,
            name=name,
            table=TABLE_NAMES[used],
        )
        for (name, used), n in uses.items()
    ]
    if current := sum(map(project.is_current, project.runs)):
        lines.append(
            trn("{count} run will be out of date", "{count} runs will be out of date", current)
        )
    return lines
