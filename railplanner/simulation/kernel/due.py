"""Which of a vehicle's levels are due on a morning, and which are in reach."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import (
    HOURS,
    KM,
    LAPSE,
    NEVER,
    NO_LIMIT,
    NOBODY,
    PLANNED,
    RUN_UNTIL_IT,
    WAIT_FOR_IT,
    WHOLE_SHARE,
    Day,
    Duty,
    Levels,
    Record,
    unsigned,
    whole,
)
from railplanner.simulation.kernel.bits import highest, lowest
from railplanner.simulation.kernel.choice import choice_today, horizon_end
from railplanner.simulation.kernel.counters import counters_of, counts_hours, daily, room_left
from railplanner.simulation.kernel.events import note
from railplanner.simulation.kernel.modes import choice_in, with_choice


@inlined
def past_limits(duty: Duty, state: Record, work: Record) -> Levels:
    """The levels whose date has come, or whose limit today's work would pass. Those below one that
    is sure to go first are left out."""
    policy, due = duty.policy, whole(0)
    level = policy.levels - 1
    while level >= 0:
        is_due = state.due[unsigned(level)] <= state.day
        is_due |= daily(work, KM) > room_left(state, KM, level)
        if counts_hours(duty):
            is_due |= daily(work, HOURS) > room_left(state, HOURS, level)
        if is_due:
            due |= 1 << level
            is_sure = due & policy.nested & ~policy.tolerant
            if duty.is_plain or (is_sure and not duty.vehicle.held | state.named):
                break
        level -= 1
    return due


@inlined
def first_of(policy: Record, levels: Levels) -> int:
    """The heaviest, nested levels going before separate tasks."""
    nested = levels & policy.nested
    return highest(nested if nested else levels)


@inlined
def next_slot(duty: Duty, state: Record, level: int) -> int:
    """The place of the project's next booking for a level, or NOBODY."""
    for place in range(state.next_booking, len(duty.bookings)):
        booking = duty.bookings[place]
        is_open = booking.kind != PLANNED and booking.day >= state.met_until[level]
        if booking.level == level and is_open:
            return place
    return NOBODY


@inner
def in_reach(duty: Duty, state: Record, levels: Levels, days: int) -> bool:
    """Whether, within so many days, one of the levels has its date or the project's booking, or
    would pass a limit on the plan's own jobs with no downtime."""
    calendar, day = duty.calendar, whole(state.day)
    stop = min(day + days + 1, horizon_end(duty.vehicle, day))
    metres = hours = whole(0)
    while day < stop:
        month = calendar.month_of[day]
        row, until = min(month, len(duty.jobs) - 1), min(calendar.month_start[month + 1], stop)
        work = duty.planned[row, duty.jobs[row] + 1]
        metres += (until - day) * daily(work, KM)
        hours += (until - day) * daily(work, HOURS)
        day = until
    while levels:
        level = lowest(levels)
        levels &= levels - 1
        slot = next_slot(duty, state, level)
        if (
            state.due[level] < stop
            or metres > room_left(state, KM, level)
            or hours > room_left(state, HOURS, level)
            or state.booked_firmly >> level & 1
            or (slot != NOBODY and duty.bookings[slot].day < stop)
        ):
            return True
    return False


@inlined
def including(policy: Record, level: int) -> Levels:
    """The levels whose visit starts this one afresh."""
    levels = whole(0)
    for other in range(policy.levels):
        levels |= (policy.includes[other] >> level & 1) << other
    return levels


@inner
def take_up_bookings(duty: Duty, state: Record) -> None:
    """Note the bookings whose date has come. A plan's own stands only if it is in reach."""
    policy, bookings = duty.policy, duty.bookings
    while state.next_booking < len(bookings) and bookings[state.next_booking].day <= state.day:
        booking = bookings[state.next_booking]
        level, day = whole(booking.level), whole(booking.day)
        state.next_booking += 1
        if day < state.met_until[level]:
            continue
        bit, is_named = whole(1) << level, booking.choice != NOBODY
        if booking.kind != PLANNED:
            state.booked_firmly |= bit
            state.named_firmly |= bit * is_named
        elif state.next_booking > state.ignores_plan_from:
            continue
        elif not (is_named and state.booked & bit) and not in_reach(
            duty, state, including(policy, level), whole(policy.advance_days[level])
        ):
            if duty.logged_levels:
                note(duty.log, state, LAPSE, level, day, day)
            continue
        state.booked |= bit
        if is_named and (booking.kind != PLANNED or not state.named_firmly & bit):
            state.named |= bit
            state.wanted = with_choice(state.wanted, level, whole(booking.choice))


