"""What a plan pays, by part and month."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railplanner.model.costs import COST_PARTS
from railplanner.model.prices import raised
from railplanner.model.units import CENTS
from railplanner.simulation.arrays.records import Records


@dataclass(frozen=True, eq=False)
class Ledger:
    """A visit is paid in the month in which it starts. Wear is no payment, so it is not here."""

    so_far: Records  # [month, part]: the hundredths paid by that month's end, at the tables' prices
    price_levels: Records | None = None  # [month]; None leaves cash at the tables' prices

    @property
    def totals(self) -> dict[str, float]:
        """By each part's key, at the tables' prices."""
        sums = zip(COST_PARTS, self.so_far[-1].tolist(), strict=True)
        return {part.key: paid / CENTS for part, paid in sums}

    @cached_property
    def monthly(self) -> Records:
        """[month, part]: in hundredths, at the tables' prices."""
        monthly = self.so_far.copy()
        monthly[1:] -= self.so_far[:-1]
        return monthly

    @cached_property
    def _cash_so_far(self) -> Records:
        if self.price_levels is None:
            return self.so_far
        cash: Records = raised(self.monthly, self.price_levels[:, None]).cumsum(axis=0)
        return cash

    @property
    def total_cash(self) -> float:
        return float(sum(self._cash_so_far[-1].tolist())) / CENTS

    def by_period(self, firsts: ArrayLike) -> NDArray[np.float64]:
        """[part, period]: the cash in periods that begin in these rising months, from month 0."""
        return self._between(self._cash_so_far.T, firsts)

    def cash(self, firsts: ArrayLike) -> NDArray[np.float64]:
        """[period]: all parts together."""
        return self._between(self._cash_so_far.sum(axis=1), firsts)

    def timing(self, discount: Records) -> float:
        """The hundredths that discounting adds, by the factor for each month. It is not above 0."""
        return float(self.monthly.sum(axis=1) @ (discount[: len(self.so_far)] - 1))

    @staticmethod
    def _between(so_far: Records, firsts: ArrayLike) -> NDArray[np.float64]:
        lasts = np.roll(firsts, -1) - 1
        return np.asarray(np.diff(so_far[..., lasts], prepend=0) / CENTS)
