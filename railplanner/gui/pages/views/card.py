"""One headline figure, with its change from the baseline."""

from PySide6.QtWidgets import QFrame

from railplanner.analysis.outlook import Measure
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.model import Figures
from railplanner.text import format_number, tr


class Card(QFrame):
    def __init__(self, measure: Measure) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._measure = measure
        self.value, self.change = widgets.label(role="figure"), widgets.label()
        self.before = widgets.label(role="muted")
        top = widgets.row(widgets.label(measure.label, "muted"), None, self.change)
        bottom = widgets.row(self.value, None, self.before)
        self.setLayout(widgets.column(top, bottom, margin=8, spacing=0))

    def fill(self, words: Wording, figures: Figures, baseline: Figures | None) -> None:
        measure = self._measure
        self.value.setText(words.measure(measure, measure.of(figures), roughly=True))
        self.change.setText(words.change(measure, figures, baseline, True) if baseline else "")
        gain = round(measure.gain(figures, baseline), 2) if baseline else 0
        widgets.set_role(self.change, "good" if gain > 0 else "bad" if gain else "muted")
        exact = [words.measure(measure, measure.of(figures))]
        self.before.setText("")
        if baseline:
            before = measure.of(baseline)
            if measure.unit != "money":  # for which there is no room
                is_share = measure.more_is_better
                said = words.measure(measure, before, True) if is_share else format_number(before)
                self.before.setText(tr("baseline {figure}", figure=said))
            exact.append(tr("Baseline: {figure}", figure=words.measure(measure, before)))
        self.setToolTip(widgets.tip("\n".join(exact)))
        self.setAccessibleName(f"{measure.label}: {self.value.text()} {self.change.text()}")
