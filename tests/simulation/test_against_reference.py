from dataclasses import astuple, replace
from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from railplanner import solve
from railplanner.files.tables.import_plan import import_plan
from railplanner.files.tables.import_project import import_tables
from railplanner.model import Plan
from railplanner.model.caps import caps_of
from railplanner.model.costs import HIRE, MAINTENANCE, OWNING, RETURNING
from railplanner.model.paper_fleets import paper_fleet
from railplanner.simulation import check_plan, fit_plan, fixed_assignment, simulate
from railplanner.simulation.kernel.each_vehicle import run_each_alone
from tests.builders import CASES, visits_of
from tests.generator import generated_fleet, real_fleet
from tests.reference import DAY, days_from, job_row, simulate_plainly
from tests.strategies import (
    any_projects,
    moneyed_projects,
    projects,
    random_plan,
    seeds,
    workshop_projects,
)


def assert_agree(project, plan):
    outcome = simulate(project, plan)
    figures, totals = simulate_plainly(project, plan)
    # The reference gives no reason where a vehicle has waited, and its new job does not call it in.
    ours = zip(visits_of(outcome), totals.visits, strict=False)
    assert [(*v[:4], same[4] and v[4]) for v, same in ours] == totals.visits
    names = [*(workshop.name for workshop in outcome.workshops), ""]
    places = outcome.visits[["workshop", "cost"]].tolist()
    assert [(names[n], round(cost * 100)) for n, cost in places] == [p[1:] for p in totals.places]
    # The two add up the discounted payments in another order.
    value = outcome.figures.present_value
    assert abs(value - figures.present_value) < (0.011 if project.discount_percent else 1e-9)
    assert outcome.figures == replace(figures, present_value=value)
    taken = outcome.replay.fleet.accounts["left"] - outcome.replay.yard.accounts["left"]
    assert {c.year: taken[c.months[-1]] for c in caps_of(project)} == {
        c.year: totals.capped[c.year] for c in caps_of(project)
    }
    run = [totals.metres.get(name, 0) for name in project.vehicle_names]
    assert outcome.replay.last_states["reading"][:, 0].tolist() == run
    assert sorted(list(astuple(each)) for each in outcome.stand_ins) == sorted(totals.stand_ins)
    assert sorted(astuple(each)[:3] for each in outcome.lapsed) == sorted(totals.lapsed)
    waits = [(w.vehicle, day) for w in outcome.waits for day in days_from(w.first, w.last + DAY)]
    assert sorted(waits) == sorted(totals.waiting)
    unfunded = (w for w in outcome.waits if w.for_money)
    assert {
        (w.vehicle, d) for w in unfunded for d in days_from(w.first, w.last + DAY)
    } == totals.unfunded
    passed = [(use.vehicle, use.level, use.until) for use in outcome.limits_passed]
    assert sorted(passed) == sorted(totals.overdue)


@pytest.mark.parametrize("regime", [False, True], ids=["nested km", "real regimes"])
@pytest.mark.parametrize("dispatched", [False, True], ids=["alone", "dispatched"])
@given(st.data(), seeds)
def test_kernel_agrees_with_the_plain_simulator_on_every_visit(dispatched, regime, data, seed):
    project = data.draw(projects(7, dispatched=dispatched, regime=regime))
    assert_agree(project, random_plan(project, seed))


@pytest.mark.parametrize("regime", [False, True], ids=["nested km", "real regimes"])
@pytest.mark.parametrize("capped", [False, True], ids=["free", "capped"])
@given(st.data(), seeds)
def test_kernel_agrees_on_money_mixed_with_every_other_rule(capped, regime, data, seed):
    project = data.draw(moneyed_projects(7, capped=capped, regime=regime))
    assert_agree(project, random_plan(project, seed))


@pytest.mark.parametrize("regime", [False, True], ids=["nested km", "real regimes"])
@pytest.mark.parametrize("dispatched", [False, True], ids=["alone", "dispatched"])
@given(st.data(), seeds)
def test_kernel_agrees_on_workshops_mixed_with_every_other_rule(dispatched, regime, data, seed):
    project = data.draw(workshop_projects(7, dispatched=dispatched, regime=regime))
    assert_agree(project, random_plan(project, seed))


@pytest.mark.parametrize("case", ["dispatch-1", "dispatch-2", "dispatch-3"])
def test_kernel_agrees_on_the_worked_cases(case):
    project = import_tables(CASES / case).project
    assert_agree(project, import_plan(project, CASES / case / "plan" / "schedule.csv"))


@pytest.mark.parametrize("policy", ["skoda", "dragon"])
def test_kernel_agrees_over_fifteen_years_of_the_papers_policies(policy):
    project = paper_fleet(policy, 4, 180)
    assert_agree(project, random_plan(project, 1))


