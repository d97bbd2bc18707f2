"""The command that shows a plan's budget."""

from dataclasses import asdict
from typing import Annotated

from typer import Option

from railplanner.analysis.budget import budget_years, overspent
from railplanner.analysis.budget_sheet import budget_sheet, texts_of
from railplanner.analysis.compare.variants import usual_objective
from railplanner.analysis.risk.sensitivity import sensitivity
from railplanner.cli import console, options
from railplanner.cli.project_files import chosen_plan, open_case
from railplanner.files.tables.export.budget import export_budget
from railplanner.simulation import simulate
from railplanner.text import sentences, tr


def budget(
    fleet: options.Fleet,
    run: options.FollowedRun = None,
    scenarios: Annotated[
        int, Option(metavar="N", help=tr("Add the range over so many scenarios of a bad year."))
    ] = 0,
    percent: options.Percent = 5,
    drift: options.Drift = 0,
    seed: options.Seed = 0,
    as_json: options.Json = False,
    export: options.ExportTable = None,
    excel: options.Excel = None,
    variant: options.Variant = None,
) -> None:
    project, tested = open_case(fleet, variant).project, None
    plan = chosen_plan(project, run)
    baseline = simulate(project)
    outcome = baseline if plan == baseline.plan else simulate(project, plan)
    console.warn(*overspent(outcome))
    if scenarios:
        with console.interruptible() as cancel, console.progress_bar(tr("Simulating")) as show:
            tested = sensitivity(
                project,
                plan,
                usual_objective(project),
                percent=percent,
                drift=drift,
                scenarios=scenarios,
                seed=seed,
                progress=show,
                cancel=cancel,
            )
    if export:
        export_budget(outcome, export, tested, options.csv_style(excel))
    sheet = budget_sheet(outcome, baseline, tested.plan if tested else None)
    if as_json:
        lines = {line.key: line.cells for line in sheet.lines}
        console.print_json({"years": list(map(asdict, budget_years(outcome))), "lines": lines})
        return
    print(sheet.title)
    console.print_table(texts_of(sheet))
    print(f"\n{sentences(sheet.summary, sheet.notes)}")
