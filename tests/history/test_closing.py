from dataclasses import asdict, replace
from datetime import timedelta

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import railplanner
from railplanner import (
    Booking,
    InputError,
    LastVisit,
    Pin,
    Reading,
    Service,
    Vehicle,
    actuals,
    agree,
    close_month,
    reopen_month,
    simulate,
)
from railplanner.analysis import budget
from railplanner.analysis.budget_sheet import budget_sheet
from railplanner.files import rail
from railplanner.history.closing import Closing
from railplanner.history.questions import Doubt
from railplanner.history.reopening import lost_by_reopening
from railplanner.history.todays_state import todays_state
from railplanner.model.columns import POLICIES, VEHICLES
from railplanner.model.edits.edit_rows import set_cells
from railplanner.simulation import fit_plan
from tests.builders import START, calls_of, day, level, project
from tests.months import closed, heavy_starts, km_since, read, small_fleet, visit
from tests.strategies import any_projects, random_plan, seeds

FLEET = agree(small_fleet())
# An old visit, by which the log is known to hold those of B.
LOGGED = replace(FLEET, services=(Service("V3", "B", day("2022-08-01")),))
V1_DONE = visit("V1", "B", "01-21")


def counts(fleet, level="B"):
    return [(m.planned, m.done, m.paid) for m in actuals(fleet).months if m.level == level]


def test_the_small_fleet_is_as_its_comment_says():
    assert heavy_starts(FLEET) == {"V1": "01-11", "V2": "02-10", "V3": "04-30"}


def test_closing_moves_the_start_keeps_the_length_and_makes_the_rest_the_baseline():
    result = close_month(FLEET, "2024-01")
    later = result.project
    assert (later.start, later.months, later.agreed_plans) == (START + 1, 12, FLEET.agreed_plans)
    assert heavy_starts(later) == {"V2": "02-10", "V3": "04-30"}
    assert [run.plan for run in later.runs] == [later.baseline]
    assert result.notes == (
        "3 planned visits were taken as done, because the log has no A or B at all",
        "there are no readings of this month, so every vehicle ran as planned",
    )


def assert_adds_up(fleet, plan, months):
    fleet = replace(fleet, discount_percent=0.0)  # each part would discount from its own start
    if fleet.budgets:  # a closed visit's cash is rounded by itself, which can tip a full cap
        fleet = replace(fleet, inflation_percent=0.0)
    outcome, later = simulate(fleet, plan), agree(fleet, plan)
    whole = asdict(outcome.figures)
    for _ in range(months):
        later = close_month(later, later.start).project
    rest = replace(later, months=fleet.months - months)
    parts = [*(each.figures for each in later.closed_months), simulate(rest).figures]
    sums = {key: sum(getattr(part, key) for part in parts) for key in whole}
    assert sums == pytest.approx(whole, abs=0.01 * len(fleet.vehicles) * months + 0.01)
    paid = sum(row.paid for row in actuals(later).months)
    visits = outcome.visits[outcome.visits["start"] < outcome.month_starts[months]]
    leeway = 0.0051 * len(visits) if fleet.inflation_percent else None  # each is rounded by itself
    assert paid == pytest.approx(outcome.cash_of(visits).sum(), abs=leeway)


def test_without_readings_the_closed_months_and_the_rest_add_up_to_the_plan():
    rental = railplanner.example()
    assert_adds_up(rental, railplanner.solve(rental, evaluations=50_000, threads=1).plan, 14)


def stays_valid(fleet, months):
    return all(
        p.warning for p in railplanner.check_project(replace(fleet, months=fleet.months + months))
    )


def test_an_error_in_the_month_that_the_horizon_gains_is_named_with_its_cause():
    twice = tuple(Pin(name, FLEET.job_names[0], START + 12, START + 12) for name in ("V1", "V2"))
    with pytest.raises(InputError, match=r"closing adds 2025-01 to the horizon.*\npins, row 2"):
        closed(replace(FLEET, pins=twice))


@given(any_projects(regime=True), seeds)
def test_one_closed_month_and_the_rest_add_up_under_any_rules(fleet, seed):
    assume(stays_valid(fleet, 1))
    if fleet.months > 1 and any((v.last or fleet.start + 1) > fleet.start for v in fleet.vehicles):
        plan, longer = random_plan(fleet, seed), replace(fleet, months=fleet.months + 1)
        assume(fit_plan(longer, plan).bookings == plan.bookings)  # the next test has the others
        assert_adds_up(fleet, plan, 1)


