"""A plan's headline figures, as a planner reads them."""

from collections.abc import Callable
from typing import NamedTuple

from railplanner.analysis.listing import whole
from railplanner.model import Figures, Project
from railplanner.model.costs import COST_PARTS
from railplanner.text import tr


class Measure(NamedTuple):
    key: str
    label: str
    unit: str  # "money", "days" or "" for a count
    is_used: Callable[[Project], bool] = lambda project: True
    more_is_better: bool = False

    def of(self, figures: Figures) -> float:
        return float(getattr(figures, self.key))

    def cell(self, figures: Figures) -> int:
        return whole(self.of(figures), self.unit == "money")

    def gain(self, figures: Figures, baseline: Figures) -> float:
        change = self.of(figures) - self.of(baseline)
        return change if self.more_is_better else -change


def _may_wait(project: Project) -> bool:
    return bool(project.held_levels or project.budgets) or any(
        row.queue for row in project.workshops
    )


def _may_overload(project: Project) -> bool:
    return not all(row.queue for row in project.workshops)


OVERLOAD = Measure("overload_days", tr("Workshop overload"), "days", _may_overload)
PRESENT_VALUE = Measure(
    "present_value", tr("Present value"), "money", lambda project: bool(project.discount_percent)
)
MEASURES = (
    PRESENT_VALUE,
    Measure("total_cost", tr("Total cost"), "money"),
    *(Measure(part.key, part.label, "money", part.is_used) for part in COST_PARTS),
    Measure("wear_change", tr("Left to pay later"), "money"),
    Measure("cash", tr("Cash"), "money", lambda project: bool(project.inflation_percent)),
    Measure("availability_days", tr("Availability"), "days", more_is_better=True),
    Measure("hire_days", tr("Days not run"), "days"),
    Measure("waiting_days", tr("Days waited"), "days", _may_wait),
    Measure(
        "money_waiting_days",
        tr("Of those, for money"),
        "days",
        lambda project: bool(project.budgets),
    ),
    OVERLOAD,
    Measure("reassignments", tr("Reassignments"), ""),
    Measure("stand_ins", tr("Stand-ins"), "", lambda project: project.stand_in_days is not None),
    Measure("visit_count", tr("Visits"), ""),
)


def measures_for(project: Project) -> list[Measure]:
    """Less those that can only be 0 in this project."""
    return [m for m in MEASURES if m.is_used(project) and (project.has_prices or m.unit != "money")]
