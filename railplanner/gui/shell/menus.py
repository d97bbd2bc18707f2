"""The menus: each entry's text, its keys, and the command that it runs."""

import sys
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QActionGroup, QKeySequence, QUndoStack
from PySide6.QtWidgets import QMainWindow, QMenu

from railplanner.files.examples import OFFERED
from railplanner.gui import widgets
from railplanner.gui.pages.keys import Place
from railplanner.gui.project.commands import Command, Commands, Form
from railplanner.gui.project.document import Document
from railplanner.gui.project.filing import recent_files
from railplanner.gui.project.handouts import list_handouts
from railplanner.gui.widgets.theme import CHOICES, chosen_theme
from railplanner.text import language, tr, trc

_Key = QKeySequence.StandardKey
# On macOS, Qt's Ctrl is the Command key, with which Tab switches applications.
_CONTROL = "Meta" if sys.platform == "darwin" else "Ctrl"  # not translated
_FORMS = {
    Form.WORKBOOK: tr("Excel workbook…"),
    Form.LOCAL_CSV: tr("CSV files for Excel on this computer…"),
    Form.CSV: tr("Standard CSV files…"),
}
_EXPORTS = {
    Command.EXPORT_PLAN: tr("&Export the plan"),
    Command.EXPORT_TABLES: tr("Export the input &tables"),
    Command.EXPORT_TEMPLATE: tr("Export an empty te&mplate"),
}
_WITHOUT_A_PROJECT = (
    Command.NEW_FLEET,
    Command.OPEN,
    Command.OPEN_EXAMPLE,
    Command.IMPORT_TABLES,
    Command.EXPORT_TEMPLATE,
    Command.QUIT,
    Command.FIND,
    Command.CHOOSE_THEME,
    Command.CHOOSE_LANGUAGE,
    Command.HELP,
    Command.ABOUT,
)


