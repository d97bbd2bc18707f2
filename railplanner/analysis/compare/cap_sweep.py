"""What a flatter budget costs, and the lowest cap at which no one waits for money."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from railplanner.analysis.compare.flat_caps import (
    caps_needed,
    most_standing,
    rounded_up,
    with_flat_cap,
)
from railplanner.analysis.compare.runs import evaluated_again
from railplanner.analysis.compare.sweep_points import Searches, SweepPoint, require_steps
from railplanner.model import InputError, Project, Run
from railplanner.model.checks import value_fault
from railplanner.model.columns import Kind
from railplanner.model.edits.what_if import require_known
from railplanner.simulation import simulate
from railplanner.text import tr

_CAPS = 4  # that are tried below the free plan's dearest year
_LOWEST_CAP = 0.8  # of its mean year
_HALVINGS = 4  # in the search for the lowest cap at which no one waits
_WAITING_PRICE = 0.02  # of a year's cap, for each day


def levels_in(project: Project, text: str) -> list[str]:
    if not project.has_prices:
        raise InputError(tr("the project has no prices, so no cap can bind", code="no_prices"))
    levels = list(filter(None, map(str.strip, text.split("|"))))
    for level in levels:
        require_known("level", level, project.level_names)
    return levels


def _checked(caps: Iterable[float] | None) -> list[float] | None:
    if caps is None:
        return None
    given = list(caps)
    require_steps(len(given))
    for fault in filter(None, (value_fault(Kind.MONEY, cap) for cap in given)):
        raise InputError(tr("a cap of the sweep: {fault}", fault=fault))
    return given


def sweep_cap(
    project: Project,
    levels: list[str],
    given: Iterable[float] | None,
    searches: Searches,
    points: list[SweepPoint],
) -> None:
    """Adds to `points` as it goes, so that a stop loses none."""
    caps = _checked(given)

    def add(cap: float | None, run: Run) -> None:
        case = with_flat_cap(project, cap, levels)
        run = run if case.is_current(run) else evaluated_again(case, run)
        standing = most_standing(simulate(case, run.plan))
        points.append(replace(searches.point(case, run), cap=cap, standing=standing))

    searches.planned = 2 + (len(caps) if caps else _CAPS) + _HALVINGS
    run = searches.solve(with_flat_cap(project, None, levels), None)
    add(None, run)
    mean, peak = caps_needed(project, run.plan, levels, None)
    lowest, kept, too_low = rounded_up(peak), run, _LOWEST_CAP * mean
    usual = map(rounded_up, np.linspace(peak, too_low, _CAPS + 1)[1:].tolist())
    for cap in sorted(set(caps or usual), reverse=True):
        run = searches.solve(with_flat_cap(project, cap, levels), run.plan)
        add(cap, run)
        if cap < lowest and not run.figures.money_waiting_days:
            lowest, kept = cap, run
    for _ in range(_HALVINGS):
        if (cap := rounded_up((min(too_low, lowest) + lowest) / 2)) >= lowest:
            break
        case = with_flat_cap(project, cap, levels)
        run = searches.solve(case, kept.plan, _WAITING_PRICE * cap)
        if run.figures.money_waiting_days:
            too_low = cap
        else:
            lowest, kept = cap, run
    needed = rounded_up(caps_needed(project, kept.plan, levels, lowest)[1])
    if not simulate(with_flat_cap(project, needed, levels), kept.plan).figures.money_waiting_days:
        lowest = min(lowest, needed)
    if not any(point.cap == lowest and not point.standing for point in points):
        points[:] = [point for point in points if point.cap != lowest]
        add(lowest, kept)
    # Each plan has gone on from the free one, which must not look dearer for less searching.
    best = min((p.project.runs[0] for p in points), key=lambda run: run.objective.rank(run.figures))
    again = searches.solve(with_flat_cap(project, None, levels), best.plan)
    rank = again.objective.rank
    if rank(again.figures) < rank(points[0].project.runs[0].figures):
        add(None, again)
        del points[0]


def numbered(points: list[SweepPoint]) -> list[SweepPoint]:
    """By their caps, the free plan last."""
    rising = sorted(points, key=lambda point: math.inf if point.cap is None else point.cap)
    return [
        replace(point, change=change, count=round(point.cap or 0))
        for change, point in enumerate(rising, 1 - len(rising))
    ]


def lowest_cap(points: Sequence[SweepPoint]) -> SweepPoint | None:
    """Of a sweep over the cap: the one at which no one waits for money, as planned."""
    return next((each for each in points if each.cap is not None and not each.standing), None)
