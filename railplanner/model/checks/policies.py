"""Checks of policies and types."""

from collections.abc import Iterator

from railplanner.model.checks.cells import Faulty, duplicates, sound_rows
from railplanner.model.counters import COUNTERS
from railplanner.model.dates import TimeLimit
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Level
from railplanner.text.phrases import counted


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
            kind = f"levels' {what} is not above that of a lighter level"
            subject = f"{level.policy} {level.name}"
            yield Problem(message, "policies", index, column, True, kind, subject)
        yield from _check_cover(project, index, level)
        below.append(level)
    yield from _blank_cells(project)


def _check_cover(project: Project, index: int, level: Level) -> Iterator[Problem]:
    others = {other.name for other in project.levels_by_policy[level.policy]} - {level.name}
    fault = next(
        (f"{level.policy} has no other level '{n}'" for n in level.covered_by if n not in others),
        None,
    )
    if level.covered_by and not level.separate:
        fault = f"{level.name} is nested, so every heavier level covers it; mark it as separate"
    if fault:
        yield Problem(fault, "policies", index, "covered_by")


def _blank_cells(project: Project) -> Iterator[Problem]:
    """One note for all of them."""
    blanks = [
        f"{counted(count, 'level')} without a {what}"
        for column, what in (("duration_days", "duration"), ("cost", "cost"))
        if (count := sum(getattr(level, column) is None for level in project.policies))
    ]
    if blanks:
        yield Problem(f"{' and '.join(blanks)}: a blank counts as 0", "policies", warning=True)


def _errors(level: Level, below: list[Level]) -> Iterator[tuple[str, str]]:
    name = f"{level.policy}: {level.name}"
    if any(other.name == level.name for other in below):
        yield "level", f"duplicate name: {level.policy} already has a level '{level.name}'"
    if len(below) == MAX_LEVELS:
        yield "level", f"{level.policy} has more than {MAX_LEVELS} levels, which is the limit"
    if level.time_limit is None and all(counter.limit(level) is None for counter in COUNTERS):
        yield "time_limit", f"{name} needs a time limit, a km limit or an hours limit"
    for counter in COUNTERS:
        if counter.limit(level) == 0:
            unit = counter.unit
            yield f"{unit}_limit", f"{name}'s {unit} limit is 0; leave it blank for no limit"
    limit = level.time_limit
    if limit and level.early_days >= limit.count and level.early_days >= limit.fewest_days:
        yield (
            "early_days",
            f"{name}: {level.early_days} early days bring the time limit of {limit} below one "
            "day, so the vehicle could never run",
        )


def _steps_that_do_not_rise(level: Level, below: list[Level]) -> Iterator[tuple[str, str]]:
    below = [] if level.separate else [other for other in below if not other.separate]
    for column, what in (
        ("time_limit", "time limit"),
        ("km_limit", "km limit"),
        ("hours_limit", "hours limit"),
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
