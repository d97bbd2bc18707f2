"""What the benchmarks share."""

import resource
import time

import numpy as np


def timed(work, *arguments, **more):
    began = time.perf_counter()
    result = work(*arguments, **more)
    return time.perf_counter() - began, result


def side_by_side(one, other, turns=60):
    """The median seconds of each, taking turns, and the median of their ratios. Both must give
    the same result."""
    times = []
    for _ in range(turns + 1):
        (first, result), (second, same) = timed(one), timed(other)
        assert result == same, (result, same)
        times.append((first, second, first / second))
    return np.median(times[1:], axis=0)


def peak_megabytes():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
