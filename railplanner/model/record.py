"""What a project keeps of its past: agreed plans, the workshops' slots and closed months.

It is no input: the fields in RECORD are outside the fingerprint, and variants share them.
"""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date
from enum import IntEnum
from typing import TYPE_CHECKING, NamedTuple

from railplanner.model.dates import Month
from railplanner.model.packed import Packed
from railplanner.model.plan import Plan
from railplanner.model.results import Figures
from railplanner.model.rows import MeterReading, Service

if TYPE_CHECKING:
    from railplanner.model.project import Project

NOTICE_DAYS = 7  # a visit that moves by no more keeps the date that the workshop was given
USUAL_FIRM_MONTHS = 2
NO_SLOT = -1


class SlotState(IntEnum):
    OPEN = 0
    BEGUN = 1
    DROPPED = 2


class Slot(NamedTuple):
    """One heavy visit, for as long as it lives. Its number is its place among the project's slots.

    `start` and `back` are as last planned. `given` is the start that the workshop was last told, on
    the plan that began on `given_for`; it is None while no agreed plan has the visit.
    """

    vehicle: str
    level: str
    start: date
    back: date
    uid: str  # in calendars
    sequence: int = 0  # how often it has changed
    state: int = SlotState.OPEN
    given: date | None = None
    given_for: date | None = None
    workshop: str = ""  # the one that was told, if its level has a choice


class AgreedVisit(NamedTuple):
    slot: int
    vehicle: str
    level: str
    start: date
    back: date
    cost: float
    is_booked: bool
    workshop: str = ""


class LevelMonth(NamedTuple):
    """A level's visits in one month, which counts from the plan's start."""

    month: int
    level: str
    visits: int
    cost: float


@dataclass(frozen=True)
class AgreedPlan:
    """A plan as it was on the `day` that it was agreed. Later edits change none of its figures.

    `visits` are the heavy ones, and `levels` counts them all. Both are in cash. `budget` is each
    year's, and `job_km` the km a day that each of the plan's jobs was to run in its last month.
    """

    day: date
    note: str
    plan: Plan
    figures: Figures
    visits: Packed[AgreedVisit]
    levels: Packed[LevelMonth]
    budget: tuple[tuple[int, float], ...]
    job_km: tuple[float, ...]


class Source(IntEnum):
    """How it is known that a visit took place."""

    LOG = 0
    LIST = 1  # as a vehicle's last visit, in a fleet list
    TAKEN_AS_DONE = 2


class DoneVisit(NamedTuple):
    vehicle: str
    level: str
    start: date
    back: date
    cost: float
    source: int
    slot: int = NO_SLOT
    workshop: str = ""  # if its level has a choice


class VehicleMonth(NamedTuple):
    """`km` is as planned unless the meter was read; `is_read` if that was near both of the month's
    ends. A spare has an empty `job`."""

    vehicle: str
    job: str
    planned_km: float
    km: float
    days_out: float
    is_read: bool


@dataclass(frozen=True)
class ClosedMonth:
    """`figures` are the plan's for that month. `visits` are those that really began in it; the
    first closed month also has those that were under way. `returns` are the return charges, each
    with its level. Visits and charges are in the money of their day."""

    month: Month
    figures: Figures
    visits: Packed[DoneVisit]
    vehicles: Packed[VehicleMonth]
    returns: tuple[tuple[str, float], ...] = ()


@dataclass(frozen=True)
class BeforeClosing:
    """What it takes to take the last closing back.

    `project` is the project as it was, but of its logs and closed months it has only those that
    the closing replaced, and it has no agreed plans or variants. `readings` and `services` came
    with the closing, and `inputs` is the fingerprint that it left.
    """

    project: Project
    readings: tuple[MeterReading, ...]
    services: tuple[Service, ...]
    agreed_plans: int
    inputs: str


# The project's fields that are no inputs. A variant has those of its main case.
RECORD = ("readings", "services", "agreed_plans", "agreed_rest", "slots", "closed_months")
