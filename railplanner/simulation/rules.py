"""The rules of a day, for one vehicle. Every figure in the product comes from `run`."""

from typing import Any, NamedTuple

import numpy as np

from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.jit import inlined, inner
from railplanner.simulation.records import (
    BY_BOOKING,
    BY_KM,
    BY_TIME,
    NEVER,
    NO_KM_LIMIT,
    Record,
    Records,
)

# numba tests a signed index for being negative on every use.
_index = np.uint64


class Duty(NamedTuple):
    """All that decides what happens to one vehicle."""

    calendar: Record
    policy: Record
    work: Records  # [month, job + 1]
    jobs: Records  # [month]
    bookings: Records


@inner
def run(duty: Duty, state: Record, until: Any, log: Records, log_levels: Any) -> None:
    """Carry `state` on to the morning of `until`, jumping from visit to visit."""
    calendar, policy = duty.calendar, duty.policy
    heavy_due, heavy_km = _next_heavy(duty, state)
    day: Any = np.int64(state.day)
    odometer = state.odometer
    month = _index(calendar.month_of[_index(day)])
    while day < until:
        work = duty.work[month, _index(duty.jobs[month] + 1)]
        month += _index(1)
        stop = min(calendar.month_start[month], until)
        daily = np.int64(work.metres)
        lost: Any = np.int64(0)
        while True:
            if state.away_until >= day:
                away = min(state.away_until, stop) - day
                lost += away * MINUTES_PER_DAY
                day += away
                if day == stop:
                    break
                lost += state.remainder
                state.remainder = 0
                state.away_until = -1
            # The light level's visits, up to the month's end or the next heavy one, in one step.
            if policy.light and not _lasts(
                state.due[0], state.km_end[0] - odometer, day, stop, daily
            ):
                first = _due_on(state.due[0], state.km_end[0] - odometer, day, daily)
                reading = odometer + (first - day) * daily
                loss = policy.remainder[0] * daily // MINUTES_PER_DAY
                if first < heavy_due and reading + daily <= heavy_km:
                    if _loses_in_full(policy, state, reading - loss):
                        span = min(stop, heavy_due) - 1 - first
                        more, period = _repeats(
                            policy, span, heavy_km - daily - reading, daily, loss
                        )
                        if log_levels & 1:
                            _log_light(policy, state, log, first, reading, more, period, daily)
                        day = first + more * period
                        odometer = reading + more * (period * daily - loss) - loss
                        lost += (more + 1) * policy.remainder[0]
                        state.cost += (more + 1) * policy.cost[0]
                        state.visits += more + 1
                        _reset(duty, state, 0, day, day + 1, odometer)
                    else:  # the rare case in which a counter stops at 0 takes the long way
                        heavy_due = first
            if _lasts(heavy_due, heavy_km - odometer, day, stop, daily):
                odometer += (stop - day) * daily
                day = stop
                break
            start = _due_on(heavy_due, heavy_km - odometer, day, daily)
            odometer = _visit(
                duty, state, start, odometer + (start - day) * daily, daily, log, log_levels
            )
            day = start
            heavy_due, heavy_km = _next_heavy(duty, state)
        state.downtime += lost
        if work.hire:
            state.hire += (lost * work.hire + MINUTES_PER_DAY // 2) // MINUTES_PER_DAY
    state.day, state.odometer = day, odometer


@inlined
def _divide(dividend: Any, divisor: Any) -> Any:
    # Unsigned division skips the correction that Python's // needs for negative numbers.
    return np.int64(np.uint64(dividend) // np.uint64(divisor))


@inlined
def _lasts(due: Any, room: Any, day: Any, stop: Any, daily: Any) -> Any:
    """Whether a due date, and the metres left to a limit, let the vehicle run up to `stop`."""
    return (due >= stop) & ((stop - day) * daily <= room)


@inlined
def _due_on(due: Any, room: Any, day: Any, daily: Any) -> Any:
    """The first morning from `day` on that is the due date, or whose run would pass `room`."""
    if room < 0:
        return day
    by_km = day + _divide(room, daily) if daily else NEVER
    return max(day, min(due, by_km))


@inlined
def _loses_in_full(policy: Record, state: Record, odometer: Any) -> Any:
    """Whether no counter stops at 0 when the odometer is set back to this reading.

    The second level decides it, since a heavier level has never run less than a lighter one.
    """
    return odometer >= max(state.km_end[1] - policy.km_limit[1], 0)


@inlined
def _repeats(policy: Record, span: Any, room: Any, daily: Any, loss: Any) -> tuple[Any, Any]:
    """How many more light visits follow one, within `span` days and `room` metres, and how far
    apart."""
    period = policy.light_days
    if period > span and (span + 1) * daily <= policy.km_limit[0]:
        return np.int64(0), period
    if daily == 0:
        return _divide(span, period), period
    period = min(period, _divide(policy.km_limit[0], daily))
    return min(_divide(span, period), _divide(room, period * daily - loss)), period


@inlined
def _reset(duty: Duty, state: Record, level: Any, back: Any, met_until: Any, odometer: Any) -> None:
    calendar, policy, level = duty.calendar, duty.policy, _index(level)
    due = back
    if policy.limit_months[level]:
        month = calendar.month_of[_index(back)]
        later = month + policy.limit_months[level]
        due += calendar.month_start[_index(later)] - calendar.month_start[_index(month)]
        due = min(due, calendar.month_start[_index(later + 1)] - 1)
    state.due[level] = due + policy.limit_days[level]
    state.km_end[level] = odometer + policy.km_limit[level]
    state.back[level] = back
    state.met_until[level] = met_until


@inlined
def _is_open(booking: Record, policy: Record, state: Record) -> Any:
    level = _index(booking.level)
    return booking.day - booking.planned * policy.grace_days[level] >= state.met_until[level]


@inlined
def _next_heavy(duty: Duty, state: Record) -> tuple[Any, Any]:
    """The first due date and the first km limit of all but the light level, bookings included."""
    due, km_end = np.int64(NEVER), np.int64(2 * NO_KM_LIMIT)
    level = duty.policy.light
    while level < duty.policy.levels:
        due = min(due, state.due[_index(level)])
        km_end = min(km_end, state.km_end[_index(level)])
        level += 1
    for index in range(len(duty.bookings)):
        if _is_open(duty.bookings[index], duty.policy, state):
            due = min(due, duty.bookings[index].day)
    return due, km_end


@inlined
def _visit(
    duty: Duty, state: Record, day: Any, odometer: Any, daily: Any, log: Records, log_levels: int
) -> Any:
    """Start the highest level that is due this morning, and return the odometer after it."""
    policy = duty.policy
    highest = policy.levels - 1
    while highest >= 0:
        if (state.due[_index(highest)] <= day) | (odometer + daily > state.km_end[_index(highest)]):
            break
        highest -= 1
    booked = -1
    for index in range(len(duty.bookings)):
        booking = duty.bookings[index]
        if booking.day <= day and _is_open(booking, policy, state):
            booked = max(booked, booking.level)
    highest = max(highest, booked)
    if highest < 0:  # light visits have met the booking that we stopped for
        return odometer
    level = _index(highest)
    back = day + policy.whole_days[level]
    if log_levels >> highest & 1:
        trigger = BY_BOOKING if booked == highest else BY_TIME if state.due[level] <= day else BY_KM
        since = odometer - (state.km_end[level] - policy.km_limit[level])
        _log(policy, state, log, highest, day, trigger, since)
    state.cost += policy.cost[level]
    state.visits += 1
    state.away_until, state.remainder = back, policy.remainder[level]
    if policy.remainder[level]:
        odometer = _lose(
            policy, state, odometer, policy.remainder[level] * daily // MINUTES_PER_DAY
        )
    while highest >= 0:
        _reset(duty, state, highest, back, max(back, day + 1), odometer)
        highest -= 1
    return odometer


@inner
def _lose(policy: Record, state: Record, odometer: Any, loss: Any) -> Any:
    """Take lost running off the odometer's gain and off every level, none going below 0."""
    after = max(odometer - loss, 0)
    for level in range(policy.levels):
        since = odometer - (state.km_end[level] - policy.km_limit[level])
        state.km_end[level] = after + policy.km_limit[level] - max(since - loss, 0)
    return after


@inlined
def _log(
    policy: Record, state: Record, log: Records, level: Any, day: Any, trigger: Any, since: Any
) -> None:
    entry = log[state.logged]
    state.logged += 1
    entry.level, entry.trigger, entry.pool = level, trigger, policy.pool[level]
    entry.start, entry.back, entry.metres = day, day + policy.whole_days[level], since


@inner
def _log_light(
    policy: Record, state: Record, log: Records, first: Any, reading: Any, more: Any, period: Any,
    daily: Any,
) -> None:  # fmt: skip
    since = reading - (state.km_end[0] - policy.km_limit[0])
    due = np.int64(state.due[0])
    for repeat in range(more + 1):
        day = first + repeat * period
        _log(policy, state, log, np.int64(0), day, BY_TIME if due <= day else BY_KM, since)
        since, due = period * daily, day + policy.light_days


@inlined
def share_used(policy: Record, state: Record, level: Any) -> Any:
    """How much of a level's interval is used up, by km or by time, from 0 to 1."""
    share = 0.0
    if policy.km_limit[level] != NO_KM_LIMIT:
        since = state.odometer - (state.km_end[level] - policy.km_limit[level])
        share = since / policy.km_limit[level]
    if policy.limit_days[level] != NEVER:
        share = max(share, (state.day - state.back[level]) / (state.due[level] - state.back[level]))
    return min(max(share, 0.0), 1.0)


@inner
def wear(policy: Record, state: Record) -> Any:
    """Maintenance that is used up but not yet paid for."""
    total = np.int64(0)
    for level in range(policy.levels):
        total += np.int64(policy.step[level] * share_used(policy, state, level) + 0.5)
    return total
