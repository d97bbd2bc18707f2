from dataclasses import replace

import numpy as np
import pytest

import railplanner
from railplanner import Booking, InputError, baseline_plan, sensitivity
from railplanner.model.library import paper_fleet
from railplanner.simulation.fleet import fleet_of
from railplanner.simulation.scenarios import Scenarios
from tests.builders import day, level, project


def draws(fleet, percent, drift):
    scenarios = Scenarios(fleet_of(fleet), np.random.default_rng(1), percent, drift)
    return np.array([scenarios.draw().work["metres"][:, 1] for _ in range(400)]) / 1000


def test_monthly_noise_averages_out_and_drift_lasts():
    noisy, drifting = draws(project(months=100), 5, 0), draws(project(months=100), 0, 5)
    assert (noisy.mean(), noisy.std(), noisy.mean(axis=1).std()) == pytest.approx(
        (100, 5, 0.5), rel=0.1
    )
    assert (drifting.std(axis=1).max(), drifting.std()) == pytest.approx((0, 5), rel=0.1, abs=1e-9)


def test_a_varied_job_never_passes_a_km_limit_or_runs_backwards():
    km = draws(project(jobs=[1000], months=50), 50, 0)
    assert (km.min(), km.max()) == (0, 1000)


def test_without_variation_every_scenario_is_the_plan():
    fleet = replace(railplanner.example(), months=36)
    run = railplanner.solve(fleet, evaluations=30_000)
    result = sensitivity(fleet, run.plan, percent=0, scenarios=3)
    assert run.plan.bookings
    assert set(result.savings) == {result.planned_saving}
    assert all(
        visit.early == visit.planned == visit.late and visit.share == 1 for visit in result.visits
    )


def test_the_plan_and_the_baseline_meet_the_same_seeded_scenarios():
    fleet = paper_fleet("skoda", 4, 24)
    assert set(sensitivity(fleet, baseline_plan(fleet), scenarios=30).savings) == {0}
    plan = railplanner.solve(fleet, "bh").plan
    first, again, other = (sensitivity(fleet, plan, scenarios=30, seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert first.low < first.median < first.high


def test_a_visit_just_past_the_horizon_is_listed_with_its_margin():
    fleet = project([level(km=3150, days=400, cost=5000)])  # January runs 3,100 km
    (miss,) = sensitivity(fleet, baseline_plan(fleet)).near_misses
    assert (miss.vehicle, miss.cost, miss.km_margin, miss.days_margin) == ("V1", 5000, 50, 369)
    assert miss.chance == pytest.approx(0.37, abs=0.05)  # 1.6% more is a third of a deviation


def test_a_heavy_visits_dates_spread_with_the_mileage():
    fleet = project([level(km=10_000)], months=6)
    (visit,) = sensitivity(fleet, baseline_plan(fleet), percent=0, drift=5).visits
    # 100 days, and 1.28 deviations of 5% either way.
    assert (visit.planned, visit.share) == (day("04-10"), 1)
    assert [(edge - visit.planned).days for edge in (visit.early, visit.late)] == pytest.approx(
        [-6.5, 6.5], abs=1
    )


def test_a_visit_that_comes_before_its_booking_is_not_done_twice():
    fleet = project([level(km=10_000, advance_days=5)], months=5)
    early = replace(baseline_plan(fleet), bookings=(Booking("V1", "A", day("04-09")),))
    assert set(sensitivity(fleet, early, "cost", scenarios=50).savings) == {0}


@pytest.mark.parametrize("bad", [{"percent": -1}, {"drift": 51}, {"scenarios": 0}, {"seed": -1}])
def test_a_bad_request_is_refused(bad):
    with pytest.raises(InputError, match=str(*bad.values())):
        sensitivity(project(), baseline_plan(project()), **bad)