@inner
def _let_choice_lapse(duty: Duty, state: Record, level: int) -> None:
    """The plan's bookings of a level end, as the workshop that they name cannot take the visit."""
    choice = choice_in(state.wanted, level)
    for place in range(state.next_booking - 1 if duty.logged_levels else -1, -1, -1):
        booking = duty.bookings[place]
        if booking.kind == PLANNED and booking.level == level and booking.choice == choice:
            note(duty.log, state, LAPSE, level, whole(booking.day), whole(booking.day))
            break
    state.named &= ~(1 << level)
    state.booked &= ~(1 << level) | state.booked_firmly
    state.wanted = with_choice(state.wanted, level, whole(0))


@inlined
def _is_tolerated(policy: Record, state: Record, work: Record, level: int) -> bool:
    share, due = policy.tolerance[level], state.due[level]
    if due < NEVER and state.day >= due + whole(due - state.back[level]) * share // WHOLE_SHARE:
        return False
    for counter in range(counters_of(policy)):
        limit = policy.limit[counter, level]
        extra = 0 if limit == NO_LIMIT else limit * share // WHOLE_SHARE
        if daily(work, counter) > room_left(state, counter, level) + extra:
            return False
    return True


@inner
def _choice_for(duty: Duty, state: Record, level: int, past: Levels) -> int:
    return choice_today(duty, state, level, past)


@inner
def weigh_due(duty: Duty, state: Record, work: Record, past: Levels) -> tuple[int, int, int, int]:
    """From the levels that are `past` a limit, four sets: those that call for a visit, those that
    must wait for their booked date, those run on within tolerance, and those on an extension."""
    policy, due = duty.policy, past | state.awaited
    held = tolerated = extended = whole(0)
    rest = due | state.booked
    while rest:
        level = lowest(rest)
        bit, rest = whole(1) << level, rest & (rest - 1)
        may_lapse = state.named & ~state.named_firmly & (due | state.booked_firmly) & bit
        if may_lapse and _choice_for(duty, state, level, past) < 0:
            _let_choice_lapse(duty, state, level)
        slot = next_slot(duty, state, level) if duty.vehicle.held & bit & ~state.booked else NOBODY
        until_then = duty.bookings[slot].kind if slot != NOBODY else PLANNED
        if until_then == WAIT_FOR_IT:
            held |= bit
        elif until_then == RUN_UNTIL_IT:
            extended |= bit
        elif (state.booked | policy.tolerant) & bit and _choice_for(duty, state, level, past) >= 0:
            due |= bit
        elif policy.tolerant & past & bit & ~state.awaited:
            tolerated |= bit * _is_tolerated(policy, state, work, level)
    return due & ~(tolerated | extended), held, tolerated, extended


@inlined
def find_limits(duty: Duty, state: Record) -> Day:
    """Note the readings at which the first level above the light one reaches a limit, and return
    the first of those levels' dates."""
    due, metres, hours = whole(NEVER), 2 * NO_LIMIT, 2 * NO_LIMIT
    rest = (1 << duty.policy.levels) - 1 - duty.vehicle.light
    while rest:  # a plain range would be vectorised, which is slower for so few
        level = unsigned(lowest(rest))
        rest &= rest - 1
        due = min(due, state.due[level])
        metres = min(metres, state.limit_at[KM, level])
        if counts_hours(duty):
            hours = min(hours, state.limit_at[HOURS, level])
    state.next_limit[KM], state.next_limit[HOURS] = metres, hours
    return due
