"""The moves. Each is one function, which is given the state of the annealing with the first mover
chosen. It adds the other movers and the months in which they pass their jobs round, or changes
bookings, and says whether it found anything to do. To add one, write it and list it in MOVES."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from railplanner.jit import inlined
from railplanner.solvers.auto.kernel.state import BEAM_WIDTH, Annealing
from railplanner.solvers.auto.moves import beam, bookings, changes, swaps


class Move(NamedTuple):
    """`free` and `steady` are its first odds, where jobs change freely and where seldom."""

    function: Callable[[Annealing], bool]
    free: float
    steady: float
    books: bool = False  # it needs advance days, or a choice of workshops
    chooses: bool = False  # it needs that choice
    revises: bool = False  # it needs an agreed plan
    evaluations: int = 1  # that it counts as


MOVES = (
    Move(swaps.one_month, 20, 4),
    Move(swaps.two_months, 20, 1),
    Move(swaps.heavier_range, 25, 4),
    Move(swaps.short_range, 8, 6),
    Move(swaps.tail, 10, 20),
    Move(swaps.stint, 4, 40),
    Move(swaps.ring, 5, 8),
    Move(swaps.into_workshop, 8, 2),
    Move(swaps.spare_while_away, 0, 15),
    Move(changes.shift_change, 0, 25),
    Move(changes.join_change, 0, 25),
    Move(changes.back_to_agreed, 25, 25, revises=True),
    Move(bookings.bring_forward, 10, 15, books=True),
    Move(bookings.shift_booking, 10, 15, books=True),
    Move(bookings.drop_booking, 3, 4, books=True),
    Move(bookings.book_free_bay, 5, 10, books=True),
    Move(bookings.push_earlier, 2, 5, books=True),
    Move(bookings.choose_workshop, 8, 12, chooses=True),
    Move(beam.plan_pair_anew, 0, 0, evaluations=2 * BEAM_WIDTH),
)
# Its odds are set by each stage of a search.
BEAM_SEARCH = [move.function for move in MOVES].index(beam.plan_pair_anew)


def _one_of(moves: Sequence[Move]) -> Callable[[Annealing, int, int], bool]:
    """numba cannot index a list of functions, so the list becomes a tree of choices."""
    if len(moves) == 1:
        function, evaluations = moves[0].function, moves[0].evaluations

        def only(annealing: Annealing, kind: int, left: int) -> bool:
            if evaluations > left:
                return False
            annealing.move[0].evaluations = evaluations
            return function(annealing)

        return inlined(only)
    half = len(moves) // 2
    first, second = _one_of(moves[:half]), _one_of(moves[half:])

    def either(annealing: Annealing, kind: int, left: int) -> bool:
        return first(annealing, kind, left) if kind < half else second(annealing, kind - half, left)

    return inlined(either)


propose = _one_of(MOVES)
