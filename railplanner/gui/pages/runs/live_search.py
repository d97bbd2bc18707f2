"""The convergence of the search that is under way, in a corner of whatever page is open."""

from functools import partial

from PySide6.QtCore import QPoint, QRect, QSize
from PySide6.QtWidgets import QFrame, QWidget

from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.gui.charts.convergence import Convergence, extend_trace
from railplanner.gui.project.background import Background
from railplanner.gui.project.document import Document
from railplanner.model import TracePoint
from railplanner.solvers import Progress
from railplanner.text import tr

_SIZE, _MARGIN = QSize(440, 250), 16


class LiveSearch(QFrame):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent)
        self.setProperty("role", "floating")
        self._document = document
        self._trace: list[TracePoint] = []
        self._followed: Background | None = None
        self._is_dismissed = False
        self.dismiss = widgets.action(self, tr("Hide"), self._dismiss, None, "close")
        self.chart = Convergence(widgets.icon_button(self.dismiss))
        self.chart.export.hide()
        self.setLayout(widgets.column(self.chart, margin=8))
        self.hide()

    def follow(self, worker: Background, own_chart: QWidget | None = None) -> None:
        """It stays away while a chart of that worker's own is in view."""
        worker.progressed.connect(partial(self._advance, worker, own_chart))
        worker.ended.connect(partial(self._end, worker))

    def _advance(self, worker: Background, own_chart: QWidget | None, progress: Progress) -> None:
        if not (progress.best and worker.is_busy and self._followed in (None, worker)):
            return
        self._followed, best = worker, progress.best
        if not self._trace or best.seconds < self._trace[-1].seconds:
            self._trace, words = [], Wording.of(self._document.project)
            self.chart.show_runs(progress.objective, words, None, [(tr("The best so far"), [])])
            self.chart.keep_room_around(y=best.value)
        extend_trace(self._trace, best)
        self.setHidden(self._is_dismissed or bool(own_chart and own_chart.isVisible()))
        if self.isVisible() and (parent := self.parentWidget()):
            corner = parent.size() - _SIZE
            self.setGeometry(
                QRect(QPoint(corner.width() - _MARGIN, corner.height() - _MARGIN), _SIZE)
            )
            self.raise_()
            self.chart.update_run(0, self._trace)

    def _dismiss(self) -> None:
        self._is_dismissed = True
        self.hide()

    def _end(self, worker: Background) -> None:
        if worker is self._followed and not worker.is_busy:
            self._followed, self._trace, self._is_dismissed = None, [], False
            self.hide()
