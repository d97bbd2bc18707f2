"""Lays out pages, each with a footer."""

import io
from typing import Any

from reportlab.platypus import SimpleDocTemplate

from railplanner import __version__
from railplanner.files.report import fonts, style
from railplanner.text import tr


def pdf_of(story: list[Any], title: str, subject: str) -> bytes:
    def footer(canvas: Any, document: Any) -> None:
        canvas.setFillColor(style.MUTED)
        line = canvas.beginText(style.MARGIN + 6, 22)
        for font, piece in fonts.runs(style.shortened(subject, 550, 7.5)):
            line.setFont(font, 7.5)
            line.textOut(piece)
        canvas.drawText(line)
        canvas.setFont(fonts.FONT, 7.5)
        page = tr("RailPlanner {version} · page {page}", version=__version__, page=document.page)
        canvas.drawRightString(style.PAGE[0] - style.MARGIN - 6, 22, page)

    out = io.BytesIO()
    margins = {f"{side}Margin": style.MARGIN for side in ("left", "right", "top", "bottom")}
    document = SimpleDocTemplate(
        out, pagesize=style.PAGE, title=title, author="", creator="RailPlanner", **margins
    )
    document.build(story, onFirstPage=footer, onLaterPages=footer)
    return out.getvalue()
