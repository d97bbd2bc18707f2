"""Shows one page, under the tabs of its line. In Plan, a vehicle may be open beside it."""

from collections.abc import Mapping

from PySide6.QtCore import QSignalBlocker, QSize, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QTabWidget, QWidget

from railplanner.gui.pages.keys import Page, Place

_LEAST = QSize(780, 300)
_SHARES = 68_000, 32_000  # a splitter scales them to its width


class PageStack(QStackedWidget):
    tab_chosen = Signal(Page)

    def __init__(self, pages: Mapping[Page, QWidget], vehicle: QWidget) -> None:
        super().__init__()
        self._plans, self._both = QStackedWidget(), QSplitter(childrenCollapsible=False)
        # Or the largest page would push the window off a small screen, whichever is shown.
        self.setMinimumSize(_LEAST)
        self._holders: dict[Page, QWidget] = {}
        for page in (page for page in pages if page is page.tabs[0]):
            holder = self._tabs(page.tabs, pages) if page.tabs[1:] else pages[page]
            self._holders |= dict.fromkeys(page.tabs, holder)
            (self._plans if page.place is Place.PLAN else self).addWidget(holder)
        self._both.addWidget(self._plans)
        self._both.addWidget(vehicle)
        self._both.setSizes(list(_SHARES))
        self.addWidget(self._both)

    def _tabs(self, own: list[Page], pages: Mapping[Page, QWidget]) -> QTabWidget:
        tabs = QTabWidget(documentMode=True)
        tabs.tabBar().setAccessibleName(own[0].heading)
        for page in own:
            tabs.addTab(pages[page], page.title)
        tabs.currentChanged.connect(lambda place: self.tab_chosen.emit(own[place]))
        return tabs

    def show_page(self, page: Page) -> None:
        """From the inside out, so that no other page is drawn on the way."""
        holder = self._holders[page]
        if isinstance(holder, QTabWidget):
            with QSignalBlocker(holder):
                holder.setCurrentIndex(page.tabs.index(page))
        if page.place is Place.PLAN:
            self._plans.setCurrentWidget(holder)
        self.setCurrentWidget(self._both if page.place is Place.PLAN else holder)
