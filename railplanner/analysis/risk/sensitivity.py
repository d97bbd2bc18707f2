"""How a plan and the baseline fare when km vary, vehicles fail and visits overrun."""

import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, dataclass
from typing import Any

import numpy as np

from railplanner.analysis.outlook import MEASURES
from railplanner.analysis.risk.heavy_visits import HeavyVisits, NearMiss, VisitRange
from railplanner.analysis.risk.scenario_statistics import Prospects, Tally
from railplanner.analysis.wording import OBJECTIVE_LABELS, Wording
from railplanner.model import InputError, Objective, Plan, Project
from railplanner.simulation import simulate
from railplanner.simulation.arrays.scenarios import Scenarios, require_percent
from railplanner.solvers.requests import (
    MAX_THREADS,
    available_cores,
    objective_named,
    require_within,
)
from railplanner.text import format_number

MAX_SCENARIOS = 100_000
_VEHICLE_MONTHS = 30_000  # that a thread simulates between two looks at `cancel`
_STREAM = 0  # the solvers draw from others, so these scenarios are never ones that they saw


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
    plan: Prospects | None = None
    baseline: Prospects | None = None

    @property
    def both(self) -> tuple[Prospects, Prospects]:
        assert self.plan and self.baseline
        return self.plan, self.baseline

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
        drift = f" and a lasting drift of {format_number(self.drift, 2)}%" if self.drift else ""
        ours = self.both[0]
        mishaps = (("failures", ours.failures), ("overruns", ours.overrun_days))
        names = " and ".join(name for name, amount in mishaps if amount)
        risks = f", and with {names}" * bool(names)
        return (
            f"As planned, the gain in {OBJECTIVE_LABELS[self.objective].lower()} is {planned}. "
            f"With each month's km varying by {format_number(self.percent, 2)}%{drift}{risks}, its "
            f"median is {median} (mean {mean}), and eight scenarios in ten lie between {low} and "
            f"{high}. The plan beats the baseline in {self.chance:.0%} of "
            f"{format_number(len(self.savings))} scenarios (seed {self.seed})."
        ) + (
            f" It overloads a workshop in {ours.chance_overloaded:.0%} of them, by "
            f"{words.days(round(ours.mean.overload_days))} in the mean."
        ) * bool(ours.chance_overloaded)

    def means(self, words: Wording) -> list[list[Any]]:
        """The headers, and for each figure its label and its mean in the plan and the baseline."""
        shown = "total_cost", "maintenance_cost", "hire_cost", "hire_days", "waiting_days"
        known = [m for m in MEASURES if m in words.measures and m.key in shown]
        known += [m for m in MEASURES if m.key == "overload_days"]
        rows: list[list[Any]] = [
            [words.heading(m), *(round(m.of(p.mean)) for p in self.both)] for m in known
        ]
        for label, name in (
            ("Failures", "failures"),
            ("Days in repair", "repair_days"),
            ("Days of overrun", "overrun_days"),
        ):
            amounts = [getattr(own, name) for own in self.both]
            rows += [[label, *map(round, amounts)]] * any(amounts)
        return [["Mean of the scenarios", "Plan", "Baseline"], *rows]

    def spending(self) -> list[list[Any]]:
        """The headers, and a row for each year."""
        ranges = ["Planned", "Low (10%)", "Median", "High (90%)"]
        return [
            ["Year", *ranges, *(f"Baseline: {name.lower()}" for name in ranges)],
            *(
                [str(pair[0].year), *(round(n) for own in pair for n in astuple(own)[1:])]
                for pair in zip(*(own.years for own in self.both), strict=True)
            ),
        ]

    def slots(self) -> list[list[Any]]:
        """The headers, and a row for each booked visit that may be missed, the likeliest first."""
        ours, theirs = (
            {astuple(s)[:3]: round(100 * s.chance_missed) for s in own.slots} for own in self.both
        )
        rows = [[*slot, ours.get(slot), theirs.get(slot)] for slot in ours | theirs]
        headers = [
            "Vehicle",
            "Level",
            "Booked for",
            "Missed in the plan (%)",
            "In the baseline (%)",
        ]
        return [
            headers[: 4 + bool(theirs)],
            *(row[: 4 + bool(theirs)] for row in rows if any(row[3:])),
        ]

    def past_horizon(self, words: Wording) -> list[list[Any]]:
        """The headers, and a row for each near miss. A column without any value is left out."""
        misses = self.near_misses
        columns: dict[str, list[Any]] = {
            "Vehicle": [miss.vehicle for miss in misses],
            "Level": [miss.level for miss in misses],
            f"Cost ({words.currency})": [miss.cost or None for miss in misses],
            "Km left": [miss.km_margin and round(miss.km_margin) for miss in misses],
            "Hours left": [miss.hours_margin and round(miss.hours_margin) for miss in misses],
            "Days left": [miss.days_margin for miss in misses],
            "Chance inside (%)": [round(100 * miss.chance) for miss in misses],
        }
        used = {header: cells for header, cells in columns.items() if set(cells) != {None}}
        return [list(used), *map(list, zip(*used.values(), strict=True))]

    def dates(self) -> list[list[Any]]:
        """The headers, and a row for each heavy visit."""
        return [
            ["Vehicle", "Level", "Planned", "Early (10%)", "Late (90%)", "Takes place (%)"],
            *([*astuple(visit)[:-1], round(100 * visit.share)] for visit in self.visits),
        ]

    def tables(self, words: Wording) -> Iterator[tuple[str, list[list[str]]]]:
        """A title and rows of text, the headers first, for each list that is not empty."""
        lists = {
            "Means": self.means(words),
            f"Spending by year, in {words.currency}": self.spending() if words.has_prices else [],
            "Booked visits most likely to be missed": self.slots(),
            "Heavy visits just past the horizon": self.past_horizon(words),
            "When the heavy visits may start": self.dates(),
        }
        for title, cells in lists.items():
            if cells[1:]:
                yield title, [list(map(words.cell, row)) for row in cells]


