"""The report's first page, which holds all that a decision needs."""

from collections.abc import Iterator, Sequence
from typing import Any

from reportlab.platypus import KeepInFrame

from railplanner.analysis.budget_sheet import budget_title
from railplanner.analysis.compare.variants import Case
from railplanner.analysis.explain.causes import saving_by_cause, steps_of
from railplanner.analysis.explain.findings import findings, left_out, short_list
from railplanner.analysis.explain.steps import discarded_in_words, steps_to
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording, baseline_in_words, left_out_in_words, verdict
from railplanner.files.report import charts, style
from railplanner.files.report.style import BODY, HALF, HEADING, side_by_side, text, tiles
from railplanner.model import Run
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr, trn

_TILES = "availability_days", "hire_days", "waiting_days", "overload_days"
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
    subject = tr(
        "Plan “{name}” for {vehicles} and {jobs}, {first} to {last}.",
        name=run.title,
        vehicles=trn("{count} vehicle", "{count} vehicles", len(project.vehicles)),
        jobs=trn("{count} job", "{count} jobs", len(project.job_names)),
        first=project.start,
        last=project.last_month,
    )
    story = [
        text(name, style.TITLE),
        text(sentences(subject, project.notes[:600])),
        text(verdict(project, ours, theirs), style.LEAD),
        *_steps(run, baseline, words),
        tiles(
            (m.label, words.measure(m, m.of(ours), True), words.change(m, ours, theirs, True))
            for m in words.measures_of(words.total, *_TILES, "reassignments")
        ),
        side_by_side(
            [*_causes(outcome, baseline, words), *_variants(cases, words)],
            [*_demands(outcome), *_risks(sensitivity, words), *_findings(outcome)],
        ),
        text(sentences(baseline_in_words(project), left_out_in_words(project))),
        *map(text, warnings),
    ]
    return KeepInFrame(style.WIDTH, style.HEIGHT, story, mode="shrink")


def _steps(run: Run, baseline: Outcome, words: Wording) -> Iterator[Any]:
    if steps := steps_to(run, baseline.project, baseline.figures):
        yield tiles((step.label, words.rough_money(step.total), step.change) for step in steps)
    if discarded := discarded_in_words(run, words):
        yield text(discarded, BODY)


def _causes(outcome: Outcome, baseline: Outcome, words: Wording) -> Iterator[Any]:
    if gains := saving_by_cause(outcome, baseline):
        in_money = tr("Where the saving comes from, in {currency}", currency=words.currency)
        in_time = tr("Where the saving comes from, in days available")
        yield text(in_money if words.has_prices else in_time, HEADING)
        yield charts.waterfall_chart(steps_of(gains), HALF)
    else:
        yield text(budget_title(outcome.project), HEADING)
        yield charts.budget_chart(outcome, baseline, HALF, 220)


def _variants(cases: Sequence[Case], words: Wording) -> Iterator[Any]:
    if len(cases) > 1 and (main := cases[0].figures):
        yield text(tr("What if"), HEADING)
        measures = words.measures[0], *words.measures_of("hire_days")
        for case in cases[1 : 1 + _MOST_VARIANTS]:
            changes = words.changes(measures, case.figures, main) if case.figures else ()
            caveat = "" if case.run else f" ({case.plan_in_words})"
            pays = case.appraisal.in_words(words) if case.appraisal else ""
            yield text(sentences(f"{case.name}: {', '.join(changes)}{caveat}.", pays), BODY)


def _demands(outcome: Outcome) -> Iterator[Any]:
    figures, soon = outcome.figures, min(outcome.project.months, 12)
    end = (outcome.project.start + soon).first_day
    early = sum(booking.day < end for booking in outcome.plan.bookings)
    yield text(tr("What it asks for"), HEADING)
    if not (figures.reassignments or outcome.plan.bookings):
        yield text(tr("No vehicle changes job, and no visit is brought forward."), BODY)
        return
    changes = trn("{count} reassignment", "{count} reassignments", figures.reassignments)
    demands = trn(
        "{changes}, and {count} visit brought forward.",
        "{changes}, and {count} visits brought forward.",
        len(outcome.plan.bookings),
        changes=changes,
    )
    near = trn(
        "Of these, {changes} and {visits} are in the first month.",
        "Of these, {changes} and {visits} are in the first {count} months.",
        soon,
        changes=outcome.reassigned[:, :soon].sum(),
        visits=early,
    )
    yield text(sentences(demands, near), BODY)


def _risks(result: Sensitivity | None, words: Wording) -> Iterator[Any]:
    yield text(tr("How sure it is"), HEADING)
    untested = tr(
        "These figures hold if all goes as planned. The plan has not been tested in a bad year."
    )
    yield text(result.in_words(words) if result else untested, BODY)


def _findings(outcome: Outcome) -> Iterator[Any]:
    found = findings(outcome)
    shown = short_list(found, _MOST_FINDINGS)
    yield text(tr("Worth a look"), HEADING)
    yield from (text(f"• {finding.text}.", BODY) for finding in shown)
    yield text(left_out(found, shown) if shown else tr("Nothing stands out in this plan."))
