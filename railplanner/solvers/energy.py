"""The one number that solvers minimise."""

from __future__ import annotations

from typing import NamedTuple

from railplanner.jit import inlined, inner
from railplanner.model import Figures, Objective
from railplanner.model.costs import COST_PARTS, HIRE, MAINTENANCE, OWNING, PARTS, REASSIGNMENT
from railplanner.model.units import CENTS, MINUTES_PER_DAY
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import Record
from railplanner.simulation.kernel.wear import wear


class Weights(NamedTuple):
    """The energy that solvers minimise is the sum of these times the kernel's own units."""

    paid: tuple[float, ...]  # by cost part; searches count the reassignments apart
    wear: float = 0.0
    downtime: float = 0.0
    reassignment: float = 0.0  # for each one
    stand_in: float = 0.0  # what one comes to, for an estimate that pays for none
    timing: float = 0.0  # on what discounting adds to the payments
    money_day: float = 0.0  # for each day that a vehicle waits for money

    @staticmethod
    def of(objective: Objective, fleet: Fleet) -> Weights:
        """The objective in days, or in the project's currency."""
        if objective is Objective.AVAILABILITY:
            return Weights((0.0,) * PARTS, downtime=1 / MINUTES_PER_DAY)
        if objective is Objective.COST:
            return Weights(tuple((part == MAINTENANCE) / CENTS for part in range(PARTS)))
        # Owning costs the same in every plan.
        paid = tuple((part not in (REASSIGNMENT, OWNING)) / CENTS for part in range(PARTS))
        prices = fleet.reassignment_price / CENTS, fleet.stand_in_price / CENTS
        discount = float(fleet.calendar["discount"][0, fleet.months])
        return Weights(paid, discount / CENTS, 0.0, *prices, (discount != 1) / CENTS)

    @property
    def cost(self) -> float:
        return self.paid[MAINTENANCE]

    @property
    def hire(self) -> float:
        return self.paid[HIRE]

    def energy(self, figures: Figures) -> float:
        """Without the payments' timing."""
        parts = zip(self.paid, COST_PARTS, strict=True)
        money = sum(weight * float(getattr(figures, part.key)) for weight, part in parts)
        return (
            (money + self.wear * figures.wear_change) * CENTS
            - self.downtime * figures.availability_days * MINUTES_PER_DAY
            + self.reassignment * figures.reassignments
        )


@inlined
def value_paid(state: Record, weights: Weights) -> float:
    value = 0.0
    for part in range(PARTS):
        value += weights.paid[part] * state.paid[part]
    return value


@inner
def value_of(policy: Record, state: Record, weights: Weights) -> float:
    """One vehicle's energy at the horizon's end, but for its reassignments."""
    value = value_paid(state, weights) + weights.downtime * (state.downtime + state.stored)
    value += weights.timing * state.timing
    if weights.wear:
        value += weights.wear * wear(policy, state)
    return float(value)
