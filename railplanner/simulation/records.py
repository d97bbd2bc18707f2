"""The records that kernels work on. Days count from the horizon's start; distances are metres,
times minutes, and money hundredths."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from railplanner.model.limits import MAX_DAYS, MAX_LEVELS, MAX_LIMIT_MONTHS, MAX_MONTHS

Record: TypeAlias = Any
Records: TypeAlias = NDArray[Any]

NEVER = 1 << 30
NO_KM_LIMIT = 1 << 56
NO_POOL = -1
FREE = -2  # in a table of pins: not pinned

BY_TIME, BY_KM, BY_BOOKING, UNDER_WAY = range(4)

# A visit may end long after the horizon, and its next due date lies later still.
_LAST_RETURN = MAX_MONTHS + 2 * (MAX_DAYS // 28 + 1)
CALENDAR_MONTHS = _LAST_RETURN + MAX_LIMIT_MONTHS + 2
CALENDAR_DAYS = _LAST_RETURN * 31

CALENDAR = np.dtype(
    [("month_start", "i4", CALENDAR_MONTHS), ("month_of", "i2", CALENDAR_DAYS)], align=True
)

POLICY = np.dtype(
    [
        ("levels", "i8"),
        # 1 if the first level takes under a day and can be counted in closed form, else 0.
        ("light", "i8"),
        ("light_days", "i8"),  # its time limit, or more than a month if that is in months
        ("stay_levels", "i8"),  # a bit for each level whose visits are stays: they take a bay
        ("km_limit", "i8", MAX_LEVELS),
        ("cost", "i8", MAX_LEVELS),
        ("step", "i8", MAX_LEVELS),
        ("limit_months", "i4", MAX_LEVELS),
        ("limit_days", "i4", MAX_LEVELS),  # added after the months; early days are taken off
        ("whole_days", "i4", MAX_LEVELS),
        ("remainder", "i4", MAX_LEVELS),
        ("advance_days", "i4", MAX_LEVELS),
        ("pool", "i4", MAX_LEVELS),
        # A visit so many days before a planned booking meets it. 0, except under varied mileage.
        ("grace_days", "i4", MAX_LEVELS),
    ],
    align=True,
)

VEHICLE = np.dtype(
    [
        ("policy", "i4"),
        ("type", "i4"),
        ("first_month", "i4"),
        ("end_month", "i4"),
        ("first_day", "i4"),
        ("end_day", "i4"),
        ("job_before", "i4"),  # FREE when it is not known
    ],
    align=True,
)

# One job in one month. Column 0 of a table of these stands for no job, so job j is at j + 1.
WORK = np.dtype([("hire", "i8"), ("metres", "i4"), ("types", "i4")], align=True)
NOT_RUNNING = 0  # the set of types that a job has in a month in which it does not run

# A vehicle on one morning, and what it has cost up to then.
STATE = np.dtype(
    [
        ("odometer", "i8"),  # the gain since the first day
        ("cost", "i8"),
        ("hire", "i8"),
        ("downtime", "i8"),
        ("day", "i4"),
        ("away_until", "i4"),
        ("remainder", "i4"),  # minutes still to lose on the day it is back
        ("visits", "i4"),
        ("logged", "i8"),
        ("km_end", "i8", MAX_LEVELS),  # the odometer at which each level reaches its limit
        ("due", "i4", MAX_LEVELS),
        ("back", "i4", MAX_LEVELS),
        ("met_until", "i4", MAX_LEVELS),  # bookings before this day are met
    ],
    align=True,
)

# `planned` is 1 for a visit that a plan brings forward, and 0 for one of the project's own.
BOOKING = np.dtype([("day", "i4"), ("level", "i4"), ("planned", "i4")])

LOG = np.dtype(
    [
        ("metres", "i8"),
        ("start", "i4"),
        ("back", "i4"),
        ("vehicle", "i4"),
        ("pool", "i2"),
        ("level", "i1"),
        ("trigger", "i1"),
    ],
    align=True,
)
# Which visits to log is a set of levels, a bit for each.
LOG_NOTHING, LOG_ALL = 0, -1
