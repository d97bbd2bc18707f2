"""Which workshop takes which visits, and its bays on each day."""

from dataclasses import dataclass
from datetime import date

import numpy as np
from numpy.typing import NDArray

from railplanner.model.project import Project
from railplanner.model.rows import Workshop, grouped_by

Served = frozenset[tuple[str, str]]


@dataclass(frozen=True, eq=False)
class Pool:
    """Workshops that serve the same (policy, level) pairs share their bays."""

    name: str
    serves: Served
    bays: NDArray[np.int32]  # for each day from the start
    queues: bool


def served_by(project: Project, row: Workshop) -> Served:
    return frozenset(
        (level.policy, level.name)
        for level in project.policies
        if level.name in row.levels and (not row.policies or level.policy in row.policies)
    )


def is_dated(row: Workshop) -> bool:
    return row.first is not None or row.last is not None


def daily_bays(rows: list[Workshop], start: date, end: date) -> NDArray[np.int32]:
    """One workshop's bays; -1 on days that no row covers. Dated rows override the undated one."""
    bays = np.full((end - start).days, -1, np.int32)
    for row in sorted(rows, key=is_dated):
        first = 0 if row.first is None else max((row.first - start).days, 0)
        stop = len(bays) if row.last is None else max((row.last - start).days + 1, 0)
        bays[first:stop] = row.bays
    return bays


def pools(project: Project, end: date | None = None) -> list[Pool]:
    """With their bays up to `end`, or else to the horizon's end."""
    found: dict[Served, Pool] = {}
    for name, rows in grouped_by(project.workshops, lambda row: row.name).items():
        serves = served_by(project, rows[0])
        bays = daily_bays(rows, project.start.first_day, end or project.end).clip(min=0)
        if twin := found.get(serves):
            name, bays = f"{twin.name} + {name}", twin.bays + bays
        found[serves] = Pool(name, serves, bays, rows[0].queue)
    return list(found.values())
