from dataclasses import replace
from datetime import date
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from railplanner.analysis.risk.sensitivity import sensitivity
from railplanner.history.roll_forward import roll_forward
from railplanner.model import (
    Booking,
    Job,
    LastVisit,
    Objective,
    Pin,
    Plan,
    Vehicle,
    VehicleType,
    Workshop,
)
from railplanner.model.edits.what_if import with_typical_risks
from railplanner.model.paper_fleets import paper_fleet
from railplanner.model.results import Rank, Violations
from railplanner.simulation import baseline_plan, check_plan, fixed_assignment, simulate
from railplanner.simulation.arrays.fleet import fleet_of
from railplanner.simulation.arrays.records import PLANNED
from railplanner.simulation.results.replay import Replay, overload_of
from railplanner.solvers import SOLVERS, solve, warm_up
from railplanner.solvers.auto import rounds
from railplanner.solvers.auto.exact import ExactEnergy
from railplanner.solvers.auto.kernel.estimate import restart_of
from railplanner.solvers.auto.kernel.state import ON_SPARES
from railplanner.solvers.auto.phases import confirm, prune
from railplanner.solvers.run import task_for
from tests.builders import START, day, level, project, starts
from tests.strategies import any_projects, random_plan, seeds


def every_plan(fleet):
    base, months = fixed_assignment(fleet), []
    for month in range(fleet.months):
        months.append([])
        for jobs in product(range(-1, len(fleet.job_names)), repeat=len(fleet.vehicles)):
            grid = base.grid.copy()
            grid[:, month] = jobs
            if not check_plan(fleet, replace(base, grid=grid)):
                months[-1].append(jobs)
    return (Plan(base.start, base.vehicles, base.jobs, np.array(c).T) for c in product(*months))


def assert_optimal(fleet, evaluations=40_000):
    replays = [Replay.of(fleet, plan, fleet_of(fleet)) for plan in every_plan(fleet)]
    most_unrun = simulate(fleet).replay.unpriced_days
    for objective in Objective:
        allowed = [
            r for r in replays if objective is not Objective.TOTAL or r.unpriced_days <= most_unrun
        ]
        found = solve(fleet, objective=objective, evaluations=evaluations, threads=1).figures
        assert objective.rank(found) == min(objective.rank(r.figures()) for r in allowed), objective


LEVELS = [
    level("A", days=20, km=5_000, duration=0.5, cost=300),
    level("B", km=30_000, duration=12, cost=9_000),
]
TYPED = {
    "types": [VehicleType(name, "T") for name in "XYZ"],
    "vehicles": [Vehicle(f"V{name}", name) for name in "XYZ"],
}
HIRED = [
    Job(f"J{n}", km, hire_per_day=100 * n, hire_per_km=0.5)
    for n, km in enumerate((300, 450, 620), 1)
]
TINY = {
    "plain": {"vehicles": 3, "jobs": HIRED},
    "spare": {"vehicles": 3, "jobs": HIRED[1:], "reassignment_cost": 200},
    "more jobs": {"vehicles": 2, "jobs": HIRED, "reassignment_cost": 50},
    "pins": {"vehicles": 3, "jobs": HIRED, "pins": [Pin("V1", "J3", START + 1, START + 2)]},
    "bays": {"vehicles": 3, "jobs": (560, 600, 620), "workshops": [Workshop("W", 1, ("B",))]},
    "stand-ins": {"vehicles": 3, "jobs": HIRED[1:], "stand_in_days": 2, "stand_in_cost": 150},
    "stand-ins and a queue": {
        "vehicles": 3,
        "jobs": [replace(job, km_per_day=job.km_per_day + 200) for job in HIRED[1:]],
        "workshops": [Workshop("W", 1, ("B",), queue=True)],
        "stand_in_days": 1,
        "reassignment_cost": 100,
    },
    # No two vehicles can swap: only all three can pass their jobs round.
    "ring of types": TYPED
    | {
        "jobs": [replace(j, types=tuple(t)) for j, t in zip(HIRED, ("XY", "YZ", "ZX"), strict=True)]
    },
}


@pytest.mark.parametrize("case", TINY)
def test_auto_finds_the_optimum_that_enumeration_confirms(case):
    assert_optimal(project(LEVELS, months=4, **TINY[case]))


