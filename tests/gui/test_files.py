import errno
import logging
import os
import subprocess
import sys
from dataclasses import replace
from datetime import date

import railplanner
from railplanner.gui.project import recovery
from railplanner.gui.shell import application, guardian
from railplanner.model.paper_fleets import paper_fleet
from tests.builders import visits_of
from tests.gui.driver import cells

FLEET = paper_fleet("dragon", 2, 24)


def opened(ui):
    railplanner.save(FLEET, path := ui.folder / "fleet.rail")
    ui.drop(path)
    ui.type_into(ui.go("Jobs"), 0, "km_per_day", "1")
    return path


def test_changes_are_not_discarded_without_asking(ui):
    path = opened(ui)
    ui.press("Ctrl+Q", answers=["Cancel"])
    assert ui.window.isVisible()
    ui.command("Examples/10 × Škoda 31E", answers=["Discard"])
    assert (len(ui.project.vehicles), railplanner.load(path)) == (10, FLEET)


def test_a_damaged_file_is_named_and_the_open_project_stays(ui):
    opened(ui)
    (ui.folder / "bad.rail").write_text('{"format": "railplanner", "vers')
    ui.press("Ctrl+O", answers=["OK"], paths=["bad.rail"])
    assert "bad.rail: the file is damaged" in ui.asked[0]
    assert ui.project.jobs[0].km_per_day == 1


def test_a_change_by_someone_else_is_noticed_and_never_replaced_silently(ui):
    path = opened(ui)
    railplanner.save(theirs := replace(FLEET, months=7), path)
    ui.wait(ui.window.banner.isVisible)
    ui.press("Ctrl+S", answers=["Save as another file…"], paths=["mine.rail"])
    assert (railplanner.load(path), railplanner.load(ui.folder / "mine.rail")) == (
        theirs,
        ui.project,
    )
    assert not ui.window.banner.isVisible()


def test_a_failed_save_is_explained_and_keeps_the_window_open(ui):
    ui.open(FLEET)
    ui.type_into(ui.go("Jobs"), 0, "km_per_day", "1")
    ui.press("Ctrl+Q", answers=["Save", "OK"], paths=["missing/a.rail"])
    assert "not saved, because there is no such file or folder" in ui.asked[1]
    assert ui.window.isVisible()


LOCKS_AND_DIES = """
import os, sys
from PySide6.QtCore import QLockFile
lock = QLockFile(sys.argv[1])
assert lock.tryLock(0)
os._exit(0)
"""


def test_autosaved_work_is_offered_after_a_crash_but_not_while_its_window_lives(ui):
    path = opened(ui)
    autosave, edited = ui.window.filing.autosave, ui.project
    assert autosave.timer.isActive()
    autosave.timer.timeout.emit()
    ui.settle()
    ui.new_window()
    ui.window.filing.offer_recovery()
    assert ui.asked == []

    (copy,) = (recovery.data_folder() / "recovery").glob("*.rail")
    autosave._lock.unlock()
    subprocess.run([sys.executable, "-c", LOCKS_AND_DIES, copy.with_suffix(".lock")], check=True)
    ui.answers.append("Recover")
    ui.window.filing.offer_recovery()
    assert (ui.project, ui.document.path, ui.window.isWindowModified()) == (edited, path, True)
    ui.press("Ctrl+S")
    assert railplanner.load(path) == edited
    assert list(copy.parent.glob("*.rail")) == []


def test_an_unexpected_error_is_shown_and_logged_and_loses_no_work(ui, monkeypatch):
    opened(ui)
    monkeypatch.setattr(logging.getLogger("railplanner"), "handlers", [])
    monkeypatch.setattr(sys, "excepthook", guardian.Guardian(ui.window).report)
    monkeypatch.setattr(ui.pages.runs.options, "requests", lambda *_: 1 / 0)
    guardian.start_log()
    ui.press("F5", answers=["OK"])
    assert "division by zero" in ui.asked[0]
    assert "ZeroDivisionError" in (recovery.data_folder() / "railplanner.log").read_text()
    assert [railplanner.load(copy) for copy in recovery.data_folder().glob("recovery/*.rail")] == [
        ui.project
    ]


