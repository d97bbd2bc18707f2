"""Whether a variant pays: what it gains over the main case, against its price."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis.wording import Wording
from railplanner.model import Project
from railplanner.model.costs import OWNING
from railplanner.model.prices import discount_factors, price_levels, year_of
from railplanner.model.units import CENTS
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr

_Amounts = NDArray[np.float64]


@dataclass(frozen=True, slots=True)
class Appraisal:
    """Over the horizon, at the tables' prices. Yearly amounts run from the month of the change.

    `break_even_price` is the yearly price at which the change would neither gain nor lose; if it is
    negative, the change must bring in so much. `yearly_price` is the net one that it has, or None.
    A purchase counts as the equal yearly amount over its life, but pays back only its whole price.
    Unless it `is_optimised`, the two baselines were compared.
    """

    break_even_price: float
    yearly_price: float | None
    net_present_value: float
    payback_year: int | None
    is_optimised: bool

    def in_words(self, words: Wording) -> str:
        caveat = "" if self.is_optimised else tr("That is without optimising.")
        return sentences(self._verdict(words), caveat)

    def _verdict(self, words: Wording) -> str:
        price = words.rough_money(abs(self.break_even_price))
        if self.yearly_price is None:
            if self.break_even_price > 0:
                return tr("It pays at a price of up to {price} a year.", price=price)
            if self.break_even_price < 0:
                return tr("It pays if it brings in or saves {price} a year.", price=price)
            return tr("It makes no difference.")
        value = words.rough_money(abs(self.net_present_value))
        if self.net_present_value < 0:
            return tr("It does not pay: it loses {value} in present value.", value=value)
        gains = tr("It pays: the net present value is {value}.", value=value)
        year = str(self.payback_year)
        return sentences(
            gains, tr("It pays back in {year}.", year=year) if self.payback_year else ""
        )


def can_be_appraised(main: Project, variant: Project) -> bool:
    """Only sums over the same months, at the same rate, can be compared."""
    terms = (
        (own.start, own.months, own.discount_percent, own.year_starts) for own in (main, variant)
    )
    return variant.has_prices and len(set(terms)) == 1


def has_price_tag(variant: Project) -> bool:
    return (variant.yearly_price, variant.purchase_price, variant.yearly_income) != (None,) * 3


class _Price:
    """By month. `running` has the tables' own change in owning, unless a given price or income
    stands in its place."""

    def __init__(self, main: Outcome, variant: Outcome) -> None:
        project = variant.project
        self.first = max((project.change_from or project.start) - project.start, 0)
        self.since = (np.arange(project.months) >= self.first) / 12
        self.owning = (variant.ledger.monthly - main.ledger.monthly)[:, OWNING] / CENTS
        is_given = (project.yearly_price, project.purchase_price) != (None, None)
        is_replaced = is_given if self.owning.sum() > 0 else project.yearly_income is not None
        yearly = (project.yearly_price or 0) - (project.yearly_income or 0)
        self.running = yearly * self.since + (0 if is_replaced else self.owning)
        self.life = 12 * (project.life_years or 1)
        self.purchases = np.zeros(project.months)
        self.purchases[self.first :: self.life] = project.purchase_price or 0


def cash_of_price(main: Outcome, variant: Outcome) -> _Amounts:
    """[year]: what the variant's price adds to its budget."""
    price, project = _Price(main, variant), variant.project
    monthly = (price.running + price.purchases - price.owning) * price_levels(
        project, project.months
    )
    return np.asarray(np.add.reduceat(monthly, variant.year_starts))


def _costs_so_far(outcome: Outcome, discount: _Amounts) -> _Amounts:
    """[year]: the present value, without owning, if the horizon ended with that year."""
    monthly, ends = outcome.ledger.monthly, _ends(outcome)
    paid = np.cumsum((monthly.sum(axis=1) - monthly[:, OWNING]) / CENTS * discount[: len(monthly)])
    first = outcome.replay.first_wear / CENTS
    wear = first + outcome.by_year["wear_change"].sum(axis=0).cumsum()
    return np.asarray(paid[ends - 1] + wear * discount[ends] - first)


def _ends(outcome: Outcome) -> NDArray[np.int64]:
    return np.append(outcome.year_starts[1:], outcome.project.months)


def appraise(main: Outcome, variant: Outcome, is_optimised: bool) -> Appraisal:
    project, price = variant.project, _Price(main, variant)
    discount = discount_factors(project.discount_percent, project.months + price.life + 1)
    inside = discount[: project.months]
    gains = _costs_so_far(main, discount) - _costs_so_far(variant, discount)
    annuity = float(price.since @ inside) or 1.0  # what 1 a year from the change on is worth
    running = float(price.running @ inside) / annuity
    yearly = running + (project.purchase_price or 0) * 12 / float(discount[: price.life].sum())
    break_even = float(gains[-1]) / annuity
    value = round((break_even - yearly) * annuity, 2) + 0.0
    if not (has_price_tag(project) or price.owning.any()):
        return Appraisal(round(break_even, 2) + 0.0, None, value, None, is_optimised)
    year = _payback(variant, price, gains, discount, break_even - running) if value >= 0 else None
    return Appraisal(round(break_even, 2) + 0.0, round(yearly, 2), value, year, is_optimised)


def _payback(
    variant: Outcome, price: _Price, gains: _Amounts, discount: _Amounts, yearly_gain: float
) -> int | None:
    """The year from which the gains so far cover the running price and the first purchase. After
    the horizon they go on at their mean, for as long as the purchase lives."""
    project = variant.project
    outlay = (project.purchase_price or 0) * discount[min(price.first, project.months)]
    paid = np.cumsum(price.running * discount[: project.months])[_ends(variant) - 1]
    balance = (gains - paid - outlay).round(2)
    if balance[-1] >= 0:
        behind = int(np.flatnonzero(balance < 0).max(initial=-1))
        return max(variant.years[behind + 1], year_of(project, project.start + price.first))
    later = (
        balance[-1]
        + np.cumsum(discount[project.months : price.first + price.life]) * yearly_gain / 12
    )
    months = np.flatnonzero(later.round(2) >= 0)
    return year_of(project, project.last_month + (1 + months[0])) if len(months) else None
