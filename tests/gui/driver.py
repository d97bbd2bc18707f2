"""Works the window with clicks and keys."""

from PySide6.QtCore import QEvent, QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QKeySequence, QMouseEvent
from PySide6.QtWidgets import QApplication, QDialog

from railplanner.gui.pages.keys import Page
from railplanner.gui.shell.main_window import MainWindow

LEFT = Qt.MouseButton.LeftButton
CTRL, NONE = Qt.KeyboardModifier.ControlModifier, Qt.KeyboardModifier.NoModifier


class Driver:
    def __init__(self, qtbot, folder):
        self.qtbot, self.folder = qtbot, folder
        self.answers, self.paths, self.asked = [], [], []

    def new_window(self):
        self.window = MainWindow()
        self.document, self.area = self.window.document, self.window.project_area
        self.pages = self.area.navigator
        self.controls = self.pages.runs.controls
        self.window.show()
        self.activate()

    def activate(self):
        self.window.activateWindow()
        self.wait(self.window.isActiveWindow)

    def answer(self, parent, title, text, answers, details="", icon=None):
        self.asked.append(f"{title}: {text}")
        assert self.answers, f"an unexpected question: {self.asked[-1]}"
        return {text: key for key, text in answers.items()}[self.answers.pop(0)]

    @property
    def project(self):
        return self.document.project

    @property
    def dialog(self):
        return next(each for each in self.window.findChildren(QDialog) if each.isVisible())

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=120_000)

    def settle(self):
        QApplication.processEvents()
        self.wait(lambda: not self.window.is_busy)

    def open(self, project):
        self.document.open(project)
        self.settle()

    def click(self, widget):
        assert widget.isVisible()
        assert widget.isEnabled()
        self.qtbot.mouseClick(
            widget,
            LEFT,
            pos=widget.rect().center()
            if widget.inherits("QPushButton")
            else widget.rect().adjusted(8, 8, 0, 0).topLeft(),
        )

    def click_item(self, view, index, modifier=NONE):
        view.scrollTo(index)
        self.qtbot.mouseClick(view.viewport(), LEFT, modifier, view.visualRect(index).center())

    def click_cell(self, view, row, column, modifier=NONE):
        self.click_item(view, view.model().index(row, column), modifier)

    def move_pointer(self, widget, position):
        """With the left button held."""
        places = QPointF(position), widget.mapToGlobal(QPointF(position))
        event = QMouseEvent(QEvent.Type.MouseMove, *places, Qt.MouseButton.NoButton, LEFT, NONE)
        QApplication.sendEvent(widget, event)

    def drag(self, widget, start, end):
        self.qtbot.mousePress(widget, LEFT, pos=start)
        for position in ((start + end) / 2, end):
            self.move_pointer(widget, position)
        self.qtbot.mouseRelease(widget, LEFT, pos=end)
        self.settle()

    def go(self, title):
        """By clicks on the place, on "More tables" if the page is not in use, line and tab."""
        bar = self.pages.navigation
        page = next(each for each in Page if title in (each.title, each.heading))
        for item in (bar.places[page.place], bar.more, bar.pages[page]):
            if (
                not item.isHidden()
                and bar.page is not page
                and (item is not bar.more or not bar.is_in_use(page))
            ):
                self.click_item(bar, bar.indexFromItem(item))
        if bar.page is not page:
            tabs = self.pages.page.parent().parent().tabBar()
            self.qtbot.mouseClick(tabs, LEFT, pos=tabs.tabRect(page.tabs.index(page)).center())
        assert bar.page is page
        self.settle()
        return self.pages.page

    def press(self, keys, answers=(), paths=()):
        self.answers += answers
        self.paths += paths
        combination = QKeySequence(keys)[0]
        target = QApplication.focusWidget() or self.window
        self.qtbot.keyClick(target, combination.key(), combination.keyboardModifiers())
        QApplication.processEvents()

    def command(self, name, answers=(), paths=()):
        self.answers += answers
        self.paths += paths
        dict(entries_of(self.window.menuBar()))[name].trigger()
        self.settle()

    def drop(self, path):
        data = QMimeData()
        data.setUrls([QUrl.fromLocalFile(str(path))])
        drag = Qt.DropAction.CopyAction, data, LEFT, NONE
        try:
            entering = QDragEnterEvent(QPointF(9, 9), *drag)
        except TypeError:  # an older PySide takes only what a newer one warns of
            entering = QDragEnterEvent(QPoint(9, 9), *drag)
        QApplication.sendEvent(self.window, entering)
        assert entering.isAccepted()
        QApplication.sendEvent(self.window, QDropEvent(QPointF(9, 9), *drag))
        self.settle()

    def type_into(self, editor, row, column, text):
        self.click_cell(
            editor.view, row, [each.name for each in editor.model.columns].index(column)
        )
        self.press("F2")
        self.qtbot.keyClicks(QApplication.focusWidget(), text)
        if popup := QApplication.activePopupWidget():
            popup.hide()
        self.press("Return")
        self.settle()


def entries_of(menu, inside=""):
    """Each action by its text, and a submenu's as "Submenu/Text"."""
    for action in menu.actions():
        text = inside + action.text().replace("&", "").rstrip("…")
        if action.menu():
            yield from entries_of(action.menu(), f"{text}/" * menu.inherits("QMenu"))
        else:
            yield text, action


def cells(view, column):
    model = view.model()
    return [model.index(row, column).data() for row in range(model.rowCount())]


def position_of(chart, x, y):
    return chart.canvas.mapFromScene(chart.plot.vb.mapViewToScene(QPointF(x, y)))
