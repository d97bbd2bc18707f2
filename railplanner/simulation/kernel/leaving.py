"""The end of a vehicle that is scrapped or returned."""

from railplanner.jit import inlined, inner
from railplanner.model.costs import RETURNING
from railplanner.simulation.arrays.records import (
    HOURS,
    KM,
    NEVER,
    NO_LIMIT,
    WHOLE_SHARE,
    Amount,
    Day,
    Duty,
    Record,
    whole,
)
from railplanner.simulation.kernel.caps import capped_now
from railplanner.simulation.kernel.counters import (
    counters_of,
    daily,
    due_on,
    reset_counter,
    room_left,
)
from railplanner.simulation.kernel.visits import reset_date, stop_waiting
from railplanner.simulation.kernel.wear import breaks_return_condition


@inner
def settle_leaving(duty: Duty, state: Record) -> None:
    """Call it as a month ends. It acts at the vehicle's end, and at the horizon's."""
    vehicle = duty.vehicle
    if state.day == vehicle.leave_day:
        if vehicle.return_share and breaks_return_condition(duty, state, whole(0), whole(0)):
            charge = duty.policy.price[vehicle.return_level]
            state.paid[RETURNING] += charge
            if capped_now(duty) >> vehicle.return_level & 1:
                duty.account.left -= charge
    elif state.day == vehicle.end_day:
        _look_ahead(duty, state)


@inlined
def _falls_due(policy: Record, state: Record, level: int, metres: Amount, hours: Amount) -> Day:
    day, due = whole(state.day), whole(state.due[level])
    for counter in range(counters_of(policy)):
        a_day = metres if counter == KM else hours
        due = due_on(due, room_left(state, counter, level), day, a_day)
    return due


@inlined
def _look_ahead(duty: Duty, state: Record) -> None:
    """Which levels fall due before it leaves, if it keeps its last job, and whether it will be
    charged."""
    vehicle, policy, row = duty.vehicle, duty.policy, len(duty.jobs) - 1
    metres, hours = whole(vehicle.spare_pace[KM]), whole(vehicle.spare_pace[HOURS])
    if duty.jobs[row] >= 0:
        work = duty.planned[row, duty.jobs[row] + 1]
        metres, hours = daily(work, KM), daily(work, HOURS)
    renewal = whole(NEVER)  # of the return level
    for level in range(policy.levels):
        due = _falls_due(policy, state, level, metres, hours)
        if due < vehicle.leave_day:
            state.written_off &= ~(1 << level)
            if policy.includes[level] >> vehicle.return_level & 1:
                renewal = min(renewal, due)
    if not vehicle.return_share:
        return
    if renewal == NEVER:
        is_charged = breaks_return_condition(duty, state, metres, hours)
    else:
        interval = _interval(policy, state, whole(vehicle.return_level), metres, hours)
        used = (vehicle.leave_day - renewal - 1) % interval + 1
        is_charged = (interval - used) * WHOLE_SHARE < vehicle.return_share * interval
    state.charge_ahead = is_charged << vehicle.return_level


@inlined
def _interval(policy: Record, state: Record, level: int, metres: Amount, hours: Amount) -> int:
    """The days from one of a level's visits to the next."""
    days = whole(NEVER)
    if policy.limit_days[level] != NEVER:
        days = whole(state.due[level] - state.back[level])
    for counter in range(counters_of(policy)):
        a_day = metres if counter == KM else hours
        if a_day and policy.limit[counter, level] != NO_LIMIT:
            days = min(days, policy.limit[counter, level] // a_day)
    return max(days, 1)


@inner
def replace_by_new(duty: Duty, state: Record) -> None:
    """After the horizon every job goes on, so a new vehicle takes the place of one that leaves."""
    policy, day = duty.policy, whole(state.day)
    stop_waiting(duty, state)
    state.awaited = state.booked = state.booked_firmly = state.overdue = state.extended = 0
    state.named = state.named_firmly = state.wanted = 0
    state.next_booking, state.next_due = len(duty.bookings), day
    for level in range(policy.levels):
        reset_date(duty, state, level, day, day)
        for counter in range(counters_of(policy)):
            reset_counter(policy, state, counter, level)
    state.last_reset = state.reading[KM]
