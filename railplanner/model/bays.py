"""Which workshop takes which visits, and its bays on each day."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railplanner.model.project import Project
from railplanner.model.rows import Workshop

Served = frozenset[tuple[str, str]]


@dataclass(frozen=True, eq=False)
class Pool:
    """Workshops that serve the same (policy, level) pairs share their bays."""

    name: str
    serves: Served
    bays: NDArray[np.int32]  # for each day of the horizon


def served_by(project: Project, row: Workshop) -> Served:
    return frozenset(
        (level.policy, level.name)
        for level in project.policies
        if level.name in row.levels and (not row.policies or level.policy in row.policies)
    )


def rows_by_workshop(project: Project) -> dict[str, list[Workshop]]:
    found: dict[str, list[Workshop]] = {}
    for row in project.workshops:
        found.setdefault(row.name, []).append(row)
    return found


def is_dated(row: Workshop) -> bool:
    return row.first is not None or row.last is not None


def daily_bays(project: Project, rows: list[Workshop]) -> NDArray[np.int32]:
    """One workshop's bays; -1 on days that no row covers. Dated rows override the undated one."""
    start = project.start.first_day
    bays = np.full((project.end - start).days, -1, np.int32)
    for row in sorted(rows, key=is_dated):
        first = 0 if row.first is None else max((row.first - start).days, 0)
        stop = len(bays) if row.last is None else max((row.last - start).days + 1, 0)
        bays[first:stop] = row.bays
    return bays


def pools(project: Project) -> list[Pool]:
    found: dict[Served, Pool] = {}
    for name, rows in rows_by_workshop(project).items():
        serves = served_by(project, rows[0])
        bays = daily_bays(project, rows).clip(min=0)
        if twin := found.get(serves):
            name, bays = f"{twin.name} + {name}", twin.bays + bays
        found[serves] = Pool(name, serves, bays)
    return list(found.values())
