"""What a fleet's morning keeps: each vehicle's state, the bays, and the dispatcher's lists."""

from typing import NamedTuple

import numpy as np

from railplanner.model.costs import PARTS
from railplanner.model.limits import MAX_LEVELS
from railplanner.simulation.arrays.fleet import Fleet
from railplanner.simulation.arrays.records import (
    EVENT,
    MONTHS_AFTER,
    NO_LEVELS,
    NOBODY,
    STATE,
    Records,
)

# One job in the present month.
POST = np.dtype(
    [
        ("holder", "i4"),
        ("stand_in", "i4"),
        ("unrun_minutes", "i4"),
        ("unrun_days", "i2"),
        ("is_listed", "i2"),
    ]
)

MONTH = np.dtype(
    [
        # All payments up to its end. A fleet's can pass 64 bits, and floats are exact to 2 ** 53.
        ("paid", "f8", PARTS),
        ("paid_for_fleet", "f8", PARTS),  # those among them that are in no vehicle's state
        ("reassignments", "i4"),
        ("hire_days", "i4"),
        ("unpriced_days", "i4"),
        ("short_days", "i4"),  # in a scenario: on which a job needed a stand-in and found none
    ]
)
# What a scenario has done to one vehicle.
MISHAPS = np.dtype(
    [
        ("days_owed", "i4"),  # of a repair that begins tomorrow
        ("failures", "i4"),
        ("repair_days", "i4"),
        ("overrun_days", "i4"),
        ("visits", "i4", MAX_LEVELS),  # how many it has had
    ]
)

# How much of each list is in use; the set of the month's days with someone on the agenda; the
# vehicle whose state is kept for each day, or NOBODY; and the next of a scenario's failures.
COUNTS = np.dtype(
    [(name, "i8") for name in ("queue", "unrun", "free", "busy_days", "watched", "next_failure")]
)

# A vehicle in the queue: before the day `until`, nothing changes for it unless its site has a bay
# free so many days ahead.
PLACE = np.dtype([("until", "i4"), ("site", "i2"), ("transfer", "i2")])

HOLDERS, SPARES = range(2)
LONGEST_MONTH = 31
WORD = 64  # vehicles to a number, in a set of vehicles


class Yard(NamedTuple):
    """On the first of a month, `states`, `free_bays`, `accounts` and `mishaps` say how things
    stand."""

    states: Records
    free_bays: Records  # [site, day]; negative under overload
    accounts: Records  # [month], each as it stood when that month ended
    months: Records
    log: Records
    log_starts: Records  # [vehicle + 1]: where each one's part of the log begins; empty for none
    logged_levels: Records  # [policy]
    watched_states: Records  # [day]
    counts: Records
    posts: Records  # [job]
    queue: Records  # the waiting vehicles, longest waiting first
    places: Records  # [vehicle]
    unrun: Records  # the jobs that may need a stand-in, dearest first
    line: Records  # the vehicles to check in one step of a morning
    agenda: Records  # [day of the month, HOLDERS or SPARES]: the set of vehicles to check
    free: Records  # [type]: the set of spares that could stand in
    free_count: Records  # [type]
    mishaps: Records  # [vehicle]


def copy_of(records: Records) -> Records:
    """As bytes, since numpy copies records field by field."""
    return records.view(np.uint8).copy().view(records.dtype)


def yard_for(fleet: Fleet) -> Yard:
    """The fleet on its first morning, with nothing to be logged."""
    vehicles, jobs, types = len(fleet.vehicles), fleet.work.shape[1] - 1, fleet.open_to.shape[1]
    words = -(-vehicles // WORD)
    return Yard(
        states=copy_of(fleet.first_states),
        free_bays=fleet.free_bays.copy(),
        accounts=copy_of(fleet.accounts),
        months=np.zeros(fleet.months + MONTHS_AFTER, MONTH),
        log=np.zeros(0, EVENT),
        log_starts=np.zeros(0, np.int64),
        logged_levels=np.full(len(fleet.policies), NO_LEVELS, np.int64),
        watched_states=np.zeros(0, STATE),
        counts=np.array([(0, 0, 0, 0, NOBODY, 0)], COUNTS),
        posts=np.zeros(jobs, POST),
        queue=np.zeros(vehicles, np.int32),
        places=np.zeros(vehicles, PLACE),
        unrun=np.zeros(jobs, np.int32),
        line=np.zeros(vehicles, np.int32),
        agenda=np.zeros((LONGEST_MONTH, 2, words), np.int64),
        free=np.zeros((types, words), np.int64),
        free_count=np.zeros(types, np.int64),
        mishaps=np.zeros(vehicles, MISHAPS),
    )
