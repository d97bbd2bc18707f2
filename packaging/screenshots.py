"""Remakes the manual's screenshots. With a folder as its argument, it takes every view in both
themes; with a number after that, of a generated fleet of so many vehicles. RAILPLANNER_LANGUAGE
gives their language.

Run it with the project's Python, on a display or under xvfb-run.
"""

import sys
import tempfile
from collections.abc import Iterator
from dataclasses import replace
from datetime import timedelta
from functools import reduce
from importlib import import_module
from pathlib import Path

from environment import ROOT
from PySide6.QtCore import QEventLoop, QLocale, QSettings, QStandardPaths, QTimer
from PySide6.QtWidgets import QDialog, QWidget, QWizard

from railplanner import (
    Budget,
    Month,
    Project,
    agree,
    close_month,
    example,
    solve,
    solve_variants,
    trade_offs,
    what_if,
)
from railplanner.analysis.edits.consequences import Decisions
from railplanner.gui.pages.importing.steps import Step
from railplanner.gui.pages.keys import Page, Place
from railplanner.gui.pages.month.close_month import CloseMonth
from railplanner.gui.pages.what_if.questions import QUESTIONS
from railplanner.gui.project.commands import Command
from railplanner.gui.shell.application import dispose, prepare
from railplanner.gui.shell.main_window import MainWindow
from railplanner.gui.widgets.theme import theme
from railplanner.model.edits.what_if import with_typical_risks
from railplanner.model.merging import with_usual_merging
from railplanner.text.language import ENGLISH, language

Views = Iterator[tuple[str, QWidget]]


def solved(project: Project, everything: bool) -> Project:
    for name, changes in (
        ("Another bay", {"more_bays": 1}),
        ("One more vehicle", {"more_vehicles": 1}),
        ("Km +10%", {"km_percent": 10}),
    ):
        project = project.with_variant(name, what_if(project, **changes))
    if everything:
        runs = [*trade_offs(project, evaluations=200_000, points=4)]
        runs.append(solve(project, "gardx", evaluations=1_000))
        project = reduce(Project.with_run, runs, project)
    return solve_variants(project, evaluations=200_000 if everything else 1_500_000, threads=2)


def settle(window: MainWindow) -> None:
    quiet = 0
    while quiet < 3:  # QTest.qWait would keep the GIL from the searches
        QTimer.singleShot(60, (loop := QEventLoop()).quit)
        loop.exec()
        # Some views wait for a pause in the typing, and are laid out only after they have changed.
        pauses = (each for each in window.findChildren(QTimer) if each.interval() < 1_000)
        is_waiting = any(each.isSingleShot() and each.isActive() for each in pauses)
        quiet = 0 if window.is_busy or is_waiting else quiet + 1


def pages_of(window: MainWindow, is_busy_look: bool) -> Views:
    pages = window.project_area.navigator
    pages.runs.options.advanced.defaultAction().setChecked(is_busy_look)
    pages.timeline.beside.setChecked(is_busy_look)
    pages.sweep.seconds.setValue(1)
    pages.sensitivity.scenarios.setValue(300)
    for key, page in pages.pages.items():
        pages.go_to(key)
        settle(window)
        if key in (Page.SENSITIVITY, Page.SWEEP):
            page.starter.button.click()
            settle(window)
        elif key is Page.WHY:
            page.decisions.view.selectRow(2)
        elif key is Page.TIMELINE:
            early = [each for each in Decisions(page.editor.outcome) if each.is_visit]
            chosen = max(early, key=lambda each: (each.vehicle < 12, each.day < 1_200, each.day))
            page.go_to(chosen.vehicle, chosen.day)
        for tab in range(page.tabs.count()) if hasattr(page, "tabs") else [None]:
            if tab is not None:
                page.tabs.setCurrentIndex(tab)
            name = f"{key.name} {tab + 1}" if tab else key.name
            name = {Page.TODAY: "first-day", Page.BUDGET: "plain-budget"}.get(key, name)
            name = "plain-bays" if key is Page.BAYS else name
            yield name.lower().replace(" ", "-").replace("_", "-"), window
    pages.go_to(Page.TIMELINE)
    pages.timeline.editor.open_action.trigger()
    for key in (key for key in Place.PLAN.pages if pages.navigation.is_in_use(key)):
        pages.go_to(key)
        yield f"beside-{key.key}", window
    pages.vehicle.hide()


def budget_of(window: MainWindow, project: Project) -> Views:
    caps = tuple(Budget(project.start.year + later, 7_000_000) for later in range(6))
    project = replace(with_typical_risks(project), budgets=caps, runs=(), variants=())
    window.document.open(project.with_run(solve(project, evaluations=500_000, threads=2)))
    pages = window.project_area.navigator
    pages.go_to(Page.BUDGET)
    settle(window)
    pages.budget.starter.button.click()
    yield "budget", window


def workshops_of(window: MainWindow) -> Views:
    window.document.open(example("coastal"))
    pages = window.project_area.navigator
    for key in (Page.BAYS, Page.TODAY, Page.TIMELINE, Page.CLOSURES, Page.WORKSHOPS):
        pages.go_to(key)
        yield "bays" if key is Page.BAYS else f"coastal-{key.key}", window


