"""The records that kernels work on. Days count from the horizon's start; km and hours are in
thousandths, times in minutes, and money in hundredths."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias, cast

import numpy as np
from numpy.typing import NDArray

from railplanner.model.costs import PARTS
from railplanner.model.limits import MAX_CHOICES, MAX_DAYS, MAX_LEVELS, MAX_LIMIT_MONTHS, MAX_MONTHS

Record: TypeAlias = Any
Records: TypeAlias = NDArray[Any]
Day: TypeAlias = int
Minutes: TypeAlias = int
Money: TypeAlias = int
Amount: TypeAlias = int  # of a counter: metres, or thousandths of an hour
Levels: TypeAlias = int  # a set of a policy's levels, with a bit for each
Choices: TypeAlias = int  # for each level, in CHOICE_BITS: the place of one of its modes

# numba compiles a function again for each width of integer, and each constant, that it is given.
whole = cast(Callable[[Any], int], np.int64)
truth = cast(Callable[[Any], bool], np.bool_)
# It also tests a signed index for being negative on every use.
unsigned = cast(Callable[[Any], int], np.uint64)

NEVER = 1 << 30
NO_LIMIT = 1 << 56
NO_SITE = NOBODY = -1
FREE = -2  # in a table of pins: not pinned
KM, HOURS, COUNTERS = range(3)
NO_LEVELS, ALL_LEVELS = 0, -1
CHOICE_BITS, FIRST_CHOICES = (MAX_CHOICES - 1).bit_length(), 0
MONTHS_AFTER = 12  # for which a plan can be carried on past its horizon

# A visit may end long after the horizon, and its next due date lies later still.
_LAST_RETURN = MAX_MONTHS + MONTHS_AFTER + 2 * (MAX_DAYS // 28 + 1)
CALENDAR_MONTHS = _LAST_RETURN + MAX_LIMIT_MONTHS + 2
CALENDAR_DAYS = _LAST_RETURN * 31

CALENDAR = np.dtype(
    [
        ("month_start", "i4", CALENDAR_MONTHS),
        ("month_of", "i2", CALENDAR_DAYS),
        ("discount", "f8", MAX_MONTHS + MONTHS_AFTER + 1),  # what a payment then is worth today
    ],
    align=True,
)

# The caps are numbered from 1: one for each year that the horizon touches, and the year after.
NO_CAP, MOST_CAPS = 0, MAX_MONTHS // 12 + 3
# The money of one month. Amounts are at the tables' prices.
ACCOUNT = np.dtype(
    [
        ("left", "i8"),  # of the cap; in a fleet, all that it holds
        ("set_aside", "i8"),  # of that, for the project's bookings and for return charges
        ("bay_cost", "i8"),
        ("price_level", "f8"),
        ("cap", "i4"),  # its number
        ("first_month", "i4"),  # of that cap
        ("until", "i4"),  # the day after its last
        ("month_of_year", "i4"),  # January being 0
    ],
    align=True,
)

# One way to have a level done.
MODE = np.dtype(
    [
        ("price", "i8"),
        ("transfer_price", "i8"),  # its part of that
        ("days", "i4"),  # whole ones, of work; only `kernel/modes.py` makes dates of them
        ("remainder", "i4"),
        ("site", "i4"),  # the workshop, or those that share their bays; NO_SITE for anywhere
        ("overrun", "f4"),  # as a share of the duration, in the mean
        ("calendar", "i4"),  # where its part of the table of working days begins, or EVERY_DAY
        ("transfer", "i2"),  # days each way
        ("turnaround", "i2"),
        ("after_days", "i2"),
        ("takes_bay", "i1"),
        ("queues", "i1"),  # for that bay
        ("usual_days", "i2"),  # calendar days for which the vehicle is away, in the mean
        ("most_days", "i2"),  # and at worst
    ],
    align=True,
)
EVERY_DAY = 0

POLICY = np.dtype(
    [
        ("levels", "i8"),
        ("counts_hours", "i8"),
        ("light_days", "i8"),  # the first level's time limit; more than a month if in months
        # Sets of levels.
        ("nested", "i8"),
        ("in_bays", "i8"),  # those whose visits may take a bay
        ("queueing", "i8"),  # and wait for one
        ("with_terms", "i8"),  # that have a choice of workshops, or one with terms or a calendar
        ("merging", "i8"),
        ("gathering", "i8"),  # whose visits others merge with
        ("tolerant", "i8"),
        ("ever_capped", "i8"),
        ("limit", "i8", (COUNTERS, MAX_LEVELS)),
        ("price", "i8", MAX_LEVELS),  # its own, whatever a workshop asks
        ("step", "i8", MAX_LEVELS),  # what its wear is worth: its price above the lighter levels'
        ("includes", "i4", MAX_LEVELS),  # the levels that its visit starts afresh
        ("limit_months", "i4", MAX_LEVELS),
        ("limit_days", "i4", MAX_LEVELS),  # added after the months; early days are taken off
        ("advance_days", "i4", MAX_LEVELS),
        ("merge_days", "i4", MAX_LEVELS),
        ("tolerance", "i4", MAX_LEVELS),  # in parts of WHOLE_SHARE
        ("capped", "i2", MOST_CAPS),  # the levels under each cap
        ("choices", "i2", MAX_LEVELS),  # how many modes it has
        ("modes", MODE, (MAX_CHOICES, MAX_LEVELS)),  # in the order in which they are tried
    ],
    align=True,
)
WHOLE_SHARE = 100_000

# In a revision: the two dates of a heavy visit that need no notice, and the worth of keeping one.
SLOT = np.dtype(
    [("level", "i2"), ("choice", "i2"), ("given", "i4"), ("forced", "i4"), ("worth", "f4")]
)
MOST_SLOTS = 24  # of one vehicle; later visits may move freely

VEHICLE = np.dtype(
    [
        ("policy", "i4"),
        ("type", "i4"),
        ("first_month", "i4"),
        ("end_month", "i4"),
        ("first_day", "i4"),
        ("end_day", "i4"),
        ("last_end_day", "i4"),  # the same, if the plan is carried on past the horizon
        ("job_before", "i4"),  # FREE when it is not known
        ("idle", "i4"),  # its row in the table of what a vehicle without a job does
        ("held", "i4"),  # the levels that have a booking to wait for, or to run on to
        ("light", "i4"),  # 1 if its first level's visits can be counted in closed form, else 0
        ("plain", "i4"),  # 1 if nested levels, by km and time, are all the rules that it has
        ("failure_rate", "f4"),  # in RATE_KM
        ("repair_days", "f4"),
        ("repair_cost", "i8"),
        ("yearly_cost", "i8"),
        ("leave_day", "i4"),  # the day after its last, if it is scrapped or returned; else NEVER
        ("return_level", "i4"),
        ("return_share", "i4"),  # of that level's interval that must be left; 0 without a condition
        ("spare_pace", "i4", COUNTERS),  # a day, after the horizon, if it has no job to keep
        # Only a revision fills these in.
        ("slotted", "i4"),  # the levels whose visits have slots
        ("slot_count", "i4"),
        ("agreed_until", "i4"),  # before this day, a visit without a slot has the stray price
        ("stray_price", "f4"),
        ("slots", SLOT, MOST_SLOTS),
    ],
    align=True,
)

# One job in one month. Column 0 of a table of these stands for no job, so job j is at j + 1.
WORK = np.dtype([("hire", "i8"), ("metres", "i4"), ("hours", "i2"), ("types", "i2")], align=True)
# In place of a set of types: a job that does not run in that month, and a vehicle in store.
NOT_RUNNING, STORED = 0, -1

# A vehicle on one morning, and what it has cost up to then.
STATE = np.dtype(
    [
        ("reading", "i8", COUNTERS),  # the gain since the first day
        ("next_limit", "i8", COUNTERS),  # the first reading at which it must be checked
        ("last_reset", "i8"),  # no visit above the light level had a higher odometer
        ("paid", "i8", PARTS),
        ("set_aside", "i8"),  # its part of the account's
        ("surcharge", "i8"),  # of its maintenance: what it has paid above the first choices
        ("wanted", "i8"),  # Choices: those of the levels that are `named`
        ("taken", "i8"),  # Choices: those of the levels' last visits
        ("timing", "f8"),  # what discounting adds to its payments, where it is simulated alone
        ("downtime", "i4"),
        ("stored", "i4"),  # minutes
        ("day", "i4"),
        ("next_due", "i4"),  # the first day on which it must be checked
        ("away_until", "i4"),  # while it waits, that is tomorrow
        ("away_since", "i4"),  # of its last visit `with_terms`
        ("remainder", "i4"),  # minutes to lose on the day it is back
        ("part_day", "i4"),  # minutes that earlier visits take from today
        ("waiting_since", "i4"),  # NEVER unless it waits
        ("unfunded_since", "i4"),  # NEVER unless that is for money
        ("stand_in_since", "i4"),  # NEVER unless it stands in
        ("visits", "i4"),
        ("stand_ins", "i4"),
        ("days_off", "i4"),  # whole days in the workshop or waiting
        ("days_waited", "i4"),
        ("days_unfunded", "i4"),  # among those
        ("unpriced_days", "i4"),  # days off while it held a job without a hire price
        ("logged", "i4"),
        ("next_booking", "i4"),  # the first that it has not taken up
        ("ignores_plan_from", "i4"),  # the plan's bookings from this one on
        ("slots_met", "i4"),  # a bit for each
        ("slot_worth", "f4"),  # theirs, less the stray prices
        ("job", "i2"),  # that it holds or stands in on, in a fleet's morning
        ("is_relieved", "i2"),  # its stand-in ends this morning
        # Sets of levels.
        ("under_way", "i2"),
        ("awaited", "i2"),
        ("booked", "i2"),  # whose booked date has come
        ("booked_firmly", "i2"),  # by the project, not the plan
        ("named", "i2"),  # by a booking that says where
        ("named_firmly", "i2"),  # by the project's
        ("overdue", "i2"),  # past whose limit it has run
        ("extended", "i2"),  # on an extension, not within tolerance
        ("written_off", "i2"),  # whose wear does not count
        ("charge_ahead", "i2"),  # whose price it will pay when it is returned after the horizon
        ("due", "i4", MAX_LEVELS),
        ("back", "i4", MAX_LEVELS),
        ("met_until", "i4", MAX_LEVELS),  # bookings before this day are met
        ("limit_at", "i8", (COUNTERS, MAX_LEVELS)),  # the reading at which each level is due
    ],
    align=True,
)

# A scenario's luck. A random time is its mean times `length`, plus `rounding`, cut to whole days.
_RANDOM_TIME = [("length", "f4"), ("rounding", "f4")]
OVERRUN = np.dtype(_RANDOM_TIME)
# Whoever runs the job that day fails, if its own rate of failures is above `threshold`.
FAILURE = np.dtype([("day", "i4"), ("job", "i4"), ("threshold", "f4"), *_RANDOM_TIME])

# Its `choice` is NOBODY unless it names a workshop.
BOOKING = np.dtype([("day", "i4"), ("level", "i4"), ("kind", "i2"), ("choice", "i2")])
# The project's own, without or with what to do until then; and a visit that a plan brings forward.
FIRM, WAIT_FOR_IT, RUN_UNTIL_IT, PLANNED = range(4)

EVENT = np.dtype(
    [
        ("used", "i8", COUNTERS),  # since the level's last visit
        ("price", "i8"),
        ("start", "i4"),
        ("end", "i4"),
        ("bay_from", "i4"),
        ("work_until", "i4"),  # then the vehicle leaves the bay
        ("bay_until", "i4"),  # `bay_from`, if it holds no bay
        ("waited", "i4"),
        ("share", "f4"),  # of the level's interval that was used
        ("remainder", "i2"),  # ALONGSIDE for a task whose days another visit counts
        ("site", "i2"),  # where a visit takes place
        ("job", "i2"),
        ("vehicle", "i2"),
        ("level", "i1"),
        ("choice", "i1"),  # of the level's modes
        ("kind", "i1"),
    ],
    align=True,
)
ALONGSIDE = -1
# The kinds of event. Those below WAIT are visits, by their trigger.
BY_TIME, BY_KM, BY_BOOKING, UNDER_WAY, BY_HOURS, BY_MERGING = range(6)
# A MONEY_WAIT marks days of a WAIT. The project's booking for its start is MET_EARLY on its end.
WAIT, STAND_IN, LAPSE, TOLERANCE, EXTENSION, UNUSED, MONEY_WAIT, MET_EARLY = range(16, 24)


class Duty(NamedTuple):
    """All that decides what happens to one vehicle."""

    calendar: Record
    vehicle: Record
    policy: Record
    planned: Records  # [month, job + 1]: WORK, at the mileages that the plan was made for
    jobs: Records  # [month]
    bookings: Records  # by date
    free_bays: Records  # [site, day]; without any rows, there is always room
    # [site, day]: when one who comes that day gets a bay. Only a search's estimate has any rows.
    queue_ends: Records
    working_days: Records  # see `arrays/workshops.py`
    account: Record
    log: Records  # events are counted in the state, and written as far as there is room
    logged_levels: Levels
    # Where this is a constant True, the compiler leaves out the rules that cannot apply: those of
    # hours, bookings, bays, caps, merging, tolerance and storage.
    is_plain: bool
