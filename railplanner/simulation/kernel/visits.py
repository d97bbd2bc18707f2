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
    CHOICE_BITS,
    EXTENSION,
    FIRM,
    HOURS,
    KM,
    MET_EARLY,
    MONEY_WAIT,
    NEVER,
    NOBODY,
    TOLERANCE,
    WAIT,
    Choices,
    Day,
    Duty,
    Levels,
    Minutes,
    Money,
    Record,
    truth,
    unsigned,
    whole,
)
from railplanner.simulation.kernel.bits import lowest
from railplanner.simulation.kernel.caps import pay_from_cap
from railplanner.simulation.kernel.choice import first_choice, named_choice
from railplanner.simulation.kernel.counters import (
    counts_hours,
    daily,
    lose,
    lost_in,
    reset_counter,
    room_left,
)
from railplanner.simulation.kernel.due import first_of, in_reach, next_slot
from railplanner.simulation.kernel.events import last_event, note, note_use
from railplanner.simulation.kernel.modes import (
    bay_end,
    choice_in,
    choices_of,
    end_of,
    is_longest_there,
    price_among,
    with_choice,
    work_end,
)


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
def start_visit(
    duty: Duty, state: Record, work: Record, due: int, choice: int, past: Levels
) -> None:
    """Start the level that is `due`, or what merging puts in its place, and the tasks alongside."""
    policy, day = duty.policy, whole(state.day)
    mode, choices = policy.modes[unsigned(choice), unsigned(due)], choice << CHOICE_BITS * due
    levels, included = whole(1) << due, whole(policy.includes[unsigned(due)])
    back, remainder = end_of(mode, duty.working_days, day), whole(mode.remainder)
    price, count = mode.price, whole(1)
    if not duty.is_plain and policy.merging and policy.gathering & levels:
        levels, choices = _merged(duty, state, due, choices)
        included, back, remainder, price, count = _together(duty, levels, choices, day)
    state.paid[MAINTENANCE] += price
    state.visits += count
    entered = policy.in_bays | policy.with_terms | duty.logged_levels | duty.vehicle.slotted
    if not duty.is_plain and levels & entered:
        _enter(duty, state, work, (levels, choices), due, back, remainder)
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
def _together(
    duty: Duty, levels: Levels, choices: Choices, day: Day
) -> tuple[Levels, Day, Minutes, Money, int]:
    """What visits done side by side include, when the last ends, their price and their number."""
    included = price = count = whole(0)
    policy, last, rest = duty.policy, (day, whole(0)), levels
    while rest:
        level = lowest(rest)
        rest &= rest - 1
        mode = policy.modes[choice_in(choices, level), level]
        own = end_of(mode, duty.working_days, day), whole(mode.remainder)
        last = own if own > last else last
        included = included | policy.includes[level]
        price = price + price_among(policy, levels, choices, level)
        count = count + 1
    return included, last[0], last[1], price, count


@inner
def _merged(duty: Duty, state: Record, due: int, choices: Choices) -> tuple[Levels, Choices]:
    """The levels to do now: the heaviest nested one in reach, and the separate tasks in reach."""
    policy, day = duty.policy, whole(state.day)
    levels, included = whole(1) << due, whole(policy.includes[due])
    rest = policy.merging
    while rest & ~included:
        level = first_of(policy, rest & ~included)
        bit = whole(1) << level
        rest &= ~bit
        slot, days = next_slot(duty, state, level), whole(policy.merge_days[level])
        is_ahead = slot != NOBODY and not state.booked_firmly & bit
        if (is_ahead and duty.bookings[slot].kind != FIRM) or not in_reach(duty, state, bit, days):
            continue  # its date is settled, or far off
        is_for_it = is_ahead and duty.bookings[slot].day <= day + days
        named = named_choice(state, level)
        if named == NOBODY and is_for_it:
            named = whole(duty.bookings[slot].choice)
        beside = levels & ~policy.includes[level]
        choice = first_choice(duty, state, level, named, truth(False), (beside, choices), days)
        if choice >= 0:
            levels, choices = beside | bit, with_choice(choices, level, choice)
            included |= policy.includes[level]
            if is_for_it:
                _meet_early(duty, state, slot)
    return levels, choices


@inlined
def _meet_early(duty: Duty, state: Record, slot: int) -> None:
    """Today's visit does what the project has booked for a later day."""
    level, day = whole(duty.bookings[slot].level), whole(duty.bookings[slot].day)
    state.met_until[level] = day + 1
    if duty.logged_levels:
        note(duty.log, state, MET_EARLY, level, day, whole(state.day))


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
def _meet_slot(vehicle: Record, state: Record, level: int, choice: int) -> None:
    for place in range(vehicle.slot_count):
        slot = vehicle.slots[place]
        distance = min(abs(slot.given - state.day), abs(slot.forced - state.day))
        is_same = slot.level == level and slot.choice == choice
        if is_same and distance <= NOTICE_DAYS and not state.slots_met >> place & 1:
            state.slots_met |= 1 << place
            state.slot_worth += slot.worth
            return
    if state.day < vehicle.agreed_until:
        state.slot_worth -= vehicle.stray_price


@inner
def _enter(
    duty: Duty, state: Record, work: Record, visits: tuple[Levels, Choices], due: int,
    back: Day, remainder: Minutes,
) -> None:  # fmt: skip
    """Take the bays and the slots, and log the visits. The first carries all their downtime."""
    policy, day, (levels, choices) = duty.policy, whole(state.day), visits
    rest = levels
    while rest:
        level = first_of(policy, rest)
        rest &= ~(1 << level)
        choice, price = choice_in(choices, level), price_among(policy, levels, choices, level)
        mode = policy.modes[choice, level]
        arrival, done = day + mode.transfer, work_end(mode, duty.working_days, day, whole(0))
        bay_until = arrival
        if mode.takes_bay and is_longest_there(policy, levels, choices, level):
            bay_until = bay_end(duty, mode, arrival, done)
        for later in range(arrival, bay_until if len(duty.free_bays) else arrival):
            duty.free_bays[unsigned(mode.site), unsigned(later)] -= 1
        if policy.with_terms >> level & 1:
            state.taken, state.away_since = with_choice(state.taken, level, choice), day
            state.surcharge += mode.price - policy.modes[0, level].price
        if duty.vehicle.slotted >> level & 1:
            _meet_slot(duty.vehicle, state, level, choice)
        kind = _trigger(policy, state, work, level) if level == due else BY_MERGING
        if duty.logged_levels >> level & 1 and note(duty.log, state, kind, level, day, back):
            event = last_event(duty.log, state)
            event.price, event.site, event.choice = price, mode.site, choice
            event.bay_from, event.work_until, event.bay_until = arrival, done, bay_until
            event.remainder = remainder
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
                _meet_early(duty, state, slot)
        if bit & state.overdue and duty.logged_levels:
            kind = EXTENSION if bit & state.extended else TOLERANCE
            if note(duty.log, state, kind, level, whole(state.due[level]), day):
                note_use(policy, state, last_event(duty.log, state))
    if back > day or not state.awaited & ~included:
        stop_waiting(duty, state)
    state.awaited &= ~included
    state.booked &= ~included
    state.booked_firmly &= ~included
    state.named_firmly &= ~included
    if state.named:
        state.named &= ~included
        state.wanted = choices_of(state.wanted, whole(state.named))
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
