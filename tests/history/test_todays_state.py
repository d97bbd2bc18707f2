from dataclasses import replace

import pytest

from railplanner import Reading
from railplanner.history.todays_state import todays_state
from railplanner.model import LastVisit, Vehicle
from tests.builders import START, day, level, project

LEVELS = [level("A", km=20_000), level("B", km=90_000)]
DONE = day("2023-11-01")
ROW = Vehicle("V1", "T", odometer=50_000, history=(LastVisit("A", DONE, 10_000),))
TODAY = project(LEVELS, [ROW])
EARLIER = replace(TODAY, start=START + -1, vehicles=(Vehicle("V1", "T", odometer=47_000),))


def visit(name, back, km=None):
    return Reading("V1", history=(LastVisit(name, back, km),))


def entries(logged):
    assert logged.problems == []
    return {entry.level: (entry.back, entry.km) for entry in logged.project.vehicles[0].history}


@pytest.mark.parametrize(("planned_from", "km"), [(None, 10_000), (EARLIER, 13_000)])
def test_km_since_a_visit_move_with_the_odometer_only_if_they_were_planned(planned_from, km):
    # The reading is 3,000 km above the row's, which has 10,000 km since its visit.
    logged = todays_state(TODAY, [Reading("V1", 53_000)], planned_from=planned_from)
    assert logged.project.vehicles[0].odometer == 53_000
    assert entries(logged) == {"A": (DONE, km)}


@pytest.mark.parametrize(("planned_from", "stay"), [(None, "B"), (EARLIER, None)])
def test_a_real_visit_ends_a_stay_only_if_that_was_planned(planned_from, stay):
    fleet = replace(TODAY, vehicles=(replace(ROW, workshop_level="B", back_on=day("01-09")),))
    logged = todays_state(fleet, [visit("B", day("2023-12-28"), 0)], planned_from=planned_from)
    assert logged.project.vehicles[0].workshop_level == stay


@pytest.mark.parametrize("planned_from", [None, EARLIER])
def test_a_rows_later_visit_stands_unless_the_log_wins(planned_from):
    log = [visit("A", day("2023-10-01"), 12_000)]
    assert entries(todays_state(TODAY, log, planned_from=planned_from)) == {"A": (DONE, 10_000)}
    won = todays_state(TODAY, log, planned_from=planned_from, log_wins=True)
    assert entries(won) == {"A": (day("2023-10-01"), 12_000)}


def test_of_two_vehicles_read_on_one_job_the_later_in_a_log_that_wins_holds_it():
    log = [Reading("V2", current_job="J1"), Reading("V1", current_job="J1")]
    state = todays_state(project(vehicles=2), log, log_wins=True).project
    assert [vehicle.current_job for vehicle in state.vehicles] == ["J1", None]


def test_rows_after_today_are_passed_over_with_a_note_unless_they_count():
    log = [visit("A", day("01-02"), 0)]
    passed_over, kept = todays_state(TODAY, log), todays_state(TODAY, log, counts_later_rows=True)
    assert entries(passed_over) == {"A": (DONE, 10_000)}
    assert passed_over.notes == ["1 row of the logs, dated after the start, did not count"]
    assert (entries(kept), kept.notes) == ({"A": (day("01-02"), 0)}, [])


@pytest.mark.parametrize(
    ("pace", "usual_km", "notes"), [("ignore", None, 0), ("offer", None, 1), ("take", 100, 0)]
)
def test_a_pace_becomes_usual_work_only_if_it_is_taken(pace, usual_km, notes):
    log = [Reading("V1", 0, day=day("2023-12-21")), Reading("V1", 1000, day=day("2023-12-31"))]
    logged = todays_state(project(LEVELS, jobs=()), log, pace=pace)
    assert logged.project.vehicles[0].km_per_day == usual_km
    assert ["--usual-work" in note for note in logged.notes] == [True] * notes


def test_each_unknown_name_is_a_problem_at_its_row():
    log = [Reading("V9", place="log.csv, row 2"), visit("Z", DONE)]
    assert [(str(each), each.code) for each in todays_state(TODAY, log).problems] == [
        ("log.csv, row 2: there is no vehicle named 'V9'", "unknown_name"),
        ("readings: V1's policy has no level 'Z'", "unknown_level"),
    ]
