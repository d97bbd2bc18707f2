"""What the moves choose with: months, partners and visits."""

from railplanner.jit import inlined, inner
from railplanner.model import SPARE
from railplanner.simulation.arrays.records import NOBODY, WAIT, Record, Records, whole
from railplanner.solvers.auto.kernel.state import LONG_DAYS, Annealing, Assignment
from railplanner.solvers.randomness import below, uniform

LONG, MAY_ADVANCE, HAS_CHOICE = range(3)  # kinds of visit
TRIES = 12


@inlined
def span(generator: Record, most: int) -> int:
    """A length from 1 to `most`, each scale as likely as another."""
    return whole((most + 1.0) ** uniform(generator))


@inlined
def any_month(annealing: Annealing) -> int:
    earliest = annealing.steering[0].earliest
    return whole(
        earliest + below(annealing.generator[0], annealing.assignment.grid.shape[1] - earliest)
    )


@inlined
def may_take_over(assignment: Assignment, taker: int, giver: int, month: int) -> bool:
    job, locked = assignment.grid[giver, month], assignment.locked
    if locked[taker, month] or locked[giver, month] or job == assignment.grid[taker, month]:
        return False
    if taker >= len(assignment.vehicles):
        return bool(job != SPARE)
    types = assignment.work[month, job + 1].types
    return bool(job == SPARE or assignment.open_to[types, assignment.vehicles[taker].type])


@inlined
def gain_in_metres(assignment: Assignment, move: Record, month: int) -> int:
    """How much more the first mover would run in a day."""
    own, other = assignment.grid[move.mover[0], month], assignment.grid[move.mover[1], month]
    return whole(assignment.work[month, other + 1].metres - assignment.work[month, own + 1].metres)


@inner
def add_months(assignment: Assignment, move: Record, first: int, last: int) -> bool:
    """Add those of these months in which the movers may pass their jobs round."""
    before = move.months
    for month in range(first, min(last + 1, assignment.grid.shape[1])):
        may = True
        for place in range(move.movers):
            giver = move.mover[place + 1 if place + 1 < move.movers else 0]
            may = may and may_take_over(assignment, move.mover[place], giver, month)
        if may:
            move.month[move.months] = month
            move.months += 1
    return bool(move.months > before)


@inner
def find_partners(
    assignment: Assignment, move: Record, generator: Record, month: int, wanted: int
) -> bool:
    """Add movers up to a ring of `wanted`, in which each may take the next one's job."""
    move.movers = 1
    for _ in range(TRIES * wanted):
        row = assignment.choices[below(generator, len(assignment.choices))]
        fits = may_take_over(assignment, move.mover[move.movers - 1], row, month)
        for place in range(move.movers):
            fits &= row != move.mover[place]
        is_last = move.movers + 1 == wanted
        if fits and (not is_last or may_take_over(assignment, row, move.mover[0], month)):
            move.mover[move.movers] = row
            move.movers += 1
            if is_last:
                return True
    return False


@inlined
def find_partner(annealing: Annealing, month: int) -> bool:
    return find_partners(
        annealing.assignment, annealing.move[0], annealing.generator[0], month, whole(2)
    )


@inner
def stint_of(grid: Records, move: Record, month: int, earliest: int) -> tuple[int, int]:
    """The first and last months around `month` in which the first two movers keep their jobs."""
    one, other, first, last = grid[move.mover[0]], grid[move.mover[1]], month, month
    while first > earliest and one[first - 1] == one[month] and other[first - 1] == other[month]:
        first -= 1
    while last + 1 < len(one) and one[last + 1] == one[month] and other[last + 1] == other[month]:
        last += 1
    return first, last


@inner
def _any_visit(events: Records, policy: Record, generator: Record, opens: int, kind: int) -> int:
    chosen, seen = whole(NOBODY), 0
    for index in range(len(events)):
        event = events[index]
        if kind == LONG:
            fits = event.end - event.start >= LONG_DAYS
        elif kind == MAY_ADVANCE:
            fits = policy.advance_days[event.level] > 0
        else:
            fits = policy.choices[event.level] > 1
        if fits and event.kind < WAIT and event.start >= opens:
            seen += 1
            chosen = index if below(generator, seen) == 0 else chosen
    return chosen


@inlined
def first_open_day(annealing: Annealing, row: int) -> int:
    opens = annealing.inputs.calendar[0].month_start[annealing.steering[0].earliest]
    return whole(max(opens, annealing.assignment.vehicles[row].first_day))


@inlined
def any_visit(annealing: Annealing, kind: int) -> int:
    """The place among the first mover's events of a visit of that kind; NOBODY if it has none."""
    row, present = annealing.move[0].mover[0], annealing.present
    if row >= len(annealing.assignment.vehicles):
        return whole(NOBODY)
    events = present.events[row, : present.estimates[row].events]
    policy = annealing.inputs.policies[annealing.assignment.vehicles[row].policy]
    opens = first_open_day(annealing, row)
    return _any_visit(events, policy, annealing.generator[0], opens, whole(kind))
