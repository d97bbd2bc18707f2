"""The records and arrays that the annealing kernels share.

A row is a vehicle, or a place for jobs that have no vehicle. Each thread works on a group of rows.
"""

from typing import NamedTuple

import numpy as np

from railplanner.model.limits import MAX_MONTHS
from railplanner.simulation.arrays.records import Records
from railplanner.solvers.energy import Weights

STRIDE = 4  # months between a vehicle's saved states
MOST_MOVERS = 5
MOST_KINDS = 32  # of move
SAMPLES = 256
BEAM_WIDTH = 12
PINNED, FIXED = 1, 2  # by the project, and only for this search
LONG_DAYS = 7

# With `random` alone, numba would take other solvers' records for this one, and warn of it.
GENERATOR = np.dtype([("random", "u8"), ("padding", "u8")])

# The move that is being tried.
MOVE = np.dtype(
    [
        ("kind", "i8"),
        ("movers", "i8"),
        ("mover", "i8", MOST_MOVERS),  # rows; in each of `month`, each takes the next one's job
        ("months", "i8"),
        ("month", "i2", MAX_MONTHS),  # rising
        ("rebooked", "i8"),  # how many of the movers have had their bookings changed
        ("first_month", "i8"),  # that it changes
        ("restart_month", "i8"),  # from which its vehicles may fare differently
        ("evaluations", "i8"),  # that it counts as
        ("changes", "i8"),  # how many reassignments it adds
        ("uncovered_hire", "f8"),  # and how much hire for jobs without a vehicle
        ("rise", "f8"),  # in the energy that steers
        ("overload", "i8"),  # that it adds
    ],
    align=True,
)

TEMPERATURES = np.dtype(
    [
        ("now", "f8"),
        ("cooling", "f8"),  # a factor on it, for each evaluation
    ]
)

# What steers the search beside the objective.
STEERING = np.dtype(
    [
        ("earliest", "i8"),  # the first month that may change
        ("changes_left", "i8"),  # how many more reassignments the group may make
        ("change_price", "f8"),
        ("tie_break", "f8"),  # a trifle on each reassignment and booking, against needless ones
        ("guidance", "f8"),
        ("overload_price", "f8"),
        ("queue_price", "f8"),  # of a day's waiting
        ("after_weight", "f8"),  # on the hire in the months after the horizon
        ("after_bay_price", "f8"),
        ("cap_price", "f8"),  # of a day's waiting for money
    ]
)

STATISTICS = np.dtype(
    [
        ("odds", "f8", MOST_KINDS),  # cumulative
        ("effort", "f8", MOST_KINDS),
        ("reward", "f8", MOST_KINDS),
        ("sampled", "i8"),
        ("samples", "f8", SAMPLES),  # by how much the first moves would have changed the value
    ]
)

# What is known of one row.
ESTIMATE = np.dtype(
    [
        ("value", "f8"),  # its share of the energy
        ("bias", "f8"),  # what is added to that, to steer the search
        ("is_loose", "i8"),  # while it is, the push alone judges it
        ("push", "f8"),  # energy for each square metre by which its last odometer passes `target`
        ("target", "f8"),
        ("changes", "i8"),  # of these two, only sums over the rows mean anything
        ("uncovered_hire", "f8"),
        ("saved", "i8"),  # its last saved state that still holds
        ("events", "i8"),
        ("claims", "i8"),
        ("bookings", "i8"),
    ]
)

# Days on which a vehicle leaves one spare fewer for a need, or takes a bay of a site; or, from 0 to
# `end`, the units of money that it takes from the cap in a month.
CLAIM = np.dtype([("start", "i4"), ("end", "i4"), ("on", "i2"), ("kind", "i2")])
ON_SPARES, ON_BAYS, ON_CAP = range(3)

# One month under a cap, in those units of money.
CAP_MONTH = np.dtype(
    [
        ("room", "i8"),  # if a cap begins with it, and else negative
        ("visit", "i8"),  # the usual price of a visit under that cap; 0 without one
        ("days", "f8"),  # its length, discounted
    ]
)

