"""A plan as a planner reads it: its headline figures, its budget, and what happens next."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from railplanner.model import Figures, Month, Project

if TYPE_CHECKING:  # the window imports this module before it loads numba
    from railplanner.simulation import Outcome, StandIn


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


AVAILABILITY = Measure("availability_days", "Availability", "days", more_is_better=True)
MEASURES = (
    Measure("total_cost", "Total cost", "money"),
    Measure("maintenance_cost", "Maintenance", "money"),
    Measure("hire_cost", "Hire", "money"),
    Measure("reassignment_cost", "Reassignment", "money"),
    Measure("stand_in_cost", "Standing in", "money"),
    Measure("wear_change", "Wear change", "money"),
    AVAILABILITY,
    Measure("hire_days", "Days not run", "days"),
    Measure("waiting_days", "Days waited", "days"),
    Measure("overload_days", "Workshop overload", "days"),
    Measure("reassignments", "Reassignments", ""),
    Measure("stand_ins", "Stand-ins", ""),
    Measure("visit_count", "Visits", ""),
)


def measures_for(project: Project) -> list[Measure]:
    """Less those that can only be 0 in this project."""
    stands_in, may_wait = project.stand_in_days is not None, bool(project.held_levels)
    unused = {
        "stand_ins": not stands_in,
        "stand_in_cost": not stands_in,
        "waiting_days": not (may_wait or any(row.queue for row in project.workshops)),
        "overload_days": all(row.queue for row in project.workshops),
    }
    return [
        m for m in MEASURES if not unused.get(m.key) and (project.has_prices or m.unit != "money")
    ]


@dataclass(frozen=True, slots=True)
class Saving:
    """`paid` is the money not spent inside the horizon; `deferred` of it is wear left for later."""

    paid: float
    deferred: float

    @staticmethod
    def of(figures: Figures, baseline: Figures) -> Saving:
        deferred = figures.wear_change - baseline.wear_change
        paid = baseline.total_cost - figures.total_cost + deferred
        return Saving(round(paid, 2), round(deferred, 2))  # so that equal amounts differ by 0

    @property
    def lasting(self) -> float:
        return self.paid - self.deferred


@dataclass(frozen=True, slots=True)
class Change:
    vehicle: str
    old_job: str | None
    new_job: str | None


def by_year_and_level(outcome: Outcome) -> NDArray[np.float64]:
    """[year, level]: the maintenance cost or, for a fleet without prices, the number of visits, in
    the order of `outcome.years` and `level_names`."""
    shape = len(outcome.years), len(outcome.project.level_names)
    cells = outcome.visit_years.astype(np.int32) * shape[1] + outcome.visit_levels
    costs = np.bincount(
        cells, outcome.visits["cost"] if outcome.project.has_prices else None, shape[0] * shape[1]
    )
    return costs.astype(np.float64).reshape(shape)


def _payments(outcome: Outcome) -> list[tuple[str, NDArray[np.float64]]]:
    years = outcome.by_year
    parts = [
        ("Hire", years["hire_cost"].sum(axis=0) + outcome.uncovered_hire),
        ("Reassignment", years["reassignment_cost"].sum(axis=0)),
        *[("Standing in", years["stand_in_cost"].sum(axis=0))]
        * bool(outcome.project.stand_in_cost),
    ]
    levels = zip(outcome.project.level_names, by_year_and_level(outcome).T, strict=True)
    return [*levels, *parts * outcome.project.has_prices]


def budget(
    outcome: Outcome, baseline: Outcome | None = None
) -> list[tuple[str, NDArray[np.float64]]]:
    """Each year's cost: a column for each level, the other parts, the total, and the baseline's.
    For a fleet without prices, its visits instead."""
    columns = _payments(outcome)
    if outcome.project.has_prices:
        columns.append(("Wear change", outcome.by_year["wear_change"].sum(axis=0)))
    columns.append(("Total", np.sum([values for _, values in columns], axis=0)))
    return [*columns, ("Baseline total", budget(baseline)[-1][1])] if baseline else columns


def spending(outcome: Outcome) -> NDArray[np.float64]:
    """What is paid in each year or, for a fleet without prices, its visits. Wear is left out, as it
    would level the years of the overhauls."""
    paid: NDArray[np.float64] = np.sum([values for _, values in _payments(outcome)], axis=0)
    return paid


def changes_in(outcome: Outcome, month: int) -> list[Change]:
    """Who gets another job as that month begins. In the first month, that is against the jobs held
    today; if those are not known, every vehicle that has a job is listed."""
    plan, found, today = outcome.plan, [], outcome.project.jobs_today
    for index, vehicle in enumerate(outcome.project.vehicles):
        old = plan.job(index, month - 1) if month else today[index] if today else None
        if old != plan.job(index, month):
            found.append(Change(vehicle.name, old, plan.job(index, month)))
    return found


def stand_ins_in(outcome: Outcome, month: Month) -> list[StandIn]:
    return [s for s in outcome.stand_ins if s.first <= month.last_day and s.last >= month.first_day]


def next_month(outcome: Outcome) -> int:
    """The first month whose changes can be told."""
    return 0 if outcome.project.jobs_today or outcome.project.months == 1 else 1
