"""What a failure and an overrun do to a vehicle. They happen only in scenarios."""

from railplanner.jit import inlined, inner
from railplanner.model.costs import MAINTENANCE
from railplanner.model.limits import MAX_DAYS, MAX_LEVELS
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.arrays.records import Duty, Record, Records, unsigned, whole
from railplanner.simulation.kernel.caps import capped_now, set_aside
from railplanner.simulation.kernel.modes import bay_end, choice_in, is_longest_there, work_end
from railplanner.simulation.kernel.visits import reset_date

_STRIDE = 7_919  # a prime, which sets each vehicle's and level's draws apart


@inlined
def _random_days(mean: float, draw: Record) -> int:
    return min(whole(mean * draw.length + draw.rounding), MAX_DAYS)


@inlined
def fail(vehicle: Record, state: Record, mishaps: Record, failure: Record) -> None:
    """It finishes today's run, and its repair begins tomorrow."""
    days = _random_days(vehicle.repair_days, failure)
    mishaps.failures += 1
    mishaps.repair_days += days
    mishaps.days_owed += days
    state.paid[MAINTENANCE] += vehicle.repair_cost
    state.next_due = min(state.next_due, failure.day + 1)


@inlined
def start_repair(state: Record, mishaps: Record) -> None:
    state.away_until, state.under_way = state.day + mishaps.days_owed, 0
    mishaps.days_owed = 0


@inner
def overrun(duty: Duty, state: Record, mishaps: Record, draws: Records, vehicle: int) -> None:
    """Lengthen the visits that have just begun. Each keeps its bay, whoever needs it.

    A vehicle's first visit of a level has the same luck in every plan, and so has its second.
    """
    policy, levels, day = duty.policy, whole(state.under_way), whole(state.day)
    back, included, choices = whole(state.away_until), whole(0), state.taken
    for level in range(policy.levels):
        if not levels >> level & 1:
            continue
        mode, done = policy.modes[choice_in(choices, level), level], whole(0)
        for other in range(policy.levels):  # those in one workshop share a bay
            beside = policy.modes[choice_in(choices, other), other]
            if levels >> other & 1 and beside.site == mode.site:
                draw = (vehicle * MAX_LEVELS + other) * _STRIDE + mishaps.visits[other]
                more = _days_over(beside, draws[draw % len(draws)])
                done = max(done, work_end(beside, duty.working_days, day, more))
        if mode.takes_bay and is_longest_there(policy, levels, choices, level):
            arrival, planned = day + mode.transfer, work_end(mode, duty.working_days, day, whole(0))
            for later in range(
                bay_end(duty, mode, arrival, planned), bay_end(duty, mode, arrival, done)
            ):
                duty.free_bays[unsigned(mode.site), unsigned(later)] -= 1
        back, included = max(back, done + mode.transfer), included | policy.includes[level]
    mishaps.overrun_days += back - state.away_until
    state.away_until = back
    for level in range(policy.levels):
        mishaps.visits[level] += levels >> level & 1
        if included >> level & 1:
            reset_date(duty, state, level, back, back)
    if included & capped_now(duty):  # it may have met more bookings
        set_aside(duty, state)


@inlined
def _days_over(mode: Record, draw: Record) -> int:
    duration = mode.days + mode.remainder / MINUTES_PER_DAY
    return _random_days(duration * mode.overrun, draw) if mode.days else whole(0)
