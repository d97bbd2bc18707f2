"""The commands that test a plan, weigh alternatives, keep it alive and report on it."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from railplanner.analysis import plan_tables
from railplanner.analysis.budget import figures_as_json
from railplanner.analysis.compare.tradeoffs import Against, trade_offs
from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.risk import sensitivity as varying
from railplanner.analysis.wording import Wording
from railplanner.cli import console, options
from railplanner.cli.project_files import (
    add_runs,
    current_run,
    open_case,
    readings_in,
    refuse_to_replace,
    require_pdf,
)
from railplanner.files import rail
from railplanner.files.atomic import require_writable
from railplanner.files.report import report_warnings, titled, write_report
from railplanner.files.tables.export.csv_file import cell_text
from railplanner.files.tables.export.tables import export_sensitivity
from railplanner.files.tables.options import ReadOptions
from railplanner.history.roll_forward import roll_forward
from railplanner.model import InputError, Objective, Project, Run
from railplanner.model.dates import start_month
from railplanner.simulation import baseline_plan, simulate
from railplanner.solvers import DEFAULT_SOLVER
from railplanner.text import format_number, tr, trc, trn

_AGAINST_LABELS = {
    Against.AVAILABILITY: tr("Availability"),
    Against.REASSIGNMENTS: tr("Reassignments"),
}


def _vary(
    project: Project, run: Run, objective: Objective | None, **how: Any
) -> varying.Sensitivity:
    with console.interruptible() as cancel, console.progress_bar(tr("Simulating")) as show:
        return varying.sensitivity(
            project, run.plan, objective or run.objective, progress=show, cancel=cancel, **how
        )


def sensitivity(
    fleet: options.Fleet,
    run: options.RunName = None,
    percent: options.Percent = 5,
    drift: options.Drift = 0,
    scenarios: options.Scenarios = 1_000,
    objective: Annotated[Objective | None, Option(help=tr("By default the run's own."))] = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    export: Annotated[Path | None, Option(metavar="FOLDER", help=tr("Write the tables."))] = None,
    threads: options.Threads = None,
    variant: options.Variant = None,
) -> None:
    project = open_case(fleet, variant).project
    chosen = current_run(project, run)
    how = {"percent": percent, "drift": drift, "scenarios": scenarios, "seed": seed}
    result = _vary(project, chosen, objective, threads=threads, **how)
    if export:
        export_sensitivity(result, export)
    if as_json:
        content = asdict(result) | {"scenarios": len(result.savings)}
        del content["savings"]
        savings = {
            f"{key}_saving": getattr(result, key) for key in ("mean", "median", "low", "high")
        }
        keys = "waiting_days", "overload_days", "hire_days"
        means = {f"mean_{key}": getattr(result.both[0].mean, key) for key in keys}
        console.print_json(savings | {"chance": result.chance} | means | content)
        return
    words = Wording.of(project)
    print(result.in_words(words))
    for title, rows in result.tables(words):
        print(f"\n{title}")
        console.print_table(rows, left=2)


def tradeoffs(
    fleet: options.Fleet,
    against: Annotated[
        Against, Option(help=tr("What cost is traded against."))
    ] = Against.AVAILABILITY,
    objective: Annotated[
        Objective, Option(metavar="total|cost", help=tr("Which cost."))
    ] = Objective.TOTAL,
    points: Annotated[int, Option(metavar="N", help=tr("How many searches to make."))] = 8,
    seconds: options.Seconds = None,
    evaluations: options.Evaluations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    as_json: options.Json = False,
    variant: options.Variant = None,
) -> None:
    opened = open_case(fleet, variant, [DEFAULT_SOLVER])
    project = opened.project
    require_writable(fleet)
    budget = options.budget(seconds, evaluations, seed, threads)
    with console.interruptible() as cancel:
        with console.progress_bar(tr("Searching")) as show:
            runs = trade_offs(
                project, against, objective, points=points, progress=show, cancel=cancel, **budget
            )
        runs, failure = add_runs(opened, runs)
    if as_json:
        plans = [{"run": r.name} | figures_as_json(simulate(project, r.plan)) for r in runs]
        console.print_json({"plans": plans})
    else:
        words = Wording.of(project)
        costs = [objective.value_of(run.figures) for run in runs]
        others = [format_number(against.value_of(run.figures), 2) for run in runs]
        listing = Listing(
            Column("run", trc("a saved search", "Run"), [run.name for run in runs]),
            Column("cost", words.label_of(objective), costs, words.money),
            Column(against, _AGAINST_LABELS[against], others),
        )
        console.print_listing(listing)
    if failure:
        raise failure


def replan(
    fleet: options.Fleet,
    later: Annotated[Path, Argument(metavar="LATER.rail", help=tr("The new project."))],
    start: Annotated[str, Option(metavar="2025-01", help=tr("The new first month."))],
    run: Annotated[
        str | None,
        Option(metavar="NAME", help=tr("The plan that was followed; by default the last run.")),
    ] = None,
    months: Annotated[int | None, Option(help=tr("By default the horizon keeps its end."))] = None,
    readings: options.Readings = None,
    decimal: options.Decimal = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
    hidden: options.Hidden = None,
    answer: options.Answers = None,
    mapping: options.Mapping = None,
    as_of: options.AsOf = None,
    as_json: options.Json = False,
    force: options.Force = False,
    variant: options.Variant = None,
) -> None:
    if later.resolve() == fleet.resolve():
        raise InputError(
            tr(
                "the later project needs a file of its own, so that the earlier one is kept",
                code="same_file",
            )
        )
    refuse_to_replace(later, force)
    project = open_case(fleet, variant).project
    plan = current_run(project, run).plan if run or project.runs else baseline_plan(project)
    how = ReadOptions(
        decimal, date_order, encoding, hidden=hidden, as_of=as_of, answers=options.answers(answer)
    )
    found = readings_in(project, readings, start_month(start), how, mapping)
    result = roll_forward(project, plan, start, months=months, readings=found)
    console.tell_skipped(result.notes)
    rail.save(result.project, later)
    if as_json:
        console.print_json({"differences": [asdict(item) for item in result.differences]})
        return
    length, first = result.project.months, result.project.start
    print(
        trn(
            "{path}: {count} month from {start}",
            "{path}: {count} months from {start}",
            length,
            path=later,
            start=first,
        )
    )
    if result.differences:
        console.print_listing(plan_tables.differences(result.differences, cell_text), left=2)


def report(
    fleet: options.Fleet,
    pdf: Annotated[Path, Argument(metavar="REPORT.pdf")],
    run: options.RunName = None,
    percent: Annotated[
        float | None,
        Option("--sensitivity", metavar="PERCENT", help=tr("Add a sensitivity analysis.")),
    ] = None,
    drift: options.Drift = 0,
    scenarios: options.Scenarios = 1_000,
    seed: options.Seed = 0,
    variant: options.Variant = None,
) -> None:
    require_pdf(pdf)
    project = titled(open_case(fleet, variant).project, variant)
    chosen, result = current_run(project, run), None
    if percent is not None:
        result = _vary(
            project, chosen, None, percent=percent, drift=drift, scenarios=scenarios, seed=seed
        )
    write_report(project, chosen, pdf, result)
    console.warn(*report_warnings(project, chosen))
