"""Kernels of its own, in another process, so that they stay out of the product's cache."""

import os
import subprocess
import sys

from tests.builders import CASES

SOURCE = """
from typing import NamedTuple
import numpy as np
from railplanner.jit import inlined, inner, kernel, share_compiled, shared
from railplanner.jit.reference import by_reference

class Inner(NamedTuple):
    values: np.ndarray
    step: int

class Outer(NamedTuple):
    first: Inner
    second: Inner
    factors: tuple

@shared
def twice(number):
    return 2 * number

@inlined
def add_step(own):
    own.values[0] += twice(own.step)

@inner
def add_steps(both):
    add_step(both.first)
    add_step(both.second)
    return both.factors[1] * both.second.values[0]

@kernel
def one(both):
    return add_steps(by_reference(both))

@kernel
def other(both):
    add_step(by_reference(both).first)
    return one(both)

both = Outer(Inner(np.zeros(1), 1), Inner(np.zeros(1), 10), (0.5, 3.0))
shares = [share_compiled()]
for call in (one, other):
    print(call(both), both.first.values[0])
    shares.append(share_compiled())
print(twice(4), shares)
"""


def test_kernels_share_callees_change_arrays_through_a_reference_and_tell_their_progress(tmp_path):
    (tmp_path / "program").mkdir()
    (program := tmp_path / "program" / "small.py").write_text(SOURCE)
    own = {"RAILPLANNER_CACHE": str(tmp_path / "cache"), "PYTHONPATH": str(CASES.parent.parent)}
    for shares in ([0.0, 0.75, 1.0], [0.0, 0.0, 0.0]):  # the second time, from the cache
        printed = subprocess.check_output(
            [sys.executable, program], env=os.environ | own, text=True
        )
        assert printed.splitlines() == ["60.0 2.0", "120.0 6.0", f"8 {shares}"]
