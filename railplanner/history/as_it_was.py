"""The project as it could have been set up in an earlier month, from the logs before it alone."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date
from statistics import median

from railplanner.history.logs import as_reading
from railplanner.history.new_meters import on_one_meter
from railplanner.history.paces import vehicle_paces, with_medians
from railplanner.history.running import LEAST_STRETCH_DAYS
from railplanner.history.todays_state import todays_state
from railplanner.model import InputError, LastVisit, Month, Project, Service, Vehicle, check_project
from railplanner.model.columns import ON_CYCLE
from railplanner.model.counters import COUNTERS
from railplanner.model.rows import grouped_by, with_cell
from railplanner.model.standings import entries_of
from railplanner.model.workshops.modes import choice_of, placed
from railplanner.text import tr


def as_it_was(project: Project, month: Month, months: int) -> Project:
    """Each vehicle runs at the pace that its logs had taught by then. One of which they tell too
    little is left out."""
    today = month.first_day
    readings, services = on_one_meter(project)
    known = replace(
        project,
        readings=tuple(replace(r, new_meter=False) for r in readings),
        services=tuple(services),
        variants=(),
    )
    paces = with_medians(known, vehicle_paces(known, today))
    rows = [row for row in known.readings if row.day < today] + [
        replace(row, km=None) for row in known.services if row.day <= today
    ]
    names = {row.vehicle for row in rows}
    hours = dict(_hours_a_day(known, today))
    vehicles = tuple(
        replace(
            _bare(project, vehicle, today, paces.get(vehicle.name)),
            hours_per_day=hours.get(vehicle.name),
        )
        for vehicle in project.vehicles
        if vehicle.name in names or project.start == month
    )
    earlier = Project(
        month,
        months,
        project.policies,
        project.types,
        vehicles,
        workshops=project.workshops,
        unknown_levels=ON_CYCLE,
        closures=project.closures,
        merge_short_visits=project.merge_short_visits,
    )
    logged = todays_state(
        earlier, (as_reading(r) for r in rows if r.vehicle in earlier.vehicle_names)
    )
    inside = {s.vehicle: s for s in known.services if s.start and s.start < today < s.day}
    vehicles = tuple(
        _inside(project, v, inside[v.name], today) if v.name in inside else v
        for v in logged.project.vehicles
    )
    earlier = replace(earlier, vehicles=vehicles)
    faulty = {p.row for p in check_project(earlier) if p.table == "vehicles" and not p.warning}
    if not (sound := tuple(v for row, v in enumerate(vehicles) if row not in faulty)):
        raise InputError(
            tr(
                "the logs before {month} tell too little to forecast from",
                code="no_logs",
                month=month,
            )
        )
    return replace(earlier, vehicles=sound)


def _inside(project: Project, vehicle: Vehicle, visit: Service, today: date) -> Vehicle:
    own = (project.modes_of(k) for k in project.levels_of(vehicle) if k.name == visit.level)
    taken = [(modes, choice_of(modes, visit.workshop) or 0) for modes in own]
    return placed(vehicle.in_for([visit.level], visit.day), taken, visit.start, today)


def _hours_a_day(project: Project, today: date) -> Iterator[tuple[str, float]]:
    """By the hour meter's readings, or else by the usual work or the jobs open to the vehicle."""
    rows = (r for r in project.readings if r.day < today and r.hour_meter is not None)
    read = grouped_by(sorted(rows, key=lambda row: row.day), lambda row: row.vehicle)
    jobs = [job for job in project.single_jobs if job.hours_per_day is not None]
    for vehicle in project.vehicles:
        log = [(row.day, row.hour_meter or 0) for row in read.get(vehicle.name, ())]
        offered = [j.hours_per_day or 0 for j in jobs if not j.types or vehicle.type in j.types]
        if log and (days := (log[-1][0] - log[0][0]).days) >= LEAST_STRETCH_DAYS:
            yield vehicle.name, median([0, (log[-1][1] - log[0][1]) / days, 24])
        elif vehicle.hours_per_day is not None:
            yield vehicle.name, vehicle.hours_per_day
        elif offered:
            yield vehicle.name, median(offered)


def _bare(project: Project, vehicle: Vehicle, today: date, pace: float | None) -> Vehicle:
    """Of its row, only what was known then: the visits that had ended, with the meters at each."""
    if project.start.first_day == today:
        pace = vehicle.usual_km if pace is None else pace
        return replace(vehicle, km_per_day=pace, km_per_year=None, current_job=None, stands_in=None)
    history = []
    for entry in entries_of(vehicle).values():
        if entry.back and entry.back < today and not entry.assumed:
            visit = LastVisit(entry.level, entry.back)
            for counter in COUNTERS:
                now, used = getattr(vehicle, counter.meter), getattr(entry, counter.unit)
                then = getattr(entry, counter.meter) if None in (now, used) else now - used
                visit = with_cell(visit, counter.meter, then)
            history.append(visit)
    limits = [
        level.km_limit - level.early_km for level in project.levels_of(vehicle) if level.km_limit
    ]
    pace = vehicle.usual_km if pace is None else pace
    return Vehicle(
        vehicle.name,
        vehicle.type,
        vehicle.in_service if vehicle.in_service and vehicle.in_service < today else None,
        history=tuple(history),
        km_per_day=pace and min([pace, *limits]),
    )
