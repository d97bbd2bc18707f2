"""What a mode makes of a visit: its dates, its bay and its price. Python calls the shared ones too,
also on whole arrays of days."""

from typing import Any

from railplanner.jit import inlined, shared
from railplanner.simulation.arrays.records import (
    CHOICE_BITS,
    EVERY_DAY,
    FIRST_CHOICES,
    Choices,
    Day,
    Duty,
    Levels,
    Money,
    Record,
    Records,
    whole,
)
from railplanner.simulation.kernel.bits import lowest

_ONE_CHOICE = (1 << CHOICE_BITS) - 1


@shared
def choice_in(choices: Choices, level: int) -> int:
    return choices >> CHOICE_BITS * level & _ONE_CHOICE


@shared
def with_choice(choices: Choices, level: int, choice: int) -> Choices:
    return choices & ~(_ONE_CHOICE << CHOICE_BITS * level) | choice << CHOICE_BITS * level


@inlined
def choices_of(choices: Choices, levels: Levels) -> Choices:
    """All other levels get their first."""
    kept = whole(FIRST_CHOICES)
    while levels:
        kept |= choices & _ONE_CHOICE << CHOICE_BITS * lowest(levels)
        levels &= levels - 1
    return kept


@shared
def work_end(mode: Record, working_days: Records, day: Any, more_days: int) -> Any:
    """The morning after the last day of work, for a vehicle that stops on `day`."""
    arrival, days = day + mode["transfer"], mode["days"] + more_days
    if mode["calendar"] == EVERY_DAY:
        return arrival + days
    return working_days[working_days[mode["calendar"] + arrival] + days - 1] + 1


@shared
def end_of(mode: Record, working_days: Records, day: Any) -> Any:
    """The morning on which a vehicle that stops on `day` is back, but for its part of a day."""
    return work_end(mode, working_days, day, 0) + mode["transfer"]


@shared
def works_on(mode: Record, working_days: Records, day: Any) -> Any:
    if mode["calendar"] == EVERY_DAY:
        return day == day
    return working_days[working_days[mode["calendar"] + day]] == day


@inlined
def bay_end(duty: Duty, mode: Record, arrival: Day, done: Day) -> Day:
    """The morning on which the bay is free again. A vehicle that leaves the fleet leaves it too."""
    end = whole(duty.vehicle.last_end_day)
    if arrival >= end:
        return arrival
    return whole(min(min(done, end) + mode.turnaround, duty.free_bays.shape[1]))


@shared
def holds_bay(event: Record) -> Any:
    return event["bay_until"] > event["bay_from"]


@inlined
def is_longest_there(policy: Record, levels: Levels, choices: Choices, level: int) -> bool:
    """Of the visits that a vehicle has side by side at one workshop, that one takes the bay, and
    pays for the transfer."""
    own = policy.modes[choice_in(choices, level), level]
    levels &= ~(1 << level)
    while levels:
        other = lowest(levels)
        levels &= levels - 1
        mode = policy.modes[choice_in(choices, other), other]
        if mode.site == own.site and (mode.days, other) > (own.days, level):
            return False
    return True


@inlined
def price_among(policy: Record, levels: Levels, choices: Choices, level: int) -> Money:
    mode = policy.modes[choice_in(choices, level), level]
    if mode.transfer_price and not is_longest_there(policy, levels, choices, level):
        return whole(mode.price - mode.transfer_price)
    return whole(mode.price)
