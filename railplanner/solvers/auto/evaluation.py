"""What a move is worth: its vehicles are simulated again from the first month that it changes."""

from typing import Any

import numpy as np

from railplanner.simulation.early_visits import falls_due_in_time
from railplanner.simulation.jit import inner
from railplanner.simulation.records import LOG_NOTHING, Record, Records
from railplanner.simulation.rules import Duty, run, share_used
from railplanner.solvers.auto.records import STRIDE, Desk, Ledger
from railplanner.solvers.energy import Weights, value_of


@inner
def evaluate(
    ledger: Ledger, desk: Desk, weights: Weights, vehicle: Record, jobs: Records, place: Any
) -> Any:
    """Fill in one mover's value, bias and stays. False if a booking is not allowed."""
    walker = desk.walker[0]
    row = walker.mover[place]
    account, calendar = ledger.accounts[row], ledger.calendar[0]
    bookings = ledger.bookings[row, : account.bookings]
    end_day = np.int64(vehicle.end_day)
    policy = ledger.policies[0, vehicle.policy]

    # A change also bears on the bookings that were made in view of it.
    month, first_booking = walker.first_month, len(bookings)
    for index in range(len(bookings) - 1, -1, -1):
        booking = bookings[index]
        reach = booking.day + policy.advance_days[booking.level]
        if booking.planned and reach >= calendar.month_start[walker.first_month]:
            if booking.day >= end_day:
                return False
            month, first_booking = min(month, calendar.month_of[booking.day]), index
    point = month // STRIDE

    scenarios = ledger.states.shape[1]
    value = guide = push = 0.0
    state = desk.states[0]
    for scenario in range(scenarios):
        policy = ledger.policies[min(scenario, 1), vehicle.policy]
        duty = Duty(calendar, policy, ledger.work[scenario], jobs, bookings)
        log_levels = LOG_NOTHING if scenario else policy.stay_levels
        # States are saved only when a move needs them: most would be outdated before that.
        saved = ledger.states[row, scenario]
        for missing in range(account.saved + 1, point + 1):
            saved[missing] = saved[missing - 1]
            until = min(np.int64(calendar.month_start[missing * STRIDE]), end_day)
            run(duty, saved[missing], until, ledger.stays[row], log_levels)
        desk.states[0] = saved[point]
        if not scenario:
            walker.first_stay[place] = state.logged
            for index in range(first_booking, len(bookings)):
                if bookings[index].planned:
                    run(duty, state, np.int64(bookings[index].day), desk.stays[place], log_levels)
                    desk.states[1] = desk.states[0]
                    if not falls_due_in_time(
                        duty, index, end_day, desk.states[1], desk.stays[place]
                    ):
                        return False
        run(duty, state, end_day, desk.stays[place], log_levels)
        if not scenario:
            walker.stay_count[place] = state.logged
            desk.states[2 + place] = desk.states[0]
        value += value_of(policy, state, weights)
        guide += guide_of(policy, ledger.steps[vehicle.policy], state)
        push += account.push * max(state.odometer - account.target, 0.0) ** 2
    account.saved, walker.restart[place] = max(account.saved, point), point
    walker.value[place] = value / scenarios
    walker.bias[place] = (
        push - (value if account.is_loose else walker.guidance * guide)
    ) / scenarios
    return True


@inner
def guide_of(policy: Record, steps: Records, state: Record) -> Any:
    """Rewards a last visit for coming late, so that the search can push it past the horizon's end
    through many moves that gain nothing by themselves."""
    reward = 0.0
    for level in range(1, policy.levels):
        left = 1.0 - share_used(policy, state, level)
        reward += steps[level] * (left * left) * (left * left)
    return reward


@inner
def exchange_stays(free_bays: Records, old: Records, new: Records, end_day: Any) -> Any:
    """Free the `old` stays' bays and take the `new` ones'. Returns the rise in overload."""
    rise = 0
    for index in range(max(len(old), len(new))):
        has_old, has_new = index < len(old), index < len(new)
        if has_old and has_new:
            was, now = old[index], new[index]
            if was.start == now.start and was.level == now.level:
                continue
        if has_old:
            bays = free_bays[old[index].pool]
            for day in range(old[index].start, min(old[index].back, end_day)):
                rise -= bays[np.uint64(day)] < 0
                bays[np.uint64(day)] += 1
        if has_new:
            bays = free_bays[new[index].pool]
            for day in range(new[index].start, min(new[index].back, end_day)):
                bays[np.uint64(day)] -= 1
                rise += bays[np.uint64(day)] < 0
    return rise
