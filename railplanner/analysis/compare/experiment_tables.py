"""The results of the paper's experiment, laid out as its tables."""

import statistics
from collections.abc import Iterator, Sequence
from typing import Any

from railplanner.analysis.compare.experiment import Case, Result
from railplanner.model import Objective
from railplanner.text import format_percent, plain, tr, trc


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


def result_rows(cases: Sequence[Case], results: Sequence[Result]) -> tuple[list[str], list[Any]]:
    """Headers, and a row for each case and column with the median's value, gain and loss."""
    columns, rows = medians(results), []
    for case in cases:
        for name, numbers in _standings(case, columns).items():
            rows.append([case.fleet, case.months, str(case.objective), name, *numbers])
    return ["case", "months", "objective", "solver", "value", "gain", "loss"], rows


def _standings(case: Case, columns: dict[str, dict[str, float]]) -> dict[str, tuple[float, ...]]:
    """The value, gain and loss in each column that has the case."""
    values = {name: column[case.name] for name, column in columns.items() if case.name in column}
    most = max(map(case.gain, (case.fa, *values.values())))
    return {name: (own, case.gain(own), most - case.gain(own)) for name, own in values.items()}


def markdown(cases: Sequence[Case], results: Sequence[Result]) -> str:
    """The paper's Tables II and III: each value, its gain over FA and its loss to the best."""
    columns = medians(results)
    cases = [case for case in cases if all(case.name in column for column in columns.values())]
    lines = []
    for objective, title in (
        (Objective.AVAILABILITY, tr("Availability, in days")),
        (Objective.COST, tr("Maintenance cost, in thousands of PLN")),
    ):
        headers = [trc("column", "fleet"), trc("column", "months"), "FA", tr("paper's GARDX")]
        for name in columns:
            headers += name, tr("{solver}: gain", solver=name), tr("{solver}: loss", solver=name)
        rows = [_row(case, columns) for case in cases if case.objective is objective]
        lines += [f"### {title}", "", *_table(headers, rows), ""] if rows else []
    headers = [
        "",
        tr("better than the paper's GARDX"),
        tr("mean share of the best known gain"),
        tr("least share"),
    ]
    scores = [_score(name, cases, column) for name, column in columns.items() if cases]
    return "\n".join([*lines, "### " + tr("Summary"), "", *_table(headers, scores), ""])


def _row(case: Case, columns: dict[str, dict[str, float]]) -> list[str]:
    numbers = [case.months, case.fa, case.paper_gardx]
    numbers += [number for three in _standings(case, columns).values() for number in three]
    return [case.fleet, *(plain(round(number, 2)) for number in numbers)]


def _score(name: str, cases: Sequence[Case], column: dict[str, float]) -> list[str]:
    shares = [case.gain(column[case.name]) / case.gain(case.best_known) for case in cases]
    wins = sum(case.gain(column[case.name]) > case.gain(case.paper_gardx) for case in cases)
    won = tr("{wins} of {cases}", wins=wins, cases=len(cases))
    return [name, won, format_percent(statistics.mean(shares), 1), format_percent(min(shares), 1)]


def _table(headers: list[str], rows: list[list[str]]) -> Iterator[str]:
    for cells in (headers, ["---"] + ["---:"] * (len(headers) - 1), *rows):
        yield f"| {' | '.join(cells)} |"
