"""The table that operators hand to their regulator: the levels by vehicle and month."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import compress
from typing import Any, TypeVar

import numpy as np

from railplanner.model import InputError, Level, Month, Project
from railplanner.model.edits.what_if import require_known
from railplanner.model.limits import MAX_LEVELS
from railplanner.model.rows import included_in, places_of
from railplanner.model.standings import standings_of
from railplanner.simulation import Outcome, Trigger
from railplanner.text import tr, trn

ASSUMED_NOTE = tr("* The date rests on an assumed last visit.")

T = TypeVar("T")


@dataclass(frozen=True)
class Forecast:
    """`cells[vehicle][month]` names the heaviest level that starts in that month and any separate
    tasks, as in "P3+Wheels". A star marks one that rests on an assumed last visit.
    `counts[level][month]` counts every visit of that name. `by_policy` counts them apart for each
    policy and level."""

    months: tuple[Month, ...]
    vehicles: tuple[str, ...]
    cells: tuple[tuple[str, ...], ...]
    levels: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]
    has_assumptions: bool
    by_policy: Mapping[tuple[str, str], tuple[int, ...]] = field(default_factory=dict, hash=False)

    def rows(self) -> Iterator[tuple[Any, ...]]:
        """A row for each vehicle, and then one for each level, as they are exported. Levels that
        share a name have a row each, with their policy."""
        return self._rows(lambda name: f"{name} visits")  # not translated

    def shown_rows(self) -> Iterator[tuple[Any, ...]]:
        return self._rows(lambda name: tr("{level} visits", level=name))

    def _rows(self, title: Callable[[str], str]) -> Iterator[tuple[Any, ...]]:
        yield from ((name, *row) for name, row in zip(self.vehicles, self.cells, strict=True))
        for name, counts in zip(self.levels, self.counts, strict=True):
            own = {policy: row for (policy, level), row in self.by_policy.items() if level == name}
            if len(own) > 1:
                yield from ((f"{title(name)} ({policy})", *row) for policy, row in own.items())
            else:
                yield title(name), *counts


def forecast(
    outcome: Outcome,
    lightest: str | None = None,
    months: int | None = None,
    vehicle_type: str | None = None,
) -> Forecast:
    """The visits of `outcome` from the level `lightest` up, for the first so many `months`, and of
    all vehicles or those of one `vehicle_type`."""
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
    if vehicle_type is not None:
        require_known("type", vehicle_type, (vehicle.type for vehicle in project.vehicles))
    first = project.level_names.index(lightest) if lightest else 0
    count, fleet = min(months or project.months, project.months), outcome.replay.fleet
    month = fleet.calendar[0]["month_of"][visits["start"]]
    is_shown = np.array([vehicle_type in (None, vehicle.type) for vehicle in project.vehicles])
    chosen = (outcome.visit_levels >= first) & (month < count) & is_shown[visits["vehicle"]]
    policies = fleet.vehicles["policy"]
    counts = np.zeros((len(fleet.policies), len(project.level_names), count), np.int64)
    cell = policies[visits["vehicle"][chosen]], outcome.visit_levels[chosen], month[chosen]
    np.add.at(counts, cell, 1)
    places, names = places_of(project.level_names), list(project.levels_by_policy)
    by_policy = {
        (level.policy, level.name): tuple(counts[policy, places[level.name]].tolist())
        for policy in np.unique(policies[is_shown])
        for level in project.levels_by_policy[names[policy]]
        if places[level.name] >= first
    }
    levels = project.level_names[first:]
    if vehicle_type is not None:
        levels = tuple(name for name in levels if name in {level for _, level in by_policy})
    # A bit for each level that starts, and a higher one for each whose date is assumed.
    bits = (1 + (assumed_visits(outcome).astype(np.int64) << MAX_LEVELS)) << visits["level"]
    sets = np.zeros((len(project.vehicles), count), np.int64)
    np.bitwise_or.at(sets, (visits["vehicle"][chosen], month[chosen]), bits[chosen])
    cells = []
    vehicles = list(compress(project.vehicles, is_shown))
    for vehicle, row in zip(vehicles, sets[is_shown].tolist(), strict=True):
        texts = {own: _cell(own, project.levels_of(vehicle)) for own in set(row)}
        cells.append(tuple(texts[own] for own in row))
    return Forecast(
        tuple(project.start + offset for offset in range(count)),
        tuple(vehicle.name for vehicle in vehicles),
        tuple(cells),
        levels,
        tuple(tuple(counts[:, places[name]].sum(axis=0).tolist()) for name in levels),
        bool((sets >> MAX_LEVELS).any()),
        by_policy,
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
