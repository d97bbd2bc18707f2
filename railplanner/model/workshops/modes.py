"""The ways to have a level done: each is a workshop, with its price, its days and its calendar."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction
from functools import cached_property
from itertools import starmap
from math import ceil

import numpy as np
from numpy.typing import NDArray

from railplanner.model.limits import MAX_DAYS
from railplanner.model.rows import Level, Vehicle
from railplanner.model.units import MINUTES_PER_DAY, cents, minutes
from railplanner.model.workshops.calendar import ALWAYS, WorkCalendar
from railplanner.model.workshops.sites import Site, Terms


def _share(percent: float) -> Fraction:
    return Fraction(str(percent)) / 100


@dataclass(frozen=True, eq=False)
class Mode:
    """A level that no workshop serves has one mode, without a site."""

    level: Level
    site: Site | None = None

    @property
    def terms(self) -> Terms:
        return self.site.terms if self.site else Terms()

    @property
    def calendar(self) -> WorkCalendar:
        """A visit of under a day has none."""
        return self.site.calendar if self.site and self.days else ALWAYS

    @cached_property
    def price(self) -> int:
        """In hundredths, with the transfer."""
        own = round(cents(self.level.price) * _share(self.terms.price_percent))
        return own + cents(self.terms.transfer_cost)

    @cached_property
    def minutes(self) -> int:
        """Of work. Another duration than the level's is rounded up."""
        own = minutes(self.level.days)
        if self.terms.duration_percent == 100:
            return own
        scaled = ceil(own * _share(self.terms.duration_percent))
        unit = MINUTES_PER_DAY if max(own, scaled) >= MINUTES_PER_DAY else 1
        return -(-scaled // unit) * unit

    @property
    def days(self) -> int:
        return self.minutes // MINUTES_PER_DAY

    @property
    def takes_bay(self) -> bool:
        return bool(self.site and (self.days or self.terms.turnaround_days))

    @property
    def is_plain(self) -> bool:
        """Whether the visit is as its level says, on any day."""
        return self.terms == Terms() and self.calendar.is_every_day

    def back_from(self, start: date) -> date:
        transfer = timedelta(self.terms.transfer_days)
        return self.calendar.after(start + transfer, self.days) + transfer

    def start_for(self, back: date) -> date:
        """The latest start from which the vehicle is back on that day."""
        transfer = timedelta(self.terms.transfer_days)
        return self.calendar.before(back - transfer, self.days) - transfer

    def days_inside(self, start: date, stop: date) -> NDArray[np.int64]:
        """[day]: the calendar days in the workshop, for a vehicle that arrives on each of these
        days. Beyond MAX_DAYS it is only known to be more."""
        count = (stop - start).days
        if self.calendar.is_every_day:
            return np.full(count, self.days)
        worked = np.append(0, self.calendar.working(start, stop + timedelta(MAX_DAYS)).cumsum())
        return np.asarray(np.searchsorted(worked, worked[:count] + self.days) - np.arange(count))


def modes_of(
    levels: Iterable[Level], sites: Sequence[Site]
) -> dict[tuple[str, str], tuple[Mode, ...]]:
    """By policy and level, in the order in which a dispatcher tries them."""
    return {
        key: tuple(Mode(level, site) for site in sites if key in site.serves) or (Mode(level),)
        for level in levels
        for key in [(level.policy, level.name)]
    }


def choice_of(modes: Sequence[Mode], workshop: str | None) -> int | None:
    """The place among a level's modes of the one at that workshop."""
    found = (n for n, mode in enumerate(modes) if mode.site and workshop in mode.site.members)
    return next(found, None)


def mode_at(modes: Sequence[Mode], workshop: str | None) -> Mode:
    """The one at that workshop, or else the first."""
    return modes[choice_of(modes, workshop) or 0]


def name_among(modes: Sequence[Mode], choice: int) -> str:
    """What a record says of the workshop. Empty if there is no choice."""
    site = modes[choice].site
    return site.first_name if site and modes[1:] else ""


def placed(
    vehicle: Vehicle, visits: Sequence[tuple[Sequence[Mode], int]], since: date | None, today: date
) -> Vehicle:
    """With as much of where it is, and `since` when, as cannot be told from its other cells.
    `visits` are the modes and the choice of each level that is under way."""
    taken = [modes[choice] for modes, choice in visits]
    on_its_way = since and any(since + timedelta(m.terms.transfer_days) > today for m in taken)
    end_apart = len(taken) > 1 and not all(mode.calendar.is_every_day for mode in taken)
    return replace(
        vehicle,
        at_workshop=tuple(filter(None, starmap(name_among, visits))),
        away_since=since if on_its_way or end_apart else None,
    )
