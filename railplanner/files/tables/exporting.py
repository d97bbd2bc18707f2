"""A project's and a plan's tables, for files."""

from collections.abc import Iterable, Iterator
from dataclasses import asdict, astuple, fields
from pathlib import Path
from typing import Any

import numpy as np

from railplanner.analysis.heavy_visits import NearMiss, VisitRange
from railplanner.analysis.sensitivity import Sensitivity
from railplanner.files.atomic import stamp_of, stamp_on_disk, write_file, write_folder
from railplanner.files.tables.settings import SETTINGS, SETTINGS_TABLE
from railplanner.files.tables.workbook_writing import workbook_bytes
from railplanner.files.tables.writing import STANDARD, CsvStyle, OutTable, csv_bytes
from railplanner.model import InputError, Month, Project
from railplanner.model.columns import BOOKINGS, TABLES, Table
from railplanner.model.library import PAPER_POLICIES
from railplanner.simulation import Outcome, Trigger

COST_PARTS = ("maintenance_cost", "hire_cost", "reassignment_cost", "wear_change")


_BATCH = 50_000  # visits that are held as Python objects at one time


def export_tables(project: Project, target: str | Path, style: CsvStyle = STANDARD) -> None:
    """Write the project's input tables to a folder of CSV files, or to one .xlsx workbook."""
    settings = OutTable(
        SETTINGS_TABLE, [c.name for c in SETTINGS], [[c.get(project) for c in SETTINGS]]
    )
    _write_tables(
        [*(input_table(project, t) for t in TABLES.values()), settings], Path(target), style
    )


def export_template(target: Path, style: CsvStyle = STANDARD) -> None:
    """Empty tables with every header, the history columns being those of levels P1 to P5."""
    sample = Project(Month(2024, 1), 1, PAPER_POLICIES["skoda"])
    tables = [OutTable(name, input_table(sample, t).headers, []) for name, t in TABLES.items()]
    _write_tables(tables, target, style)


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
    _write_tables(
        [*tables, visits_table(outcome, outcome.visits), overload_table(outcome)], target, style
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
    _write_tables([OutTable("savings", ["scenario", "saving"], savings), *tables], target)


def input_table(project: Project, table: Table) -> OutTable:
    columns = table.columns_for(project)
    rows = [[column.get(row) for column in columns] for row in getattr(project, table.name)]
    return OutTable(table.name, [column.name for column in columns], rows)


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

    return OutTable("schedule", ["month", "vehicle", "job"], rows())


def _bookings(outcome: Outcome) -> OutTable:
    bookings = sorted(outcome.plan.bookings, key=lambda booking: (booking.day, booking.vehicle))
    rows = [[column.get(booking) for column in BOOKINGS.columns] for booking in bookings]
    return OutTable("bookings", [column.name for column in BOOKINGS.columns], rows)


def visits_table(outcome: Outcome, visits: np.ndarray) -> OutTable:
    project = outcome.project
    dates = [outcome.date_of(day) for day in range(int(visits["back"].max(initial=0)) + 1)]
    levels = [project.levels_of(vehicle) for vehicle in project.vehicles]
    triggers = {int(trigger): str(trigger) for trigger in Trigger}

    def rows() -> Iterator[tuple[Any, ...]]:
        for first in range(0, len(visits), _BATCH):
            batch = visits[first : first + _BATCH].tolist()
            for vehicle, level, trigger, start, back, days, cost, _ in batch:
                names = project.vehicle_names[vehicle], levels[vehicle][level].name
                yield *names, dates[start], dates[back], round(days, 6), cost, triggers[trigger]

    headers = ["vehicle", "level", "start", "back", "days", "cost", "trigger"]
    return OutTable("visits", headers, rows())


def summary_table(outcome: Outcome) -> OutTable:
    """A row for each vehicle and year. Hire for jobs without a vehicle has rows of its own."""
    project, names = outcome.project, outcome.project.level_names
    counts = np.zeros((*outcome.by_year.shape, len(names)), np.int64)
    np.add.at(counts, (outcome.visits["vehicle"], outcome.visit_years, outcome.visit_levels), 1)
    rows: list[list[Any]] = []
    for vehicle, years, visits in zip(
        project.vehicle_names, outcome.by_year, counts.tolist(), strict=True
    ):
        for year, sums, by_level in zip(outcome.years, years, visits, strict=True):
            parts = [float(sums[part]) for part in COST_PARTS]
            usage = float(sums["km"]), round(float(sums["availability_days"]), 6)
            totals = round(sum(parts), 2), int(sums["reassignments"])
            rows.append([vehicle, year, *usage, *by_level, *parts, *totals])
    for year, hire in zip(outcome.years, outcome.uncovered_hire.tolist(), strict=True):
        if hire:
            rows.append([None, year, 0.0, 0.0, *[0] * len(names), 0.0, hire, 0.0, 0.0, hire, 0])
    headers = ["vehicle", "year", "km", "availability_days", *(f"{name}_visits" for name in names)]
    return OutTable("summary", [*headers, *COST_PARTS, "total_cost", "reassignments"], rows)


def overload_table(outcome: Outcome) -> OutTable:
    rows = [(o.workshop, o.first, o.last, o.vehicle_days, o.vehicles) for o in outcome.overloads]
    return OutTable("overload", ["workshop", "from", "to", "overload_days", "vehicles"], rows)


def _write_tables(tables: Iterable[OutTable], target: Path, style: CsvStyle = STANDARD) -> None:
    """One workbook if `target` ends in .xlsx; otherwise a folder of CSV files."""
    if target.suffix.lower() == ".xlsx":
        write_file(target, workbook_bytes(tables))
    else:
        write_folder(target, {f"{table.name}.csv": csv_bytes(table, style) for table in tables})
