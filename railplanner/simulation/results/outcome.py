"""Everything that follows from a plan: figures, visits, years, workshop load."""

from __future__ import annotations

from bisect import bisect_left
from dataclasses import dataclass, replace
from datetime import date
from enum import IntEnum
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.model import Booking, Figures, Level, Plan, Project
from railplanner.model.costs import COST_PARTS, HIRE
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.prices import first_months, years_of
from railplanner.model.rows import heavy_levels, places_of
from railplanner.model.units import CENTS, METRES_PER_KM, MINUTES_PER_DAY
from railplanner.simulation.arrays import records
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import Records
from railplanner.simulation.arrays.yard import Yard
from railplanner.simulation.kernel.counters import used_since
from railplanner.simulation.kernel.modes import holds_bay
from railplanner.simulation.results.event_log import (
    Describer,
    LimitPassed,
    StandIn,
    Wait,
    by_cause,
    visits_in,
    with_open_events,
)
from railplanner.simulation.results.ledger import Ledger
from railplanner.simulation.results.replay import Replay, taken_from_cap

# One vehicle in one budget year. The money fields are as in Figures, at the tables' prices.
YEAR = np.dtype(
    [
        ("km", "f8"),
        ("availability_days", "f8"),
        *((part.key, "f8") for part in COST_PARTS),
        ("wear_change", "f8"),
        ("reassignments", "i8"),
        ("stand_ins", "i8"),
        ("waiting_days", "i8"),
        ("hours", "f8"),
    ]
)


class Span(IntEnum):
    """The kinds of `Outcome.events` that last from their start to the day before their end."""

    WAIT = records.WAIT
    STAND_IN = records.STAND_IN
    MONEY_WAIT = records.MONEY_WAIT  # days of a WAIT


@dataclass(frozen=True, eq=False)
class WorkshopLoad:
    """A workshop's bays, and the vehicles in it and waiting for it, on each day of the horizon."""

    name: str
    bays: NDArray[np.int32]
    load: NDArray[np.int32]
    waiting: NDArray[np.int64]

    @property
    def wanted(self) -> NDArray[np.int64]:
        return self.load + self.waiting

    @property
    def edges(self) -> NDArray[np.intp]:
        """The days on which any of its numbers changes, with the first and the one past the end."""
        steps = np.diff([self.bays, self.load, self.waiting], prepend=-1, append=-1)
        return np.flatnonzero(steps.any(axis=0))


@dataclass(frozen=True, slots=True)
class Overload:
    """An unbroken stretch of days, both ends included, with more vehicles than bays."""

    workshop: str
    first: date
    last: date
    vehicle_days: int
    vehicles: tuple[str, ...]


class MonthsAfter(NamedTuple):
    """The year after the horizon, if every vehicle keeps its last job. Days count from the start,
    and `capped` is the cash that its cap has paid out."""

    visits: NDArray[Any]
    ledger: Ledger
    capped: float
    workshops: tuple[WorkshopLoad, ...]


def spans_by_day(starts: Records, ends: Records, days: int) -> NDArray[np.int64]:
    """[day]: how many of these spans hold it. Each ends the day before its end."""
    return np.cumsum(np.bincount(starts, minlength=days) - np.bincount(ends, minlength=days))


