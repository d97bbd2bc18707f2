"""How one plan fares over many scenarios: its mean figures, its spending, and what may go wrong."""

from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from railplanner.analysis.budget import paid_so_far
from railplanner.analysis.plan_tables import named
from railplanner.analysis.risk.heavy_visits import keys_of
from railplanner.model import SPARE, Figures
from railplanner.model.costs import COST_PARTS, HIRE
from railplanner.simulation import Outcome, Trigger
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.policies import heavy_sets
from railplanner.simulation.arrays.records import WAIT, Records


@dataclass(frozen=True, slots=True)
class YearRange:
    """What is paid in a year, so without wear. One scenario in ten pays less than `low`, and one
    in ten more than `high`. `hire` is its part of the `mean`."""

    year: int
    planned: float
    low: float
    median: float
    high: float
    mean: float = 0.0
    hire: float = 0.0


@dataclass(frozen=True, slots=True)
class MonthRisk:
    """The chance that a job needs a vehicle and finds none: on some day of the month, and on any
    one day. `hire_days` is the mean of the days not run."""

    month: str
    chance_short: float
    daily_chance: float
    hire_days: float


@dataclass(frozen=True, slots=True)
class SlotRisk:
    """The chance that a booked visit does not start on its planned day."""

    vehicle: str
    level: str
    day: date
    chance_missed: float


@dataclass(frozen=True)
class Prospects:
    """Each figure of `mean` is a mean, so its counts need not be whole. Repairs are in its
    maintenance cost. `slots` has the likeliest to be missed first. `all_years` is named after the
    first."""

    mean: Figures
    failures: float
    repair_days: float
    overrun_days: float
    chance_overloaded: float
    years: tuple[YearRange, ...]
    months: tuple[MonthRisk, ...]
    slots: tuple[SlotRisk, ...]
    all_years: YearRange | None = None


class Trial(NamedTuple):
    figures: Figures
    paid: Records  # [part, year]
    months: Records
    mishaps: list[int]
    visits: Records  # the heavy and the booked


class Tally:
    """`simulate` may be called from any thread; `add` takes its results in order."""

    def __init__(self, outcome: Outcome, needs_heavy_visits: bool) -> None:
        self._outcome, fleet = outcome, outcome.replay.fleet
        self._booked = outcome.visits[outcome.visits["trigger"] == Trigger.BOOKED]
        heavy = heavy_sets(outcome.project)
        self._levels = heavy if needs_heavy_visits else np.zeros_like(heavy)
        policies = fleet.vehicles["policy"][self._booked["vehicle"]]
        np.bitwise_or.at(self._levels, policies, 1 << self._booked["level"].astype(np.int64))
        self._room = np.zeros(len(fleet.vehicles), np.int64)
        self._figures: list[tuple[Any, ...]] = []
        self._paid: list[Records] = []
        self._mishaps = np.zeros(3)
        self._short, self._short_days, self._unrun = np.zeros((3, fleet.months))
        self._missed = np.zeros(len(self._booked))

    def simulate(self, scenario: Fleet) -> Trial:
        replay = self._outcome.replay.under(scenario)
        log, yard = replay.logged(self._levels, room=self._room)
        paid = replay.ledger(yard).by_period(self._outcome.year_starts)
        self._room = np.maximum(self._room, yard.states["logged"] * 5 // 4)
        mishaps = [int(yard.mishaps[n].sum()) for n in ("failures", "repair_days", "overrun_days")]
        visits = log.take(np.flatnonzero(log["kind"] < WAIT))
        return Trial(replay.figures(yard), paid, yard.months[: scenario.months], mishaps, visits)

    def add(self, trial: Trial) -> None:
        self._figures.append(tuple(getattr(trial.figures, name) for name in Figures.__slots__))
        self._paid.append(trial.paid)
        self._mishaps += trial.mishaps
        self._short += trial.months["short_days"] > 0
        self._short_days += trial.months["short_days"]
        self._unrun += trial.months["hire_days"]
        if len(self._booked):
            self._missed += ~np.isin(keys_of(self._booked), keys_of(trial.visits))

    def prospects(self) -> Prospects:
        count, figures = len(self._figures), np.array(self._figures, np.float64)
        # From the first, so that scenarios that are all the same give exactly their own figures.
        mean = (figures[0] + (figures - figures[0]).mean(axis=0)).tolist()
        overloaded = float((figures[:, Figures.__slots__.index("overload_days")] > 0).mean())
        failures, repair_days, overrun_days = (self._mishaps / count).tolist()
        *years, whole = self._years()
        mishaps = failures, repair_days, overrun_days, overloaded
        return Prospects(
            Figures(*mean), *mishaps, tuple(years), self._months(count), self._slots(count), whole
        )

    def _years(self) -> list[YearRange]:
        """And last, all of them together."""
        outcome, so_far = self._outcome, paid_so_far(self._outcome).parts
        paid = np.array([outcome.ledger.by_period(outcome.year_starts), *self._paid])
        paid[:, :, 0] += [so_far.get(part.key, 0) for part in COST_PARTS]
        paid = np.concatenate([paid, paid.sum(axis=2, keepdims=True)], axis=2)
        planned, cash = paid[0].sum(axis=0), paid[1:].sum(axis=1)
        means = cash.mean(axis=0), paid[1:, HIRE].mean(axis=0)
        amounts = np.vstack([planned, np.percentile(cash, (10, 50, 90), axis=0), *means])
        years = *outcome.years, outcome.years[0]
        return [
            YearRange(y, *row) for y, row in zip(years, amounts.round(2).T.tolist(), strict=True)
        ]

    def _months(self, count: int) -> tuple[MonthRisk, ...]:
        outcome = self._outcome
        lacks_vehicles = (outcome.plan.grid != SPARE).sum(axis=0) < outcome.jobs_by_month
        daily = self._short_days / np.diff(outcome.month_starts)
        chances = np.maximum(np.array([self._short, daily]) / count, lacks_vehicles)
        rows = np.vstack([chances, self._unrun / count]).T.tolist()
        return tuple(MonthRisk(str(outcome.project.start + n), *row) for n, row in enumerate(rows))

    def _slots(self, count: int) -> tuple[SlotRisk, ...]:
        chances = zip(self._booked, (self._missed / count).tolist(), strict=True)
        slots = (SlotRisk(*named(self._outcome, visit), chance) for visit, chance in chances)
        return tuple(sorted(slots, key=lambda slot: (-slot.chance_missed, slot.day)))
