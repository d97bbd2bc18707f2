"""The commands that ask "what if": variants, their comparison, and sweeps."""

from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

from railplanner.analysis.budget import figures_as_json
from railplanner.analysis.compare import sweeps
from railplanner.analysis.compare.cap_sweep import lowest_cap
from railplanner.analysis.compare.sweep_points import MOST_STEPS, SweepPoint
from railplanner.analysis.compare.variants import (
    compare_variants,
    comparison_rows,
    price_note,
    solve_variants,
)
from railplanner.analysis.wording import Wording
from railplanner.cli import console, options
from railplanner.cli.project_files import open_case, save_or_keep
from railplanner.files import rail
from railplanner.files.atomic import require_writable
from railplanner.files.tables.export.csv_file import OutTable
from railplanner.files.tables.export.tables import export_table, out_table
from railplanner.files.tables.import_project import import_tables
from railplanner.files.tables.parse.cells import DATE_KINDS, parse_cell
from railplanner.model import InputError, Job, Objective, Problem, Project, Workshop
from railplanner.model.columns import TABLES, WORKSHOPS
from railplanner.model.dates import start_month
from railplanner.model.edits.differences import differences
from railplanner.model.edits.what_if import require_known, what_if, with_new_variant, workshop_named
from railplanner.model.edits.workshops import outside_like, proposed_after_days, with_workshop
from railplanner.simulation import simulate
from railplanner.solvers import DEFAULT_SOLVER
from railplanner.text import tr, trc

_Goal = Annotated[
    Objective | None, Option(help=tr("By default total, or availability without prices."))
]


def variant(
    fleet: options.Fleet,
    name: Annotated[str, Argument(help=tr("The variant's name."))],
    more_vehicles: Annotated[int, Option(metavar="N", help=tr("Add so many new vehicles."))] = 0,
    vehicle_type: Annotated[
        str | None, Option("--type", help=tr("Theirs; by default the commonest."))
    ] = None,
    without: Annotated[
        list[str] | None, Option(metavar="VEHICLE", help=tr("Take it away."))
    ] = None,
    more_bays: Annotated[
        int,
        Option(
            "--more-bays",
            "--more-units",
            metavar="N",
            help=tr("Or units of a pool. May be negative."),
        ),
    ] = 0,
    workshop: Annotated[
        str | None, Option(help=tr("For the bays and the working days; by default the first."))
    ] = None,
    working_days: Annotated[
        str | None, Option(metavar="Mon-Sat", help=tr("Give the workshop other working days."))
    ] = None,
    outside: Annotated[
        str | None,
        Option(metavar="NAME", help=tr("Add an outside workshop for the workshop's levels.")),
    ] = None,
    terms: Annotated[
        list[str] | None,
        Option(
            "--term",
            metavar="COLUMN=VALUE",
            help=tr("One of its cells, such as bays=2, price_percent=120 or levels=P4."),
        ),
    ] = None,
    km: Annotated[float, Option(metavar="PERCENT", help=tr("Change all km and hours."))] = 0,
    interval: Annotated[
        list[str] | None, Option(metavar="LEVEL=PERCENT", help=tr("Change a level's limits."))
    ] = None,
    win: Annotated[list[str] | None, Option(metavar="JOB=KM", help=tr("Add a job."))] = None,
    like: Annotated[
        str | None, Option(metavar="JOB", help=tr("Whose types and hire prices a won job has."))
    ] = None,
    lose: Annotated[list[str] | None, Option(metavar="JOB", help=tr("Take it away."))] = None,
    since: Annotated[
        str | None, Option(metavar="2025-01", help=tr("The month from which it is won or lost."))
    ] = None,
    starting: Annotated[
        str | None, Option(metavar="2025-01", help=tr("The month from which all changes hold."))
    ] = None,
    yearly_price: Annotated[
        float | None, Option(metavar="AMOUNT", help=tr("What the changes cost a year."))
    ] = None,
    purchase_price: Annotated[
        float | None, Option(metavar="AMOUNT", help=tr("What they cost once, with --life."))
    ] = None,
    life: Annotated[int | None, Option(metavar="YEARS", help=tr("Of what is bought."))] = None,
    yearly_income: Annotated[
        float | None, Option(metavar="AMOUNT", help=tr("What they bring in, or save, a year."))
    ] = None,
    source: Annotated[
        Path | None, Option("--from", metavar="FOLDER_OR_XLSX", help=tr("Start from other tables."))
    ] = None,
    delete: Annotated[bool, Option("--delete", help=tr("Delete the variant."))] = False,
    force: Annotated[bool, Option("--force", help=tr("Replace a variant of that name."))] = False,
) -> None:
    project, stamp = rail.load_stamped(fleet)
    if delete or (force and name in project.cases):
        project = project.without_variant(name)
    if not delete:
        if terms and not outside:
            raise InputError(tr("--term needs --outside", code="bad_options"))
        base = _from_tables(project, source) if source else project
        made = what_if(
            base,
            more_vehicles=more_vehicles,
            vehicle_type=vehicle_type,
            without=without or (),
            more_bays=more_bays,
            workshop=workshop,
            km_percent=km,
            intervals=options.named_numbers("--interval", interval, "P3=10"),
            won=_won(project, options.named_numbers("--win", win, "Coal=450"), like, since),
            lost=lose or (),
            lost_from=since,
            starting=starting,
            yearly_price=yearly_price,
            purchase_price=purchase_price,
            life_years=life,
            yearly_income=yearly_income,
            new_workshops=[_outside(base, outside, workshop, terms or ())] if outside else (),
            working_days=working_days
            and _cell("--working-days", "working_days", working_days, base),
        )
        project = with_new_variant(project, name, made)
    rail.save_stamped(project, fleet, stamp)
    _print_differences(
        name,
        [trc("a variant", "deleted")] if delete else differences(project, project.variant(name)),
    )


