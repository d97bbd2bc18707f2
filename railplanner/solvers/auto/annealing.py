"""The annealing loop."""

import math
from typing import Any

import numpy as np

from railplanner.simulation.jit import inner, kernel, part
from railplanner.simulation.records import Record, Records
from railplanner.solvers.auto.beam import replan_pair
from railplanner.solvers.auto.evaluation import evaluate, exchange_stays
from railplanner.solvers.auto.moves import propose, rotate, tally
from railplanner.solvers.auto.rebooking import last_visit, rebook
from railplanner.solvers.auto.records import (
    BEAM_WIDTH,
    INTO_WORKSHOP,
    REBOOK,
    REPLAN,
    SAMPLES,
    STRIDE,
    Beam,
    Board,
    Desk,
    Ledger,
)
from railplanner.solvers.energy import Weights
from railplanner.solvers.randomness import below, uniform

REFRESH = -1  # in place of a number of evaluations: only simulate each vehicle anew
_OVERHEAD = 8  # what a move costs beside its simulation, in vehicle-months
_BEAM_EVALUATIONS = 2 * BEAM_WIDTH  # the futures of the pair that one beam search simulates


@kernel
def anneal(
    board: Board, ledger: Ledger, desk: Desk, beam: Beam, weights: Weights, evaluations: int
) -> None:
    walker, group, refreshing = desk.walker[0], desk.group, evaluations == REFRESH
    walker.left = len(board.vehicles) if refreshing else evaluations
    while walker.left > 0:
        walker.left -= 1
        row = walker.left if refreshing else group[below(walker, len(group))]
        account = ledger.accounts[row]
        walker.mover[0], walker.movers, walker.months = row, 1, 0
        walker.changes, walker.uncovered_hire, old_bookings = 0, 0.0, account.bookings
        kind = np.int64(0)
        if refreshing:
            account.saved, walker.first_month = 0, board.grid.shape[1] - 1
        else:
            walker.temperature *= walker.cooling
            draw = uniform(walker)
            while walker.odds[kind] <= draw:
                kind += 1
            walker.effort[kind] += _OVERHEAD
            if not _make_move(board, ledger, desk, beam, weights, kind):
                continue
            walker.effort[kind] += walker.movers * (board.grid.shape[1] - walker.first_month)

        is_allowed, change, rise = _weigh(board, ledger, desk, weights, old_bookings)
        if is_allowed and not refreshing and walker.sampled < SAMPLES:
            walker.samples[walker.sampled] = change
            walker.sampled += 1
        limit = np.inf if refreshing else -walker.temperature * math.log(1.0 - uniform(walker))
        if is_allowed and rise - walker.overload_price * walker.overload <= limit:
            overload = _exchange(board.vehicles, ledger, desk, np.bool_(True))
            rise += walker.overload_price * overload
            if rise <= limit:
                _accept(ledger, desk, len(board.vehicles))
                walker.overload += overload
                walker.reward[kind] += 0 if refreshing else min(abs(rise), 3 * walker.temperature)
                continue
            _exchange(board.vehicles, ledger, desk, np.bool_(False))
        rotate(board, walker, np.bool_(False))
        if kind == REBOOK:
            account.bookings = old_bookings
            _copy(desk.old_bookings, ledger.bookings[row], old_bookings)


