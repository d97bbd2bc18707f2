"""The way from the baseline to a plan, in one row."""

from collections.abc import Sequence

from PySide6.QtWidgets import QFrame, QWidget

from railplanner.analysis.explain.steps import Step
from railplanner.analysis.wording import Wording
from railplanner.gui import widgets
from railplanner.text import tr

_WIDTHS = 2, 3, 3


class _StepCard(QFrame):
    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self.title, self.total = widgets.label(role="muted"), widgets.label(role="strong")
        self.change = widgets.line()
        bottom = widgets.row(self.total, self.change, grow=self.change)
        self.setLayout(widgets.column(self.title, bottom, margin=6, spacing=0))

    def fill(self, step: Step, words: Wording) -> None:
        self.title.setText(step.label)
        self.total.setText(words.rough_money(step.total))
        self.total.setToolTip(widgets.tip(words.money(step.total)))
        self.change.setText(step.change)
        widgets.set_role(self.change, "good" if step.gain > 0 else "bad" if step.gain else "muted")
        self.setAccessibleName(f"{step.label}: {self.total.text()} {step.change}")


class SavingSteps(QFrame):
    def __init__(self) -> None:
        super().__init__()
        first, second, third = self.cards = [_StepCard() for _ in _WIDTHS]
        second.setToolTip(
            widgets.tip(
                tr(
                    "The best plan that was found with no other jobs than the baseline's. To get "
                    "such a plan, tick “Keep the jobs” under Runs."
                )
            )
        )
        arrows = [widgets.label("→", "muted") for _ in range(2)]
        grow: dict[QWidget, int] = dict(zip(self.cards, _WIDTHS, strict=True))
        self.setLayout(widgets.row(first, arrows[0], second, arrows[1], third, grow=grow))
        self.hide()

    def show_steps(self, steps: Sequence[Step], words: Wording) -> None:
        self.setVisible(bool(steps))
        for card, step in zip(self.cards, steps, strict=False):
            card.fill(step, words)
