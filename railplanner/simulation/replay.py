"""A plan in the kernels' terms, and the exact sums that follow from it."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from railplanner.model import Figures, Plan, Project
from railplanner.model.units import CENTS, MINUTES_PER_DAY
from railplanner.simulation import kernels, records
from railplanner.simulation.fleet import Bookings, Fleet, bookings_of
from railplanner.simulation.records import NO_POOL, Records
from railplanner.simulation.scenarios import shortest_intervals

NO_LOG = np.zeros(0, records.LOG)


def _exact_sum(values: Records) -> int:
    # A fleet's total can pass 64 bits where no vehicle's does.
    return int(sum(values.tolist()))


def overload_of(free_bays: Records) -> int:
    """The vehicle-days beyond the bays, from the [pool, day] table of the bays that are left."""
    return -int(free_bays.clip(max=0).sum()) if len(free_bays) else 0


def most_stays(fleet: Fleet, bookings: Bookings) -> int:
    """Room for one vehicle's stays under any plan that has no more bookings than these."""
    policies = fleet.policies
    days = shortest_intervals(fleet) + policies["whole_days"]
    in_bays = (policies["pool"] != NO_POOL) & (policies["whole_days"] > 0)
    if not in_bays.any():
        return 0
    natural = ((fleet.days // days + 1) * in_bays).sum(axis=1).max()
    return int(min(natural + np.diff(bookings.starts).max(), fleet.days))


@dataclass(frozen=True, eq=False)
class Replay:
    """Checks nothing: the grid must be a valid plan for the fleet."""

    fleet: Fleet
    grid: Records
    bookings: Bookings
    planned: Replay | None = None  # in a scenario: the same plan at its planned mileages

    @classmethod
    def of(cls, project: Project, plan: Plan, fleet: Fleet) -> Replay:
        # A read-only array would make numba compile every kernel a second time.
        return cls(fleet, plan.grid.copy(), bookings_of(project, plan.bookings))

    def under(self, scenario: Fleet) -> Replay:
        """The same plan with other mileages. Overload is left out, since it is slow to count."""
        return Replay(scenario._replace(bays=scenario.bays[:0]), self.grid, self.bookings, self)

    def states(self, days: Records, vehicle: int | None = None) -> Records:
        """[vehicle, day]: the state on each of these rising days, for all vehicles or for one."""
        vehicles = np.arange(len(self.grid)) if vehicle is None else np.array([int(vehicle)])
        states = np.empty((len(vehicles), len(days)), records.STATE)
        states[:, 0] = self.fleet.first_states[vehicles]
        self.advance(states, days, vehicles)
        return states

    def advance(
        self,
        states: Records,
        days: Records,
        vehicles: Records,
        log: Records = NO_LOG,
        levels: Records | int = records.LOG_NOTHING,
    ) -> None:
        """Restart `vehicles` from `states[:, 0]`, and fill `states` for each of `days`."""
        days = np.array(days, np.int64)
        levels = np.full(len(self.fleet.policies), levels, np.int64)
        kernels.advance(self.fleet, self.grid, self.bookings, vehicles, days, states, log, levels)

    @cached_property
    def last_states(self) -> Records:
        return self.states(np.array([self.fleet.days]))[:, 0]

    def log(self, levels: Records | int) -> Records:
        """The visits of some levels (a bit for each, by policy), by vehicle and date."""
        # A kernel cannot grow its log, so a first simulation counts the visits.
        room = self.last_states["visits"].astype(np.int64)
        offsets = np.cumsum(room) - room
        log = np.empty(room.sum(), records.LOG)
        states = self.fleet.first_states[:, None].copy()
        states["logged"][:, 0] = offsets
        vehicles = np.arange(len(states))
        self.advance(states, np.array([self.fleet.days]), vehicles, log, levels)
        used = states["logged"][:, 0] - offsets
        if used.sum() < len(log):
            log = log[np.arange(used.sum()) + np.repeat(offsets - (np.cumsum(used) - used), used)]
        log["vehicle"] = np.repeat(vehicles, used)
        return log

    def stays(self) -> Records:
        """The visits that take a bay, those under way included, cut at their vehicle's last day."""
        if not len(self.fleet.bays):
            return NO_LOG
        begun = self.log(self.fleet.policies["stay_levels"])
        return self._in_bays(np.concatenate([self.fleet.under_way, begun]))

    def stays_under_way(self) -> Records:
        return self._in_bays(self.fleet.under_way)

    def _in_bays(self, log: Records) -> Records:
        stays: Records = log[log["pool"] != NO_POOL]
        stays["back"] = np.minimum(stays["back"], self.fleet.vehicles["end_day"][stays["vehicle"]])
        return stays

    def load(self, stays: Records) -> Records:
        """[pool, day]: the vehicles in each workshop."""
        steps = np.zeros((len(self.fleet.bays), self.fleet.days + 1), np.int32)
        np.add.at(steps, (stays["pool"], stays["start"]), 1)
        np.add.at(steps, (stays["pool"], stays["back"]), -1)
        return np.cumsum(steps[:, :-1], axis=1, dtype=np.int32)

    def wear(self, states: Records) -> Records:
        """For a [vehicle, day] table of the whole fleet's states."""
        wear = np.empty(states.shape, np.int64)
        kernels.wear_of(self.fleet, np.ascontiguousarray(states), wear)
        return wear

    def work_done(self) -> Records:
        """[vehicle, month]: the WORK of each vehicle's job."""
        done: Records = self.fleet.work[np.arange(self.fleet.months), self.grid + 1]
        return done

    def reassigned(self) -> Records:
        marks = np.empty(self.grid.shape, np.bool_)
        kernels.mark_reassignments(self.fleet, self.grid, marks)
        return marks

    def uncovered_hire(self) -> list[int]:
        """[month]: the hire for the jobs that no vehicle has."""
        prices = self.fleet.work["hire"]
        covered = prices[np.arange(self.fleet.months), self.grid + 1].sum(axis=0)
        daily, lengths = prices.sum(axis=1) - covered, np.diff(self.fleet.month_starts)
        return [int(price) * int(days) for price, days in zip(daily, lengths, strict=True)]

    def overload(self) -> int:
        if not len(self.fleet.bays):
            return 0
        return overload_of(self.fleet.bays - self.load(self.stays()))

    @cached_property
    def _sums_without_mileage(self) -> tuple[int, int, int]:
        """The hire for uncovered jobs, the reassignments, and the wear at the start."""
        if self.planned:
            return self.planned._sums_without_mileage
        first_wear = _exact_sum(self.wear(self.fleet.first_states[:, None])[:, 0])
        return sum(self.uncovered_hire()), int(self.reassigned().sum()), first_wear

    def figures(self) -> Figures:
        fleet, last = self.fleet, self.last_states
        present = _exact_sum(fleet.vehicles["end_day"] - fleet.vehicles["first_day"])
        available = present * MINUTES_PER_DAY - _exact_sum(last["downtime"])
        maintenance = _exact_sum(last["cost"])
        uncovered, changes, first_wear = self._sums_without_mileage
        hire = _exact_sum(last["hire"]) + uncovered
        reassignment = changes * fleet.reassignment_price
        wear = _exact_sum(self.wear(last[:, None])[:, 0]) - first_wear
        return Figures(
            availability_days=available / MINUTES_PER_DAY,
            maintenance_cost=maintenance / CENTS,
            hire_cost=hire / CENTS,
            reassignment_cost=reassignment / CENTS,
            wear_change=wear / CENTS,
            total_cost=(maintenance + hire + reassignment + wear) / CENTS,
            reassignments=changes,
            overload_days=self.overload(),
            visit_count=_exact_sum(last["visits"]),
        )
