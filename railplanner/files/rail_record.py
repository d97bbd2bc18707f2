"""How a .rail file holds a project's past. It is stored by columns, which years of it need."""

from dataclasses import replace
from datetime import date
from typing import Any, NamedTuple

import msgspec
import numpy as np

from railplanner.files import rail_schema as schema
from railplanner.model import Booking, Figures, Lock, Month, Plan, Project, limits
from railplanner.model.columns import READINGS, SERVICES, Table
from railplanner.model.packed import Packed, Row, fields_of
from railplanner.model.record import (
    NO_SLOT,
    AgreedPlan,
    AgreedVisit,
    BeforeClosing,
    ClosedMonth,
    DoneVisit,
    LevelMonth,
    Slot,
    SlotState,
    Source,
    VehicleMonth,
)
from railplanner.text import tr

_DAYS = (
    date(limits.FIRST_YEAR - 20, 1, 1).toordinal(),
    date(limits.LAST_YEAR + 99, 1, 1).toordinal(),
)
_OPTIONAL = {"workshop", "is_locked"}  # blank where a file has no such column
_RANGES = {
    "month": (0, limits.MAX_MONTHS),
    "state": (0, max(SlotState)),
    "source": (0, max(Source)),
}


class _Booked(NamedTuple):
    vehicle: str
    level: str
    day: date
    workshop: str = ""
    is_locked: bool = False


class _Rows(schema.Strict):
    """For each field, whole numbers with spaces between. A name is its place in `names`, a date is
    its day counted from the year 1 or else 0, and an amount is in hundredths."""

    numbers: dict[str, str]
    names: dict[str, tuple[str, ...]]


def _log_type(table: Table) -> Any:
    columns: Any = [(c.name, list[schema.cell_type(c)], []) for c in table.columns]  # type: ignore[misc]
    return msgspec.defstruct(table.name, columns, bases=(schema.Strict,))


_Readings: Any = _log_type(READINGS)
_Services: Any = _log_type(SERVICES)


class _Agreed(schema.Strict):
    day: date
    note: str
    start: schema.StoredMonth
    months: int
    vehicles: tuple[str, ...]
    jobs: tuple[str, ...]
    grid: str  # row by row: a job, and for how many cells it repeats
    bookings: _Rows
    figures: Figures
    visits: _Rows
    levels: _Rows
    budget: tuple[tuple[int, float], ...]
    job_km: tuple[float, ...]


class _Closed(schema.Strict, omit_defaults=True):
    month: schema.StoredMonth
    figures: Figures
    visits: _Rows
    vehicles: _Rows
    returns: tuple[tuple[str, float], ...] = ()


class _Past(schema.Strict):
    readings: _Readings
    services: _Services
    agreed_plans: list[_Agreed]
    agreed_rest: schema.StoredPlan | None
    slots: _Rows
    closed_months: list[_Closed]


class _Before(schema.Strict):
    project: schema.Case  # type: ignore[valid-type]
    record: _Past
    readings: _Readings
    services: _Services
    agreed_plans: int
    inputs: str


class StoredRecord(_Past):
    before_closing: _Before | None


def record_to_json(project: Project) -> dict[str, Any] | None:
    if not (project.readings or project.services or project.agreed_plans or project.slots):
        return None
    before = project.before_closing
    return _past_to_json(project) | {
        "before_closing": before
        and {
            "project": schema.case_to_json(before.project),
            "record": _past_to_json(before.project),
            "readings": _log_to_json(READINGS, before.readings),
            "services": _log_to_json(SERVICES, before.services),
            "agreed_plans": before.agreed_plans,
            "inputs": before.inputs,
        }
    }


def with_record(project: Project, stored: StoredRecord) -> Project:
    """Raises ValueError."""
    slots = stored.slots.numbers.get("start", "")
    count = len(slots.split())
    if before := stored.before_closing:
        undone = BeforeClosing(
            _with_past(schema.case_from_json(before.project), before.record, count),
            _log_from_json(READINGS, before.readings),
            _log_from_json(SERVICES, before.services),
            before.agreed_plans,
            before.inputs,
        )
        project = replace(project, before_closing=undone)
    return _with_past(project, stored, count)


def _past_to_json(project: Project) -> dict[str, Any]:
    return {
        "readings": _log_to_json(READINGS, project.readings),
        "services": _log_to_json(SERVICES, project.services),
        "agreed_plans": list(map(_agreed_to_json, project.agreed_plans)),
        "agreed_rest": project.agreed_rest and schema.plan_to_json(project.agreed_rest),
        "slots": _rows_to_json(project.slots),
        "closed_months": [
            _Closed(
                str(c.month),
                c.figures,
                _rows_to_json(c.visits),
                _rows_to_json(c.vehicles),
                c.returns,
            )
            for c in project.closed_months
        ],
    }


def _with_past(project: Project, stored: _Past, slots: int) -> Project:
    rest = stored.agreed_rest
    closed = (
        ClosedMonth(
            Month.parse(each.month),
            each.figures,
            _rows_from_json(DoneVisit, each.visits, slots),
            _rows_from_json(VehicleMonth, each.vehicles),
            each.returns,
        )
        for each in stored.closed_months
    )
    return replace(
        project,
        readings=_log_from_json(READINGS, stored.readings),
        services=_log_from_json(SERVICES, stored.services),
        agreed_plans=tuple(_agreed_from_json(each, slots) for each in stored.agreed_plans),
        agreed_rest=schema.plan_from_json(rest, tr("the agreed plan")) if rest else None,
        slots=_rows_from_json(Slot, stored.slots),
        closed_months=tuple(closed),
    )


