from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from railplanner.model import Plan
from railplanner.model.library import paper_fleet
from railplanner.simulation import check_plan, fit_plan, fixed_assignment, simulate
from tests.builders import visits_of
from tests.reference import job_row, simulate_plainly
from tests.strategies import projects, random_plan, seeds


def assert_agree(project, plan):
    outcome = simulate(project, plan)
    figures, totals = simulate_plainly(project, plan)
    assert visits_of(outcome) == totals.visits
    assert outcome.figures == figures
    run = [totals.metres.get(name, 0) for name in project.vehicle_names]
    assert outcome.replay.last_states["odometer"].tolist() == run


@given(projects(), seeds)
def test_kernel_agrees_with_the_plain_simulator_on_every_visit(project, seed):
    assert_agree(project, random_plan(project, seed))


@pytest.mark.parametrize("policy", ["skoda", "dragon"])
def test_kernel_agrees_over_fifteen_years_of_the_papers_policies(policy):
    project = paper_fleet(policy, 4, 180)
    assert_agree(project, random_plan(project, 1))


@given(projects(), seeds, st.data())
def test_restarting_from_a_month_equals_simulating_from_the_start(project, seed, data):
    replay = simulate(project, random_plan(project, seed)).replay
    month = data.draw(st.integers(0, project.months))
    states = replay.states(replay.fleet.month_starts[[month]])
    replay.advance(states, [replay.fleet.days], np.arange(len(states)))
    assert (states[:, 0] == replay.last_states).all()


@given(projects(), seeds)
def test_years_days_and_visits_add_up_to_the_figures(project, seed):
    outcome = simulate(project, random_plan(project, seed))
    figures, years = outcome.figures, outcome.by_year
    for name in ("availability_days", "maintenance_cost", "reassignment_cost", "wear_change"):
        assert years[name].sum() == pytest.approx(getattr(figures, name), abs=1e-6)
    hire = years["hire_cost"].sum() + outcome.uncovered_hire.sum()
    assert hire == pytest.approx(figures.hire_cost)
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
