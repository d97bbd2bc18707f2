"""Small widgets that never read users' text as markup."""

import html
import textwrap
from collections.abc import Callable, Iterable, Mapping

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QKeySequence, QPainter
from PySide6.QtWidgets import (
    QBoxLayout,
    QComboBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLayout,
    QMenu,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from railplanner.gui.widgets.theme import icon

Item = QWidget | QLayout | None  # None stretches
Keys = str | QKeySequence.StandardKey | None


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setText(text)
    widget.setWordWrap(wrap)
    widget.setProperty("role", role)
    return widget


class _Line(QLabel):
    def paintEvent(self, event: object) -> None:
        text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, self.width())
        self.setToolTip(tip(self.text()) if text != self.text() else "")
        with QPainter(self) as painter:
            painter.setPen(self.palette().color(self.foregroundRole()))
            painter.drawText(self.rect(), Qt.AlignmentFlag.AlignVCenter, text)


def line(role: str = "") -> QLabel:
    """A label of one line, which never makes room for itself. What is cut off is in its tip."""
    widget = _Line()
    widget.setTextFormat(Qt.TextFormat.PlainText)
    widget.setProperty("role", role)
    widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
    return widget


def set_role(widget: QWidget, role: str) -> None:
    widget.setProperty("role", role)
    widget.style().unpolish(widget)
    widget.style().polish(widget)


def tip(text: str) -> str:
    """A tool tip's text. Qt would otherwise guess whether it is markup."""
    lines = (part for line in text.split("\n") for part in textwrap.wrap(line, 70))
    return f"<p style='white-space: pre'>{'<br>'.join(map(html.escape, lines))}</p>"


def legend(entries: Iterable[tuple[str, str, str]]) -> str:
    """As markup. Each entry is a sign, its colour and its meaning."""
    return " &nbsp;&nbsp; ".join(
        f"<span style='color:{colour}'>{sign}</span>&nbsp;{html.escape(text)}"
        for sign, colour, text in entries
    )


def literal(text: str) -> str:
    """For a button or a menu, where & marks a shortcut."""
    return text.replace("&", "&&")


def button(text: str, slot: Callable[[], object], role: str = "") -> QPushButton:
    widget = QPushButton(text)
    widget.setProperty("role", role)
    widget.setAutoDefault(False)
    widget.clicked.connect(lambda: slot())
    return widget


def action(
    owner: QWidget, text: str, slot: Callable[[], object], keys: Keys = None, icon_name: str = ""
) -> QAction:
    """An action whose keys work while the focus is inside `owner`."""
    made = QAction(text, owner)
    if keys is not None:
        made.setShortcut(QKeySequence(keys))
        shortcut = made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        made.setToolTip(f"{made.iconText()} ({shortcut})")
    if not owner.inherits("QMainWindow"):
        made.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
    if icon_name:
        made.setIcon(icon(icon_name))
    made.triggered.connect(lambda: slot())
    owner.addAction(made)
    return made


def tool_button(default: QAction) -> QToolButton:
    widget = QToolButton()
    widget.setDefaultAction(default)
    widget.setAutoRaise(True)
    widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return widget


def spin_box(name: str, least: int, most: int, value: int, suffix: str = "") -> QSpinBox:
    widget = QSpinBox()
    widget.setAccessibleName(name)
    widget.setRange(least, most)
    widget.setValue(value)
    widget.setSuffix(suffix)
    widget.setKeyboardTracking(False)
    return widget


def choice(name: str, texts: Iterable[str] = ()) -> QComboBox:
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setAccessibleName(name)
    box.setMaximumWidth(200)
    box.addItems(list(texts))
    return box


def refill(box: QComboBox, texts: Iterable[str]) -> None:
    """It keeps its choice if that is still there, and signals nothing."""
    chosen = box.currentText()
    with QSignalBlocker(box):
        box.clear()
        box.addItems(list(texts))
        box.setCurrentText(chosen)


def named(widget: QWidget, text: str) -> QLabel:
    """A label for the widget, which screen readers also use as its name."""
    widget.setAccessibleName(text)
    caption = label(text)
    caption.setBuddy(widget)
    return caption


def captioned(fields: Mapping[str, QWidget]) -> list[QWidget]:
    """Each field after its label, for a row."""
    return [each for text, field in fields.items() for each in (named(field, text), field)]


def _filled(layout: QBoxLayout, items: tuple[Item, ...], margin: int) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(8)
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item)


def row(*items: Item, margin: int = 0) -> QHBoxLayout:
    _filled(layout := QHBoxLayout(), items, margin)
    return layout


def column(*items: Item, margin: int = 0, grow: QWidget | None = None) -> QVBoxLayout:
    _filled(layout := QVBoxLayout(), items, margin)
    if grow:
        layout.setStretchFactor(grow, 1)
    return layout


def holding(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def side_by_side(
    left: QWidget, right: QWidget, left_share: int = 1, right_share: int = 1
) -> QFrame:
    layout = row(left, right)
    for place, (widget, share) in enumerate(((left, left_share), (right, right_share))):
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        layout.setStretch(place, share)
    layout.setSpacing(12)
    return holding(layout)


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
        self.setLayout(layout := row(self.text, self.button, margin=6))
        layout.setStretchFactor(self.text, 1)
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


def menu_button(
    text: str, name: str, entries: Iterable[tuple[str, Callable[[], object]]], icon_name: str
) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(text)
    button.setAccessibleName(name)
    button.setIcon(icon(icon_name))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setMenu(menu := QMenu(button))
    menu.addActions([action(button, *entry) for entry in entries])
    return button
