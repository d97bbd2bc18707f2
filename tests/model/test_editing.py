from dataclasses import replace

import pytest

from railplanner.files.examples import example
from railplanner.model import Booking, InputError, Job, Pin, Vehicle, check_project
from railplanner.model.columns import JOBS, POLICIES, TABLES, TYPES, VEHICLES
from railplanner.model.edits import add_rows, edit_rows
from railplanner.model.edits.pin import with_pins
from railplanner.model.paper_fleets import PAPER_POLICIES, paper_fleet
from railplanner.simulation import simulate
from railplanner.solvers import solve
from tests.builders import START, day, project


@pytest.fixture(scope="module")
def rental():
    fleet = replace(example(), bookings=(Booking("Tur 101", "P4", day("2027-06-01")),))
    run = solve(fleet, evaluations=30_000)
    assert run.plan.bookings
    return replace(fleet, baseline=run.plan).with_run(run)


def typed(fleet, table, row, name, value):
    column = next(column for column in table.columns if column.name == name)
    return edit_rows.set_cells(fleet, table, {(row, column): value})


@pytest.mark.parametrize(
    ("table", "row", "column"),
    [
        (VEHICLES, 14, "vehicle"),
        (VEHICLES, 0, "vehicle"),
        (JOBS, 13, "job"),
        (JOBS, 25, "job"),
        (TYPES, 1, "type"),
        (POLICIES, 0, "policy"),
        (POLICIES, 3, "level"),
        (POLICIES, 2, "level"),
    ],
)
def test_renaming_carries_through_and_keeps_runs_current(rental, table, row, column):
    renamed = typed(rental, table, row, column, "Żubr")
    assert renamed != rental
    assert check_project(renamed) == []
    assert renamed.is_current(renamed.runs[0])
    assert simulate(renamed, renamed.runs[0].plan).figures == rental.runs[0].figures
    assert simulate(renamed).figures == rental.runs[0].figures


def test_without_types_renaming_a_policy_renames_the_vehicles_type():
    renamed = typed(paper_fleet("skoda", 2, 1), POLICIES, 0, "policy", "Old")
    assert (
        {vehicle.type for vehicle in renamed.vehicles}
        == {level.policy for level in renamed.policies}
        == {"Old"}
    )


@pytest.mark.parametrize(
    ("table", "column", "value", "message"),
    [
        (VEHICLES, "vehicle", "V02", "duplicate name"),
        (VEHICLES, "type", "Tram", "no type named 'Tram'"),
        (JOBS, "km_per_day", 2501.0, "more than the km limit"),
        (POLICIES, "level", "P2", "duplicate name"),
    ],
)
def test_a_plainly_wrong_value_is_refused(table, column, value, message):
    with pytest.raises(InputError, match=message):
        typed(paper_fleet("skoda", 2, 1), table, 0, column, value)


def test_deleting_says_what_depends_on_the_row(rental):
    assert edit_rows.dependants(rental, TYPES, {2}) == [
        "'Bizon' is used by 10 rows of vehicles",
        "'Bizon' is used by 9 rows of jobs",
        "1 run will be out of date",
    ]


@pytest.mark.parametrize("table", TABLES.values(), ids=TABLES)
def test_a_new_row_leaves_the_project_without_errors(table):
    fleet = paper_fleet("skoda", 2, 12)
    changed, place = add_rows.with_new_row(fleet, table)
    assert place == len(getattr(changed, table.name)) - 1 >= len(getattr(fleet, table.name))
    assert all(problem.warning for problem in check_project(changed))


def test_a_policy_from_the_library_gets_a_free_name():
    fleet = add_rows.with_policy(paper_fleet("skoda", 2, 1), PAPER_POLICIES["skoda"])
    assert list(fleet.levels_by_policy) == ["Škoda 31E", "Škoda 31E 2"]
    assert add_rows.next_name("V09", {"V09", "V10"}) == "V11"


def test_pinned_cells_join_into_ranges_and_split_again():
    fleet = with_pins(project(months=5), {("V1", START + n): "J1" for n in range(4)}, True)
    assert fleet.pins == (Pin("V1", "J1", START, START + 3),)
    fleet = with_pins(fleet, {("V1", START + 1): "J1"}, False)
    assert fleet.pins == (Pin("V1", "J1", START, START), Pin("V1", "J1", START + 2, START + 3))


def test_freeing_a_month_keeps_what_a_pin_says_beyond_the_horizon():
    fleet = with_pins(project(months=3, pins=[Pin("V1", "J1")]), {("V1", START + 1): "J1"}, False)
    assert fleet.pins == (Pin("V1", "J1", last=START), Pin("V1", "J1", START + 2))


def test_renaming_a_counted_job_or_a_vehicle_with_usual_work_carries_through():
    vehicles = [
        Vehicle("V1", "T", current_job="Coal 2"),
        Vehicle("V2", "T", km_per_day=5),
        Vehicle("V3", "T"),
    ]
    fleet = project(vehicles=vehicles, jobs=[Job("Coal", 1, count=2)], pins=[Pin("V2", "V2")])
    fleet = fleet.with_run(solve(fleet, "fa"))
    renamed = typed(typed(fleet, JOBS, 0, "job", "Ore"), VEHICLES, 1, "vehicle", "X")
    assert (renamed.vehicles[0].current_job, renamed.pins) == ("Ore 2", (Pin("X", "X"),))
    assert renamed.runs[0].plan.jobs == renamed.job_names == ("Ore 1", "Ore 2", "X")
    assert renamed.is_current(renamed.runs[0])
