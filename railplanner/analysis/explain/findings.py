"""What an experienced colleague would point at in a plan."""

from collections.abc import Iterator
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from railplanner.analysis.explain.bookings import INCLUDED, OUTSIDE, missed_bookings
from railplanner.analysis.explain.close_visits import close_pairs
from railplanner.analysis.explain.shortage import Reason, Shortage
from railplanner.analysis.plan_tables import named
from railplanner.analysis.wording import in_days
from railplanner.model import SPARE
from railplanner.simulation import Outcome
from railplanner.simulation.arrays.records import LAPSE, STAND_IN, WAIT
from railplanner.text import format_number, tr, trn

_LEAVING_DAYS = 183
_LONG_WAIT_DAYS = 14
_LONG_GAP_DAYS = 7


class Topic(Enum):
    """With the name of its icon, and a label for several of them."""

    MISSED = "booking", tr("bookings that miss their month")
    NOT_RUN = "warning", tr("jobs not run")
    LONG_WAIT = "waiting", tr("long waits")
    REPEATED = "repeat", tr("repeated visits")
    BEFORE_LEAVING = "leaving", tr("heavy visits before leaving")
    LAPSED = "lapsed", tr("bookings that fall through")
    IDLE_SPARE = "idle", tr("idle spares")
    BEFORE_HEAVIER = "wrench", tr("visits just before a heavier one")

    def __init__(self, icon: str, label: str) -> None:
        self.icon, self.label = icon, label


class Finding(NamedTuple):
    """Its place is a day of the horizon in a vehicle's row; a job without a vehicle has no row."""

    topic: Topic
    text: str
    vehicle: int | None
    day: int
    weight: float  # among those of its topic


def findings(outcome: Outcome) -> dict[Topic, list[Finding]]:
    """By topic, the weightiest first."""
    found: dict[Topic, list[Finding]] = {topic: [] for topic in Topic}
    for finding in _Reviewer(outcome).all():
        found[finding.topic].append(finding)
    return {t: sorted(own, key=lambda f: (-f.weight, f.day)) for t, own in found.items() if own}


def short_list(found: dict[Topic, list[Finding]], length: int) -> list[Finding]:
    """The first of each topic, then the second of each, and so on; by topic."""
    ranked = [(rank, f) for own in found.values() for rank, f in enumerate(own[:length])]
    chosen = {finding for _, finding in sorted(ranked, key=lambda pair: pair[0])[:length]}
    return [finding for _, finding in ranked if finding in chosen]


def left_out(found: dict[Topic, list[Finding]], shown: list[Finding]) -> str:
    rest = {t: len(own) - sum(f.topic is t for f in shown) for t, own in found.items()}
    topics = ", ".join(f"{t.label} ({format_number(n)})" for t, n in rest.items() if n)
    return tr("Also: {topics}.", topics=topics) if topics else ""


def _about(topic: Topic, event: Any, text: str, weight: float) -> Finding:
    return Finding(topic, text, int(event["vehicle"]), int(event["start"]), float(weight))


