"""The paper's experiment, for any solvers, budgets and seeds."""

import csv
import threading
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

from railplanner.model import InputError, Objective
from railplanner.model.paper_fleets import paper_fleet
from railplanner.paths import resource
from railplanner.simulation import simulate
from railplanner.solvers import SOLVERS, solve
from railplanner.text import all_of, tr


@dataclass(frozen=True, slots=True)
class Case:
    """Values are in days, or in thousands of PLN."""

    fleet: str
    months: int
    objective: Objective
    paper_fa: float
    paper_gardx: float
    fa: float
    best_known: float

    @property
    def name(self) -> str:
        return f"{self.fleet}-{self.months}-{self.objective}"

    def gain(self, value: float) -> float:
        return self.objective.gain(value, self.fa)


@dataclass(frozen=True, slots=True)
class Trial:
    case: str
    solver: str
    budget: float  # seconds
    threads: int
    seed: int


@dataclass(frozen=True, slots=True)
class Result:
    trial: Trial
    value: float
    evaluations: int


def paper_cases(words: Sequence[str] = ()) -> list[Case]:
    """The 24 cases, or those whose names hold all of `words`, such as "skoda-10" or "cost"."""
    with resource("paper-results.csv").open(encoding="utf-8", newline="") as file:
        cases = [
            Case(row[0], int(row[1]), Objective(row[2]), *map(float, row[3:]))
            for row in list(csv.reader(file))[1:]
        ]
    chosen = [case for case in cases if all(f"-{word}-" in f"-{case.name}-" for word in words)]
    if not chosen:
        raise InputError(
            tr(
                "no case matches {words}; they are named like {name}",
                code="unknown_name",
                words=all_of(words),
                name=cases[0].name,
            )
        )
    return chosen


def trials_for(
    cases: Sequence[Case],
    solvers: Sequence[str],
    budgets: Sequence[float],
    seeds: int,
    threads: int,
) -> list[Trial]:
    return [
        Trial(
            case.name, solver, float(budget), threads if SOLVERS[solver].uses_threads else 1, seed
        )
        for seed, case, solver, budget in product(range(seeds), cases, solvers, budgets)
    ]


def run_trial(case: Case, trial: Trial, cancel: threading.Event | None = None) -> Result | None:
    """None if it was cancelled, as a part of a budget is no result."""
    policy, size = case.fleet.split("-")
    project = paper_fleet(policy, int(size), case.months)
    run = solve(
        project,
        trial.solver,
        case.objective,
        seconds=trial.budget,
        seed=trial.seed,
        threads=trial.threads,
        cancel=cancel,
    )
    value = case.objective.value_of(simulate(project, run.plan).figures)
    unit = 1 if case.objective is Objective.AVAILABILITY else 1_000
    return None if run.stopped else Result(trial, value / unit, run.evaluations)
