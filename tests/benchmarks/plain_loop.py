"""The day-by-day loops that the speed benchmarks measure the kernels against.

They know nested levels and km only, and no figure in the product comes from them.
"""

import numpy as np

from railplanner.jit import inlined, kernel
from railplanner.model.costs import MAINTENANCE
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.arrays.records import FREE, KM, NEVER
from railplanner.simulation.kernel.each_vehicle import duty_alone
from railplanner.simulation.kernel.rules import run_alone

# A vehicle in the plain loops. `job` is the one that it holds or stands in on.
PLAIN = np.dtype(
    [(name, "i8") for name in ("back", "waits_for", "waiting_since", "job", "stands_in", "runs")]
    + [("since", "i8", 12), ("due", "i8", 12)]
)


@inlined
def _begin(fleet, vehicle, own):
    first = fleet.first_states[vehicle]
    limits = fleet.policies[fleet.vehicles[vehicle].policy].limit[KM]
    own.back, own.waits_for, own.waiting_since, own.stands_in = first.away_until, -1, NEVER, 0
    for level in range(12):
        own.since[level] = limits[level] - first.limit_at[KM, level]
        own.due[level] = first.due[level]


@inlined
def _highest_due(policy, own, day, daily):
    highest = -1
    for level in range(policy.levels):
        if day >= own.due[level] or own.since[level] + daily > policy.limit[KM, level]:
            highest = level
    return highest


@inlined
def _visit(calendar, policy, own, highest, day, daily):
    own.back = back = day + policy.modes[0, highest].days
    loss = policy.modes[0, highest].remainder * daily // MINUTES_PER_DAY
    for level in range(highest + 1, policy.levels):
        own.since[level] = max(own.since[level] - loss, 0)
    month = calendar.month_of[back]
    for level in range(highest + 1):
        later = month + policy.limit_months[level]
        same_day = calendar.month_start[later] + back - calendar.month_start[month]
        own.due[level] = min(same_day, calendar.month_start[later + 1] - 1)
        own.due[level] += policy.limit_days[level]
        own.since[level] = 0
    return policy.modes[0, highest].price


@kernel
def cost_day_by_day(fleet, grids, room):
    """The maintenance cost of all the plans together, each vehicle alone."""
    calendar, total, own = fleet.calendar[0], 0, room[0]
    for grid in grids:
        for vehicle in range(len(grid)):
            policy, day = fleet.policies[fleet.vehicles[vehicle].policy], 0
            _begin(fleet, vehicle, own)
            while day < fleet.days:
                month = calendar.month_of[day]
                daily = fleet.work[month, grid[vehicle, month] + 1].metres
                highest = _highest_due(policy, own, day, daily)
                if highest < 0:
                    for level in range(policy.levels):
                        own.since[level] += daily
                    day += 1
                else:
                    total += _visit(calendar, policy, own, highest, day, daily)
                    day = own.back
    return total


@kernel
def cost_by_kernel(fleet, grids, bookings, states):
    """The same sum from the product's own rules."""
    total = 0
    for grid in grids:
        for vehicle in range(len(grid)):
            states[0] = fleet.first_states[vehicle]
            duty = duty_alone(fleet, grid, bookings, vehicle, fleet.bays[:0])
            run_alone(duty, states[0], fleet.days, fleet.work, fleet.idle[0])
            total += states[0].paid[MAINTENANCE]
    return total


@inlined
def _check(fleet, vehicle, own, day, job, free_bays):
    """Returns what the morning's visits cost, and sets `runs`."""
    calendar, policy = fleet.calendar[0], fleet.policies[fleet.vehicles[vehicle].policy]
    daily, cost = fleet.work[calendar.month_of[day], job + 1].metres, 0
    own.runs = 0
    while own.back <= day:
        level = max(_highest_due(policy, own, day, daily), own.waits_for)
        if level < 0:
            own.runs = 1
            break
        site, stop = policy.modes[0, level].site, min(day + policy.modes[0, level].days, fleet.days)
        for later in range(day, stop if site >= 0 else day):
            if free_bays[site, later] <= 0:
                own.waits_for, own.waiting_since = level, min(own.waiting_since, day)
                return cost
        for later in range(day, stop if site >= 0 else day):
            free_bays[site, later] -= 1
        own.waits_for, own.waiting_since = -1, NEVER
        cost += _visit(calendar, policy, own, level, day, daily)
    return cost


