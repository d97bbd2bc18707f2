"""The changes to the agreed plan in sentences, forced ones first. A chosen one can be refused."""

from functools import cache

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from railplanner.analysis.revision.change_list import Change, Changes, VisitChange
from railplanner.analysis.revision.revision import Revision
from railplanner.files.tables.export.tables import out_table
from railplanner.gui import widgets
from railplanner.gui.widgets import tables
from railplanner.gui.widgets.theme import icon
from railplanner.text import sentences, tr, trc, trn

_icon = cache(icon)


class ChangeList(QWidget):
    refused = Signal(object)  # a change, or None for all the chosen ones
    shown = Signal(object)

    def __init__(self, *controls: QWidget) -> None:
        super().__init__()
        self._changes, self._rows = Changes((), ()), list[Change | None]()
        self.verdict = widgets.label(wrap=True)
        self.list = QListWidget()
        self.list.setObjectName("sentences")
        self.list.setAccessibleName(trc("to the agreed plan", "Changes"))
        self.list.setWordWrap(True)
        self.list.setIconSize(QSize(16, 16))
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.empty = widgets.EmptyState(
            tr("No job changes, and no heavy visit moves by over a week.")
        )
        self.refuse = widgets.action(self, tr("Refuse"), self._refuse, Qt.Key.Key_Delete, "undo")
        self.keep = widgets.action(self, tr("Refuse all"), lambda: self.refused.emit(None))
        self.show_it = widgets.action(self, trc("verb", "Show"), self._show, None, "timeline")
        export = tables.csv_button(self, lambda: out_table("changes", self._changes.listing()))
        tools = map(widgets.tool_button, (self.show_it, self.refuse, self.keep))
        rows = self.verdict, widgets.row(*tools, *controls, None, export), self.list, self.empty
        self.setLayout(widgets.column(*rows, spacing=4, grow={self.list: 1, self.empty: 1}))
        self.list.currentRowChanged.connect(self._enable)
        self.list.itemActivated.connect(self._show)

    @property
    def current(self) -> Change | None:
        row = self.list.currentRow()
        return self._rows[row] if 0 <= row < len(self._rows) else None

    def show_revision(self, revision: Revision, more: str = "") -> None:
        """Its changes must be worked out already, or the window would wait for that."""
        self._changes, row = revision.changes, self.list.currentRow()
        self.verdict.setText(f"{revision.in_words()} {more}".strip())
        self.list.clear()
        self._rows = []
        for forced in (True, False):
            own = [change for change in self._changes.in_order if change.forced == forced]
            if own:
                self._add_heading(_heading(len(own), forced))
            for change in own:
                self._rows.append(change)
                picture = "workshop" if isinstance(change, VisitChange) else "swap"
                QListWidgetItem(_icon(picture), str(change), self.list)
        if row >= 0 and self._rows:
            self.list.setCurrentRow(min(row, len(self._rows) - 1))
        self.list.setVisible(bool(self._rows))
        self.empty.setVisible(not self._rows)
        self._enable()

    def _add_heading(self, text: str) -> None:
        self._rows.append(None)
        item, font = QListWidgetItem(text, self.list), self.font()
        font.setBold(True)
        item.setFont(font)
        item.setFlags(Qt.ItemFlag.NoItemFlags)

    def _enable(self) -> None:
        change = self.current
        self.refuse.setEnabled(bool(change and not change.forced))
        self.show_it.setEnabled(change is not None)
        self.keep.setEnabled(bool(self._changes.chosen))

    def _refuse(self) -> None:
        if (change := self.current) and not change.forced:
            self.refused.emit(change)

    def _show(self) -> None:
        if change := self.current:
            self.shown.emit(change)


def _heading(count: int, forced: bool) -> str:
    if forced:
        return trn(
            "{count} forced change, which happens anyway",
            "{count} forced changes, which happen anyway",
            count,
        )
    return trn(
        "{count} chosen change, which you may refuse",
        "{count} chosen changes, each of which you may refuse",
        count,
    )


def refusal_in_words(before: Revision, after: Revision, change: Change | None) -> str:
    """What a refusal cost, and how many other changes went with it."""
    cost = tr(
        "Refused. That gives up {amount}.", amount=before.amount(before.gain_over(after.plan))
    )
    if before.gain_over(after.plan) <= 0:
        cost = tr("Refused, at no cost.")
    left = {each.subject for each in after.changes.chosen}
    gone = sum(each.subject not in left and each != change for each in before.changes.chosen)
    more = trn("{count} other change went with it.", "{count} other changes went with it.", gone)
    return sentences(cost, more if gone and change else "")
