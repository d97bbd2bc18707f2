"""Ranks whole plans by the exact rules, the way a task asks."""

from dataclasses import dataclass, field
from typing import Self

import numpy as np

from railplanner.jit import inner, kernel
from railplanner.model import Objective
from railplanner.model.costs import OWNING, PARTS
from railplanner.model.results import Rank, Violations
from railplanner.model.units import CENTS
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import NEVER
from railplanner.simulation.arrays.yard import Yard
from railplanner.simulation.results.replay import CarriedOn, Replay
from railplanner.solvers.energy import Weights, value_of
from railplanner.solvers.task import Task

MOST_CHANGES = 0.079  # of the vehicle-months
OVERSPEND_PRICE = 1e3  # for a search that may pass through such plans
TINY = 60  # vehicle-months; a plan of so few has no limits, since one swap would break them


@dataclass(frozen=True, slots=True)
class Limits:
    """What a plan for the least total cost must keep to, so that someone would carry it out."""

    changes: int = NEVER
    after: CarriedOn | None = None  # the baseline's

    @classmethod
    def of(cls, task: Task) -> Self:
        fleet = task.fleet
        months = int((fleet.vehicles["end_month"] - fleet.vehicles["first_month"]).sum())
        if task.objective is not Objective.TOTAL or months <= TINY:
            return cls()
        baseline, start = (task.replay(plan) for plan in (task.baseline, task.start))
        changes = max(
            int(MOST_CHANGES * months),
            *(int(each.reassigned().sum()) for each in (baseline, start)),
        )
        return cls(changes, baseline.carried_on())


@kernel
def tally(fleet: Fleet, yard: Yard, weights: Weights) -> tuple[int, int, int, int, float]:
    """From the yard at the horizon's end: the days on which jobs without a hire price were not
    run, the overload, the overspend, the reassignments, and the energy less what all plans
    share."""
    unpriced = overload = overspend = changes = 0
    energy = weights.timing * _timing(fleet, yard) if weights.timing else 0.0
    for number in range(fleet.months):
        unpriced += yard.months[number].unpriced_days
        changes += yard.months[number].reassignments
        if yard.accounts[number].until == fleet.month_starts[number + 1]:
            overspend += max(-yard.accounts[number].left, 0)
    for site in range(len(yard.free_bays)):
        for day in range(fleet.days):
            overload += max(-yard.free_bays[site, day], 0)
    for part in range(PARTS):
        energy += weights.paid[part] * yard.months[fleet.months - 1].paid_for_fleet[part]
    for vehicle in range(len(yard.states)):
        policy = fleet.policies[fleet.vehicles[vehicle].policy]
        energy += value_of(policy, yard.states[vehicle], weights)
        energy += weights.money_day * yard.states[vehicle].days_unfunded
    return unpriced, overload, overspend, changes, energy + weights.reassignment * changes


@inner
def _timing(fleet: Fleet, yard: Yard) -> float:
    timing = before = 0.0
    for number in range(fleet.months):
        paid = 0.0
        for part in range(PARTS):
            paid += yard.months[number].paid[part] * (part != OWNING)
        timing, before = timing + (fleet.calendar[0].discount[number] - 1) * (paid - before), paid
    return timing


@dataclass(frozen=True)
class Evaluator:
    """The one place that says what a plan violates. `day_price` turns the days of the year after
    the horizon into money."""

    task: Task
    limits: Limits = field(default_factory=Limits)
    day_price: float = 0.0

    def _upset(self, replay: Replay, yard: Yard) -> float:
        """The price of what a revision changes, less what all its plans share."""
        if not (revision := self.task.revision):
            return 0.0
        return revision.price_of(replay.grid) - float(yard.states["slot_worth"].sum(dtype=float))

    def inside_horizon(self, replay: Replay, yard: Yard) -> Rank:
        unpriced, overload, overspend, changes, energy = tally(
            replay.fleet, yard, self.task.weights
        )
        energy += self._upset(replay, yard)
        unrun = max(unpriced - self.task.most_unpriced_days, 0)
        excess = max(changes - self.limits.changes, 0)
        return Rank(Violations(unrun, overload, overspend / CENTS, excess), energy)

    def excess_after(self, after: CarriedOn) -> float:
        """In money: how much more the year after the horizon brings than the baseline's does."""
        most = self.limits.after
        assert most
        days = max(after.waiting_days - most.waiting_days, 0)
        days += max(after.overload_days - most.overload_days, 0)
        money = after.hire_cost - most.hire_cost + (after.surcharge - most.surcharge)
        return max(money, 0) + days * self.day_price

    def rank(self, replay: Replay) -> Rank:
        """A robust task's energy is the mean over scenarios, the same ones for every plan."""
        task = self.task
        violations, energy = self.inside_horizon(replay, replay.yard)
        if task.is_robust:
            varied = map(replay.under, task.scenarios)
            sums = np.array([tally(each.fleet, each.yard, task.weights) for each in varied])
            # Where visits queue, overload is an overrun into a closure, which no plan can rule out.
            if not all(row.queue for row in task.project.workshops):
                overload = violations.overload_days + round(sums[:, 1].mean())
                violations = violations._replace(overload_days=overload)
            energy = float(sums[:, -1].mean()) + self._upset(replay, replay.yard)
        if self.limits.after:
            violations = violations._replace(excess_after=self.excess_after(replay.carried_on()))
        return Rank(violations, energy)
