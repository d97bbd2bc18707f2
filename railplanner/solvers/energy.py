"""The one number that solvers minimise."""

from __future__ import annotations

from typing import NamedTuple

from railplanner.jit import inner
from railplanner.model import Figures, Objective
from railplanner.model.units import CENTS, MINUTES_PER_DAY
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import Record
from railplanner.simulation.kernel.wear import wear


class Weights(NamedTuple):
    """The energy that solvers minimise is the sum of these times the kernel's own units."""

    cost: float
    hire: float
    wear: float
    downtime: float
    reassignment: float
    stand_in: float = 0.0

    @staticmethod
    def of(objective: Objective, fleet: Fleet) -> Weights:
        """The objective in days, or in the project's currency."""
        if objective is Objective.AVAILABILITY:
            return Weights(0.0, 0.0, 0.0, 1 / MINUTES_PER_DAY, 0.0)
        if objective is Objective.COST:
            return Weights(1 / CENTS, 0.0, 0.0, 0.0, 0.0)
        prices = fleet.reassignment_price / CENTS, fleet.stand_in_price / CENTS
        return Weights(1 / CENTS, 1 / CENTS, 1 / CENTS, 0.0, *prices)

    def energy(self, figures: Figures) -> float:
        money = (
            self.cost * figures.maintenance_cost
            + self.hire * figures.hire_cost
            + self.wear * figures.wear_change
        )
        return (
            money * CENTS
            - self.downtime * figures.availability_days * MINUTES_PER_DAY
            + self.reassignment * figures.reassignments
            + self.stand_in * figures.stand_ins
        )


@inner
def value_of(policy: Record, state: Record, weights: Weights) -> float:
    """One vehicle's energy at the horizon's end, but for its reassignments."""
    value = weights.cost * state.cost + weights.hire * state.hire
    value += weights.downtime * (state.downtime + state.stored) + weights.stand_in * state.stand_ins
    if weights.wear:
        value += weights.wear * wear(policy, state)
    return float(value)
