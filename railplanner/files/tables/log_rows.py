"""From rows of services, readings or states to what they say of a vehicle."""

from collections.abc import Iterator
from typing import Any

from railplanner.files.tables.structure.values import Values
from railplanner.history.readings import Reading
from railplanner.model import LastVisit

STATE = ("odometer", "hour_meter", "workshop_level", "back_on", "current_job")


def readings_in(table: Values) -> Iterator[Reading]:
    """One for each row that could be read, of a table of services, readings or states."""
    history = [column for column in table.given if column.level]
    for row, values in enumerate(zip(*table.columns.values(), strict=True)):
        if row in table.unread:
            continue
        cells = dict(zip(table.columns, values, strict=True))
        name, place = cells["vehicle"], table.place(row)
        if "level" in cells:
            meters = {key: cells.get(key) for key in ("km", "odometer", "hour_meter")}
            told: dict[str, Any] = {key: cells.get(key) for key in ("start", "cost", "workshop")}
            visit = LastVisit(cells["level"], cells["date"], **meters)
            yield Reading(name, history=(visit,), place=place, **told)
            continue
        state = {key: cells[key] for key in STATE if key in cells}
        day, is_new = cells.get("date"), bool(cells.get("new_meter"))
        reading = Reading(
            name, **state, day=day, place=place, new_meter=is_new, is_list=bool(history)
        )
        for column in history:
            reading = column.set(reading, cells[column.name])
        yield reading
