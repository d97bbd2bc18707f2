import contextlib
import errno
import os
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given, settings

import railplanner
from railplanner import InputError, Vehicle, actuals
from railplanner.files import atomic, rail
from tests.builders import day, project
from tests.strategies import EDITS, any_projects, mutated, random_plan, seeds

SAMPLES = Path(__file__).parent / "samples"


@settings(max_examples=60)
@given(any_projects(), seeds)
def test_a_project_and_its_runs_reopen_equal(fleet, seed):
    fleet = replace(fleet, name="Łódź", notes="two\nlines", baseline=random_plan(fleet, seed))
    for solver in ("auto", "sa"):
        fleet = fleet.with_run(railplanner.solve(fleet, solver, evaluations=200, seed=seed))
    opened = rail.decode(rail.encode(fleet), "")
    assert opened == fleet
    assert all(map(opened.is_current, opened.runs))


def test_half_done_work_can_be_saved(tmp_path):
    fleet = project([], [Vehicle("V", "unknown")] * 2)
    railplanner.save(fleet, tmp_path / "a.rail")
    assert railplanner.load(tmp_path / "a.rail") == fleet


@pytest.mark.parametrize("version", range(1, rail.VERSION + 1))
def test_the_sample_of_every_format_version_opens_whole(version):
    fleet = railplanner.load(SAMPLES / f"version-{version}.rail")
    sizes = [
        len(getattr(fleet, name))
        for name in ("policies", "types", "vehicles", "jobs", "workshops", "pins", "bookings")
    ]
    assert (
        sizes
        == {1: [2, 1, 3, 3, 2, 1, 1], 2: [3, 1, 4, 2, 1, 1, 1], 3: [3, 1, 4, 2, 1, 1, 1]}[version]
    )
    (run,) = fleet.runs
    assert fleet.is_current(run)
    assert run.plan.bookings and run.trace and fleet.baseline
    assert railplanner.simulate(fleet, run.plan).figures == run.figures
    if version >= 2:
        variant = fleet.variant("One more")
        assert (len(fleet.risks), len(variant.vehicles), variant.runs[0].drift) == (4, 5, 3)
        assert (
            railplanner.simulate(variant, variant.runs[0].plan).figures == variant.runs[0].figures
        )


def test_the_sample_of_version_3_has_its_whole_record():
    fleet = railplanner.load(SAMPLES / "version-3.rail")
    assert (fleet.firm_months, fleet.slot_change_cost, fleet.policies[0].early_km) == (1, 50, 200)
    assert [(row.odometer, row.new_meter) for row in fleet.readings[:2]] == [
        (14_000, False),
        (40, True),
    ]
    assert [(row.level, row.start, row.cost) for row in fleet.services] == [
        ("B", day("2024-01-21"), 9_500)
    ]
    assert [each.note for each in fleet.agreed_plans] == ["Board", "February"]
    assert ("V4", day("2024-01-21")) in [(v.vehicle, v.done) for v in actuals(fleet).visits]
    earlier = railplanner.reopen_month(fleet)
    assert (earlier.start, earlier.services, len(earlier.agreed_plans)) == (fleet.start + -1, (), 1)


def test_the_sample_with_money_and_workshops_opens_whole():
    fleet = railplanner.load(SAMPLES / "version-3-money-and-workshops.rail")
    assert [row.spent for row in fleet.budgets] == [20_000, None]
    assert (fleet.year_starts, fleet.inflation_percent, fleet.discount_percent) == (4, 5, 4)
    assert [row.turnaround_days for row in fleet.workshops] == [None, None, 20]
    assert (fleet.closures[0].reason, fleet.taken_bays[0].last) == ("Summer", day("2024-02-12"))
    assert fleet.variant("Build a bay").life_years == 30
    slots_alone, locked = fleet.runs
    assert slots_alone.keep_jobs and locked.steps
    assert railplanner.Lock("V1", "B", day("2024-02-08"), workshop="W") in locked.plan.bookings
    assert (locked.figures.cash, locked.figures.return_cost) == (214_938.5, 9_000)
    for run in fleet.runs:
        assert fleet.is_current(run)
        assert railplanner.simulate(fleet, run.plan).figures == run.figures


def test_an_older_version_goes_through_each_upgrade(monkeypatch):
    class Rename(rail.Upgrade):
        def reshape(self, content):
            return content | {"name": "upgraded"}

        def complete(self, project):
            return replace(project, notes=f"{project.runs[0].figures.hire_days} days")

    days = railplanner.load(SAMPLES / "version-1.rail").runs[0].figures.hire_days
    monkeypatch.setitem(rail.UPGRADES, rail.VERSION, Rename())
    monkeypatch.setattr(rail, "VERSION", rail.VERSION + 1)
    fleet = railplanner.load(SAMPLES / "version-1.rail")
    assert days > 0  # so the earlier step has run first
    assert (fleet.name, fleet.notes) == ("upgraded", f"{days} days")


