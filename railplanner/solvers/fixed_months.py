"""What a search must leave alone, so that the fixed months take place as in its start."""

from collections.abc import Iterator
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from railplanner.model import Booking, Month, Plan, Project
from railplanner.model.rows import rank_of
from railplanner.simulation import Outcome, Trigger, simulate
from railplanner.simulation.arrays.records import FREE, Records


def fixed(project: Project, start: Plan, months: int) -> tuple[Plan, Records]:
    """The start, and [vehicle, month]: the job that must stay, or FREE.

    Booking and merging look ahead to later jobs. So a vehicle whose visit in the fixed months rests
    on that also keeps its jobs for as far as it looks.
    """
    outcome, end = simulate(project, start), (project.start + months).first_day
    # One that lapses mostly changes nothing, but other jobs could make it stand. If it named a
    # workshop, it may have held up another booking of its level, and then it must stay.
    lapsed = {booking for booking in outcome.lapsed if booking.day < end}
    plan = replace(outcome.plan, bookings=tuple(b for b in start.bookings if b not in lapsed))
    if any(booking.workshop for booking in lapsed) and (
        _visits_in(simulate(project, plan), months) != _visits_in(outcome, months)
    ):
        plan, lapsed = replace(plan, bookings=start.bookings), set()
    kept = outcome.plan.grid.copy()
    free_from = [months] * len(kept)
    for index, day in _looked_at(outcome, months, lapsed):
        free_from[index] = max(free_from[index], Month.of(day) - project.start + 1)
    for row, month in zip(kept, free_from, strict=True):
        row[month:] = FREE
    return plan, kept


def _visits_in(outcome: Outcome, months: int) -> list[Any]:
    visits = outcome.visits[outcome.visits["start"] < outcome.month_starts[months]]
    return list(visits[["vehicle", "level", "start", "back"]].tolist())


def _looked_at(outcome: Outcome, months: int, lapsed: set[Booking]) -> Iterator[tuple[int, date]]:
    """Vehicles, each with a day up to which a booking or a visit in these months looks ahead."""
    project = outcome.project
    policies = [project.levels_of(vehicle) for vehicle in project.vehicles]
    merging = [max(level.merge_days for level in levels) for levels in policies]
    places = {name: index for index, name in enumerate(project.vehicle_names)}
    for booking in outcome.plan.bookings:
        if booking.day < (project.start + months).first_day and booking not in lapsed:
            index = places[booking.vehicle]
            level = policies[index][rank_of(booking.level, policies[index])]
            yield index, booking.day + timedelta(level.advance_days + merging[index])
    visits = outcome.visits[outcome.visits["start"] < outcome.month_starts[months]]
    for visit in visits[(visits["back"] > visits["start"]) | (visits["trigger"] == Trigger.MERGED)]:
        index = int(visit["vehicle"])
        yield index, outcome.date_of(visit["start"] + merging[index])
