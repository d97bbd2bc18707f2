"""The strict rule for bringing a visit forward, in projects without stand-ins or queues."""

import numpy as np

from railplanner.jit import inlined, kernel
from railplanner.simulation.arrays.fleet import Bookings, Fleet
from railplanner.simulation.arrays.records import PLANNED, Duty, Record, Records, whole
from railplanner.simulation.kernel.each_vehicle import duty_alone
from railplanner.simulation.kernel.rules import run_alone


@inlined
def falls_due_in_time(duty: Duty, which: int, state: Record, work: Records, idle: Records) -> bool:
    """Whether, without booking `which` and the plan's later ones, its level or a heavier one would
    start within the level's advance days, and inside the horizon.

    `state` is the vehicle's on any morning up to the booked one, and is used up.
    """
    day, level = whole(duty.bookings[which].day), duty.bookings[which].level
    state.ignores_plan_from = which
    run_alone(duty, state, day, work, idle)
    met_until, back = state.met_until[level], state.back[level]
    end = min(day + duty.policy.advance_days[level] + 1, duty.vehicle.end_day)
    run_alone(duty, state, end, work, idle)
    return bool(state.met_until[level] != met_until or state.back[level] != back)


@kernel
def _mark_too_early(
    fleet: Fleet, grid: Records, bookings: Bookings, scratch: Records, out: Records
) -> None:
    """`out` has a place for each of the bookings' rows, and `scratch` for one state."""
    for vehicle in range(len(grid)):
        duty = duty_alone(fleet, grid, bookings, vehicle, fleet.bays[:0])
        idle = fleet.idle[duty.vehicle.idle]
        for which in range(len(duty.bookings)):
            if duty.bookings[which].kind == PLANNED:
                scratch[0] = fleet.first_states[vehicle]
                is_due = falls_due_in_time(duty, which, scratch[0], fleet.work, idle)
                out[bookings.starts[vehicle] + which] = not is_due


def too_early(fleet: Fleet, grid: Records, bookings: Bookings) -> Records:
    """For each of the bookings' rows: whether it breaks the rule."""
    marks = np.zeros(len(bookings.rows), np.bool_)
    _mark_too_early(fleet, grid, bookings, fleet.first_states[:1].copy(), marks)
    return marks
