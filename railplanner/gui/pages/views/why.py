"""The page that explains a plan: its saving by cause, its yields, and each of its decisions."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QAbstractItemView, QGridLayout

from railplanner.analysis import plan_tables
from railplanner.analysis.edits.consequences import Decision, Decisions, undoing, why_forced
from railplanner.analysis.explain.causes import Cause, saving_by_cause, steps_of, yield_listing
from railplanner.analysis.listing import Column, Listing
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.waterfall import Waterfall
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.hand_edits import keep_edit
from railplanner.gui.project.results import Results
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import InputError
from railplanner.simulation import Outcome
from railplanner.text import tr, trc

_CHOOSE = tr("Choose a change of job or an early visit, to see what taking it back would cost.")


class _Sums(NamedTuple):
    causes: dict[Cause, float]
    yields: Listing
    visits: Listing
    decisions: Decisions
    listed: Listing


def _sums(outcome: Outcome, baseline: Outcome) -> _Sums:
    heavy, decisions = outcome.heavy_visits, Decisions(outcome)
    visits = plan_tables.visits(outcome, heavy[heavy["used"].argsort(kind="stable")])
    return _Sums(
        {} if outcome is baseline else saving_by_cause(outcome, baseline),
        yield_listing(outcome, baseline).held(),
        visits.only("vehicle", "level", "start", "yield", "trigger").held(),
        decisions,
        decisions.listing().held(),
    )


class WhyView(ResultView):
    place_chosen = Signal(object, int, bool)  # as TimelineView.go_to takes them
    optimise_requested = Signal()

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._decisions: Sequence[Decision] = []
        self.chart, self.invitation = Waterfall(), widgets.EmptyState()
        self.invitation.tell(
            tr("This is the baseline. Optimise, and this page tells where the saving comes from."),
            tr("Optimise"),
            self.optimise_requested.emit,
        )
        self.yields = ResultTable(tr("How much of their intervals the heavy visits use"))
        self.visits = ResultTable(tr("Each of them, the earliest in its interval first"))
        self.show_action = widgets.action(
            self.content, trc("verb", "Show"), self._show, None, "timeline"
        )
        self.revert_action = widgets.action(
            self.content, tr("Take it back"), self._revert, Qt.Key.Key_Delete, "undo"
        )
        tools = map(widgets.tool_button, (self.show_action, self.revert_action))
        self.decisions = ResultTable(tr("What the plan changes"), *tools)
        self.decisions.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.decisions.view.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.decisions.view.selectionModel().selectionChanged.connect(self._explain)
        self.decisions.view.activated.connect(self._show)
        self.verdict = widgets.label(wrap=True)
        self.shifts = ResultTable(tr("If it were taken back"))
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
        if not (sums := self.worked_out(lambda: _sums(outcome, baseline))):
            return
        is_plan = outcome is not baseline
        self.chart.setVisible(is_plan)
        self.invitation.setVisible(not is_plan)
        if is_plan:
            self.chart.show_steps(steps_of(sums.causes), Wording.of(outcome.project))
        self.yields.show_listing(sums.yields, tr("There are no heavy visits inside the horizon."))
        self.visits.show_listing(sums.visits)
        self.visits.setVisible(bool(self.visits.model.rows))
        self._decisions = sums.decisions
        text = tr("No vehicle changes job, and no visit is brought forward.")
        self.decisions.show_listing(sums.listed, text)
        self._explain()

    def _chosen(self) -> Decision | None:
        return next((self._decisions[n - 1] for n in self.decisions.selected_cells("number")), None)

    def _explain(self) -> None:
        decision, found, text = self._chosen(), None, _CHOOSE
        if decision and self.drawn:
            try:
                found, text = undoing(self.drawn[0], decision), tr("No heavy visit would move.")
            except InputError as error:
                text = why_forced(error)
        words = Wording.of(self.document.project)
        self.verdict.setText(f"{found.figures_in_words(words)}." if found else "")
        self.verdict.setVisible(found is not None)
        shifts = found.shifts if found else []
        listing = Listing(
            Column("vehicle", tr("Vehicle"), [shift.vehicle for shift in shifts]),
            Column("level", tr("Level"), [shift.level for shift in shifts]),
            Column("planned", trc("date", "Planned"), [shift.before for shift in shifts]),
            Column("shift", tr("Would be"), [shift.in_words for shift in shifts]),
        )
        self.shifts.show_listing(listing, text)
        self.show_action.setEnabled(decision is not None)
        self.revert_action.setEnabled(found is not None)

    def _show(self) -> None:
        if decision := self._chosen():
            self.place_chosen.emit(decision.vehicle, decision.day, not decision.is_visit)

    def _revert(self) -> None:
        if decision := self._chosen():
            with dialogs.reporting(self, tr("It cannot be taken back")):
                keep_edit(
                    self.results, trc("undo", "take back"), self.document.project, decision.undone()
                )
