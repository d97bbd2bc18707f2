"""Which workshop takes a visit this morning, or what it must wait for."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import (
    FIRST_CHOICES,
    NO_LEVELS,
    NO_SITE,
    NOBODY,
    Choices,
    Day,
    Duty,
    Levels,
    Record,
    unsigned,
    whole,
)
from railplanner.simulation.kernel.bits import lowest
from railplanner.simulation.kernel.caps import can_pay
from railplanner.simulation.kernel.modes import bay_end, choice_in, with_choice, work_end, works_on

NO_BAY, NO_MONEY = -1, -2  # in place of a choice


@inlined
def horizon_end(vehicle: Record, day: Day) -> Day:
    return whole(vehicle.end_day if day < vehicle.end_day else vehicle.last_end_day)


@inlined
def _queue_end(duty: Duty, mode: Record, state: Record) -> Day:
    came = max(min(state.day, state.waiting_since), 0)
    return whole(duty.queue_ends[unsigned(mode.site), unsigned(came)])


@inlined
def next_try(duty: Duty, state: Record, level: int) -> Day:
    """For a vehicle that has no bay today: tomorrow, unless it is known how long that will last."""
    mode, tomorrow = duty.policy.modes[0, unsigned(level)], whole(state.day + 1)
    if len(duty.queue_ends) and mode.queues and duty.policy.choices[level] == 1:
        return max(_queue_end(duty, mode, state), tomorrow)
    return tomorrow


@inlined
def _has_bay(duty: Duty, mode: Record, state: Record) -> bool:
    day = whole(state.day)
    if mode.queues and len(duty.queue_ends):
        return _queue_end(duty, mode, state) <= day
    if mode.queues and len(duty.free_bays):
        vehicle, arrival = duty.vehicle, day + mode.transfer
        stop = bay_end(duty, mode, arrival, work_end(mode, duty.working_days, day, whole(0)))
        if vehicle.end_day != vehicle.last_end_day:  # it stays until the horizon ends
            stop = min(stop, max(horizon_end(vehicle, day), arrival + 1))
        for later in range(arrival, stop):
            if duty.free_bays[unsigned(mode.site), unsigned(later)] <= 0:
                return False
    return True


@inlined
def named_choice(state: Record, level: int) -> int:
    return choice_in(state.wanted, level) if state.named >> level & 1 else whole(NOBODY)


@inlined
def choice_today(duty: Duty, state: Record, level: int, past: Levels) -> int:
    """For a level that is `past` a limit, awaited or booked: a choice, NO_BAY or NO_MONEY."""
    policy, bit = duty.policy, whole(1) << level
    if duty.is_plain:
        return whole(0)
    if policy.with_terms & bit:
        is_early = (past | state.awaited | state.booked_firmly) & bit == 0
        alone = whole(NO_LEVELS), whole(FIRST_CHOICES)
        return first_choice(
            duty, state, level, named_choice(state, level), is_early, alone, whole(0)
        )
    # The same, for the many levels that have one mode.
    if not can_pay(duty, state, bit, whole(FIRST_CHOICES), whole(0)):
        return whole(NO_MONEY)
    has_bay = _has_bay(duty, policy.modes[0, unsigned(level)], state)
    return whole(0 if has_bay else NO_BAY)


@inner
def first_choice(
    duty: Duty, state: Record, level: int, named: int, is_early: bool,
    beside: tuple[Levels, Choices], days_ahead: int,
) -> int:  # fmt: skip
    """The first workshop that can take a visit `beside` some others, of the one that is `named` or
    else of those that a dispatcher would try. One that a plan brings forward `is_early`."""
    policy, day, (others, choices) = duty.policy, whole(state.day), beside
    waited, lack = max(day - state.waiting_since, 0), whole(0)
    for choice in range(max(named, 0), policy.choices[level] if named == NOBODY else named + 1):
        mode = policy.modes[choice, level]
        if named == NOBODY and waited < mode.after_days:
            continue
        together = others | 1 << level, with_choice(choices, level, choice)
        if not can_pay(duty, state, together[0], together[1], days_ahead):
            lack = lack or NO_MONEY
            continue
        is_open = not is_early or works_on(mode, duty.working_days, day)
        if is_open and _goes_with(policy, mode, others, choices) and _has_bay(duty, mode, state):
            return choice
        lack = NO_BAY
    return lack or NO_BAY


@inlined
def _goes_with(policy: Record, mode: Record, others: Levels, choices: Choices) -> bool:
    """A vehicle that is sent away to one workshop cannot be at another."""
    while others and mode.site != NO_SITE:
        level = lowest(others)
        others &= others - 1
        other = policy.modes[choice_in(choices, level), level]
        is_away = mode.transfer | mode.transfer_price | other.transfer | other.transfer_price
        if is_away and other.site != NO_SITE and other.site != mode.site:
            return False
    return True
