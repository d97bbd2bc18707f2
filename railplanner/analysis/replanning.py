"""Moves a project's start to a later month."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date
from typing import Any

from railplanner.analysis.comparison import run_of_plan
from railplanner.analysis.readings import Reading, corrected
from railplanner.model import (
    Booking,
    InputError,
    LastVisit,
    Month,
    Plan,
    Project,
    Vehicle,
    require_valid,
)
from railplanner.model.columns import VEHICLES
from railplanner.model.dates import start_month
from railplanner.model.rows import rank_of
from railplanner.model.units import METRES_PER_KM, metres
from railplanner.simulation import Outcome, fit_plan, simulate
from railplanner.simulation.records import Record

REST_OF_PLAN = "rest of the old plan"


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
    actual = corrected(project, planned, readings)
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


def _is_waiting(project: Project, booking: Booking, today: date, index: int, state: Record) -> bool:
    """Whether its day has passed while the vehicle was in the workshop for a lighter level."""
    vehicle = project.vehicles[index]
    level = rank_of(booking.level, project.levels_of(vehicle))
    is_open = (booking.day - project.start.first_day).days >= state["met_until"][level]
    return bool(is_open and project.first_day_of(vehicle) <= booking.day < today)


def _rolled(outcome: Outcome, index: int, state: Record, passed: int) -> Vehicle:
    project, fleet = outcome.project, outcome.replay.fleet
    vehicle = project.vehicles[index]
    if project.span(vehicle).start >= passed:
        return replace(vehicle, current_job=None)
    levels = project.levels_of(vehicle)
    limits = fleet.policies["km_limit"][fleet.vehicles["policy"][index]]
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
    if odometer is not None:
        odometer = (metres(odometer) + int(state["odometer"])) / METRES_PER_KM
    in_service = vehicle.in_service or (first_day if is_new else None)
    return replace(
        vehicle,
        in_service=in_service and min(in_service, *(v.back or date.max for v in history), date.max),
        odometer=odometer,
        workshop_level=levels[under_way].name if under_way >= 0 else None,
        back_on=outcome.date_of(state["away_until"]) if under_way >= 0 else None,
        current_job=outcome.plan.job(index, passed - 1),
        history=tuple(sorted(history, key=lambda visit: visit.level)),
    )
