"""Work that runs beside the window."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QCoreApplication, QEvent, QObject, QThread, QTimer, Signal

from railplanner.model import InputError


class _Thread(QThread):
    def __init__(self, parent: QObject, work: Callable[[], Any]) -> None:
        super().__init__(parent)
        self.result: Any = None
        self.error: Exception | None = None
        self._work, self.may_begin = work, threading.Event()

    def run(self) -> None:
        self.may_begin.wait()
        try:
            self.result = self._work()
        except Exception as error:  # raised again in the window's thread
            self.error = error


class Background(QObject):
    """Runs one piece of work at a time in a QThread. Its signals arrive in the window's thread."""

    progressed = Signal(object)
    succeeded = Signal(object)
    refused = Signal(InputError)
    ended = Signal()  # after either of those

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.cancel = threading.Event()
        self._thread: _Thread | None = None

    @property
    def is_busy(self) -> bool:
        return self._thread is not None

    def start(self, work: Callable[[], Any]) -> None:
        assert not self.is_busy
        self.cancel.clear()
        self._thread = _Thread(self, work)
        self._thread.finished.connect(self._deliver)
        self._thread.start()
        # It would take turns with what the window still has to do for this event, and slow that.
        QTimer.singleShot(0, self._thread.may_begin.set)

    def stop(self) -> None:
        self.cancel.set()

    def finish(self) -> None:
        """Stop, wait, and deliver the result now. Destroying a running thread would abort."""
        while self._thread:
            self.stop()
            self._thread.may_begin.set()
            self._thread.wait()
            QCoreApplication.sendPostedEvents(self, QEvent.Type.MetaCall)

    def _deliver(self) -> None:
        thread, self._thread = self._thread, None
        assert thread
        thread.wait()
        thread.deleteLater()
        try:
            if isinstance(thread.error, InputError):
                self.refused.emit(thread.error)
            elif thread.error:
                raise thread.error
            else:
                self.succeeded.emit(thread.result)
        finally:
            self.ended.emit()
