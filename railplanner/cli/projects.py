"""The commands that move tables in and out of a project."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from railplanner.cli import options
from railplanner.cli.console import show_remarks, tell_skipped
from railplanner.cli.options import csv_style
from railplanner.cli.project_files import refuse_to_replace
from railplanner.files import rail
from railplanner.files.examples import EXAMPLES
from railplanner.files.examples import example as load_example
from railplanner.files.lookup import is_folder
from railplanner.files.tables.export.tables import export_tables, export_template
from railplanner.files.tables.import_project import import_tables
from railplanner.files.tables.options import ReadOptions
from railplanner.files.tables.settings import given_settings
from railplanner.model import InputError, require_valid
from railplanner.model.columns import ON_CYCLE, TABLES
from railplanner.text import tr, trn

_Target = Annotated[Path, Argument(metavar="FOLDER_OR_XLSX")]


def new(
    fleet: options.Fleet,
    source: Annotated[
        Path | None, Option("--from", metavar="FOLDER_OR_XLSX", help=tr("The tables."))
    ] = None,
    example: Annotated[
        str | None, Option(help=tr("In place of --from: {names}.", names=", ".join(EXAMPLES)))
    ] = None,
    start: Annotated[str | None, Option(metavar="2024-01", help=tr("The first month."))] = None,
    months: Annotated[int | None, Option(help=tr("The horizon's length."))] = None,
    currency: Annotated[str | None, Option(help=tr("PLN unless given."))] = None,
    reassignment_cost: Annotated[float | None, Option(help=tr("0 unless given."))] = None,
    stand_in_days: Annotated[
        int | None, Option(metavar="N", help=tr("A spare stands in for absences so long."))
    ] = None,
    stand_in_cost: Annotated[float | None, Option(help=tr("The price of one stand-in."))] = None,
    hire_per_day: Annotated[
        float | None, Option(help=tr("For jobs without a hire price of their own."))
    ] = None,
    on_cycle: Annotated[
        bool, Option("--on-cycle", help=tr("Levels without an entry were done as they fell due."))
    ] = False,
    usual_work: Annotated[
        bool, Option("--usual-work", help=tr("Take each vehicle's pace from the readings."))
    ] = False,
    decimal: options.Decimal = None,
    date_order: options.DateOrder = None,
    encoding: options.Encoding = None,
    hidden: options.Hidden = None,
    answer: options.Answers = None,
    mapping: options.Mapping = None,
    as_of: options.AsOf = None,
    force: options.Force = False,
) -> None:
    refuse_to_replace(fleet, force)
    settings: dict[str, Any] = {
        "currency": currency,
        "reassignment_cost": reassignment_cost,
        "stand_in_days": stand_in_days,
        "stand_in_cost": stand_in_cost,
        "hire_per_day": hire_per_day,
        "unknown_levels": ON_CYCLE if on_cycle else None,
    }
    if source and not example:
        how = ReadOptions(
            decimal, date_order, encoding, usual_work, hidden, as_of, options.answers(answer)
        )
        imported = import_tables(source, start, months, options=how, mapping=mapping, **settings)
        tell_skipped(imported.skipped)
        project, warnings = imported.project, list(imported.warnings)
    elif example and not (source or mapping):
        project = replace(load_example(example), **given_settings(start, months, **settings))
        warnings = require_valid(project)
    else:
        raise InputError(tr("give either --from or --example", code="bad_options"))
    show_remarks(project, warnings)
    rail.save(project, fleet)
    print(
        tr(
            "{path}: {vehicles} and {jobs}, {months} from {start}",
            path=fleet,
            vehicles=trn("{count} vehicle", "{count} vehicles", len(project.vehicles)),
            jobs=trn("{count} job", "{count} jobs", len(project.job_names)),
            months=trn("{count} month", "{count} months", project.months),
            start=project.start,
        )
    )


def export(
    fleet: options.Fleet,
    target: _Target,
    excel: options.Excel = None,
    force: options.Force = False,
    variant: options.Variant = None,
) -> None:
    _refuse_to_replace_tables(target, force)
    export_tables(rail.load(fleet).variant(variant), target, csv_style(excel))


def template(target: _Target, excel: options.Excel = None, force: options.Force = False) -> None:
    _refuse_to_replace_tables(target, force)
    export_template(target, csv_style(excel))


def _refuse_to_replace_tables(target: Path, force: bool) -> None:
    for file in (target / f"{name}.csv" for name in TABLES) if is_folder(target) else [target]:
        refuse_to_replace(file, force)
