"""Checks of policies and types."""

from collections.abc import Iterator

from railplanner.model.checks.cells import Faulty, duplicates, sound_rows
from railplanner.model.dates import TimeLimit
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Level
from railplanner.model.units import metres


def check_policies(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.policies:
        yield Problem("there are no levels; a policy needs at least one", "policies")
    yield from duplicates("types", "type", [kind.name for kind in project.types])
    lighter: dict[str, list[Level]] = {}
    for index, level in sound_rows(project, "policies", faulty):
        below = lighter.setdefault(level.policy, [])
        if len(below) > MAX_LEVELS:
            continue
        for column, message in _errors(level, below):
            yield Problem(message, "policies", index, column)
        for column, what in _steps_that_do_not_rise(level, below):
            message = f"{level.policy}: {level.name}'s {what} is not above that of a lighter level"
            yield Problem(message, "policies", index, column, warning=True)
        below.append(level)


def _errors(level: Level, below: list[Level]) -> Iterator[tuple[str, str]]:
    name = f"{level.policy}: {level.name}"
    if any(other.name == level.name for other in below):
        yield "level", f"duplicate name: {level.policy} already has a level '{level.name}'"
    if len(below) == MAX_LEVELS:
        yield "level", f"{level.policy} has more than {MAX_LEVELS} levels, which is the limit"
    if level.time_limit is None and level.km_limit is None:
        yield "time_limit", f"{name} needs a time limit, a km limit or both"
    if level.km_limit is not None and metres(level.km_limit) == 0:
        yield "km_limit", f"{name} has a km limit of 0; leave it blank for no limit"
    limit = level.time_limit
    if limit and level.early_days >= limit.count and level.early_days >= limit.fewest_days:
        yield (
            "early_days",
            f"{name}: {level.early_days} early days bring the time limit of {limit} below one "
            "day, so the vehicle could never run",
        )


def _steps_that_do_not_rise(level: Level, below: list[Level]) -> Iterator[tuple[str, str]]:
    for column, what in (
        ("time_limit", "time limit"),
        ("km_limit", "km limit"),
        ("duration_days", "duration"),
        ("cost", "cost"),
    ):
        sizes = [_size(getattr(other, column)) for other in (*below, level)]
        known = [size for size in sizes[:-1] if size is not None]
        if known and sizes[-1] is not None and sizes[-1] <= known[-1]:
            yield column, what


def _size(value: float | TimeLimit | None) -> float | None:
    if isinstance(value, TimeLimit):
        return value.count * (1 if value.unit == "days" else 365.25 / 12)
    return value
