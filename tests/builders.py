"""Small projects and plans, short enough to check on paper."""

from datetime import date
from pathlib import Path

import numpy as np

from railplanner.model import SPARE, Job, LastVisit, Level, Month, Plan, Project, TimeLimit, Vehicle
from railplanner.simulation import Trigger

CASES = Path(__file__).parent / "cases"
START = Month(2024, 1)


def day(text):
    """'02-29' in 2024, or a whole ISO date."""
    return date.fromisoformat(text if len(text) == 10 else f"2024-{text}")


def level(name="A", days=None, months=None, km=None, duration=1, cost=100, **more):
    limit = TimeLimit(days, "days") if days else TimeLimit(months, "months") if months else None
    return Level("T", name, limit, km, duration, cost, **more)


def project(levels=None, vehicles=1, jobs=(100,), months=1, **more):
    """Vehicles V1, V2... of type T, and jobs J1, J2... given as rows or as km a day."""
    if isinstance(vehicles, int):
        vehicles = [Vehicle(f"V{n + 1}", "T") for n in range(vehicles)]
    rows = [job if isinstance(job, Job) else Job(f"J{n + 1}", job) for n, job in enumerate(jobs)]
    policies = tuple([level(km=1000)] if levels is None else levels)
    more = {key: tuple(value) if isinstance(value, list) else value for key, value in more.items()}
    return Project(START, months, policies, vehicles=tuple(vehicles), jobs=tuple(rows), **more)


def plan(project, *rows, bookings=()):
    """One string for each vehicle, with a job's name or '-' for each month."""
    jobs = project.job_names
    grid = [[SPARE if job == "-" else jobs.index(job) for job in row.split()] for row in rows]
    return Plan(project.start, project.vehicle_names, jobs, np.array(grid), tuple(bookings))


def rows_of(plan):
    cells = [[plan.job(v, m) or "-" for m in range(plan.months)] for v in range(len(plan.vehicles))]
    return [" ".join(row) for row in cells]


def visits_of(outcome):
    """(vehicle, level, start, back, trigger) for each visit."""
    return [
        (
            outcome.plan.vehicles[visit["vehicle"]],
            outcome.level_of(visit).name,
            outcome.date_of(visit["start"]),
            outcome.date_of(visit["back"]),
            str(Trigger(visit["trigger"])),
        )
        for visit in outcome.visits
    ]


def stand_ins_of(outcome):
    return [f"{s.vehicle} {s.job} {s.first:%m-%d} {s.last:%m-%d}" for s in outcome.stand_ins]


def waits_of(outcome):
    return [f"{w.vehicle} {w.first:%m-%d} {w.last:%m-%d}" for w in outcome.waits]


def calls_of(outcome):
    """Each visit as its vehicle, level and first day."""
    return [f"{v[0]} {v[1]} {v[2]:%m-%d}" for v in visits_of(outcome)]


def due_on(name, text, kind="T", **more):
    """A vehicle whose level A next falls due on that day."""
    return Vehicle(
        name, kind, day("2023-12-31"), 0, history=(LastVisit("A", km=0, due=day(text)),), **more
    )


def starts(outcome, level=None):
    return [f"{v[2]:%m-%d}" for v in visits_of(outcome) if level in (None, v[1])]
