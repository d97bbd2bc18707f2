"""How a plan fares when jobs do not run exactly as planned."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np

from railplanner.analysis.heavy_visits import HeavyVisits, NearMiss, VisitRange
from railplanner.analysis.wording import OBJECTIVE_LABELS, Wording
from railplanner.model import InputError, Objective, Plan, Project
from railplanner.simulation import simulate
from railplanner.simulation.scenarios import Scenarios, require_percent
from railplanner.solvers.requests import objective_named

MAX_SCENARIOS = 100_000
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
                cost, chance = words.money(miss.cost), f"{miss.chance:.0%}"
                rows.append([miss.vehicle, miss.level, cost, *margins, chance])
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
    heavy = HeavyVisits(outcome)
    savings = []
    for number in range(scenarios):
        scenario = draws.draw()
        ours, theirs = outcome.replay.under(scenario), baseline.replay.under(scenario)
        heavy.add(ours)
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
