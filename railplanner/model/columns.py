"""The tables and their columns, described once for the checks, the files and the editors."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import Any, NamedTuple

from railplanner.model.rows import (
    Booking,
    Budget,
    Closure,
    Job,
    LastVisit,
    LeavesAs,
    Level,
    MeterReading,
    Pin,
    Service,
    TakenBay,
    UntilThen,
    Vehicle,
    VehicleType,
    Workshop,
)


class Kind(Enum):
    NAME = auto()  # str
    NAMES = auto()  # tuple of str; split at "|" in a cell
    KM = auto()  # float
    KM_PER_DAY = auto()  # float
    KM_PER_YEAR = auto()  # float
    HOURS = auto()  # float
    HOURS_PER_DAY = auto()  # float
    PERCENT = auto()  # float
    SHARE = auto()  # float, in percent, which may be above 100
    RATE = auto()  # float, in 100,000 km
    MONEY = auto()  # float
    MONEY_PER_KM = auto()  # float
    MONEY_PER_YEAR = auto()  # float
    DURATION = auto()  # float, in days
    DAYS = auto()  # int
    COUNT = auto()  # int
    YEAR = auto()  # int
    MONTH_OF_YEAR = auto()  # int, January being 1
    TIME_LIMIT = auto()  # TimeLimit
    MONTH = auto()  # Month
    DATE = auto()  # date
    FIRST_DAY = auto()  # date; a month in a cell means its first day
    LAST_DAY = auto()  # date; a month in a cell means its last day
    FLAG = auto()  # bool
    CHOICE = auto()  # str, one of the column's choices
    SEASON = auto()  # tuple of int
    WEEKDAYS = auto()  # str, such as Mon-Fri


MONEY_KINDS = (Kind.MONEY, Kind.MONEY_PER_KM, Kind.MONEY_PER_YEAR)


class Group(Enum):
    """Columns that few fleets need, which are shown and exported only where they are used."""

    HOURS = auto()
    TASKS = auto()
    LEEWAY = auto()
    USUAL_WORK = auto()
    LAST_VISIT = auto()
    DUE_DATES = auto()
    ASSUMED = auto()
    DISPATCH_STATE = auto()
    SERIES = auto()
    BACKLOG = auto()
    STORAGE = auto()
    OWNING = auto()
    LEAVING = auto()
    RETURNING = auto()
    SPENT = auto()
    WORKING_DAYS = auto()
    TERMS = auto()
    TURNAROUND = auto()
    WHERE = auto()
    RISKS = auto()  # only scenarios use these, so they put no run out of date


NAMED = ("policy", "level", "type", "vehicle", "job", "workshop")  # what a column can refer to


@dataclass(frozen=True, slots=True)
class Column:
    name: str  # the header in files
    field: str  # the row's attribute, or the LastVisit's when `level` is set
    kind: Kind
    required: bool = False  # a cell may not be blank
    blank: Any = None  # what a blank cell means
    refers_to: str | None = None  # one of NAMED
    level: str | None = None
    group: Group | None = None
    choices: tuple[str, ...] = ()
    needed_without: str | None = None  # a table needs this column unless it has that one
    is_remark: bool = False  # it decides nothing

    @property
    def names(self) -> str | None:
        """What it gives a name to, if other columns can refer to that."""
        return self.name if self.name in NAMED and not self.refers_to else None

    def get(self, row: Any) -> Any:
        if self.level is None:
            return getattr(row, self.field)
        for entry in row.history:
            if entry.level == self.level:
                return getattr(entry, self.field)
        return None

    def set(self, row: Any, value: Any) -> Any:
        """A copy of the row with this cell changed."""
        if self.level is None:
            return replace(row, **{self.field: value})
        entries = {entry.level: entry for entry in row.history}
        entry = entries.get(self.level, LastVisit(self.level))
        entries[self.level] = replace(entry, **{self.field: value})
        kept = (entries[level] for level in sorted(entries) if entries[level] != LastVisit(level))
        return replace(row, history=tuple(kept))


@cache
def history_columns(level: str) -> tuple[Column, ...]:
    return (
        Column(f"{level}_date", "back", Kind.DATE, level=level),
        Column(f"{level}_km", "km", Kind.KM, level=level),
        Column(f"{level}_odometer", "odometer", Kind.KM, level=level),
        Column(f"{level}_hours", "hours", Kind.HOURS, level=level, group=Group.HOURS),
        Column(f"{level}_hour_meter", "hour_meter", Kind.HOURS, level=level, group=Group.HOURS),
        Column(f"{level}_due", "due", Kind.DATE, level=level, group=Group.DUE_DATES),
        Column(f"{level}_assumed", "assumed", Kind.FLAG, level=level, group=Group.ASSUMED),
    )


class RowId(NamedTuple):
    """Which row of a table it is. It does not change as other rows come and go, except among rows
    that are alike in all these cells."""

    cells: tuple[Any, ...]  # those of the table's `key`, and then of its `tiebreak`
    repeat: int = 0  # how many earlier rows have the same


@dataclass(frozen=True, slots=True)
class Table:
    name: str  # the file's or sheet's name, and the project's attribute
    row_type: type
    columns: tuple[Column, ...]
    key: tuple[str, ...] = ()  # the columns that say which row it is
    tiebreak: tuple[str, ...] = ()  # and those that tell rows apart which may share a key

    @property
    def identity(self) -> list[Column]:
        return [c for name in self.key + self.tiebreak for c in self.columns if c.name == name]

    def identified(self, rows: Iterable[Any]) -> dict[RowId, Any]:
        """All the rows, in their order."""
        columns = self.identity
        seen: Counter[tuple[Any, ...]] = Counter()
        found = {}
        for row in rows:
            cells = tuple(column.get(row) for column in columns)
            found[RowId(cells, seen[cells])] = row
            seen[cells] += 1
        return found

    def filled_cells(self, row: Any) -> Iterator[tuple[Column, Any]]:
        for column in self.columns:
            if (value := getattr(row, column.field)) != column.blank:
                yield column, value
        for entry in getattr(row, "history", ()):
            for column in history_columns(entry.level):
                if (value := getattr(entry, column.field)) is not None:
                    yield column, value


def _optional(name: str, kind: Kind, group: Group | None = None, **more: Any) -> Column:
    return Column(name, name, kind, group=group, **more)


def _levels(name: str, group: Group) -> Column:
    return _optional(name, Kind.NAMES, group, blank=(), refers_to="level")


_MONTHS = (Column("from", "first", Kind.MONTH), Column("to", "last", Kind.MONTH))
_VEHICLE = Column("vehicle", "vehicle", Kind.NAME, required=True, refers_to="vehicle")

POLICIES = Table(
    "policies",
    Level,
    (
        Column("policy", "policy", Kind.NAME, required=True),
        Column("level", "name", Kind.NAME, required=True),
        Column("time_limit", "time_limit", Kind.TIME_LIMIT),
        Column("km_limit", "km_limit", Kind.KM),
        Column("duration_days", "duration_days", Kind.DURATION),
        Column("cost", "cost", Kind.MONEY),
        Column("early_days", "early_days", Kind.DAYS, blank=0),
        Column("advance_days", "advance_days", Kind.DAYS, blank=0),
        _optional("hours_limit", Kind.HOURS, Group.HOURS),
        _optional("separate", Kind.FLAG, Group.TASKS, blank=False),
        _levels("covered_by", Group.TASKS),
        _optional("early_km", Kind.KM, Group.LEEWAY, blank=0.0),
        _optional("merge_days", Kind.DAYS, Group.LEEWAY, blank=0),
        _optional("tolerance_percent", Kind.PERCENT, Group.LEEWAY, blank=0.0),
        _optional("overrun_percent", Kind.PERCENT, Group.RISKS, blank=0.0),
    ),
    key=("policy", "level"),
)
TYPES = Table(
    "types",
    VehicleType,
    (
        Column("type", "name", Kind.NAME, required=True),
        Column("policy", "policy", Kind.NAME, required=True, refers_to="policy"),
        _optional("failures_per_100k_km", Kind.RATE, Group.RISKS, blank=0.0),
        _optional("repair_days", Kind.DURATION, Group.RISKS, blank=0.0),
        _optional("repair_cost", Kind.MONEY, Group.RISKS, blank=0.0),
        _optional("cost_per_year", Kind.MONEY_PER_YEAR, Group.OWNING, blank=0.0),
    ),
    key=("type",),
)
VEHICLES = Table(
    "vehicles",
    Vehicle,
    (
        Column("vehicle", "name", Kind.NAME, required=True),
        Column("type", "type", Kind.NAME, required=True, refers_to="type"),
        Column("in_service", "in_service", Kind.DATE),
        Column("odometer", "odometer", Kind.KM),
        Column("workshop_level", "workshop_level", Kind.NAME, refers_to="level"),
        Column("back_on", "back_on", Kind.DATE),
        *_MONTHS,
        _optional("leaves_as", Kind.CHOICE, Group.LEAVING, choices=tuple(map(str, LeavesAs))),
        _optional("return_level", Kind.NAME, Group.RETURNING, refers_to="level"),
        _optional("return_percent", Kind.PERCENT, Group.RETURNING),
        Column("current_job", "current_job", Kind.NAME, refers_to="job"),
        _optional("hour_meter", Kind.HOURS, Group.HOURS),
        _optional("km_per_day", Kind.KM_PER_DAY, Group.USUAL_WORK),
        _optional("km_per_year", Kind.KM_PER_YEAR, Group.USUAL_WORK),
        _optional("hours_per_day", Kind.HOURS_PER_DAY, Group.USUAL_WORK),
        _optional("last_level", Kind.NAME, Group.LAST_VISIT, refers_to="level"),
        _optional("last_date", Kind.DATE, Group.LAST_VISIT),
        _optional("last_km", Kind.KM, Group.LAST_VISIT),
        _levels("workshop_tasks", Group.DISPATCH_STATE),
        _optional("back_part_day", Kind.DURATION, Group.DISPATCH_STATE, blank=0.0),
        _levels("waiting_for", Group.DISPATCH_STATE),
        _optional("waiting_since", Kind.DATE, Group.DISPATCH_STATE),
        _levels("booked_for", Group.DISPATCH_STATE),
        _optional("stands_in", Kind.NAME, Group.DISPATCH_STATE, refers_to="job"),
        _optional("at_workshop", Kind.NAMES, Group.WHERE, blank=(), refers_to="workshop"),
        _optional("away_since", Kind.DATE, Group.WHERE),
    ),
    key=("vehicle",),
)
JOBS = Table(
    "jobs",
    Job,
    (
        Column("job", "name", Kind.NAME, required=True),
        Column("km_per_day", "km_per_day", Kind.KM_PER_DAY, needed_without="hours_per_day"),
        *_MONTHS,
        Column("types", "types", Kind.NAMES, blank=(), refers_to="type"),
        Column("hire_per_day", "hire_per_day", Kind.MONEY, blank=0.0),
        Column("hire_per_km", "hire_per_km", Kind.MONEY_PER_KM, blank=0.0),
        _optional("hours_per_day", Kind.HOURS_PER_DAY, Group.HOURS),
        _optional("count", Kind.COUNT, Group.SERIES),
        _optional("season", Kind.SEASON, Group.SERIES, blank=()),
    ),
    key=("job", "from"),
    tiebreak=("season",),
)
WORKSHOPS = Table(
    "workshops",
    Workshop,
    (
        Column("workshop", "name", Kind.NAME, required=True),
        Column("bays", "bays", Kind.COUNT, required=True),
        Column("levels", "levels", Kind.NAMES, required=True, blank=(), refers_to="level"),
        Column("policies", "policies", Kind.NAMES, blank=(), refers_to="policy"),
        Column("from", "first", Kind.FIRST_DAY),
        Column("to", "last", Kind.LAST_DAY),
        _optional("queue", Kind.FLAG, blank=False),
        _optional("working_days", Kind.WEEKDAYS, Group.WORKING_DAYS),
        _optional("price_percent", Kind.SHARE, Group.TERMS),
        _optional("duration_percent", Kind.SHARE, Group.TERMS),
        _optional("transfer_days", Kind.DAYS, Group.TERMS),
        _optional("transfer_cost", Kind.MONEY, Group.TERMS),
        _optional("after_days", Kind.DAYS, Group.TERMS),
        _optional("turnaround_days", Kind.DAYS, Group.TURNAROUND),
        _optional("cost_per_bay_year", Kind.MONEY_PER_YEAR, Group.OWNING),
    ),
    key=("workshop", "from"),
    tiebreak=("to",),
)
CLOSURES = Table(
    "closures",
    Closure,
    (
        _optional("workshop", Kind.NAME, refers_to="workshop"),
        Column("from", "first", Kind.FIRST_DAY, required=True),
        Column("to", "last", Kind.LAST_DAY),
        _optional("every_year", Kind.FLAG, blank=False),
        _optional("reason", Kind.NAME, is_remark=True),
    ),
    key=("workshop", "from"),
    tiebreak=("to",),
)
TAKEN_BAYS = Table(
    "taken_bays",
    TakenBay,
    (
        Column("workshop", "workshop", Kind.NAME, required=True, refers_to="workshop"),
        Column("to", "last", Kind.LAST_DAY, required=True),
    ),
    key=("workshop", "to"),
)
PINS = Table(
    "pins",
    Pin,
    (
        _VEHICLE,
        Column("job", "job", Kind.NAME, refers_to="job"),
        *_MONTHS,
        _optional("stored", Kind.FLAG, Group.STORAGE, blank=False),
    ),
    key=("vehicle", "from"),
    tiebreak=("to",),
)
# Bookings and completed visits have these.
VISIT_COLUMNS = (
    _VEHICLE,
    Column("level", "level", Kind.NAME, required=True, refers_to="level"),
    Column("date", "day", Kind.DATE, required=True),
)
WHERE = _optional("workshop", Kind.NAME, Group.WHERE, refers_to="workshop")
BOOKINGS = Table(
    "bookings",
    Booking,
    (
        *VISIT_COLUMNS,
        _optional("until_then", Kind.CHOICE, Group.BACKLOG, choices=tuple(map(str, UntilThen))),
        WHERE,
    ),
    key=("vehicle", "level"),
    tiebreak=("date",),
)
BUDGETS = Table(
    "budgets",
    Budget,
    (
        Column("year", "year", Kind.YEAR, required=True),
        Column("cap", "cap", Kind.MONEY_PER_YEAR, required=True),
        _optional("levels", Kind.NAMES, blank=(), refers_to="level"),
        _optional("spent", Kind.MONEY, Group.SPENT),
    ),
    key=("year",),
)

_METERS = (_optional("odometer", Kind.KM), _optional("hour_meter", Kind.HOURS, Group.HOURS))
# The logs decide no figure: an import or a closing turns them into the vehicles' counters.
SERVICES = Table(
    "services",
    Service,
    (
        *VISIT_COLUMNS,
        *_METERS,
        _optional("km", Kind.KM, Group.LAST_VISIT),
        _optional("start", Kind.DATE),
        _optional("cost", Kind.MONEY),
        WHERE,
    ),
    key=("vehicle", "date", "level"),
)
READINGS = Table(
    "readings",
    MeterReading,
    (
        _VEHICLE,
        VISIT_COLUMNS[2],
        replace(_METERS[0], needed_without="hour_meter"),
        _METERS[1],
        _optional("new_meter", Kind.FLAG, blank=False),
    ),
    key=("vehicle", "date"),
)
LOGS = {table.name: table for table in (SERVICES, READINGS)}

ON_CYCLE = "on cycle"  # not translated
# The project's optional settings. They decide figures, and are blank unless they are used.
RULE_SETTINGS = (
    _optional("stand_in_days", Kind.DAYS),
    _optional("stand_in_cost", Kind.MONEY, blank=0.0),
    _optional("hire_per_day", Kind.MONEY, blank=0.0),
    _optional("unknown_levels", Kind.CHOICE, choices=(ON_CYCLE,)),
    _optional("jobs_known", Kind.FLAG, blank=False),
    _optional("year_starts", Kind.MONTH_OF_YEAR),
    _optional("inflation_percent", Kind.PERCENT, blank=0.0),
    _optional("price_year", Kind.YEAR),
    _optional("discount_percent", Kind.PERCENT, blank=0.0),
    _optional("merge_short_visits", Kind.FLAG, blank=False),
)

# These only steer a revision, so they put no run out of date.
REVISION_SETTINGS = (
    _optional("firm_months", Kind.COUNT),
    _optional("slot_change_cost", Kind.MONEY),
)
# What a variant's change costs, and from when. They only enter its comparison with the main case.
PRICE_TAG_SETTINGS = (
    _optional("change_from", Kind.MONTH),
    _optional("yearly_price", Kind.MONEY_PER_YEAR),
    _optional("purchase_price", Kind.MONEY),
    _optional("life_years", Kind.COUNT),
    _optional("yearly_income", Kind.MONEY_PER_YEAR),
)
OPTIONAL_SETTINGS = (*RULE_SETTINGS, *REVISION_SETTINGS, *PRICE_TAG_SETTINGS)
# Most projects have no rows of these, and then their files and exports leave them out.
RARE = (BUDGETS, CLOSURES, TAKEN_BAYS)
TABLES = {
    table.name: table
    for table in (POLICIES, TYPES, VEHICLES, JOBS, WORKSHOPS, PINS, BOOKINGS, *RARE)
}
NEEDED = (POLICIES.name, VEHICLES.name)  # no project can do without these