def test_the_layout_is_remembered(ui):
    ui.window.resize(ui.window.width(), 650)
    ui.window.close()
    ui.new_window()
    assert ui.window.height() == 650


def test_a_template_can_be_exported_without_a_project(ui):
    ui.command("Export an empty template/Excel workbook", paths=["empty.xlsx"])
    assert (ui.folder / "empty.xlsx").read_bytes().startswith(b"PK")


def test_replanning_shows_the_differences_and_keeps_the_earlier_project(ui):
    earlier = FLEET.with_run(railplanner.solve(FLEET, evaluations=500))
    railplanner.save(earlier, path := ui.folder / "fleet.rail")
    ui.drop(path)
    ui.press("Ctrl+R")
    dialog = ui.dialog
    dialog.start.set_month(FLEET.start + 6)
    dialog.fixed_months.setValue(3)
    (ui.folder / "read.csv").write_text("vehicle;odometer\nV01;99 999\n")
    ui.paths.append("read.csv")
    ui.click(dialog.add)
    assert (cells(dialog.differences.view, 1)[0], cells(dialog.differences.view, 3)[0]) == (
        "odometer",
        "99,999",
    )
    ui.click(dialog.ok)
    ui.activate()
    assert (ui.project.start, ui.document.path) == (FLEET.start + 6, None)
    assert ui.document.title == "fleet from 2024-07"  # the name that Save suggests
    rest = [
        v
        for v in visits_of(railplanner.simulate(FLEET, earlier.runs[0].plan))
        if v[0] == "V02" and v[2] >= date(2024, 7, 1)
    ]
    assert [v for v in visits_of(railplanner.simulate(ui.project)) if v[0] == "V02"] == rest
    ui.controls.seconds.setValue(1)
    ui.press("F5")
    ui.settle()
    assert (ui.project.runs[-1].plan.grid[:, :3] == earlier.runs[0].plan.grid[:, 6:9]).all()
    ui.press("Ctrl+Z")
    ui.press("Ctrl+Z")
    assert ui.project == earlier == railplanner.load(path)
    assert ui.document.title == "fleet"


def test_recovered_work_is_not_taken_for_the_file_that_was_asked_for(ui, monkeypatch):
    monkeypatch.setattr(ui.window.filing, "offer_recovery", lambda: ui.open(FLEET))
    application.open_first(ui.window, "other.rail")
    assert "other.rail has not been opened" in ui.window.statusBar().currentMessage()


def test_someone_elses_version_can_be_opened_and_is_listed_as_recent(ui):
    path = opened(ui)
    railplanner.save(theirs := replace(FLEET, months=7), path)
    ui.wait(ui.window.banner.isVisible)
    ui.answers.append("Discard")
    ui.click(ui.window.banner.button)
    assert (ui.project, ui.window.banner.isVisible()) == (theirs, False)

    entry = ui.window.menus.file.actions()[2]  # with an older PySide, its menu goes when it does
    recent = entry.menu()
    recent.aboutToShow.emit()
    assert [action.text() for action in recent.actions()] == [str(path)]


def test_an_empty_lock_hides_no_recovery_copy(ui):
    (folder := recovery.data_folder() / "recovery").mkdir(parents=True)
    railplanner.save(FLEET, folder / "left.rail")
    (folder / "left.lock").touch()
    ui.answers.append("Recover")
    ui.window.filing.offer_recovery()
    assert ui.project == FLEET


def test_a_share_that_goes_away_raises_nothing_when_the_window_is_activated(ui, monkeypatch):
    path, stat = opened(ui), os.stat

    def away(name, *more, **others):
        if str(name) == str(path):
            raise OSError(errno.EHOSTDOWN, "Host is down")
        return stat(name, *more, **others)

    monkeypatch.setattr(os, "stat", away)
    ui.window.filing.look_at_disk()
    assert not ui.window.banner.isVisible()


def test_an_error_that_comes_again_at_once_is_told_in_the_status_bar(ui):
    report = guardian.Guardian(ui.window).report
    ui.answers.append("OK")
    for _ in range(3):
        report(OSError, OSError("no share"), None)
    assert len(ui.asked) == 1
    assert "no share" in ui.window.statusBar().currentMessage()
