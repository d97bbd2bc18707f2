"""Visits planned and done by level and month, and the budget."""

from collections.abc import Iterator
from typing import Any

from railplanner.analysis.budget import budget_years, paid_so_far
from railplanner.analysis.budget_sheet import budget_title
from railplanner.analysis.listing import Estimate
from railplanner.analysis.palette import heavy_colours
from railplanner.analysis.past.actuals import Actuals, actuals
from railplanner.analysis.past.since_agreed import SinceAgreed
from railplanner.analysis.wording import Wording, signed
from railplanner.files.handouts.marked import MARK, Page
from railplanner.files.report import style
from railplanner.history.agreement import by_level_and_month
from railplanner.model import Month
from railplanner.model.prices import first_month_of
from railplanner.text import format_number, sentences, spell_date, tr, trc

_MONTHS, _YEARS = 12, 8
_WORTH_MARKING = 0.02  # of a year's cash


def for_management(since: SinceAgreed) -> Page:
    project = since.outcome.project
    past = [each.month for each in project.closed_months[-_MONTHS:]]
    ahead = [project.start + n for n in range(min(project.months, _MONTHS))]
    done = actuals(project)
    done = Actuals(tuple(row for row in done.months if row.month in past), ())
    note = sentences(
        done.in_words(Wording.of(project)) if past else tr("No month has been closed yet."),
        tr("A closed month is set against the plan that was in force when it began.")
        if past
        else "",
        tr("Only the heavy levels are marked.") if since.before else "",
        tr("* Some of these were taken as done, and are in no log.")
        if any(row.assumed for row in done.months)
        else "",
    )
    parts = [
        style.text(tr("Visits by level and month"), style.HEADING),
        _visits(since, done, past, ahead),
        style.text(note),
        *(_budget(since) if project.has_prices else ()),
    ]
    first = (past or ahead)[0]
    return tr("Maintenance planned and done, {first} to {last}", first=first, last=ahead[-1]), parts


def _visits(since: SinceAgreed, done: Actuals, past: list[Month], ahead: list[Month]) -> Any:
    outcome, names = since.outcome, since.outcome.project.level_names
    planned = (row for row in by_level_and_month(outcome) if row.month < len(ahead))
    counts = {(ahead[row.month], row.level): row.visits for row in planned}
    closed = {(row.month, row.level): row for row in done.months}
    agreed, marked = [since.counts_in(month) for month in ahead], []
    heavy = heavy_colours(outcome.project)
    rows: list[list[str]] = []
    for level in dict.fromkeys((*names, *(row.level for row in done.months))):
        own = [closed.get((month, level)) for month in past]
        cells = [format_number(row.planned if row else 0) for row in own]
        for month, before in zip(ahead, agreed, strict=True):
            count = counts.get((month, level), 0)
            is_changed = level in heavy and before is not None and before.get(level, 0) != count
            marked += [(len(cells) + 1, len(rows) + 1)] if is_changed else []
            cells.append(f"{MARK}{format_number(count)}" if is_changed else format_number(count))
        rows.append([tr("{level}, planned", level=level), *cells])
        cells = [
            format_number(row.done) + ("*" if row.assumed else "") if row else "0" for row in own
        ]
        rows += [[tr("{level}, done", level=level), *cells, *[""] * len(ahead)]] if past else []
    headers = [spell_date(month.first_day, "LLL\ny") for month in (*past, *ahead)]  # not translated
    grid = style.grid([tr("Level"), *headers], rows, 0, {}, size=7.5)
    grid.setStyle([("BACKGROUND", (1, 0), (len(past), -1), style.TINT)] if past else [])
    grid.setStyle([("BACKGROUND", cell, cell, style.CHANGED) for cell in marked])
    return grid


def _budget(since: SinceAgreed) -> Iterator[Any]:
    outcome, project, before = since.outcome, since.outcome.project, since.before
    years, paid = budget_years(outcome)[:_YEARS], sum(paid_so_far(outcome).parts.values())

    def money(amount: float | None) -> str:
        return "" if amount is None else format_number(Estimate(amount).rounded)

    rows = [[tr("Cash"), *(money(year.cash) for year in years)]]
    marked: list[tuple[int, int]] = []
    rows += [[tr("Of that, paid so far"), money(paid), *[""] * len(years[1:])]] if paid else []
    if project.budgets:
        rows.append(
            [
                tr("Cap on overhauls"),
                *("" if y.cap is None else format_number(y.cap) for y in years),
            ]
        )
        rows.append(
            [tr("Paid under the cap"), *(money(None if y.cap is None else y.capped) for y in years)]
        )
    if before:
        was, changes = dict(before.budget), []
        for place, year in enumerate(years, 1):
            change = year.cash - was.get(year.year, year.cash)
            text = signed(money(abs(change)), change < 0) if round(change) else ""
            end = min(first_month_of(project, year.year + 1), project.last_month + 1)
            if end > before.plan.start + before.plan.months:
                text = tr("more months")  # which that plan did not reach
            elif abs(change) > _WORTH_MARKING * year.cash:
                text, marked = f"{MARK} {text}", [*marked, (place, -1)]
            changes.append(text)
        rows.append([tr("In the earlier plan"), *(money(was.get(year.year)) for year in years)])
        rows.append([trc("difference", "Change"), *changes])
    table = style.table(["", *(str(year.year) for year in years)], rows, bold=[1])
    table.setStyle([("BACKGROUND", cell, cell, style.CHANGED) for cell in marked])
    yield style.text(budget_title(project), style.HEADING)
    yield table
    rounded = tr("Amounts are rounded to three digits, and a year counts only the plan's months.")
    yield style.text(
        sentences(rounded, tr("A change of under 2% is not marked.") if before else "")
    )
