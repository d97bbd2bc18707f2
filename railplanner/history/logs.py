"""From what is given to the rows of a project's logs, and back."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date

from railplanner.history.readings import Reading
from railplanner.model import LastVisit, MeterReading, Project, Service
from railplanner.model.logs import merged
from railplanner.text import tr


def meters_in(reading: Reading, undated: date) -> MeterReading | None:
    if reading.odometer is None and reading.hour_meter is None:
        return None
    day = reading.day or undated
    return MeterReading(reading.name, day, reading.odometer, reading.hour_meter, reading.new_meter)


def services_in(reading: Reading) -> list[Service]:
    """The last visits in a fleet list are no rows of the log."""
    return [
        Service(
            reading.name,
            v.level,
            v.back,
            v.odometer,
            v.hour_meter,
            v.km,
            reading.start,
            reading.cost,
            reading.workshop,
        )
        for v in reading.history
        if v.back and not reading.is_list
    ]


def with_logs(project: Project, readings: Iterable[Reading], undated: date) -> Project:
    """With the readings in its logs. One without a date is taken as of the end of `undated`."""
    readings = list(readings)
    meters = (row for reading in readings if (row := meters_in(reading, undated)))
    services = (row for reading in readings for row in services_in(reading))
    return replace(
        project,
        readings=merged(project.readings, meters),
        services=merged(project.services, services),
    )


def as_reading(row: MeterReading | Service, place: str = "") -> Reading:
    if isinstance(row, MeterReading):
        meters = {"odometer": row.odometer, "hour_meter": row.hour_meter}
        return Reading(row.vehicle, day=row.day, place=place, new_meter=row.new_meter, **meters)  # type: ignore[arg-type]
    visit = LastVisit(row.level, row.day, row.km, row.odometer, hour_meter=row.hour_meter)
    return Reading(
        row.vehicle,
        history=(visit,),
        place=place,
        start=row.start,
        cost=row.cost,
        workshop=row.workshop,
    )


def place_of(table: str, row: int) -> str:
    """As messages name a row of the project's own log."""
    return f"{table}, " + tr("row {number}", number=str(row + 1))
