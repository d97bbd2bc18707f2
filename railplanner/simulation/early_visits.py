"""The rule for bringing a visit forward."""

from typing import Any

import numpy as np

from railplanner.simulation.jit import inner, kernel
from railplanner.simulation.records import LOG_NOTHING, NEVER, Record, Records
from railplanner.simulation.rules import Duty, run


@inner
def falls_due_in_time(duty: Duty, which: Any, end_day: Any, state: Record, log: Records) -> Any:
    """Whether, without booking `which` and the plan's later ones, its level or a heavier one would
    start within the level's advance days, and before `end_day`.

    `state` is the vehicle's on any morning up to the booked one, and is used up. The bookings are
    in order of date.
    """
    bookings = duty.bookings
    day, level = bookings[which].day, bookings[which].level
    for index in range(which, len(bookings)):
        if bookings[index].planned:
            bookings[index].day += NEVER
    no_log = np.int64(LOG_NOTHING)
    run(duty, state, np.int64(day), log, no_log)
    met_until = state.met_until[level]
    run(duty, state, min(day + duty.policy.advance_days[level] + 1, end_day), log, no_log)
    for index in range(which, len(bookings)):
        if bookings[index].planned:
            bookings[index].day -= NEVER
    return state.met_until[level] != met_until


@kernel
def check_booking(duty: Duty, which: int, end_day: int, states: Records, log: Records) -> Any:
    return falls_due_in_time(duty, which, end_day, states[0], log)
