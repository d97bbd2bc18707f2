"""The rows of a project's tables, in the planner's units: km, days and money."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from typing import Any, TypeVar

from railplanner.model.dates import Month, TimeLimit
from railplanner.model.units import DAYS_PER_YEAR

_HEAVY_DAYS = 7
_RARE_KM, _RARE_HOURS = 100_000, 2_000


@dataclass(frozen=True, slots=True)
class Level:
    """One level of a maintenance policy. A policy's rows come lightest first."""

    policy: str
    name: str
    time_limit: TimeLimit | None
    km_limit: float | None
    duration_days: float | None
    cost: float | None
    early_days: int = 0
    advance_days: int = 0
    hours_limit: float | None = None
    separate: bool = False
    covered_by: tuple[str, ...] = ()
    merge_days: int = 0
    tolerance_percent: float = 0.0
    overrun_percent: float = 0.0
    early_km: float = 0.0

    @property
    def days(self) -> float:
        return self.duration_days or 0.0

    @property
    def price(self) -> float:
        return self.cost or 0.0


@dataclass(frozen=True, slots=True)
class VehicleType:
    name: str
    policy: str
    failures_per_100k_km: float = 0.0
    repair_days: float = 0.0
    repair_cost: float = 0.0
    cost_per_year: float = 0.0


@dataclass(frozen=True, slots=True)
class LastVisit:
    """When a vehicle came back from a level, and its km and hours since or its meters then.

    `due`, the day on which the level next falls due, may stand in place of `back`. Re-planning
    sets `assumed` where the values go back to an assumption.
    """

    level: str
    back: date | None = None
    km: float | None = None
    odometer: float | None = None
    hours: float | None = None
    hour_meter: float | None = None
    due: date | None = None
    assumed: bool | None = None


class LeavesAs(StrEnum):
    """What becomes of a vehicle after its last month."""

    SOLD = "sold"
    SCRAPPED = "scrapped"
    RETURNED = "returned"


@dataclass(frozen=True, slots=True)
class Vehicle:
    name: str
    type: str
    in_service: date | None = None
    odometer: float | None = None
    workshop_level: str | None = None
    back_on: date | None = None
    first: Month | None = None
    last: Month | None = None
    current_job: str | None = None
    history: tuple[LastVisit, ...] = ()
    hour_meter: float | None = None
    km_per_day: float | None = None
    km_per_year: float | None = None
    hours_per_day: float | None = None
    last_level: str | None = None
    last_date: date | None = None
    last_km: float | None = None
    workshop_tasks: tuple[str, ...] = ()
    back_part_day: float = 0.0
    waiting_for: tuple[str, ...] = ()
    waiting_since: date | None = None
    booked_for: tuple[str, ...] = ()
    stands_in: str | None = None
    leaves_as: str | None = None
    return_level: str | None = None
    return_percent: float | None = None
    at_workshop: tuple[str, ...] = ()
    away_since: date | None = None

    @property
    def leaves_for_good(self) -> bool:
        """Whether nobody pays for the km that are left in it when it leaves."""
        return self.last is not None and self.leaves_as in (LeavesAs.SCRAPPED, LeavesAs.RETURNED)

    @property
    def has_return_condition(self) -> bool:
        is_returned = self.leaves_for_good and self.leaves_as == LeavesAs.RETURNED
        return is_returned and bool(self.return_level and self.return_percent)

    @property
    def usual_km(self) -> float | None:
        """The km a day of its usual work, however they are given."""
        if self.km_per_day is None and self.km_per_year is not None:
            return self.km_per_year / DAYS_PER_YEAR
        return self.km_per_day

    @property
    def has_usual_work(self) -> bool:
        return self.usual_km is not None or self.hours_per_day is not None

    @property
    def under_way(self) -> tuple[str, ...]:
        """The levels that it is in the workshop for on its first day."""
        return (self.workshop_level, *self.workshop_tasks) if self.workshop_level else ()

    def in_for(self, levels: Sequence[str], back_on: date | None) -> "Vehicle":
        """With other visits under way, or none, and nothing left of what was said of the old."""
        return replace(
            self,
            workshop_level=levels[0] if levels else None,
            workshop_tasks=tuple(levels[1:]),
            back_on=back_on,
            back_part_day=0.0,
            at_workshop=(),
            away_since=None,
        )


@dataclass(frozen=True, slots=True)
class Job:
    """A job in the months `first` to `last`. Rows of one name are one job, or `count` equal ones.

    `season` holds the months of every year in which it runs, January being 1.
    """

    name: str
    km_per_day: float | None
    first: Month | None = None
    last: Month | None = None
    types: tuple[str, ...] = ()
    hire_per_day: float = 0.0
    hire_per_km: float = 0.0
    hours_per_day: float | None = None
    count: int | None = None
    season: tuple[int, ...] = ()

    @property
    def km(self) -> float:
        return self.km_per_day or 0.0


