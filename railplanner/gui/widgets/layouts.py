"""Rows and columns with the window's spacing."""

from collections.abc import Iterable, Mapping

from PySide6.QtWidgets import QBoxLayout, QFormLayout, QFrame, QLayout, QSizePolicy, QWidget

from railplanner.gui.widgets.labels import label, named

Item = QWidget | QLayout | None  # None stretches
Grow = QWidget | Mapping[QWidget, int] | None  # what takes the spare room, or the shares of it
_Way = QBoxLayout.Direction


def _box(way: _Way, items: Iterable[Item], margin: int, spacing: int, grow: Grow) -> QBoxLayout:
    layout = QBoxLayout(way)
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    shares = grow if isinstance(grow, Mapping) else {grow: 1}
    for item in items:
        if item is None:
            layout.addStretch(1)
        elif isinstance(item, QLayout):
            layout.addLayout(item)
        else:
            layout.addWidget(item, shares.get(item, 0))
    return layout


def row(*items: Item, margin: int = 0, spacing: int = 8, grow: Grow = None) -> QBoxLayout:
    return _box(_Way.LeftToRight, items, margin, spacing, grow)


def column(*items: Item, margin: int = 0, spacing: int = 8, grow: Grow = None) -> QBoxLayout:
    return _box(_Way.TopToBottom, items, margin, spacing, grow)


class FormLayout(QFormLayout):
    def add(self, text: str, field: QWidget, *beside: Item | str) -> None:
        """A field with nothing beside it takes the whole width. A text beside it is a hint."""
        items = (label(each, "muted") if isinstance(each, str) else each for each in beside)
        self.addRow(named(field, text), row(field, *items, None) if beside else field)


def holding(layout: QLayout, role: str = "") -> QFrame:
    frame = QFrame()
    frame.setProperty("role", role)
    frame.setLayout(layout)
    return frame


def side_by_side(
    left: QWidget, right: QWidget, left_share: int = 1, right_share: int = 1
) -> QFrame:
    for widget in (left, right):
        widget.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
    return holding(row(left, right, spacing=12, grow={left: left_share, right: right_share}))
