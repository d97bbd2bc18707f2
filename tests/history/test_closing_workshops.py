from dataclasses import replace

import pytest

import railplanner
from railplanner import LastVisit, Reading, Service, TakenBay, agree, close_month, roll_forward
from railplanner.files import rail
from railplanner.history.habits import habits
from tests.generator import real_fleet
from tests.railway import Railway, scenario_of, with_odometers
from tests.workshops import OURS, OUTSIDE, WEEKDAYS, booked, engines, fleet, on, told

PATIENT = OURS, replace(OUTSIDE, after_days=20)


def closed(own, *months, plan=None):
    """Each month is its rows."""
    own = agree(own, plan)
    for rows in months:
        own = close_month(own, own.start, rows, unconfirmed="open").project
    return own


def done(name, back, **more):
    return Reading(name, history=(LastVisit("A", on(back)),), **more)


def test_a_vehicle_on_its_way_to_the_outside_workshop_has_its_bay_from_the_day_it_arrives():
    own = fleet(["02-27", "02-27"])
    later = roll_forward(own, railplanner.baseline_plan(own), "2026-03").project
    cells = [(v.at_workshop, v.away_since, v.back_on) for v in later.vehicles]
    assert cells == [(("Ours",), None, on("03-09")), (("Outside",), on("02-27"), on("03-15"))]
    (stay,) = railplanner.bay_plans(railplanner.simulate(later), "Outside")[0].stays
    assert (stay.first, stay.last) == (on("03-02"), on("03-11"))


@pytest.mark.parametrize(
    ("back", "last", "goes_in"), [("02-12", "03-13", "03-14"), ("02-20", "03-21", "03-22")]
)
def test_a_unit_comes_back_from_its_overhaul_as_the_log_makes_it(back, last, goes_in):
    later = closed(engines(dues=["02-10", "03-02"]), [done("V1", back)])
    assert later.taken_bays == (TakenBay("Pool", on(last)),)
    assert told(later)[0].startswith(f"V2 {goes_in}")
    assert railplanner.reopen_month(later).taken_bays == ()
    assert closed(later, [done("V2", "03-24")]).taken_bays == (TakenBay("Pool", on("04-22")),)


def test_an_exchange_that_did_not_take_place_leaves_its_unit_on_the_shelf():
    own = replace(engines(dues=["02-10", "05-02"]), services=(Service("V2", "A", on("01-01")),))
    assert closed(own, []).taken_bays == ()


@pytest.mark.parametrize(
    ("cells", "expected"),
    [({}, ("02-02", 1_400, "Outside")), ({"workshop": "Ours"}, ("02-08", 1_000, "Ours"))],
)
def test_a_logged_visit_is_where_it_was_planned_unless_the_log_says_otherwise(cells, expected):
    later = closed(fleet(["02-02", "02-02"]), [done("V1", "02-12"), done("V2", "02-18", **cells)])
    visit = later.closed_months[0].visits[1]
    assert (f"{visit.start:%m-%d}", visit.cost, visit.workshop) == expected
    assert rail.decode(rail.encode(later), "") == later


def test_durations_and_prices_are_learnt_as_the_level_would_state_them():
    slow = replace(OUTSIDE, duration_percent=200, working_days="Mon-Fri")
    services = (
        Service("V1", "A", on("01-17"), start=on("01-03"), cost=1_000),
        Service("V2", "A", on("02-03"), start=on("01-02"), cost=1_400, workshop="Outside"),
    )
    own = replace(fleet(workshops=[WEEKDAYS, slow]), services=services)
    (habit,) = habits(own, on("03-01")).values()
    assert (habit.durations, habit.prices) == ([10, 10], [1_000, 1_000])


def test_another_workshop_is_a_change_even_on_the_same_day_and_can_be_refused(tmp_path):
    own = agree(fleet(["05-04"], PATIENT))
    plan = booked(own, ("V1", "05-04", "Outside"))
    (change,) = railplanner.changes(own, plan).visits
    # 400 more, and 6 more days of hire at 20, less 6 of 900 days' wear.
    assert str(change) == (
        "V1's A moves from Ours on 2026-05-04 to Outside on 2026-05-04: another workshop is "
        "chosen, which loses 513 PLN."
    )
    assert railplanner.refuse(own, plan, change).bookings == ()
    sent = agree(own, plan)
    assert railplanner.changes(sent).visits == () and sent.slots[0].workshop == "Outside"
    (forced,) = railplanner.changes(replace(sent, workshops=(OURS,))).visits
    assert (forced.forced, forced.cause) == (True, "Outside no longer does that level")
    railplanner.export_calendar(railplanner.simulate(sent, plan), tmp_path / "a.ics")
    assert "LOCATION:Outside" in (tmp_path / "a.ics").read_text()


def test_a_railway_with_every_trait_lives_through_half_a_year():
    own = with_odometers(real_fleet(3, 24))
    plan, railway = (
        railplanner.solve(own, evaluations=5_000).plan,
        Railway(own, scenario_of(own, 1)),
    )
    for _ in range(6):
        own = agree(own, plan)
        railway.follow(plan)
        own = close_month(own, own.start, railway.run_month(), unconfirmed="open").project
        plan = railplanner.solve(own, evaluations=2_000).plan
        day = railway.scenario.month_starts[railway.month]
        really = (railway.scenario.bays - railway.yard.free_bays)[:, day]
        fleet = railplanner.simulate(own).replay.fleet
        assert (fleet.bays - fleet.free_bays)[:, 0].tolist() == really.tolist()
    assert any(visit.level == "W" for month in own.closed_months for visit in month.visits)


def test_the_example_is_like_a_real_railway_and_opens_without_a_warning():
    own = railplanner.example("coastal")
    assert len(own.closed_months) == 12 and own.is_current(own.runs[0])
    assert own.closures and own.budgets and own.inflation_percent and own.taken_bays
    assert "scrapped" in {vehicle.leaves_as for vehicle in own.vehicles}
    outcome = railplanner.simulate(own)
    assert outcome.figures == own.runs[0].figures and railplanner.check_project(own) == []
    assert all(plan.stays for plan in railplanner.bay_plans(outcome))
    assert [plan.is_pool for plan in railplanner.bay_plans(outcome)] == [False, False, True, False]
