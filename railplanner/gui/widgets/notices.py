"""What a page says beside its content, or in place of it."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame

from railplanner.gui.widgets.controls import button
from railplanner.gui.widgets.labels import label
from railplanner.gui.widgets.layouts import column, row


class Notice(QFrame):
    """A text, with a button if there is something to do about it."""

    def __init__(self) -> None:
        super().__init__()
        self.text = label(wrap=True)
        self._slot: Callable[[], object] | None = None
        self.button = button("", lambda: self._slot and self._slot())

    def tell(self, text: str, offer: str = "", slot: Callable[[], object] | None = None) -> None:
        self.text.setText(text)
        self.button.setText(offer)
        self.button.setVisible(bool(offer))
        self._slot = slot


class Banner(Notice):
    """A coloured strip that is hidden while it has nothing to say."""

    def __init__(self, role: str) -> None:
        super().__init__()
        self.setProperty("role", role)
        self.setLayout(row(self.text, self.button, margin=6, grow=self.text))
        self.hide()

    def tell(self, text: str, offer: str = "", slot: Callable[[], object] | None = None) -> None:
        super().tell(text, offer, slot)
        self.setVisible(bool(text))


class EmptyState(Notice):
    """Stands in for a view that has nothing to show, and says how to get something."""

    def __init__(self, text: str = "") -> None:
        super().__init__()
        self.text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.text.setProperty("role", "muted")
        self.button.setProperty("role", "primary")
        self.setProperty("role", "card")
        self.setLayout(column(None, self.text, row(None, self.button, None), None, margin=24))
        self.tell(text)
