"""A page about the main case's past, which needs no simulation."""

from PySide6.QtWidgets import QStackedWidget, QWidget

from railplanner.gui import widgets
from railplanner.gui.project.document import Document
from railplanner.gui.widgets.theme import theme
from railplanner.model import Project


class HistoryPage(QStackedWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document, self.content, self.notice = document, QWidget(), widgets.EmptyState()
        self.addWidget(widgets.holding(widgets.column(self.notice, margin=12)))
        self.addWidget(self.content)
        document.changed.connect(self.refresh)
        theme().changed.connect(self.refresh)

    def draw(self, project: Project) -> bool:
        """False if there is nothing to show, as `notice` then says."""
        raise NotImplementedError

    def showEvent(self, event: object) -> None:
        self.refresh()

    def refresh(self) -> None:
        if self.isVisible():
            self.setCurrentIndex(int(self.draw(self.document.whole)))
