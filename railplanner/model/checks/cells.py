"""Checks of single values, names and sizes."""

import math
from collections.abc import Container, Iterator
from typing import Any

from railplanner.model import limits
from railplanner.model.columns import RULE_SETTINGS, TABLES, Column, Kind
from railplanner.model.dates import TimeLimit
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.units import DAYS_PER_YEAR
from railplanner.text.phrases import plain

Faulty = Container[tuple[str, int | None]]

# What people type for an empty cell.
BLANKS = frozenset(["", "-", "--", "–", "—", "n/a", "n.a.", "#n/a"])

LARGEST = {
    Kind.KM: limits.MAX_KM,
    Kind.KM_PER_DAY: limits.MAX_KM_PER_DAY,
    Kind.KM_PER_YEAR: limits.MAX_KM_PER_DAY * DAYS_PER_YEAR,
    Kind.HOURS: limits.MAX_HOURS,
    Kind.HOURS_PER_DAY: limits.MAX_HOURS_PER_DAY,
    Kind.PERCENT: 100,
    Kind.RATE: 1_000,
    Kind.MONEY: limits.MAX_MONEY,
    Kind.MONEY_PER_KM: limits.MAX_MONEY_PER_KM,
    Kind.DURATION: limits.MAX_DAYS,
    Kind.DAYS: limits.MAX_DAYS,
    Kind.COUNT: limits.MAX_VEHICLES,
}


def value_fault(kind: Kind, value: Any) -> str | None:
    """Why a value that is not blank cannot stand in a cell of this kind; None if it can."""
    if kind in LARGEST:
        return _number_fault(kind, value)
    if kind is Kind.FLAG:
        return None if isinstance(value, bool) else f"'{value}' is neither yes nor no"
    if kind is Kind.SEASON:
        return next((f"{n} is not a month, 1 to 12" for n in value if n not in range(1, 13)), None)
    if kind in (Kind.NAME, Kind.CHOICE):
        return _name_fault(value)
    if kind is Kind.NAMES:
        if barred := next((name for name in value if "|" in name), None):
            return f"'{barred}' holds a |, which separates the names in this column"
        return next(filter(None, map(_name_fault, value)), None)
    if kind is Kind.TIME_LIMIT:
        return _time_limit_fault(value)
    if not limits.FIRST_YEAR <= value.year <= limits.LAST_YEAR:
        return f"{value} is outside the years {limits.FIRST_YEAR} to {limits.LAST_YEAR}"
    return None


def _number_fault(kind: Kind, value: Any) -> str | None:
    if not isinstance(value, int | float) or (isinstance(value, float) and math.isnan(value)):
        return f"'{value}' is not a number"
    if abs(value) > 1e18:
        return f"the number is far outside 0 to {LARGEST[kind]:,}"
    if value < 0:
        return f"{plain(value)} is negative"
    if value > LARGEST[kind]:
        return f"{plain(value)} is above the limit of {LARGEST[kind]:,}"
    if kind in (Kind.DAYS, Kind.COUNT) and value != int(value):
        return f"{plain(value)} is not a whole number"
    return None


def _name_fault(name: str) -> str | None:
    if len(name) > limits.MAX_NAME_LENGTH:
        return f"'{name[:20]}…' is longer than {limits.MAX_NAME_LENGTH} characters"
    # No table could hold such a name and give it back unchanged.
    if name.strip().lower() in BLANKS:
        return f"'{name}' stands for a blank, so it cannot be a name"
    if name != name.strip():
        return f"'{name}' begins or ends with a space"
    if any(letter < " " for letter in name):
        return f"{name!r} holds a line break or another control character"
    return None


def _time_limit_fault(limit: TimeLimit) -> str | None:
    most = limits.MAX_LIMIT_DAYS if limit.unit == "days" else limits.MAX_LIMIT_MONTHS
    return None if 1 <= limit.count <= most else f"{limit} is outside 1 day to 100 years"