def dialogs_of(window: MainWindow, workbook: Path) -> Views:
    what_ifs = window.project_area.navigator.what_if
    for name, open_dialog in (
        ("new-fleet", window.new_fleet),
        ("contract-won", lambda: what_ifs.ask(QUESTIONS[5])),
        ("outside", lambda: what_ifs.ask(QUESTIONS[7])),
        ("find", window.project_area.find),
        ("re-plan", window.project_area.replan),
        ("import", lambda: window.filing.start(None) and window.import_tables([workbook])),
    ):
        open_dialog()
        dialog = next(each for each in window.findChildren(QDialog) if each.isVisible())
        if name == "import":
            dialog.settings.start.set_month(Month(2026, 1))
            for step in (Step.SHEETS, Step.RESULT, Step.QUESTIONS):
                dialog.steps.go_to(step)
                yield f"import-{step.name.lower()}", dialog
            dialog.steps.go_to(Step.COLUMNS)
        yield name, dialog
        dialog.reject()


def months_of(window: MainWindow, project: Project, folder: Path) -> Views:
    """After some months at a real fleet's errors, and while the next one is closed."""
    made = import_module("tests.railway")
    project = made.with_odometers(replace(project, variants=(), runs=project.runs[-1:]))
    plan = project.runs[-1].plan
    railway, project = made.Railway(project, made.scenario_of(project, 1)), agree(project, plan)
    railway.follow(plan)
    for _ in range(7):
        project = close_month(
            project, project.start, railway.run_month(), unconfirmed="open"
        ).project
        plan = solve(project, evaluations=30_000, threads=1).plan
        project = agree(project, plan, day=project.start.first_day + timedelta(2))
        railway.follow(plan)
    rows = (f"{r.name},{r.day},{r.odometer}\n" for r in railway.run_month() if r.day)
    (folder / "km.csv").write_text("vehicle,date,odometer\n" + "".join(rows), "utf-8")
    pages = window.project_area.navigator
    window.document.open(project)
    pages.runs.controls.seconds.setValue(2)
    window.commands.run(Command.CLOSE_MONTH, [folder / "km.csv"])
    wizard = window.findChildren(CloseMonth)[-1]
    for name in ("files", "settle", "actual", "changes"):
        yield f"close-{name}", wizard
        wizard.settle.all_done.click()
        wizard.next()
    wizard.button(QWizard.WizardButton.CustomButton1).click()
    for key in (Page.TODAY, Page.CHANGES, Page.TIMELINE, Page.SERVICES, *Place.HISTORY.pages):
        pages.go_to(key)
        yield "today" if key is Page.TODAY else f"lived-{key.key}", window


def views_of(window: MainWindow, project: Project, workbook: Path, is_dark: bool) -> Views:
    yield "start", window
    window.document.open(Project(project.start, 12))
    for key in (Page.TODAY, Page.VEHICLES, Page.JOBS):
        window.project_area.navigator.go_to(key)
        yield f"blank-{key.key}", window
    window.document.open(what_if(project))
    for key in (Page.TODAY, *Place.RESULTS.pages, *Place.WHAT_IF.pages):
        window.project_area.navigator.go_to(key)
        yield f"empty-{key.name.lower()}", window
    window.document.open(project)
    yield from pages_of(window, is_dark)
    yield from budget_of(window, project)
    yield from workshops_of(window)
    yield from months_of(window, project, workbook.parent)
    window.document.open(project)
    yield from dialogs_of(window, workbook)


def main(scratch: Path, folder: str = "", vehicles: str = "") -> None:
    code, docs = language().language, ROOT / "docs"
    target = Path(folder or docs / "images" / (code if code != ENGLISH else ""))
    manual = "".join(page.read_text("utf-8") for page in docs.glob("*.md"))
    target.mkdir(parents=True, exist_ok=True)
    QStandardPaths.setTestModeEnabled(True)
    QLocale.setDefault(QLocale(code if code != ENGLISH else "en_GB"))
    prepare()
    QSettings().clear()
    sys.path.append(str(ROOT))
    import_module("tests.operator_workbook").write_operator_workbook(scratch / "plan.xlsx")
    generate = import_module("tests.generator").generated_fleet
    project = generate(104, int(vehicles)) if vehicles else with_usual_merging(example())
    project = solved(with_typical_risks(project) if folder else project, bool(folder))
    for look in ("light", "dark") if folder else ("light",):
        theme().apply(look)
        window = MainWindow()
        window.resize(1280, 650)  # the smallest screen that it is made for
        window.show()
        window.project_area.show_document()
        for name, widget in views_of(window, project, scratch / "plan.xlsx", look == "dark"):
            settle(window)
            if folder or f"({target.relative_to(docs).as_posix()}/{name}.png)" in manual:
                widget.grab().save(str(target / f"{f'{look}-' * bool(folder)}{name}.png"))
        window.close()
        dispose(window)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name), *sys.argv[1:])
