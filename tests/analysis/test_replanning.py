from dataclasses import asdict, replace

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import railplanner
from railplanner import InputError, Job, LastVisit, Month, Reading, Vehicle, roll_forward, simulate
from railplanner.history.roll_forward import Difference
from railplanner.model.costs import HIRE, MAINTENANCE, OWNING, RETURNING
from railplanner.model.standings import standings_of
from railplanner.simulation.results.replay import overload_of, overspend_of
from tests.builders import START, day, level, plan, project, starts, visits_of
from tests.strategies import moneyed_projects, projects, random_plan, seeds, workshop_projects

SUMS = {
    "availability_days": lambda first, last: (
        ((last["day"] - first["day"]) * 1440 - last["downtime"] - last["stored"]).sum() / 1440
    ),
    "maintenance_cost": lambda _, last: last["paid"][:, MAINTENANCE].sum() / 100,
    "visit_count": lambda _, last: last["visits"].sum(),
    "stand_ins": lambda _, last: last["stand_ins"].sum(),
    "waiting_days": lambda _, last: last["days_waited"].sum(),
    "money_waiting_days": lambda _, last: last["days_unfunded"].sum(),
    "return_cost": lambda _, last: last["paid"][:, RETURNING].sum() / 100,
}


def figures_until(outcome, passed):
    """What the first months of a simulation come to."""
    replay, prices = outcome.replay, outcome.project
    (first, last), months = replay.states([0, passed]).T, replay.yard.months[:passed]
    sums = {name: add_up(first, last) for name, add_up in SUMS.items()}
    sums["hire_cost"] = months["paid"][-1, HIRE] / 100
    sums["owning_cost"] = months["paid"][-1, OWNING] / 100
    sums["hire_days"] = months["hire_days"].sum()
    sums["reassignments"] = outcome.reassigned[:, :passed].sum()
    sums["reassignment_cost"] = sums["reassignments"] * prices.reassignment_cost
    sums["stand_in_cost"] = sums["stand_ins"] * prices.stand_in_cost
    sums["wear_change"] = (replay.wear(last) - replay.wear(first)).sum() / 100
    sums["total_cost"] = sum(
        value for name, value in sums.items() if name.endswith(("cost", "change"))
    )
    sums["present_value"], sums["cash"] = sums["total_cost"], outcome.ledger.cash([0, passed])[0]
    sums["overload_days"] = overload_of(
        replay.yard.free_bays[:, : replay.fleet.month_starts[passed]]
    )
    sums["overspend"] = overspend_of(replay.yard.accounts[:passed]) / 100
    return sums


def assert_parts_add_up(fleet, old, passed):
    start, whole = fleet.start + passed, simulate(fleet, old)
    rolled = roll_forward(fleet, old, start)
    rest, first = simulate(rolled.project), figures_until(whole, passed)
    assert visits_of(rest) == [v for v in visits_of(whole) if v[2] >= start.first_day]
    both = {name: first[name] + value for name, value in asdict(rest.figures).items()}
    assert both == pytest.approx(asdict(whole.figures), abs=1e-6)
    assert rolled.differences == ()
    return rolled.project


@settings(max_examples=2 * settings().max_examples)
@given(projects(7), seeds, st.data())
def test_without_corrections_the_two_parts_add_up_to_the_whole(fleet, seed, data):
    assume(fleet.months > 1)
    passed = data.draw(st.integers(1, fleet.months - 1))
    assume(any(fleet.span(vehicle).stop > passed for vehicle in fleet.vehicles))
    assert_parts_add_up(fleet, random_plan(fleet, seed), passed)


@pytest.mark.parametrize("fleets", [moneyed_projects, workshop_projects])
@given(seeds, st.data())
def test_the_parts_add_up_under_caps_prices_and_workshops_terms_too(fleets, seed, data):
    fleet = data.draw(fleets(7))
    assume(fleet.months > 1)
    passed = data.draw(st.integers(1, fleet.months - 1))
    assume(any(fleet.span(vehicle).stop > passed for vehicle in fleet.vehicles))
    # The later project discounts from its own start, and rounds what was spent to a hundredth.
    budgets = tuple(replace(row, cap=row.cap * 1.013 + 0.37) for row in fleet.budgets)
    fleet = replace(fleet, discount_percent=0.0, budgets=budgets)
    assert_parts_add_up(fleet, random_plan(fleet, seed), passed)


@pytest.mark.parametrize("name", ["rental", "regional"])
def test_the_examples_parts_add_up_with_whoever_waits_or_stands_in(name):
    fleet, seen = railplanner.example(name), []
    baseline = simulate(fleet)
    turns = (wait.last for wait in baseline.waits if wait.last.month != wait.first.month)
    in_a_wait = Month(*next(turns).timetuple()[:2]) - fleet.start
    for old in (baseline.plan, railplanner.solve(fleet, evaluations=20_000).plan):
        for passed in (in_a_wait, *range(1, 60, 8)):
            seen += assert_parts_add_up(fleet, old, passed).vehicles
    assert any(vehicle.waiting_since for vehicle in seen)
    assert any(vehicle.stands_in for vehicle in seen)


def test_half_a_day_that_falls_after_the_new_start_keeps_its_hire():
    fleet = project([level(days=30, duration=1.5)], jobs=[Job("J1", 1, hire_per_day=100)], months=2)
    later = assert_parts_add_up(fleet, railplanner.baseline_plan(fleet), 1)
    assert (later.runs[0].figures.hire_cost, later.runs[0].figures.availability_days) == (50, 28.5)


