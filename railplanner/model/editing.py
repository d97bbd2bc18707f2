"""Changes to a project that reach beyond one cell."""

from collections import Counter
from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from railplanner.model.checks import check_project
from railplanner.model.columns import POLICIES, TABLES, TYPES, VEHICLES, Column, Kind, Table
from railplanner.model.dates import Month
from railplanner.model.plan import Plan
from railplanner.model.problems import InputError
from railplanner.model.project import Project
from railplanner.model.rows import Level, Pin, VehicleType

# The columns that give things their names, by table and column.
_NAMING = {
    ("policies", "policy"): "policy",
    ("policies", "level"): "level",
    ("types", "type"): "type",
    ("vehicles", "vehicle"): "vehicle",
    ("jobs", "job"): "job",
}


def names_of(project: Project, kind: str) -> list[str]:
    """The names that a column which refers to `kind` may hold."""
    names: dict[str, Iterable[str]] = {
        "policy": project.levels_by_policy,
        "level": project.level_names,
        "type": project.policy_by_type,
        "vehicle": project.vehicle_names,
        "job": project.job_names,
    }
    return list(names[kind])


def with_rows(project: Project, table: Table, rows: Iterable[Any]) -> Project:
    changes: dict[str, Any] = {table.name: tuple(rows)}
    return replace(project, **changes)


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
    kind = _NAMING.get((table.name, first_column.name))
    if len(cells) == 1 and kind and _is_new_name(project, kind, rows[first_row], first_value):
        return _renamed(
            project, kind, rows[first_row], first_column.get(rows[first_row]), first_value
        )
    for (row, column), value in cells.items():
        rows[row] = column.set(rows[row], value)
    changed = with_rows(project, table, rows)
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
    is_unique = _NAMING.get((table.name, column.name)) in ("level", "type", "vehicle")
    return (
        is_unique
        or column.refers_to in ("type", "policy", "vehicle")
        or column.kind is Kind.KM_PER_DAY
    )


def _is_new_name(project: Project, kind: str, row: Any, name: str) -> bool:
    if kind == "level":
        return all(level.name != name for level in project.levels_by_policy[row.policy])
    return name not in names_of(project, kind)


def _renamed(project: Project, kind: str, row: Any, old: str, new: str) -> Project:
    # Two policies may each have a level of one name, so a level's renaming keeps to its policy.
    owners = {
        v.name
        for v in project.vehicles
        if kind != "level" or project.policy_by_type.get(v.type) == row.policy
    }
    kinds = {kind, "type"} if kind == "policy" and not project.types else {kind}
    old_stays = kind == "level" and sum(level.name == old for level in project.policies) > 1

    def swap(name: Any) -> Any:
        return new if name == old else name

    def updated(table: Table, item: Any) -> Any:
        if kind == "level" and not _uses_policy(item, row.policy, owners):
            return item
        for column in table.columns:
            if kinds & {column.refers_to, _NAMING.get((table.name, column.name))}:
                value = column.get(item)
                if column.kind is not Kind.NAMES:
                    item = column.set(item, swap(value))
                elif old in value:
                    item = column.set(item, (*value, new) if old_stays else tuple(map(swap, value)))
        if kind == "level" and table is VEHICLES:
            history = (replace(visit, level=swap(visit.level)) for visit in item.history)
            item = replace(item, history=tuple(sorted(history, key=lambda visit: visit.level)))
        return item

    def updated_plan(plan: Plan) -> Plan:
        return replace(
            plan,
            vehicles=tuple(map(swap, plan.vehicles)) if kind == "vehicle" else plan.vehicles,
            jobs=tuple(map(swap, plan.jobs)) if kind == "job" else plan.jobs,
            bookings=tuple(updated(TABLES["bookings"], booking) for booking in plan.bookings),
        )

    changed = project
    for table in TABLES.values():
        changed = with_rows(
            changed, table, (updated(table, item) for item in getattr(project, table.name))
        )
    runs = (
        replace(
            run,
            plan=updated_plan(run.plan),
            inputs=changed.fingerprint if project.is_current(run) else run.inputs,
        )
        for run in project.runs
    )
    return replace(
        changed, runs=tuple(runs), baseline=project.baseline and updated_plan(project.baseline)
    )


def _uses_policy(item: Any, policy: str, vehicles: Collection[str]) -> bool:
    if isinstance(item, Level):
        return item.policy == policy
    if hasattr(item, "policies"):
        return not item.policies or policy in item.policies
    return getattr(item, "vehicle", getattr(item, "name", None)) in vehicles


def without_rows(project: Project, table: Table, rows: Collection[int]) -> Project:
    return with_rows(
        project, table, (r for n, r in enumerate(getattr(project, table.name)) if n not in rows)
    )


def dependants(project: Project, table: Table, rows: Collection[int]) -> list[str]:
    """In words, what uses the names that deleting these rows would take away."""
    after = without_rows(project, table, rows)
    gone = {
        kind: set(names_of(project, kind)) - set(names_of(after, kind)) for kind in _NAMING.values()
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
        place = rows.index(own[-1]) + 1 if own else place
    elif hasattr(row, "name"):
        row = replace(row, name=unused_name(row.name, {other.name for other in rows}))
    if table is VEHICLES:
        row = replace(row, current_job=None)
    rows.insert(place, row)
    return with_rows(project, table, rows), place


def with_types_listed(project: Project) -> Project:
    """Without a table of types each policy is one; the first row must not take those away."""
    return replace(
        project, types=tuple(VehicleType(*pair) for pair in project.policy_by_type.items())
    )


def _default_row(project: Project, table: Table) -> Any:
    def first(kind: str) -> str:
        return next(iter(names_of(project, kind)), "")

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


def with_pins(
    project: Project, cells: Mapping[tuple[str, Month], str | None], pinned: bool
) -> Project:
    """Pin each vehicle and month of `cells` to its job, or free it."""
    touched = {vehicle for vehicle, _ in cells}
    pins = [pin for pin in project.pins if pin.vehicle not in touched]
    for vehicle in (name for name in project.vehicle_names if name in touched):
        jobs = {
            project.start + month: pin.job
            for pin in project.pins
            if pin.vehicle == vehicle
            for month in project.span(pin)
        }
        own = {month: job for (name, month), job in cells.items() if name == vehicle}
        jobs = (
            jobs | own
            if pinned
            else {month: job for month, job in jobs.items() if month not in own}
        )
        for month, job in sorted(jobs.items()):
            if pins and (pins[-1].vehicle, pins[-1].job, pins[-1].last) == (
                vehicle,
                job,
                month + -1,
            ):
                pins[-1] = replace(pins[-1], last=month)
            else:
                pins.append(Pin(vehicle, job, month, month))
    return replace(project, pins=tuple(pins))


def with_more_rows(project: Project, table: Table, more: int) -> tuple[Project, range]:
    """Add default rows at the end, for a paste to fill, and say where they are."""
    if more > 0 and table is TYPES and not project.types:
        project = with_types_listed(project)
    rows = getattr(project, table.name)
    blanks = {column.field: column.blank for column in table.columns if not column.required}
    added = [replace(_default_row(project, table), **blanks)] * more
    return with_rows(project, table, (*rows, *added)), range(len(rows), len(rows) + len(added))
