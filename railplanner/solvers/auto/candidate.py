"""The plan under search, from which groups of rows are lent to the threads."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from railplanner.model import SPARE, Booking, Plan
from railplanner.simulation.arrays.fleet import Bookings, Fleet
from railplanner.simulation.arrays.records import BOOKING, NOBODY, NOT_RUNNING, PLANNED, Records
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.kernel.state import CLAIM, ESTIMATE
from railplanner.solvers.auto.shared_tables import Tables

MOST_PLANNED = 48  # visits that a search may bring forward for one vehicle


@dataclass(eq=False)
class Candidate:
    """Some rows of a plan, vehicles first, and the whole fleet's shared counts."""

    rows: Records
    grid: Records
    estimates: Records
    bookings: Records
    claims: Records
    free_bays: Records
    shortfalls: Records
    spending: Records

    @staticmethod
    def of(replay: Replay, tables: Tables) -> Candidate:
        """All rows, with nothing estimated or claimed yet."""
        fleet, own = replay.fleet, replay.bookings
        grid = np.vstack([replay.grid, _uncovered_jobs(fleet, replay.grid)])
        estimates, counts = np.zeros(len(grid), ESTIMATE), own.stops - own.starts
        estimates["bookings"][: len(counts)] = counts
        may_book = fleet.policies["advance_days"].any() or tables.has_choice
        width = counts.max() + MOST_PLANNED * may_book
        bookings = np.zeros((len(grid), width), BOOKING)
        for row in np.flatnonzero(counts):
            bookings[row, : counts[row]] = own.rows[own.starts[row] : own.stops[row]]
        claims = np.zeros((len(grid), tables.most_claims), CLAIM)
        spending = np.zeros(len(tables.cap_months), np.int64)
        shared = fleet.free_bays.copy(), tables.spares.shortfalls(replay.grid), spending
        shared[0][:, fleet.days :] -= tables.bays_margin
        shared[1][fleet.days :] += tables.spares_margin
        return Candidate(np.arange(len(grid)), grid, estimates, bookings, claims, *shared)

    def copy(self) -> Candidate:
        return Candidate(*(array.copy() for array in vars(self).values()))

    def lend(self, rows: Records) -> Candidate:
        own = self.grid[rows], self.estimates[rows], self.bookings[rows], self.claims[rows]
        shared = self.free_bays.copy(), self.shortfalls.copy(), self.spending.copy()
        return Candidate(rows, *own, *shared)

    def take_back(self, groups: list[Candidate]) -> None:
        """The groups must share no row. Vehicles affect each other only through the counts."""
        for group in groups:
            self.grid[group.rows], self.estimates[group.rows] = group.grid, group.estimates
            self.bookings[group.rows], self.claims[group.rows] = group.bookings, group.claims
        self.free_bays += sum(group.free_bays - self.free_bays for group in groups)
        self.shortfalls += sum(group.shortfalls - self.shortfalls for group in groups)
        self.spending += sum(group.spending - self.spending for group in groups)

    def replay(self, fleet: Fleet) -> Replay:
        """For one that has all rows. The replay looks into its arrays, so it is soon outdated."""
        count = len(fleet.vehicles)
        starts = np.arange(count) * self.bookings.shape[1]
        bookings = Bookings(
            self.bookings.ravel(), starts, starts + self.estimates["bookings"][:count]
        )
        return Replay(fleet, self.grid[:count], bookings)

    def planned(self) -> Records:
        """The row and place of each visit that it brings forward."""
        in_use = np.arange(self.bookings.shape[1]) < self.estimates["bookings"][:, None]
        return np.argwhere(in_use & (self.bookings["kind"] == PLANNED))

    def plan(self, tables: Tables) -> Plan:
        project, found = tables.task.project, []
        for index, place in self.planned():
            vehicle, row = project.vehicles[index], self.bookings[index, place]
            day = project.start.first_day + timedelta(int(row["day"]))
            level = project.levels_of(vehicle)[row["level"]]
            site = None if row["choice"] == NOBODY else project.modes_of(level)[row["choice"]].site
            found.append(Booking(vehicle.name, level.name, day, None, site and site.first_name))
        return tables.task.plan(self.grid[: len(project.vehicles)], dict.fromkeys(found))


def _uncovered_jobs(fleet: Fleet, grid: Records) -> Records:
    """The extra rows. A job stays in its row while it can, so that a range swaps as one."""
    uncovered = fleet.work["types"] != NOT_RUNNING
    uncovered[np.arange(fleet.months), grid + 1] = False
    extra = np.full((uncovered.sum(axis=1).max(), fleet.months), SPARE, np.int16)
    for month in range(fleet.months if len(extra) else 0):
        left, column = uncovered[month], extra[:, month]
        if month:
            column[:] = np.where(left[extra[:, month - 1] + 1], extra[:, month - 1], SPARE)
            left[column + 1] = False
        jobs = np.flatnonzero(left) - 1
        column[np.flatnonzero(column == SPARE)[: len(jobs)]] = jobs
    return extra
