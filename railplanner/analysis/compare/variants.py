"""The main case and its variants side by side."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from railplanner.analysis.budget import spending
from railplanner.analysis.compare.runs import one_of_several
from railplanner.analysis.outlook import MEASURES, measures_for
from railplanner.analysis.wording import Wording
from railplanner.model import Figures, InputError, Objective, Problem, Project, Run, require_valid
from railplanner.model.edits.differences import differences
from railplanner.model.edits.what_if import MAIN_CASE
from railplanner.simulation import simulate
from railplanner.solvers import solve
from railplanner.solvers.requests import objective_named
from railplanner.text import tr

NOT_PRICED = tr("The costs leave out the price of owning a vehicle or a bay.")


@dataclass(frozen=True)
class Case:
    """`figures` and `budget` are those of the best `run`, or of the baseline if there is no run
    that is up to date. A case whose inputs have an `error` has neither."""

    name: str
    differences: tuple[str, ...]
    run: str | None = None
    figures: Figures | None = None
    baseline: Figures | None = None
    budget: tuple[tuple[int, float], ...] = ()  # by year: what is paid, or else the visits
    availability: float = 0.0  # as a share
    error: str = ""

    @property
    def plan_in_words(self) -> str:
        if self.error:
            return tr("has errors: {problem}", problem=self.error)
        return self.run or tr("baseline, not optimised")


def best_run(project: Project, objective: Objective) -> Run | None:
    current = filter(project.is_current, reversed(project.runs))
    return min(current, key=lambda run: objective.rank(run.figures), default=None)


def usual_objective(project: Project) -> Objective:
    return Objective.TOTAL if project.has_prices else Objective.AVAILABILITY


def compare_variants(project: Project, objective: Objective | str | None = None) -> list[Case]:
    """The main case, and then each variant. A case's best run is that for `objective`, which is by
    default the total or, without prices, availability."""
    goal = objective_named(objective or usual_objective(project))
    return [_case(name, own, project, goal) for name, own in project.cases.items()]


def _case(name: str | None, project: Project, main: Project, objective: Objective) -> Case:
    case, run = Case(name or MAIN_CASE, ()), best_run(project, objective)
    try:
        case = replace(case, differences=tuple(differences(main, project)))
        if fault := main.fault_of(name):
            raise InputError(fault)
        baseline = simulate(project)
        outcome = simulate(project, run.plan) if run else baseline
    except InputError as error:
        return replace(case, error=str(error.problems[0]))
    totals = spending(outcome).round(2).tolist()
    return replace(
        case,
        run=run.name if run else None,
        figures=outcome.figures,
        baseline=baseline.figures,
        budget=tuple(zip(outcome.years, totals, strict=True)),
        availability=Wording.of(project).availability(outcome.figures.availability_days),
    )


def solve_variants(
    project: Project,
    objective: Objective | str | None = None,
    *,
    seconds: float | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Project:
    """The project with a new run in the main case and in each variant. `objective`, `seconds`,
    `evaluations`, `seed` and `threads` are those of `solve`, for each of them.

    The variants go on from the main case's plan, so that the luck of the search sets them apart
    less. `progress` is called with the share done. Setting `cancel` keeps the runs that have begun.
    """
    cases, goal = project.cases, objective or usual_objective(project)
    require_valid_cases(project)
    how: dict[str, Any] = {"seconds": seconds, "evaluations": evaluations, "threads": threads}
    for done, (name, case) in enumerate(cases.items()):
        report = one_of_several(progress, done, len(cases))
        run = solve(case, objective=goal, seed=seed, progress=report, cancel=cancel, **how)
        how.setdefault("start", run.plan)
        project = project.with_variant(name, case.with_run(run))
        if cancel and cancel.is_set():
            break
    return project


def require_valid_cases(project: Project) -> None:
    for name, case in project.cases.items():
        try:
            if fault := project.fault_of(name):
                raise InputError(fault)
            require_valid(case)
        except InputError as error:
            place = MAIN_CASE if name is None else tr("variant '{name}'", name=name)
            raise InputError(Problem(str(each), place) for each in error.problems) from None


def comparison_rows(project: Project, cases: list[Case], words: Wording) -> list[list[Any]]:
    """A label and a cell for each case: the plan, the figures, and the budget by year."""
    used = {m for own in project.cases.values() for m in measures_for(own)}
    main = cases[0].figures
    rows: list[list[Any]] = [[tr("Plan"), *(case.plan_in_words for case in cases)]]

    def add(label: str, cell: Callable[[Case, Figures], Any]) -> None:
        rows.append([label, *(case.figures and cell(case, case.figures) for case in cases)])

    for measure in (measure for measure in MEASURES if measure in used):
        if measure.more_is_better:
            add(tr("Availability (%)"), lambda case, _: round(100 * case.availability, 2))
        else:
            add(words.heading(measure), lambda _, figures, m=measure: round(m.of(figures)))  # type: ignore[misc]
        if measure.key == "total_cost" and main:
            add(tr("Against the main case"), lambda _, own: round(own.total_cost - main.total_cost))
            add(
                tr("Total without optimising"),
                lambda c, _: c.baseline and round(c.baseline.total_cost),
            )
    for year in sorted({year for case in cases for year, _ in case.budget}):
        paid, visits = tr("Paid in {year}", year=str(year)), tr("Visits in {year}", year=str(year))
        amounts = (dict(case.budget).get(year) for case in cases)
        cells = (None if amount is None else round(amount) for amount in amounts)
        rows.append([paid if words.has_prices else visits, *cells])
    return rows
