"""When a visit ends, and whether it holds a bay. Python calls these too, also on whole arrays."""

from typing import Any

from railplanner.jit import shared
from railplanner.simulation.arrays.records import Record


@shared
def end_of(mode: Record, day: Any) -> Any:
    """The morning on which a visit that starts on `day` is over, but for its part of a day."""
    return day + mode["days"]


@shared
def holds_bay(event: Record) -> Any:
    return event["bay_until"] > event["start"]
