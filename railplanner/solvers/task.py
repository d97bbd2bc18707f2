"""What every solver is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import timedelta
from typing import Any

from railplanner.model import Booking, Objective, Plan, Project
from railplanner.simulation.fleet import Fleet
from railplanner.solvers.energy import Weights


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
