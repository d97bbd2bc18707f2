"""The report's last section: what the plan was made for."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import astuple
from typing import Any

from railplanner.analysis.wording import Wording
from railplanner.files.report.style import (
    HALF,
    first_rows,
    heading,
    side_by_side,
    table,
    text,
)
from railplanner.files.tables.export.csv_file import as_words
from railplanner.model import Level, Project
from railplanner.model.units import CENTS
from railplanner.text import format_number


def inputs(project: Project, words: Wording) -> Iterator[Any]:
    yield from heading("Inputs")
    hire = [project.daily_hire(job) / CENTS for job in project.single_jobs]
    hired = (
        f"with hire of up to {words.money(max(hire))} a day" if any(hire) else "without hire prices"
    )
    prices = f"A reassignment costs {words.money(project.reassignment_cost)}. " * words.has_prices
    prices += f"A stand-in costs {words.money(project.stand_in_cost)}. " * bool(
        project.stand_in_cost
    )
    mileages = [job.km for job in project.single_jobs] or [0]
    yield text(
        f"{len(project.job_names):,} jobs of {format_number(min(mileages), 1)} to "
        f"{format_number(max(mileages), 1)} km a day, {hired}. {prices}Pins: "
        f"{len(project.pins):,}. Booked visits: {len(project.bookings):,}.",
    )
    counts = Counter(vehicle.type for vehicle in project.vehicles)
    rows = [[kind, project.policy_by_type[kind], f"{count:,}"] for kind, count in counts.items()]
    headers, risks = ["Type", "Policy", "Vehicles"], {kind.name: kind for kind in project.types}
    if any(kind.failures_per_100k_km for kind in project.types):
        headers += ["Failures in 100,000 km", "Repair days", "Cost"]
        for row in rows:
            row += map(words.cell, astuple(risks[row[0]])[2:])
    types = list(first_rows(headers, rows, 2, HALF))
    yield _policies(project, words)
    workshops: list[Any] = []
    if project.workshops:
        rows = [
            [
                w.name,
                ", ".join(w.levels),
                str(w.first or "–"),
                str(w.last or "–"),
                str(w.bays),
                as_words(w.queue),
            ]
            for w in project.workshops
        ]
        headers = ["Workshop", "Levels", "From", "To", "Bays", "Queue"]
        workshops += first_rows(headers, rows, 4, HALF)
    yield side_by_side(types, workshops)


def _policies(project: Project, words: Wording) -> Any:
    """Without the columns that are empty."""

    def number(value: float | None, decimals: int = 0) -> str:
        return format_number(value, decimals) if value else ""

    def task(level: Level) -> str:
        return (
            "yes" + f", in {', '.join(level.covered_by)}" * bool(level.covered_by)
        ) * level.separate

    cells: dict[str, Callable[[Level], str]] = {
        "Policy": lambda level: level.policy,
        "Level": lambda level: level.name,
        "Time limit": lambda level: str(level.time_limit or ""),
        "km limit": lambda level: number(level.km_limit),
        "Hours limit": lambda level: number(level.hours_limit),
        "Days": lambda level: number(level.duration_days, 3),
        f"Cost ({words.currency})": lambda level: number(level.cost, 2),
        "Advance days": lambda level: number(level.advance_days),
        "Separate": task,
        "Merge days": lambda level: number(level.merge_days),
        "Tolerance (%)": lambda level: number(level.tolerance_percent, 2),
        "Overrun (%)": lambda level: number(level.overrun_percent, 2),
    }
    columns = {
        header: own
        for header, cell in cells.items()
        if any(own := list(map(cell, project.policies)))
    }
    return table(
        list(columns),
        [[cell or "–" for cell in row] for row in zip(*columns.values(), strict=True)],
        2,
    )
