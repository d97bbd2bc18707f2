"""The move that plans two vehicles anew, month by month to the horizon's end.

A swap early in the horizon shifts every later visit, so chance moves seldom improve the early
months. A beam search keeps several futures alive and mends the later months as it goes.
"""

import numpy as np

from railplanner.jit import inner
from railplanner.model.costs import HIRE
from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation.arrays.records import KM, NO_LEVELS, Record, Records, whole
from railplanner.simulation.kernel.each_vehicle import is_reassigned
from railplanner.simulation.kernel.rules import run_alone
from railplanner.simulation.kernel.wear import share_used
from railplanner.solvers.auto.kernel.estimate import duty_of, guide_of
from railplanner.solvers.auto.kernel.state import BEAM_WIDTH, STRIDE, Annealing
from railplanner.solvers.auto.moves.choices import any_month, find_partner, may_take_over
from railplanner.solvers.energy import Weights, value_of, value_paid
from railplanner.solvers.randomness import uniform


@inner
def plan_pair_anew(annealing: Annealing) -> bool:
    """Choose the months, from a random one on, in which two vehicles swap."""
    assignment = annealing.assignment
    inputs = annealing.inputs
    beam = annealing.beam
    move = annealing.move[0]
    steering, generator, first = annealing.steering[0], annealing.generator[0], any_month(annealing)
    months, pair, grid, heaviest = assignment.grid.shape[1], move.mover, assignment.grid, 1
    if not find_partner(annealing, first) or max(pair[0], pair[1]) >= len(assignment.vehicles):
        return False
    for side in range(2):
        point = min(first // STRIDE, annealing.present.estimates[pair[side]].saved)
        beam.states[0, 0, side] = annealing.present.states[pair[side], 0, point]
        for month in range(months):
            beam.jobs[side, month] = grid[pair[side], month]
            heaviest = max(heaviest, assignment.work[month, grid[pair[side], month] + 1].metres)
    # Futures whose odometers are within a grain are alike; the pull keeps them near the plan's.
    grain = heaviest * 0.4 * 8.0 ** uniform(generator)
    pull = 0.5 * uniform(generator) ** 2
    # Node 0 is always the plan as it stands.
    beam.kept[0], beam.nodes[0, 0].changes, beam.nodes[0, 0].swapped = 0, 0, False
    alive, turn = 1, 0
    for month in range(first, months):
        parents, children = beam.nodes[turn], beam.nodes[1 - turn]
        before, after = beam.states[turn], beam.states[1 - turn]
        may_swap = may_take_over(assignment, pair[0], pair[1], month)
        choices = 1 + (may_swap and may_take_over(assignment, pair[1], pair[0], month))
        for child in range(alive * choices):
            node = children[child]
            node.parent, node.swapped = child // choices, child % choices
            parent = beam.kept[node.parent]
            node.changes, node.score, node.drift = parents[parent].changes, 0.0, 0
            for side in range(2):
                row, jobs = pair[side], beam.jobs[side]
                vehicle = assignment.vehicles[row]
                policy, steps = inputs.policies[vehicle.policy], inputs.steps[vehicle.policy]
                jobs[month] = grid[pair[side ^ node.swapped], month]
                if month:
                    jobs[month - 1] = grid[pair[side ^ parents[parent].swapped], month - 1]
                node.changes += is_reassigned(assignment.work, vehicle, jobs, month)
                after[child, side] = before[parent, side]
                state = after[child, side]
                duty = duty_of(annealing, row, jobs, annealing.trial.events[0], whole(NO_LEVELS))
                until = whole(min(duty.calendar.month_start[month + 1], vehicle.end_day))
                run_alone(duty, state, until, inputs.work[0], inputs.idle[row])
                if month + 1 == months:
                    node.score += value_of(policy, state, inputs.weights)
                    node.score -= steering.guidance * guide_of(policy, steps, state)
                    continue
                hire = assignment.work[month, jobs[month] + 1].hire
                drift = state.reading[KM] - after[0, side].reading[KM]
                node.drift = node.drift * 1_000_003 + np.int64(drift / grain + 1_000_000.5)
                node.score += _outlook(policy, steps, state, inputs.weights, hire)
                node.score += pull * abs(drift) * steps[0] / policy.limit[KM, 0]
            node.score += (steering.change_price + steering.tie_break) * node.changes
        alive, turn = _keep_best(children, alive * choices, beam.kept), 1 - turn
        for place in range(alive):
            beam.trail[month, place] = children[beam.kept[place]]
    _follow_trail(beam.trail, move, first, min(alive - 1, 1))
    return bool(move.months)


@inner
def _outlook(policy: Record, steps: Records, state: Record, weights: Weights, hire: int) -> float:
    """The energy so far, and that of the maintenance which is used up or under way."""
    pending = max(state.away_until - state.day, 0)
    energy = value_paid(state, weights) + weights.paid[HIRE] * pending * hire
    energy += weights.downtime * (state.downtime + pending * MINUTES_PER_DAY)
    for level in range(policy.levels):
        energy += steps[level] * share_used(policy, state, level)
    return float(energy)


@inner
def _keep_best(nodes: Records, count: int, kept: Records) -> int:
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
def _follow_trail(trail: Records, move: Record, first: int, place: int) -> None:
    """Put the swaps that led to one of the last month's nodes into the move."""
    for month in range(len(trail) - 1, first - 1, -1):
        trail[month, 0].swapped = trail[month, place].swapped
        place = trail[month, place].parent
    for month in range(first, len(trail)):
        if trail[month, 0].swapped:
            move.month[move.months] = month
            move.months += 1
