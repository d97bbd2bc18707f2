"""Hypothesis fleets and plans that use every rule of the model."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
from hypothesis import strategies as st

from railplanner.model import (
    Booking,
    Budget,
    Closure,
    Job,
    LastVisit,
    Level,
    Lock,
    Month,
    Pin,
    Plan,
    Project,
    TakenBay,
    TimeLimit,
    Vehicle,
    VehicleType,
    Workshop,
    check_project,
)
from railplanner.model.rows import UntilThen
from railplanner.simulation import fit_plan, simulate

DURATIONS = [0, 0.125, 0.5, 0.9, 1, 1.5, 2, 7.25, 21, 45]
MILEAGES = [0, 1, 112.5, 250, 400, 500, 625, 700, 999.999, 1000]


def sometimes(strategy, otherwise=None):
    return st.one_of(st.just(otherwise), strategy)


@st.composite
def policies(draw, name, regime=False):
    levels = []
    for k in range(draw(st.sampled_from([1, 2, 3, 3, 4, 5, 12]))):
        in_days = st.builds(TimeLimit, st.integers(3, 20 * (k + 1) ** 2), st.just("days"))
        in_months = st.builds(TimeLimit, st.integers(1, 2 * k + 2), st.just("months"))
        time = draw(sometimes(in_days | in_months))
        km = st.integers(2, 12 * (k + 1) ** 2).map(lambda n: n * 500.0)
        levels.append(
            Level(
                name,
                f"L{k + 1}",
                time,
                draw(sometimes(km) if time else km),
                draw(st.sampled_from(DURATIONS[: 5 + 2 * k])),
                draw(st.integers(0, 100_000 * (k + 1))) / 100,
                draw(st.sampled_from([0, 0, 1, 2 if not time or time.unit == "days" else 20])),
                draw(st.sampled_from([0, 0, 10, 40])),
            )
        )
    return draw(regimes(levels)) if regime else levels


@st.composite
def regimes(draw, levels):
    """The same levels, some with hours, outside the nesting, merging or tolerant."""
    has_hours, changed = draw(st.integers(0, 2)) == 0, []
    for k, level in enumerate(levels):
        hours = draw(sometimes(st.integers(1, 10 * (k + 1) ** 2).map(lambda n: n * 24.0)))
        others = [other.name for other in levels if other is not level]
        separate = draw(st.integers(0, 3)) == 0
        covers = (
            separate and others and draw(st.lists(st.sampled_from(others), max_size=2, unique=True))
        )
        changed.append(
            replace(
                level,
                hours_limit=hours if has_hours else None,
                separate=separate,
                covered_by=tuple(covers or ()),
                merge_days=draw(st.sampled_from([0, 0, 8, 45])),
                tolerance_percent=draw(st.sampled_from([0.0, 10.0, 37.5])),
                early_km=draw(st.sampled_from([0, 0, 0.3])) * ((level.km_limit or 1_000) - 1_000),
            )
        )
    return changed


@st.composite
def vehicles(draw, name, kind, levels, start, months):
    month = st.integers(-1, months).map(lambda n: start + n)
    first, last = draw(sometimes(sometimes(month))), draw(sometimes(sometimes(month)))
    vehicle = Vehicle(
        name, kind, first=first, last=None if first and last and last < first else last
    )
    today = max(start, first or start).first_day
    if draw(st.booleans()):
        age, km, history = 0, 0, []
        has_hours = any(level.hours_limit for level in levels)
        for level in levels:
            age, km = age + draw(st.integers(0, 60)), km + draw(st.integers(0, 6000))
            if draw(st.booleans()):
                history.append(LastVisit(level.name, today - timedelta(age), float(km)))
                history[-1] = replace(history[-1], hours=km / 40 if has_hours else None)
        history.sort(key=lambda entry: entry.level)
        vehicle = replace(
            vehicle, in_service=today - timedelta(age), odometer=float(km), history=tuple(history)
        )
        vehicle = replace(vehicle, hour_meter=km / 40 if has_hours else None)
    if draw(st.integers(0, 3)) == 0:
        back = today + timedelta(draw(st.integers(0, 70)))
        vehicle = replace(vehicle, workshop_level=draw(st.sampled_from(levels)).name, back_on=back)
    return vehicle


@st.composite
def job_rows(draw, name, kinds, start, months, regime):
    cut = start + draw(st.integers(0, months))
    spans = [[(None, None)], [(None, cut)], [(cut, None)], [(None, cut), (cut + 1, None)]]
    return [
        Job(
            name,
            float(draw(st.sampled_from(MILEAGES))),
            first,
            last,
            tuple(draw(sometimes(st.lists(st.sampled_from(kinds), unique=True), ()))),
            draw(st.sampled_from([0.0, 3000.0, 99.99])),
            draw(st.sampled_from([0.0, 2.5, 0.125])),
            draw(st.sampled_from([0.0, 7.5, 24.0])) if regime else None,
            season=draw(st.sampled_from([(), (), (1, 2, 3, 7, 11, 12)])) if regime else (),
        )
        for first, last in draw(st.sampled_from(spans))
    ]


@st.composite
def projects(draw, most_vehicles=5, most_months=14, dispatched=None, regime=None):
    """With stand-ins or queues, and with the rules of real regimes: always, never, or sometimes."""
    dispatched, regime = (draw(st.booleans()) if x is None else x for x in (dispatched, regime))
    start = Month(draw(st.sampled_from([2023, 2024, 2099])), draw(st.integers(1, 12)))
    months = draw(st.integers(1, most_months))
    rules = {
        name: draw(policies(name, regime)) for name in ["Old", "New"][: draw(st.integers(1, 2))]
    }
    types = [VehicleType(name, draw(st.sampled_from(list(rules)))) for name in "XYZ"]
    fleet = []
    for number in range(draw(st.integers(1, most_vehicles))):
        kind = draw(st.sampled_from(types))
        fleet.append(draw(vehicles(f"V{number}", kind.name, rules[kind.policy], start, months)))
    most_jobs = len(fleet) if dispatched else most_vehicles + 1  # stand-ins need spares
    names = [f"J{number}" for number in range(draw(st.integers(1, most_jobs)))]
    if draw(st.booleans()):
        fleet[0] = replace(fleet[0], current_job=names[-1])
    project = Project(
        start,
        months,
        policies=tuple(level for levels in rules.values() for level in levels),
        types=tuple(types),
        vehicles=tuple(fleet),
        jobs=tuple(
            row for n in names for row in draw(job_rows(n, list("XYZ"), start, months, regime))
        ),
        reassignment_cost=draw(st.sampled_from([0.0, 150.0])),
    )
    day = st.integers(-5, months * 31).map(lambda n: start.first_day + timedelta(n))
    bookings = []
    for vehicle in draw(st.lists(st.sampled_from(fleet), max_size=4)):
        level = draw(st.sampled_from(project.levels_of(vehicle)))
        bookings.append(Booking(vehicle.name, level.name, draw(day)))
        if regime:
            bookings[-1] = replace(
                bookings[-1], until_then=draw(st.sampled_from([None, *UntilThen]))
            )
    workshops = ()
    if draw(st.integers(0, 5 if dispatched else 1)):
        served = tuple(
            draw(st.lists(st.sampled_from(project.level_names), min_size=1, unique=True))
        )
        workshops = (Workshop("W", 1, served), Workshop("W", 0, served, first=draw(day)))
        workshops = workshops[: draw(st.integers(1, 2))]
        if rest := tuple(name for name in project.level_names if name not in served):
            workshops += (Workshop("Depot", 1, rest),) * draw(st.integers(0, 1))
        workshops = tuple(replace(row, queue=dispatched and row.name == "W") for row in workshops)
    project = replace(project, bookings=tuple(bookings), workshops=workshops)
    if regime:  # so that every type has hours to count
        project = replace(project, jobs=(replace(project.jobs[0], types=()), *project.jobs[1:]))
    if dispatched:
        days = draw(st.sampled_from([1, 2, 2, 7, *[None] * bool(workshops)]))
        project = replace(
            project, stand_in_days=days, stand_in_cost=draw(st.sampled_from([0.0, 75.5]))
        )
    if regime:
        project = replace(project, hire_per_day=draw(st.sampled_from([0.0, 500.0])))
    for vehicle in draw(st.lists(st.sampled_from(fleet), max_size=2)):
        first = start + draw(st.integers(0, months))
        pin = Pin(vehicle.name, draw(sometimes(st.sampled_from(names))), first, first + 1)
        pin = replace(pin, stored=regime and not pin.job and draw(st.booleans()))
        pinned = replace(project, pins=(*project.pins, pin))
        if all(problem.warning for problem in check_project(pinned)):
            project = pinned
    return project


@st.composite
def with_money(draw, project, capped=True):
    """The same fleet, with some of: rates, owning costs, leavers and, if `capped`, caps."""
    start, vehicles = project.start, []
    for vehicle in project.vehicles:
        how = draw(st.sampled_from([None, "sold", "scrapped", "returned", "returned"]))
        if how and not vehicle.last and not any(p.vehicle == vehicle.name for p in project.pins):
            last = (vehicle.first or start) + draw(st.integers(0, project.months + 14))
            vehicle = replace(vehicle, last=last)
        if how == "returned":
            level = draw(st.sampled_from(project.levels_of(vehicle))).name
            percent = draw(st.sampled_from([0.0, 25.0, 50.0, 100.0]))
            vehicle = replace(vehicle, return_level=level, return_percent=percent)
        vehicles.append(replace(vehicle, leaves_as=how))
    dearest = max(level.price for level in project.policies)
    rows = st.builds(
        Budget,
        st.integers(start.year - 1, start.year + 2),
        st.sampled_from([0, 1, 2, 3, 5, 9, 30]).map(lambda times: round(times * dearest, 2)),
        st.lists(st.sampled_from(project.level_names), max_size=3, unique=True).map(tuple),
        st.sampled_from([None, None, 0.0, 500.0]),
    )
    budgets = draw(st.lists(rows, min_size=2, unique_by=lambda row: row.year)) if capped else ()
    prices = st.sampled_from([None, 0.0, 12_000.0, 999.99])
    return replace(
        project,
        vehicles=tuple(vehicles),
        types=tuple(replace(kind, cost_per_year=draw(prices) or 0.0) for kind in project.types),
        workshops=tuple(replace(row, cost_per_bay_year=draw(prices)) for row in project.workshops),
        budgets=tuple(budgets),
        year_starts=draw(sometimes(st.integers(1, 12))),
        inflation_percent=draw(st.sampled_from([0.0, 2.5, 10.0])),
        price_year=draw(st.sampled_from([None, start.year - 2, start.year + 1])),
        discount_percent=draw(st.sampled_from([0.0, 4.0, 10.0])),
    )


def moneyed_projects(*sizes, capped=True, **kinds):
    return projects(*sizes, **kinds).flatmap(lambda project: with_money(project, capped))


TERMS = {
    "working_days": ["Mon-Fri", "Mon-Fri", "Mon|Wed|Sat", "Sat-Tue"],
    "price_percent": [120.0, 87.5, 0.0],
    "duration_percent": [110.0, 50.0, 300.0],
    "transfer_days": [1, 3, 9],
    "transfer_cost": [200.0, 0.05],
    "turnaround_days": [1, 30],
}


@st.composite
def with_workshops(draw, project, may_queue=True):
    """The same fleet, with calendars, terms and, if they `may_queue`, a choice of workshops."""
    first = project.start.first_day
    day = st.integers(-20, project.months * 31).map(lambda n: first + timedelta(n))
    levels = st.lists(st.sampled_from(project.level_names), min_size=1, unique=True).map(tuple)
    queues, rows = may_queue and draw(st.integers(0, 5)) > 0, []
    for name in ["W", "Outside", "Far"][: draw(st.integers(1, 3)) if queues else 1]:
        served = draw(levels | st.just(project.level_names))
        terms = {term: draw(sometimes(st.sampled_from(own))) for term, own in TERMS.items()}
        waits = draw(st.sampled_from([None, None, 1, 6] if rows else [None] * 7 + [2]))
        row = Workshop(name, 1, served, queue=queues, after_days=waits if queues else None, **terms)
        rows.append(replace(rows[0], name=name) if rows and not draw(st.integers(0, 5)) else row)
    for row in draw(st.lists(st.sampled_from(rows), max_size=1)):
        since, days = draw(day), draw(sometimes(st.sampled_from(TERMS["working_days"])))
        dated = since, since + timedelta(draw(st.integers(0, 40))), queues, None, days
        rows.append(Workshop(row.name, draw(st.integers(0, 2)), row.levels, (), *dated))
    names = st.sampled_from([row.name for row in rows])
    closures = [
        Closure(draw(sometimes(names)), since, length and since + timedelta(length), is_yearly)
        for since in draw(st.lists(day, max_size=2))
        for length, is_yearly in [(draw(sometimes(st.integers(1, 30))), draw(st.booleans()))]
    ]

    def one_for(level):
        own = [row.name for row in rows if level in row.levels]
        return draw(sometimes(st.sampled_from(own))) if own else None

    vehicles = [
        replace(v, at_workshop=(name,), away_since=draw(sometimes(st.just(eve))))
        if (name := one_for(v.workshop_level))
        else v
        for v in project.vehicles
        for eve in [project.first_day_of(v) - timedelta(2)]
    ]
    return replace(
        project,
        workshops=tuple(rows),
        closures=tuple(closures),
        taken_bays=tuple(draw(st.lists(st.builds(TakenBay, names, day), max_size=1))),
        vehicles=tuple(vehicles),
        bookings=tuple(replace(b, workshop=one_for(b.level)) for b in project.bookings),
        merge_short_visits=draw(st.booleans()),
    )


def workshop_projects(*sizes, **kinds):
    """With or without the rules on money."""
    may_queue = kinds.get("dispatched") is not False
    fleets = projects(*sizes, **kinds) | moneyed_projects(*sizes, capped=may_queue, **kinds)
    return fleets.flatmap(lambda project: with_workshops(project, may_queue))


def any_projects(*sizes, **kinds):
    """With or without the rules on money and on workshops. Caps tie the vehicles together, as
    dispatching does."""
    capped = kinds.get("dispatched") is not False
    moneyed = moneyed_projects(*sizes, capped=capped, **kinds)
    return projects(*sizes, **kinds) | moneyed | workshop_projects(*sizes, **kinds)


def random_plan(project, seed):
    """With those of some random bookings that it may make, and now and then with locks."""
    rng, days = np.random.default_rng(seed), (project.end - project.start.first_day).days
    grid = rng.integers(-1, len(project.job_names), (len(project.vehicles), project.months))
    bookings = tuple(
        Booking(vehicle.name, level.name, project.start.first_day + timedelta(int(day)))
        for vehicle in project.vehicles
        for level in project.levels_of(vehicle)
        for day in set(rng.integers(days, size=2 * bool(level.advance_days)))
    )
    names = project.vehicle_names, project.job_names
    for vehicle in project.vehicles if seed % 3 == 2 else ():
        day = project.start.first_day + timedelta(int(rng.integers(days)))
        bookings += (Lock(vehicle.name, rng.choice(project.levels_of(vehicle)).name, day),)
    plan = fit_plan(project, Plan(project.start, *names, grid, bookings))
    return _with_choices(project, plan, rng) if project.has_choice_of_workshops else plan


def _with_choices(project, plan, rng):
    """Some visits are booked for a workshop, on about their own day."""
    outcome, bookings = simulate(project, plan), {}
    for visit in rng.permutation(outcome.visits)[:40]:
        level, name = outcome.level_of(visit), plan.vehicles[visit["vehicle"]]
        day = outcome.date_of(visit["start"] - rng.choice([0, 0, 0, 2, 9, visit["waited"]]))
        if site := rng.choice(project.modes_of(level)).site:
            bookings[name, level.name, day] = rng.choice(list(site.members)).item()
    own = (b for b in plan.bookings if (b.vehicle, b.level, b.day) not in bookings)
    named = (Booking(*booking, workshop=name) for booking, name in bookings.items())
    return fit_plan(project, replace(plan, bookings=(*own, *named)))


seeds = st.integers(0, 2**16)


def mutated(data, edits):
    data = bytearray(data)
    for place, length, junk in edits:
        start = place % (len(data) + 1)
        data[start : start + length] = junk
    return bytes(data)


JUNK = st.binary(max_size=3) | st.sampled_from(
    [b'"', b",", b"\n", b"-", b"9" * 30, b"e9", b"null", b"[]", b"0"]
)
EDITS = st.lists(
    st.tuples(st.integers(0, 10**5), st.sampled_from([0, 1, 3, 40]), JUNK), min_size=1, max_size=4
)
