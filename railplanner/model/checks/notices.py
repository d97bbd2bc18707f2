"""The notices that a project's own tables call for."""

from dataclasses import replace
from functools import partial

from railplanner.model.checks.notice import Notice
from railplanner.model.checks.workshop_notices import surcharge_at_once, units_in_overhaul
from railplanner.model.columns import ON_CYCLE
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import LeavesAs, Vehicle
from railplanner.model.standings import standings_of
from railplanner.text import listed, one_of, tr, trc, trn

USUAL_STAND_IN_DAYS = 2
_MANY = 0.2  # of the fleet


def notices(project: Project) -> list[Notice]:
    """For a project without errors."""
    finders = (
        _unknown_levels,
        _undispatched,
        _unexplained_leavers,
        surcharge_at_once,
        units_in_overhaul,
    )
    return [notice for find in finders if (notice := find(project))]


def with_dispatching(project: Project) -> Project:
    """With stand-ins and queues, as an ordinary dispatcher would work."""
    days = USUAL_STAND_IN_DAYS if project.stand_in_days is None else project.stand_in_days
    workshops = tuple(replace(row, queue=True) for row in project.workshops)
    return replace(project, stand_in_days=days, workshops=workshops)


def _has_spares(project: Project) -> bool:
    surplus = [0] * project.months
    for vehicle in project.vehicles:
        for month in project.span(vehicle):
            surplus[month] += 1
    for job in project.single_jobs:
        for month in project.months_of(job):
            surplus[month] -= 1
    return bool(project.single_jobs) and max(surplus) > 0


def _undispatched(project: Project) -> Notice | None:
    are_idle = project.stand_in_days is None and _has_spares(project)
    overflows = project.workshops and not any(row.queue for row in project.workshops)
    if are_idle and overflows:
        fault = tr(
            "spares stand idle while jobs are not run, and workshops take more vehicles than they "
            "have bays"
        )
    elif are_idle:
        fault = tr("spares stand idle while jobs are not run")
    elif overflows:
        fault = tr("workshops take more vehicles than they have bays")
    else:
        return None
    return Notice(
        tr("The baseline is unrealistic: {fault}. Savings may be overstated.", fault=fault),
        tr("Turn on stand-ins and queues"),
        tr(
            "Set stand_in_days to {days}, and queue to yes for the workshops.",
            days=USUAL_STAND_IN_DAYS,
        ),
        with_dispatching,
    )


def _on_cycle(project: Project) -> Project:
    return replace(project, unknown_levels=ON_CYCLE)


def _overdue(project: Project) -> set[tuple[str, str]]:
    return {
        (vehicle.name, level.name)
        for vehicle in project.vehicles
        for level, standing in zip(
            project.levels_of(vehicle), standings_of(project, vehicle), strict=True
        )
        if standing.overdue_by(level, project.first_day_of(vehicle))
    }


def _unknown_levels(project: Project) -> Notice | None:
    if project.unknown_levels or not (overdue := _overdue(project)):
        return None
    count = len({vehicle for vehicle, _ in overdue - _overdue(_on_cycle(project))})
    if count < max(_MANY * len(project.vehicles), 2):
        return None
    return Notice(
        trn(
            "{count} vehicle of {fleet} is overdue only because a level without an entry counts "
            "from the last heavier visit.",
            "{count} vehicles of {fleet} are overdue only because a level without an entry counts "
            "from the last heavier visit.",
            count,
            fleet=len(project.vehicles),
        ),
        tr("Assume that those levels were done on cycle"),
        tr(
            "If those levels were done as they fell due, set unknown_levels to '{value}'.",
            value=ON_CYCLE,
        ),
        _on_cycle,
    )


def _leaves_unexplained(project: Project, vehicle: Vehicle) -> bool:
    return bool(vehicle.last and not vehicle.leaves_as and project.span(vehicle))


def _leaving_as(how: LeavesAs, project: Project) -> Project:
    vehicles = (
        replace(vehicle, leaves_as=str(how)) if _leaves_unexplained(project, vehicle) else vehicle
        for vehicle in project.vehicles
    )
    return replace(project, vehicles=tuple(vehicles))


def _unexplained_leavers(project: Project) -> Notice | None:
    rows = [
        n for n, vehicle in enumerate(project.vehicles) if _leaves_unexplained(project, vehicle)
    ]
    if not (rows and project.has_prices):
        return None
    text = trn(
        "{count} vehicle leaves the fleet ({names}). Is it sold, scrapped or returned? Until you "
        "say, a last overhaul looks free, as if a buyer paid for it.",
        "{count} vehicles leave the fleet ({names}). Are they sold, scrapped or returned? Until "
        "you say, a last overhaul looks free, as if a buyer paid for it.",
        len(rows),
        names=listed([project.vehicle_names[row] for row in rows], 3),
    )
    return Notice(
        text,
        trc("how vehicles leave", "Sold"),
        tr("Set leaves_as to {choices}.", choices=one_of(LeavesAs)),
        partial(_leaving_as, LeavesAs.SOLD),
        (
            (trc("how vehicles leave", "Scrapped"), partial(_leaving_as, LeavesAs.SCRAPPED)),
            (trc("how vehicles leave", "Returned"), partial(_leaving_as, LeavesAs.RETURNED)),
        ),
        Problem(text, "vehicles", rows[0], "leaves_as", code="how_it_leaves") if rows[1:] else None,
    )


def unpriced_jobs(project: Project) -> list[str]:
    return list(dict.fromkeys(j.name for j in project.single_jobs if not project.daily_hire(j)))


def unpriced_warning(project: Project) -> str | None:
    """For a search for the least total cost."""
    if not (names := unpriced_jobs(project)):
        return None
    return trn(
        "{count} job without a hire price ({names}): leaving a job unrun then costs nothing, so "
        "the search only keeps their days not run within the baseline's",
        "{count} jobs without a hire price ({names}): leaving a job unrun then costs nothing, so "
        "the search only keeps their days not run within the baseline's",
        len(names),
        names=listed(names, 3),
    )
