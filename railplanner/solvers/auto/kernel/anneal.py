"""The annealing loop."""

import math

from railplanner.jit import inlined, kernel
from railplanner.jit.reference import by_reference
from railplanner.model.costs import HIRE
from railplanner.simulation.arrays.records import NEVER, truth, whole
from railplanner.solvers.auto.kernel.apply_move import (
    begin_move,
    count_jobs,
    keep,
    restore_bookings,
    swap_jobs,
    take_back,
)
from railplanner.solvers.auto.kernel.estimate import estimate_mover, keep_estimates, occupy
from railplanner.solvers.auto.kernel.state import SAMPLES, Annealing
from railplanner.solvers.auto.moves import propose
from railplanner.solvers.randomness import below, uniform

_OVERHEAD = 8  # what a move costs beside its simulation, in vehicle-months


@kernel
def anneal(given: Annealing, evaluations: int, asks_first: bool) -> tuple[int, bool]:
    """Try moves, and return how many evaluations that took. If it `asks_first`, it stops at the
    first move that it would keep, says so, and leaves the move to `decide`."""
    annealing = by_reference(given)
    generator, move = annealing.generator[0], annealing.move[0]
    temperatures, statistics = annealing.temperatures[0], annealing.statistics[0]
    choices, done = annealing.assignment.choices, 0
    while done < evaluations:
        temperatures.now *= temperatures.cooling
        begin_move(annealing, choices[below(generator, len(choices))])
        move.kind, draw = 0, uniform(generator)
        while statistics.odds[move.kind] <= draw:
            move.kind += 1
        is_found = propose(annealing, move.kind, evaluations - done)
        done += move.evaluations
        statistics.effort[move.kind] += _OVERHEAD
        if not is_found:
            restore_bookings(annealing)
            continue
        swap_jobs(annealing)
        months = annealing.assignment.grid.shape[1] - move.first_month
        statistics.effort[move.kind] += move.movers * months
        if not _is_acceptable(annealing, -temperatures.now * math.log(1.0 - uniform(generator))):
            take_back(annealing)
        elif asks_first:
            return done, True
        else:
            statistics.reward[move.kind] += min(abs(move.rise), 3 * temperatures.now)
            keep(annealing)
    return done, False


@kernel
def decide(given: Annealing, keeps: bool) -> None:
    annealing = by_reference(given)
    if keeps:
        keep(annealing)
    else:
        occupy(annealing, truth(False))
        take_back(annealing)


@kernel
def refresh(given: Annealing) -> None:
    """Estimate every row anew."""
    annealing = by_reference(given)
    move, assignment = annealing.move[0], annealing.assignment
    for row in range(len(assignment.grid)):
        estimate = annealing.present.estimates[row]
        begin_move(annealing, row)
        move.months, estimate.saved = assignment.grid.shape[1], 0
        for month in range(move.months):
            move.month[month] = month
        count_jobs(assignment, annealing.inputs.calendar[0], move, whole(1))
        estimate.changes, estimate.uncovered_hire = move.changes, move.uncovered_hire
        move.months = 0
        if row < len(assignment.vehicles) and estimate_mover(annealing, whole(0)):
            occupy(annealing, truth(True))
            keep_estimates(annealing)


@inlined
def _is_acceptable(annealing: Annealing, limit: float) -> bool:
    """Whether the move raises the energy by no more than `limit`. If so, it is in the counts."""
    move, steering, statistics = annealing.move[0], annealing.steering[0], annealing.statistics[0]
    present, trial, occupancy = annealing.present, annealing.trial, annealing.occupancy
    if move.changes > max(steering.changes_left, 0):
        return False
    change = annealing.inputs.weights.paid[HIRE] * move.uncovered_hire
    rise = (steering.change_price + steering.tie_break) * move.changes
    for place in range(move.movers):
        if move.mover[place] < len(annealing.assignment.vehicles):
            if not estimate_mover(annealing, place):
                return False
            old, new = present.estimates[move.mover[place]], trial.estimates[place]
            change, rise = change + new.value - old.value, rise + new.bias - old.bias
            rise += steering.tie_break * (old.bookings - new.bookings) * (place < move.rebooked)
    if statistics.sampled < SAMPLES:
        statistics.samples[statistics.sampled] = change
        statistics.sampled += 1
    move.rise = rise + change
    is_shared = len(occupancy.free_bays) or len(occupancy.cap_months)
    if not is_shared and occupancy.stand_in_days == NEVER:
        return bool(move.rise <= limit)
    more, move.overload = occupy(annealing, truth(True))
    move.rise += more
    if move.rise > limit:
        occupy(annealing, truth(False))
    return bool(move.rise <= limit)
