"""A button that starts a long piece of work, and turns into its progress and its Stop."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QProgressBar, QWidget

from railplanner.analysis.compare.runs import ShareDone
from railplanner.gui import widgets
from railplanner.gui.project.background import Background
from railplanner.gui.widgets import dialogs
from railplanner.solvers import is_compiled
from railplanner.text import tr


class Starter(QWidget):
    def __init__(
        self, text: str, prepare: Callable[..., Callable[[], object]], keep: Callable[[Any], None]
    ) -> None:
        """`prepare` reads the controls and returns the work; `keep` gets the work's result.
        `prepare` is given `progress` and `cancel`, by which the work is followed and stopped."""
        super().__init__()
        self._text, self._prepare, self._done = text, prepare, 0.0
        self.worker = Background(self)
        self.button = widgets.button(text, self._toggle, "primary")
        self.bar = QProgressBar()
        self.bar.setMaximumWidth(90)
        self.bar.hide()
        self.bar.setAccessibleName(tr("Progress"))
        self.setLayout(widgets.row(self.bar, self.button))
        self._timer = QTimer(self, interval=100)
        self._timer.timeout.connect(self._show_progress)
        self.worker.succeeded.connect(keep)
        self.worker.refused.connect(
            lambda error: dialogs.show_error(self, tr("That cannot be done"), error)
        )
        self.worker.ended.connect(self._show_state)

    def invite(self, notice: widgets.Notice, text: str) -> None:
        """With a button that does what this one does."""
        notice.tell(text, self._text, self.button.click)

    def _report(self, done: float) -> None:
        """May be called from the worker, as often as it likes."""
        self._done = done
        if isinstance(done, ShareDone):
            self.worker.progressed.emit(done.search)

    def _show_progress(self) -> None:
        self.bar.setValue(round(100 * self._done))
        self.bar.setFormat("%p%" if self._done or is_compiled() else tr("Compiling…"))

    def _toggle(self) -> None:
        if self.worker.is_busy:
            self.worker.stop()
            return
        self._done = 0.0
        self.bar.setValue(0)
        self.worker.start(self._prepare(progress=self._report, cancel=self.worker.cancel))
        self._show_state()

    def _show_state(self) -> None:
        self.button.setText(tr("Stop") if self.worker.is_busy else self._text)
        self.bar.setVisible(self.worker.is_busy)
        (self._timer.start if self.worker.is_busy else self._timer.stop)()
