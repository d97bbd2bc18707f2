"""Checks of workshops."""

from collections.abc import Iterator
from datetime import date, timedelta
from itertools import pairwise

from railplanner.model.bays import Served, daily_bays, is_dated, served_by
from railplanner.model.checks.cells import Faulty, sound_rows
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Workshop


def check_workshops(project: Project, faulty: Faulty) -> Iterator[Problem]:
    workshops: dict[str, list[tuple[int, Workshop]]] = {}
    for index, row in sound_rows(project, "workshops", faulty):
        workshops.setdefault(row.name, []).append((index, row))
    takers: dict[tuple[str, str], tuple[str, Served]] = {}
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
    bays = daily_bays(project, [row for _, row in rows])
    if bays.min() < 0:
        day = project.start.first_day + timedelta(int(bays.argmin()))
        message = f"no row of {name} covers {day}, so it has no bays then"
        yield Problem(message, "workshops", rows[0][0], "from", warning=True)
