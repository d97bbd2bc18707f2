"""Menus from which the text of a field can be chosen, as well as typed."""

from collections.abc import Callable
from datetime import date

from PySide6.QtCore import QDate, Qt
from PySide6.QtWidgets import QCalendarWidget, QLineEdit, QMenu, QWidgetAction

from railplanner.gui.widgets import literal
from railplanner.gui.widgets.theme import icon
from railplanner.text import tr


def add_check_list(editor: QLineEdit, names: list[str]) -> None:
    menu = _add_menu(editor, "list")
    entries = {name: menu.addAction(literal(name)) for name in names}

    def tick() -> None:
        typed = {name.strip() for name in editor.text().split("|")}
        for name, entry in entries.items():
            entry.setCheckable(True)
            entry.setChecked(name in typed)

    menu.aboutToShow.connect(tick)
    menu.triggered.connect(
        lambda: editor.setText(" | ".join(n for n, e in entries.items() if e.isChecked()))
    )


def add_calendar(
    editor: QLineEdit, first_shown: Callable[[], date], chosen: Callable[[date], None]
) -> None:
    menu = _add_menu(editor, "calendar")
    calendar, holder = QCalendarWidget(menu), QWidgetAction(menu)
    holder.setDefaultWidget(calendar)
    menu.addAction(holder)

    def turn_to_day() -> None:
        day = first_shown()
        calendar.setSelectedDate(QDate(day.year, day.month, day.day))

    def choose(day: QDate) -> None:
        menu.close()
        editor.setFocus(Qt.FocusReason.PopupFocusReason)
        chosen(date(day.year(), day.month(), day.day()))

    menu.aboutToShow.connect(turn_to_day)
    calendar.clicked.connect(choose)
    calendar.activated.connect(choose)


def _add_menu(editor: QLineEdit, icon_name: str) -> QMenu:
    menu = QMenu(editor)
    opener = editor.addAction(icon(icon_name), QLineEdit.ActionPosition.TrailingPosition)
    opener.setText(tr("Choose"))
    opener.setShortcut("Alt+Down")
    opener.triggered.connect(lambda: menu.popup(editor.mapToGlobal(editor.rect().bottomLeft())))
    return menu
