"""The self-test's steps: the main job, with every solver and every view, and the figures
checked."""

import csv
import time
from collections.abc import Callable
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, NoReturn

from PySide6.QtCore import QEventLoop, QLibraryInfo, QTimer, QTranslator
from PySide6.QtWidgets import QTabWidget

from railplanner.analysis.budget import figures_as_json
from railplanner.files.handouts import handouts_for
from railplanner.gui.pages.importing.dialog import ImportDialog
from railplanner.gui.pages.importing.replan import ReplanDialog
from railplanner.gui.pages.keys import Page, Place
from railplanner.gui.pages.month.close_month import CloseMonth
from railplanner.gui.pages.runs.queue import Request
from railplanner.gui.project.commands import Command, Form
from railplanner.gui.shell.application import open_first
from railplanner.gui.shell.finder import Finder
from railplanner.gui.shell.main_window import MainWindow
from railplanner.gui.widgets import dialogs
from railplanner.model import Objective, Run
from railplanner.model.edits.public_holidays import countries, with_holidays
from railplanner.model.edits.what_if import what_if
from railplanner.simulation import simulate
from railplanner.solvers import SOLVERS
from railplanner.text import language


def _no_question(parent: object, title: str, text: str, *_: Any, **__: Any) -> NoReturn:
    raise RuntimeError(f"{title}: {text}")


