"""Tells which visits of two lists are the same ones, though their dates differ."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from functools import cache
from statistics import mean
from typing import TYPE_CHECKING

from railplanner.model.counters import COUNTERS
from railplanner.model.limits import MAX_LIMIT_DAYS
from railplanner.model.rows import Level, grouped_by

if TYPE_CHECKING:
    from railplanner.model.project import Project


Dated = tuple[str, str, date]  # a vehicle, a level and a day
_SAME_VISIT = 0.75  # of the interval: further apart, two dates are of different visits
_LEAST_REACH, _UNKNOWN_REACH = 8, 180


def usual_intervals(project: Project) -> dict[tuple[str, str], float]:
    """By vehicle and level: the days between visits, on the mean job of its type."""

    @cache
    def interval(kind: str, level: Level) -> float:
        jobs = [job for job in project.single_jobs if not job.types or kind in job.types]
        days = [level.time_limit.fewest_days if level.time_limit else float(MAX_LIMIT_DAYS)]
        for counter in COUNTERS if jobs else ():
            limit, daily = counter.limit(level), mean(counter.daily(job) or 0 for job in jobs)
            days += [limit / daily] if limit and daily else []
        return min(days)

    return {
        (vehicle.name, level.name): interval(vehicle.type, level)
        for vehicle in project.vehicles
        for level in project.levels_of(vehicle)
    }


def paired(
    olds: Iterable[Dated], news: Iterable[Dated], intervals: Mapping[tuple[str, str], float]
) -> dict[int, int]:
    """For each of the `news` that is one of the `olds`, by their places: which one."""
    ours, theirs = (
        grouped_by(sorted(enumerate(own), key=lambda pair: pair[1][2]), lambda pair: pair[1][:2])
        for own in (olds, news)
    )
    found = {}
    for key in ours.keys() & theirs.keys():
        reach = _SAME_VISIT * intervals[key] if key in intervals else _UNKNOWN_REACH
        before, after = ([dated[2].toordinal() for _, dated in own[key]] for own in (ours, theirs))
        for old, new in _aligned(before, after, max(reach, _LEAST_REACH)):
            found[theirs[key][new][0]] = ours[key][old][0]
    return found


def _aligned(olds: Sequence[int], news: Sequence[int], reach: float) -> list[tuple[int, int]]:
    """The pairs that keep their order and lie closest together. A pair is worth what its distance
    leaves of `reach`."""
    best: list[tuple[float, tuple[tuple[int, int], ...]]] = [(0, ())] * (len(news) + 1)
    for i, old in enumerate(olds):
        above, best = best, best[:1]
        for j, new in enumerate(news):
            chosen = max(above[j + 1], best[j], key=lambda each: each[0])
            if (worth := above[j][0] + reach - abs(new - old)) > chosen[0]:
                chosen = worth, (*above[j][1], (i, j))
            best.append(chosen)
    return list(best[-1][1])
