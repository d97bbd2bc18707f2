"""How a .rail file holds a case. A change to these shapes needs a new version and an upgrade."""

import hashlib
from collections.abc import Iterable
from dataclasses import asdict, astuple, fields
from datetime import date
from typing import Annotated, Any, get_type_hints

import msgspec
import numpy as np

from railplanner.model import (
    Booking,
    Figures,
    LastVisit,
    Lock,
    Month,
    Objective,
    Plan,
    Project,
    Run,
    TimeLimit,
    TracePoint,
    Vehicle,
    limits,
)
from railplanner.model.columns import OPTIONAL_SETTINGS, RARE, TABLES, Column, Kind, Table
from railplanner.model.results import Discarded, Steps
from railplanner.text import tr

_Count = Annotated[int, msgspec.Meta(ge=0, le=2**63 - 1)]
_Whole = Annotated[int, msgspec.Meta(ge=-(10**9), le=10**9)]
StoredMonth = Annotated[str, msgspec.Meta(pattern=r"^[0-9]{4}-(0[1-9]|1[0-2])$")]
# not translated
_TimeLimit = Annotated[str, msgspec.Meta(pattern=r"^-?[0-9]{1,9} (days|months)$")]
_PlanRow = Annotated[str, msgspec.Meta(pattern=r"^-?[0-9]{1,4}( -?[0-9]{1,4})*$")]

SETTINGS = (
    Column("name", "name", Kind.NAME, required=True),
    Column("notes", "notes", Kind.NAME, required=True),
    Column("start", "start", Kind.MONTH, required=True),
    Column("months", "months", Kind.COUNT, required=True),
    Column("currency", "currency", Kind.NAME, required=True),
    Column("reassignment_cost", "reassignment_cost", Kind.MONEY, required=True),
    *OPTIONAL_SETTINGS,
)
_CELL_TYPES: dict[Kind, Any] = {
    Kind.NAME: str,
    Kind.NAMES: tuple[str, ...],
    Kind.DAYS: _Whole,
    Kind.COUNT: _Whole,
    Kind.YEAR: _Whole,
    Kind.MONTH_OF_YEAR: _Whole,
    Kind.TIME_LIMIT: _TimeLimit,
    Kind.MONTH: StoredMonth,
    Kind.DATE: date,
    Kind.FIRST_DAY: date,
    Kind.LAST_DAY: date,
    Kind.FLAG: bool,
    Kind.CHOICE: str,
    Kind.WEEKDAYS: str,
    Kind.SEASON: tuple[_Whole, ...],
}


class Strict(msgspec.Struct, forbid_unknown_fields=True):
    """An unknown key is damage: passing over it would silently lose what it holds."""


_LastVisit = msgspec.defstruct(
    "visit",
    [
        ("level", str),
        *((n, kind, None) for n, kind in get_type_hints(LastVisit).items() if n != "level"),
    ],
    bases=(Strict,),
    rename={"back": "date"},
    omit_defaults=True,
)


class _Booking(Strict, array_like=True, omit_defaults=True):
    vehicle: str
    level: str
    day: date
    workshop: str | None = None


class StoredPlan(Strict, omit_defaults=True):
    start: StoredMonth
    vehicles: tuple[str, ...]
    jobs: tuple[str, ...]
    grid: list[_PlanRow]  # a string for each vehicle: its job's index in each month, or -1
    bookings: list[_Booking]
    locks: list[_Booking] = msgspec.field(default_factory=list)


class StoredRun(Strict, omit_defaults=True):
    """`inputs` is the fingerprint that its figures hold for, and a row of `trace` is seconds,
    evaluations, value and overload. Its checksum puts it out of date if the file was edited."""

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
    plan: StoredPlan
    trace: list[tuple[float, _Count, float, _Count]]
    drift: float = 0.0
    keep_jobs: bool = False
    steps: Steps | None = None
    discarded: Discarded | None = None
    checksum: str = ""


def cell_type(column: Column) -> Any:
    kind = _CELL_TYPES.get(column.kind, float)
    return kind | None if column.blank is None and not column.required else kind


def _fields_for(columns: Iterable[Column]) -> list[Any]:
    return [
        (c.name, cell_type(c)) if c.required else (c.name, cell_type(c), c.blank) for c in columns
    ]


def _row_type(table: Table) -> Any:
    cells = _fields_for(table.columns)
    if table.row_type is Vehicle:
        cells.append(("history", tuple[_LastVisit, ...], ()))  # type: ignore[valid-type]
    return msgspec.defstruct(table.name, cells, bases=(Strict,), kw_only=True)


ROW_TYPES = {name: _row_type(table) for name, table in TABLES.items()}
_ADDED = [table.name for table in RARE]  # since version 2, so a file may be without them
_TABLES: list[Any] = [
    (name, list[kind], []) if name in _ADDED else (name, list[kind])  # type: ignore[valid-type]
    for name, kind in ROW_TYPES.items()
]
Case = msgspec.defstruct(
    "case",
    [("baseline", StoredPlan | None), ("runs", list[StoredRun]), *_TABLES, *_fields_for(SETTINGS)],
    bases=(Strict,),
    kw_only=True,
)


