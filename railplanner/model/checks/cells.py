"""Checks of single values, names and sizes."""

import math
import re
from collections.abc import Container, Iterator
from typing import Any

from railplanner.model import limits
from railplanner.model.columns import NAMED, OPTIONAL_SETTINGS, TABLES, TYPES, Column, Kind, Table
from railplanner.model.dates import TimeLimit
from railplanner.model.problems import Problem, unknown_name
from railplanner.model.project import Project
from railplanner.model.units import DAYS_PER_YEAR
from railplanner.model.workshops.weekdays import weekdays_of
from railplanner.text import Plural, one_of, tr, trn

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
    Kind.SHARE: limits.MAX_SHARE,
    Kind.RATE: 1_000,
    Kind.MONEY: limits.MAX_MONEY,
    Kind.MONEY_PER_KM: limits.MAX_MONEY_PER_KM,
    Kind.MONEY_PER_YEAR: limits.MAX_MONEY,
    Kind.DURATION: limits.MAX_DAYS,
    Kind.DAYS: limits.MAX_DAYS,
    Kind.COUNT: limits.MAX_VEHICLES,
}


def value_fault(kind: Kind, value: Any) -> str | None:
    """Why a value that is not blank cannot stand in a cell of this kind; None if it can."""
    if kind in LARGEST:
        return _number_fault(kind, value)
    if kind is Kind.FLAG:
        return (
            None
            if isinstance(value, bool)
            else tr("'{value}' is neither yes nor no", code="bad_flag", value=str(value))
        )
    if kind in (Kind.SEASON, Kind.MONTH_OF_YEAR):
        months = value if kind is Kind.SEASON else [value]
        strays = [str(month) for month in months if month not in range(1, 13)]
        return (
            tr("{value} is not a month, 1 to 12", code="bad_date", value=strays[0])
            if strays
            else None
        )
    if kind is Kind.WEEKDAYS:
        return None if isinstance(value, str) and weekdays_of(value) else no_weekdays(str(value))
    if kind in (Kind.NAME, Kind.CHOICE):
        return _name_fault(value)
    if kind is Kind.NAMES:
        if barred := next((name for name in value if "|" in name), None):
            return tr(
                "'{name}' holds a |, which separates the names in this column",
                code="bad_name",
                name=barred,
            )
        return next(filter(None, map(_name_fault, value)), None)
    if kind is Kind.TIME_LIMIT:
        return _time_limit_fault(value)
    year = value if kind is Kind.YEAR else value.year
    if year not in range(limits.FIRST_YEAR, limits.LAST_YEAR + 1):
        return tr(
            "{value} is outside the years {first} to {last}",
            code="out_of_range",
            value=str(value) if kind is Kind.YEAR else value,
            first=str(limits.FIRST_YEAR),
            last=str(limits.LAST_YEAR),
        )
    return None


def no_weekdays(text: str) -> str:
    return tr(
        "'{text}' is not days of the week like {examples}",
        code="bad_weekdays",
        text=text,
        examples=one_of(("Mon-Fri", "Mon|Wed|Sat")),
    )


def _number_fault(kind: Kind, value: Any) -> str | None:
    if not isinstance(value, int | float) or (isinstance(value, float) and math.isnan(value)):
        return tr("'{value}' is not a number", code="bad_number", value=str(value))
    if abs(value) > 1e18:
        return tr("the number is far outside 0 to {most}", code="out_of_range", most=LARGEST[kind])
    if value < 0:
        return tr("{value} is negative", code="negative", value=value)
    if value > LARGEST[kind]:
        return tr(
            "{value} is above the limit of {most}",
            code="out_of_range",
            value=value,
            most=LARGEST[kind],
        )
    if kind in (Kind.DAYS, Kind.COUNT) and value != int(value):
        return tr("{value} is not a whole number", code="bad_number", value=value)
    return None


def _name_fault(name: str) -> str | None:
    if len(name) > limits.MAX_NAME_LENGTH:
        return trn(
            "'{name}…' is longer than {count} character",
            "'{name}…' is longer than {count} characters",
            limits.MAX_NAME_LENGTH,
            code="bad_name",
            name=name[:20],
        )
    # No table could hold such a name and give it back unchanged.
    if name.strip().lower() in BLANKS:
        return tr("'{name}' stands for a blank, so it cannot be a name", code="bad_name", name=name)
    if name != name.strip():
        return tr("'{name}' begins or ends with a space", code="bad_name", name=name)
    if any(letter < " " for letter in name):
        return tr(
            "{name} holds a line break or another control character",
            code="bad_name",
            name=repr(name),
        )
    return None


