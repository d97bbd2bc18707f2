"""Where a plan's heavy visits go when the mileage varies."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from railplanner.analysis.plan_tables import named
from railplanner.model import Level
from railplanner.model.counters import COUNTERS
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.rows import heavy_levels
from railplanner.model.units import METRES_PER_KM
from railplanner.simulation import Outcome
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.policies import heavy_sets
from railplanner.simulation.arrays.records import BY_BOOKING, NEVER, NO_LIMIT, WAIT, Records
from railplanner.simulation.arrays.scenarios import shortest_intervals

JUST_PAST_DAYS = 183
_MOST_DATES = 20_000_000
_DAY_BITS = 16


@dataclass(frozen=True, slots=True)
class VisitRange:
    """A heavy visit's planned start, and the 10% to 90% range of its starts in the `share` of
    scenarios in which it takes place inside the horizon."""

    vehicle: str
    level: str
    planned: date
    early: date | None
    late: date | None
    share: float


@dataclass(frozen=True, slots=True)
class NearMiss:
    """A heavy visit just past the horizon: the km, days and hours that are left to its limits, and
    the `chance` that the vehicle has one more such visit inside the horizon."""

    vehicle: str
    level: str
    cost: float
    km_margin: float | None
    days_margin: int | None
    chance: float
    hours_margin: float | None = None


class HeavyVisits:
    """Follows the heavy visits, or those of each policy's `levels`, through the scenarios."""

    def __init__(self, outcome: Outcome, levels: Records | None = None) -> None:
        self._outcome = outcome
        self._fleet: Fleet = outcome.replay.fleet
        self.levels = heavy_sets(outcome.project) if levels is None else levels
        self._planned = self._heavy_in(outcome.replay.logged(self.levels)[0])
        self._keys = keys_of(self._planned)
        policy = self._fleet.vehicles["policy"][self._planned["vehicle"]]
        self._reach = shortest_intervals(self._fleet)[policy, self._planned["level"]] // 2
        self._counts = self._count(self._keys)
        self._shifts: list[Records] = []
        self._more = np.zeros_like(self._counts)
        self._scenarios = 0

    def _heavy_in(self, log: Records) -> Records:
        levels = self.levels[self._fleet.vehicles["policy"][log["vehicle"]]]
        visits: Records = log[(log["kind"] < WAIT) & (levels >> log["level"] & 1 == 1)]
        return visits

    def _count(self, keys: Records) -> Records:
        return np.bincount(keys >> _DAY_BITS, minlength=len(self._fleet.vehicles) * MAX_LEVELS)

    def add(self, log: Records) -> None:
        """A scenario's visit is a planned one if it is the nearest of that vehicle and level."""
        keys = np.sort(keys_of(self._heavy_in(log)))
        self._more += self._count(keys) > self._counts
        self._scenarios += 1
        if len(self._shifts) * len(self._keys) < _MOST_DATES:
            keys = np.concatenate([[-NO_LIMIT], keys, [NO_LIMIT]])
            place = np.searchsorted(keys, self._keys)
            before, after = keys[place - 1] - self._keys, keys[place] - self._keys
            shift = np.where(-before < after, before, after)
            is_found = np.abs(shift) <= np.minimum(self._reach, self._fleet.days)
            self._shifts.append(np.where(is_found, shift, np.nan).astype(np.float32))

    def add_habits(self, days_early: Mapping[Level, list[float]], rng: np.random.Generator) -> None:
        """A depot does not always go in on the due day. A booked visit has a date of its own."""
        shifts = np.array(self._shifts)
        for place, visit in enumerate(self._planned if days_early else ()):
            early = days_early.get(self._outcome.level_of(visit))
            if early and visit["kind"] != BY_BOOKING:
                shifts[:, place] -= rng.choice(early, len(shifts))
        self._shifts = list(shifts)

    def ranges(self) -> tuple[VisitRange, ...]:
        outcome, found = self._outcome, []
        for visit, shifts in zip(self._planned, np.sort(self._shifts, axis=0).T, strict=True):
            count = int(np.isfinite(shifts).sum())
            ends = [int(shifts[round((count - 1) * share)]) for share in (0.1, 0.9) if count]
            dates = [outcome.date_of(visit["start"] + shift) for shift in ends]
            early, late = dates or (None, None)
            found.append(VisitRange(*named(outcome, visit), early, late, count / len(shifts)))
        return tuple(sorted(found, key=lambda visit: visit.planned))

    def near_misses(self) -> tuple[NearMiss, ...]:
        project, work = self._outcome.project, self._outcome.replay.work_done()[:, -12:]
        # [vehicle, counter]: a day's running, as the mean of the last 12 months
        paces = np.stack([work[name].mean(axis=1) for name in ("metres", "hours")], axis=1)
        found: list[NearMiss] = []
        for index, vehicle in enumerate(project.vehicles):
            levels = project.levels_of(vehicle)
            for rank in heavy_levels(levels) if project.span(vehicle) else ():
                found += self._near_miss(index, rank, levels[rank], paces[index])
        return tuple(sorted(found, key=lambda miss: (-miss.cost, -miss.chance)))

    def _near_miss(self, vehicle: int, rank: int, level: Level, pace: Any) -> Iterator[NearMiss]:
        state = self._outcome.replay.last_states[vehicle]
        left = state["limit_at"][:, rank] - state["reading"]
        days = int(state["due"][rank] - state["day"])
        if days <= JUST_PAST_DAYS or (left <= pace * JUST_PAST_DAYS).any():
            km, hours = (
                None if counter.limit(level) is None else int(amount) / METRES_PER_KM
                for counter, amount in zip(COUNTERS, left, strict=True)
            )
            days_left = None if state["due"][rank] >= NEVER else days
            chance = float(self._more[vehicle * MAX_LEVELS + rank] / self._scenarios)
            name = self._outcome.plan.vehicles[vehicle]
            yield NearMiss(name, level.name, level.price, km, days_left, chance, hours)


def keys_of(log: Records) -> Records:
    """Numbers that sort by vehicle, level and day."""
    kinds = log["vehicle"].astype(np.int64) * MAX_LEVELS + log["level"]
    keys: Records = (kinds << _DAY_BITS) + log["start"]
    return keys
