"""Writing a vehicle's log."""

from railplanner.jit import inlined, inner, part
from railplanner.simulation.arrays.records import (
    COUNTERS,
    NO_SITE,
    Day,
    Record,
    Records,
)
from railplanner.simulation.kernel.counters import since
from railplanner.simulation.kernel.modes import choice_in
from railplanner.simulation.kernel.wear import share_run


@inlined
def note(log: Records, state: Record, kind: int, level: int, start: Day, end: Day) -> bool:
    """Count an event. True if there was room to write it, as `last_event`."""
    state.logged += 1
    if state.logged > len(log):
        return False
    event = last_event(log, state)
    event.kind, event.level, event.start, event.end = kind, level, start, end
    event.job, event.site, event.choice = state.job, NO_SITE, choice_in(state.wanted, level)
    event.bay_from = event.work_until = event.bay_until = start
    event.waited = event.remainder = event.price = 0
    return True


@part
def last_event(log: Records, state: Record) -> Record:
    return log[state.logged - 1]


@inner
def note_use(policy: Record, state: Record, event: Record) -> None:
    """Add how much of its level's interval had been used."""
    for counter in range(COUNTERS):
        event.used[counter] = since(policy, state, counter, event.level)
    event.share = share_run(policy, state, event.level)
