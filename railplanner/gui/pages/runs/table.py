"""The saved runs, compared, and what can be done with them."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QAbstractItemView

from railplanner.analysis.compare.runs import compare, is_worse
from railplanner.analysis.listing import Column, Estimate, Listing
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import Figures, InputError, Objective, Project, Run
from railplanner.model.checks import value_fault
from railplanner.model.columns import Kind
from railplanner.model.run_names import RunName
from railplanner.simulation import fit_plan
from railplanner.text import tr, trc

_NO_RUNS = tr("There are no runs yet. Choose an objective and a time, and press Optimise.")
_SEARCHING = tr("The search's plan will be listed here when it ends.")


def _listing(project: Project, objective: Objective, baseline: Figures | None) -> Listing:
    """A run has figures only while it can be compared with the baseline."""
    runs = project.runs
    current = {run.name: run.figures for run in runs if project.is_current(run)}
    found = compare(objective, baseline, list(current.values())) if baseline else []
    standings = dict(zip(current, found, strict=False))
    in_days = objective is Objective.AVAILABILITY
    unit = trc("unit", "days") if in_days else project.currency

    def counts(of: Callable[[Run], float]) -> list[float | None]:
        return [round(of(run), 3) if run.name in standings else None for run in runs]

    def figures(of: Callable[[Run], float]) -> list[float | None]:
        return [each if in_days or each is None else Estimate(each) for each in counts(of)]

    def note(run: Run) -> str:
        if run.name not in current:
            return trc("a run", "out of date")
        if baseline and is_worse(objective, run.figures, baseline):
            return trc("a run", "worse than the baseline")
        return trc("a run", "stopped early") if baseline and run.stopped else ""

    title = f"{Wording.of(project).label_of(objective)} ({unit})"
    return Listing(
        Column("run", trc("a saved search", "Run"), [RunName(run.name) for run in runs]),
        Column("value", title, figures(lambda run: standings[run.name].value)),
        Column("gain", tr("Gain"), figures(lambda run: standings[run.name].gain)),
        Column("loss", tr("Loss to best"), figures(lambda run: standings[run.name].loss)),
        Column("overload", tr("Overload"), counts(lambda run: run.figures.overload_days)),
        Column("changes", tr("Changes"), counts(lambda run: run.figures.reassignments)),
        Column("note", tr("Note"), [note(run) for run in runs]),
        Column("solver", tr("Solver"), [run.solver for run in runs]),
        Column("seed", tr("Seed"), [run.seed for run in runs]),
        Column("seconds", tr("Time (s)"), [round(run.seconds, 1) for run in runs]),
    )


class RunsTable(ResultTable):
    """All runs are compared by one objective, whichever each was made for."""

    opened = Signal(str)
    continued = Signal(Run)

    def __init__(self, results: Results) -> None:
        super().__init__(trc("saved searches", "Runs"))
        self._results, self._document = results, results.document
        self.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)

        def action(text: str, slot: Callable[[Run], object], keys: widgets.Keys = None) -> QAction:
            made = widgets.action(self.view, text, partial(self._on_first, slot), keys)
            self.top.insertWidget(self.top.count() - 1, widgets.tool_button(made))
            return made

        self.open_action = action(tr("Open"), self._open)
        self.rename_action = action(tr("Rename"), self._rename, "F2")
        self.continue_action = action(tr("Continue"), self.continued.emit)
        self.evaluate_action = action(tr("Evaluate again"), self._evaluate)
        self.baseline_action = action(tr("Make baseline"), self._make_baseline)
        self.delete_action = action(tr("Delete"), self._delete, Qt.Key.Key_Delete)
        self.view.activated.connect(lambda: self._on_first(self._open))
        self.view.selectionModel().selectionChanged.connect(self._enable)

    @property
    def selected(self) -> list[Run]:
        runs = map(self._document.run_named, self.selected_cells("run"))
        return [run for run in runs if run]

    def compare_by(
        self, objective: Objective, baseline: Figures | None, is_searching: bool
    ) -> None:
        listing = _listing(self._document.project, objective, baseline)
        rows = set(listing.shown_rows())
        if not rows or (listing.labels, rows) != (self.model.headers, set(self.model.rows)):
            self.show_listing(listing, _SEARCHING if is_searching else _NO_RUNS)
        self._enable()

    def _enable(self) -> None:
        runs, project = self.selected, self._document.project
        for_one = self.open_action, self.rename_action, self.continue_action, self.baseline_action
        for each in for_one:
            each.setEnabled(len(runs) == 1)
        self.delete_action.setEnabled(bool(runs))
        self.evaluate_action.setEnabled(not all(map(project.is_current, runs)))

    def _on_first(self, slot: Callable[[Run], object]) -> None:
        if runs := self.selected:
            with dialogs.reporting(self, tr("That cannot be done")):
                slot(runs[0])

    def _open(self, run: Run) -> None:
        self.opened.emit(run.name)

    def _rename(self, run: Run) -> None:
        name = dialogs.ask_text(self, tr("Rename the run"), tr("Name"), run.title)
        if name is None or name in (run.name, run.title):
            return
        if fault := value_fault(Kind.NAME, name):
            raise InputError(fault)
        if self._document.run_named(name):
            raise InputError(
                tr("there is already a run named '{name}'", code="duplicate_name", name=name)
            )
        if self._results.shown == run.name:
            self._results.show(name, once_it_exists=True)
        self._document.replace_run(trc("undo", "rename run"), run, replace(run, name=name))

    def _evaluate(self, _: Run) -> None:
        for run in self.selected:
            if not self._document.project.is_current(run):
                self._results.evaluate_again(run)

    def _make_baseline(self, run: Run) -> None:
        project = self._document.project
        self._document.edit(
            trc("undo", "make baseline"), replace(project, baseline=fit_plan(project, run.plan))
        )

    def _delete(self, _: Run) -> None:
        project, names = self._document.project, {run.name for run in self.selected}
        kept = tuple(run for run in project.runs if run.name not in names)
        self._document.edit(trc("undo", "delete runs"), replace(project, runs=kept))
