"""Runs any solver: compiles it, searches, and records the run."""

import threading
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from railplanner.jit import is_cached
from railplanner.model import InputError, Objective, Plan, Project, Run
from railplanner.model.checks import value_fault
from railplanner.model.checks.notices import unpriced_jobs
from railplanner.model.columns import Kind
from railplanner.model.paper_fleets import paper_fleet
from railplanner.model.results import Discarded, Rank, SearchRule, Steps
from railplanner.simulation import baseline_plan, fit_plan, simulate, simulator_is_compiled
from railplanner.simulation.agreed import kept_plan
from railplanner.simulation.arrays.fleet import fleet_of
from railplanner.simulation.arrays.scenarios import require_percent
from railplanner.solvers.energy import Weights
from railplanner.solvers.fixed_months import fixed
from railplanner.solvers.lapses import without_lapses
from railplanner.solvers.monitor import Monitor, Progress
from railplanner.solvers.rank import Evaluator
from railplanner.solvers.registry import DEFAULT_SOLVER, SOLVERS, Solver, solver_named
from railplanner.solvers.requests import (
    available_cores,
    check_budget,
    objective_named,
    require_within,
)
from railplanner.solvers.revision import as_revision
from railplanner.solvers.task import Task
from railplanner.text import all_of, tr

DEFAULT_SECONDS = 10.0
_WORTH_TELLING = 0.002  # of the total; plans from different seeds lie further apart

_warm: set[str] = set()


def solve(
    project: Project,
    solver: str = DEFAULT_SOLVER,
    objective: Objective | str = Objective.TOTAL,
    *,
    seconds: float | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    robust: float = 0.0,
    start: Plan | None = None,
    fixed_months: int = 0,
    parameters: Mapping[str, float] | None = None,
    progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    drift: float = 0.0,
    afresh: bool = False,
    waiting_price: float = 0.0,
    keep_jobs: bool = False,
) -> Run:
    """Let `solver`, with its `parameters`, search for a plan that is better in `objective`: for
    `seconds` (10 by default) or for so many `evaluations`, from `seed`, on `threads` or all cores.

    The search begins at `start`, fitted to the project, or at the baseline, and leaves its first
    `fixed_months` and its locks as they are. With `robust` or `drift`, the percentages of
    `sensitivity`, it looks for the best mean over such scenarios, with the project's failures and
    overruns.
    With `keep_jobs` it only books slots, and the jobs are the baseline's, or the agreed plan's.

    Once a plan is agreed, the search revises that one, unless it is to plan `afresh`: it begins
    there, leaves the firm months alone, and makes only the changes that are worth their upset.
    A `waiting_price` is what it is worth, beyond any hire, to avoid a day's waiting for money.

    `progress` is called with a Progress, and setting `cancel` ends it with the best plan so far.
    The project is not changed: `Project.with_run` adds the result. Raises InputError for bad input.
    """
    chosen = solver_named(solver)
    objective = objective_named(objective)
    settings = chosen.settings(parameters or {})
    check_budget(seconds, evaluations, seed, threads)
    require_within(tr("the number of fixed months"), fixed_months, 0, max(project.months, 0))
    require_percent("robust", robust)
    require_percent(tr("the drift"), drift)
    if (robust or drift) and not chosen.can_be_robust:
        able = all_of(name for name, other in SOLVERS.items() if other.can_be_robust)
        raise InputError(
            tr(
                "only {able} can optimise for varying mileage; {solver} cannot",
                code="bad_options",
                able=able,
                solver=solver,
            )
        )
    if fault := value_fault(Kind.MONEY, waiting_price):
        raise InputError(tr("the price of waiting: {fault}", fault=fault))
    fleet_of(project)  # its errors come before any compiling
    if keep_jobs:
        _require_slots(project, chosen)
    if progress and not is_compiled(solver):
        progress(Progress(0.0, None, compiling=True))
    baseline = baseline_plan(project)
    kept = kept_plan(project) if project.agreed and not afresh else None
    usual = kept or baseline
    first = usual if start is None else fit_plan(project, start)
    if keep_jobs and first is not usual:
        first = _with_jobs_of(project, usual, first, fixed_months)
    is_free = not fixed_months and set(first.locks) == set(usual.locks)
    rivals = [usual] if is_free and first is not usual else []
    task = task_for(project, chosen, objective, baseline, seed, threads)
    if kept:
        task, fixed_months = as_revision(task, kept), max(fixed_months, project.months_firm)
    first, jobs = fixed(project, first, fixed_months) if fixed_months else (first, None)
    task = replace(
        task,
        start=first,
        robust=robust,
        drift=drift,
        fixed_months=fixed_months,
        fixed_jobs=jobs,
        parameters=settings,
        weights=task.weights._replace(money_day=float(waiting_price)),
        tells_steps=objective is Objective.TOTAL
        and project.may_book_ahead
        and not (kept or fixed_months or first.locks or baseline.locks),
    )
    if keep_jobs:
        task = task.with_jobs_kept()
    if seconds is None and evaluations is None:
        seconds = DEFAULT_SECONDS
    return run_task(chosen, task, Monitor(task, seconds, evaluations, progress, cancel), rivals)


def _require_slots(project: Project, solver: Solver) -> None:
    if not solver.books_slots:
        raise InputError(
            tr(
                "{solver} books no slots, so it cannot keep the jobs; choose {able}",
                code="bad_options",
                solver=solver.name,
                able=all_of(name for name, other in SOLVERS.items() if other.books_slots),
            )
        )
    if not project.may_book_ahead:
        raise InputError(
            tr(
                "with the jobs kept there is nothing to plan: no level has advance_days or a "
                "choice of workshops",
                code="bad_options",
            )
        )


