"""A project's and a plan's tables, for files."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, astuple, fields
from pathlib import Path
from typing import Any

import numpy as np

from railplanner.analysis.forecasts import ASSUMED_NOTE, Forecast, forecast
from railplanner.analysis.risk.heavy_visits import NearMiss, VisitRange
from railplanner.analysis.risk.scenario_statistics import MonthRisk, SlotRisk, YearRange
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.files.atomic import stamp_of, stamp_on_disk, write_file, write_folder
from railplanner.files.tables.export.csv_file import STANDARD, CsvStyle, OutTable, csv_bytes
from railplanner.files.tables.export.workbook import workbook_bytes
from railplanner.files.tables.settings import SETTINGS, SETTINGS_TABLE
from railplanner.model import InputError, Month, Project
from railplanner.model.checks.notices import USUAL_STAND_IN_DAYS
from railplanner.model.columns import (
    LOGS,
    RULE_SETTINGS,
    TABLES,
    VISIT_COLUMNS,
    WORKSHOPS,
    Group,
    Table,
)
from railplanner.model.paper_fleets import PAPER_POLICIES
from railplanner.simulation import LimitPassed, Outcome, Trigger

COST_PARTS = ("maintenance_cost", "hire_cost", "reassignment_cost", "wear_change", "stand_in_cost")


_BATCH = 50_000  # visits that are held as Python objects at one time


def export_tables(project: Project, target: str | Path, style: CsvStyle = STANDARD) -> None:
    """Write the project's input tables to a folder of CSV files, or to one .xlsx workbook."""
    tables = [input_table(project, table) for table in TABLES.values()]
    _write_tables([*tables, _settings(project)], Path(target), style)


def export_template(target: Path, style: CsvStyle = STANDARD) -> None:
    """Empty tables with the headers that people fill in, the history columns being those of levels
    P1 to P5. Stand-ins and queues are on."""
    sample = Project(Month(2024, 1), 1, PAPER_POLICIES["skoda"])
    groups, tables = set(Group) - {Group.DISPATCH_STATE, Group.ASSUMED}, []
    for name, table in (TABLES | LOGS).items():
        headers = [
            c.name for c in (table.columns if name in LOGS else sample.columns_of(table, groups))
        ]
        rows = [[header == "queue" or None for header in headers]] if table is WORKSHOPS else []
        tables.append(OutTable(name, headers, rows))
    headers = [column.name for column in SETTINGS if column.name != "jobs_known"]
    row = [USUAL_STAND_IN_DAYS if header == "stand_in_days" else None for header in headers]
    _write_tables([*tables, OutTable(SETTINGS_TABLE, headers, [row])], target, style)


def _settings(project: Project) -> OutTable:
    columns = [c for c in SETTINGS if c not in RULE_SETTINGS or c.get(project) != c.blank]
    return OutTable(SETTINGS_TABLE, [c.name for c in columns], [[c.get(project) for c in columns]])


def export_results(outcome: Outcome, target: str | Path, style: CsvStyle = STANDARD) -> None:
    """Write a plan and its results to a folder of CSV files, or to one .xlsx workbook."""
    target = Path(target)
    bookings = _bookings(outcome)
    theirs, ours = stamp_on_disk(target / "bookings.csv"), stamp_of(csv_bytes(bookings, style))
    if (target / "vehicles.csv").is_file() and theirs not in (None, ours):
        raise InputError(
            f"{target}: holds input tables, whose bookings.csv this export would replace; "
            "choose another folder"
        )
    tables = [_figures(outcome), summary_table(outcome), _schedule(outcome), bookings]
    tables += [visits_table(outcome, outcome.visits), overload_table(outcome)]
    _write_tables(
        [*tables, *_dispatch_tables(outcome), forecast_table(forecast(outcome))], target, style
    )


def export_table(out: OutTable, target: Path, style: CsvStyle = STANDARD) -> None:
    """To one CSV file or workbook."""
    write_file(
        target, workbook_bytes([out]) if target.suffix.lower() == ".xlsx" else csv_bytes(out, style)
    )


def export_sensitivity(result: Sensitivity, target: Path) -> None:
    tables = [
        OutTable(name, [field.name for field in fields(kind)], map(astuple, rows))
        for name, kind, rows in (
            ("heavy_visits", VisitRange, result.visits),
            ("past_horizon", NearMiss, result.near_misses),
        )
    ]
    savings = [(number, round(saving, 6)) for number, saving in enumerate(result.savings, 1)]
    for name, kind in (("years", YearRange), ("months", MonthRisk), ("slots", SlotRisk)):
        plans = zip(("plan", "baseline"), result.both, strict=True)
        own = [(plan, *astuple(row)) for plan, each in plans for row in getattr(each, name)]
        tables.append(OutTable(name, ["of", *(field.name for field in fields(kind))], own))
    _write_tables([OutTable("savings", ["scenario", "saving"], savings), *tables], target)


def input_table(project: Project, table: Table) -> OutTable:
    columns = project.columns_of(table, project.groups_in_use(table))
    rows = [[column.get(row) for column in columns] for row in getattr(project, table.name)]
    return OutTable(table.name, [column.name for column in columns], rows, True)


