"""What the logs propose for the tables, each with a tick."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from railplanner.gui import widgets
from railplanner.history.proposals import Proposal
from railplanner.model.columns import POLICIES
from railplanner.text import tr


class ProposalList(QWidget):
    """It hides itself if there are none."""

    def __init__(self, *controls: QWidget) -> None:
        super().__init__()
        self._offered: Sequence[Proposal] = ()
        self.list = QListWidget()
        title = widgets.named(self.list, tr("The logs propose"))
        title.setProperty("role", "strong")
        self.setLayout(widgets.column(widgets.row(title, None, *controls), self.list, spacing=2))

    def offer(self, proposals: Sequence[Proposal]) -> None:
        """New paces are ticked. A policy is the railway's own rule, so its changes are not."""
        self.setVisible(bool(proposals))
        if list(proposals) == list(self._offered):
            return
        self._offered = proposals
        self.list.clear()
        for each in proposals:
            is_pace = each.table != POLICIES.name
            state = Qt.CheckState.Checked if is_pace else Qt.CheckState.Unchecked
            QListWidgetItem(each.text, self.list).setCheckState(state)

    @property
    def accepted(self) -> list[Proposal]:
        ticks = (self.list.item(row).checkState() for row in range(self.list.count()))
        return [
            p for p, tick in zip(self._offered, ticks, strict=True) if tick == Qt.CheckState.Checked
        ]
