"""Visits that the next one makes needless, and the offer to merge them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railplanner.model.checks.notice import Notice
from railplanner.model.merging import with_usual_merging
from railplanner.simulation import Outcome
from railplanner.text import tr, trn

_REPEATED_DAYS = 56
_JUST_BEFORE_DAYS = 28
_WORTH_AN_OFFER = 3  # such pairs


class ClosePairs(NamedTuple):
    """Of visits that are heavy or take a day, the `second` of which makes the `first` needless."""

    first: NDArray[Any]
    second: NDArray[Any]


def close_pairs(outcome: Outcome) -> ClosePairs:
    fleet = outcome.replay.fleet
    visits = outcome.visits[outcome.is_heavy(outcome.visits) | (outcome.visits["days"] >= 1)]
    first, second = visits[:-1], visits[1:]
    gap = second["start"] - first["back"]
    policy = fleet.vehicles["policy"][second["vehicle"]]
    includes = fleet.policies["includes"][policy, second["level"]] >> first["level"] & 1
    is_close = (first["vehicle"] == second["vehicle"]) & (includes == 1)
    is_same = first["level"] == second["level"]
    repeated = is_same & (gap <= _REPEATED_DAYS) & (second["used"] < 0.5)
    needless = ~is_same & (gap <= _JUST_BEFORE_DAYS) & (gap < _usual_gaps(first, fleet.days) / 4)
    chosen = is_close & (repeated | needless)
    return ClosePairs(first[chosen], second[chosen])


def _usual_gaps(visits: NDArray[Any], days: int) -> NDArray[np.float64]:
    """For each visit, the mean days between its vehicle's visits of that level."""
    keys = visits["vehicle"].astype(np.int64) << 8 | visits["level"]
    _, groups, counts = np.unique(keys, return_inverse=True, return_counts=True)
    gaps: NDArray[np.float64] = days / counts[groups]
    return gaps


def merging_notice(baseline: Outcome) -> Notice | None:
    """Only pairs count that the usual merging has not been tried on."""
    project, merged = baseline.project, with_usual_merging(baseline.project)
    if merged is project:
        return None
    first, second = close_pairs(baseline)
    policy = baseline.replay.fleet.policies[["merging", "gathering"]][
        baseline.replay.fleet.vehicles["policy"][second["vehicle"]]
    ]
    is_tried = (policy["merging"] >> second["level"]) & (policy["gathering"] >> first["level"]) & 1
    chosen = (first["level"] != second["level"]) & (is_tried == 0)
    count = int(chosen.sum())
    if count < _WORTH_AN_OFFER and not baseline.is_heavy(first[chosen]).any():
        return None
    return Notice(
        trn(
            "{count} visit in the baseline comes just before a heavier one, which makes it "
            "needless.",
            "{count} visits in the baseline come just before a heavier one, which makes them "
            "needless.",
            count,
        ),
        tr("Merge such visits"),
        tr(
            "Give the heavier levels merge_days, and set merge_short_visits if durations are blank."
        ),
        with_usual_merging,
    )
