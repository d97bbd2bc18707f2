import threading
from dataclasses import replace

import numpy as np
import pytest

import railplanner
from railplanner import Booking, InputError, Job, baseline_plan, sensitivity
from railplanner.analysis.explain.after_horizon import year_after
from railplanner.analysis.wording import Wording
from railplanner.model.edits.what_if import with_typical_risks
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation.arrays.fleet import fleet_of
from railplanner.simulation.arrays.scenarios import Scenarios
from tests.builders import day, level, project, visits_of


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
    for own, plan in zip(result.both, (run.plan, None), strict=True):
        outcome = railplanner.simulate(fleet, plan)
        assert own.mean == outcome.figures
        assert all(year.low == year.planned == year.high for year in own.years)
        paid = outcome.figures.total_cost - outcome.figures.wear_change
        assert sum(year.planned for year in own.years) == pytest.approx(paid, abs=0.02)
        assert sum(month.hire_days for month in own.months) == outcome.figures.hire_days
        assert {slot.chance_missed for slot in own.slots} <= {0}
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


def test_a_visit_that_hours_bring_just_past_the_horizon_is_listed_too():
    work = [Job("J1", None, hours_per_day=10)]  # 310 hours in January
    fleet = project([level(hours_limit=400)], jobs=work)
    result = sensitivity(fleet, baseline_plan(fleet), scenarios=10)
    listing = result.past_horizon(Wording.of(fleet))
    headers, (row,) = listing.labels, listing.shown_rows()
    assert (headers[-2:], row[-2:]) == (["Hours left", "Chance inside (%)"], (90, 0))
    assert "Km left" not in headers
    far = project([level(hours_limit=310 + 1_840)], jobs=work)
    assert sensitivity(far, baseline_plan(far), scenarios=10).near_misses == ()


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


@pytest.mark.parametrize(
    "bad", [{"percent": -1}, {"drift": 51}, {"scenarios": 0}, {"seed": -1}, {"threads": 0}]
)
def test_a_bad_request_is_refused(bad):
    with pytest.raises(InputError, match=str(*bad.values())):
        sensitivity(project(), baseline_plan(project()), **bad)


@pytest.fixture(scope="module")
def risky():
    fleet = with_typical_risks(railplanner.example())
    return fleet, railplanner.solve(fleet, evaluations=300_000, threads=2).plan


def test_seeds_repeat_on_any_number_of_threads(risky):
    one, *others = (sensitivity(*risky, drift=3, scenarios=45, threads=n) for n in (1, 2, 7))
    assert others == [one, one]


def test_the_plan_and_the_baseline_meet_nearly_the_same_failures(risky):
    fleet, plan = risky
    assert set(sensitivity(fleet, baseline_plan(fleet), scenarios=5).savings) == {0}
    results = [sensitivity(fleet, plan, scenarios=1, seed=seed).both for seed in range(30)]
    ours, theirs = np.array([[own.failures for own in both] for both in results]).T
    assert np.corrcoef(ours, theirs)[0, 1] > 0.9


def test_a_bad_year_shows_in_waiting_shortage_spending_and_missed_slots(risky):
    planned = railplanner.simulate(*risky).figures
    bad = sensitivity(*risky, drift=3, scenarios=50).plan
    assert bad.mean.waiting_days > planned.waiting_days + 100
    assert bad.mean.hire_days > planned.hire_days + 500
    assert all(year.low < year.median < year.high for year in bad.years)
    assert all(0 < month.daily_chance < month.chance_short <= 1 for month in bad.months)
    chances = [slot.chance_missed for slot in bad.slots]
    assert chances == sorted(chances, reverse=True)
    assert chances[0] > 0.5


def test_scenarios_count_overload_that_the_plan_does_not_have():
    fleet = project(
        [level(km=3_000, duration=5)],
        2,
        (100, 85),  # due on days 30 and 35
        months=2,
        workshops=[railplanner.Workshop("W", 1, ("A",))],
    )
    result = sensitivity(fleet, baseline_plan(fleet), scenarios=100)
    assert railplanner.simulate(fleet).figures.overload_days == 0
    assert 0.2 < result.plan.chance_overloaded < 0.7
    assert "It overloads a workshop in" in result.in_words(Wording.of(fleet))


def test_a_cancel_returns_the_scenarios_done(risky):
    cancel = threading.Event()
    result = sensitivity(
        *risky, progress=lambda done: done >= 0.003 and cancel.set(), cancel=cancel
    )
    assert result.savings == sensitivity(*risky, scenarios=3).savings


def test_a_robust_plan_beats_the_plain_one_on_scenarios_that_no_search_saw(risky):
    fleet, plain = risky
    robust = railplanner.solve(fleet, evaluations=300_000, threads=2, robust=5, drift=3).plan
    ours, theirs = (
        sensitivity(fleet, p, drift=3, scenarios=200).plan.mean for p in (robust, plain)
    )
    assert ours.total_cost < theirs.total_cost
    assert ours.waiting_days < theirs.waiting_days


def test_a_sweep_in_bad_years_gives_the_means_of_its_plans(risky):
    fleet = replace(risky[0], months=12)
    (point,) = railplanner.sweep(fleet, "spares", [1], evaluations=2_000, scenarios=10, drift=3)
    run = point.project.runs[0]
    tested = sensitivity(point.project, run.plan, drift=3, scenarios=10)
    assert (run.robust, run.drift) == (5, 3)
    assert (point.figures, point.baseline) == (tested.plan.mean, tested.baseline.mean)


def test_the_year_after_is_what_a_longer_horizon_with_the_same_jobs_has():
    fleet = project(
        [level(km=30_000, duration=20)],
        3,
        (100, 101, 102),
        months=6,
        workshops=[railplanner.Workshop("W", 1, ("A",), queue=True)],
    )
    year = year_after(railplanner.simulate(fleet))
    longer = railplanner.simulate(replace(fleet, months=18))
    assert [row[:3] for row in year.listing().rows()] == sorted(
        (v[:3] for v in visits_of(longer)), key=lambda v: v[2]
    )
    assert year.sums.waiting_days == longer.figures.waiting_days > 0
    assert year.workshops[0].wanted.tolist() == longer.workshops[0].wanted[182:].tolist()
