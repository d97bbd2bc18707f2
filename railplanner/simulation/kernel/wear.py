"""Maintenance that is used up but not yet paid for."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import NEVER, NO_LIMIT, Money, Record, whole
from railplanner.simulation.kernel.counters import counters_of, since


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
        total += whole(policy.step[level] * share_used(policy, state, level) + 0.5)
    return total
