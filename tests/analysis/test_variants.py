import threading
from dataclasses import replace

import pytest

import railplanner
from railplanner import InputError, Job, Pin, Vehicle, Workshop, simulate, what_if
from railplanner.files import rail
from railplanner.model.columns import VEHICLES
from railplanner.model.edits.differences import differences
from railplanner.model.edits.edit_rows import set_cells
from tests.builders import START, day, due_on, level, plan, project

FLEET = project(
    [level(months=10, km=50_000, duration=10)],
    [due_on("V1", "01-11", current_job="J1"), due_on("V2", "01-11", current_job="J2")],
    [Job("J1", 100, hire_per_day=50), Job("J2", 200, hire_per_day=50)],
    months=3,
    workshops=[Workshop("W", 1, ("A",), queue=True)],
    stand_in_days=2,
)


@pytest.mark.parametrize(
    ("changes", "told"),
    [
        ({"more_vehicles": 2}, ["vehicles added: New T, New T 2"]),
        ({"without": ["V2"]}, ["vehicles removed: V2"]),
        ({"more_bays": 1}, ["W, bays: 1 → 2"]),
        ({"km_percent": -10}, ["J1, km_per_day: 100 → 90", "J2, km_per_day: 200 → 180"]),
        (
            {"intervals": {"A": 20}},
            ["T A, time_limit: 10 months → 1 year", "T A, km_limit: 50,000 → 60,000"],
        ),
        ({"won": [Job("J3", 5)]}, ["jobs added: J3"]),
        ({"lost": ["J1"]}, ["V1, current_job: J1 → blank", "jobs removed: J1"]),
        ({"lost": ["J1"], "lost_from": "2024-03"}, ["J1, to: blank → 2024-02"]),
        ({}, []),
    ],
)
def test_each_usual_variant_changes_what_it_says_and_no_more(changes, told):
    assert differences(FLEET, what_if(FLEET, **changes)) == told


def test_a_change_in_many_rows_is_told_once():
    fleet = railplanner.example()
    rows = len(fleet.jobs)
    assert differences(fleet, what_if(fleet, km_percent=5)) == [
        f"jobs, km_per_day: +5% in {rows} rows"
    ]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"without": ["V9"]}, "there is no vehicle named 'V9'; choose from V1, V2"),
        ({"more_vehicles": 1, "vehicle_type": "X"}, "there is no type named 'X'"),
        ({"more_vehicles": -1}, "name those that go"),
        ({"more_bays": -1}, "workshops, row 1"),
        ({"km_percent": float("nan")}, "the change in km is nan%"),
        ({"intervals": {"B": 5}}, "there is no level named 'B'"),
        ({"won": [Job("J1", 5)]}, "already a job named 'J1'"),
        ({"lost": ["J1"], "lost_from": "soon"}, "'soon' is not a month"),
    ],
)
def test_a_variant_that_cannot_be_made_names_the_cause(changes, message):
    with pytest.raises(InputError, match=message):
        what_if(FLEET, **changes)


def test_the_work_of_a_vehicle_that_goes_stays_and_a_closure_stays_closed():
    closed = Workshop("W", 0, ("A",), first=day("02-01"), last=day("02-10"))
    fleet = project(
        vehicles=[Vehicle(name, "T", km_per_day=100) for name in ("V1", "V2")],
        jobs=(),
        months=2,
        pins=[Pin("V2", "V2")],
        workshops=[Workshop("W", 1, ("A",)), closed],
    )
    changed = what_if(fleet, without=["V2"], more_bays=2)
    assert (set(changed.job_names), changed.pins) == ({"V1", "V2"}, ())
    assert [row.bays for row in changed.workshops] == [3, 0]


def with_variants():
    project = FLEET.with_variant("Bay", what_if(FLEET, more_bays=1))
    return project.with_variant("Spare", what_if(FLEET, more_vehicles=1))


def test_each_case_has_its_own_runs_which_an_edit_of_a_variant_leaves_up_to_date():
    solved = railplanner.solve_variants(with_variants(), evaluations=200)
    assert [len(case.runs) for case in solved.cases.values()] == [1, 1, 1]
    edited = solved.with_variant("Bay", replace(solved.variant("Bay"), reassignment_cost=5))
    cases = railplanner.compare_variants(edited)
    assert [(case.name, case.run) for case in cases] == [
        ("Main case", "auto total"),
        ("Bay", None),
        ("Spare", "auto total"),
    ]
    assert cases[1].differences == ("reassignment_cost: 0 → 5", "W, bays: 1 → 2")
    assert [case.baseline.hire_days for case in cases] == [30, 20, 10]
    for case in cases:
        assert case.budget == (
            (2024, round(case.figures.total_cost - case.figures.wear_change, 2)),
        )


def test_a_year_s_budget_is_what_is_paid_in_it():
    fleet = project(
        [level(months=24, duration=10, cost=24_000)],
        [due_on("V1", "01-11", current_job="J1")],
        [Job("J1", 100, hire_per_day=50)],
        months=24,
    )
    (case,) = railplanner.compare_variants(fleet)
    assert case.budget == ((2024, 24_000 + 10 * 50), (2025, 0))
    assert case.figures.wear_change != 0


