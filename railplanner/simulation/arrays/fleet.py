"""Turns a valid project into the flat arrays that kernels read."""

from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from railplanner.model import SPARE, Booking, Lock, Month, Project, require_valid
from railplanner.model.costs import COST_PARTS
from railplanner.model.counters import COUNTERS
from railplanner.model.prices import discount_factors
from railplanner.model.rows import UntilThen, places_of, rank_of
from railplanner.model.units import cents
from railplanner.model.workshops.modes import choice_of
from railplanner.simulation.arrays import records
from railplanner.simulation.arrays.accounts import (
    account_records,
    fill_caps,
    fill_owning,
    numbered_caps,
)
from railplanner.simulation.arrays.first_day import first_states, visits_under_way
from railplanner.simulation.arrays.policies import (
    has_light_level,
    has_plain_rules,
    levels_named,
    policy_records,
    set_of,
)
from railplanner.simulation.arrays.records import FREE, MONTHS_AFTER, NEVER, NOBODY, Records
from railplanner.simulation.arrays.workshops import Workshops
from railplanner.simulation.kernel.modes import holds_bay

_KINDS: dict[str | None, int] = {
    None: records.FIRM,
    UntilThen.WAIT: records.WAIT_FOR_IT,
    UntilThen.RUN: records.RUN_UNTIL_IT,
}


class Fleet(NamedTuple):
    """Shared between callers and threads: never write to its arrays."""

    months: int
    days: int
    reassignment_price: int
    stand_in_price: int
    stand_in_days: int  # NEVER without stand-ins
    used_parts: int  # the cost parts that can be paid, with a bit for each
    has_leavers: bool  # whether any is scrapped or returned
    calendar: Records  # one CALENDAR
    month_starts: Records  # [months + 1]
    policies: Records
    vehicles: Records
    first_states: Records  # [vehicle]
    work: Records  # [month, job + 1]
    planned: Records  # the same, but for a scenario's changes to `work`
    idle: Records  # [a vehicle's `idle`, month]: its WORK while it has no job
    open_to: Records  # [a job's set of types, type]
    jobs_open: Records  # [month, type]: how many jobs allow it
    pins: Records  # [vehicle, month]: a job, SPARE or FREE; SPARE while out of the fleet
    bays: Records  # [site, day], up to MONTHS_AFTER past the horizon
    free_bays: Records  # the same, less those that are taken at the start
    working_days: Records
    accounts: Records  # [month], as far; and last, one without a cap
    under_way: Records  # an EVENT for each of those
    failures: Records  # by day; only a scenario has any
    overruns: Records  # what visits draw their overruns from; empty unless this is a scenario


class Bookings(NamedTuple):
    """Vehicle v's bookings are `rows[starts[v]:stops[v]]`, by date."""

    rows: Records
    starts: Records
    stops: Records


_recent: dict[tuple[object, ...], Fleet] = {}


def fleet_of(project: Project) -> Fleet:
    """Raises InputError if the project has errors."""
    # One edit is usually followed by several simulations of the same inputs.
    fleet = _recent.get(key := (project.fingerprint, project.risks))
    if fleet is None:
        require_valid(project)
        fleet = _build(project)
        _recent.clear()
        _recent[key] = fleet
    return fleet


def bookings_of(project: Project, planned: Iterable[Booking] = ()) -> Bookings:
    """The project's bookings and a plan's, less those before their vehicle's first day."""
    index = places_of(project.vehicle_names)
    found = []
    for kinds, bookings in ((_KINDS, project.bookings), ({}, planned)):
        for booking in bookings:
            vehicle = project.vehicles[index[booking.vehicle]]
            if booking.day >= project.first_day_of(vehicle):
                levels = project.levels_of(vehicle)
                level = rank_of(booking.level, levels)
                choice = choice_of(project.modes_of(levels[level]), booking.workshop)
                day = (booking.day - project.start.first_day).days
                kind = kinds.get(booking.until_then, records.PLANNED)
                kind = records.FIRM if isinstance(booking, Lock) else kind
                found.append(
                    (
                        index[booking.vehicle],
                        (day, level, kind, NOBODY if choice is None else choice),
                    )
                )
    found.sort()
    owners = np.array([owner for owner, _ in found], np.int64)
    edges = np.searchsorted(owners, np.arange(len(index) + 1)).astype(np.int64)
    return Bookings(np.array([row for _, row in found], records.BOOKING), edges[:-1], edges[1:])


