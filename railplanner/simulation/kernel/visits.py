"""What a visit does to a vehicle."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import (
    ALONGSIDE,
    BY_BOOKING,
    BY_HOURS,
    BY_KM,
    BY_MERGING,
    BY_TIME,
    EXTENSION,
    FIRM,
    HOURS,
    KM,
    NEVER,
    NO_POOL,
    NOBODY,
    TOLERANCE,
    WAIT,
    Day,
    Duty,
    Levels,
    Minutes,
    Money,
    Record,
    unsigned,
    whole,
)
from railplanner.simulation.kernel.bits import lowest
from railplanner.simulation.kernel.counters import (
    counts_hours,
    daily,
    lose,
    lost_in,
    reset_counter,
    room_left,
)
from railplanner.simulation.kernel.due import first_of, has_bay, in_reach, next_slot
from railplanner.simulation.kernel.events import last_event, note, note_use


@inlined
def reset_date(duty: Duty, state: Record, level: int, back: Day, met_until: Day) -> None:
    """Count a level's time afresh from the day on which the vehicle is back."""
    calendar, policy, level = duty.calendar, duty.policy, unsigned(level)
    due = back
    if policy.limit_months[level]:
        month = calendar.month_of[unsigned(back)]
        later = month + policy.limit_months[level]
        due += calendar.month_start[unsigned(later)] - calendar.month_start[unsigned(month)]
        due = min(due, calendar.month_start[unsigned(later + 1)] - 1)
    state.due[level] = due + policy.limit_days[level]
    state.back[level] = back
    state.met_until[level] = max(met_until, state.met_until[level])


@inlined
def start_visit(duty: Duty, state: Record, work: Record, due: int, past: Levels) -> None:
    """Start the level that is `due`, or what merging puts in its place, and the tasks alongside."""
    policy, day = duty.policy, whole(state.day)
    own = unsigned(due)
    levels, included = whole(1) << due, whole(policy.includes[own])
    days, remainder = whole(policy.whole_days[own]), whole(policy.remainder[own])
    cost, count = policy.cost[own], whole(1)
    if not duty.is_plain and policy.merging and days:
        levels = _merged(duty, state, due)
        included, days, remainder, cost, count = _together(policy, levels)
    state.cost += cost
    state.visits += count
    back = day + days
    if not duty.is_plain and levels & (policy.in_bays | duty.logged_levels):
        _enter(duty, state, work, levels, due, days, remainder)
    if not duty.is_plain and state.awaited | state.booked | state.overdue | duty.vehicle.held:
        _settle(duty, state, included, past, back)
    state.part_day += state.remainder
    state.away_until, state.remainder, state.under_way = back, remainder, levels
    for counter in range(1 + counts_hours(duty) if remainder else 0):
        lose(policy, state, counter, lost_in(remainder, daily(work, counter)))
    while included:
        level = lowest(included)
        included &= included - 1
        reset_date(duty, state, level, back, max(back, day + 1))
        reset_counter(policy, state, whole(KM), level)
        if counts_hours(duty):
            reset_counter(policy, state, whole(HOURS), level)
    state.last_reset = state.reading[KM]


@inner
def _together(policy: Record, levels: Levels) -> tuple[Levels, int, Minutes, Money, int]:
    """What visits done side by side include, their longest duration, their price and number."""
    included = cost = count = whole(0)
    longest = whole(0), whole(0)
    while levels:
        level = lowest(levels)
        levels &= levels - 1
        own = whole(policy.whole_days[level]), whole(policy.remainder[level])
        longest = own if own > longest else longest
        included = included | policy.includes[level]
        cost = cost + policy.cost[level]
        count = count + 1
    return included, longest[0], longest[1], cost, count


@inner
def _merged(duty: Duty, state: Record, due: int) -> Levels:
    """The levels to do now: the heaviest nested one in reach, and the separate tasks in reach."""
    policy, day = duty.policy, whole(state.day)
    levels, included = whole(1) << due, whole(policy.includes[due])
    rest = policy.merging
    while rest & ~included:
        level = first_of(policy, rest & ~included)
        bit = whole(1) << level
        rest &= ~bit
        slot, days = next_slot(duty, state, level), whole(policy.merge_days[level])
        if slot != NOBODY and duty.bookings[slot].kind != FIRM and not state.booked_firmly & bit:
            continue  # its date is settled
        if has_bay(duty, level, day) and in_reach(duty, state, bit, days):
            levels = levels & ~policy.includes[level] | bit
            included |= policy.includes[level]
            is_for_it = slot != NOBODY and not state.booked_firmly & bit
            if is_for_it and duty.bookings[slot].day <= day + days:
                state.met_until[level] = duty.bookings[slot].day + 1
    return levels


