"""One point of a sweep, and the search that finds it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from railplanner.analysis.compare.runs import one_of_several
from railplanner.analysis.compare.variants import usual_objective
from railplanner.analysis.risk.sensitivity import sensitivity
from railplanner.model import Figures, InputError, Plan, Project, Run
from railplanner.simulation import simulate
from railplanner.solvers import solve
from railplanner.text import trn

MOST_STEPS = 25


@dataclass(frozen=True)
class SweepPoint:
    """`change` is against today, and `count` the vehicles of the type, or the bays, that it
    leaves. `project` has those inputs, and the run that gave `figures`.

    In a sweep over the cap, `cap` is None for the plan without one, and `standing` is the most
    vehicles that wait for money on one day. `change` counts down from that plan.
    """

    change: int
    count: int
    figures: Figures
    baseline: Figures
    project: Project
    cap: float | None = None
    standing: int = 0


class StoppedError(Exception):
    """A point whose search was cut short would look worse than its neighbours."""


@dataclass
class Searches:
    """The options for `solve`, for `sensitivity`, and for both."""

    how: dict[str, Any]
    luck: dict[str, Any]
    shared: dict[str, Any]
    progress: Callable[[float], None] | None
    planned: int = 1
    done: int = 0

    def _go_on(self) -> None:
        if self.shared["cancel"] and self.shared["cancel"].is_set():
            raise StoppedError

    def solve(self, case: Project, start: Plan | None, waiting_price: float = 0.0) -> Run:
        report = one_of_several(self.progress, self.done, self.planned)
        how = self.how | self.shared
        how["objective"] = how["objective"] or usual_objective(case)
        run = solve(case, start=start, progress=report, waiting_price=waiting_price, **how)
        self.done += 1
        self._go_on()
        return run

    def point(self, case: Project, run: Run) -> SweepPoint:
        figures = run.figures, simulate(case).figures
        if self.luck["scenarios"]:
            tested = sensitivity(case, run.plan, run.objective, **self.shared, **self.luck)
            self._go_on()
            figures = tested.both[0].mean, tested.both[1].mean
        return SweepPoint(0, 0, *figures, case.with_run(run))


def require_steps(count: int) -> None:
    if not 1 <= count <= MOST_STEPS:
        raise InputError(
            trn(
                "the sweep has {count} step; ask for 1 to {most}",
                "the sweep has {count} steps; ask for 1 to {most}",
                count,
                code="out_of_range",
                most=MOST_STEPS,
            )
        )
