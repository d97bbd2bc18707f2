"""Plans that only book slots, the steps to a plan, and what a search says of plans it discards."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from railplanner import (
    Booking,
    InputError,
    Objective,
    agree,
    baseline_plan,
    example,
    load,
    save,
    simulate,
    solve,
)
from railplanner.analysis.compare.runs import evaluated_again
from railplanner.analysis.explain.steps import discarded_in_words, steps_to
from railplanner.analysis.wording import Wording
from railplanner.model.paper_fleets import paper_fleet
from railplanner.model.results import SearchRule
from railplanner.simulation.results.replay import CarriedOn, Replay
from railplanner.solvers import SOLVERS
from railplanner.solvers.auto.calibration import Calibration
from railplanner.solvers.auto.exact import ExactEnergy
from railplanner.solvers.rank import Limits
from tests.generator import generated_fleet
from tests.strategies import projects, seeds


@pytest.fixture(scope="module")
def run():
    return solve(example(), evaluations=300_000, threads=2)


def test_booking_slots_alone_saves_most_of_the_examples_saving():
    kept = solve(example(), evaluations=100_000, threads=2, keep_jobs=True)
    assert np.array_equal(kept.plan.grid, baseline_plan(example()).grid)
    assert kept.figures.total_cost < 0.92 * simulate(example()).figures.total_cost
    assert (kept.name, kept.keep_jobs, kept.steps) == ("auto total slots", True, None)


@settings(max_examples=60)
@given(projects(most_vehicles=8), st.sampled_from(Objective), seeds, st.booleans())
def test_with_the_jobs_kept_no_rule_or_start_changes_one(fleet, objective, seed, is_robust):
    assume(fleet.may_book_ahead)
    start = solve(fleet, "bh").plan
    how = {"evaluations": 600, "seed": seed, "threads": 2, "robust": 5 * is_robust}
    kept = solve(fleet, objective=objective, start=start, keep_jobs=True, **how)
    assert np.array_equal(kept.plan.grid, baseline_plan(fleet).grid)
    assert simulate(fleet, kept.plan).lapsed == ()


def test_a_revision_keeps_the_agreed_jobs(run):
    fleet = agree(example(), run.plan)
    revised = solve(fleet, evaluations=20_000, keep_jobs=True)
    assert np.array_equal(revised.plan.grid, run.plan.grid)
    assert solve(fleet, evaluations=50_000).steps is None


def test_keeping_the_jobs_is_refused_where_it_could_do_nothing(run):
    with pytest.raises(InputError, match="gardx books no slots"):
        solve(example(), "gardx", evaluations=10, keep_jobs=True)
    with pytest.raises(InputError, match="no level has advance_days"):
        solve(paper_fleet("skoda", 4, 12), evaluations=10, keep_jobs=True)
    with pytest.raises(InputError, match="changes some in the fixed months"):
        solve(example(), evaluations=10, keep_jobs=True, start=run.plan, fixed_months=60)


def test_one_search_finds_all_three_steps_within_its_budget(run):
    fleet, baseline = example(), simulate(example()).figures
    first, slots, last = steps_to(run, fleet, baseline)
    assert (first.label, first.total) == ("Fixed assignment", baseline.total_cost)
    assert run.steps.slots_booked.reassignments == baseline.reassignments
    assert slots.gain > 0.08 * first.total
    assert last.gain > 0
    assert slots.gain + last.gain == pytest.approx(baseline.total_cost - run.figures.total_cost)
    assert run.evaluations == 300_000


def test_the_steps_are_saved_and_hold_only_for_their_plan_and_baseline(run, tmp_path):
    save(example().with_run(run), tmp_path / "fleet.rail")
    assert load(tmp_path / "fleet.rail").runs[0] == run
    assert evaluated_again(example(), run).steps is None
    other = replace(example(), baseline=solve(example(), "bh").plan)
    assert steps_to(run, other, simulate(other).figures) == []


def test_there_are_no_steps_without_slots_to_book_or_time_to_book_them():
    assert solve(paper_fleet("skoda", 4, 12), evaluations=20_000).steps is None
    assert solve(example(), evaluations=2_000).steps is None


def test_a_search_says_what_its_rule_for_the_year_after_has_cost(monkeypatch, tmp_path):
    """No plan but the baseline can keep to a year after that is all but free."""
    monkeypatch.setattr(Limits, "of", lambda _: Limits(after=CarriedOn(0, 0.0, 0, 0)))
    found = solve(example(), evaluations=100_000, threads=2)
    assert found.discarded.rule is SearchRule.YEAR_AFTER
    assert 0 < found.discarded.amount < 0.2 * found.figures.total_cost
    assert "the year after the horizon" in discarded_in_words(found, Wording.of(example()))
    save(example().with_run(found), tmp_path / "fleet.rail")
    assert load(tmp_path / "fleet.rail").runs[0].discarded == found.discarded


@pytest.mark.parametrize("solver", [name for name, each in SOLVERS.items() if each.searches])
def test_the_shortest_search_returns_no_booking_that_lapses(run, solver):
    fleet, first = example(), run.plan.bookings[0]
    idle = Booking(first.vehicle, first.level, first.day + timedelta(200))
    start = replace(run.plan, bookings=(*run.plan.bookings, idle))
    assert simulate(fleet, start).lapsed == (idle,)
    found = solve(fleet, solver, start=start, evaluations=1)
    assert simulate(fleet, found.plan).lapsed == ()
    assert found.figures.total_cost <= run.figures.total_cost


def test_a_budget_of_evaluations_counts_every_exact_simulation(monkeypatch):
    fleet, simulations, of = generated_fleet(100, 200), [], ExactEnergy.of
    monkeypatch.setattr(ExactEnergy, "of", lambda *given: simulations.append(1) or of(*given))
    found = solve(fleet, evaluations=30_000, threads=1)
    assert found.plan.bookings
    assert simulate(fleet, found.plan).lapsed == ()
    assert 0 < len(simulations) * len(fleet.vehicles) < found.evaluations == 30_000


@pytest.mark.parametrize(("seed", "least"), [(151, 0.03), (5, 0.01)])
def test_a_large_fleet_keeps_its_saving_under_the_rule_for_the_year_after(seed, least):
    """The first has a queue for years. In the second, the baseline's next year has none."""
    fleet = generated_fleet(seed, 1_500)
    found = solve(fleet, evaluations=1_000_000, threads=2)
    ours, theirs = simulate(fleet, found.plan), simulate(fleet)
    after, limit = ours.replay.carried_on(), theirs.replay.carried_on()
    assert after.waiting_days <= limit.waiting_days
    assert after.hire_cost <= limit.hire_cost
    assert ours.figures.total_cost < (1 - least) * theirs.figures.total_cost


def test_a_spare_whose_meter_falls_in_a_month_is_not_taken_to_run_backwards(monkeypatch):
    """The estimate would never get such a vehicle to the horizon's end."""
    by_month, learn, paces = Replay.by_month, Calibration.learn_from, []

    def falling(replay, *names):
        seen = by_month(replay, *names)
        if "reading" in seen:
            seen["reading"][:, 6] = seen["reading"][:, 5] - 100_000
        return seen

    def checked(learnt, *given, **more):
        learn(learnt, *given, **more)
        paces.append(min(learnt.idle[field].min() for field in ("metres", "hours")))
        assert paces[-1] >= 0

    monkeypatch.setattr(Replay, "by_month", falling)
    monkeypatch.setattr(Calibration, "learn_from", checked)
    solve(generated_fleet(100, 40), evaluations=2_000, threads=1)
    assert paces
