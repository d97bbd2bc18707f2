from collections import Counter
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import railplanner
from railplanner import InputError, Job, Vehicle, VehicleType, Workshop, check_project, simulate
from railplanner.model.edits.add_rows import with_types_listed
from railplanner.model.edits.what_if import with_typical_risks
from railplanner.simulation.arrays.records import FAILURE, OVERRUN
from railplanner.simulation.arrays.scenarios import Scenarios
from tests.builders import due_on, level, project
from tests.reference import simulate_plainly
from tests.strategies import any_projects, random_plan

JOBS = Job("J1", 100, hire_per_day=10), Job("J2", 100, hire_per_day=10)


def with_luck(fleet, plan=None, failures=(), overrun=0):
    """Each failure is a day and a job. Every repair takes its mean, and every overrun so many."""
    replay = simulate(fleet, plan).replay
    return replay.under(
        replay.fleet._replace(
            failures=np.array([(*failure, 0, 1, 0) for failure in sorted(failures)], FAILURE),
            overruns=np.array([(overrun, 0)], OVERRUN),
        )
    )


def failing(vehicles, rate=3, days=4, **more):
    kind = VehicleType("T", "T", rate, days, 70)
    return project([level(days=300, cost=0)], vehicles, JOBS, types=[kind], stand_in_days=2, **more)


def test_a_failed_vehicle_is_away_from_the_next_day_and_gets_a_stand_in_like_any_other():
    # The spare takes J1 on days 6 to 9. J2 is unrun on days 8 and 9, and has the spare for 10 and
    # 11.
    replay = with_luck(failing(3), failures=[(5, 0), (7, 1)])
    figures = replay.figures()
    assert (figures.stand_ins, figures.hire_days, figures.hire_cost) == (2, 2, 20)
    assert (figures.maintenance_cost, figures.availability_days) == (140, 93 - 8)
    assert replay.yard.months["short_days"][0] == 2


def test_a_stand_in_can_fail_too_and_a_vehicle_that_stands_cannot():
    replay = with_luck(failing(3), failures=[(5, 0), (6, 0), (8, 0)])
    assert replay.yard.mishaps["failures"].tolist() == [1, 0, 1]
    assert replay.figures().hire_days == 3


def test_an_overrun_keeps_its_bay_and_the_next_visit_waits():
    fleet = project(
        [level(days=300, duration=10, overrun_percent=50)],
        [due_on("V1", "01-02"), due_on("V2", "01-12")],
        JOBS,
        months=2,
        workshops=[Workshop("W", 1, ("A",), queue=True)],
    )
    assert simulate(fleet).figures.waiting_days == 0
    assert with_luck(fleet, overrun=1).figures().waiting_days == 5
    free = replace(fleet, workshops=(Workshop("W", 1, ("A",)),))
    assert with_luck(free, overrun=1).figures().overload_days == 5


@pytest.mark.parametrize("regime", [False, True], ids=["nested km", "real regimes"])
@given(st.data(), st.integers(0, 2**32), st.sampled_from([0, 1, 4]))
def test_kernel_agrees_with_the_plain_simulator_under_any_luck(regime, data, seed, overrun):
    fleet, rng = data.draw(any_projects(7, regime=regime)), np.random.default_rng(seed)
    kinds = (
        replace(
            kind, failures_per_100k_km=rng.choice([0, 0.01, 0.01]), repair_days=days, repair_cost=7
        )
        for kind in fleet.types or with_types_listed(fleet).types
        for days in [float(rng.choice([0, 1, 3, 40]))]
    )
    levels = (replace(each, overrun_percent=rng.choice([0.0, 25, 100])) for each in fleet.policies)
    fleet = replace(fleet, types=tuple(kinds), policies=tuple(levels))
    plan, days = random_plan(fleet, seed), (fleet.end - fleet.start.first_day).days
    count = days // 8 * bool(plan.jobs)
    failures = list(
        zip(
            rng.integers(days, size=count),
            rng.integers(len(plan.jobs) or 1, size=count),
            strict=True,
        )
    )
    dated = Counter(
        (plan.jobs[job], fleet.start.first_day + timedelta(int(day))) for day, job in failures
    )
    figures, _ = simulate_plainly(fleet, plan, failures=dated, overrun=overrun)
    assert with_luck(fleet, plan, failures, overrun).figures() == figures


def scenarios_of(fleet, count):
    replay = simulate(fleet).replay
    draws = Scenarios(replay.fleet, np.random.default_rng(5), 0)
    return [replay.under(draws.draw()).yard for _ in range(count)]


def test_failures_come_at_each_types_rate_and_repairs_take_their_mean():
    kinds = [VehicleType("T", "T", 6, 2.5), VehicleType("U", "T", 2, 0.4)]
    vehicles = [Vehicle("V1", "T"), Vehicle("V2", "U")]
    fleet = project([level(days=3_000)], vehicles, (800, 500), months=60, types=kinds)
    yards = scenarios_of(fleet, 300)
    km = sum(yard.states["reading"][:, 0] for yard in yards) / 1_000
    failures, days = (sum(yard.mishaps[n] for yard in yards) for n in ("failures", "repair_days"))
    # About 23,000 and 5,400 failures, so a standard error of 1.4% at most, and 2.4% for the days.
    assert failures / km * 100_000 == pytest.approx([6, 2], rel=0.04)
    assert days / failures == pytest.approx([2.5, 0.4], rel=0.07)


def test_overruns_have_their_mean_and_a_long_tail():
    fleet = project([level(days=40, duration=20, overrun_percent=15)], 20, months=2)
    days = np.concatenate([yard.mishaps["overrun_days"] for yard in scenarios_of(fleet, 1_000)])
    assert days.mean() == pytest.approx(3, rel=0.03)  # three standard errors
    assert np.median(days) < 3 < 15 < np.percentile(days, 99)


def test_a_visit_of_under_a_day_takes_its_mean_overrun():
    fleet = project([level(days=20, duration=0.25, overrun_percent=20)])
    assert scenarios_of(fleet, 1)[0].states["downtime"][0] == 432


def test_risks_change_no_planned_figure_and_put_no_run_out_of_date():
    fleet = railplanner.example()
    risky = with_typical_risks(fleet)
    assert (risky.fingerprint, simulate(risky).figures) == (
        fleet.fingerprint,
        simulate(fleet).figures,
    )


@pytest.mark.parametrize(("rate", "days"), [(300, 4), (1_000, 0), (3, 400)])
def test_a_rate_that_would_keep_a_vehicle_in_repair_is_refused(rate, days):
    simulate(failing(2))  # the same fingerprint must not let it pass
    with pytest.raises(InputError, match=r"types, row 1, failures_per_100k_km: .* out of repair"):
        simulate(failing(2, rate, days))


def test_repair_days_without_a_rate_get_a_warning():
    assert ["no effect" in problem.message for problem in check_project(failing(2, rate=0))][-1]
