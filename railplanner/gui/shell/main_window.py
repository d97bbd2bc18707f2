"""The main window: its frame, its start page, and the ways into a project."""

from __future__ import annotations

from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QSettings, QSize, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from railplanner.files.examples import example
from railplanner.gui import widgets
from railplanner.gui.pages.importing.dialog import ImportDialog, open_import
from railplanner.gui.pages.new_fleet import NewFleetDialog
from railplanner.gui.project.background import Background
from railplanner.gui.project.commands import Command, Commands
from railplanner.gui.project.document import Document
from railplanner.gui.project.filing import Filing
from railplanner.gui.shell import help_window
from railplanner.gui.shell.languages import choose_language
from railplanner.gui.shell.menus import Menus
from railplanner.gui.shell.start_page import StartPage, application_icon
from railplanner.gui.widgets import dialogs
from railplanner.gui.widgets.theme import choose_theme
from railplanner.text import tr, trc

if TYPE_CHECKING:  # it is slow to import
    from railplanner.gui.shell.project_area import ProjectArea

_FRAME = QSize(10, 40)  # the title bar and the borders, roughly
_MESSAGE_MILLISECONDS = 15_000


class MainWindow(QMainWindow):
    def __init__(self) -> None:
        super().__init__()
        self.setWindowIcon(application_icon())
        self.setAcceptDrops(True)
        self.document = Document(self)
        self.filing = Filing(self, self.document, self._settle)
        self.commands = Commands(self.commit_typing)
        self.menus = Menus(self, self.commands, self.document)
        self._register()
        self.start_page = StartPage(self.commands)
        self.banner, self.stack = widgets.Banner("warning"), QStackedWidget()
        self.stack.addWidget(self.start_page)
        layout = widgets.column(self.banner, self.stack, spacing=0, grow=self.stack)
        self.setCentralWidget(widgets.holding(layout))
        self.state = widgets.label(role="muted")
        self.statusBar().addPermanentWidget(self.state)

        self.document.filed.connect(self._show_title)
        self.document.changed.connect(self._show_title)
        self.filing.differs_on_disk.connect(self._warn_of_change)
        self.filing.autosave.failed.connect(self.say)

        self.resize(QSize(1340, 720).boundedTo(self.screen().availableSize() - _FRAME))
        if geometry := QSettings().value("window/geometry"):
            self.restoreGeometry(geometry)
        self._show_title()

    def _register(self) -> None:
        register = self.commands.register
        register(Command.NEW_FLEET, self.new_fleet)
        register(Command.OPEN, self.filing.open)
        register(Command.OPEN_EXAMPLE, lambda key: self.filing.start(example(key)))
        register(Command.SAVE, self.filing.save)
        register(Command.SAVE_AS, self.filing.save_as)
        register(Command.IMPORT_TABLES, self.import_tables)
        register(Command.CLOSE, partial(self.filing.start, None))
        register(Command.QUIT, self.close)
        register(Command.CHOOSE_THEME, choose_theme)
        register(Command.CHOOSE_LANGUAGE, partial(choose_language, self, self.document))
        register(Command.HELP, partial(help_window.show_help, self))
        register(Command.ABOUT, partial(help_window.show_about, self))

    @cached_property
    def project_area(self) -> ProjectArea:
        """Made on first use: it and its imports take longer than all else that a start does."""
        from railplanner.gui.shell.project_area import ProjectArea

        area = ProjectArea(self, self.document, self.filing, self.commands)
        self.stack.addWidget(area.navigator)
        problems = area.problems.toggleViewAction()
        self.menus.fill(self.document.history, area.navigator.table_actions, problems)
        area.said.connect(self.say)
        area.warming.ended.connect(self.state.clear)
        if state := QSettings().value("window/state"):
            self.restoreState(state)
        self.document.replaced.connect(partial(self._show_document, area))
        self._show_document(area)
        return area

    def _show_document(self, area: ProjectArea) -> None:
        area.show_document()  # first, so that no other page is drawn on the way
        self.stack.setCurrentWidget(area.navigator if self.document.is_open else self.start_page)
        self.menus.enable(self.document.is_open)

    @property
    def is_busy(self) -> bool:
        return any(worker.is_busy for worker in self.findChildren(Background))

    def say(self, text: str) -> None:
        self.statusBar().showMessage(text, _MESSAGE_MILLISECONDS)

    def commit_typing(self) -> None:
        """What is half typed into a field belongs to the project before a command acts on it."""
        if focus := self.focusWidget():
            focus.clearFocus()
            if focus.isVisible():
                focus.setFocus()

    def _settle(self) -> None:
        self.commit_typing()
        with dialogs.waiting():
            self.project_area.finish_work()

    def _show_title(self) -> None:
        name, variant = self.document.title, self.document.variant
        title = (f"{name} ({variant})" if variant else name).replace("[*]", "[*][*]")
        self.setWindowTitle(
            f"{title}[*] – RailPlanner" if self.document.is_open else "RailPlanner[*]"
        )
        self.setWindowModified(self.document.is_modified)

    def _warn_of_change(self, differs: bool) -> None:
        text = tr("Someone else has changed this project's file since you opened it.")
        reopen = partial(self.filing.open, self.document.path)
        self.banner.tell(text if differs else "", tr("Open their version"), reopen)

    def new_fleet(self) -> None:
        dialog = NewFleetDialog(self)
        dialog.accepted.connect(lambda: self.filing.start(dialog.project(), modified=True))
        dialog.open()

    def import_tables(self, paths: list[Path] | None = None) -> None:
        paths = paths or dialogs.choose_files(self, tr("Import tables"), dialogs.TABLE_FILES)
        if not paths:
            return
        self._settle()
        project = self.document.project if self.document.is_open else None
        if dialog := open_import(self, paths, project):
            dialog.accepted.connect(lambda: self._take_import(dialog))

    def _take_import(self, dialog: ImportDialog) -> None:
        assert dialog.imported
        if self.document.is_open:
            self.document.edit(trc("undo", "import"), dialog.imported.project)
        else:
            self.filing.start(dialog.imported.project, modified=True)
        self.say(tr("The tables were imported."))

    def open_paths(self, paths: list[Path]) -> None:
        if paths[0].suffix.lower() == ".rail":
            self.filing.open(paths[0])
        elif self.document.whole.agreed and self.project_area.navigator.is_at_today:
            self.commands.run(Command.CLOSE_MONTH, paths)
        else:
            self.import_tables(paths)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        # A dialog must not hold up the drag.
        QTimer.singleShot(0, self, lambda: self.open_paths(paths))

    def changeEvent(self, event: QEvent) -> None:
        # Shared drives often report no changes, so look whenever the user comes back.
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow():
            self.filing.look_at_disk()
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.filing.may_leave():
            event.ignore()
            return
        settings = QSettings()
        settings.setValue("window/geometry", self.saveGeometry())
        settings.setValue("window/state", self.saveState())
        self.hide()
        self.document.open(None)
        for worker in self.findChildren(Background):
            worker.finish()
