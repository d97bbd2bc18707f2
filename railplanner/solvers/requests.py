"""Checks what a search is asked for."""

import math
import os

from railplanner.model import InputError, Objective, Project
from railplanner.text import tr

MAX_THREADS = 256
_LARGEST = 2**62


def objective_named(name: Objective | str) -> Objective:
    try:
        return Objective(name)
    except ValueError:
        choices = ", ".join(Objective)
        raise InputError(
            tr(
                "there is no objective '{name}'; choose from {others}",
                code="unknown_name",
                name=name,
                others=choices,
            )
        ) from None


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def suitable_seconds(project: Project) -> int:
    """A search time that suits the fleet: 10 s for 50 vehicles over six years, 60 s for 500."""
    size = len(project.vehicles) * project.months / (50 * 72)
    return min(max(5 * round(2 * size**0.78), 10), 600)


def check_budget(
    seconds: float | None, evaluations: int | None, seed: int, threads: int | None
) -> None:
    if seconds is not None and evaluations is not None:
        raise InputError(tr("give a time or a number of evaluations, not both", code="bad_options"))
    if seconds is not None and not (math.isfinite(seconds) and seconds > 0):
        raise InputError(
            tr(
                "the time is {seconds} seconds; it must be a number above 0",
                code="out_of_range",
                seconds=seconds,
            )
        )
    require_within(tr("the number of evaluations"), evaluations, 1, _LARGEST)
    require_within(tr("the seed"), seed, 0, _LARGEST)
    require_within(tr("the number of threads"), threads, 1, MAX_THREADS)


def require_within(name: str, value: int | None, least: int, most: int) -> None:
    if value is not None and not least <= value <= most:
        raise InputError(
            tr(
                "{name} is {value}; it must be from {least} to {most}",
                code="out_of_range",
                name=name,
                value=str(value),
                least=least,
                most=most,
            )
        )
