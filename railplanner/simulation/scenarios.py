"""Fleets whose jobs do not run exactly as planned."""

import math

import numpy as np

from railplanner.model import InputError
from railplanner.model.limits import MAX_HOURS_PER_DAY, MAX_KM_PER_DAY, MAX_PERCENT
from railplanner.model.units import METRES_PER_KM
from railplanner.simulation.fleet import Fleet
from railplanner.simulation.records import HOURS, KM, Records

_COUNTERS = {KM: ("metres", MAX_KM_PER_DAY), HOURS: ("hours", MAX_HOURS_PER_DAY)}


def require_percent(name: str, percent: float) -> None:
    if not (math.isfinite(percent) and 0 <= percent <= MAX_PERCENT):
        raise InputError(f"{name} is {percent:g}; it must be from 0 to {MAX_PERCENT} percent")


class Scenarios:
    """Draws fleets in which each job's km and hours in each month are off by a normal `percent`,
    and for the whole horizon by a further `drift` percent. Hire prices stay as planned."""

    def __init__(
        self, fleet: Fleet, rng: np.random.Generator, percent: float, drift: float = 0.0
    ) -> None:
        self._fleet = fleet
        self._rng = rng
        self._percent, self._drift = percent, drift
        self._most = {
            field: _most_a_day(fleet, counter, most)[fleet.work["types"]]
            for counter, (field, most) in _COUNTERS.items()
            if fleet.work[field].any()
        }

    def draw(self) -> Fleet:
        noise = self._rng.standard_normal(self._fleet.work.shape, np.float32) * (
            self._percent / 100
        )
        if self._drift:
            noise += self._rng.standard_normal(noise.shape[1], np.float32) * (self._drift / 100)
        work = self._fleet.work.copy()
        for field, most in self._most.items():
            varied = work[field] + np.rint(work[field].astype(np.float32) * noise).astype(np.int64)
            work[field] = np.minimum(np.maximum(varied, 0), most)
        return self._fleet._replace(work=work)


def _most_a_day(fleet: Fleet, counter: int, ever: int) -> Records:
    """[set of types]: the most that a job can run in a day without passing a limit."""
    by_type = np.full(fleet.open_to.shape[1], ever * METRES_PER_KM)
    tightest = fleet.policies["limit"][:, counter].min(axis=1)[fleet.vehicles["policy"]]
    np.minimum.at(by_type, fleet.vehicles["type"], tightest)
    most: Records = np.where(fleet.open_to, by_type, by_type.max()).min(axis=1)
    return most


def shortest_intervals(fleet: Fleet) -> Records:
    """[policy, level]: the fewest days from a return until that level can be due again."""
    policies = fleet.policies
    days: Records = policies["limit_months"] * 28 + policies["limit_days"].astype(np.int64)
    for counter, (field, _) in _COUNTERS.items():
        days = np.minimum(
            days, policies["limit"][:, counter] // max(int(fleet.work[field].max()), 1)
        )
    return days.clip(min=1)
