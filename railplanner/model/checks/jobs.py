"""Checks of jobs and pins."""

from collections.abc import Iterator

from railplanner.model.checks.cells import Faulty, sound_policies, sound_rows
from railplanner.model.counters import COUNTERS, Counter
from railplanner.model.dates import Month
from railplanner.model.jobs import counted_names, spelled_out, usual_work
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Job, Level, Pin, Vehicle
from railplanner.model.units import METRES_PER_KM
from railplanner.text.phrases import plain

# A single job's row, with the table and the place of the row that states it.
_Stated = tuple[str, int, Job]


def check_jobs(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.single_jobs:
        message = "there are no jobs, so every vehicle stands idle; add some, or usual km"
        yield Problem(message, "jobs", warning=True)
    counted, stated = counted_names(project.jobs), []
    for index, job in sound_rows(project, "jobs", faulty):
        if job.km_per_day is None and job.hours_per_day is None:
            message = "a value is needed here, unless the job has hours_per_day"
            yield Problem(message, "jobs", index, "km_per_day")
        stated += [("jobs", index, each) for each in spelled_out(job, job.name in counted)]
    names = {job.name for _, _, job in stated}
    for index, vehicle in sound_rows(project, "vehicles", faulty):
        if vehicle.has_usual_work and vehicle.name in names:
            message = f"{vehicle.name}'s usual work is a job of its own name, which a job has too"
            yield Problem(message, "vehicles", index, "vehicle")
        elif vehicle.has_usual_work:
            stated.append(("vehicles", index, usual_work(vehicle)))
    rows: dict[str, list[tuple[int, Job]]] = {}
    for table, index, job in stated:
        if table == "jobs":
            rows.setdefault(job.name, []).append((index, job))
    found = [problem for same in rows.values() for problem in _overlaps(same)]
    found += [problem for c in COUNTERS for problem in _too_much(project, faulty, stated, c)]
    # The jobs of one counted row all have the same fault.
    yield from {(p.table, p.row, p.column): p for p in reversed(found)}.values()
    yield from _uncounted_hours(project, faulty)


def _too_much(
    project: Project, faulty: Faulty, stated: list[_Stated], counter: Counter
) -> Iterator[Problem]:
    def limit_of(level: Level) -> int:
        return counter.limit(level) or 0

    policies, tightest = sound_policies(project, faulty), {}
    for kind, vehicle in {vehicle.type: vehicle for vehicle in project.vehicles}.items():
        limited = [level for level in project.levels_of(vehicle) if limit_of(level)]
        if limited and limited[0].policy in policies:
            tightest[kind] = min(limited, key=limit_of)
    overall = sorted(tightest.values(), key=limit_of)[:1]
    for table, index, job in stated:
        levels = [tightest[kind] for kind in job.types if kind in tightest]
        for level in sorted(levels, key=limit_of)[:1] if job.types else overall:
            daily, unit = counter.daily(job) or 0, counter.unit
            if daily > limit_of(level):
                message = (
                    f"{job.name} runs {plain(daily / METRES_PER_KM)} {unit} a day, more than the "
                    f"{unit} limit of {plain(limit_of(level) / METRES_PER_KM)} for {level.name} "
                    f"of {level.policy}"
                )
                yield Problem(message, table, index, f"{unit}_per_day")


def _uncounted_hours(project: Project, faulty: Faulty) -> Iterator[Problem]:
    """An hours limit that could never be reached would hide its visits."""
    in_use = {vehicle.type for vehicle in project.vehicles} & set(project.policy_by_type)
    open_sets = {job.types for job in project.single_jobs if job.hours_per_day is not None}
    counting = {kind for kinds in open_sets for kind in kinds or in_use} & in_use
    policies = [{project.policy_by_type[kind] for kind in kinds} for kinds in (in_use, counting)]
    for index, level in sound_rows(project, "policies", faulty):
        if level.hours_limit and level.policy in policies[0] - policies[1]:
            message = (
                f"{level.policy}: {level.name} has an hours limit, but there are no hours to "
                "count; give hours_per_day to its vehicles or to their jobs"
            )
            yield Problem(message, "policies", index, "hours_limit")


def _overlaps(rows: list[tuple[int, Job]]) -> Iterator[Problem]:
    ordered = sorted(rows, key=lambda row: (row[1].first is not None, row[1].first or 0))
    longest: dict[int, Job] = {}  # by month of the year: the row so far that ends last
    for index, job in ordered if rows[1:] else ():
        season = job.season or range(1, 13)
        clashes = (
            _first_shared(longest[month], job, month) for month in season if month in longest
        )
        if clash := min(filter(None, clashes), default=None):
            when = f"in {clash}" if job.first else "from the start"
            message = (
                f"duplicate job: two rows of '{job.name}' overlap {when}; "
                "give them different months or different names"
            )
            yield Problem(message, "jobs", index, "from" if job.first else "job")
        for month in season:
            before = longest.setdefault(month, job)
            if before.last is not None and (job.last is None or job.last > before.last):
                longest[month] = job


def _first_shared(earlier: Job, job: Job, month_of_year: int) -> Month | None:
    first = job.first or Month(1, 1)
    shared = first + (month_of_year - first.month) % 12
    return shared if all(shared <= (row.last or shared) for row in (earlier, job)) else None


def check_pins(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.pins:
        return
    vehicles = {vehicle.name: vehicle for vehicle in project.vehicles}
    rows: dict[str, list[Job]] = {}
    for job in project.single_jobs:
        rows.setdefault(job.name, []).append(job)
    job_of: dict[str, dict[int, str | None]] = {}
    vehicle_of: dict[str | None, dict[int, str]] = {}
    for index, pin in sound_rows(project, "pins", faulty):
        vehicle = vehicles[pin.vehicle]
        fault = _pin_fault(project, pin, vehicle, rows[pin.job]) if pin.job else None
        if pin.job and pin.stored:
            fault = f"{pin.vehicle} is stored, so it cannot have {pin.job}"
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
    running = {month: job for job in rows for month in project.months_of(job)}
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
