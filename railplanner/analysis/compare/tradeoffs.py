"""Plans of which none is better than another in both of two measures."""

import threading
from collections.abc import Callable, Sequence
from dataclasses import replace
from enum import StrEnum
from itertools import pairwise

from railplanner.analysis.compare.runs import one_of_several
from railplanner.model import Figures, InputError, Objective, Plan, Project, Run
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation import baseline_plan, run_of_plan
from railplanner.solvers import DEFAULT_SOLVER, SOLVERS
from railplanner.solvers.energy import Weights
from railplanner.solvers.monitor import Monitor
from railplanner.solvers.requests import check_budget, objective_named
from railplanner.solvers.run import run_task, task_for
from railplanner.text import one_of, tr, trn

MAX_POINTS = 50
_NAME = "trade-off"  # not translated: saved runs are known by it


class Against(StrEnum):
    AVAILABILITY = "availability"
    REASSIGNMENTS = "reassignments"

    def value_of(self, figures: Figures) -> float:
        return figures.availability_days if self is Against.AVAILABILITY else figures.reassignments

    def badness(self, figures: Figures) -> float:
        return -self.value_of(figures) if self is Against.AVAILABILITY else self.value_of(figures)


def trade_offs(
    project: Project,
    against: Against | str = Against.AVAILABILITY,
    objective: Objective | str = Objective.TOTAL,
    *,
    seconds: float | None = None,
    evaluations: int | None = None,
    points: int = 8,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> list[Run]:
    """Up to `points` plans, cheapest first, that trade the cost in `objective` `against`
    availability or the number of reassignments.

    `seconds` (30 by default) or `evaluations` are for all of them; `seed` and `threads` are those
    of `solve`. `progress` is called with the share done, and setting `cancel` returns the plans so
    far.
    """
    if against not in list(Against):
        raise InputError(
            tr(
                "cost can be traded against {choices}, not '{name}'",
                code="unknown_name",
                choices=one_of(Against),
                name=against,
            )
        )
    against, objective = Against(against), objective_named(objective)
    if objective is Objective.AVAILABILITY:
        raise InputError(
            tr("the objective of a trade-off is a cost: total or cost", code="bad_options")
        )
    if not 2 <= points <= MAX_POINTS:
        raise InputError(
            trn(
                "there is {count} point; ask for 2 to {most}",
                "there are {count} points; ask for 2 to {most}",
                points,
                code="out_of_range",
                most=MAX_POINTS,
            )
        )
    check_budget(seconds, evaluations, seed, threads)
    time_each = None if evaluations else (seconds or 30) / points
    count_each = max(evaluations // points, 1) if evaluations else None
    solver = SOLVERS[DEFAULT_SOLVER]
    task = task_for(project, solver, objective, baseline_plan(project), seed, threads)
    runs = [run_of_plan(project, task.start, "baseline", objective)]
    tried: set[tuple[Figures, Figures]] = set()
    for point in range(points):
        front = non_dominated(runs, against, objective)
        price, start = _next_price(point, front, against, objective, tried)
        weights = _priced(task.weights, against, price)
        step = replace(task, weights=weights, start=start, seed=seed + point)
        report = one_of_several(progress, point, points)
        monitor = Monitor(step, time_each, count_each, report, cancel)
        runs.append(run_task(solver, step, monitor, []))
        if cancel and cancel.is_set():
            break
    front = non_dominated(runs, against, objective)
    # Their searches minimised a blend, so a trace of the cost alone would mislead.
    return [replace(run, name=f"{against} {_NAME} {n}", trace=()) for n, run in enumerate(front, 1)]


def is_trade_off(run: Run) -> bool:
    return f" {_NAME} " in run.name


def non_dominated(runs: Sequence[Run], against: Against, objective: Objective) -> list[Run]:
    """Cheapest first. Violations come before both measures, so only the least are kept."""
    least = min(objective.rank(run.figures) for run in runs).violations
    front: list[Run] = []
    for run in sorted(
        runs, key=lambda r: (objective.value_of(r.figures), against.badness(r.figures))
    ):
        is_better = not front or against.badness(run.figures) < against.badness(front[-1].figures)
        if is_better and objective.rank(run.figures).violations == least:
            front.append(run)
    return front


def _next_price(
    point: int,
    front: list[Run],
    against: Against,
    objective: Objective,
    tried: set[tuple[Figures, Figures]],
) -> tuple[float, Plan]:
    """A price on a day or a reassignment, and a plan to start from: first each end of the front,
    then the price at which the two sides of its widest untried gap are equally good."""
    cheapest, dearest = front[0].figures, front[-1].figures
    if point == 0:
        return 0.0, front[0].plan
    if point == 1 or len(front) == 1:
        paid = cheapest.maintenance_cost + cheapest.hire_cost
        typical = (paid + 1) / max(cheapest.visit_count, 1)
        return typical * 1_000 / 4 ** (point - 1), front[-1].plan

    def rise(one: Figures, other: Figures) -> tuple[float, float]:
        cost = objective.value_of(other) - objective.value_of(one)
        return cost, against.badness(one) - against.badness(other)

    def width(pair: tuple[Run, Run]) -> tuple[bool, float]:
        ends = pair[0].figures, pair[1].figures
        rises = zip(rise(*ends), rise(cheapest, dearest), strict=True)
        return ends not in tried, sum(part / whole for part, whole in rises)

    one, other = max(pairwise(front), key=width)
    tried.add((one.figures, other.figures))
    cost, gain = rise(one.figures, other.figures)
    return cost / gain, (one, other)[point % 2].plan


def _priced(weights: Weights, against: Against, price: float) -> Weights:
    if against is Against.AVAILABILITY:
        return weights._replace(downtime=price / MINUTES_PER_DAY)
    return weights._replace(reassignment=weights.reassignment + price)
