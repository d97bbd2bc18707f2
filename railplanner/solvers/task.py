"""What every solver is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any, NamedTuple

from railplanner.model import Booking, Figures, Objective, Plan, Project
from railplanner.model.units import CENTS, MINUTES_PER_DAY
from railplanner.simulation.fleet import Fleet


class Weights(NamedTuple):
    """The energy that solvers minimise is the sum of these times the kernel's own units."""

    cost: float
    hire: float
    wear: float
    downtime: float
    reassignment: float

    @staticmethod
    def of(objective: Objective, fleet: Fleet) -> Weights:
        """The objective in days, or in the project's currency."""
        if objective is Objective.AVAILABILITY:
            return Weights(0.0, 0.0, 0.0, 1 / MINUTES_PER_DAY, 0.0)
        if objective is Objective.COST:
            return Weights(1 / CENTS, 0.0, 0.0, 0.0, 0.0)
        return Weights(1 / CENTS, 1 / CENTS, 1 / CENTS, 0.0, fleet.reassignment_price / CENTS)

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
        )


@dataclass(frozen=True)
class Task:
    project: Project
    fleet: Fleet  # its pins also hold the months that are kept fixed
    objective: Objective
    weights: Weights
    start: Plan  # valid, and in the project's order
    seed: int = 0
    threads: int = 1
    robust: float = 0.0
    fixed_months: int = 0
    parameters: Mapping[str, float] = field(default_factory=dict)

    @property
    def fixed_bookings(self) -> tuple[Booking, ...]:
        """The start's bookings that the fixed months alone decide, which any plan may keep."""
        project = self.project
        end = (project.start + self.fixed_months).first_day
        vehicles = dict(zip(project.vehicle_names, project.vehicles, strict=True))
        kept = []
        for booking in sorted(self.start.bookings, key=lambda booking: booking.day):
            levels = {level.name: level for level in project.levels_of(vehicles[booking.vehicle])}
            if booking.day + timedelta(levels[booking.level].advance_days) >= end:
                break
            kept.append(booking)
        return tuple(kept)

    def plan(self, grid: Any, bookings: Any = ()) -> Plan:
        project = self.project
        return Plan(project.start, project.vehicle_names, project.job_names, grid, tuple(bookings))


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    label: str
    default: float
    least: float
    most: float
    whole: bool = False
