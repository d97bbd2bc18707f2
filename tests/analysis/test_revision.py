from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import railplanner
from railplanner import Booking, InputError, Job, agree, changes, refuse, simulate, solve
from railplanner.analysis.revision.revision import Revision
from railplanner.model import TakenBay, Workshop
from railplanner.model.pairing import paired
from railplanner.solvers import SOLVERS
from tests.builders import day, due_on, level, plan, project, visits_of
from tests.months import closed, heavy_starts, read, small_fleet
from tests.railway import Railway, scenario_of, with_odometers
from tests.strategies import any_projects, random_plan, seeds

FLEET = agree(small_fleet())


def told(found):
    return [str(change) for change in found.in_order]


@pytest.fixture(scope="module")
def rental():
    """After three months at a real fleet's errors, without a revision."""
    fleet = with_odometers(railplanner.example())
    first = solve(fleet, evaluations=200_000, threads=1).plan
    railway, fleet = Railway(fleet, scenario_of(fleet, 0)), agree(fleet, first)
    railway.follow(first)
    for _ in range(3):
        fleet = closed(fleet, *railway.run_month(), unconfirmed="open")
    return fleet


@pytest.fixture(scope="module")
def revised(rental):
    return solve(replace(rental, slot_change_cost=20_000), evaluations=60_000, threads=1).plan


def test_a_forced_move_says_how_much_more_the_vehicle_ran():
    found = changes(closed(FLEET, read("V3", "01-31", 105_100)))
    assert told(found) == ["V3's B moves from 2024-04-30 to 2024-04-10: ran 2,000 km more."]
    assert (found.visits[0].forced, found.gain) == (True, 0)


def test_a_forced_move_names_a_jobs_new_km_and_the_wait_for_a_bay():
    faster = replace(FLEET, jobs=(*FLEET.jobs[:2], replace(FLEET.jobs[2], km_per_day=125)))
    assert changes(faster).visits[0].cause == "J3 now runs 125 km a day, not 100"
    later = closed(FLEET, read("V3", "01-31", 111_200))  # it takes the bay on the day before V2's
    assert [each.cause for each in changes(later).visits] == [
        "ran 8,100 km more",
        "it waits 9 days for a bay",
    ]


def test_small_moves_do_not_add_up_unseen():
    january = agree(closed(FLEET, read("V3", "01-31", 103_600)))
    assert heavy_starts(january)["V3"] == "04-25"
    assert changes(january).visits == ()
    february = closed(january, read("V3", "02-29", 107_000))
    assert told(changes(february)) == [
        "V3's B moves from 2024-04-30 to 2024-04-20: ran 1,000 km more."
    ]
    assert changes(agree(february)).visits == ()


def test_a_firm_visit_keeps_its_date_if_its_vehicle_ran_less_and_moves_if_it_ran_more():
    assert heavy_starts(closed(FLEET, read("V2", "01-31", 101_100)))["V2"] == "02-10"
    loose = replace(FLEET, firm_months=0)
    assert heavy_starts(closed(loose, read("V2", "01-31", 101_100)))["V2"] == "03-01"
    sooner = closed(FLEET, read("V2", "01-31", 103_950))
    (change,) = changes(sooner, solve(sooner, evaluations=2_000).plan).visits
    assert (change.now, change.forced) == (day("02-01"), True)


def test_a_move_that_a_change_of_job_brings_about_is_chosen_and_can_be_refused():
    jobs = (*FLEET.jobs[:2], Job("J3", 50, hire_per_day=100))
    fleet = agree(small_fleet(months=10).with_rows(railplanner.model.columns.JOBS, jobs))
    swapped = plan(fleet, "J1 " * 4 + "J3 " * 6, "J2 " * 10, "J3 " * 4 + "J1 " * 6)
    found = changes(fleet, swapped)
    assert [text.split(", which")[0] for text in told(found)] == [
        "V3's B moves from 2024-08-28 to 2024-06-29: its vehicle gets other jobs",
        "V1 runs J3 in place of J1, 2024-05 to 2024-10.",
        "V3 runs J1 in place of J3, 2024-05 to 2024-10.",
    ]
    kept = simulate(fleet).figures.total_cost - simulate(fleet, swapped).figures.total_cost
    assert found.gain == found.visits[0].gain == pytest.approx(kept)
    assert [refuse(fleet, swapped, change) for change in found.chosen] == [fleet.agreed.plan] * 3


