"""TPX, ROX and PMX. The random choices are arguments, so that each can be checked on paper."""

from typing import Any

from railplanner.jit import kernel
from railplanner.simulation.arrays.records import Records

_UNASSIGNED = -1


@kernel
def tpx(first: Records, second: Records, one: Any, other: Any, x: Records, y: Records) -> None:
    """Two-point crossover: `x` and `y` are the parents with the months `one` to `other`, both
    included, exchanged."""
    for month in range(first.shape[0]):
        is_exchanged = min(one, other) <= month <= max(one, other)
        for place in range(first.shape[1]):
            a, b = first[month, place], second[month, place]
            x[month, place], y[month, place] = (b, a) if is_exchanged else (a, b)


@kernel
def rox(x: Records, y: Records, keep: Records, child: Records, is_assigned: Records) -> None:
    """Random order crossover in one month: the vehicles in `keep` get their jobs from `x`, and the
    others the remaining jobs, in the order that `y` has them."""
    for vehicle in range(len(x)):
        child[vehicle] = x[vehicle] if keep[vehicle] else _UNASSIGNED
        is_assigned[x[vehicle]] = keep[vehicle]
    vehicle = 0
    for job in y:
        if not is_assigned[job]:
            while child[vehicle] != _UNASSIGNED:
                vehicle += 1
            child[vehicle] = job


@kernel
def pmx(x: Records, y: Records, one: Any, other: Any, child: Records, place_of: Records) -> None:
    """Partially mapped crossover in one month: `x` with the places `one` to `other` taken from `y`.
    A job that this displaces moves to where its replacement stood."""
    for place in range(len(x)):
        child[place] = x[place]
        place_of[x[place]] = place
    for place in range(min(one, other), max(one, other) + 1):
        job, displaced = y[place], child[place]
        child[place_of[job]], child[place] = displaced, job
        place_of[displaced], place_of[job] = place_of[job], place
