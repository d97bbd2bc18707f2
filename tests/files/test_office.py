"""Files among colleagues: shares that go away, locks, groups, odd names and edits by hand."""

import ctypes
import errno
import json
import os
from dataclasses import replace
from pathlib import Path

import pytest

import railplanner
from railplanner import InputError
from railplanner.files import access, atomic, rail
from railplanner.files.tables.export.csv_file import cell_text
from tests.builders import project

SAMPLES = Path(__file__).parent / "samples"


@pytest.fixture
def unreadable(monkeypatch):
    """By name, how many more times a file refuses to be read."""
    opened, left = Path.open, {}

    def refusing(self, mode="r", *more, **others):
        if mode == "rb" and left.get(self.name):
            left[self.name] -= 1
            raise PermissionError(errno.EACCES, "")
        return opened(self, mode, *more, **others)

    monkeypatch.setattr(Path, "open", refusing)
    monkeypatch.setattr(atomic.time, "sleep", lambda _: None)
    return left


@pytest.mark.parametrize(
    ("times", "message"), [(2, "was changed by someone else"), (99, "could not be checked")]
)
def test_a_locked_file_is_not_taken_for_unchanged(tmp_path, unreadable, times, message):
    stamp = rail.save_stamped(project(), path := tmp_path / "f.rail")
    railplanner.save(theirs := project(vehicles=3), path)
    unreadable["f.rail"] = times
    with pytest.raises(InputError, match=message):
        rail.save_stamped(project(vehicles=2), path, stamp)
    unreadable.clear()
    assert railplanner.load(path) == theirs


def test_nor_are_locked_input_bookings_replaced_by_results(tmp_path, unreadable):
    railplanner.export_tables(project(), tmp_path)
    (tmp_path / "bookings.csv").write_text("theirs")
    unreadable["bookings.csv"] = 99
    with pytest.raises(InputError, match="could not be checked"):
        railplanner.export_results(railplanner.simulate(project()), tmp_path)
    assert (tmp_path / "bookings.csv").read_text() == "theirs"


@pytest.mark.skipif(os.name == "nt", reason="files have no group there")
def test_a_save_keeps_the_files_group_and_mode_but_not_its_time(tmp_path):
    railplanner.save(project(), path := tmp_path / "f.rail")
    others = set(os.getgroups() if os.getuid() else [4321]) - {path.stat().st_gid}
    if not others:
        pytest.skip("the user is in no second group")
    os.chown(path, -1, group := others.pop())
    path.chmod(0o660)
    os.utime(path, (0, 0))
    railplanner.save(project(vehicles=2), path)
    assert (path.stat().st_gid, path.stat().st_mode & 0o777) == (group, 0o660)
    assert path.stat().st_mtime > 0


@pytest.mark.skipif(os.name != "nt", reason="the access list is Windows'")
def test_a_save_keeps_the_files_access_list(tmp_path):
    railplanner.save(project(), path := tmp_path / "f.rail")
    usual, windows, for_all = access.access_list(path), ctypes.windll.advapi32, ctypes.c_void_p()
    windows.ConvertStringSecurityDescriptorToSecurityDescriptorW(
        "D:P(A;;FA;;;WD)", 1, ctypes.byref(for_all), None
    )
    assert windows.SetFileSecurityW(str(path), 4, for_all)
    shared = access.access_list(path)
    railplanner.save(project(vehicles=2), path)
    assert access.access_list(path) == shared != usual


@pytest.mark.parametrize(
    "act",
    [
        lambda path: railplanner.import_tables(path, "2026-01", 6),
        lambda path: railplanner.export_tables(project(), path),
        lambda path: railplanner.export_results(railplanner.simulate(project()), path),
        lambda path: railplanner.save(project(), path / "f.rail"),
    ],
)
def test_a_share_that_has_gone_away_gives_a_message(tmp_path, monkeypatch, act):
    def away(real):
        def call(path, *more, **others):
            if "share" in Path(str(path)).parts:
                raise OSError(errno.EHOSTDOWN, "Host is down")
            return real(path, *more, **others)

        return call

    for owner, name in ((os, "stat"), (os, "mkdir"), (Path, "open")):
        monkeypatch.setattr(owner, name, away(getattr(owner, name)))
    with pytest.raises(InputError):
        act(tmp_path / "share" / "fleet")


@pytest.mark.parametrize("target", ["tables", "tables.xlsx"])
@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("Total", "Total"),
        ("Notes:", "Notes:"),
        ("two\r\nlines", "two lines"),
        ("x" * 201, "x" * 200),
        (" =1+1", "=1+1"),
        ("n/a", ""),
    ],
)
def test_a_project_of_any_name_exports_tables_that_import(tmp_path, target, name, read):
    fleet = replace(project(), name=name)
    railplanner.export_tables(fleet, tmp_path / target)
    assert railplanner.import_tables(tmp_path / target).project == replace(fleet, name=read)
    warned = [each for each in railplanner.check_project(fleet) if each.column == "name"]
    assert [each.warning for each in warned] == [True] * (name != read)


@pytest.mark.parametrize("text", [" =1+1", "\t=1+1", "\r@A1", "' +1"])
def test_a_formula_behind_spaces_is_guarded(text):
    assert cell_text(text) == "'" + text


def edited(version, edit):
    content = json.loads((SAMPLES / f"version-{version}.rail").read_bytes())
    edit(content)
    return rail.decode(json.dumps(content).encode(), "a.rail")


def halve_the_cost(content):
    content["runs"][0]["figures"]["total_cost"] /= 2


def park_the_fleet(content):
    plan = content["runs"][0]["plan"]
    plan["grid"] = [" ".join("-1" for _ in row.split()) for row in plan["grid"]]


@pytest.mark.parametrize("version", range(1, rail.VERSION + 1))
@pytest.mark.parametrize("edit", [halve_the_cost, park_the_fleet, len])
def test_a_run_that_was_edited_in_the_file_is_out_of_date_for_good(version, edit):
    fleet = edited(version, edit)
    for each in (fleet, rail.decode(rail.encode(fleet), "")):
        assert each.is_current(each.runs[0]) == (edit is len)


def numbers_in(node):
    for key, value in node.items() if isinstance(node, dict) else enumerate(node):
        if isinstance(value, dict | list):
            yield from numbers_in(value)
        elif isinstance(value, float):
            yield node, key


@pytest.mark.parametrize("version", [1, 2, 3])
@pytest.mark.parametrize("extreme", [1e308, -1e308, 1e-308])
def test_an_extreme_number_anywhere_gives_figures_or_a_clear_error(version, extreme):
    content, refused = json.loads((SAMPLES / f"version-{version}.rail").read_bytes()), 0
    for node, key in numbers_in(content):
        old, node[key] = node[key], extreme
        try:
            for case in rail.decode(json.dumps(content).encode(), "a.rail").cases.values():
                assert case.fingerprint
                assert railplanner.simulate(case).figures.availability_days >= 0
        except InputError:
            refused += 1
        node[key] = old
    assert refused
