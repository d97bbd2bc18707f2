"""The report's sections."""

import io
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import astuple
from typing import Any

from reportlab.platypus import KeepTogether, PageBreak, SimpleDocTemplate

from railplanner import __version__
from railplanner.analysis import palette
from railplanner.analysis.forecasting import ASSUMED_NOTE, forecast, usual_lightest
from railplanner.analysis.outlook import budget
from railplanner.analysis.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording, baseline_in_words, budget_title
from railplanner.files.report import charts, fonts, style
from railplanner.files.report.style import HEADING, INTRO, LEAD, TITLE, table, text
from railplanner.files.tables.writing import as_words
from railplanner.model import Level, Project, Run
from railplanner.model.phrases import counted
from railplanner.model.units import CENTS
from railplanner.simulation import Outcome, simulate

_MOST_ROWS = 24
_FORECAST_MONTHS = 18


def warnings(project: Project, run: Run) -> list[str]:
    names = [project.name, project.notes[:600], project.currency, run.name, *project.level_names]
    names += [*project.vehicle_names, *project.names_of("type"), *project.names_of("policy")]
    missing = fonts.missing_letters("".join([*names, *(row.name for row in project.workshops)]))
    scripts = dict.fromkeys(unicodedata.name(letter, "unknown").split()[0] for letter in missing)
    return [
        f"The report shows empty boxes for {counted(len(missing), 'letter')} in the names "
        f"({', '.join(scripts)}), because no TrueType font on this computer has them. Install one "
        "that does, and export the report again."
    ] * bool(missing)


def build(project: Project, run: Run, sensitivity: Sensitivity | None) -> bytes:
    outcome, baseline = simulate(project, run.plan), simulate(project)
    words, name = Wording.of(project), project.name or "Fleet plan"
    story = [
        *_headline(name, run, outcome, baseline, words),
        *map(text, warnings(project, run)),
        PageBreak(),
        *_budget(outcome, baseline, words),
        *_forecast(outcome),
        *_timeline(outcome),
        *_workshops(outcome, baseline),
        *_exceptions(outcome, words),
        *(_sensitivity(sensitivity, words) if sensitivity else ()),
        *_inputs(project, words),
    ]

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFillColor(style.MUTED)
        line = canvas.beginText(style.MARGIN + 6, 22)
        for font, piece in fonts.runs(style.shortened(f"{name} · {run.name}", 550, 7.5)):
            line.setFont(font, 7.5)
            line.textOut(piece)
        canvas.drawText(line)
        canvas.setFont(fonts.FONT, 7.5)
        canvas.drawRightString(
            style.PAGE[0] - style.MARGIN - 6,
            22,
            f"RailPlanner {__version__} · page {document.page}",
        )

    out = io.BytesIO()
    margins = {f"{side}Margin": style.MARGIN for side in ("left", "right", "top", "bottom")}
    document = SimpleDocTemplate(
        out, pagesize=style.PAGE, title=name, author="", creator="RailPlanner", **margins
    )
    document.build(story, onFirstPage=footer, onLaterPages=footer)
    return out.getvalue()


def _headline(
    name: str, run: Run, outcome: Outcome, baseline: Outcome, words: Wording
) -> Iterator[Any]:
    project, ours, theirs = outcome.project, outcome.figures, baseline.figures
    yield text(name, TITLE)
    yield text(
        f"Plan “{run.name}” for {len(project.vehicles):,} vehicles and {len(project.job_names):,} "
        f"jobs, {project.start} to {project.last_month}. {project.notes[:600]}"
    )
    yield text(words.saving(ours, theirs), LEAD)
    yield text("Against the baseline", HEADING)
    yield table(["", "Baseline", "Plan", "Change"], words.against(ours, theirs))
    on_costs = (
        " Total cost is the sum of the costs below it. Wear is maintenance that has been used up "
        "but not yet paid for; a plan that only pushes an overhaul past the horizon's end lowers "
        "maintenance and raises wear by about as much."
    )
    yield text(baseline_in_words(project) + on_costs * words.has_prices)
    yield text("How the plan was made", HEADING)
    yield text(f"{words.origin(run)} Every figure comes from a new simulation of the plan.")


