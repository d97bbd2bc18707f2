"""One plan's part of the timeline: which boxes lie in view, and what is under the pointer."""

from collections.abc import Collection
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis.forecasting import ASSUMED_NOTE, assumed_visits
from railplanner.gui.widgets import formats
from railplanner.model import SPARE, Month
from railplanner.simulation import Outcome, Trigger
from railplanner.simulation.records import STAND_IN, WAIT

SHADES = 8

Boxes = NDArray[np.float64]  # four rows: first day, days, top and height
Visits = NDArray[Any]


class Lane:
    """Takes the strip from `top` to `top + height` of each vehicle's row, which is 1 high."""

    def __init__(self, outcome: Outcome, top: float, height: float) -> None:
        self.outcome, self.top, self._height = outcome, top, height
        fleet = outcome.replay.fleet
        self._month_starts = fleet.month_starts
        self._firsts = np.searchsorted(
            outcome.visits["vehicle"], np.arange(len(fleet.vehicles) + 1, dtype=np.int16)
        )
        self._spans = {kind: outcome.events(kind) for kind in (WAIT, STAND_IN)}
        mileages = [job.km for job in outcome.project.single_jobs] or [0.0]
        self.km_range = low, high = min(mileages), max(mileages)
        shades = np.rint((outcome.km_per_day - low) / max(high - low, 1e-9) * (SHADES - 1))
        self._shades = np.where(outcome.plan.grid == SPARE, -1, shades).astype(np.int8)
        levels = len(outcome.project.level_names)
        counts = np.zeros((len(fleet.vehicles), levels))
        for vehicle in np.unique(fleet.vehicles["policy"], return_index=True)[1][:50]:
            own = outcome.visit_levels[self._firsts[vehicle] : self._firsts[vehicle + 1]]
            counts[vehicle] = np.bincount(own, minlength=levels)
        # [level]: the days between its visits, for the policy that has the most of them
        self.usual_gaps = fleet.days / np.maximum(counts.max(axis=0), 1)

    def bands(self, rows: range, first: float, last: float) -> tuple[Boxes, NDArray[np.int8]]:
        """A box and a shade for each stretch of months in which a row's shade stays the same."""
        starts = self._month_starts
        begin = max(int(np.searchsorted(starts, first, side="right")) - 1, 0)
        shades = self._shades[rows.start : rows.stop, begin : np.searchsorted(starts, last)]
        row, month = np.nonzero(np.diff(shades, prepend=-2))
        ends = np.where(np.diff(row, append=-1) == 0, np.roll(month, -1), shades.shape[1])
        left, right = starts[begin + month], starts[begin + ends]
        top = rows.start + row + self.top + 0.1 * self._height
        boxes = np.stack([left, right - left, top, np.full(len(top), 0.8 * self._height)])
        return boxes, shades[row, month]

    def visits_in(self, rows: range, first: float, last: float) -> tuple[Visits, NDArray[np.int32]]:
        """The visits, and their places in the project's level names."""
        outcome, begun = self.outcome, self.outcome.under_way
        span = slice(self._firsts[rows.start], self._firsts[rows.stop])
        visits, levels = outcome.visits[span], outcome.visit_levels[span]
        seen = np.flatnonzero((visits["start"] <= last) & (visits["back"] >= first - 1))
        visits, levels = visits.take(seen), levels[seen]
        begun = begun[(begun["vehicle"] >= rows.start) & (begun["vehicle"] < rows.stop)]
        if not len(begun):
            return visits, levels
        levels = np.concatenate([outcome.level_numbers(begun), levels])
        return np.concatenate([begun, visits]), levels

    def boxes(
        self, visits: Visits, chosen: NDArray[np.bool_], least_days: float, is_heavy: bool
    ) -> Boxes:
        """Light visits are low ticks, so that however many there are, the overhauls stand out."""
        visits = visits.take(np.flatnonzero(chosen))
        height = self._height * (1 if is_heavy else 0.4)
        top = visits["vehicle"] + self.top + (self._height * 0.9 - height) * (not is_heavy)
        days = np.maximum(visits["days"], least_days)
        return np.stack([visits["start"], days, top, np.full(len(top), height)])

    def spans(self, kind: int, rows: range, first: float, last: float, least_days: float) -> Boxes:
        """The waits or the stand-ins, as thin bars."""
        events = self._events_in(kind, rows, first, last)
        days, height = np.maximum(events["end"] - events["start"], least_days), 0.44 * self._height
        top = events["vehicle"] + self.top + 0.28 * self._height
        return np.stack([events["start"], days, top, np.full(len(top), height)])

    def _events_in(self, kind: int, rows: range, first: float, last: float) -> NDArray[Any]:
        events = self._spans[kind]
        is_own = (events["vehicle"] >= rows.start) & (events["vehicle"] < rows.stop)
        found: NDArray[Any] = events[is_own & (events["start"] <= last) & (events["end"] > first)]
        return found

    def describe(self, row: int, day: float, reach: float, unseen: Collection[str]) -> str:
        """The heaviest visit within `reach` days, if there is one, and the job."""
        outcome, project = self.outcome, self.outcome.project
        month = Month.of(outcome.date_of(int(day)))
        offset, words = month - project.start, formats.wording(project)
        job = outcome.plan.job(row, offset)
        km = words.number(outcome.km_per_day[row, offset], 1)
        without = "spare" if offset in project.span(project.vehicles[row]) else "not in the fleet"
        without = "stored" if outcome.stored[row, offset] else without
        lines = [
            f"{project.vehicle_names[row]}, {month}: {f'{job}, {km} km a day' if job else without}"
        ]
        for kind in (WAIT, STAND_IN):
            for event in self._events_in(kind, range(row, row + 1), day - reach, day + reach)[:1]:
                what = (
                    f"Waits for {outcome.level_of(event).name}"
                    if kind == WAIT
                    else f"Stands in on {outcome.plan.jobs[event['job']]}"
                )
                since = formats.shown(outcome.date_of(event["start"]))
                lines.append(
                    f"{what} from {since} ({words.days(int(event['end'] - event['start']))})"
                )
        visits, _ = self.visits_in(range(row, row + 1), day - reach, day + reach)
        near = [
            v
            for v in visits
            if v["start"] + v["days"] >= day - reach and outcome.level_of(v).name not in unseen
        ]
        if near:
            visit = max(near, key=lambda each: each["level"])
            level, trigger = outcome.level_of(visit), Trigger(visit["trigger"])
            start, back = (formats.shown(outcome.date_of(visit[end])) for end in ("start", "back"))
            lines += [
                f"{level.name}, {trigger.label}",
                f"In on {start}, back on {back} ({words.days(visit['days'])})",
            ]
            if level.km_limit is not None and trigger is not Trigger.UNDER_WAY:
                unused = level.km_limit - visit["km"]
                amounts = f"{words.number(abs(unused))} of {words.number(level.km_limit)} km"
                lines.append(f"{'Left unused' if unused >= 0 else 'Past its limit'}: {amounts}")
            lines += [f"Waited {words.days(visit['waited'])} for it"] * bool(visit["waited"])
            lines += [f"Cost: {words.money(visit['cost'])}"] * words.has_prices
            if self._is_assumed(visit):
                lines.append(ASSUMED_NOTE)
        return "\n".join(lines)

    def _is_assumed(self, visit: Any) -> bool:
        visits = self.outcome.visits[assumed_visits(self.outcome, [int(visit["vehicle"])])]
        return bool(
            ((visits["start"] == visit["start"]) & (visits["level"] == visit["level"])).any()
        )
