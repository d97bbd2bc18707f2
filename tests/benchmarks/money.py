"""What a cap costs, and what the search makes of vehicles that leave."""

from dataclasses import replace
from statistics import median

from railplanner import Month, simulate, solve, sweep
from railplanner.analysis.compare.cap_sweep import lowest_cap
from railplanner.analysis.compare.flat_caps import caps_needed, with_flat_cap
from railplanner.analysis.withdrawals import last_overhauls
from tests.benchmarks.fleets import case
from tests.generator import REPORTING_SEEDS, generated_fleet


def fleets(seeds):
    yield from ((name, case(name), 3) for name in ("rental", "locos-150"))
    yield from ((f"fleet {seed}", generated_fleet(seed), 1) for seed in seeds)


def middle(project, seeds):
    runs = (solve(project, seconds=10, seed=seed) for seed in range(seeds))
    return sorted(runs, key=lambda run: run.figures.total_cost)[seeds // 2]


def halfway_cap():
    """Against a free plan, with the cap halfway between its mean year and its peak."""
    excess = []
    for name, project, seeds in fleets(REPORTING_SEEDS[:12]):
        free = middle(project, seeds)
        mean, peak = caps_needed(project, free.plan, (), None)
        capped = with_flat_cap(project, (mean + peak) / 2, ())
        ours, theirs = middle(capped, seeds).figures, simulate(capped).figures
        excess.append(ours.total_cost / free.figures.total_cost - 1)
        print(
            f"{name}, {len(project.vehicles)} vehicles: cap {(mean + peak) / 2e6:.2f} million "
            f"(mean {mean / 1e6:.2f}, peak {peak / 1e6:.2f}); "
            f"free {free.figures.total_cost / 1e6:.2f}, capped {ours.total_cost / 1e6:.2f}, "
            f"or {excess[-1]:+.1%}, with {ours.money_waiting_days} days for money; "
            f"baseline {theirs.total_cost / 1e6:.2f}",
            flush=True,
        )
    print(f"generated: median {median(excess[2:]):+.1%}, most {max(excess[2:]):+.1%}")


def tight_cap():
    """Against the baseline, with the cap at 60% of what the free baseline pays in a mean year."""
    savings = []
    for name, project, _ in fleets(REPORTING_SEEDS[:12]):
        due, _ = caps_needed(project, simulate(project).plan, (), None)
        capped = with_flat_cap(project, 0.6 * due, ())
        ours, theirs = middle(capped, 1).figures, simulate(capped).figures
        savings.append(1 - ours.total_cost / theirs.total_cost)
        print(
            f"{name}: {ours.total_cost / 1e6:.2f} against {theirs.total_cost / 1e6:.2f} million, "
            f"or {savings[-1]:.1%} less; {ours.money_waiting_days} days for money against "
            f"{theirs.money_waiting_days}",
            flush=True,
        )
    print(f"generated: median {median(savings[2:]):.1%}, least {min(savings[2:]):.1%}")


def cap_sweep():
    points = sweep(case("rental"), "cap", seconds=5)
    for point in points:
        figures = point.figures
        print(point.cap, round(figures.total_cost), figures.hire_days, point.standing)
    print("no one waits at", lowest_cap(points).cap)


def withdrawals():
    """Every fifteenth vehicle leaves, one in each half year from the third year on."""
    project = case("locos-150")
    lasts = {n: Month(project.start.year + 2, 1) + 6 * (n // 15) for n in range(0, 150, 15)}
    pins = [p for p in project.pins if project.vehicle_names.index(p.vehicle) not in lasts]
    for how in ("sold", "scrapped"):
        vehicles = [
            replace(each, last=lasts[n], leaves_as=how) if n in lasts else each
            for n, each in enumerate(project.vehicles)
        ]
        fleet = replace(project, vehicles=tuple(vehicles), pins=tuple(pins))
        plans = None, *(solve(fleet, seconds=10, seed=seed).plan for seed in range(3))
        vehicles = (replace(v, leaves_as="scrapped") if v.leaves_as else v for v in vehicles)
        judged = replace(fleet, vehicles=tuple(vehicles))
        outcomes = [simulate(judged, plan) for plan in plans]
        costs = [own.visits["cost"][last_overhauls(own)].sum() / 1e6 for own in outcomes]
        print(f"{how}: heavy visits in a last year, in million; baseline, then plans:", *costs)
