"""Agreeing a plan, and keeping each heavy visit's identity from one plan to the next."""

import uuid
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from datetime import date

import numpy as np

from railplanner.model import Month, Plan, Project
from railplanner.model.packed import Packed
from railplanner.model.paid import paid_by_year
from railplanner.model.prices import in_cash
from railplanner.model.record import (
    NO_SLOT,
    NOTICE_DAYS,
    AgreedPlan,
    AgreedVisit,
    LevelMonth,
    Slot,
    SlotState,
)
from railplanner.model.run_names import KEPT
from railplanner.simulation import Outcome, Trigger, baseline_plan, simulate
from railplanner.simulation.agreed import PlannedVisit, Slots, kept_plan


def agree(
    project: Project, plan: Plan | None = None, note: str = "", day: date | None = None
) -> Project:
    """The project with `plan` as the one in force, agreed on `day` or today, under a `note`.

    Without a plan, the one that was agreed before is kept, or else the baseline is agreed. Raises
    InputError if the plan is invalid.
    """
    outcome = simulate(project, plan or followed_plan(project))
    slots, visits = with_slots(project, Slots(project).visits_of(outcome.plan), is_agreed=True)
    rows = (
        AgreedVisit(
            v.slot,
            *v[:4],
            in_cash(project, v.cost, Month.of(v.start)),
            v.trigger is Trigger.BOOKED,
            v.workshop,
        )
        for v in visits
    )
    years, earlier = outcome.years, paid_by_year(project)
    cash = outcome.ledger.cash(outcome.year_starts).tolist()
    agreed = AgreedPlan(
        day or date.today(),
        note.strip(),
        outcome.plan,
        outcome.figures,
        Packed.of(AgreedVisit, rows),
        Packed.of(LevelMonth, by_level_and_month(outcome)),
        tuple((y, round(paid + earlier.get(y, 0), 2)) for y, paid in zip(years, cash, strict=True)),
        job_km(project),
    )
    # The run that is agreed comes last, so that it is the one that is shown.
    runs = (run for run in project.runs if run.name != KEPT or run.plan == outcome.plan)
    return replace(
        project,
        agreed_plans=(*project.agreed_plans, agreed),
        agreed_rest=None,
        runs=tuple(sorted(runs, key=lambda run: run.plan == outcome.plan)),
        slots=Packed.of(Slot, slots),
        baseline=outcome.plan if project.is_baseline_agreed else project.baseline,
    )


def followed_plan(project: Project) -> Plan:
    """What happens if nothing new is decided."""
    return kept_plan(project) if project.agreed else baseline_plan(project)


def job_km(project: Project) -> tuple[float, ...]:
    """For each job, the km a day of its last row."""
    km = {job.name: float(job.km) for job in project.single_jobs}
    return tuple(km[name] for name in project.job_names)


def by_level_and_month(outcome: Outcome) -> list[LevelMonth]:
    names, visits = outcome.project.level_names, outcome.visits
    months = np.searchsorted(outcome.month_starts, visits["start"], side="right") - 1
    cells = months * len(names) + outcome.visit_levels
    counts, costs = np.bincount(cells), np.bincount(cells, outcome.cash_of(visits))
    return [
        LevelMonth(cell // len(names), names[cell % len(names)], counts[cell], costs[cell])
        for cell in np.flatnonzero(counts).tolist()
    ]


def with_slots(
    project: Project, visits: Sequence[PlannedVisit], is_agreed: bool = False
) -> tuple[list[Slot], list[PlannedVisit]]:
    """The project's slots as a plan with these heavy visits leaves them, and the visits, each with
    its slot. Only a plan that `is_agreed` gives the workshops new dates."""
    slots, numbered, today = list(project.slots), [], project.start.first_day
    taken, seen = {slot.uid for slot in slots}, Counter[tuple[str, str]]()
    for visit in visits:
        seen[visit[:2]] += 1
        if visit.slot == NO_SLOT:
            taken.add(uid := _new_uid(project, visit, seen[visit[:2]], taken))
            visit = visit._replace(slot=len(slots))
            slots.append(Slot(*visit[:4], uid, workshop=visit.workshop))
        slot = slots[visit.slot]
        is_moved = (slot.start, slot.back, slot.state) != (visit.start, visit.back, SlotState.OPEN)
        if is_moved or (slot.workshop and slot.workshop != visit.workshop):
            slot = slot._replace(start=visit.start, back=visit.back, sequence=slot.sequence + 1)
        if is_agreed and not is_near(slot.given, visit.start):
            slot = slot._replace(given=visit.start, given_for=today)
        where = visit.workshop if is_agreed or not slot.given else slot.workshop
        slots[visit.slot] = slot._replace(state=SlotState.OPEN, workshop=where)
        numbered.append(visit)
    for number in Slots(project).open.keys() - {visit.slot for visit in numbered}:
        slot = slots[number]
        if slot.state == SlotState.OPEN:
            slot = slot._replace(state=SlotState.DROPPED, sequence=slot.sequence + 1)
        slots[number] = slot._replace(given=None, given_for=None) if is_agreed else slot
    return slots, numbered


def is_near(one: date | None, other: date | None) -> bool:
    """Whether a visit can go from one start to the other without a word to the workshop."""
    return bool(one and other and abs((one - other).days) <= NOTICE_DAYS)


def _new_uid(project: Project, visit: PlannedVisit, count: int, taken: set[str]) -> str:
    """The same as a calendar got before any plan was agreed: it is the vehicle's nth such visit."""
    while True:
        identity = repr((project.name, str(project.start), visit.vehicle, visit.level, count))
        if (uid := str(uuid.uuid5(uuid.NAMESPACE_OID, identity))) not in taken:
            return uid
        count += 1
