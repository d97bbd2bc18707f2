"""Each year's cash, by part and level."""

from collections.abc import Mapping
from itertools import cycle
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis import palette
from railplanner.analysis.listing import Column, Listing
from railplanner.model import Project
from railplanner.model.costs import COST_PARTS, MAINTENANCE
from railplanner.model.paid import Paid, paid_in_years
from railplanner.simulation import Outcome
from railplanner.text import tr

WEAR_NOTE = tr(
    "Wear is maintenance that is used up but not yet paid for, so its change is no part of the "
    "cash."
)


def by_year_and_level(outcome: Outcome) -> NDArray[np.float64]:
    """[year, level]: the maintenance cost or, for a fleet without prices, the number of visits, in
    the order of `outcome.years` and `level_names`."""
    shape = len(outcome.years), len(outcome.project.level_names)
    cells = outcome.visit_years.astype(np.int32) * shape[1] + outcome.visit_levels
    costs = outcome.visits["cost"] if outcome.project.has_prices else None
    return np.bincount(cells, costs, shape[0] * shape[1]).astype(np.float64).reshape(shape)


def paid_so_far(outcome: Outcome) -> Paid:
    """In the closed months of the horizon's first year, which belong to that year's budget."""
    project = outcome.project
    is_begun = project.closed_months and project.closed_months[-1].month.year == outcome.years[0]
    return paid_in_years(project)[outcome.years[0]] if is_begun else Paid({}, {}, {})


def _from_first_year(amount: float, by_year: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.concatenate([by_year[:1] + amount, by_year[1:]])


def spending(outcome: Outcome) -> NDArray[np.float64]:
    """[year]: the cash or, for a fleet without prices, the number of visits. The first year has
    its closed months too."""
    paid = paid_so_far(outcome)
    if outcome.project.has_prices:
        return _from_first_year(sum(paid.parts.values()), outcome.ledger.cash(outcome.year_starts))
    return _from_first_year(sum(paid.visits.values()), by_year_and_level(outcome).sum(axis=1))


class Payment(NamedTuple):
    key: str
    label: str
    colour: str
    by_year: NDArray[np.float64]


def payments(outcome: Outcome, baseline: Outcome) -> list[Payment]:
    """What `spending` is made of: each part that either plan pays for, maintenance by level."""
    colours = palette.level_colours(outcome.project)
    so_far = paid_so_far(outcome)
    done: Mapping[str, float] = so_far.levels if outcome.project.has_prices else so_far.visits
    ahead = dict(zip(colours, by_year_and_level(outcome).T, strict=True))
    by_level = [
        Payment(
            f"level_{name}",
            name,
            colours.get(name, palette.BASELINE),  # a level may have gone since it was paid for
            _from_first_year(done.get(name, 0), ahead.get(name, np.zeros(len(outcome.years)))),
        )
        for name in dict.fromkeys((*ahead, *done))
    ]
    if not outcome.project.has_prices:
        return by_level
    found, colour = [], cycle(palette.PAYMENTS)
    for place, planned in enumerate(outcome.ledger.by_period(outcome.year_starts)):
        part = COST_PARTS[place]
        paid = _from_first_year(so_far.parts.get(part.key, 0), planned)
        if paid.any() or baseline.ledger.totals[part.key]:
            is_split = place == MAINTENANCE
            found += by_level if is_split else [Payment(part.key, part.label, next(colour), paid)]
    return found


def budget(outcome: Outcome, baseline: Outcome) -> Listing:
    """A row for each year, and one for all. Wear is no payment, so it stands after the cash."""
    has_prices = outcome.project.has_prices
    amounts = [(each.key, each.label, each.by_year) for each in payments(outcome, baseline)]
    amounts.append(("cash", tr("Cash") if has_prices else tr("Total"), spending(outcome)))
    if (so_far := paid_so_far(outcome)).parts:
        amount = sum((so_far.parts if has_prices else so_far.visits).values())
        label = tr("Of that, paid") if has_prices else tr("Of that, done")
        amounts.append(("paid", label, _from_first_year(amount, np.zeros(len(outcome.years)))))
    if baseline is not outcome:
        amounts.append(("baseline_cash", baseline_label(outcome.project), spending(baseline)))
    if has_prices:
        wear = outcome.by_year["wear_change"].sum(axis=0)
        amounts.append(("wear_change", tr("Wear change (not paid)"), wear))
    return Listing(
        Column("year", tr("Year"), [*map(str, outcome.years), tr("All years")]),
        *(Column(k, label, np.append(n, n.sum()).round(2).tolist()) for k, label, n in amounts),
    )


def baseline_label(project: Project) -> str:
    return tr("Baseline's cash") if project.has_prices else tr("Baseline total")


def budget_title(project: Project) -> str:
    if project.has_prices:
        return tr("Budget by year, in {currency}", currency=project.currency)
    return tr("Visits by year")
