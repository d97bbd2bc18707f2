"""Km and engine hours, which follow the same rules. `counter` is KM or HOURS."""

from railplanner.jit import inlined, inner
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.arrays.records import (
    KM,
    NEVER,
    Amount,
    Day,
    Duty,
    Minutes,
    Record,
    Records,
    unsigned,
    whole,
)


@inlined
def divide(dividend: int, divisor: int) -> int:
    # Unsigned division skips the correction that Python's // needs for negative numbers.
    return whole(unsigned(dividend) // unsigned(divisor))


@inlined
def counters_of(policy: Record) -> int:
    return 2 if policy.counts_hours else 1


@inlined
def counts_hours(duty: Duty) -> bool:
    return not duty.is_plain and duty.policy.counts_hours != 0


@inlined
def daily(work: Record, counter: int) -> Amount:
    return whole(work.metres) if counter == KM else whole(work.hours)


@inlined
def room_left(state: Record, counter: int, level: int) -> Amount:
    counter = unsigned(counter)
    return whole(state.limit_at[counter, unsigned(level)] - state.reading[counter])


@inlined
def since(policy: Record, state: Record, counter: int, level: int) -> Amount:
    """How much the vehicle has run since the level's last visit."""
    return whole(
        policy.limit[unsigned(counter), unsigned(level)] - room_left(state, counter, level)
    )


@inlined
def reset_counter(policy: Record, state: Record, counter: int, level: int) -> None:
    counter, level = unsigned(counter), unsigned(level)
    state.limit_at[counter, level] = state.reading[counter] + policy.limit[counter, level]


@inlined
def lasts(due: Day, room: Amount, day: Day, stop: Day, a_day: Amount) -> bool:
    """Whether a due date, and the room left to a limit, let the vehicle run up to `stop`."""
    return (due >= stop) & ((stop - day) * a_day <= room)


@inlined
def due_on(due: Day, room: Amount, day: Day, a_day: Amount) -> Day:
    """The first morning from `day` on that is the due date, or whose run would pass `room`."""
    if room < 0:
        return day
    by_use = day + divide(room, a_day) if a_day else NEVER
    return max(day, min(due, by_use))


@inlined
def lost_in(minutes: Minutes, a_day: Amount) -> Amount:
    return divide(minutes * a_day, whole(MINUTES_PER_DAY))


@inner
def lose(policy: Record, state: Record, counter: int, loss: Amount) -> None:
    """Take lost running off the reading and off every level, none going below 0."""
    after = max(state.reading[counter] - loss, 0)
    for level in range(policy.levels):
        left = max(since(policy, state, counter, level) - loss, 0)
        state.limit_at[counter, level] = after + policy.limit[counter, level] - left
    state.reading[counter] = after
    if counter == KM:
        state.last_reset = min(state.last_reset, after)


def used_since(policies: Records, states: Records) -> Records:
    """[..., counter, level]: `since`, for arrays of states and their policies."""
    used: Records = policies["limit"] - (states["limit_at"] - states["reading"][..., None])
    return used
