"""What a search must leave alone, so that the fixed months take place as in its start."""

from dataclasses import replace

from railplanner.model import Booking, Month, Plan, Project
from railplanner.simulation import Trigger, simulate
from railplanner.simulation.arrays.records import FREE, Records


def fixed(project: Project, start: Plan, months: int) -> tuple[Plan, Records]:
    """The start, and [vehicle, month]: the job that must stay, or FREE.

    Booking and merging look ahead to later jobs. So a vehicle whose visit in the fixed months rests
    on that also keeps its jobs for as far as it looks.
    """
    outcome, end = simulate(project, start), (project.start + months).first_day
    kept = outcome.plan.grid.copy()
    free_from = [months] * len(kept)
    visits = outcome.visits[outcome.visits["start"] < outcome.month_starts[months]]
    is_booked = visits["trigger"] == Trigger.BOOKED
    for visit in visits[is_booked | (visits["back"] > visits["start"])]:
        index = int(visit["vehicle"])
        reach = max(level.merge_days for level in project.levels_of(project.vehicles[index]))
        if visit["trigger"] == Trigger.BOOKED:
            reach = max(reach, outcome.level_of(visit).advance_days)
        last = Month.of(outcome.date_of(visit["start"] + reach)) - project.start
        free_from[index] = max(free_from[index], last + 1)
    for row, month in zip(kept, free_from, strict=True):
        row[month:] = FREE
    # One that lapses changes nothing, but other jobs could make it stand.
    lapsed: set[Booking] = {booking for booking in outcome.lapsed if booking.day < end}
    bookings = tuple(booking for booking in start.bookings if booking not in lapsed)
    return replace(outcome.plan, bookings=bookings), kept
