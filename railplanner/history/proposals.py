"""Figures that the logs propose for the tables. Nothing changes until the planner accepts one."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from math import floor, log10, sqrt
from statistics import mean, median

from railplanner.history.habits import ENOUGH_VISITS, Habit, habits
from railplanner.history.paces import Learnt, job_factors, vehicle_paces
from railplanner.model import Level, Project, require_valid
from railplanner.model.columns import JOBS, POLICIES, TABLES, VEHICLES
from railplanner.model.jobs import counted_names, spelled_out
from railplanner.model.limits import MAX_KM_PER_DAY
from railplanner.model.units import DAYS_PER_YEAR
from railplanner.text import format_percent, tr, trn

_WORTH_TELLING = 0.05  # of a pace, a duration or a price
_SURE = 1.3  # times the doubt in a learnt pace, or proposals would come and go with the months
_EARLY_KM, _EARLY_DAYS = 0.03, 0.01  # of a limit
_LEAST_USED = 0.5  # below that, the log more likely has another level under this name


@dataclass(frozen=True, slots=True)
class Proposal:
    """A new value for one cell: `row` counts the table's rows from 0. `text` gives the reason."""

    table: str
    row: int
    column: str
    was: float | None
    now: float
    text: str


def proposals(project: Project) -> list[Proposal]:
    """New km for the jobs that have run off theirs, and each level's usual duration, price and
    margins where the logs show others."""
    found = [*_for_jobs(project)]
    by_level = habits(project, project.start.first_day) if project.services else {}
    for row, level in enumerate(project.policies):
        if level in by_level:
            found += _for_level(row, level, by_level[level])
    return found


def with_proposals(project: Project, accepted: Iterable[Proposal]) -> Project:
    """With the `accepted` ones in its tables. Raises InputError if it then has errors."""
    for each in accepted:
        table = TABLES[each.table]
        rows = list(getattr(project, table.name))
        column = next(column for column in table.columns if column.name == each.column)
        rows[each.row] = column.set(rows[each.row], each.now)
        project = project.with_rows(table, rows)
    require_valid(project)
    return project


def _two_digits(value: float) -> float:
    return round(value, 1 - floor(log10(value))) if value > 0 else 0.0


def _is_off(now: float, was: float | None, doubt: float = 0.0) -> bool:
    return bool(now) and (not was or abs(now / was - 1) >= max(_WORTH_TELLING, _SURE * doubt))


def _for_jobs(project: Project) -> Iterator[Proposal]:
    factors, counted = job_factors(project), counted_names(project.jobs)
    limits = [level.km_limit - level.early_km for level in project.policies if level.km_limit]
    most = min([*limits, MAX_KM_PER_DAY])

    def pace(
        found: Learnt, names: list[str], was: float, unit: float
    ) -> tuple[float, float] | None:
        """What was run and what to plan with, which is no further off than that."""
        ran, learnt = (unit * mean(own[name] for name in names) for own in (found.own, found.paces))
        now = min(round(median([was, ran, learnt])), most)
        doubt = mean(found.doubts[name] for name in names) / sqrt(len(names))
        return (ran, now) if _is_off(now, was, doubt) else None

    for row, job in enumerate(project.jobs):
        names = [j.name for j in spelled_out(job, job.name in counted) if j.name in factors.paces]
        if names and project.months_of(job) and (new := pace(factors, names, job.km, job.km)):
            text = _pace_in_words(job.name, job.km, *new)
            yield Proposal(JOBS.name, row, "km_per_day", job.km, new[1], text)
    # Until usual work has a record of its own, its vehicle's will do.
    is_early = project.readings and not project.closed_months
    paces = vehicle_paces(project) if is_early else factors
    for row, vehicle in enumerate(project.vehicles):
        name, was = vehicle.name, vehicle.usual_km
        if (
            was
            and name in paces.paces
            and (new := pace(paces, [name], was, 1 if is_early else was))
        ):
            text, yearly = _pace_in_words(name, was, *new), new[1] * DAYS_PER_YEAR
            if vehicle.km_per_day is None:
                yield Proposal(VEHICLES.name, row, "km_per_year", vehicle.km_per_year, yearly, text)
            else:
                yield Proposal(VEHICLES.name, row, "km_per_day", was, new[1], text)


def _pace_in_words(job: str, was: float, ran: float, now: float) -> str:
    return tr(
        "{job} has run {ran} km a day: plan with {now} in place of {was}.",
        job=job,
        ran=round(ran),
        now=now,
        was=round(was),
    )


def _for_level(row: int, level: Level, habit: Habit) -> Iterator[Proposal]:
    names = {"policy": level.policy, "level": level.name}

    def proposal(column: str, now: float, text: str) -> Proposal:
        return Proposal(POLICIES.name, row, column, getattr(level, column), now, text)

    days = median(habit.durations) if len(habit.durations) >= ENOUGH_VISITS else 0
    if _is_off(days := round(days), level.duration_days) and abs(days - level.days) >= 1:
        text = trn(
            "{policy}'s {level} usually takes {count} day, where {was} are planned.",
            "{policy}'s {level} usually takes {count} days, where {was} are planned.",
            days,
            was=level.days,
            **names,
        )
        yield proposal("duration_days", days, text)
    price = median(habit.prices) if len(habit.prices) >= ENOUGH_VISITS else 0
    if _is_off(price := round(price), level.cost):
        text = tr(
            "{policy}'s {level} usually costs {now}, where {was} is planned.",
            now=price,
            was=round(level.price),
            **names,
        )
        yield proposal("cost", price, text)
    intervals = [each for each in habit.intervals if each.used >= _LEAST_USED]
    used = format_percent(median(each.used for each in intervals)) if intervals else ""
    # A vehicle cannot split its day, so on time it still leaves half a day's km in the mean.
    km = [
        each.km_left - each.pace / 2
        for each in intervals
        if each.is_by_km and each.km_left is not None
    ]
    if level.km_limit and len(km) >= ENOUGH_VISITS:
        margin, least = _two_digits(median(km)), _EARLY_KM * level.km_limit
        if abs(margin - level.early_km) >= max(least, median(each.pace for each in intervals)):
            text = tr(
                "{policy}'s {level} is usually done at {share} of its interval: go in "
                "{km} km early.",
                share=used,
                km=margin,
                **names,
            )
            yield proposal("early_km", margin, text)
    early = [
        each.days_left for each in intervals if not each.is_by_km and each.days_left is not None
    ]
    if level.time_limit and len(early) >= ENOUGH_VISITS:
        days = max(round(median(early)), 0)
        if abs(days - level.early_days) >= max(_EARLY_DAYS * level.time_limit.fewest_days, 2):
            text = trn(
                "{policy}'s {level} is usually done at {share} of its interval: go in "
                "{count} day early.",
                "{policy}'s {level} is usually done at {share} of its interval: go in "
                "{count} days early.",
                days,
                share=used,
                **names,
            )
            yield proposal("early_days", days, text)
