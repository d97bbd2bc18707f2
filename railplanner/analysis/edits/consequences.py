"""What follows from one change to a plan: its cost, and the heavy visits that move."""

from collections.abc import Callable, Iterator, Sequence
from datetime import date
from functools import cache, partial
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from railplanner.analysis.edits.move_visit import HeavyVisit, visit_name
from railplanner.analysis.edits.swap_jobs import change_undone, job_before
from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.wording import Wording
from railplanner.model import SPARE, InputError, Plan
from railplanner.simulation import Outcome, Trigger, simulate
from railplanner.text import listed, tr, trc, trn


class Shift(NamedTuple):
    """A date is None where the visit is not inside the horizon."""

    vehicle: str
    level: str
    before: date | None
    after: date | None

    @property
    def in_words(self) -> str:
        if self.before and self.after:
            return moved_by((self.after - self.before).days)
        return tr("no longer inside the horizon") if self.before else tr("now inside the horizon")


def moved_by(days: int) -> str:
    if days < 0:
        return trn("{count} day earlier", "{count} days earlier", -days)
    return trn("{count} day later", "{count} days later", days)


class Consequences:
    def __init__(self, before: Outcome, after: Outcome) -> None:
        self.before, self.after = before.figures, after.figures
        old, new = _heavy_dates(before), _heavy_dates(after)
        shifts = (
            Shift(*key, *dates)
            for key in old | new
            for dates in zip_longest(old.get(key, ()), new.get(key, ()))
            if dates[0] != dates[1]
        )
        self.shifts = sorted(shifts, key=lambda shift: shift.before or shift.after or date.max)

    @property
    def cost(self) -> float:
        return round(self.after.present_value - self.before.present_value, 2)

    def figures_in_words(self, words: Wording) -> str:
        """Such as "Total cost +12,000 PLN, days waited −3"."""
        first, both = words.measures[0], (self.after, self.before)
        others = words.measures_of("hire_days", "waiting_days", "overload_days")
        changes = words.changes((measure for measure in others if measure.gain(*both)), *both)
        return ", ".join([f"{first.label} {words.change(first, *both, roughly=True)}", *changes])

    def in_words(self, words: Wording) -> str:
        shifts = tr("No heavy visit moves.")
        if names := [f"{visit_name(s.vehicle, s.level)} ({s.in_words})" for s in self.shifts]:
            shifts = tr("Heavy visits that move: {visits}.", visits=listed(names, 2))
        return f"{self.figures_in_words(words)}. {shifts}"


def _heavy_dates(outcome: Outcome) -> dict[tuple[str, str], list[date]]:
    found: dict[tuple[str, str], list[date]] = {}
    project, is_heavy = outcome.project, outcome.is_heavy(outcome.visits)
    visits = outcome.visits[is_heavy][["vehicle", "start"]].tolist()
    for (vehicle, start), level in zip(visits, outcome.visit_levels[is_heavy], strict=True):
        key = project.vehicle_names[vehicle], project.level_names[level]
        found.setdefault(key, []).append(outcome.date_of(start))
    return found


class Decision(NamedTuple):
    """A change of job or an early visit, on a day of the horizon. `undone` gives the plan without
    it, or raises InputError with the reason that it is forced."""

    vehicle: int
    day: int
    text: str
    undone: Callable[[], Plan]
    is_visit: bool = False


def _change_in_words(outcome: Outcome, *jobs: int) -> str:
    old, new = (tr("spare") if job == SPARE else outcome.plan.jobs[job] for job in jobs)
    return f"{old} → {new}"


def change_of_job(outcome: Outcome, vehicle: int, month: int) -> Decision:
    jobs = job_before(outcome, vehicle, month), int(outcome.plan.grid[vehicle, month])
    day, undone = int(outcome.month_starts[month]), partial(change_undone, outcome, vehicle, month)
    return Decision(vehicle, day, _change_in_words(outcome, *jobs), undone)


def _early_visits(outcome: Outcome) -> Iterator[Decision]:
    locks = {(booking.vehicle, booking.level, booking.day) for booking in outcome.firm_bookings}
    planned = {(booking.vehicle, booking.level) for booking in outcome.plan.bookings}
    for visit in outcome.visits[outcome.visits["trigger"] == Trigger.BOOKED]:
        vehicle, day = int(visit["vehicle"]), int(visit["start"])
        names = outcome.plan.vehicles[vehicle], outcome.level_of(visit).name
        if names in planned and (*names, outcome.date_of(day)) not in locks:
            text = tr("{level} is brought forward", level=names[1])
            if visit["choice"]:
                where = outcome.project.sites[visit["workshop"]].name
                text = tr("{level} is sent to {workshop}", level=names[1], workshop=where)
            yield Decision(vehicle, day, text, partial(_unbooked, outcome, visit), True)


class Decisions(Sequence[Decision]):
    """A plan's, by date. Its changes of job, which may be a million, are made when asked for."""

    def __init__(self, outcome: Outcome) -> None:
        self._outcome, self._visits = outcome, list(_early_visits(outcome))
        vehicles, self._months = np.nonzero(outcome.reassigned)
        early = np.array([(each.vehicle, each.day) for each in self._visits], int).reshape(-1, 2)
        self._vehicles = np.append(vehicles, early[:, 0])
        self._days = np.append(outcome.month_starts[self._months], early[:, 1])
        self._order = np.lexsort((self._vehicles, self._days))

    def __len__(self) -> int:
        return len(self._order)

    def __getitem__(self, place: Any) -> Any:
        own = int(self._order[place])
        if own >= len(self._months):
            return self._visits[own - len(self._months)]
        return change_of_job(self._outcome, int(self._vehicles[own]), int(self._months[own]))

    def listing(self) -> Listing:
        outcome, order, names = self._outcome, self._order, self._outcome.plan.vehicles
        first = [job_before(outcome, vehicle, 0) for vehicle in range(len(names))]
        jobs, own = np.column_stack([first, outcome.plan.grid]), self._vehicles[: len(self._months)]
        before, after = (jobs[own, self._months + step].tolist() for step in (0, 1))
        texts = list(map(cache(partial(_change_in_words, outcome)), before, after))
        texts += [each.text for each in self._visits]
        return Listing(
            Column("number", trc("number", "No."), range(1, len(order) + 1)),
            Column("date", tr("Date"), map(cache(outcome.date_of), self._days[order].tolist())),
            Column("vehicle", tr("Vehicle"), [names[n] for n in self._vehicles[order].tolist()]),
            Column("decision", tr("Decision"), [texts[n] for n in order.tolist()]),
        )


def _unbooked(outcome: Outcome, visit: Any) -> Plan:
    return HeavyVisit(outcome, visit).unbooked()


def undoing(outcome: Outcome, decision: Decision) -> Consequences:
    """Raises InputError if the decision is forced."""
    return Consequences(outcome, simulate(outcome.project, decision.undone()))


def why_forced(error: InputError) -> str:
    return tr("It cannot be taken back. {reason}.", reason=error.problems[0])


def undoing_in_words(outcome: Outcome, decision: Decision) -> str:
    try:
        found = undoing(outcome, decision).in_words(Wording.of(outcome.project))
    except InputError as error:
        return why_forced(error)
    return tr("If it were taken back: {consequences}", consequences=found)