def as_name(text: str) -> str:
    """The nearest that a table can hold; empty if there is none."""
    name = re.sub(r"[\x00-\x1f]+", " ", text).strip()[: limits.MAX_NAME_LENGTH].rstrip()
    return "" if _name_fault(name) else name


def check_name(project: Project) -> Iterator[Problem]:
    """Only a warning, as the project's name decides nothing."""
    if project.name and (fault := _name_fault(project.name)):
        yield Problem(fault, "project", column="name", warning=True)


def _time_limit_fault(limit: TimeLimit) -> str | None:
    most = limits.MAX_LIMIT_DAYS if limit.unit == "days" else limits.MAX_LIMIT_MONTHS
    return (
        None
        if 1 <= limit.count <= most
        else tr("{limit} is outside 1 day to 100 years", code="out_of_range", limit=limit.label)
    )


def check_settings(project: Project) -> Iterator[Problem]:
    if fault := value_fault(Kind.MONTH, project.start):
        yield Problem(fault, "project", column="start")
    if not 1 <= project.months <= limits.MAX_MONTHS:
        message = trn(
            "the horizon is {count} month; it must be 1 to {most}",
            "the horizon is {count} months; it must be 1 to {most}",
            project.months,
            code="out_of_range",
            count=str(project.months),
            most=limits.MAX_MONTHS,
        )
        yield Problem(message, "project", column="months")
    if fault := value_fault(Kind.MONEY, project.reassignment_cost):
        yield Problem(fault, "project", column="reassignment_cost")
    if fault := value_fault(Kind.NAME, project.currency):
        yield Problem(fault, "project", column="currency")
    for table, size, most, fact in _sizes(project):
        if size > most:
            yield Problem(
                tr("{fact}; the limit is {most}", code="too_many", fact=fact.of(size), most=most),
                table,
            )


def _sizes(project: Project) -> Iterator[tuple[str, int, int, Plural]]:
    """The table, how many there are of something, the limit, and how to say it."""
    fact = Plural("there is {count} vehicle", "there are {count} vehicles")
    yield "vehicles", len(project.vehicles), limits.MAX_VEHICLES, fact
    fact = Plural("there is {count} job", "there are {count} jobs")
    yield "jobs", len(project.job_names), limits.MAX_JOBS, fact
    fact = Plural("there is {count} list of types", "there are {count} lists of types")
    yield "jobs", len({job.types for job in project.jobs}), limits.MAX_TYPE_SETS, fact
    fact = Plural("there is {count} type", "there are {count} types")
    yield "types", len(project.types), limits.MAX_VEHICLES, fact
    fact = Plural("there is {count} policy", "there are {count} policies")
    yield "policies", len(project.levels_by_policy), limits.MAX_VEHICLES, fact
    fact = Plural("there is {count} workshop", "there are {count} workshops")
    yield "workshops", len({row.name for row in project.workshops}), limits.MAX_WORKSHOPS, fact
    fact = Plural("there is {count} row", "there are {count} rows")
    yield from ((name, len(getattr(project, name)), limits.MAX_ROWS, fact) for name in TABLES)


def check_cells(project: Project) -> Iterator[Problem]:
    for setting in OPTIONAL_SETTINGS:
        if fault := _cell_fault(setting, setting.get(project), {}):
            yield Problem(fault, "project", column=setting.name)
    known = {kind: set(project.names_of(kind)) for kind in NAMED}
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
                message = tr(
                    "it ends in {last}, before it begins in {first}",
                    code="ends_before_start",
                    first=first,
                    last=last,
                )
                yield Problem(message, table.name, index, "to")


def _cell_fault(column: Column, value: Any, known: dict[str, set[str]]) -> str | None:
    if value is None or (isinstance(value, str | tuple) and not value):
        return tr("a value is needed here", code="missing_value") if column.required else None
    if fault := value_fault(column.kind, value):
        return fault
    if column.choices and value not in column.choices:
        return tr(
            "'{value}' is not known here; write {choices}, or leave it blank",
            code="bad_choice",
            value=value,
            choices=one_of(column.choices),
        )
    if column.refers_to:
        for name in value if column.kind is Kind.NAMES else (value,):
            if name not in known[column.refers_to]:
                return unknown_name(column.refers_to, name)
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


def duplicates(project: Project, table: Table) -> Iterator[Problem]:
    """Among the types or the vehicles, whose key is their name."""
    for index, (identity, row) in enumerate(table.identified(getattr(project, table.name)).items()):
        if identity.repeat and row.name:
            message = (
                tr("duplicate name: there is already a type named '{name}'", name=row.name)
                if table is TYPES
                else tr("duplicate name: there is already a vehicle named '{name}'", name=row.name)
            )
            yield Problem(message, table.name, index, table.key[0], code="duplicate_name")
