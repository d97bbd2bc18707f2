"""Starts the window."""

import gc
import sys
import time
from pathlib import Path
from typing import cast

from PySide6.QtCore import QEvent, QEventLoop, QThread, QTimer
from PySide6.QtWidgets import QApplication

from railplanner import __version__
from railplanner.gui.shell.guardian import Guardian, start_log
from railplanner.gui.shell.languages import translate_qt
from railplanner.gui.shell.main_window import MainWindow
from railplanner.gui.widgets import dialogs, formats
from railplanner.gui.widgets.theme import chosen_theme, theme
from railplanner.text import tr

_MOST_SECONDS_TO_SHOW = 1.0  # a window that starts minimised is never exposed


def prepare() -> QApplication:
    # macOS hands each argument over again as a file to open, unless Qt knows it for an argument.
    app = cast(QApplication | None, QApplication.instance()) or QApplication(sys.argv)
    app.setOrganizationName("RailPlanner")
    app.setApplicationName("RailPlanner")
    app.setApplicationVersion(__version__)
    app.setDesktopFileName("railplanner")
    theme().apply(chosen_theme())
    formats.follow_locale()
    translate_qt(app)
    return app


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
    window.state.setText(tr("Starting…"))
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
        window.state.setText(window.project_area.warm_up())
    # All that is loaded stays for good, so the collector need never look at it.
    gc.freeze()
    window.project_area.warming.ended.connect(gc.freeze)


def open_first(window: MainWindow, path: str | None) -> None:
    window.filing.offer_recovery()
    if path and not window.document.is_open:
        window.filing.open(Path(path))
    elif path and window.document.path != Path(path).resolve():
        window.say(
            tr("This is the recovered work. {file} has not been opened.", file=Path(path).name)
        )


def dispose(window: MainWindow) -> None:
    """Delete a closed window from the top down. At exit, PySide would delete its parts in any
    order, which now and then crashes in a chart."""
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


def run(path: str | None) -> int:
    window, code = show_window(), 0
    if window.isVisible():  # it may have been closed already
        finish_starting(window)
        QTimer.singleShot(0, window, lambda: open_first(window, path))
        code = QApplication.exec()
    dispose(window)
    return code
