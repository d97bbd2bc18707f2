"""One cap for every year, and the least of them that a plan can do with."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from railplanner.analysis.budget import budget_years
from railplanner.model import Budget, Plan, Project
from railplanner.model.caps import budget_of, caps_of
from railplanner.model.limits import MAX_MONEY
from railplanner.model.prices import price_level, years_of
from railplanner.simulation import Outcome, simulate
from railplanner.simulation.results.outcome import Span, spans_by_day


def with_flat_cap(project: Project, cap: float | None, levels: Sequence[str]) -> Project:
    """In place of its own caps and runs. The cap is in the first year's money, and rises with the
    prices. None is no cap."""
    years = years_of(project)
    rows = (
        Budget(
            year,
            min(_risen(project, cap, year), MAX_MONEY),
            tuple(levels),
            own.spent if (own := budget_of(project, year)) else None,
        )
        for year in years
        if cap is not None
    )
    return replace(project, budgets=tuple(rows), runs=(), variants=())


def _risen(project: Project, cap: float, year: int) -> float:
    """In whole units, if prices rise at all."""
    rise = price_level(project, year) / price_level(project, years_of(project)[0])
    return cap if rise == 1 else float(math.ceil(round(cap * rise, 4)))


def caps_needed(
    project: Project, plan: Plan, levels: Sequence[str], cap: float | None
) -> tuple[float, float]:
    """The flat cap that holds what the plan pays under `cap`: in the mean, and in every year."""
    case = with_flat_cap(project, MAX_MONEY if cap is None else cap, levels)
    years, first = budget_years(simulate(case, plan)), price_level(case, years_of(case)[0])
    paid, shares = [], []
    for year, own, row in zip(years, caps_of(case), case.budgets, strict=True):
        paid.append((year.capped + (row.spent or 0)) * first / own.price_level)
        shares.append((own.amount + (row.spent or 0)) / (row.cap or 1) or 1)
    return sum(paid) / sum(shares), float(np.divide(paid, shares).max())


def rounded_up(cap: float) -> float:
    """To three digits."""
    step = 10.0 ** (math.floor(math.log10(cap)) - 2) if cap >= 100 else 1.0
    return min(math.ceil(round(cap / step, 6)) * step, MAX_MONEY)


def most_standing(outcome: Outcome) -> int:
    """The most vehicles that wait for money on one day."""
    waits = outcome.events(Span.MONEY_WAIT)
    return int(spans_by_day(waits["start"], waits["end"], outcome.days + 1).max())
