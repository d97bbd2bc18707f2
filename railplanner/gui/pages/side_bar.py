"""The list of places. The open one shows its pages, but not those that the project does not use."""

from PySide6.QtCore import QItemSelectionModel, QSignalBlocker, QSize, Qt, Signal
from PySide6.QtGui import QIcon, QPixmap
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from railplanner.gui.pages.keys import Page, Place
from railplanner.gui.project.document import Document
from railplanner.gui.widgets.theme import icon
from railplanner.model.columns import LOGS
from railplanner.text import tr

_OPTIONAL_TABLES = (
    Page.TYPES,
    Page.WORKSHOPS,
    Page.CLOSURES,
    Page.TAKEN_BAYS,
    Page.PINS,
    Page.BOOKINGS,
    Page.BUDGETS,
    Page.READINGS,
    Page.SERVICES,
)
_CHOOSABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_ICON = QSize(20, 20)


class SideBar(QListWidget):
    chosen = Signal(Page)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self.page, self._has_all_tables = document, Page.TODAY, False
        self.setObjectName("navigation")
        self.setAccessibleName(tr("Pages"))
        self.setIconSize(_ICON)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.places: dict[Place, QListWidgetItem] = {}
        self.pages: dict[Page, QListWidgetItem] = {}
        (blank := QPixmap(_ICON)).fill(Qt.GlobalColor.transparent)
        for place in Place:
            self.places[place] = self._add_place(place)
            for page in place.pages:
                item = self.pages.get(page.tabs[0]) if place.pages[1:] else self.places[place]
                self.pages[page] = item or QListWidgetItem(QIcon(blank), page.heading, self)
            if place is Place.FLEET:
                self.more = QListWidgetItem(QIcon(blank), tr("More tables…"), self)
        titles = (self.item(row).text() for row in range(self.count()))
        self.setFixedWidth(max(map(self.fontMetrics().horizontalAdvance, titles)) + 76)
        self.currentItemChanged.connect(self._follow)
        document.changed.connect(self._arrange)
        document.replaced.connect(lambda: setattr(self, "_has_all_tables", False))

    def _add_place(self, place: Place) -> QListWidgetItem:
        picture, font = icon(place.icon), self.font()
        picture.addPixmap(picture.pixmap(_ICON * 2), QIcon.Mode.Disabled)
        item = QListWidgetItem(picture, place.title, self)
        font.setBold(True)
        item.setFont(font)
        item.setToolTip(place.question)
        item.setSizeHint(QSize(0, self.fontMetrics().height() + 16))
        return item

    def is_in_use(self, page: Page) -> bool:
        project = self._document.project
        if page.key in LOGS and self._document.variant is not None:
            return False  # the logs are the main case's
        if page in _OPTIONAL_TABLES:
            return self._has_all_tables or bool(getattr(project, page.key))
        if page is Page.BAYS:
            return bool(project.workshops)
        return page is not Page.CHANGES or project.agreed is not None

    def go_to(self, page: Page) -> None:
        self.page = page
        self._arrange()
        self.chosen.emit(page)

    def _arrange(self) -> None:
        """An open place's own line is only a heading, so that the arrow keys pass over it."""
        with QSignalBlocker(self):
            own = self.page.place
            for page, item in self.pages.items():
                if item is not self.places[page.place]:
                    item.setHidden(
                        page.place is not own
                        or not (page in self.page.tabs or self.is_in_use(page))
                    )
            is_hiding = any(self.pages[page].isHidden() for page in _OPTIONAL_TABLES)
            self.more.setHidden(own is not Place.FLEET or self._has_all_tables or not is_hiding)
            for place, item in self.places.items():
                is_heading = place is own and bool(place.pages[1:])
                item.setFlags(Qt.ItemFlag.NoItemFlags if is_heading else _CHOOSABLE)
            self.setCurrentItem(
                self.pages[self.page], QItemSelectionModel.SelectionFlag.ClearAndSelect
            )

    def _follow(self, item: QListWidgetItem) -> None:
        if item is self.more:
            self._has_all_tables = True
            self._arrange()
            return
        places = (place.pages[0] for place, own in self.places.items() if own is item)
        if page := next(places, None) or next(
            (p for p, own in self.pages.items() if own is item), None
        ):
            self.go_to(page)

    def turn_page(self, step: int) -> None:
        pages = [page for page in Page if page is self.page or self.is_in_use(page)]
        self.go_to(pages[(pages.index(self.page) + step) % len(pages)])
