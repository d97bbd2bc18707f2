"""A project's and a plan's tables, for files."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict, astuple, fields, replace
from pathlib import Path
from typing import Any

import numpy as np

from railplanner.analysis import plan_tables
from railplanner.analysis.bay_plans import BAY_KEYS, BayPlan, bay_plans
from railplanner.analysis.explain.bookings import MissedBooking, missed_bookings
from railplanner.analysis.forecasts import Forecast, forecast
from railplanner.analysis.listing import Listing
from railplanner.analysis.risk.heavy_visits import NearMiss
from railplanner.analysis.risk.scenario_statistics import MonthRisk, SlotRisk, YearRange
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.files.atomic import holds_other_than, stamp_of, write_file, write_folder
from railplanner.files.lookup import exists, is_file
from railplanner.files.tables.export.csv_file import STANDARD, CsvStyle, OutTable, csv_bytes
from railplanner.files.tables.export.workbook import workbook_bytes
from railplanner.files.tables.import_plan import LOCKED
from railplanner.files.tables.settings import SETTINGS, SETTINGS_TABLE
from railplanner.model import InputError, Lock, Month, Plan, Project
from railplanner.model.checks.cells import as_name
from railplanner.model.checks.notices import USUAL_STAND_IN_DAYS
from railplanner.model.columns import (
    LOGS,
    OPTIONAL_SETTINGS,
    PRICE_TAG_SETTINGS,
    RARE,
    TABLES,
    VISIT_COLUMNS,
    WHERE,
    WORKSHOPS,
    Group,
    Table,
)
from railplanner.model.costs import COST_PARTS
from railplanner.model.paper_fleets import PAPER_POLICIES
from railplanner.simulation import LimitPassed, Outcome
from railplanner.text import tr

# The summary's columns after the visits, in their released order. Further parts follow if used.
_SUMMARY_ORDER = (
    "maintenance_cost",
    "hire_cost",
    "reassignment_cost",
    "wear_change",
    "total_cost",
    "reassignments",
    "stand_in_cost",
    "stand_ins",
    "waiting_days",
    "hours",
)
_CURRENCY_COLUMN = 13  # where it was released; later figures follow it
_ASSUMED_NOTE = "* The date rests on an assumed last visit."  # not translated


def export_tables(project: Project, target: str | Path, style: CsvStyle = STANDARD) -> None:
    """Write the input tables to `target`: a folder of CSV files in that `style`, or one .xlsx."""
    tables = [
        input_table(project, table)
        for name, table in (TABLES | LOGS).items()
        if getattr(project, name) or not (name in LOGS or _leaves_no_stale(table, Path(target)))
    ]
    used = [c for c in SETTINGS if c not in OPTIONAL_SETTINGS or c.get(project) != c.blank]
    settings = _to_read_back(SETTINGS_TABLE, used, [replace(project, name=as_name(project.name))])
    _write_tables([*tables, settings], Path(target), style)


def _leaves_no_stale(table: Table, target: Path) -> bool:
    """Whether an empty table can be left out: an earlier export's would be read back."""
    return table in RARE and not exists(target / f"{table.name}.csv")


def export_template(target: Path, style: CsvStyle = STANDARD) -> None:
    """Empty tables with the headers that people fill in, the history columns being those of levels
    P1 to P5. Stand-ins and queues are on."""
    sample = Project(Month(2024, 1), 1, PAPER_POLICIES["skoda"])
    groups, tables = set(Group) - {Group.DISPATCH_STATE, Group.ASSUMED}, []
    for name, table in (TABLES | LOGS).items():
        columns = table.columns if name in LOGS else sample.columns_of(table, groups)
        headers = [column.name for column in columns]
        rows = [[header == "queue" or None for header in headers]] if table is WORKSHOPS else []
        tables.append(OutTable(name, headers, rows))
    headers = [c.name for c in SETTINGS if c.name != "jobs_known" and c not in PRICE_TAG_SETTINGS]
    row = [USUAL_STAND_IN_DAYS if header == "stand_in_days" else None for header in headers]
    _write_tables([*tables, OutTable(SETTINGS_TABLE, headers, [row])], target, style)


def export_results(outcome: Outcome, target: str | Path, style: CsvStyle = STANDARD) -> None:
    """Write the plan and results of `outcome` to `target`: a folder of CSV files in that `style`,
    or one .xlsx workbook."""
    target = Path(target)
    bookings = _bookings(outcome.plan)
    ours = stamp_of(csv_bytes(bookings, style))
    if is_file(target / "vehicles.csv") and holds_other_than(target / "bookings.csv", ours):
        raise InputError(
            tr(
                "{path}: holds input tables, whose bookings.csv this export would replace; choose "
                "another folder",
                code="file_exists",
                path=target,
            )
        )
    tables = (
        _figures(outcome),
        _summary(outcome),
        _schedule(outcome),
        bookings,
        out_table("visits", plan_tables.visits_in_full(outcome, outcome.visits)),
        out_table("overload", plan_tables.overloads(outcome)),
        out_table("stand_ins", plan_tables.stand_ins(outcome.stand_ins)),
        out_table("waiting", plan_tables.waits(outcome.waits).without("days")),
        out_table("lapsed", plan_tables.lapsed(outcome)),
        _records("limits_passed", LimitPassed, outcome.limits_passed),
        forecast_table(forecast(outcome)),
        _records("missed_bookings", MissedBooking, missed_bookings(outcome)),
        bay_table(bay_plans(outcome)),
    )
    _write_tables(tables, target, style)


def out_table(name: str, listing: Listing) -> OutTable:
    return OutTable(name, listing.keys, listing.rows())


