"""Rows and columns with the window's spacing."""

from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QHBoxLayout,
    QLayout,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

Item = QWidget | QLayout | None  # None stretches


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
