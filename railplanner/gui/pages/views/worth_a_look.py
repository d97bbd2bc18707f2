"""The short list of what is worth a look, each a link to its place."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from railplanner.analysis.explain.findings import Finding, Topic, left_out, short_list
from railplanner.gui import widgets
from railplanner.gui.widgets.theme import icon
from railplanner.text import tr

_SHORT, _LONG = 9, 300


class WorthALook(QWidget):
    place_chosen = Signal(object, int)  # a vehicle or None, and a day

    def __init__(self) -> None:
        super().__init__()
        self._found: dict[Topic, list[Finding]] = {}
        self.shown: list[Finding] = []
        self.list = QListWidget()
        self.list.setObjectName("links")
        self.list.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.list.setWordWrap(True)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        for signal in (self.list.itemClicked, self.list.itemActivated):
            signal.connect(self._follow)
        self.more = widgets.action(self, tr("Show more"), self._fill)
        self.more.setCheckable(True)
        self.rest = widgets.label(role="muted", wrap=True)
        self.empty = widgets.EmptyState(tr("Nothing stands out in this plan."))
        title = widgets.named(self.list, tr("Worth a look"))
        title.setProperty("role", "strong")
        top = widgets.row(title, None, widgets.tool_button(self.more))
        rows = top, self.list, self.empty, self.rest
        self.setLayout(widgets.column(*rows, spacing=2, grow=self.empty))

    def review(self, found: dict[Topic, list[Finding]]) -> None:
        self._found = found
        self._fill()

    def _fill(self) -> None:
        self.shown = short_list(self._found, _LONG if self.more.isChecked() else _SHORT)
        self.list.clear()
        for finding in self.shown:
            QListWidgetItem(icon(finding.topic.icon), finding.text, self.list)
        self.rest.setText(left_out(self._found, self.shown))
        self.rest.setVisible(bool(self.rest.text()))
        self.more.setEnabled(bool(self.rest.text()) or self.more.isChecked())
        self.list.setVisible(bool(self.shown))
        self.empty.setVisible(not self.shown)

    def _follow(self, item: QListWidgetItem) -> None:
        finding = self.shown[self.list.row(item)]
        self.place_chosen.emit(finding.vehicle, finding.day)
