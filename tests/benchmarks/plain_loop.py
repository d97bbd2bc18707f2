"""The day-by-day loop that the speed benchmark measures the kernel against.

It knows the paper's fleets only, and no figure in the product comes from it.
"""

from typing import Any

from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.fleet import Bookings, Fleet
from railplanner.simulation.jit import kernel
from railplanner.simulation.records import LOG_NOTHING, Records
from railplanner.simulation.rules import Duty, run


@kernel
def cost_day_by_day(fleet: Fleet, grids: Records, since: Records, due: Records) -> Any:
    """The maintenance cost of all the plans together. `since` and `due` are room for the levels."""
    calendar, total = fleet.calendar[0], 0
    for grid in grids:
        for vehicle in range(len(grid)):
            policy = fleet.policies[fleet.vehicles[vehicle].policy]
            for level in range(policy.levels):
                since[level], due[level] = 0, fleet.first_states[vehicle].due[level]
            day = 0
            while day < fleet.days:
                month = calendar.month_of[day]
                daily = fleet.work[month, grid[vehicle, month] + 1].metres
                highest = -1
                for level in range(policy.levels):
                    if day >= due[level] or since[level] + daily > policy.km_limit[level]:
                        highest = level
                if highest < 0:
                    for level in range(policy.levels):
                        since[level] += daily
                    day += 1
                    continue
                total += policy.cost[highest]
                day += policy.whole_days[highest]
                loss = policy.remainder[highest] * daily // MINUTES_PER_DAY
                for level in range(highest + 1, policy.levels):
                    since[level] = max(since[level] - loss, 0)
                month = calendar.month_of[day]
                for level in range(highest + 1):
                    later = month + policy.limit_months[level]
                    same_day = calendar.month_start[later] + day - calendar.month_start[month]
                    due[level] = min(same_day, calendar.month_start[later + 1] - 1)
                    due[level] += policy.limit_days[level]
                    since[level] = 0
    return total


@kernel
def cost_by_kernel(
    fleet: Fleet, grids: Records, bookings: Bookings, states: Records, log: Records
) -> Any:
    """The same sum from the product's own rules."""
    total = 0
    for grid in grids:
        for vehicle in range(len(grid)):
            policy = fleet.policies[fleet.vehicles[vehicle].policy]
            states[0] = fleet.first_states[vehicle]
            duty = Duty(fleet.calendar[0], policy, fleet.work, grid[vehicle], bookings.rows)
            run(duty, states[0], fleet.days, log, LOG_NOTHING)
            total += states[0].cost
    return total
