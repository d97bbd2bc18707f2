"""What a simulation's log says, in the planner's terms: visits, waits, stand-ins and lapses."""

from dataclasses import dataclass
from datetime import date, timedelta
from enum import IntEnum

import numpy as np

from railplanner.model import Booking, Level, Project
from railplanner.model.counters import COUNTERS
from railplanner.model.rows import grouped_by
from railplanner.model.units import CENTS, METRES_PER_KM, MINUTES_PER_DAY
from railplanner.simulation.arrays import records
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import ALONGSIDE, EVENT, NEVER, Record, Records
from railplanner.simulation.kernel.counters import used_since
from railplanner.simulation.kernel.modes import choice_in
from railplanner.text import tr


class Trigger(IntEnum):
    TIME = records.BY_TIME
    KM = records.BY_KM
    BOOKED = records.BY_BOOKING
    UNDER_WAY = records.UNDER_WAY
    HOURS = records.BY_HOURS
    MERGED = records.BY_MERGING

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")

    @property
    def label(self) -> str:
        return {
            Trigger.TIME: tr("due by time"),
            Trigger.KM: tr("due by km"),
            Trigger.HOURS: tr("due by hours"),
            Trigger.BOOKED: tr("booked"),
            Trigger.UNDER_WAY: tr("under way at the start"),
            Trigger.MERGED: tr("merged with another visit"),
        }[self]


# `level` indexes the vehicle's policy; `start` and `back` are days from the horizon's start;
# `days` is the downtime inside the horizon; `km` and `hours` are the level's when the visit began,
# and `used` is the share of its interval that they or the time had used. `workshop` is a place in
# the outcome's `workshops`, or -1, and `choice` the place of its mode among the level's. Its
# bay is free again on the morning of `bay_until`, which is `bay_from` if it takes none.
VISIT = np.dtype(
    [
        ("vehicle", "i2"),
        ("level", "i1"),
        ("trigger", "i1"),
        ("start", "i4"),
        ("back", "i4"),
        ("days", "f8"),
        ("cost", "f8"),
        ("km", "f8"),
        ("waited", "i4"),
        ("hours", "f8"),
        ("used", "f4"),
        ("workshop", "i2"),
        ("choice", "i1"),
        ("bay_from", "i4"),
        ("bay_until", "i4"),
    ]
)


@dataclass(frozen=True, slots=True)
class StandIn:
    """A spare runs a job, from one day to another, both included."""

    vehicle: str
    job: str
    first: date
    last: date


@dataclass(frozen=True, slots=True)
class Wait:
    """A vehicle stands and waits for a visit, from one day to another, both included."""

    vehicle: str
    level: str
    first: date
    last: date
    for_money: bool = False


@dataclass(frozen=True, slots=True)
class LimitPassed:
    """How far past a level's limits a vehicle was `until` its visit, or its last day in the plan.

    `allowed_by` is "tolerance" or "extension".
    """

    vehicle: str
    level: str
    allowed_by: str
    until: date
    days: int
    km: float
    hours: float


def visits_in(log: Records, ends: Records) -> Records:
    """The visits among the events, as VISIT. `ends` is the day after each vehicle's last."""
    log = log[log["kind"] < records.WAIT]
    visits = np.empty(len(log), VISIT)
    for name, source in (
        ("trigger", "kind"),
        ("back", "end"),
        ("used", "share"),
        ("workshop", "site"),
    ):
        visits[name] = log[source]
    for name in ("vehicle", "level", "start", "waited", "choice", "bay_from", "bay_until"):
        visits[name] = log[name]
    end = ends[log["vehicle"]]
    part = log["remainder"] * (log["end"] < end) / MINUTES_PER_DAY
    days = np.minimum(log["end"], end) - log["start"] + part
    visits["days"] = np.where(log["remainder"] == ALONGSIDE, 0, days)
    visits["cost"] = log["price"] / CENTS
    visits["km"], visits["hours"] = log["used"].T / METRES_PER_KM
    return visits


