"""What is no mistake, but would make a project's figures mislead, and how to mend it."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from railplanner.model.columns import ON_CYCLE
from railplanner.model.project import Project
from railplanner.model.standings import standings_of
from railplanner.text.phrases import counted, listed

USUAL_STAND_IN_DAYS = 2
_MANY = 0.2  # of the fleet


@dataclass(frozen=True, slots=True)
class Notice:
    """`offer` is for a button that calls `mend`; `setting` says the same at a terminal."""

    text: str
    offer: str
    setting: str
    mend: Callable[[Project], Project]


def notices(project: Project) -> list[Notice]:
    """For a project without errors."""
    return [notice for find in (_unknown_levels, _undispatched) if (notice := find(project))]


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
    faults = []
    if project.stand_in_days is None and _has_spares(project):
        faults.append("spares stand idle while jobs are not run")
    if project.workshops and not any(row.queue for row in project.workshops):
        faults.append("workshops take more vehicles than they have bays")
    if not faults:
        return None
    return Notice(
        f"The baseline is unrealistic: {', and '.join(faults)}. Savings may be overstated.",
        "Turn on stand-ins and queues",
        f"Set stand_in_days to {USUAL_STAND_IN_DAYS}, and queue to yes for the workshops.",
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
        f"{counted(count, 'vehicle')} of {len(project.vehicles):,} are overdue only because a "
        "level without an entry counts from the last heavier visit.",
        "Assume that those levels were done on cycle",
        f"If those levels were done as they fell due, set unknown_levels to '{ON_CYCLE}'.",
        _on_cycle,
    )


def unpriced_jobs(project: Project) -> list[str]:
    return list(dict.fromkeys(j.name for j in project.single_jobs if not project.daily_hire(j)))


def unpriced_warning(project: Project) -> str | None:
    """For a search for the least total cost."""
    if not (names := unpriced_jobs(project)):
        return None
    return (
        f"{counted(len(names), 'job')} without a hire price ({listed(names, 3)}): leaving a job "
        "unrun then "
        "costs nothing, so the search only keeps their days not run within the baseline's"
    )
