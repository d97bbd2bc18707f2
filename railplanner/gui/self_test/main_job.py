"""The self-test's steps: optimise, save, reopen, export and import, with the figures checked."""

import csv
from collections.abc import Callable, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEventLoop, QTimer

from railplanner.gui.pages.importing.dialog import ImportDialog
from railplanner.gui.project.commands import Command, Form
from railplanner.gui.shell.application import open_first
from railplanner.gui.shell.main_window import MainWindow
from railplanner.gui.widgets import dialogs
from railplanner.simulation import simulate


def _require(condition: object, claim: str) -> None:
    if not condition:
        raise RuntimeError(f"it is not so that {claim}")


def _no_question(
    parent: object, title: str, text: str, answers: Sequence[str], details: str = ""
) -> str:
    raise RuntimeError(f"{title}: {text}")


def main_job(window: MainWindow, folder: Path) -> dict[str, Any]:
    def do(step: Callable[[], object], path: str = "") -> None:
        for chooser in ("choose_file", "choose_folder", "choose_target"):
            setattr(dialogs, chooser, lambda *_: folder / path)
        step()
        while True:
            QTimer.singleShot(30, (loop := QEventLoop()).quit)
            loop.exec()
            if not window.is_busy:
                return

    dialogs.ask = _no_question
    document, navigator = window.document, window.project_area.navigator
    command, controls = partial(partial, window.commands.run), navigator.runs.controls
    do(window.start_page.examples["rental"].click)
    controls.seconds.setValue(3)
    do(controls.optimise.click)
    solved = document.project
    run, baseline = solved.runs[0], simulate(solved).figures
    _require(run.objective.rank(run.figures) < run.objective.rank(baseline), "the plan is better")
    for page in navigator.pages:
        do(command(Command.GO_TO, page))
    do(command(Command.SAVE), "fleet.rail")
    do(command(Command.CLOSE))
    do(lambda: open_first(window, str(folder / "fleet.rail")))
    _require(document.project == solved, "the project reopens as it was saved")

    do(command(Command.EXPORT_PLAN, Form.CSV), "plan")
    with (folder / "plan" / "visits.csv").open(encoding="utf-8", newline="") as file:
        cost = sum(float(row["cost"]) for row in csv.DictReader(file))
    _require(cost == run.figures.maintenance_cost, "the exported visits add up to the plan's cost")
    do(command(Command.EXPORT_REPORT), "report.pdf")
    _require((folder / "report.pdf").read_bytes().startswith(b"%PDF"), "the report is a PDF")
    do(command(Command.EXPORT_CALENDAR), "visits.ics")
    _require(b"BEGIN:VEVENT" in (folder / "visits.ics").read_bytes(), "the calendar has visits")

    do(command(Command.EXPORT_TABLES, Form.WORKBOOK), "tables.xlsx")
    do(command(Command.CLOSE))
    do(lambda: window.open_paths([folder / "tables.xlsx"]))
    do(window.findChildren(ImportDialog)[0].ok.click)
    _require(simulate(document.project).figures == baseline, "the workbook gives the same baseline")
    do(command(Command.SAVE), "imported.rail")
    return {"run": run.name, "figures": asdict(run.figures), "baseline": asdict(baseline)}
