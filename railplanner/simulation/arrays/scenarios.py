"""Fleets whose jobs do not run as planned, whose vehicles fail, and whose visits overrun."""

import math

import numpy as np

from railplanner.model import InputError
from railplanner.model.limits import MAX_HOURS_PER_DAY, MAX_KM_PER_DAY, MAX_PERCENT
from railplanner.model.units import METRES_PER_KM, MINUTES_PER_DAY, RATE_KM
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import FAILURE, HOURS, KM, OVERRUN, Records
from railplanner.text import tr

_TAIL = 1.0  # of the overruns' log-normal: one in twenty is over three times the mean
_OVERRUN_DRAWS = 2_039
_COUNTERS = {KM: ("metres", MAX_KM_PER_DAY), HOURS: ("hours", MAX_HOURS_PER_DAY)}


def require_percent(name: str, percent: float) -> None:
    if not (math.isfinite(percent) and 0 <= percent <= MAX_PERCENT):
        raise InputError(
            tr(
                "{name} is {value}; it must be from 0 to {most} percent",
                code="out_of_range",
                name=name,
                value=percent,
                most=MAX_PERCENT,
            )
        )


class Scenarios:
    """Draws fleets in which each job's km and hours in each month are off by a normal `percent`,
    and for the whole horizon by a further `drift` percent. Hire prices stay as planned.

    Failures are drawn for jobs and days, not for vehicles, so that every plan meets the same.
    """

    def __init__(
        self, fleet: Fleet, rng: np.random.Generator, percent: float, drift: float = 0.0
    ) -> None:
        self._fleet = fleet
        self._rng, self._luck = rng, rng.spawn(1)[0]  # the km do not depend on the risks
        self._policies = with_mean_overruns(fleet.policies, whole_days_too=False)
        self._percent, self._drift = percent, drift
        self._most = {
            field: _most_a_day(fleet, counter, most)[fleet.work["types"]]
            for counter, (field, most) in _COUNTERS.items()
            if fleet.work[field].any()
        }

    def draw(self) -> Fleet:
        work = self.draw_work()
        failures, overruns = self._failures(work), self._overruns()
        return self._fleet._replace(
            work=work, policies=self._policies, failures=failures, overruns=overruns
        )

    def _failures(self, work: Records) -> Records:
        """At the highest rate of any type; a threshold thins them out for the others."""
        rng, starts = self._luck, self._fleet.month_starts
        rate = float(self._fleet.vehicles["failure_rate"].max(initial=0))
        if not rate:
            return self._fleet.failures
        lengths = np.diff(starts)
        metres = work["metres"][:, 1:] * lengths[:, None]
        counts = rng.poisson(metres * (rate / RATE_KM / METRES_PER_KM))
        month, job = np.divmod(np.repeat(np.arange(counts.size), counts.ravel()), counts.shape[1])
        days = starts[month] + (rng.random(len(month)) * lengths[month]).astype(np.int64)
        order, failures = np.argsort(days, kind="stable"), np.empty(len(days), FAILURE)
        failures["day"], failures["job"] = days[order], job[order]
        failures["threshold"] = rate * rng.random(len(days))
        failures["length"] = rng.exponential(size=len(days))
        failures["rounding"] = rng.random(len(days))
        return failures

    def _overruns(self) -> Records:
        count = _OVERRUN_DRAWS if self._fleet.policies["modes"]["overrun"].any() else 1
        draws = np.empty(count, OVERRUN)
        draws["length"] = self._luck.lognormal(-(_TAIL**2) / 2, _TAIL, count)
        draws["rounding"] = self._luck.random(count)
        return draws

    def draw_work(self) -> Records:
        noise = self._rng.standard_normal(self._fleet.work.shape, np.float32) * (
            self._percent / 100
        )
        if self._drift:
            noise += self._rng.standard_normal(noise.shape[1], np.float32) * (self._drift / 100)
        work = self._fleet.work.copy()
        for field, most in self._most.items():
            varied = work[field] + np.rint(work[field].astype(np.float32) * noise).astype(np.int64)
            work[field] = np.minimum(np.maximum(varied, 0), most)
        return work


def with_mean_overruns(policies: Records, whole_days_too: bool) -> Records:
    """A visit of under a day just takes its mean, and stays under a day."""
    longer = policies.copy()
    modes = longer["modes"]
    extra = np.rint(modes["remainder"] * modes["overrun"]) * (modes["days"] == 0)
    modes["remainder"] = np.minimum(modes["remainder"] + extra, MINUTES_PER_DAY - 1)
    if whole_days_too:
        for days in ("days", "usual_days", "most_days"):
            modes[days] = modes[days] + np.rint(modes[days] * modes["overrun"])
    return longer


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
