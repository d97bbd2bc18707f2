"""The report's first page, which holds all that a decision needs."""

from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.platypus import KeepInFrame

from railplanner.analysis.compare.variants import Case
from railplanner.analysis.explain.causes import saving_by_cause, steps_of
from railplanner.analysis.explain.findings import findings, left_out, short_list
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording, baseline_in_words, budget_title, left_out_in_words
from railplanner.files.report import charts
from railplanner.files.report.style import (
    BODY,
    HALF,
    HEADING,
    HEIGHT,
    LEAD,
    TITLE,
    WIDTH,
    side_by_side,
    text,
    tiles,
)
from railplanner.model import Run
from railplanner.simulation import Outcome
from railplanner.text.phrases import counted

_TILES = "total_cost", "availability_days", "hire_days", "waiting_days", "overload_days"
_MOST_FINDINGS, _MOST_VARIANTS = 5, 4


def first_page(
    name: str,
    run: Run,
    plans: tuple[Outcome, Outcome],
    cases: Sequence[Case],
    sensitivity: Sensitivity | None,
    warnings: Sequence[str],
) -> Any:
    outcome, baseline = plans
    project, ours, theirs = outcome.project, outcome.figures, baseline.figures
    words = Wording.of(project)
    measures = [m for m in words.measures if m.key in (*_TILES, "reassignments")]
    story = [
        text(name, TITLE),
        text(
            f"Plan “{run.name}” for {len(project.vehicles):,} vehicles and "
            f"{len(project.job_names):,} jobs, {project.start} to {project.last_month}. "
            f"{project.notes[:600]}"
        ),
        text(words.saving(ours, theirs), LEAD),
        tiles(
            (m.label, words.measure(m, m.of(ours), True), words.change(m, ours, theirs, True))
            for m in measures
        ),
        side_by_side(
            [*_causes(outcome, baseline, words), *_variants(cases, words)],
            [*_demands(outcome), *_risks(sensitivity, words), *_findings(outcome)],
        ),
        text(f"{baseline_in_words(project)} {left_out_in_words(project)}"),
        *map(text, warnings),
    ]
    return KeepInFrame(WIDTH, HEIGHT, story, mode="shrink")


def _causes(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    if parts := saving_by_cause(outcome, baseline):
        unit = words.currency if words.has_prices else "days available"
        yield text(f"Where the saving comes from, in {unit}", HEADING)
        yield charts.waterfall_chart(steps_of(parts), words, HALF)
    else:
        yield text(budget_title(outcome.project), HEADING)
        yield charts.budget_chart(outcome, baseline, HALF, 220)


def _variants(cases: Sequence[Case], words: Wording) -> Iterator[Any]:
    if len(cases) > 1 and (main := cases[0].figures):
        yield text("What if", HEADING)
        measures = words.measures[0], *(m for m in words.measures if m.key == "hire_days")
        for case in cases[1 : 1 + _MOST_VARIANTS]:
            changes = (
                f"{m.label.lower()} {words.change(m, case.figures, main, True)}"
                for m in measures
                if case.figures
            )
            caveat = "" if case.run else f" ({case.plan_in_words})"
            yield text(f"{case.name}: {', '.join(changes)}{caveat}", BODY)


def _demands(outcome: Outcome) -> Iterator[Any]:
    figures, soon = outcome.figures, min(outcome.project.months, 12)
    end = (outcome.project.start + soon).first_day
    early = sum(booking.day < end for booking in outcome.plan.bookings)
    yield text("What it asks for", HEADING)
    if not (figures.reassignments or outcome.plan.bookings):
        yield text("No vehicle changes job, and no visit is brought forward.", BODY)
        return
    yield text(
        f"{counted(figures.reassignments, 'reassignment')}, and "
        f"{counted(len(outcome.plan.bookings), 'visit')} brought forward. Of these, "
        f"{int(outcome.reassigned[:, :soon].sum()):,} and {early:,} are in the first "
        f"{counted(soon, 'month')}.",
        BODY,
    )


def _risks(result: Sensitivity | None, words: Wording) -> Iterator[Any]:
    yield text("How sure it is", HEADING)
    untested = (
        "These figures hold if all goes as planned. The plan has not been tested in a bad year."
    )
    yield text(result.in_words(words) if result else untested, BODY)


def _findings(outcome: Outcome) -> Iterator[Any]:
    found = findings(outcome)
    shown = short_list(found, _MOST_FINDINGS)
    yield text("Worth a look", HEADING)
    yield from (text(f"• {finding.text}.", BODY) for finding in shown)
    yield text(left_out(found, shown) if shown else "Nothing stands out in this plan.")
