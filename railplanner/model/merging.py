"""Which visits others are merged with."""

from collections.abc import Sequence

from railplanner.model.project import Project
from railplanner.model.rows import Level, heavy_levels
from railplanner.model.units import MINUTES_PER_DAY, minutes


def gathering_levels(project: Project, levels: Sequence[Level]) -> list[int]:
    """The places of a policy's levels whose visit takes along what is in reach. A first level that
    is not heavy comes so often that it would only bring every other forward."""
    first = 0 if 0 in heavy_levels(levels) else 1
    return [
        k
        for k, level in enumerate(levels)
        if minutes(level.days) >= MINUTES_PER_DAY or (project.merge_short_visits and k >= first)
    ]
