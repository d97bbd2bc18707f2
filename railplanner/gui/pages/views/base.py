"""A page that shows the chosen plan, or says why it cannot; and rows for its grid of months."""

from collections.abc import Callable
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QStackedWidget, QWidget

from railplanner.gui import widgets
from railplanner.gui.project.computed import Computed
from railplanner.gui.project.results import Results
from railplanner.gui.widgets.result_table import RowsModel
from railplanner.gui.widgets.tables import Role
from railplanner.gui.widgets.theme import theme
from railplanner.simulation import Outcome, simulator_is_compiled
from railplanner.text import tr

_COMPILING = tr(
    "The simulator is being compiled for this computer, which happens only once. The result will "
    "appear here. You can edit the tables meanwhile."
)
_LARGE = 25_000  # vehicle-months, from which a page's own sums would hold the window up

T = TypeVar("T")


class NamedRows(RowsModel):
    """Each row begins with its name, which is its header. The other headers are the months."""

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Role.DisplayRole
    ) -> Any:
        if role != Role.DisplayRole:
            return None
        is_row = orientation == Qt.Orientation.Vertical
        return self.rows[section][0] if is_row else self.headers[section]


class ResultView(QStackedWidget):
    """Draws only while it is visible, so that an edit costs nothing for the other pages."""

    def __init__(self, results: Results) -> None:
        super().__init__()
        self.results, self.document = results, results.document
        self.content = QWidget()
        self.notice = widgets.EmptyState()
        self.addWidget(widgets.holding(widgets.column(self.notice, margin=12)))
        self.addWidget(self.content)
        self.drawn: tuple[Outcome, Outcome] | None = None
        self._sums = Computed(self)
        self._sums.ready.connect(self.refresh)
        results.changed.connect(self.refresh)
        theme().changed.connect(self.redraw)

    def draw(self, outcome: Outcome, baseline: Outcome) -> None:
        """`outcome` is `baseline` itself when no run is chosen."""
        raise NotImplementedError

    def worked_out(self, work: Callable[[], T], *choices: object) -> T | None:
        """For `draw`: what takes long to work out from its plans and these choices. In a large
        fleet that is None at first, and `draw` is called again when it is ready."""
        assert self.drawn
        if self.drawn[0].plan.grid.size < _LARGE:
            return work()
        found: T | None = self._sums.of((self.drawn, choices), work)
        if found is None:
            self.drawn = None
            self.notice.tell(tr("Simulating…"))
            self.setCurrentIndex(0)
        return found

    def finish_sums(self) -> None:
        self._sums.finish()

    def showEvent(self, event: object) -> None:
        self.refresh()

    def redraw(self) -> None:
        self.drawn = None
        self.refresh()

    def refresh(self) -> None:
        if not self.isVisible():
            return
        evaluation, run = self.results.current, self.results.run
        if evaluation and evaluation.outcome and evaluation.baseline:
            self.setCurrentWidget(self.content)
            if self.drawn != (evaluation.outcome, evaluation.baseline):
                self.drawn = evaluation.outcome, evaluation.baseline
                self.draw(*self.drawn)
            return
        self.setCurrentIndex(0)
        if evaluation and not evaluation.baseline:
            self.notice.tell(
                tr("The project has errors. Click one in the list of problems to go to it.")
            )
        elif evaluation and run and not self.results.worker.is_busy:
            text = tr(
                "“{run}” was made before the inputs were changed, so its figures no longer hold.",
                run=run.title,
            )
            self.notice.tell(
                text, tr("Evaluate it again"), lambda: self.results.evaluate_again(run)
            )
        else:
            self.notice.tell(tr("Simulating…") if simulator_is_compiled() else _COMPILING)
