"""One plan's part of the timeline: which boxes lie in view."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.model import SPARE
from railplanner.simulation import Outcome
from railplanner.simulation.results.outcome import Span

SHADES = 8

Boxes = NDArray[np.float64]  # four rows: first day, days, top and height
Visits = NDArray[Any]


class View:
    """The days in view, and the vehicles: the first is in row `top`, and each row is 1 high."""

    def __init__(self, vehicles: NDArray[np.intp], top: int, first: float, last: float) -> None:
        self.vehicles, self.top, self.first, self.last = vehicles, top, first, last

    def rows_of(self, vehicles: NDArray[Any]) -> NDArray[np.intp]:
        return self.top + np.searchsorted(self.vehicles, vehicles)


class Lane:
    """Takes the strip from `top` to `top + height` of each vehicle's row."""

    def __init__(self, outcome: Outcome, top: float, height: float) -> None:
        self.outcome, self.top, self.height = outcome, top, height
        self._firsts = np.searchsorted(
            outcome.visits["vehicle"], np.arange(len(outcome.plan.vehicles) + 1, dtype=np.int16)
        )
        self._spans = {kind: outcome.events(kind) for kind in Span}
        mileages = [job.km for job in outcome.project.single_jobs] or [0.0]
        self.km_range = low, high = min(mileages), max(mileages)
        shades = np.rint((outcome.km_per_day - low) / max(high - low, 1e-9) * (SHADES - 1))
        self._shades = np.where(outcome.plan.grid == SPARE, -1, shades).astype(np.int8)
        levels = len(outcome.project.level_names)
        counts = np.zeros((len(outcome.plan.vehicles), levels))
        policies = [outcome.project.policy_by_type[each.type] for each in outcome.project.vehicles]
        for vehicle in np.unique(policies, return_index=True)[1][:50]:
            own = outcome.visit_levels[self._firsts[vehicle] : self._firsts[vehicle + 1]]
            counts[vehicle] = np.bincount(own, minlength=levels)
        # [level]: the days between its visits, for the policy that has the most of them
        self.usual_gaps = outcome.days / np.maximum(counts.max(axis=0), 1)

    def bands(self, view: View) -> tuple[Boxes, NDArray[np.int8], NDArray[np.int16]]:
        """A box, a shade and a job for each stretch of months in which a row's work is the same."""
        starts = self.outcome.month_starts
        begin = max(int(np.searchsorted(starts, view.first, side="right")) - 1, 0)
        months = slice(begin, np.searchsorted(starts, view.last))
        shades = self._shades[view.vehicles, months]
        jobs = self.outcome.plan.grid[view.vehicles, months]
        row, month = np.nonzero(np.diff(shades, prepend=-2) | np.diff(jobs, prepend=-2))
        ends = np.where(np.diff(row, append=-1) == 0, np.roll(month, -1), shades.shape[1])
        left, right = starts[begin + month], starts[begin + ends]
        top = view.top + row + self.top + 0.04 * self.height
        boxes = np.stack([left, right - left, top, np.full(len(top), 0.92 * self.height)])
        return boxes, shades[row, month], jobs[row, month]

    def visits_in(self, view: View) -> tuple[Visits, NDArray[np.int32]]:
        """The visits, and their places in the project's level names."""
        outcome, begun, seen = self.outcome, self.outcome.under_way, [np.zeros(0, np.intp)]
        for vehicle in view.vehicles:
            own = outcome.visits[self._firsts[vehicle] : self._firsts[vehicle + 1]]
            is_seen = (own["start"] <= view.last) & (own["back"] >= view.first - 1)
            seen.append(self._firsts[vehicle] + np.flatnonzero(is_seen))
        places = np.concatenate(seen)
        visits, levels = outcome.visits.take(places), outcome.visit_levels[places]
        begun = begun[np.isin(begun["vehicle"], view.vehicles) & (begun["back"] >= view.first - 1)]
        if not len(begun):
            return visits, levels
        levels = np.concatenate([outcome.level_numbers(begun), levels])
        return np.concatenate([begun, visits]), levels

    def boxes(self, view: View, visits: Visits, least_days: float, is_heavy: bool) -> Boxes:
        """Light visits are low ticks, so that however many there are, the overhauls stand out."""
        height = self.height * (1 if is_heavy else 0.25)
        top = view.rows_of(visits["vehicle"]) + self.top + self.height - height
        days = np.maximum(visits["days"], least_days)
        return np.stack([visits["start"], days, top, np.full(len(top), height)])

    def spans(self, kind: Span, view: View, least_days: float) -> Boxes:
        """The waits or the stand-ins, as thin bars."""
        events = self.events_in(kind, view)
        days, height = np.maximum(events["end"] - events["start"], least_days), 0.44 * self.height
        top = view.rows_of(events["vehicle"]) + self.top + 0.28 * self.height
        return np.stack([events["start"], days, top, np.full(len(top), height)])

    def events_in(self, kind: Span, view: View) -> NDArray[Any]:
        events = self._spans[kind]
        events = events[(events["start"] <= view.last) & (events["end"] > view.first)]
        found: NDArray[Any] = events[np.isin(events["vehicle"], view.vehicles)]
        return found
