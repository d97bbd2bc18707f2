"""Drives the real window through its main job, so that a built application can prove itself."""

import csv
import json
import os
import sys
import time
import traceback
from collections.abc import Callable, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QSettings, QStandardPaths, QTimer

from railplanner.gui import dialogs
from railplanner.gui.application import open_first, prepare, start_window
from railplanner.gui.background import Background
from railplanner.gui.importing.dialog import ImportDialog
from railplanner.gui.main_window import MainWindow
from railplanner.simulation import simulate
from railplanner.solvers import is_compiled


def run(name: str) -> int:
    """Writes result.json, or else error.txt: a windowed program may have nowhere to print."""
    folder = Path(name).resolve()
    folder.mkdir(parents=True, exist_ok=True)

    def fail(*problem: Any) -> None:
        text = "".join(traceback.format_exception(*problem))
        (folder / "error.txt").write_text(text, "utf-8")
        print(text, file=sys.stderr, flush=True)
        os._exit(1)  # threads may still be running

    # The user's own settings and recovery files are left alone.
    QStandardPaths.setTestModeEnabled(True)
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(folder))
    prepare()
    window = start_window()
    result = {"shown_at": time.time(), "was_compiled": is_compiled()}
    sys.excepthook = fail
    (folder / "result.json").write_text(json.dumps(result | _main_job(window, folder)))
    window.close()
    return 0


def _require(condition: object, claim: str) -> None:
    if not condition:
        raise RuntimeError(f"it is not so that {claim}")


def _no_question(
    parent: object, title: str, text: str, answers: Sequence[str], details: str = ""
) -> str:
    raise RuntimeError(f"{title}: {text}")


def _main_job(window: MainWindow, folder: Path) -> dict[str, Any]:
    def do(step: Callable[[], object], path: str = "") -> None:
        for chooser in ("choose_file", "choose_folder", "choose_target"):
            setattr(dialogs, chooser, lambda *_: folder / path)
        step()
        while True:
            QTimer.singleShot(30, (loop := QEventLoop()).quit)
            loop.exec()
            if not any(worker.is_busy for worker in window.findChildren(Background)):
                return

    dialogs.ask = _no_question
    document, commands, controls = (
        window.document,
        window.menus.actions,
        window.workspace.runs.controls,
    )
    do(window.start_page.examples["rental"].click)
    controls.seconds.setValue(3)
    do(controls.optimise.click)
    solved = document.project
    run, baseline = solved.runs[0], simulate(solved).figures
    _require(run.objective.rank(run.figures) < run.objective.rank(baseline), "the plan is better")
    for title in window.workspace.pages:
        do(lambda title=title: window.workspace.go_to(title))  # type: ignore[misc]
    do(commands["Save"].trigger, "fleet.rail")
    do(commands["Close"].trigger)
    do(lambda: open_first(window, str(folder / "fleet.rail")))
    _require(document.project == solved, "the project reopens as it was saved")

    do(commands["Export the plan/Standard CSV files"].trigger, "plan")
    with (folder / "plan" / "visits.csv").open(encoding="utf-8", newline="") as file:
        cost = sum(float(row["cost"]) for row in csv.DictReader(file))
    _require(cost == run.figures.maintenance_cost, "the exported visits add up to the plan's cost")
    do(commands["Export a PDF report"].trigger, "report.pdf")
    _require((folder / "report.pdf").read_bytes().startswith(b"%PDF"), "the report is a PDF")

    do(commands["Export the input tables/Excel workbook"].trigger, "tables.xlsx")
    do(commands["Close"].trigger)
    do(lambda: window.open_paths([folder / "tables.xlsx"]))
    do(window.findChildren(ImportDialog)[0].ok.click)
    _require(simulate(document.project).figures == baseline, "the workbook gives the same baseline")
    do(commands["Save"].trigger, "imported.rail")
    return {"run": run.name, "figures": asdict(run.figures)}
