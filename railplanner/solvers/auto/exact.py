"""The exact energy of a plan that changes a little at a time."""

import numpy as np

from railplanner.simulation.arrays.yard import yard_for
from railplanner.simulation.kernel.morning import dispatch
from railplanner.simulation.results.replay import Replay, carried_on_from
from railplanner.solvers.auto.plan_limits import Limits
from railplanner.solvers.rank import tally
from railplanner.solvers.task import Task

_MOST_CHECKPOINTS = 24
_CHECKPOINT_BYTES = 60e6


class ExactEnergy:
    """Keeps the yard as it stood every few months, and simulates only from the last of those
    before a change. Whatever the task and the limits forbid has a price that outweighs any gain."""

    def __init__(self, task: Task, limits: Limits, day_price: float, after_weight: float) -> None:
        self._task, self._limits = task, limits
        self._day_price, self._after_weight = day_price, after_weight
        self._yard = yard = yard_for(task.fleet)
        # As bytes, since numpy copies records field by field.
        self._parts = [part.view(np.uint8) for part in (yard.states, yard.free_bays, yard.months)]
        size = sum(part.nbytes for part in self._parts)
        most = int(np.clip(_CHECKPOINT_BYTES // size, 1, _MOST_CHECKPOINTS))
        self._stride = -(-task.fleet.months // most)
        self._checkpoints = [[part.copy() for part in self._parts]]
        self._dearest = (
            1e3 * task.fleet.months * day_price
            + task.weights.cost * task.fleet.policies["cost"].max()
        )

    def of(self, replay: Replay, month: int, limit: float = np.inf) -> float:
        """For a plan that fares as the last one that was kept up to `month`. A result above
        `limit` may be too low."""
        task, fleet, yard = self._task, replay.fleet, self._yard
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
        unpriced, overload, energy, changes = tally(fleet, replay.grid, yard, task.weights)
        forbidden = (
            1e3 * task.excess_unrun(unpriced) + overload + max(changes - self._limits.changes, 0)
        )
        energy += self._dearest * forbidden
        if energy <= limit and self._limits.after:
            after = carried_on_from(replay, yard)
            energy += self._after_weight * self._limits.excess_after(after, self._day_price)
        return float(energy)

    def keep(self, month: int) -> None:
        del self._checkpoints[month // self._stride + 1 :]