def _budget(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    yield text(budget_title(outcome.project), HEADING)
    yield charts.budget_chart(outcome, baseline)
    columns = budget(outcome, baseline)
    rows = [
        [str(year), *(words.number(values[place]) for _, values in columns)]
        for place, year in enumerate(outcome.years)
    ]
    rows.append(["All", *(words.number(values.sum()) for _, values in columns)])
    yield table(["Year", *(name for name, _ in columns)], rows, total=True)


def _forecast(outcome: Outcome) -> Iterator[Any]:
    found = forecast(outcome, usual_lightest(outcome), _FORECAST_MONTHS)
    yield PageBreak()
    yield text(f"Forecast, {found.months[0]} to {found.months[-1]}", HEADING)
    note = (
        f"The heaviest level, from {found.levels[0]} up, that starts in each month, with every "
        "visit counted below."
    )
    yield text(note + f" {ASSUMED_NOTE}" * found.has_assumptions, INTRO)
    headers = ["Vehicle", *(f"{month.first_day:%b %y}" for month in found.months)]
    rows = [[str(cell or "") for cell in row] for row in found.rows()]
    heavy = palette.heavy_names(outcome.project)
    shades = zip(outcome.project.level_names, palette.level_colours(outcome.project), strict=True)
    yield style.grid(
        headers, rows, len(found.levels), {name: code for name, code in shades if name in heavy}
    )


def _exceptions(outcome: Outcome, words: Wording) -> Iterator[Any]:
    longest = sorted(outcome.waits, key=lambda wait: wait.first - wait.last)
    lists = {
        "The longest waits": (
            ["Vehicle", "For", "From", "To", "Days"],
            [[*map(str, astuple(w)), f"{(w.last - w.first).days + 1:,}"] for w in longest],
        ),
        "Limits that are passed": (
            ["Vehicle", "Level", "Allowed by", "Until", "Past the limit by"],
            [[*map(str, astuple(use)[:4]), words.excess(use)] for use in outcome.limits_passed],
        ),
        "Bookings that lapse": (
            ["Vehicle", "Level", "Date"],
            [[b.vehicle, b.level, str(b.day)] for b in outcome.lapsed],
        ),
    }
    for title, (headers, rows) in lists.items():
        if rows:
            yield text(title, HEADING)
            yield from _first_rows(headers, rows, 4)


def _timeline(outcome: Outcome) -> Iterator[Any]:
    count = len(outcome.project.vehicles)
    for first in range(0, count, charts.TIMELINE_ROWS):
        stop = min(first + charts.TIMELINE_ROWS, count)
        part = f", vehicles {first + 1} to {stop}" if count > charts.TIMELINE_ROWS else ""
        note = "Heavy visits, over a band that is darker where the job runs more km a day."
        chart = charts.timeline_chart(outcome, first, stop)
        yield KeepTogether([text(f"Timeline{part}", HEADING), text(note), chart])


def _workshops(outcome: Outcome, baseline: Outcome) -> Iterator[Any]:
    heading = text("Vehicles in maintenance or waiting for it, mean of each month", HEADING)
    yield KeepTogether([heading, charts.away_chart(outcome, baseline)])
    for ours, theirs in zip(outcome.workshops, baseline.workshops, strict=True):
        heading = text(f"Workshop load: {ours.name}", HEADING)
        yield KeepTogether([heading, charts.load_chart(outcome, ours, theirs)])
    if outcome.overloads:
        yield text("Overload that remains", HEADING)
        rows = [
            [
                o.workshop,
                str(o.first),
                str(o.last),
                ", ".join(o.vehicles)[:300],
                f"{o.vehicle_days:,}",
            ]
            for o in outcome.overloads
        ]
        yield from _first_rows(["Workshop", "From", "To", "Vehicles", "Days over"], rows, 4)
    elif not all(row.queue for row in outcome.project.workshops):
        yield text("At the planned mileages, no workshop is overloaded.")


def _first_rows(headers: list[str], rows: list[list[str]], left: int) -> Iterator[Any]:
    yield table(headers, rows[:_MOST_ROWS], left)
    if len(rows) > _MOST_ROWS:
        yield text(f"These are the first {_MOST_ROWS} of {len(rows):,}.")


def _sensitivity(result: Sensitivity, words: Wording) -> Iterator[Any]:
    lead = text(result.in_words(words), LEAD)
    yield KeepTogether(
        [text("If mileage varies", HEADING), lead, charts.savings_chart(result.savings)]
    )
    for title, (headers, *rows) in result.tables(words):
        yield text(title, HEADING)
        yield from _first_rows(headers, rows, 2)


def _inputs(project: Project, words: Wording) -> Iterator[Any]:
    yield text("Inputs", HEADING)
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
        f"{len(project.job_names):,} jobs of {words.number(min(mileages), 1)} to "
        f"{words.number(max(mileages), 1)} km a day, {hired}. {prices}Pins: "
        f"{len(project.pins):,}. Booked visits: {len(project.bookings):,}.",
        INTRO,
    )
    counts = Counter(vehicle.type for vehicle in project.vehicles)
    rows = [[kind, project.policy_by_type[kind], f"{count:,}"] for kind, count in counts.items()]
    yield from _first_rows(["Type", "Policy", "Vehicles"], rows, 2)
    yield _policies(project, words)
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
        yield from _first_rows(["Workshop", "Levels", "From", "To", "Bays", "Queue"], rows, 4)


def _policies(project: Project, words: Wording) -> Any:
    """Without the columns that are empty."""

    def number(value: float | None, decimals: int = 0) -> str:
        return words.number(value, decimals) if value else ""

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
