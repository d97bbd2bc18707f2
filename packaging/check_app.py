"""Tries this system's archive in dist/, unpacked elsewhere.

On Linux it needs a display, so run it under xvfb-run.
"""

import json
import os
import shutil
import stat
import sys
import tempfile
from pathlib import Path

from build_app import archive
from checking import require
from environment import ROOT
from trial import CONSOLE, Trial


def unpack(folder: Path) -> Path:
    shutil.unpack_archive(archive(), folder)
    return folder / "RailPlanner"


def check_read_only(trial: Trial, install: Path) -> None:
    for path in [install, *install.rglob("*")]:
        if not path.is_symlink():
            path.chmod(path.stat().st_mode & ~(stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH))
    files = set(install.rglob("*"))
    trial.self_test(install, "from a read-only folder")
    require(set(install.rglob("*")) == files, "nothing is written into the install")


def check_saved_figures(trial: Trial, program: Path) -> None:
    """The samples were saved on Linux, each by its own release."""
    for sample in sorted((ROOT / "tests" / "files" / "samples").glob("version-*.rail")):
        run = json.loads(sample.read_text("utf-8"))["runs"][-1]
        found = json.loads(trial.run(program, "simulate", sample, "--run", run["name"], "--json"))
        same = all(found[key] == value for key, value in run["figures"].items())
        require(same, f"{sample.name} gives the figures that it was saved with")


def check_text(trial: Trial, program: Path, project: Path) -> None:
    words = program, "solve", project, "--evaluations", 20_000, "--seed", 1, "--threads", 1
    printed = trial.run(*words, RAILPLANNER_LANGUAGE="pl")
    require("--keep-jobs" in trial.run(program, "solve", "--help"), "a command has its help")
    require("Dostępność" in printed and "−" in printed, "Polish and minus signs pass a pipe")


def check_menu_entry(trial: Trial, install: Path) -> None:
    entry = trial.home / ".local/share/applications/railplanner.desktop"
    trial.run(install / "install.sh", PATH=os.defpath)
    require(f'Exec="{install}/railplanner" %f' in entry.read_text(), "install.sh adds a menu entry")
    trial.run(install / "install.sh", "--remove", PATH=os.defpath)
    require(not entry.exists() and not any((trial.home / ".local/bin").iterdir()), "and removes it")


def main() -> None:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as name:
        trial = Trial(Path(name).resolve())
        install = unpack(trial.home / "first install")
        notices = (install / "NOTICES.txt").read_text("utf-8")
        require("numba" in notices, "the licence notices are there")
        first = trial.self_test(install, "first run")
        program, project = install / CONSOLE, trial.home / "first run" / "fleet.rail"
        printed = trial.run(program, "simulate", project, "--run", first["run"], "--json")
        require(json.loads(printed) == first["figures"], "a command gives the window's figures")
        check_saved_figures(trial, program)
        check_text(trial, program, project)
        check_read_only(trial, unpack(trial.home / "read-only install"))
        if sys.platform == "linux":
            check_menu_entry(trial, install)


if __name__ == "__main__":
    main()
