"""A random generator whose state is a field of a record, so that it is never hidden in a thread."""

from typing import Any

import numpy as np

from railplanner.jit import inlined
from railplanner.simulation.arrays.records import Record

# The constants of SplitMix64.
_INCREMENT = np.uint64(0x9E3779B97F4A7C15)
_FIRST, _SECOND = np.uint64(0xBF58476D1CE4E5B9), np.uint64(0x94D049BB133111EB)


def seed_of(*keys: int) -> np.uint64:
    return np.uint64(np.random.SeedSequence(keys).generate_state(1, np.uint64)[0])


@inlined
def uniform(owner: Record) -> Any:
    """From 0 up to but not including 1. `owner.random` is the state."""
    owner.random += _INCREMENT
    bits = owner.random
    bits = (bits ^ (bits >> np.uint64(30))) * _FIRST
    bits = (bits ^ (bits >> np.uint64(27))) * _SECOND
    return np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11)) * 2.0**-53


@inlined
def below(owner: Record, count: Any) -> Any:
    return np.int64(uniform(owner) * count)