class _Reviewer:
    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._project = outcome, outcome.project
        self._fleet = outcome.replay.fleet

    def all(self) -> Iterator[Finding]:
        yield from self._missed_bookings()
        yield from self._jobs_not_run()
        yield from self._long_waits()
        yield from self._close_visits()
        yield from self._before_leaving()
        yield from self._lapsed()
        yield from self._idle_spares()

    def _places(self, event: Any) -> dict[str, Any]:
        vehicle, level, day = named(self._outcome, event)
        return {"vehicle": vehicle, "level": level, "date": day}

    def _missed_bookings(self) -> Iterator[Finding]:
        project = self._project
        for missed in missed_bookings(self._outcome):
            if not (missed.is_in_its_month or missed.reason in (INCLUDED, OUTSIDE)):
                day = (min(missed.start or missed.day, missed.day) - project.start.first_day).days
                off = abs(((missed.start or project.end) - missed.day).days)
                index = project.vehicle_names.index(missed.vehicle)
                yield Finding(Topic.MISSED, str(missed), index, day, off)

    def _jobs_not_run(self) -> Iterator[Finding]:
        plan, starts = self._outcome.plan, self._fleet.month_starts
        why = {
            Reason.IN_WORKSHOP: tr("its vehicle is in the workshop"),
            Reason.WAITING: tr("its vehicle waits"),
            Reason.NO_VEHICLE: tr("it has no vehicle"),
        }
        # Where every vehicle has a job of its own, each long visit would be listed.
        has_spares = bool((plan.grid == SPARE).any() and self._project.jobs)
        for job, start, days, reason in Shortage(self._outcome).gaps(_LONG_GAP_DAYS):
            if has_spares or reason is Reason.NO_VEHICLE:
                month = np.searchsorted(starts, start, side="right") - 1
                holder = next(iter(np.flatnonzero(plan.grid[:, month] == job).tolist()), None)
                text = tr(
                    "{job} is not run for {days} from {date}: {reason}",
                    job=plan.jobs[job],
                    days=in_days(days),
                    date=self._outcome.date_of(start),
                    reason=why[reason],
                )
                yield Finding(Topic.NOT_RUN, text, holder, start, days)

    def _long_waits(self) -> Iterator[Finding]:
        waits = self._outcome.waits_by_cause
        for wait in waits[waits["end"] - waits["start"] >= _LONG_WAIT_DAYS]:
            days, places = int(wait["end"] - wait["start"]), self._places(wait)
            places["days"] = in_days(days)
            text = (
                tr("{vehicle} waits {days} for {level} from {date}", **places)
                if wait["kind"] == WAIT
                else tr("{vehicle} has no money for {level} for {days} from {date}", **places)
            )
            yield _about(Topic.LONG_WAIT, wait, text, days)

    def _close_visits(self) -> Iterator[Finding]:
        for first, second in zip(*close_pairs(self._outcome), strict=True):
            yield self._close_pair(first, second, int(second["start"] - first["back"]))

    def _close_pair(self, first: Any, second: Any, gap: int) -> Finding:
        one, other = self._outcome.level_of(first), self._outcome.level_of(second)
        days, weight = in_days(gap), one.price or one.days
        if one is other:
            text = tr(
                "{vehicle} has {level} again on {date}, after {days}",
                days=days,
                **self._places(second),
            )
            return _about(Topic.REPEATED, second, text, weight)
        places = self._places(first) | {"heavier": other.name}
        text = tr(
            "{vehicle} has {level} on {date}, and goes straight on to its {heavier}", **places
        )
        if gap >= 1:
            text = tr(
                "{vehicle} has {level} on {date}, and is back only {days} before its {heavier}",
                days=days,
                **places,
            )
        return _about(Topic.BEFORE_HEAVIER, first, text, weight)

    def _before_leaving(self) -> Iterator[Finding]:
        first_day, vehicles = self._project.start.first_day, self._project.vehicles
        ends = np.array(
            [(v.last.last_day - first_day).days if v.last else np.inf for v in vehicles]
        )
        heavy = self._outcome.heavy_visits
        for visit in heavy[ends[heavy["vehicle"]] - heavy["back"] <= _LEAVING_DAYS]:
            level, last = self._outcome.level_of(visit), vehicles[visit["vehicle"]].last
            text = tr(
                "{vehicle} has {level} on {date}, and leaves after {month}",
                month=last,
                **self._places(visit),
            )
            yield _about(Topic.BEFORE_LEAVING, visit, text, level.price or level.days)

    def _lapsed(self) -> Iterator[Finding]:
        for event in self._outcome.events(LAPSE):
            places = self._places(event)
            text = tr("{vehicle} is booked for {level} on {date}, but that falls through", **places)
            yield _about(Topic.LAPSED, event, text, self._outcome.level_of(event).price)

    def _idle_spares(self) -> Iterator[Finding]:
        outcome = self._outcome
        runs = (outcome.plan.grid != SPARE).any(axis=1)
        runs[outcome.events(STAND_IN)["vehicle"]] = True
        for index in np.flatnonzero(~runs).tolist() if self._project.job_names else ():
            vehicle = self._project.vehicles[index]
            if months := len(self._project.span(vehicle)) - int(outcome.stored[index].sum()):
                text = trn(
                    "{vehicle} is a spare for {count} month, and never runs",
                    "{vehicle} is a spare for {count} months, and never runs",
                    months,
                    vehicle=vehicle.name,
                )
                day = int(self._fleet.vehicles["first_day"][index])
                yield Finding(Topic.IDLE_SPARE, text, index, day, months)