def _with_jobs_of(project: Project, usual: Plan, start: Plan, fixed_months: int) -> Plan:
    if not np.array_equal(usual.grid[:, :fixed_months], start.grid[:, :fixed_months]):
        raise InputError(
            tr(
                "the jobs cannot be kept: the starting plan changes some in the fixed months",
                code="bad_options",
            )
        )
    return fit_plan(project, replace(usual, bookings=start.bookings))


def task_for(
    project: Project,
    solver: Solver,
    objective: Objective,
    baseline: Plan,
    seed: int,
    threads: int | None,
) -> Task:
    """A plain task that starts at the baseline, for a solver that is then ready to run."""
    warm_up(solver.name)
    fleet = fleet_of(project)
    threads = (threads or available_cores()) if solver.uses_threads else 1
    task = Task(
        project, fleet, objective, Weights.of(objective, fleet), baseline, baseline, seed, threads
    )
    if objective is Objective.TOTAL and unpriced_jobs(project):
        return replace(task, most_unpriced_days=task.replay(baseline).unpriced_days)
    return task


def run_task(solver: Solver, task: Task, monitor: Monitor, rivals: list[Plan]) -> Run:
    """A search returns no plan that is worse than its start or than one of `rivals`."""
    if solver.searches:
        monitor.improved(lambda: task.start)
        monitor.report()
    plan = solver.load().search(task, monitor)
    seconds = monitor.seconds
    if plan.bookings and not task.project.is_dispatched:
        # Rarely, a search leaves a booking that the validator finds too early.
        plan = fit_plan(task.project, plan)
    discarded = None
    if solver.searches:
        plans = [without_lapses(task, each) for each in (plan, task.start, *rivals)]
        ranks = [Evaluator(task).rank(task.replay(each)) for each in plans]
        plan, discarded = (
            plans[ranks.index(min(ranks))],
            _discarded(task, monitor.cheapest, min(ranks)),
        )
        if task.revision and _is_not_worth_it(task, plan):
            plan = task.revision.kept  # as it was agreed, even with bookings that lapse by now
    monitor.improved(lambda: plan)
    monitor.report()
    return Run(
        name=f"{solver.name} {task.objective}" + "".join(f" {kind}" for kind in _kinds(task)),
        solver=solver.name,
        objective=task.objective,
        plan=plan,
        figures=simulate(task.project, plan).figures,
        inputs=task.project.fingerprint,
        seed=task.seed,
        threads=task.threads,
        robust=task.robust,
        drift=task.drift,
        parameters=task.parameters,
        evaluations=monitor.evaluations,
        seconds=seconds,
        stopped=monitor.cancelled,
        trace=tuple(monitor.trace),
        keep_jobs=task.keeps_jobs,
        steps=_steps(task, monitor.slots_booked),
        discarded=discarded,
    )


def _steps(task: Task, slots_booked: Plan | None) -> Steps | None:
    if slots_booked is None:
        return None
    return Steps(*(task.replay(plan).figures() for plan in (task.baseline, slots_booked)))


def _discarded(task: Task, cheapest: Rank | None, returned: Rank) -> Discarded | None:
    if cheapest is None or cheapest.without_search_rules() >= returned.without_search_rules():
        return None
    amount = returned.value - cheapest.value
    rule = next((rule for rule in SearchRule if getattr(cheapest.violations, rule)), None)
    if rule and amount > _WORTH_TELLING * abs(task.replay(task.baseline).figures().present_value):
        return Discarded(rule, round(amount, 2))
    return None


def _kinds(task: Task) -> list[str]:
    kinds = {"slots": task.keeps_jobs, "robust": task.is_robust, "revision": task.revision}
    return [kind for kind, holds in kinds.items() if holds]


def _is_not_worth_it(task: Task, plan: Plan) -> bool:
    """A new plan is itself an upset, so it must gain more than the price of moving one visit."""
    assert task.revision
    kept, months = task.revision.kept, slice(task.fixed_months)
    if not np.array_equal(kept.grid[:, months], plan.grid[:, months]):
        return False  # its start has other fixed months, which is the planner's own wish
    if set(kept.locks) != set(plan.locks):
        return False
    ours, theirs = (Evaluator(task).rank(task.replay(each)) for each in (plan, kept))
    return theirs <= Rank(ours.violations, ours.value + task.revision.slot_price)


def is_compiled(solver: str = DEFAULT_SOLVER) -> bool:
    """False if the solver's first run must compile it, which takes some seconds."""
    return all(map(is_cached, solver_named(solver).load().KERNELS)) and simulator_is_compiled()


def warm_up(solver: str = DEFAULT_SOLVER) -> None:
    """Compile or load a solver's kernels by solving a tiny fleet, so that no budget pays for it."""
    if solver in _warm:
        return
    chosen, plain = solver_named(solver), paper_fleet("skoda", 4, 3)
    # Some kernels serve only projects with stand-ins, and some only those without.
    for project in (plain, replace(plain, stand_in_days=1)):
        fleet, start = fleet_of(project), baseline_plan(project)
        task = Task(
            project, fleet, Objective.TOTAL, Weights.of(Objective.TOTAL, fleet), start, start
        )
        task = replace(task, parameters=chosen.settings({}))
        run_task(chosen, task, Monitor(task, None, 1_000 if project is plain else 300), [])
    _warm.add(solver)
