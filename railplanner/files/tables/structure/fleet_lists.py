"""A fleet list as operators keep it: the last overhaul, the last visit, and km as of some day."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from statistics import median
from typing import Any

from railplanner.files.tables.structure.reader import Reader
from railplanner.files.tables.structure.values import Values
from railplanner.history.dated_lists import carried_on, has_figures, pace_in_list, with_light_visits
from railplanner.model import LastVisit, Project, Vehicle
from railplanner.model.columns import VEHICLES, Column, Kind
from railplanner.model.counters import COUNTERS, Counter
from railplanner.model.standings import entries_of, with_entries
from railplanner.model.units import METRES_PER_KM
from railplanner.text import one_of, tr, trn

AS_OF = Column("as_of", "as_of", Kind.DATE)
# An import turns these into the columns that a project keeps.
LIST_COLUMNS = (
    Column("last_odometer", "last_odometer", Kind.KM),
    Column("heaviest_date", "heaviest_date", Kind.DATE),
    Column("heaviest_km", "heaviest_km", Kind.KM),
    Column("heaviest_odometer", "heaviest_odometer", Kind.KM),
    AS_OF,
)
USUAL_KM = ("km_per_day", "km_per_year")
_FIELDS = {"date": "back", "km": "km", "odometer": "odometer"}


def is_fleet_list(values: Values) -> bool:
    return any(column in LIST_COLUMNS for column in values.given)


def source_of(project: Project, values: Values, row: int, vehicle: Vehicle, column: str) -> str:
    """The list's own column that one of the vehicle's history columns came from."""
    level, _, part = column.rpartition("_")
    last = values.columns["last_level"][row] if "last_level" in values.columns else None
    levels = {"last": last, "heaviest": _heaviest(project, vehicle)}
    kinds = (kind for kind in levels if levels[kind] == level)
    own = (f"{kind}_{each}" for kind in kinds for each in (part, "odometer"))
    return next((name for name in (column, *own) if name in values.columns), column)


def _heaviest(project: Project, vehicle: Vehicle) -> str | None:
    return next((k.name for k in project.levels_of(vehicle)[::-1] if not k.separate), None)


def finish_list(project: Project, values: Values, places: Sequence[int], reader: Reader) -> Project:
    """`places` says which vehicle each row has become."""
    vehicles, mornings = list(project.vehicles), {}
    for row, place in enumerate(places):
        cells = {name: column[row] for name, column in values.columns.items()}
        vehicles[place] = _with_levels(project, vehicles[place], cells)
        today, as_of = project.first_day_of(vehicles[place]), cells.get(AS_OF.name)
        if as_of and as_of > today:
            reader.refuse(
                values,
                row,
                AS_OF.name,
                tr("{day} is after the start, {start}", code="after_start", day=as_of, start=today),
            )
        elif row not in values.unread:
            mornings[row] = min(as_of + timedelta(1), today) if as_of else today
    paces = _paces(project, {row: vehicles[places[row]] for row in mornings}, mornings)
    late, most_days = 0, 0
    for row, morning in mornings.items():
        vehicle, today = vehicles[places[row]], project.first_day_of(vehicles[places[row]])
        if morning < today and any(
            c not in paces[row] and has_figures(vehicle, c) for c in COUNTERS
        ):
            message = tr(
                "{vehicle}'s pace is not known; give {columns}, to carry its km on to the start",
                code="unknown_pace",
                vehicle=vehicle.name,
                columns=one_of(USUAL_KM),
            )
            reader.refuse(values, row, AS_OF.name, message)
        late += sum(morning <= visit.back < today for visit in vehicle.history if visit.back)
        most_days = max(most_days, (today - morning).days)
        own = dict.fromkeys(paces[row], 0.0) if row in values.stored else paces[row]
        carried = with_light_visits(vehicle, project.levels_of(vehicle), morning, today, own)
        carried = carried_on(carried, morning, today, own)
        if not values.columns.keys() & {counter.meter for counter in COUNTERS}:
            carried = replace(carried, odometer=vehicle.odometer, hour_meter=vehicle.hour_meter)
        if reader.options.usual_work and not (vehicle.has_usual_work or vehicle.current_job):
            usual: dict[str, Any] = {
                f"{c.unit}_per_day": round(n, 1) for c, n in paces[row].items()
            }
            carried = replace(carried, **usual)
        vehicles[places[row]] = carried
    if most_days:
        moved = trn(
            "the km were carried on by {count} day to the start, at each vehicle's own pace",
            "the km were carried on by {count} days to the start, at each vehicle's own pace",
            most_days,
        )
        visits = trn(
            "{count} visit in that time counts from its own date",
            "{count} visits in that time count from their own dates",
            late,
        )
        reader.note(values, f"{moved}; {visits}" if late else moved)
    return project.with_rows(VEHICLES, tuple(vehicles))


def _with_levels(project: Project, vehicle: Vehicle, cells: dict[str, Any]) -> Vehicle:
    """With the last overhaul and the last visit as entries of their own levels."""
    levels, last = [k.name for k in project.levels_of(vehicle)], vehicle.last_level
    if last not in (None, *levels) or (last is None and (vehicle.last_date or vehicle.last_km)):
        return vehicle  # the project's checks say what is wrong
    entries = entries_of(vehicle)
    for kind, level in (("heaviest", _heaviest(project, vehicle)), ("last", last)):
        stated = {field: cells.get(f"{kind}_{part}") for part, field in _FIELDS.items()}
        if level:
            given = {field: value for field, value in stated.items() if value is not None}
            entries[level] = replace(entries.get(level, LastVisit(level)), **given)
    return with_entries(vehicle, (own for own in entries.values() if own != LastVisit(own.level)))


def _paces(
    project: Project, vehicles: dict[int, Vehicle], mornings: dict[int, date]
) -> dict[int, dict[Counter, float]]:
    """By row: its usual work or its job's; else its own record's; else the list's median."""
    jobs = {job.name: job for job in project.single_jobs if 0 in project.months_of(job)}
    found: dict[int, dict[Counter, float]] = {row: {} for row in vehicles}
    for counter in COUNTERS:
        for row, vehicle in vehicles.items():
            job = jobs.get(vehicle.current_job or "")
            stated = counter.daily(job) if job else counter.usual(vehicle)
            own = pace_in_list(vehicle, mornings[row], counter)
            if stated is not None or own is not None:
                found[row][counter] = (own or 0.0) if stated is None else stated / METRES_PER_KM
        if known := [paces[counter] for paces in found.values() if counter in paces]:
            usual = median(known)
            for paces in found.values():
                paces.setdefault(counter, usual)
    return found
