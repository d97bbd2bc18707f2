"""With a small kernel of its own, in other processes, so that nothing is loaded already."""

import json
import os
import subprocess
import sys

import llvmlite.binding
import pytest

from railplanner.jit import cache
from tests.builders import CASES

SOURCE = """
import json
from railplanner.jit import cache
from railplanner.jit import is_cached, kernel

@kernel
def double(number):
    return 2 * number

was_cached = is_cached(double)
assert (double(21), double(0.25)) == (42, 0.5)
print(json.dumps([was_cached, len(cache.compiled_here)]))
"""
FROM_NOTHING, FROM_THE_CACHE = [False, 2], [True, 0]


@pytest.fixture
def start(tmp_path):
    (tmp_path / "program").mkdir()
    (program := tmp_path / "program" / "small.py").write_text(SOURCE)
    own = {"RAILPLANNER_CACHE": str(tmp_path / "cache"), "PYTHONPATH": str(CASES.parent.parent)}
    return lambda **more: subprocess.Popen(
        [sys.executable, program], env=os.environ | own | more, stdout=subprocess.PIPE
    )


def result(process):
    printed = process.communicate(timeout=300)[0]
    assert process.returncode == 0
    return json.loads(printed)


def with_a_hole(data):
    return data[:-3_000] + bytes(1_000) + data[-2_000:]


def test_a_damaged_file_is_compiled_again_and_mended(start, tmp_path):
    assert result(start()) == FROM_NOTHING
    for suffix, damage in (("nbi", lambda _: b""), ("nbc", lambda _: b""), ("nbc", with_a_hole)):
        path = min(tmp_path.rglob(f"*.{suffix}"))
        path.write_bytes(damage(path.read_bytes()))
        assert result(start())[1] == 1
    assert result(start()) == FROM_THE_CACHE


def test_a_cache_that_cannot_be_written_stops_nothing(start, tmp_path):
    (tmp_path / "cache").write_text("a file where the folder should be")
    assert result(start()) == FROM_NOTHING


def test_processes_that_compile_at_once_leave_a_sound_cache(start):
    for process in [start(), start(), start()]:
        result(process)
    assert result(start()) == FROM_THE_CACHE


def test_another_processor_has_a_cache_of_its_own(start):
    assert result(start()) == FROM_NOTHING
    assert result(start(NUMBA_CPU_NAME="generic")) == FROM_NOTHING
    assert result(start()) == FROM_THE_CACHE


def test_another_release_of_macos_shares_the_cache_but_another_system_does_not(monkeypatch):
    def name_on(triple):
        monkeypatch.setattr(llvmlite.binding, "get_process_triple", lambda: triple)
        return cache.folder_name.__wrapped__(CASES)

    assert name_on("arm64-apple-darwin23.4.0") == name_on("arm64-apple-darwin25.1.0")
    assert name_on("arm64-apple-darwin23.4.0") != name_on("x86_64-apple-darwin23.4.0")
    assert name_on("x86_64-pc-windows-msvc") != name_on("x86_64-unknown-linux-gnu")
