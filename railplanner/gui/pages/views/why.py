"""The page that explains a plan: its saving by cause, its yields, and each of its decisions."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QAbstractItemView, QGridLayout

from railplanner.analysis.edits.consequences import Decision, decisions, undoing
from railplanner.analysis.explain.causes import saving_by_cause, yield_rows
from railplanner.analysis.wording import Wording
from railplanner.files.tables.export.tables import visits_table
from railplanner.gui import widgets
from railplanner.gui.charts.waterfall import Waterfall
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.hand_edits import keep_edit
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import InputError
from railplanner.simulation import Outcome

_CHOOSE = "Choose a change of job or an early visit, to see what taking it back would cost."


class WhyView(ResultView):
    place_chosen = Signal(object, int, bool)  # as TimelineView.go_to takes them
    optimise_requested = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._decisions: list[Decision] = []
        self.chart, self.invitation = Waterfall(), widgets.EmptyState()
        self.invitation.tell(
            "This is the baseline. Optimise, and this page tells where the saving comes from.",
            "Optimise",
            self.optimise_requested.emit,
        )
        self.yields = ResultTable("Yield of the heavy visits")
        self.yields.top.insertWidget(1, widgets.label("the share of the interval used", "muted"))
        self.visits = ResultTable("Each of them, the lowest yield first")
        self.show_action = widgets.action(self.content, "Show", self._show, None, "timeline")
        self.revert_action = widgets.action(
            self.content, "Take it back", self._revert, "Del", "undo"
        )
        tools = map(widgets.tool_button, (self.show_action, self.revert_action))
        self.decisions = ResultTable("What the plan changes", *tools)
        self.decisions.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.decisions.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.decisions.view.selectionModel().selectionChanged.connect(self._explain)
        self.decisions.view.activated.connect(self._show)
        self.verdict = widgets.label(wrap=True)
        self.shifts = ResultTable("If it were taken back")
        self.shifts.column.insertWidget(1, self.verdict)
        self.content.setLayout(grid := QGridLayout())
        grid.setContentsMargins(12, 12, 12, 12)
        grid.addLayout(widgets.column(self.chart, self.invitation), 0, 0)
        grid.addWidget(widgets.holding(widgets.column(self.yields, self.visits)), 0, 1)
        grid.addWidget(self.decisions, 1, 0)
        grid.addWidget(self.shifts, 1, 1)
        for place, (across, down) in enumerate(((6, 7), (5, 5))):
            grid.setColumnStretch(place, across)
            grid.setRowStretch(place, down)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        project, is_plan = outcome.project, outcome is not baseline
        self.chart.setVisible(is_plan)
        self.invitation.setVisible(not is_plan)
        if is_plan:
            self.chart.show_parts(saving_by_cause(outcome, baseline), Wording.of(project))
        headers = [
            "Level",
            "Visits",
            "Yield (%)",
            *["Baseline's visits", "Its yield (%)"] * is_plan,
        ]
        self.yields.fill(
            headers,
            ([level, *cells][: len(headers)] for level, cells in yield_rows(outcome, baseline)),
            "There are no heavy visits inside the horizon.",
        )
        heavy = outcome.visits[outcome.is_heavy(outcome.visits)]
        self.visits.fill(
            ["Vehicle", "Level", "In on", "Trigger", "Yield (%)"],
            (
                (*row[:3], row[6], round(100 * row[-1]))
                for row in visits_table(outcome, heavy[heavy["used"].argsort(kind="stable")]).rows
            ),
        )
        self.visits.setVisible(bool(len(heavy)))
        self._decisions = decisions(outcome)
        self.decisions.fill(
            ["No.", "Date", "Vehicle", "Decision"],
            (
                (number, outcome.date_of(each.day), project.vehicle_names[each.vehicle], each.text)
                for number, each in enumerate(self._decisions, 1)
            ),
            "No vehicle changes job, and no visit is brought forward.",
        )
        self._explain()

    def _chosen(self) -> Decision | None:
        rows = self.decisions.view.selected_block()[0]
        return self._decisions[self.decisions.model.rows[rows[0]][0] - 1] if rows else None

    def _explain(self) -> None:
        decision, found, text = self._chosen(), None, _CHOOSE
        if decision and self.drawn:
            try:
                found, text = undoing(self.drawn[0], decision), "No heavy visit would move."
            except InputError as error:
                text = f"It cannot be taken back. {error.problems[0]}."
        words = Wording.of(self.document.project)
        self.verdict.setText(f"{found.figures_in_words(words)}." if found else "")
        self.verdict.setVisible(found is not None)
        self.shifts.fill(
            ["Vehicle", "Level", "Planned", "Would be"],
            ((s.vehicle, s.level, s.before, s.in_words) for s in (found.shifts if found else ())),
            text,
        )
        self.show_action.setEnabled(decision is not None)
        self.revert_action.setEnabled(found is not None)

    def _show(self) -> None:
        if decision := self._chosen():
            self.place_chosen.emit(decision.vehicle, decision.day, not decision.is_visit)

    def _revert(self) -> None:
        if decision := self._chosen():
            with dialogs.reporting(self, "It cannot be taken back"):
                keep_edit(self.results, "take back", self.document.project, decision.undone())
