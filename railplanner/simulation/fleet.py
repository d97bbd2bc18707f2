"""Turns a valid project into the flat arrays that kernels read."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from railplanner.model import SPARE, Booking, Level, Month, Project, require_valid
from railplanner.model.bays import Pool, pools
from railplanner.model.history import standings
from railplanner.model.rows import places_of, rank_of
from railplanner.model.units import METRES_PER_KM, MINUTES_PER_DAY, cents, metres, minutes
from railplanner.simulation import records
from railplanner.simulation.records import FREE, NEVER, NO_KM_LIMIT, NO_POOL, Record, Records

_LONGER_THAN_A_MONTH = 32


class Fleet(NamedTuple):
    """Shared between callers and threads: never write to its arrays."""

    months: int
    days: int
    reassignment_price: int
    calendar: Records  # one CALENDAR
    month_starts: Records  # [months + 1]
    policies: Records
    vehicles: Records
    first_states: Records  # [vehicle]
    work: Records  # [month, job + 1]
    open_to: Records  # [a job's set of types, type]
    pins: Records  # [vehicle, month]: a job, SPARE or FREE; SPARE while out of the fleet
    bays: Records  # [pool, day]
    under_way: Records  # LOG entries for the vehicles that start in the workshop


class Bookings(NamedTuple):
    """Vehicle v's bookings are `rows[starts[v]:starts[v + 1]]`, by date."""

    rows: Records
    starts: Records


_recent: dict[str, Fleet] = {}


def fleet_of(project: Project) -> Fleet:
    """Raises InputError if the project has errors."""
    # One edit is usually followed by several simulations of the same inputs.
    fleet = _recent.get(project.fingerprint)
    if fleet is None:
        require_valid(project)
        fleet = _build(project)
        _recent.clear()
        _recent[project.fingerprint] = fleet
    return fleet


def bookings_of(project: Project, planned: Iterable[Booking] = ()) -> Bookings:
    """The project's bookings and a plan's, less those outside their vehicle's months."""
    index = places_of(project.vehicle_names)
    found = []
    for is_planned, bookings in enumerate((project.bookings, planned)):
        for booking in bookings:
            vehicle = project.vehicles[index[booking.vehicle]]
            if Month.of(booking.day) - project.start in project.span(vehicle):
                level = rank_of(booking.level, project.levels_of(vehicle))
                day = (booking.day - project.start.first_day).days
                found.append((index[booking.vehicle], (day, level, is_planned)))
    found.sort()
    owners = np.array([owner for owner, _ in found], np.int64)
    return Bookings(
        np.array([row for _, row in found], records.BOOKING),
        np.searchsorted(owners, np.arange(len(index) + 1)).astype(np.int64),
    )


def _build(project: Project) -> Fleet:
    calendar = _calendar(project.start)
    month_starts = calendar[0]["month_start"][: project.months + 1].astype(np.int64)
    days = int(month_starts[-1])
    workshops = pools(project)
    policies = np.zeros(len(project.levels_by_policy), records.POLICY)
    for record, levels in zip(policies, project.levels_by_policy.values(), strict=True):
        _fill_policy(record, levels, workshops)
    types = places_of(dict.fromkeys(vehicle.type for vehicle in project.vehicles))
    jobs = places_of(project.job_names)
    vehicles = _vehicles(project, types, jobs, month_starts)
    work, open_to = _work(project, types, jobs)
    return Fleet(
        months=int(project.months),
        days=days,
        reassignment_price=cents(project.reassignment_cost),
        calendar=calendar,
        month_starts=month_starts,
        policies=policies,
        vehicles=vehicles,
        first_states=_first_states(project, vehicles),
        work=work,
        open_to=open_to,
        pins=_pins(project, vehicles, jobs),
        bays=np.array([pool.bays for pool in workshops], np.int32).reshape(-1, days),
        under_way=_under_way(project, vehicles, policies),
    )


@lru_cache(maxsize=4)
def _calendar(start: Month) -> Records:
    months = np.datetime64(str(start), "M") + np.arange(records.CALENDAR_MONTHS)
    firsts = months.astype("datetime64[D]").astype(np.int64)
    calendar = np.zeros(1, records.CALENDAR)
    calendar["month_start"] = firsts - firsts[0]
    month_of = np.repeat(np.arange(len(firsts) - 1), np.diff(firsts))
    calendar["month_of"] = month_of[: records.CALENDAR_DAYS]
    return calendar


