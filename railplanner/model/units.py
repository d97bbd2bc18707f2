"""From the planner's units to the whole numbers that the simulator counts in."""

METRES_PER_KM = 1_000
MINUTES_PER_DAY = 1_440
CENTS = 100
DAYS_PER_YEAR = 365
RATE_KM = 100_000  # that a rate of failures is given for


def metres(km: float) -> int:
    """Hours are counted in thousandths too, so this serves both counters."""
    return round(km * METRES_PER_KM)


def minutes(days: float) -> int:
    return round(days * MINUTES_PER_DAY)


def cents(money: float) -> int:
    return round(money * CENTS)
