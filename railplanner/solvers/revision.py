"""What it is worth to a search to leave the agreed plan as it is."""

from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from railplanner.model import Figures, Objective, Plan, Project
from railplanner.model.record import NO_SLOT, NOTICE_DAYS
from railplanner.model.rows import grouped_by, rank_of
from railplanner.model.workshops.modes import choice_of
from railplanner.simulation.agreed import Slots
from railplanner.simulation.arrays.policies import heavy_sets
from railplanner.simulation.arrays.records import MOST_SLOTS
from railplanner.solvers.task import Revision, Task

SLOT_MONTHS = 2.0  # the usual price of moving a visit, in what a vehicle's month costs
JOB_SHARE = 0.05  # of that price, for each month in which a vehicle gets another job
FADING = 0.3  # any faster, and far visits swing to and fro with each month's luck
_FULL_DAYS = 365


def weight_on(day: Any) -> Any:
    """In full within a year, 81% after two, 62% after five."""
    return (_FULL_DAYS / np.maximum(day, _FULL_DAYS)) ** FADING


def usual_slot_cost(project: Project, figures: Figures) -> float:
    return SLOT_MONTHS * abs(figures.total_cost - figures.owning_cost) / _vehicle_months(project)


def _vehicle_months(project: Project) -> int:
    return max(sum(len(project.span(vehicle)) for vehicle in project.vehicles), 1)


def _slot_price(task: Task, figures: Figures) -> float:
    """In the objective's unit."""
    project, given = task.project, task.project.slot_change_cost
    usual = usual_slot_cost(project, figures)
    if task.objective is not Objective.AVAILABILITY:
        return usual if given is None else given
    days = (project.vehicle_days - figures.availability_days) / _vehicle_months(project)
    return SLOT_MONTHS * days * (1 if given is None else given / usual if usual else bool(given))


def as_revision(task: Task, kept: Plan) -> Task:
    """A visit keeps its worth near the date that the workshop was given, and near the one to which
    it is forced. So no plan has more of that worth than the `kept` one."""
    project, fleet, slots = task.project, task.fleet, Slots(task.project)
    price = _slot_price(task, slots.replay(kept).figures())
    assert project.agreed
    end = project.agreed.plan.start + project.agreed.plan.months

    def day_of(when: date) -> int:
        return (when - project.start.first_day).days

    until = min(day_of(end.first_day), fleet.days)
    vehicles, by_name = (
        fleet.vehicles.copy(),
        grouped_by(slots.visits_of(kept), lambda v: v.vehicle),
    )
    vehicles["slotted"] = heavy_sets(project)[vehicles["policy"]]
    vehicles["light"] &= ~vehicles["slotted"] & 1
    vehicles["plain"], vehicles["agreed_until"] = 0, until
    # A visit that is added costs this much, and so one that moves costs that less.
    vehicles["stray_price"] = stray = 0.5 * price * weight_on(until)
    for record, vehicle in zip(vehicles, project.vehicles, strict=True):
        own = by_name.get(vehicle.name, [])
        if own[MOST_SLOTS:]:
            record["agreed_until"] = min(until, day_of(own[MOST_SLOTS].start) - NOTICE_DAYS)
        for visit in own[:MOST_SLOTS]:
            given = None if visit.slot == NO_SLOT else slots.open[visit.slot].given
            days = day_of(given or visit.start), day_of(visit.start)
            if abs(days[1] - days[0]) <= NOTICE_DAYS:
                days = days[0], days[0]
            if min(days) < until:
                level = rank_of(visit.level, project.levels_of(vehicle))
                modes = project.modes_of(project.levels_of(vehicle)[level])
                choice = choice_of(modes, visit.workshop) or 0
                worth = price * weight_on(min(days)) - stray
                record["slots"][record["slot_count"]] = level, choice, *days, worth
                record["slot_count"] += 1
    firsts = fleet.month_starts[:-1]
    job_prices = JOB_SHARE * price * weight_on(firsts) * (firsts < until)
    revision = Revision(kept, job_prices, price)
    return replace(task, fleet=fleet._replace(vehicles=vehicles), revision=revision)
