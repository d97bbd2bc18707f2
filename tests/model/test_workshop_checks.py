from dataclasses import replace
from datetime import date, timedelta

import pytest

from railplanner import (
    Booking,
    Closure,
    InputError,
    LastVisit,
    TakenBay,
    Workshop,
    check_project,
    simulate,
    what_if,
    with_holidays,
)
from railplanner.model.checks.notices import notices
from railplanner.model.columns import WORKSHOPS
from railplanner.model.edits import workshops
from railplanner.model.edits.differences import differences
from railplanner.model.edits.edit_rows import set_cells
from railplanner.model.merging import with_usual_merging
from railplanner.model.paper_fleets import paper_fleet
from tests.builders import level
from tests.workshops import OURS, OUTSIDE, POOL, WEEKDAYS, engines, fleet, on, told


def weekends(first, count):
    days = (on(first) + timedelta(7 * week) for week in range(count))
    return [replace(OURS, bays=0, first=day, last=day + timedelta(1)) for day in days]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (
            {"workshops": [replace(OURS, working_days="weekdays")]},
            "working_days: 'weekdays' is not days",
        ),
        (
            {"workshops": [replace(OURS, duration_percent=0)]},
            "duration_percent: a visit cannot take 0%",
        ),
        (
            {"workshops": [replace(OURS, price_percent=1_001)]},
            "price_percent: 1,001 is above the limit",
        ),
        ({"workshops": [replace(OURS, transfer_days=-1)]}, "transfer_days: -1 is negative"),
        (
            {"workshops": [replace(OURS, transfer_days=2_000)]},
            "would take more than 3,650 days at Ours",
        ),
        (
            {"workshops": [replace(OURS, queue=False), OUTSIDE]},
            "row 1, queue: Ours and Outside both serve A of T",
        ),
        (
            {"workshops": [replace(OURS, queue=False, after_days=2)]},
            "queue: Ours takes only vehicles that have waited",
        ),
        (
            {"workshops": [OUTSIDE, replace(OUTSIDE, first=on("04-01"), price_percent=130)]},
            "row 2, price_percent: this row and row 1 differ here",
        ),
        (
            {"workshops": [replace(OURS, name=f"W{n}", transfer_cost=n) for n in range(17)]},
            "row 17, levels: A of T can go to more than 16 workshops",
        ),
        (
            {"closures": [Closure("Far", on("03-01"))]},
            "closures, row 1, workshop: there is no workshop named 'Far'",
        ),
        (
            {"closures": [Closure(None, on("03-02"), on("03-01"))]},
            "closures, row 1, to: it ends in",
        ),
        (
            {"closures": [Closure(None, on("01-01"), on("12-31"), True)]},
            "must be shorter than a year",
        ),
        (
            {"closures": [Closure("Ours", on("03-01"), date(2050, 1, 1))]},
            "would take more than 3,650 days at Ours",
        ),
        (
            {"taken_bays": [TakenBay("Far", on("03-01"))]},
            "taken_bays, row 1, workshop: there is no workshop",
        ),
        (
            {"bookings": [Booking("V1", "A", on("03-01"), workshop="Far")]},
            "bookings, row 1, workshop: there is no workshop",
        ),
    ],
)
def test_a_mistake_is_named_with_its_place(cells, message):
    with pytest.raises(InputError) as refused:
        simulate(fleet(**cells))
    assert message in str(refused.value)


def test_a_booking_or_a_vehicle_must_name_a_workshop_that_does_its_level():
    levels = [level(days=900, duration=10), level("B", days=2_000, duration=20)]
    own = fleet(levels=levels, bookings=[Booking("V1", "B", on("03-01"), workshop="Outside")])
    inside = replace(own.vehicles[1].in_for(["B"], on("02-05")), at_workshop=("Outside",))
    problems = check_project(replace(own, vehicles=(own.vehicles[0], inside)))
    assert [(p.table, p.column, p.message) for p in problems if not p.warning] == [
        ("bookings", "workshop", "Outside does not do V1's B"),
        ("vehicles", "at_workshop", "Outside does not do V2's B"),
    ]


@pytest.mark.parametrize("first", ["01-31", "02-07"])
def test_no_bays_at_every_weekend_is_refused_with_a_word_on_working_days(first):
    (problem,) = check_project(fleet(workshops=[OURS, *weekends(first, 17)]))
    assert not problem.warning
    assert "A of T can never get a bay" in problem.message and "working_days" in problem.message


def test_weekends_without_bays_for_a_time_or_at_one_of_two_workshops_get_a_warning():
    for rows in ([OURS, *weekends("03-07", 6)], [OURS, *weekends("01-31", 18), OUTSIDE]):
        (problem,) = check_project(fleet(workshops=rows))
        assert problem.warning and "never has a bay for long enough" in problem.message
    assert check_project(fleet(workshops=[OURS, *weekends("03-07", 2)])) == []
    assert check_project(fleet(workshops=[OURS, *weekends("01-31", 18)], own={"duration": 5})) == []


