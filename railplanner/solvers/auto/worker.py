"""One thread's work on a group of rows."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from railplanner.model.units import MINUTES_PER_DAY
from railplanner.simulation import records
from railplanner.simulation.fleet import Fleet
from railplanner.simulation.records import Records
from railplanner.solvers.auto.annealing import REFRESH, anneal
from railplanner.solvers.auto.draft import Draft, Group
from railplanner.solvers.auto.records import (
    BEAM_WIDTH,
    MOST_MOVERS,
    NODE,
    REPLAN,
    STRIDE,
    WALKER,
    Beam,
    Board,
    Desk,
    Ledger,
)
from railplanner.solvers.energy import Weights
from railplanner.solvers.judging import SEARCH_STREAM
from railplanner.solvers.randomness import seed_of

LARGEST_GROUP = 48
_LINGERS_IN_A_SLICE = 60
_MEMORY = 0.9  # of how well each kind of move has paid, from one stage to the next


@dataclass(frozen=True, slots=True)
class Stage:
    """So many evaluations, while the temperature goes geometrically from `hot` to `cold`."""

    evaluations: int
    hot: float
    cold: float
    overload_price: float
    beams: float = 0.0  # beam searches for each other move
    reluctance: float = 1.0  # a factor on the price of a reassignment


@dataclass(frozen=True, eq=False)
class Setting:
    """What all the workers of a search share."""

    draft: Draft
    work: Records  # the scenarios that a move is judged in; the first is the plan's own
    policies: Records  # as planned, and under varied mileage
    steps: Records
    odds: Records  # of each kind of move, before any has been tried
    slice_size: int
    goes_on: Callable[[], bool]


class Worker:
    """Its arrays are small and its own, so a move costs the same in a fleet of any size."""

    def __init__(self, setting: Setting, number: int) -> None:
        draft = setting.draft
        task, months = draft.task, draft.task.fleet.months
        self.setting, self.evaluations = setting, 0
        self.rng = np.random.default_rng([SEARCH_STREAM, task.seed, number + 1])
        walkers = np.zeros(1, WALKER)
        self.walker = walkers[0]
        self.walker["random"] = seed_of(task.seed, number)
        self.walker["earliest"] = task.fixed_months
        shape = min(LARGEST_GROUP, len(draft.grid)), len(setting.work), (months - 1) // STRIDE + 2
        self._states = np.zeros(shape, records.STATE)
        self._desk = Desk(
            walkers,
            np.arange(0),
            draft.free_bays,
            np.zeros((MOST_MOVERS, draft.stays.shape[1]), records.LOG),
            np.zeros(2 + MOST_MOVERS, records.STATE),
            np.zeros(draft.bookings.shape[1], records.BOOKING),
        )
        self._beam = Beam(
            np.zeros((2, 2 * BEAM_WIDTH), NODE),
            np.zeros((2, 2 * BEAM_WIDTH, 2), records.STATE),
            np.zeros(BEAM_WIDTH, np.int64),
            np.zeros((months, BEAM_WIDTH), NODE),
            np.zeros((2, months), np.int16),
            np.zeros(0, records.LOG),
        )

    def take(self, group: Group, guidance: float) -> None:
        """Simulate the group's vehicles, which fills in their accounts."""
        setting, fleet = self.setting, self.setting.draft.task.fleet
        own = group.rows[group.rows < len(fleet.vehicles)]
        self.group, self.vehicles = group, fleet.vehicles[own]
        self._states[: len(own), :, 0] = fleet.first_states[own, None]
        locked = setting.draft.locked[group.rows]
        self._board = Board(group.grid, locked, self.vehicles, fleet.work, fleet.open_to)
        simulated = setting.policies, setting.steps, setting.work, self._states
        self._ledger = Ledger(
            fleet.calendar, *simulated, group.accounts, group.bookings, group.stays
        )
        self._desk = self._desk._replace(free_bays=group.free_bays)
        self.walker["overload"], self.walker["guidance"] = group.overload, guidance
        self.refresh(np.arange(len(group.rows)))

    @property
    def last_states(self) -> Records:
        return self._states[: len(self.vehicles), 0, -1]

    def refresh(self, choices: Records) -> None:
        """Work out the accounts anew, and choose movers from these rows from now on."""
        self._desk = self._desk._replace(group=choices)
        self._kernel(REFRESH)

    def _kernel(self, evaluations: int) -> None:
        weights = self.setting.draft.task.weights
        anneal(self._board, self._ledger, self._desk, self._beam, weights, evaluations)

    def run(self, stage: Stage) -> None:
        walker, size = self.walker, self.setting.slice_size
        self._set_odds(stage.beams)
        walker["change_price"] = stage.reluctance * self.setting.draft.task.weights.reassignment
        walker["temperature"], walker["overload_price"] = stage.hot, stage.overload_price
        walker["cooling"] = (stage.cold / stage.hot) ** (1 / max(stage.evaluations, 1))
        for done in range(0, stage.evaluations, size):
            if done and not self.setting.goes_on():
                break
            count = min(size, stage.evaluations - done)
            self._kernel(count)
            self.evaluations += count

    def linger(self, busy: set["Worker"]) -> None:
        """Go on as at the last stage's end, for as long as another worker is busy."""
        busy.discard(self)
        self.walker["cooling"] = 1
        count = self.setting.slice_size // _LINGERS_IN_A_SLICE + 1
        while busy and self.setting.goes_on():
            self._kernel(count)
            self.evaluations += count

    def _set_odds(self, beams: float) -> None:
        """Half of the moves go to the kinds that have lately changed the most for their effort."""
        walker, prior = self.walker, self.setting.odds
        yields = walker["reward"] / (walker["effort"] + 1) * (prior > 0)
        odds = prior + yields / (yields.sum() or 1)
        odds[REPLAN] = beams * odds.sum()
        total = odds.cumsum()
        walker["odds"] = total / total[-1]
        walker["reward"] *= _MEMORY
        walker["effort"] *= _MEMORY


def steps_of(fleet: Fleet, weights: Weights) -> Records:
    """[policy, level]: how much more energy a visit takes than the dearest lighter one."""
    policies = fleet.policies
    minutes = policies["whole_days"] * MINUTES_PER_DAY + policies["remainder"]
    energy = weights.cost * policies["cost"] + weights.downtime * minutes
    steps: Records = np.diff(np.maximum.accumulate(energy, axis=1), axis=1, prepend=0.0)
    return steps
