"""The command that shows the workshops' bay plans."""

from dataclasses import asdict
from typing import Annotated

from typer import Option

from railplanner.analysis.bay_plans import bay_plans
from railplanner.analysis.listing import Listing
from railplanner.cli import console, options
from railplanner.cli.project_files import chosen_plan, open_case
from railplanner.files.tables.export.tables import bay_table, export_table
from railplanner.model.edits.what_if import workshop_named
from railplanner.simulation import simulate
from railplanner.text import tr


def bays(
    fleet: options.Fleet,
    run: options.FollowedRun = None,
    workshop: Annotated[str | None, Option(help=tr("Only this one."))] = None,
    months: Annotated[
        int, Option(min=1, help=tr("How many are shown. JSON and an export have all."))
    ] = 12,
    as_json: options.Json = False,
    export: options.ExportTable = None,
    excel: options.Excel = None,
    variant: options.Variant = None,
) -> None:
    project = open_case(fleet, variant).project
    workshop_named(project, None)  # for its complaint if there is none
    plan = chosen_plan(project, run)
    plans = bay_plans(simulate(project, plan), workshop)
    if export:
        export_table(bay_table(plans), export, options.csv_style(excel))
    if as_json:
        found = (
            {
                "workshop": each.workshop,
                "is_pool": each.is_pool,
                "stays": list(map(asdict, each.stays)),
                "queue": list(map(asdict, each.queue)),
            }
            for each in plans
        )
        console.print_json({"workshops": list(found)})
        return
    end = (project.start + min(months, project.months)).first_day
    for each in plans:
        print(f"{each.title}\n{each.in_words()}")
        listing = each.shown_listing()
        count = sum(first < end for (first,) in listing.only("from").rows())
        columns = (
            column._replace(values=list(column.values)[:count]) for column in listing.columns
        )
        console.print_listing(Listing(*columns), left=3)
        print()
