"""Tells, once, of a setting that would make the figures mislead, and offers to mend it."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal

from railplanner.gui import widgets
from railplanner.gui.project.results import Results
from railplanner.model import Problem, Project
from railplanner.model.checks.notice import Notice
from railplanner.text import tr

_MOST_OTHER_ANSWERS = 2


class NoticeBar(widgets.Banner):
    place_chosen = Signal(Problem)

    def __init__(self, results: Results) -> None:
        super().__init__("warning")
        self._results, self._document = results, results.document
        self._dismissed: set[str] = set()  # the notices' offers
        self._notice: Notice | None = None
        self.answers = [
            widgets.button("", partial(self._answer, n)) for n in range(_MOST_OTHER_ANSWERS)
        ]
        self.one_by_one = widgets.button(tr("Each its own…"), self._go_to_place)
        self.dismiss = widgets.button(tr("Not now"), self._dismiss)
        if layout := self.layout():
            for button in (*self.answers, self.one_by_one, self.dismiss):
                layout.addWidget(button)
        results.changed.connect(self._refresh)
        self._document.replaced.connect(self._start_afresh)

    def _start_afresh(self) -> None:
        self._dismissed.clear()
        self.tell("")

    def _dismiss(self) -> None:
        if self._notice:
            self._dismissed.add(self._notice.offer)
        self._refresh()

    def _answer(self, number: int) -> None:
        if self._notice:
            self._mend(*self._notice.other_answers[number])

    def _mend(self, offer: str, mend: Callable[[Project], Project]) -> None:
        self._document.edit(offer, mend(self._document.project))

    def _go_to_place(self) -> None:
        if self._notice:
            self.place_chosen.emit(self._notice.place)

    def _refresh(self) -> None:
        if not (evaluation := self._results.current):
            return  # it stays as it is while an edit is being simulated
        notice = next((n for n in evaluation.notices if n.offer not in self._dismissed), None)
        self._notice = notice
        if not notice:
            self.tell("")
            return
        self.tell(notice.text, notice.offer, partial(self._mend, notice.offer, notice.mend))
        offers = dict(enumerate(offer for offer, _ in notice.other_answers))
        for number, button in enumerate(self.answers):
            button.setText(offers.get(number, ""))
            button.setVisible(number in offers)
        self.one_by_one.setVisible(notice.place is not None)