def test_a_booking_goes_if_a_visit_of_the_month_that_the_horizon_gains_makes_it_needless():
    levels = [
        level("A", months=6, advance_days=5),
        level("B", months=12, merge_days=30),
        level("C", months=12, separate=True),
    ]
    dues = {"A": "02-25", "B": "03-05", "C": "02-10"}
    history = tuple(LastVisit(name, km=0, due=day(text)) for name, text in dues.items())
    fleet = project(levels, [Vehicle("V1", "T", day("2023-12-31"), 0, history=history)], months=2)
    early = replace(simulate(fleet).plan, bookings=(Booking("V1", "A", day("02-21")),))
    assert calls_of(simulate(fleet, early)) == ["V1 C 02-10", "V1 A 02-21"]
    later = close_month(agree(fleet, early), fleet.start).project
    assert later.baseline.bookings == ()
    assert sorted(calls_of(simulate(later))) == ["V1 B 02-10", "V1 C 02-10"]


@given(any_projects(regime=True), seeds, st.data())
def test_any_ordinary_log_closes_saves_and_can_be_taken_back(fleet, seed, data):
    """Each vehicle runs at a pace of its own, and has visits that may not be the planned ones."""
    fleet = replace(fleet, vehicles=tuple(replace(v, last=None) for v in fleet.vehicles))
    assume(stays_valid(fleet, 3))
    fleet = agree(fleet, random_plan(fleet, seed))
    meters = {v.name: v.odometer or 10**6 * bool(v.history) for v in fleet.vehicles}
    for _ in range(3):
        rows, first = [], fleet.start.first_day
        for vehicle in (v for v in fleet.vehicles if 0 in fleet.span(v)):
            if data.draw(st.booleans()):
                meters[vehicle.name] += data.draw(st.sampled_from([0, 3_000, 20_000]))
                rows.append(Reading(vehicle.name, meters[vehicle.name], day=fleet.start.last_day))
            for own in data.draw(st.lists(st.sampled_from(fleet.levels_of(vehicle)), max_size=2)):
                start = first + timedelta(data.draw(st.integers(0, 27)))
                done = LastVisit(own.name, start + timedelta(int(own.days)))
                rows.append(Reading(vehicle.name, history=(done,), start=start))
        answer = data.draw(st.sampled_from(["done", "open"]))
        later = close_month(fleet, fleet.start, rows, unconfirmed=answer, repeated="both").project
        opened = rail.decode(rail.encode(later), "")
        assert opened == later
        assert reopen_month(opened) == replace(fleet, before_closing=None)
        assert railplanner.changes(later).gain == 0
        fleet = later


@pytest.mark.parametrize(
    ("month", "message"),
    [
        ("2024-01", "2024-01 is closed already; the month to close is 2024-02"),
        ("2024-03", "closing 2024-03 would leave a gap; the month to close is 2024-02"),
        ("2023-12", "2023-12 is before the project's start"),
        ("March", "'March' is not a month"),
    ],
)
def test_only_the_first_month_can_be_closed(month, message):
    with pytest.raises(InputError, match=message):
        close_month(closed(FLEET), month)


@pytest.mark.parametrize(
    ("row", "message"),
    [
        (read("V1", "02-02", 103_000), "V1's row of 2024-02-02 lies in the future"),
        (visit("V3", "B", "03-01"), "V3's row of 2024-03-01 lies in the future"),
        (read("V9", "01-31", 1), "there is no vehicle named 'V9'"),
        (visit("V1", "C", "01-05"), "V1's policy has no level 'C'"),
        (visit("V1", "B", "01-05", start="01-09"), "ends on 2024-01-05, before it begins"),
        (visit("V1", "B", "01-21", cost=-1), "cost: -1 is negative"),
        (read("V1", "01-31", 99_000), "an odometer cannot run backwards"),
        (read("V1", "01-31", 2_000), "if it was replaced, say yes under new_meter"),
        (read("V1", "01-31", 1_000_000), "no vehicle runs"),
    ],
)
def test_a_row_that_cannot_be_true_is_refused_with_its_place(row, message):
    with pytest.raises(InputError, match=f"^log.csv, row 7: .*{message}"):
        closed(FLEET, replace(row, place="log.csv, row 7"))


def test_closing_needs_an_agreed_plan_and_known_answers():
    with pytest.raises(InputError, match="no plan has been agreed"):
        close_month(small_fleet(), START)
    with pytest.raises(InputError, match="'yes' is not known here; write done or open"):
        closed(FLEET, unconfirmed="yes")


