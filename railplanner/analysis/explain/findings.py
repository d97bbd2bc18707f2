"""What an experienced colleague would point at in a plan."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from datetime import date
from enum import Enum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis.explain.shortage import Reason, Shortage
from railplanner.model import SPARE
from railplanner.simulation import Outcome
from railplanner.simulation.arrays.records import LAPSE, STAND_IN, WAIT
from railplanner.text.phrases import counted

_REPEATED_DAYS = 56
_JUST_BEFORE_DAYS = 28
_LEAVING_DAYS = 183
_LONG_WAIT_DAYS = 14
_LONG_GAP_DAYS = 7


class Topic(Enum):
    """The value names several of them."""

    NOT_RUN = "jobs not run"
    LONG_WAIT = "long waits"
    REPEATED = "repeated visits"
    BEFORE_LEAVING = "heavy visits before leaving"
    LAPSED = "lapsed bookings"
    IDLE_SPARE = "idle spares"
    BEFORE_HEAVIER = "visits just before a heavier one"


@dataclass(frozen=True, slots=True)
class Finding:
    """Its place is a day of the horizon in a vehicle's row; a job without a vehicle has no row."""

    topic: Topic
    text: str
    vehicle: int | None
    day: int
    weight: float  # among those of its topic


def findings(outcome: Outcome, dated: Callable[[date], str] = str) -> dict[Topic, list[Finding]]:
    """By topic, the weightiest first. `dated` writes a date."""
    found: dict[Topic, list[Finding]] = {topic: [] for topic in Topic}
    for finding in _Reviewer(outcome, dated).all():
        found[finding.topic].append(finding)
    return {t: sorted(own, key=lambda f: (-f.weight, f.day)) for t, own in found.items() if own}


def short_list(found: dict[Topic, list[Finding]], length: int) -> list[Finding]:
    """The first of each topic, then the second of each, and so on; by topic."""
    ranked = [(rank, f) for own in found.values() for rank, f in enumerate(own[:length])]
    chosen = {finding for _, finding in sorted(ranked, key=lambda pair: pair[0])[:length]}
    return [finding for _, finding in ranked if finding in chosen]


def left_out(found: dict[Topic, list[Finding]], shown: list[Finding]) -> str:
    rest = {t: len(own) - sum(f.topic is t for f in shown) for t, own in found.items()}
    parts = [f"{topic.value} ({count:,})" for topic, count in rest.items() if count]
    return f"Also: {', '.join(parts)}." if parts else ""