def _fill_policy(record: Record, levels: Sequence[Level], workshops: Sequence[Pool]) -> None:
    record["levels"] = len(levels)
    record["km_limit"] = NO_KM_LIMIT
    costs = [cents(level.cost) for level in levels]
    dearest_below = [0, *accumulate(costs, max)]
    for k, level in enumerate(levels):
        limit = level.time_limit
        if level.km_limit is not None:
            record["km_limit"][k] = metres(level.km_limit)
        if limit is None:
            record["limit_days"][k] = NEVER
        elif limit.unit == "days":
            record["limit_days"][k] = limit.count - level.early_days
        else:
            record["limit_months"][k], record["limit_days"][k] = limit.count, -level.early_days
        whole_days, record["remainder"][k] = divmod(minutes(level.duration_days), MINUTES_PER_DAY)
        record["whole_days"][k] = whole_days
        record["cost"][k] = costs[k]
        record["step"][k] = max(costs[k] - dearest_below[k], 0)
        record["advance_days"][k] = level.advance_days
        key = (level.policy, level.name)
        takers = (number for number, pool in enumerate(workshops) if key in pool.serves)
        record["pool"][k] = next(takers, NO_POOL)
        if whole_days and record["pool"][k] != NO_POOL:
            record["stay_levels"] |= 1 << k
    # A limit in months has no fixed length, so it must not come twice within one month.
    months = record["limit_months"][0]
    is_regular = not months or levels[0].early_days <= 28 * (months - 1)
    record["light"] = is_regular and record["whole_days"][0] == 0
    record["light_days"] = _LONGER_THAN_A_MONTH if months else record["limit_days"][0]


def _vehicles(
    project: Project, types: dict[str, int], jobs: dict[str, int], month_starts: Records
) -> Records:
    policies = places_of(project.levels_by_policy)
    without_job = SPARE if any(vehicle.current_job for vehicle in project.vehicles) else FREE
    rows = []
    for vehicle in project.vehicles:
        span = project.span(vehicle)
        rows.append(
            (
                policies[project.policy_by_type[vehicle.type]],
                types[vehicle.type],
                span.start,
                span.stop,
                month_starts[span.start],
                month_starts[span.stop],
                jobs[vehicle.current_job] if vehicle.current_job else without_job,
            )
        )
    return np.array(rows, records.VEHICLE)


def _first_states(project: Project, vehicles: Records) -> Records:
    start = project.start.first_day
    states = np.zeros(len(vehicles), records.STATE)
    states["day"] = vehicles["first_day"]
    states["away_until"], states["met_until"] = -1, -NEVER
    for state, vehicle in zip(states, project.vehicles, strict=True):
        levels, first_day = project.levels_of(vehicle), project.first_day_of(vehicle)
        km_end, dues, backs = state["km_end"], state["due"], state["back"]
        for k, standing in enumerate(standings(vehicle, levels, first_day)):
            limit, due = levels[k].km_limit, standing.due(levels[k])
            km_end[k] = (NO_KM_LIMIT if limit is None else metres(limit)) - standing.metres
            dues[k] = NEVER if due is None else (due - start).days
            backs[k] = (standing.back - start).days
        if vehicle.workshop_level and vehicle.back_on:
            covered = rank_of(vehicle.workshop_level, levels) + 1
            state["away_until"] = state["met_until"][:covered] = (vehicle.back_on - start).days
    return states


def _under_way(project: Project, vehicles: Records, policies: Records) -> Records:
    rows = []
    for index, (vehicle, record) in enumerate(zip(project.vehicles, vehicles, strict=True)):
        if vehicle.workshop_level and vehicle.back_on and project.span(vehicle):
            level = rank_of(vehicle.workshop_level, project.levels_of(vehicle))
            back = (vehicle.back_on - project.start.first_day).days
            pool = policies["pool"][record["policy"], level]
            rows.append((0, record["first_day"], back, index, pool, level, records.UNDER_WAY))
    return np.array(rows, records.LOG)


def _work(project: Project, types: dict[str, int], jobs: dict[str, int]) -> tuple[Records, Records]:
    work = np.zeros((project.months, len(jobs) + 1), records.WORK)
    sets: dict[frozenset[str], int] = {}
    for job in project.jobs:
        span, daily = project.span(job), metres(job.km_per_day)
        hire = cents(job.hire_per_day + job.hire_per_km * daily / METRES_PER_KM)
        kinds = sets.setdefault(frozenset(job.types), len(sets) + 1)
        work[span.start : span.stop, jobs[job.name] + 1] = (hire, daily, kinds)
    open_to = np.zeros((len(sets) + 1, len(types)), np.bool_)
    for names, number in sets.items():
        open_to[number, [types[name] for name in names or types if name in types]] = True
    return work, open_to


def _pins(project: Project, vehicles: Records, jobs: dict[str, int]) -> Records:
    months = np.arange(project.months)
    present = (vehicles["first_month"][:, None] <= months) & (
        months < vehicles["end_month"][:, None]
    )
    pins = np.where(present, np.int16(FREE), np.int16(SPARE))
    index = places_of(project.vehicle_names)
    for pin in project.pins:
        span = project.span(pin)
        pins[index[pin.vehicle], span.start : span.stop] = jobs[pin.job] if pin.job else SPARE
    return pins
