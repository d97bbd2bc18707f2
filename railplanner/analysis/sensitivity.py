"""How a plan fares when jobs do not run exactly as planned."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date

import numpy as np

from railplanner.analysis.wording import OBJECTIVE_LABELS, Wording
from railplanner.model import InputError, Objective, Plan, Project
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.rows import heavy_levels
from railplanner.model.units import METRES_PER_KM
from railplanner.simulation import Outcome, simulate
from railplanner.simulation.fleet import Fleet
from railplanner.simulation.records import NEVER, NO_KM_LIMIT, Records
from railplanner.simulation.scenarios import Scenarios, require_percent, shortest_intervals
from railplanner.solvers.running import objective_named

MAX_SCENARIOS = 100_000
JUST_PAST_DAYS = 183
_STREAM = 0  # the solvers draw from others, so these scenarios are never ones that they saw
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
    """A heavy visit just past the horizon: the km and the days that are left to its limits, and
    the `chance` that the vehicle has one more such visit inside the horizon."""

    vehicle: str
    level: str
    cost: float
    km_margin: float | None
    days_margin: int | None
    chance: float


@dataclass(frozen=True)
class Sensitivity:
    """A saving is the gain over the baseline in the same scenario, in the objective's unit."""

    objective: Objective
    percent: float
    drift: float
    seed: int
    planned_saving: float
    savings: tuple[float, ...]
    visits: tuple[VisitRange, ...]
    near_misses: tuple[NearMiss, ...]

    @property
    def mean(self) -> float:
        return float(np.mean(self.savings))

    @property
    def median(self) -> float:
        return float(np.median(self.savings))

    @property
    def low(self) -> float:
        """One scenario in ten saves less."""
        return float(np.percentile(self.savings, 10))

    @property
    def high(self) -> float:
        """One scenario in ten saves more."""
        return float(np.percentile(self.savings, 90))

    @property
    def chance(self) -> float:
        """The share of scenarios in which the plan beats the baseline."""
        return float(np.mean(np.array(self.savings) > 0))

    def in_words(self, words: Wording) -> str:
        planned, median, mean, low, high = (
            words.objective(self.objective, value)
            for value in (self.planned_saving, self.median, self.mean, self.low, self.high)
        )
        drift = f" and a lasting drift of {words.number(self.drift, 2)}%" if self.drift else ""
        return (
            f"As planned, the gain in {OBJECTIVE_LABELS[self.objective].lower()} is {planned}. "
            f"With each month's km varying by {words.number(self.percent, 2)}%{drift}, its median "
            f"is {median} (mean {mean}), and eight scenarios in ten lie between {low} and {high}. "
            f"The plan beats the baseline in {self.chance:.0%} of "
            f"{words.number(len(self.savings))} scenarios (seed {self.seed})."
        )

    def tables(self, words: Wording) -> Iterator[tuple[str, list[list[str]]]]:
        """A title and rows of text, the headers first, for each list that is not empty."""
        if self.near_misses:
            rows = [["Vehicle", "Level", "Cost", "km left", "Days left", "Chance inside"]]
            for miss in self.near_misses:
                margins = (
                    "–" if n is None else words.number(n)
                    for n in (miss.km_margin, miss.days_margin)
                )
                rows.append(
                    [
                        miss.vehicle,
                        miss.level,
                        words.money(miss.cost),
                        *margins,
                        f"{miss.chance:.0%}",
                    ]
                )
            yield "Heavy visits just past the horizon", rows
        if self.visits:
            rows = [["Vehicle", "Level", "Planned", "Early (10%)", "Late (90%)", "Takes place"]]
            for visit in self.visits:
                days = (str(day or "–") for day in (visit.planned, visit.early, visit.late))
                rows.append([visit.vehicle, visit.level, *days, f"{visit.share:.0%}"])
            yield "When the heavy visits may start", rows