class Outcome:
    """A simulated plan. Only `figures` is worked out at once; the rest on first use.

    These attributes are public, and the others internal:

    - `project`, `plan` and `figures`.
    - `visits`, a numpy record for each: `vehicle` and `level` (indices), `trigger`, `start` and
      `back` (days from the start), `days`, `cost`, the days `waited`, and the level's `km`, `hours`
      and share `used` as it began. `workshop` numbers the workshops, those that share bays as one,
      and is -1 for none. It holds a bay from the day `bay_from` to before `bay_until`.
      `date_of(day)` and `level_of(visit)` translate these.
    - `years` and `by_year`: sums for each vehicle and budget year, at the tables' prices.
      `uncovered_hire` is each year's hire for jobs without a vehicle.
    - `stand_ins`, `waits` (which may be `for_money`), `lapsed` bookings and `limits_passed`.
    - `overloads`, each with its `workshop`, `first`, `last`, `vehicle_days` and `vehicles`.
    """

    def __init__(self, project: Project, plan: Plan, fleet: Fleet) -> None:
        self.project = project
        self.plan = plan
        self.replay = Replay.of(project, plan, fleet)
        self.figures: Figures = self.replay.figures()
        self.ledger = self.replay.ledger()
        self.days = fleet.days
        self.month_starts = fleet.month_starts  # each month's first day, and then `days`
        self._describer = Describer(project)

    def date_of(self, day: int) -> date:
        return self._describer.date_of(day)

    def level_of(self, visit: Any) -> Level:
        """The policy's row for one element of `visits`."""
        return self._describer.level_of(visit)

    def mode_of(self, visits: Any) -> Any:
        """The MODE of one visit, or of each."""
        fleet = self.replay.fleet
        policies = fleet.vehicles["policy"][visits["vehicle"]]
        return fleet.policies["modes"][policies, visits["choice"], visits["level"]]

    def first_prices(self, visits: NDArray[Any]) -> NDArray[np.float64]:
        """What each would cost at its level's first workshop."""
        fleet = self.replay.fleet
        prices = fleet.policies["modes"]["price"][:, 0]
        return np.asarray(
            prices[fleet.vehicles["policy"][visits["vehicle"]], visits["level"]] / CENTS
        )

    @cached_property
    def _logged(self) -> tuple[Records, Records, Records]:
        """The visits, the events that take a bay, and the events that are no visits."""
        fleet, (log, yard) = self.replay.fleet, self.replay.logged()
        stays = [events[holds_bay(events)] for events in (fleet.under_way, log)]
        visits = visits_in(log, fleet.vehicles["end_day"])
        return visits, np.concatenate(stays), with_open_events(fleet, log, yard.states)

    @property
    def visits(self) -> NDArray[Any]:
        """The visits that start inside the horizon, as VISIT, by vehicle and then by date."""
        return self._logged[0]

    @property
    def stays(self) -> Records:
        """The EVENT of each visit that takes a bay, under way or not."""
        return self._logged[1]

    @cached_property
    def under_way(self) -> NDArray[Any]:
        """The visits that vehicles are in on their first day, as VISIT. They cost nothing here."""
        fleet = self.replay.fleet
        return visits_in(fleet.under_way, fleet.vehicles["end_day"])

    def visits_of(self, vehicle: int) -> NDArray[Any]:
        """By date, with those that are under way on the first day."""
        owners = self.visits["vehicle"]
        own = self.visits[bisect_left(owners, vehicle) : bisect_left(owners, vehicle + 1)]
        return np.concatenate([self.under_way[self.under_way["vehicle"] == vehicle], own])

    def events(self, *kinds: int) -> Records:
        """Those of these kinds, which are not visits, by their first day."""
        others = self._logged[2]
        chosen: Records = others[np.isin(others["kind"], kinds)]
        return chosen

    @cached_property
    def stand_ins(self) -> tuple[StandIn, ...]:
        return tuple(map(self._describer.stand_in, self.events(records.STAND_IN)))

    @cached_property
    def waits(self) -> tuple[Wait, ...]:
        return tuple(map(self._describer.wait, self.waits_by_cause))

    @cached_property
    def waits_by_cause(self) -> Records:
        return by_cause(self.events(records.WAIT), self.events(records.MONEY_WAIT))

    @property
    def firm_bookings(self) -> tuple[Booking, ...]:
        """The project's, and the plan's locks."""
        return *self.project.bookings, *self.plan.locks

    @cached_property
    def lapsed(self) -> tuple[Booking, ...]:
        """The plan's bookings that were not in reach when their date came, or whose workshop was
        full when the visit fell due."""
        own = {replace(booking, workshop=None): booking for booking in self.plan.bookings}
        return tuple(own[self._describer.lapse(event)] for event in self.events(records.LAPSE))

    @cached_property
    def limits_passed(self) -> tuple[LimitPassed, ...]:
        events = self.events(records.TOLERANCE, records.EXTENSION)
        return tuple(sorted(map(self._describer.limit_passed, events), key=lambda use: use.until))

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

    def is_heavy(self, visits: NDArray[Any]) -> NDArray[np.bool_]:
        table = np.zeros((len(self.project.levels_by_policy), MAX_LEVELS), np.bool_)
        for row, levels in zip(table, self.project.levels_by_policy.values(), strict=True):
            row[heavy_levels(levels)] = True
        marks: NDArray[np.bool_] = table[self.replay.fleet.vehicles["policy"]][
            visits["vehicle"], visits["level"]
        ]
        return marks

    @cached_property
    def heavy_visits(self) -> NDArray[Any]:
        heavy: NDArray[Any] = self.visits[self.is_heavy(self.visits)]
        return heavy

    def cash_of(self, visits: NDArray[Any]) -> NDArray[np.float64]:
        """Each one's price in the money of its day."""
        fleet = self.replay.fleet
        levels = fleet.accounts["price_level"][fleet.calendar["month_of"][0, visits["start"]]]
        return np.asarray(visits["cost"] * levels)

    @cached_property
    def visit_years(self) -> NDArray[np.int16]:
        """For each of `visits`, its year's place in `years`."""
        firsts = self.month_starts[self.year_starts]
        by_day = (np.searchsorted(firsts, np.arange(self.days), side="right") - 1).astype(np.int16)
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
        """The budget years."""
        return years_of(self.project)

    @cached_property
    def year_starts(self) -> NDArray[np.int64]:
        """The first month of each of `years`."""
        return first_months(self.project)

    @cached_property
    def by_year(self) -> NDArray[Any]:
        """[vehicle, year], as YEAR. With `paid_for_fleet` it adds up to the ledger."""
        states = self.replay.states([*self.year_starts, self.project.months])
        table = np.zeros((len(states), len(self.years)), YEAR)
        present = np.diff(states["day"]) * MINUTES_PER_DAY - np.diff(states["stored"])
        table["km"], table["hours"] = np.diff(np.moveaxis(states["reading"], 2, 0)) / METRES_PER_KM
        table["availability_days"] = (present - np.diff(states["downtime"])) / MINUTES_PER_DAY
        for place, part in enumerate(COST_PARTS):
            table[part.key] = np.diff(states["paid"][..., place]) / CENTS
        table["wear_change"] = (
            np.diff([self.replay.wear(day) for day in states.T], axis=0).T / CENTS
        )
        table["waiting_days"] = np.diff(states["days_waited"])
        table["stand_ins"] = np.diff(states["stand_ins"])
        changes = self.reassigned.astype(np.int64)
        table["reassignments"] = np.add.reduceat(changes, self.year_starts, axis=1)
        return table

    @cached_property
    def paid_for_fleet(self) -> NDArray[np.float64]:
        """[part, year]: the payments that stand in no vehicle's row, at the tables' prices."""
        so_far = self.replay.yard.months["paid_for_fleet"][: self.project.months]
        return Ledger(so_far).by_period(self.year_starts)

    @property
    def uncovered_hire(self) -> NDArray[np.float64]:
        """[year]: the hire for jobs that have no vehicle at all."""
        hire: NDArray[np.float64] = self.paid_for_fleet[HIRE]
        return hire

    @property
    def days_away(self) -> NDArray[np.float64]:
        """[vehicle]: in the workshop or waiting for it."""
        return np.asarray(self.replay.last_states["downtime"] / MINUTES_PER_DAY)

    @cached_property
    def pinned(self) -> NDArray[np.bool_]:
        """[vehicle, month]: whether the project says which job it has."""
        return np.asarray((self.replay.fleet.pins != records.FREE) & self._present)

    @cached_property
    def stored(self) -> NDArray[np.bool_]:
        """[vehicle, month]: whether it is in store."""
        fleet = self.replay.fleet
        is_stored: NDArray[np.bool_] = fleet.idle["types"][fleet.vehicles["idle"]] == records.STORED
        return is_stored & self._present

    @cached_property
    def _present(self) -> NDArray[np.bool_]:
        vehicles, months = self.replay.fleet.vehicles[:, None], np.arange(self.project.months)
        is_present: NDArray[np.bool_] = vehicles["first_month"] <= months
        return is_present & (months < vehicles["end_month"])

    @cached_property
    def _away_by_day(self) -> NDArray[np.float64]:
        """[day]: vehicles in the workshop or waiting, but not those in store."""
        fleet, waits = self.replay.fleet, self.events(records.WAIT)
        visits = np.concatenate([self.under_way, self.visits])
        visits = visits[visits["days"] > 0]
        back = np.minimum(visits["back"], fleet.vehicles["end_day"][visits["vehicle"]])
        parts, size = visits["days"] - (back - visits["start"]), fleet.days + 1
        away = np.bincount(back, parts, size).astype(np.float64)
        away += spans_by_day(visits["start"], back, size)
        away += spans_by_day(waits["start"], waits["end"], size)
        for vehicle in np.flatnonzero(self.stored.any(axis=1)):
            own, is_stored = visits["vehicle"] == vehicle, self.stored[vehicle]
            lost = np.bincount(back[own], parts[own], size).astype(np.float64)
            lost += spans_by_day(visits["start"][own], back[own], size)
            away[:-1] -= lost[:-1] * np.repeat(is_stored, np.diff(fleet.month_starts))
        days: NDArray[np.float64] = away[:-1]
        return days

    @cached_property
    def available_by_day(self) -> NDArray[np.float64]:
        """[day]: vehicles available, a part of a day in the workshop counting as that part."""
        in_use = (self._present & ~self.stored).sum(axis=0)
        days = np.repeat(in_use, np.diff(self.month_starts))
        return np.asarray(days - self._away_by_day)

    @cached_property
    def available_by_month(self) -> NDArray[np.float64]:
        """[month]: the mean number of vehicles available."""
        starts = self.month_starts
        sums = np.add.reduceat(self.available_by_day, starts[:-1])
        means: NDArray[np.float64] = sums / np.diff(starts)
        return means

    @cached_property
    def away_by_month(self) -> NDArray[np.float64]:
        """[month]: the mean number of vehicles in maintenance or waiting for it."""
        in_use = (self._present & ~self.stored).sum(axis=0)
        away: NDArray[np.float64] = in_use - self.available_by_month
        return away

    @cached_property
    def jobs_by_month(self) -> NDArray[np.int64]:
        is_running = self.replay.fleet.work["types"] != records.NOT_RUNNING
        running: NDArray[np.int64] = is_running.sum(axis=1)
        return running

    @cached_property
    def workshops(self) -> tuple[WorkshopLoad, ...]:
        return self._loads_in(self.replay.yard, self.waits_by_cause, slice(self.days))

    @cached_property
    def after(self) -> MonthsAfter:
        fleet, (log, yard) = self.replay.fleet, self.replay.logged(after=True)
        months = range(fleet.months, len(yard.months))
        events = with_open_events(fleet, log, yard.states)
        waits = by_cause(*(events[events["kind"] == k] for k in (Span.WAIT, Span.MONEY_WAIT)))
        return MonthsAfter(
            visits_in(log, fleet.vehicles["last_end_day"]),
            Ledger(yard.months["paid"][months], fleet.accounts["price_level"][months]),
            taken_from_cap(fleet, yard, months),
            self._loads_in(yard, waits, slice(fleet.days, None)),
        )

    def taken_from_cap(self, months: range) -> float:
        """The cash that a year's cap has paid out in these months, which are its first."""
        return taken_from_cap(self.replay.fleet, self.replay.yard, months)

    def _loads_in(self, yard: Yard, waits: Records, days: slice) -> tuple[WorkshopLoad, ...]:
        fleet, found = self.replay.fleet, []
        waits = waits[waits["kind"] == records.WAIT]  # those for money want no bay yet
        wanted = self.mode_of(waits)["site"]
        for number, site in enumerate(self.project.sites):
            own, bays = waits[wanted == number], fleet.bays[number]
            waiting = spans_by_day(own["start"], own["end"], len(bays) + 1)[:-1]
            load = bays - yard.free_bays[number]
            found.append(WorkshopLoad(site.name, bays[days], load[days], waiting[days]))
        return tuple(found)

    @cached_property
    def overloads(self) -> tuple[Overload, ...]:
        found = []
        for index, workshop in enumerate(self.workshops):
            stays = self.stays[self.stays["site"] == index]
            excess = (workshop.load - workshop.bays).clip(min=0)
            edges = np.flatnonzero(np.diff(excess > 0, prepend=False, append=False))
            for first, stop in edges.reshape(-1, 2):
                inside = stays["vehicle"][(stays["bay_from"] < stop) & (stays["bay_until"] > first)]
                names = tuple(self.plan.vehicles[vehicle] for vehicle in np.unique(inside))
                days = self.date_of(first), self.date_of(stop - 1)
                found.append(Overload(workshop.name, *days, int(excess[first:stop].sum()), names))
        return tuple(sorted(found, key=lambda overload: overload.first))

    def used_since(self, vehicle: int) -> NDArray[np.float64]:
        """[counter, level, day]: each level's km and hours on each morning, before any visit of
        that morning, from the horizon's first day to the day after its last."""
        fleet = self.replay.fleet
        policy = fleet.policies[fleet.vehicles["policy"][vehicle]]
        since = used_since(policy, self.replay.daily_states(vehicle))[:, :, : policy["levels"]]
        used: NDArray[np.float64] = np.moveaxis(since, 0, 2) / METRES_PER_KM
        return used
