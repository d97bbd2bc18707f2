"""The last pass, which drops the bookings and the changes of job that do not pay."""

from collections.abc import Callable, Iterator

import numpy as np

from railplanner.model import SPARE
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import FREE, Records
from railplanner.simulation.kernel.early_visits import too_early
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.best import Best
from railplanner.solvers.auto.exact import ExactEnergy
from railplanner.solvers.auto.shared_tables import Tables

_NEVER_WORTH_IT = 1e6  # a factor on what the year after the horizon brings beyond its limits


def undoing_swaps(
    fleet: Fleet, grid: Records, vehicle: int, month: int
) -> Iterator[tuple[int, int]]:
    """The ways to let a vehicle keep its job as that month begins: the vehicle to swap with, and
    the month after the last to swap."""
    before = grid[:, month - 1] if month else fleet.vehicles["job_before"]
    takers = np.flatnonzero((grid[:, month] == before[vehicle]) & (before != grid[:, month]))
    if before[vehicle] == SPARE:
        takers = takers[np.argsort(before[takers] != grid[vehicle, month], kind="stable")]
    for other in takers[:1].tolist():
        pair, months = [vehicle, other], np.arange(month, fleet.months)
        jobs, kinds = grid[pair, month:], fleet.vehicles["type"][pair[::-1], None]
        is_open = (jobs == SPARE) | fleet.open_to[fleet.work["types"][months, jobs + 1], kinds]
        may = (is_open & (fleet.pins[pair, month:] == FREE)).all(axis=0)
        most = int(np.append(may, False).argmin())
        stint = int(np.append((jobs == jobs[:, :1]).all(axis=0), False).argmin())
        yield from ((other, month + n) for n in dict.fromkeys((most, min(stint, most))) if n)


class Pruning:
    """Before each simulation it asks `may_go_on`, with the number that it has made."""

    def __init__(self, tables: Tables, best: Best, may_go_on: Callable[[int], bool]) -> None:
        self._task, self._fleet, self._may_go_on = tables.task, tables.task.fleet, may_go_on
        self.candidate, self.simulations = best.candidate.copy(), 0
        self._exact = ExactEnergy(best.evaluator, _NEVER_WORTH_IT)
        self._energy = self._exact.of(self._replay(), 0)
        policies = self._fleet.policies
        reach = int(policies["modes"]["most_days"].max())
        reach += policies["advance_days"].max() + policies["merge_days"].max()
        self._reach_months = int(reach) // 28 + 1

    def _goes_on(self) -> bool:
        return self._may_go_on(self.simulations)

    def _replay(self) -> Replay:
        return self.candidate.replay(self._fleet)

    def run(self) -> Replay:
        """Late months first: they are quick to simulate, and leave the early ones as they are."""
        while self._goes_on() and self._drop_bookings() + self._undo_changes():
            pass
        return self._replay()

    def _pays(self, month: int, must_gain: bool = False) -> bool:
        """Whether the plan is no worse with the edit that has just been made to that month."""
        replay, self.simulations = self._replay(), self.simulations + 1
        energy = self._exact.of(replay, month, self._energy)
        if (
            energy > self._energy
            or (must_gain and energy == self._energy)
            or self._is_too_early(replay)
        ):
            return False
        self._energy = energy
        self._exact.keep(month)
        return True

    def _is_too_early(self, replay: Replay) -> bool:
        is_strict = not self._task.project.is_dispatched
        return is_strict and bool(too_early(self._fleet, replay.grid, replay.bookings).any())

    def _drop_bookings(self) -> int:
        bookings, counts, dropped = self.candidate.bookings, self.candidate.estimates["bookings"], 0
        planned, month_of = self.candidate.planned(), self._fleet.calendar[0]["month_of"]
        for row, place in planned[
            np.argsort(bookings["day"][tuple(planned.T)], kind="stable")[::-1]
        ]:
            month, before = int(month_of[bookings["day"][row, place]]), bookings[row].copy()
            if month < self._task.fixed_months or not self._goes_on():
                break
            bookings[row, place:-1] = before[place + 1 :]
            counts[row] -= 1
            if self._pays(month):
                dropped += 1
            else:
                bookings[row] = before
                counts[row] += 1
        return dropped

    def _undo_changes(self) -> int:
        grid, undone = self._replay().grid, 0
        for month, vehicle in np.argwhere(self._replay().reassigned().T)[::-1].tolist():
            if not self._goes_on():
                break
            is_change = grid[vehicle, month] != grid[vehicle, month - 1] or not month
            for other, stop in (
                undoing_swaps(self._task.pinned_fleet, grid, vehicle, month) if is_change else ()
            ):
                if not self._goes_on():
                    break
                pair = [vehicle, other]
                grid[pair, month:stop] = grid[pair[::-1], month:stop]
                if self._pays(max(month - self._reach_months, 0), must_gain=True):
                    undone += 1
                    break
                grid[pair, month:stop] = grid[pair[::-1], month:stop]
        return undone
