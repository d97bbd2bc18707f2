"""Checks of the project's booked visits."""

from collections.abc import Iterator
from datetime import date, timedelta

from railplanner.model.checks.cells import Faulty, sound_policies, sound_rows
from railplanner.model.counters import COUNTERS
from railplanner.model.dates import Month
from railplanner.model.limits import MAX_LIMIT_DAYS
from railplanner.model.problems import InputError, Problem
from railplanner.model.project import Project
from railplanner.model.rows import Booking, Job, Vehicle, heavy_levels, places_of, rank_of
from railplanner.model.standings import standings_of


def check_bookings(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.bookings:
        return
    places, policies = places_of(project.vehicle_names), sound_policies(project, faulty)
    has_sound_jobs = not any(("jobs", index) in faulty for index in range(len(project.jobs)))
    jobs = {
        job.name: job for job in project.single_jobs if has_sound_jobs and 0 in project.span(job)
    }
    firsts: dict[tuple[str, str], tuple[int, Booking]] = {}
    for index, booking in sound_rows(project, "bookings", faulty):
        vehicle = project.vehicles[places[booking.vehicle]]
        levels = project.levels_of(vehicle)
        month, span = Month.of(booking.day) - project.start, project.span(vehicle)
        if levels and booking.level not in [level.name for level in levels]:
            message = f"{vehicle.name}'s policy has no level '{booking.level}'"
            yield Problem(message, "bookings", index, "level")
        elif month < span.start or (month not in span and not booking.until_then):
            message = f"{booking.day} is outside {vehicle.name}'s months in the plan: no effect"
            kind = "bookings are outside their vehicle's months in the plan, and have no effect"
            subject = f"{vehicle.name} on {booking.day}"
            yield Problem(message, "bookings", index, "date", True, kind, subject)
        elif levels and levels[0].policy in policies:
            key = booking.vehicle, booking.level
            if key not in firsts or booking.day < firsts[key][1].day:
                firsts[key] = index, booking
    for index, booking in firsts.values():
        place = places[booking.vehicle]
        if booking.until_then or ("vehicles", place) in faulty:
            continue
        job = jobs.get((project.jobs_today and project.jobs_today[place]) or "")
        if due := _repeated_from(project, project.vehicles[place], job, booking):
            message = (
                f"{booking.vehicle}'s {booking.level} falls due by {due}, before its booking on "
                f"{booking.day}, so it would be done twice; set until_then to wait or run"
            )
            kind = "visits fall due before their booking, and are done twice without an until_then"
            subject = f"{booking.vehicle}'s {booking.level}"
            yield Problem(message, "bookings", index, "until_then", True, kind, subject)


def _repeated_from(
    project: Project, vehicle: Vehicle, job: Job | None, booking: Booking
) -> date | None:
    """The day on which the level falls due at today's job, if the booking then only repeats it."""
    levels, today = project.levels_of(vehicle), project.first_day_of(vehicle)
    rank = rank_of(booking.level, levels)
    try:
        level, standing = levels[rank], standings_of(project, vehicle)[rank]
    except (InputError, ValueError):  # the vehicle's own checks name the cause
        return None
    left = [(standing.due - today).days] if standing.due else []
    whole = [level.time_limit.fewest_days] if level.time_limit else []
    for counter, used in zip(COUNTERS, standing.used, strict=True):
        if (limit := counter.limit(level)) and (daily := job and counter.daily(job)):
            left.append((limit - used) // daily)
            whole.append(limit // daily)
    is_overdue = bool(standing.overdue_by(level, today))
    if not is_overdue and rank not in heavy_levels(levels):
        return None
    due = today + timedelta(0 if is_overdue else min([MAX_LIMIT_DAYS, *left]))
    gap = (booking.day - due).days
    return due if max(int(level.days), 1) <= gap < min([MAX_LIMIT_DAYS, *whole]) / 2 else None
