"""What a .rail file holds. A change to these shapes needs a new version and an upgrade step."""

from collections.abc import Iterable
from dataclasses import astuple, replace
from datetime import date
from typing import Annotated, Any, get_type_hints

import msgspec
import numpy as np

from railplanner.model import (
    Booking,
    Figures,
    LastVisit,
    Month,
    Objective,
    Plan,
    Project,
    Run,
    TimeLimit,
    TracePoint,
    Variant,
    Vehicle,
    limits,
)
from railplanner.model.columns import RULE_SETTINGS, TABLES, Column, Kind, Table
from railplanner.text import tr

_Count = Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)]
_Whole = Annotated[int, msgspec.Meta(ge=-(10**9), le=10**9)]
_Month = Annotated[str, msgspec.Meta(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$")]
# not translated
_TimeLimit = Annotated[str, msgspec.Meta(pattern=r"^-?[0-9]{1,9} (days|months)$")]
_PlanRow = Annotated[str, msgspec.Meta(pattern=r"^-?[0-9]{1,4}( -?[0-9]{1,4})*$")]

_SETTINGS = (
    Column("name", "name", Kind.NAME, required=True),
    Column("notes", "notes", Kind.NAME, required=True),
    Column("start", "start", Kind.MONTH, required=True),
    Column("months", "months", Kind.COUNT, required=True),
    Column("currency", "currency", Kind.NAME, required=True),
    Column("reassignment_cost", "reassignment_cost", Kind.MONEY, required=True),
    *RULE_SETTINGS,
)
_CELL_TYPES: dict[Kind, Any] = {
    Kind.NAME: str,
    Kind.NAMES: tuple[str, ...],
    Kind.DAYS: _Whole,
    Kind.COUNT: _Whole,
    Kind.TIME_LIMIT: _TimeLimit,
    Kind.MONTH: _Month,
    Kind.DATE: date,
    Kind.FIRST_DAY: date,
    Kind.LAST_DAY: date,
    Kind.FLAG: bool,
    Kind.CHOICE: str,
    Kind.SEASON: tuple[_Whole, ...],
}


class _Strict(msgspec.Struct, forbid_unknown_fields=True):
    """An unknown key is damage: passing over it would silently lose what it holds."""


_LastVisit = msgspec.defstruct(
    "visit",
    [
        ("level", str),
        *((n, kind, None) for n, kind in get_type_hints(LastVisit).items() if n != "level"),
    ],
    bases=(_Strict,),
    rename={"back": "date"},
    omit_defaults=True,
)


class _Plan(_Strict):
    start: _Month
    vehicles: tuple[str, ...]
    jobs: tuple[str, ...]
    grid: list[_PlanRow]
    bookings: list[tuple[str, str, date]]


class _Run(_Strict):
    name: str
    solver: str
    objective: Objective
    inputs: str
    seed: _Count
    threads: _Count
    robust: float
    parameters: dict[str, float]
    evaluations: _Count
    seconds: float
    stopped: bool
    figures: Figures
    plan: _Plan
    trace: list[tuple[float, _Count, float, _Count]]
    drift: float = 0.0


def _fields_for(columns: Iterable[Column]) -> list[Any]:
    cells: list[Any] = []
    for column in columns:
        kind = _CELL_TYPES.get(column.kind, float)
        if column.required:
            cells.append((column.name, kind))
        else:
            cells.append((column.name, kind | None if column.blank is None else kind, column.blank))
    return cells


def _row_type(table: Table) -> Any:
    cells = _fields_for(table.columns)
    if table.row_type is Vehicle:
        cells.append(("history", tuple[_LastVisit, ...], ()))  # type: ignore[valid-type]
    return msgspec.defstruct(table.name, cells, bases=(_Strict,), kw_only=True)


_TABLES = [(name, list[_row_type(table)]) for name, table in TABLES.items()]  # type: ignore[misc]
_Case = msgspec.defstruct(
    "case",
    [("baseline", _Plan | None), ("runs", list[_Run]), *_TABLES, *_fields_for(_SETTINGS)],
    bases=(_Strict,),
)
_Variant = msgspec.defstruct("variant", [("name", str), ("project", _Case)], bases=(_Strict,))
_Project = msgspec.defstruct(
    "project",
    [("variants", tuple[_Variant, ...], ())],  # type: ignore[valid-type]
    bases=(_Case,),
)


def to_json(project: Project) -> dict[str, Any]:
    content = _row_to_json(_SETTINGS, project)
    for name, table in TABLES.items():
        content[name] = [_row_to_json(table.columns, row) for row in getattr(project, name)]
    content["baseline"] = _plan_to_json(project.baseline) if project.baseline else None
    content["runs"] = [_run_to_json(run) for run in project.runs]
    if project.variants:
        content["variants"] = [
            {"name": variant.name, "project": to_json(variant.project)}
            for variant in project.variants
        ]
    return content


def from_json(content: Any) -> Project:
    """Raises ValueError or msgspec's error, naming the place."""
    stored: Any = msgspec.convert(content, _Project)
    variants = tuple(Variant(each.name, _case_from_json(each.project)) for each in stored.variants)
    if len({variant.name for variant in variants}) < len(variants):
        raise ValueError(tr("two variants have the same name"))
    return replace(_case_from_json(stored), variants=variants)


def _case_from_json(stored: Any) -> Project:
    tables: dict[str, Any] = {
        name: tuple(_row_from_json(table, row) for row in getattr(stored, name))
        for name, table in TABLES.items()
    }
    baseline = _plan_from_json(stored.baseline, tr("the baseline")) if stored.baseline else None
    runs = tuple(map(_run_from_json, stored.runs))
    return Project(**_cells_from_json(_SETTINGS, stored), **tables, baseline=baseline, runs=runs)


def _row_to_json(columns: Iterable[Column], row: Any) -> dict[str, Any]:
    cells: dict[str, Any] = {}
    for column in columns:
        value = column.get(row)
        if column.required or value != column.blank:
            if column.kind is Kind.TIME_LIMIT:
                value = f"{value.count} {value.unit}"
            elif column.kind is Kind.MONTH:
                value = str(value)
            elif column.kind not in _CELL_TYPES:
                value = float(value)
            cells[column.name] = value
    if getattr(row, "history", None):
        cells["history"] = [_LastVisit(*astuple(entry)) for entry in row.history]
    return cells


def _cells_from_json(columns: Iterable[Column], stored: Any) -> dict[str, Any]:
    cells = {}
    for column in columns:
        value = getattr(stored, column.name)
        if value is not None and column.kind is Kind.TIME_LIMIT:
            count, unit = value.split()
            value = TimeLimit(int(count), unit)
        elif value is not None and column.kind is Kind.MONTH:
            value = Month.parse(value)
        cells[column.field] = value
    return cells


def _row_from_json(table: Table, stored: Any) -> Any:
    cells = _cells_from_json(table.columns, stored)
    if table.row_type is Vehicle:
        cells["history"] = tuple(LastVisit(*msgspec.structs.astuple(e)) for e in stored.history)
    return table.row_type(**cells)


def _plan_to_json(plan: Plan) -> _Plan:
    words = np.array([*map(str, range(len(plan.jobs))), "-1"], object)
    grid = [" ".join(row) for row in words[plan.grid].tolist()]
    bookings = [(booking.vehicle, booking.level, booking.day) for booking in plan.bookings]
    return _Plan(str(plan.start), plan.vehicles, plan.jobs, grid, bookings)


def _plan_from_json(stored: _Plan, owner: str) -> Plan:
    lengths = {row.count(" ") + 1 for row in stored.grid}
    if len(lengths) != 1 or max(lengths) > limits.MAX_MONTHS:
        raise ValueError(
            tr(
                "{plan}: its rows must all hold the same 1 to {most} months",
                plan=owner,
                most=limits.MAX_MONTHS,
            )
        )
    grid = np.fromstring(" ".join(stored.grid), np.int16, sep=" ").reshape(len(stored.grid), -1)
    bookings = tuple(Booking(*booking) for booking in stored.bookings)
    try:
        return Plan(Month.parse(stored.start), stored.vehicles, stored.jobs, grid, bookings)
    except ValueError as error:
        raise ValueError(f"{owner}: {error}") from None


def _run_to_json(run: Run) -> _Run:
    cells = {name: getattr(run, name) for name in _Run.__struct_fields__}
    cells["plan"], cells["parameters"] = _plan_to_json(run.plan), dict(run.parameters)
    cells["trace"] = [astuple(point) for point in run.trace]
    return _Run(**cells)


def _run_from_json(stored: _Run) -> Run:
    cells = msgspec.structs.asdict(stored)
    cells["plan"] = _plan_from_json(stored.plan, tr("the run '{name}'", name=stored.name))
    cells["trace"] = tuple(TracePoint(*point) for point in stored.trace)
    return Run(**cells)
