"""Each budget year's cash, by part and level, and against its cap."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from itertools import cycle
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis import palette
from railplanner.model import Figures
from railplanner.model.caps import caps_of
from railplanner.model.costs import COST_PARTS, MAINTENANCE
from railplanner.model.paid import Paid, paid_in_years
from railplanner.simulation import Outcome
from railplanner.text import tr


@dataclass(frozen=True, slots=True)
class BudgetYear:
    """In that year's money, with its closed months. `capped` is what is paid for the levels under
    its `cap`, which is the project's share of the year's, or None."""

    year: int
    cash: float
    capped: float
    cap: float | None


def budget_years(outcome: Outcome) -> list[BudgetYear]:
    """What the plan of `outcome` pays in each budget year, and how much of that is under a cap."""
    caps = {
        cap.year: (round(cap.paid + outcome.taken_from_cap(cap.months), 2), cap.amount)
        for cap in caps_of(outcome.project)
    }
    return [
        BudgetYear(year, cash, *caps.get(year, (0.0, None)))
        for year, cash in zip(outcome.years, cash_by_year(outcome).round(2).tolist(), strict=True)
    ]


def figures_as_json(outcome: Outcome, figures: Figures | None = None) -> dict[str, Any]:
    """Its figures, or else these, and its budget years."""
    return asdict(figures or outcome.figures) | {"years": list(map(asdict, budget_years(outcome)))}


def overspent(outcome: Outcome) -> list[str]:
    """Only return charges and closed months can pass a cap."""
    return [
        tr(
            "{year} is {amount} {currency} above its cap",
            year=str(each.year),
            amount=round(each.capped - each.cap, 2),
            currency=outcome.project.currency,
        )
        for each in (budget_years(outcome) if outcome.project.budgets else ())
        if each.cap is not None and each.capped > each.cap
    ]


def _amounts(outcome: Outcome, visits: NDArray[Any]) -> NDArray[np.float64] | None:
    return outcome.cash_of(visits) if outcome.project.has_prices else None


def by_year_and_level(outcome: Outcome) -> NDArray[np.float64]:
    """[year, level]: the cash for visits or, for a fleet without prices, their number, in the order
    of `outcome.years` and `level_names`."""
    shape = len(outcome.years), len(outcome.project.level_names)
    cells = outcome.visit_years.astype(np.int32) * shape[1] + outcome.visit_levels
    sums = np.bincount(cells, _amounts(outcome, outcome.visits), shape[0] * shape[1])
    return sums.astype(np.float64).reshape(shape)


def _after_by_level(outcome: Outcome) -> NDArray[np.float64]:
    visits, levels = outcome.after.visits, len(outcome.project.level_names)
    sums = np.bincount(outcome.level_numbers(visits), _amounts(outcome, visits), levels)
    return sums.astype(np.float64)


def paid_so_far(outcome: Outcome) -> Paid:
    """In the closed months of the horizon's first year, which belong to that year's budget."""
    return paid_in_years(outcome.project).get(outcome.years[0]) or Paid({}, {}, {}, {}, {})


def from_first_year(amount: float, by_year: NDArray[np.float64]) -> NDArray[np.float64]:
    return np.concatenate([by_year[:1] + amount, by_year[1:]])


def cash_by_year(outcome: Outcome) -> NDArray[np.float64]:
    """The first year has its closed months too."""
    paid = sum(paid_so_far(outcome).parts.values())
    return from_first_year(paid, outcome.ledger.cash(outcome.year_starts))


def spending(outcome: Outcome) -> NDArray[np.float64]:
    """[year]: the cash or, for a fleet without prices, the number of visits."""
    if outcome.project.has_prices:
        return cash_by_year(outcome)
    done = sum(paid_so_far(outcome).visits.values())
    return from_first_year(done, by_year_and_level(outcome).sum(axis=1))


def spending_after(outcome: Outcome) -> float:
    """The same for the year after the horizon."""
    after = outcome.after
    return after.ledger.total_cash if outcome.project.has_prices else float(len(after.visits))


class Payment(NamedTuple):
    key: str
    label: str
    colour: str
    by_year: NDArray[np.float64]
    after: float  # in the year after the horizon


def payments(outcome: Outcome, baseline: Outcome) -> list[Payment]:
    """What `spending` is made of: each part that either plan pays for, maintenance by level."""
    colours = palette.level_colours(outcome.project)
    so_far = paid_so_far(outcome)
    done: Mapping[str, float] = so_far.levels if outcome.project.has_prices else so_far.visits
    ahead = dict(zip(colours, by_year_and_level(outcome).T, strict=True))
    after = dict(zip(colours, _after_by_level(outcome).tolist(), strict=True))
    by_level = [
        Payment(
            f"level_{name}",
            name,
            colours.get(name, palette.BASELINE),  # a level may have gone since it was paid for
            from_first_year(done.get(name, 0), ahead.get(name, np.zeros(len(outcome.years)))),
            after.get(name, 0.0),
        )
        for name in dict.fromkeys((*ahead, *done))
    ]
    if not outcome.project.has_prices:
        return by_level
    found, colour, later = [], cycle(palette.PAYMENTS), outcome.after.ledger.by_period([0])
    for place, planned in enumerate(outcome.ledger.by_period(outcome.year_starts)):
        part = COST_PARTS[place]
        paid = from_first_year(so_far.parts.get(part.key, 0), planned)
        if paid.any() or later[place, 0] or baseline.ledger.totals[part.key]:
            if place == MAINTENANCE:
                found += by_level
            else:
                found.append(Payment(part.key, part.label, next(colour), paid, later[place, 0]))
    return found
