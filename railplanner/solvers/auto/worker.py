"""One thread's work on a group of rows."""

from collections.abc import Callable
from dataclasses import asdict, dataclass, field
from typing import Self

import numpy as np

from railplanner.model import SPARE
from railplanner.simulation.arrays.records import EVENT, FREE, NEVER, STATE, Records
from railplanner.solvers.auto.candidate import Candidate
from railplanner.solvers.auto.kernel import state
from railplanner.solvers.auto.kernel.anneal import anneal, refresh
from railplanner.solvers.auto.kernel.state import BEAM_WIDTH, MOST_MOVERS, STRIDE
from railplanner.solvers.auto.moves import BEAM_SEARCH, MOVES
from railplanner.solvers.auto.shared_tables import Tables
from railplanner.solvers.randomness import seed_of
from railplanner.solvers.task import SEARCH_STREAM

_RECORDS = {
    "generator": state.GENERATOR,
    "move": state.MOVE,
    "temperatures": state.TEMPERATURES,
    "steering": state.STEERING,
    "statistics": state.STATISTICS,
}
_LINGERS_IN_A_SLICE = 60
_MEMORY = 0.9  # of how well each kind of move has paid, from one stage to the next


@dataclass(frozen=True, slots=True)
class Steering:
    """The fields of the record STEERING."""

    earliest: int = 0
    changes_left: int = NEVER
    change_price: float = 0.0
    tie_break: float = 0.0
    guidance: float = 0.0
    overload_price: float = 0.0
    queue_price: float = 0.0
    after_weight: float = 0.0
    after_bay_price: float = 0.0
    cap_price: float = 0.0


@dataclass(frozen=True, slots=True)
class Stage:
    """So many evaluations, while the temperature goes geometrically from `hot` to `cold`."""

    evaluations: int
    hot: float
    cold: float
    steering: Steering = field(default_factory=Steering)
    beams: float = 0.0  # beam searches for each other move


def between(first: float, last: float, share: float) -> float:
    """Geometrically."""
    return float(first * (last / first) ** share)


