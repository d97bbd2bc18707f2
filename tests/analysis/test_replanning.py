from dataclasses import replace

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import railplanner
from railplanner import InputError, LastVisit, Reading, Vehicle, roll_forward, simulate
from railplanner.analysis.replanning import Difference
from tests.builders import START, day, level, plan, project, starts, visits_of
from tests.strategies import projects, random_plan, seeds


@given(projects(), seeds, st.booleans(), st.data())
def test_without_corrections_the_remaining_visits_are_exactly_the_old_plans(
    fleet, seed, solved, data
):
    assume(fleet.months > 1)
    old = (
        railplanner.solve(fleet, evaluations=500, seed=seed).plan
        if solved
        else random_plan(fleet, seed)
    )
    passed = data.draw(st.integers(1, fleet.months - 1))
    start = fleet.start + passed
    assume(any((vehicle.last or start) >= start for vehicle in fleet.vehicles))
    rolled, before = roll_forward(fleet, old, start), simulate(fleet, old)
    assert visits_of(simulate(rolled.project)) == [
        v for v in visits_of(before) if v[2] >= start.first_day
    ]
    assert rolled.differences == ()


def test_a_vehicle_in_the_workshop_on_that_day_stays_in_it():
    fleet = project([level("A", days=25, duration=20), level("B", km=9000)], months=5)
    later = roll_forward(fleet, railplanner.baseline_plan(fleet), "2024-02").project
    assert later.vehicles == (
        Vehicle(
            "V1",
            "T",
            day("01-01"),
            2500,
            "A",
            day("02-15"),
            current_job="J1",
            history=(LastVisit("B", km=2500),),
        ),
    )
    assert starts(simulate(later)) == starts(simulate(fleet))[1:]


FLEET = project(
    [level("A", km=2000, duration=0), level("B", km=9000, cost=900)],
    2,
    (100, 50),
    months=4,
    reassignment_cost=7,
)
PLAN = plan(FLEET, "J1 J2 J2 J2", "J2 J1 J1 J1")


def test_changes_count_from_the_jobs_held_now():
    later = roll_forward(FLEET, PLAN, START + 1).project
    assert [vehicle.current_job for vehicle in later.vehicles] == ["J1", "J2"]
    assert later.runs[0].figures.reassignments == 2


def test_an_odometer_reading_moves_every_level_and_is_shown():
    rolled = roll_forward(FLEET, PLAN, START + 1, readings=[Reading("V1", odometer=3400)])
    assert rolled.differences == (
        Difference("V1", "odometer", 3100, 3400),
        Difference("V1", "A_km", 1100, 1400),
        Difference("V1", "B_km", 3100, 3400),
    )


def test_imported_readings_and_completed_visits_correct_the_state(tmp_path):
    (tmp_path / "done.csv").write_text("Vehicle;Level;Date;Odometer\nV1;B;28.01.2024;3 000\n")
    (tmp_path / "read.csv").write_text("vehicle,odometer\nV1,3400\n")
    readings = [
        r
        for name in ("done.csv", "read.csv")
        for r in railplanner.import_readings(FLEET, tmp_path / name)
    ]
    vehicle = roll_forward(FLEET, PLAN, START + 1, readings=readings).project.vehicles[0]
    assert vehicle.history == (LastVisit("A", day("01-28"), 400), LastVisit("B", day("01-28"), 400))


@pytest.mark.parametrize(
    ("start", "reading", "message"),
    [
        ("2024-01", Reading("V1"), "must be from 2024-02 to 2024-04"),
        ("2024-02", Reading("V9"), "no vehicle named 'V9'"),
        (
            "2024-02",
            Reading("V1", history=(LastVisit("B", day("01-20"), odometer=9999),)),
            "cannot run backwards",
        ),
        ("2024-02", Reading("V1", history=(LastVisit("B", day("02-20"), 0),)), "after the start"),
    ],
)
def test_what_cannot_be_is_refused(start, reading, message):
    with pytest.raises(InputError, match=message):
        roll_forward(FLEET, PLAN, start, readings=[reading])


def test_an_odometer_below_the_old_starts_is_refused():
    fleet = replace(FLEET, vehicles=(Vehicle("V1", "T", odometer=500), FLEET.vehicles[1]))
    with pytest.raises(InputError, match="V1's odometer of 400 km is below the 500 km"):
        roll_forward(fleet, PLAN, START + 1, readings=[Reading("V1", odometer=400)])


def test_a_vehicle_that_has_not_joined_yet_holds_no_job():
    late = Vehicle("V2", "T", first=START + 2, current_job="J1")
    fleet = project(vehicles=[Vehicle("V1", "T"), late], months=4)
    later = roll_forward(fleet, railplanner.baseline_plan(fleet), START + 1).project
    assert [vehicle.current_job for vehicle in later.vehicles] == ["J1", None]


def test_the_horizon_can_keep_its_length():
    later = roll_forward(FLEET, PLAN, START + 2, months=4).project
    assert later.baseline.grid.tolist() == [[1] * 4, [0] * 4]
