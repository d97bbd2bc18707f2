"""The project's own bookings that do not take place as they were made, and why."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from railplanner.analysis.listing import Column, Listing
from railplanner.model import Booking, Month
from railplanner.model.rows import grouped_by, places_of, rank_of
from railplanner.simulation import Outcome
from railplanner.simulation.arrays.records import MET_EARLY, WAIT, Records
from railplanner.text import tr

# The values of `reason`.
INCLUDED, EARLY, OUTSIDE = "included", "early", "outside"
STORED, AWAY, WAITING = "stored", "away", "waiting"
NO_BAY, NO_MONEY = "no bay", "no money"  # not translated
_DELAYS = {
    STORED: tr("the vehicle is in store"),
    AWAY: tr("the vehicle is in for another visit"),
    WAITING: tr("the vehicle waits for another visit"),
    NO_BAY: tr("no bay is free"),
    NO_MONEY: tr("the cap has no money for it"),
}


@dataclass(frozen=True, slots=True)
class MissedBooking:
    """A booking whose visit does not start on its `day`. The visit that does its level instead is
    of the level `done_as`, and begins on `start`; both are None if the plan has none.

    The `reason` is one of included, early, outside, stored, away, waiting, no bay and no money.
    """

    vehicle: str
    level: str
    day: date
    reason: str
    done_as: str | None = None
    start: date | None = None

    @property
    def is_in_its_month(self) -> bool:
        return self.start is not None and Month.of(self.start) == Month.of(self.day)

    @property
    def in_words(self) -> str:
        """What happens instead, and why."""
        told: dict[str, Any] = {"level": self.done_as, "start": self.start}
        if self.reason == OUTSIDE:
            return tr("that is outside the vehicle's months in the plan")
        if self.reason == INCLUDED:
            return tr("it is in for {level} then, from {start}", **told)
        if self.reason == EARLY:
            return tr("its {level} of {start} does it sooner", **told)
        if self.start is None:
            return tr("it does not take place in the plan, as {cause}", cause=_DELAYS[self.reason])
        told["cause"] = _DELAYS[self.reason]
        if self.done_as == self.level:
            return tr("it starts on {start}, as until then {cause}", **told)
        return tr("its {level} of {start} does it, as until then {cause}", **told)

    def __str__(self) -> str:
        return tr(
            "{vehicle} is booked for {level} on {date}, but {instead}",
            vehicle=self.vehicle,
            level=self.level,
            date=self.day,
            instead=self.in_words,
        )


def missed_bookings(outcome: Outcome) -> tuple[MissedBooking, ...]:
    """Each of the project's bookings, and each lock, that misses its day in `outcome`, with the
    reason, by date."""
    places = places_of(outcome.project.vehicle_names)
    by_vehicle = grouped_by(outcome.firm_bookings, lambda booking: places[booking.vehicle])
    found = (
        missed for index, own in by_vehicle.items() for missed in _Vehicle(outcome, index).of(own)
    )
    return tuple(sorted(dict.fromkeys(found), key=lambda missed: missed.day))


def missed_listing(rows: Sequence[MissedBooking]) -> Listing:
    """An export has the fields of MissedBooking instead."""
    return Listing(
        Column("vehicle", tr("Vehicle"), [row.vehicle for row in rows]),
        Column("level", tr("Level"), [row.level for row in rows]),
        Column("date", tr("Booked for"), [row.day for row in rows]),
        Column("what", tr("What happens"), [row.in_words for row in rows]),
    )


class _Vehicle:
    def __init__(self, outcome: Outcome, index: int) -> None:
        self._outcome, self._index, self._fleet = outcome, index, outcome.replay.fleet
        self._record = self._fleet.vehicles[index]
        self._policy = self._fleet.policies[self._record["policy"]]
        self._visits = outcome.visits_of(index)
        self._waits, self._early = (
            own[own["vehicle"] == index] for own in map(outcome.events, (WAIT, MET_EARLY))
        )

    def of(self, bookings: Sequence[Booking]) -> Iterator[MissedBooking]:
        outcome, project = self._outcome, self._outcome.project
        levels = project.levels_of(project.vehicles[self._index])
        for booking in bookings:
            day = (booking.day - project.start.first_day).days
            reason, visit = self._fate(rank_of(booking.level, levels), day)
            names = booking.vehicle, booking.level, booking.day
            if reason and visit is None:
                yield MissedBooking(*names, reason)
            elif reason:
                done = outcome.level_of(visit).name, outcome.date_of(visit["start"])
                yield MissedBooking(*names, reason, *done)

    def _fate(self, level: int, day: int) -> tuple[str | None, Any]:
        """The reason, which is None for a booking that is kept, and the visit that meets it."""
        own = self._visits[self._policy["includes"][self._visits["level"]] >> level & 1 == 1]
        early = self._early[(self._early["level"] == level) & (self._early["start"] == day)]
        if ((own["level"] == level) & (own["start"] == day)).any():
            return None, None
        if len(early):
            return EARLY, own[own["start"] == early["end"][0]][0]
        if not self._record["first_day"] <= day < self._record["end_day"]:
            return OUTSIDE, None
        visit = next(iter(own[np.maximum(own["back"], own["start"] + 1) > day]), None)
        if visit is not None and visit["start"] <= day:
            return INCLUDED, visit
        stop = int(self._record["end_day"] if visit is None else visit["start"])
        return self._delay(level, np.arange(day, stop)), visit

    def _delay(self, level: int, days: Records) -> str:
        """That which holds on most of the days between the booking and the visit."""

        def within(firsts: Records, ends: Records) -> Records:
            return np.asarray(((firsts <= days[:, None]) & (days[:, None] < ends)).any(axis=1))

        months = self._fleet.calendar["month_of"][0, days]
        others = self._waits[self._policy["includes"][self._waits["level"]] >> level & 1 == 0]
        causes = {
            STORED: self._outcome.stored[self._index, months],
            AWAY: within(self._visits["start"], self._visits["back"]),
            WAITING: within(others["start"], others["end"]),
            NO_MONEY: self._unfunded(level)[months],
        }
        first = np.select(list(causes.values()), range(len(causes)), len(causes))
        return [*causes, NO_BAY][int(np.bincount(first).argmax())]

    def _unfunded(self, level: int) -> Records:
        """[month]: whether the cap was left with less than its price."""
        accounts = self._outcome.replay.yard.accounts[: self._fleet.months]
        is_capped = self._policy["capped"][accounts["cap"]] >> level & 1 == 1
        prices = self._policy["modes"]["price"][: self._policy["choices"][level], level]
        return np.asarray(is_capped & (accounts["left"] < prices.min()))
