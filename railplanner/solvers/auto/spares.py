"""What the estimate assumes about spares: whom they can stand in for, and how much they run."""

from itertools import combinations
from math import exp, lgamma, log

import numpy as np

from railplanner.model import SPARE
from railplanner.model.units import METRES_PER_KM, RATE_KM
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import (
    FREE,
    HOURS,
    KM,
    NEVER,
    NO_LIMIT,
    NOT_RUNNING,
    WAIT,
    Records,
)
from railplanner.simulation.results.replay import Replay
from railplanner.solvers.auto.kernel.state import LONG_DAYS, NEED
from railplanner.solvers.energy import Weights

_MOST_SETS = 8  # of types, in one family
_MOST_SHORTFALL = 160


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


def _expected_excess(mean: float, reach: int) -> Records:
    """[shortfall + reach]: its mean above 0, once a Poisson number of short visits is added."""
    counts = np.arange(reach + 1)
    odds = np.array([exp(n * log(mean + 1e-12) - mean - lgamma(n + 1)) for n in range(reach + 1)])
    excess: Records = (np.arange(-reach, reach + 1)[:, None] + counts).clip(min=0) @ odds
    return excess


class Spares:
    """The fixed tables for counting shortfalls. All are empty without stand-ins."""

    def __init__(self, replay: Replay, work: Records, weights: Weights, may_fail: bool) -> None:
        fleet = self._fleet = replay.fleet
        families = _sets_of_types(fleet) if fleet.stand_in_days != NEVER and weights.hire else []
        self.stand_in_days = fleet.stand_in_days if families else NEVER
        self.sets = [types for family in families for types in family]
        # A job's set counts where it lies wholly inside, and so does a spare's own type.
        wanted = np.vstack([fleet.open_to, np.eye(fleet.open_to.shape[1], dtype=np.bool_)[::-1]])
        self.needs, first = np.zeros(len(wanted) if families else 0, NEED), 0
        for family in families:
            inside = np.array([~(wanted & ~types).any(axis=1) for types in family])
            own = inside[0] & wanted.any(axis=1)
            members = (inside[:, own].T << np.arange(len(family))).sum(axis=1)
            self.needs["first"][own], self.needs["stop"][own] = first, first + len(family)
            self.needs["members"][own] = members
            self.needs["metre_price"][own] = _metre_price(fleet, family[0], weights)
            first += len(family)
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
            curve[:] = hire * _expected_excess(min(short[types].sum(), reach / 2), reach)

    def shortfalls(self, grid: Records) -> Records:
        """[day, set of types]: with no vehicle away, just less the spares."""
        fleet = self._fleet
        is_free = (grid == SPARE) & (fleet.pins == FREE)
        by_month = [-is_free[types[fleet.vehicles["type"]]].sum(axis=0) for types in self.sets]
        days = np.diff(fleet.month_starts)
        days[-1] += fleet.bays.shape[1] - fleet.days
        table = np.array(by_month, np.int16).reshape(len(self.sets), fleet.months)
        return np.ascontiguousarray(np.repeat(table, days, axis=1).T)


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


def idle_work(replay: Replay, work: Records) -> Records:
    """[vehicle, month]: the WORK that it does as a spare, on average, by standing in. That is its
    type's mean in the exact simulation."""
    fleet, kinds = replay.fleet, replay.fleet.vehicles["type"]
    idle: Records = fleet.idle[fleet.vehicles["idle"]]
    if fleet.stand_in_days == NEVER:
        return idle
    used = replay.monthly("reading", "days_off")
    is_free = (replay.grid == SPARE) & (fleet.pins == FREE)
    days = (np.diff(fleet.month_starts) - used["days_off"]) * is_free
    by_type = np.bincount(kinds, days.sum(axis=1))
    for counter, field in ((KM, "metres"), (HOURS, "hours")):
        run = used["reading"][:, :, counter] * is_free
        mean = (np.bincount(kinds, run.sum(axis=1)) + run.sum() / len(kinds)) / (
            by_type + days.sum() / len(kinds) + 1
        )
        most = fleet.policies["limit"][fleet.vehicles["policy"], counter].min(axis=1)[:, None]
        idle[field] = np.minimum(mean[kinds, None], most) * (fleet.pins == FREE)
    running = work[work["types"] != NOT_RUNNING]
    if running["metres"].any():  # while it stands in, its own light visits cost hire
        busy = (idle["metres"] / running["metres"].mean()).clip(max=1)
        idle["hire"] = busy * running["hire"].mean()
    return idle
