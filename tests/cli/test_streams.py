import io
import os
import subprocess
import sys

import pytest

import railplanner
from railplanner.cli.streams import prepare_streams
from tests.builders import CASES, project

TEXT = "Łódź: −5\u00a0000 → „Škoda”"


@pytest.mark.parametrize(
    ("system", "encoding", "chosen", "written"),
    [
        ("win32", "cp1252", False, TEXT.encode()),
        ("win32", "cp1250", False, TEXT.encode()),
        ("win32", "cp1250", True, "Łódź: -5\u00a0000 -> „Škoda”".encode("cp1250")),
        ("linux", "utf-8", False, TEXT.encode()),
        ("linux", "ascii", False, rb'\u0141\xf3d\u017a: -5 000 -> "\u0160koda"'),
    ],
)
def test_what_goes_into_a_pipe(monkeypatch, system, encoding, chosen, written):
    streams = [io.TextIOWrapper(io.BytesIO(), encoding, write_through=True) for _ in range(2)]
    with monkeypatch.context() as patch:
        patch.setenv("PYTHONIOENCODING", encoding)
        if not chosen:
            patch.delenv("PYTHONIOENCODING")
        for name, value in ("platform", system), ("stdout", streams[0]), ("stderr", streams[1]):
            patch.setattr(sys, name, value)
        prepare_streams()
    for stream in streams:
        stream.write(TEXT)
        assert stream.buffer.getvalue() == written


def test_a_command_writes_polish_into_a_pipe(tmp_path):
    railplanner.save(project(), path := tmp_path / "Łódź.rail")
    variables = os.environ | {"RAILPLANNER_LANGUAGE": "pl"}
    variables.pop("PYTHONIOENCODING", None)
    command = [sys.executable, "-m", "railplanner", "simulate", path]
    printed = subprocess.check_output(command, env=variables, cwd=CASES.parent.parent)
    assert "Dostępność" in printed.decode("utf-8")