def sensitivity(
    project: Project,
    plan: Plan,
    objective: Objective | str = Objective.TOTAL,
    *,
    percent: float = 5.0,
    drift: float = 0.0,
    scenarios: int = 1_000,
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
) -> Sensitivity:
    """Simulate the plan and the baseline under the same random mileages.

    Each job's km in each month is off by `percent` (a standard deviation), and for the whole
    horizon by a further `drift`. Setting `cancel` returns the scenarios done so far.
    """
    objective = objective_named(objective)
    require_percent("the variation", percent)
    require_percent("the drift", drift)
    if not 1 <= scenarios <= MAX_SCENARIOS:
        raise InputError(f"there are {scenarios} scenarios; ask for 1 to {MAX_SCENARIOS:,}")
    if seed < 0:
        raise InputError(f"the seed is {seed}; it cannot be negative")
    outcome, baseline = simulate(project, plan), simulate(project)
    fleet = outcome.replay.fleet
    draws = Scenarios(fleet, np.random.default_rng([_STREAM, seed]), percent, drift)
    heavy = _HeavyVisits(outcome)
    savings = []
    for number in range(scenarios):
        scenario = draws.draw()
        ours, theirs = outcome.replay.under(scenario), baseline.replay.under(scenario)
        heavy.add(ours.log(heavy.levels))
        savings.append(objective.gain(*(objective.value_of(r.figures()) for r in (ours, theirs))))
        if progress:
            progress((number + 1) / scenarios)
        if cancel and cancel.is_set():
            break
    planned = objective.gain(*(objective.value_of(each.figures) for each in (outcome, baseline)))
    return Sensitivity(
        objective,
        percent,
        drift,
        seed,
        planned,
        tuple(savings),
        heavy.ranges(),
        heavy.near_misses(),
    )


class _HeavyVisits:
    """Follows each planned heavy visit through the scenarios."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._fleet: Fleet = outcome.replay.fleet
        policies = outcome.project.levels_by_policy.values()
        self.levels = np.array([sum(1 << k for k in heavy_levels(levels)) for levels in policies])
        self._planned = outcome.replay.log(self.levels)
        self._keys = _keys(self._planned)
        policy = self._fleet.vehicles["policy"][self._planned["vehicle"]]
        self._reach = shortest_intervals(self._fleet)[policy, self._planned["level"]] // 2
        self._counts = self._count(self._keys)
        self._shifts: list[Records] = []
        self._more = np.zeros_like(self._counts)
        self._scenarios = 0

    def _count(self, keys: Records) -> Records:
        return np.bincount(keys >> _DAY_BITS, minlength=len(self._fleet.vehicles) * MAX_LEVELS)

    def add(self, log: Records) -> None:
        """A scenario's visit is a planned one if it is the nearest of that vehicle and level."""
        keys = np.sort(_keys(log))
        self._more += self._count(keys) > self._counts
        self._scenarios += 1
        if len(self._shifts) * len(self._keys) < _MOST_DATES:
            keys = np.concatenate([[-NO_KM_LIMIT], keys, [NO_KM_LIMIT]])
            place = np.searchsorted(keys, self._keys)
            before, after = keys[place - 1] - self._keys, keys[place] - self._keys
            shift = np.where(-before < after, before, after)
            is_found = np.abs(shift) <= np.minimum(self._reach, self._fleet.days)
            self._shifts.append(np.where(is_found, shift, np.nan).astype(np.float32))

    def ranges(self) -> tuple[VisitRange, ...]:
        outcome, found = self._outcome, []
        for visit, shifts in zip(self._planned, np.sort(self._shifts, axis=0).T, strict=True):
            count = int(np.isfinite(shifts).sum())
            ends = [int(shifts[round((count - 1) * share)]) for share in (0.1, 0.9) if count]
            early, late = [outcome.date_of(visit["start"] + shift) for shift in ends] or (
                None,
                None,
            )
            names = outcome.plan.vehicles[visit["vehicle"]], outcome.level_of(visit).name
            found.append(
                VisitRange(
                    *names, outcome.date_of(visit["start"]), early, late, count / len(shifts)
                )
            )
        return tuple(sorted(found, key=lambda visit: visit.planned))

    def near_misses(self) -> tuple[NearMiss, ...]:
        outcome, found = self._outcome, []
        project, daily = outcome.project, outcome.km_per_day[:, -12:].mean(axis=1)
        for index, (vehicle, state) in enumerate(
            zip(project.vehicles, outcome.replay.last_states, strict=True)
        ):
            levels = project.levels_of(vehicle)
            for k in heavy_levels(levels) if project.span(vehicle) else ():
                km = int(state["km_end"][k] - state["odometer"]) / METRES_PER_KM
                days = int(state["due"][k] - state["day"])
                chance = float(self._more[index * MAX_LEVELS + k] / self._scenarios)
                km_margin = None if levels[k].km_limit is None else km
                days_margin = None if state["due"][k] >= NEVER else days
                if days <= JUST_PAST_DAYS or km <= daily[index] * JUST_PAST_DAYS:
                    names = vehicle.name, levels[k].name
                    found.append(NearMiss(*names, levels[k].cost, km_margin, days_margin, chance))
        return tuple(sorted(found, key=lambda miss: (-miss.cost, -miss.chance)))


def _keys(log: Records) -> Records:
    """Numbers that sort by vehicle, level and day."""
    kinds = log["vehicle"].astype(np.int64) * MAX_LEVELS + log["level"]
    keys: Records = (kinds << _DAY_BITS) + log["start"]
    return keys
