"""Puts the report together."""

import io
from typing import Any

from reportlab.platypus import PageBreak, SimpleDocTemplate

from railplanner import __version__
from railplanner.analysis.compare.variants import compare_variants
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import Wording
from railplanner.files.report import fonts, sections, style
from railplanner.files.report.first_page import first_page
from railplanner.files.report.inputs import inputs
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

    def footer(canvas: Any, document: Any) -> None:
        canvas.setFillColor(style.MUTED)
        line = canvas.beginText(style.MARGIN + 6, 22)
        for font, piece in fonts.runs(style.shortened(f"{name} · {run.name}", 550, 7.5)):
            line.setFont(font, 7.5)
            line.textOut(piece)
        canvas.drawText(line)
        canvas.setFont(fonts.FONT, 7.5)
        page = tr("RailPlanner {version} · page {page}", version=__version__, page=document.page)
        canvas.drawRightString(style.PAGE[0] - style.MARGIN - 6, 22, page)

    out = io.BytesIO()
    margins = {f"{side}Margin": style.MARGIN for side in ("left", "right", "top", "bottom")}
    document = SimpleDocTemplate(
        out, pagesize=style.PAGE, title=name, author="", creator="RailPlanner", **margins
    )
    document.build(story, onFirstPage=footer, onLaterPages=footer)
    return out.getvalue()
