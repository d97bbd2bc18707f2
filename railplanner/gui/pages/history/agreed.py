"""The agreed plans, and any two of them compared."""

from PySide6.QtWidgets import QAbstractItemView

from railplanner.analysis.past.agreed_plans import agreed_listing, budgets_compared, compare_agreed
from railplanner.gui import widgets
from railplanner.gui.pages.history.base import HistoryPage
from railplanner.gui.project.document import Document
from railplanner.gui.widgets.result_table import ResultTable
from railplanner.model import Project
from railplanner.text import tr

_HINT = tr("Choose one to compare it with the one before, or two with Ctrl.")


class AgreedPage(HistoryPage):
    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.plans = ResultTable(tr("All plans"))
        self.plans.top.insertWidget(1, widgets.label(_HINT, "muted"))
        self.plans.view.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.plans.view.selectionModel().selectionChanged.connect(self._compare)
        self.changes, self.budgets = ResultTable(tr("What changed")), ResultTable(tr("Budgets"))
        lower = widgets.side_by_side(self.changes, self.budgets, 2, 1)
        title = widgets.label(tr("Agreed plans"), "title")
        self.content.setLayout(
            widgets.column(title, self.plans, lower, margin=12, grow={self.plans: 2, lower: 3})
        )

    def draw(self, project: Project) -> bool:
        self.notice.tell(tr("No plan has been agreed yet. Each one that you agree is kept here."))
        if project.agreed_plans:
            self.plans.show_listing(agreed_listing(project))
            self.plans.view.selectRow(len(project.agreed_plans) - 1)
        return bool(project.agreed_plans)

    def _compare(self) -> None:
        project = self.document.whole
        chosen = sorted(self.plans.selected_cells("number")) or [len(project.agreed_plans)]
        numbers = (
            [chosen[0], chosen[-1]] if chosen[1:] else [n for n in (chosen[0] - 1, chosen[0]) if n]
        )
        plans = [(number, project.agreed_plans[number - 1]) for number in numbers]
        self.budgets.show_listing(budgets_compared(plans))
        self.budgets.setVisible(project.has_prices)
        if not plans[1:]:
            self.changes.title.setText(tr("What changed"))
            self.changes.fill((), (), tr("This is the first plan."))
            return
        self.changes.title.setText(
            tr("From plan {one} to plan {other}", one=numbers[0], other=numbers[1])
        )
        listing = compare_agreed(plans[0][1], plans[1][1]).listing().only("change")
        self.changes.show_listing(listing, tr("No job and no heavy visit differs."))