def test_a_reading_of_the_next_months_first_day_serves():
    assert closed(FLEET, read("V3", "02-01", 106_400)).vehicles[2].odometer == 106_200


def test_the_same_logs_give_the_same_state_as_at_an_import():
    rows = [read(f"V{n}", "01-31", 103_000 + 700 * n) for n in (1, 2, 3)]
    rows += [
        visit("V1", "B", "01-18", 101_000),
        visit("V2", "A", "01-25"),
        read("V3", "01-20", 103_000),
    ]
    rows += [
        visit("V3", "A", "01-27", 104_500),
        *(read(f"V{n}", "2023-12-31", 100_000) for n in (1, 2, 3)),
    ]
    later = closed(FLEET, *rows, unconfirmed="open")
    listed = tuple(
        replace(
            v,
            odometer=None,
            history=tuple(replace(e, km=None, odometer=100_000 - e.km) for e in v.history),
        )
        for v in FLEET.vehicles
    )
    imported = todays_state(replace(small_fleet(), start=START + 1, vehicles=listed), rows).project
    assert [km_since(later, n) for n in range(3)] == [km_since(imported, n) for n in range(3)]
    assert km_since(later, 0) == [2_700, 2_700]


def test_km_beyond_the_plan_are_spread_over_the_month_and_not_added_after_each_visit():
    # V3 runs 6,200 km in place of 3,100. Its A is taken as done on the 19th, 13 days before.
    later = closed(FLEET, read("V3", "01-31", 106_200))
    assert km_since(later, 2) == [2_000, 44_200]  # 2,600 km, but A would have been done again
    assert km_since(closed(FLEET, read("V3", "01-31", 101_550)), 2) == [650, 39_550]


def test_a_reading_after_months_without_any_corrects_what_was_only_planned():
    later = closed(
        closed(FLEET), read("V3", "02-29", 101_200)
    )  # the plan had it at 103,100 already
    assert (later.vehicles[2].odometer, km_since(later, 2)[1]) == (101_200, 39_200)


def test_a_planned_visit_that_the_log_lacks_is_named_and_never_taken_as_done():
    with pytest.raises(InputError) as refusal:
        closed(LOGGED)
    assert str(refusal.value) == "V1's B, planned for 2024-01-11, is not in the log"
    done, still_due = (closed(LOGGED, unconfirmed=answer) for answer in ("done", "open"))
    assert (counts(done), "V1" in heavy_starts(done)) == ([(1, 1, 5_000)], False)
    assert (counts(still_due), heavy_starts(still_due)["V1"]) == ([(1, 0, 0)], "02-01")
    assert [(v.planned, v.done) for v in actuals(still_due).visits] == [(day("01-11"), None)]
    (change,) = (each for each in railplanner.changes(still_due).visits if each.vehicle == "V1")
    assert (change.forced, change.cause) == (True, "it did not take place on its date")
    with pytest.raises(InputError, match="V1's B, planned for 2024-02-01"):
        closed(still_due)
    at_last = closed(still_due, visit("V1", "B", "02-13"), unconfirmed="done")
    assert (actuals(at_last).visits[0].planned, actuals(at_last).visits[0].done) == (
        day("01-11"),
        day("02-03"),
    )


def test_visits_that_were_taken_as_done_and_a_fleet_list_are_no_log():
    listed = Reading(
        "V3", 103_100, history=(LastVisit("B", day("2022-08-01"), 41_100),), is_list=True
    )
    later = closed(closed(FLEET, listed))
    assert (later.services, counts(later)) == ((), [(1, 1, 5_000)] * 2)


def test_a_fleet_list_confirms_a_visit_or_shows_that_it_did_not_take_place():
    def listed(back, km):
        entries = tuple(LastVisit(name, day(back), km) for name in "AB")
        return Reading(
            "V1", 102_000, history=entries[back < "2024" and len(back) > 5 :], is_list=True
        )

    later = closed(LOGGED, listed("01-25", 900))
    assert (km_since(later, 0), counts(later)) == ([900, 900], [(1, 1, 5_000)])
    assert actuals(later).visits[0].done == day("01-15")
    result = close_month(FLEET, START, [listed("2022-08-01", 51_000)])
    assert (heavy_starts(result.project)["V1"], counts(result.project)) == ("02-01", [(1, 0, 0)])
    assert "still due, because the list has an earlier visit: V1's B" in result.notes