def test_the_proposed_wait_is_the_extra_price_over_a_days_hire():
    own = fleet(stand_in_days=2)
    (notice,) = notices(own)
    assert (notice.offer, notice.mend(own).workshops[1].after_days) == ("Wait 20 days first", 20)
    assert notices(workshops.with_after_days(own, "Outside", 0)) == []


def test_a_unit_that_was_exchanged_lately_is_offered_as_taken():
    own = engines(stand_in_days=2)
    lately = replace(own.vehicles[0], history=(LastVisit("A", on("01-20"), 0),))
    own = replace(own, vehicles=(lately, own.vehicles[1]))
    (notice,) = notices(own)
    assert notice.mend(own).taken_bays == (TakenBay("Pool", on("02-18")),)
    assert notices(notice.mend(own)) == []


def test_calendar_days_turn_into_working_days_and_other_workshops_stay_as_long():
    own = fleet(workshops=[WEEKDAYS, OUTSIDE], own={"duration": 14})
    converted = workshops.in_working_days(own, "Ours")
    assert converted.policies[0].duration_days == 10
    assert told(converted) == ["V1 03-02 03-14 Ours 1000", told(own)[1]]


def test_a_pool_takes_its_task_from_the_other_workshops():
    own = replace(engines(), workshops=(OURS,))
    assert workshops.with_pool(own, "Pool", "A", 1, 30).workshops == (POOL,)


def test_holidays_become_rows_once():
    own = with_holidays(fleet(workshops=[WEEKDAYS]), "pl")
    rows = {(row.first, row.every_year) for row in own.closures}
    assert {(on("05-03"), True), (on("04-06"), False), (date(2036, 4, 14), False)} <= rows
    assert with_holidays(own, "PL") == own
    assert told(replace(fleet(["03-30"], [WEEKDAYS]), closures=own.closures))[0][9:14] == "04-14"
    bavaria = with_holidays(fleet(), "DE", "BY", "Ours").closures
    assert Closure("Ours", on("01-06"), None, True, "Epiphany") in bavaria
    with pytest.raises(InputError, match="no public holidays are known for 'XX'"):
        with_holidays(own, "XX")


def test_a_closures_reason_puts_no_run_out_of_date():
    one, other = (fleet(closures=[Closure(None, on("03-03"), reason=text)]) for text in "ab")
    assert one.fingerprint == other.fingerprint != fleet().fingerprint


def test_renaming_a_workshop_carries_through():
    own = fleet(
        closures=[Closure("Ours", on("03-03"))],
        taken_bays=[TakenBay("Ours", on("02-03"))],
        bookings=[Booking("V1", "A", on("03-01"), workshop="Ours")],
    )
    new = set_cells(own, WORKSHOPS, {(0, WORKSHOPS.columns[0]): "Main"})
    assert {rows[0].workshop for rows in (new.closures, new.taken_bays, new.bookings)} == {"Main"}


def test_what_if_there_were_an_outside_workshop_another_unit_or_work_on_saturdays():
    own = fleet(workshops=[OURS])
    outside = what_if(own, new_workshops=[OUTSIDE])
    assert told(outside) == told(fleet())
    assert differences(own, outside) == [
        "workshops added: Outside (price_percent 120, transfer_days 3, transfer_cost 200)"
    ]
    late = what_if(
        fleet(["03-02", "03-02", "04-06", "04-06"], [OURS]),
        new_workshops=[OUTSIDE],
        starting="2026-04",
    )
    assert [visit.split()[3] for visit in told(late)] == ["Ours", "Ours", "Ours", "Outside"]
    assert told(what_if(engines(), more_bays=1))[1] == "V2 03-02 03-04 Pool 1000"
    own = fleet(["03-02", "04-06"], [WEEKDAYS])
    saturdays = what_if(own, working_days="Mon-Sat", starting="2026-04")
    assert told(saturdays) == ["V1 03-02 03-14 Ours 1000", "V2 04-06 04-17 Ours 1000"]
    with pytest.raises(InputError, match="already a workshop named 'Ours'"):
        what_if(own, new_workshops=[Workshop("Ours", 1, ("A",))])


def test_the_usual_merging_is_three_percent_of_an_interval_and_keeps_what_is_stated():
    own = paper_fleet("skoda", 2, 12)
    stated = replace(own, policies=(*own.policies[:4], replace(own.policies[4], merge_days=9)))
    merged = with_usual_merging(stated)
    # P3 comes every 270,000 km, or 540 days on the mean job.
    assert [each.merge_days for each in merged.policies] == [0, 0, 16, 28, 9]
    assert not merged.merge_short_visits and with_usual_merging(merged) is merged
