"""What the estimate assumes about spares: whom they can stand in for, and how much they run."""

from itertools import combinations
from math import exp, lgamma, log

import numpy as np

from railplanner.model import SPARE
from railplanner.model.units import METRES_PER_KM, MINUTES_PER_DAY, RATE_KM
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import (
    FREE,
    KM,
    NEVER,
    NO_LIMIT,
    WAIT,
    Records,
)
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.kernel.state import LONG_DAYS, NEED
from railplanner.solvers.energy import Weights

_MOST_SETS = 8  # of types, in one family
_MOST_SHORTFALL = 500
_FINDS_ONE = 0.75  # at first
_ERROR = 0.3  # of the counts, as a share of the short visits


def families_of(fleet: Fleet) -> Records:
    """[type]: a number that is shared by the types which jobs link, directly or through others."""
    family = np.arange(fleet.open_to.shape[1])
    for allowed in fleet.open_to[np.unique(fleet.work["types"])]:
        if allowed.any():
            family[np.isin(family, family[allowed])] = family[allowed].min()
    return family


def _sets_of_types(fleet: Fleet) -> list[list[Records]]:
    """For each family, the sets of types that can be short of spares: all of them, each job's, and
    the unions of two of those."""
    family, found = families_of(fleet), []
    uses = np.bincount(fleet.work["types"].ravel(), minlength=len(fleet.open_to))
    allowed = [fleet.open_to[n] for n in np.argsort(-uses, kind="stable") if uses[n]]
    for number in np.unique(family):
        own = [types for types in allowed if types[family == number].any()][:_MOST_SETS]
        sets = [family == number, *own, *(one | other for one, other in combinations(own, 2))]
        found.append(list({types.tobytes(): types for types in sets}.values())[:_MOST_SETS])
    return found


def _expected_excess(mean: float, error: float, reach: int) -> Records:
    """[shortfall + reach]: its mean above 0, once a Poisson number of short visits is added, and
    the counts' own error."""
    counts = np.arange(reach + 1)
    odds = np.array([exp(n * log(mean + 1e-12) - mean - lgamma(n + 1)) for n in range(reach + 1)])
    bell = np.exp(-0.5 * (np.arange(-reach, reach + 1) / (error + 1e-3)) ** 2)
    odds, counts = np.convolve(odds, bell / bell.sum()), np.arange(-reach, 2 * reach + 1)
    excess: Records = (np.arange(-reach, reach + 1)[:, None] + counts).clip(min=0) @ odds
    return excess


