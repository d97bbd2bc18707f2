"""The plan under search, from which groups of rows are lent to the threads."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import timedelta

import numpy as np

from railplanner.model import SPARE, Booking, Plan
from railplanner.simulation import records
from railplanner.simulation.fleet import Fleet
from railplanner.simulation.records import FREE, NOT_RUNNING, Records
from railplanner.simulation.replay import Replay, most_stays, overload_of
from railplanner.solvers.auto.records import ACCOUNT, MOST_PLANNED
from railplanner.solvers.task import Task


@dataclass(eq=False)
class Group:
    """Some rows of the draft, vehicles first, and the bays that the whole fleet leaves free."""

    rows: Records
    grid: Records
    accounts: Records
    bookings: Records
    stays: Records
    free_bays: Records

    def copy(self) -> Group:
        return Group(*(array.copy() for array in vars(self).values()))

    @property
    def overload(self) -> int:
        return overload_of(self.free_bays)


class Draft:
    def __init__(self, task: Task) -> None:
        fleet = task.fleet
        replay = Replay.of(task.project, task.start, fleet)
        extra = _uncovered_jobs(fleet, replay.grid)
        self.task = task
        self.grid = np.vstack([replay.grid, extra])
        self.locked = np.vstack([fleet.pins != FREE, extra == SPARE])
        self.accounts = np.zeros(len(self.grid), ACCOUNT)
        self.free_bays = fleet.bays - replay.load(replay.stays())
        self.visits_a_month = replay.last_states["visits"].mean() / fleet.months

        room = MOST_PLANNED if fleet.policies["advance_days"].any() else 0
        counts = np.diff(replay.bookings.starts)
        self.bookings = self._spread("bookings", replay.bookings.rows, counts, counts.max() + room)
        most = most_stays(fleet, replay.bookings)
        stays = replay.log(fleet.policies["stay_levels"]) if most else np.zeros(0, records.LOG)
        counts = np.bincount(stays["vehicle"], minlength=len(counts))
        self.stays = self._spread("stays", stays, counts, most + room if most else 0)

    def _spread(self, name: str, items: Records, counts: Records, width: int) -> Records:
        """A row for each vehicle's items, with their number noted in its account."""
        self.accounts[name][: len(counts)] = counts
        table = np.zeros((len(self.grid), width), items.dtype)
        table[np.arange(width) < self.accounts[name][:, None]] = items
        return table

    def lend(self, rows: Records) -> Group:
        own = self.grid[rows], self.accounts[rows], self.bookings[rows], self.stays[rows]
        return Group(rows, *own, self.free_bays.copy())

    def take_back(self, groups: list[Group]) -> None:
        """The groups must share no row. Vehicles do not affect each other, but for the bays."""
        for group in groups:
            self.grid[group.rows], self.accounts[group.rows] = group.grid, group.accounts
            self.bookings[group.rows], self.stays[group.rows] = group.bookings, group.stays
        if len(self.free_bays):
            self.free_bays += sum(group.free_bays - self.free_bays for group in groups)

    def snapshot(self) -> Group:
        return self.lend(np.arange(len(self.grid)))

    def plan_of(self, snapshot: Group) -> Plan:
        project, found = self.task.project, []
        in_use = np.arange(snapshot.bookings.shape[1]) < snapshot.accounts["bookings"][:, None]
        for index, place in np.argwhere(in_use & (snapshot.bookings["planned"] > 0)):
            vehicle, row = project.vehicles[index], snapshot.bookings[index, place]
            day = project.start.first_day + timedelta(int(row["day"]))
            found.append(Booking(vehicle.name, project.levels_of(vehicle)[row["level"]].name, day))
        return self.task.plan(snapshot.grid[: len(project.vehicles)], dict.fromkeys(found))


def _uncovered_jobs(fleet: Fleet, grid: Records) -> Records:
    """The board's extra rows. A job stays in its row while it can, so that a range swaps as one."""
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
