"""The moves that bring a visit forward, or stop doing so."""

from typing import Any

import numpy as np

from railplanner.simulation.jit import inner
from railplanner.simulation.records import Record, Records
from railplanner.solvers.randomness import below, uniform


@inner
def last_visit(policy: Record, state: Record, level: Any) -> tuple[Any, Any]:
    """The level and first day of the last visit, before `state`, that covered `level`."""
    while level + 1 < policy.levels and state.met_until[level + 1] == state.met_until[level]:
        level += 1
    return level, np.int64(state.back[level] - policy.whole_days[level])


@inner
def rebook(
    walker: Record, policy: Record, bookings: Records, account: Record, visit: tuple[Any, Any, Any]
) -> Any:
    """Drop, shift or add a booking. `visit` is a level, a day on which it starts, and the earliest
    day that may change.

    Returns the first day that changes, or -1. Whether the booking is allowed is found out when the
    vehicle is simulated.
    """
    level, visit_day, earliest = visit
    which = below(walker, account.bookings) if uniform(walker) < 0.5 else account.bookings
    for index in range(account.bookings if which == account.bookings else 0):
        if bookings[index].day == visit_day and bookings[index].level == level:
            which = index
    is_old = which < account.bookings
    if is_old:
        level, visit_day = np.int64(bookings[which].level), np.int64(bookings[which].day)
        if not bookings[which].planned or visit_day < earliest:
            return -1
    reach = policy.advance_days[level]
    shift = (
        np.int64((reach + 1.0) ** uniform(walker))
        if uniform(walker) < 0.5
        else 1 + below(walker, reach)
    )
    day = visit_day + (shift if is_old and uniform(walker) < 0.5 else -shift)
    drops = is_old and uniform(walker) < 0.3
    if not drops and (not reach or day < earliest or account.bookings - is_old == len(bookings)):
        return -1
    if is_old:
        account.bookings -= 1
        for index in range(which, account.bookings):
            bookings[index] = bookings[index + 1]
    if drops:
        return visit_day
    place = account.bookings
    while place and (bookings[place - 1].day, np.int64(bookings[place - 1].level)) > (day, level):
        bookings[place] = bookings[place - 1]
        place -= 1
    bookings[place].day, bookings[place].level, bookings[place].planned = day, level, 1
    account.bookings += 1
    return min(day, visit_day)