def test_a_visit_that_is_added_or_dropped_has_no_old_or_no_new_date():
    fleet = agree(small_fleet(months=4))
    slower = replace(fleet, jobs=(*fleet.jobs[:2], replace(fleet.jobs[2], km_per_day=50)))
    assert [(c.was, c.now) for c in changes(slower).visits] == [(day("04-30"), None)]
    back = replace(agree(slower), jobs=fleet.jobs)
    assert [(c.was, c.now, c.forced) for c in changes(back).visits] == [(None, day("04-30"), True)]
    with pytest.raises(InputError, match="a forced change cannot be refused"):
        refuse(back, simulate(back).plan, changes(back).visits[0])


def test_dates_pair_in_order_and_not_across_an_interval():
    def dated(*texts):
        return [("V", "B", day(text)) for text in texts]

    intervals = {("V", "B"): 100}
    assert paired(dated("01-10", "04-20", "07-30"), dated("04-01", "08-20"), intervals) == {
        0: 1,
        1: 2,
    }
    assert paired(dated("01-10"), dated("04-20"), intervals) == {}


def in_months(fleet, chosen, months):
    end = (fleet.start + months).first_day
    outcome = simulate(fleet, chosen)
    return [v[:4] for v in visits_of(outcome) if v[2] < end], outcome.plan.grid[:, :months].tolist()


def test_a_revision_gains_leaves_the_firm_months_and_upsets_less_than_a_new_plan(rental):
    run = solve(rental, evaluations=60_000, threads=1)
    afresh = solve(rental, evaluations=60_000, threads=1, afresh=True)
    ours, free = (changes(rental, each.plan) for each in (run, afresh))
    assert ours.gain == pytest.approx(simulate(rental).figures.total_cost - run.figures.total_cost)
    assert ours.gain > 0
    assert in_months(rental, run.plan, 2) == in_months(rental, None, 2)
    assert 2 * len(ours.chosen) < len(free.chosen)
    assert (run.name, afresh.name) == ("auto total revision", "auto total")


@pytest.mark.parametrize("solver", ["auto", "sa"])
@pytest.mark.parametrize("objective", ["total", "availability"])
def test_if_nothing_pays_the_answer_is_to_keep_the_agreed_plan(rental, solver, objective):
    fleet = replace(rental, slot_change_cost=1e10)
    run = solve(fleet, solver, objective, evaluations=5_000)
    assert run.plan == fleet.baseline
    assert Revision(fleet, run.plan).in_words().startswith("Keep the agreed plan.")


def test_forced_moves_are_exactly_those_of_the_kept_plan(rental, revised):
    anyway = {change.slot: change.now for change in changes(rental).visits}
    assert all(change.forced and change.cause for change in changes(rental).visits)
    for change in changes(rental, revised).visits:
        now = anyway.get(change.slot, change.was)
        is_same = now == change.now or (
            now and change.now and abs(now - change.now) <= timedelta(7)
        )
        assert change.forced == bool(change.slot in anyway and is_same)


def test_each_chosen_change_can_be_refused_alone(rental, revised):
    found = changes(rental, revised)
    assert len(found.chosen) > 10
    left = []
    for change in found.chosen:
        without = refuse(rental, revised, change)
        assert railplanner.check_plan(rental, without) == []
        after = Revision(rental, without)
        others = {each.subject for each in (*after.moves, *after.jobs) if not each.forced}
        assert change.subject not in others
        left.append(len(others) / len(found.chosen))
    assert np.median(left) > 0.8


def test_the_gain_of_a_chosen_move_is_what_refusing_it_costs(rental, revised):
    change = changes(rental, revised).chosen[0]
    totals = [
        simulate(rental, p).figures.total_cost for p in (refuse(rental, revised, change), revised)
    ]
    assert change.gain == pytest.approx(totals[0] - totals[1])