def _build(project: Project) -> Fleet:
    calendar = _calendar(project.start, project.discount_percent)
    starts = calendar[0]["month_start"][: project.months + MONTHS_AFTER + 1].astype(np.int64)
    workshops = Workshops(project, (project.start + project.months + MONTHS_AFTER).first_day)
    policies, caps = policy_records(project, workshops), numbered_caps(project)
    fill_caps(project, policies, caps)
    types = places_of(dict.fromkeys(vehicle.type for vehicle in project.vehicles))
    jobs = places_of(project.job_names)
    idle, idle_rows = _idle(project)
    vehicles = _vehicles(project, types, jobs, starts)
    vehicles["idle"] = idle_rows
    vehicles["plain"] &= idle_rows == 0
    vehicles["light"] &= ~policies["ever_capped"][vehicles["policy"]] & 1
    work, open_to = _work(project, types, jobs)
    fill_owning(project, vehicles, work, open_to)
    bays, under_way = workshops.bays, visits_under_way(project, vehicles, policies, int(starts[-1]))
    return Fleet(
        months=int(project.months),
        days=int(starts[project.months]),
        reassignment_price=cents(project.reassignment_cost),
        stand_in_price=cents(project.stand_in_cost),
        stand_in_days=NEVER if project.stand_in_days is None else int(project.stand_in_days),
        used_parts=set_of(k for k, part in enumerate(COST_PARTS) if part.is_used(project)),
        has_leavers=bool((vehicles["leave_day"] != NEVER).any()),
        calendar=calendar,
        month_starts=starts[: project.months + 1],
        policies=policies,
        vehicles=vehicles,
        first_states=first_states(project, vehicles, policies, jobs),
        work=work,
        planned=work,
        idle=idle,
        open_to=open_to,
        jobs_open=_jobs_open(work, open_to),
        pins=_pins(project, vehicles, jobs),
        bays=bays,
        free_bays=bays - workshops.taken() - load_of(under_way, bays.shape),
        working_days=workshops.working_days,
        accounts=account_records(project, caps, starts),
        under_way=under_way,
        failures=np.zeros(0, records.FAILURE),
        overruns=np.zeros(0, records.OVERRUN),
    )


def load_of(events: Records, shape: tuple[int, ...]) -> Records:
    """[site, day]: the bays that these events take."""
    stays = events[holds_bay(events)]
    steps = np.zeros((shape[0], shape[1] + 1), np.int32)
    for edge, step in (("bay_from", 1), ("bay_until", -1)):
        np.add.at(steps, (stays["site"], np.minimum(stays[edge], shape[1])), step)
    return np.cumsum(steps[:, :-1], axis=1, dtype=np.int32)


@lru_cache(maxsize=4)
def _calendar(start: Month, discount_percent: float) -> Records:
    months = np.datetime64(str(start), "M") + np.arange(records.CALENDAR_MONTHS)
    firsts = months.astype("datetime64[D]").astype(np.int64)
    calendar = np.zeros(1, records.CALENDAR)
    calendar["month_start"] = firsts - firsts[0]
    month_of = np.repeat(np.arange(len(firsts) - 1), np.diff(firsts))
    calendar["month_of"] = month_of[: records.CALENDAR_DAYS]
    calendar["discount"] = discount_factors(discount_percent, calendar["discount"].size)
    return calendar


def _vehicles(
    project: Project, types: dict[str, int], jobs: dict[str, int], starts: Records
) -> Records:
    policies, today = places_of(project.levels_by_policy), project.jobs_today
    is_light = {name: has_light_level(project, name) for name in policies}
    is_plain = {name: has_plain_rules(project, name) for name in policies}
    risks = {
        kind.name: (kind.failures_per_100k_km, kind.repair_days, cents(kind.repair_cost))
        for kind in project.types
    }
    rows = []
    for place, vehicle in enumerate(project.vehicles):
        span, policy = project.span(vehicle), project.policy_by_type[vehicle.type]
        held = levels_named(project.held_levels.get(vehicle.name, ()), project.levels_of(vehicle))
        stays = span and span.stop == project.months
        days = starts[span.start], starts[span.stop], starts[-1 if stays else span.stop]
        before = jobs.get(today[place] or "", SPARE) if today else FREE
        light = is_light[policy] and not held & 1
        plain = is_plain[policy] and not (held or vehicle.waiting_for or vehicle.booked_for)
        kinds = policies[policy], types[vehicle.type]
        risk = risks.get(vehicle.type, (0, 0, 0))
        rows.append((*kinds, span.start, span.stop, *days, before, 0, held, light, plain, *risk))
    vehicles = np.zeros(len(rows), records.VEHICLE)
    for name, cells in zip(records.VEHICLE.names or (), zip(*rows, strict=True), strict=False):
        vehicles[name] = cells
    return vehicles


def _work(project: Project, types: dict[str, int], jobs: dict[str, int]) -> tuple[Records, Records]:
    work = np.zeros((project.months, len(jobs) + 1), records.WORK)
    sets: dict[frozenset[str], int] = {}
    for job in project.single_jobs:
        span = project.span(job)
        months = project.months_of(job) if job.season else slice(span.start, span.stop)
        kinds = sets.setdefault(frozenset(job.types), len(sets) + 1)
        amounts = (counter.daily(job) or 0 for counter in COUNTERS)
        work[months, jobs[job.name] + 1] = (project.daily_hire(job), *amounts, kinds)
    open_to = np.zeros((len(sets) + 1, len(types)), np.bool_)
    for names, number in sets.items():
        open_to[number, [types[name] for name in names or types if name in types]] = True
    return work, open_to


def _jobs_open(work: Records, open_to: Records) -> Records:
    by_set = np.array([np.bincount(month, minlength=len(open_to)) for month in work["types"]])
    counts: Records = by_set.astype(np.float32) @ open_to.astype(np.float32)
    return counts.astype(np.int32)


def _idle(project: Project) -> tuple[Records, Records]:
    """The different ways of having no job, month by month, and each vehicle's."""
    index, stored = places_of(project.vehicle_names), [pin for pin in project.pins if pin.stored]
    rows = places_of(["", *dict.fromkeys(pin.vehicle for pin in stored)])
    idle, own = np.zeros((len(rows), project.months), records.WORK), np.zeros(len(index), np.int32)
    for pin in stored:
        span, own[index[pin.vehicle]] = project.span(pin), rows[pin.vehicle]
        idle["types"][rows[pin.vehicle], span.start : span.stop] = records.STORED
    return idle, own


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
