"""What any view must keep to: it fits a small screen, and works by keyboard and screen reader."""

from PySide6.QtCore import QLocale, QSettings, QSize, QStandardPaths, Qt
from PySide6.QtGui import QAccessible
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractSpinBox,
    QComboBox,
    QHeaderView,
    QLabel,
    QTabBar,
    QWidget,
)

from railplanner.gui.shell.application import prepare
from railplanner.gui.shell.main_window import MainWindow

SCREEN = QSize(1280, 650)
_ARROW = 24  # pixels
_QTS_OWN = "QTableCornerButton", "QLineEditIconButton", "QDockWidgetTitleButton"


def new_window(region):
    """For a process of its own, with its settings in the current folder."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, "settings")
    QStandardPaths.writableLocation = lambda _: "data"
    QLocale.setDefault(QLocale(region))
    prepare()
    window = MainWindow()
    window.resize(SCREEN)
    window.show()
    window.project_area.show_document()
    return window


def _is_a_part(widget):
    parent = widget.parentWidget()
    is_inside = isinstance(parent, QComboBox | QAbstractSpinBox | QTabBar)
    return is_inside or isinstance(widget, QHeaderView) or any(map(widget.inherits, _QTS_OWN))


def faults_in(top):
    if SCREEN.expandedTo(top.size()) != SCREEN:
        yield f"it is {top.width()} by {top.height()}"
    for widget in top.findChildren(QWidget):
        if widget.isVisible() and not _is_a_part(widget):
            text = widget.property("text") or widget.accessibleName()
            for fault in _faults_of(widget):
                yield f"{type(widget).__name__} '{str(text)[:60]}' {fault}"


def _faults_of(widget):
    has_tab = widget.focusPolicy() & Qt.FocusPolicy.TabFocus
    name = QAccessible.queryAccessibleInterface(widget).text(QAccessible.Text.Name)
    if has_tab and not (name or widget.focusProxy()):
        yield "has no name"
    if isinstance(widget, QAbstractButton) and not has_tab:
        yield "cannot be reached by Tab"
    # A label that shortens its text, or a tile with labels of its own, has no width to keep to.
    is_plain = type(widget) is QLabel and widget.text()
    if is_plain and widget.wordWrap():
        if widget.heightForWidth(widget.width()) > widget.height() + 2:
            yield "is cut off below"
    elif is_plain or (isinstance(widget, QAbstractButton) and not widget.layout()):
        if widget.sizeHint().width() > widget.width() + 2:
            yield "is cut off"
    elif isinstance(widget, QComboBox):
        is_in_a_cell = widget.parent().objectName() == "qt_scrollarea_viewport"
        needed = widget.fontMetrics().horizontalAdvance(widget.currentText()) + _ARROW
        if needed > widget.width() and not is_in_a_cell:
            yield "is cut off"
    elif isinstance(widget, QTabBar) and widget.sizeHint().width() > widget.width() + 2:
        yield "has tabs out of sight"
