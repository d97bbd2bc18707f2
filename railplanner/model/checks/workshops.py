"""Checks of workshops."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from railplanner.model.bays import Served, daily_bays, is_dated, served_by
from railplanner.model.checks.cells import Faulty, sound_rows
from railplanner.model.limits import MAX_DAYS
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Workshop
from railplanner.model.units import MINUTES_PER_DAY, minutes
from railplanner.text.phrases import counted


def check_workshops(project: Project, faulty: Faulty) -> Iterator[Problem]:
    workshops: dict[str, list[tuple[int, Workshop]]] = {}
    for index, row in sound_rows(project, "workshops", faulty):
        workshops.setdefault(row.name, []).append((index, row))
    takers: dict[tuple[str, str], tuple[str, Served]] = {}
    sharing: dict[Served, list[tuple[int, Workshop]]] = {}
    for name, rows in workshops.items():
        index, first = rows[0]
        serves = served_by(project, first)
        if not serves:
            message = f"none of {name}'s policies has any of its levels"
            yield Problem(message, "workshops", index, "levels")
        for policy, level in sorted(serves):
            other, its = takers.setdefault((policy, level), (name, serves))
            if its != serves:
                message = (
                    f"{other} and {name} both serve {level} of {policy} but differ in other "
                    "levels; workshops can share visits only if they serve the same levels"
                )
                yield Problem(message, "workshops", index, "levels")
                break
        yield from _check_rows(project, rows, serves)
        sharing.setdefault(serves, []).extend(rows)
    for serves, rows in sharing.items():
        yield from _check_queue(project, rows, serves, faulty)


def _check_queue(
    project: Project, rows: list[tuple[int, Workshop]], serves: Served, faulty: Faulty
) -> Iterator[Problem]:
    """`rows` are all those that share some bays."""
    first_index, first = rows[0]
    for index, row in rows:
        if row.queue != first.queue:
            owners = first.name if row.name == first.name else f"{first.name} and {row.name}"
            message = (
                f"this row and row {first_index + 1} give the bays of {owners} but disagree on "
                "queue; rows that share bays must all queue, or none"
            )
            yield Problem(message, "workshops", index, "queue")
            return
    if not first.queue:
        return
    levels = (level for _, level in sound_rows(project, "policies", faulty))
    served = [level for level in levels if (level.policy, level.name) in serves]
    longest = max(served, key=lambda level: level.days, default=None)
    if longest and longest.days >= 1:
        days = minutes(longest.days) // MINUTES_PER_DAY
        if _longest_opening(project, [row for _, row in rows]) < days:
            message = (
                f"{longest.name} of {longest.policy} can never get a bay: it takes "
                f"{counted(days, 'day')}, and {first.name} never has one for so long"
            )
            yield Problem(message, "workshops", first_index, "bays")


def _longest_opening(project: Project, rows: list[Workshop]) -> int:
    """The most days on end with a bay, inside the horizon or not."""
    dates = [day for row in rows for day in (row.first, row.last) if day] or [project.end]
    span = min(dates) - timedelta(MAX_DAYS), max(dates) + timedelta(MAX_DAYS + 1)
    shops = ([row for row in rows if row.name == name] for name in {row.name for row in rows})
    is_open = np.any([daily_bays(own, *span) > 0 for own in shops], axis=0)
    edges = np.flatnonzero(np.diff(is_open, prepend=False, append=False))
    return int(np.diff(edges)[::2].max(initial=0))


def _check_rows(
    project: Project, rows: list[tuple[int, Workshop]], serves: Served
) -> Iterator[Problem]:
    name = rows[0][1].name
    for index, row in rows[1:]:
        if served_by(project, row) != serves:
            message = f"every row of {name} must name the same levels and policies"
            yield Problem(message, "workshops", index, "levels")
    ordered = sorted(rows, key=lambda pair: (is_dated(pair[1]), pair[1].first or date.min))
    for (_, before), (index, row) in pairwise(ordered):
        meets = (row.first or date.min) <= (before.last or date.max)
        if meets and is_dated(before) == is_dated(row):
            message = f"two rows of {name} overlap; give them different dates"
            yield Problem(message, "workshops", index, "from")
    bays = daily_bays([row for _, row in rows], project.start.first_day, project.end)
    if bays.min() < 0:
        day = project.start.first_day + timedelta(int(bays.argmin()))
        message = f"no row of {name} covers {day}, so it has no bays then"
        kind = "workshops have days that no row covers, and so no bays then"
        yield Problem(message, "workshops", rows[0][0], "from", True, kind, name)
