"""What a search does about caps, discounting and vehicles that leave."""

from dataclasses import replace

import pytest

from railplanner import Budget, Job, LastVisit, Month, Vehicle, budget_years, simulate, solve
from railplanner.analysis.compare.flat_caps import caps_needed, with_flat_cap
from tests.analysis.test_appraisal import bunched
from tests.builders import day, level, project, visits_of
from tests.generator import REPORTING_SEEDS, generated_fleet

LEVELS = [level(km=200_000, duration=30, cost=800_000)]
JOBS = [Job(f"J{km}", km, hire_per_day=100) for km in (500, 200, 200.5)]


def searched(fleet, evaluations=20_000):
    return simulate(fleet, solve(fleet, evaluations=evaluations, threads=1).plan)


def three(**leaving):
    """V1 is due after 300 days of its job, and leaves after 12 months."""
    history = (LastVisit("A", day("2023-01-01"), 50_000),)
    first = Vehicle("V1", "T", last=Month(2024, 12), history=history, **leaving)
    jobs = [*JOBS[:2], replace(JOBS[2], last=Month(2024, 12))]
    vehicles = [first, Vehicle("V2", "T"), Vehicle("V3", "T")]
    return project(LEVELS, vehicles, jobs, 14, reassignment_cost=500)


def test_a_swap_spares_a_scrapped_vehicle_its_last_overhaul():
    fleet = three(leaves_as="scrapped")
    assert [visit[0] for visit in visits_of(simulate(fleet))] == ["V1"]
    assert not visits_of(searched(fleet))


def test_a_leased_vehicle_is_spared_so_that_it_is_returned_without_a_charge():
    fleet = three(leaves_as="returned", return_level="A", return_percent=25)
    fleet = replace(fleet, jobs=(replace(fleet.jobs[0], km_per_day=400), *fleet.jobs[1:]))
    assert simulate(fleet).figures.return_cost == 800_000
    assert searched(fleet).figures.return_cost == 0


def test_a_visit_is_brought_forward_into_a_year_that_has_the_money():
    fleet = bunched()
    jobs = tuple(replace(job, hire_per_day=50) for job in fleet.jobs)
    fleet = replace(fleet, jobs=jobs, budgets=(Budget(2024, 2_000), Budget(2025, 2_000)))
    outcome = searched(fleet)
    assert simulate(fleet).figures.money_waiting_days > 500
    assert outcome.figures.money_waiting_days == 0
    assert [year.capped for year in budget_years(outcome)] == [2_000, 2_000]


def test_discounting_makes_it_pay_to_have_an_overhaul_later_and_inflation_does_not():
    history = (LastVisit("A", day("2023-01-01"), 150_000),)
    vehicles = [Vehicle("V1", "T", history=history), Vehicle("V2", "T")]
    levels = [replace(LEVELS[0], duration_days=0)]
    fleet = project(levels, vehicles, JOBS[:2], 12, reassignment_cost=500)
    fleet = replace(
        fleet,
        vehicles=(
            replace(vehicles[0], current_job="J500"),
            replace(vehicles[1], current_job="J200"),
        ),
    )

    def month_of_visit(**rates):
        return visits_of(searched(replace(fleet, **rates)))[0][2].month

    assert month_of_visit() == month_of_visit(inflation_percent=20, year_starts=6) == 4
    assert month_of_visit(discount_percent=10) == 9


@pytest.mark.parametrize("seed", REPORTING_SEEDS[:2])
def test_under_a_cap_far_below_what_is_due_it_still_beats_first_come_first_served(seed):
    fleet = generated_fleet(seed, 15)
    due, _ = caps_needed(fleet, simulate(fleet).plan, (), None)
    capped = with_flat_cap(fleet, 0.6 * due, ())
    outcome, baseline = searched(capped), simulate(capped)
    assert outcome.figures.total_cost < baseline.figures.total_cost
    assert all(year.capped <= year.cap for year in budget_years(outcome))
    assert outcome.replay.carried_on().waiting_days <= baseline.replay.carried_on().waiting_days
