"""The moves that start from a change of job that the plan already makes."""

from railplanner.jit import inner
from railplanner.simulation.arrays.records import NOBODY, Record, Records, whole
from railplanner.solvers.auto.kernel.state import Annealing
from railplanner.solvers.auto.moves.choices import (
    add_months,
    any_month,
    find_partner,
    span,
    stint_of,
)
from railplanner.solvers.randomness import below, uniform


@inner
def _any_change(jobs: Records, generator: Record, earliest: int) -> int:
    """A month in which the job differs from the month before, or NOBODY."""
    chosen, seen = whole(NOBODY), 0
    for month in range(max(earliest, 1), len(jobs)):
        if jobs[month] != jobs[month - 1]:
            seen += 1
            chosen = month if below(generator, seen) == 0 else chosen
    return chosen


@inner
def shift_change(annealing: Annealing) -> bool:
    """A hand-over comes earlier or later, or not at all."""
    assignment, move, generator = annealing.assignment, annealing.move[0], annealing.generator[0]
    grid, row, earliest = assignment.grid, move.mover[0], annealing.steering[0].earliest
    month = _any_change(grid[row], generator, earliest)
    for other in range(len(grid) if month != NOBODY else 0):
        if grid[other, month] == grid[row, month - 1] != grid[other, month - 1]:
            move.mover[1], move.movers = other, 2
    if move.movers < 2:
        return False
    shape = below(generator, 8)
    if shape < 3 and month > earliest:
        first = stint_of(grid, move, month - 1, earliest)[0]
        return add_months(assignment, move, month - span(generator, month - first), month - 1)
    last = stint_of(grid, move, month, month)[1]
    if shape < 6:
        last = month - 1 + span(generator, last - month + 1)
    return add_months(assignment, move, month, last if shape < 7 else grid.shape[1])


@inner
def join_change(annealing: Annealing) -> bool:
    """A vehicle that changes job anyway takes, or gives up, another one."""
    assignment, move, generator = annealing.assignment, annealing.move[0], annealing.generator[0]
    grid, earliest = assignment.grid, annealing.steering[0].earliest
    month = _any_change(grid[move.mover[0]], generator, earliest)
    if month == NOBODY or not find_partner(annealing, month):
        return False
    if uniform(generator) < 0.4:
        return add_months(assignment, move, month, grid.shape[1])
    own, first, last = grid[move.mover[0]], month, month
    if uniform(generator) < 0.4 and month > earliest:
        first = last = month - 1
        while first > earliest and own[first - 1] == own[last]:
            first -= 1
    else:
        while last + 1 < len(own) and own[last + 1] == own[first]:
            last += 1
    return add_months(assignment, move, first, last)


@inner
def back_to_agreed(annealing: Annealing) -> bool:
    """A vehicle takes its agreed job back, for as long as one other has it."""
    assignment, move, agreed = annealing.assignment, annealing.move[0], annealing.inputs.agreed
    grid, row, month = assignment.grid, move.mover[0], any_month(annealing)
    if row >= len(agreed):
        return False
    while month < grid.shape[1] and grid[row, month] == agreed[row, month]:
        month += 1
    for other in range(len(grid) if month < grid.shape[1] else 0):
        is_settled = other < len(agreed) and grid[other, month] == agreed[other, month]
        if grid[other, month] == agreed[row, month] and not is_settled:
            move.mover[1], move.movers = other, 2
    if move.movers < 2:
        return False
    theirs, first, last = grid[move.mover[1]], month, month
    while first and theirs[first - 1] == agreed[row, first - 1] != grid[row, first - 1]:
        first -= 1
    while (
        last + 1 < len(theirs) and theirs[last + 1] == agreed[row, last + 1] != grid[row, last + 1]
    ):
        last += 1
    return add_months(assignment, move, first, last)
