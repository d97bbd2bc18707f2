"""What the window shows while no project is open."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QGridLayout, QListWidget, QListWidgetItem, QPushButton, QWidget

from railplanner.files.examples import EXAMPLES
from railplanner.gui import widgets
from railplanner.gui.project.filing import recent_files
from railplanner.gui.widgets.theme import icon
from railplanner.paths import resource


def application_icon() -> QIcon:
    return QIcon(str(resource("icons", "railplanner.svg")))


def _tile(title: str, text: str, icon_name: str, slot: Callable[[], object]) -> QPushButton:
    tile, picture = widgets.button("", slot, "tile"), widgets.label()
    picture.setPixmap(icon(icon_name, "#2B7CC4").pixmap(30, 30))
    words = widgets.column(
        None, widgets.label(title, "strong"), widgets.label(text, "muted", wrap=True), None
    )
    words.setSpacing(2)
    tile.setLayout(layout := widgets.row(picture, words, margin=12))
    layout.setStretch(1, 1)
    layout.setSpacing(12)
    tile.setMinimumHeight(92)
    tile.setAccessibleName(title)
    tile.setAccessibleDescription(text)
    tile.setCursor(Qt.CursorShape.PointingHandCursor)
    return tile


class StartPage(QWidget):
    example_chosen = Signal(str)
    file_chosen = Signal(Path)

    def __init__(
        self, new: Callable[[], object], import_: Callable[[], object], open_: Callable[[], object]
    ) -> None:
        super().__init__()
        logo = widgets.label()
        logo.setPixmap(application_icon().pixmap(68, 68))
        tagline = widgets.label(
            "Decide which locomotive runs which job, for less maintenance and more availability.",
            "muted",
        )
        name = widgets.column(widgets.label("RailPlanner", "display"), tagline)
        name.setSpacing(0)
        made_up, others = list(EXAMPLES)[:2], list(EXAMPLES)[2:]
        self.examples = {
            key: _tile(
                f"Try an example: {EXAMPLES[key].title}",
                EXAMPLES[key].description,
                "train",
                partial(self.example_chosen.emit, key),
            )
            for key in made_up
        }
        for key in others:
            self.examples[key] = widgets.button(
                EXAMPLES[key].title, partial(self.example_chosen.emit, key)
            )
        self.new = _tile("New fleet", "Choose a policy, vehicles, jobs and a horizon.", "plus", new)
        self.import_ = _tile(
            "Import tables",
            "Your own Excel, ODS or CSV files, as they are.",
            "import",
            import_,
        )
        self.open = _tile("Open a project", "Or drop a .rail file on this window.", "folder", open_)
        tiles = QGridLayout()
        for place, key in enumerate(made_up):
            tiles.addWidget(self.examples[key], 0, 3 * place, 1, 3)
        for place, tile in enumerate((self.new, self.import_, self.open)):
            tiles.addWidget(tile, 1, 2 * place, 1, 2)
        self.recent = QListWidget()
        self.recent.setMaximumHeight(150)
        self.recent.setAccessibleName("Recent files")
        for signal in (self.recent.itemClicked, self.recent.itemActivated):
            signal.connect(self._open_recent)
        self._recent_title = widgets.label("Recent", "strong")
        paper = widgets.row(
            widgets.label("The fleets of Rudek's paper", "muted"),
            *(self.examples[key] for key in others),
            None,
        )
        middle = widgets.holding(
            layout := widgets.column(
                widgets.row(logo, name, None), tiles, paper, self._recent_title, self.recent
            )
        )
        layout.setSpacing(14)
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
            self.file_chosen.emit(Path(item.data(Qt.ItemDataRole.UserRole)))
