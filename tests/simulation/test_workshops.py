from dataclasses import replace
from datetime import date

import numpy as np
import pytest

from railplanner import Booking, Budget, Closure, LastVisit, Month, TakenBay, check_plan, simulate
from railplanner.model.merging import with_usual_merging
from railplanner.simulation.arrays.records import OVERRUN
from tests.builders import calls_of, level, project, waits_of
from tests.workshops import OURS, OUTSIDE, WEEKDAYS, booked, engines, fleet, on, told

FIRST = "V1 03-02 03-12 Ours 1000"
PATIENT = OURS, replace(OUTSIDE, after_days=20)


@pytest.mark.parametrize(
    ("closures", "back"),
    [
        ([], "03-21"),
        ([Closure("Ours", on("03-16"), on("03-20"))], "03-28"),
        ([Closure(None, on("03-16"), on("03-20"))], "03-28"),
        ([Closure(None, date(2019, 3, 16), date(2019, 3, 20), True)], "03-28"),
        ([Closure(None, date(2019, 3, 16), date(2019, 3, 20))], "03-21"),
        ([Closure(None, date(2019, 12, 24), date(2020, 3, 9), True)], "03-24"),
        ([Closure(None, on("03-09"))], "03-24"),
        ([Closure(None, on("03-14"), on("03-15"))], "03-21"),
    ],
)
def test_a_visit_that_is_due_on_a_saturday_takes_its_bay_and_pauses_on_days_off(closures, back):
    own = fleet(["03-07"], [WEEKDAYS], closures=closures)
    assert told(own) == [f"V1 03-07 {back} Ours 1000"]
    load = simulate(own).workshops[0].load
    assert (load.argmax(), load.sum()) == (28 + 6, (on(back) - on("03-07")).days)


def test_a_row_with_dates_may_have_other_working_days():
    saturdays = replace(OURS, first=on("03-10"), working_days="Mon-Sat")
    assert told(fleet(["03-07"], [WEEKDAYS, saturdays])) == ["V1 03-07 03-20 Ours 1000"]
    more_bays = replace(OURS, bays=2, first=on("03-10"))
    assert told(fleet(["03-07"], [WEEKDAYS, more_bays])) == ["V1 03-07 03-21 Ours 1000"]


def test_a_visit_of_under_a_day_ignores_the_calendar():
    assert told(fleet(["03-07"], [WEEKDAYS], own={"duration": 0.5})) == ["V1 03-07 03-07 Ours 1000"]


def test_a_plan_books_working_days_only_but_the_project_any():
    own = fleet(["03-20"], [WEEKDAYS], own={"advance_days": 30})
    assert told(own, booked(own, ("V1", "03-07"))) == ["V1 03-09 03-21 Ours 1000"]
    firm = replace(own, bookings=(Booking("V1", "A", on("03-07")),))
    assert told(firm) == ["V1 03-07 03-21 Ours 1000"]


def test_no_visit_may_be_inside_on_a_day_without_bays():
    shut = replace(OURS, bays=0, first=on("03-14"), last=on("03-14"))
    assert told(fleet(["03-07"], [WEEKDAYS, shut])) == ["V1 03-15 03-28 Ours 1000"]


def test_the_second_vehicle_goes_outside_or_waits_for_our_bay():
    assert told(fleet()) == [FIRST, "V2 03-02 03-18 Outside 1400"]
    assert np.flatnonzero(simulate(fleet()).workshops[1].load).tolist() == list(range(32, 42))
    assert told(fleet(workshops=PATIENT)) == [FIRST, "V2 03-12 03-22 Ours 1000"]
    hasty = OURS, replace(OUTSIDE, after_days=4)
    assert told(fleet(workshops=hasty)) == [FIRST, "V2 03-06 03-22 Outside 1400"]


def test_a_workshop_needs_its_bay_only_from_the_day_on_which_the_vehicle_arrives():
    assert told(fleet(["03-02", "03-02", "03-12", "03-12"]))[3] == "V4 03-12 03-28 Outside 1400"


@pytest.mark.parametrize(
    ("days", "percent", "lost"), [(10, 110, 11), (10, 101, 11), (1.5, 50, 1), (0.25, 200, 0.5)]
)
def test_days_are_rounded_up(days, percent, lost):
    own = fleet(["03-02"], [replace(OURS, duration_percent=percent)], own={"duration": days})
    assert simulate(own).visits["days"].tolist() == [lost]


def test_wear_keeps_the_levels_own_price():
    dear, plain = (fleet(["03-02"], [replace(OURS, price_percent=n)]) for n in (150, None))
    ours, theirs = simulate(dear).figures, simulate(plain).figures
    assert (ours.maintenance_cost, ours.wear_change) == (1_500, theirs.wear_change)


def test_workshops_on_the_same_terms_share_their_bays_and_others_do_not():
    twin = replace(OURS, name="Twin")
    assert [w.name for w in simulate(fleet(workshops=[OURS, twin])).workshops] == ["Ours + Twin"]
    closed = fleet(workshops=[OURS, twin], closures=[Closure("Twin", on("03-03"))])
    assert told(closed) == [FIRST, "V2 03-02 03-13 Twin 1000"]


def test_a_workshop_may_do_only_some_of_anothers_levels():
    both = replace(OURS, levels=("A", "B"))
    levels = [level(days=900, duration=10, cost=1_000), level("B", days=2_000, duration=20)]
    assert told(fleet(workshops=[both, OUTSIDE], levels=levels))[1] == "V2 03-02 03-18 Outside 1400"


