"""The moves that swap jobs between vehicles chosen at random."""

from railplanner.jit import inlined, inner
from railplanner.model import SPARE
from railplanner.simulation.arrays.records import NOBODY, Record, whole
from railplanner.solvers.auto.kernel.state import MOST_MOVERS, STRIDE, Annealing, Assignment
from railplanner.solvers.auto.moves.choices import (
    LONG,
    TRIES,
    add_months,
    any_month,
    any_visit,
    find_partner,
    find_partners,
    gain_in_metres,
    span,
    stint_of,
)
from railplanner.solvers.randomness import below, uniform


@inlined
def _swap(annealing: Annealing, first: int, last: int) -> bool:
    return add_months(annealing.assignment, annealing.move[0], whole(first), whole(last))


@inner
def _add_heavier(assignment: Assignment, move: Record, first: int, last: int) -> bool:
    for month in range(first, min(last + 1, assignment.grid.shape[1])):
        if gain_in_metres(assignment, move, month) > 0:
            add_months(assignment, move, month, month)
    return bool(move.months)


@inner
def one_month(annealing: Annealing) -> bool:
    month = any_month(annealing)
    return find_partner(annealing, month) and _swap(annealing, month, month)


@inner
def two_months(annealing: Annealing) -> bool:
    """One month and a later one of opposite sign, so that the total km hardly change."""
    assignment, move, month = annealing.assignment, annealing.move[0], any_month(annealing)
    if not find_partner(annealing, month):
        return False
    gain, after = gain_in_metres(assignment, move, month), assignment.grid.shape[1] - 1 - month
    add_months(assignment, move, month, month)
    for _ in range(TRIES if after else 0):
        later = month + span(annealing.generator[0], after)
        if gain_in_metres(assignment, move, later) * gain < 0 and add_months(
            assignment, move, later, later
        ):
            break
    return True


@inner
def heavier_range(annealing: Annealing) -> bool:
    """Only those months of a range in which the first mover would gain km."""
    month, assignment = any_month(annealing), annealing.assignment
    last = month + span(
        annealing.generator[0], assignment.grid.shape[1] - annealing.steering[0].earliest
    )
    return find_partner(annealing, month) and _add_heavier(
        assignment, annealing.move[0], month, last
    )


@inner
def short_range(annealing: Annealing) -> bool:
    month = any_month(annealing)
    last = month + 1 + below(annealing.generator[0], 5)
    return find_partner(annealing, month) and _swap(annealing, month, last)


@inner
def tail(annealing: Annealing) -> bool:
    """From a month to the horizon's end."""
    month = any_month(annealing)
    return find_partner(annealing, month) and _swap(
        annealing, month, annealing.assignment.grid.shape[1]
    )


@inner
def _add_stint(
    assignment: Assignment, move: Record, generator: Record, month: int, earliest: int
) -> bool:
    first, last = stint_of(assignment.grid, move, month, earliest)
    shape = below(generator, 5)
    if shape == 1:
        last = first + below(generator, last - first + 1)
    elif shape == 2:
        first = last - below(generator, last - first + 1)
    elif shape == 3:
        last = assignment.grid.shape[1]
    elif shape == 4 and uniform(generator) < 0.3:
        first = earliest
    return add_months(assignment, move, first, last)


@inner
def stint(annealing: Annealing) -> bool:
    """Months that begin or end at a change of job, which saves reassignments."""
    month, generator = any_month(annealing), annealing.generator[0]
    earliest = annealing.steering[0].earliest
    return find_partner(annealing, month) and _add_stint(
        annealing.assignment, annealing.move[0], generator, month, earliest
    )


@inner
def ring(annealing: Annealing) -> bool:
    """Jobs passed round three or more vehicles, for where types forbid a plain swap."""
    assignment, move, generator = annealing.assignment, annealing.move[0], annealing.generator[0]
    month, shape = any_month(annealing), below(generator, 5)
    wanted = 3 if uniform(generator) < 0.7 else 3 + below(generator, MOST_MOVERS - 2)
    if not find_partners(assignment, move, generator, month, wanted):
        return False
    if shape > 2:
        return _add_stint(assignment, move, generator, month, annealing.steering[0].earliest)
    return add_months(assignment, move, month, month if shape else assignment.grid.shape[1])


@inner
def into_workshop(annealing: Annealing) -> bool:
    """A heavier job for a vehicle in a month in which it is away."""
    row, generator, month = annealing.move[0].mover[0], annealing.generator[0], any_month(annealing)
    if row >= len(annealing.assignment.vehicles):
        return False
    # The state may be outdated, which only makes the choice less apt.
    state = annealing.present.states[row, 0, month // STRIDE + 1]
    policy = annealing.inputs.policies[annealing.assignment.vehicles[row].policy]
    level = below(generator, policy.levels)
    while level + 1 < policy.levels and state.met_until[level + 1] == state.met_until[level]:
        level += 1
    day = state.back[level] - 1 - below(generator, policy.modes[0, level].usual_days)
    if 0 <= day < annealing.occupancy.horizon:
        month = max(
            whole(annealing.inputs.calendar[0].month_of[day]), annealing.steering[0].earliest
        )
    last = month + below(generator, 2)
    return find_partner(annealing, month) and _add_heavier(
        annealing.assignment, annealing.move[0], month, last
    )


@inner
def spare_while_away(annealing: Annealing) -> bool:
    """The job of a vehicle that goes in for a long visit goes to a spare, for then or for good."""
    assignment, move, generator = annealing.assignment, annealing.move[0], annealing.generator[0]
    place, month_of = any_visit(annealing, LONG), annealing.inputs.calendar[0].month_of
    if place == NOBODY:
        return False
    visit, horizon = annealing.present.events[move.mover[0], place], assignment.grid.shape[1]
    month = whole(month_of[visit.start]) + (uniform(generator) < 0.3)
    for _ in range(span(generator, len(assignment.choices))):
        if month >= horizon or not find_partner(annealing, month):
            return False
        if assignment.grid[move.mover[1], month] == SPARE:
            break
    shape, last = below(generator, 5), horizon
    if shape < 2:
        last = max(month_of[visit.end] - shape, month)
    elif shape < 4:
        last = stint_of(assignment.grid, move, month, month)[1]
    return add_months(assignment, move, month, last)
