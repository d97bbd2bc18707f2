"""How good and how steady auto's plans for the least total cost are, on made-up fleets."""

import threading
from dataclasses import asdict, replace
from statistics import mean, median

import numpy as np

import railplanner
from railplanner import simulate, solve
from railplanner.simulation.arrays.scenarios import Scenarios
from railplanner.solvers import warm_up
from railplanner.solvers.requests import suitable_seconds
from tests.builders import CASES
from tests.generator import REPORTING_SEEDS, generated_fleet, with_tolerance

SEEDS = range(5)
NAMES = ("rental", "units-50", "locos-150")


def case(name):
    return railplanner.import_tables(CASES / name).project


def saving(project, run):
    return simulate(project).figures.total_cost - run.figures.total_cost


def changed_share(run):
    return run.figures.reassignments / run.plan.grid.size


def has_bow_wave(project, run):
    ours, theirs = (simulate(project, plan).replay.carried_on() for plan in (run.plan, None))
    return ours.waiting_days > theirs.waiting_days or ours.hire_cost > theirs.hire_cost


def varied_total(project, run):
    """The mean total with km ±5%."""
    replay = simulate(project, run.plan).replay
    draws = Scenarios(replay.fleet, np.random.default_rng(0), 5)
    return mean(replay.under(draws.draw()).figures().total_cost for _ in range(300))


def describe(project, runs):
    totals = sorted(run.figures.total_cost / 1e6 for run in runs)
    return (
        f"median {median(totals):.2f} million ({totals[0]:.2f} to {totals[-1]:.2f}); at most "
        f"{max(map(changed_share, runs)):.1%} change job; "
        f"{sum(has_bow_wave(project, run) for run in runs)} with a bow wave"
    )


def cases():
    for name in NAMES:
        project = case(name)
        runs = [solve(project, seconds=10, seed=seed) for seed in SEEDS]
        middle = sorted(runs, key=lambda run: run.figures.total_cost)[len(runs) // 2]
        print(f"{name}: {describe(project, runs)}")
        varied = [varied_total(project, run) / 1e6 for run in runs]
        print(f"  with km ±5%: {median(varied):.2f} ({min(varied):.2f} to {max(varied):.2f})")
        for outcome in (simulate(project), simulate(project, middle.plan)):
            after = outcome.replay.carried_on()
            print(" ", asdict(outcome.figures), after, len(outcome.plan.bookings), flush=True)


def undispatched():
    for name in NAMES:
        project = case(name)
        workshops = tuple(replace(row, queue=False) for row in project.workshops)
        project = replace(project, stand_in_days=None, workshops=workshops)
        runs = [solve(project, seconds=10, seed=seed) for seed in SEEDS[:3]]
        first = simulate(project).figures
        print(
            f"{name}, from {first.total_cost / 1e6:.2f} million and {first.overload_days} days of "
            f"overload: {describe(project, runs)}; overload "
            f"{[run.figures.overload_days for run in runs]}",
            flush=True,
        )


def stopped_after_a_second(project, seed):
    warm_up()
    cancel = threading.Event()
    threading.Timer(1, cancel.set).start()
    return solve(project, seconds=60, seed=seed, cancel=cancel)


def budgets():
    for name in NAMES:
        project = case(name)
        runs = [stopped_after_a_second(project, seed) for seed in SEEDS]
        print(f"{name}, Stop after 1 s of 60: {describe(project, runs)}", flush=True)
        for seconds in (1, 3, 30):
            runs = [solve(project, seconds=seconds, seed=seed) for seed in SEEDS[:3]]
            print(f"{name}, {seconds} s: {describe(project, runs)}", flush=True)


def generated():
    shares = []
    for seed in REPORTING_SEEDS[:12]:
        project = generated_fleet(seed)
        run = solve(project, seconds=suitable_seconds(project))
        shares.append(share_saved(project, run))
        print(
            f"fleet {seed}, {len(project.vehicles)} vehicles, {run.seconds:.0f} s: saves "
            f"{shares[-1]:.1%}; {changed_share(run):.1%} change job; "
            f"bow wave: {has_bow_wave(project, run)}",
            flush=True,
        )
    print(f"median saving {median(shares):.1%}")


def steps():
    for name in NAMES:
        project, found = case(name), []
        total = simulate(project).figures.total_cost
        for seed in SEEDS[:3]:
            run, tolerant = solve(project, seed=seed), with_tolerance(project)
            found.append(
                (
                    saving(project, run) / total,
                    1 - run.steps.slots_booked.total_cost / total,
                    saving(project, solve(project, seed=seed, keep_jobs=True)) / total,
                    share_saved(tolerant, solve(tolerant, seed=seed)),
                )
            )
        labels = "in all", "its middle step", "with the jobs kept", "in all, with a tolerance"
        shares = zip(labels, np.median(found, axis=0), strict=True)
        print(f"{name}:", "; ".join(f"{label} {share:.1%}" for label, share in shares), flush=True)


def share_saved(project, run):
    return saving(project, run) / simulate(project).figures.total_cost


def large(seeds=(151, *REPORTING_SEEDS[:5]), times=15):
    """A larger fleet's baseline has less bad luck to mend, as its vehicles share more bays and
    spares. So it also tells how the cost of a vehicle falls with the size, before any search."""
    for seed in seeds:
        both = generated_fleet(seed, 100), generated_fleet(seed, 100, times)
        runs = [solve(each, seconds=suitable_seconds(each)) for each in both]
        few, many = map(share_saved, both, runs)
        totals = [simulate(each).figures.total_cost / len(each.vehicles) for each in both]
        print(
            f"kind {seed}: 100 vehicles save {few:.2%}, and {100 * times} {many:.2%} in "
            f"{runs[1].seconds:.0f} s, or {many / few:.0%} as much. For each vehicle, their "
            f"baseline costs {totals[1] / totals[0]:.1%} and their plan "
            f"{totals[1] * (1 - many) / totals[0] / (1 - few):.1%} as much; "
            f"bow wave: {has_bow_wave(both[1], runs[1])}",
            flush=True,
        )


def largest():
    large(REPORTING_SEEDS[:2], 50)
