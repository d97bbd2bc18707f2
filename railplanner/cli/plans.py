"""The commands that simulate a plan and find a better one."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated

from typer import Option

from railplanner import simulation, solvers
from railplanner.analysis.compare.runs import is_worse
from railplanner.analysis.wording import COMPILING, Wording, left_out_in_words
from railplanner.cli import console, options
from railplanner.cli.options import csv_style
from railplanner.cli.project_files import add_runs, open_case, open_valid, run_named
from railplanner.files.atomic import require_writable
from railplanner.files.tables.export.tables import export_results
from railplanner.files.tables.import_plan import read_plan
from railplanner.model import InputError, Objective
from railplanner.model.checks.notices import unpriced_warning
from railplanner.simulation import Outcome

_MOST_LISTED = 10


def simulate(
    fleet: options.Fleet,
    schedule: Annotated[Path | None, Option(metavar="FILE.csv", help="A plan to simulate.")] = None,
    run: Annotated[str | None, Option(metavar="NAME", help="A saved run to simulate.")] = None,
    as_json: options.Json = False,
    export: options.Export = None,
    excel: options.Excel = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
    hidden: options.Hidden = None,
    variant: options.Variant = None,
) -> None:
    """Show the figures of a plan, or of the baseline. The project is not changed."""
    if schedule and run is not None:
        raise InputError("give --schedule or --run, not both")
    project = open_valid(fleet, variant)
    plan = None
    if schedule:
        plan, skipped = read_plan(
            project, schedule, options.read_options(None, date_order, encoding, hidden)
        )
        console.tell_skipped(skipped)
    elif run is not None:
        saved = run_named(project, run)
        plan = saved.plan
        if not project.is_current(saved):
            console.warn(
                [f"'{run}' was made for other inputs; it is fitted to today's and simulated anew"]
            )
            plan = simulation.fit_plan(project, plan)
    outcome = simulation.simulate(project, plan)
    warn_of_trouble(outcome)
    if export:
        export_results(outcome, export, csv_style(excel))
    if as_json:
        console.print_json(asdict(outcome.figures))
    else:
        baseline = simulation.simulate(project).figures if plan else None
        console.print_figures(Wording.of(project), outcome.figures, baseline)


def solve(
    fleet: options.Fleet,
    solver: Annotated[str, Option(metavar="|".join(solvers.SOLVERS))] = solvers.DEFAULT_SOLVER,
    objective: options.Goal = Objective.TOTAL,
    seconds: options.Seconds = None,
    evaluations: options.Evaluations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    robust: Annotated[
        float,
        Option(metavar="PERCENT", help="Allow for km that vary so much, failures and overruns."),
    ] = 0,
    drift: options.Drift = 0,
    start_from: Annotated[
        str | None, Option(metavar="NAME", help="Go on from a saved run.")
    ] = None,
    fixed_months: Annotated[
        int, Option(metavar="N", help="Keep the first months as they are.")
    ] = 0,
    parameter: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help="For the solver.")
    ] = None,
    name: Annotated[str | None, Option(help="The run's name.")] = None,
    as_json: options.Json = False,
    export: options.Export = None,
    excel: options.Excel = None,
    variant: options.Variant = None,
) -> None:
    """Search for a better plan (for 10 s unless told), and add it to the project as a run."""
    with console.interruptible() as cancel:
        opened = open_case(fleet, variant)
        project = opened.project
        require_writable(fleet)
        if objective is Objective.TOTAL and (unpriced := unpriced_warning(project)):
            console.warn([unpriced])
        words, announced = Wording.of(project), not simulation.simulator_is_compiled()
        with console.progress_bar("Searching") as show:

            def report(update: solvers.Progress) -> None:
                if update.best:
                    show(update.fraction, words.objective(objective, update.best.value))
                elif not announced:
                    console.note(COMPILING)

            run = solvers.solve(
                project,
                solver,
                objective,
                seconds=seconds,
                evaluations=evaluations,
                seed=seed,
                threads=threads,
                robust=robust,
                drift=drift,
                start=None if start_from is None else run_named(project, start_from).plan,
                fixed_months=fixed_months,
                parameters=options.named_numbers("--parameter", parameter, "mix=0.2"),
                progress=report,
                cancel=cancel,
            )
        (run,), failure = add_runs(opened, [replace(run, name=name or run.name)])
    outcome, baseline = simulation.simulate(project, run.plan), simulation.simulate(project).figures
    if not failure:
        console.note(
            f"{'Stopped early; saved' if run.stopped else 'Saved'} as the run '{run.name}'."
        )
    if is_worse(objective, run.figures, baseline) and not (robust or drift):
        console.warn([f"this plan of {solver} is worse than the baseline"])
    warn_of_trouble(outcome)
    if as_json:
        search = {"evaluations": run.evaluations, "seconds": run.seconds}
        console.print_json(asdict(run.figures) | search | {"baseline": asdict(baseline)})
    else:
        console.print_figures(words, run.figures, baseline)
        print(words.origin(run))
    problems = [*failure.problems] if failure else []
    try:
        if export:
            export_results(outcome, export, csv_style(excel))
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)


def warn_of_trouble(outcome: Outcome) -> None:
    """Overload, bookings that lapsed, and limits that were passed."""
    project, words = outcome.project, Wording.of(outcome.project)
    console.tell_skipped(filter(None, [left_out_in_words(project)]))
    may_pass = project.held_levels or any(level.tolerance_percent for level in project.policies)
    lists = (
        [
            f"{o.workshop} is overloaded from {o.first} to {o.last}: {', '.join(o.vehicles[:12])}"
            for o in (outcome.overloads if outcome.figures.overload_days else ())
        ],
        [
            f"{b.vehicle}'s {b.level}, booked for {b.day}, lapses: it is not in reach then"
            for b in (outcome.lapsed if outcome.plan.bookings else ())
        ],
        [
            f"{use.vehicle} runs past its {use.level} by {words.excess(use)} until {use.until}, "
            f"by {use.allowed_by}"
            for use in (outcome.limits_passed if may_pass else ())
        ],
    )
    for lines in lists:
        more = len(lines) - _MOST_LISTED
        console.warn(
            lines[:_MOST_LISTED] + [f"and {more:,} more; --export lists them all"] * (more > 0)
        )
