"""The page on which a plan is changed by hand."""

from dataclasses import replace

import numpy as np
from PySide6.QtCore import Signal

from railplanner.analysis.comparison import run_of_plan
from railplanner.files.tables.writing import OutTable
from railplanner.gui import widgets
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.plan_model import PlanModel
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs, formats, tables
from railplanner.model import InputError, Objective, Plan, Project
from railplanner.model.pinning import with_pins
from railplanner.simulation import Outcome, check_plan, fit_plan

_SHOWN = ("total_cost", "hire_days", "waiting_days", "overload_days", "reassignments")
_BY_HAND = "edited by hand"


class PlanView(ResultView):
    optimise_requested = Signal(Plan)

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.model = PlanModel()
        self.view = tables.Table("Plan", self.model)
        self.view.setAlternatingRowColors(False)
        self.swap_action = widgets.action(self, "Swap", self.swap, "S", "swap-vertical")
        self.pin_action = widgets.action(self, "Pin", lambda: self.pin(True), "P", "pin")
        self.unpin_action = widgets.action(
            self, "Unpin", lambda: self.pin(False), "U", "pin-off-outline"
        )
        actions = [self.swap_action, self.pin_action, self.unpin_action]
        self.view.addActions(actions)
        self.optimise = widgets.button(
            "Optimise the rest", lambda: self.optimise_requested.emit(self._outcome.plan)
        )
        self.figures, self.banner = widgets.label(role="strong", wrap=True), widgets.Banner("error")
        export = tables.csv_button(self, self._as_table)
        top = widgets.row(
            widgets.label("Plan", "title"),
            None,
            *map(widgets.tool_button, actions),
            export,
            self.optimise,
        )
        hint = widgets.label(
            "To swap, select the same months of two vehicles (Ctrl and click). Bold is a change "
            "of job; a colour is a heavy visit.",
            "muted",
            wrap=True,
        )
        self.content.setLayout(
            widgets.column(
                top, self.figures, self.banner, self.view, hint, margin=12, grow=self.view
            )
        )

    @property
    def _outcome(self) -> Outcome:
        self.results.worker.finish()  # the last edit must be in the plan that this one builds on
        assert self.model.outcome
        return self.model.outcome

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        self.model.fill(outcome)
        self.banner.tell("")
        longest = max(map(self.fontMetrics().horizontalAdvance, (*outcome.plan.jobs, "2024-01")))
        self.view.horizontalHeader().setDefaultSectionSize(min(round(longest * 1.12) + 22, 170))
        words = formats.wording(self.document.project)
        ours, theirs = outcome.figures, baseline.figures
        parts = (
            f"{m.label} {words.measure(m, m.of(ours))}"
            + f" ({words.change(m, ours, theirs)})" * (outcome is not baseline)
            for m in words.measures
            if m.key in _SHOWN
        )
        self.figures.setText("   ·   ".join(part.replace(" ", "\u00a0") for part in parts))

    def _as_table(self) -> OutTable:
        plan = self._outcome.plan
        jobs = np.array([*plan.jobs, None], object)[plan.grid].tolist()
        months = [str(plan.start + month) for month in range(plan.months)]
        return OutTable(
            "Plan",
            ["vehicle", *months],
            ([v, *row] for v, row in zip(plan.vehicles, jobs, strict=True)),
        )

    def _cells(self) -> list[tuple[int, int]]:
        return [(index.row(), index.column()) for index in self.view.selectedIndexes()]

    def swap(self) -> None:
        plan, cells = self._outcome.plan, self._cells()
        rows, months = self.view.selected_block()
        if len(cells) == 2 and len(rows) == 1:
            pairs = [(cells[0], cells[1])]
        elif len(rows) == 2 and len(cells) == 2 * len(months):
            pairs = [((rows[0], month), (rows[1], month)) for month in months]
        else:
            self.banner.tell("Select the same months of two vehicles, or two months of one.")
            return
        grid = plan.grid.copy()
        for one, other in pairs:
            grid[one], grid[other] = grid[other], grid[one]
        if len(rows) == 1:  # whoever had each job in the other month gives it up in exchange
            for month in months:
                holders = plan.grid[:, month] == grid[rows[0], month]
                holders[rows[0]] = False
                grid[np.flatnonzero(holders)[:1], month] = plan.grid[rows[0], month]
        project = self.document.project
        if problems := check_plan(project, replace(plan, grid=grid, bookings=())):
            self.banner.tell(f"Not swapped. {dialogs.abridged([p.message for p in problems], 3)}")
        else:
            self._keep("swap jobs", project, replace(plan, grid=grid))

    def pin(self, pinned: bool) -> None:
        plan = self._outcome.plan
        cells = {
            (plan.vehicles[row], plan.start + month): plan.job(row, month)
            for row, month in self._cells()
            if self.model.is_present(row, month)
        }
        project = with_pins(self.document.project, cells, pinned)
        if self.results.run:
            self._keep("pin" if pinned else "unpin", project, plan)
        else:
            self.document.edit("pin" if pinned else "unpin", project)

    def _keep(self, text: str, project: Project, plan: Plan) -> None:
        """A solver's run is never altered: edits go to a copy, and then on in that copy."""
        old = self.results.run
        try:
            new = run_of_plan(
                project,
                fit_plan(project, plan),
                _BY_HAND,
                old.objective if old else Objective.TOTAL,
            )
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 3))
            return
        if old and (old.solver == new.solver or new.plan == old.plan):
            self.document.replace_run(
                text,
                old,
                replace(old, plan=new.plan, figures=new.figures, inputs=new.inputs),
                project,
            )
        else:
            self.document.edit(text, project.with_run(new))
            self.results.show(self.document.project.runs[-1].name)
        self.results.worker.finish()
