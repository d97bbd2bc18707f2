"""The table that operators hand to their regulator: the levels by vehicle and month."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

import numpy as np

from railplanner.model import InputError, Level, Month, Project
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.rows import included_in
from railplanner.model.standings import standings_of
from railplanner.simulation import Outcome, Trigger
from railplanner.text import tr, trn

ASSUMED_NOTE = tr("* The date rests on an assumed last visit.")

T = TypeVar("T")


@dataclass(frozen=True)
class Forecast:
    """`cells[vehicle][month]` names the heaviest level that starts in that month and any separate
    tasks, as in "P3+Wheels". A star marks one that rests on an assumed last visit.
    `counts[level][month]` counts every visit."""

    months: tuple[Month, ...]
    vehicles: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]
    levels: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]
    has_assumptions: bool

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """A row for each vehicle, and then one for each level, as they are exported."""
        return self._rows(f"{name} visits" for name in self.levels)  # not translated

    def shown_rows(self) -> Iterator[tuple[Any, ...]]:
        return self._rows(tr("{level} visits", level=name) for name in self.levels)

    def _rows(self, totals: Iterable[str]) -> Iterator[tuple[Any, ...]]:
        rows = zip((*self.vehicles, *totals), self.cells + self.counts, strict=True)
        return ((name, *row) for name, row in rows)


def forecast(outcome: Outcome, lightest: str | None = None, months: int | None = None) -> Forecast:
    """The visits of `outcome` from the level `lightest` up, for the first so many `months`."""
    project, visits = outcome.project, outcome.visits
    if lightest is not None and lightest not in project.level_names:
        choices = ", ".join(project.level_names)
        raise InputError(
            tr(
                "there is no level '{name}'; choose from {choices}",
                code="unknown_name",
                name=lightest,
                choices=choices,
            )
        )
    if months is not None and months < 1:
        raise InputError(
            trn(
                "the forecast is for {count} month; it needs at least 1",
                "the forecast is for {count} months; it needs at least 1",
                months,
                code="out_of_range",
            )
        )
    first = project.level_names.index(lightest) if lightest else 0
    count = min(months or project.months, project.months)
    month = outcome.replay.fleet.calendar[0]["month_of"][visits["start"]]
    chosen = (outcome.visit_levels >= first) & (month < count)
    counts = np.zeros((len(project.level_names), count), np.int64)
    np.add.at(counts, (outcome.visit_levels[chosen], month[chosen]), 1)
    # A bit for each level that starts, and a higher one for each whose date is assumed.
    bits = (1 + (assumed_visits(outcome).astype(np.int64) << MAX_LEVELS)) << visits["level"]
    sets = np.zeros((len(project.vehicles), count), np.int64)
    np.bitwise_or.at(sets, (visits["vehicle"][chosen], month[chosen]), bits[chosen])
    cells = []
    for vehicle, row in zip(project.vehicles, sets.tolist(), strict=True):
        texts = {own: _cell(own, project.levels_of(vehicle)) for own in set(row)}
        cells.append(tuple(texts[own] for own in row))
    return Forecast(
        tuple(project.start + offset for offset in range(count)),
        project.vehicle_names,
        tuple(cells),
        project.level_names[first:],
        tuple(map(tuple, counts[first:].tolist())),
        bool((sets >> MAX_LEVELS).any()),
    )


def usual_lightest(outcome: Outcome) -> str:
    """The lightest level worth showing: one that comes nearly every month only fills the table."""
    names = outcome.project.level_names
    counts = np.bincount(outcome.visit_levels, minlength=len(names))
    is_rare = counts < 0.4 * outcome.plan.grid.size
    return names[int(is_rare.argmax())]


def _cell(bits: int, levels: tuple[Level, ...]) -> str:
    ranks = [k for k in range(len(levels)) if bits >> k & 1]
    heaviest = [k for k in ranks if not levels[k].separate][-1:]
    shown = heaviest + [k for k in ranks if levels[k].separate]
    return "+".join(starred(levels[k].name, bool(bits >> (MAX_LEVELS + k) & 1)) for k in shown)


def starred(name: str, is_assumed: bool) -> str:
    return f"{name}*" if is_assumed else name


def parts_of(cell: str) -> list[str]:
    """The levels that a cell names, each with its star if it has one."""
    return cell.split("+")


def shade_of(cell: str, shades: Mapping[str, T]) -> T | None:
    """That of the first of a cell's levels which has one."""
    names = (part.rstrip("*") for part in parts_of(cell))
    return next((shades[name] for name in names if name in shades), None)


def assumed_levels(project: Project, index: int) -> list[int]:
    """The places of a vehicle's levels whose last visit is assumed."""
    vehicle = project.vehicles[index]
    if not (project.unknown_levels or any(entry.assumed for entry in vehicle.history)):
        return []
    return [k for k, standing in enumerate(standings_of(project, vehicle)) if standing.assumed]


def assumed_visits(outcome: Outcome, vehicles: Iterable[int] = ()) -> np.ndarray:
    """For each of `outcome.visits`: whether it is its level's first, counted from an assumed one.
    If `vehicles` are given, only theirs are looked at."""
    project, visits = outcome.project, outcome.visits
    marks = np.zeros(len(visits), np.bool_)
    edges = np.searchsorted(visits["vehicle"], np.arange(len(project.vehicles) + 1))
    for index in vehicles or range(len(project.vehicles)):
        levels = project.levels_of(project.vehicles[index])
        own = visits["level"][edges[index] : edges[index + 1]]
        for k in assumed_levels(project, index):
            renewing = [j for j in range(len(levels)) if k in included_in(j, levels)]
            for place in np.flatnonzero(np.isin(own, renewing))[:1]:
                marks[edges[index] + place] |= own[place] == k
    return np.asarray(marks & (visits["trigger"] != Trigger.BOOKED))
