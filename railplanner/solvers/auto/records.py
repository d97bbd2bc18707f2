"""The arrays that the annealing kernels share."""

from typing import NamedTuple

import numpy as np

from railplanner.model.limits import MAX_MONTHS
from railplanner.simulation.records import Records

STRIDE = 4  # months between a vehicle's saved states
MOST_MOVERS = 5
MOST_PLANNED = 48  # visits that a search may bring forward for one vehicle
SAMPLES = 256
BEAM_WIDTH = 12

(
    ONE_MONTH,
    TWO_MONTHS,
    HEAVIER_RANGE,
    SHORT_RANGE,
    TAIL,
    STINT,
    CHAIN,
    REPLAN,
    INTO_WORKSHOP,  # this one and the next two start from one of the vehicle's visits
    STAND_IN,
    REBOOK,
    MOVES,
) = range(12)

# One thread's generator, its settings for the round, and the move that it is trying.
WALKER = np.dtype(
    [
        ("random", "u8"),
        ("temperature", "f8"),
        ("cooling", "f8"),  # a factor on the temperature, for each evaluation
        ("guidance", "f8"),
        ("overload_price", "f8"),
        ("change_price", "f8"),
        ("tie_break", "f8"),  # a trifle on each reassignment and booking, against needless ones
        ("earliest", "i8"),  # the first month that may change
        ("odds", "f8", MOVES),  # cumulative
        ("effort", "f8", MOVES),
        ("reward", "f8", MOVES),
        ("sampled", "i8"),
        ("samples", "f8", SAMPLES),  # by how much the first moves would have changed the value
        ("overload", "i8"),
        ("left", "i8"),  # evaluations until the kernel returns
        ("movers", "i8"),
        ("mover", "i8", MOST_MOVERS),  # in each of `month`, each takes the next one's job
        ("months", "i8"),
        ("month", "i2", MAX_MONTHS),  # rising
        ("first_month", "i8"),
        ("changes", "i8"),  # how many reassignments the move adds
        ("uncovered_hire", "f8"),  # and how much hire for jobs without a vehicle
        ("value", "f8", MOST_MOVERS),
        ("bias", "f8", MOST_MOVERS),
        ("restart", "i8", MOST_MOVERS),  # the saved state that each was simulated from
        ("first_stay", "i8", MOST_MOVERS),
        ("stay_count", "i8", MOST_MOVERS),
    ],
    align=True,
)

# What is known of one row of the board.
ACCOUNT = np.dtype(
    [
        ("value", "f8"),  # its share of the energy, as simulated
        ("bias", "f8"),  # what the guide and a push add to that, to steer the search
        ("is_loose", "i8"),  # while it is, the push alone judges it
        ("push", "f8"),  # energy for each square metre by which its last odometer passes `target`
        ("target", "f8"),
        ("changes", "i8"),  # of these two, only sums over the rows mean anything
        ("uncovered_hire", "f8"),
        ("saved", "i8"),  # its last saved state that still holds
        ("stays", "i8"),
        ("bookings", "i8"),
    ]
)

# One future of a pair of vehicles, in the beam search.
NODE = np.dtype(
    [("score", "f8"), ("drift", "i8"), ("changes", "i4"), ("parent", "i2"), ("swapped", "i2")]
)


class Board(NamedTuple):
    """Who has which job. Rows past the last vehicle hold the jobs that no vehicle has, so that
    taking up such a job is a swap like any other, and every swap covers as many jobs as before."""

    grid: Records  # [row, month]
    locked: Records  # [row, month]
    vehicles: Records
    work: Records
    open_to: Records


class Ledger(NamedTuple):
    """Each vehicle's simulation, kept so that a move need only redo what it changes."""

    calendar: Records
    policies: Records  # [0 as planned or 1 varied, policy]
    steps: Records  # [policy, level]: the guide's steps, in energy
    work: Records  # [scenario, month, job + 1]; scenario 0 is as planned
    states: Records  # [vehicle, scenario, every STRIDE months and then the last]
    accounts: Records
    bookings: Records  # [vehicle, n], by date
    stays: Records  # [vehicle, n]


class Desk(NamedTuple):
    """Room for the move that is being tried."""

    walker: Records
    group: Records  # the rows to choose from; one that stands here twice is chosen twice as often
    free_bays: Records  # [pool, day]; negative under overload
    stays: Records  # [mover, n]
    states: Records  # two to simulate in, then each mover's last
    old_bookings: Records


class Beam(NamedTuple):
    """Room for the beam search."""

    nodes: Records  # [this month or the next, node]
    states: Records  # [this month or the next, node, side]
    kept: Records  # which nodes live on
    trail: Records  # [month, place in `kept`]
    jobs: Records  # [side, month]
    no_log: Records
