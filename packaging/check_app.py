"""Tries the archive in dist/ as a user would: elsewhere, with a new home and an empty environment.

On Linux it needs a display, so run it under xvfb-run.
"""

import json
import os
import shutil
import stat
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

from checking import require
from environment import ROOT

_WINDOWED = {
    "win32": "railplanner.exe",
    "darwin": "RailPlanner.app/Contents/MacOS/railplanner",
}.get(sys.platform, "railplanner")
_CONSOLE = "railplanner-cli.exe" if sys.platform == "win32" else _WINDOWED
_EXAMPLES_BASELINE = 61_850_456  # its total cost, as in docs/benchmarks.md
_NEEDED = ("DISPLAY", "XAUTHORITY", "SYSTEMROOT")


class Trial:
    def __init__(self, place: Path) -> None:
        self.place, self.home = place, place / "home"
        self.home.mkdir()
        self.variables = {name: os.environ[name] for name in _NEEDED if name in os.environ}
        folders = "HOME", "USERPROFILE", "TEMP", "APPDATA", "LOCALAPPDATA"
        self.variables |= dict.fromkeys(folders, str(self.home))

    def unpack(self, archive: Path, name: str) -> Path:
        shutil.unpack_archive(archive, self.place / name)
        return self.place / name / "RailPlanner"

    def run(self, *words: object, folder: Path) -> str:
        folder.mkdir(exist_ok=True)
        command = [str(word) for word in words]
        return subprocess.check_output(
            command, cwd=folder, env=self.variables, text=True, timeout=600
        )

    def self_test(self, install: Path, name: str) -> dict[str, Any]:
        folder, began = self.place / name, time.time()
        try:
            self.run(install / _WINDOWED, "self-test", folder, folder=folder)
        except subprocess.SubprocessError as error:
            log = folder / "error.txt"  # a windowed program has nowhere to print
            sys.exit(f"The self-test failed: {log.read_text('utf-8') if log.exists() else error}")
        result: dict[str, Any] = json.loads((folder / "result.json").read_text())
        shown, ready = (result[key] - began for key in ("shown_at", "ready_at"))
        print(f"the window showed after {shown:.2f} s, and took clicks after {ready:.2f} s")
        print(f"seconds from Optimise until each solver's curve moved: {result['first_points']}")
        return result


def check_menu_entry(trial: Trial, install: Path) -> None:
    entry = trial.home / ".local/share/applications/railplanner.desktop"
    trial.variables["PATH"] = os.defpath
    trial.run(install / "install.sh", folder=trial.place)
    require(f'Exec="{install}/railplanner" %f' in entry.read_text(), "install.sh adds a menu entry")
    trial.run(install / "install.sh", "--remove", folder=trial.place)
    require(not entry.exists() and not any((trial.home / ".local/bin").iterdir()), "and removes it")


def main() -> None:
    archive = max((ROOT / "dist").glob("RailPlanner-*"), key=lambda path: path.stat().st_mtime)
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        trial = Trial(Path(name).resolve())
        install = trial.unpack(archive, "first install")
        require(
            "numba" in (install / "NOTICES.txt").read_text("utf-8"), "the licence notices are there"
        )
        first = trial.self_test(install, "first run")
        require(
            round(first["baseline"]["total_cost"]) == _EXAMPLES_BASELINE,
            "the example has its known cost",
        )
        require(
            not first["compiled"] and not any(trial.home.rglob("*.nb[ci]")),
            f"the first start compiles nothing, for any solver or view {first['compiled'] or ''}",
        )

        install = trial.unpack(archive, "read-only install")
        for path in [install, *install.rglob("*")]:
            if not path.is_symlink():
                path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
        files = set(install.rglob("*"))
        second = trial.self_test(install, "second run")
        require(not second["compiled"], "nor does a start from a read-only folder")
        require(set(install.rglob("*")) == files, "and writes nothing into the install")

        words = install / _CONSOLE, "simulate", "fleet.rail", "--run", second["run"], "--json"
        printed = json.loads(trial.run(*words, folder=trial.place / "second run"))
        require(printed == second["figures"], "the command line gives the window's figures")
        if sys.platform == "linux":
            check_menu_entry(trial, install)


if __name__ == "__main__":
    main()
