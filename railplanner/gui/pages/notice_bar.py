"""Tells, once, of a setting that would make the figures mislead, and offers to mend it."""

from railplanner.gui import widgets
from railplanner.gui.project.results import Results


class NoticeBar(widgets.Banner):
    def __init__(self, results: Results) -> None:
        super().__init__("warning")
        self._results, self._document = results, results.document
        self._dismissed: set[str] = set()
        self.dismiss = widgets.button("Not now", self._dismiss)
        if layout := self.layout():
            layout.addWidget(self.dismiss)
        results.changed.connect(self._refresh)
        self._document.replaced.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self._dismissed.clear()
        self.tell("")

    def _dismiss(self) -> None:
        self._dismissed.add(self.button.text())
        self._refresh()

    def _refresh(self) -> None:
        if not (evaluation := self._results.current):
            return  # it stays as it is while an edit is being simulated
        notice = next((n for n in evaluation.notices if n.offer not in self._dismissed), None)
        if notice:
            self.tell(
                notice.text,
                notice.offer,
                lambda: self._document.edit(
                    notice.offer.lower(), notice.mend(self._document.project)
                ),
            )
        else:
            self.tell("")
