"""What each number of spares or of bays, or each cap, would come to."""

import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import StrEnum
from typing import Any

import numpy as np

from railplanner.analysis.compare.cap_sweep import levels_in, lowest_cap, numbered, sweep_cap
from railplanner.analysis.compare.sweep_points import (
    Searches,
    StoppedError,
    SweepPoint,
    require_steps,
)
from railplanner.analysis.compare.variants import price_note
from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.risk.sensitivity import check_scenarios
from railplanner.analysis.wording import IN_A_LIST, Wording, with_unit
from railplanner.model import SPARE, InputError, Objective, Project
from railplanner.model.edits.what_if import commonest_type, require_known, what_if
from railplanner.simulation import baseline_plan
from railplanner.text import one_of, sentences, tr

# not translated
_HEADERS = {
    "present_value": "Present value",
    "total_cost": "Total cost",
    "hire_days": "Days not run",
    "waiting_days": "Days waited",
}


class Swept(StrEnum):
    SPARES = "spares"
    BAYS = "bays"
    CAP = "cap"

    def usual_subject(self, project: Project) -> str:
        if self is Swept.CAP:
            return "|".join(project.budgets[0].levels) if project.budgets else ""
        if self is Swept.SPARES:
            return commonest_type(project)
        return project.workshops[0].name if project.workshops else ""

    def header_for(self, of: str) -> str:
        if self is Swept.CAP:
            return "cap"
        # not translated
        return f"Vehicles of type {of}" if self is Swept.SPARES else f"Bays of {of}"

    def title_for(self, of: str) -> str:
        if self is Swept.CAP:
            return tr("Yearly cap on {levels}", levels=of) if of else tr("Yearly cap on overhauls")
        if self is Swept.SPARES:
            return tr("Vehicles of type {name}", name=of)
        return tr("Bays of {name}", name=of)


def least_needed(project: Project, kind: str | None = None) -> list[str]:
    """The vehicles of a type, those first that are a spare for longest in the baseline."""
    has_job = baseline_plan(project).grid != SPARE
    idle = [np.count_nonzero(~has_job[n, project.span(v)]) for n, v in enumerate(project.vehicles)]
    order = sorted(range(len(idle)), key=lambda n: (-idle[n], -n))
    return [project.vehicle_names[n] for n in order if kind in (None, project.vehicles[n].type)]


def sweep(
    project: Project,
    what: Swept | str = Swept.SPARES,
    changes: Iterable[int] = range(-2, 3),
    *,
    of: str | None = None,
    objective: Objective | str | None = None,
    seconds: float | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    threads: int | None = None,
    scenarios: int = 0,
    percent: float = 5.0,
    drift: float = 0.0,
    progress: Callable[[float], None] | None = None,
    cancel: threading.Event | None = None,
    caps: Iterable[float] | None = None,
) -> list[SweepPoint]:
    """Optimise with each of these `changes` in the number of `what`: spares or bays. `of` names the
    type or the workshop. Changes that cannot be made, such as taking the last bay, are left out.

    A sweep of the "cap" tries these `caps`, or some below what a free plan needs, on the levels
    that `of` names. It adds the free plan, and the lowest cap that it finds at which no one waits.

    `objective`, `seconds`, `evaluations`, `seed` and `threads` are those of `solve`, for each
    point, which goes on from its neighbour's plan. With `scenarios`, each search is robust, and the
    figures are the means over so many that `sensitivity` draws with `percent` and `drift`.
    `progress` is called with the share done, and setting `cancel` returns the points so far.
    """
    how: dict[str, Any] = {"seconds": seconds, "evaluations": evaluations, "objective": objective}
    luck: dict[str, Any] = {"percent": percent, "drift": drift, "scenarios": scenarios}
    if scenarios:
        check_scenarios(seed=seed, **luck)
        how |= {"robust": percent, "drift": drift}
    searches = Searches(how, luck, {"seed": seed, "threads": threads, "cancel": cancel}, progress)
    points: list[SweepPoint] = []
    with suppress(StoppedError):
        if what == Swept.CAP:
            sweep_cap(
                project,
                levels_in(project, Swept.CAP.usual_subject(project) if of is None else of),
                caps,
                searches,
                points,
            )
        else:
            _sweep_counts(
                _cases(project, what, sorted(set(changes), key=abs), of), searches, points
            )
    return numbered(points) if what == Swept.CAP else sorted(points, key=lambda p: p.change)


