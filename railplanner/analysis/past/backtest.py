"""How far the forecast can be trusted: one made from the older logs, set against the newer."""

from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import numpy as np

from railplanner.analysis.risk.ranges import days_early, ranges_of
from railplanner.analysis.wording import in_days
from railplanner.history.as_it_was import as_it_was
from railplanner.history.paces import errors_in_logs
from railplanner.model import InputError, Month, Project, require_valid
from railplanner.model.dates import start_month
from railplanner.model.done_visits import Levels
from railplanner.model.limits import MAX_MONTHS
from railplanner.simulation import simulate
from railplanner.simulation.arrays.policies import set_of
from railplanner.text import format_percent, sentences, tr, trn

_FREQUENT_DAYS = 35  # a light level that comes more often is not planned visit by visit
_USUAL_MONTHS = 6


class Compared(NamedTuple):
    vehicle: str
    level: str
    forecast: date
    early: date
    late: date
    actual: date

    @property
    def error(self) -> int:
        return (self.actual - self.forecast).days

    @property
    def is_within(self) -> bool:
        return self.early <= self.actual <= self.late


@dataclass(frozen=True)
class Backtest:
    """For each vehicle's next visit of each level. `visits` were both forecast and logged before
    the logs end; `missed` were only logged, and `false_alarms` only forecast. Nine errors in ten
    are within `high_error_days`. `within_range` is the share that began inside the forecast's own
    range. The last three are None if no visit was compared."""

    first: Month
    visits: int
    missed: int
    false_alarms: int
    median_error_days: float | None
    high_error_days: float | None
    within_range: float | None
    compared: tuple[Compared, ...] = field(default=(), repr=False)

    def as_json(self) -> dict[str, Any]:
        keys = "visits", "median_error_days", "high_error_days", "missed", "false_alarms"
        return {key: getattr(self, key) for key in (*keys, "within_range")}

    def in_words(self) -> str:
        others = tr(
            "Visits that it missed: {missed}. Forecast, but not done: {false}.",
            missed=self.missed,
            false=self.false_alarms,
        )
        if self.within_range is None:
            return sentences(
                tr("No visit since {month} could be compared.", month=self.first), others
            )
        text = trn(
            "A forecast made in {month} was {median} off in the median, and at most {high} in "
            "nine cases of ten; of {count} visit, {share} began inside its likely span.",
            "A forecast made in {month} was {median} off in the median, and at most {high} in "
            "nine cases of ten; of {count} visits, {share} began inside their likely span.",
            self.visits,
            month=self.first,
            median=in_days(round(self.median_error_days or 0)),
            high=round(self.high_error_days or 0),
            share=format_percent(self.within_range),
        )
        return sentences(text, others)


def logged_months(project: Project) -> tuple[Month, Month] | None:
    """The first and last from which a back-test can start."""
    days = [row.day for row in project.readings] + [row.day for row in project.services]
    if not project.services or Month.of(min(days)) == Month.of(max(days)):
        return None
    return Month.of(min(days)) + 1, Month.of(max(days))


def usual_start(project: Project) -> Month | None:
    """Half a year before the logs end, but with some readings before it."""
    if not (months := logged_months(project)):
        return None
    read = sorted({Month.of(row.day) for row in project.readings})
    return min(
        max(months[0], months[1] + (1 - _USUAL_MONTHS), *(m + 1 for m in read[1:2])), months[1]
    )


def backtest(project: Project, first: Month | str) -> Backtest:
    """Forecast from the logs before the month `first` alone, and compare with the visits logged
    after it. Raises InputError if there is no log of visits, or none on one side of that month."""
    require_valid(project)
    first = start_month(first)
    today, levels = first.first_day, Levels(project)
    if not any(levels.start_of(row) >= today for row in project.services):
        raise InputError(
            tr("the log has no visit from {month} on to compare with", code="no_logs", month=first)
        )
    end = max([*(row.day for row in project.readings), *map(levels.start_of, project.services)])
    earlier = as_it_was(project, first, min(Month.of(end) - first + 13, MAX_MONTHS))
    known, mentioned = Levels(earlier), {row.level for row in project.services}
    tested = {
        key
        for key, days in known.intervals.items()
        if key[1] in mentioned and (days >= _FREQUENT_DAYS or known.is_heavy(*key))
    }
    names = {level for _, level in tested}
    sets = [
        set_of(k for k, each in enumerate(own) if each.name in names)
        for own in earlier.levels_by_policy.values()
    ]
    errors, early = errors_in_logs(project, today), days_early(project, today)
    spans = ranges_of(simulate(earlier), errors, early, np.array(sets))
    forecast = {(s.vehicle, s.level): s for s in reversed(spans) if s.planned <= end}
    actual: dict[tuple[str, str], date] = {}
    for start, key in sorted((levels.start_of(row), row.key[:2]) for row in project.services):
        if start >= today:
            actual.setdefault(key, start)
    compared = tuple(
        Compared(*key, s.planned, s.early or s.planned, s.late or s.planned, actual[key])
        for key, s in reversed(forecast.items())
        if key in actual and key in tested
    )
    counts = (len(own.keys() & tested) - len(compared) for own in (actual, forecast))
    missed, false_alarms = counts
    if not compared:
        return Backtest(first, 0, missed, false_alarms, None, None, None)
    off = sorted(abs(each.error) for each in compared)
    within = sum(each.is_within for each in compared) / len(compared)
    high = float(np.percentile(off, 90, method="inverted_cdf"))
    return Backtest(
        first,
        len(off),
        missed,
        false_alarms,
        float(np.median(off)),
        high,
        round(within, 4),
        compared,
    )