def _log_to_json(table: Table, rows: tuple[Any, ...]) -> dict[str, list[Any]]:
    columns = ((c, [getattr(row, c.field) for row in rows]) for c in table.columns)
    return {c.name: cells for c, cells in columns if cells.count(c.blank) < len(cells)}


def _log_from_json(table: Table, stored: Any) -> tuple[Any, ...]:
    count, columns = len(stored.vehicle), {}
    for column in table.columns:
        cells = getattr(stored, column.name)
        columns[column.field] = cells if cells or column.required else [column.blank] * count
    if any(len(cells) != count for cells in columns.values()):
        raise ValueError(tr("{table}: its columns differ in length", table=table.name))
    return tuple(map(table.row_type, *(columns[name] for name in fields_of(table.row_type))))


def _text(numbers: Any) -> str:
    return msgspec.json.encode(numbers.tolist())[1:-1].replace(b",", b" ").decode()


def _numbers(text: str) -> Any:
    return np.array(msgspec.json.decode(f"[{text.replace(' ', ',')}]", type=list[int]), np.int64)


def _rows_to_json(rows: Packed[Any]) -> _Rows:
    """Without a choice of workshops, none is named."""
    unused = () if any(rows.names.get("workshop", ())) else ("workshop",)
    return _Rows(
        {field: _text(cells) for field, cells in rows.numbers.items() if field not in unused},
        {field: names for field, names in rows.names.items() if field not in unused},
    )


def _rows_from_json(row_type: type[Row], stored: _Rows, slots: int = 0) -> Packed[Row]:
    kinds = fields_of(row_type)
    numbers = {field: _numbers(text) for field, text in stored.numbers.items()}
    named, names = {field for field, kind in kinds.items() if kind is str}, dict(stored.names)
    for field in (_OPTIONAL & kinds.keys()) - numbers.keys() if "vehicle" in numbers else ():
        numbers[field] = np.zeros_like(numbers["vehicle"])
        names |= {field: ("",)} if field in named else {}
    is_whole = (set(numbers), set(names)) == (set(kinds), named)
    if not is_whole or len(set(map(len, numbers.values()))) != 1:
        raise ValueError(tr("{table}: its columns differ in length", table=row_type.__name__))
    ranges = _RANGES | {"slot": (NO_SLOT, slots - 1)}
    for field, kind in kinds.items():
        cells = numbers[field][numbers[field] != 0] if kind == date | None else numbers[field]
        least, most = _DAYS if kind in (date, date | None) else ranges.get(field, (-(2**62), 2**62))
        if kind is str:
            least, most = 0, len(names[field]) - 1
        if len(cells) and not least <= cells.min() <= cells.max() <= most:
            place = f"{row_type.__name__}, {field}"
            raise ValueError(tr("{place}: a value is out of range", place=place))
    return Packed(row_type, numbers, names)


def _agreed_to_json(agreed: AgreedPlan) -> _Agreed:
    plan = agreed.plan
    cells = plan.grid.ravel()
    firsts = np.flatnonzero(np.diff(cells, prepend=-2))
    grid = np.column_stack([cells[firsts], np.diff(firsts, append=len(cells))]).ravel()
    booked = (
        _Booked(b.vehicle, b.level, b.day, b.workshop or "", isinstance(b, Lock))
        for b in plan.bookings
    )
    return _Agreed(
        agreed.day,
        agreed.note,
        str(plan.start),
        plan.months,
        plan.vehicles,
        plan.jobs,
        _text(grid),
        _rows_to_json(Packed.of(_Booked, booked)),
        agreed.figures,
        _rows_to_json(agreed.visits),
        _rows_to_json(agreed.levels),
        agreed.budget,
        agreed.job_km,
    )


def _agreed_from_json(stored: _Agreed, slots: int) -> AgreedPlan:
    jobs, counts = _numbers(stored.grid).reshape(-1, 2).T
    size = len(stored.vehicles) * stored.months
    is_sound = 1 <= stored.months <= limits.MAX_MONTHS and len(stored.job_km) == len(stored.jobs)
    if not (is_sound and sum(counts.tolist()) == size and counts.min(initial=1) > 0):
        raise ValueError(tr("the plan agreed on {day} is incomplete", day=stored.day))
    booked = _rows_from_json(_Booked, stored.bookings)
    bookings = tuple(
        (Lock if b.is_locked else Booking)(*b[:3], workshop=b.workshop or None) for b in booked
    )
    grid = np.repeat(jobs, counts).reshape(-1, stored.months)
    return AgreedPlan(
        stored.day,
        stored.note,
        Plan(Month.parse(stored.start), stored.vehicles, stored.jobs, grid, bookings),
        stored.figures,
        _rows_from_json(AgreedVisit, stored.visits, slots),
        _rows_from_json(LevelMonth, stored.levels),
        stored.budget,
        stored.job_km,
    )
