"""What each number of spares, or of bays, would come to."""

import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np

from railplanner.analysis.compare.runs import one_of_several
from railplanner.analysis.compare.variants import usual_objective
from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.risk.sensitivity import check_scenarios, sensitivity
from railplanner.analysis.wording import IN_A_LIST, Wording, with_unit
from railplanner.model import SPARE, Figures, InputError, Objective, Project
from railplanner.model.edits.what_if import commonest_type, require_known, what_if
from railplanner.simulation import baseline_plan, simulate
from railplanner.solvers import solve
from railplanner.text import one_of, tr, trn

MOST_STEPS = 25
# not translated
_HEADERS = {"total_cost": "Total cost", "hire_days": "Days not run", "waiting_days": "Days waited"}


class Swept(StrEnum):
    SPARES = "spares"
    BAYS = "bays"

    def usual_subject(self, project: Project) -> str:
        if self is Swept.SPARES:
            return commonest_type(project)
        return project.workshops[0].name if project.workshops else ""

    def header_for(self, of: str) -> str:
        # not translated
        return f"Vehicles of type {of}" if self is Swept.SPARES else f"Bays of {of}"

    def title_for(self, of: str) -> str:
        if self is Swept.SPARES:
            return tr("Vehicles of type {name}", name=of)
        return tr("Bays of {name}", name=of)


@dataclass(frozen=True)
class SweepPoint:
    """`change` is against today, and `count` the vehicles of the type, or the bays, that it
    leaves. `project` has those inputs, and the run that gave `figures`."""

    change: int
    count: int
    figures: Figures
    baseline: Figures
    project: Project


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
) -> list[SweepPoint]:
    """Optimise with each of these `changes` in the number of `what`: spares or bays. `of` names the
    type or the workshop. Changes that cannot be made, such as taking the last bay, are left out.

    `objective`, `seconds`, `evaluations`, `seed` and `threads` are those of `solve`, for each
    point, which goes on from its neighbour's plan. With `scenarios`, each search is robust, and the
    figures are the means over so many that `sensitivity` draws with `percent` and `drift`.
    `progress` is called with the share done, and setting `cancel` returns the points so far.
    """
    cases = _cases(project, what, sorted(set(changes), key=abs), of)
    points: list[SweepPoint] = []
    how: dict[str, Any] = {"seconds": seconds, "evaluations": evaluations, "threads": threads}
    luck: dict[str, Any] = {"percent": percent, "drift": drift, "scenarios": scenarios}
    if scenarios:
        check_scenarios(seed=seed, **luck)
        how |= {"robust": percent, "drift": drift}
    for done, (change, count, case) in enumerate(cases):
        report = one_of_several(progress, done, len(cases))
        goal = objective or usual_objective(case)
        nearest = min(points, key=lambda point: abs(point.change - change), default=None)
        how["start"] = nearest and nearest.project.runs[0].plan
        run = solve(case, objective=goal, seed=seed, progress=report, cancel=cancel, **how)
        figures = run.figures, simulate(case).figures
        if scenarios and not run.stopped:
            tested = sensitivity(
                case, run.plan, goal, seed=seed, threads=threads, cancel=cancel, **luck
            )
            figures = tested.both[0].mean, tested.both[1].mean
        if cancel and cancel.is_set():  # it would look worse than its neighbours
            break
        points.append(SweepPoint(change, count, *figures, case.with_run(run)))
    return sorted(points, key=lambda point: point.change)


def sweep_listing(
    points: Sequence[SweepPoint], words: Wording, title: str, key: str = "count"
) -> Listing:
    """`title` and `key` are those of the first column."""
    columns = [Column(key, title, [point.count for point in points])]
    measures = words.measures_of(*_HEADERS)
    for m in measures:
        key = with_unit(_HEADERS[m.key], words.currency) if m.unit == "money" else _HEADERS[m.key]
        columns.append(Column(key, words.heading(m), [round(m.of(p.figures)) for p in points]))
    for m in measures[:2]:
        key = f"Baseline: {_HEADERS[m.key].lower()}"  # not translated
        label = tr("Baseline: {figure}", figure=IN_A_LIST[m.key])
        columns.append(Column(key, label, [round(m.of(p.baseline)) for p in points]))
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
    if not 1 <= len(changes) <= MOST_STEPS:
        raise InputError(
            trn(
                "the sweep has {count} step; ask for 1 to {most}",
                "the sweep has {count} steps; ask for 1 to {most}",
                len(changes),
                code="out_of_range",
                most=MOST_STEPS,
            )
        )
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