def case_to_json(project: Project) -> dict[str, Any]:
    content = row_to_json(SETTINGS, project)
    for name, table in TABLES.items():
        if (rows := getattr(project, name)) or name not in _ADDED:
            content[name] = [row_to_json(table.columns, row) for row in rows]
    content["baseline"] = plan_to_json(project.baseline) if project.baseline else None
    content["runs"] = [run_to_json(run) for run in project.runs]
    return content


def case_from_json(stored: Any) -> Project:
    """Raises ValueError, naming the place."""
    tables: dict[str, Any] = {
        name: tuple(row_from_json(table, row) for row in getattr(stored, name))
        for name, table in TABLES.items()
    }
    baseline = plan_from_json(stored.baseline, tr("the baseline")) if stored.baseline else None
    runs = tuple(map(run_from_json, stored.runs))
    return Project(**_cells_from_json(SETTINGS, stored), **tables, baseline=baseline, runs=runs)


def cell_to_json(column: Column, value: Any) -> Any:
    if value is None:
        return None
    if column.kind is Kind.TIME_LIMIT:
        return f"{value.count} {value.unit}"
    if column.kind is Kind.MONTH:
        return str(value)
    return value if column.kind in _CELL_TYPES else float(value)


def cell_from_json(column: Column, value: Any) -> Any:
    if value is not None and column.kind is Kind.TIME_LIMIT:
        count, unit = value.split()
        return TimeLimit(int(count), unit)
    return Month.parse(value) if value is not None and column.kind is Kind.MONTH else value


def row_to_json(columns: Iterable[Column], row: Any) -> dict[str, Any]:
    cells: dict[str, Any] = {}
    for column in columns:
        value = column.get(row)
        if column.required or value != column.blank:
            cells[column.name] = cell_to_json(column, value)
    if getattr(row, "history", None):
        cells["history"] = [_LastVisit(*astuple(entry)) for entry in row.history]
    return cells


def _cells_from_json(columns: Iterable[Column], stored: Any) -> dict[str, Any]:
    return {c.field: cell_from_json(c, getattr(stored, c.name)) for c in columns}


def row_from_json(table: Table, stored: Any) -> Any:
    cells = _cells_from_json(table.columns, stored)
    if table.row_type is Vehicle:
        cells["history"] = tuple(LastVisit(*msgspec.structs.astuple(e)) for e in stored.history)
    return table.row_type(**cells)


def plan_to_json(plan: Plan) -> StoredPlan:
    words = np.array([*map(str, range(len(plan.jobs))), "-1"], object)
    grid = [" ".join(row) for row in words[plan.grid].tolist()]
    bookings, locks = (
        [
            _Booking(b.vehicle, b.level, b.day, b.workshop)
            for b in plan.bookings
            if isinstance(b, Lock) == is_lock
        ]
        for is_lock in (False, True)
    )
    return StoredPlan(str(plan.start), plan.vehicles, plan.jobs, grid, bookings, locks)


def plan_from_json(stored: StoredPlan, owner: str) -> Plan:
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
    bookings = tuple(
        kind(b.vehicle, b.level, b.day, None, b.workshop)
        for kind, own in ((Booking, stored.bookings), (Lock, stored.locks))
        for b in own
    )
    try:
        return Plan(Month.parse(stored.start), stored.vehicles, stored.jobs, grid, bookings)
    except ValueError as error:
        raise ValueError(f"{owner}: {error}") from None


def checksum_of(run: StoredRun) -> str:
    """Of what the run says of its inputs. Zeros are left out, so that a figure can be added."""
    steps = (run.steps.baseline, run.steps.slots_booked) if run.steps else ()
    figures = [
        {name: float(value) for name, value in sorted(asdict(each).items()) if value}
        for each in (run.figures, *steps)
    ]
    digest = hashlib.sha256(repr((run.inputs, figures)).encode())
    digest.update(msgspec.json.encode(run.plan))
    return digest.hexdigest()[:16]


def run_to_json(run: Run) -> StoredRun:
    cells = {field.name: getattr(run, field.name) for field in fields(run)}
    cells["plan"], cells["parameters"] = plan_to_json(run.plan), dict(run.parameters)
    cells["trace"] = [astuple(point) for point in run.trace]
    stored = StoredRun(**cells)
    stored.checksum = checksum_of(stored)
    return stored


def run_from_json(stored: StoredRun) -> Run:
    """One that was edited in the file is out of date."""
    cells = msgspec.structs.asdict(stored)
    if cells.pop("checksum") != checksum_of(stored):
        cells["inputs"] = ""
    cells["plan"] = plan_from_json(stored.plan, tr("the run '{name}'", name=stored.name))
    cells["trace"] = tuple(TracePoint(*point) for point in stored.trace)
    return Run(**cells)
