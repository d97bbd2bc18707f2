"""The tables and their columns, described once for the checks, the files and the editors."""

from __future__ import annotations

from dataclasses import dataclass, replace
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from railplanner.model.rows import (
    Booking,
    Job,
    LastVisit,
    Level,
    Pin,
    Vehicle,
    VehicleType,
    Workshop,
)

if TYPE_CHECKING:
    from railplanner.model.project import Project


class Kind(Enum):
    NAME = auto()  # str
    NAMES = auto()  # tuple of str; split at "|" in a cell
    KM = auto()  # float
    KM_PER_DAY = auto()  # float
    MONEY = auto()  # float
    MONEY_PER_KM = auto()  # float
    DURATION = auto()  # float, in days
    DAYS = auto()  # int
    COUNT = auto()  # int
    TIME_LIMIT = auto()  # TimeLimit
    MONTH = auto()  # Month
    DATE = auto()  # date
    FIRST_DAY = auto()  # date; a month in a cell means its first day
    LAST_DAY = auto()  # date; a month in a cell means its last day


@dataclass(frozen=True, slots=True)
class Column:
    name: str  # the header in files
    field: str  # the row's attribute, or the LastVisit's when `level` is set
    kind: Kind
    required: bool = False  # a cell may not be blank
    blank: Any = None  # what a blank cell means
    refers_to: str | None = None  # "policy", "level", "type", "vehicle" or "job"
    level: str | None = None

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


def history_columns(level: str) -> tuple[Column, ...]:
    return (
        Column(f"{level}_date", "back", Kind.DATE, level=level),
        Column(f"{level}_km", "km", Kind.KM, level=level),
        Column(f"{level}_odometer", "odometer", Kind.KM, level=level),
    )


@dataclass(frozen=True, slots=True)
class Table:
    name: str  # the file's or sheet's name, and the project's attribute
    row_type: type
    columns: tuple[Column, ...]
    optional: bool = False

    def columns_for(self, project: Project) -> tuple[Column, ...]:
        """The fixed columns and, for vehicles, three more for each level's history."""
        if self.row_type is not Vehicle:
            return self.columns
        recorded = (entry.level for vehicle in project.vehicles for entry in vehicle.history)
        levels = dict.fromkeys((*project.level_names, *recorded))
        return self.columns + tuple(column for name in levels for column in history_columns(name))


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
        Column("duration_days", "duration_days", Kind.DURATION, required=True),
        Column("cost", "cost", Kind.MONEY, required=True),
        Column("early_days", "early_days", Kind.DAYS, blank=0),
        Column("advance_days", "advance_days", Kind.DAYS, blank=0),
    ),
)
TYPES = Table(
    "types",
    VehicleType,
    (
        Column("type", "name", Kind.NAME, required=True),
        Column("policy", "policy", Kind.NAME, required=True, refers_to="policy"),
    ),
    optional=True,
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
        Column("current_job", "current_job", Kind.NAME, refers_to="job"),
    ),
)
JOBS = Table(
    "jobs",
    Job,
    (
        Column("job", "name", Kind.NAME, required=True),
        Column("km_per_day", "km_per_day", Kind.KM_PER_DAY, required=True),
        *_MONTHS,
        Column("types", "types", Kind.NAMES, blank=(), refers_to="type"),
        Column("hire_per_day", "hire_per_day", Kind.MONEY, blank=0.0),
        Column("hire_per_km", "hire_per_km", Kind.MONEY_PER_KM, blank=0.0),
    ),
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
    ),
    optional=True,
)
PINS = Table(
    "pins", Pin, (_VEHICLE, Column("job", "job", Kind.NAME, refers_to="job"), *_MONTHS), True
)
BOOKINGS = Table(
    "bookings",
    Booking,
    (
        _VEHICLE,
        Column("level", "level", Kind.NAME, required=True, refers_to="level"),
        Column("date", "day", Kind.DATE, required=True),
    ),
    optional=True,
)

TABLES = {
    table.name: table for table in (POLICIES, TYPES, VEHICLES, JOBS, WORKSHOPS, PINS, BOOKINGS)
}
