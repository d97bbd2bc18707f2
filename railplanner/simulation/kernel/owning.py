"""What it costs to have a vehicle or a bay for a month."""

from typing import Any

from railplanner.jit import shared


@shared
def twelfth(yearly: Any, month_of_year: Any) -> Any:
    """In whole hundredths, so that any twelve months add up to the year's."""
    return yearly * (month_of_year + 1) // 12 - yearly * month_of_year // 12
