"""Cutting rows at a date, so that something can change from then on."""

from collections.abc import Container
from dataclasses import replace
from datetime import date, timedelta

from railplanner.model.dates import Month
from railplanner.model.jobs import usual_work
from railplanner.model.project import Project
from railplanner.model.rows import Job, Workshop


def with_usual_work_as_jobs(project: Project, names: Container[str]) -> Project:
    """So that it can have dates of its own. Each of these vehicles goes on holding its work."""
    jobs, vehicles = list(project.jobs), list(project.vehicles)
    for place, vehicle in enumerate(project.vehicles):
        if vehicle.name in names and vehicle.has_usual_work:
            jobs.append(usual_work(vehicle))
            held = project.jobs_today and project.jobs_today[place]
            vehicles[place] = replace(
                vehicle,
                km_per_day=None,
                km_per_year=None,
                hours_per_day=None,
                current_job=held if held and 0 in project.span(vehicle) else vehicle.current_job,
            )
    return replace(project, jobs=tuple(jobs), vehicles=tuple(vehicles))


def with_last_month(project: Project, name: str, last: Month) -> Project:
    """Its pins end with it, and its later bookings go."""
    project = with_usual_work_as_jobs(project, [name])
    vehicles = (
        replace(each, last=min(each.last or last, last)) if each.name == name else each
        for each in project.vehicles
    )
    pins = (
        replace(pin, last=min(pin.last or last, last)) if pin.vehicle == name else pin
        for pin in project.pins
        if pin.vehicle != name or (pin.first or project.start) <= last
    )
    bookings = (b for b in project.bookings if b.vehicle != name or b.day <= last.last_day)
    return replace(project, vehicles=tuple(vehicles), pins=tuple(pins), bookings=tuple(bookings))


def jobs_split(project: Project, month: Month) -> Project:
    """The same jobs, in rows that each lie wholly before that month, or wholly from it on."""
    rows: list[Job] = []
    for job in project.jobs:
        if (job.first or project.start) < month <= (job.last or month):
            rows += replace(job, last=month + -1), replace(job, first=month)
        else:
            rows.append(job)
    return replace(project, jobs=tuple(rows))


def workshops_split(project: Project, name: str, day: date) -> list[Workshop]:
    """The same bays. Those of this workshop from `day` on are all in rows that begin no sooner."""
    rows: list[Workshop] = []
    for row in project.workshops:
        is_cut = row.name == name and row.is_dated and row.bays
        if is_cut and (row.first or date.min) < day <= (row.last or day):
            rows += replace(row, last=day - timedelta(1)), replace(row, first=day)
        else:
            rows.append(row)
    own = [row for row in rows if row.name == name]
    later = [row for row in own if row.is_dated and (row.last or day) >= day]
    for usual in (row for row in own if not row.is_dated and row.bays):
        free: date | None = day  # the first day that no row with dates covers
        for row in sorted(later, key=lambda row: row.first or date.min):
            if free and row.first and row.first > free:
                rows.append(replace(usual, first=free, last=row.first - timedelta(1)))
            free = row.last and row.last + timedelta(1)
        rows += [replace(usual, first=free)] if free else []
    return rows
