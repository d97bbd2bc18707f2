from dataclasses import replace

import pytest

import railplanner
from railplanner import Booking, InputError, Pin, Workshop, simulate
from railplanner.analysis.edits.consequences import Decisions, Shift, change_of_job, undoing
from railplanner.analysis.edits.move_visit import HeavyVisit, heavy_visits_of, visit_on
from railplanner.analysis.edits.swap_jobs import months_swapped, vehicles_swapped
from tests.builders import START, day, due_on, level, plan, project, rows_of


def fleet_with(queue=True, **more):
    """V1 is in the one bay from 5 to 15 February, and V2 is due on 1 March."""
    return project(
        [level(days=300, duration=10, cost=3_000, advance_days=40)],
        [due_on("V1", "02-05"), due_on("V2", "03-01")],
        (100, 100),
        months=4,
        workshops=[Workshop("W", 1, ("A",), queue=queue)],
        **more,
    )


def first_visit(fleet, vehicle, own=None):
    outcome = simulate(fleet, own)
    return HeavyVisit(outcome, heavy_visits_of(outcome, vehicle)[0])


def offset(text):
    return (day(text) - START.first_day).days


@pytest.mark.parametrize("queue", [True, False])
def test_the_leeway_is_the_advance_days_and_shows_where_a_bay_is_free(queue):
    leeway = first_visit(fleet_with(queue), 1).leeway
    assert (leeway.first, leeway.last) == (offset("01-21"), offset("03-01"))
    full = [leeway.first + n for n, has_bay in enumerate(leeway.has_bay) if not has_bay]
    assert full == list(range(offset("01-27"), offset("02-15")))


def test_a_moved_visit_keeps_its_leeway_and_loses_its_booking_when_it_is_moved_back():
    fleet = fleet_with()
    moved = first_visit(fleet, 1).moved(offset("02-20"))
    assert moved.bookings == (Booking("V2", "A", day("02-20")),)
    visit = first_visit(fleet, 1, moved)
    assert (visit.start, visit.leeway.last) == (offset("02-20"), offset("03-01"))
    assert visit.moved(offset("03-01")).bookings == ()


@pytest.mark.parametrize(
    ("to", "reason"),
    [
        ("03-02", "cannot start after 2024-03-01: it is due by then"),
        ("01-20", "cannot start before 2024-01-21: it may be brought forward by at most 40 days"),
        ("02-10", "cannot start on 2024-02-10: W has no free bay for it then"),
    ],
)
def test_a_refused_move_says_why(to, reason):
    with pytest.raises(InputError, match=f"V2's A {reason}"):
        first_visit(fleet_with(), 1).moved(offset(to))


def test_a_level_without_advance_days_cannot_be_moved():
    with pytest.raises(InputError, match="Give it advance days under Policies"):
        first_visit(project(), 0).moved(3)


@pytest.fixture(scope="module")
def rental():
    fleet = railplanner.example()
    return simulate(fleet, railplanner.solve(fleet, evaluations=60_000).plan)


def test_in_a_real_plan_each_visit_can_start_on_the_first_day_of_its_leeway_if_it_has_a_bay(rental):
    tried = 0
    for record in rental.visits[rental.is_heavy(rental.visits)][::4]:
        visit = HeavyVisit(rental, record)
        first = visit.leeway.first
        assert first <= visit.start <= visit.leeway.last <= first + 2 * visit.level.advance_days
        if visit.site is None and first < visit.start:
            try:
                moved = simulate(rental.project, visit.moved(first))
            except InputError as error:
                assert "the vehicle is away" in str(error)
            else:
                assert visit_on(moved, visit.vehicle, visit.rank, first) is not None
                tried += 1
    assert tried >= 5


def test_every_decision_of_a_real_plan_can_be_priced_or_says_why_not(rental):
    found, forced = Decisions(rental), 0
    assert sum(not each.is_visit for each in found) == rental.figures.reassignments
    for decision in found:
        try:
            undone = simulate(rental.project, decision.undone())
        except InputError:
            forced += 1
            continue
        month = (
            (rental.date_of(decision.day).year - 2027) * 12 + rental.date_of(decision.day).month - 1
        )
        if decision.is_visit:
            assert len(undone.plan.bookings) == len(rental.plan.bookings) - 1
        else:
            assert not undone.reassigned[decision.vehicle, month]
    assert forced < len(found) / 10


def test_taking_back_a_swap_tells_its_cost_and_the_visits_that_move():
    fleet = project([level(km=20_000, duration=7)], 2, (100, 500), months=3, reassignment_cost=10)
    outcome = simulate(fleet, plan(fleet, "J1 J2 J2", "J2 J1 J1"))
    assert [each.text for each in Decisions(outcome)] == ["J1 → J2", "J2 → J1"]
    decision = Decisions(outcome)[0]
    assert rows_of(decision.undone()) == ["J1 J1 J1", "J2 J2 J2"]
    found = undoing(outcome, decision)
    assert found.cost == round(simulate(fleet).figures.total_cost - outcome.figures.total_cost, 2)
    assert found.shifts == [
        Shift("V1", "A", day("03-05"), None),
        Shift("V2", "A", day("03-17"), day("02-10")),
        Shift("V2", "A", None, day("03-28")),
    ]


def test_taking_back_a_change_of_one_month_also_ends_the_change_back():
    fleet = project(vehicles=3, jobs=(100, 200), months=3)
    outcome = simulate(fleet, plan(fleet, "J1 - J1", "J2 J2 J2", "- J1 -"))
    for vehicle in (0, 2):
        assert change_of_job(outcome, vehicle, 1).undone() == simulate(fleet).plan


def test_a_change_that_is_forced_says_so():
    fleet = project(vehicles=2, jobs=(100, 200), months=2, pins=[Pin("V1", "J2", START + 1)])
    with pytest.raises(InputError, match="2024-02, V1: it has J1, but is fixed to J2"):
        change_of_job(simulate(fleet), 0, 1).undone()


def test_swaps_keep_the_plan_valid_or_say_which_rule_forbids_them():
    fleet = project(vehicles=2, jobs=(100, 200), months=3)
    outcome = simulate(fleet)
    swapped = vehicles_swapped(outcome, 0, 1, range(1, 3))
    assert rows_of(swapped) == ["J1 J2 J2", "J2 J1 J1"]
    assert rows_of(months_swapped(simulate(fleet, swapped), 0, 0, 2)) == ["J2 J2 J1", "J1 J1 J2"]
    late = replace(fleet, vehicles=(fleet.vehicles[0], replace(fleet.vehicles[1], first=START + 1)))
    with pytest.raises(InputError, match="2024-01, V2: it has J1, but is not in the fleet then"):
        vehicles_swapped(simulate(late), 0, 1, [0])
