"""Moves a project's start to a later month, and corrects it by what really happened."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from railplanner.analysis.comparison import run_of_plan
from railplanner.model import (
    Booking,
    InputError,
    LastVisit,
    Level,
    Month,
    Plan,
    Project,
    Vehicle,
    require_valid,
)
from railplanner.model.columns import VEHICLES
from railplanner.model.dates import start_month
from railplanner.model.units import METRES_PER_KM, metres, plain
from railplanner.simulation import Outcome, fit_plan, simulate
from railplanner.simulation.records import Record

REST_OF_PLAN = "rest of the old plan"


@dataclass(frozen=True, slots=True)
class Reading:
    """What is really so for a vehicle on the new start. What is left out stays as planned."""

    name: str
    odometer: float | None = None
    workshop_level: str | None = None
    back_on: date | None = None
    current_job: str | None = None
    history: tuple[LastVisit, ...] = ()


@dataclass(frozen=True, slots=True)
class Difference:
    """One cell of the vehicles table in which the readings differ from the plan."""

    vehicle: str
    column: str
    planned: Any
    actual: Any


@dataclass(frozen=True)
class Replanned:
    """The later project, whose baseline and only run are the rest of the old plan."""

    project: Project
    differences: tuple[Difference, ...]


def roll_forward(
    project: Project,
    plan: Plan,
    start: Month | str,
    *,
    months: int | None = None,
    readings: Iterable[Reading] = (),
) -> Replanned:
    """The project as it stands on `start` after following `plan`, corrected by `readings`.

    The horizon keeps its end unless `months` gives it a new length.
    """
    start = start_month(start)
    passed = start - project.start
    latest = project.months if months else project.months - 1
    if not 1 <= passed <= latest:
        span = f"{project.start + 1} to {project.start + latest}"
        raise InputError(f"the new start is {start}; it must be from {span}")
    outcome = simulate(project, plan)
    states = outcome.replay.states(outcome.replay.fleet.month_starts[[passed]])[:, 0]
    staying = {
        vehicle.name: (index, state)
        for index, (vehicle, state) in enumerate(zip(project.vehicles, states, strict=True))
        if vehicle.last is None or vehicle.last >= start
    }
    planned = {name: _rolled(outcome, *found, passed) for name, found in staying.items()}
    actual = dict(planned)
    for reading in sorted(readings, key=_order):
        if reading.name in staying:
            vehicle, then = (
                actual[reading.name],
                project.vehicles[staying[reading.name][0]].odometer,
            )
            if reading.odometer is not None and reading.odometer < (then or 0):
                raise InputError(
                    f"readings: {reading.name}'s odometer of {plain(reading.odometer)} km is below "
                    f"the {plain(then or 0)} km of {project.start}: an odometer cannot run "
                    "backwards"
                )
            actual[reading.name] = _corrected(vehicle, project.levels_of(vehicle), reading)
            _release(actual, reading)
        elif reading.name not in project.vehicle_names:
            raise InputError(f"readings: there is no vehicle named '{reading.name}'")
    today = start.first_day
    waiting = [
        replace(booking, day=today)
        for booking in (*project.bookings, *plan.bookings)
        if booking.vehicle in staying
        and _is_waiting(project, booking, today, *staying[booking.vehicle])
    ]
    later = replace(
        project,
        start=start,
        months=project.months - passed if months is None else months,
        vehicles=tuple(actual.values()),
        pins=tuple(p for p in project.pins if p.vehicle in staying and (p.last or start) >= start),
        bookings=(
            *waiting,
            *(b for b in project.bookings if b.vehicle in staying and b.day >= today),
        ),
        baseline=None,
        runs=(),
    )
    require_valid(later)
    rest = fit_plan(later, plan)
    later = replace(later, baseline=rest).with_run(run_of_plan(later, rest, REST_OF_PLAN))
    columns = VEHICLES.columns_for(later)
    differences = (
        Difference(name, column.name, column.get(planned[name]), column.get(vehicle))
        for name, vehicle in actual.items()
        for column in (columns if vehicle is not planned[name] else ())
        if column.get(planned[name]) != column.get(vehicle)
    )
    return Replanned(later, tuple(differences))


def _order(reading: Reading) -> tuple[bool, date]:
    """Today's odometer first, as a visit's km count from it; then the visits by date."""
    return reading.odometer is None, max(
        (v.back or date.min for v in reading.history), default=date.min
    )


def _release(vehicles: dict[str, Vehicle], reading: Reading) -> None:
    """A job that is read for one vehicle is no longer held by the one that the plan gave it to."""
    for name, other in vehicles.items() if reading.current_job else ():
        if name != reading.name and other.current_job == reading.current_job:
            vehicles[name] = replace(other, current_job=None)


def _is_waiting(project: Project, booking: Booking, today: date, index: int, state: Record) -> bool:
    """Whether its day has passed while the vehicle was in the workshop for a lighter level."""
    vehicle = project.vehicles[index]
    level = [level.name for level in project.levels_of(vehicle)].index(booking.level)
    is_open = (booking.day - project.start.first_day).days >= state["met_until"][level]
    return bool(is_open and project.first_day_of(vehicle) <= booking.day < today)


def _rolled(outcome: Outcome, index: int, state: Record, passed: int) -> Vehicle:
    project, fleet = outcome.project, outcome.replay.fleet
    vehicle = project.vehicles[index]
    if project.span(vehicle).start >= passed:
        return replace(vehicle, current_job=None)
    levels, limits = (
        project.levels_of(vehicle),
        fleet.policies["km_limit"][fleet.vehicles["policy"][index]],
    )
    under_way = -1
    if state["away_until"] > state["day"]:
        under_way = max(k for k in range(len(levels)) if state["back"][k] == state["away_until"])
    history = []
    for k, level in list(enumerate(levels))[under_way + 1 :]:
        # Until a level has had a visit, only what its limits need is known.
        is_known = state["met_until"][k] > 0
        back = outcome.date_of(state["back"][k]) if is_known or level.time_limit else None
        km = int(state["odometer"] - state["km_end"][k] + limits[k]) / METRES_PER_KM
        history.append(LastVisit(level.name, back, km if is_known or level.km_limit else None))
    first_day = project.first_day_of(vehicle)
    is_new = (
        not vehicle.history
        and not vehicle.odometer
        and (vehicle.in_service or first_day) >= first_day
    )
    odometer = 0.0 if is_new else vehicle.odometer
    in_service = vehicle.in_service or (first_day if is_new else None)
    return replace(
        vehicle,
        in_service=in_service and min(in_service, *(v.back or date.max for v in history), date.max),
        odometer=None
        if odometer is None
        else (metres(odometer) + int(state["odometer"])) / METRES_PER_KM,
        workshop_level=levels[under_way].name if under_way >= 0 else None,
        back_on=outcome.date_of(state["away_until"]) if under_way >= 0 else None,
        current_job=outcome.plan.job(index, passed - 1),
        history=tuple(sorted(history, key=lambda visit: visit.level)),
    )


def _corrected(vehicle: Vehicle, levels: tuple[Level, ...], reading: Reading) -> Vehicle:
    history = {visit.level: visit for visit in vehicle.history}
    if reading.odometer is not None:
        # No one knows when the extra km were run, so every level is taken to have them.
        extra = 0.0 if vehicle.odometer is None else reading.odometer - vehicle.odometer
        for name, visit in history.items():
            if visit.km is not None:
                history[name] = replace(visit, km=round(max(visit.km + extra, 0), 3))
        vehicle = replace(vehicle, odometer=reading.odometer)
    names = [level.name for level in levels]
    for visit in reading.history:
        if visit.level not in names:
            raise InputError(f"readings: {vehicle.name}'s policy has no level '{visit.level}'")
        old, km = history.get(visit.level, LastVisit(visit.level)), visit.km
        if km is None and visit.odometer is not None and vehicle.odometer is not None:
            km = round(vehicle.odometer - visit.odometer, 3)
        if km is None and visit.odometer is None and visit.back in (None, old.back):
            km = old.km
        if km is not None and km < 0:
            history[visit.level] = (
                visit  # the project's checks name the odometer that runs backwards
            )
            continue
        history[visit.level] = LastVisit(visit.level, visit.back or old.back, km)
        covered = names[: names.index(visit.level) + 1]
        for name in covered[:-1]:
            lighter = history.get(name)
            if lighter and lighter.km is not None and km is not None and lighter.km > km:
                history[name] = replace(history[visit.level], level=name)
        if vehicle.workshop_level == visit.level and visit.back:
            vehicle = replace(vehicle, workshop_level=None, back_on=None)
    return replace(
        vehicle,
        workshop_level=reading.workshop_level or vehicle.workshop_level,
        back_on=reading.back_on or vehicle.back_on,
        current_job=reading.current_job or vehicle.current_job,
        history=tuple(history[name] for name in sorted(history)),
    )
