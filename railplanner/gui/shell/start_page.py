"""What the window shows while no project is open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

from railplanner.files.examples import OFFERED
from railplanner.gui import widgets
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.filing import recent_files
from railplanner.gui.widgets.theme import icon
from railplanner.paths import resource
from railplanner.text import tr

_MADE_UP = 2  # the first of the examples; the others are the paper's
_WAYS_IN = {
    Command.NEW_FLEET: (
        tr("New fleet"),
        tr("Choose a policy, vehicles, jobs and a horizon."),
        "plus",
    ),
    Command.IMPORT_TABLES: (
        tr("Import tables"),
        tr("Your own Excel, ODS or CSV files, as they are."),
        "import",
    ),
    Command.OPEN: (tr("Open a project"), tr("Or drop a .rail file on this window."), "folder"),
}


def application_icon() -> QIcon:
    return QIcon(str(resource("icons", "railplanner.svg")))


def _tile(title: str, text: str, icon_name: str, slot: Callable[[], object]) -> QPushButton:
    tile, picture = widgets.button("", slot, "tile"), widgets.label()
    picture.setPixmap(icon(icon_name, "#2B7CC4").pixmap(30, 30))
    lines = widgets.label(title, "strong"), widgets.label(text, "muted", wrap=True)
    words = widgets.column(None, *lines, None, spacing=2)
    tile.setLayout(layout := widgets.row(picture, words, margin=12, spacing=12))
    layout.setStretch(1, 1)
    tile.setMinimumHeight(110)
    tile.setAccessibleName(title)
    tile.setAccessibleDescription(text)
    tile.setCursor(Qt.CursorShape.PointingHandCursor)
    return tile


class StartPage(QWidget):
    def __init__(self, commands: Commands) -> None:
        super().__init__()
        self._commands = commands
        logo = widgets.label()
        logo.setPixmap(application_icon().pixmap(68, 68))
        tagline = tr(
            "Decide which locomotive runs which job, for less maintenance and more availability."
        )
        name = widgets.column(
            widgets.label("RailPlanner", "display"), widgets.label(tagline, "muted"), spacing=0
        )
        tiles = QGridLayout()
        paper = widgets.row(widgets.label(tr("The fleets of Rudek's paper"), "muted"))
        self.examples: dict[str, QPushButton] = {}
        for place, (key, example) in enumerate(OFFERED.items()):
            slot = partial(commands.run, Command.OPEN_EXAMPLE, key)
            if place < _MADE_UP:
                title = tr("Try an example: {title}", title=example.title)
                self.examples[key] = _tile(title, example.description, "train", slot)
                tiles.addWidget(self.examples[key], 0, 3 * place, 1, 3)
            else:
                self.examples[key] = widgets.button(example.title, slot)
                paper.addWidget(self.examples[key])
        paper.addStretch()
        self.tiles: dict[Command, QPushButton] = {}
        for place, (command, look) in enumerate(_WAYS_IN.items()):
            self.tiles[command] = _tile(*look, partial(commands.run, command))
            tiles.addWidget(self.tiles[command], 1, 2 * place, 1, 2)
        self.recent = QListWidget()
        self.recent.setMaximumHeight(150)
        self.recent.setAccessibleName(tr("Recent files"))
        for signal in (self.recent.itemClicked, self.recent.itemActivated):
            signal.connect(self._open_recent)
        self._recent_title = widgets.label(tr("Recent"), "strong")
        heading = widgets.row(logo, name, None)
        layout = widgets.column(heading, tiles, paper, self._recent_title, self.recent, spacing=14)
        middle = widgets.holding(layout)
        middle.setFixedWidth(940)
        self.setLayout(widgets.column(None, widgets.row(None, middle, None), None, None))

    def showEvent(self, event: object) -> None:
        self.recent.clear()
        for path in recent_files():
            item = QListWidgetItem(icon("file"), f"{path.stem}   —   {path.parent}", self.recent)
            item.setData(Qt.ItemDataRole.UserRole, str(path))
        for widget in (self.recent, self._recent_title):
            widget.setVisible(self.recent.count() > 0)

    def _open_recent(self, item: QListWidgetItem) -> None:
        if self.isVisible():  # a double click must not open it twice
            self._commands.run(Command.OPEN, Path(item.data(Qt.ItemDataRole.UserRole)))
