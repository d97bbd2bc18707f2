import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

import railplanner
from railplanner import Service
from tests.builders import day
from tests.logs import depot
from tests.months import small_fleet

READINGS = (
    "vehicle,date,odometer\nV1,2024-01-31,102100\nV2,2024-01-31,103100\nV3,2024-01-31,105100\n"
)
VISITS = "vehicle,level,date,start,cost\nV1,B,2024-01-22,2024-01-12,5400\n"
CLOSE = "close", "f.rail", "--month", "2024-01"


@pytest.fixture
def run(command):
    fleet = replace(small_fleet(), services=(Service("V3", "B", day("2022-08-01")),))
    railplanner.save(fleet.with_variant("Bay", railplanner.what_if(fleet, more_bays=1)), "f.rail")
    Path("km.csv").write_text(READINGS)
    Path("visits.csv").write_text(VISITS)
    assert "Plan 1 is agreed, from 2024-01, with 3 heavy visits." in command(
        "agree", "f.rail", "--note", "Board"
    )
    return command


def test_a_month_from_its_files_to_the_next_agreed_plan(run):
    said = run(*CLOSE, "--readings", "km.csv", "--readings", "visits.csv")
    assert "2024-01 is closed, and the plan now starts in 2024-02." in said
    assert "J3 has run 165 km a day" in said
    assert railplanner.load("f.rail").jobs == small_fleet().jobs
    assert "1 heavy visit moves anyway" in run("solve", "f.rail", "--evaluations", 2_000)
    found = run("changes", "f.rail", "--run", "agreed plan, kept", "--json")
    moved = {"was": "2024-04-30", "now": "2024-04-10", "forced": True, "cause": "ran 2,000 km more"}
    assert found == {
        "visits": [{"vehicle": "V3", "level": "B", **moved, "gain": None}],
        "jobs": [],
        "gain": 0,
    }
    assert "Against the fixed assignment" in run("changes", "f.rail")
    actual = run("actuals", "f.rail", "--json")
    heavy = {"planned": 1, "done": 1, "planned_cost": 5_000, "paid": 5_400, "assumed": 0}
    assert actual["months"][1] == {"month": "2024-01", "level": "B", **heavy}
    assert actual["visits"] == [
        {
            "vehicle": "V1",
            "level": "B",
            "planned": "2024-01-11",
            "done": "2024-01-12",
            "assumed": False,
        }
    ]
    assert "1 day later" in run("actuals", "f.rail")
    run("agree", "f.rail", "--run", "agreed plan, kept")
    assert [each["note"] for each in run("history", "f.rail", "--json")["plans"]] == ["Board", ""]
    assert "V3's B moves from 2024-04-30 to 2024-04-10." in run(
        "history", "f.rail", "--compare", 1, 2
    )
    assert "it must be from 1 to 2" in run("history", "f.rail", "--compare", 1, 3, code=2)
    assert "Likely from" in run("forecast", "f.rail", "--ranges", "--export", "spans.csv")
    assert (
        Path("spans.csv")
        .read_text()
        .startswith("vehicle,level,planned,early,late\nV2,B,2024-02-10")
    )
    assert [case["error"] for case in run("compare", "f.rail", "--json")["cases"]] == ["", ""]


@pytest.mark.parametrize(
    ("words", "rows", "message"),
    [
        ((), READINGS, "V1's B, planned for 2024-01-11, is not in the log\nerror: add them to the"),
        (("--month", "2024-02"), VISITS, "closing 2024-02 would leave a gap"),
        (
            (),
            READINGS.replace("V2,2024-01", "V2,2024-03"),
            "in.csv, row 3: V2's row of 2024-03-31 lies in the future",
        ),
        ((), VISITS + "V1,B,2024-01-25,,\n", "give --repeated corrected"),
    ],
)
def test_a_closing_that_fails_says_why_and_leaves_the_file_as_it_was(run, words, rows, message):
    before = Path("f.rail").read_bytes()
    Path("in.csv").write_text(rows)
    assert message in run(*CLOSE, "--readings", "in.csv", *words, code=2)
    assert Path("f.rail").read_bytes() == before


def test_a_closing_can_be_taken_back_after_a_save_but_later_work_is_not_lost_unasked(run):
    before = railplanner.load("f.rail")
    run(*CLOSE, "--unconfirmed", "open", "--readings", "km.csv")
    assert "2024-01 is closed already" in run(*CLOSE, code=2)
    run("agree", "f.rail")
    assert "also take back 1 plan agreed since" in run("reopen", "f.rail", code=2)
    assert "2024-01 is open again" in run("reopen", "f.rail", "--force")
    assert railplanner.load("f.rail") == before


KILLED_WHILE_SAVING = """
import os, signal, sys
from railplanner.cli import main
def die(descriptor):
    os.ftruncate(descriptor, 100)
    os._exit(9)
os.fsync = die
main(sys.argv[1:])
"""


def test_a_closing_that_is_killed_leaves_the_file_as_it_was(run):
    before = Path("f.rail").read_bytes()
    words = [sys.executable, "-c", KILLED_WHILE_SAVING, *CLOSE, "--unconfirmed", "done"]
    found = os.environ | {"PYTHONPATH": str(Path(railplanner.__file__).parent.parent)}
    assert subprocess.run(words, capture_output=True, env=found).returncode == 9
    assert Path("f.rail").read_bytes() == before


def test_the_back_test_has_its_keys(command):
    railplanner.save(depot(0, size=10).project, "f.rail")
    found = command("backtest", "f.rail", "--from", "2024-07", "--json")
    assert list(found) == [
        "visits",
        "median_error_days",
        "high_error_days",
        "missed",
        "false_alarms",
        "within_range",
    ]
    assert f"of {found['visits']} visits" in command("backtest", "f.rail", "--from", "2024-07")
    for words in (("changes",), ("close", "--month", "2025-07"), ("history",)):
        assert "no plan has been agreed" in command(words[0], "f.rail", *words[1:], code=2)
