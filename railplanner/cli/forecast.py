"""The command that shows which level each vehicle has in each month."""

from pathlib import Path
from typing import Annotated

from typer import Option

from railplanner.analysis import forecasts
from railplanner.cli import console, options
from railplanner.cli.plans import warn_of_trouble
from railplanner.cli.project_files import current_run, open_case
from railplanner.files.calendars import export_calendar
from railplanner.files.tables.export.tables import export_table, forecast_table
from railplanner.simulation import simulate
from railplanner.text import tr

_MONTHS_SHOWN = 12


def forecast(
    fleet: options.Fleet,
    run: Annotated[
        str | None, Option(metavar="NAME", help=tr("A saved run; by default the baseline."))
    ] = None,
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
) -> None:
    project = open_case(fleet, variant).project
    outcome = simulate(project, None if run is None else current_run(project, run).plan)
    shown = forecasts.forecast(outcome, lightest, _MONTHS_SHOWN if months is None else months)
    warn_of_trouble(outcome)
    if export:
        table = forecast_table(forecasts.forecast(outcome, lightest, months))
        export_table(table, export, options.csv_style(excel))
    if calendar:
        export_calendar(outcome, calendar)
    rows = [list(map(str, row)) for row in ((tr("Vehicle"), *shown.months), *shown.shown_rows())]
    console.print_table(rows)
    if shown.has_assumptions:
        print(forecasts.ASSUMED_NOTE)
