"""The paper's form of a plan, a permutation for each month, and its evaluation.

`genome[month, v]` is vehicle v's job. Numbers past the last job stand for no job, and places past
the last vehicle hold the jobs that nobody runs. Where types, pins or a job's months rule a wish
out, the month is repaired as it is evaluated.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from railplanner.jit import inlined, inner, kernel
from railplanner.model import SPARE, Plan
from railplanner.model.costs import HIRE
from railplanner.model.results import Violations
from railplanner.simulation.arrays.fleet import Bookings, Fleet
from railplanner.simulation.arrays.records import FREE, NOT_RUNNING, Records, whole
from railplanner.simulation.kernel.cover import Scratch, cover_month
from railplanner.simulation.kernel.each_vehicle import duty_alone, is_reassigned
from railplanner.simulation.kernel.rules import run_alone
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.energy import Weights, value_of
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.rank import OVERSPEND_PRICE, Evaluator
from railplanner.solvers.task import Task


class Judge(NamedTuple):
    """What evaluating a genome needs, and the best one that it has seen."""

    fleet: Fleet
    bookings: Bookings
    weights: Weights
    prices: Violations
    most_unpriced_days: int
    needs_repair: bool
    scratch: Scratch
    grid: Records
    state: Records
    free_bays: Records
    best: Records
    best_energy: Records


class Method(NamedTuple):
    """A solver's kernels. `propose(state)` puts a genome in `state.genome`, and
    `learn(state, energy)` takes its energy. `step(judge, state, evaluations)` does both in turn."""

    propose: Callable[..., None]
    learn: Callable[..., None]
    step: Callable[..., None]


class Search:
    """The Python side of a judge."""

    def __init__(self, task: Task, monitor: Monitor) -> None:
        self.task, self.monitor = task, monitor
        self.first = genome_of(task.start)
        fleet = task.pinned_fleet
        replay = task.replay(task.plan(task.start.grid, task.fixed_bookings))
        figures = replay.figures()
        everything = figures.total_cost - figures.wear_change + figures.availability_days
        overload_price = 10 * (everything + float(fleet.policies["modes"]["price"].max()) + 1)
        is_open = fleet.open_to[np.unique(fleet.work["types"][:, 1:])].all()
        self.judge = Judge(
            fleet,
            replay.bookings,
            task.weights,
            Violations(
                overload_price * (figures.overload_days + 1),
                overload_price,
                OVERSPEND_PRICE,
                0.0,
                0.0,
            ),
            task.most_unpriced_days,
            needs_repair=not (is_open and (fleet.pins == FREE).all()),
            scratch=Scratch.for_fleet(fleet),
            grid=task.start.grid.copy(),
            state=fleet.first_states[:1].copy(),
            free_bays=fleet.free_bays.copy(),
            best=self.first.copy(),
            best_energy=np.full(1, np.inf),
        )
        self._is_dispatched = task.project.is_dispatched
        self._reported = self.first_energy = self._exact_energy(self.first)

    def _exact_energy(self, genome: Records) -> float:
        """By the fleet's mornings, which are much slower than `evaluate`."""
        judge = self.judge
        decode(judge, genome)
        rank = Evaluator(self.task).rank(Replay(self.task.fleet, judge.grid, judge.bookings))
        energy = rank.priced(judge.prices)
        if energy < judge.best_energy[0]:
            judge.best_energy[0], judge.best[:] = energy, genome
        return energy

    def best_plan(self) -> Plan:
        decode(self.judge, self.judge.best)
        return self.task.plan(self.judge.grid, self.task.fixed_bookings)

    def run(self, method: Method, state: Any, until: float = 1.0) -> None:
        """Until that share of the budget."""

        def one_slice(evaluations: int) -> None:
            if self._is_dispatched:
                for _ in range(evaluations):
                    method.propose(state)
                    method.learn(state, self._exact_energy(state.genome))
            else:
                method.step(self.judge, state, evaluations)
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
def decode(judge: Judge, genome: Records) -> None:
    """Make the judge's grid the valid plan that the genome stands for."""
    fleet, grid = judge.fleet, judge.grid
    jobs = fleet.work.shape[1] - 1
    for month in range(fleet.months):
        for vehicle in range(len(grid)):
            job = genome[month, vehicle]
            grid[vehicle, month] = job if job < jobs else SPARE
        if judge.needs_repair:
            cover_month(fleet, grid, month, judge.scratch)


@inlined
def evaluate(judge: Judge, genome: Records) -> float:
    """The genome's energy, with each vehicle simulated alone. The judge keeps the best."""
    fleet, weights, grid, free_bays = judge.fleet, judge.weights, judge.grid, judge.free_bays
    decode(judge, genome)
    for site in range(len(free_bays)):
        for day in range(free_bays.shape[1]):
            free_bays[site, day] = fleet.free_bays[site, day]
    energy, unpriced = 0.0, 0
    for vehicle in range(len(grid)):
        judge.state[0] = fleet.first_states[vehicle]
        state, duty = judge.state[0], duty_alone(fleet, grid, judge.bookings, vehicle, free_bays)
        run_alone(
            duty, state, whole(duty.vehicle.end_day), fleet.work, fleet.idle[duty.vehicle.idle]
        )
        energy += value_of(duty.policy, state, weights)
        unpriced += state.unpriced_days
    if weights.paid[HIRE] or weights.reassignment:
        price, days = _price_of_jobs(fleet, grid, weights)
        unrun = max(unpriced + days - judge.most_unpriced_days, 0)
        energy += price + judge.prices.unrun_days * unrun
    for site in range(len(free_bays)):
        for day in range(fleet.days):
            energy += judge.prices.overload_days * max(-free_bays[site, day], 0)
    if energy < judge.best_energy[0]:
        judge.best_energy[0] = energy
        copy_genome(genome, judge.best)
    return energy


@inner
def _price_of_jobs(fleet: Fleet, grid: Records, weights: Weights) -> tuple[float, int]:
    """The reassignments and the hire for jobs without a vehicle, and the days of those among them
    that have no hire price."""
    price, unpriced = 0.0, 0
    for month in range(fleet.months):
        days = fleet.month_starts[month + 1] - fleet.month_starts[month]
        hire = count = 0
        discount = fleet.calendar[0].discount[month]
        for work in fleet.work[month]:
            hire, count = hire + work.hire, count + (work.types != NOT_RUNNING and not work.hire)
        for vehicle in range(len(grid)):
            jobs = grid[vehicle]
            work = fleet.work[month, jobs[month] + 1]
            hire, count = hire - work.hire, count - (work.types != NOT_RUNNING and not work.hire)
            if weights.reassignment:
                is_change = is_reassigned(fleet.work, fleet.vehicles[vehicle], jobs, month)
                price += weights.reassignment * is_change * discount
        price += weights.paid[HIRE] * hire * days * discount
        unpriced += count * days
    return price, unpriced
