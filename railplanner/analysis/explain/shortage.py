"""When the fleet is short: the whole days on which a job is not run, and why."""

from collections.abc import Iterator
from enum import IntEnum
from typing import Any

import numpy as np
from numpy.typing import NDArray

from railplanner.model import SPARE
from railplanner.simulation import Outcome
from railplanner.simulation.arrays.records import NOT_RUNNING, STAND_IN, WAIT
from railplanner.text import tr, trn


class Reason(IntEnum):
    NONE = 0  # the job is run, or does not exist then
    IN_WORKSHOP = 1
    WAITING = 2
    NO_VEHICLE = 3


class Shortage:
    def __init__(self, outcome: Outcome) -> None:
        self._outcome = outcome
        self._starts = outcome.month_starts
        self.reasons = _reasons(outcome)  # [job, day]
        self.by_day = np.count_nonzero(self.reasons, axis=0)  # the jobs that are not run
        self.by_month = np.add.reduceat(self.by_day, self._starts[:-1])  # the days not run

    @property
    def hire_while_waiting(self) -> int:
        """In hundredths."""
        job, day = np.nonzero(self.reasons == Reason.WAITING)
        month = np.searchsorted(self._starts, day, side="right") - 1
        return int(sum(self._outcome.replay.fleet.work["hire"][month, job + 1].tolist()))

    def in_words(self) -> str:
        days, worst = int(np.count_nonzero(self.by_day)), int(self.by_month.argmax())
        if not days:
            return tr("Every job is run on every day.")
        return trn(
            "The fleet is short on {days} of {count} day, and most in {month}.",
            "The fleet is short on {days} of {count} days, and most in {month}.",
            len(self.by_day),
            days=days,
            month=self._outcome.project.start + worst,
        )

    def gaps(self, least_days: int) -> Iterator[tuple[int, int, int, Reason]]:
        """A job, the day of the horizon from which it is not run, for how many days, and why."""
        edges = np.diff(self.reasons != Reason.NONE, axis=1, prepend=False, append=False)
        jobs, days = np.nonzero(edges)
        starts, lengths = days[::2], days[1::2] - days[::2]
        found = np.column_stack([jobs[::2], starts, lengths])
        for job, start, length in found[lengths >= least_days].tolist():
            yield job, start, length, Reason(self.reasons[job, start])


def _away(outcome: Outcome) -> NDArray[np.int8]:
    """[vehicle, day]: IN_WORKSHOP or WAITING."""
    fleet, waits = outcome.replay.fleet, outcome.events(WAIT)
    steps = np.zeros((len(fleet.vehicles), fleet.days + 1), np.int8)

    def mark(spans: NDArray[Any], ends: NDArray[Any], reason: int) -> None:
        np.add.at(steps, (spans["vehicle"], spans["start"]), reason)
        np.add.at(steps, (spans["vehicle"], np.minimum(ends, fleet.days)), -reason)

    for visits in (outcome.under_way, outcome.visits):
        whole = visits[visits["days"] >= 1]
        mark(whole, whole["back"], int(Reason.IN_WORKSHOP))
    mark(waits, waits["end"], int(Reason.WAITING))
    return np.cumsum(steps[:, :-1], axis=1, dtype=np.int8)


def _reasons(outcome: Outcome) -> NDArray[np.int8]:
    fleet, away = outcome.replay.fleet, _away(outcome)
    reasons = np.zeros((len(outcome.plan.jobs), fleet.days), np.int8)
    for month, jobs in enumerate(outcome.plan.grid.T):
        days, has_job = slice(*fleet.month_starts[month : month + 2]), jobs != SPARE
        reasons[fleet.work["types"][month, 1:] != NOT_RUNNING, days] = Reason.NO_VEHICLE
        reasons[jobs[has_job], days] = away[has_job, days]
    for job, start, end in outcome.events(STAND_IN)[["job", "start", "end"]].tolist():
        reasons[job, start:end] = Reason.NONE
    return reasons