# A job's set of types, or a spare's type: which of a family's shortfalls it counts in.
NEED = np.dtype(
    [
        ("first", "i4"),
        ("stop", "i4"),
        ("members", "i8"),
        ("metre_price", "f8"),
        ("runs", "f8"),  # the share of the time that a stand-in does not lose to light visits
        ("finds_one", "f8"),  # the share of short visits for which a spare is free
    ]
)

# How far a change can reach back for one policy, and which of its visits the estimate looks at.
OUTLOOK = np.dtype(
    [
        ("logged", "i8"),
        ("longest_stay", "i8"),
        ("merge_days", "i8"),
        # The levels whose booking names even the first workshop: it might else go to another, or
        # have no advance days to rest on.
        ("named", "i8"),
    ]
)

# One future of a pair of vehicles, in the beam search.
NODE = np.dtype(
    [("score", "f8"), ("drift", "i8"), ("changes", "i4"), ("parent", "i2"), ("swapped", "i2")]
)


class Assignment(NamedTuple):
    """Who has which job. Rows past the last vehicle hold the jobs that no vehicle has, so that
    taking up such a job is a swap like any other, and every swap covers as many jobs as before."""

    grid: Records  # [row, month]
    locked: Records  # [row, month]: 0, PINNED or FIXED
    vehicles: Records
    work: Records
    open_to: Records
    choices: Records  # the rows to choose from; one that stands here twice is chosen twice as often


class Inputs(NamedTuple):
    """What a vehicle is simulated from, beside its jobs and bookings."""

    calendar: Records
    working_days: Records
    accounts: Records
    policies: Records
    outlooks: Records  # [policy]
    steps: Records  # [policy, level]: the guide's steps, in energy
    work: Records  # [scenario, month, job + 1]; scenario 0 is as planned
    idle: Records  # [row, month]: the mean WORK of its stand-ins, when it is a spare
    # [row, month], or no months: what that work is worth. The vehicles that are away pay for it.
    idle_credit: Records
    queue_ends: Records  # as in Duty
    weights: Weights
    is_strict: bool  # a booking that is too early is an error, and does not just lapse
    # These two are empty unless this is a revision.
    agreed: Records  # [vehicle, month]: its job in the kept plan
    job_prices: Records  # [month]: of its having another


class Simulated(NamedTuple):
    """Each vehicle alone, kept so that a move need only redo what it changes."""

    estimates: Records
    states: Records  # [vehicle, scenario, every STRIDE months and then the last]
    bookings: Records  # [vehicle, n], by date
    events: Records  # [vehicle, n]
    claims: Records  # [vehicle, n]


class Occupancy(NamedTuple):
    """The daily counts that tie the vehicles together, for the whole fleet."""

    free_bays: Records  # [site, day]; negative under overload
    queue_bays: Records  # [site]: its usual bays if it queues, or else 0
    knock_on: Records  # [site, day]: the days of waiting that a day in a bay too many causes
    shortfalls: Records  # [day, set of types]: jobs whose vehicle is long away, less free spares
    hire_curves: Records  # [set of types, shortfall + half the width]: the day's expected hire
    needs: Records  # [a job's set of types; then a spare's type]
    discount: Records  # [day]
    spending: Records  # [month]: what the vehicles would take from the caps, if none had to wait
    cap_months: Records  # [month]; empty without caps
    money_unit: int  # in hundredths
    months: int
    horizon: int
    stand_in_days: int
    dated_days: int  # an absence of so many is counted on its own dates; shorter ones on average
    slack_days: int  # by which a claim on a bay is lengthened


class Beam(NamedTuple):
    """Room for the beam search."""

    nodes: Records  # [this month or the next, node]
    states: Records  # [this month or the next, node, side]
    kept: Records  # which nodes live on
    trail: Records  # [month, place in `kept`]
    jobs: Records  # [side, month]


class Annealing(NamedTuple):
    """All of one thread's state. The first five each hold one record."""

    generator: Records
    move: Records
    temperatures: Records
    steering: Records
    statistics: Records
    assignment: Assignment
    inputs: Inputs
    present: Simulated
    # The movers, by their place in the move. `bookings` holds theirs from before it, and
    # `states` two to simulate in and then the last.
    trial: Simulated
    occupancy: Occupancy
    beam: Beam
