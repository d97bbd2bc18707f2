"""Small kernels over a whole fleet."""

from railplanner.jit import inlined, kernel, part
from railplanner.model import SPARE
from railplanner.simulation.arrays.fleet import Bookings, Fleet
from railplanner.simulation.arrays.records import (
    FREE,
    NO_LEVELS,
    NOT_RUNNING,
    Day,
    Duty,
    Record,
    Records,
    truth,
    whole,
)
from railplanner.simulation.kernel.rules import run_alone
from railplanner.simulation.kernel.wear import wear


@part
def duty_alone(
    fleet: Fleet, grid: Records, bookings: Bookings, vehicle: int, bays: Records
) -> Duty:
    """Its visits take bays from the table `bays`, if that has any rows. It has no cap or log."""
    record = fleet.vehicles[vehicle]
    own = bookings.rows[bookings.starts[vehicle] : bookings.stops[vehicle]]
    policy, no_log = fleet.policies[record.policy], fleet.under_way[:0]
    return Duty(
        fleet.calendar[0], record, policy, fleet.planned, grid[vehicle], own, bays, bays[:0],
        fleet.working_days, fleet.accounts[-1], no_log, whole(NO_LEVELS), truth(False),
    )  # fmt: skip


@kernel
def run_each_alone(
    fleet: Fleet, grid: Records, bookings: Bookings, states: Records, until: Day
) -> None:
    """Without stand-ins, queues and caps, this comes to the same as the fleet's mornings."""
    for vehicle in range(len(states)):
        duty = duty_alone(fleet, grid, bookings, vehicle, fleet.bays[:0])
        end, idle = min(until, duty.vehicle.end_day), fleet.idle[duty.vehicle.idle]
        run_alone(duty, states[vehicle], end, fleet.work, idle)


@kernel
def wear_of(fleet: Fleet, states: Records, out: Records) -> None:
    for vehicle in range(len(states)):
        out[vehicle] = wear(fleet.policies[fleet.vehicles[vehicle].policy], states[vehicle])


@inlined
def is_reassigned(work: Records, vehicle: Record, jobs: Records, month: int) -> bool:
    """Whether the job changes as this month begins, and not just because the old one ended."""
    before = whole(jobs[month - 1]) if month else whole(vehicle.job_before)
    if before == jobs[month] or before == FREE:
        return False
    return bool(before == SPARE or work[month, before + 1].types != NOT_RUNNING)


@kernel
def mark_reassignments(fleet: Fleet, grid: Records, out: Records) -> None:
    for vehicle in range(len(grid)):
        record, jobs = fleet.vehicles[vehicle], grid[vehicle]
        for month in range(fleet.months):
            out[vehicle, month] = is_reassigned(fleet.work, record, jobs, month)