class Worker:
    """Its arrays are small and its own, so a move costs the same in a fleet of any size."""

    def __init__(
        self,
        tables: Tables,
        number: int,
        is_steady: bool,
        slice_size: int,
        goes_on: Callable[[], bool],
    ) -> None:
        task, fleet = tables.task, tables.task.fleet
        self.tables, self.evaluations = tables, 0
        self._slice_size, self._goes_on = slice_size, goes_on
        self.rng = np.random.default_rng([SEARCH_STREAM, task.seed, number + 1])
        self._records = {name: np.zeros(1, kind) for name, kind in _RECORDS.items()}
        self._records["generator"]["random"] = seed_of(task.seed, number)
        self.move, self.temperatures = self._records["move"][0], self._records["temperatures"][0]
        self.statistics = self._records["statistics"][0]
        may_advance, may_choose = fleet.policies["advance_days"].any(), tables.has_choice
        self._first_odds = np.zeros(state.MOST_KINDS)
        for kind, move in enumerate(MOVES):
            is_of_use = (may_advance or may_choose or not move.books) and (
                may_choose or not move.chooses
            )
            is_of_use &= move.books or move.chooses or not task.keeps_jobs
            if is_of_use and (task.revision or not move.revises):
                self._first_odds[kind] = move.steady if is_steady else move.free
        self._first_odds /= self._first_odds.sum()
        self._states = np.zeros((0, len(tables.work), (fleet.months - 1) // STRIDE + 2), STATE)
        self._events = np.zeros((0, tables.most_events), EVENT)
        self._beam = state.Beam(
            np.zeros((2, 2 * BEAM_WIDTH), state.NODE),
            np.zeros((2, 2 * BEAM_WIDTH, 2), STATE),
            np.zeros(BEAM_WIDTH, np.int64),
            np.zeros((fleet.months, BEAM_WIDTH), state.NODE),
            np.zeros((2, fleet.months), np.int16),
        )
        sites = fleet.policies["modes"]["site"][fleet.policies["modes"]["queues"] > 0]
        usual = np.median(fleet.bays, axis=1).clip(min=1) if len(fleet.bays) else np.zeros(0)
        self._queue_bays = usual * np.isin(np.arange(len(usual)), sites)

    def take(self, group: Candidate, steering: Steering) -> None:
        """Simulate the group's vehicles, which fills in their estimates and claims."""
        tables, fleet = self.tables, self.tables.task.fleet
        own = group.rows[group.rows < len(fleet.vehicles)]
        self.group, self.vehicles = group, fleet.vehicles[own]
        if len(self._states) < len(own):
            self._states = np.zeros((len(own), *self._states.shape[1:]), STATE)
            self._events = np.zeros((len(own), tables.most_events), EVENT)
        self._states[: len(own), :, 0] = fleet.first_states[own, None]
        is_fixed = tables.task.pinned_fleet.pins[own] != FREE
        locks = np.where(fleet.pins[own] != FREE, state.PINNED, is_fixed * state.FIXED)
        locked = np.vstack([locks, group.grid[len(own) :] == SPARE]).astype(np.int8)
        revision = tables.task.revision
        choices, spares, learnt = np.arange(len(group.rows)), tables.spares, tables.calibration
        self.annealing = state.Annealing(
            **self._records,
            assignment=state.Assignment(
                group.grid, locked, self.vehicles, tables.work[0], fleet.open_to, choices
            ),
            inputs=state.Inputs(
                fleet.calendar,
                fleet.working_days,
                fleet.accounts,
                tables.policies,
                tables.outlooks,
                tables.steps,
                tables.work,
                learnt.idle[own],
                learnt.idle_credit[own],
                learnt.queue_ends,
                tables.task.weights,
                not tables.task.project.is_dispatched,
                revision.kept.grid[own] if revision else group.grid[:0],
                revision.job_prices if revision else np.zeros(0),
            ),
            present=state.Simulated(
                group.estimates, self._states, group.bookings, self._events, group.claims
            ),
            trial=state.Simulated(
                np.zeros(MOST_MOVERS, state.ESTIMATE),
                np.zeros((MOST_MOVERS, 1, 3), STATE),
                *(
                    np.zeros((MOST_MOVERS, t.shape[1]), t.dtype)
                    for t in (group.bookings, self._events, group.claims)
                ),
            ),
            occupancy=state.Occupancy(
                group.free_bays,
                self._queue_bays,
                learnt.knock_on,
                group.shortfalls,
                spares.hire_curves,
                spares.needs,
                tables.discount,
                group.spending,
                tables.cap_months,
                tables.money_unit,
                fleet.months,
                fleet.days,
                spares.stand_in_days,
                spares.dated_days,
                tables.slack_days,
            ),
            beam=self._beam,
        )
        self.steer(steering)
        refresh(self.annealing)

    @property
    def last_states(self) -> Records:
        return self._states[: len(self.vehicles), 0, -1]

    def choose_from(self, rows: Records) -> None:
        """Work out the estimates anew, and choose movers from these rows from now on."""
        assignment = self.annealing.assignment._replace(choices=rows)
        self.annealing = self.annealing._replace(assignment=assignment)
        refresh(self.annealing)

    def steer(self, steering: Steering) -> None:
        self._records["steering"][0] = tuple(asdict(steering).values())

    def prepare(self, stage: Stage) -> None:
        self._set_odds(stage.beams)
        self.steer(stage.steering)
        self.temperatures["now"] = stage.hot
        self.temperatures["cooling"] = (stage.cold / stage.hot) ** (1 / max(stage.evaluations, 1))

    def run(self, stage: Stage) -> None:
        self.prepare(stage)
        for done in range(0, stage.evaluations, self._slice_size):
            if done and not self._goes_on():
                break
            self._anneal(min(self._slice_size, stage.evaluations - done))

    def _anneal(self, count: int) -> None:
        self.evaluations += anneal(self.annealing, count, False)[0]

    def linger(self, busy: set[Self]) -> None:
        """Go on as at the last stage's end, for as long as another thread is busy."""
        busy.discard(self)
        self.temperatures["cooling"] = 1
        while busy and self._goes_on():
            self._anneal(self._slice_size // _LINGERS_IN_A_SLICE + 1)

    def _set_odds(self, beams: float) -> None:
        """Half of the moves go to the kinds that have lately changed the most for their effort."""
        statistics, first = self.statistics, self._first_odds
        yields = statistics["reward"] / (statistics["effort"] + 1) * (first > 0)
        odds = first + yields / (yields.sum() or 1)
        odds[BEAM_SEARCH] = 0 if self.tables.task.keeps_jobs else beams * odds.sum()
        total = odds.cumsum()
        statistics["odds"] = total / total[-1]
        statistics["reward"] *= _MEMORY
        statistics["effort"] *= _MEMORY
