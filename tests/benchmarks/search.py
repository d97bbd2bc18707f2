"""How good auto's plans are, beyond the tables that `railplanner bench` makes."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from statistics import mean, median

import railplanner
from railplanner import Objective, solve
from railplanner.analysis.compare.experiment import Trial, paper_cases, run_trial
from railplanner.model.paper_fleets import paper_fleet
from railplanner.solvers import warm_up
from tests.benchmarks.timing import peak_megabytes

SEEDS = range(3)
LADDER = (0.03, 0.1, 0.3, 0.9, 3.0)


def gain(project, run):
    return run.objective.gain(
        *(run.objective.value_of(f) for f in (run.figures, railplanner.simulate(project).figures))
    )


def race():
    """One thread each. GARDX takes so long that it runs once a case, two cases at a time."""
    warm_up("gardx")
    cases = [case for case in paper_cases() if case.fleet.endswith("-10")]

    def trial(case, solver, seconds, seed):
        return case.gain(run_trial(case, Trial(case.name, solver, seconds, 1, seed)).value)

    with ThreadPoolExecutor(2) as pool:
        runs = {case: pool.submit(trial, case, "gardx", 90, 0) for case in cases}
    needed, shares = [], []
    for case in cases:
        theirs = runs[case].result()
        reached = (
            s for s in LADDER if median(trial(case, "auto", s, seed) for seed in SEEDS) >= theirs
        )
        needed.append(next(reached, float("inf")))
        share = theirs / case.gain(case.paper_gardx)
        shares += [share] * (case.objective is Objective.COST)
        print(
            f"{case.name}: GARDX gains {theirs:g} ({share:.0%} of the paper's); auto needs "
            f"{needed[-1]} s",
            flush=True,
        )
    print(
        f"median time: {median(needed)} s; GARDX's median share of the paper's cost gain: "
        f"{median(shares):.0%}"
    )


def threads():
    ratios, shares = [], {1: [], 2: []}
    for case in paper_cases(["120"]):
        results = {n: [] for n in shares}
        for seed in SEEDS:
            for n in results:
                results[n].append(run_trial(case, Trial(case.name, "auto", 3, n, seed)))
        ratios.append(
            median(
                two.evaluations / one.evaluations
                for one, two in zip(*results.values(), strict=True)
            )
        )
        for n in shares:
            shares[n].append(
                median(case.gain(result.value) for result in results[n])
                / case.gain(case.best_known)
            )
        print(
            f"{case.name}: {ratios[-1]:.2f} times the evaluations; gain {shares[1][-1]:.1%} and "
            f"{shares[2][-1]:.1%}",
            flush=True,
        )
    print(
        f"median ratio {median(ratios):.2f}; mean gain {mean(shares[1]):.1%} and "
        f"{mean(shares[2]):.1%}"
    )


def huge():
    for size in (200, 2_000):
        project = paper_fleet("skoda", size, 180)
        run = solve(project, "auto", "cost", seconds=10)
        print(
            f"{size} vehicles: {run.seconds / run.evaluations * 1e6:.1f} µs an evaluation; gain "
            f"{gain(project, run) / size:,.0f} a vehicle"
        )
    cancel, stopped = threading.Event(), []
    threading.Timer(3, lambda: (stopped.append(time.perf_counter()), cancel.set())).start()
    solve(project, seconds=60, cancel=cancel)
    print(f"Stop answers in {time.perf_counter() - stopped[0]:.2f} s")
    print(f"peak memory {peak_megabytes():.0f} MB")


def robust():
    project = paper_fleet("dragon", 10, 180)
    for percent, seconds in ((0, 10), (5, 30)):
        runs = [
            solve(project, "auto", "cost", seconds=seconds, seed=seed, robust=percent)
            for seed in SEEDS
        ]
        results = sorted(
            (railplanner.sensitivity(project, run.plan, "cost") for run in runs),
            key=lambda r: r.mean,
        )
        middle = results[1]
        print(
            f"robust {percent}: planned {middle.planned_saving:,.0f}, mean {middle.mean:,.0f}, "
            f"chance {middle.chance:.0%}",
            flush=True,
        )
