"""The commands that move tables in and out of a project."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from railplanner.cli import options
from railplanner.cli.console import show_notices, show_warnings, tell_skipped
from railplanner.cli.options import csv_style
from railplanner.cli.project_files import refuse_to_replace
from railplanner.files import rail
from railplanner.files.examples import EXAMPLES
from railplanner.files.examples import example as load_example
from railplanner.files.tables.export.tables import export_tables, export_template
from railplanner.files.tables.import_project import import_tables
from railplanner.files.tables.settings import given_settings
from railplanner.model import InputError, require_valid
from railplanner.model.columns import ON_CYCLE, TABLES

_Target = Annotated[Path, Argument(metavar="FOLDER_OR_XLSX", show_default=False)]


def new(
    fleet: options.Fleet,
    source: Annotated[
        Path | None, Option("--from", metavar="FOLDER_OR_XLSX", help="The tables.")
    ] = None,
    example: Annotated[
        str | None, Option(help=f"In place of --from: {', '.join(EXAMPLES)}.")
    ] = None,
    start: Annotated[str | None, Option(metavar="2024-01", help="The first month.")] = None,
    months: Annotated[int | None, Option(help="The horizon's length.")] = None,
    currency: Annotated[str | None, Option(help="PLN unless given.")] = None,
    reassignment_cost: Annotated[float | None, Option(help="0 unless given.")] = None,
    stand_in_days: Annotated[
        int | None, Option(metavar="N", help="A spare stands in for absences so long.")
    ] = None,
    stand_in_cost: Annotated[float | None, Option(help="The price of one stand-in.")] = None,
    hire_per_day: Annotated[
        float | None, Option(help="For jobs without a hire price of their own.")
    ] = None,
    on_cycle: Annotated[
        bool, Option("--on-cycle", help="Levels without an entry were done as they fell due.")
    ] = False,
    usual_work: Annotated[
        bool, Option("--usual-work", help="Take each vehicle's pace from the readings.")
    ] = False,
    decimal: options.Decimal = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
    hidden: options.Hidden = None,
    mapping: options.Mapping = None,
    as_of: options.AsOf = None,
    force: options.Force = False,
) -> None:
    """Make a project from tables, or from an example."""
    refuse_to_replace(fleet, force)
    rules: dict[str, Any] = {
        "stand_in_days": stand_in_days,
        "stand_in_cost": stand_in_cost,
        "hire_per_day": hire_per_day,
        "unknown_levels": ON_CYCLE if on_cycle else None,
    }
    if source and not example:
        imported = import_tables(
            source,
            start,
            months,
            currency=currency,
            reassignment_cost=reassignment_cost,
            options=replace(
                options.read_options(decimal, date_order, encoding, hidden, as_of),
                usual_work=usual_work,
            ),
            mapping=mapping,
            **rules,
        )
        tell_skipped(imported.skipped)
        project, warnings = imported.project, list(imported.warnings)
    elif example and not (source or mapping):
        project = replace(
            load_example(example),
            **given_settings(start, months, currency, reassignment_cost, **rules),
        )
        warnings = require_valid(project)
    else:
        raise InputError("give either --from or --example")
    show_warnings(warnings)
    show_notices(project)
    rail.save(project, fleet)
    print(
        f"{fleet}: {len(project.vehicles):,} vehicles and {len(project.job_names):,} jobs, "
        f"{project.months} months from {project.start}"
    )


def export(
    fleet: options.Fleet,
    target: _Target,
    excel: options.Excel = None,
    force: options.Force = False,
    variant: options.Variant = None,
) -> None:
    """Write a project's input tables as CSV files, or as one workbook."""
    _refuse_to_replace_tables(target, force)
    export_tables(rail.load(fleet).variant(variant), target, csv_style(excel))


def template(target: _Target, excel: options.Excel = None, force: options.Force = False) -> None:
    """Write empty tables to fill in."""
    _refuse_to_replace_tables(target, force)
    export_template(target, csv_style(excel))


def _refuse_to_replace_tables(target: Path, force: bool) -> None:
    for file in (target / f"{name}.csv" for name in TABLES) if target.is_dir() else [target]:
        refuse_to_replace(file, force)
