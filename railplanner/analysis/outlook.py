"""A plan as a planner reads it: its headline figures, its budget, and what happens next."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from railplanner.model import Figures

if TYPE_CHECKING:  # the window imports this module before it loads numba
    from railplanner.simulation import Outcome


@dataclass(frozen=True, slots=True)
class Measure:
    key: str
    label: str
    unit: str  # "money", "days" or "" for a count
    more_is_better: bool = False

    def of(self, figures: Figures) -> float:
        return float(getattr(figures, self.key))

    def gain(self, figures: Figures, baseline: Figures) -> float:
        change = self.of(figures) - self.of(baseline)
        return change if self.more_is_better else -change


MEASURES = (
    Measure("total_cost", "Total cost", "money"),
    Measure("maintenance_cost", "Maintenance", "money"),
    Measure("hire_cost", "Hire", "money"),
    Measure("reassignment_cost", "Reassignment", "money"),
    Measure("wear_change", "Wear change", "money"),
    Measure("availability_days", "Availability", "days", more_is_better=True),
    Measure("overload_days", "Workshop overload", "days"),
    Measure("reassignments", "Reassignments", ""),
    Measure("visit_count", "Visits", ""),
)


@dataclass(frozen=True, slots=True)
class Saving:
    """`paid` is the money not spent inside the horizon; `deferred` of it is wear left for later."""

    paid: float
    deferred: float

    @staticmethod
    def of(figures: Figures, baseline: Figures) -> Saving:
        deferred = figures.wear_change - baseline.wear_change
        return Saving(baseline.total_cost - figures.total_cost + deferred, deferred)

    @property
    def lasting(self) -> float:
        return self.paid - self.deferred


@dataclass(frozen=True, slots=True)
class Change:
    vehicle: str
    old_job: str | None
    new_job: str | None


def cost_by_year_and_level(outcome: Outcome) -> NDArray[np.float64]:
    """[year, level]: maintenance cost, in the order of `outcome.years` and `level_names`."""
    shape = len(outcome.years), len(outcome.project.level_names)
    cells = outcome.visit_years.astype(np.int32) * shape[1] + outcome.visit_levels
    costs = np.bincount(cells, outcome.visits["cost"], shape[0] * shape[1])
    return costs.astype(np.float64).reshape(shape)


def budget(
    outcome: Outcome, baseline: Outcome | None = None
) -> list[tuple[str, NDArray[np.float64]]]:
    """Each year's cost: a column for each level, the other parts, the total, and the baseline's."""
    years = outcome.by_year
    columns = [
        *zip(outcome.project.level_names, cost_by_year_and_level(outcome).T, strict=True),
        ("Hire", years["hire_cost"].sum(axis=0) + outcome.uncovered_hire),
        ("Reassignment", years["reassignment_cost"].sum(axis=0)),
        ("Wear change", years["wear_change"].sum(axis=0)),
    ]
    columns.append(("Total", np.sum([values for _, values in columns], axis=0)))
    return [*columns, ("Baseline total", budget(baseline)[-1][1])] if baseline else columns


def changes_in(outcome: Outcome, month: int) -> list[Change]:
    """Who gets another job as that month begins. In the first month, that is against the jobs held
    today; if those are not known, every vehicle that has a job is listed."""
    plan, found = outcome.plan, []
    for index, vehicle in enumerate(outcome.project.vehicles):
        old = plan.job(index, month - 1) if month else vehicle.current_job
        if old != plan.job(index, month):
            found.append(Change(vehicle.name, old, plan.job(index, month)))
    return found


def next_month(outcome: Outcome) -> int:
    """The first month whose changes can be told."""
    knows_today = any(vehicle.current_job for vehicle in outcome.project.vehicles)
    return 0 if knows_today or outcome.project.months == 1 else 1
