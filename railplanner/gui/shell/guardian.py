"""Keeps a running window safe: it logs and shows what goes wrong, and collects garbage."""

import gc
import logging
import sys
import time
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QThread, QTimer
from PySide6.QtGui import QFileOpenEvent

from railplanner.gui.project.recovery import data_folder
from railplanner.gui.shell.main_window import MainWindow
from railplanner.gui.widgets import dialogs
from railplanner.text import tr

_log = logging.getLogger("railplanner")
_TURN_SECONDS = 0.0002
_QUIET_SECONDS = 60


class Guardian(QObject):
    """Looks after a window for as long as the application runs."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._is_reporting = window, False
        self._quiet_until: dict[str, float] = {}
        self._timer = QTimer(self, interval=500)
        self._timer.timeout.connect(self._collect)

    def take_over(self) -> None:
        sys.excepthook = self.report
        # Left to itself, Python's collector could free a widget from a solver's thread.
        gc.disable()
        # Each of Qt's many calls into Python waits this long for a thread that computes.
        sys.setswitchinterval(_TURN_SECONDS)
        self._timer.start()

    def _collect(self) -> None:
        generations = enumerate(zip(gc.get_count(), gc.get_threshold(), strict=True))
        due = [generation for generation, (count, most) in generations if count > most]
        if due:
            gc.collect(max(due))

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        if self._is_reporting or QThread.currentThread() != self.thread():
            return
        what = tr("Something went wrong inside RailPlanner: {error}", error=error or kind.__name__)
        # Closing the message activates the window, which may bring the same error again.
        if time.monotonic() < self._quiet_until.get(what, 0):
            self._window.statusBar().showMessage(what, 1000 * _QUIET_SECONDS)
            return
        self._is_reporting = True
        try:
            if self._window.filing.autosave.save_now():
                state = tr("Your project is still open, and unsaved changes have been autosaved.")
            else:
                state = tr("Your project is still open.")
            log = tr("The details are logged in {folder}.", folder=data_folder())
            details = "".join(traceback.format_exception(error))
            dialogs.tell(self._window, tr("Unexpected error"), f"{what}\n\n{state} {log}", details)
        finally:
            self._is_reporting = False
            self._quiet_until[what] = time.monotonic() + _QUIET_SECONDS

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):  # how macOS hands over a double-clicked file
            self._window.open_paths([Path(event.file())])
        return False


def start_log() -> None:
    try:
        data_folder().mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(
            data_folder() / "railplanner.log", maxBytes=2**20, backupCount=1, encoding="utf-8"
        )
    except OSError:
        return  # a read-only home is no reason not to start
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    _log.addHandler(handler)
