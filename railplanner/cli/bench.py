"""The command that repeats the paper's experiment."""

import csv
import io
from dataclasses import astuple
from pathlib import Path
from typing import Annotated

from typer import Option

from railplanner import solvers
from railplanner.analysis.compare.experiment import (
    Result,
    Trial,
    paper_cases,
    run_trial,
    trials_for,
)
from railplanner.analysis.compare.experiment_tables import markdown, result_rows
from railplanner.cli import console, options
from railplanner.files.atomic import read_bytes, write_folder
from railplanner.files.lookup import exists
from railplanner.files.tables.export.csv_file import OutTable, csv_bytes
from railplanner.model import InputError
from railplanner.solvers.registry import solver_named
from railplanner.solvers.requests import check_budget
from railplanner.text import tr, trn

_HEADERS = ["case", "solver", "seconds", "threads", "seed", "value", "evaluations"]


def bench(
    out: Annotated[
        Path, Option(metavar="FOLDER", help=tr("For trials.csv, results.csv and results.md."))
    ] = Path("bench"),
    solver: Annotated[
        list[str] | None, Option(help=tr("May be repeated; by default auto."))
    ] = None,
    seconds: Annotated[
        list[float] | None,
        Option("--time", metavar="SECONDS", help=tr("May be repeated; by default 10.")),
    ] = None,
    seeds: Annotated[
        int, Option(min=1, max=1_000, help=tr("Seeds from 0 on; tables give the median."))
    ] = 3,
    case: Annotated[
        list[str] | None,
        Option(metavar="WORD", help=tr("Only cases with each word: skoda-10, 60, cost.")),
    ] = None,
    threads: options.Threads = None,
) -> None:
    names, budgets = solver or [solvers.DEFAULT_SOLVER], seconds or [10.0]
    for budget in budgets:
        check_budget(budget, None, 0, threads)
    cases = paper_cases(case or ())
    names = [solver_named(name).name for name in names]
    trials = trials_for(cases, names, budgets, seeds, threads or solvers.available_cores())
    by_name = {each.name: each for each in cases}
    done = _read(out / "trials.csv")
    console.warn_of_compiling(*names)
    with console.interruptible() as cancel, console.progress_bar(tr("Benchmark")) as show:
        for number, trial in enumerate(trials):
            remark = tr(
                "{case}, {solver}, seed {seed}",
                case=trial.case,
                solver=trial.solver,
                seed=str(trial.seed),
            )
            show(number / len(trials), remark)
            if trial not in done and (result := run_trial(by_name[trial.case], trial, cancel)):
                done[trial] = result
                rows = [[*astuple(r.trial), r.value, r.evaluations] for r in done.values()]
                write_folder(out, {"trials.csv": csv_bytes(OutTable("", _HEADERS, rows))})
            if cancel.is_set():
                console.note(
                    trn(
                        "Stopped after {done} of {count} trial; the same command goes on.",
                        "Stopped after {done} of {count} trials; the same command goes on.",
                        len(trials),
                        done=number,
                    )
                )
                break
    results = [done[trial] for trial in trials if trial in done]
    text = markdown(cases, results)
    table = OutTable("", *result_rows(cases, results))
    write_folder(out, {"results.md": text.encode(), "results.csv": csv_bytes(table)})
    print(text)


def _read(path: Path) -> dict[Trial, Result]:
    if not exists(path):
        return {}
    rows = list(csv.reader(io.StringIO(read_bytes(path, 2**26).decode(errors="replace"))))
    found = {}
    for number, row in enumerate(rows[1:], 2):
        try:
            case, solver, budget, threads, seed, value, evaluations = row
            trial = Trial(case, solver, float(budget), int(threads), int(seed))
            found[trial] = Result(trial, float(value), int(evaluations))
        except ValueError:
            raise InputError(
                tr(
                    "{path}, row {number}: is not a trial of this benchmark",
                    code="cannot_read",
                    path=path,
                    number=str(number),
                )
            ) from None
    return found
