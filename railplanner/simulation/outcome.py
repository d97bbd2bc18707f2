"""Everything that follows from a plan: figures, visits, years, workshop load."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import date, timedelta
from enum import IntEnum
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.model import Figures, Level, Plan, Project
from railplanner.model.bays import pools
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.rows import places_of
from railplanner.model.units import CENTS, METRES_PER_KM, MINUTES_PER_DAY
from railplanner.simulation import records
from railplanner.simulation.fleet import Fleet
from railplanner.simulation.replay import Replay


class Trigger(IntEnum):
    TIME = records.BY_TIME
    KM = records.BY_KM
    BOOKED = records.BY_BOOKING
    UNDER_WAY = records.UNDER_WAY

    def __str__(self) -> str:
        return self.name.lower().replace("_", " ")


# `level` indexes the vehicle's policy; `start` and `back` are days from the horizon's start;
# `days` is the downtime inside the horizon; `km` is the level's km when the visit began.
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
    ]
)

# One vehicle in one calendar year. The money fields are named as in Figures.
YEAR = np.dtype(
    [
        ("km", "f8"),
        ("availability_days", "f8"),
        ("maintenance_cost", "f8"),
        ("hire_cost", "f8"),
        ("reassignment_cost", "f8"),
        ("wear_change", "f8"),
        ("reassignments", "i8"),
    ]
)


@dataclass(frozen=True, eq=False)
class WorkshopLoad:
    """A workshop's bays, and the vehicles in it, on each day of the horizon."""

    name: str
    bays: NDArray[np.int32]
    load: NDArray[np.int32]


@dataclass(frozen=True, slots=True)
class Overload:
    """An unbroken stretch of days, both ends included, with more vehicles than bays."""

    workshop: str
    first: date
    last: date
    vehicle_days: int
    vehicles: tuple[str, ...]


