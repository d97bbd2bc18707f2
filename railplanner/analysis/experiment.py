"""The paper's experiment, for any solvers, budgets and seeds. It goes on where it was stopped."""

import csv
import statistics
import threading
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product
from typing import Any

from railplanner.model import InputError, Objective
from railplanner.model.library import paper_fleet
from railplanner.paths import resource
from railplanner.simulation import simulate
from railplanner.solvers import solve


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
            f"no case matches {' and '.join(words)}; they are named like {cases[0].name}"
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
        Trial(case.name, solver, float(budget), threads if solver == "auto" else 1, seed)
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


def medians(results: Sequence[Result]) -> dict[str, dict[str, float]]:
    """The median value over the seeds, by column (solver and budget) and then by case."""
    values: dict[str, dict[str, list[float]]] = {}
    for result in results:
        trial = result.trial
        column = values.setdefault(f"{trial.solver} {trial.budget:g} s", {})
        column.setdefault(trial.case, []).append(result.value)
    return {
        name: {case: statistics.median(seeds) for case, seeds in column.items()}
        for name, column in values.items()
    }


def result_rows(
    cases: Sequence[Case], results: Sequence[Result]
) -> tuple[list[str], list[list[Any]]]:
    """Headers, and a row for each case and column with the median's value, gain and loss."""
    columns, rows = medians(results), []
    for case in cases:
        values = {
            name: column[case.name] for name, column in columns.items() if case.name in column
        }
        for name, numbers in zip(values, _standings(case, list(values.values())), strict=True):
            rows.append([case.fleet, case.months, str(case.objective), name, *numbers])
    return ["case", "months", "objective", "solver", "value", "gain", "loss"], rows


def _standings(case: Case, values: list[float]) -> list[tuple[float, float, float]]:
    most = max(map(case.gain, (case.fa, *values)))
    return [(value, case.gain(value), most - case.gain(value)) for value in values]


def markdown(cases: Sequence[Case], results: Sequence[Result]) -> str:
    """The paper's Tables II and III: each value, its gain over FA and its loss to the best."""
    columns = medians(results)
    cases = [case for case in cases if all(case.name in column for column in columns.values())]
    lines = []
    for objective, title in (
        (Objective.AVAILABILITY, "Availability, in days"),
        (Objective.COST, "Maintenance cost, in thousands of PLN"),
    ):
        headers = ["fleet", "months", "FA", "paper's GARDX"]
        headers += [f"{name}{part}" for name in columns for part in ("", ": gain", ": loss")]
        rows = [_row(case, columns) for case in cases if case.objective is objective]
        lines += [f"### {title}", "", *_table(headers, rows), ""] if rows else []
    headers = [
        "",
        "better than the paper's GARDX",
        "mean share of the best known gain",
        "least share",
    ]
    scores = [_score(name, cases, column) for name, column in columns.items() if cases]
    return "\n".join([*lines, "### Summary", "", *_table(headers, scores), ""])


def _row(case: Case, columns: dict[str, dict[str, float]]) -> list[str]:
    values = [column[case.name] for column in columns.values()]
    numbers = [case.months, case.fa, case.paper_gardx]
    numbers += [number for three in _standings(case, values) for number in three]
    return [case.fleet, *(f"{number:,.2f}".rstrip("0").rstrip(".") for number in numbers)]


def _score(name: str, cases: Sequence[Case], column: dict[str, float]) -> list[str]:
    shares = [case.gain(column[case.name]) / case.gain(case.best_known) for case in cases]
    wins = sum(case.gain(column[case.name]) > case.gain(case.paper_gardx) for case in cases)
    return [name, f"{wins} of {len(cases)}", f"{statistics.mean(shares):.1%}", f"{min(shares):.1%}"]


def _table(headers: list[str], rows: list[list[str]]) -> Iterator[str]:
    for cells in (headers, ["---"] + ["---:"] * (len(headers) - 1), *rows):
        yield f"| {' | '.join(cells)} |"
