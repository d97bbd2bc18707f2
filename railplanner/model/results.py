"""What a plan achieves, and the record of the search that found it."""

import math
import operator
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import NamedTuple, Self

from railplanner.model.plan import Plan
from railplanner.model.run_names import title_of


@dataclass(frozen=True, slots=True)
class Figures:
    """A plan's figures, in days and the project's currency. The names are the JSON keys."""

    availability_days: float
    maintenance_cost: float
    hire_cost: float
    reassignment_cost: float
    wear_change: float
    total_cost: float
    reassignments: int
    overload_days: int
    visit_count: int
    stand_ins: int = 0
    stand_in_cost: float = 0.0
    waiting_days: int = 0
    hire_days: int = 0
    owning_cost: float = 0.0
    return_cost: float = 0.0
    cash: float = math.nan
    present_value: float = math.nan
    money_waiting_days: int = 0  # among the `waiting_days`
    overspend: float = 0.0  # beyond what the caps leave for these months, at the tables' prices

    def __post_init__(self) -> None:
        # Left out, as in older files, they are those of steady prices and no discount.
        if math.isnan(self.cash):
            object.__setattr__(self, "cash", round(self.total_cost - self.wear_change, 2))
        if math.isnan(self.present_value):
            object.__setattr__(self, "present_value", self.total_cost)


class Violations(NamedTuple):
    """What a plan must not do, gravest first. Fewer of one outweighs any amount of the later."""

    unrun_days: float = 0  # of jobs without a hire price, beyond the baseline's
    overload_days: float = 0
    overspend: float = 0  # money beyond a cap, which only a return charge can take
    excess_changes: float = 0  # of job
    excess_after: float = 0  # money that the year after the horizon brings beyond the baseline's


class Rank(NamedTuple):
    """The lower the better: the violations, and then the value."""

    violations: Violations
    value: float

    def without_search_rules(self) -> tuple[float, float, float]:
        return self.violations.overload_days, self.violations.overspend, self.value

    def priced(self, prices: Violations) -> float:
        """As one number, for a search that may pass through plans that break the rules."""
        return self.value + sum(map(operator.mul, self.violations, prices))


class Objective(StrEnum):
    TOTAL = "total"
    COST = "cost"
    AVAILABILITY = "availability"

    def value_of(self, figures: Figures) -> float:
        if self is Objective.AVAILABILITY:
            return figures.availability_days
        return figures.present_value if self is Objective.TOTAL else figures.maintenance_cost

    def gain(self, value: float, over: float) -> float:
        """How much better `value` is than `over`; negative when it is worse."""
        return value - over if self is Objective.AVAILABILITY else over - value

    def rank(self, figures: Figures) -> Rank:
        """A sort key that puts the best first."""
        violations = Violations(overload_days=figures.overload_days, overspend=figures.overspend)
        return Rank(violations, -self.gain(self.value_of(figures), 0))


@dataclass(frozen=True, slots=True)
class TracePoint:
    """The best plan so far, at one moment of a search."""

    seconds: float
    evaluations: int
    value: float
    overload_days: int = 0


@dataclass(frozen=True, slots=True)
class Steps:
    """The figures on the way to a plan: the baseline's, and those of the best plan that was found
    with the baseline's jobs."""

    baseline: Figures
    slots_booked: Figures


class SearchRule(StrEnum):
    """What a search keeps to of its own accord. The values are fields of Violations."""

    UNPRICED_JOBS = "unrun_days"
    FEW_CHANGES = "excess_changes"
    YEAR_AFTER = "excess_after"


@dataclass(frozen=True, slots=True)
class Discarded:
    """A plan that was cheaper by `amount` than the one returned, but broke a rule."""

    rule: SearchRule
    amount: float


@dataclass(frozen=True, slots=True)
class Run:
    """A plan and how it was found. `figures` hold only for the project whose fingerprint is
    `inputs`: ask `Project.is_current` before showing them."""

    name: str
    solver: str
    objective: Objective
    plan: Plan
    figures: Figures
    inputs: str
    seed: int = 0
    threads: int = 1
    robust: float = 0.0
    parameters: Mapping[str, float] = field(default_factory=dict)
    evaluations: int = 0
    seconds: float = 0.0
    stopped: bool = False
    trace: tuple[TracePoint, ...] = ()
    drift: float = 0.0
    keep_jobs: bool = False
    steps: Steps | None = None
    discarded: Discarded | None = None

    @property
    def title(self) -> str:
        """Its name, as a planner reads it."""
        return title_of(self.name)

    def with_plan(self, plan: Plan, figures: Figures, inputs: str) -> Self:
        """What the search has found out about other plans no longer holds."""
        return replace(self, plan=plan, figures=figures, inputs=inputs, steps=None, discarded=None)