def _print_differences(name: str, changes: Sequence[str]) -> None:
    print(f"{name}:", "; ".join(changes) or tr("the same as the main case"))


def _from_tables(project: Project, source: Path) -> Project:
    imported = import_tables(source, project.start, project.months)
    console.tell_skipped(imported.skipped)
    tables = {name: getattr(imported.project, name) for name in TABLES}
    return replace(project, **tables)


def _cell(option: str, name: str, text: str, project: Project) -> Any:
    columns = {column.name: column for column in WORKSHOPS.columns[1:]}
    if name not in columns:
        fault = tr("there is no column '{name}'", code="missing_column", name=name)
        raise InputError(tr("{fault}; choose from {names}", fault=fault, names=", ".join(columns)))
    try:
        return parse_cell(
            text,
            columns[name],
            None if columns[name].kind in DATE_KINDS else "point",
            "",
            project.currency,
        )
    except ValueError as error:
        raise InputError([Problem(error.args[0], option)]) from None


def _outside(project: Project, name: str, like: str | None, terms: Sequence[str]) -> Workshop:
    """Unless it is told otherwise, it is used after the wait that its extra price is worth."""
    row = outside_like(project, name, workshop_named(project, like))
    fields = {column.name: column.field for column in WORKSHOPS.columns}
    for column, _, text in (term.partition("=") for term in terms):
        value = _cell(f"--term {column}", column, text, project)  # not translated
        row = replace(row, **{fields[column]: value})
    if row.after_days is None:
        row = replace(row, after_days=proposed_after_days(with_workshop(project, row), name))
    return row


def _won(project: Project, km: dict[str, float], like: str | None, since: str | None) -> list[Job]:
    if like is not None:
        require_known("job", like, (job.name for job in project.jobs))
    model = next((job for job in project.jobs if job.name == like), Job("", 0))
    months: dict[str, Any] = {"first": since and start_month(since), "last": None, "season": ()}
    return [replace(model, name=name, km_per_day=km[name], count=None, **months) for name in km]


