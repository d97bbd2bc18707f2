"""What every solver is given, and what it gives back."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from railplanner.model import Booking, Objective, Plan, Project
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import FREE, NEVER, Records
from railplanner.simulation.arrays.scenarios import Scenarios
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.energy import Weights

SEARCH_STREAM, JUDGING_STREAM = 1, 2  # sensitivity draws from stream 0
_VEHICLE_MONTHS = 150_000  # simulated for one verdict on a robust plan


class Revision(NamedTuple):
    """Prices are in the objective's unit. The slots' own are in the task's fleet."""

    kept: Plan
    job_prices: Records  # [month]: of a vehicle's having another job than in the kept plan
    slot_price: float

    def price_of(self, grid: Records) -> float:
        return float(np.count_nonzero(grid != self.kept.grid, axis=0) @ self.job_prices)


@dataclass(frozen=True)
class Task:
    project: Project
    fleet: Fleet
    objective: Objective
    weights: Weights
    start: Plan  # valid, and in the project's order
    baseline: Plan
    seed: int = 0
    threads: int = 1
    robust: float = 0.0
    fixed_months: int = 0
    parameters: Mapping[str, float] = field(default_factory=dict)
    # Under `total`, a job without a hire price would cost nothing to leave unrun.
    most_unpriced_days: int = NEVER
    drift: float = 0.0
    fixed_jobs: Records | None = None  # [vehicle, month]: those that the fixed months need, or FREE
    revision: Revision | None = None
    keeps_jobs: bool = False  # then all of them are among the `fixed_jobs`
    tells_steps: bool = False  # it also wants the best plan with the baseline's jobs

    def with_jobs_kept(self) -> Task:
        return replace(self, keeps_jobs=True, tells_steps=False, fixed_jobs=self.start.grid)

    @cached_property
    def pinned_fleet(self) -> Fleet:
        """With the fixed jobs as pins. It is not for simulating: a pinned spare never stands in."""
        fleet, jobs = self.fleet, self.fixed_jobs
        return (
            fleet if jobs is None else fleet._replace(pins=np.where(jobs == FREE, fleet.pins, jobs))
        )

    @property
    def is_robust(self) -> bool:
        return bool(self.robust or self.drift)

    @property
    def is_estimate_exact(self) -> bool:
        """Whether simulating each vehicle alone, as planned, gives the plan's own rank."""
        return not (self.is_robust or self.project.is_dispatched)

    @cached_property
    def scenarios(self) -> list[Fleet]:
        """Those on which every plan of a robust search is judged."""
        draws = Scenarios(
            self.fleet, np.random.default_rng([JUDGING_STREAM, self.seed]), self.robust, self.drift
        )
        count = min(max(_VEHICLE_MONTHS // self.start.grid.size, 2), 100)
        return [draws.draw() for _ in range(count if self.is_robust else 0)]

    @property
    def fixed_bookings(self) -> tuple[Booking, ...]:
        """The start's bookings in the fixed months, which any plan keeps."""
        end = (self.project.start + self.fixed_months).first_day
        return tuple(booking for booking in self.start.bookings if booking.day < end)

    def replay(self, plan: Plan) -> Replay:
        return Replay.of(self.project, plan, self.fleet)

    def plan(self, grid: Any, bookings: Any = ()) -> Plan:
        """With the start's locks."""
        project, bookings = self.project, tuple(dict.fromkeys((*bookings, *self.start.locks)))
        return Plan(project.start, project.vehicle_names, project.job_names, grid, bookings)


@dataclass(frozen=True, slots=True)
class Parameter:
    name: str
    label: str
    default: float
    least: float
    most: float
    whole: bool = False