def test_a_visit_that_is_under_way_is_asked_about_only_once_it_should_be_back():
    early = replace(
        LOGGED.vehicles[0],
        history=(LastVisit("B", day("2022-08-01"), 47_400), LastVisit("A", km=0)),
    )
    fleet = agree(
        replace(small_fleet(), services=LOGGED.services, vehicles=(early, *LOGGED.vehicles[1:]))
    )
    result = close_month(fleet, START)
    assert "taken to be in the workshop, as planned: V1's B" in result.notes
    assert (result.project.vehicles[0].back_on, counts(result.project)) == (
        day("02-06"),
        [(1, 1, 5_000)],
    )
    v2 = visit("V2", "B", "02-20")
    with pytest.raises(InputError, match="V1's B, planned for 2024-01-27, is not in the log"):
        closed(result.project, v2)
    # It was paid for in the month in which it began.
    late = closed(result.project, v2, visit("V1", "B", "02-12", cost=6_000))
    assert counts(late) == [(1, 1, 6_000), (1, 1, 5_000)]
    inside = closed(result.project, v2, unconfirmed="open")
    assert (inside.vehicles[0].back_on, counts(inside)[0]) == (day("03-08"), (1, 1, 5_000))
    # Its odometer shows that it never went in.
    running = closed(result.project, v2, read("V1", "02-29", 106_000), unconfirmed="open")
    assert (heavy_starts(running)["V1"], counts(running)[0]) == ("03-01", (1, 0, 0))
    closing = Closing(fleet, START, ())
    (question,) = closing.questions
    assert question.doubt is Doubt.UNDER_WAY
    assert heavy_starts(closing.closed({question: "open"}).project)["V1"] == "02-01"


def test_a_visit_that_was_not_planned_counts_and_meets_the_booking_that_was_for_it():
    fleet = agree(replace(LOGGED, bookings=(Booking("V2", "B", day("02-05")),)))
    later = closed(fleet, V1_DONE, visit("V2", "B", "02-04", start="01-25", cost=4_000))
    assert (later.vehicles[1].workshop_level, later.vehicles[1].back_on) == ("B", day("02-04"))
    assert (later.bookings, counts(later)) == ((), [(1, 2, 9_000)])
    assert heavy_starts(later) == {"V3": "04-30"}
    assert railplanner.changes(later).visits == ()
    assert counts(closed(later)) == [(1, 2, 9_000), (1, 0, 0)]


def test_the_same_log_twice_changes_nothing_and_a_row_replaces_its_like():
    rows = [V1_DONE, read("V1", "01-31", 102_000)]
    january = closed(LOGGED, *rows, *rows)
    assert january == closed(LOGGED, *rows)
    v2 = visit("V2", "B", "02-20")
    assert closed(january, *rows, v2) == closed(january, v2)
    invoiced = closed(january, visit("V1", "B", "01-21", cost=7_500), v2)
    assert (len(invoiced.services), counts(invoiced)[0]) == (3, (1, 1, 7_500))
    assert reopen_month(invoiced).services == january.services


def test_a_second_heavy_visit_within_30_days_is_asked_about():
    january, rows = closed(LOGGED, V1_DONE), (visit("V1", "B", "01-19"), visit("V2", "B", "02-20"))
    with pytest.raises(
        InputError, match="V1's B is logged for 2024-01-21, and now also for 2024-01-19"
    ):
        closed(january, *rows)
    corrected, both = (closed(january, *rows, repeated=each) for each in ("corrected", "both"))
    assert (counts(corrected)[0], counts(both)[0]) == ((1, 1, 5_000), (1, 2, 10_000))
    backs = [each.vehicles[0].history[1].back for each in (corrected, both)]
    assert backs == [day("01-19"), day("01-21")]


def test_a_late_row_replaces_the_visit_that_was_taken_as_done():
    later = closed(closed(FLEET), visit("V1", "B", "01-17", cost=4_200), visit("V2", "B", "02-20"))
    assert (counts(later)[0], later.vehicles[0].history[1].back) == ((1, 1, 4_200), day("01-17"))


