import threading
import time
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railplanner.model import InputError, Objective
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation import check_plan, fixed_assignment, simulate
from railplanner.solvers import SOLVERS, monitor, solve
from tests.builders import project, rows_of
from tests.strategies import any_projects, random_plan, seeds

SEARCHES = [name for name, solver in SOLVERS.items() if solver.searches]


@pytest.mark.parametrize("solver", SOLVERS)
@settings(max_examples=40)
@given(any_projects(most_vehicles=7), st.sampled_from(Objective), seeds, st.booleans())
def test_every_plan_is_valid_true_and_no_worse_than_the_baseline(solver, fleet, goal, seed, own):
    if own:
        fleet = replace(fleet, baseline=random_plan(fleet, seed))
    run = solve(fleet, solver, goal, evaluations=1_500, seed=seed, threads=1 + seed % 3)
    assert check_plan(fleet, run.plan) == []
    assert run.figures == simulate(fleet, run.plan).figures
    assert run.trace[-1].value == goal.value_of(run.figures)
    if solver in SEARCHES:
        assert goal.rank(run.figures) <= goal.rank(simulate(fleet).figures)


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("solver", SEARCHES)
def test_every_search_improves_on_the_papers_fleet(solver, objective):
    fleet = paper_fleet("skoda", 6, 24)
    run = solve(fleet, solver, objective, evaluations=4_000, threads=2)
    assert objective.rank(run.figures) < objective.rank(simulate(fleet).figures)
    assert run.evaluations == 4_000


@pytest.mark.parametrize("solver", SEARCHES)
def test_a_seed_and_a_number_of_evaluations_repeat_whatever_the_slices(solver, monkeypatch):
    fleet = paper_fleet("skoda", 12, 24)
    first = solve(fleet, solver, evaluations=30_000, seed=3, threads=2)
    monkeypatch.setattr(monitor, "SLICE_SECONDS", 0.0007)
    assert solve(fleet, solver, evaluations=30_000, seed=3, threads=2).plan == first.plan
    assert solve(fleet, solver, evaluations=30_000, seed=4, threads=2).plan != first.plan


@pytest.mark.parametrize("solver", SEARCHES)
def test_cancel_keeps_the_best_plan_so_far(solver):
    fleet, cancel, seen = paper_fleet("skoda", 10, 60), threading.Event(), []

    def watch(update):
        if update.best:
            seen.append(update.best.value)
            if seen[-1] < seen[0]:
                cancel.set()

    run = solve(fleet, solver, "cost", seconds=600, progress=watch, cancel=cancel)
    assert run.stopped
    assert run.figures.maintenance_cost == min(seen) < seen[0]


def test_a_time_limit_is_used_up_and_recorded():
    began = time.perf_counter()
    run = solve(paper_fleet("dragon", 10, 60), seconds=0.3)
    assert 0.3 <= run.seconds <= time.perf_counter() - began
    assert not run.stopped


@pytest.mark.parametrize("solver", SOLVERS)
def test_fixed_months_are_those_of_the_start(solver):
    fleet = paper_fleet("skoda", 6, 12)
    start = random_plan(fleet, 1)
    run = solve(fleet, solver, start=start, fixed_months=5, evaluations=2_000)
    assert (run.plan.grid[:, :5] == start.grid[:, :5]).all()
    assert (run.plan.grid != start.grid).any()


def test_going_on_from_a_run_never_loses_ground():
    fleet = paper_fleet("skoda", 10, 60)
    first = solve(fleet, evaluations=100_000)
    assert (
        solve(fleet, start=first.plan, evaluations=500).figures.total_cost
        <= first.figures.total_cost
    )


def test_fa_is_the_fixed_assignment_even_under_another_baseline():
    fleet = paper_fleet("skoda", 4, 6)
    other = replace(random_plan(fleet, 2), bookings=())  # its locks would be kept
    assert solve(replace(fleet, baseline=other), "fa").plan == fixed_assignment(fleet)


def test_bh_gives_the_heaviest_job_to_the_vehicle_that_has_run_least():
    # By March V1 has run 30,800 km, V2 30,000 and V3 29,200.
    fleet = project(
        vehicles=3,
        jobs=(100, 500, 900),
        months=3,
        levels=[replace(paper_fleet("dragon", 1, 1).policies[4], policy="T")],
    )
    assert rows_of(solve(fleet, "bh").plan) == ["J3 J1 J1", "J2 J2 J2", "J1 J3 J3"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"solver": "best"}, "no solver 'best'"),
        ({"objective": "speed"}, "no objective 'speed'"),
        ({"seconds": 0}, "above 0"),
        ({"seconds": float("nan")}, "above 0"),
        ({"seconds": 1, "evaluations": 1}, "not both"),
        ({"evaluations": 0}, "evaluations is 0"),
        ({"seed": -1}, "seed is -1"),
        ({"threads": 0}, "threads is 0"),
        ({"robust": 80}, "0 to 50 percent"),
        ({"solver": "ga", "robust": 5}, "only auto"),
        ({"fixed_months": 2}, "fixed months is 2"),
        ({"solver": "ga", "parameters": {"size": 3}}, "no parameter 'size'"),
        ({"solver": "ga", "parameters": {"population": 4.5}}, "whole number"),
    ],
)
def test_a_bad_request_is_refused_by_name(arguments, message):
    with pytest.raises(InputError, match=message):
        solve(project(), **arguments)
