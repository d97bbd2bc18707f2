from dataclasses import astuple, replace

import numpy as np
import pytest
from hypothesis import given

import railplanner
from railplanner import Booking, Budget, InputError, Month, Pin, TakenBay, bay_plans, simulate
from railplanner.analysis.edits.move_visit import HeavyVisit
from railplanner.analysis.explain.causes import WORKSHOP_CHOICE, saving_by_cause
from railplanner.analysis.explain.close_visits import close_pairs, merging_notice
from railplanner.analysis.explain.findings import Topic, findings
from railplanner.model.rows import included_in, rank_of
from tests.builders import level, visits_of
from tests.strategies import any_projects, random_plan, seeds, workshop_projects
from tests.workshops import OURS, OUTSIDE, WEEKDAYS, booked, engines, fleet, on, told

PATIENT = OURS, replace(OUTSIDE, after_days=20)
TWO_LEVELS = [level(days=900, duration=10, cost=1_000), level("B", days=2_000, duration=20)]


def test_a_bay_plan_has_each_stay_in_the_lowest_free_bay_and_the_queue():
    own = fleet(["03-02", "03-04", "03-05", "03-20"], [replace(OURS, bays=2)])
    (plan,) = bay_plans(simulate(own))
    assert [(s.bay, s.vehicle, s.first, s.last) for s in plan.stays] == [
        (1, "V1", on("03-02"), on("03-11")),
        (2, "V2", on("03-04"), on("03-13")),
        (1, "V3", on("03-12"), on("03-21")),
        (2, "V4", on("03-20"), on("03-29")),
    ]
    assert [astuple(wait)[:4] for wait in plan.queue] == [("V3", "A", on("03-05"), on("03-11"))]
    assert (
        plan.in_words() == "4 visits take 17% of the bays' days. Vehicles wait for 7 days in all."
    )
    with pytest.raises(InputError, match="no workshop named 'Far'; choose from Ours"):
        bay_plans(simulate(own), "Far")


def test_a_pool_shows_its_units_on_the_shelf():
    (plan,) = bay_plans(simulate(engines(taken_bays=[TakenBay("Pool", on("02-10"))])))
    assert [astuple(stay) for stay in plan.stays[:2]] == [
        (1, None, None, on("02-01"), None, on("02-10")),
        (1, "V1", "A", on("03-02"), on("03-03"), on("04-02")),
    ]
    assert plan.is_pool and np.flatnonzero(np.diff(plan.free)).tolist() == [9, 28, 92]
    assert plan.describe(1).splitlines()[1] == "Unit being overhauled up to 2026-04-02"


@given(workshop_projects(7), seeds)
def test_no_bay_ever_holds_two_and_the_stays_add_up_to_the_load(project, seed):
    outcome = simulate(project, random_plan(project, seed))
    for plan, workshop in zip(bay_plans(outcome), outcome.workshops, strict=True):
        held = np.zeros((plan.bays + 1, outcome.days), int)
        for stay in plan.stays:
            first, last = ((day - project.start.first_day).days for day in (stay.first, stay.last))
            held[stay.bay, first : last + 1] += 1
        assert held.max() <= 1 and (held.sum(axis=0) == workshop.load).all()
        assert sum((w.last - w.first).days + 1 for w in plan.queue) == workshop.waiting.sum()


def test_why_has_the_choice_of_workshop_as_a_cause():
    own = fleet(own={"advance_days": 20})
    baseline, outcome = simulate(own), simulate(own, booked(own, ("V1", "02-20", "Ours")))
    causes = saving_by_cause(outcome, baseline)
    assert causes[WORKSHOP_CHOICE] == 400
    assert sum(causes.values()) == pytest.approx(
        baseline.figures.total_cost - outcome.figures.total_cost
    )


def test_a_visit_is_sent_elsewhere_from_the_day_on_which_it_was_due_and_back_again():
    own = fleet(workshops=PATIENT)
    outcome = simulate(own)
    plan, day = HeavyVisit(outcome, outcome.visits[1]).sent_to(1)
    assert (told(own, plan)[1], outcome.date_of(day)) == (
        "V2 03-02 03-18 Outside 1400",
        on("03-02"),
    )
    outcome = simulate(own, plan)
    assert HeavyVisit(outcome, outcome.visits[1]).unbooked().bookings == ()
    outcome = simulate(replace(own, taken_bays=(TakenBay("Outside", on("03-20")),)))
    with pytest.raises(InputError, match="Outside cannot take V1's A on any day from 2026-03-02"):
        HeavyVisit(outcome, outcome.visits[0]).sent_to(1)


def test_a_visit_that_is_moved_or_locked_keeps_its_workshop_and_needs_a_working_day():
    own = fleet(workshops=[WEEKDAYS, OUTSIDE], own={"advance_days": 20})
    outcome = simulate(own)
    first, second = (HeavyVisit(outcome, visit) for visit in outcome.visits)
    assert told(own, second.moved(10))[1] == "V2 02-11 02-27 Outside 1400"
    assert second.locked().bookings == (railplanner.Lock("V2", "A", on("03-02"), None, "Outside"),)
    with pytest.raises(InputError, match="cannot start on 2026-02-14: Ours does not work then"):
        first.moved(13)