@pytest.mark.parametrize("seed", range(6))
def test_kernel_agrees_where_queues_last_for_months(seed):
    """It does not check each waiting vehicle every day."""
    fleet = real_fleet(seed, 120, outside=False) if seed % 2 else generated_fleet(seed, 120)
    workshops = tuple(replace(row, bays=1, transfer_days=seed // 2) for row in fleet.workshops[:2])
    workshops = tuple(row for row in workshops if not row.turnaround_days)
    project = replace(fleet, months=30, budgets=(), workshops=workshops)
    plan = solve(project, evaluations=3_000, threads=1).plan
    assert simulate(project, plan).figures.waiting_days > 100
    assert_agree(project, plan)


@given(any_projects(), seeds, st.data())
def test_restarting_from_a_month_equals_simulating_from_the_start(project, seed, data):
    replay = simulate(project, random_plan(project, seed)).replay
    month = data.draw(st.integers(0, project.months))
    assert (replay.states([month, project.months])[:, 1] == replay.last_states).all()


@given(any_projects(dispatched=False), seeds)
def test_without_dispatching_each_vehicle_alone_comes_to_the_same(project, seed):
    replay = simulate(project, random_plan(project, seed)).replay
    fleet, states = replay.fleet, replay.fleet.first_states.copy()
    run_each_alone(fleet, replay.grid, replay.bookings, states, fleet.days)
    paid = [MAINTENANCE, HIRE, RETURNING]
    assert (states["paid"][:, paid] == replay.last_states["paid"][:, paid]).all()
    for name in ("downtime", "stored", "visits", "reading", "due", "limit_at"):
        assert (states[name] == replay.last_states[name]).all(), name
    assert (replay.wear(states) == replay.wear(replay.last_states)).all()
    so_far = replay.by_month("paid")["paid"][:, : project.months + 1, paid].sum(axis=2)
    monthly = so_far[:, 1:] - so_far[:, :-1]
    assert states["timing"] == pytest.approx(monthly @ (replay.discount[:-1] - 1))


@given(projects(), seeds)
def test_watching_a_vehicle_day_by_day_changes_nothing(project, seed):
    replay = simulate(project, random_plan(project, seed)).replay
    vehicle = seed % len(project.vehicles)
    states = replay.daily_states(vehicle)
    by_month = replay.states(range(project.months + 1))[vehicle]
    assert (states["reading"][replay.fleet.month_starts] == by_month["reading"]).all()


@given(any_projects(), seeds)
def test_years_days_and_visits_add_up_to_the_figures(project, seed):
    outcome = simulate(project, random_plan(project, seed))
    figures, years = outcome.figures, outcome.by_year
    for name in set(years.dtype.names) - {"km", "hours", "hire_cost", "owning_cost"}:
        assert years[name].sum() == pytest.approx(getattr(figures, name), abs=1e-6)
    hire = years["hire_cost"].sum() + outcome.uncovered_hire.sum()
    assert hire == pytest.approx(figures.hire_cost)
    owning = years["owning_cost"].sum() + outcome.paid_for_fleet[OWNING].sum()
    assert owning == pytest.approx(figures.owning_cost)
    assert outcome.ledger.cash(outcome.year_starts).sum() == pytest.approx(figures.cash)
    assert outcome.available_by_day.sum() == pytest.approx(figures.availability_days, abs=1e-6)
    assert outcome.visits["cost"].sum() == pytest.approx(figures.maintenance_cost)
    assert sum(overload.vehicle_days for overload in outcome.overloads) == figures.overload_days


def choices(project, vehicle, month):
    """What one vehicle may do in one month, by the rules on types, pins and presence."""
    if month not in project.span(vehicle):
        return [None]
    for pin in project.pins:
        if pin.vehicle == vehicle.name and month in project.span(pin):
            return [pin.job]
    rows = [job_row(project, name, project.start + month) for name in project.job_names]
    return [None] + [
        row.name for row in rows if row and vehicle.type in (row.types or [vehicle.type])
    ]


@given(projects(most_vehicles=4, most_months=1), st.data())
def test_validator_accepts_just_the_assignments_that_cover_the_most_jobs(project, data):
    everything = product(*(choices(project, vehicle, 0) for vehicle in project.vehicles))
    legal = [jobs for jobs in everything if len({*jobs} - {None}) == len(jobs) - jobs.count(None)]
    fewest_idle = min(jobs.count(None) for jobs in legal)
    for jobs in data.draw(st.lists(st.sampled_from(legal), min_size=5, max_size=5)):
        grid = [[project.job_names.index(job) if job else -1] for job in jobs]
        plan = Plan(project.start, project.vehicle_names, project.job_names, np.array(grid))
        assert (not check_plan(project, plan)) == (jobs.count(None) == fewest_idle)


@given(projects(most_vehicles=8), seeds)
def test_fitted_and_fixed_plans_are_valid_and_fitting_again_changes_nothing(project, seed):
    for plan in (random_plan(project, seed), fixed_assignment(project)):
        assert check_plan(project, plan) == []
        assert fit_plan(project, plan) == plan
