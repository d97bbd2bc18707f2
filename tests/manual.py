"""Reads the manual."""

import re
import shlex
from pathlib import Path

import pytest

from railplanner.cli import main

ROOT = Path(__file__).parent.parent


def text_of(page):
    return page.read_text("utf-8")


def blocks(name, language):
    return re.findall(rf"```{language}\n(.*?)```", text_of(ROOT / "docs" / name), re.DOTALL)


def run_commands(name):
    lines = [line for block in blocks(name, "sh") for line in block.splitlines()]
    assert lines
    for line in lines:
        with pytest.raises(SystemExit) as ended:
            main(shlex.split(line)[1:])
        assert ended.value.code == 0, line
