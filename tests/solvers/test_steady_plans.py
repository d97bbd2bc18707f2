"""Plans for the least total cost: better, with few changes, and with no bow wave after them."""

import threading
from dataclasses import replace

import pytest

from railplanner import Job, example, import_tables, sensitivity, simulate, solve, trade_offs
from railplanner.model import check_project
from railplanner.model.paper_fleets import paper_fleet
from railplanner.solvers import SOLVERS
from tests.builders import CASES, due_on, level, project
from tests.generator import REPORTING_SEEDS, generated_fleet


def assert_steady(fleet, run):
    """Returns the share of the baseline's total that it saves."""
    ours, theirs = simulate(fleet, run.plan), simulate(fleet)
    after, baseline = ours.replay.carried_on(), theirs.replay.carried_on()
    assert ours.figures.reassignments < 0.08 * run.plan.grid.size
    assert after.waiting_days <= baseline.waiting_days
    assert after.hire_cost <= baseline.hire_cost
    assert ours.lapsed == ()
    return 1 - ours.figures.total_cost / theirs.figures.total_cost


@pytest.fixture(scope="module")
def rental():
    return example().with_run(solve(example(), evaluations=600_000, threads=2))


def test_on_the_example_auto_beats_the_plans_that_ignored_the_dispatcher(rental):
    assert_steady(rental, rental.runs[0])
    assert rental.runs[0].figures.total_cost < 56.5e6  # those came to 57.1 million at best


def test_every_booking_that_is_left_pays(rental):
    (run,), limits = rental.runs, simulate(rental).replay.carried_on()
    assert run.plan.bookings
    for booking in run.plan.bookings:
        without = simulate(
            rental, replace(run.plan, bookings=tuple(set(run.plan.bookings) - {booking}))
        )
        after = without.replay.carried_on()
        is_needed_later = (
            after.waiting_days > limits.waiting_days or after.hire_cost > limits.hire_cost
        )
        assert without.figures.total_cost > run.figures.total_cost or is_needed_later


@pytest.mark.parametrize("seed", REPORTING_SEEDS[:4])
def test_a_generated_fleet_is_valid_and_gets_a_steady_saving(seed):
    fleet = generated_fleet(seed, 30)
    assert generated_fleet(seed, 30) == fleet
    assert all(problem.warning for problem in check_project(fleet))
    assert assert_steady(fleet, solve(fleet, evaluations=200_000, threads=2)) > 0.02


def test_without_stand_ins_it_clears_the_overload_and_is_as_steady():
    fleet = import_tables(CASES / "rental-released").project
    run = solve(fleet, evaluations=600_000, threads=2)
    assert run.figures.overload_days == 0
    assert run.figures.total_cost < 62e6
    assert assert_steady(fleet, run) > 0.14


def test_free_reassignments_bring_no_churn():
    fleet = paper_fleet("skoda", 10, 60)
    assert assert_steady(fleet, solve(fleet, evaluations=100_000)) > 0


def test_a_search_that_is_stopped_early_has_a_steady_plan():
    cancel = threading.Event()

    def stop(update):
        if update.best and update.best.value < 58e6:
            cancel.set()

    run = solve(example(), evaluations=10**9, progress=stop, cancel=cancel, threads=2)
    assert run.evaluations < 10**6
    assert assert_steady(example(), run) > 0.06


@pytest.mark.parametrize("solver", [name for name, each in SOLVERS.items() if each.searches])
def test_no_job_without_a_hire_price_is_parked_on_a_vehicle_that_is_away(solver):
    # Giving V2 the job for February would save its km, and leave it unrun for 25 days.
    levels = [level(days=300, km=50_000, duration=25, cost=50_000)]
    fleet = project(
        levels, [due_on("V1", "09-01"), due_on("V2", "02-02")], [Job("J", 900)], months=2
    )
    levels = [level("L", km=1000, duration=0, cost=900), *levels]
    fleet = replace(fleet, policies=tuple(levels))
    assert solve(fleet, solver, "cost", evaluations=2_000).figures.hire_days > 20
    assert solve(fleet, solver, evaluations=2_000).figures.hire_days == 0


def test_a_robust_plan_and_trade_offs_follow_the_dispatchers_rules():
    fleet = replace(example(), months=36)
    run = solve(fleet, evaluations=150_000, threads=2, robust=5)
    assert sensitivity(fleet, run.plan, scenarios=50).low > 0
    runs = trade_offs(fleet, "reassignments", evaluations=200_000, points=3, threads=2)
    assert len(runs) >= 2
    assert all(simulate(fleet, each.plan).figures == each.figures for each in runs)