def _figures(outcome: Outcome) -> OutTable:
    figures = asdict(outcome.figures)
    return OutTable(
        "figures", [*figures, "currency"], [[*figures.values(), outcome.project.currency]]
    )


def _schedule(outcome: Outcome) -> OutTable:
    plan = outcome.plan
    jobs = np.array([*plan.jobs, None], object)

    def rows() -> Iterator[tuple[Any, ...]]:
        for offset in range(plan.months):
            month = plan.start + offset
            for vehicle, job in zip(plan.vehicles, jobs[plan.grid[:, offset]], strict=True):
                yield month, vehicle, job

    return OutTable("schedule", ["month", "vehicle", "job"], rows(), True)


def _bookings(outcome: Outcome) -> OutTable:
    bookings = sorted(outcome.plan.bookings, key=lambda booking: (booking.day, booking.vehicle))
    rows = [[column.get(booking) for column in VISIT_COLUMNS] for booking in bookings]
    return OutTable("bookings", [column.name for column in VISIT_COLUMNS], rows, True)


def visits_table(outcome: Outcome, visits: np.ndarray) -> OutTable:
    project = outcome.project
    dates = [outcome.date_of(day) for day in range(int(visits["back"].max(initial=0)) + 1)]
    levels = [project.levels_of(vehicle) for vehicle in project.vehicles]
    triggers = {int(trigger): str(trigger) for trigger in Trigger}

    def rows() -> Iterator[tuple[Any, ...]]:
        for first in range(0, len(visits), _BATCH):
            batch = visits[first : first + _BATCH].tolist()
            for vehicle, level, trigger, start, back, days, cost, _, waited, _, used, _ in batch:
                names = project.vehicle_names[vehicle], levels[vehicle][level].name
                when = dates[start], dates[back], round(days, 6)
                yield *names, *when, cost, triggers[trigger], waited, round(min(used, 1.0), 4)

    headers = ["vehicle", "level", "start", "back", "days", "cost", "trigger", "waited", "yield"]
    return OutTable("visits", headers, rows())


def summary_table(outcome: Outcome) -> OutTable:
    """A row for each vehicle and year. Hire for jobs without a vehicle has rows of its own."""
    project, names = outcome.project, outcome.project.level_names
    counts = np.zeros((*outcome.by_year.shape, len(names)), np.int64)
    np.add.at(counts, (outcome.visits["vehicle"], outcome.visit_years, outcome.visit_levels), 1)
    rows = [
        _summary_row(vehicle, *of_year)
        for vehicle, *of_vehicle in zip(
            project.vehicle_names, outcome.by_year, counts.tolist(), strict=True
        )
        for of_year in zip(outcome.years, *of_vehicle, strict=True)
    ]
    uncovered = np.zeros(len(outcome.years), outcome.by_year.dtype)
    uncovered["hire_cost"] = outcome.uncovered_hire
    for year, sums in zip(outcome.years, uncovered, strict=True):
        if sums["hire_cost"]:
            rows.append(_summary_row(None, year, sums, [0] * len(names)))
    headers = ["vehicle", "year", "km", "availability_days", *(f"{name}_visits" for name in names)]
    headers += [*COST_PARTS[:-1], "total_cost", "reassignments", COST_PARTS[-1]]
    return OutTable("summary", [*headers, "stand_ins", "waiting_days", "hours"], rows)


def _summary_row(vehicle: str | None, year: int, sums: Any, visits: list[int]) -> list[Any]:
    parts = [float(sums[part]) for part in COST_PARTS]
    usage = float(sums["km"]), round(float(sums["availability_days"]), 6)
    totals = round(sum(parts), 2), int(sums["reassignments"])
    more = int(sums["stand_ins"]), int(sums["waiting_days"]), float(sums["hours"])
    return [vehicle, year, *usage, *visits, *parts[:-1], *totals, parts[-1], *more]


def _dispatch_tables(outcome: Outcome) -> Iterator[OutTable]:
    yield OutTable("stand_ins", ["vehicle", "job", "from", "to"], map(astuple, outcome.stand_ins))
    yield OutTable("waiting", ["vehicle", "level", "from", "to"], map(astuple, outcome.waits))
    yield OutTable("lapsed", ["vehicle", "level", "date"], (astuple(b)[:3] for b in outcome.lapsed))
    headers = [field.name for field in fields(LimitPassed)]
    yield OutTable("limits_passed", headers, map(astuple, outcome.limits_passed))


def forecast_table(table: Forecast) -> OutTable:
    rows: list[Sequence[Any]] = [*table.rows(), *[[ASSUMED_NOTE]] * table.has_assumptions]
    return OutTable("forecast", ["vehicle", *map(str, table.months)], rows)


def overload_table(outcome: Outcome) -> OutTable:
    rows = [(o.workshop, o.first, o.last, o.vehicle_days, o.vehicles) for o in outcome.overloads]
    return OutTable("overload", ["workshop", "from", "to", "overload_days", "vehicles"], rows)


def _write_tables(tables: Iterable[OutTable], target: Path, style: CsvStyle = STANDARD) -> None:
    """One workbook if `target` ends in .xlsx; otherwise a folder of CSV files."""
    if target.suffix.lower() == ".xlsx":
        write_file(target, workbook_bytes(tables))
    else:
        write_folder(target, {f"{table.name}.csv": csv_bytes(table, style) for table in tables})
