"""One month's changes of job and stand-ins, for the dispatcher."""

from PySide6.QtCore import QSignalBlocker

from railplanner.analysis import plan_tables
from railplanner.files.handouts import Reader
from railplanner.gui import widgets
from railplanner.gui.pages.editors.fields import MonthEdit
from railplanner.gui.pages.views.base import ResultView
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import Month
from railplanner.simulation import Outcome
from railplanner.text import tr


class OrdersView(ResultView):
    def __init__(self, results: Results, commands: Commands) -> None:
        super().__init__(results)
        self.month = MonthEdit()
        self.month.dateChanged.connect(self._fill)
        self.changes = ResultTable(tr("Changes of job"))
        self.stand_ins = ResultTable(tr("Stand-ins"))
        self.handout = widgets.button(
            tr("Hand-out…"),
            lambda: commands.run(Command.HAND_OUT, Reader.DISPATCHER, None, self.month.month()),
        )
        top = widgets.row(*widgets.captioned({tr("Month"): self.month}), None, self.handout)
        both = widgets.side_by_side(self.changes, self.stand_ins)
        self.content.setLayout(widgets.column(top, both, margin=12, grow=both))

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        with QSignalBlocker(self.month):
            self.month.limit(outcome.project.start, outcome.project.last_month)
            self.month.set_month(outcome.project.start + plan_tables.next_month(outcome))
        self._fill()

    def _fill(self) -> None:
        if not self.drawn:
            return
        outcome = self.drawn[0]
        month = self.month.month()
        changes = plan_tables.changes(outcome, month - outcome.project.start)
        self.changes.show_listing(
            changes, tr("Every vehicle keeps its job in {month}.", month=month)
        )
        text = tr("No spare stands in during {month}.", month=month)
        if outcome.project.stand_in_days is None:
            text = tr("Stand-ins are off. Turn them on under Settings.")
        own = [s for s in outcome.stand_ins if Month.of(s.first) <= month <= Month.of(s.last)]
        self.stand_ins.show_listing(plan_tables.stand_ins(own), text)
