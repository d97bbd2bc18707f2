"""The changes from one plan to the next, as a planner reads them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from itertools import groupby
from typing import Any

import numpy as np

from railplanner.analysis.listing import Column, Listing
from railplanner.model import Month, Plan, Project
from railplanner.model.record import NO_SLOT
from railplanner.model.rows import places_of
from railplanner.text import tr, trc


@dataclass(frozen=True, slots=True)
class VisitChange:
    """A heavy visit that moves by more than a week. `was` is the date that the workshop was given.
    It is None for a visit that is added, and `now` is for one that is dropped. A `forced` one
    also happens if the agreed plan is kept. `gain` is what refusing a chosen one would cost.
    One that goes to another workshop, on whatever day, names both in `was_at` and `now_at`."""

    vehicle: str
    level: str
    was: date | None
    now: date | None
    forced: bool = False
    cause: str = ""
    gain: float | None = None
    slot: int = field(default=NO_SLOT, repr=False)
    was_at: str | None = None
    now_at: str | None = None

    @property
    def day(self) -> date:
        return min(filter(None, (self.was, self.now)))

    @property
    def subject(self) -> tuple[object, ...]:
        return self.vehicle, self.level, self.was

    def day_in(self, project: Project) -> int:
        """Where to look for it in the horizon."""
        return max(((self.now or self.day) - project.start.first_day).days, 0)

    def __str__(self) -> str:
        told: dict[str, Any] = {"vehicle": self.vehicle, "level": self.level}
        if self.was_at and self.now_at:
            text = tr(
                "{vehicle}'s {level} moves from {was_at} on {was} to {now_at} on {now}",
                **{key: getattr(self, key) for key in ("was", "now", "was_at", "now_at")},
                **told,
            )
        elif self.was and self.now:
            text = tr(
                "{vehicle}'s {level} moves from {was} to {now}", was=self.was, now=self.now, **told
            )
        elif self.was:
            text = tr("{vehicle}'s {level} of {was} is dropped", was=self.was, **told)
        else:
            text = tr("{vehicle}'s {level} is added on {now}", now=self.now, **told)
        return tr("{change}: {cause}.", change=text, cause=self.cause) if self.cause else f"{text}."


@dataclass(frozen=True, slots=True)
class JobChange:
    """From the month `first` to `last`, a vehicle has another job. None stands for no job."""

    vehicle: str
    first: Month
    last: Month
    was: str | None
    now: str | None
    forced: bool = False

    @property
    def day(self) -> date:
        return self.first.first_day

    @property
    def subject(self) -> tuple[object, ...]:
        return self.vehicle, self.first

    def day_in(self, project: Project) -> int:
        return (self.day - project.start.first_day).days

    def __str__(self) -> str:
        months = tr("{first} to {last}", first=self.first, last=self.last)
        told = {
            "vehicle": self.vehicle,
            "months": self.first if self.first == self.last else months,
        }
        if self.was and self.now:
            return tr(
                "{vehicle} runs {now} in place of {was}, {months}.",
                now=self.now,
                was=self.was,
                **told,
            )
        if self.now:
            return tr(
                "{vehicle} runs {now} in place of being spare, {months}.", now=self.now, **told
            )
        return tr("{vehicle} is spare in place of running {was}, {months}.", was=self.was, **told)


Change = VisitChange | JobChange


@dataclass(frozen=True)
class Changes:
    """Each list has the forced changes first. `gain` is against keeping the agreed plan: in money,
    or in available days for a fleet without prices. It is mostly repair, and no saving."""

    visits: tuple[VisitChange, ...]
    jobs: tuple[JobChange, ...]
    gain: float = 0.0

    @property
    def in_order(self) -> list[Change]:
        return sorted((*self.visits, *self.jobs), key=lambda change: not change.forced)

    @property
    def chosen(self) -> list[Change]:
        return [change for change in self.in_order if not change.forced]

    def listing(self) -> Listing:
        changes, kinds = (
            self.in_order,
            {True: trc("a change", "forced"), False: trc("a change", "chosen")},
        )
        return Listing(
            Column("number", trc("number", "No."), range(1, len(changes) + 1)),
            Column("forced", trc("of a change", "Kind"), [c.forced for c in changes], kinds.get),
            Column("change", trc("to a plan", "Change"), list(map(str, changes))),
        )

    def as_json(self) -> dict[str, Any]:
        keys = "vehicle", "level", "was", "now", "forced", "cause", "gain"
        where = "was_at", "now_at"
        return {
            "visits": [
                {key: getattr(each, key) for key in keys + (where if each.now_at else ())}
                for each in self.visits
            ],
            "jobs": [
                {
                    "vehicle": j.vehicle,
                    "from": j.first,
                    "to": j.last,
                    "was": j.was,
                    "now": j.now,
                    "forced": j.forced,
                }
                for j in self.jobs
            ],
            "gain": self.gain,
        }


def in_order(changes: Iterator[Any] | list[Any]) -> tuple[Any, ...]:
    return tuple(sorted(changes, key=lambda c: (not c.forced, c.day, c.vehicle)))


def job_changes(before: Plan, after: Plan, kept: Plan | None = None) -> Iterator[JobChange]:
    """In the months and for the vehicles that both have. Those that the `kept` plan, which is in
    the order of `after`, makes too are forced."""
    shift, rows = after.start - before.start, places_of(before.vehicles)
    months = range(max(-shift, 0), min(before.months - shift, after.months))
    jobs = places_of(after.jobs)
    translated = np.array([*(jobs.get(name, -2) for name in before.jobs), -1])
    for index, name in enumerate(after.vehicles if months else ()):
        if name not in rows:
            continue
        old = translated[before.grid[rows[name], months.start + shift : months.stop + shift]]
        if np.array_equal(old, after.grid[index, months.start : months.stop]):
            continue
        cells = (
            (m, before.job(rows[name], m + shift), now, bool(kept and kept.job(index, m) == now))
            for m in months
            for now in [after.job(index, m)]
        )
        for (was, now, forced), run in groupby(cells, lambda cell: cell[1:]):
            if was != now:
                own = [after.start + cell[0] for cell in run]
                yield JobChange(name, own[0], own[-1], was, now, forced)
