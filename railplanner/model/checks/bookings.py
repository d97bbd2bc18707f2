"""Checks of the project's booked visits."""

from collections.abc import Iterator
from datetime import date, timedelta

from railplanner.model.checks.cells import Faulty, sound_policies, sound_rows
from railplanner.model.counters import COUNTERS
from railplanner.model.dates import Month
from railplanner.model.limits import MAX_LIMIT_DAYS
from railplanner.model.problems import InputError, Problem, unknown_level
from railplanner.model.project import Project
from railplanner.model.rows import Booking, Job, Vehicle, heavy_levels, places_of, rank_of
from railplanner.model.standings import standings_of
from railplanner.text import Plural, tr

_IDLE = Plural(
    "{count} booking is outside its vehicle's months in the plan, and has no effect",
    "{count} bookings are outside their vehicle's months in the plan, and have no effect",
)
_TWICE = Plural(
    "{count} visit falls due before its booking, and is done twice without an until_then",
    "{count} visits fall due before their booking, and are done twice without an until_then",
)


def check_bookings(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.bookings:
        return
    rows, policies = places_of(project.vehicle_names), sound_policies(project, faulty)
    has_sound_jobs = not any(("jobs", index) in faulty for index in range(len(project.jobs)))
    jobs = {
        job.name: job for job in project.single_jobs if has_sound_jobs and 0 in project.span(job)
    }
    firsts: dict[tuple[str, str], tuple[int, Booking]] = {}
    for index, booking in sound_rows(project, "bookings", faulty):
        vehicle = project.vehicles[rows[booking.vehicle]]
        levels = project.levels_of(vehicle)
        month, span = Month.of(booking.day) - project.start, project.span(vehicle)
        if levels and booking.level not in [level.name for level in levels]:
            yield Problem(unknown_level(vehicle.name, booking.level), "bookings", index, "level")
        elif month < span.start or (month not in span and not booking.until_then):
            places = {"vehicle": vehicle.name, "day": booking.day}
            message = tr(
                "{day} is outside {vehicle}'s months in the plan: no effect",
                code="no_effect",
                **places,
            )
            subject = tr("{vehicle} on {day}", **places)
            yield Problem(message, "bookings", index, "date", True, subject=subject, together=_IDLE)
        elif levels and levels[0].policy in policies:
            key = booking.vehicle, booking.level
            if key not in firsts or booking.day < firsts[key][1].day:
                firsts[key] = index, booking
    for index, booking in firsts.values():
        place = rows[booking.vehicle]
        if booking.until_then or ("vehicles", place) in faulty:
            continue
        job = jobs.get((project.jobs_today and project.jobs_today[place]) or "")
        if due := _repeated_from(project, project.vehicles[place], job, booking):
            places = {"vehicle": booking.vehicle, "level": booking.level}
            message = tr(
                "{vehicle}'s {level} falls due by {due}, before its booking on {day}, so it would "
                "be done twice; set until_then to wait or run",
                code="done_twice",
                due=due,
                day=booking.day,
                **places,
            )
            subject = tr("{vehicle}'s {level}", **places)
            yield Problem(
                message, "bookings", index, "until_then", True, subject=subject, together=_TWICE
            )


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