@part
def _make_move(
    board: Board, ledger: Ledger, desk: Desk, beam: Beam, weights: Weights, kind: Any
) -> Any:
    """Change the board, or the first mover's bookings. False if no such move was found."""
    walker, calendar = desk.walker[0], ledger.calendar[0]
    row, vehicles, months = walker.mover[0], len(board.vehicles), board.grid.shape[1]
    first = last = walker.earliest + below(walker, months - walker.earliest)
    if kind >= INTO_WORKSHOP:
        if row >= vehicles:
            return False
        # The state may be outdated, which only makes the proposal less apt.
        state = ledger.states[row, 0, first // STRIDE + 1]
        vehicle, account = board.vehicles[row], ledger.accounts[row]
        policy = ledger.policies[0, vehicle.policy]
        level, day = last_visit(policy, state, below(walker, policy.levels))
        opens = np.int64(max(calendar.month_start[walker.earliest], vehicle.first_day))
        if kind == REBOOK:
            _copy(ledger.bookings[row], desk.old_bookings, account.bookings)
            day = rebook(walker, policy, ledger.bookings[row], account, (level, day, opens))
            if day < 0:
                return False
        if day >= opens:
            first = min(calendar.month_of[day], months - 1)
            last = calendar.month_of[day + max(policy.whole_days[level] - 1, 0)]
    if kind != REBOOK:
        propose(board, walker, desk.group, kind, first, min(last, months - 1))
        is_pair = walker.movers == 2 and max(row, walker.mover[1]) < vehicles
        if kind == REPLAN and is_pair and walker.left >= _BEAM_EVALUATIONS:
            replan_pair(board, ledger, beam, walker, weights, first)
            walker.left -= _BEAM_EVALUATIONS
        if not walker.months:
            return False
        first = walker.month[0]
        tally(board, calendar, walker, np.int64(-1))
        rotate(board, walker, np.bool_(True))
        tally(board, calendar, walker, np.int64(1))
    walker.first_month = first
    return True


@part
def _weigh(
    board: Board, ledger: Ledger, desk: Desk, weights: Weights, old_bookings: Any
) -> tuple[Any, Any, Any]:
    """Whether the move is allowed, its change in value, and its rise in the energy that steers."""
    walker = desk.walker[0]
    change = weights.hire * walker.uncovered_hire
    rise = (walker.change_price + walker.tie_break) * walker.changes
    rise += walker.tie_break * (ledger.accounts[walker.mover[0]].bookings - old_bookings)
    is_allowed = True
    for place in range(walker.movers):
        mover = walker.mover[place]
        if mover < len(board.vehicles) and is_allowed:
            record, old = board.vehicles[mover], ledger.accounts[mover]
            is_allowed = evaluate(ledger, desk, weights, record, board.grid[mover], place)
            change += walker.value[place] - old.value
            rise += walker.bias[place] - old.bias
    return is_allowed, change, rise + change


@inner
def _copy(source: Records, target: Records, count: Any) -> None:
    for index in range(count):
        target[index] = source[index]


@inner
def _exchange(vehicles: Records, ledger: Ledger, desk: Desk, forward: Any) -> Any:
    """Put the movers' new stays in the workshops, or the old ones back. The rise in overload."""
    walker, rise = desk.walker[0], 0
    for place in range(walker.movers if len(desk.free_bays) else 0):
        row, first = walker.mover[place], walker.first_stay[place]
        if row < len(vehicles):
            old = ledger.stays[row, first : ledger.accounts[row].stays]
            new = desk.stays[place, first : walker.stay_count[place]]
            if not forward:
                old, new = new, old
            rise += exchange_stays(desk.free_bays, old, new, vehicles[row].end_day)
    return rise


@inner
def _accept(ledger: Ledger, desk: Desk, vehicles: Any) -> None:
    walker: Record = desk.walker[0]
    ledger.accounts[walker.mover[0]].changes += walker.changes
    ledger.accounts[walker.mover[0]].uncovered_hire += walker.uncovered_hire
    for place in range(walker.movers):
        row = walker.mover[place]
        if row < vehicles:
            account = ledger.accounts[row]
            account.value, account.bias = walker.value[place], walker.bias[place]
            account.saved, account.stays = walker.restart[place], walker.stay_count[place]
            for index in range(walker.first_stay[place], account.stays):
                ledger.stays[row, index] = desk.stays[place, index]
            ledger.states[row, 0, ledger.states.shape[2] - 1] = desk.states[2 + place]
