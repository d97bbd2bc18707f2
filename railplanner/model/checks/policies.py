"""Checks of policies and types."""

from collections.abc import Iterator

from railplanner.model.checks.cells import Faulty, duplicates, sound_rows
from railplanner.model.columns import TYPES
from railplanner.model.counters import HOURS, KM
from railplanner.model.dates import TimeLimit
from railplanner.model.jobs import single_jobs
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.problems import Problem
from railplanner.model.project import Project
from railplanner.model.rows import Level
from railplanner.model.units import RATE_KM
from railplanner.text import Plural, all_of, tr, trn

_RATE = "failures_per_100k_km"
_NOT_RISING = {
    "time_limit": Plural(
        "{count} level's time limit is not above that of a lighter level",
        "{count} levels' time limit is not above that of a lighter level",
    ),
    "km_limit": Plural(
        "{count} level's km limit is not above that of a lighter level",
        "{count} levels' km limit is not above that of a lighter level",
    ),
    "hours_limit": Plural(
        "{count} level's hours limit is not above that of a lighter level",
        "{count} levels' hours limit is not above that of a lighter level",
    ),
    "duration_days": Plural(
        "{count} level's duration is not above that of a lighter level",
        "{count} levels' duration is not above that of a lighter level",
    ),
    "cost": Plural(
        "{count} level's cost is not above that of a lighter level",
        "{count} levels' cost is not above that of a lighter level",
    ),
}


