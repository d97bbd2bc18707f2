"""What the fleet pays as a month ends, and the ledger's sums."""

from railplanner.jit import inlined
from railplanner.model.costs import HIRE, OWNING, PARTS, REASSIGNMENT
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import NOBODY, NOT_RUNNING, Records, unsigned, whole
from railplanner.simulation.arrays.yard import Yard
from railplanner.simulation.kernel.each_vehicle import is_reassigned
from railplanner.simulation.kernel.rules import hire_for


@inlined
def settle_month(fleet: Fleet, grid: Records, yard: Yard, month: int, days: int) -> None:
    """Every vehicle must have been carried to the month's end."""
    totals = yard.months[month]
    for part in range(PARTS):
        totals.paid_for_fleet[part] = yard.months[month - 1].paid_for_fleet[part] if month else 0
    _pay_for_changes(fleet, grid, yard, month)
    _pay_hire(fleet, yard, month, days)
    totals.paid_for_fleet[OWNING] += fleet.accounts[month].bay_cost
    for part in range(PARTS):
        by_vehicles = _paid_by_vehicles(yard.states, part) if fleet.used_parts >> part & 1 else 0.0
        totals.paid[part] = totals.paid_for_fleet[part] + by_vehicles


@inlined
def _pay_for_changes(fleet: Fleet, grid: Records, yard: Yard, month: int) -> None:
    changes = 0
    for vehicle in range(len(grid) if month < fleet.months else 0):
        own = unsigned(vehicle)
        if is_reassigned(fleet.work, fleet.vehicles[own], grid[own], month):
            yard.states[own].paid[REASSIGNMENT] += fleet.reassignment_price
            changes += 1
    yard.months[month].reassignments = changes


@inlined
def _pay_hire(fleet: Fleet, yard: Yard, month: int, days: int) -> None:
    totals, row = yard.months[month], unsigned(min(month, fleet.months - 1))
    totals.hire_days = totals.unpriced_days = 0
    for job in range(len(yard.posts)):
        post, work = yard.posts[unsigned(job)], fleet.work[row, unsigned(job + 1)]
        if post.holder != NOBODY:
            hire = hire_for(whole(post.unrun_minutes), work.hire)
            yard.states[unsigned(post.holder)].paid[HIRE] += hire
        elif work.types != NOT_RUNNING:
            post.unrun_days = days
            totals.paid_for_fleet[HIRE] += days * work.hire
        totals.hire_days += post.unrun_days
        totals.unpriced_days += 0 if work.hire else post.unrun_days


@inlined
def _paid_by_vehicles(states: Records, part: int) -> float:
    """In two halves, since the sum can pass 64 bits, and adding floats is slow."""
    high = low = 0
    for vehicle in range(len(states)):
        paid = states[unsigned(vehicle)].paid[part]
        high, low = high + (paid >> 32), low + (paid & 0xFFFF_FFFF)
    return high * 2.0**32 + low
