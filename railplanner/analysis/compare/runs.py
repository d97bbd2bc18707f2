"""Runs side by side: value, gain over the baseline, and loss to the best."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from railplanner.model import Figures, Objective, Project, Run
from railplanner.simulation import fit_plan, simulate
from railplanner.solvers import Progress


class Standing(NamedTuple):
    value: float
    gain: float
    loss: float


def compare(objective: Objective, baseline: Figures, others: Sequence[Figures]) -> list[Standing]:
    """The best has the fewest violations and then the best value, the baseline included."""
    best = objective.value_of(min([baseline, *others], key=objective.rank))
    base = objective.value_of(baseline)
    return [
        Standing(value, objective.gain(value, base), objective.gain(best, value))
        for value in map(objective.value_of, others)
    ]


def is_worse(objective: Objective, figures: Figures, baseline: Figures) -> bool:
    return objective.rank(figures) > objective.rank(baseline)


def evaluated_again(project: Project, run: Run) -> Run:
    """The run with its plan fitted to today's project, and that plan's figures."""
    plan = fit_plan(project, run.plan)
    figures = simulate(project, plan).figures
    return replace(run.with_plan(plan, figures, project.fingerprint), trace=())


class ShareDone(float):
    """Of several searches. `search` is the progress of the one that is under way."""

    search: Progress


def one_of_several(
    progress: Callable[[float], None] | None, done: int, searches: int
) -> Callable[[Progress], None] | None:
    """Tells a search's progress as the share of them all that is done."""
    if progress is None:
        return None

    def tell(update: Progress) -> None:
        share = ShareDone((done + update.fraction) / searches)
        share.search = update
        progress(share)

    return tell
