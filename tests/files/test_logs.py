"""Services and readings at the first import, and the forecast that a fleet list gives."""

import csv
from datetime import date

import icalendar
import pytest
from python_calamine import CalamineWorkbook

import railplanner
from railplanner import InputError, ReadOptions
from tests.builders import calls_of

TABLES = {
    "policies": "policy,level,time_limit,km_limit\nT,A,,3000\nT,B,3 years,20000\n",
    "vehicles": "vehicle,type,km_per_day\nV1,T,100\n",
    "services": "vehicle,level,date,odometer\n"
    "V1,A,2023-12-11,\nV1,B,2023-07-01,40000\nV1,A,2023-11-01,51000\n",
    "readings": "vehicle,date,odometer\n"
    "V1,2023-12-21,56000\nV1,2023-09-22,47000\nV1,2023-11-30,53900\n",
}


def load(folder, options=None, **changes):
    for name, text in (TABLES | changes).items():
        if text:
            (folder / f"{name}.csv").write_text(text, "utf-8")
    return railplanner.import_tables(folder, "2024-01", 6, options=options)


def test_logs_give_the_visits_of_the_counters_that_they_imply(tmp_path):
    # 100 km a day carry the last reading on by 10 days. The last A is 10 days after 53,900 km.
    counters = (
        "vehicle,type,km_per_day,odometer,A_date,A_km,B_date,B_km\n"
        "V1,T,100,57000,2023-12-11,2100,2023-07-01,17000\n"
    )
    (tmp_path / "plain").mkdir()
    logged = load(tmp_path)
    plain = load(tmp_path / "plain", vehicles=counters, services="", readings="")
    one, other = (railplanner.simulate(each.project) for each in (logged, plain))
    assert calls_of(one) == calls_of(other)
    assert calls_of(one)[:2] == ["V1 A 01-10", "V1 B 01-31"]
    assert logged.project.vehicles[0].odometer == 57_000
    assert (
        "carried on to the start at its own recent pace, by up to 10 days (V1)" in logged.skipped[0]
    )


def test_the_recent_pace_is_offered_as_usual_work(tmp_path):
    offered = load(tmp_path, vehicles="vehicle,type\nV1,T\n")
    assert (offered.project.job_names, "--usual-work" in offered.skipped[-1]) == ((), True)
    taken = load(tmp_path, ReadOptions(usual_work=True), vehicles="vehicle,type\nV1,T\n")
    assert taken.project.vehicles[0].km_per_day == 100


def test_rows_after_the_start_are_not_history_and_are_remarked_on(tmp_path):
    later = load(tmp_path, services=TABLES["services"] + "V1,B,2024-02-01,\n")
    assert later.project.vehicles[0].history[1].back == date(2023, 7, 1)
    assert "1 row of the logs, dated after the start, did not count" in later.skipped


@pytest.mark.parametrize(
    ("table", "row", "message"),
    [
        (
            "readings",
            "V9,2023-12-01,5",
            "readings.csv, row 5, column vehicle: there is no vehicle named 'V9'",
        ),
        (
            "services",
            "V9,A,2023-12-01,",
            "services.csv, row 5, column vehicle: there is no vehicle named 'V9'",
        ),
        (
            "services",
            "V1,Z,2023-12-01,",
            "services.csv, row 5, column level: V1's policy has no level 'Z'",
        ),
        (
            "readings",
            "V1,2023-12-25,55000",
            "readings.csv, row 5: V1's odometer goes from 56,000 to 55,000 km in 4 days "
            "(readings.csv, row 2): an odometer cannot run backwards",
        ),
        (
            "readings",
            "V1,2023-12-25,560000",
            "readings.csv, row 5: V1's odometer goes from 56,000 to 560,000 km in 4 days "
            "(readings.csv, row 2): no vehicle runs 126,000 km a day",
        ),
        (
            "services",
            "V1,A,2023-10-01,46000",
            "services.csv, row 5: V1's odometer goes from 47,000",
        ),
    ],
)
def test_a_bad_record_is_named_with_its_row_and_cause(tmp_path, table, row, message):
    with pytest.raises(InputError) as caught:
        load(tmp_path, **{table: f"{TABLES[table]}{row}\n"})
    assert message in str(caught.value)


def test_a_lone_old_reading_is_not_taken_for_todays(tmp_path):
    lone = {
        "vehicles": "vehicle,type\nV1,T\n",
        "services": "",
        "readings": "vehicle,date,odometer\nV1,2023-06-30,5\n",
    }
    with pytest.raises(InputError, match="row 2: V1's only odometer reading is 184 days old"):
        load(tmp_path, **lone)


@pytest.fixture
def listed(tmp_path):
    """A fleet list and a policy, and nothing else."""
    vehicles = "vehicle,type,km_per_year,last_level,last_date,last_km,B_date,B_km\n"
    vehicles += "=V1,T,36500,A,2023-12-11,2100,2023-07-01,17000\nV2,T,7300,B,2023-12-01,600,,\n"
    return railplanner.simulate(load(tmp_path, vehicles=vehicles, services="", readings="").project)


def test_a_fleet_list_and_a_policy_give_the_forecast(listed):
    table = railplanner.forecast(listed)
    assert table.cells == (("B", "", "A", "A", "A", "A"), ("", "", "", "A", "", ""))
    assert table.counts == ((1, 0, 2, 2, 1, 1), (1, 0, 0, 0, 0, 0))
    heavy = railplanner.forecast(listed, "B", months=2)
    assert list(heavy.rows()) == [("=V1", "B", ""), ("V2", "", ""), ("B visits", 1, 0)]


def test_the_forecast_is_a_sheet_of_the_workbook_and_a_file_of_the_folder(listed, tmp_path):
    railplanner.export_results(listed, tmp_path / "plan.xlsx")
    railplanner.export_results(listed, tmp_path / "plan")
    sheet = (
        CalamineWorkbook.from_path(tmp_path / "plan.xlsx")
        .get_sheet_by_name("forecast", load_merged_cells=False)
        .to_python()
    )
    assert [row[:2] for row in sheet] == [
        ["vehicle", "2024-01"],
        ["=V1", "B"],
        ["V2", ""],
        ["A visits", 1],
        ["B visits", 1],
    ]
    rows = list(csv.reader((tmp_path / "plan" / "forecast.csv").read_text("utf-8").splitlines()))
    assert rows[1][:2] == ["'=V1", "B"]


def test_heavy_visits_export_as_calendar_events_that_keep_their_identity(listed, tmp_path):
    def events():
        railplanner.export_calendar(listed, tmp_path / "a.ics")
        return icalendar.Calendar.from_ical((tmp_path / "a.ics").read_bytes()).walk("VEVENT")

    (event,), (again,) = events(), events()
    assert (event["summary"], event.decoded("dtstart"), event.decoded("dtend")) == (
        "=V1: B",
        date(2024, 1, 31),
        date(2024, 2, 1),
    )
    assert event["uid"] == again["uid"]


def test_the_second_example_has_logs_tasks_hours_and_a_backlog():
    fleet = railplanner.example("regional")
    outcome = railplanner.simulate(fleet)
    assert "made up" in fleet.name
    assert railplanner.check_project(fleet) == []
    assert {railplanner.Trigger.HOURS, railplanner.Trigger.MERGED} <= set(outcome.visits["trigger"])
    assert {use.allowed_by for use in outcome.limits_passed} == {"extension", "tolerance"}
    assert outcome.waits[0] == railplanner.Wait(
        "C 105", "Overhaul", date(2027, 1, 1), date(2027, 1, 10)
    )