def _sweep_counts(
    cases: list[tuple[int, int, Project]], searches: Searches, points: list[SweepPoint]
) -> None:
    searches.planned = len(cases)
    for change, count, case in cases:
        nearest = min(points, key=lambda point: abs(point.change - change), default=None)
        run = searches.solve(case, nearest.project.runs[0].plan if nearest else None)
        points.append(replace(searches.point(case, run), change=change, count=count))


def remark_on(points: Sequence[SweepPoint], project: Project) -> str:
    """The lowest cap, or what the costs of other sweeps leave out."""
    if not (lowest := lowest_cap(points)):
        return "" if any(point.cap is not None for point in points) else price_note(project)
    words = Wording.of(project)
    more = getattr(lowest.figures, words.total) - getattr(points[-1].figures, words.total)
    cap = tr(
        "The lowest cap found at which no one waits for money is {cap} a year.",
        cap=words.rough_money(lowest.cap or 0),
    )
    amount = words.rough_money(more)
    price = tr("It costs {amount} more than the plan without a cap.", amount=amount)
    by_choice = any(point.standing and point.count > lowest.count for point in points)
    return sentences(
        cap,
        price if round(more, 2) > 0 else tr("It costs no more than the plan without a cap."),
        tr("Under a higher cap, a vehicle waits where that is cheaper.") if by_choice else "",
    )


def sweep_listing(
    points: Sequence[SweepPoint], words: Wording, title: str, key: str = "count"
) -> Listing:
    """`title` and `key` are those of the first column."""
    is_of_cap = any(point.cap is not None for point in points)
    points = points[::-1] if is_of_cap else points
    counts = [tr("no cap") if is_of_cap and p.cap is None else p.count for p in points]
    columns = [Column(key, title, counts)]
    measures = words.measures_of(words.total, "hire_days", *["waiting_days"] * (not is_of_cap))
    for m in measures:
        key = with_unit(_HEADERS[m.key], words.currency) if m.unit == "money" else _HEADERS[m.key]
        columns.append(Column(key, words.heading(m), [m.cell(p.figures) for p in points]))
    if is_of_cap:
        days = [round(point.figures.money_waiting_days) for point in points]
        columns += (  # not translated
            Column("Days waited for money", tr("Days waited for money"), days),
            Column("Vehicles that stand", tr("Most that stand"), [p.standing for p in points]),
        )
    for m in measures[:2]:
        key = f"Baseline: {_HEADERS[m.key].lower()}"  # not translated
        label = tr("Baseline: {figure}", figure=IN_A_LIST[m.key])
        columns.append(Column(key, label, [m.cell(p.baseline) for p in points]))
    return Listing(*columns)


def _cases(
    project: Project, what: Swept | str, changes: list[int], of: str | None
) -> list[tuple[int, int, Project]]:
    if what not in list(Swept):
        raise InputError(
            tr(
                "a sweep is of {choices}, not of '{name}'",
                code="unknown_name",
                choices=one_of(Swept),
                name=what,
            )
        )
    require_steps(len(changes))
    of = Swept(what).usual_subject(project) if of is None else of
    if what == Swept.SPARES:
        require_known("type", of, project.policy_by_type)
        names = least_needed(project, of)
        today, least = len(names), 0
    else:
        what_if(project, more_bays=1, workshop=of)  # for its complaints
        today, least = max(row.bays for row in project.workshops if row.name == of), 1
    found = []
    for change in (change for change in changes if today + change >= least):
        with suppress(InputError):
            if what == Swept.BAYS:
                case = what_if(project, more_bays=change, workshop=of)
            else:
                gone = names[: max(-change, 0)]
                case = what_if(project, more_vehicles=max(change, 0), vehicle_type=of, without=gone)
            found.append((change, today + change, case))
    if not found:
        raise InputError(
            tr(
                "none of those changes can be made: {name} has {number}",
                code="out_of_range",
                name=of,
                number=today,
            )
        )
    return found