class Spares:
    """The fixed tables for counting shortfalls. All are empty without stand-ins."""

    def __init__(
        self, replay: Replay, work: Records, weights: Weights, may_fail: bool, dated_days: int
    ) -> None:
        fleet = self._fleet = replay.fleet
        self.dated_days = dated_days
        families = _sets_of_types(fleet) if fleet.stand_in_days != NEVER and weights.hire else []
        self.stand_in_days = fleet.stand_in_days if families else NEVER
        self.sets = [types for family in families for types in family]
        # A job's set counts where it lies wholly inside, and so does a spare's own type.
        wanted = np.vstack([fleet.open_to, np.eye(fleet.open_to.shape[1], dtype=np.bool_)[::-1]])
        self.needs, first = np.zeros(len(wanted) if families else 0, NEED), 0
        for family in families:
            inside = np.array([~(wanted & ~types).any(axis=1) for types in family])
            own = inside[0] & wanted.any(axis=1)
            inside[:, : len(fleet.open_to)] |= _taken_first(fleet, family, inside)
            members = (inside[:, own].T << np.arange(len(family))).sum(axis=1)
            self.needs["first"][own], self.needs["stop"][own] = first, first + len(family)
            self.needs["members"][own] = members
            self.needs["metre_price"][own] = _metre_price(fleet, family[0], weights)
            self.needs["runs"][own] = 1 - _lost_to_light_visits(replay, family[0])
            first += len(family)
        self.needs["finds_one"] = _FINDS_ONE
        self.metre_prices = self.needs["metre_price"][::-1]  # [type]
        self.discount = replay.discount[:-1] if weights.timing else 1.0
        reach = min(len(fleet.vehicles) + 1, _MOST_SHORTFALL)
        self.hire_curves = np.zeros((len(self.sets), 2 * reach + 1))
        short = _short_visits_a_day(replay) if families else np.zeros(0)
        if families and may_fail:
            short = short + _repairs_a_day(replay)
        for curve, types in zip(self.hire_curves, self.sets, strict=True):
            is_inside = np.asarray(
                ~(fleet.open_to & ~types).any(axis=1) & fleet.open_to.any(axis=1)
            )
            prices = work["hire"][is_inside[work["types"]]]
            hire = weights.hire * prices.mean() if len(prices) else 0.0
            mean = min(short[types].sum(), reach / 2)
            curve[:] = hire * _expected_excess(
                mean * (dated_days == LONG_DAYS), _ERROR * mean, reach
            )

    def chance_of_none(self, shortfalls: Records) -> Records:
        """[day]: that no spare is free for one more job, in the mean of the vehicles."""
        slopes, kinds = np.diff(self.hire_curves, axis=1), self._fleet.vehicles["type"]
        slopes, top = slopes / slopes[:, -1:].clip(min=1e-9), slopes.shape[1]
        chances = slopes[np.arange(len(slopes)), (shortfalls + top // 2).clip(0, top - 1)]
        by_type = [chances[:, own].max(axis=1) for own in np.array(self.sets).T]
        return np.asarray(np.bincount(kinds, minlength=len(by_type)) @ by_type / len(kinds))

    def shortfalls(self, grid: Records) -> Records:
        """[day, set of types]: with no vehicle away, just less the spares."""
        fleet = self._fleet
        is_free = (grid == SPARE) & (fleet.pins == FREE)
        by_month = [-is_free[types[fleet.vehicles["type"]]].sum(axis=0) for types in self.sets]
        days = np.diff(fleet.month_starts)
        days[-1] += fleet.bays.shape[1] - fleet.days
        table = np.array(by_month, np.int16).reshape(len(self.sets), fleet.months)
        return np.ascontiguousarray(np.repeat(table, days, axis=1).T)


def _taken_first(fleet: Fleet, family: list[Records], inside: Records) -> Records:
    """[set, a job's set of types]: whether such a job takes that set's spares while there are any,
    though others would do. That leaves the set's own jobs short, if it has many."""
    first = np.where(fleet.open_to, fleet.jobs_open.sum(axis=0), np.inf).argmin(axis=1)
    uses = np.bincount(fleet.work["types"].ravel(), minlength=len(fleet.open_to))
    is_job = fleet.open_to.any(axis=1)
    own = inside[:, : len(fleet.open_to)] & is_job
    guests = np.array(family)[:, first] & is_job & ~own
    return np.asarray(guests & (own @ uses > guests @ uses)[:, None])


def _lost_to_light_visits(replay: Replay, types: Records) -> float:
    """The share of these types' time that goes in parts of a day."""
    last = replay.last_states[types[replay.fleet.vehicles["type"]]]
    days = (last["downtime"] / MINUTES_PER_DAY - last["days_off"]).sum()
    return float(days / max(len(last) * replay.fleet.days, 1))


def _metre_price(fleet: Fleet, types: Records, weights: Weights) -> float:
    """What a metre costs in maintenance, on a vehicle of these types."""
    policies = fleet.policies[fleet.vehicles["policy"][types[fleet.vehicles["type"]]]]
    limits = policies["limit"][:, KM]
    return weights.cost * float(
        (policies["step"] / limits * (limits < NO_LIMIT)).sum(axis=1).mean()
    )


def _short_visits_a_day(replay: Replay) -> Records:
    """[type]: how many vehicles are away, on average, for visits that are short but get a spare."""
    fleet, days = replay.fleet, replay.fleet.policies["modes"]["usual_days"][:, 0]
    is_short = (max(fleet.stand_in_days, 1) <= days) & (days < LONG_DAYS)
    events, _ = replay.logged((is_short << np.arange(days.shape[1])).sum(axis=1))
    visits = events[events["kind"] < WAIT]
    kinds, lengths = fleet.vehicles["type"][visits["vehicle"]], visits["end"] - visits["start"]
    return np.bincount(kinds, lengths, fleet.open_to.shape[1]) / fleet.days


def _repairs_a_day(replay: Replay) -> Records:
    """[type]: how many vehicles are in repair, on average."""
    vehicles, km = replay.fleet.vehicles, replay.last_states["reading"][:, KM] / METRES_PER_KM
    days = km / RATE_KM * vehicles["failure_rate"] * vehicles["repair_days"]
    return np.bincount(vehicles["type"], days, replay.fleet.open_to.shape[1]) / replay.fleet.days