class Menus:
    """They are empty until `fill`, so that the window can show before the commands are there."""

    def __init__(self, window: QMainWindow, commands: Commands, document: Document) -> None:
        self._window, self._commands, self._document = window, commands, document
        self._need_project: list[QAction] = []
        self.file, self.edit, self.plan, self.view, self.help = map(
            window.menuBar().addMenu,
            (tr("&File"), tr("&Edit"), tr("&Plan"), tr("&View"), tr("&Help")),
        )

    def fill(
        self, history: QUndoStack, table_actions: Callable[[], list[QAction]], problems: QAction
    ) -> None:
        self._fill_file(self.file)
        self._fill_edit(self.edit, history, table_actions)
        self._add(self.plan, tr("&Optimise"), Command.OPTIMISE, keys="F5")
        self._add(self.plan, tr("Optimise &all variants"), Command.OPTIMISE_ALL, keys="Ctrl+F5")
        self._add(self.plan, tr("&Stop"), Command.STOP, keys="Shift+F5")
        self.plan.addSeparator()
        self._add(self.plan, tr("A&gree the plan shown…"), Command.AGREE, keys="Ctrl+G")
        self._add(self.plan, tr("&Close the month…"), Command.CLOSE_MONTH, keys="Ctrl+M")
        self._add(self.plan, tr("&Take the last closing back…"), Command.REOPEN_MONTH)
        self.plan.addSeparator()
        self._add(
            self.plan, tr("Sta&rt a new file from a later month…"), Command.REPLAN, keys="Ctrl+R"
        )
        self._fill_view(self.view, problems)
        self._add(self.help, tr("&Terms and keys"), Command.HELP, keys="F1")
        self._add(self.help, tr("&About RailPlanner"), Command.ABOUT)

    def enable(self, has_project: bool) -> None:
        for action in self._need_project:
            action.setEnabled(has_project)

    def _add(
        self, menu: QMenu, text: str, command: Command, *arguments: Any, keys: widgets.Keys = None
    ) -> QAction:
        run = partial(self._commands.run, command, *arguments)
        menu.addAction(action := widgets.action(self._window, text, run, keys))
        if command not in _WITHOUT_A_PROJECT:
            self._need_project.append(action)
        return action

    def _fill_file(self, menu: QMenu) -> None:
        self._add(menu, tr("&New fleet…"), Command.NEW_FLEET, keys=_Key.New)
        self._add(menu, tr("&Open…"), Command.OPEN, keys=_Key.Open)
        recent = menu.addMenu(tr("Open &recent"))
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        examples = menu.addMenu(tr("E&xamples"))
        for key, example in OFFERED.items():
            self._add(examples, example.title, Command.OPEN_EXAMPLE, key)
        menu.addSeparator()
        self._add(menu, tr("&Save"), Command.SAVE, keys=_Key.Save)
        self._add(menu, tr("Save &as…"), Command.SAVE_AS, keys="Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, tr("&Import tables…"), Command.IMPORT_TABLES, keys="Ctrl+I")
        self._add(menu, tr("Import a sc&hedule…"), Command.IMPORT_SCHEDULE)
        for command, title in _EXPORTS.items():
            submenu = menu.addMenu(title)
            for form, text in _FORMS.items():
                is_usual = (command, form) == (Command.EXPORT_PLAN, Form.WORKBOOK)
                self._add(submenu, text, command, form, keys="Ctrl+E" if is_usual else None)
        self._add(menu, tr("Export a &PDF report…"), Command.EXPORT_REPORT, keys=_Key.Print)
        self._add(menu, tr("Export the &budget…"), Command.EXPORT_BUDGET)
        self._add(menu, tr("Export a ca&lendar of heavy visits…"), Command.EXPORT_CALENDAR)
        handouts = menu.addMenu(tr("Han&d-outs"))
        handouts.aboutToShow.connect(
            lambda: list_handouts(handouts, self._document.project, self._commands)
        )
        self._need_project.append(handouts.menuAction())
        menu.addSeparator()
        self._add(menu, tr("&Close"), Command.CLOSE, keys="Ctrl+W")
        self._add(menu, tr("&Quit"), Command.QUIT, keys="Ctrl+Q")

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(
                widgets.literal(str(path)), partial(self._commands.run, Command.OPEN, path)
            )
        if menu.isEmpty():
            menu.addAction(tr("No files yet")).setEnabled(False)

    def _fill_edit(
        self, menu: QMenu, history: QUndoStack, table_actions: Callable[[], list[QAction]]
    ) -> None:
        undo = history.createUndoAction(menu, tr("&Undo"))
        redo = history.createRedoAction(menu, tr("&Redo"))
        undo.setShortcut(_Key.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        menu.addActions([undo, redo])
        menu.addSeparator()

        def take_them_back() -> None:  # in the menu bar, their keys would work on every page
            for action in [] if menu.isVisible() else menu.actions()[3:]:
                menu.removeAction(action)

        def offer_the_pages_own() -> None:
            take_them_back()
            menu.addActions(table_actions())

        menu.aboutToShow.connect(offer_the_pages_own)
        menu.aboutToHide.connect(lambda: QTimer.singleShot(0, menu, take_them_back))

    def _fill_view(self, menu: QMenu, problems: QAction) -> None:
        found = [self._add(menu, tr("&Find…"), Command.FIND, keys="Ctrl+K")]
        menu.addSeparator()
        for number, place in enumerate(Place, 1):
            keys = f"Ctrl+{number}"
            found.append(self._add(menu, place.title, Command.GO_TO, place.pages[0], keys=keys))
        for action in found:  # the finder has the pages already
            action.setProperty("is_unlisted", True)
        self._add(menu, tr("Next page"), Command.TURN_PAGE, 1, keys=f"{_CONTROL}+Tab")
        self._add(menu, tr("Previous page"), Command.TURN_PAGE, -1, keys=f"{_CONTROL}+Shift+Tab")
        menu.addSeparator()
        menu.addAction(problems)
        self._add_choices(menu.addMenu(tr("&Theme")), CHOICES, chosen_theme(), Command.CHOOSE_THEME)
        names = {"": trc("language", "The system's"), **language.available()}
        languages = menu.addMenu(tr("&Language"))
        self._add_choices(languages, names, language.setting(), Command.CHOOSE_LANGUAGE)

    def _add_choices(
        self, menu: QMenu, titles: Mapping[str, str], chosen: str, command: Command
    ) -> None:
        group = QActionGroup(menu)
        for choice, title in titles.items():
            action = self._add(menu, title, command, choice)
            action.setCheckable(True)
            action.setChecked(choice == chosen)
            group.addAction(action)
