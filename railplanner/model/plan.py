"""A plan: who runs what in each month, and the visits that it brings forward."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from railplanner.model.dates import Month
from railplanner.model.rows import Booking, Lock
from railplanner.text import tr

SPARE = -1

Grid = NDArray[np.int16]


@dataclass(frozen=True, eq=False)
class Plan:
    """`grid[vehicle, month]` is an index into `jobs`, or `SPARE`.

    A plan carries its own names and start, so that it still reads right after the project changes.
    """

    start: Month
    vehicles: tuple[str, ...]
    jobs: tuple[str, ...]
    grid: Grid
    bookings: tuple[Booking, ...] = ()

    def __post_init__(self) -> None:
        given = np.asarray(self.grid)
        if given.ndim != 2 or len(given) != len(self.vehicles):
            raise ValueError(tr("a plan's grid needs one row for each vehicle", code="bad_plan"))
        if given.size and not (given.min() >= SPARE and given.max() < len(self.jobs)):
            raise ValueError(
                tr("a plan's grid refers to a job that the plan does not name", code="bad_plan")
            )
        grid = np.array(given, dtype=np.int16, order="C")
        grid.flags.writeable = False
        object.__setattr__(self, "grid", grid)

    @property
    def months(self) -> int:
        return int(self.grid.shape[1])

    @property
    def locks(self) -> tuple[Booking, ...]:
        return tuple(booking for booking in self.bookings if isinstance(booking, Lock))

    def job(self, vehicle: int, month: int) -> str | None:
        index = int(self.grid[vehicle, month])
        return None if index == SPARE else self.jobs[index]

    def __eq__(self, other: object) -> bool:
        return self is other or (
            isinstance(other, Plan)
            and (self.start, self.vehicles, self.jobs) == (other.start, other.vehicles, other.jobs)
            and set(self.bookings) == set(other.bookings)
            and np.array_equal(self.grid, other.grid)
        )

    def __hash__(self) -> int:
        return hash((self.start, self.vehicles, self.jobs, self.grid.tobytes()))
