"""What a plan pays, by part and month."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from railplanner.model.costs import COST_PARTS
from railplanner.model.units import CENTS
from railplanner.simulation.arrays.records import Records


@dataclass(frozen=True, eq=False)
class Ledger:
    """A visit is paid in the month in which it starts. Wear is no payment, so it is not here."""

    so_far: Records  # [month, part]: the hundredths that are paid by the end of that month

    @property
    def totals(self) -> dict[str, float]:
        """By each part's key."""
        sums = zip(COST_PARTS, self.so_far[-1].tolist(), strict=True)
        return {part.key: paid / CENTS for part, paid in sums}

    def by_period(self, firsts: ArrayLike) -> NDArray[np.float64]:
        """[part, period], for periods that begin in these rising months, from month 0 on."""
        return self._between(self.so_far.T, firsts)

    def cash(self, firsts: ArrayLike) -> NDArray[np.float64]:
        """[period]: all parts together."""
        return self._between(self.so_far.sum(axis=1), firsts)

    @staticmethod
    def _between(so_far: Records, firsts: ArrayLike) -> NDArray[np.float64]:
        lasts = np.roll(firsts, -1) - 1
        return np.asarray(np.diff(so_far[..., lasts], prepend=0) / CENTS)