def missed(own):
    return [(m.reason, m.done_as, m.start) for m in railplanner.missed_bookings(simulate(own))]


def firm(*rows, **more):
    """Nothing falls due. Each row is a vehicle, a level and a day."""
    bookings = [Booking(name, own, on(day), *rest) for name, own, day, *rest in rows]
    cells = {"workshops": [OURS], "levels": TWO_LEVELS, "bookings": bookings} | more
    return fleet(["12-01", "12-01"], **cells)


@pytest.mark.parametrize(
    ("own", "expected"),
    [
        (firm(("V1", "A", "03-02")), []),
        (firm(("V1", "A", "03-25"), ("V2", "A", "03-26")), [("no bay", "A", on("04-04"))]),
        (firm(("V1", "A", "05-25"), ("V2", "A", "05-26")), [("no bay", None, None)]),
        (firm(("V1", "A", "03-25"), ("V1", "B", "03-26")), [("away", "B", on("04-04"))]),
        (firm(("V1", "B", "03-25"), ("V1", "A", "04-02")), [("included", "B", on("03-25"))]),
        (firm(("V1", "A", "07-01")), [("outside", None, None)]),
        (
            firm(("V1", "A", "03-02"), pins=[Pin("V1", None, None, Month(2026, 3), True)]),
            [("stored", "A", on("04-01"))],
        ),
        (firm(("V1", "A", "03-02"), budgets=[Budget(2026, 9)]), [("no money", None, None)]),
        (
            firm(
                ("V1", "A", "03-25"),
                ("V1", "B", "04-20"),
                levels=[TWO_LEVELS[0], replace(TWO_LEVELS[1], merge_days=30)],
            ),
            [("included", "B", on("03-25")), ("early", "B", on("03-25"))],
        ),
    ],
)
def test_a_booking_that_is_not_kept_is_listed_with_its_reason(own, expected):
    assert missed(own) == expected


def test_a_booking_that_misses_its_month_is_worth_a_look():
    (found,) = findings(simulate(firm(("V1", "A", "03-25"), ("V2", "A", "03-26"))))[Topic.MISSED]
    assert found.text == (
        "V2 is booked for A on 2026-03-26, but it starts on 2026-04-04, as until then no bay is "
        "free"
    )


@given(any_projects(7, regime=True), seeds)
def test_every_booking_is_met_or_listed(project, seed):
    outcome = simulate(project, random_plan(project, seed))
    starts = {visit[:3] for visit in visits_of(outcome)}
    starts |= {
        (v.name, name, project.first_day_of(v))
        for v in project.vehicles
        for name in v.under_way
        if project.span(v)
    }
    listed = {(m.vehicle, m.level, m.day): m for m in railplanner.missed_bookings(outcome)}
    assert (
        set(listed)
        == {(b.vehicle, b.level, b.day) for b in (*project.bookings, *outcome.plan.locks)} - starts
    )
    for each in (each for each in listed.values() if each.done_as):
        levels = project.levels_of(project.vehicles[project.vehicle_names.index(each.vehicle)])
        assert (each.vehicle, each.done_as, each.start) in starts
        assert rank_of(each.level, levels) in included_in(rank_of(each.done_as, levels), levels)


def test_merging_is_offered_once_and_ends_most_of_the_close_visits():
    baseline = simulate(rental := railplanner.example("rental"))
    merged = simulate(merging_notice(baseline).mend(rental))
    assert len(close_pairs(merged).first) < len(close_pairs(baseline).first) / 5
    assert merged.figures.total_cost < baseline.figures.total_cost
    assert merging_notice(merged) is None


def test_the_forecast_counts_each_policys_levels_apart_and_can_keep_to_a_type():
    outcome = simulate(railplanner.example("regional"))
    whole, shunters = (
        railplanner.forecast(outcome),
        railplanner.forecast(outcome, vehicle_type="Shunter"),
    )
    rows = {row[0]: row[1:] for row in whole.rows()}
    assert "Exam visits" not in rows and "Repair visits" in rows
    assert (shunters.vehicles, shunters.levels) == (
        ("S 1", "S 2", "S 3", "S 4"),
        ("Service", "Exam", "Overhaul"),
    )
    assert shunters.counts[1] == rows["Exam visits (Diesel shunter)"]
    both = np.add(shunters.counts[1], rows["Exam visits (Electric unit)"])
    assert tuple(both) == whole.counts[1] and 0 < sum(shunters.counts[1]) < both.sum()
    with pytest.raises(InputError, match="no type named 'Tram'; choose from City, Regio, Shunter"):
        railplanner.forecast(outcome, vehicle_type="Tram")
