"""The parts of what a plan pays. Every figure, table and chart of money follows from this table."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import TYPE_CHECKING

from railplanner.text import tr, trc

if TYPE_CHECKING:
    from railplanner.model.project import Project


@dataclass(frozen=True, slots=True)
class CostPart:
    key: str  # its field of Figures, and so its name in JSON and in exports
    label: str
    is_used: Callable[[Project], bool] = lambda project: True


COST_PARTS = (
    CostPart("maintenance_cost", trc("cost", "Maintenance")),
    CostPart("hire_cost", tr("Hire")),
    CostPart("reassignment_cost", trc("cost", "Reassignment")),
    CostPart(
        "stand_in_cost",
        trc("a cost", "Standing in"),
        lambda project: project.stand_in_days is not None,
    ),
    CostPart("owning_cost", tr("Owning"), lambda project: project.has_owning_costs),
    CostPart("return_cost", tr("Return charges"), lambda project: project.has_return_conditions),
)
# Their places in a ledger, by which the kernels pay.
MAINTENANCE, HIRE, REASSIGNMENT, STANDING_IN, OWNING, RETURNING = range(PARTS := len(COST_PARTS))
