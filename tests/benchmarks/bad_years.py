"""What planning gains when km vary, vehicles fail and visits overrun."""

from statistics import median

import railplanner
from railplanner import sensitivity, solve
from railplanner.model.edits.what_if import with_typical_risks
from tests.benchmarks.timing import timed
from tests.generator import REPORTING_SEEDS, generated_fleet

BAD = {"robust": 5, "drift": 3}


def scenarios():
    project = with_typical_risks(railplanner.example())
    plan = solve(project, seconds=2).plan
    for threads in (1, 2):
        times = (timed(sensitivity, project, plan, drift=3, threads=threads)[0] for _ in range(3))
        print(f"1,000 scenarios of the example on {threads}: {median(times):.2f} s")


def slack():
    """Plain and robust plans, on 500 scenarios that no search saw."""
    fleets = [railplanner.example(), *(generated_fleet(seed, 60) for seed in REPORTING_SEEDS[:4])]
    for place, project in enumerate(map(with_typical_risks, fleets)):
        for name, how in (("plain", {}), ("robust", BAD)):
            runs = [
                solve(project, seconds=10, seed=seed, **how) for seed in range(1 if place else 3)
            ]
            results = [sensitivity(project, run.plan, drift=3, scenarios=500) for run in runs]
            totals = [round(result.plan.mean.total_cost / 1e6, 2) for result in results]
            waits = [round(result.plan.mean.waiting_days) for result in results]
            theirs = results[0].baseline.mean
            print(
                f"{project.name}, {name}: planned "
                f"{[round(r.figures.total_cost / 1e6, 2) for r in runs]}, "
                f"mean {totals} million, {waits} days waited; baseline "
                f"{theirs.total_cost / 1e6:.2f} and {theirs.waiting_days:.0f}",
                flush=True,
            )
