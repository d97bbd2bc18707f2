"""The report's sections on the plan itself."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from railplanner.analysis import palette, plan_tables
from railplanner.analysis.bay_plans import bay_plans
from railplanner.analysis.budget_sheet import Role, budget_sheet, texts_of
from railplanner.analysis.compare.variants import (
    Case,
    comparison_rows,
    differences_in_words,
    price_note,
)
from railplanner.analysis.explain.after_horizon import compared_in_words, year_after
from railplanner.analysis.explain.bookings import missed_bookings, missed_listing
from railplanner.analysis.explain.causes import yield_listing
from railplanner.analysis.explain.shortage import Shortage
from railplanner.analysis.forecasts import ASSUMED_NOTE, forecast, usual_lightest
from railplanner.analysis.outlook import OVERLOAD
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording
from railplanner.files.report import charts, style
from railplanner.files.report.bay_chart import bay_chart, bay_chart_height
from railplanner.files.report.style import HALF, heading, listing_table, side_by_side, table, text
from railplanner.model import Month, Project, Run
from railplanner.simulation import Outcome
from railplanner.text import listed, sentences, spell_date, tr, trn

_FORECAST_MONTHS, _BAY_MONTHS = 18, 12
_SHORT_MONTH = "LLL yy"  # not translated
_MOST_YEARS = 12  # to a table
_MOST_CASES = 5  # to a table


def figures(run: Run, outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    against = words.against(outcome.figures, baseline.figures)
    left = [
        text(tr("Against the baseline"), style.HEADING),
        table(against.labels, list(against.rows()), width=0.6 * style.WIDTH),
    ]
    on_costs = tr(
        "Total cost includes what is left to pay later: maintenance that is used up but not yet "
        "done. So a plan gains nothing by pushing an overhaul past the horizon's end."
    )
    right = [
        text(tr("How much of their intervals the heavy visits use"), style.HEADING),
        *listing_table(yield_listing(outcome, baseline), 0.37 * style.WIDTH, 10),
        text(on_costs if words.has_prices else ""),
        text(
            sentences(
                words.origin(run), tr("Every figure comes from a new simulation of the plan.")
            )
        ),
    ]
    yield side_by_side(left, right, 0.63)


def by_year(outcome: Outcome, baseline: Outcome, tested: Sensitivity | None) -> Iterator[Any]:
    sheet = budget_sheet(outcome, baseline, tested.plan if tested else None)
    yield from heading(sheet.title, min(170 + 14 * len(sheet.lines), 460))
    yield charts.budget_chart(outcome, baseline)
    columns = np.arange(len(sheet.headers))
    sums = [n for n, line in enumerate(sheet.lines, 1) if line.role is Role.SUM]
    for chunk in np.array_split(columns, -(-len(columns) // _MOST_YEARS)):
        headers, *rows = texts_of(sheet, chunk.tolist())
        yield table(headers, rows, bold=sums)
    yield text(sentences(sheet.summary, sheet.notes))


def variants(project: Project, cases: Sequence[Case], words: Wording) -> Iterator[Any]:
    told = dict(zip((case.name for case in cases), differences_in_words(project), strict=False))
    for first in range(1, len(cases), _MOST_CASES - 1):
        shown = [cases[0], *cases[first : first + _MOST_CASES - 1]]
        differences = (listed(told[case.name], 4)[:400] or "–" for case in shown)
        rows = [[tr("What differs"), *differences]]
        rows += (list(map(words.cell, row)) for row in comparison_rows(project, shown, words))
        headers = ["", *(case.name for case in shown)]
        yield from heading(tr("What if"), 160)
        yield text(
            sentences(tr("Each case with its best plan."), price_note(*project.cases.values()))
        )
        yield table(headers, rows, widest=style.WIDTH / len(headers))


def visits_by_month(outcome: Outcome) -> Iterator[Any]:
    found = forecast(outcome, usual_lightest(outcome), _FORECAST_MONTHS)
    yield from heading(
        tr("Forecast, {first} to {last}", first=found.months[0], last=found.months[-1])
    )
    note = tr(
        "The heaviest level, from {level} up, that starts in each month, with every visit "
        "counted below.",
        level=found.levels[0],
    )
    yield text(sentences(note, ASSUMED_NOTE if found.has_assumptions else ""))
    headers = [
        tr("Vehicle"),
        *(spell_date(month.first_day, _SHORT_MONTH) for month in found.months),
    ]
    rows = [[Wording.cell(cell or "") for cell in row] for row in found.shown_rows()]
    yield style.grid(
        headers, rows, len(rows) - len(found.vehicles), palette.heavy_colours(outcome.project)
    )


def exceptions(outcome: Outcome) -> Iterator[Any]:
    if longest := sorted(outcome.waits, key=lambda wait: wait.first - wait.last):
        yield from heading(tr("The longest waits"))
        yield from listing_table(plan_tables.waits(longest))
    if outcome.limits_passed:
        yield from heading(tr("Limits that are passed"))
        yield from listing_table(plan_tables.limits_passed(outcome))
    if missed := missed_bookings(outcome):
        yield from heading(tr("Your bookings that do not take place on their day"))
        yield from listing_table(missed_listing(missed), most=len(missed))
    if outcome.lapsed:
        yield from heading(tr("The plan's bookings that fall through"))
        yield from listing_table(plan_tables.lapsed(outcome))


def timeline(outcome: Outcome) -> Iterator[Any]:
    yield from heading(tr("Timeline"), 150)
    yield text(tr("Heavy visits, over a band that is darker where the job runs more km a day."))
    yield charts.Timeline(outcome, 0, len(outcome.project.vehicles))


def shortage(outcome: Outcome, baseline: Outcome) -> Iterator[Any]:
    ours, theirs = Shortage(outcome), Shortage(baseline)
    yield from heading(tr("When the fleet is short"), 150)
    yield text(sentences(tr("The days on which jobs are not run, in each month."), ours.in_words()))
    yield charts.shortage_chart(outcome, ours.by_month, theirs.by_month)


def workshops(outcome: Outcome, baseline: Outcome) -> Iterator[Any]:
    months = min(outcome.project.months, _BAY_MONTHS)
    for ours, theirs, plan in zip(
        outcome.workshops, baseline.workshops, bay_plans(outcome), strict=True
    ):
        yield from heading(tr("Workshop load: {name}", name=ours.name), 130)
        yield charts.load_chart(outcome.project.start, ours, theirs)
        yield from heading(plan.title, 70 + bay_chart_height(plan))
        yield text(
            sentences(
                trn(
                    "The first {count} month is drawn.",
                    "The first {count} months are drawn.",
                    months,
                )
                if months < outcome.project.months
                else "",
                plan.in_words(),
            )
        )
        yield bay_chart(outcome, plan, months)
    if outcome.overloads:
        yield from heading(tr("Overload that remains"))
        overloads = plan_tables.overloads(outcome)
        yield from listing_table(
            overloads.only("workshop", "from", "to", "vehicles", "overload_days")
        )
    elif OVERLOAD.is_used(outcome.project):
        yield text(tr("As planned, no workshop is overloaded. That need not hold in a bad year."))


def after_horizon(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    ours, theirs = year_after(outcome), year_after(baseline)
    yield from heading(tr("After the horizon"), 150)
    yield text(compared_in_words(ours, theirs, words), style.BODY)
    for loads in zip(ours.workshops, theirs.workshops, strict=True):
        yield text(tr("Workshop load: {name}", name=loads[0].name))
        yield charts.load_chart(outcome.project.last_month + 1, *loads)
    both = ours.listing(tr("In the plan")), theirs.listing(tr("In the baseline"))
    left, right = (list(listing_table(listing, HALF, 8)) for listing in both)
    yield side_by_side(left, right)


def scenarios(result: Sensitivity, start: Month, words: Wording) -> Iterator[Any]:
    yield from heading(tr("In a bad year"), 220)
    yield text(result.in_words(words), style.BODY)
    means = listing_table(result.means(words), HALF)
    yield side_by_side([charts.savings_chart(result.savings, HALF)], [*means])
    yield from heading(
        tr("The chance of being short of vehicles, on any one day of each month"), 130
    )
    yield charts.chance_chart(start, *([m.daily_chance for m in own.months] for own in result.both))
    for title, listing in result.details(words):
        yield from heading(title)
        yield from listing_table(listing, most=12)
