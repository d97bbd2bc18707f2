"""Closing and revising every month, through scenarios with a real fleet's errors in km."""

from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from statistics import mean
from typing import NamedTuple

import railplanner
from railplanner import agree, close_month, proposals, simulate, solve, with_proposals
from railplanner.analysis.revision.revision import Revision
from railplanner.model.edits.what_if import with_typical_risks
from tests.generator import REPORTING_SEEDS, generated_fleet, with_tolerance
from tests.railway import Railway, scenario_of, with_odometers

FIRST, MONTHLY = 1_500_000, 30_000  # evaluations


class Lived(NamedTuple):
    """The saving over the fixed assignment, and what a revision changes in the mean, as shares."""

    saving: float
    share: float
    chosen_overhauls: float = 0
    forced_overhauls: float = 0
    chosen_heavy: float = 0
    jobs: float = 0
    kept: float = 0


def upset(revision):
    """Overhauls are the heavy visits of 30 days or more."""
    project = revision.project
    days = {(v.name, k.name): k.days for v in project.vehicles for k in project.levels_of(v)}
    agreed = [v for v in project.agreed.visits if v.start >= project.start.first_day]
    overhauls = max(sum(days.get(v[1:3], 0) >= 30 for v in agreed), 1)
    moves = [(m.forced, days.get((m.vehicle, m.level), 0) >= 30) for m in revision.moves]
    chosen = sum(not forced for forced, _ in moves)
    months = sum(job.last - job.first + 1 for job in revision.jobs)
    return (
        moves.count((False, True)) / overhauls,
        moves.count((True, True)) / overhauls,
        chosen / max(len(agreed), 1),
        months / revision.plan.grid.size,
        not (chosen or months),
    )


def live(project, plan, seed, way, keep_jobs=False):
    """`way` is "alone", "free" or "revised". The planner accepts every proposed pace."""
    scenario = scenario_of(project, seed)
    railway, fleet, upsets = Railway(project, scenario), agree(project, plan), [(0,) * 5]
    fixed = railway.replay.figures().total_cost
    railway.follow(plan)
    for month in range(0 if way == "alone" else project.months - 1):
        fleet = close_month(
            fleet, fleet.start, railway.run_month(), unconfirmed="open", repeated="both"
        ).project
        fleet = with_proposals(fleet, (each for each in proposals(fleet) if each.table == "jobs"))
        how = {"seed": month, "threads": 1, "afresh": way == "free", "keep_jobs": keep_jobs}
        run = solve(fleet, evaluations=MONTHLY, **how)
        upsets[bool(month) * len(upsets) :] = [upset(Revision(fleet, run.plan))]
        fleet = agree(replace(fleet, runs=()), run.plan)
        railway.follow(run.plan)
    while railway.month < project.months:
        railway.run_month()
    saving = fixed - railway.replay.figures(railway.yard).total_cost
    return Lived(saving, saving / fixed, *map(mean, zip(*upsets, strict=True)))


def report(title, projects, scenarios, ways=("alone", "free", "revised"), keep_jobs=False):
    with ProcessPoolExecutor(2) as pool:
        first = partial(solve, evaluations=FIRST, threads=1, keep_jobs=keep_jobs)
        plans = [run.plan for run in pool.map(first, projects)]
        for way in ways:
            cases = [
                (*pair, n, way, keep_jobs)
                for pair in zip(projects, plans, strict=True)
                for n in range(scenarios)
            ]
            found = list(pool.map(live, *zip(*cases, strict=True)))
            means = Lived(*map(mean, zip(*found, strict=True)))
            print(
                f"{title}, {way}: saves {means.saving / 1e6:.2f} million, {means.share:.2%} "
                f"({', '.join(f'{each.share:.1%}' for each in found)}); overhauls moved by choice "
                f"{means.chosen_overhauls:.1%}, by force {means.forced_overhauls:.1%}; heavy "
                f"visits by choice {means.chosen_heavy:.1%}; vehicle-months {means.jobs:.1%}; "
                f"plan kept in {means.kept:.0%} of the months",
                flush=True,
            )


def fleets(seeds):
    return [with_odometers(generated_fleet(seed, 40)) for seed in seeds]


def lived(change=lambda project: project, **how):
    simulate(rental := change(with_odometers(railplanner.example())))
    report("rental", [rental], 6, **how)
    report("generated", [*map(change, fleets(REPORTING_SEEDS[:6]))], 1, **how)


def lived_with_failures():
    lived(with_typical_risks)


def lived_with_slots_alone():
    lived(ways=["revised"], keep_jobs=True)


def lived_with_tolerance():
    lived(with_tolerance, ways=["revised"])
