"""Maintenance that is used up but not yet paid for."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import (
    KM,
    NEVER,
    NO_LIMIT,
    WHOLE_SHARE,
    Amount,
    Duty,
    Money,
    Record,
    whole,
)
from railplanner.simulation.kernel.bits import lowest
from railplanner.simulation.kernel.counters import counters_of, room_left, since


@inlined
def share_run(policy: Record, state: Record, level: int) -> float:
    """How much of a level's interval has passed, by the limit that is nearest. It may exceed 1."""
    share = 0.0
    for counter in range(counters_of(policy)):
        if policy.limit[counter, level] != NO_LIMIT:
            share = max(share, since(policy, state, counter, level) / policy.limit[counter, level])
    if policy.limit_days[level] != NEVER:
        share = max(share, (state.day - state.back[level]) / (state.due[level] - state.back[level]))
    return share


@inlined
def share_used(policy: Record, state: Record, level: int) -> float:
    return min(share_run(policy, state, level), 1.0)


@inner
def wear(policy: Record, state: Record) -> Money:
    total = whole(0)
    for level in range(policy.levels):
        if not state.written_off >> level & 1:
            total += whole(policy.step[level] * share_used(policy, state, level) + 0.5)
    if state.charge_ahead:
        total += policy.price[lowest(whole(state.charge_ahead))]
    return total


@inner
def breaks_return_condition(duty: Duty, state: Record, metres: Amount, hours: Amount) -> bool:
    """Whether too little is left as it leaves, if until then it runs so much a day and has no
    visit."""
    policy, level, share = duty.policy, duty.vehicle.return_level, whole(duty.vehicle.return_share)
    days = whole(duty.vehicle.leave_day - state.day)
    for counter in range(counters_of(policy)):
        left = room_left(state, counter, level) - days * (metres if counter == KM else hours)
        limit = policy.limit[counter, level]
        if limit != NO_LIMIT and max(left, 0) * WHOLE_SHARE < share * limit:
            return True
    left, limit = (
        whole(state.due[level] - duty.vehicle.leave_day),
        state.due[level] - state.back[level],
    )
    return bool(policy.limit_days[level] != NEVER and max(left, 0) * WHOLE_SHARE < share * limit)
