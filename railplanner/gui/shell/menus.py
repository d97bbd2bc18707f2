"""The menus' commands and their keys."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QTimer
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu

from railplanner.files.examples import EXAMPLES
from railplanner.gui import widgets
from railplanner.gui.pages.editors.table_editor import TableEditor
from railplanner.gui.project.exports import Form
from railplanner.gui.project.filing import recent_files
from railplanner.gui.shell import help_window
from railplanner.gui.widgets.tables import Table
from railplanner.gui.widgets.theme import CHOICES, choose_theme, chosen_theme

if TYPE_CHECKING:
    from railplanner.gui.shell.main_window import MainWindow
    from railplanner.gui.shell.project_area import ProjectArea

_Key = QKeySequence.StandardKey


class Menus:
    """`actions` holds each by its text, a submenu's under "Submenu/Text"."""

    def __init__(self, window: MainWindow, project_area: ProjectArea) -> None:
        self._window, self._project_area = window, project_area
        self.actions: dict[str, QAction] = {}
        self._need_project: list[QAction] = []
        self._file(window.menus["File"])
        self._edit(window.menus["Edit"])
        self._plan(window.menus["Plan"])
        self._view(window.menus["View"])
        self._help(window.menus["Help"])

    def enable(self, has_project: bool) -> None:
        for action in self._need_project:
            action.setEnabled(has_project)

    def _add(
        self,
        menu: QMenu,
        text: str,
        slot: Callable[[], object],
        keys: widgets.Keys = None,
        always: bool = False,
    ) -> QAction:
        def run() -> None:
            self._window.commit_typing()
            slot()

        action = widgets.action(self._window, text, run, keys)
        menu.addAction(action)
        inside = f"{menu.title()}/" * isinstance(menu.parent(), QMenu)
        self.actions[f"{inside}{text}".replace("&", "").rstrip("…")] = action
        if not always:
            self._need_project.append(action)
        return action

    def _file(self, menu: QMenu) -> None:
        window, filing, exports = self._window, self._window.filing, self._project_area.exports
        self._add(menu, "&New fleet…", window.new_fleet, _Key.New, always=True)
        self._add(menu, "&Open…", filing.open, _Key.Open, always=True)
        recent = menu.addMenu("Open &recent")
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        examples = menu.addMenu("E&xamples")
        for key, example in EXAMPLES.items():
            self._add(examples, example.title, partial(window.open_example, key), always=True)
        menu.addSeparator()
        self._add(menu, "&Save", filing.save, _Key.Save)
        self._add(menu, "Save &as…", filing.save_as, "Ctrl+Shift+S")
        menu.addSeparator()
        self._add(menu, "&Import tables…", window.import_tables, "Ctrl+I", always=True)
        self._add(menu, "Import a sc&hedule…", self._project_area.import_schedule)
        for title, export in (
            ("&Export the plan", exports.plan),
            ("Export the input &tables", exports.inputs),
            ("Export an empty te&mplate", exports.template),
        ):
            submenu = menu.addMenu(title)
            for form in Form:
                keys = "Ctrl+E" if (export, form) == (exports.plan, Form.WORKBOOK) else None
                self._add(
                    submenu,
                    form.value,
                    partial(export, form),
                    keys,
                    always=export == exports.template,
                )
        self._add(
            menu,
            "Export a &PDF report…",
            lambda: exports.report(self._project_area.navigator.sensitivity.result),
            _Key.Print,
        )
        self._add(menu, "Export a ca&lendar of heavy visits…", exports.calendar)
        menu.addSeparator()
        self._add(menu, "&Close", lambda: filing.start(None), "Ctrl+W")
        self._add(menu, "&Quit", window.close, "Ctrl+Q", always=True)

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        for path in recent_files():
            menu.addAction(widgets.literal(str(path)), partial(self._window.filing.open, path))
        if menu.isEmpty():
            menu.addAction("No files yet").setEnabled(False)

    def _edit(self, menu: QMenu) -> None:
        history = self._window.document.history
        undo = history.createUndoAction(menu, "&Undo")
        redo = history.createRedoAction(menu, "&Redo")
        undo.setShortcut(_Key.Undo)
        redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
        self.actions |= {"Undo": undo, "Redo": redo}
        menu.addActions([undo, redo])
        menu.addSeparator()

        def take_them_back() -> None:  # in the menu bar, their keys would work on every page
            for action in [] if menu.isVisible() else menu.actions()[3:]:
                menu.removeAction(action)

        def offer_the_pages_own() -> None:
            take_them_back()
            page, focus = self._project_area.navigator.page, self._window.focusWidget()
            table = page.view if isinstance(page, TableEditor) else focus
            if isinstance(table, Table) and self._window.document.is_open:
                menu.addActions(table.actions())

        menu.aboutToShow.connect(offer_the_pages_own)
        menu.aboutToHide.connect(lambda: QTimer.singleShot(0, menu, take_them_back))

    def _plan(self, menu: QMenu) -> None:
        runs = self._project_area.navigator.runs
        self._add(menu, "&Optimise", runs.optimise, "F5")
        self._add(menu, "&Stop", runs.queue.stop, "Shift+F5")
        menu.addSeparator()
        self._add(menu, "&Re-plan from a later month…", self._project_area.replan, "Ctrl+R")

    def _view(self, menu: QMenu) -> None:
        navigator = self._project_area.navigator
        for number, title in enumerate(navigator.result_titles, 1):
            self._add(menu, title, partial(navigator.go_to, title), f"Ctrl+{number}")
        self._add(menu, "Next page", partial(navigator.turn_page, 1), "Ctrl+Tab")
        self._add(menu, "Previous page", partial(navigator.turn_page, -1), "Ctrl+Shift+Tab")
        menu.addSeparator()
        menu.addAction(self._project_area.problems.toggleViewAction())
        themes = menu.addMenu("&Theme")
        group = QActionGroup(themes)
        for choice in CHOICES:
            action = self._add(
                themes, choice.capitalize(), partial(choose_theme, choice), always=True
            )
            action.setCheckable(True)
            action.setChecked(choice == chosen_theme())
            group.addAction(action)

    def _help(self, menu: QMenu) -> None:
        self._add(
            menu, "&Terms and keys", partial(help_window.show_help, self._window), "F1", always=True
        )
        self._add(
            menu, "&About RailPlanner", partial(help_window.show_about, self._window), always=True
        )
