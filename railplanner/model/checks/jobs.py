"""Checks of jobs and pins."""

from collections.abc import Iterator

from railplanner.model.checks.cells import Faulty, sound_policies, sound_rows
from railplanner.model.counters import COUNTERS, KM, Counter
from railplanner.model.dates import Month
from railplanner.model.jobs import counted_names, spelled_out, usual_work
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Job, Level, Pin, Vehicle, grouped_by
from railplanner.model.units import METRES_PER_KM
from railplanner.text import tr

# A single job's row, with the table and the place of the row that states it.
_Stated = tuple[str, int, Job]


def check_jobs(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.single_jobs:
        message = tr(
            "there are no jobs, so every vehicle stands idle; add some, or usual km",
            code="empty_table",
        )
        yield Problem(message, "jobs", warning=True)
    counted, stated = counted_names(project.jobs), []
    for index, job in sound_rows(project, "jobs", faulty):
        if job.km_per_day is None and job.hours_per_day is None:
            message = tr(
                "a value is needed here, unless the job has hours_per_day", code="missing_value"
            )
            yield Problem(message, "jobs", index, "km_per_day")
        stated += [("jobs", index, each) for each in spelled_out(job, job.name in counted)]
    rows = grouped_by(((index, job) for _, index, job in stated), lambda pair: pair[1].name)
    for index, vehicle in sound_rows(project, "vehicles", faulty):
        if vehicle.has_usual_work and vehicle.name in rows:
            message = tr(
                "{vehicle}'s usual work is a job of its own name, which a job has too",
                code="duplicate_name",
                vehicle=vehicle.name,
            )
            yield Problem(message, "vehicles", index, "vehicle")
        elif vehicle.has_usual_work:
            stated.append(("vehicles", index, usual_work(vehicle)))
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
            if (daily := counter.daily(job) or 0) > limit_of(level):
                places = {
                    "job": job.name,
                    "amount": counter.amount(daily / METRES_PER_KM),
                    "limit": limit_of(level) / METRES_PER_KM,
                    "level": level.name,
                    "policy": level.policy,
                    "code": "daily_above_limit",
                }
                message = (
                    tr(
                        "{job} runs {amount} a day, more than the km limit of {limit} for {level} "
                        "of {policy}",
                        **places,
                    )
                    if counter is KM
                    else tr(
                        "{job} runs {amount} a day, more than the hours limit of {limit} for "
                        "{level} of {policy}",
                        **places,
                    )
                )
                yield Problem(message, table, index, f"{counter.unit}_per_day")


def _uncounted_hours(project: Project, faulty: Faulty) -> Iterator[Problem]:
    """An hours limit that could never be reached would hide its visits."""
    in_use = {vehicle.type for vehicle in project.vehicles} & set(project.policy_by_type)
    open_sets = {job.types for job in project.single_jobs if job.hours_per_day is not None}
    counting = {kind for kinds in open_sets for kind in kinds or in_use} & in_use
    policies = [{project.policy_by_type[kind] for kind in kinds} for kinds in (in_use, counting)]
    for index, level in sound_rows(project, "policies", faulty):
        if level.hours_limit and level.policy in policies[0] - policies[1]:
            message = tr(
                "{policy}: {level} has an hours limit, but there are no hours to count; give "
                "hours_per_day to its vehicles or to their jobs",
                code="no_hours",
                policy=level.policy,
                level=level.name,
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
            message = (
                tr(
                    "duplicate job: two rows of '{job}' overlap in {month}; "
                    "give them different months or different names",
                    code="overlap",
                    job=job.name,
                    month=clash,
                )
                if job.first
                else tr(
                    "duplicate job: two rows of '{job}' overlap from the start; "
                    "give them different months or different names",
                    code="overlap",
                    job=job.name,
                )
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
    rows = grouped_by(project.single_jobs, lambda job: job.name)
    job_of: dict[tuple[str, int], str | None] = {}
    vehicle_of: dict[tuple[str | None, int], str] = {}
    for index, pin in sound_rows(project, "pins", faulty):
        vehicle = vehicles[pin.vehicle]
        fault = _pin_fault(project, pin, vehicle, rows[pin.job]) if pin.job else None
        if pin.job and pin.stored:
            fault = tr(
                "{vehicle} is stored, so it cannot have {job}",
                code="impossible_pin",
                vehicle=pin.vehicle,
                job=pin.job,
            )
        for month in () if fault else project.span(pin):
            other = job_of.setdefault((pin.vehicle, month), pin.job)
            if other != pin.job:
                fault = _two_jobs(pin.vehicle, other, pin.job, project.start + month)
                break
            holder = vehicle_of.setdefault((pin.job, month), pin.vehicle)
            if pin.job and holder != pin.vehicle:
                fault = tr(
                    "{job} is fixed to both {one} and {other} in {month}",
                    code="pins_clash",
                    job=pin.job,
                    one=holder,
                    other=pin.vehicle,
                    month=project.start + month,
                )
                break
        if fault:
            yield Problem(fault, "pins", index, "job")


def _two_jobs(vehicle: str, one: str | None, other: str | None, month: Month) -> str:
    places = {"vehicle": vehicle, "one": one, "other": other, "month": month, "code": "pins_clash"}
    if not one:
        return tr("{vehicle} is fixed to both no job and {other} in {month}", **places)
    if not other:
        return tr("{vehicle} is fixed to both {one} and no job in {month}", **places)
    return tr("{vehicle} is fixed to both {one} and {other} in {month}", **places)


def _pin_fault(project: Project, pin: Pin, vehicle: Vehicle, rows: list[Job]) -> str | None:
    running = {month: job for job in rows for month in project.months_of(job)}
    present = project.span(vehicle)
    for month in project.span(pin):
        job = running.get(month)
        if month in present and job and (not job.types or vehicle.type in job.types):
            continue
        places = {"vehicle": pin.vehicle, "job": pin.job, "month": project.start + month}
        if month not in present:
            return tr(
                "{vehicle} is fixed to {job} in {month}, but it is not in the fleet then",
                code="impossible_pin",
                **places,
            )
        if job is None:
            return tr(
                "{vehicle} is fixed to {job} in {month}, but the job does not run then",
                code="impossible_pin",
                **places,
            )
        return tr(
            "{vehicle} is fixed to {job} in {month}, but the job is not open to the type {type}",
            code="impossible_pin",
            type=vehicle.type,
            **places,
        )
    return None
