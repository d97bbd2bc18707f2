"""Why a plan gains what it does: the saving by cause, and how fully intervals are used."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum
from itertools import accumulate, pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis import palette
from railplanner.analysis.explain.shortage import Shortage
from railplanner.analysis.wording import Wording
from railplanner.model.units import CENTS, cents
from railplanner.simulation import Outcome


class Cause(Enum):
    """Its label when it saves, its label when it costs, and what it is."""

    FULLER_INTERVALS = (
        "Intervals used more fully",
        "Intervals used less fully",
        "The part of each visit's interval that was left unused, at that visit's price.",
    )
    HEAVY_VISITS = (
        "Heavy visits avoided",
        "More heavy visits",
        "The rest of the change in heavy visits inside the horizon.",
    )
    LIGHT_VISITS = (
        "Light visits avoided",
        "More light visits",
        "The rest of the change in light visits inside the horizon.",
    )
    WAITING = (
        "Less waiting",
        "More waiting",
        "What is lost while vehicles stand and wait for a visit.",
    )
    HIRE = "Less hire", "More hire", "All other hire for jobs that are not run."
    CHANGES = (
        "Fewer changes",
        "Price of the changes",
        "Reassignments and stand-ins, at their prices.",
    )
    DEFERRED = (
        "Less wear left for later",
        "Only deferred",
        "Wear that is left at the end, and must be paid for after the horizon.",
    )


@dataclass(frozen=True, slots=True)
class Part:
    """`gain` is in the project's currency or, for a fleet without prices, in available days."""

    cause: Cause
    gain: float

    @property
    def label(self) -> str:
        return self.cause.value[self.gain < 0]

    @property
    def meaning(self) -> str:
        return self.cause.value[2]


@dataclass(frozen=True, slots=True)
class Step:
    """One bar of a waterfall."""

    label: str
    meaning: str
    start: float
    end: float
    colour: str

    def amount(self, words: Wording) -> str:
        return f"{'+' if self.end >= self.start else '−'}{words.rough(abs(self.end - self.start))}"


def steps_of(parts: Sequence[Part]) -> list[Step]:
    """The parts, and then their sum."""
    ends = [0.0, *(round(end, 2) for end in accumulate(part.gain for part in parts))]
    steps = [
        Step(p.label, p.meaning, start, end, palette.PLAN if p.gain > 0 else palette.ALERT)
        for p, (start, end) in zip(parts, pairwise(ends), strict=True)
    ]
    label = "Saving in all" if ends[-1] >= 0 else "Loss in all"
    return [*steps, Step(label, "The sum of the bars above.", 0.0, ends[-1], palette.TOTAL)]


@dataclass(frozen=True, slots=True)
class LevelYield:
    """`mean` is None if the level has no visits."""

    level: str
    visits: int
    mean: float | None


def yields(visits: NDArray[Any]) -> NDArray[np.float64]:
    """The share of its interval that each visit used. Time past a limit is no gain."""
    return np.minimum(visits["used"].astype(np.float64), 1.0)


def mean_yields(outcome: Outcome) -> list[LevelYield]:
    """For each heavy level."""
    is_heavy, found = outcome.is_heavy(outcome.visits), []
    shares, levels = yields(outcome.visits[is_heavy]), outcome.visit_levels[is_heavy]
    for number, name in enumerate(outcome.project.level_names):
        if name in palette.heavy_names(outcome.project):
            own = shares[levels == number]
            found.append(LevelYield(name, len(own), float(own.mean()) if len(own) else None))
    return found


def saving_by_cause(outcome: Outcome, baseline: Outcome) -> list[Part]:
    """They add up to the saving exactly. Causes that make no difference are left out."""
    measure = _costs if outcome.project.has_prices else _days_lost
    ours, theirs = measure(outcome), measure(baseline)
    return [Part(c, (theirs[c] - ours[c]) / CENTS) for c in ours if theirs[c] != ours[c]]


def _costs(outcome: Outcome) -> dict[Cause, int]:
    """In hundredths, so that no rounding can come between the parts and their sum."""
    figures, visits = outcome.figures, outcome.visits
    used = visits["cost"] * yields(visits)
    unused = cents(float(visits["cost"].sum() - used.sum()))
    heavy = cents(float(used[outcome.is_heavy(visits)].sum()))
    waiting = Shortage(outcome).hire_while_waiting if figures.waiting_days else 0
    return {
        Cause.FULLER_INTERVALS: unused,
        Cause.HEAVY_VISITS: heavy,
        Cause.LIGHT_VISITS: cents(figures.maintenance_cost) - unused - heavy,
        Cause.WAITING: waiting,
        Cause.HIRE: cents(figures.hire_cost) - waiting,
        Cause.CHANGES: cents(figures.reassignment_cost) + cents(figures.stand_in_cost),
        Cause.DEFERRED: cents(figures.wear_change),
    }


def _days_lost(outcome: Outcome) -> dict[Cause, int]:
    """In hundredths of a day."""
    visits, waiting = outcome.visits, cents(outcome.figures.waiting_days)
    heavy = cents(float(visits["days"][outcome.is_heavy(visits)].sum()))
    lost = cents(outcome.project.vehicle_days) - cents(outcome.figures.availability_days)
    return {
        Cause.HEAVY_VISITS: heavy,
        Cause.LIGHT_VISITS: lost - heavy - waiting,
        Cause.WAITING: waiting,
    }


def yield_rows(outcome: Outcome, baseline: Outcome) -> list[tuple[str, list[int | None]]]:
    """For each heavy level that has visits: their number and mean yield in percent, in the plan
    and then in the baseline."""
    rows = []
    for pair in zip(mean_yields(outcome), mean_yields(baseline), strict=True):
        cells = [(own.visits, None if own.mean is None else round(100 * own.mean)) for own in pair]
        if any(own.visits for own in pair):
            rows.append((pair[0].level, [*cells[0], *cells[1]]))
    return rows
