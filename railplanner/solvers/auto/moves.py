"""The moves that change who has which job."""

from typing import Any

import numpy as np

from railplanner.model import SPARE
from railplanner.simulation.jit import inner
from railplanner.simulation.kernels import is_reassigned
from railplanner.simulation.records import Record, Records
from railplanner.solvers.auto.records import (
    CHAIN,
    HEAVIER_RANGE,
    INTO_WORKSHOP,
    MOST_MOVERS,
    ONE_MONTH,
    REPLAN,
    SHORT_RANGE,
    STAND_IN,
    STINT,
    TAIL,
    TWO_MONTHS,
    Board,
)
from railplanner.solvers.randomness import below, uniform

_TRIES = 12


@inner
def may_take_over(board: Board, taker: Any, giver: Any, month: Any) -> Any:
    job = board.grid[giver, month]
    if board.locked[taker, month] or board.locked[giver, month] or job == board.grid[taker, month]:
        return False
    if taker >= len(board.vehicles):
        return job != SPARE
    return (
        job == SPARE or board.open_to[board.work[month, job + 1].types, board.vehicles[taker].type]
    )


@inner
def _gain_in_metres(board: Board, walker: Record, month: Any) -> Any:
    """How much more the first mover would run in a day."""
    own, other = board.grid[walker.mover[0], month], board.grid[walker.mover[1], month]
    return np.int64(board.work[month, other + 1].metres - board.work[month, own + 1].metres)


@inner
def _add_month(board: Board, walker: Record, month: Any) -> Any:
    """Add a month to the move, if the movers may pass their jobs round in it."""
    for place in range(walker.movers):
        giver = walker.mover[place + 1 if place + 1 < walker.movers else 0]
        if not may_take_over(board, walker.mover[place], giver, month):
            return False
    walker.month[walker.months] = month
    walker.months += 1
    return True


@inner
def _find_partners(board: Board, walker: Record, group: Records, month: Any, wanted: Any) -> Any:
    """Add movers up to a ring of `wanted`, in which each may take the next one's job."""
    walker.movers = 1
    for _ in range(_TRIES * wanted):
        row = group[below(walker, len(group))]
        fits = may_take_over(board, walker.mover[walker.movers - 1], row, month)
        for place in range(walker.movers):
            fits &= row != walker.mover[place]
        is_last = walker.movers + 1 == wanted
        if fits and (not is_last or may_take_over(board, row, walker.mover[0], month)):
            walker.mover[walker.movers] = row
            walker.movers += 1
            if is_last:
                return True
    return False


@inner
def _stint_end(board: Board, walker: Record, month: Any, step: Any) -> Any:
    """The last month, going one way, before one of the first two movers changes job."""
    one, other = board.grid[walker.mover[0]], board.grid[walker.mover[1]]
    while 0 <= month + step < len(one):
        if one[month + step] != one[month] or other[month + step] != other[month]:
            break
        month += step
    return month


@inner
def _span(walker: Record, months: Any) -> Any:
    """A length from 1 to `months`, each scale as likely as another."""
    return np.int64((months + 1.0) ** uniform(walker))


@inner
def propose(board: Board, walker: Record, group: Records, kind: Any, month: Any, back: Any) -> None:
    """Choose partners for the first mover, and the months to swap, around `month`. For the moves
    that start from a visit, the visit begins in `month` and ends in `back`."""
    horizon = board.grid.shape[1]
    wanted: Any = np.int64(2)
    if kind == CHAIN:
        wanted = 3 if uniform(walker) < 0.7 else 3 + below(walker, MOST_MOVERS - 2)
    if kind == INTO_WORKSHOP or (kind == STAND_IN and uniform(walker) < 0.3):
        month += below(walker, back - month + 1)
    for _ in range(_span(walker, len(group)) if kind == STAND_IN else 1):
        if not _find_partners(board, walker, group, month, wanted):
            return
        if board.grid[walker.mover[1], month] == SPARE:
            break
    first, last, heavier = month, month, kind in (INTO_WORKSHOP, HEAVIER_RANGE)
    if kind == REPLAN:
        return
    if kind == TWO_MONTHS:
        gain = _gain_in_metres(board, walker, month)
        _add_month(board, walker, month)
        for _ in range(_TRIES if month + 1 < horizon else 0):
            later = month + _span(walker, horizon - 1 - month)
            is_opposite = _gain_in_metres(board, walker, later) * gain < 0
            if is_opposite and _add_month(board, walker, later):
                break
        return
    shape = below(walker, 5)
    if kind == INTO_WORKSHOP:
        last += shape % 2
    elif kind == HEAVIER_RANGE:
        last += _span(walker, horizon - walker.earliest)
    elif kind == SHORT_RANGE:
        last += 1 + shape
    elif kind == TAIL or (kind != ONE_MONTH and shape == 0):
        last = horizon
    elif kind == STAND_IN:
        last = (
            max(back - shape % 2, month)
            if shape < 3
            else _stint_end(board, walker, month, np.int64(1))
        )
    elif kind == STINT or (kind == CHAIN and shape > 2):
        # Ends that fall on a change of job add no reassignment.
        first = max(_stint_end(board, walker, month, np.int64(-1)), walker.earliest)
        last = _stint_end(board, walker, month, np.int64(1))
        shape = below(walker, 4)
        if shape == 1:
            last = first + _span(walker, last - first + 1) - 1
        elif shape == 2:
            first = last - _span(walker, last - first + 1) + 1
        elif shape == 3:
            first, last = (walker.earliest, last) if uniform(walker) < 0.3 else (first, horizon)
    for month in range(first, min(last + 1, horizon)):
        if not heavier or _gain_in_metres(board, walker, month) > 0:
            _add_month(board, walker, month)


@inner
def rotate(board: Board, walker: Record, forward: Any) -> None:
    """Make the move on the board, or take it back."""
    grid, last = board.grid, walker.movers - 1
    for index in range(walker.months):
        month = walker.month[index]
        for turn in range(last):
            place = turn if forward else last - 1 - turn
            one, other = walker.mover[place], walker.mover[place + 1]
            grid[one, month], grid[other, month] = grid[other, month], grid[one, month]


@inner
def tally(board: Board, calendar: Record, walker: Record, sign: Any) -> None:
    """Add or take off the reassignments and the uncovered hire in the move's months."""
    for place in range(walker.movers):
        row, counted = walker.mover[place], -1
        jobs = board.grid[row]
        for index in range(walker.months):
            month: Any = np.int64(walker.month[index])
            if row >= len(board.vehicles):
                days = calendar.month_start[month + 1] - calendar.month_start[month]
                walker.uncovered_hire += sign * days * board.work[month, jobs[month] + 1].hire
                continue
            for edge in range(max(month, counted + 1), min(month + 2, len(jobs))):
                walker.changes += sign * is_reassigned(board.work, board.vehicles[row], jobs, edge)
                counted = edge
