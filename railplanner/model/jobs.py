"""From jobs as people state them to one row for each job."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from railplanner.model.limits import MAX_JOBS
from railplanner.model.rows import Job, Vehicle


def counted_names(jobs: Iterable[Job]) -> set[str]:
    """The jobs that are numbered, because some row of theirs has a count."""
    return {job.name for job in jobs if job.count is not None}


def spelled_out(job: Job, is_counted: bool) -> list[Job]:
    if not is_counted:
        return [job]
    # A count beyond the limit is an error, which must not take long to find.
    count = min(int(job.count), MAX_JOBS + 1) if isinstance(job.count, int | float) else 1
    return [replace(job, name=f"{job.name} {n + 1}", count=None) for n in range(count)]


def usual_work(vehicle: Vehicle) -> Job:
    return Job(
        vehicle.name,
        vehicle.usual_km,
        vehicle.first,
        vehicle.last,
        (vehicle.type,),
        hours_per_day=vehicle.hours_per_day,
    )


def single_jobs(jobs: Sequence[Job], vehicles: Iterable[Vehicle]) -> tuple[Job, ...]:
    counted, singles = counted_names(jobs), []
    names: set[str] = set()
    for job in jobs:
        singles += (own := spelled_out(job, job.name in counted))
        names.update(each.name for each in own)
        if counted and len(names) > MAX_JOBS:
            break
    return (*singles, *(usual_work(vehicle) for vehicle in vehicles if vehicle.has_usual_work))


def single_names(jobs: Iterable[Job], name: str) -> set[str]:
    """The job's own name or, if it is counted, those of its numbered jobs."""
    return {each.name for each in single_jobs([job for job in jobs if job.name == name], ())}