def test_a_current_file_opens_without_numba():
    program = (
        "import sys; from railplanner.files import rail; rail.load(sys.argv[1]); "
        "assert 'numba' not in sys.modules"
    )
    path = SAMPLES / f"version-{rail.VERSION}.rail"
    subprocess.run([sys.executable, "-c", program, path], check=True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (b'"version": 1', b'"version": 7', "saved by RailPlanner 1.0.0 in format version 7"),
        (b'"railplanner"', b'"other"', "is not a RailPlanner project"),
        (
            b'"km_per_day": 300.0',
            b'"km_per_day": "x"',
            r"damaged: Expected `float \| null`, got `str` - at `\$.jobs\[0\].km_per_day`",
        ),
        (b'"odometer"', b'"odomter"', "unknown field `odomter`"),
        (b'"months": 6', b'"months": 9999', "the horizon is 9999 months"),
        (b'"trace": [', b'"trace": ' + b"[" * 100_000, "damaged"),
    ],
    ids=range(6),
)
def test_a_file_that_cannot_be_opened_says_why(old, new, message):
    with pytest.raises(InputError, match=f"^a.rail: .*{message}"):
        rail.decode((SAMPLES / "version-1.rail").read_bytes().replace(old, new), "a.rail")


@settings(max_examples=600)
@given(EDITS)
def test_a_damaged_file_gives_figures_or_a_clear_error(edits):
    try:
        fleet = rail.decode(mutated((SAMPLES / "version-1.rail").read_bytes(), edits), "a.rail")
        for plan in (None, *(run.plan for run in fleet.runs)):
            assert railplanner.simulate(fleet, plan).figures.availability_days >= 0
    except InputError as error:
        assert all(": " in str(problem) for problem in error.problems)


@settings(max_examples=600)
@given(EDITS)
def test_a_damaged_record_gives_figures_or_a_clear_error(edits):
    head, record = (SAMPLES / "version-3.rail").read_bytes().split(b'"variants"')
    with contextlib.suppress(InputError):
        fleet = rail.decode(head + b'"variants"' + mutated(record, edits), "a.rail")
        assert all(row.done >= 0 for row in actuals(fleet).months)
        assert railplanner.changes(fleet).gain == 0
        assert len(railplanner.compare_variants(fleet)) == len(fleet.variants) + 1
        assert railplanner.close_month(fleet, fleet.start, unconfirmed="done").project.closed_months
        assert railplanner.reopen_month(fleet).months


@pytest.fixture
def old(tmp_path):
    railplanner.save(project(), path := tmp_path / "fleet.rail")
    return path


@pytest.mark.parametrize(
    ("step", "code", "cause"),
    [
        ("fsync", errno.ENOSPC, "the disk is full"),
        ("replace", errno.EACCES, "read-only"),
        ("fsync", errno.EROFS, "read-only"),
    ],
)
def test_a_failed_save_leaves_the_old_file_whole_and_says_why(old, monkeypatch, step, code, cause):
    def fail(*_):
        raise OSError(code, "")

    monkeypatch.setattr(atomic.os, step, fail)
    with pytest.raises(
        InputError, match=f"not saved, because .*{cause}.* The old file is untouched"
    ):
        railplanner.save(project(vehicles=2), old)
    assert railplanner.load(old) == project()
    assert list(old.parent.iterdir()) == [old]


SAVES_AND_WAITS = """
import os, sys, time
from railplanner.files import rail
from railplanner.model.paper_fleets import paper_fleet
def wait(descriptor):
    os.ftruncate(descriptor, 100)
    print("half written", flush=True)
    time.sleep(60)
os.fsync = wait
rail.save(paper_fleet("skoda", 50, 12), sys.argv[1])
"""


def test_a_process_killed_while_it_saves_leaves_the_old_file_whole(old):
    with subprocess.Popen(
        [sys.executable, "-c", SAVES_AND_WAITS, old], stdout=subprocess.PIPE
    ) as saver:
        assert saver.stdout.readline().strip() == b"half written"
        saver.kill()
    assert railplanner.load(old) == project()
    (leftover,) = set(old.parent.iterdir()) - {old}
    os.utime(leftover, (0, 0))
    railplanner.save(project(), old)
    assert not leftover.exists()


def test_a_file_that_someone_else_changed_is_not_replaced(old):
    fleet, stamp = rail.load_stamped(old)
    railplanner.save(project(vehicles=3), old)
    with pytest.raises(atomic.ChangedOnDiskError):
        rail.save_stamped(fleet, old, stamp)
    assert len(railplanner.load(old).vehicles) == 3