@settings(max_examples=30)
@given(any_projects(most_vehicles=3, most_months=2))
def test_auto_finds_the_optimum_of_random_tiny_fleets(fleet):
    policies = tuple(replace(row, advance_days=0) for row in fleet.policies)
    assert_optimal(replace(fleet, policies=policies), 20_000)


@settings(max_examples=60)
@given(any_projects(most_vehicles=12, dispatched=False), st.sampled_from(Objective), seeds)
def test_without_dispatching_the_running_estimates_equal_a_new_simulation(fleet, objective, seed):
    # The search gives a job without a hire price one of its own, which no figure has.
    jobs = tuple(replace(job, hire_per_day=job.hire_per_day + 7) for job in fleet.jobs)
    fleet, seen, one_round = replace(fleet, jobs=jobs, hire_per_day=7.0), [], rounds.Rounds.round

    def watch(self, *arguments):
        one_round(self, *arguments)
        candidate, weights = self.candidate, self.tables.task.weights
        outcome = simulate(fleet, candidate.plan(self.tables))
        figures = outcome.figures
        sums = {
            name: candidate.estimates[name].sum() for name in ("value", "changes", "uncovered_hire")
        }
        overload = overload_of(candidate.free_bays[:, : fleet_of(fleet).days])
        assert (overload, sums["changes"]) == (figures.overload_days, figures.reassignments)
        energy = (
            sums["value"]
            + weights.hire * sums["uncovered_hire"]
            + weights.reassignment * sums["changes"]
        )
        if weights.timing:  # it prices a reassignment the same in any month
            energy -= weights.reassignment * sums["changes"]
            energy += (
                outcome.reassigned.sum(axis=0) @ outcome.replay.discount[:-1] * weights.reassignment
            )
        seen.append(energy - (figures.present_value if weights.timing else weights.energy(figures)))

    solve(fleet, evaluations=10)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(rounds.Rounds, "round", watch)
        solve(fleet, objective=objective, evaluations=400, seed=seed, threads=2)
    assert max(seen) - min(seen) < 0.5  # hire is rounded again where a booking splits a month


@settings(max_examples=40)
@given(any_projects(most_vehicles=8, dispatched=True), seeds)
def test_a_simulation_from_a_checkpoint_equals_one_from_the_start(fleet, seed):
    class Compared(ExactEnergy):
        def __init__(self, *arguments):
            super().__init__(*arguments)
            self.arguments = arguments

        def of(self, replay, month, limit=np.inf):
            energy = super().of(replay, month, limit)
            assert energy == ExactEnergy(*self.arguments).of(replay, 0, limit)
            return energy

    solve(fleet, evaluations=10)
    with pytest.MonkeyPatch.context() as patch:
        for phase in (confirm, prune):
            patch.setattr(phase, "ExactEnergy", Compared)
        assert solve(fleet, evaluations=3_000, seed=seed, threads=2).evaluations == 3_000


def test_auto_brings_one_of_two_colliding_visits_forward():
    heavy = level("B", days=60, duration=10, advance_days=15)
    fleet = project([heavy], 2, (100, 100), months=3, workshops=[Workshop("W", 1, ("B",))])
    assert simulate(fleet).figures.overload_days == 10
    outcome = simulate(fleet, solve(fleet, evaluations=5_000).plan)
    assert outcome.figures.overload_days == 0
    # Both fall due on 1 March. Any day earlier than needed would waste some of the interval.
    assert sorted(starts(outcome)) == ["02-20", "03-01"]


def test_auto_brings_an_overhaul_forward_to_spare_the_lighter_visit_before_it():
    levels = [
        level("P3", days=100, duration=5, cost=50_000),
        level("P4", days=400, duration=20, cost=80_000, advance_days=30),
    ]
    history = (LastVisit("P3", day("2023-11-01")), LastVisit("P4", day("2023-01-26")))
    fleet = project(levels, [Vehicle("V1", "T", history=history)], months=4)
    assert (starts(simulate(fleet), "P3"), starts(simulate(fleet), "P4")) == (["02-09"], ["03-01"])
    outcome = simulate(fleet, solve(fleet, evaluations=5_000).plan)
    assert (starts(outcome, "P3"), starts(outcome, "P4")) == ([], ["02-09"])


def test_auto_beats_the_papers_best_in_a_small_budget():
    run = solve(paper_fleet("skoda", 10, 120), objective="cost", evaluations=150_000, threads=2)
    assert run.figures.maintenance_cost < 33_181_000


