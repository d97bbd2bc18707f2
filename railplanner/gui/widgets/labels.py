"""Text that is never read as markup, since it may be a user's."""

import html
import textwrap
from collections.abc import Iterable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QLabel, QSizePolicy, QWidget


def label(text: str = "", role: str = "", wrap: bool = False) -> QLabel:
    widget = QLabel(text, textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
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
    widget = _Line(textFormat=Qt.TextFormat.PlainText)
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
    # not translated
    return f"<p style='white-space: pre'>{'<br>'.join(map(html.escape, lines))}</p>"


def legend(entries: Iterable[tuple[str, str, str]]) -> str:
    """As markup. Each entry is a sign, its colour and its meaning."""
    return " &nbsp;&nbsp; ".join(
        f"<nobr><span style='color:{colour}'>{sign}</span>&nbsp;{html.escape(text)}</nobr>"
        for sign, colour, text in entries
    )


def literal(text: str) -> str:
    """For a button or a menu, where & marks a shortcut."""
    return text.replace("&", "&&")


def named(widget: QWidget, text: str) -> QLabel:
    """A label for the widget, which screen readers also use as its name."""
    widget.setAccessibleName(text)
    caption = label(text)
    caption.setBuddy(widget)
    return caption


def captioned(fields: Mapping[str, QWidget]) -> list[QWidget]:
    """Each field after its label, for a row."""
    return [each for text, field in fields.items() for each in (named(field, text), field)]
