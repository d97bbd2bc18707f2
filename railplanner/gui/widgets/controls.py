"""Buttons, actions and boxes, each with a name for screen readers."""

from collections.abc import Callable, Iterable

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QComboBox, QMenu, QPushButton, QSpinBox, QToolButton, QWidget

from railplanner.gui.widgets.theme import icon

Keys = str | Qt.Key | QKeySequence.StandardKey | None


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


def icon_button(default: QAction) -> QToolButton:
    """Its text is its tip."""
    widget = tool_button(default)
    widget.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)
    return widget


def spin_box(name: str, least: int, most: int, value: int, suffix: str = "") -> QSpinBox:
    widget = QSpinBox(minimum=least, maximum=most, value=value, suffix=suffix)
    widget.setAccessibleName(name)
    widget.setKeyboardTracking(False)
    return widget


def choice(name: str, texts: Iterable[str] = ()) -> QComboBox:
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setAccessibleName(name)
    box.addItems(list(texts))
    if not box.count():  # it will hold a user's names, which may be long
        box.setMaximumWidth(200)
    return box


def refill(box: QComboBox, texts: Iterable[str]) -> None:
    """It keeps its choice if that is still there, and signals nothing."""
    chosen = box.currentText()
    with QSignalBlocker(box):
        box.clear()
        box.addItems(list(texts))
        box.setCurrentText(chosen)


def menu_button(
    text: str, name: str, entries: Iterable[tuple[str, Callable[[], object]]], icon_name: str
) -> QToolButton:
    button = QToolButton(autoRaise=True, popupMode=QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setText(text)
    button.setAccessibleName(name)
    button.setIcon(icon(icon_name))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setMenu(menu := QMenu(button))
    menu.addActions([action(button, *entry) for entry in entries])
    return button
