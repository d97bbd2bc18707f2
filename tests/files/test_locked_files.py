"""Exports beside a program that holds a file, a full disk, and other countries' spreadsheets."""

import errno
import os
import tempfile
from pathlib import Path

import pytest

import railplanner
from railplanner import InputError
from railplanner.files import atomic
from railplanner.files.tables.export import regional
from tests.builders import project


@pytest.fixture
def lock(monkeypatch):
    """As Windows does, it refuses to replace the file of that name, so many times."""
    replace, left = os.replace, {}

    def refusing(source, target):
        if left.get(Path(target).name):
            left[Path(target).name] -= 1
            raise PermissionError(errno.EACCES, "in use")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refusing)
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)
    return left


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


@pytest.mark.parametrize("has_links", [True, False])
def test_an_export_that_meets_a_locked_file_changes_none(tmp_path, monkeypatch, lock, has_links):
    railplanner.export_results(railplanner.simulate(project()), tmp_path)
    (tmp_path / "summary.csv").unlink()
    before, lock["visits.csv"] = contents(tmp_path), 99
    if not has_links:
        monkeypatch.setattr(os, "link", lambda *_: os.stat(""))  # noqa: PTH116
    with pytest.raises(
        InputError, match=r"visits\.csv: not saved, .* in use .* No file was changed"
    ):
        railplanner.export_results(railplanner.simulate(project(months=3)), tmp_path)
    assert contents(tmp_path) == before


def test_a_brief_lock_is_waited_for(tmp_path, lock):
    lock["visits.csv"] = 3
    railplanner.export_results(railplanner.simulate(project()), tmp_path / "a")
    railplanner.export_results(railplanner.simulate(project()), tmp_path / "b")
    assert contents(tmp_path / "a") == contents(tmp_path / "b")


@pytest.mark.parametrize("calls", [0, 9])
def test_a_workbook_whose_temporary_files_fail_gives_a_message(tmp_path, monkeypatch, calls):
    make, made = tempfile.mkstemp, []

    def filling(*arguments, **more):
        made.append(None)
        if len(made) > calls:
            raise OSError(errno.ENOSPC, "")
        return make(*arguments, **more)

    monkeypatch.setattr(tempfile, "mkstemp", filling)
    with pytest.raises(
        InputError, match="temporary files could not be written, because the disk is full"
    ):
        railplanner.export_tables(project(), tmp_path / "a.xlsx")
    assert contents(tmp_path) == {}


@pytest.mark.parametrize(
    ("decimal", "region", "windows", "separator"),
    [
        (".", "en_GB", None, ","),
        (",", "pl_PL", None, ";"),
        (".", "de_CH.UTF-8", None, ";"),
        (".", "en_US", ";", ";"),
        (",", "de_DE", "|", "|"),
        (",", "de_DE", ",", ";"),
    ],
)
def test_csv_for_excel_follows_the_list_separator(
    tmp_path, monkeypatch, decimal, region, windows, separator
):
    monkeypatch.setattr(regional, "_windows_setting", lambda _: windows)
    fleet = project(jobs=[112.5])
    railplanner.export_tables(fleet, tmp_path, regional.excel_style(decimal, region))
    assert f"J1{separator}112{decimal}5{separator}" in (tmp_path / "jobs.csv").read_text("utf-8")
    assert railplanner.import_tables(tmp_path).project.jobs == fleet.jobs


@pytest.mark.parametrize("mode", ["r+b", "xb"])
def test_a_lock_or_an_access_list_is_found_before_long_work(tmp_path, monkeypatch, lock, mode):
    (path := tmp_path / "f.rail").touch()
    atomic.require_writable(path)
    opened = Path.open

    def refusing(self, how="r", *more):
        if how == mode:
            raise PermissionError(errno.EACCES, "")
        return opened(self, how, *more)

    monkeypatch.setattr(Path, "open", refusing)
    with pytest.raises(InputError, match="could not be saved, because permission is denied"):
        atomic.require_writable(path)
    assert list(tmp_path.iterdir()) == [path]
