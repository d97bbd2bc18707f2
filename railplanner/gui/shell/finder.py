"""Finds any vehicle, job, page or command by a few letters of its name."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QHeaderView,
    QLineEdit,
    QMainWindow,
    QMenu,
    QMenuBar,
    QTreeWidget,
    QTreeWidgetItem,
)

from railplanner.files.tables.structure.layout import key_of
from railplanner.gui import widgets
from railplanner.gui.pages.keys import Page
from railplanner.gui.pages.navigator import Navigator
from railplanner.gui.widgets.theme import icon
from railplanner.model import Project
from railplanner.model.columns import LOGS
from railplanner.text import tr

_MOST_SHOWN = 60
_LIST_KEYS = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown
_WITH_A_STROKE = str.maketrans("łøđ", "lod")  # which Unicode does not take apart


class Entry(NamedTuple):
    name: str
    where: str
    icon: str
    open: Callable[[], object]


def plain_letters(text: str) -> str:
    return key_of(text).translate(_WITH_A_STROKE)


def commands_in(menu: QMenu | QMenuBar, path: tuple[str, ...] = ()) -> Iterator[Entry]:
    # Not by QAction.menu(), after which an older PySide takes the menus for deleted.
    children = menu.findChildren(QMenu, options=Qt.FindChildOption.FindDirectChildrenOnly)
    submenus = {each.title(): each for each in children}
    for action in (each for each in menu.actions() if each.isEnabled() and each.isVisible()):
        names = (*path, action.iconText())
        if inner := submenus.get(action.text()):
            if path:  # a submenu may list its entries only now
                inner.aboutToShow.emit()
            yield from commands_in(inner, names)
        elif action.text() and not action.property("is_unlisted"):
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            yield Entry(" ▸ ".join(names[1:]), keys or names[0], "play", action.trigger)


def places_in(navigator: Navigator, project: Project, is_variant: bool) -> Iterator[Entry]:
    for page in (each for each in Page if not (is_variant and each.key in LOGS)):
        name = " ▸ ".join(dict.fromkeys((page.heading, page.title)))
        yield Entry(name, page.place.title, page.place.icon, partial(navigator.go_to, page))
    vehicle, job = tr("Vehicle"), tr("Job")
    for each in project.vehicles:
        opening = partial(navigator.open_vehicle, each.name)
        yield Entry(each.name, f"{vehicle}, {each.type}", "train", opening)
    # A vehicle's usual work is a job of its name, and a job with a count is several.
    rows = {each.name: (Page.VEHICLES, row) for row, each in enumerate(project.vehicles)}
    rows |= {each.name: (Page.JOBS, row) for row, each in reversed([*enumerate(project.jobs)])}
    for name in project.job_names:
        if place := rows.get(name) or rows.get(name.rpartition(" ")[0]):
            yield Entry(name, job, "route", partial(navigator.open_row, *place))


class Finder(QDialog):
    def __init__(self, window: QMainWindow, entries: Iterable[Entry]) -> None:
        super().__init__(window)
        self.setWindowTitle(tr("Find"))
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self._entries = [(plain_letters(e.name), plain_letters(e.where), e) for e in entries]
        self.found: list[Entry] = []
        self.text = QLineEdit(placeholderText=tr("A vehicle, a job, a page or a command"))
        self.text.setAccessibleName(self.text.placeholderText())
        self.list = QTreeWidget(columnCount=2)
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.setAccessibleName(tr("Found"))
        self.list.header().setStretchLastSection(False)
        self.list.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.list.header().setSectionResizeMode(1, QHeaderView.ResizeMode.ResizeToContents)
        self.nothing = widgets.EmptyState(tr("Nothing has such a name."))
        self.setLayout(widgets.column(self.text, self.list, self.nothing, margin=10))
        self.resize(640, 400)
        self.text.installEventFilter(self)
        self.text.textChanged.connect(self._fill)
        for signal in (self.text.returnPressed, self.list.itemClicked, self.list.itemActivated):
            signal.connect(lambda *_: self._open())
        self._fill()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        is_for_list = isinstance(event, QKeyEvent) and event.key() in _LIST_KEYS
        return is_for_list and QApplication.sendEvent(self.list, event)

    def _fill(self) -> None:
        """The name itself comes first, and then those that begin with it or hold it."""
        whole, words = plain_letters(self.text.text()), self.text.text().split()
        words = list(map(plain_letters, words))
        hits = [
            ((name != whole, not name.startswith(whole), whole not in name), entry)
            for name, where, entry in self._entries
            if all(word in name or word in where for word in words)
        ]
        self.found = [entry for _, entry in sorted(hits, key=lambda hit: hit[0])[:_MOST_SHOWN]]
        icons = {name: icon(name) for name in {entry.icon for entry in self.found}}
        self.list.clear()
        for entry in self.found:
            QTreeWidgetItem(self.list, [entry.name, entry.where]).setIcon(0, icons[entry.icon])
        self.list.setCurrentIndex(self.list.model().index(0, 0))
        self.list.setVisible(bool(self.found))
        self.nothing.setVisible(not self.found)

    def _open(self) -> None:
        if self.found and self.isVisible():
            entry = self.found[max(self.list.currentIndex().row(), 0)]
            self.accept()
            entry.open()
