"""Adding rows that are valid as far as they can be."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import count
from typing import Any

from railplanner.model.columns import (
    BUDGETS,
    POLICIES,
    TAKEN_BAYS,
    TYPES,
    VEHICLES,
    WORKSHOPS,
    Table,
)
from railplanner.model.prices import year_of
from railplanner.model.project import Project
from railplanner.model.rows import Level, VehicleType
from railplanner.text import tr

NEW_LEVEL = Level(tr("New policy"), "P1", None, 10_000.0, 1.0, 0.0)


def next_name(wanted: str, taken: Collection[str]) -> str:
    stem = wanted.rstrip("0123456789") if wanted[-1:].isdigit() else f"{wanted} "
    digits = wanted[len(stem) :]
    numbered = (f"{stem}{number:0{len(digits)}}" for number in count(int(digits or 1) + 1))
    return wanted if wanted not in taken else next(name for name in numbered if name not in taken)


def with_new_row(project: Project, table: Table, like: Any = None) -> tuple[Project, int]:
    """Add a row that is valid as far as it can be, copying `like` if given, and say where it is."""
    if table is TYPES:
        project = with_types_listed(project)
    if table is TAKEN_BAYS and not project.workshops:
        project = with_new_row(project, WORKSHOPS)[0]
    rows = list(getattr(project, table.name))
    row = like or _default_row(project, table)
    place = len(rows)
    if table is POLICIES:
        own = project.levels_by_policy.get(row.policy, ())
        row = replace(row, name=next_name(row.name, [level.name for level in own]))
        place = rows.index(like or own[-1]) + 1 if own else place
    elif table is BUDGETS:
        row = replace(like or (rows[-1] if rows else row), year=_next_year(project), spent=None)
    elif hasattr(row, "name"):
        row = replace(row, name=next_name(row.name, {other.name for other in rows}))
    if table is VEHICLES:
        row = replace(row, current_job=None, stands_in=None)
    rows.insert(place, row)
    return project.with_rows(table, rows), place


def with_types_listed(project: Project) -> Project:
    """Without a table of types each policy is one; the first row must not take those away."""
    implied = (VehicleType(*pair) for pair in project.policy_by_type.items())
    return replace(project, types=project.types or tuple(implied))


def _next_year(project: Project) -> int:
    taken = {row.year for row in project.budgets}
    return next(year for year in count(year_of(project, project.start)) if year not in taken)


def _default_row(project: Project, table: Table) -> Any:
    def first(kind: str) -> str:
        return next(iter(project.names_of(kind)), "")

    if table is POLICIES:
        return replace(NEW_LEVEL, policy=(project.policies or (NEW_LEVEL,))[-1].policy)
    top = project.level_names[-1:]
    # A workshop queues as the others do; the first one does if the project has stand-ins.
    queues = project.workshops[-1].queue if project.workshops else project.stand_in_days is not None
    defaults: dict[str, tuple[Any, ...]] = {
        "types": (tr("New type"), first("policy")),
        "vehicles": (project.vehicles[-1].name if project.vehicles else "V01", first("type")),
        "jobs": (project.jobs[-1].name if project.jobs else "J01", 0.0),
        "workshops": (tr("Workshop"), 1, top, (), None, None, queues),
        "closures": (None, project.start.first_day),
        "taken_bays": (first("workshop"), project.start.last_day),
        "pins": (first("vehicle"), None, project.start, project.start),
        "bookings": (first("vehicle"), "".join(top), project.start.first_day),
        "budgets": (_next_year(project), max((k.price for k in project.policies), default=0.0)),
        "readings": (first("vehicle"), project.start.last_day),
        "services": (first("vehicle"), "".join(top), project.start.last_day),
    }
    return table.row_type(*defaults[table.name])


def with_policy(project: Project, levels: Iterable[Level]) -> Project:
    """Add a copy of a policy, under a name that is free."""
    levels = list(levels)
    name = next_name(levels[0].policy, [*project.levels_by_policy, *project.policy_by_type])
    types = (*project.types, VehicleType(name, name)) if project.types else ()
    copies = (replace(level, policy=name) for level in levels)
    return replace(project, policies=(*project.policies, *copies), types=types)


def with_more_rows(project: Project, table: Table, more: int) -> tuple[Project, range]:
    """Add default rows at the end, for a paste to fill, and say where they are."""
    if more > 0 and table is TYPES:
        project = with_types_listed(project)
    rows = getattr(project, table.name)
    blanks = {column.field: column.blank for column in table.columns if not column.required}
    blanks.pop("queue", None)
    added = [replace(_default_row(project, table), **blanks)] * more
    return project.with_rows(table, (*rows, *added)), range(len(rows), len(rows) + len(added))
