"""Corrects the planned state of vehicles by what really happened."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from datetime import date

from railplanner.model import InputError, LastVisit, Level, Project, Vehicle
from railplanner.model.phrases import plain


@dataclass(frozen=True, slots=True)
class Reading:
    """What is really so for a vehicle on the new start. What is left out stays as planned."""

    name: str
    odometer: float | None = None
    workshop_level: str | None = None
    back_on: date | None = None
    current_job: str | None = None
    history: tuple[LastVisit, ...] = ()


def corrected(
    project: Project, planned: Mapping[str, Vehicle], readings: Iterable[Reading]
) -> dict[str, Vehicle]:
    """`planned` holds those of the project's vehicles that stay, as they would be by the plan."""
    actual = dict(planned)
    odometers = {vehicle.name: vehicle.odometer or 0 for vehicle in project.vehicles}
    for reading in sorted(readings, key=_order):
        name = reading.name
        if name not in odometers:
            raise InputError(f"readings: there is no vehicle named '{name}'")
        if name not in actual:
            continue
        if reading.odometer is not None and reading.odometer < odometers[name]:
            raise InputError(
                f"readings: {name}'s odometer of {plain(reading.odometer)} km is below the "
                f"{plain(odometers[name])} km of {project.start}: an odometer cannot run backwards"
            )
        actual[name] = _with_reading(actual[name], project.levels_of(actual[name]), reading)
        _release(actual, reading)
    return actual


def _order(reading: Reading) -> tuple[bool, date]:
    """Today's odometer first, as a visit's km count from it; then the visits by date."""
    latest = max((visit.back or date.min for visit in reading.history), default=date.min)
    return reading.odometer is None, latest


def _release(vehicles: dict[str, Vehicle], reading: Reading) -> None:
    """A job that is read for one vehicle is no longer held by the one that the plan gave it to."""
    for name, other in vehicles.items() if reading.current_job else ():
        if name != reading.name and other.current_job == reading.current_job:
            vehicles[name] = replace(other, current_job=None)


def _with_reading(vehicle: Vehicle, levels: tuple[Level, ...], reading: Reading) -> Vehicle:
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
            # The project's checks name the odometer that runs backwards.
            history[visit.level] = visit
            continue
        history[visit.level] = LastVisit(visit.level, visit.back or old.back, km)
        for name in names[: names.index(visit.level)]:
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
