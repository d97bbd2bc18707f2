"""The commands that simulate a plan, show its visits, and find a better one."""

from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Option

from railplanner import simulation, solvers
from railplanner.analysis import forecasts
from railplanner.analysis.budget import figures_as_json, overspent
from railplanner.analysis.compare.runs import is_worse
from railplanner.analysis.explain.bookings import OUTSIDE, missed_bookings
from railplanner.analysis.explain.steps import discarded_in_words, steps_to
from railplanner.analysis.revision.revision import Revision
from railplanner.analysis.risk.ranges import errors_in_words, ranges_listing, visit_ranges
from railplanner.analysis.wording import Wording, left_out_in_words
from railplanner.cli import console, options
from railplanner.cli.options import csv_style
from railplanner.cli.project_files import add_runs, chosen_plan, open_case, run_named
from railplanner.files.atomic import require_writable
from railplanner.files.calendars import export_calendar
from railplanner.files.tables.export.tables import (
    export_results,
    export_table,
    forecast_table,
    out_table,
)
from railplanner.files.tables.import_plan import read_plan
from railplanner.files.tables.options import ReadOptions
from railplanner.history.paces import fleet_errors
from railplanner.model import Booking, InputError, Objective
from railplanner.model.checks.notices import unpriced_warning
from railplanner.simulation import LimitPassed, Outcome
from railplanner.text import tr, trn

_MOST_LISTED = 10
_MONTHS_SHOWN = 12


def forecast(
    fleet: options.Fleet,
    run: options.FollowedRun = None,
    lightest: Annotated[
        str | None, Option("--from-level", metavar="LEVEL", help=tr("Leave out the lighter ones."))
    ] = None,
    months: Annotated[
        int | None, Option(help=tr("By default 12 are shown, and all are exported."))
    ] = None,
    export: options.ExportTable = None,
    calendar: Annotated[
        Path | None, Option(metavar="FILE.ics", help=tr("Write the heavy visits for a calendar."))
    ] = None,
    excel: options.Excel = None,
    variant: options.Variant = None,
    ranges: Annotated[
        bool, Option("--ranges", help=tr("List the heavy visits with their likely dates instead."))
    ] = False,
    vehicle_type: Annotated[
        str | None, Option("--type", help=tr("Only the vehicles of this type."))
    ] = None,
) -> None:
    project = open_case(fleet, variant).project
    plan = chosen_plan(project, run)
    outcome = simulation.simulate(project, plan)
    shown = forecasts.forecast(
        outcome, lightest, _MONTHS_SHOWN if months is None else months, vehicle_type
    )
    _warn_of_trouble(outcome)
    if calendar:
        export_calendar(outcome, calendar)
    if ranges:
        spans = [each for each in visit_ranges(project, plan) if each.vehicle in shown.vehicles]
        last = shown.months[-1].last_day
        if export:
            listing = ranges_listing([each for each in spans if not months or each.planned <= last])
            export_table(out_table("ranges", listing), export, csv_style(excel))
        console.print_listing(ranges_listing([s for s in spans if s.planned <= last]), left=2)
        print(errors_in_words(fleet_errors(project)))
        return
    if export:
        table = forecast_table(forecasts.forecast(outcome, lightest, months, vehicle_type))
        export_table(table, export, csv_style(excel))
    rows = [list(map(str, row)) for row in ((tr("Vehicle"), *shown.months), *shown.shown_rows())]
    console.print_table(rows)
    if shown.has_assumptions:
        print(forecasts.ASSUMED_NOTE)


def simulate(
    fleet: options.Fleet,
    schedule: Annotated[
        Path | None, Option(metavar="FILE.csv", help=tr("A plan to simulate."))
    ] = None,
    run: Annotated[str | None, Option(metavar="NAME", help=tr("A saved run to simulate."))] = None,
    as_json: options.Json = False,
    export: options.Export = None,
    excel: options.Excel = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
    hidden: options.Hidden = None,
    variant: options.Variant = None,
) -> None:
    if schedule and run is not None:
        raise InputError(tr("give --schedule or --run, not both", code="bad_options"))
    project = open_case(fleet, variant).project
    plan = None
    if schedule:
        how = ReadOptions(date_order=date_order, encoding=encoding, hidden=hidden)
        plan, skipped = read_plan(project, schedule, how)
        console.tell_skipped(skipped)
    elif run is not None:
        saved = run_named(project, run)
        plan = saved.plan
        if not project.is_current(saved):
            console.warn(
                tr(
                    "'{run}' was made for other inputs; it is fitted to today's and simulated anew",
                    run=run,
                )
            )
            plan = simulation.fit_plan(project, plan)
    outcome = simulation.simulate(project, plan)
    _warn_of_trouble(outcome)
    if export:
        export_results(outcome, export, csv_style(excel))
    if as_json:
        console.print_json(figures_as_json(outcome))
    else:
        baseline = simulation.simulate(project).figures if plan else None
        console.print_figures(project, outcome.figures, baseline)


