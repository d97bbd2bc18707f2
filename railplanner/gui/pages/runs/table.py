"""The saved runs, compared, and what can be done with them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView

from railplanner.analysis.compare.runs import compare, is_worse
from railplanner.analysis.wording import OBJECTIVE_LABELS
from railplanner.gui import widgets
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import InputError, Objective, Run
from railplanner.model.checks import value_fault
from railplanner.model.columns import Kind
from railplanner.simulation import fit_plan

_NO_RUNS = "There are no runs yet. Choose an objective and a time, and press Optimise."
_SEARCHING = "The search's plan will be listed here when it ends."


class RunsTable(ResultTable):
    """All runs are compared by one objective, whichever each was made for."""

    opened = Signal(str)
    continued = Signal(Run)

    def __init__(self, results: Results) -> None:
        super().__init__("Runs")
        self._results, self._document = results, results.document
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.view.activated.connect(lambda: self._on_first(lambda run: self.opened.emit(run.name)))

        def action(text: str, slot: Callable[[Run], object], keys: str | None = None) -> QAction:
            made = widgets.action(self.view, text, partial(self._on_first, slot), keys)
            self.top.insertWidget(self.top.count() - 1, widgets.tool_button(made))
            return made

        self.open_action = action("Open", lambda run: self.opened.emit(run.name))
        self.rename_action = action("Rename", self._rename, "F2")
        self.continue_action = action("Continue", self.continued.emit)
        self.evaluate_action = action("Evaluate again", self._evaluate)
        self.baseline_action = action("Make baseline", self._make_baseline)
        self.delete_action = action("Delete", self._delete, "Del")
        self.view.selectionModel().selectionChanged.connect(self._enable)

    @property
    def selected(self) -> list[Run]:
        names = (self.model.rows[row][0] for row in self.view.selected_block()[0])
        return [run for name in names if (run := self._document.run_named(name))]

    def compare_by(self, objective: Objective, is_searching: bool) -> None:
        project, evaluation = self._document.project, self._results.current
        current = [run for run in project.runs if project.is_current(run)]
        baseline = evaluation.baseline.figures if evaluation and evaluation.baseline else None
        standings = (
            compare(objective, baseline, [run.figures for run in current]) if baseline else []
        )
        by_name = dict(zip((run.name for run in current), standings, strict=False))
        digits = 3 if objective is Objective.AVAILABILITY else 0
        rows = []
        for run in project.runs:
            figures: list[Any] = [None] * 5
            state = "" if project.is_current(run) else "out of date"
            if standing := by_name.get(run.name):
                figures = [
                    round(number, digits)
                    for number in (standing.value, standing.gain, standing.loss)
                ]
                figures += [run.figures.overload_days, run.figures.reassignments]
                loses = baseline and is_worse(objective, run.figures, baseline)
                state = "worse than the baseline" if loses else "stopped early" * run.stopped
            rows.append((run.name, *figures, state, run.solver, run.seed, round(run.seconds, 1)))
        unit = "days" if objective is Objective.AVAILABILITY else project.currency
        headers = [
            "Run",
            f"{OBJECTIVE_LABELS[objective]} ({unit})",
            "Gain",
            "Loss to best",
            "Overload",
            "Changes",
            "Note",
            "Solver",
            "Seed",
            "Time (s)",
        ]
        if not rows or (headers, set(rows)) != (self.model.headers, set(self.model.rows)):
            self.fill(headers, rows, _SEARCHING if is_searching else _NO_RUNS)
        self._enable()

    def _enable(self) -> None:
        runs, project = self.selected, self._document.project
        for each in (
            self.open_action,
            self.rename_action,
            self.continue_action,
            self.baseline_action,
        ):
            each.setEnabled(len(runs) == 1)
        self.delete_action.setEnabled(bool(runs))
        self.evaluate_action.setEnabled(not all(map(project.is_current, runs)))

    def _on_first(self, slot: Callable[[Run], object]) -> None:
        if runs := self.selected:
            with dialogs.reporting(self, "That cannot be done"):
                slot(runs[0])

    def _rename(self, run: Run) -> None:
        name = dialogs.ask_text(self, "Rename the run", "Name", run.name)
        if name is None or name == run.name:
            return
        if fault := value_fault(Kind.NAME, name) or (
            self._document.run_named(name) and f"there is already a run named '{name}'"
        ):
            raise InputError(fault)
        if self._results.shown == run.name:
            self._results.show(name, once_it_exists=True)
        self._document.replace_run("rename run", run, replace(run, name=name))

    def _evaluate(self, _: Run) -> None:
        for run in self.selected:
            if not self._document.project.is_current(run):
                self._results.evaluate_again(run)

    def _make_baseline(self, run: Run) -> None:
        project = self._document.project
        self._document.edit("make baseline", replace(project, baseline=fit_plan(project, run.plan)))

    def _delete(self, _: Run) -> None:
        project, names = self._document.project, {run.name for run in self.selected}
        self._document.edit(
            "delete runs",
            replace(project, runs=tuple(r for r in project.runs if r.name not in names)),
        )
