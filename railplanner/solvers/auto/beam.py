"""The move that plans two vehicles anew, month by month to the horizon's end.

A swap early in the horizon shifts every later visit, so chance moves seldom improve the early
months. A beam search keeps several futures alive and mends the later months as it goes.
"""

from typing import Any

import numpy as np

from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.jit import inner
from railplanner.simulation.kernels import is_reassigned
from railplanner.simulation.records import LOG_NOTHING, Record, Records
from railplanner.simulation.rules import Duty, run, share_used
from railplanner.solvers.auto.evaluation import guide_of
from railplanner.solvers.auto.moves import may_take_over
from railplanner.solvers.auto.records import BEAM_WIDTH, STRIDE, Beam, Board, Ledger
from railplanner.solvers.energy import Weights, value_of
from railplanner.solvers.randomness import uniform


@inner
def replan_pair(
    board: Board, ledger: Ledger, beam: Beam, walker: Record, weights: Weights, first: Any
) -> None:
    """Choose the months, from `first` on, in which the two movers swap."""
    months, calendar, no_log = board.grid.shape[1], ledger.calendar[0], np.int64(LOG_NOTHING)
    pair, grid, heaviest = walker.mover, board.grid, 1
    for side in range(2):
        point = min(first // STRIDE, ledger.accounts[pair[side]].saved)
        beam.states[0, 0, side] = ledger.states[pair[side], 0, point]
        for month in range(months):
            beam.jobs[side, month] = grid[pair[side], month]
            heaviest = max(heaviest, board.work[month, grid[pair[side], month] + 1].metres)
    # Futures whose odometers are within a grain are alike; the pull keeps them near the plan's.
    grain = heaviest * 0.4 * 8.0 ** uniform(walker)
    pull = 0.5 * uniform(walker) ** 2
    # Node 0 is always the plan as it stands.
    beam.kept[0], beam.nodes[0, 0].changes, beam.nodes[0, 0].swapped = 0, 0, False
    alive, turn = 1, 0
    for month in range(first, months):
        parents, children = beam.nodes[turn], beam.nodes[1 - turn]
        before, after = beam.states[turn], beam.states[1 - turn]
        may_swap = may_take_over(board, pair[0], pair[1], month)
        choices = 1 + (may_swap and may_take_over(board, pair[1], pair[0], month))
        for child in range(alive * choices):
            node = children[child]
            node.parent, node.swapped = child // choices, child % choices
            parent = beam.kept[node.parent]
            node.changes, node.score, node.drift = parents[parent].changes, 0.0, 0
            for side in range(2):
                row, jobs = pair[side], beam.jobs[side]
                vehicle = board.vehicles[row]
                policy, steps = ledger.policies[0, vehicle.policy], ledger.steps[vehicle.policy]
                jobs[month] = grid[pair[side ^ node.swapped], month]
                if month:
                    jobs[month - 1] = grid[pair[side ^ parents[parent].swapped], month - 1]
                node.changes += is_reassigned(board.work, vehicle, jobs, month)
                after[child, side] = before[parent, side]
                state = after[child, side]
                booked = ledger.bookings[row, : ledger.accounts[row].bookings]
                until = np.int64(min(calendar.month_start[month + 1], vehicle.end_day))
                duty = Duty(calendar, policy, board.work, jobs, booked)
                run(duty, state, until, beam.no_log, no_log)
                if month + 1 == months:
                    node.score += value_of(policy, state, weights)
                    node.score -= walker.guidance * guide_of(policy, steps, state)
                    continue
                hire = board.work[month, jobs[month] + 1].hire
                drift = state.odometer - after[0, side].odometer
                node.drift = node.drift * 1_000_003 + np.int64(drift / grain + 1_000_000.5)
                node.score += _outlook(policy, steps, state, weights, hire)
                node.score += pull * abs(drift) * steps[0] / policy.km_limit[0]
            node.score += (walker.change_price + walker.tie_break) * node.changes
        alive, turn = _keep_best(children, alive * choices, beam.kept), 1 - turn
        for place in range(alive):
            beam.trail[month, place] = children[beam.kept[place]]
    _follow_trail(beam.trail, walker, first, min(alive - 1, 1))


@inner
def _outlook(policy: Record, steps: Records, state: Record, weights: Weights, hire: Any) -> Any:
    """The energy so far, and that of the maintenance which is used up or under way."""
    pending = max(state.away_until - state.day, 0)
    energy = weights.cost * state.cost + weights.hire * (state.hire + pending * hire)
    energy += weights.downtime * (state.downtime + pending * MINUTES_PER_DAY)
    for level in range(policy.levels):
        energy += steps[level] * share_used(policy, state, level)
    return energy


@inner
def _keep_best(nodes: Records, count: Any, kept: Records) -> Any:
    """Node 0, then the best others, best first, of which no two have drifted alike."""
    alive = 1
    while alive < BEAM_WIDTH:
        best = 0
        for index in range(1, count):
            if nodes[index].score < (nodes[best].score if best else np.inf):
                best = index
        if not best:
            break
        kept[alive] = best
        alive += 1
        for index in range(1, count):
            if nodes[index].drift == nodes[best].drift:
                nodes[index].score = np.inf
    return alive


@inner
def _follow_trail(trail: Records, walker: Record, first: Any, place: Any) -> None:
    """Put the swaps that led to one of the last month's nodes into the move."""
    for month in range(len(trail) - 1, first - 1, -1):
        trail[month, 0].swapped = trail[month, place].swapped
        place = trail[month, place].parent
    for month in range(first, len(trail)):
        if trail[month, 0].swapped:
            walker.month[walker.months] = month
            walker.months += 1
