"""The main case and its variants side by side."""

import threading
from collections.abc import Callable
from dataclasses import dataclass, replace
from operator import attrgetter
from typing import Any, NamedTuple

from railplanner.analysis.budget import spending
from railplanner.analysis.compare.appraisal import (
    Appraisal,
    appraise,
    can_be_appraised,
    cash_of_price,
    has_price_tag,
)
from railplanner.analysis.compare.runs import one_of_several
from railplanner.analysis.listing import Estimate, whole
from railplanner.analysis.outlook import MEASURES, measures_for
from railplanner.analysis.wording import Wording, with_unit
from railplanner.model import Figures, InputError, Objective, Problem, Project, Run, require_valid
from railplanner.model.edits.differences import differences
from railplanner.model.edits.what_if import MAIN_CASE
from railplanner.model.run_names import RunName
from railplanner.simulation import Outcome, simulate
from railplanner.solvers import solve
from railplanner.solvers.requests import objective_named
from railplanner.text import tr


@dataclass(frozen=True)
class Case:
    """`figures` and `budget` are those of the best `run`, or of the baseline if there is no run
    that is up to date. A case whose inputs have an `error` has neither. A variant's `budget` has
    its price too, and its `appraisal` says whether it pays."""

    name: str
    differences: tuple[str, ...]
    run: str | None = None
    figures: Figures | None = None
    baseline: Figures | None = None
    budget: tuple[tuple[int, float], ...] = ()  # by year: what is paid, or else the visits
    availability: float = 0.0  # as a share
    error: str = ""
    appraisal: Appraisal | None = None

    @property
    def plan_in_words(self) -> str:
        if self.error:
            return tr("has errors: {problem}", problem=self.error)
        return RunName(self.run) if self.run else tr("baseline, not optimised")


def differences_in_words(whole: Project) -> list[list[str]]:
    """For each case, with the titles that a planner reads."""
    return [differences(whole, case, has_titles=True) for case in whole.cases.values()]


def price_note(*projects: Project) -> str:
    """What the costs of these cases leave out."""
    if any(map(has_price_tag, projects)):
        return tr("A variant's own price is in what is paid each year, but not in the costs.")
    is_known = any(each.has_owning_costs for each in projects) or not projects[0].has_prices
    return "" if is_known else tr("The costs leave out the price of owning a vehicle or a bay.")


def best_run(project: Project, objective: Objective) -> Run | None:
    current = filter(project.is_current, reversed(project.runs))
    return min(current, key=lambda run: objective.rank(run.figures), default=None)


def usual_objective(project: Project) -> Objective:
    return Objective.TOTAL if project.has_prices else Objective.AVAILABILITY


def compare_variants(project: Project, objective: Objective | str | None = None) -> list[Case]:
    """The main case, and then each variant. A case's best run is that for `objective`, which is by
    default the total or, without prices, availability."""
    goal = objective_named(objective or usual_objective(project))
    main, plans = _case(None, project, goal, None)
    return [main, *(_case(each.name, project, goal, plans)[0] for each in project.variants)]


class _Plans(NamedTuple):
    best: Outcome
    baseline: Outcome


