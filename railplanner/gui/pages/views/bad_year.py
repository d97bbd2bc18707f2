"""The two percentages of a bad year."""

from PySide6.QtCore import QObject

from railplanner.gui.pages.editors.fields import percent_box
from railplanner.gui.project.results import Results


class BadYear(QObject):
    """They follow the fleet's own errors, each until the planner types another figure."""

    def __init__(self, results: Results) -> None:
        super().__init__(results)
        self._results, self._proposed = results, results.errors[:2]
        self.variation, self.drift = map(percent_box, self._proposed)
        results.changed.connect(self._propose)

    def _propose(self) -> None:
        boxes, errors = (self.variation, self.drift), self._results.errors[:2]
        for box, old, new in zip(boxes, self._proposed, errors, strict=True):
            if box.value() == old:
                box.setValue(new)
        self._proposed = errors
