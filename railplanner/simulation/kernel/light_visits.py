"""A run of first-level visits that each take under a day, counted in closed form.

It is a short cut, and changes no result: `rules.check` would start the same visits one by one.
"""

from railplanner.jit import inlined, inner
from railplanner.model.costs import MAINTENANCE
from railplanner.simulation.arrays.records import (
    BY_KM,
    BY_TIME,
    KM,
    Amount,
    Day,
    Duty,
    Minutes,
    Record,
    Records,
    whole,
)
from railplanner.simulation.kernel.counters import divide, due_on, lasts, lose, lost_in
from railplanner.simulation.kernel.due import find_limits
from railplanner.simulation.kernel.events import last_event, note, note_use
from railplanner.simulation.kernel.visits import reset_date


@inlined
def light_visits(
    duty: Duty, state: Record, day: Day, odometer: Amount, a_day: Amount, stop: Day
) -> tuple[Day, Amount, Minutes, Day]:
    """Make the light visits that come before `stop` and before any heavier visit.

    Returns the day and the odometer after the last, the time that they take, and the day up to
    which no further one falls due.
    """
    policy, due = duty.policy, whole(state.due[0])
    room = state.limit_at[KM, 0] - odometer
    if lasts(due, room, day, stop, a_day):
        return day, odometer, whole(0), stop
    first = due_on(due, room, day, a_day)
    reading = odometer + (first - day) * a_day
    room = state.next_limit[KM] - a_day - reading
    if (first >= state.next_due) | (room < 0):
        return day, odometer, whole(0), stop
    minutes = whole(policy.modes[0, 0].remainder)
    loss = lost_in(minutes, a_day)
    if reading - loss < state.last_reset:  # a counter would stop at 0, so this one goes alone
        state.day, state.reading[KM] = first, reading
        _visit_alone(duty, state, loss)
        return first, whole(state.reading[KM]), minutes, first
    more, period = _repeats(policy, min(stop, state.next_due) - 1 - first, room, a_day, loss)
    if duty.logged_levels & 1:
        state.day, state.reading[KM] = first, reading
        _log(policy, state, duty.log, more, period, a_day)
    day, odometer = first + more * period, reading + more * (period * a_day - loss) - loss
    _pay_and_reset(duty, state, day, odometer, more + 1)
    return day, odometer, (more + 1) * minutes, stop


@inlined
def _pay_and_reset(duty: Duty, state: Record, day: Day, odometer: Amount, count: int) -> None:
    state.paid[MAINTENANCE] += count * duty.policy.modes[0, 0].price
    state.visits += count
    state.limit_at[KM, 0] = odometer + duty.policy.limit[KM, 0]
    reset_date(duty, state, whole(0), day, day + 1)


@inlined
def _repeats(
    policy: Record, span: int, room: Amount, a_day: Amount, loss: Amount
) -> tuple[int, int]:
    """How many more light visits follow one, within `span` days and `room` metres, and how far
    apart."""
    period = policy.light_days
    if period > span and (span + 1) * a_day <= policy.limit[KM, 0]:
        return whole(0), period
    if a_day == 0:
        return divide(span, period), period
    period = min(period, divide(policy.limit[KM, 0], a_day))
    more, gain = divide(span, period), period * a_day - loss
    return (more if more * gain <= room else divide(room, gain)), period


@inner
def _visit_alone(duty: Duty, state: Record, loss: Amount) -> None:
    if duty.logged_levels & 1:
        _log(duty.policy, state, duty.log, whole(0), whole(0), whole(0))
    lose(duty.policy, state, whole(KM), loss)
    find_limits(duty, state)
    _pay_and_reset(duty, state, whole(state.day), whole(state.reading[KM]), whole(1))


@inner
def _log(
    policy: Record, state: Record, log: Records, more: int, period: int, a_day: Amount
) -> None:
    day, due, mode = whole(state.day), whole(state.due[0]), policy.modes[0, 0]
    for repeat in range(more + 1):
        if note(log, state, BY_TIME if due <= day else BY_KM, whole(0), day, day):
            event = last_event(log, state)
            event.price, event.site, event.remainder = mode.price, mode.site, mode.remainder
            note_use(policy, state, event)
            if repeat:
                event.used[KM] = period * a_day
                by_time = 0.0 if policy.limit_months[0] else period / policy.light_days
                event.share = max(event.used[KM] / policy.limit[KM, 0], by_time)
        day, due = day + period, day + policy.light_days
