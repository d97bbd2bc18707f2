"""Where each level stands on the first day: the product against the reference and the manual."""

import pytest
from hypothesis import given

from railplanner.files.tables.import_project import import_tables
from railplanner.model import LastVisit, Vehicle
from railplanner.model.standings import standings_of
from tests.builders import CASES, day, level, project
from tests.reference_history import last_visits
from tests.strategies import projects

FOLDERS = [path for path in CASES.iterdir() if path.name != "as-saved"]
FOLDERS += CASES.glob("as-saved/*/clean")


def assert_agree(fleet):
    """On all that a limit counts from."""
    for vehicle in fleet.vehicles:
        levels = fleet.levels_of(vehicle)
        last = last_visits(vehicle, levels, fleet.first_day_of(vehicle))
        for each, standing in zip(levels, standings_of(fleet, vehicle), strict=True):
            assert not each.time_limit or standing.back == last[each].back
            assert not each.km_limit or standing.used[0] == last[each].used["km"]
            assert not each.hours_limit or standing.used[1] == last[each].used["hours"]


@given(projects(7, most_months=1, dispatched=False, regime=True))
def test_each_level_counts_from_the_visit_that_the_reference_finds(fleet):
    assert_agree(fleet)


@pytest.mark.parametrize("folder", sorted(FOLDERS), ids=lambda path: str(path.relative_to(CASES)))
def test_they_agree_on_every_case(folder):
    horizon = {} if (folder / "project.csv").exists() else {"start": "2027-01", "months": 1}
    assert_agree(import_tables(folder, **horizon).project)


LEVELS = [
    level("A", days=400),
    level("B", days=800),
    level("Wheels", days=500, separate=True, covered_by=("A",)),
    level("Axles", days=600, separate=True, covered_by=("Wheels",)),
]
JANUARY, JUNE, JULY = day("2023-01-01"), day("2023-06-01"), day("2023-07-01")


@pytest.mark.parametrize(
    ("task", "dates", "state"),
    [
        (2, {"A": JUNE}, {"workshop_level": "B", "back_on": day("01-10")}),
        (2, {"A": JUNE, "B": JULY}, {}),
        (2, {"A": JUNE, "B": JUNE}, {}),
        (3, {"Wheels": JUNE}, {}),
    ],
    ids=["a heavier one is under way", "or came later", "or on that day", "it is itself covered"],
)
def test_where_a_covering_visit_does_not_count_for_a_task(task, dates, state):
    # By the manual the task counts from June. It is as released, because saved runs rest on it.
    dates = {LEVELS[task].name: JANUARY, **dates}
    history = tuple(LastVisit(name, back) for name, back in dates.items())
    fleet = project(LEVELS, [Vehicle("V1", "T", day("2022-12-01"), history=history, **state)])
    assert standings_of(fleet, fleet.vehicles[0])[task].back == JANUARY
    assert_agree(fleet)