class Outcome:
    """A simulated plan. Only `figures` is worked out at once; the rest on first use."""

    def __init__(self, project: Project, plan: Plan, fleet: Fleet) -> None:
        self.project = project
        self.plan = plan
        self.replay = Replay.of(project, plan, fleet)
        self.figures: Figures = self.replay.figures()

    def date_of(self, day: int) -> date:
        return self.project.start.first_day + timedelta(int(day))

    def level_of(self, visit: Any) -> Level:
        """The policy's row for one element of `visits`."""
        vehicle = self.project.vehicles[int(visit["vehicle"])]
        return self.project.levels_of(vehicle)[int(visit["level"])]

    @cached_property
    def visits(self) -> NDArray[Any]:
        """The visits that start inside the horizon, as VISIT, by vehicle and then by date."""
        return self._describe(self.replay.log(records.LOG_ALL))

    @cached_property
    def under_way(self) -> NDArray[Any]:
        """The visits that vehicles are in on their first day, as VISIT. They cost nothing here."""
        found = self._describe(self.replay.fleet.under_way)
        found["cost"] = 0
        return found

    def _describe(self, log: NDArray[Any]) -> NDArray[Any]:
        fleet = self.replay.fleet
        visits = np.empty(len(log), VISIT)
        for name in ("vehicle", "level", "trigger", "start", "back"):
            visits[name] = log[name]
        vehicle = log["vehicle"]
        policy, end = fleet.vehicles["policy"][vehicle], fleet.vehicles["end_day"][vehicle]
        remainder = fleet.policies["remainder"][policy, log["level"]]
        counts = (log["back"] < end) & (log["trigger"] != Trigger.UNDER_WAY)
        whole_days = np.minimum(log["back"], end) - log["start"]
        visits["days"] = whole_days + remainder * counts / MINUTES_PER_DAY
        visits["cost"] = fleet.policies["cost"][policy, log["level"]] / CENTS
        visits["km"] = log["metres"] / METRES_PER_KM
        return visits

    @cached_property
    def visit_levels(self) -> NDArray[np.int32]:
        """For each of `visits`, its level's place in the project's `level_names`."""
        return self.level_numbers(self.visits)

    def level_numbers(self, visits: NDArray[Any]) -> NDArray[np.int32]:
        places = places_of(self.project.level_names)
        table = np.zeros((len(self.project.levels_by_policy), MAX_LEVELS), np.int32)
        for row, levels in zip(table, self.project.levels_by_policy.values(), strict=True):
            row[: len(levels)] = [places[level.name] for level in levels]
        by_vehicle = table[self.replay.fleet.vehicles["policy"]]
        numbers: NDArray[np.int32] = by_vehicle[visits["vehicle"], visits["level"]]
        return numbers

    @cached_property
    def visit_years(self) -> NDArray[np.int16]:
        """For each of `visits`, its year's place in `years`."""
        fleet = self.replay.fleet
        firsts = fleet.month_starts[self._year_starts]
        by_day = (np.searchsorted(firsts, np.arange(fleet.days), side="right") - 1).astype(np.int16)
        years: NDArray[np.int16] = by_day[self.visits["start"]]
        return years

    @cached_property
    def km_per_day(self) -> NDArray[np.float64]:
        """[vehicle, month]: the km a day of the vehicle's job; 0 without one."""
        km: NDArray[np.float64] = self.replay.work_done()["metres"] / METRES_PER_KM
        return km

    @cached_property
    def reassigned(self) -> NDArray[np.bool_]:
        """[vehicle, month]: whether a reassignment is counted as that month begins."""
        return self.replay.reassigned()

    @cached_property
    def years(self) -> tuple[int, ...]:
        last = self.project.last_month
        return tuple(range(self.project.start.year, last.year + 1))

    @cached_property
    def _year_starts(self) -> NDArray[np.int64]:
        firsts = np.arange(len(self.years)) * 12 - (self.project.start.month - 1)
        return firsts.clip(min=0)

    @cached_property
    def by_year(self) -> NDArray[Any]:
        """[vehicle, year], as YEAR. With `uncovered_hire` it adds up to `figures`."""
        fleet = self.replay.fleet
        edges = fleet.month_starts[np.append(self._year_starts, self.project.months)]
        states = self.replay.states(edges)
        table = np.zeros((len(states), len(self.years)), YEAR)
        present = np.diff(states["day"]) * MINUTES_PER_DAY
        table["km"] = np.diff(states["odometer"]) / METRES_PER_KM
        table["availability_days"] = (present - np.diff(states["downtime"])) / MINUTES_PER_DAY
        table["maintenance_cost"] = np.diff(states["cost"]) / CENTS
        table["hire_cost"] = np.diff(states["hire"]) / CENTS
        table["wear_change"] = np.diff(self.replay.wear(states)) / CENTS
        changes = np.add.reduceat(self.reassigned.astype(np.int64), self._year_starts, axis=1)
        table["reassignments"] = changes
        table["reassignment_cost"] = changes * fleet.reassignment_price / CENTS
        return table

    @cached_property
    def uncovered_hire(self) -> NDArray[np.float64]:
        """[year]: the hire for jobs that have no vehicle at all, and so stand in no one's row."""
        monthly = self.replay.uncovered_hire()
        return np.add.reduceat(np.array(monthly, np.float64), self._year_starts) / CENTS

    @cached_property
    def _stays(self) -> NDArray[Any]:
        return self.replay.stays()

    @cached_property
    def available_by_day(self) -> NDArray[np.float64]:
        """[day]: vehicles available, a part of a day in the workshop counting as that part."""
        fleet = self.replay.fleet
        size = fleet.days + 1
        first, end = fleet.vehicles["first_day"], fleet.vehicles["end_day"]
        steps = np.bincount(first, minlength=size) - np.bincount(end, minlength=size)
        parts = np.zeros(size)
        for visits in (self.visits, self.under_way):
            back = np.minimum(visits["back"], end[visits["vehicle"]])
            steps += np.bincount(back, minlength=size)
            steps -= np.bincount(visits["start"], minlength=size)
            parts += np.bincount(back, visits["days"] - (back - visits["start"]), size)
        available: NDArray[np.float64] = (np.cumsum(steps) - parts)[:-1]
        return available

    @cached_property
    def available_by_month(self) -> NDArray[np.float64]:
        """[month]: the mean number of vehicles available."""
        starts = self.replay.fleet.month_starts
        sums = np.add.reduceat(self.available_by_day, starts[:-1])
        means: NDArray[np.float64] = sums / np.diff(starts)
        return means

    @cached_property
    def away_by_month(self) -> NDArray[np.float64]:
        """[month]: the mean number of vehicles in maintenance."""
        vehicles, months = self.replay.fleet.vehicles, np.arange(self.project.months)[:, None]
        present = (vehicles["first_month"] <= months) & (months < vehicles["end_month"])
        away: NDArray[np.float64] = present.sum(axis=1) - self.available_by_month
        return away

    @cached_property
    def jobs_by_month(self) -> NDArray[np.int64]:
        is_running = self.replay.fleet.work["types"] != records.NOT_RUNNING
        running: NDArray[np.int64] = is_running.sum(axis=1)
        return running

    @cached_property
    def workshops(self) -> tuple[WorkshopLoad, ...]:
        loads = self.replay.load(self._stays)
        return tuple(
            WorkshopLoad(pool.name, pool.bays, load)
            for pool, load in zip(pools(self.project), loads, strict=True)
        )

    @cached_property
    def overloads(self) -> tuple[Overload, ...]:
        found = []
        for index, workshop in enumerate(self.workshops):
            stays = self._stays[self._stays["pool"] == index]
            excess = (workshop.load - workshop.bays).clip(min=0)
            edges = np.flatnonzero(np.diff(excess > 0, prepend=False, append=False))
            for first, stop in edges.reshape(-1, 2):
                inside = stays["vehicle"][(stays["start"] < stop) & (stays["back"] > first)]
                names = tuple(self.plan.vehicles[vehicle] for vehicle in np.unique(inside))
                days = self.date_of(first), self.date_of(stop - 1)
                found.append(Overload(workshop.name, *days, int(excess[first:stop].sum()), names))
        return tuple(sorted(found, key=lambda overload: overload.first))

    def km_since(self, vehicle: int) -> NDArray[np.float64]:
        """[level, day]: each level's km on each morning, before any visit of that morning,
        from the horizon's first day to the day after its last."""
        fleet = self.replay.fleet
        states = self.replay.states(np.arange(fleet.days + 1), vehicle)[0]
        policy = fleet.policies[fleet.vehicles["policy"][vehicle]]
        since = states["odometer"][:, None] - (states["km_end"] - policy["km_limit"])
        km: NDArray[np.float64] = since[:, : policy["levels"]].T / METRES_PER_KM
        return km