def compare(
    fleet: options.Fleet,
    optimise: Annotated[
        bool, Option("--optimise", help=tr("First add a run to each case, for 10 s unless told."))
    ] = False,
    objective: _Goal = None,
    seconds: options.Seconds = None,
    evaluations: options.Evaluations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    as_json: options.Json = False,
    export: options.ExportTable = None,
    excel: options.Excel = None,
) -> None:
    searches = optimise or seconds is not None or evaluations is not None
    opened = open_case(fleet, solvers=[DEFAULT_SOLVER] if searches else [])
    project, failure = opened.whole, None
    if searches:
        require_writable(fleet)
        how = options.budget(seconds, evaluations, seed, threads)
        with console.interruptible() as cancel:
            with console.progress_bar(tr("Searching")) as show:
                project = solve_variants(project, objective, progress=show, cancel=cancel, **how)
            failure = save_or_keep(opened, project)
    cases, words = compare_variants(project, objective), Wording.of(project)
    headers, rows = ["", *(case.name for case in cases)], comparison_rows(project, cases, words)
    if as_json:
        console.print_json({"cases": [asdict(c) | {"budget": dict(c.budget)} for c in cases]})
    else:
        for case in cases[1:]:
            _print_differences(case.name, case.differences)
        _print(words, [headers, *rows], price_note(*project.cases.values()))
        for case in cases:
            if case.appraisal:
                print(f"{case.name}: {case.appraisal.in_words(words)}")
    if export:
        # not translated
        differs = ["What differs", *("; ".join(case.differences) for case in cases)]
        export_table(
            OutTable("variants", headers, [differs, *rows]), export, options.csv_style(excel)
        )
    if failure:
        raise failure


def sweep(
    fleet: options.Fleet,
    what: Annotated[sweeps.Swept, Argument(help=tr("What to vary."))],
    of: Annotated[
        str | None,
        Option(metavar="NAME", help=tr("The type, the workshop, or the levels under the cap.")),
    ] = None,
    fewer: Annotated[int, Option(metavar="N", min=0, help=tr("Go down by so many."))] = 2,
    more: Annotated[int, Option(metavar="N", min=0, help=tr("Go up by so many."))] = 2,
    cap: Annotated[
        list[float] | None,
        Option(metavar="AMOUNT", help=tr("A yearly cap to try; may be repeated.")),
    ] = None,
    objective: _Goal = None,
    seconds: options.Seconds = None,
    evaluations: options.Evaluations = None,
    seed: options.Seed = 0,
    threads: options.Threads = None,
    scenarios: Annotated[
        int, Option(metavar="N", help=tr("Give the means over so many scenarios of a bad year."))
    ] = 0,
    percent: options.Percent = 5,
    drift: options.Drift = 0,
    variant: options.Variant = None,
    as_json: options.Json = False,
    export: options.ExportTable = None,
    excel: options.Excel = None,
) -> None:
    project = open_case(fleet, variant, [DEFAULT_SOLVER]).project
    how = options.budget(seconds, evaluations, seed, threads)
    with console.interruptible() as cancel, console.progress_bar(tr("Searching")) as show:
        how |= {"objective": objective, "progress": show, "cancel": cancel}
        how |= {"scenarios": scenarios, "percent": percent, "drift": drift}
        changes = range(-min(fewer, MOST_STEPS), min(more, MOST_STEPS) + 1)
        points = sweeps.sweep(project, what, changes, of=of, caps=cap or None, **how)
    words = Wording.of(project)
    of = of or what.usual_subject(project)
    listing = sweeps.sweep_listing(points, words, what.title_for(of), what.header_for(of))
    if as_json:
        lowest = lowest_cap(points)
        found = {"lowest_cap": lowest and lowest.cap} if what is sweeps.Swept.CAP else {}
        console.print_json({"points": [_point_as_json(point, what) for point in points]} | found)
    else:
        _print(
            words,
            [listing.labels, *map(list, listing.shown_rows())],
            sweeps.remark_on(points, project),
        )
    if export:
        export_table(out_table("sweep", listing), export, options.csv_style(excel))


def _point_as_json(point: SweepPoint, what: sweeps.Swept) -> dict[str, Any]:
    place: dict[str, Any] = {"change": point.change, "count": point.count}
    if what is sweeps.Swept.CAP:
        place |= {"cap": point.cap, "standing": point.standing}
    case = point.project
    baseline = figures_as_json(simulate(case), point.baseline)
    figures = figures_as_json(simulate(case, case.runs[0].plan), point.figures)
    return place | figures | {"baseline": baseline}


def _print(words: Wording, rows: list[list[Any]], remark: str) -> None:
    console.print_table([list(map(words.cell, row)) for row in rows])
    if remark:
        print(remark)