def test_any_two_agreed_plans_can_be_compared(rental, revised):
    later = agree(rental, revised, "May", day("2027-04-02"))
    assert (later.agreed.note, later.agreed.day, later.baseline) == (
        "May",
        day("2027-04-02"),
        revised,
    )
    between, found = railplanner.compare_agreed(*later.agreed_plans), changes(rental, revised)
    assert {(c.vehicle, c.level, c.was, c.now) for c in between.visits} == {
        (c.vehicle, c.level, c.was, c.now) for c in found.visits
    }
    assert set(between.jobs) == set(found.jobs)
    assert changes(later) == railplanner.Changes((), ())


@pytest.mark.parametrize("stand_in_days", [None, 2])
@pytest.mark.parametrize("solver", SOLVERS)
def test_a_visit_that_is_booked_in_the_fixed_months_takes_place(solver, stand_in_days):
    """Its vehicle would gain by the light job in February, but the booking would then lapse."""
    fleet = project(
        [
            level(km=10_000, duration=5, cost=10_000, advance_days=40),
            level("B", km=20_000, cost=10**6),
        ],
        [
            replace(
                due_on("V1", "12-31"),
                odometer=13_000,
                history=(
                    railplanner.LastVisit("A", km=5_000),
                    railplanner.LastVisit("B", km=13_000),
                ),
            ),
            railplanner.Vehicle("V2", "T"),
        ],
        [Job("Heavy", 100), Job("Light", 1)],
        months=4,
        stand_in_days=stand_in_days,
    )
    start = replace(simulate(fleet).plan, bookings=(Booking("V1", "A", day("01-15")),))
    run = solve(fleet, solver, "cost", start=start, fixed_months=1, evaluations=3_000)
    assert in_months(fleet, run.plan, 1) == in_months(fleet, start, 1)
    assert in_months(fleet, start, 1)[0][0][2] == day("01-15")
    assert simulate(fleet, run.plan).lapsed == ()


@given(any_projects(regime=True), seeds, st.sampled_from(["auto", "sa", "bh"]), st.integers(1, 3))
def test_the_fixed_months_take_place_as_in_the_start_under_any_rules(fleet, seed, solver, months):
    start, months = random_plan(fleet, seed), min(months, fleet.months)
    run = solve(fleet, solver, start=start, fixed_months=months, evaluations=400, threads=1)
    assert in_months(fleet, run.plan, months) == in_months(fleet, start, months)


def test_spares_stand_in_during_the_fixed_months_of_a_search():
    fleet = railplanner.example()
    run = solve(fleet, fixed_months=24, evaluations=500)
    assert run.trace[0].value == simulate(fleet).figures.total_cost


def test_a_booking_that_a_search_has_left_too_early_is_dropped(monkeypatch):
    fleet = project([level(days=100, advance_days=10, cost=100)], 1, [Job("J1", 100)], months=6)
    early = replace(simulate(fleet).plan, bookings=(Booking("V1", "A", day("01-15")),))
    solve(fleet, evaluations=10)  # which warms the solver up
    monkeypatch.setattr(SOLVERS["auto"].load(), "search", lambda *_: early)
    assert solve(fleet, evaluations=10).plan.bookings == ()


def test_a_lapsing_booking_that_holds_up_another_stays_in_the_fixed_months():
    """The first names a full workshop, and holds the second up until the level is due."""
    fleet = project(
        [level("A", months=1, duration=3, advance_days=40)],
        1,
        [Job("J1", 1)],
        months=3,
        workshops=[
            Workshop("Own", 1, ("A",), queue=True),
            Workshop("Outside", 1, ("A",), queue=True, price_percent=120),
        ],
        taken_bays=(TakenBay("Outside", day("02-20")),),
    )
    named = Booking("V1", "A", day("01-12"), workshop="Outside")
    plain = Booking("V1", "A", day("01-14"))
    start = replace(simulate(fleet).plan, bookings=(named, plain))
    assert simulate(fleet, start).lapsed == (named,)
    assert in_months(fleet, replace(start, bookings=(plain,)), 1) != in_months(fleet, start, 1)
    run = solve(fleet, start=start, fixed_months=1, evaluations=400, threads=1)
    assert in_months(fleet, run.plan, 1) == in_months(fleet, start, 1)