def solve(
    fleet: options.Fleet,
    solver: Annotated[str, Option(metavar="|".join(solvers.SOLVERS))] = solvers.DEFAULT_SOLVER,
    objective: Annotated[Objective, Option(help=tr("What to optimise."))] = Objective.TOTAL,
    seconds: options.Seconds = None,
    evaluations: options.Evaluations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    robust: Annotated[
        float,
        Option(
            metavar="PERCENT", help=tr("Allow for km that vary so much, failures and overruns.")
        ),
    ] = 0,
    drift: options.Drift = 0,
    start_from: Annotated[
        str | None, Option(metavar="NAME", help=tr("Go on from a saved run."))
    ] = None,
    fixed_months: Annotated[
        int, Option(metavar="N", help=tr("Keep the first months as they are."))
    ] = 0,
    parameter: Annotated[
        list[str] | None, Option(metavar="NAME=VALUE", help=tr("For the solver."))
    ] = None,
    name: Annotated[str | None, Option(help=tr("The run's name."))] = None,
    as_json: options.Json = False,
    export: options.Export = None,
    excel: options.Excel = None,
    variant: options.Variant = None,
    afresh: Annotated[
        bool, Option("--afresh", help=tr("Plan as if nothing had been agreed."))
    ] = False,
    keep_jobs: Annotated[
        bool, Option("--keep-jobs", help=tr("Only book slots, and change no job."))
    ] = False,
) -> None:
    with console.interruptible() as cancel:
        opened = open_case(fleet, variant, [solver])
        project = opened.project
        require_writable(fleet)
        if objective is Objective.TOTAL and (unpriced := unpriced_warning(project)):
            console.warn(unpriced)
        words = Wording.of(project)
        with console.progress_bar(tr("Searching")) as show:

            def report(update: solvers.Progress) -> None:
                if update.best:
                    show(update.fraction, words.objective(objective, update.best.value))

            run = solvers.solve(
                project,
                solver,
                objective,
                **options.budget(seconds, evaluations, seed, threads),
                robust=robust,
                drift=drift,
                start=None if start_from is None else run_named(project, start_from).plan,
                fixed_months=fixed_months,
                parameters=options.named_numbers("--parameter", parameter, "mix=0.2"),
                progress=report,
                cancel=cancel,
                afresh=afresh,
                keep_jobs=keep_jobs,
            )
        (run,), failure = add_runs(opened, [replace(run, name=name or run.name)])
    outcome, baseline = simulation.simulate(project, run.plan), simulation.simulate(project)
    if not failure and run.stopped:
        console.note(tr("Stopped early; saved as the run '{run}'.", run=run.name))
    elif not failure:
        console.note(tr("Saved as the run '{run}'.", run=run.name))
    if is_worse(objective, run.figures, baseline.figures) and not (robust or drift):
        console.warn(tr("this plan of {solver} is worse than the baseline", solver=solver))
    if run.discarded:
        console.note(discarded_in_words(run, words))
    _warn_of_trouble(outcome)
    if as_json:
        search = {
            "evaluations": run.evaluations,
            "seconds": run.seconds,
            "baseline": figures_as_json(baseline),
            "slots_booked": run.steps and asdict(run.steps.slots_booked),
            "discarded": run.discarded and asdict(run.discarded),
        }
        console.print_json(figures_as_json(outcome) | search)
    else:
        console.print_figures(project, run.figures, baseline.figures)
        if steps := steps_to(run, project, baseline.figures):
            console.print_table([(s.label, words.rough_money(s.total), s.change) for s in steps])
        print(words.origin(run))
        if project.agreed:
            print(Revision(project, run.plan).in_words())
    problems = [*failure.problems] if failure else []
    try:
        if export:
            export_results(outcome, export, csv_style(excel))
    except InputError as error:
        problems += error.problems
    if problems:
        raise InputError(problems)


def _warn_of_trouble(outcome: Outcome) -> None:
    """Caps that are passed, overload, bookings that lapse or are missed, and limits passed."""
    project, words = outcome.project, Wording.of(outcome.project)
    console.tell_skipped(filter(None, [left_out_in_words(project)]))
    _warn_of_first(overspent(outcome))
    if outcome.figures.overload_days:
        _warn_of_first(
            [
                tr(
                    "{workshop} is overloaded from {first} to {last}: {vehicles}",
                    workshop=o.workshop,
                    first=o.first,
                    last=o.last,
                    vehicles=", ".join(o.vehicles[:12]),
                )
                for o in outcome.overloads
            ]
        )
    if outcome.firm_bookings:
        _warn_of_first([str(each) for each in missed_bookings(outcome) if each.reason != OUTSIDE])
    if outcome.plan.bookings:
        _warn_of_first([_lapse_in_words(b) for b in outcome.lapsed])
    if project.held_levels or any(level.tolerance_percent for level in project.policies):
        _warn_of_first([_in_words(use, words.excess(use)) for use in outcome.limits_passed])


def _lapse_in_words(booking: Booking) -> str:
    told: dict[str, Any] = {"vehicle": booking.vehicle, "level": booking.level, "day": booking.day}
    if not booking.workshop:
        return tr("{vehicle}'s {level}, booked for {day}, lapses: it is not in reach then", **told)
    return tr(
        "{vehicle}'s {level}, booked for {day}, lapses: it is not in reach, or {workshop} is full",
        workshop=booking.workshop,
        **told,
    )


def _in_words(use: LimitPassed, excess: str) -> str:
    places = {"vehicle": use.vehicle, "level": use.level, "excess": excess, "day": use.until}
    if use.allowed_by == "tolerance":
        return tr("{vehicle} runs past its {level} by {excess} until {day}, by tolerance", **places)
    return tr("{vehicle} runs past its {level} by {excess} until {day}, by extension", **places)


def _warn_of_first(lines: list[str]) -> None:
    console.warn(*lines[:_MOST_LISTED])
    if (more := len(lines) - _MOST_LISTED) > 0:
        console.warn(
            trn(
                "and {count} more; --export lists them all",
                "and {count} more; --export lists them all",
                more,
            )
        )