class _Steps:
    def __init__(self, window: MainWindow, folder: Path) -> None:
        self._window, self._folder, self._document = window, folder, window.document
        self._pages = window.project_area.navigator
        self.first_points: dict[str, float] = {}

    def do(self, step: Callable[[], object], path: str = "") -> None:
        """Whatever asks for a file gets `path`."""
        for chooser in ("choose_file", "choose_folder", "choose_target"):
            setattr(dialogs, chooser, lambda *_: self._folder / path)
        step()
        while True:
            QTimer.singleShot(30, (loop := QEventLoop()).quit)
            loop.exec()
            if not self._window.is_busy:
                return

    def command(self, command: Command, *arguments: Any, path: str = "") -> None:
        self.do(partial(self._window.commands.run, command, *arguments), path)

    def _timed(self, solver: str, start: Callable[[], object]) -> None:
        queue, began = self._pages.runs.queue, time.perf_counter()

        def note() -> None:
            if queue.latest.best:
                self.first_points.setdefault(solver, round(time.perf_counter() - began, 2))

        queue.advanced.connect(note)
        self.do(start)
        queue.advanced.disconnect(note)

    def optimise(self) -> Run:
        controls = self._pages.runs.controls
        self._window.start_page.examples["rental"].click()
        controls.seconds.setValue(3)
        self._timed("auto", controls.optimise.click)
        run, baseline = self._document.project.runs[0], simulate(self._document.project).figures
        assert run.objective.rank(run.figures) < run.objective.rank(baseline), "it gains"
        return run

    def use_every_view(self) -> None:
        pages, whole = self._pages, self._document.whole
        self._document.edit_whole("", whole.with_variant("bay", what_if(whole, more_bays=1)), None)
        self.command(Command.GO_TO, Page.SENSITIVITY)
        self.do(pages.sensitivity.risks.button.click)
        pages.sensitivity.scenarios.setValue(20)
        self.do(pages.sensitivity.starter.button.click)
        for key, page in pages.pages.items():
            self.command(Command.GO_TO, key)
            for tabs in page.findChildren(QTabWidget):
                for tab in range(tabs.count()):
                    self.do(partial(tabs.setCurrentIndex, tab))
        self.command(Command.GO_TO, Page.WHY)
        self.do(partial(pages.why.decisions.view.selectRow, 0))
        self.do(pages.why.show_action.trigger)
        assert pages.timeline.editor.selection, "a decision is shown on the timeline"

    def find(self) -> None:
        self.command(Command.FIND)
        finder, name = self._window.findChildren(Finder)[0], self._document.project.vehicle_names[3]
        finder.text.setText(name)
        self.do(finder.text.returnPressed.emit)
        assert self._pages.vehicle.vehicle.currentText() == name, "a vehicle is found, and opens"
        self._pages.vehicle.hide()

    def save_and_export(self, run: Run) -> None:
        folder, solved = self._folder, self._document.whole
        self.command(Command.SAVE, path="fleet.rail")
        self.command(Command.EXPORT_REPORT, path="report.pdf")
        assert (folder / "report.pdf").read_bytes().startswith(b"%PDF"), "the report is a PDF"
        for _, reader, workshop in handouts_for(solved):
            self.command(Command.HAND_OUT, reader, workshop, path=f"{reader}.pdf")
            assert (folder / f"{reader}.pdf").read_bytes().startswith(b"%PDF"), "so is a hand-out"
        self.command(Command.CLOSE)
        self.do(lambda: open_first(self._window, str(folder / "fleet.rail")))
        assert self._document.whole == solved, "the project reopens as it was saved"
        self.command(Command.EXPORT_PLAN, Form.CSV, path="plan")
        with (folder / "plan" / "visits.csv").open(encoding="utf-8", newline="") as file:
            cost = sum(float(row["cost"]) for row in csv.DictReader(file))
        assert cost == run.figures.maintenance_cost, "the exported visits add up to its cost"
        self.command(Command.EXPORT_CALENDAR, path="visits.ics")
        assert b"BEGIN:VEVENT" in (folder / "visits.ics").read_bytes(), "the calendar has visits"
        self.command(Command.EXPORT_TABLES, Form.WORKBOOK, path="tables.xlsx")

    def close_month(self) -> None:
        start, dialogs.ask_text = self._document.project.start, lambda *_, **__: ""
        self.command(Command.AGREE)
        self.command(Command.CLOSE_MONTH)
        wizard = self._window.findChildren(CloseMonth)[0]
        while wizard.nextId() >= 0:
            self.do(wizard.next)
        self.do(wizard.accept)
        project = self._document.project
        assert (project.start, len(project.agreed_plans)) == (start + 1, 2), "a month is closed"
        for page in (Page.CHANGES, *Place.HISTORY.pages):
            self.command(Command.GO_TO, page)
        self.command(Command.SAVE_AS, path="closed.rail")

    def replan(self) -> None:
        start = self._document.project.start
        self.command(Command.REPLAN)
        self.do(self._window.findChildren(ReplanDialog)[0].accept)
        assert self._document.project.start > start, "re-planning moves the start"
        self.command(Command.SAVE, path="later.rail")

    def import_again(self) -> None:
        self.command(Command.CLOSE)
        self.do(lambda: self._window.open_paths([self._folder / "tables.xlsx"]))
        self.do(self._window.findChildren(ImportDialog)[0].ok.click)
        self.command(Command.SAVE, path="imported.rail")

    def use_workshops(self) -> None:
        """The library of holidays loads a country's module by name, which a build may lack."""
        self.command(Command.OPEN_EXAMPLE, "coastal")
        for page in (Page.BAYS, Page.TIMELINE, Page.CLOSURES):
            self.command(Command.GO_TO, page)
        project = self._document.project
        found = with_holidays(project, "DE", "BY").closures[len(project.closures) :]
        assert "PL" in countries() and found, "the public holidays are there"

    def race(self) -> None:
        """With and without stand-ins, since some kernels serve only one of the two."""
        queue = self._pages.runs.queue
        for example in ("", "skoda-10"):
            if example:
                self.command(Command.OPEN_EXAMPLE, example)
            for name in SOLVERS:
                self._timed(name, partial(queue.add, [Request(name, Objective.COST, 0.2)]))
            self.do(partial(queue.add, [Request("auto", Objective.TOTAL, 0.2, robust=5)]))
            assert len(self._document.project.runs) > len(SOLVERS), "every solver gives a run"
            self.command(Command.SAVE, path=f"race-{example}.rail")


def main_job(window: MainWindow, folder: Path) -> dict[str, Any]:
    if not __debug__:
        raise RuntimeError("python -O leaves out the self-test's checks")  # not translated
    dialogs.ask = _no_question
    for code in language.codes()[1:]:
        qts_own = QLibraryInfo.path(QLibraryInfo.LibraryPath.TranslationsPath)
        assert QTranslator().load(f"qtbase_{code}", qts_own), "Qt's own words are there"
    steps = _Steps(window, folder)
    run, baseline = steps.optimise(), simulate(window.document.project).figures
    found = figures_as_json(simulate(window.document.project, run.plan), run.figures)
    steps.use_every_view()
    steps.find()
    steps.save_and_export(run)
    steps.close_month()
    steps.replan()
    steps.import_again()
    assert simulate(window.document.project).figures == baseline, "its tables give the same"
    steps.race()
    steps.use_workshops()
    figures = {"figures": found, "baseline": asdict(baseline)}
    return {"run": run.name, "first_points": steps.first_points, **figures}