def check_policies(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.policies:
        yield Problem(
            tr("there are no levels; a policy needs at least one", code="empty_table"), "policies"
        )
    yield from duplicates(project, TYPES)
    lighter: dict[str, list[Level]] = {}
    for index, level in sound_rows(project, "policies", faulty):
        below = lighter.setdefault(level.policy, [])
        if len(below) > MAX_LEVELS:
            continue
        for column, message in _errors(level, below):
            yield Problem(message, "policies", index, column)
        yield from _steps_that_do_not_rise(index, level, below)
        yield from _check_cover(project, index, level)
        below.append(level)
    yield from _blank_cells(project)


def _check_cover(project: Project, index: int, level: Level) -> Iterator[Problem]:
    others = {other.name for other in project.levels_by_policy[level.policy]} - {level.name}
    if level.covered_by and not level.separate:
        fault = tr(
            "{level} is nested, so every heavier level covers it; mark it as separate",
            code="contradiction",
            level=level.name,
        )
        yield Problem(fault, "policies", index, "covered_by")
    elif strays := [name for name in level.covered_by if name not in others]:
        fault = tr(
            "{policy} has no other level '{level}'",
            code="unknown_level",
            policy=level.policy,
            level=strays[0],
        )
        yield Problem(fault, "policies", index, "covered_by")


def _blank_cells(project: Project) -> Iterator[Problem]:
    """One note for all of them."""
    blanks = []
    if count := sum(level.duration_days is None for level in project.policies):
        blanks.append(
            trn("{count} level without a duration", "{count} levels without a duration", count)
        )
    if count := sum(level.cost is None for level in project.policies):
        blanks.append(trn("{count} level without a cost", "{count} levels without a cost", count))
    if blanks:
        message = tr("{levels}: a blank counts as 0", code="blank_as_zero", levels=all_of(blanks))
        yield Problem(message, "policies", warning=True)


def _errors(level: Level, below: list[Level]) -> Iterator[tuple[str, str]]:
    places = {"policy": level.policy, "level": level.name}
    if any(other.name == level.name for other in below):
        message = tr(
            "duplicate name: {policy} already has a level '{level}'",
            code="duplicate_name",
            **places,
        )
        yield "level", message
    if len(below) == MAX_LEVELS:
        message = trn(
            "{policy} has more than {count} level, which is the limit",
            "{policy} has more than {count} levels, which is the limit",
            MAX_LEVELS,
            code="too_many",
            **places,
        )
        yield "level", message
    if level.time_limit is None and level.km_limit is None and level.hours_limit is None:
        message = tr(
            "{policy}: {level} needs a time limit, a km limit or an hours limit",
            code="missing_value",
            **places,
        )
        yield "time_limit", message
    if level.early_km and level.km_limit and (KM.limit(level) or 0) <= 0:
        message = tr(
            "{policy}: {level}: {early} early km leave nothing of its km limit of {limit}",
            code="out_of_range",
            early=level.early_km,
            limit=level.km_limit,
            **places,
        )
        yield "early_km", message
    elif KM.limit(level) == 0:
        message = tr(
            "{policy}: {level}'s km limit is 0; leave it blank for no limit",
            code="out_of_range",
            **places,
        )
        yield "km_limit", message
    if HOURS.limit(level) == 0:
        message = tr(
            "{policy}: {level}'s hours limit is 0; leave it blank for no limit",
            code="out_of_range",
            **places,
        )
        yield "hours_limit", message
    limit, early = level.time_limit, level.early_days
    if limit and early >= limit.count and early >= limit.fewest_days:
        message = trn(
            "{policy}: {level}: {count} early day brings the time limit of {limit} below one "
            "day, so the vehicle could never run",
            "{policy}: {level}: {count} early days bring the time limit of {limit} below one "
            "day, so the vehicle could never run",
            early,
            code="out_of_range",
            count=str(early),
            limit=limit.label,
            **places,
        )
        yield "early_days", message


def _steps_that_do_not_rise(index: int, level: Level, below: list[Level]) -> Iterator[Problem]:
    below = [] if level.separate else [other for other in below if not other.separate]
    for column, together in _NOT_RISING.items():
        sizes = [_size(getattr(other, column)) for other in (*below, level)]
        known = [size for size in sizes[:-1] if size is not None]
        if known and sizes[-1] is not None and sizes[-1] <= known[-1]:
            message, subject = _does_not_rise(level, column), f"{level.policy} {level.name}"
            yield Problem(
                message, "policies", index, column, True, subject=subject, together=together
            )


def _does_not_rise(level: Level, column: str) -> str:
    places = {"policy": level.policy, "level": level.name, "code": "not_rising"}
    return {
        "time_limit": tr(
            "{policy}: {level}'s time limit is not above that of a lighter level", **places
        ),
        "km_limit": tr(
            "{policy}: {level}'s km limit is not above that of a lighter level", **places
        ),
        "hours_limit": tr(
            "{policy}: {level}'s hours limit is not above that of a lighter level", **places
        ),
        "duration_days": tr(
            "{policy}: {level}'s duration is not above that of a lighter level", **places
        ),
        "cost": tr("{policy}: {level}'s cost is not above that of a lighter level", **places),
    }[column]


def _size(value: float | TimeLimit | None) -> float | None:
    if isinstance(value, TimeLimit):
        return value.count * (1 if value.unit == "days" else 365.25 / 12)
    return value


def check_failures(project: Project, faulty: Faulty) -> Iterator[Problem]:
    if not project.risks:
        return
    rows = ([row for _, row in sound_rows(project, name, faulty)] for name in ("jobs", "vehicles"))
    jobs = single_jobs(*rows)
    for index, kind in sound_rows(project, "types", faulty):
        km = max((job.km for job in jobs if not job.types or kind.name in job.types), default=0)
        a_day = kind.failures_per_100k_km * km / RATE_KM
        if a_day * max(kind.repair_days, 1) >= 1:
            message = trn(
                "at {km} km a day, a {type} would fail every {count} day and take {repair} to "
                "repair, so it would hardly ever be out of repair; the rate is for 100,000 km",
                "at {km} km a day, a {type} would fail every {count} days and take {repair} to "
                "repair, so it would hardly ever be out of repair; the rate is for 100,000 km",
                round(1 / a_day, 1),
                code="out_of_range",
                km=km,
                type=kind.name,
                repair=trn("{count} day", "{count} days", kind.repair_days),
            )
            yield Problem(message, "types", index, _RATE)
        elif bool(kind.failures_per_100k_km) != bool(kind.repair_days or kind.repair_cost):
            message = tr(
                "{type}'s failures need a rate, and repair days or a cost: no effect",
                code="no_effect",
                type=kind.name,
            )
            yield Problem(message, "types", index, _RATE, warning=True)
