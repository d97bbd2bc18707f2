"""The budget as finance reads it: a line for each amount, and the years across."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

import numpy as np

from railplanner.analysis import budget
from railplanner.analysis.risk.scenario_statistics import Prospects
from railplanner.analysis.wording import Wording, left_out_in_words, verdict
from railplanner.model import Project
from railplanner.model.caps import budget_of, cap_after
from railplanner.model.costs import MAINTENANCE
from railplanner.model.prices import first_month_of, price_year_of, year_of
from railplanner.simulation import Outcome
from railplanner.text import format_number, format_percent, sentences, spell_date, tr, trn

CASH, CAP, LEFT = "cash", "cap", "cap_left"
_MONTH_NAME = "LLLL"  # not translated
_WORTH_TELLING = 0.05  # of the baseline's maintenance in the year after the horizon


class Role(Enum):
    PART = auto()  # the parts add up to the sum
    SUM = auto()
    FIRST = auto()  # of a further group of lines
    FURTHER = auto()


class Line(NamedTuple):
    """Its `cells` are for each year, for all years, and for the year after. A blank is None."""

    key: str
    label: str
    role: Role
    cells: list[float | None]


@dataclass(frozen=True)
class BudgetSheet:
    title: str
    years: tuple[int, ...]
    lines: list[Line]
    summary: str  # what lasts of the saving, and what to expect
    notes: str

    @property
    def headers(self) -> list[str]:
        return [*map(str, self.years), tr("All years"), tr("Year after")]


def budget_sheet(
    outcome: Outcome,
    baseline: Outcome,
    bad_years: Prospects | None = None,
    offers_caps: bool = False,
) -> BudgetSheet:
    """With `offers_caps` it has a line for the caps even if there are none."""
    project, lines = outcome.project, list(_cash(outcome, baseline))
    if project.has_prices:
        lines += _caps(outcome, baseline) if project.budgets or offers_caps else ()
        lines += _range(bad_years) if bad_years else ()
        wear = outcome.by_year["wear_change"].sum(axis=0)
        lines.append(_line("wear_change", tr("Left to pay later"), Role.FIRST, wear))
    summary = sentences(
        "" if outcome is baseline else verdict(project, outcome.figures, baseline.figures),
        _after_in_words(outcome, baseline),
        _range_in_words(outcome, bad_years),
    )
    notes = sentences(*_notes(outcome))
    return BudgetSheet(budget_title(project), outcome.years, lines, summary, notes)


def _rounded(amounts: Iterable[Any]) -> list[float | None]:
    return [None if amount is None else round(float(amount), 2) + 0.0 for amount in amounts]


def _line(key: str, label: str, role: Role, by_year: Any, after: float | None = None) -> Line:
    whole = sum(amount or 0 for amount in by_year)
    return Line(key, label, role, _rounded([*by_year, whole, after]))


def _cash(outcome: Outcome, baseline: Outcome) -> Iterator[Line]:
    has_prices = outcome.project.has_prices
    for each in budget.payments(outcome, baseline):
        yield _line(each.key, each.label, Role.PART, each.by_year, each.after)
    ours, after = budget.spending(outcome), budget.spending_after(outcome)
    yield _line(CASH, tr("Cash") if has_prices else tr("Total"), Role.SUM, ours, after)
    if (so_far := budget.paid_so_far(outcome)).parts:
        amount = sum((so_far.parts if has_prices else so_far.visits).values())
        label = tr("Of that, paid") if has_prices else tr("Of that, done")
        yield _line("paid", label, Role.FURTHER, [amount, *[None] * (len(ours) - 1)])
    if baseline is not outcome:
        theirs, later = budget.spending(baseline), budget.spending_after(baseline)
        yield _line("baseline_cash", baseline_label(outcome.project), Role.FURTHER, theirs, later)
        label = tr("Against the baseline")
        yield _line("against_baseline", label, Role.FURTHER, ours - theirs, after - later)


def _caps(outcome: Outcome, baseline: Outcome) -> Iterator[Line]:
    project, years = outcome.project, budget.budget_years(outcome)
    caps = [row.cap if (row := budget_of(project, each.year)) else None for each in years]
    after = cap.amount if (cap := cap_after(project)) else None
    yield Line(CAP, tr("Cap on overhauls"), Role.FIRST, _rounded([*caps, None, after]))
    if not project.budgets:
        return
    shares = [each.cap for each in years]
    if _rounded(shares) != _rounded(caps):
        yield _line("cap_share", tr("Its share for these months"), Role.FURTHER, shares, after)

    def under(own: Outcome) -> tuple[list[float | None], float | None]:
        capped = [None if y.cap is None else y.capped for y in budget.budget_years(own)]
        return capped, None if after is None else own.after.capped

    yield _line("capped", tr("Paid under the cap"), Role.FURTHER, *under(outcome))
    left = [None if each.cap is None else each.cap - each.capped for each in years]
    later = None if after is None else after - outcome.after.capped
    yield _line(LEFT, tr("Left of the cap"), Role.FURTHER, left, later)
    if baseline is not outcome:
        yield _line(
            "baseline_capped", tr("Baseline, under the cap"), Role.FURTHER, *under(baseline)
        )


def _range(bad_years: Prospects) -> Iterator[Line]:
    ranges = [*bad_years.years, bad_years.all_years]
    for field, label, role in (
        ("mean", tr("Cash to expect, in the mean"), Role.FIRST),
        ("hire", tr("Of that, hire"), Role.FURTHER),
        ("low", tr("Low (10%)"), Role.FURTHER),
        ("high", tr("High (90%)"), Role.FURTHER),
    ):
        cells = _rounded([*(getattr(each, field, None) for each in ranges), None])
        yield Line(f"bad_year_{field}", label, role, cells)


def _notes(outcome: Outcome) -> Iterator[str]:
    project = outcome.project
    if (project.year_starts or 1) != 1:
        month = spell_date(first_month_of(project, outcome.years[0]).first_day, _MONTH_NAME)
        yield tr("A budget year starts in {month}.", month=month)
    lengths = np.diff(outcome.year_starts, append=project.months)
    lengths[0] += sum(
        year_of(project, each.month) == outcome.years[0] for each in project.closed_months
    )
    for year, months in zip(outcome.years, lengths.tolist(), strict=True):
        if months < 12:
            yield trn(
                "{year} has only {count} month here.",
                "{year} has only {count} months here.",
                months,
                year=str(year),
            )
    if project.inflation_percent and project.has_prices:
        yield tr(
            "Cash is in each year's money: prices rise by {rate}% a year from {year}.",
            rate=project.inflation_percent,
            year=str(price_year_of(project)),
        )
    yield tr("In the year after the horizon, every vehicle keeps its last job.")
    if project.has_prices:
        yield tr(
            "What is left to pay later is maintenance that is used up but not yet done. It is no "
            "part of the cash."
        )


def _after_in_words(outcome: Outcome, baseline: Outcome) -> str:
    """What a plan puts off comes back in the year after the horizon."""
    if outcome is baseline or not outcome.project.has_prices:
        return ""
    ours, theirs = (own.after.ledger.by_period([0])[MAINTENANCE, 0] for own in (outcome, baseline))
    if not theirs or abs(ours / theirs - 1) < _WORTH_TELLING:
        return ""
    share = format_percent(abs(ours / theirs - 1))
    if ours > theirs:
        return tr(
            "In the year after, its maintenance is {share} above the baseline's.", share=share
        )
    return tr("In the year after, its maintenance is {share} below the baseline's.", share=share)


def _range_in_words(outcome: Outcome, bad_years: Prospects | None) -> str:
    """What to expect beside the planned cash, or that this is not known yet."""
    words = Wording.of(outcome.project)
    if not (bad_years and bad_years.all_years and words.has_prices):
        return left_out_in_words(outcome.project)
    whole = bad_years.all_years
    hire = sum(
        each.by_year.sum() for each in budget.payments(outcome, outcome) if each.key == "hire_cost"
    )
    cash = tr(
        "Expect {mean} in all, against {planned} as planned: eight scenarios in ten lie between "
        "{low} and {high}.",
        **{
            name: words.rough_money(getattr(whole, name))
            for name in ("mean", "planned", "low", "high")
        },
    )
    in_hire = tr(
        "Hire is {mean} in the mean, against {planned} as planned.",
        mean=words.rough_money(whole.hire),
        planned=words.rough_money(hire),
    )
    return sentences(cash, in_hire if whole.hire else "")


def rows_of(sheet: BudgetSheet, columns: Sequence[int] | None = None) -> list[list[Any]]:
    """The headers and then each line, with its label first."""
    chosen = range(len(sheet.headers)) if columns is None else columns
    rows = [[line.label, *(line.cells[n] for n in chosen)] for line in sheet.lines]
    return [["", *(sheet.headers[n] for n in chosen)], *rows]


def texts_of(sheet: BudgetSheet, columns: Sequence[int] | None = None) -> list[list[str]]:
    """The same in whole units, for a table that is only text."""
    headers, *rows = rows_of(sheet, columns)
    cells = ([row[0], *("" if n is None else format_number(n) for n in row[1:])] for row in rows)
    return [headers, *cells]


def baseline_label(project: Project) -> str:
    return tr("Baseline's cash") if project.has_prices else tr("Baseline total")


def budget_title(project: Project) -> str:
    if project.has_prices:
        return tr("Budget by year, in {currency}", currency=project.currency)
    return tr("Visits by year")
