"""Makes a move on the plan, keeps it, or takes it back."""

from railplanner.jit import inlined, inner
from railplanner.simulation.arrays.records import Record, truth, whole
from railplanner.simulation.kernel.each_vehicle import is_reassigned
from railplanner.solvers.auto.kernel.estimate import keep_estimates
from railplanner.solvers.auto.kernel.state import Annealing, Assignment


@inner
def _rotate(assignment: Assignment, move: Record, forward: bool) -> None:
    grid, last = assignment.grid, move.movers - 1
    for index in range(move.months):
        month = move.month[index]
        for turn in range(last):
            place = turn if forward else last - 1 - turn
            one, other = move.mover[place], move.mover[place + 1]
            grid[one, month], grid[other, month] = grid[other, month], grid[one, month]


@inner
def count_jobs(assignment: Assignment, calendar: Record, move: Record, sign: int) -> None:
    """Add or take off the reassignments and the uncovered hire in the move's months."""
    work, vehicles = assignment.work, assignment.vehicles
    for place in range(move.movers):
        row, counted = move.mover[place], -1
        jobs = assignment.grid[row]
        for index in range(move.months):
            month = whole(move.month[index])
            if row >= len(vehicles):
                days = calendar.month_start[month + 1] - calendar.month_start[month]
                hire = sign * days * work[month, jobs[month] + 1].hire
                move.uncovered_hire += hire * calendar.discount[month]
                continue
            for edge in range(max(month, counted + 1), min(month + 2, len(jobs))):
                move.changes += sign * is_reassigned(work, vehicles[row], jobs, edge)
                counted = edge


@inlined
def begin_move(annealing: Annealing, row: int) -> None:
    """An empty move, with its first mover."""
    move = annealing.move[0]
    move.mover[0], move.movers, move.evaluations = row, 1, 1
    move.months = move.rebooked = move.changes = move.overload = move.uncovered_hire = 0
    move.first_month = move.restart_month = annealing.assignment.grid.shape[1] - 1


@inlined
def swap_jobs(annealing: Annealing) -> None:
    move = annealing.move[0]
    assignment = annealing.assignment
    calendar = annealing.inputs.calendar[0]
    if move.months:
        move.first_month = min(move.first_month, move.month[0])
        count_jobs(assignment, calendar, move, whole(-1))
        _rotate(assignment, move, truth(True))
        count_jobs(assignment, calendar, move, whole(1))


@inlined
def keep(annealing: Annealing) -> None:
    move = annealing.move[0]
    estimate = annealing.present.estimates[move.mover[0]]
    estimate.changes += move.changes
    estimate.uncovered_hire += move.uncovered_hire
    annealing.steering[0].changes_left -= move.changes
    keep_estimates(annealing)


@inlined
def restore_bookings(annealing: Annealing) -> None:
    move, present, trial = annealing.move[0], annealing.present, annealing.trial
    for place in range(move.rebooked):
        row = move.mover[place]
        present.estimates[row].bookings = trial.estimates[place].bookings
        for index in range(trial.estimates[place].bookings):
            present.bookings[row, index] = trial.bookings[place, index]


@inlined
def take_back(annealing: Annealing) -> None:
    move = annealing.move[0]
    _rotate(annealing.assignment, move, truth(False))
    restore_bookings(annealing)