def test_a_variant_with_errors_is_saved_and_named_but_not_solved():
    broken = FLEET.with_variant("Half done", replace(FLEET, vehicles=(Vehicle("V1", "X"),)))
    assert rail.decode(rail.encode(broken), "f") == broken
    assert "vehicles, row 1, type" in railplanner.compare_variants(broken)[1].error
    with pytest.raises(InputError, match="variant 'Half done': vehicles, row 1"):
        railplanner.solve_variants(broken, evaluations=10)


def test_variants_and_their_runs_are_saved_whole_and_left_behind_by_a_re_plan():
    solved = railplanner.solve_variants(with_variants(), evaluations=200)
    assert rail.decode(rail.encode(solved), "f") == solved
    assert railplanner.roll_forward(solved, solved.runs[0].plan, START + 1).project.variants == ()
    with pytest.raises(InputError, match="two variants have the same name"):
        rail.decode(rail.encode(solved).replace(b'"Spare"', b'"Bay"'), "f")


def test_a_sweep_optimises_for_each_number_that_can_be_had():
    spares = railplanner.sweep(FLEET, "spares", range(-1, 3), evaluations=200)
    assert [(p.count, p.baseline.hire_days) for p in spares] == [(1, 101), (2, 30), (3, 10), (4, 0)]
    assert all(p.figures == simulate(p.project, p.project.runs[0].plan).figures for p in spares)
    bays = railplanner.sweep(FLEET, "bays", range(-2, 2), evaluations=200)
    assert [(p.change, p.baseline.waiting_days) for p in bays] == [(0, 10), (1, 0)]
    (cancel := threading.Event()).set()
    assert railplanner.sweep(FLEET, cancel=cancel) == []
    with pytest.raises(InputError, match="has no workshops"):
        railplanner.sweep(project(), "bays")


def reopened(fleet):
    return rail.decode(rail.encode(fleet), "")


@pytest.mark.parametrize("through", [lambda fleet: fleet, reopened])
def test_a_variant_follows_the_edits_of_its_main_case_and_keeps_its_own(through):
    main = through(with_variants())
    more = (*main.vehicles, Vehicle("V3", "T"))
    edited = through(replace(main, reassignment_cost=5, vehicles=more))
    bay, spare = edited.variant("Bay"), edited.variant("Spare")
    assert (bay.reassignment_cost, bay.vehicles, bay.workshops[0].bays) == (5, more, 2)
    assert spare.vehicle_names == ("V1", "V2", "New T", "V3")
    assert edited.variants[0].project is bay


def test_a_variant_follows_the_months_and_a_job_that_it_loses_goes_whoever_holds_it():
    main = FLEET.with_variant("Lost", what_if(FLEET, lost=["J2"]))
    swapped = plan(FLEET, "J2 J2 J2", "J1 J1 J1")
    later = reopened(railplanner.close_month(railplanner.agree(main, swapped), START).project)
    lost = later.variant("Lost")
    assert (lost.start, lost.job_names) == (START + 1, ("J1",))
    assert [vehicle.current_job for vehicle in lost.vehicles] == [None, "J1"]
    assert [case.error for case in railplanner.compare_variants(later)] == ["", ""]


def test_a_variant_follows_a_renaming():
    main = FLEET.with_variant("Less", what_if(FLEET, without=["V2"], more_bays=1))
    renamed = set_cells(main, VEHICLES, {(1, VEHICLES.columns[0]): "Second"})
    assert (renamed.variant("Less").vehicle_names, renamed.fault_of("Less")) == (("V1",), "")


@pytest.mark.parametrize(
    ("name", "edit", "reason"),
    [
        ("Bay", {"workshops": ()}, "the main case no longer has 'W' in workshops"),
        (
            "Spare",
            {"vehicles": (*FLEET.vehicles, Vehicle("New T", "T", odometer=0))},
            "the main case now has 'New T' in vehicles too",
        ),
        (
            "Worn",
            {"vehicles": (replace(FLEET.vehicles[0], odometer=7), FLEET.vehicles[1])},
            "it sets Odometer of 'V1' in vehicles, which has moved on since",
        ),
    ],
)
def test_a_variant_that_no_longer_applies_says_why_and_applies_again_after_an_undo(
    name, edit, reason
):
    worn = (replace(FLEET.vehicles[0], odometer=500), FLEET.vehicles[1])
    main = with_variants().with_variant("Worn", replace(FLEET, vehicles=worn))
    edited = reopened(replace(main, **edit))
    errors = {case.name: case.error for case in railplanner.compare_variants(edited)}
    assert errors[name] == f"it no longer applies: {reason}"
    with pytest.raises(InputError, match=f"variant '{name}': it no longer applies"):
        railplanner.solve_variants(edited, evaluations=10)
    back = replace(edited, **{key: getattr(main, key) for key in edit})
    assert back.variant(name) == main.variant(name)


@pytest.mark.parametrize("seed", range(12))
def test_the_luck_of_the_search_leaves_no_variant_worse_off_than_with_the_main_plan(seed):
    fleet = railplanner.example()
    fleet = fleet.with_variant("Bay", what_if(fleet, more_bays=1))
    solved = railplanner.solve_variants(fleet, evaluations=3_000, seed=seed, threads=1)
    bay = solved.variant("Bay")
    assert bay.runs[0].figures == simulate(bay, bay.runs[0].plan).figures
    assert bay.runs[0].figures.total_cost <= simulate(bay, solved.runs[0].plan).figures.total_cost
    assert [len(case.runs) for case in solved.cases.values()] == [1, 1]