@pytest.mark.parametrize(
    ("rows", "odometer"),
    [
        # Read as it was changed; and without that, at its own pace of 100 km a day until then.
        ([read("V3", "02-10", 104_500), read("V3", "02-10", 0, new_meter=True)], 106_400),
        ([read("V3", "02-10", 0, new_meter=True)], 106_000),
    ],
)
def test_a_new_meter_counts_on_from_the_old_one_in_every_later_month(rows, odometer):
    january = closed(FLEET, read("V3", "01-31", 103_100))
    february = closed(january, *rows, read("V3", "02-29", 1_900))
    assert february.vehicles[2].odometer == odometer
    march = closed(february, read("V3", "03-31", 5_000))
    assert km_since(march, 2)[1] == odometer + 3_100 - 62_000


def test_a_years_budget_is_what_was_paid_and_what_is_planned_for_the_rest():
    before = simulate(FLEET)
    later = simulate(closed(LOGGED, visit("V1", "B", "01-21", cost=5_400)))
    assert budget.spending(later)[0] == budget.spending(before)[0] + 400
    first = {line.key: line.cells[0] for line in budget_sheet(later, later).lines}
    assert (first["level_B"], first["hire_cost"], first["paid"]) == (15_400, 3_000, 6_420)
    found = railplanner.sensitivity(later.project, later.plan, percent=0, scenarios=2)
    assert found.plan.years[0].median == first["cash"]
    assert agree(later.project).agreed.budget[0] == (2024, first["cash"])


def test_planned_is_by_the_plan_that_was_in_force_as_the_month_began():
    january = closed(FLEET)
    february = closed(january)
    early = replace(february.baseline, bookings=(Booking("V3", "B", day("03-31")),))
    march = closed(agree(february, early))
    assert counts(march) == [(1, 1, 5_000), (1, 1, 5_000), (1, 1, 5_000)]
    assert counts(closed(closed(january)))[2:] == []


def test_only_the_last_closing_can_be_taken_back_and_it_tells_what_goes_with_it():
    january = closed(FLEET, read("V1", "01-31", 102_000))
    february = closed(january)
    assert lost_by_reopening(february) == []
    busy = replace(agree(february), reassignment_cost=1)
    assert lost_by_reopening(busy) == ["1 plan agreed since", "the edits made to the tables since"]
    assert reopen_month(busy) == replace(january, before_closing=None)
    with pytest.raises(InputError, match="only the last closing can be taken back"):
        reopen_month(reopen_month(busy))
    with pytest.raises(InputError, match="no month has been closed"):
        reopen_month(FLEET)


def test_a_renaming_reaches_the_logs_the_agreed_plans_and_the_closed_months():
    later = closed(LOGGED, V1_DONE, read("V1", "01-31", 102_000))
    later = set_cells(later, VEHICLES, {(0, VEHICLES.columns[0]): "One"})
    later = set_cells(later, POLICIES, {(1, POLICIES.columns[1]): "Overhaul"})
    assert b'"V1"' not in rail.encode(later) and b'"B"' not in rail.encode(later)
    assert (counts(later, "Overhaul"), actuals(later).visits[0].vehicle) == ([(1, 1, 5_000)], "One")
    assert railplanner.changes(later).visits == ()
    assert reopen_month(later).vehicle_names[0] == "One"


def test_an_import_keeps_its_logs_and_an_export_gives_them_back(tmp_path):
    regional = railplanner.example("regional")
    assert (len(regional.readings), len(regional.services)) == (216, 215)
    for number, fleet in enumerate((regional, closed(closed(FLEET, read("V1", "01-31", 102_000))))):
        railplanner.export_tables(fleet, tmp_path / str(number))
        again = railplanner.import_tables(tmp_path / str(number)).project
        assert (again.readings, again.services) == (fleet.readings, fleet.services)
        assert simulate(again).figures == simulate(replace(fleet, baseline=None)).figures


def test_a_visit_that_never_began_follows_the_one_that_the_vehicle_is_in_for_now():
    early = replace(LOGGED.vehicles[0], history=(LastVisit("B", day("2022-08-01"), 47_400),))
    policy = (replace(LOGGED.policies[0], km_limit=50_000), LOGGED.policies[1])
    fleet = replace(small_fleet(), policies=policy, services=LOGGED.services)
    begun = closed(replace(fleet, vehicles=(early, *fleet.vehicles[1:])))
    assert begun.vehicles[0].workshop_level == "B"
    rows = read("V1", "02-29", 106_000), visit("V1", "A", "03-04", start="02-27")
    later = closed(begun, visit("V2", "B", "02-20"), *rows, unconfirmed="open")
    assert (later.vehicles[0].workshop_level, heavy_starts(later)["V1"]) == ("A", "03-04")