def check_settings(project: Project) -> Iterator[Problem]:
    if fault := value_fault(Kind.MONTH, project.start):
        yield Problem(fault, "project", column="start")
    if not 1 <= project.months <= limits.MAX_MONTHS:
        message = f"the horizon is {project.months} months; it must be 1 to {limits.MAX_MONTHS}"
        yield Problem(message, "project", column="months")
    if fault := value_fault(Kind.MONEY, project.reassignment_cost):
        yield Problem(fault, "project", column="reassignment_cost")
    if fault := value_fault(Kind.NAME, project.currency):
        yield Problem(fault, "project", column="currency")
    sizes = [
        ("vehicles", len(project.vehicles), limits.MAX_VEHICLES, "vehicles"),
        ("jobs", len(project.job_names), limits.MAX_JOBS, "jobs"),
        ("jobs", len({job.types for job in project.jobs}), limits.MAX_TYPE_SETS, "lists of types"),
        ("types", len(project.types), limits.MAX_VEHICLES, "types"),
        ("policies", len(project.levels_by_policy), limits.MAX_VEHICLES, "policies"),
        ("workshops", len({w.name for w in project.workshops}), limits.MAX_WORKSHOPS, "workshops"),
        *((name, len(getattr(project, name)), limits.MAX_ROWS, "rows") for name in TABLES),
    ]
    for table, size, most, what in sizes:
        if size > most:
            yield Problem(f"there are {size:,} {what}; the limit is {most:,}", table)


def check_cells(project: Project) -> Iterator[Problem]:
    for setting in RULE_SETTINGS:
        if fault := _cell_fault(setting, setting.get(project), {}):
            yield Problem(fault, "project", column=setting.name)
    kinds = {column.refers_to for table in TABLES.values() for column in table.columns}
    known = {kind: set(project.names_of(kind)) for kind in kinds if kind}
    for table in TABLES.values():
        rows = getattr(project, table.name)
        required = [column for column in table.columns if column.required]
        for index, row in enumerate(rows):
            cells = [
                (column, column.blank) for column in required if column.get(row) == column.blank
            ]
            for column, value in (*cells, *table.filled_cells(row)):
                if fault := _cell_fault(column, value, known):
                    yield Problem(fault, table.name, index, column.name)
            first, last = getattr(row, "first", None), getattr(row, "last", None)
            if first and last and last < first:
                message = f"it ends in {last}, before it begins in {first}"
                yield Problem(message, table.name, index, "to")


def _cell_fault(column: Column, value: Any, known: dict[str, set[str]]) -> str | None:
    if value is None or (isinstance(value, str | tuple) and not value):
        return "a value is needed here" if column.required else None
    if fault := value_fault(column.kind, value):
        return fault
    if column.choices and value not in column.choices:
        return (
            f"'{value}' is not known here; write {' or '.join(column.choices)}, or leave it blank"
        )
    if column.refers_to:
        for name in value if column.kind is Kind.NAMES else (value,):
            if name not in known[column.refers_to]:
                return f"there is no {column.refers_to} named '{name}'"
    return None


def sound_rows(project: Project, table: str, faulty: Faulty) -> Iterator[tuple[int, Any]]:
    for index, row in enumerate(getattr(project, table)):
        if (table, index) not in faulty:
            yield index, row


def sound_policies(project: Project, faulty: Faulty) -> set[str]:
    """The policies all of whose levels hold usable values."""
    rows = enumerate(project.policies)
    broken = {level.policy for index, level in rows if ("policies", index) in faulty}
    return set(project.levels_by_policy) - broken


def duplicates(table: str, column: str, names: list[str]) -> Iterator[Problem]:
    seen: set[str] = set()
    for index, name in enumerate(names):
        if name and name in seen:
            message = f"duplicate name: there is already a {column} named '{name}'"
            yield Problem(message, table, index, column)
        seen.add(name)
