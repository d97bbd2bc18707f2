"""The exact energy of a plan that changes a little at a time."""

import numpy as np

from railplanner.model.results import Violations
from railplanner.simulation.arrays.yard import yard_for
from railplanner.simulation.kernel.morning import dispatch
from railplanner.simulation.results.replay import Replay, carried_on_from
from railplanner.solvers.rank import OVERSPEND_PRICE, Evaluator

_MOST_CHECKPOINTS = 24
_CHECKPOINT_BYTES = 60e6


class ExactEnergy:
    """Keeps the yard as it stood every few months, and simulates only from the last of those
    before a change. Whatever the task and the limits forbid has a price that outweighs any gain."""

    def __init__(self, evaluator: Evaluator, after_weight: float) -> None:
        self._evaluator, task = evaluator, evaluator.task
        self._yard = yard = yard_for(task.fleet)
        parts = yard.states, yard.free_bays, yard.months, yard.accounts
        # As bytes, since numpy copies records field by field.
        self._parts = [part.view(np.uint8) for part in parts]
        size = sum(part.nbytes for part in self._parts)
        most = int(np.clip(_CHECKPOINT_BYTES // size, 1, _MOST_CHECKPOINTS))
        self._stride = -(-task.fleet.months // most)
        self._checkpoints = [[part.copy() for part in self._parts]]
        dearest = 1e3 * task.fleet.months * evaluator.day_price
        dearest += task.weights.cost * task.fleet.policies["modes"]["price"].max()
        self._prices = Violations(1e3 * dearest, dearest, OVERSPEND_PRICE, dearest, after_weight)

    def of(self, replay: Replay, month: int, limit: float = np.inf) -> float:
        """For a plan that fares as the last one that was kept up to `month`. A result above
        `limit` may be too low."""
        evaluator, fleet, yard = self._evaluator, replay.fleet, self._yard
        point = month // self._stride
        known = min(point, len(self._checkpoints) - 1)
        for part, kept in zip(self._parts, self._checkpoints[known], strict=True):
            part[:] = kept
        yard.states["next_due"] = yard.states["day"]  # they may have new bookings
        for missing in range(known, point):
            months = missing * self._stride, (missing + 1) * self._stride
            dispatch(fleet, replay.grid, replay.bookings, yard, *months)
            self._checkpoints.append([part.copy() for part in self._parts])
        dispatch(fleet, replay.grid, replay.bookings, yard, point * self._stride, fleet.months)
        energy = evaluator.inside_horizon(replay, yard).priced(self._prices)
        if energy <= limit and evaluator.limits.after:
            after = evaluator.excess_after(carried_on_from(replay, yard))
            energy += self._prices.excess_after * after
        return float(energy)

    def keep(self, month: int) -> None:
        del self._checkpoints[month // self._stride + 1 :]
