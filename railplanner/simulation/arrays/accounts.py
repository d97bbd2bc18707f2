"""A project's caps, prices and leaving vehicles as the records that kernels read."""

from collections.abc import Sequence

import numpy as np

from railplanner.model import Project
from railplanner.model.caps import Cap, cap_after, caps_of
from railplanner.model.prices import price_levels
from railplanner.model.rows import rank_of
from railplanner.model.units import cents
from railplanner.model.workshops.sites import yearly_bay_costs
from railplanner.simulation.arrays.records import ACCOUNT, MONTHS_AFTER, NEVER, WHOLE_SHARE, Records
from railplanner.simulation.kernel.owning import twelfth


def numbered_caps(project: Project) -> dict[int, Cap]:
    return dict(enumerate(filter(None, (*caps_of(project), cap_after(project))), 1))


def account_records(project: Project, caps: dict[int, Cap], starts: Records) -> Records:
    """[month], up to MONTHS_AFTER past the horizon; and last, one without a cap."""
    months = project.months + MONTHS_AFTER
    accounts = np.zeros(months + 1, ACCOUNT)
    own = accounts[:-1]
    own["price_level"] = price_levels(project, months)
    own["month_of_year"] = (project.start.month - 1 + np.arange(months)) % 12
    if project.has_owning_costs:
        own["bay_cost"] = twelfth(yearly_bay_costs(project, months), own["month_of_year"])
    for number, cap in caps.items():
        under = own[cap.months.start : cap.months.stop]
        under["cap"], under["left"] = number, cap.room
        under["first_month"], under["until"] = cap.months.start, starts[cap.months.stop]
    return accounts


def fill_caps(project: Project, policies: Records, caps: dict[int, Cap]) -> None:
    for record, levels in zip(policies, project.levels_by_policy.values(), strict=True):
        for number, cap in caps.items():
            ranks = (
                k for k, level in enumerate(levels) if (level.policy, level.name) in cap.levels
            )
            record["capped"][number] = sum(1 << rank for rank in ranks)
        record["ever_capped"] = capped = np.bitwise_or.reduce(record["capped"])
        tolerant = sum(1 << k for k, level in enumerate(levels) if level.tolerance_percent)
        record["tolerant"] |= capped & tolerant


def fill_owning(project: Project, vehicles: Records, work: Records, open_to: Records) -> None:
    """What each vehicle costs to own, and how it leaves."""
    costs = {kind.name: cents(kind.cost_per_year) for kind in project.types}
    vehicles["yearly_cost"] = [costs.get(vehicle.type, 0) for vehicle in project.vehicles]
    vehicles["leave_day"] = NEVER
    for place, vehicle in enumerate(project.vehicles):
        if not (vehicle.leaves_for_good and vehicle.last and project.span(vehicle)):
            continue
        record = vehicles[place]
        record["leave_day"] = ((vehicle.last + 1).first_day - project.start.first_day).days
        record["spare_pace"] = _mean_pace(work[-1][open_to[work[-1]["types"], record["type"]]])
        if vehicle.return_level and vehicle.return_percent and vehicle.has_return_condition:
            record["return_level"] = rank_of(vehicle.return_level, project.levels_of(vehicle))
            record["return_share"] = round(vehicle.return_percent / 100 * WHOLE_SHARE)


def _mean_pace(jobs: Records) -> Sequence[int]:
    return [
        int(jobs[name].sum(dtype=np.int64)) // max(len(jobs), 1) for name in ("metres", "hours")
    ]
