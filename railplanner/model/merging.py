"""Which visits others are merged with, and the merging that a new fleet starts with."""

from collections.abc import Sequence
from dataclasses import replace

from railplanner.model.pairing import usual_intervals
from railplanner.model.project import Project
from railplanner.model.rows import Level, heavy_levels
from railplanner.model.units import MINUTES_PER_DAY, minutes

_SHARE = 0.03  # of its interval, that a level gives up at most
_LEAST_DAYS, _MOST_DAYS = 2, 28
_MOST_FOR_SHORT_VISITS = 7  # little is saved on those, but one is nearly always near


def gathering_levels(project: Project, levels: Sequence[Level]) -> list[int]:
    """The places of a policy's levels whose visit takes along what is in reach. A first level that
    is not heavy comes so often that it would only bring every other forward."""
    first = 0 if 0 in heavy_levels(levels) else 1
    return [
        k
        for k, level in enumerate(levels)
        if minutes(level.days) >= MINUTES_PER_DAY or (project.merge_short_visits and k >= first)
    ]


def with_usual_merging(project: Project) -> Project:
    """Each nested level without merge days gets some. The same project, if none lacks any."""
    intervals = usual_intervals(project)
    shortest: dict[Level, float] = {}
    for vehicle in {vehicle.type: vehicle for vehicle in project.vehicles}.values():
        for level in project.levels_of(vehicle):
            own = intervals[vehicle.name, level.name]
            shortest[level] = min(own, shortest.get(level, own))
    widest, days, has_short = replace(project, variants=(), merge_short_visits=True), {}, False
    for levels in project.levels_by_policy.values():
        gathering, heavy = gathering_levels(widest, levels), heavy_levels(levels)
        nested = [k for k in gathering if not levels[k].separate]
        short = [k for k in nested[:-1] if levels[k].days < 1]
        most = _MOST_FOR_SHORT_VISITS if set(short) - set(heavy) else _MOST_DAYS
        has_short |= bool(short)
        for level in (levels[k] for k in nested[1:] if not levels[k].merge_days):
            days[level] = round(min(max(_SHARE * shortest.get(level, most), _LEAST_DAYS), most))
    if not days and has_short <= project.merge_short_visits:
        return project
    policies = tuple(replace(k, merge_days=days.get(k, k.merge_days)) for k in project.policies)
    return replace(
        project, policies=policies, merge_short_visits=project.merge_short_visits or has_short
    )
