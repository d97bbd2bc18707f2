"""Puts a hand-out together."""

from typing import Any

from reportlab.platypus import KeepInFrame, PageBreak

from railplanner.analysis.bay_plans import bay_plans
from railplanner.analysis.past.since_agreed import SinceAgreed
from railplanner.files.handouts import Reader
from railplanner.files.handouts.dispatcher import for_dispatcher
from railplanner.files.handouts.management import for_management
from railplanner.files.handouts.workshop import for_workshop
from railplanner.files.report import style
from railplanner.files.report.pdf import pdf_of
from railplanner.model import Month
from railplanner.model.edits.what_if import workshop_named
from railplanner.simulation import Outcome
from railplanner.text import sentences, tr


def build(outcome: Outcome, reader: Reader, workshop: str | None, month: Month) -> bytes:
    since, name = SinceAgreed(outcome), outcome.project.name or tr("Fleet plan")
    if reader is Reader.WORKSHOP:
        workshop_named(outcome.project, None)  # for its complaint if there is none
        pages = [for_workshop(since, plan) for plan in bay_plans(outcome, workshop)]
    elif reader is Reader.DISPATCHER:
        pages = [for_dispatcher(since, month)]
    else:
        pages = [for_management(since)]
    story: list[Any] = []
    for title, parts in pages:
        top = (
            style.text(title, style.SMALL_TITLE),
            style.text(sentences(since.status, since.legend), style.BODY),
        )
        # It is made smaller if it would not fit.
        story += PageBreak(), KeepInFrame(style.WIDTH, style.HEIGHT, [*top, *parts], "shrink")
    return pdf_of(story[1:], f"{name}: {pages[0][0]}", name)
