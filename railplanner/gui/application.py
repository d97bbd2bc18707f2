"""Starts the window, and catches what goes wrong in it."""

import gc
import logging
import sys
import time
import traceback
from logging.handlers import RotatingFileHandler
from pathlib import Path
from types import TracebackType
from typing import cast

from PySide6.QtCore import QEvent, QEventLoop, QObject, QThread, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from railplanner import __version__
from railplanner.gui import dialogs
from railplanner.gui.main_window import MainWindow
from railplanner.gui.recovery import data_folder
from railplanner.gui.theme import chosen_theme, theme

_log = logging.getLogger("railplanner")
_MOST_SECONDS_TO_SHOW = 1.0  # a window that starts minimised is never exposed


class Guardian(QObject):
    """Looks after a window for as long as the application runs."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window, self._is_reporting = window, False
        self._timer = QTimer(self, interval=500)
        self._timer.timeout.connect(self._collect)

    def take_over(self) -> None:
        sys.excepthook = self.report
        # Left to itself, Python's collector could free a widget from a solver's thread.
        gc.disable()
        self._timer.start()

    def _collect(self) -> None:
        due = [
            n
            for n, (count, most) in enumerate(zip(gc.get_count(), gc.get_threshold(), strict=True))
            if count > most
        ]
        if due:
            gc.collect(max(due))

    def report(
        self, kind: type[BaseException], error: BaseException, trace: TracebackType | None
    ) -> None:
        _log.error("Unexpected error", exc_info=(kind, error, trace))
        if self._is_reporting or QThread.currentThread() != self.thread():
            return
        self._is_reporting = True
        try:
            is_kept = self._window.filing.autosave.save_now()
            text = (
                f"Something went wrong inside RailPlanner: {error or kind.__name__}\n\nYour "
                f"project is still open{', and unsaved changes have been autosaved' * is_kept}. "
                f"The details are logged in {data_folder()}."
            )
            dialogs.ask(
                self._window,
                "Unexpected error",
                text,
                ["OK"],
                "".join(traceback.format_exception(error)),
            )
        finally:
            self._is_reporting = False

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):  # how macOS hands over a double-clicked file
            self._window.open_paths([Path(event.file())])
        return False


def prepare() -> QApplication:
    app = cast(QApplication | None, QApplication.instance()) or QApplication(sys.argv[:1])
    app.setOrganizationName("RailPlanner")
    app.setApplicationName("RailPlanner")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("railplanner")
    theme().apply(chosen_theme())
    return app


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


def show_window() -> MainWindow:
    """The start page, painted before anything slow is loaded."""
    app = prepare()
    start_log()
    window = MainWindow()
    guardian = Guardian(window)
    guardian.take_over()
    if sys.platform == "darwin":
        app.installEventFilter(guardian)
    app.styleHints().colorSchemeChanged.connect(lambda: theme().apply(chosen_theme()))
    window.state.setText("Starting…")
    window.show()
    deadline = time.monotonic() + _MOST_SECONDS_TO_SHOW
    while not window.windowHandle().isExposed() and time.monotonic() < deadline:
        QThread.msleep(2)
        app.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    app.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    return window


def finish_starting(window: MainWindow) -> None:
    """Clicks and keys that come meanwhile wait their turn."""
    with dialogs.waiting():
        window.workbench.warm_up()
    # All that is loaded stays for good, so the collector need never look at it.
    gc.freeze()
    window.workbench.warming.ended.connect(gc.freeze)


def open_first(window: MainWindow, path: str | None) -> None:
    window.filing.offer_recovery()
    if path and not window.document.is_open:
        window.filing.open(Path(path))


def run(path: str | None) -> int:
    window = show_window()
    if not window.isVisible():  # closed already
        return 0
    finish_starting(window)
    QTimer.singleShot(0, window, lambda: open_first(window, path))
    return QApplication.exec()