def _case(
    name: str | None, whole: Project, objective: Objective, main: _Plans | None
) -> tuple[Case, _Plans | None]:
    project = whole.variant(name)
    case, run = Case(name or MAIN_CASE, ()), best_run(project, objective)
    try:
        case = replace(case, differences=tuple(differences(whole, project)))
        if fault := whole.fault_of(name):
            raise InputError(fault)
        require_valid(project)  # a wrong price changes no simulation
        baseline = simulate(project)
        outcome = simulate(project, run.plan) if run else baseline
    except InputError as error:
        return replace(case, error=str(error.problems[0])), None
    totals = spending(outcome)
    if main and can_be_appraised(whole, project):
        is_optimised = bool(run) and main.best is not main.baseline
        both = (main.best, outcome) if is_optimised else (main.baseline, baseline)
        case = replace(case, appraisal=appraise(*both, is_optimised))
        totals = totals + cash_of_price(*both)
    case = replace(
        case,
        run=run.name if run else None,
        figures=outcome.figures,
        baseline=baseline.figures,
        budget=tuple(zip(outcome.years, totals.round(2).tolist(), strict=True)),
        availability=Wording.of(project).availability(outcome.figures.availability_days),
    )
    return case, _Plans(outcome, baseline)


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
    less. Then so does the main case, or longer searching would pass for their gain. A variant
    takes that last plan if it is better there than its own. `progress` is called with the share
    done. Setting `cancel` keeps the runs that have begun.
    """
    cases, goal = project.cases, objective or usual_objective(project)
    require_valid_cases(project)
    how: dict[str, Any] = {"seconds": seconds, "evaluations": evaluations, "threads": threads}
    turns = [*cases, None] if project.variants else [None]
    for done, name in enumerate(turns):
        report = one_of_several(progress, done, len(turns))
        run = solve(cases[name], objective=goal, seed=seed, progress=report, cancel=cancel, **how)
        how.setdefault("start", run.plan)
        project = project.with_variant(name, cases[name].with_run(run))
        if cancel and cancel.is_set():
            return project
    for name in (each.name for each in project.variants):
        own = project.variant(name).runs[-1]
        taken = solve(cases[name], objective=goal, start=run.plan, evaluations=1, threads=1)
        if own.objective.rank(taken.figures) < own.objective.rank(own.figures):
            better = replace(own, plan=taken.plan, figures=taken.figures, trace=())
            project = project.with_variant(name, cases[name].with_run(better))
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
    """A label and a cell for each case: the plan, whether it pays, the figures, and the budget."""
    used = {m for own in project.cases.values() for m in measures_for(own)}
    main, total = cases[0].figures, attrgetter(words.total)
    rows: list[list[Any]] = [[tr("Plan"), *(case.plan_in_words for case in cases)]]
    rows += _appraisal_rows([case.appraisal for case in cases], words)

    def add(label: str, cell: Callable[[Case, Figures], Any]) -> None:
        rows.append([label, *(case.figures and cell(case, case.figures) for case in cases)])

    for measure in (measure for measure in MEASURES if measure in used):
        if measure.more_is_better:
            add(tr("Availability (%)"), lambda case, _: round(100 * case.availability, 2))
        else:
            add(words.heading(measure), lambda _, figures, m=measure: m.cell(figures))  # type: ignore[misc]
        if measure.key == words.total and main:
            add(tr("Against the main case"), lambda _, own: Estimate(total(own) - total(main)))
            add(
                tr("Total without optimising"),
                lambda c, _: c.baseline and Estimate(total(c.baseline)),
            )
    for year in sorted({year for case in cases for year, _ in case.budget}):
        paid, visits = tr("Paid in {year}", year=str(year)), tr("Visits in {year}", year=str(year))
        amounts = (dict(case.budget).get(year) for case in cases)
        cells = (None if amount is None else whole(amount, words.has_prices) for amount in amounts)
        rows.append([paid if words.has_prices else visits, *cells])
    return rows


def _appraisal_rows(found: list[Appraisal | None], words: Wording) -> list[list[Any]]:
    def money(label: str, field: str, shown: list[Appraisal | None]) -> list[Any]:
        return [
            with_unit(label, words.currency),
            *(a and Estimate(getattr(a, field)) for a in shown),
        ]

    priced = [each if each and each.yearly_price is not None else None for each in found]
    years = (
        each and (str(each.payback_year) if each.payback_year else tr("never")) for each in priced
    )
    rows = [
        money(tr("Break-even price a year"), "break_even_price", found),
        money(tr("Its price a year"), "yearly_price", priced),
        money(tr("Net present value"), "net_present_value", priced),
        [tr("Pays back in"), *years],
    ]
    return [row for row in rows if any(cell is not None for cell in row[1:])]
