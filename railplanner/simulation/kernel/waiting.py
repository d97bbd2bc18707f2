"""A short cut for long queues, in which most days are like the one before."""

from railplanner.jit import inlined
from railplanner.simulation.arrays.records import NO_CAP, Day, Duty, Record, unsigned, whole
from railplanner.simulation.arrays.yard import Yard
from railplanner.simulation.kernel.due import first_of


@inlined
def note_place(duty: Duty, state: Record, place: Record, stop: Day) -> None:
    """For one that has been checked and waits. If only a bay at one site can end that, note until
    when: the month's `stop`, its next booking, or the next date on which a level falls due."""
    policy, level = duty.policy, first_of(duty.policy, whole(state.awaited))
    mode = policy.modes[0, unsigned(level)]
    has_other_ways = state.booked & ~state.awaited | state.named | duty.vehicle.held
    is_for_bay = mode.queues and policy.choices[level] == 1 and duty.account.cap == NO_CAP
    if has_other_ways or policy.tolerant & ~state.awaited or not is_for_bay:
        return
    stop = min(stop, whole(duty.vehicle.last_end_day - mode.transfer))  # then it needs no bay
    if state.next_booking < len(duty.bookings):
        stop = min(stop, whole(duty.bookings[unsigned(state.next_booking)].day))
    for other in range(policy.levels):
        if state.due[other] > state.day:
            stop = min(stop, whole(state.due[other]))
    place.until, place.site, place.transfer = stop, mode.site, mode.transfer


@inlined
def waits_on(yard: Yard, vehicle: int, day: Day) -> bool:
    """If it is sure to wait today as well, count that day. It catches up with the rest later."""
    place, state = yard.places[unsigned(vehicle)], yard.states[unsigned(vehicle)]
    if day >= place.until or yard.free_bays[unsigned(place.site), day + place.transfer] > 0:
        return False
    state.days_waited += 1
    state.away_until = day + 1
    return True