def test_a_vehicle_that_has_just_left_still_counts_as_a_reassignment():
    fleet = project(vehicles=[Vehicle("V1", "T", last=START), Vehicle("V2", "T")], months=3)
    later = assert_parts_add_up(fleet, railplanner.baseline_plan(fleet), 1)
    assert (later.runs[0].figures.reassignments, railplanner.check_project(later)) == (2, [])
    assert roll_forward(later, later.baseline, START + 2).project.vehicle_names == ("V2",)


def test_the_first_job_after_a_month_without_any_counts_as_a_reassignment():
    fleet = project(jobs=[Job("J1", 1, START + 1)], months=2)
    assert (
        assert_parts_add_up(fleet, railplanner.baseline_plan(fleet), 1)
        .runs[0]
        .figures.reassignments
        == 1
    )


def test_an_assumed_visit_is_still_marked_after_re_planning():
    vehicle = Vehicle("V1", "T", history=(LastVisit("B", day("2023-01-01")),))
    levels = [level("A", days=100), level("B", days=900, duration=2, cost=200)]
    fleet = project(levels, [vehicle], months=3, unknown_levels="on cycle")
    later = assert_parts_add_up(fleet, railplanner.baseline_plan(fleet), 1)
    assert railplanner.forecast(simulate(later)).cells == (("A*", ""),)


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
    with pytest.raises(
        InputError, match=r"V1's odometer goes from 500 to 400 km.*cannot run backwards"
    ):
        roll_forward(fleet, PLAN, START + 1, readings=[Reading("V1", odometer=400)])


def test_a_vehicle_that_has_not_joined_yet_holds_no_job():
    late = Vehicle("V2", "T", first=START + 2, current_job="J1")
    fleet = project(vehicles=[Vehicle("V1", "T"), late], months=4)
    later = roll_forward(fleet, railplanner.baseline_plan(fleet), START + 1).project
    assert [vehicle.current_job for vehicle in later.vehicles] == ["J1", None]


def test_the_horizon_can_keep_its_length():
    later = roll_forward(FLEET, PLAN, START + 2, months=4).project
    assert later.baseline.grid.tolist() == [[1] * 4, [0] * 4]


def test_a_log_is_read_by_its_dates_and_carried_on_to_the_new_start(tmp_path):
    (tmp_path / "log.csv").write_text(
        "vehicle,date,odometer\nV1,2024-01-21,2520\nV1,2024-01-11,1320\n"
    )
    readings = railplanner.import_readings(FLEET, tmp_path / "log.csv")
    rolled = roll_forward(FLEET, PLAN, START + 1, readings=readings)
    # 120 km a day, for the ten days from the 22nd.
    assert rolled.project.vehicles[0].odometer == 3720
    assert "carried on to the start at its own recent pace, by up to 10 days" in rolled.notes[0]


def test_a_completed_visit_without_an_odometer_gets_one_from_the_readings():
    readings = [
        Reading("V1", 3400),
        Reading("V1", 1000, day=day("01-11")),
        Reading("V1", history=(LastVisit("B", day("01-22")),)),
    ]
    vehicle = roll_forward(FLEET, PLAN, START + 1, readings=readings).project.vehicles[0]
    assert vehicle.history[-1] == LastVisit("B", day("01-22"), 1200)


def test_a_reading_that_no_vehicle_could_reach_is_refused_with_its_row(tmp_path):
    (tmp_path / "log.csv").write_text("vehicle,odometer\nV2,1000\nV1,3100000\n")
    fleet = replace(FLEET, vehicles=(Vehicle("V1", "T", odometer=0), FLEET.vehicles[1]))
    with pytest.raises(InputError, match=r"log\.csv, row 3: .*no vehicle runs 100,000 km a day"):
        roll_forward(
            fleet,
            PLAN,
            START + 1,
            readings=railplanner.import_readings(fleet, tmp_path / "log.csv"),
        )


def test_a_log_that_spans_the_old_start_goes_before_the_odometer_that_was_estimated_for_it():
    fleet = project(
        vehicles=[Vehicle("V1", "T", odometer=900, history=(LastVisit("A", km=0),))], months=3
    )
    log = [Reading("V1", 500, day=day("2023-12-20")), Reading("V1", 600, day=day("01-31"))]
    later = roll_forward(fleet, plan(fleet, "J1 J1 J1"), "2024-02", readings=log).project
    assert later.vehicles[0].odometer == 600


@pytest.mark.parametrize(("lighter", "heavier"), [("days", "km"), ("km", "days")])
def test_a_level_that_only_counts_from_a_heavier_one_does_not_come_to_cover_a_task(
    lighter, heavier
):
    limits = {"days": 900, "km": 90_000}
    levels = [
        level("A", **{lighter: limits[lighter]}),
        level("B", **{heavier: limits[heavier]}),
        level("Wheels", **limits, separate=True, covered_by=("A",)),
    ]
    history = (LastVisit("B", day("2023-12-01"), km=1_000),)
    fleet = project(
        levels, [Vehicle("V1", "T", day("2023-06-01"), 5_000, history=history)], months=2
    )
    later = roll_forward(fleet, simulate(fleet).plan, START + 1).project
    wheels = standings_of(later, later.vehicles[0])[2]
    assert (wheels.back, wheels.used[0]) == (day("2023-06-01"), (5_000 + 31 * 100) * 1_000)
