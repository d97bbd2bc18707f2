"""A plan in the kernels' terms, and the exact sums that follow from it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from railplanner.model import Figures, Plan, Project
from railplanner.model.costs import HIRE
from railplanner.model.prices import raised
from railplanner.model.units import CENTS, MINUTES_PER_DAY
from railplanner.simulation.arrays.fleet import Bookings, Fleet, bookings_of
from railplanner.simulation.arrays.records import (
    ALL_LEVELS,
    EVENT,
    MONTHS_AFTER,
    NO_CAP,
    STATE,
    UNUSED,
    Levels,
    Records,
)
from railplanner.simulation.arrays.yard import Yard, yard_for
from railplanner.simulation.kernel import each_vehicle
from railplanner.simulation.kernel.morning import dispatch
from railplanner.simulation.results.ledger import Ledger


def exact_sum(values: Records) -> int:
    # A fleet's total can pass 64 bits where no vehicle's does.
    return int(sum(values.tolist()))


def overload_of(free_bays: Records) -> int:
    """The vehicle-days beyond the bays, from a [site, day] table of the bays that are left."""
    return -int(free_bays.clip(max=0).sum()) if len(free_bays) else 0


def overspend_of(accounts: Records) -> int:
    """The hundredths beyond the caps, from the accounts of the months that have passed."""
    if not (caps := accounts["cap"]).any():
        return 0
    is_its_last = np.append(caps[:-1] != caps[1:], True) & (caps != NO_CAP)
    return -exact_sum(accounts["left"][is_its_last].clip(max=0))


@dataclass(frozen=True, slots=True)
class CarriedOn:
    """What the months after the horizon come to, if every vehicle keeps its last job."""

    waiting_days: int
    hire_cost: float
    hire_days: int
    overload_days: int
    surcharge: float = 0.0  # for visits that do not go to their first workshop


@dataclass(frozen=True, eq=False)
class Replay:
    """Checks nothing: the grid must be a valid plan for the fleet."""

    fleet: Fleet
    grid: Records
    bookings: Bookings
    planned: Replay | None = None  # in a scenario: the same plan at its planned mileages

    @classmethod
    def of(cls, project: Project, plan: Plan, fleet: Fleet) -> Replay:
        # A read-only array would make numba compile every kernel a second time.
        return cls(fleet, plan.grid.copy(), bookings_of(project, plan.bookings))

    def under(self, scenario: Fleet) -> Replay:
        """The same plan with other mileages and other luck."""
        return Replay(scenario, self.grid, self.bookings, self)

    def _carry(self, yard: Yard, first: int, stop: int) -> Yard:
        dispatch(self.fleet, self.grid, self.bookings, yard, int(first), int(stop))
        return yard

    @cached_property
    def yard(self) -> Yard:
        """On the morning after the horizon."""
        return self._carry(yard_for(self.fleet), 0, self.fleet.months)

    @property
    def last_states(self) -> Records:
        return self.yard.states

    def states(self, months: Iterable[int]) -> Records:
        """[vehicle, month]: the state on the first morning of each of these rising months."""
        yard, done, found = yard_for(self.fleet), 0, []
        for month in months:
            found.append(self._carry(yard, done, month).states.copy())
            done = month
        return np.stack(found, axis=1)

    def by_month(self, *fields: str) -> dict[str, Records]:
        """[vehicle, month]: these fields of the state as each month begins, up to the end of the
        year after the horizon."""
        yard = yard_for(self.fleet)
        seen = {name: [yard.states[name].copy()] for name in fields}
        for month in range(self.fleet.months + MONTHS_AFTER):
            self._carry(yard, month, month + 1)
            for name, values in seen.items():
                values.append(yard.states[name].copy())
        return {name: np.stack(values, axis=1) for name, values in seen.items()}

    def daily_states(self, vehicle: int) -> Records:
        """[day]: one vehicle's state on each morning, before any visit of that morning, up to the
        day after the horizon. While it waits or is not in the fleet, the state before stands."""
        yard = yard_for(self.fleet)._replace(watched_states=np.zeros(self.fleet.days + 1, STATE))
        seen, yard.counts["watched"] = yard.watched_states, vehicle
        seen["day"], seen[0] = -1, yard.states[vehicle]
        last = self._carry(yard, 0, self.fleet.months).states[vehicle]
        seen[last["day"]] = last
        days = np.arange(len(seen))
        states: Records = seen[np.maximum.accumulate(np.where(seen["day"] == days, days, 0))]
        return states

    def logged(
        self,
        levels: Records | Levels = ALL_LEVELS,
        room: Records | None = None,
        after: bool = False,
    ) -> tuple[Records, Yard]:
        """The events, by vehicle, and the yard after them: for the horizon, or the year `after`.
        Of the visits, only those of `levels` are logged, which may differ by policy.

        A kernel cannot grow its log, so a first simulation counts the events. A guess at each
        vehicle's `room` may save that, and leaves UNUSED places among them.
        """
        room = np.zeros(len(self.grid), np.int64) if room is None else room
        months = self.fleet.months
        span = (months, months + MONTHS_AFTER) if after else (0, months)
        while True:
            log = np.zeros(room.sum(), EVENT)
            log["vehicle"], log["kind"] = np.repeat(np.arange(len(room)), room), UNUSED
            yard = self._at_the_end() if after else yard_for(self.fleet)
            yard = yard._replace(log=log, log_starts=np.append(0, room.cumsum()))
            yard.logged_levels[:] = levels
            counts = self._carry(yard, *span).states["logged"]
            if (counts <= room).all():
                return log, yard
            room = counts.astype(np.int64)

    def wear(self, states: Records) -> Records:
        """For the whole fleet's states on one morning."""
        wear = np.empty(len(states), np.int64)
        each_vehicle.wear_of(self.fleet, np.ascontiguousarray(states), wear)
        return wear

    def work_done(self) -> Records:
        """[vehicle, month]: the WORK of each vehicle's job."""
        done: Records = self.fleet.work[np.arange(self.fleet.months), self.grid + 1]
        return done

    def reassigned(self) -> Records:
        marks = np.empty(self.grid.shape, np.bool_)
        each_vehicle.mark_reassignments(self.fleet, self.grid, marks)
        return marks

    @property
    def unpriced_days(self) -> int:
        """The whole days on which a job without a hire price was not run."""
        return int(self.yard.months["unpriced_days"].sum())

    @cached_property
    def first_wear(self) -> int:
        if self.planned:
            return self.planned.first_wear
        return exact_sum(self.wear(self.fleet.first_states))

    def ledger(self, yard: Yard | None = None) -> Ledger:
        paid, months = (yard or self.yard).months["paid"], slice(self.fleet.months)
        levels = self.fleet.accounts["price_level"][months]  # they never fall
        return Ledger(paid[months], None if levels[0] == levels[-1] == 1 else levels)

    @property
    def discount(self) -> Records:
        """[month]: what a payment is worth at the start, up to the month after the last."""
        factors: Records = self.fleet.calendar["discount"][0, : self.fleet.months + 1]
        return factors

    def figures(self, yard: Yard | None = None) -> Figures:
        """`yard` is one that has been carried to the horizon's end already."""
        fleet, yard = self.fleet, yard or self.yard
        last = yard.states
        present = int((fleet.vehicles["end_day"] - fleet.vehicles["first_day"]).sum())
        available = present * MINUTES_PER_DAY - int(last["downtime"].sum() + last["stored"].sum())
        ledger, last_wear, discount = self.ledger(yard), exact_sum(self.wear(last)), self.discount
        paid: dict[str, Any] = ledger.totals
        wear = last_wear - self.first_wear
        total = int(sum(ledger.so_far[-1].tolist())) + wear
        timing = ledger.timing(discount) + last_wear * (discount[-1] - 1) if discount[1] != 1 else 0
        return Figures(
            **paid,
            availability_days=available / MINUTES_PER_DAY,
            wear_change=wear / CENTS,
            total_cost=total / CENTS,
            cash=ledger.total_cash,
            present_value=(total + round(timing)) / CENTS,
            reassignments=int(yard.months["reassignments"].sum()),
            overload_days=overload_of(yard.free_bays[:, : fleet.days]),
            visit_count=int(last["visits"].sum()),
            stand_ins=int(last["stand_ins"].sum()),
            waiting_days=int(last["days_waited"].sum()),
            hire_days=int(yard.months["hire_days"].sum()),
            money_waiting_days=int(last["days_unfunded"].sum()),
            overspend=overspend_of(yard.accounts[: fleet.months]) / CENTS,
        )

    def first_month(self) -> tuple[Figures, Records]:
        """Its figures, and the vehicles' states as it ends."""
        yard, days = self._carry(yard_for(self.fleet), 0, 1), int(self.fleet.month_starts[1])
        vehicles = self.fleet.vehicles.copy()
        for edge in ("first_day", "end_day"):
            vehicles[edge] = vehicles[edge].clip(max=days)
        fleet = self.fleet._replace(months=1, days=days, vehicles=vehicles)
        return Replay(fleet, self.grid, self.bookings).figures(yard), yard.states

    def _at_the_end(self) -> Yard:
        """A copy of the yard, in which nothing has been paid yet."""
        yard = yard_for(self.fleet)
        yard.states[:], yard.free_bays[:] = self.yard.states, self.yard.free_bays
        yard.states["paid"] = 0
        return yard

    def carried_on(self) -> CarriedOn:
        return self._carried_on

    @cached_property
    def _carried_on(self) -> CarriedOn:
        return carried_on_from(self, self._at_the_end())


def taken_from_cap(fleet: Fleet, yard: Yard, months: range) -> float:
    """The cash that a cap has paid out in these months, which are its first."""
    first, last = fleet.accounts[months[0]], yard.accounts[months[-1]]
    return float(raised(first["left"] - last["left"], first["price_level"])) / CENTS


def carried_on_from(replay: Replay, yard: Yard) -> CarriedOn:
    """The yard stands at the horizon's end, and is used up."""
    fleet = replay.fleet
    yard.states["paid"] = yard.states["days_waited"] = yard.months[:] = 0
    yard.states["surcharge"] = 0
    dispatch(fleet, replay.grid, replay.bookings, yard, fleet.months, fleet.months + MONTHS_AFTER)
    return CarriedOn(
        int(yard.states["days_waited"].sum()),
        float(yard.months["paid"][-1, HIRE]) / CENTS,
        int(yard.months["hire_days"].sum()),
        overload_of(yard.free_bays[:, fleet.days :]),
        float(yard.states["surcharge"].sum(dtype=float)) / CENTS,
    )
