"""The report's sections on the plan itself."""

from collections.abc import Iterator, Sequence
from dataclasses import astuple
from typing import Any

from railplanner.analysis import palette
from railplanner.analysis.compare.variants import NOT_PRICED, Case, comparison_rows
from railplanner.analysis.explain.after_horizon import compared_in_words, year_after
from railplanner.analysis.explain.causes import yield_rows
from railplanner.analysis.explain.shortage import Shortage
from railplanner.analysis.forecasts import ASSUMED_NOTE, forecast, usual_lightest
from railplanner.analysis.outlook import budget
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording, budget_title
from railplanner.files.report import charts, style
from railplanner.files.report.style import (
    BODY,
    HALF,
    HEADING,
    WIDTH,
    first_rows,
    heading,
    side_by_side,
    table,
    text,
)
from railplanner.model import Month, Project, Run
from railplanner.simulation import Outcome
from railplanner.text import format_number
from railplanner.text.phrases import listed

_FORECAST_MONTHS = 18
_MOST_CASES = 5  # to a table


def figures(run: Run, outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    rows = words.against(outcome.figures, baseline.figures)
    left = [
        text("Against the baseline", HEADING),
        table(["", "Baseline", "Plan", "Change"], rows, width=0.6 * WIDTH),
    ]
    on_costs = (
        "Total cost is the sum of the costs below it. Wear is maintenance that has been used up "
        "but not yet paid for; a plan that only pushes an overhaul past the horizon's end lowers "
        "maintenance and raises wear by about as much."
    )
    yields = [[level, *map(words.cell, cells)] for level, cells in yield_rows(outcome, baseline)]
    headers = ["Level", "Visits", "Yield (%)", "Baseline", "Yield (%)"]
    right = [
        text("Yield of the heavy visits", HEADING),
        table(headers, yields[:10], width=0.37 * WIDTH),
        text("Yield is the mean share of its interval that a visit has used."),
        text(on_costs * words.has_prices),
        text(f"{words.origin(run)} Every figure comes from a new simulation of the plan."),
    ]
    yield side_by_side(left, right, 0.63)


def by_year(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    yield from heading(budget_title(outcome.project), 130)
    yield charts.budget_chart(outcome, baseline)
    columns = budget(outcome, baseline)
    rows = [
        [str(year), *(format_number(values[place]) for _, values in columns)]
        for place, year in enumerate(outcome.years)
    ]
    rows.append(["All", *(format_number(values.sum()) for _, values in columns)])
    yield table(["Year", *(name for name, _ in columns)], rows, total=True)


def variants(project: Project, cases: Sequence[Case], words: Wording) -> Iterator[Any]:
    for first in range(1, len(cases), _MOST_CASES - 1):
        shown = [cases[0], *cases[first : first + _MOST_CASES - 1]]
        differs = ["What differs", *(listed(case.differences, 4)[:400] or "–" for case in shown)]
        rows = [
            differs,
            *(list(map(words.cell, row)) for row in comparison_rows(project, shown, words)),
        ]
        yield from heading("What if", 160)
        yield text("Each case with its best plan. " + NOT_PRICED * words.has_prices)
        yield table(["", *(case.name for case in shown)], rows, widest=WIDTH / (len(shown) + 1))


def visits_by_month(outcome: Outcome) -> Iterator[Any]:
    found = forecast(outcome, usual_lightest(outcome), _FORECAST_MONTHS)
    yield from heading(f"Forecast, {found.months[0]} to {found.months[-1]}")
    note = (
        f"The heaviest level, from {found.levels[0]} up, that starts in each month, with every "
        "visit counted below."
    )
    yield text(note + f" {ASSUMED_NOTE}" * found.has_assumptions)
    headers = ["Vehicle", *(f"{month.first_day:%b %y}" for month in found.months)]
    rows = [[str(cell or "") for cell in row] for row in found.rows()]
    yield style.grid(headers, rows, len(found.levels), palette.heavy_colours(outcome.project))


def exceptions(outcome: Outcome, words: Wording) -> Iterator[Any]:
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
            yield from heading(title)
            yield from first_rows(headers, rows, 4)


def timeline(outcome: Outcome) -> Iterator[Any]:
    yield from heading("Timeline", 150)
    yield text("Heavy visits, over a band that is darker where the job runs more km a day.")
    yield charts.Timeline(outcome, 0, len(outcome.project.vehicles))


def shortage(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    ours, theirs = Shortage(outcome), Shortage(baseline)
    yield from heading("When the fleet is short", 150)
    yield text(f"The days on which jobs are not run, in each month. {ours.in_words(words)}")
    yield charts.shortage_chart(outcome, ours.by_month, theirs.by_month)


def workshops(outcome: Outcome, baseline: Outcome) -> Iterator[Any]:
    for ours, theirs in zip(outcome.workshops, baseline.workshops, strict=True):
        yield from heading(f"Workshop load: {ours.name}", 130)
        yield charts.load_chart(outcome.project.start, ours, theirs)
    if outcome.overloads:
        yield from heading("Overload that remains")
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
        yield from first_rows(["Workshop", "From", "To", "Vehicles", "Days over"], rows, 4)
    elif not all(row.queue for row in outcome.project.workshops):
        yield text("As planned, no workshop is overloaded. That need not hold in a bad year.")


def after_horizon(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    ours, theirs = year_after(outcome), year_after(baseline)
    yield from heading("After the horizon", 150)
    yield text(compared_in_words(ours, theirs, words), BODY)
    for loads in zip(ours.workshops, theirs.workshops, strict=True):
        yield text(f"Workshop load: {loads[0].name}")
        yield charts.load_chart(outcome.project.last_month + 1, *loads)
    left, right = (
        list(
            first_rows(
                [whose, "Level", "In on", "Days waited"],
                [list(map(str, row)) for row in year.rows],
                3,
                HALF,
                8,
            )
        )
        for whose, year in (("In the plan", ours), ("In the baseline", theirs))
    )
    yield side_by_side(left, right)


def scenarios(result: Sensitivity, start: Month, words: Wording) -> Iterator[Any]:
    (_, (headers, *means)), *others = result.tables(words)
    yield from heading("In a bad year", 220)
    yield text(result.in_words(words), BODY)
    yield side_by_side(
        [charts.savings_chart(result.savings, HALF)], [table(headers, means, width=HALF)]
    )
    yield from heading("The chance of being short of vehicles, on any one day of each month", 130)
    yield charts.chance_chart(start, *([m.daily_chance for m in own.months] for own in result.both))
    for title, (headers, *rows) in others:
        yield from heading(title)
        yield from first_rows(headers, rows, 1, most=12)