def test_a_booking_that_names_a_workshop_takes_only_that_one_whatever_after_days_says():
    firm = [Booking("V1", "A", on("03-02"), workshop="Outside")]
    assert told(fleet(workshops=PATIENT, bookings=firm))[0] == "V1 03-02 03-18 Outside 1400"
    firm = [Booking("V2", "A", on("03-02"), workshop="Ours")]
    assert told(fleet(bookings=firm)) == [FIRST, "V2 03-12 03-22 Ours 1000"]


def test_a_plan_may_book_the_due_day_only_to_name_the_workshop():
    own = fleet(workshops=PATIENT)
    assert told(own, booked(own, ("V2", "03-02", "Outside")))[1] == "V2 03-02 03-18 Outside 1400"
    assert "has no advance days" in str(check_plan(own, booked(own, ("V2", "03-02")))[0])
    assert "Far does not do that level" in str(
        check_plan(own, booked(own, ("V2", "03-02", "Far")))[0]
    )
    early = booked(own, ("V2", "03-01", "Outside"))
    assert simulate(own, early).lapsed == early.bookings


def test_a_plans_choice_lapses_if_that_workshop_is_full_and_gains_no_tolerance():
    own = fleet(own={"tolerance_percent": 10, "advance_days": 5})
    plan = booked(own, ("V1", "03-01", "Ours"), ("V2", "03-02", "Ours"))
    assert told(own, plan) == ["V1 03-01 03-11 Ours 1000", told(own)[1]]
    outcome = simulate(own, plan)
    assert (outcome.lapsed, outcome.limits_passed) == (plan.bookings[1:], ())


def test_within_its_tolerance_a_vehicle_runs_on_and_so_has_not_waited():
    own = fleet(workshops=[OURS, replace(OUTSIDE, after_days=2)], own={"tolerance_percent": 50})
    assert (told(own), simulate(own).waits) == ([FIRST, "V2 03-12 03-22 Ours 1000"], ())


def test_a_cap_that_cannot_pay_the_surcharge_leaves_the_vehicle_waiting_for_our_bay():
    own = fleet(budgets=[Budget(2026, 2_200 * 3)])  # four of the year's months
    assert told(own) == [FIRST, "V2 03-12 03-22 Ours 1000"]
    assert simulate(own).figures.money_waiting_days == 0


def test_a_pool_of_one_engine_serves_the_next_vehicle_when_the_old_one_is_overhauled():
    assert told(engines()) == ["V1 03-02 03-04 Pool 1000", "V2 04-03 04-05 Pool 1000"]
    assert waits_of(simulate(engines())) == ["V2 03-02 04-02"]


def test_an_exchange_of_under_a_day_takes_a_unit_too():
    own = engines()
    own = replace(own, policies=(replace(own.policies[0], duration_days=0.25),))
    assert told(own) == ["V1 03-02 03-02 Pool 1000", "V2 04-01 04-01 Pool 1000"]


def test_a_unit_that_is_taken_at_the_start_comes_back_after_its_last_day():
    assert told(engines(taken_bays=[TakenBay("Pool", on("03-09"))]))[0].startswith("V1 03-10")


@pytest.mark.parametrize(
    ("shop", "task"),
    [(("A", "W"), "V2 03-02 03-18 Outside 60"), (("A",), "V2 03-22 03-24 Wheels 50")],
)
def test_a_task_goes_along_to_an_outside_workshop_only_if_that_does_it(shop, task):
    wheels = level("W", days=900, duration=2, cost=50, separate=True, merge_days=30)
    own = fleet(
        workshops=[
            OURS,
            replace(OURS, name="Wheels", levels=("W",)),
            replace(OUTSIDE, levels=shop),
        ],
        levels=[level(days=900, duration=10, cost=1_000), wheels],
    )
    history = *own.vehicles[1].history, LastVisit("W", km=0, due=on("03-22"))
    own = replace(own, vehicles=(own.vehicles[0], replace(own.vehicles[1], history=history)))
    assert told(own)[1:] == ["V2 03-02 03-18 Outside 1400", task]


def test_an_overrun_counts_working_days_and_keeps_the_bay():
    replay = simulate(fleet(workshops=[WEEKDAYS], own={"overrun_percent": 20})).replay
    lucky = replay.under(replay.fleet._replace(overruns=np.array([(1, 0)], OVERRUN)))
    assert (replay.figures().waiting_days, lucky.figures().waiting_days) == (12, 16)


def test_a_vehicle_that_leaves_the_fleet_frees_its_bay_and_the_visit_says_so():
    own = fleet(["03-28", "03-29"], [OURS])
    own = replace(own, vehicles=(replace(own.vehicles[0], last=Month(2026, 3)), own.vehicles[1]))
    one, other = simulate(own).visits
    assert (one["back"] - one["start"], one["days"], one["bay_until"]) == (10, 4, other["bay_from"])


def test_overhauls_without_durations_merge_only_with_the_setting():
    limits = (300_000, 600_000, 1_200_000)
    levels = [level(f"R{n}", km=km, duration=None, merge_days=5) for n, km in enumerate(limits)]
    own = project(levels, jobs=[7_000], months=6)
    assert calls_of(simulate(own))[-3:] == ["V1 R0 06-18", "V1 R1 06-19", "V1 R2 06-20"]
    for merged in (replace(own, merge_short_visits=True), with_usual_merging(own)):
        assert calls_of(simulate(merged))[-2:] == ["V1 R0 05-06", "V1 R2 06-17"]