class _Reviewer:
    def __init__(self, outcome: Outcome, dated: Callable[[date], str]) -> None:
        self._outcome, self._project, self._dated = outcome, outcome.project, dated
        self._fleet = outcome.replay.fleet
        self._is_heavy = outcome.is_heavy(outcome.visits)

    def all(self) -> Iterator[Finding]:
        yield from self._jobs_not_run()
        yield from self._long_waits()
        yield from self._close_visits()
        yield from self._before_leaving()
        yield from self._lapsed()
        yield from self._idle_spares()

    def _on(self, day: int) -> str:
        return self._dated(self._outcome.date_of(day))

    def _about(self, topic: Topic, event: Any, words: str, weight: float) -> Finding:
        vehicle = int(event["vehicle"])
        text = f"{self._project.vehicle_names[vehicle]} {words}"
        return Finding(topic, text, vehicle, int(event["start"]), float(weight))

    def _jobs_not_run(self) -> Iterator[Finding]:
        plan, starts = self._outcome.plan, self._fleet.month_starts
        why = {
            Reason.IN_WORKSHOP: "its vehicle is in the workshop",
            Reason.WAITING: "its vehicle waits",
            Reason.NO_VEHICLE: "it has no vehicle",
        }
        # Where every vehicle has a job of its own, each long visit would be listed.
        has_spares = bool((plan.grid == SPARE).any() and self._project.jobs)
        for gap in Shortage(self._outcome).gaps(_LONG_GAP_DAYS):
            if has_spares or gap.reason is Reason.NO_VEHICLE:
                month = np.searchsorted(starts, gap.start, side="right") - 1
                holder = next(iter(np.flatnonzero(plan.grid[:, month] == gap.job).tolist()), None)
                text = (
                    f"{plan.jobs[gap.job]} is not run for {counted(gap.days, 'day')} from "
                    f"{self._on(gap.start)}: {why[gap.reason]}"
                )
                yield Finding(Topic.NOT_RUN, text, holder, gap.start, gap.days)

    def _long_waits(self) -> Iterator[Finding]:
        waits = self._outcome.events(WAIT)
        for wait in waits[waits["end"] - waits["start"] >= _LONG_WAIT_DAYS]:
            days, level = int(wait["end"] - wait["start"]), self._outcome.level_of(wait).name
            words = f"waits {counted(days, 'day')} for {level} from {self._on(wait['start'])}"
            yield self._about(Topic.LONG_WAIT, wait, words, days)

    def _close_visits(self) -> Iterator[Finding]:
        """Pairs of visits, of a day or more, of which the second makes the first needless."""
        outcome = self._outcome
        visits = outcome.visits[self._is_heavy | (outcome.visits["days"] >= 1)]
        first, second = visits[:-1], visits[1:]
        gap = second["start"] - first["back"]
        policy = self._fleet.vehicles["policy"][second["vehicle"]]
        includes = self._fleet.policies["includes"][policy, second["level"]] >> first["level"] & 1
        is_close = (first["vehicle"] == second["vehicle"]) & (includes == 1)
        is_same = first["level"] == second["level"]
        repeated = is_same & (gap <= _REPEATED_DAYS) & (second["used"] < 0.5)
        needless = ~is_same & (gap <= _JUST_BEFORE_DAYS) & (gap < self._usual_gaps(first) / 4)
        for place in np.flatnonzero(is_close & (repeated | needless)):
            one, other = outcome.level_of(first[place]), outcome.level_of(second[place])
            days, weight = counted(int(gap[place]), "day"), one.price or one.days
            if is_same[place]:
                words = f"has {one.name} again on {self._on(second[place]['start'])}, after {days}"
                yield self._about(Topic.REPEATED, second[place], words, weight)
            else:
                then = f"is back only {days} before" if gap[place] >= 1 else "goes straight on to"
                began = self._on(first[place]["start"])
                words = f"has {one.name} on {began}, and {then} its {other.name}"
                yield self._about(Topic.BEFORE_HEAVIER, first[place], words, weight)

    def _usual_gaps(self, visits: NDArray[Any]) -> NDArray[np.float64]:
        """For each visit, the mean days between its vehicle's visits of that level."""
        keys = visits["vehicle"].astype(np.int64) << 8 | visits["level"]
        _, groups, counts = np.unique(keys, return_inverse=True, return_counts=True)
        gaps: NDArray[np.float64] = self._fleet.days / counts[groups]
        return gaps

    def _before_leaving(self) -> Iterator[Finding]:
        first_day = self._project.start.first_day
        ends = np.array(
            [
                (v.last.last_day - first_day).days if v.last else np.inf
                for v in self._project.vehicles
            ]
        )
        heavy = self._outcome.visits[self._is_heavy]
        for visit in heavy[ends[heavy["vehicle"]] - heavy["back"] <= _LEAVING_DAYS]:
            level = self._outcome.level_of(visit)
            last = self._project.vehicles[visit["vehicle"]].last
            words = f"has {level.name} on {self._on(visit['start'])}, and leaves after {last}"
            yield self._about(Topic.BEFORE_LEAVING, visit, words, level.price or level.days)

    def _lapsed(self) -> Iterator[Finding]:
        for event in self._outcome.events(LAPSE):
            level = self._outcome.level_of(event)
            words = f"is booked for {level.name} on {self._on(event['start'])}, but that lapses"
            yield self._about(Topic.LAPSED, event, words, level.price)

    def _idle_spares(self) -> Iterator[Finding]:
        outcome = self._outcome
        runs = (outcome.plan.grid != SPARE).any(axis=1)
        runs[outcome.events(STAND_IN)["vehicle"]] = True
        for index in np.flatnonzero(~runs).tolist() if self._project.job_names else ():
            vehicle = self._project.vehicles[index]
            if months := len(self._project.span(vehicle)) - int(outcome.stored[index].sum()):
                text = f"{vehicle.name} is a spare for {counted(months, 'month')}, and never runs"
                day = int(self._fleet.vehicles["first_day"][index])
                yield Finding(Topic.IDLE_SPARE, text, index, day, months)
