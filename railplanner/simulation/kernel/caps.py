"""What a year's cap still holds, and for whom."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import (
    FIRST_CHOICES,
    HOURS,
    KM,
    NO_LEVELS,
    NOBODY,
    PLANNED,
    Choices,
    Day,
    Duty,
    Levels,
    Money,
    Record,
    unsigned,
    whole,
)
from railplanner.simulation.kernel.bits import lowest
from railplanner.simulation.kernel.counters import daily
from railplanner.simulation.kernel.modes import (
    choice_in,
    choices_of,
    end_of,
    price_among,
    with_choice,
)
from railplanner.simulation.kernel.wear import breaks_return_condition


@inlined
def capped_now(duty: Duty) -> Levels:
    return whole(duty.policy.capped[unsigned(duty.account.cap)])


@inlined
def _capped_price(duty: Duty, levels: Levels, choices: Choices) -> Money:
    """For visits that are done side by side."""
    price, rest = whole(0), levels & capped_now(duty)
    while rest:
        price += price_among(duty.policy, levels, choices, lowest(rest))
        rest &= rest - 1
    return price


@inner
def _booked_together(duty: Duty, levels: Levels, choices: Choices) -> tuple[Money, Levels]:
    """What one day's bookings take from the cap, and the levels that they start afresh."""
    price, lighter, rest = whole(0), whole(0), levels
    while rest:
        level = lowest(rest)
        rest &= rest - 1
        lighter |= duty.policy.includes[level] & ~(1 << level)
    rest = levels & ~lighter & capped_now(duty)
    while rest:
        level = lowest(rest)
        rest &= rest - 1
        price += duty.policy.modes[choice_in(choices, level), level].price
    return price, levels | lighter


@inner
def _needs(duty: Duty, state: Record, done: Levels, before: Day) -> Money:
    """What the cap must keep for a vehicle: the price of the project's open bookings, and a return
    charge that its job leads to. A visit now would do the levels `done`, and so meet their bookings
    up to the day `before`."""
    vehicle, day = duty.vehicle, whole(state.day)
    stop = min(duty.account.until, vehicle.last_end_day, vehicle.leave_day)
    if day >= stop:
        return whole(0)
    total, levels, renewed = whole(0), whole(state.booked_firmly) & ~done, done
    choices = choices_of(state.wanted, whole(state.named_firmly))
    for place in range(state.next_booking, len(duty.bookings)):
        booking = duty.bookings[place]
        is_met = booking.day < state.met_until[booking.level]
        is_met |= done >> booking.level & 1 and booking.day < before
        if booking.kind == PLANNED or is_met or booking.day >= stop:
            continue
        if booking.day > day:
            price, included = _booked_together(duty, levels, choices)
            total, renewed, day = total + price, renewed | included, whole(booking.day)
            levels, choices = NO_LEVELS, FIRST_CHOICES
        levels |= 1 << booking.level
        if booking.choice != NOBODY:
            choices = with_choice(choices, whole(booking.level), whole(booking.choice))
    price, included = _booked_together(duty, levels, choices)
    charged = capped_now(duty) & ~(renewed | included) & 1 << vehicle.return_level
    if charged and vehicle.return_share and vehicle.leave_day == stop:
        row = min(duty.calendar.month_of[state.day], len(duty.jobs) - 1)
        work = duty.planned[row, duty.jobs[row] + 1]
        if breaks_return_condition(duty, state, daily(work, KM), daily(work, HOURS)):
            price += duty.policy.price[vehicle.return_level]
    return total + price


@inner
def set_aside(duty: Duty, state: Record) -> None:
    """Bring what is kept for one vehicle up to date."""
    amount = _needs(duty, state, whole(NO_LEVELS), whole(0))
    duty.account.set_aside += amount - state.set_aside
    state.set_aside = amount


@inlined
def can_pay(duty: Duty, state: Record, levels: Levels, choices: Choices, days_ahead: int) -> bool:
    """Whether the cap holds these visits, which meet their bookings up to so many days ahead."""
    if duty.is_plain or not levels & duty.policy.ever_capped:
        return True
    return _is_held_by_cap(duty, state, levels, choices, days_ahead)


@inner
def _is_held_by_cap(
    duty: Duty, state: Record, levels: Levels, choices: Choices, days_ahead: int
) -> bool:
    policy, account, capped = duty.policy, duty.account, levels & capped_now(duty)
    price = _capped_price(duty, levels, choices)
    if not price or price > account.left:
        return not price
    if not capped & ~state.booked_firmly:
        return True
    kept = account.set_aside - state.set_aside
    if state.set_aside:
        done, before = whole(0), state.day + days_ahead + 1
        while levels:
            level = lowest(levels)
            levels &= levels - 1
            done |= policy.includes[level]
            mode = policy.modes[choice_in(choices, level), level]
            before = max(before, end_of(mode, duty.working_days, whole(state.day)))
        kept += min(state.set_aside, _needs(duty, state, done, before))
    return bool(price <= account.left - kept)


@inner
def pay_from_cap(duty: Duty, state: Record, levels: Levels, included: Levels) -> None:
    """For visits that have just begun."""
    if included & capped_now(duty):
        duty.account.left -= _capped_price(duty, levels, state.taken)
        set_aside(duty, state)
