"""What a search has to say beside its plan: what booking slots saves, what changing jobs adds to
that, and what its own rules cost."""

from itertools import pairwise
from typing import NamedTuple

from railplanner.analysis.wording import Wording, signed
from railplanner.model import Figures, Project, Run
from railplanner.model.results import SearchRule
from railplanner.text import format_percent, tr, trn


class Step(NamedTuple):
    """`gain` is over the step before, and `change` says the same in words."""

    label: str
    total: float
    gain: float
    change: str


def steps_to(run: Run, project: Project, baseline: Figures) -> list[Step]:
    """None at all if the search took no such steps, or took them from another baseline."""
    if not (run.steps and run.steps.baseline == baseline and project.has_prices):
        return []
    words, figures = Wording.of(project), (baseline, run.steps.slots_booked, run.figures)
    gains = [round(old.present_value - new.present_value, 2) for old, new in pairwise(figures)]
    slots, jobs = (_change(words, gain, baseline.present_value) for gain in gains)
    last = tr("Jobs changed too")
    if (more := run.figures.reassignments - baseline.reassignments) > 0:
        last = trn("Jobs changed too, {count} time", "Jobs changed too, {count} times", more)
    first = tr("Baseline") if project.baseline else tr("Fixed assignment")
    return [
        Step(first, baseline.present_value, 0, ""),
        Step(tr("Slots booked"), figures[1].present_value, gains[0], slots),
        Step(last, figures[2].present_value, gains[1], jobs),
    ]


def _change(words: Wording, gain: float, total: float) -> str:
    if not gain:
        return tr("no change")
    amount = signed(words.rough_money(abs(gain)), gain > 0)
    return f"{amount} ({format_percent(abs(gain) / total, 1)})" if total > 0 else amount


def discarded_in_words(run: Run, words: Wording) -> str:
    if not run.discarded:
        return ""
    amount = words.rough_money(run.discarded.amount)
    return {
        SearchRule.YEAR_AFTER: tr(
            "The search discarded a plan that costs {amount} less, because it leaves more waiting "
            "or hire than the baseline for the year after the horizon. A longer search may find "
            "one that does not.",
            amount=amount,
        ),
        SearchRule.FEW_CHANGES: tr(
            "The search discarded a plan that costs {amount} less, because it changes jobs too "
            "often.",
            amount=amount,
        ),
        SearchRule.UNPRICED_JOBS: tr(
            "The search discarded a plan that costs {amount} less, because it leaves jobs without "
            "a hire price unrun on more days than the baseline.",
            amount=amount,
        ),
    }[run.discarded.rule]
