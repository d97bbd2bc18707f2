"""What a plan for the least total cost must keep to, so that someone would carry it out."""

from __future__ import annotations

from dataclasses import dataclass

from railplanner.model import Objective
from railplanner.simulation.arrays.records import NEVER
from railplanner.simulation.results.replay import CarriedOn
from railplanner.solvers.task import Task

MOST_CHANGES = 0.079  # of the vehicle-months
TINY = 60  # vehicle-months; a plan of so few has no limits, since one swap would break them


@dataclass(frozen=True, slots=True)
class Limits:
    changes: int = NEVER
    after: CarriedOn | None = None  # the baseline's

    @staticmethod
    def of(task: Task) -> Limits:
        fleet = task.fleet
        months = int((fleet.vehicles["end_month"] - fleet.vehicles["first_month"]).sum())
        if task.objective is not Objective.TOTAL or months <= TINY:
            return Limits()
        baseline, start = (task.replay(plan) for plan in (task.baseline, task.start))
        changes = max(
            int(MOST_CHANGES * months),
            *(each.figures().reassignments for each in (baseline, start)),
        )
        return Limits(changes, baseline.carried_on())
