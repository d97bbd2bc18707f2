"""Puts the report together."""

from reportlab.platypus import PageBreak

from railplanner.analysis.compare.variants import compare_variants
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording
from railplanner.files.report import sections
from railplanner.files.report.first_page import first_page
from railplanner.files.report.inputs import inputs
from railplanner.files.report.pdf import pdf_of
from railplanner.model import Project, Run
from railplanner.simulation import simulate
from railplanner.text import tr


def build(
    project: Project, run: Run, sensitivity: Sensitivity | None, warnings: list[str]
) -> bytes:
    outcome, baseline = simulate(project, run.plan), simulate(project)
    words, name = Wording.of(project), project.name or tr("Fleet plan")
    cases = compare_variants(project) if project.variants else []
    story = [
        first_page(name, run, (outcome, baseline), cases, sensitivity, warnings),
        PageBreak(),
        *sections.figures(run, outcome, baseline, words),
        *sections.by_year(outcome, baseline, sensitivity),
        *sections.variants(project, cases, words),
        *(sections.scenarios(sensitivity, project.start, words) if sensitivity else ()),
        *sections.shortage(outcome, baseline),
        *sections.workshops(outcome, baseline),
        *sections.after_horizon(outcome, baseline, words),
        *sections.timeline(outcome),
        *sections.visits_by_month(outcome),
        *sections.exceptions(outcome),
        *inputs(project, words),
    ]
    return pdf_of(story, name, f"{name} · {run.title}")
