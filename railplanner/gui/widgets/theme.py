"""The light and the dark look."""

from dataclasses import dataclass
from functools import cache
from string import Template
from typing import cast

from PySide6.QtCore import QObject, QSettings, Qt, Signal
from PySide6.QtGui import QColor, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from railplanner.paths import resource
from railplanner.text import trc

_ICON_PIXELS = 16, 24, 32, 48, 64  # so that they are sharp at any scaling
CHOICES = {
    "system": trc("theme", "System"),
    "light": trc("theme", "Light"),
    "dark": trc("theme", "Dark"),
}


@dataclass(frozen=True)
class Colours:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    selection: str
    good: str
    bad: str
    error_fill: str
    warning_fill: str
    light_job: str
    heavy_job: str

    def job_shade(self, share: float) -> QColor:
        """From a light job at 0 to the heaviest at 1."""
        light, heavy = QColor(self.light_job), QColor(self.heavy_job)
        ends = zip(light.getRgb(), heavy.getRgb(), strict=True)  # type: ignore[call-overload]
        return QColor(*(round(low + (high - low) * share) for low, high in ends))


LIGHT = Colours(
    window="#F3F5F8",
    base="#FFFFFF",
    stripe="#F7F9FB",
    line="#D5DBE1",
    text="#1F2933",
    muted="#5A6673",
    accent="#1769B0",
    selection="#CFE3F7",
    good="#0B6BB0",
    bad="#B84A00",
    error_fill="#FBDDD0",
    warning_fill="#FCF0CC",
    light_job="#F0F4F8",
    heavy_job="#A9BACC",
)
DARK = Colours(
    window="#1B2027",
    base="#242B34",
    stripe="#29313B",
    line="#3C4652",
    text="#E4E9EE",
    muted="#A0ACB9",
    accent="#2B7CC4",
    selection="#2F5478",
    good="#6CBCF2",
    bad="#F5985C",
    error_fill="#5E3226",
    warning_fill="#51451F",
    light_job="#2C343F",
    heavy_job="#586A7F",
)


class Theme(QObject):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.colours = LIGHT
        self._applied: Colours | None = None

    def apply(self, choice: str) -> None:
        app = cast(QApplication, QApplication.instance())
        system_is_dark = app.styleHints().colorScheme() == Qt.ColorScheme.Dark
        is_dark = choice == "dark" or (choice == "system" and system_is_dark)
        self.colours = DARK if is_dark else LIGHT
        if self.colours is not self._applied:
            self._applied = self.colours
            app.setStyle("Fusion")  # not translated
            app.setPalette(_palette(self.colours))
            style = Template(resource("style.qss").read_text("utf-8"))
            app.setStyleSheet(style.substitute(vars(self.colours)))
            self.changed.emit()


@cache
def theme() -> Theme:
    return Theme()


def colours() -> Colours:
    return theme().colours


def icon(name: str, colour: str = "#74828F") -> QIcon:
    """One of resources/icons. The default grey reads on both themes."""
    drawing = resource("icons", f"{name}.svg").read_bytes()
    renderer, made = QSvgRenderer(drawing.replace(b"currentColor", colour.encode())), QIcon()
    for size in _ICON_PIXELS:
        (picture := QPixmap(size, size)).fill(Qt.GlobalColor.transparent)
        with QPainter(picture) as painter:
            renderer.render(painter)
        made.addPixmap(picture)
    return made


def _palette(own: Colours) -> QPalette:
    role = QPalette.ColorRole
    texts = role.Text, role.WindowText, role.ButtonText
    palette = QPalette(QColor(own.base), QColor(own.window))
    for roles, colour in (
        ((role.Base, role.Button, role.ToolTipBase), own.base),
        ((role.AlternateBase,), own.stripe),
        ((*texts, role.ToolTipText, role.HighlightedText), own.text),
        ((role.PlaceholderText,), own.muted),
        ((role.Highlight,), own.selection),
        ((role.Link, role.Accent), own.good),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, QColor(own.muted))
    return palette


def chosen_theme() -> str:
    return str(QSettings().value("theme", "system"))


def choose_theme(choice: str) -> None:
    QSettings().setValue("theme", choice)
    theme().apply(choice)