def check_scenarios(percent: float, drift: float, scenarios: int, seed: int) -> None:
    require_percent("the variation", percent)
    require_percent("the drift", drift)
    if not 1 <= scenarios <= MAX_SCENARIOS:
        raise InputError(f"there are {scenarios} scenarios; ask for 1 to {MAX_SCENARIOS:,}")
    if seed < 0:
        raise InputError(f"the seed is {seed}; it cannot be negative")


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
    threads: int | None = None,
) -> Sensitivity:
    """Simulate the plan and the baseline under the same random mileages, failures and overruns.

    Each job's km in each month is off by `percent` (a standard deviation), and for the whole
    horizon by a further `drift`. Setting `cancel` returns the scenarios done so far. A seed
    gives the same result on any number of threads.
    """
    objective = objective_named(objective)
    check_scenarios(percent, drift, scenarios, seed)
    require_within("the number of threads", threads, 1, MAX_THREADS)
    outcome, baseline = simulate(project, plan), simulate(project)
    draws = Scenarios(outcome.replay.fleet, np.random.default_rng([_STREAM, seed]), percent, drift)
    heavy, tallies = HeavyVisits(outcome), (Tally(outcome, True), Tally(baseline, False))
    savings: list[float] = []
    threads = threads or available_cores()
    batch = threads * min(max(_VEHICLE_MONTHS // plan.grid.size, 1), 10)
    with ThreadPoolExecutor(threads, "railplanner-scenario") as pool:
        while len(savings) < scenarios and not (savings and cancel and cancel.is_set()):
            fleets = (draws.draw() for _ in range(min(batch, scenarios - len(savings))))
            for trials in pool.map(lambda fleet: [t.simulate(fleet) for t in tallies], fleets):
                for tally, trial in zip(tallies, trials, strict=True):
                    tally.add(trial)
                heavy.add(trials[0].visits)
                savings.append(objective.gain(*(objective.value_of(t.figures) for t in trials)))
                if progress:
                    progress(len(savings) / scenarios)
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
        *(tally.prospects() for tally in tallies),
    )
