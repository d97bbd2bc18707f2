"""The page that shows who runs what in each month, for swapping and pinning."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QCheckBox

from railplanner.analysis import palette
from railplanner.analysis.edits.swap_jobs import months_swapped, vehicles_swapped
from railplanner.analysis.wording import Wording
from railplanner.files.tables.export.csv_file import OutTable
from railplanner.gui import widgets
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.pages.views.plan_grid import PlanGrid
from railplanner.gui.pages.views.plan_model import PlanModel, cells_of
from railplanner.gui.project.hand_edits import keep_edit, shown_outcome
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs, tables
from railplanner.gui.widgets.theme import colours
from railplanner.model import InputError, Plan
from railplanner.model.edits.pin import with_pins
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr, trc

_SHOWN = ("hire_days", "waiting_days", "overload_days", "reassignments")


class PlanView(ResultView):
    optimise_requested = Signal(Plan)
    vehicle_chosen = Signal(str)

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self.model = PlanModel()
        self.view = PlanGrid(self.model)
        self.view.activated.connect(
            lambda at: self.vehicle_chosen.emit(self.model.rows[at.row()][0])
        )
        self.wide = QCheckBox(tr("Wide months"))
        self.wide.toggled.connect(self.view.set_wide)
        self.swap_action = widgets.action(self.content, trc("verb", "Swap"), self.swap, "S", "swap")
        self.pin_action = widgets.action(
            self.content, tr("Fix the job"), lambda: self.pin(True), "P", "pin"
        )
        self.unpin_action = widgets.action(
            self.content, tr("Free it"), lambda: self.pin(False), "U", "unpin"
        )
        actions = [self.swap_action, self.pin_action, self.unpin_action]
        self.view.addActions(actions)
        self.optimise = widgets.button(
            tr("Optimise the rest"), lambda: self.optimise_requested.emit(self._outcome.plan)
        )
        self.figures, self.banner = widgets.label(role="strong", wrap=True), widgets.Banner("error")
        export = tables.csv_button(self, self._as_table)
        tools = *map(widgets.tool_button, actions), export
        top = widgets.row(self.wide, None, *tools, self.optimise)
        self.legend = widgets.label(wrap=True)
        self.legend.setTextFormat(Qt.TextFormat.RichText)
        rows = top, self.figures, self.banner, self.view, self.legend
        self.content.setLayout(widgets.column(*rows, margin=12, grow=self.view))

    @property
    def _outcome(self) -> Outcome:
        return shown_outcome(self.results)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        if not (cells := self.worked_out(lambda: cells_of(outcome))):
            return
        self.model.show_plan(outcome, cells)
        self.banner.tell("")
        project, words = outcome.project, Wording.of(self.document.project)
        both = outcome.figures, baseline.figures
        parts = (
            words.headline(measure, *both) for measure in words.measures_of(words.total, *_SHOWN)
        )
        self.figures.setText("   ·   ".join(part.replace(" ", "\u00a0") for part in parts))
        entries = [
            *(("■", colour, name) for name, colour in palette.heavy_colours(project).items()),
            ("■", colours().heavy_job, tr("A job; the stronger, the more km")),
            ("▎", colours().text, tr("Change of job")),
            ("▁", colours().good, tr("Fixed job")),
            ("", "", tr("To swap, select the same months of two vehicles (Ctrl and click).")),
        ]
        self.legend.setText(widgets.legend(entries))

    def _as_table(self) -> OutTable:
        self.results.worker.finish()  # so that the last edit is in it
        self.finish_sums()
        return OutTable(tr("Plan"), ["vehicle", *self.model.headers], self.model.rows)

    def _cells(self) -> list[tuple[int, int]]:
        return [(index.row(), index.column()) for index in self.view.selectedIndexes()]

    def swap(self) -> None:
        outcome, cells = self._outcome, self._cells()
        rows, months = self.view.selected_block()
        try:
            if len(cells) == 2 and len(rows) == 1:
                plan = months_swapped(outcome, rows[0], months[0], months[1])
            elif len(rows) == 2 and len(cells) == 2 * len(months):
                plan = vehicles_swapped(outcome, rows[0], rows[1], months)
            else:
                raise InputError(
                    tr(
                        "Select the same months of two vehicles, or two months of one.",
                        code="bad_choice",
                    )
                )
            keep_edit(self.results, trc("undo", "swap jobs"), self.document.project, plan)
        except InputError as error:
            self.banner.tell(sentences(tr("Not swapped."), dialogs.abridged(error.problems, 3)))

    def pin(self, pinned: bool) -> None:
        plan = self._outcome.plan
        cells = {
            (plan.vehicles[row], plan.start + month): plan.job(row, month)
            for row, month in self._cells()
            if self.model.is_present(row, month)
        }
        project = with_pins(self.document.project, cells, pinned)
        text = trc("undo", "fix jobs") if pinned else trc("undo", "free jobs")
        try:
            keep_edit(self.results, text, project, plan)
        except InputError as error:
            self.banner.tell(dialogs.abridged(error.problems, 3))