@dataclass(frozen=True, slots=True)
class Workshop:
    """A workshop's bays on the days `first` to `last`. Rows of one name are one workshop, and any
    one of them may state its terms. `working_days` are like "Mon-Fri" or "Mon|Wed|Sat"."""

    name: str
    bays: int
    levels: tuple[str, ...]
    policies: tuple[str, ...] = ()
    first: date | None = None
    last: date | None = None
    queue: bool = False
    cost_per_bay_year: float | None = None
    working_days: str | None = None
    price_percent: float | None = None
    duration_percent: float | None = None
    transfer_days: int | None = None
    transfer_cost: float | None = None
    after_days: int | None = None
    turnaround_days: int | None = None

    @property
    def is_dated(self) -> bool:
        return self.first is not None or self.last is not None


@dataclass(frozen=True, slots=True)
class Closure:
    """Days without work, both included, at one workshop or, for None, at all. Without a `last`,
    it is one day."""

    workshop: str | None
    first: date
    last: date | None = None
    every_year: bool = False
    reason: str | None = None


@dataclass(frozen=True, slots=True)
class TakenBay:
    """A bay, or a unit of an exchange pool, that no visit can have up to the day `last`."""

    workshop: str
    last: date


@dataclass(frozen=True, slots=True)
class Pin:
    """Fixes a vehicle's job, or keeps it spare when `job` is None."""

    vehicle: str
    job: str | None
    first: Month | None = None
    last: Month | None = None
    stored: bool = False


class UntilThen(StrEnum):
    """What a vehicle does if a level falls due before the date that is booked for it."""

    WAIT = "wait"
    RUN = "run"


@dataclass(frozen=True, slots=True)
class Booking:
    vehicle: str
    level: str
    day: date
    until_then: str | None = None
    workshop: str | None = None


@dataclass(frozen=True, slots=True)
class Lock(Booking):
    """Among a plan's bookings: one that holds in that plan as the project's own do in all, and that
    a search from that plan keeps."""


@dataclass(frozen=True, slots=True)
class Budget:
    """A budget year's cap on the visits of `levels`, or else on the heavy ones, in that year's
    money. `spent` is what went from it in the months before the project's own."""

    year: int
    cap: float
    levels: tuple[str, ...] = ()
    spent: float | None = None


@dataclass(frozen=True, slots=True)
class MeterReading:
    """A row of the log: a vehicle's meters as `day` ends. A `new_meter` counts on from here."""

    vehicle: str
    day: date
    odometer: float | None = None
    hour_meter: float | None = None
    new_meter: bool = False

    @property
    def key(self) -> tuple[str, date, bool]:
        """The old meter's last reading may be of the same day as the new one's first."""
        return self.vehicle, self.day, self.new_meter


@dataclass(frozen=True, slots=True)
class Service:
    """A row of the log: a visit from which the vehicle came back on `day`. `km` are those that it
    had run since, when the row was given."""

    vehicle: str
    level: str
    day: date
    odometer: float | None = None
    hour_meter: float | None = None
    km: float | None = None
    start: date | None = None
    cost: float | None = None
    workshop: str | None = None

    @property
    def key(self) -> tuple[str, str, date]:
        return self.vehicle, self.level, self.day


Counted = TypeVar("Counted", Vehicle, LastVisit)
_Key = TypeVar("_Key")
_Item = TypeVar("_Item")


def with_cell(row: Counted, field: str, value: Any) -> Counted:
    return replace(row, **{field: value})


def heavy_levels(levels: Sequence[Level]) -> list[int]:
    """Which of a policy's levels a planner follows one by one: a week or more, and the top one.

    A level without a duration counts if it comes no more than about once a year.
    """
    top = max((k for k, level in enumerate(levels) if not level.separate), default=-1)
    return [
        k
        for k, level in enumerate(levels)
        if level.days >= _HEAVY_DAYS
        or k == top
        or (level.duration_days is None and _is_rare(level))
    ]


def _is_rare(level: Level) -> bool:
    if level.time_limit:
        return level.time_limit.fewest_days >= DAYS_PER_YEAR
    return (level.km_limit or 0) >= _RARE_KM or (level.hours_limit or 0) >= _RARE_HOURS


def included_in(rank: int, levels: Sequence[Level]) -> list[int]:
    """The places of the levels that a visit of this one starts afresh, its own among them."""
    own = levels[rank]
    return [
        k
        for k, level in enumerate(levels)
        if k == rank
        or (own.name in level.covered_by if level.separate else k < rank and not own.separate)
    ]


def rank_of(name: str, levels: Sequence[Level]) -> int:
    """A level's place in its policy, the lightest being 0."""
    return [level.name for level in levels].index(name)


def places_of(names: Iterable[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}


def grouped_by(items: Iterable[_Item], key: Callable[[_Item], _Key]) -> dict[_Key, list[_Item]]:
    groups: dict[_Key, list[_Item]] = {}
    for item in items:
        groups.setdefault(key(item), []).append(item)
    return groups