@inlined
def _insert(order, count, item, keys):
    place = count
    while place and keys[order[place - 1]] > keys[item]:
        order[place] = order[place - 1]
        place -= 1
    order[place] = item
    return count + 1


@kernel
def fleet_day_by_day(fleet, grid, fleet_now, free_bays, room):
    """A whole fleet with stand-ins and queues, but no bookings: its maintenance cost, stand-ins,
    days waited and days not run."""
    order, keys, holder, stand_in, checked = room[0], room[1], room[2], room[3], room[4]
    vehicles, jobs = len(grid), fleet.work.shape[1] - 1
    cost = stand_ins = waited = unrun = 0
    for vehicle in range(vehicles):
        _begin(fleet, vehicle, fleet_now[vehicle])
        checked[vehicle] = -1
    for month in range(fleet.months):
        for job in range(jobs):
            holder[job] = stand_in[job] = -1
        for vehicle in range(vehicles):
            own, job = fleet_now[vehicle], grid[vehicle, month]
            if own.stands_in and job < 0 and fleet.pins[vehicle, month] == FREE:
                types = fleet.work[month, own.job + 1].types
                if fleet.open_to[types, fleet.vehicles[vehicle].type]:
                    stand_in[own.job] = vehicle
                    continue
            own.job, own.stands_in = job, 0
            if job >= 0:
                holder[job] = vehicle
        for day in range(fleet.month_starts[month], fleet.month_starts[month + 1]):
            count = 0
            for vehicle in range(vehicles):
                keys[vehicle] = fleet_now[vehicle].waiting_since
                if keys[vehicle] != NEVER:
                    count = _insert(order, count, vehicle, keys)
            for step in range(3):
                for place in range(vehicles if step else count):
                    vehicle = place if step else order[place]
                    own = fleet_now[vehicle]
                    if checked[vehicle] == day or (step == 1 and grid[vehicle, month] < 0):
                        continue
                    checked[vehicle] = day
                    cost += _check(fleet, vehicle, own, day, own.job, free_bays)
                    if own.job >= 0 and stand_in[own.job] >= 0 and own.runs != own.stands_in:
                        spare = fleet_now[stand_in[own.job]]
                        stand_in[own.job] = -1
                        spare.job, spare.stands_in = -1, 0
            count = 0
            for job in range(jobs):
                if holder[job] >= 0 and stand_in[job] < 0 and not fleet_now[holder[job]].runs:
                    keys[job] = -fleet.work[month, job + 1].hire
                    count = _insert(order, count, job, keys)
            for job in order[:count]:
                own = fleet_now[holder[job]]
                is_due = own.waits_for >= 0 or own.back - day >= fleet.stand_in_days
                while is_due and stand_in[job] < 0:
                    best, fewest = -1, NEVER
                    for vehicle in range(vehicles):
                        kind, spare = fleet.vehicles[vehicle].type, fleet_now[vehicle]
                        is_free = (
                            spare.job < 0 and spare.runs and fleet.pins[vehicle, month] == FREE
                        )
                        allowed = is_free and fleet.open_to[fleet.work[month, job + 1].types, kind]
                        if allowed and fleet.jobs_open[month, kind] < fewest:
                            best, fewest = vehicle, fleet.jobs_open[month, kind]
                    if best < 0:
                        break
                    spare = fleet_now[best]
                    cost += _check(fleet, best, spare, day, job, free_bays)
                    if spare.runs:
                        stand_in[job], spare.job, spare.stands_in = best, job, 1
                        stand_ins += 1
                unrun += stand_in[job] < 0
            for vehicle in range(vehicles):
                own = fleet_now[vehicle]
                waited += own.waits_for >= 0
                if own.runs:
                    for level in range(fleet.policies[fleet.vehicles[vehicle].policy].levels):
                        own.since[level] += fleet.work[month, own.job + 1].metres
    return cost, stand_ins, waited, unrun
