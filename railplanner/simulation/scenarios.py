"""Fleets whose jobs do not run exactly as planned."""

import math

import numpy as np

from railplanner.model import InputError
from railplanner.model.limits import MAX_KM_PER_DAY, MAX_PERCENT
from railplanner.model.units import METRES_PER_KM
from railplanner.simulation.fleet import Fleet
from railplanner.simulation.records import Records


def require_percent(name: str, percent: float) -> None:
    if not (math.isfinite(percent) and 0 <= percent <= MAX_PERCENT):
        raise InputError(f"{name} is {percent:g}; it must be from 0 to {MAX_PERCENT} percent")


class Scenarios:
    """Draws fleets in which each job's km in each month is off by a normal `percent`, and for the
    whole horizon by a further `drift` percent. Hire prices stay as planned."""

    def __init__(
        self, fleet: Fleet, rng: np.random.Generator, percent: float, drift: float = 0.0
    ) -> None:
        self._fleet = fleet._replace(policies=_with_grace(fleet))
        self._rng = rng
        self._percent, self._drift = percent, drift
        self._planned = fleet.work["metres"].astype(np.float32)
        self._most = _most_metres(fleet)[fleet.work["types"]]

    def draw(self) -> Fleet:
        noise = self._rng.standard_normal(self._planned.shape, np.float32) * (self._percent / 100)
        if self._drift:
            noise += self._rng.standard_normal(noise.shape[1], np.float32) * (self._drift / 100)
        work = self._fleet.work.copy()
        varied = work["metres"] + np.rint(self._planned * noise).astype(np.int64)
        work["metres"] = np.minimum(np.maximum(varied, 0), self._most)
        return self._fleet._replace(work=work)


def _most_metres(fleet: Fleet) -> Records:
    """[set of types]: the most that a job can run in a day without passing a km limit."""
    by_type = np.full(fleet.open_to.shape[1], MAX_KM_PER_DAY * METRES_PER_KM)
    tightest = fleet.policies["km_limit"].min(axis=1)[fleet.vehicles["policy"]]
    np.minimum.at(by_type, fleet.vehicles["type"], tightest)
    most: Records = np.where(fleet.open_to, by_type, by_type.max()).min(axis=1)
    return most


def shortest_intervals(fleet: Fleet) -> Records:
    """[policy, level]: the fewest days from a return until that level can be due again."""
    policies = fleet.policies
    by_km = policies["km_limit"] // max(int(fleet.work["metres"].max()), 1)
    by_time = policies["limit_months"] * 28 + policies["limit_days"].astype(np.int64)
    days: Records = np.minimum(by_km, by_time).clip(min=1)
    return days


def _with_grace(fleet: Fleet) -> Records:
    """If the km bring a visit before the day that a plan booked for it, no one does it twice."""
    policies = fleet.policies.copy()
    days = shortest_intervals(fleet)
    policies["grace_days"] = np.minimum(days // 2, days - policies["advance_days"] - 1).clip(min=0)
    return policies