def test_the_search_does_not_depend_on_the_currencys_size():
    fleet = paper_fleet("dragon", 6, 60)
    scaled = replace(fleet, policies=tuple(replace(k, cost=k.cost * 1024) for k in fleet.policies))
    plans = [solve(each, objective="cost", evaluations=30_000).plan for each in (fleet, scaled)]
    assert plans[0] == plans[1]


def test_a_robust_plan_keeps_its_saving_in_scenarios_that_the_search_never_saw():
    fleet = paper_fleet("dragon", 10, 180)
    plain = solve(fleet, objective="cost", evaluations=150_000, threads=2)
    robust = solve(fleet, objective="cost", evaluations=60_000, threads=2, robust=5)
    kept = [sensitivity(fleet, run.plan, "cost", scenarios=200).mean for run in (plain, robust)]
    assert kept[1] > max(800_000, 2 * kept[0])


def test_a_wait_that_began_before_the_plan_takes_a_spare_only_from_its_first_day(monkeypatch):
    waiting = Vehicle("V1", "T", waiting_for=("B",), waiting_since=date(2023, 10, 1))
    away = Vehicle("V2", "T", workshop_level="B", back_on=day("01-20"))
    fleet = project(
        LEVELS,
        [waiting, away, Vehicle("V3", "T")],
        HIRED[:2],
        months=3,
        workshops=[Workshop("W", 1, ("B",), queue=True)],
        bookings=[Booking("V1", "B", day("01-20"), "wait")],
        stand_in_days=2,
    )
    seen, one_round = [], rounds.Rounds.round

    def watch(self, *arguments):
        claims = self.candidate.claims[0, : self.candidate.estimates["claims"][0]]
        seen.append(claims[claims["kind"] == ON_SPARES][["start", "end"]].tolist())
        one_round(self, *arguments)

    warm_up()
    monkeypatch.setattr(rounds.Rounds, "round", watch)
    solve(fleet, evaluations=200, threads=1)
    assert sorted(seen[0]) == [(0, 19), (19, 31)]  # the wait, and the visit of 12 days


@settings(max_examples=settings().max_examples // 2)
@given(any_projects(7, dispatched=True), st.sampled_from(Objective), seeds, st.data())
def test_a_replanned_fleet_is_solved_and_tested_in_a_bad_year(fleet, objective, seed, data):
    assume(fleet.months > 1)
    passed = data.draw(st.integers(1, fleet.months - 1))
    assume(any(fleet.span(vehicle).stop > passed for vehicle in fleet.vehicles))
    later = roll_forward(fleet, random_plan(fleet, seed), fleet.start + passed).project
    later = with_typical_risks(later)
    run = solve(later, objective=objective, evaluations=1_500, seed=seed, robust=5 * (seed % 2))
    assert run.figures == simulate(later, run.plan).figures
    assert len(sensitivity(later, run.plan, drift=3, scenarios=3).savings) == 3


@pytest.mark.parametrize("variation", [{"robust": 5.0}, {"drift": 5.0}])
def test_drift_alone_makes_a_search_as_robust_as_variation_does(variation):
    fleet = project(LEVELS, 3, HIRED, months=4)
    task = task_for(fleet, SOLVERS["auto"], Objective.TOTAL, baseline_plan(fleet), 0, 1)
    assert task.is_estimate_exact
    assert not replace(task, **variation).is_estimate_exact


def test_violations_outweigh_the_value_and_each_other_in_one_order():
    graver_first = [Rank(Violations(**{name: 1}), 0.0) for name in Violations._fields]
    assert sorted([Rank(Violations(), 1e18), *graver_first], reverse=True)[:-1] == graver_first
    assert Rank(Violations(1, 2), 5.0).priced(Violations(100, 10)) == 125


def test_a_change_of_job_bears_on_a_booking_that_merging_looks_past():
    """The booking's advance days end on day 21, and a visit then may merge up to day 31."""
    booking = SimpleNamespace(day=10, level=0, kind=PLANNED)
    calendar = SimpleNamespace(month_start=[0, 31], month_of=[0] * 31 + [1] * 28)
    policy = SimpleNamespace(advance_days=[10])
    duty = SimpleNamespace(calendar=calendar, bookings=[booking], policy=policy)
    assert restart_of.py_func(duty, SimpleNamespace(merge_days=10, longest_stay=1), 1) == (0, 0)
    assert restart_of.py_func(duty, SimpleNamespace(merge_days=9, longest_stay=1), 1) == (0, 1)
