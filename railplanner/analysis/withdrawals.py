"""Overhauls just before scrapping, which no railway makes, and so no plan should claim to save."""

from collections.abc import Mapping
from functools import partial

import numpy as np
from numpy.typing import NDArray

from railplanner.analysis.explain.close_visits import merging_notice
from railplanner.model import Month, Project, Vehicle
from railplanner.model.checks.notice import Notice
from railplanner.model.checks.notices import notices
from railplanner.model.edits.dated import with_last_month
from railplanner.model.rows import LeavesAs
from railplanner.simulation import Outcome, simulate
from railplanner.text import listed, tr, trn

_LAST_MONTHS = 12


def _last_year_of(vehicle: Vehicle) -> Month | None:
    """Its first month, for a vehicle that is scrapped."""
    is_scrapped = vehicle.leaves_as == LeavesAs.SCRAPPED
    return vehicle.last + (1 - _LAST_MONTHS) if vehicle.last and is_scrapped else None


def last_overhauls(outcome: Outcome) -> NDArray[np.bool_]:
    """Which of its visits are heavy ones in a scrapped vehicle's last twelve months."""
    project, visits = outcome.project, outcome.visits
    firsts = (_last_year_of(vehicle) for vehicle in project.vehicles)
    days = [(m.first_day - project.start.first_day).days if m else outcome.days for m in firsts]
    late: NDArray[np.bool_] = visits["start"] >= np.array(days)[visits["vehicle"]]
    return late & outcome.is_heavy(visits)


def all_notices(project: Project, baseline: Outcome | None = None) -> list[Notice]:
    """For a project without errors: its own, and those that its baseline calls for. Merging is
    offered only if the `baseline` is at hand."""
    found: list[Notice | None] = [*notices(project)]
    if project.has_prices and any(map(_last_year_of, project.vehicles)):
        found.append(_withdraw_sooner(baseline or simulate(project)))
    return list(filter(None, [*found, merging_notice(baseline) if baseline else None]))


def _withdraw_sooner(baseline: Outcome) -> Notice | None:
    project, lasts, cost = baseline.project, {}, 0.0
    for visit in baseline.visits[last_overhauls(baseline)][::-1]:
        vehicle = project.vehicles[visit["vehicle"]]
        last = Month.of(baseline.date_of(visit["start"])) + -1
        if last >= (vehicle.first or last):
            lasts[vehicle.name], cost = last, cost + float(visit["cost"])
    if not lasts:
        return None
    names = [name for name in project.vehicle_names if name in lasts]
    text = trn(
        "The baseline overhauls {count} vehicle in its last year before scrapping ({names}), for "
        "{cost} {currency}. No railway would, so a plan that avoids it saves less than it seems.",
        "The baseline overhauls {count} vehicles in their last year before scrapping ({names}), "
        "for {cost} {currency}. No railway would, so a plan that avoids it saves less than it "
        "seems.",
        len(names),
        names=listed(names, 3),
        cost=round(cost),
        currency=project.currency,
    )
    months = listed([f"{name} {lasts[name]}" for name in names], 12)
    return Notice(
        text,
        tr("Withdraw before the overhaul"),
        tr("To withdraw in time, set the last month: {months}.", months=months),
        partial(_withdrawn, lasts),
    )


def _withdrawn(lasts: Mapping[str, Month], project: Project) -> Project:
    for name, last in lasts.items():
        project = with_last_month(project, name, last)
    return project
