"""Runs the built application as a user would: with a new home and an empty environment."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from checking import require

WINDOWED = {
    "win32": "railplanner.exe",
    "darwin": "RailPlanner.app/Contents/MacOS/railplanner",
}.get(sys.platform, "railplanner")
CONSOLE = "railplanner-cli.exe" if sys.platform == "win32" else WINDOWED
_EXAMPLES_BASELINE = 61_850_456  # its total cost, as in docs/benchmarks.md
_NEEDED = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT")


class Trial:
    def __init__(self, place: Path) -> None:
        self.place, self.home = place, place / "Dział Trakcji Łódź"
        self.home.mkdir()
        self.variables = {name: os.environ[name] for name in _NEEDED if name in os.environ}
        folders = "HOME", "USERPROFILE", "TEMP", "APPDATA", "LOCALAPPDATA"
        self.variables |= dict.fromkeys(folders, str(self.home))

    def run(self, *words: object, folder: Path | None = None, **variables: str) -> str:
        (folder := folder or self.home).mkdir(exist_ok=True)
        return subprocess.check_output(
            [str(word) for word in words],
            cwd=folder,
            env=self.variables | variables,
            encoding="utf-8",
            timeout=900,
        )

    def self_test(self, install: Path, name: str) -> dict[str, Any]:
        shipped = set(self.home.rglob("*.nb[ci]"))
        folder, began = self.home / name, time.time()
        try:
            self.run(install / WINDOWED, "self-test", folder, folder=folder)
        except subprocess.SubprocessError as error:
            log = folder / "error.txt"  # a windowed program has nowhere to print
            sys.exit(f"The self-test failed: {log.read_text('utf-8') if log.exists() else error}")
        result: dict[str, Any] = json.loads((folder / "result.json").read_text())
        shown, ready = (result[key] - began for key in ("shown_at", "ready_at"))
        print(f"the window showed after {shown:.2f} s, and took clicks after {ready:.2f} s")
        print(f"seconds from Optimise until each solver's curve moved: {result['first_points']}")
        require(
            round(result["baseline"]["total_cost"]) == _EXAMPLES_BASELINE,
            f"{name}: the self-test passes, and the example has its known cost",
        )
        require(
            not result["compiled"] and set(self.home.rglob("*.nb[ci]")) == shipped,
            f"nothing is compiled, for any solver or view {result['compiled'] or ''}",
        )
        return result
