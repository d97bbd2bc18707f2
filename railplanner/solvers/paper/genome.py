"""The paper's form of a plan, a permutation for each month, and its evaluation.

`genome[month, v]` is vehicle v's job. Numbers past the last job stand for no job, and places past
the last vehicle hold the jobs that nobody runs. Where types, pins or a job's months rule a wish
out, the month is repaired as it is evaluated.
"""

from typing import Any, NamedTuple

import numpy as np

from railplanner.model import SPARE, Plan
from railplanner.simulation.covering import Scratch, cover, cover_month
from railplanner.simulation.fleet import Bookings, Fleet
from railplanner.simulation.jit import inner, kernel
from railplanner.simulation.kernels import is_reassigned
from railplanner.simulation.records import FREE, LOG, Record, Records
from railplanner.simulation.replay import Replay, most_stays
from railplanner.simulation.rules import Duty, run
from railplanner.solvers.energy import Weights, value_of
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.task import Task


class Judge(NamedTuple):
    """What evaluating a genome needs, and the best one that it has seen."""

    fleet: Fleet
    bookings: Bookings
    weights: Weights
    overload_price: float
    needs_repair: bool
    scratch: Scratch
    grid: Records
    state: Records
    log: Records
    load: Records
    free_bays: Records  # [pool, day], less the vehicles that start in the workshop
    best: Records
    best_energy: Records


class Search:
    """The Python side of a judge."""

    def __init__(self, task: Task, monitor: Monitor) -> None:
        self.task, self.monitor = task, monitor
        self.first = genome_of(task.start)
        fleet = task.fleet
        replay = Replay.of(task.project, task.plan(task.start.grid, task.fixed_bookings), fleet)
        figures = replay.figures()
        everything = figures.total_cost - figures.wear_change + figures.availability_days
        is_open = fleet.open_to[np.unique(fleet.work["types"][:, 1:])].all()
        self.judge = Judge(
            fleet,
            replay.bookings,
            task.weights,
            overload_price=10 * (everything + float(fleet.policies["cost"].max()) + 1),
            needs_repair=not (is_open and (fleet.pins == FREE).all()),
            scratch=Scratch.for_fleet(fleet),
            grid=task.start.grid.copy(),
            state=fleet.first_states[:1].copy(),
            log=np.zeros(most_stays(fleet, replay.bookings), LOG),
            load=np.zeros_like(fleet.bays),
            free_bays=fleet.bays - replay.load(replay.stays_under_way()),
            best=self.first.copy(),
            best_energy=np.full(1, np.inf),
        )
        self.first_energy = float(evaluate(self.judge, self.first))
        self._reported = self.first_energy

    def best_plan(self) -> Plan:
        jobs = self.judge.best[:, : len(self.judge.grid)].T
        grid = np.ascontiguousarray(
            np.where(jobs < len(self.task.start.jobs), jobs, np.int16(SPARE))
        )
        cover(self.task.fleet, grid, self.judge.scratch)
        return self.task.plan(grid, self.task.fixed_bookings)

    def run(self, step: Any, state: Any, until: float = 1.0) -> None:
        """Call the kernel `step(judge, state, evaluations)` until that share of the budget."""

        def one_slice(evaluations: int) -> None:
            step(self.judge, state, evaluations)
            if self.judge.best_energy[0] < self._reported:
                self._reported = self.judge.best_energy[0]
                self.monitor.improved(self.best_plan)

        self.monitor.run_in_slices(one_slice, until)


def genome_of(plan: Plan) -> Records:
    """A genome that evaluates to this valid plan."""
    size = max(len(plan.vehicles), len(plan.jobs))
    genome = np.full((plan.months, size), SPARE, np.int16)
    genome[:, : len(plan.vehicles)] = plan.grid.T
    for month in genome:
        unused = np.ones(size, np.bool_)
        unused[month[month != SPARE]] = False
        month[month == SPARE] = np.flatnonzero(unused)[::-1]
    return genome


@inner
def copy_genome(source: Records, target: Records) -> None:
    for month in range(source.shape[0]):
        for place in range(source.shape[1]):
            target[month, place] = source[month, place]


@kernel
def evaluate(judge: Judge, genome: Records) -> Any:
    """The genome's energy, which is lower for a better plan. The judge keeps the best."""
    fleet, weights, grid = judge.fleet, judge.weights, judge.grid
    jobs = fleet.work.shape[1] - 1
    for month in range(fleet.months):
        for vehicle in range(len(grid)):
            job = genome[month, vehicle]
            grid[vehicle, month] = job if job < jobs else SPARE
        if judge.needs_repair:
            cover_month(fleet, grid, month, judge.scratch)
    for pool in range(len(judge.load)):
        for day in range(fleet.days):
            judge.load[pool, day] = 0
    energy = 0.0
    for vehicle in range(len(grid)):
        record, starts = fleet.vehicles[vehicle], judge.bookings.starts
        policy, booked = fleet.policies[record.policy], starts[vehicle]
        bookings = judge.bookings.rows[booked : starts[vehicle + 1]]
        judge.state[0] = fleet.first_states[vehicle]
        state = judge.state[0]
        duty = Duty(fleet.calendar[0], policy, fleet.work, grid[vehicle], bookings)
        run(duty, state, np.int64(record.end_day), judge.log, policy.stay_levels)
        energy += value_of(policy, state, weights)
        if weights.hire or weights.reassignment:
            energy += _price_of_jobs(fleet, record, grid[vehicle], weights)
        for stay in judge.log[: state.logged]:
            for day in range(stay.start, min(stay.back, record.end_day)):
                judge.load[stay.pool, day] += 1
                if judge.load[stay.pool, day] > judge.free_bays[stay.pool, day]:
                    energy += judge.overload_price
    if energy < judge.best_energy[0]:
        judge.best_energy[0] = energy
        copy_genome(genome, judge.best)
    return energy


@inner
def _price_of_jobs(fleet: Fleet, vehicle: Record, jobs: Records, weights: Weights) -> Any:
    """The vehicle's reassignments, less the hire that it spares by covering its jobs."""
    price = 0.0
    for month in range(fleet.months):
        days = fleet.month_starts[month + 1] - fleet.month_starts[month]
        price -= weights.hire * fleet.work[month, jobs[month] + 1].hire * days
        price += weights.reassignment * is_reassigned(fleet.work, vehicle, jobs, month)
    return price
