"""The rows of a project's tables, in the planner's units: km, days and money."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from railplanner.model.dates import Month, TimeLimit


@dataclass(frozen=True, slots=True)
class Level:
    """One level of a maintenance policy. A policy's rows come lightest first."""

    policy: str
    name: str
    time_limit: TimeLimit | None
    km_limit: float | None
    duration_days: float
    cost: float
    early_days: int = 0
    advance_days: int = 0


@dataclass(frozen=True, slots=True)
class VehicleType:
    name: str
    policy: str


@dataclass(frozen=True, slots=True)
class LastVisit:
    """When a vehicle came back from a level, and its km since or its odometer then."""

    level: str
    back: date | None = None
    km: float | None = None
    odometer: float | None = None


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


@dataclass(frozen=True, slots=True)
class Job:
    """A job in the months `first` to `last`. Rows of one name are one job."""

    name: str
    km_per_day: float
    first: Month | None = None
    last: Month | None = None
    types: tuple[str, ...] = ()
    hire_per_day: float = 0.0
    hire_per_km: float = 0.0


@dataclass(frozen=True, slots=True)
class Workshop:
    """A workshop's bays on the days `first` to `last`. Rows of one name are one workshop."""

    name: str
    bays: int
    levels: tuple[str, ...]
    policies: tuple[str, ...] = ()
    first: date | None = None
    last: date | None = None


@dataclass(frozen=True, slots=True)
class Pin:
    """Fixes a vehicle's job, or keeps it spare when `job` is None."""

    vehicle: str
    job: str | None
    first: Month | None = None
    last: Month | None = None


@dataclass(frozen=True, slots=True)
class Booking:
    vehicle: str
    level: str
    day: date


def heavy_levels(levels: Sequence[Level]) -> list[int]:
    """Which of a policy's levels a planner follows one by one: a week or more, and the top one."""
    return [k for k, level in enumerate(levels) if level.duration_days >= 7 or k + 1 == len(levels)]


def rank_of(name: str, levels: Sequence[Level]) -> int:
    """A level's place in its policy, the lightest being 0."""
    return [level.name for level in levels].index(name)


def places_of(names: Iterable[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}
