"""How hard the estimate presses on the year after the horizon, for a plan to keep to its limits."""

import numpy as np

from railplanner.simulation.results.replay import CarriedOn
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.shared_tables import Tables

LEAST, FIRST, MOST = 0.1, 0.25, 0.6  # weights on that year's hire
AMPLE = 30  # exact simulations for each vehicle
UTMOST = 16.0  # with fewer, the weight may rise so far
_BAY = 0.5  # the price of a day in a bay too many, in days of hire, before the weights
_MOST_FOR_BAYS = 6.0  # a further weight on that, which may rise in step with the other's top
# Margins are in square roots of the vehicles that are away, which is how much that number varies.
_MOST_MARGIN, _AWAY = 3.0, 0.1
_BAYS_STEP, _SPARES_STEP = 0.25, 0.3  # for each doubling of that weight; for each verdict
_RISE, _LEAST_FALL, _MOST_FALL = 0.55, 0.12, 0.7  # logarithms of one step's factor
_FAR_IN_HIRE, _FAR_IN_WAITING = 0.05, 0.7  # shares below the limits, at which the fall is steepest


class AfterYear:
    """Each weight rises while the exact rules find too much, and falls while they do not."""

    def __init__(self, tables: Tables, limit: CarriedOn | None) -> None:
        self._tables, self._limit = tables, limit
        self.weight, self._for_bays, self._most = FIRST if limit else 0.0, 1.0, MOST
        self._for_spares = 0.0

    @property
    def bay_price(self) -> float:
        """In days of hire."""
        return _BAY * self.weight * self._for_bays

    def allow_for(self, simulations: float) -> None:
        """Confirming takes away what that year has too much of. Where it has few simulations for
        that, the annealing must do it, or its whole gain would be refused."""
        lack = AMPLE * len(self._tables.task.fleet.vehicles) / max(simulations, 1)
        self._most = float(np.clip(MOST * lack, MOST, UTMOST))

    def adapt(self, after: CarriedOn, candidate: Candidate) -> None:
        limit = self._limit
        assert limit
        ours, theirs = (each.hire_cost + each.surcharge for each in (after, limit))
        money = _step(ours, theirs, _FAR_IN_HIRE)
        days = max(
            _step(after.waiting_days, limit.waiting_days, _FAR_IN_WAITING),
            _RISE if after.overload_days > limit.overload_days else -np.inf,
        )
        self.weight = float(np.clip(self.weight * np.exp(money), LEAST, self._most))
        most = _MOST_FOR_BAYS * self._most / MOST
        self._for_bays = float(np.clip(self._for_bays * np.exp(days), 1, most))
        is_short = money > 0 and after.hire_days > limit.hire_days
        self._for_spares += _SPARES_STEP * (1 if is_short else min(money, 0))
        self._for_spares = float(np.clip(self._for_spares, 0, _MOST_MARGIN))
        self._leave_margins(candidate)

    def _leave_margins(self, candidate: Candidate) -> None:
        """However dear a bay too many is, the estimate fills the last one, and it counts on the
        last spare. Its dates are a little off, so vehicles would wait and jobs go unrun."""
        tables, fleet, need = self._tables, self._tables.task.fleet, 1 - MOST / self._most
        margin = need * min(_BAYS_STEP * np.log2(self._for_bays), _MOST_MARGIN)
        bays = (margin * (np.sqrt(fleet.bays[:, fleet.days :]) - 1).clip(min=0)).astype(np.int16)
        vehicles = np.array([types[fleet.vehicles["type"]].sum() for types in tables.spares.sets])
        spares = (need * self._for_spares * np.sqrt(_AWAY * vehicles)).astype(np.int16)
        candidate.free_bays[:, fleet.days :] -= bays - tables.bays_margin
        candidate.shortfalls[fleet.days :] += spares - tables.spares_margin
        tables.bays_margin, tables.spares_margin = bays, spares


def _step(amount: float, limit: float, far: float) -> float:
    if amount > limit:
        return _RISE
    return -max(_MOST_FALL * min((limit - amount) / (far * limit or 1), 1), _LEAST_FALL)