def with_open_events(fleet: Fleet, log: Records, states: Records) -> Records:
    """The events other than visits, by start, with those that the end of the plan cuts short."""
    found = [log[log["kind"] >= records.WAIT]]
    is_open = (np.minimum(states["waiting_since"], states["stand_in_since"]) < states["day"]) | (
        states["overdue"] != 0
    )
    for vehicle in np.flatnonzero(is_open):
        state, policy = states[vehicle], fleet.policies[fleet.vehicles["policy"][vehicle]]
        awaited = int(state["awaited"] & policy["nested"] or state["awaited"])
        rows = [
            (records.WAIT, awaited.bit_length() - 1, state["waiting_since"]),
            (records.MONEY_WAIT, awaited.bit_length() - 1, state["unfunded_since"]),
            (records.STAND_IN, 0, state["stand_in_since"]),
        ]
        rows = [row for row in rows if row[2] < state["day"]] + [
            (records.EXTENSION if state["extended"] >> k & 1 else records.TOLERANCE, k, due)
            for k, due in enumerate(state["due"][: policy["levels"]])
            if state["overdue"] >> k & 1
        ]
        events = np.zeros(len(rows), EVENT)
        events["kind"], events["level"], events["start"] = np.array(rows).T
        events["vehicle"], events["end"], events["job"] = vehicle, state["day"], state["job"]
        events["choice"] = [choice_in(int(state["wanted"]), level) for _, level, _ in rows]
        events["used"] = used_since(policy, state)[:, events["level"]].T
        found.append(events)
    events = np.concatenate(found)
    is_span = np.isin(events["kind"], (records.WAIT, records.STAND_IN))
    first_days = fleet.vehicles["first_day"][events["vehicle"]]
    events["start"] = np.where(is_span, np.maximum(events["start"], first_days), events["start"])
    events = events[~is_span | (events["start"] < events["end"])]
    return events[np.lexsort((events["vehicle"], events["start"]))]


def by_cause(waits: Records, for_money: Records) -> Records:
    """The waits in stretches of one cause, by start: MONEY_WAIT for money, and else WAIT."""
    if not len(for_money):
        return waits
    pieces = list(for_money)
    unfunded = grouped_by(for_money, lambda event: int(event["vehicle"]))
    for wait in waits:
        own = unfunded.get(int(wait["vehicle"]), ())
        inside = [e for e in own if wait["start"] <= e["start"] < wait["end"]]
        edges = [
            wait["start"],
            *(e[edge] for e in inside for edge in ("start", "end")),
            wait["end"],
        ]
        for start, end in zip(edges[::2], edges[1::2], strict=True):
            if start < end:
                pieces.append(piece := wait.copy())
                piece["start"], piece["end"] = start, end
    events = np.array(pieces, EVENT)
    return events[np.lexsort((events["vehicle"], events["start"]))]


class Describer:
    """Gives names and dates to events."""

    def __init__(self, project: Project) -> None:
        self._project = project

    def date_of(self, day: int) -> date:
        return self._project.start.first_day + timedelta(int(day))

    def level_of(self, event: Record) -> Level:
        vehicle = self._project.vehicles[int(event["vehicle"])]
        return self._project.levels_of(vehicle)[int(event["level"])]

    def _names(self, event: Record) -> tuple[str, str]:
        return self._project.vehicle_names[event["vehicle"]], self.level_of(event).name

    def _span(self, event: Record) -> tuple[date, date]:
        return self.date_of(event["start"]), self.date_of(event["end"] - 1)

    def stand_in(self, event: Record) -> StandIn:
        job = self._project.job_names[event["job"]]
        return StandIn(self._project.vehicle_names[event["vehicle"]], job, *self._span(event))

    def wait(self, event: Record) -> Wait:
        for_money = bool(event["kind"] == records.MONEY_WAIT)
        return Wait(*self._names(event), *self._span(event), for_money)

    def lapse(self, event: Record) -> Booking:
        return Booking(*self._names(event), self.date_of(event["start"]))

    def limit_passed(self, event: Record) -> LimitPassed:
        limits = (counter.limit(self.level_of(event)) for counter in COUNTERS)
        km, hours = (
            0.0 if limit is None else max(int(used) - limit, 0) / METRES_PER_KM
            for used, limit in zip(event["used"], limits, strict=True)
        )
        days = max(int(event["end"] - event["start"]), 0) if event["start"] < NEVER else 0
        cause = "extension" if event["kind"] == records.EXTENSION else "tolerance"
        return LimitPassed(*self._names(event), cause, self.date_of(event["end"]), days, km, hours)
