"""Changes to a project that reach beyond one cell."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from railplanner.model.checks import check_project
from railplanner.model.columns import POLICIES, TABLES, TYPES, VEHICLES, Column, Kind, Table
from railplanner.model.problems import InputError
from railplanner.model.project import Project
from railplanner.model.renaming import NAMING, is_new_name, renamed
from railplanner.model.rows import Level, VehicleType


def unused_name(wanted: str, taken: Collection[str]) -> str:
    stem = wanted.rstrip("0123456789") if wanted[-1:].isdigit() else f"{wanted} "
    digits = wanted[len(stem) :]
    numbered = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits or 1) + 1))
    return wanted if wanted not in taken else next(name for name in numbered if name not in taken)


def set_cells(project: Project, table: Table, cells: Mapping[tuple[int, Column], Any]) -> Project:
    """Raises InputError for a value that no later edit of other cells is likely to make right.

    One name typed over another is a renaming, which carries through to all that uses it.
    """
    rows = list(getattr(project, table.name))
    (first_row, first_column), first_value = next(iter(cells.items()))
    kind = NAMING.get((table.name, first_column.name))
    if len(cells) == 1 and kind and is_new_name(project, kind, rows[first_row], first_value):
        return renamed(
            project, kind, rows[first_row], first_column.get(rows[first_row]), first_value
        )
    for (row, column), value in cells.items():
        rows[row] = column.set(rows[row], value)
    changed = project.with_rows(table, rows)
    strict = {(row, column.name) for row, column in cells if _is_strict(table, column)}
    if strict:
        known = set(check_project(project))
        columns = {column for _, column in strict}
        refused = [
            problem
            for problem in check_project(changed)
            if problem.table == table.name and not problem.warning and problem not in known
            if (problem.row, problem.column) in strict or (problem.column in columns and kind)
        ]
        if refused:
            raise InputError(refused)
    return changed


def _is_strict(table: Table, column: Column) -> bool:
    is_unique = NAMING.get((table.name, column.name)) in ("level", "type", "vehicle")
    return (
        is_unique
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
    gone = {
        kind: set(project.names_of(kind)) - set(after.names_of(kind)) for kind in NAMING.values()
    }
    uses: Counter[tuple[str, str]] = Counter()
    for other in TABLES.values():
        for row in getattr(after, other.name):
            names = {visit.level for visit in getattr(row, "history", ())} & gone["level"]
            for column in other.columns:
                value = column.get(row)
                if column.refers_to and value:
                    names |= (
                        set(value if column.kind is Kind.NAMES else [value])
                        & gone[column.refers_to]
                    )
            uses.update((name, other.name) for name in names)
    lines = [
        f"'{name}' is used by {n:,} row{'s' * (n > 1)} of {used}"
        for (name, used), n in uses.items()
    ]
    current = sum(map(project.is_current, project.runs))
    return lines + [f"{current} run{'s' * (current > 1)} will be out of date"] * bool(current)


def with_new_row(project: Project, table: Table, like: Any = None) -> tuple[Project, int]:
    """Add a row that is valid as far as it can be, copying `like` if given, and say where it is."""
    if table is TYPES and not project.types:
        project = with_types_listed(project)
    rows = list(getattr(project, table.name))
    row = like or _default_row(project, table)
    place = len(rows)
    if table is POLICIES:
        own = project.levels_by_policy.get(row.policy, ())
        row = replace(row, name=unused_name(row.name, [level.name for level in own]))
        place = rows.index(like or own[-1]) + 1 if own else place
    elif hasattr(row, "name"):
        row = replace(row, name=unused_name(row.name, {other.name for other in rows}))
    if table is VEHICLES:
        row = replace(row, current_job=None)
    rows.insert(place, row)
    return project.with_rows(table, rows), place


def with_types_listed(project: Project) -> Project:
    """Without a table of types each policy is one; the first row must not take those away."""
    return replace(
        project, types=tuple(VehicleType(*pair) for pair in project.policy_by_type.items())
    )


def _default_row(project: Project, table: Table) -> Any:
    def first(kind: str) -> str:
        return next(iter(project.names_of(kind)), "")

    policy = project.policies[-1].policy if project.policies else "New policy"
    top = project.level_names[-1:]
    defaults: dict[str, tuple[Any, ...]] = {
        "policies": (policy, "P1", None, 10_000.0, 1.0, 0.0),
        "types": ("New type", first("policy")),
        "vehicles": (project.vehicles[-1].name if project.vehicles else "V01", first("type")),
        "jobs": (project.jobs[-1].name if project.jobs else "J01", 0.0),
        "workshops": ("Workshop", 1, top),
        "pins": (first("vehicle"), None, project.start, project.start),
        "bookings": (first("vehicle"), "".join(top), project.start.first_day),
    }
    return table.row_type(*defaults[table.name])


def with_policy(project: Project, levels: Iterable[Level]) -> Project:
    """Add a copy of a policy, under a name that is free."""
    levels = list(levels)
    name = unused_name(levels[0].policy, [*project.levels_by_policy, *project.policy_by_type])
    types = (*project.types, VehicleType(name, name)) if project.types else ()
    return replace(
        project,
        policies=(*project.policies, *(replace(k, policy=name) for k in levels)),
        types=types,
    )


def with_more_rows(project: Project, table: Table, more: int) -> tuple[Project, range]:
    """Add default rows at the end, for a paste to fill, and say where they are."""
    if more > 0 and table is TYPES and not project.types:
        project = with_types_listed(project)
    rows = getattr(project, table.name)
    blanks = {column.field: column.blank for column in table.columns if not column.required}
    added = [replace(_default_row(project, table), **blanks)] * more
    return project.with_rows(table, (*rows, *added)), range(len(rows), len(rows) + len(added))
