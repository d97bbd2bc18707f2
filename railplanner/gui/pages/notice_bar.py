"""Tells, once, of a setting that would make the figures mislead, and offers to mend it."""

from railplanner.gui import widgets
from railplanner.gui.project.results import Results
from railplanner.text import tr


class NoticeBar(widgets.Banner):
    def __init__(self, results: Results) -> None:
        super().__init__("warning")
        self._results, self._document = results, results.document
        self._dismissed: set[object] = set()  # the notices' mends
        self._mend: object = None
        self.dismiss = widgets.button(tr("Not now"), self._dismiss)
        if layout := self.layout():
            layout.addWidget(self.dismiss)
        results.changed.connect(self._refresh)
        self._document.replaced.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self._dismissed.clear()
        self.tell("")

    def _dismiss(self) -> None:
        self._dismissed.add(self._mend)
        self._refresh()

    def _refresh(self) -> None:
        if not (evaluation := self._results.current):
            return  # it stays as it is while an edit is being simulated
        notice = next((n for n in evaluation.notices if n.mend not in self._dismissed), None)
        if notice:
            self._mend = notice.mend
            self.tell(
                notice.text,
                notice.offer,
                lambda: self._document.edit(notice.offer, notice.mend(self._document.project)),
            )
        else:
            self.tell("")
