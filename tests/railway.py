"""A railway that really runs: it follows a project's plan through one scenario, a month at a time,
and hands in its logs. The planner learns nothing else of it."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from railplanner import LastVisit, Reading, simulate
from railplanner.model.workshops.modes import name_among
from railplanner.simulation.align import wishes_of
from railplanner.simulation.arrays.records import EVENT, FREE, UNUSED, WAIT
from railplanner.simulation.arrays.scenarios import Scenarios
from railplanner.simulation.arrays.yard import yard_for
from railplanner.simulation.kernel.morning import dispatch
from railplanner.simulation.results.replay import Replay

_EVENTS = 100  # of one vehicle in a month


def with_odometers(project):
    """Generated fleets have only the km since each visit."""
    vehicles = (
        replace(v, odometer=max(entry.km for entry in v.history) + 100_000.0)
        if v.odometer is None
        else v
        for v in project.vehicles
    )
    return replace(project, vehicles=tuple(vehicles))


def scenario_of(project, seed, percent=20, drift=10):
    fleet = simulate(project).replay.fleet
    return Scenarios(fleet, np.random.default_rng([23, seed]), percent, drift).draw()


class Railway:
    """It logs the visits from the level in place `lightest` up."""

    def __init__(self, project, scenario, lightest=1):
        self.project, self.scenario = project, scenario
        self.plan, self.month = simulate(project).plan, 0
        self.gains = np.zeros(len(project.vehicles))
        starts = np.arange(len(project.vehicles) + 1) * _EVENTS
        self.yard = yard_for(scenario)._replace(log=np.zeros(starts[-1], EVENT), log_starts=starts)
        self.yard.log["vehicle"] = np.arange(starts[-1]) // _EVENTS
        self.yard.logged_levels[:] = -1 << lightest

    def follow(self, plan):
        """From the present month on. A booking that has had its day stays as it was."""
        today, end = (self.project.start + self.month).first_day, self.project.end
        wishes = wishes_of(self.project, plan)
        past = (booking for booking in self.plan.bookings if booking.day < today)
        ahead = (booking for booking in plan.bookings if today <= booking.day < end)
        grid = np.where(wishes == FREE, self.plan.grid, wishes)
        self.plan = replace(self.plan, grid=grid, bookings=(*past, *ahead))

    @property
    def replay(self):
        return Replay.of(self.project, self.plan, self.scenario)

    def run_month(self):
        """Its readings and its visits, with those that are still under way."""
        project, first = self.project, self.project.start.first_day
        self.month += 1
        log, yard, replay = self.yard.log, self.yard, self.replay
        log["kind"], yard.states["logged"] = UNUSED, 0
        yard.states["next_due"] = yard.states["day"]  # they may have new bookings
        dispatch(self.scenario, replay.grid, replay.bookings, yard, self.month - 1, self.month)
        last_day = (project.start + self.month).first_day - timedelta(1)
        # The rules take a light visit's km off, even if the vehicle then stands for a month.
        self.gains = np.maximum(self.gains, yard.states["reading"][:, 0] / 1_000)
        gains = self.gains.tolist()
        rows = [
            Reading(vehicle.name, round(vehicle.odometer + gain), day=last_day)
            for vehicle, gain in zip(project.vehicles, gains, strict=True)
        ]
        visits = log[log["kind"] < WAIT]
        for visit in (*self.scenario.under_way[: None if self.month == 1 else 0], *visits):
            vehicle = project.vehicles[visit["vehicle"]]
            start, back = (first + timedelta(int(visit[edge])) for edge in ("start", "end"))
            level = project.levels_of(vehicle)[visit["level"]]
            told = {
                "start": start if visit["price"] else None,
                "workshop": name_among(project.modes_of(level), visit["choice"]) or None,
            }
            rows.append(Reading(vehicle.name, history=(LastVisit(level.name, back),), **told))
        return rows
