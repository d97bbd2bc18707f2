"""What planning gains when km vary, vehicles fail and visits overrun."""

from dataclasses import replace
from statistics import mean, median

import numpy as np

import railplanner
from railplanner import sensitivity, simulate, solve
from railplanner.history.roll_forward import rolled
from railplanner.model.edits.what_if import with_typical_risks
from railplanner.simulation.align import wishes_of
from railplanner.simulation.arrays.records import FREE
from railplanner.simulation.arrays.scenarios import Scenarios
from railplanner.simulation.arrays.yard import yard_for
from railplanner.simulation.kernel.morning import dispatch
from railplanner.simulation.results.replay import Replay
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


def lived(project, plan, scenario, **budget):
    """The figures of following a plan through a scenario, and re-planning every 12 months from what
    has happened. The planner learns nothing of the luck to come, nor of repairs under way."""
    yard = yard_for(scenario)
    for first in range(0, project.months, 12):
        if first:
            start = project.start + first
            later = rolled(simulate(project, plan), yard.states, start).project
            new = solve(later, **budget).plan
            wishes = wishes_of(project, new)
            past = tuple(booking for booking in plan.bookings if booking.day < start.first_day)
            ahead = tuple(booking for booking in new.bookings if booking.day >= start.first_day)
            plan = replace(
                plan, grid=np.where(wishes == FREE, plan.grid, wishes), bookings=past + ahead
            )
            yard.states["next_due"] = yard.states["day"]  # they may have new bookings
        replay = Replay.of(project, plan, scenario)
        dispatch(
            scenario, replay.grid, replay.bookings, yard, first, min(first + 12, project.months)
        )
    return replay.figures(yard)


def savings(project, count, seconds):
    """As shares of ordinary dispatching's total: re-planned, and with the first plan kept."""
    plan, baseline = solve(project, seconds=10, **BAD).plan, simulate(project).replay
    draws = Scenarios(baseline.fleet, np.random.default_rng(17), *BAD.values())
    for seed in range(count):
        scenario = draws.draw()
        theirs = baseline.under(scenario).figures().total_cost
        kept = simulate(project, plan).replay.under(scenario).figures()
        ours = lived(project, plan, scenario, seconds=seconds, seed=seed, **BAD)
        yield 1 - ours.total_cost / theirs, 1 - kept.total_cost / theirs


def describe(found):
    ours, kept = zip(*found, strict=True)
    return (
        f"saves {mean(ours):.1%} in the mean, median {median(ours):.1%} ({min(ours):.1%} to "
        f"{max(ours):.1%}); {mean(kept):.1%} without re-planning"
    )


def paid():
    print(
        "example:",
        describe(savings(with_typical_risks(railplanner.example()), 20, 1.5)),
        flush=True,
    )
    everything = []
    for seed in REPORTING_SEEDS[:12]:
        project = with_typical_risks(generated_fleet(seed))
        if len(project.vehicles) <= 150:
            everything += (found := list(savings(project, 3, 1.5)))
            print(f"fleet {seed}, {len(project.vehicles)} vehicles: {describe(found)}", flush=True)
    print("generated fleets:", describe(everything))
