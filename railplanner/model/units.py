"""From the planner's units to the whole numbers that the simulator counts in."""

import math

METRES_PER_KM = 1_000
MINUTES_PER_DAY = 1_440
CENTS = 100
DAYS_PER_YEAR = 365
RATE_KM = 100_000  # that a rate of failures is given for
_BEYOND_ANY_LIMIT = 1e18


def _whole(value: float) -> int:
    """The checks compute with cells that they have yet to refuse, so none may overflow."""
    return round(
        value if abs(value) < _BEYOND_ANY_LIMIT else math.copysign(_BEYOND_ANY_LIMIT, value)
    )


def metres(km: float) -> int:
    """Hours are counted in thousandths too, so this serves both counters."""
    return _whole(km * METRES_PER_KM)


def minutes(days: float) -> int:
    return _whole(days * MINUTES_PER_DAY)


def cents(money: float) -> int:
    return _whole(money * CENTS)
