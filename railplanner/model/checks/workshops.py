"""Checks of workshops."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

import numpy as np

from railplanner.model.checks.cells import Faulty, sound_rows
from railplanner.model.limits import MAX_DAYS
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Workshop, grouped_by
from railplanner.model.units import MINUTES_PER_DAY, minutes
from railplanner.model.workshops.sites import Served, daily_bays, is_dated, served_by
from railplanner.text import Plural, all_of, tr, trn


def check_workshops(project: Project, faulty: Faulty) -> Iterator[Problem]:
    workshops = grouped_by(sound_rows(project, "workshops", faulty), lambda pair: pair[1].name)
    takers: dict[tuple[str, str], tuple[str, Served]] = {}
    sharing: dict[Served, list[tuple[int, Workshop]]] = {}
    for name, rows in workshops.items():
        index, first = rows[0]
        serves = served_by(project, first)
        if not serves:
            message = tr(
                "none of {workshop}'s policies has any of its levels",
                code="unknown_level",
                workshop=name,
            )
            yield Problem(message, "workshops", index, "levels")
        for policy, level in sorted(serves):
            other, its = takers.setdefault((policy, level), (name, serves))
            if its != serves:
                message = tr(
                    "{one} and {other} both serve {level} of {policy} but differ in other "
                    "levels; workshops can share visits only if they serve the same levels",
                    code="overlap",
                    one=other,
                    other=name,
                    level=level,
                    policy=policy,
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
            message = tr(
                "this row and row {number} give the bays of {workshops} but disagree on queue; "
                "rows that share bays must all queue, or none",
                code="contradiction",
                number=str(first_index + 1),
                workshops=all_of(dict.fromkeys((first.name, row.name))),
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
            message = trn(
                "{level} of {policy} can never get a bay: it takes {count} day, and {workshop} "
                "never has one for so long",
                "{level} of {policy} can never get a bay: it takes {count} days, and {workshop} "
                "never has one for so long",
                days,
                code="no_bay",
                level=longest.name,
                policy=longest.policy,
                workshop=first.name,
            )
            yield Problem(message, "workshops", first_index, "bays")


def _longest_opening(project: Project, rows: list[Workshop]) -> int:
    """The most days on end with a bay, inside the horizon or not."""
    dates = [day for row in rows for day in (row.first, row.last) if day] or [project.end]
    span = min(dates) - timedelta(MAX_DAYS), max(dates) + timedelta(MAX_DAYS + 1)
    workshops = grouped_by(rows, lambda row: row.name).values()
    is_open = np.any([daily_bays(own, *span) > 0 for own in workshops], 0)
    edges = np.flatnonzero(np.diff(is_open, prepend=False, append=False))
    return int(np.diff(edges)[::2].max(initial=0))


def _check_rows(
    project: Project, rows: list[tuple[int, Workshop]], serves: Served
) -> Iterator[Problem]:
    name = rows[0][1].name
    for index, row in rows[1:]:
        if served_by(project, row) != serves:
            message = tr(
                "every row of {workshop} must name the same levels and policies",
                code="contradiction",
                workshop=name,
            )
            yield Problem(message, "workshops", index, "levels")
    ordered = sorted(rows, key=lambda pair: (is_dated(pair[1]), pair[1].first or date.min))
    for (_, before), (index, row) in pairwise(ordered):
        meets = (row.first or date.min) <= (before.last or date.max)
        if meets and is_dated(before) == is_dated(row):
            message = tr(
                "two rows of {workshop} overlap; give them different dates",
                code="overlap",
                workshop=name,
            )
            yield Problem(message, "workshops", index, "from")
    bays = daily_bays([row for _, row in rows], project.start.first_day, project.end)
    if bays.min() < 0:
        day = project.start.first_day + timedelta(int(bays.argmin()))
        message = tr(
            "no row of {workshop} covers {day}, so it has no bays then",
            code="no_bay",
            workshop=name,
            day=day,
        )
        together = Plural(
            "{count} workshop has days that no row covers, and so no bays then",
            "{count} workshops have days that no row covers, and so no bays then",
        )
        yield Problem(
            message, "workshops", rows[0][0], "from", True, subject=name, together=together
        )
