"""Checks of jobs and pins."""

from collections.abc import Iterator

from railplanner.model.checks.cells import Faulty, sound_policies, sound_rows
from railplanner.model.phrases import plain
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Job, Level, Pin, Vehicle
from railplanner.model.units import metres


def check_jobs(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.jobs:
        yield Problem("there are no jobs, so every vehicle stands idle", "jobs", warning=True)
    tightest = _tightest_levels(project, faulty)
    overall = sorted(tightest.values(), key=_km_limit)[:1]
    rows: dict[str, list[tuple[int, Job]]] = {}
    for index, job in sound_rows(project, "jobs", faulty):
        rows.setdefault(job.name, []).append((index, job))
        levels = [tightest[kind] for kind in job.types if kind in tightest]
        for level in sorted(levels, key=_km_limit)[:1] if job.types else overall:
            if metres(job.km_per_day) > metres(_km_limit(level)):
                message = (
                    f"{job.name} runs {plain(job.km_per_day)} km a day, more than the km limit of "
                    f"{plain(_km_limit(level))} for {level.name} of {level.policy}"
                )
                yield Problem(message, "jobs", index, "km_per_day")
    for same in rows.values():
        yield from _overlaps(same)


def _km_limit(level: Level) -> float:
    return level.km_limit or 0


def _tightest_levels(project: Project, faulty: Faulty) -> dict[str, Level]:
    """For each type in the fleet, the level with the lowest km limit."""
    policies = sound_policies(project, faulty)
    found = {}
    for kind, vehicle in {vehicle.type: vehicle for vehicle in project.vehicles}.items():
        limited = [level for level in project.levels_of(vehicle) if level.km_limit]
        if limited and limited[0].policy in policies:
            found[kind] = min(limited, key=_km_limit)
    return found


def _overlaps(rows: list[tuple[int, Job]]) -> Iterator[Problem]:
    ordered = sorted(rows, key=lambda row: (row[1].first is not None, row[1].first or 0))
    longest = ordered[0][1]
    for index, job in ordered[1:]:
        if longest.last is None or job.first is None or job.first <= longest.last:
            when = f"in {job.first}" if job.first else "from the start"
            message = (
                f"duplicate job: two rows of '{job.name}' overlap {when}; "
                "give them different months or different names"
            )
            yield Problem(message, "jobs", index, "from" if job.first else "job")
        if longest.last is not None and (job.last is None or job.last > longest.last):
            longest = job


def check_pins(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.pins:
        return
    vehicles = {vehicle.name: vehicle for vehicle in project.vehicles}
    rows: dict[str, list[Job]] = {}
    for job in project.jobs:
        rows.setdefault(job.name, []).append(job)
    job_of: dict[str, dict[int, str | None]] = {}
    vehicle_of: dict[str | None, dict[int, str]] = {}
    for index, pin in sound_rows(project, "pins", faulty):
        vehicle = vehicles[pin.vehicle]
        fault = _pin_fault(project, pin, vehicle, rows[pin.job]) if pin.job else None
        jobs, holders = job_of.setdefault(pin.vehicle, {}), vehicle_of.setdefault(pin.job, {})
        for month in () if fault else project.span(pin):
            if (other := jobs.setdefault(month, pin.job)) != pin.job:
                fault = (
                    f"{pin.vehicle} is pinned to both {other or 'no job'} and "
                    f"{pin.job or 'no job'} in {project.start + month}"
                )
                break
            if pin.job and (holder := holders.setdefault(month, pin.vehicle)) != pin.vehicle:
                fault = (
                    f"{pin.job} is pinned to both {holder} and {pin.vehicle} "
                    f"in {project.start + month}"
                )
                break
        if fault:
            yield Problem(fault, "pins", index, "job")


def _pin_fault(project: Project, pin: Pin, vehicle: Vehicle, rows: list[Job]) -> str | None:
    running = {month: job for job in rows for month in project.span(job)}
    present = project.span(vehicle)
    for month in project.span(pin):
        job = running.get(month)
        if month not in present:
            reason = "it is not in the fleet then"
        elif job is None:
            reason = "the job does not run then"
        elif job.types and vehicle.type not in job.types:
            reason = f"the job is not open to the type {vehicle.type}"
        else:
            continue
        return f"{pin.vehicle} is pinned to {pin.job} in {project.start + month}, but {reason}"
    return None
