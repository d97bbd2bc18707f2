"""Moving one heavy visit by hand to another day or workshop, and locking it."""

from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import astuple, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis.wording import in_days
from railplanner.model import Booking, InputError, Lock, Plan, Project
from railplanner.model.workshops.modes import name_among
from railplanner.simulation import Outcome, Trigger, fit_plan, simulate
from railplanner.simulation.arrays.records import LAPSE, NO_SITE, WAIT, Records
from railplanner.simulation.kernel.modes import work_end, works_on
from railplanner.simulation.results.replay import Replay
from railplanner.simulation.validator import bad_bookings
from railplanner.text import tr

_TRIES = 12  # days with a free bay, each of which takes a simulation


class Leeway(NamedTuple):
    """The days of the horizon, both included, on which a visit may be made to start; it falls due
    on the `last`. `has_bay` tells for each whether it could be booked, with a bay for all of it."""

    first: int
    last: int
    has_bay: NDArray[np.bool_]


def visit_name(vehicle: str, level: str) -> str:
    return tr("{vehicle}'s {level}", vehicle=vehicle, level=level)


class HeavyVisit:
    """One of an outcome's visits, with what can be done to it."""

    def __init__(self, outcome: Outcome, visit: Any) -> None:
        self.outcome, self.record = outcome, visit
        self.vehicle, self.rank, self.start = (int(visit[n]) for n in ("vehicle", "level", "start"))
        self.level, self._fleet = outcome.level_of(visit), outcome.replay.fleet
        self._name = outcome.project.vehicle_names[self.vehicle]
        self._policy = self._fleet.policies[self._fleet.vehicles["policy"][self.vehicle]]
        self._including = self._policy["includes"] >> self.rank & 1 == 1  # [level]
        own = outcome.visits[outcome.visits["vehicle"] == self.vehicle]
        earlier = own[(own["start"] < self.start) & self._including[own["level"]]]
        # The first day on which its level could be booked again.
        self._since = int(self._fleet.vehicles["first_day"][self.vehicle])
        if len(earlier):
            self._since = int(max(earlier[-1]["back"], earlier[-1]["start"] + 1))
        self.lock = self._own(outcome.firm_bookings)
        # The plan's, which brings it forward.
        self.booking = self._own(b for b in outcome.plan.bookings if not isinstance(b, Lock))
        # The place of its workshop in the outcome's.
        self.site = None if visit["workshop"] == NO_SITE else int(visit["workshop"])
        self.modes, self.choice = outcome.project.modes_of(self.level), int(visit["choice"])

    def __str__(self) -> str:
        return visit_name(self._name, self.level.name)

    def _own(self, bookings: Iterable[Booking]) -> Booking | None:
        is_booked = self.record["trigger"] == Trigger.BOOKED
        first = self.outcome.date_of(self._since if is_booked else self.start)
        last = self.outcome.date_of(self.start)
        own = (b for b in bookings if (b.vehicle, b.level) == (self._name, self.level.name))
        return max((b for b in own if first <= b.day <= last), key=lambda b: b.day, default=None)

    @property
    def why_settled(self) -> str:
        """Empty if it can be sent to another workshop, should there be one."""
        if self.record["trigger"] == Trigger.UNDER_WAY:
            return tr("{visit} is under way when the plan begins.", code="fixed_visit", visit=self)
        if self.lock:
            return tr("{visit} is locked. Unlock it first.", code="fixed_visit", visit=self)
        return ""

    @property
    def why_fixed(self) -> str:
        """Empty if it can be moved."""
        if not (self.why_settled or self.level.advance_days):
            return tr(
                "{level} may not be brought forward. Give it advance days under Policies.",
                code="fixed_visit",
                level=self.level.name,
            )
        return self.why_settled

    @cached_property
    def leeway(self) -> Leeway:
        """Found by trying dates, so that it is the simulation's own rules that decide."""
        last = self._due
        days = range(min(max(self._since, last - self.level.advance_days), last), last)
        first = days.start + bisect_left(days, True, key=self._stands)
        first, last = min(first, self.start), max(last, self.start)
        return Leeway(first, last, self._bays(first, last, self.choice))

    def _booked(self, day: int, choice: int | None = None) -> Booking:
        """At its own workshop, or at that of the `choice`."""
        where = name_among(self.modes, self.choice if choice is None else choice) or None
        return Booking(self._name, self.level.name, self.outcome.date_of(day), workshop=where)

    def _plan_with(self, *added: Booking) -> Plan:
        plan = self.outcome.plan
        return replace(plan, bookings=(*(b for b in plan.bookings if b != self.booking), *added))

    def _events(self, plan: Plan) -> Records:
        """The vehicle's, from the level's previous visit on."""
        levels = sum(1 << int(rank) for rank in np.flatnonzero(self._including))
        log, _ = Replay.of(self.outcome.project, plan, self._fleet).logged(levels)
        own: Records = log[(log["vehicle"] == self.vehicle) & (log["start"] >= self._since)]
        return own

    def _next_visit(self, plan: Plan) -> Any:
        events = self._events(plan)
        return next(iter(events[events["kind"] < WAIT]), None)

    @cached_property
    def _due(self) -> int:
        visit = self._next_visit(self._plan_with()) if self.booking else self.record
        if visit is None:
            return int(self._fleet.vehicles["end_day"][self.vehicle]) - 1
        return int(visit["start"] - visit["waited"])

    def _stands(self, day: int) -> bool:
        project, booking = self.outcome.project, replace(self._booked(day), workshop=None)
        plan = self._plan_with(booking)
        if not project.is_dispatched:
            return all(bad != booking for bad, _ in bad_bookings(project, plan))
        events = self._events(plan)
        return not ((events["kind"] == LAPSE) & (events["start"] == day)).any()

    def _bays(self, first: int, last: int, choice: int) -> NDArray[np.bool_]:
        mode, working_days = self._policy["modes"][choice, self.rank], self._fleet.working_days
        if not mode["takes_bay"]:
            return np.ones(last - first + 1, np.bool_)
        workshop, starts = self.outcome.workshops[mode["site"]], np.arange(first, last + 1)
        free = workshop.bays - workshop.load
        if choice == self.choice:
            free[self.record["bay_from"] : self.record["bay_until"]] += 1
        full = np.append(0, np.cumsum(free <= 0))
        ends = work_end(mode, working_days, starts, 0) + mode["turnaround"]
        arrivals, ends = (days.clip(max=len(free)) for days in (starts + mode["transfer"], ends))
        may_start = works_on(mode, working_days, starts) | (starts >= self._due)
        return np.asarray((full[ends] == full[arrivals]) & may_start)

    def refusal(self, day: int) -> str:
        """Why it cannot be booked for that day, as far as that is known without trying."""
        if self.why_fixed:
            return self.why_fixed
        first, last = self.leeway.first, self.leeway.last
        if first <= day <= last:
            return ""
        nearest = self.outcome.date_of(min(max(day, first), last))
        places = {"code": "out_of_reach", "visit": self, "date": nearest}
        if day > last:
            return tr("{visit} cannot start after {date}: it is due by then.", **places)
        if first == self._since:
            return tr(
                "{visit} cannot start before {date}: that is when the plan begins, or its last "
                "such visit ends.",
                **places,
            )
        return tr(
            "{visit} cannot start before {date}: it may be brought forward by at most {days}.",
            days=in_days(self.level.advance_days),
            **places,
        )

    def moved(self, day: int) -> Plan:
        """Raises InputError with the reason if it cannot start on that day."""
        if refusal := self.refusal(day):
            raise InputError(refusal)
        plan = self._plan_with()
        if not self._has(plan, day, self.choice):
            plan = self._plan_with(self._booked(day))
            if not self._has(plan, day, self.choice):
                raise InputError(self._not_on(day))
        return fit_plan(self.outcome.project, plan)

    def _has(self, plan: Plan, day: int, choice: int) -> bool:
        visit = self._next_visit(plan)
        return visit is not None and (visit["start"], visit["choice"]) == (day, choice)

    def sent_to(self, choice: int) -> tuple[Plan, int]:
        """The plan in which it is at that one of its `modes`, and its day there: as near to its own
        as that workshop has a bay, without a wait. Raises InputError if there is no such day."""
        if self.why_settled:
            raise InputError(self.why_settled)
        due = self.start - int(self.record["waited"])
        first, last = self.leeway[:2] if self.level.advance_days else (due, self.start)
        first = max(min(first, due), self._since)
        free = first + np.flatnonzero(self._bays(first, last, choice))
        for day in sorted(free.tolist(), key=lambda day: (day > due, abs(day - due)))[:_TRIES]:
            for plan in (self._plan_with(), self._plan_with(self._booked(day, choice))):
                if self._has(plan, day, choice):
                    return fit_plan(self.outcome.project, plan), day
        raise InputError(
            tr(
                "{workshop} cannot take {visit} on any day from {first} to {last}.",
                code="no_bay",
                workshop=name_among(self.modes, choice),
                visit=self,
                first=self.outcome.date_of(first),
                last=self.outcome.date_of(last),
            )
        )

    def _not_on(self, day: int) -> str:
        places = {"visit": self, "date": self.outcome.date_of(day)}
        mode = self.modes[self.choice]
        if mode.site and not mode.calendar.works_on(self.outcome.date_of(day)):
            return tr(
                "{visit} cannot start on {date}: {workshop} does not work then.",
                code="no_working_day",
                workshop=mode.site.name,
                **places,
            )
        if self.site is not None and not self.leeway.has_bay[day - self.leeway.first]:
            return tr(
                "{visit} cannot start on {date}: {workshop} has no free bay for it then.",
                code="no_bay",
                workshop=self.outcome.workshops[self.site].name,
                **places,
            )
        return tr(
            "{visit} cannot start on {date}: the vehicle is away then, or it is not yet in reach.",
            code="out_of_reach",
            **places,
        )

    def unbooked(self) -> Plan:
        """The plan in which it comes when it falls due."""
        return fit_plan(self.outcome.project, self._plan_with())

    def locked(self) -> Plan:
        if self.record["trigger"] == Trigger.UNDER_WAY:
            raise InputError(self.why_fixed)
        lock = Lock(*astuple(self._booked(self.start)))
        return fit_plan(self.outcome.project, self._plan_with(lock))

    def unlocked(self) -> tuple[Project, Plan]:
        """It keeps its date if a plan may book that; otherwise it comes when it falls due. If its
        date is one of the project's own bookings, that goes."""
        project, plan = self.outcome.project, self._plan_with()
        own = tuple(booking for booking in plan.bookings if booking != self.lock)
        project = replace(project, bookings=tuple(b for b in project.bookings if b != self.lock))
        plan = fit_plan(project, replace(plan, bookings=own))
        if visit_on(simulate(project, plan), self.vehicle, self.rank, self.start) is None:
            kept = fit_plan(project, replace(plan, bookings=(*own, self._booked(self.start))))
            if visit_on(simulate(project, kept), self.vehicle, self.rank, self.start) is not None:
                return project, kept
        return project, plan


def heavy_visits_of(outcome: Outcome, vehicle: int) -> NDArray[Any]:
    """By date, with one that is under way on the first day."""
    own = outcome.visits_of(vehicle)
    heavy: NDArray[Any] = own[outcome.is_heavy(own)]
    return heavy


def visit_on(outcome: Outcome, vehicle: int, rank: int, day: int) -> Any:
    own = heavy_visits_of(outcome, vehicle)
    return next(iter(own[(own["level"] == rank) & (own["start"] == day)]), None)