@inlined
def _trigger(policy: Record, state: Record, work: Record, level: int) -> int:
    if state.booked >> level & 1:
        return BY_BOOKING
    if state.due[level] <= state.day:
        return BY_TIME
    km, hours = room_left(state, KM, level), room_left(state, HOURS, level)
    if daily(work, KM) > km:
        return BY_KM
    if daily(work, HOURS) > hours:
        return BY_HOURS
    # It has waited, and has other work by now.
    is_nearer = hours / policy.limit[HOURS, level] < km / policy.limit[KM, level]
    return BY_HOURS if is_nearer else BY_KM


@inlined
def takes_a_bay(policy: Record, levels: Levels, level: int) -> bool:
    """One vehicle takes one bay of a workshop, for the longest of its visits there."""
    if not policy.in_bays >> level & 1:
        return False
    for other in range(policy.levels if levels & (levels - 1) else 0):
        is_longer = (policy.whole_days[other], other) > (policy.whole_days[level], level)
        if levels >> other & 1 and policy.pool[other] == policy.pool[level] and is_longer:
            return False
    return True


@inner
def _enter(
    duty: Duty, state: Record, work: Record, levels: Levels, due: int, days: int, remainder: Minutes
) -> None:
    """Take the bays, and log the visits. The first carries the downtime of them all."""
    policy, day, rest = duty.policy, whole(state.day), levels
    while rest:
        level = first_of(policy, rest)
        rest &= ~(1 << level)
        pool = policy.pool[level] if takes_a_bay(policy, levels, level) else NO_POOL
        bay_until = min(day + policy.whole_days[level], duty.vehicle.last_end_day)
        for later in range(day, bay_until if pool != NO_POOL and len(duty.free_bays) else day):
            duty.free_bays[unsigned(pool), unsigned(later)] -= 1
        kind = _trigger(policy, state, work, level) if level == due else BY_MERGING
        if duty.logged_levels >> level & 1 and note(duty.log, state, kind, level, day, day + days):
            event = last_event(duty.log, state)
            event.pool, event.bay_until, event.remainder = pool, bay_until, remainder
            note_use(policy, state, event)
            if policy.includes[level] & state.awaited and remainder != ALONGSIDE:
                event.waited = max(day - state.waiting_since, 0)
        remainder = ALONGSIDE


@inner
def _settle(duty: Duty, state: Record, included: Levels, past: Levels, back: Day) -> None:
    """End the waiting, the bookings and the running past limits that a visit puts an end to."""
    policy, day = duty.policy, whole(state.day)
    for level in range(policy.levels):
        bit = included & 1 << level
        if bit & duty.vehicle.held & (past | state.awaited) & ~state.booked:
            slot = next_slot(duty, state, level)  # a heavier visit has done what it was booked for
            if slot != NOBODY and duty.bookings[slot].kind != FIRM:
                state.met_until[level] = duty.bookings[slot].day + 1
        if bit & state.overdue and duty.logged_levels:
            kind = EXTENSION if bit & state.extended else TOLERANCE
            if note(duty.log, state, kind, level, whole(state.due[level]), day):
                note_use(policy, state, last_event(duty.log, state))
    if back > day or not state.awaited & ~included:
        stop_waiting(duty, state)
    state.awaited &= ~included
    state.booked &= ~included
    state.booked_firmly &= ~included
    state.overdue &= ~included
    state.extended &= ~included


@inlined
def stop_waiting(duty: Duty, state: Record) -> None:
    if state.waiting_since < state.day and duty.logged_levels:
        level = first_of(duty.policy, whole(state.awaited))
        note(duty.log, state, WAIT, level, whole(state.waiting_since), whole(state.day))
    state.waiting_since = NEVER
