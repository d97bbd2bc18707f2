"""The agreed plan on today's inputs, and which of a plan's heavy visits has which slot.

They are paired in order within each vehicle and level. The change list, the search's prices and
the calendar's UIDs all rest on that one pairing.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import date, timedelta
from functools import cached_property
from typing import NamedTuple

import numpy as np

from railplanner.model import Booking, InputError, Plan, Project
from railplanner.model.pairing import paired, usual_intervals
from railplanner.model.record import NO_SLOT, AgreedPlan, Slot, SlotState
from railplanner.model.units import CENTS
from railplanner.model.workshops.modes import name_among
from railplanner.simulation.arrays.fleet import fleet_of
from railplanner.simulation.arrays.policies import heavy_sets
from railplanner.simulation.arrays.records import WAIT
from railplanner.simulation.plans import fit_plan
from railplanner.simulation.results.event_log import Trigger
from railplanner.simulation.results.replay import Replay
from railplanner.text import tr


class PlannedVisit(NamedTuple):
    vehicle: str
    level: str
    start: date
    back: date
    cost: float
    trigger: Trigger
    waited: int
    workshop: str  # if its level has a choice
    slot: int = NO_SLOT


def require_agreed(project: Project) -> AgreedPlan:
    if project.agreed is None:
        raise InputError(tr("no plan has been agreed yet; agree one first", code="not_agreed"))
    return project.agreed


class Slots:
    """A project's slots that have yet to begin."""

    def __init__(self, project: Project) -> None:
        self.project, self._fleet = project, fleet_of(project)
        self.open: Mapping[int, Slot] = {
            number: slot
            for number, slot in enumerate(project.slots)
            if slot.state == SlotState.OPEN or (slot.state == SlotState.DROPPED and slot.given)
        }

    @cached_property
    def intervals(self) -> dict[tuple[str, str], float]:
        return usual_intervals(self.project)

    def numbers_of(self, visits: Sequence[tuple[str, str, date]]) -> list[int]:
        """For each vehicle, level and start: its slot, or NO_SLOT."""
        if not self.open:
            return [NO_SLOT] * len(visits)
        names = {visit[0] for visit in visits}
        numbers = [number for number, slot in self.open.items() if slot.vehicle in names]
        pairs = paired((self.open[number][:3] for number in numbers), visits, self.intervals)
        return [numbers[pairs[n]] if n in pairs else NO_SLOT for n in range(len(visits))]

    def replay(self, plan: Plan) -> Replay:
        return Replay.of(self.project, plan, self._fleet)

    def visits_of(self, plan: Plan, vehicle: str | None = None) -> list[PlannedVisit]:
        """The heavy ones of all vehicles or of one, by vehicle and date. The plan must be valid,
        and in the project's order."""
        project, first = self.project, self.project.start.first_day
        log, _ = self.replay(plan).logged(heavy_sets(project))
        log = log[log["vehicle"] == project.vehicle_names.index(vehicle)] if vehicle else log
        log = log[log["kind"] < WAIT]
        ends = {n: self._fleet.vehicles[n][log["vehicle"]] for n in ("end_day", "last_end_day")}
        leaves = ends["end_day"] == ends["last_end_day"]  # and that ends a visit
        log["end"] = np.where(leaves, np.minimum(log["end"], ends["end_day"]), log["end"])
        fields = ["vehicle", "level", "start", "end", "price", "kind", "waited", "choice"]
        found = [
            PlannedVisit(
                project.vehicle_names[index],
                level.name,
                first + timedelta(start),
                first + timedelta(end),
                price / CENTS,
                Trigger(kind),
                waited,
                name_among(project.modes_of(level), choice),
            )
            for index, rank, start, end, price, kind, waited, choice in log[fields].tolist()
            for level in [project.levels_of(project.vehicles[index])[rank]]
        ]
        numbers = self.numbers_of([visit[:3] for visit in found])
        return [visit._replace(slot=n) for visit, n in zip(found, numbers, strict=True)]


def kept_plan(project: Project) -> Plan:
    """The agreed plan, unchanged, on today's inputs. A firm visit that would now fall due later
    keeps its date, if it may be brought forward so far."""
    agreed, slots = require_agreed(project), Slots(project)
    plan = fit_plan(project, project.agreed_rest or agreed.plan)
    first, end = project.start.first_day, (project.start + project.months_firm).first_day
    firm = [v for v in agreed.visits if first <= v.start < end and v.slot in slots.open]

    def starts_in(plan: Plan) -> dict[int, date]:
        return {visit.slot: visit.start for visit in slots.visits_of(plan)} if firm else {}

    before = starts_in(plan)
    held = {
        visit.slot: Booking(visit.vehicle, visit.level, visit.start, None, visit.workshop or None)
        for visit in firm
        if before.get(visit.slot, date.max) > visit.start
    }
    while held:
        bookings = tuple(dict.fromkeys((*plan.bookings, *held.values())))
        trial = fit_plan(project, replace(plan, bookings=bookings))
        after = starts_in(trial)
        vain = {n for n in held if after.get(n, date.max) >= before.get(n, date.max)}
        if not vain:
            return trial
        held = {number: booking for number, booking in held.items() if number not in vain}
    return plan
