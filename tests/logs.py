"""Seeded logs of a depot, written day by day without the simulator."""

from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

import numpy as np

from railplanner import LastVisit, Level, Month, Project, Reading, TimeLimit, Vehicle
from railplanner.history.todays_state import todays_state

FIRST = Month(2023, 1)
LEVELS = (
    Level("T", "Check", TimeLimit(6, "months"), 30_000, 1, 5_000),
    Level("T", "Heavy", TimeLimit(36, "months"), 150_000, 12, 80_000),
)


class Depot(NamedTuple):
    project: Project
    paces: dict  # each vehicle's lasting km a day


def depot(seed, size=40, months=30, variation=0.2, spread=0.1, used=(1, 1), days=12, cost=None):
    """Each visit comes at a share of its km limit that lies in `used`."""
    rng, rows, vehicles, paces = np.random.default_rng([seed, 23]), [], [], {}
    for name in (f"T{n + 1}" for n in range(size)):
        paces[name] = 400 * max(1 + spread * rng.normal(), 0.3)
        km, back, today = 500_000.0, FIRST.first_day, FIRST.first_day
        last = [km - (heavy := rng.uniform(0, 140_000)) % 30_000, km - heavy]
        before = paces[name] * max(1 + variation * rng.normal() / (1 + heavy / 12_000) ** 0.5, 0.3)
        dates = [today - timedelta(int((km - each) / before)) for each in last]
        rows += [visit(name, LEVELS[k].name, dates[k], last[k]) for k in (1, 0)]
        shares = rng.uniform(*used, 2)
        for month in (FIRST + n for n in range(months)):
            pace = paces[name] * max(1 + variation * rng.normal(), 0.05)
            for today in (month.first_day + timedelta(n) for n in range(month.days)):
                due = [k for k in (1, 0) if km + pace - last[k] > shares[k] * LEVELS[k].km_limit]
                if today >= back and due:
                    back = today + timedelta(days if due[0] else 1)
                    last[: due[0] + 1] = [km] * (due[0] + 1)
                    shares[: due[0] + 1] = rng.uniform(*used, due[0] + 1)
                    rows.append(
                        visit(
                            name,
                            LEVELS[due[0]].name,
                            back,
                            km,
                            start=today,
                            cost=cost if due[0] else None,
                        )
                    )
                km += pace * (today >= back)
            rows.append(Reading(name, round(km), day=month.last_day))
        vehicles.append(Vehicle(name, "T", km_per_day=400))
    project = Project(FIRST + months, 36, LEVELS, vehicles=tuple(vehicles))
    return Depot(replace(todays_state(project, rows).project, name=f"Depot {seed}"), paces)


def visit(name, level, back, km, **more):
    return Reading(name, history=(LastVisit(level, back, odometer=round(km)),), **more)
