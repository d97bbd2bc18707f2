import csv

import pytest

import railplanner
from railplanner.analysis.experiment import paper_cases
from railplanner.model.library import paper_fleet
from tests.builders import CASES, visits_of


@pytest.mark.parametrize("case", paper_cases(), ids=lambda case: case.name)
def test_the_fixed_assignment_gives_the_known_figure_exactly(case):
    fleet = railplanner.import_tables(CASES / case.fleet, "2024-01", case.months).project
    policy, size = case.fleet.split("-")
    assert fleet.fingerprint == paper_fleet(policy, int(size), case.months).fingerprint
    value = case.objective.value_of(railplanner.simulate(fleet).figures)
    assert value == case.fa * (1_000 if case.objective == "cost" else 1)


def test_the_edge_cases_give_their_expected_visits_and_figures():
    fleet = railplanner.import_tables(CASES / "edges", "2024-01", 6).project
    expected = CASES / "edges" / "expected"
    outcome = railplanner.simulate(fleet, railplanner.import_plan(fleet, expected / "schedule.csv"))
    rows = list(csv.reader((expected / "visits.csv").read_text("utf-8").splitlines()))[1:]
    assert [
        [vehicle, level, str(start)] for vehicle, level, start, *_ in visits_of(outcome)
    ] == rows
    assert (outcome.figures.availability_days, outcome.figures.maintenance_cost) == (399.5, 914_000)
