"""Hypothesis fleets and plans that use every rule of the model."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
from hypothesis import strategies as st

from railplanner.model import (
    Booking,
    Job,
    LastVisit,
    Level,
    Month,
    Pin,
    Plan,
    Project,
    TimeLimit,
    Vehicle,
    VehicleType,
    Workshop,
    check_project,
)
from railplanner.simulation import fit_plan

DURATIONS = [0, 0.125, 0.5, 0.9, 1, 1.5, 2, 7.25, 21, 45]
MILEAGES = [0, 1, 112.5, 250, 400, 500, 625, 700, 999.999, 1000]


def sometimes(strategy, otherwise=None):
    return st.one_of(st.just(otherwise), strategy)


@st.composite
def policies(draw, name):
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
    return levels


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
        for level in levels:
            age, km = age + draw(st.integers(0, 60)), km + draw(st.integers(0, 6000))
            if draw(st.booleans()):
                history.append(LastVisit(level.name, today - timedelta(age), float(km)))
        history.sort(key=lambda entry: entry.level)
        vehicle = replace(
            vehicle, in_service=today - timedelta(age), odometer=float(km), history=tuple(history)
        )
    if draw(st.integers(0, 3)) == 0:
        back = today + timedelta(draw(st.integers(0, 70)))
        vehicle = replace(vehicle, workshop_level=draw(st.sampled_from(levels)).name, back_on=back)
    return vehicle


@st.composite
def job_rows(draw, name, kinds, start, months):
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
        )
        for first, last in draw(st.sampled_from(spans))
    ]


@st.composite
def projects(draw, most_vehicles=5, most_months=14):
    start = Month(draw(st.sampled_from([2023, 2024, 2099])), draw(st.integers(1, 12)))
    months = draw(st.integers(1, most_months))
    rules = {name: draw(policies(name)) for name in ["Old", "New"][: draw(st.integers(1, 2))]}
    types = [VehicleType(name, draw(st.sampled_from(list(rules)))) for name in "XYZ"]
    fleet = []
    for number in range(draw(st.integers(1, most_vehicles))):
        kind = draw(st.sampled_from(types))
        fleet.append(draw(vehicles(f"V{number}", kind.name, rules[kind.policy], start, months)))
    names = [f"J{number}" for number in range(draw(st.integers(1, most_vehicles + 1)))]
    if draw(st.booleans()):
        fleet[0] = replace(fleet[0], current_job=names[-1])
    project = Project(
        start,
        months,
        policies=tuple(level for levels in rules.values() for level in levels),
        types=tuple(types),
        vehicles=tuple(fleet),
        jobs=tuple(row for n in names for row in draw(job_rows(n, list("XYZ"), start, months))),
        reassignment_cost=draw(st.sampled_from([0.0, 150.0])),
    )
    day = st.integers(-5, months * 31).map(lambda n: start.first_day + timedelta(n))
    bookings = []
    for vehicle in draw(st.lists(st.sampled_from(fleet), max_size=4)):
        level = draw(st.sampled_from(project.levels_of(vehicle)))
        bookings.append(Booking(vehicle.name, level.name, draw(day)))
    workshops = ()
    if draw(st.booleans()):
        served = tuple(
            draw(st.lists(st.sampled_from(project.level_names), min_size=1, unique=True))
        )
        workshops = (Workshop("W", 1, served), Workshop("W", 0, served, first=draw(day)))
        workshops = workshops[: draw(st.integers(1, 2))]
    project = replace(project, bookings=tuple(bookings), workshops=workshops)
    for vehicle in draw(st.lists(st.sampled_from(fleet), max_size=2)):
        first = start + draw(st.integers(0, months))
        pin = Pin(vehicle.name, draw(sometimes(st.sampled_from(names))), first, first + 1)
        pinned = replace(project, pins=(*project.pins, pin))
        if all(problem.warning for problem in check_project(pinned)):
            project = pinned
    return project


def random_plan(project, seed):
    shape = (len(project.vehicles), project.months)
    grid = np.random.default_rng(seed).integers(-1, len(project.job_names), shape)
    return fit_plan(project, Plan(project.start, project.vehicle_names, project.job_names, grid))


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
