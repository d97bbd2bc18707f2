"""What the rules on workshops cost in speed, and what the search makes of an outside workshop."""

from dataclasses import replace
from statistics import median

import numpy as np

from railplanner import example, simulate, solve
from tests.benchmarks.fleets import case
from tests.benchmarks.timing import timed
from tests.generator import REPORTING_SEEDS, generated_fleet, real_fleet, with_outside


def all_rules(turns=60):
    """A fleet with all of them, against the same fleet before it got any."""
    pairs = [("coastal", example("coastal"), example("regional"))]
    pairs += [(f"fleet {n}", real_fleet(n), generated_fleet(n)) for n in REPORTING_SEEDS[:12]]
    ratios = []
    for name, *both in pairs:
        replays = [simulate(fleet).replay for fleet in both]
        times = np.array([[timed(replace(r).figures)[0] for r in replays] for _ in range(turns)])
        ratios.append(np.median(times[:, 0] / times[:, 1]))
        print(f"{name}, {len(both[0].vehicles)} vehicles: {ratios[-1]:.2f} times as long")
    print(f"generated: median {median(ratios[1:]):.2f}, most {max(ratios[1:]):.2f}")


def outside(seeds=REPORTING_SEEDS[:6], seconds=10, turns=3, with_cases=True):
    """The plans with an outside workshop, against the best of those without it."""
    fleets = [("rental", case("rental"))] if with_cases else []
    for name, fleet in fleets + [(f"fleet {seed}", generated_fleet(seed)) for seed in seeds]:
        cases = fleet, *(with_outside(fleet, len(fleet.vehicles), waits) for waits in (True, False))
        without, *others = (
            [solve(own, seconds=seconds, seed=n).figures.total_cost for n in range(turns)]
            for own in cases
        )
        after_a_wait, at_once = (
            f"{median(own) / min(without) - 1:+.1%} (most {max(own) / min(without) - 1:+.1%})"
            for own in others
        )
        spread = max(without) / min(without) - 1
        print(
            f"{name}, {len(fleet.vehicles)} vehicles: seeds spread {spread:.1%}; "
            f"after a wait {after_a_wait}; at once {at_once}",
            flush=True,
        )
