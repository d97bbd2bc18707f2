"""What a visit does to a vehicle."""

from railplanner.jit import inlined, inner
from railplanner.model.costs import MAINTENANCE
from railplanner.model.record import NOTICE_DAYS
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
    MONEY_WAIT,
    NEVER,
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
from railplanner.simulation.kernel.caps import can_pay, pay_from_cap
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
from railplanner.simulation.kernel.modes import end_of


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
    mode = policy.modes[unsigned(due)]
    levels, included = whole(1) << due, whole(policy.includes[unsigned(due)])
    back, remainder, price, count = end_of(mode, day), whole(mode.remainder), mode.price, whole(1)
    if not duty.is_plain and policy.merging and mode.days:
        levels = _merged(duty, state, due)
        included, back, remainder, price, count = _together(policy, levels, day)
    state.paid[MAINTENANCE] += price
    state.visits += count
    if not duty.is_plain and levels & (policy.in_bays | duty.logged_levels | duty.vehicle.slotted):
        _enter(duty, state, work, levels, due, back, remainder)
    if not duty.is_plain and state.awaited | state.booked | state.overdue | duty.vehicle.held:
        _settle(duty, state, included, past, back)
    state.part_day += state.remainder
    state.away_until, state.remainder, state.under_way = back, remainder, levels
    for counter in range(1 + counts_hours(duty) if remainder else 0):
        lose(policy, state, counter, lost_in(remainder, daily(work, counter)))
    rest = included
    while rest:
        level = lowest(rest)
        rest &= rest - 1
        reset_date(duty, state, level, back, max(back, day + 1))
        reset_counter(policy, state, whole(KM), level)
        if counts_hours(duty):
            reset_counter(policy, state, whole(HOURS), level)
    state.last_reset = state.reading[KM]
    if not duty.is_plain and included & policy.ever_capped:
        pay_from_cap(duty, state, levels, included)


@inner
def _together(policy: Record, levels: Levels, day: Day) -> tuple[Levels, Day, Minutes, Money, int]:
    """What visits done side by side include, when the last ends, their price and their number."""
    included = price = count = whole(0)
    last = day, whole(0)
    while levels:
        level = lowest(levels)
        levels &= levels - 1
        mode = policy.modes[level]
        own = end_of(mode, day), whole(mode.remainder)
        last = own if own > last else last
        included = included | policy.includes[level]
        price = price + mode.price
        count = count + 1
    return included, last[0], last[1], price, count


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
        together = levels & ~policy.includes[level] | bit
        is_near = has_bay(duty, level, day) and in_reach(duty, state, bit, days)
        if is_near and can_pay(duty, state, together, days):
            levels = together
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
    own = policy.modes[level]
    for other in range(policy.levels if levels & (levels - 1) else 0):
        mode = policy.modes[other]
        if levels >> other & 1 and mode.site == own.site and (mode.days, other) > (own.days, level):
            return False
    return True


@inlined
def _meet_slot(vehicle: Record, state: Record, level: int) -> None:
    for place in range(vehicle.slot_count):
        slot = vehicle.slots[place]
        distance = min(abs(slot.given - state.day), abs(slot.forced - state.day))
        if slot.level == level and distance <= NOTICE_DAYS and not state.slots_met >> place & 1:
            state.slots_met |= 1 << place
            state.slot_worth += slot.worth
            return
    if state.day < vehicle.agreed_until:
        state.slot_worth -= vehicle.stray_price


@inner
def _enter(
    duty: Duty, state: Record, work: Record, levels: Levels, due: int, back: Day, remainder: Minutes
) -> None:
    """Take the bays and the slots, and log the visits. The first carries all their downtime."""
    policy, day, rest = duty.policy, whole(state.day), levels
    while rest:
        level = first_of(policy, rest)
        rest &= ~(1 << level)
        mode, bay_until = policy.modes[level], day
        if takes_a_bay(policy, levels, level):
            bay_until = min(end_of(mode, day), duty.vehicle.last_end_day)
        for later in range(day, bay_until if len(duty.free_bays) else day):
            duty.free_bays[unsigned(mode.site), unsigned(later)] -= 1
        if duty.vehicle.slotted >> level & 1:
            _meet_slot(duty.vehicle, state, level)
        kind = _trigger(policy, state, work, level) if level == due else BY_MERGING
        if duty.logged_levels >> level & 1 and note(duty.log, state, kind, level, day, back):
            event = last_event(duty.log, state)
            event.price, event.site = mode.price, mode.site
            event.bay_until, event.remainder = bay_until, remainder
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
    if state.unfunded_since != NEVER:
        stop_waiting_for_money(duty, state)


@inner
def stop_waiting_for_money(duty: Duty, state: Record) -> None:
    if state.unfunded_since < state.day and duty.logged_levels:
        level = first_of(duty.policy, whole(state.awaited))
        note(duty.log, state, MONEY_WAIT, level, whole(state.unfunded_since), whole(state.day))
    state.unfunded_since = NEVER
