"""The report's sections."""

import io
from collections import Counter
from collections.abc import Iterator
from typing import Any

from reportlab.platypus import KeepTogether, PageBreak, SimpleDocTemplate

from railplanner import __version__
from railplanner.analysis.outlook import budget
from railplanner.analysis.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording
from railplanner.files.report import charts, style
from railplanner.files.report.style import HEADING, INTRO, LEAD, TITLE, table, text
from railplanner.model import Project, Run
from railplanner.simulation import Outcome, simulate

_MOST_ROWS = 24


def build(project: Project, run: Run, sensitivity: Sensitivity | None) -> bytes:
    outcome, baseline = simulate(project, run.plan), simulate(project)
    words, name = Wording(project.currency), project.name or "Fleet plan"
    story = [
        *_headline(name, run, outcome, baseline, words),
        PageBreak(),
        *_budget(outcome, baseline, words),
        *_timeline(outcome),
        *_workshops(outcome, baseline),
        *(_sensitivity(sensitivity, words) if sensitivity else ()),
        *_inputs(project, words),
    ]

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFont(style.FONT, 7.5)
        canvas.setFillColor(style.MUTED)
        canvas.drawString(style.MARGIN + 6, 22, style.shortened(f"{name} · {run.name}", 550, 7.5))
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
    own = (
        "the planner's own plan"
        if project.baseline
        else "the fixed assignment, in which every vehicle keeps its job"
    )
    yield text(
        f"The baseline is {own}. Total cost is the sum of the four rows below it. Wear is "
        "maintenance that has been used up but not yet paid for; a plan that only pushes an "
        "overhaul past the horizon's end lowers maintenance and raises wear by about as much."
    )
    yield text("How the plan was made", HEADING)
    yield text(f"{words.origin(run)} Every figure comes from a new simulation of the plan.")


def _budget(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    yield text(f"Budget by year, in {outcome.project.currency}", HEADING)
    yield charts.budget_chart(outcome, baseline)
    columns = budget(outcome, baseline)
    rows = [
        [str(year), *(words.number(values[place]) for _, values in columns)]
        for place, year in enumerate(outcome.years)
    ]
    rows.append(["All", *(words.number(values.sum()) for _, values in columns)])
    yield table(["Year", *(name for name, _ in columns)], rows, total=True)


def _timeline(outcome: Outcome) -> Iterator[Any]:
    count = len(outcome.project.vehicles)
    for first in range(0, count, charts.TIMELINE_ROWS):
        stop = min(first + charts.TIMELINE_ROWS, count)
        part = f", vehicles {first + 1} to {stop}" if count > charts.TIMELINE_ROWS else ""
        note = "Heavy visits, over a band that is darker where the job runs more km a day."
        chart = charts.timeline_chart(outcome, first, stop)
        yield KeepTogether([text(f"Timeline{part}", HEADING), text(note), chart])


def _workshops(outcome: Outcome, baseline: Outcome) -> Iterator[Any]:
    heading = text("Vehicles in maintenance, mean of each month", HEADING)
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
    elif outcome.workshops:
        yield text("No workshop is ever overloaded in this plan.")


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
    hire = [job.hire_per_day + job.hire_per_km * job.km_per_day for job in project.jobs]
    hired = (
        f"with hire of up to {words.money(max(hire))} a day" if any(hire) else "without hire prices"
    )
    mileages = [job.km_per_day for job in project.jobs] or [0]
    yield text(
        f"{len(project.job_names):,} jobs of {words.number(min(mileages), 1)} to "
        f"{words.number(max(mileages), 1)} km a day, {hired}. A "
        f"reassignment costs {words.money(project.reassignment_cost)}. Pins: "
        f"{len(project.pins):,}. Booked visits: {len(project.bookings):,}.",
        INTRO,
    )
    counts = Counter(vehicle.type for vehicle in project.vehicles)
    rows = [[kind, project.policy_by_type[kind], f"{count:,}"] for kind, count in counts.items()]
    yield from _first_rows(["Type", "Policy", "Vehicles"], rows, 2)
    rows = [
        [
            level.policy,
            level.name,
            str(level.time_limit or "–"),
            "–" if level.km_limit is None else words.number(level.km_limit),
            words.number(level.duration_days, 3),
            words.money(level.cost),
            str(level.advance_days),
        ]
        for level in project.policies
    ]
    yield table(
        ["Policy", "Level", "Time limit", "km limit", "Days", "Cost", "Advance days"], rows, 2
    )
    if project.workshops:
        rows = [
            [w.name, ", ".join(w.levels), str(w.first or "–"), str(w.last or "–"), str(w.bays)]
            for w in project.workshops
        ]
        yield from _first_rows(["Workshop", "Levels", "From", "To", "Bays"], rows, 4)
