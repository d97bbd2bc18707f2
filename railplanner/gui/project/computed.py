"""A result that takes a while, worked out in a thread only when a view asks for it."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from railplanner.gui.project.background import Background
from railplanner.model import InputError


class Computed(Background):
    """It keeps the latest result. That is an InputError if the work was refused."""

    ready = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._known: tuple[object, Any] | None = None
        self._wanted: tuple[object, Callable[[], Any]] | None = None
        self._subject: object = None
        self.succeeded.connect(self._keep)
        self.refused.connect(self._keep)
        self.ended.connect(self._go_on)

    def of(self, subject: object, work: Callable[[], Any]) -> Any:
        """The result for that subject; or None, and then `ready` follows."""
        if self._known and self._known[0] == subject:
            return self._known[1]
        if not (self.is_busy and self._subject == subject):
            self._wanted = subject, work
            self._go_on()
        return None

    def stop(self) -> None:
        self._wanted = None
        super().stop()

    def _keep(self, result: Any | InputError) -> None:
        self._known = self._subject, result
        if not self._wanted:
            self.ready.emit()

    def _go_on(self) -> None:
        if self._wanted and not self.is_busy:
            (self._subject, work), self._wanted = self._wanted, None
            self.start(work)
