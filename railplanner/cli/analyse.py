"""The commands that test a plan, weigh alternatives, keep it alive and report on it."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from railplanner.analysis.compare.runs import evaluated_again
from railplanner.analysis.compare.tradeoffs import Against, trade_offs
from railplanner.analysis.risk import sensitivity as varying
from railplanner.analysis.wording import OBJECTIVE_LABELS, Wording
from railplanner.cli import console, options
from railplanner.cli.project_files import (
    add_runs,
    open_case,
    open_valid,
    refuse_to_replace,
    run_named,
)
from railplanner.files import rail
from railplanner.files.atomic import require_writable
from railplanner.files.report import report_warnings, titled, write_report
from railplanner.files.tables.export.csv_file import cell_text
from railplanner.files.tables.export.tables import export_sensitivity
from railplanner.files.tables.import_readings import read_mapped, read_readings
from railplanner.history.roll_forward import roll_forward
from railplanner.model import InputError, Objective, Project, Run
from railplanner.model.dates import start_month
from railplanner.simulation import baseline_plan
from railplanner.text import format_number


def current_run(project: Project, name: str | None) -> Run:
    run = run_named(project, name)
    if project.is_current(run):
        return run
    console.warn([f"'{run.name}' was made for other inputs; it is fitted to today's"])
    return evaluated_again(project, run)


def _vary(
    project: Project, run: Run, objective: Objective | None, **how: Any
) -> varying.Sensitivity:
    with console.interruptible() as cancel, console.progress_bar("Simulating") as show:
        return varying.sensitivity(
            project, run.plan, objective or run.objective, progress=show, cancel=cancel, **how
        )


def sensitivity(
    fleet: options.Fleet,
    run: options.RunName = None,
    percent: options.Percent = 5,
    drift: options.Drift = 0,
    scenarios: options.Scenarios = 1_000,
    objective: Annotated[Objective | None, Option(help="By default the run's own.")] = None,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    export: Annotated[Path | None, Option(metavar="FOLDER", help="Write the tables.")] = None,
    threads: options.Threads = None,
    variant: options.Variant = None,
) -> None:
    """Simulate a run and the baseline under the same random mileages, failures and overruns."""
    project = open_valid(fleet, variant)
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
    against: Annotated[Against, Option(help="What cost is traded against.")] = Against.AVAILABILITY,
    objective: Annotated[
        Objective, Option(metavar="total|cost", help="Which cost.")
    ] = Objective.TOTAL,
    points: Annotated[int, Option(metavar="N", help="How many searches to make.")] = 8,
    seconds: options.Seconds = None,
    evaluations: options.Evaluations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    as_json: options.Json = False,
    variant: options.Variant = None,
) -> None:
    """Add runs of which none is better in both ways. It takes 30 s unless told."""
    opened = open_case(fleet, variant)
    project = opened.project
    require_writable(fleet)
    console.warn_of_compiling()
    with console.interruptible() as cancel:
        with console.progress_bar("Searching") as show:
            runs = trade_offs(
                project,
                against,
                objective,
                seconds=seconds,
                evaluations=evaluations,
                points=points,
                seed=seed,
                threads=threads,
                progress=show,
                cancel=cancel,
            )
        runs, failure = add_runs(opened, runs)
    _print_front(project, runs, objective, against, as_json)
    if failure:
        raise failure


def _print_front(
    project: Project, runs: list[Run], objective: Objective, against: Against, as_json: bool
) -> None:
    if as_json:
        console.print_json({"plans": [{"run": run.name} | asdict(run.figures) for run in runs]})
        return
    words = Wording.of(project)
    rows = [
        [
            run.name,
            words.money(objective.value_of(run.figures)),
            format_number(against.value_of(run.figures), 2),
        ]
        for run in runs
    ]
    console.print_table([["Run", OBJECTIVE_LABELS[objective], against.capitalize()], *rows])


def replan(
    fleet: options.Fleet,
    later: Annotated[
        Path, Argument(metavar="LATER.rail", help="The new project.", show_default=False)
    ],
    start: Annotated[
        str, Option(metavar="2025-01", help="The new first month.", show_default=False)
    ],
    run: Annotated[
        str | None,
        Option(metavar="NAME", help="The plan that was followed; by default the last run."),
    ] = None,
    months: Annotated[int | None, Option(help="By default the horizon keeps its end.")] = None,
    readings: Annotated[
        list[Path] | None,
        Option(metavar="FILE", help="Odometers or completed visits; may be repeated."),
    ] = None,
    decimal: options.Decimal = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
    hidden: options.Hidden = None,
    mapping: options.Mapping = None,
    as_of: options.AsOf = None,
    as_json: options.Json = False,
    force: options.Force = False,
    variant: options.Variant = None,
) -> None:
    """Move the start to a later month, in a new file. Then 'solve' goes on from the old plan."""
    if later.resolve() == fleet.resolve():
        raise InputError(
            "the later project needs a file of its own, so that the earlier one is kept"
        )
    refuse_to_replace(later, force)
    project = open_valid(fleet, variant)
    plan = current_run(project, run).plan if run or project.runs else baseline_plan(project)
    if (mapping or as_of) and not (readings and mapping):
        raise InputError("--mapping needs --readings, and --as-of needs both")
    found, how = [], options.read_options(decimal, date_order, encoding, hidden, as_of)
    for path in readings or ():
        rows, skipped = (
            read_mapped(project, path, mapping, start_month(start), how)
            if mapping
            else read_readings(project, path, how)
        )
        found += rows
        console.tell_skipped(skipped)
    result = roll_forward(project, plan, start, months=months, readings=found)
    console.tell_skipped(result.notes)
    rail.save(result.project, later)
    if as_json:
        console.print_json({"differences": [asdict(item) for item in result.differences]})
        return
    print(f"{later}: {result.project.months} months from {result.project.start}")
    table = [
        [d.vehicle, d.column, cell_text(d.planned), cell_text(d.actual)] for d in result.differences
    ]
    if table:
        console.print_table([["Vehicle", "Column", "Planned", "Actual"], *table], left=2)


def report(
    fleet: options.Fleet,
    pdf: Annotated[Path, Argument(metavar="REPORT.pdf", show_default=False)],
    run: options.RunName = None,
    percent: Annotated[
        float | None, Option("--sensitivity", metavar="PERCENT", help="Add a sensitivity analysis.")
    ] = None,
    drift: options.Drift = 0,
    scenarios: options.Scenarios = 1_000,
    seed: options.Seed = 0,
    variant: options.Variant = None,
) -> None:
    """Write a PDF report on a run."""
    if pdf.suffix.lower() != ".pdf":
        raise InputError(f"{pdf}: a report's name must end in .pdf")
    project = titled(open_valid(fleet, variant), variant)
    chosen, result = current_run(project, run), None
    if percent is not None:
        result = _vary(
            project, chosen, None, percent=percent, drift=drift, scenarios=scenarios, seed=seed
        )
    write_report(project, chosen, pdf, result)
    console.warn(report_warnings(project, chosen))
