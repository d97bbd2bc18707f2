"""The bays that are still taken on a later start, though their vehicle has left: in an exchange
pool, the units that are being overhauled."""

from collections.abc import Iterator, Mapping, Sequence
from datetime import date, timedelta

from railplanner.model import Month, Project, TakenBay, Vehicle
from railplanner.model.done_visits import Levels
from railplanner.model.record import DoneVisit
from railplanner.simulation import Outcome

_Visit = tuple[str, str, date]  # a vehicle, a level and the day back


def _planned(outcome: Outcome, today: date) -> dict[_Visit, TakenBay]:
    """The bay of each visit that begins before `today`, where it has a turnaround."""
    sites, found = outcome.project.sites, {}
    for stay in outcome.stays if any(site.terms.turnaround_days for site in sites) else ():
        site = sites[stay["site"]]
        if site.terms.turnaround_days and outcome.date_of(stay["start"]) < today:
            names = outcome.plan.vehicles[stay["vehicle"]], outcome.level_of(stay).name
            last = outcome.date_of(stay["bay_until"] - 1)
            found[*names, outcome.date_of(stay["end"])] = TakenBay(site.first_name, last)
    return found


def _still(
    project: Project,
    taken: Mapping[_Visit, TakenBay],
    vehicles: Mapping[str, Vehicle],
    start: Month,
) -> tuple[TakenBay, ...]:
    """A visit that is under way holds its bay by itself."""
    inside = {
        (vehicle.name, level, vehicle.back_on)
        for vehicle in vehicles.values()
        for level in vehicle.under_way
        if (vehicle.last or start) >= start
    }
    rows = (*project.taken_bays, *(row for visit, row in taken.items() if visit not in inside))
    return tuple(row for row in rows if row.last >= start.first_day)


def still_taken(
    outcome: Outcome, start: Month, vehicles: Mapping[str, Vehicle]
) -> tuple[TakenBay, ...]:
    """If all went as planned, and left the `vehicles` so."""
    return _still(outcome.project, _planned(outcome, start.first_day), vehicles, start)


def really_taken(
    outcome: Outcome, later: Project, visits: Sequence[DoneVisit], levels: Levels
) -> tuple[TakenBay, ...]:
    """After a closed month, in which these `visits` took place."""
    vehicles = {vehicle.name: vehicle for vehicle in later.vehicles}
    taken = dict(_real(outcome, later.start.first_day, visits, levels))
    return _still(outcome.project, taken, vehicles, later.start)


def _real(
    outcome: Outcome, today: date, visits: Sequence[DoneVisit], levels: Levels
) -> Iterator[tuple[_Visit, TakenBay]]:
    project, planned = outcome.project, _planned(outcome, today)
    inside = {(vehicle.name, level) for vehicle in project.vehicles for level in vehicle.under_way}
    bays = set()
    for visit in sorted(visits, key=lambda v: (v.vehicle, v.level, v.back) not in planned):
        mode = levels.mode(visit.vehicle, visit.level, visit.workshop)
        is_listed = visit.start < project.start.first_day and visit[:2] not in inside
        if is_listed or not (mode and mode.site and mode.terms.turnaround_days):
            continue
        key, name = (visit.vehicle, visit.level, visit.back), mode.site.first_name
        days = mode.terms.turnaround_days - mode.terms.transfer_days - 1
        row = planned.get(key)
        if (bay := (visit.vehicle, visit.back, name)) not in bays:  # tasks side by side share one
            bays.add(bay)
            yield (
                key,
                row
                if row and row.workshop == name
                else TakenBay(name, visit.back + timedelta(days)),
            )