def _records(name: str, kind: Any, rows: Iterable[Any]) -> OutTable:
    """With a column for each field, as in JSON."""
    return OutTable(name, [field.name for field in fields(kind)], map(astuple, rows))


def export_table(out: OutTable, target: Path, style: CsvStyle = STANDARD) -> None:
    """To one CSV file or workbook."""
    is_workbook = target.suffix.lower() == ".xlsx"
    write_file(target, workbook_bytes([out]) if is_workbook else csv_bytes(out, style))


def export_sensitivity(result: Sensitivity, target: Path) -> None:
    savings = [(number, round(saving, 6)) for number, saving in enumerate(result.savings, 1)]
    tables = [
        OutTable("savings", ["scenario", "saving"], savings),
        out_table("heavy_visits", result.dates()),
        _records("past_horizon", NearMiss, result.near_misses),
    ]
    for name, kind in (("years", YearRange), ("months", MonthRisk), ("slots", SlotRisk)):
        plans = zip(("plan", "baseline"), result.both, strict=True)
        own = [(plan, *astuple(row)) for plan, each in plans for row in getattr(each, name)]
        tables.append(OutTable(name, ["of", *(field.name for field in fields(kind))], own))
    _write_tables(tables, target)


def input_table(project: Project, table: Table) -> OutTable:
    columns = project.columns_of(table, project.groups_in_use(table))
    return _to_read_back(table.name, columns, getattr(project, table.name))


def _to_read_back(name: str, columns: Sequence[Any], rows: Iterable[Any]) -> OutTable:
    cells = [[column.get(row) for column in columns] for row in rows]
    return OutTable(name, [column.name for column in columns], cells, True)


def _bookings(plan: Plan) -> OutTable:
    by_date = sorted(plan.bookings, key=lambda booking: (booking.day, booking.vehicle))
    where = [WHERE] if any(booking.workshop for booking in by_date) else []
    columns = [*VISIT_COLUMNS, *where]
    headers = [column.name for column in columns]
    rows = [[column.get(booking) for column in columns] for booking in by_date]
    if plan.locks:
        headers.append(LOCKED.name)
        rows = [[*row, isinstance(b, Lock)] for row, b in zip(rows, by_date, strict=True)]
    return OutTable("bookings", headers, rows, True)


def _figures(outcome: Outcome) -> OutTable:
    cells = list(asdict(outcome.figures).items())
    cells.insert(_CURRENCY_COLUMN, ("currency", outcome.project.currency))
    figures = dict(cells)
    return OutTable("figures", list(figures), [list(figures.values())])


def _schedule(outcome: Outcome) -> OutTable:
    plan = outcome.plan
    jobs = np.array([*plan.jobs, None], object)
    months = (plan.start + offset for offset in range(plan.months))
    rows = (
        (month, vehicle, job)
        for month, column in zip(months, plan.grid.T, strict=True)
        for vehicle, job in zip(plan.vehicles, jobs[column], strict=True)
    )
    return OutTable("schedule", ["month", "vehicle", "job"], rows, True)


def _summary(outcome: Outcome) -> OutTable:
    """A row for each vehicle and year. What is paid for no one vehicle has rows of its own."""
    project, years = outcome.project, outcome.years
    for_fleet = np.zeros(len(years), outcome.by_year.dtype)
    for part, paid in zip(COST_PARTS, outcome.paid_for_fleet, strict=True):
        for_fleet[part.key] = paid
    sums = np.vstack([outcome.by_year, for_fleet])  # [vehicle, year]
    counts = np.zeros((len(project.level_names), *sums.shape), np.int64)
    np.add.at(counts, (outcome.visit_levels, outcome.visits["vehicle"], outcome.visit_years), 1)
    has_row = np.ones(sums.shape, np.bool_)
    has_row[-1] = outcome.paid_for_fleet.any(axis=0)
    own = {key: sums[key][has_row].tolist() for key in sums.dtype.names or ()}
    parts, names = [part.key for part in COST_PARTS], (*project.vehicle_names, None)
    costs = zip(*(own[key] for key in (*parts, "wear_change")), strict=True)
    own["total_cost"] = [round(sum(row), 2) for row in costs]
    used = [part.key for part in COST_PARTS if part.is_used(project)]
    vehicles, places = np.nonzero(has_row)
    levels = zip(project.level_names, counts[:, has_row].tolist(), strict=True)
    columns = {
        "vehicle": [names[vehicle] for vehicle in vehicles],
        "year": [years[place] for place in places],
        "km": own["km"],
        "availability_days": [round(days, 6) for days in own["availability_days"]],
        **{f"{name}_visits": visits for name, visits in levels},
        **{key: own[key] for key in (*_SUMMARY_ORDER, *used)},
    }
    return OutTable("summary", list(columns), zip(*columns.values(), strict=True))


def bay_table(plans: Sequence[BayPlan]) -> OutTable:
    return OutTable("bays", BAY_KEYS, (row for plan in plans for row in plan.listing().rows()))


def forecast_table(table: Forecast) -> OutTable:
    rows = [*table.rows(), *([[_ASSUMED_NOTE]] if table.has_assumptions else [])]
    return OutTable("forecast", ["vehicle", *map(str, table.months)], rows)


def _write_tables(tables: Iterable[OutTable], target: Path, style: CsvStyle = STANDARD) -> None:
    """One workbook if `target` ends in .xlsx; otherwise a folder of CSV files."""
    if target.suffix.lower() == ".xlsx":
        write_file(target, workbook_bytes(tables))
    else:
        write_folder(target, {f"{table.name}.csv": csv_bytes(table, style) for table in tables})
