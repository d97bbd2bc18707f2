"""The report's page, fonts, paragraphs and tables."""

from collections.abc import Mapping, Sequence
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor, Whiter, white
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import Paragraph, Table

from railplanner.analysis.forecasting import parts_of, shade_of
from railplanner.files.report.fonts import BOLD, FONT, needs_other_fonts, runs, width_of

PAGE = landscape(A4)
MARGIN = 40
WIDTH = PAGE[0] - 2 * MARGIN - 12

INK, MUTED, RULE, TINT = (HexColor(code) for code in ("#1F2933", "#616E7C", "#D5DBE1", "#F2F5F8"))


def _style(size: float, font: str = FONT, **more: Any) -> ParagraphStyle:
    return ParagraphStyle(
        "", fontName=font, fontSize=size, leading=size * 1.35, **{"textColor": INK} | more
    )


TITLE = _style(20, BOLD, spaceAfter=4)
HEADING = _style(13, BOLD, spaceBefore=14, spaceAfter=6, keepWithNext=True)
LEAD = _style(11, spaceBefore=8, spaceAfter=6)
NOTE = _style(8.5, textColor=MUTED, spaceBefore=2, spaceAfter=6)
INTRO = _style(8.5, textColor=MUTED, spaceAfter=6, keepWithNext=True)
_CELL_SIZE = 8.5


def text(content: str, style: ParagraphStyle = NOTE) -> Any:
    """A paragraph in which nothing is markup."""
    pieces = (
        escape(piece) if font == FONT else f'<font name="{font}">{escape(piece)}</font>'
        for font, piece in runs(content)
    )
    return Paragraph("".join(pieces), style)


def shortened(content: str, width: float, size: float) -> str:
    if width_of(content, size) <= width:
        return content
    while content and width_of(content + "…", size) > width:
        content = content[:-1]
    return content + "…"


def _cell(content: str, style: ParagraphStyle, wraps: bool = False) -> Any:
    """Plain text is much quicker, but has only one font."""
    return text(content, style) if wraps or needs_other_fonts(content) else content


def table(
    headers: Sequence[str], rows: Sequence[Sequence[str]], left: int = 1, total: bool = False
) -> Any:
    """The first `left` columns are text, and wrap if they must; the others are numbers."""
    natural = [
        max(width_of(cell, _CELL_SIZE, BOLD) for cell in column) + 14
        for column in zip(headers, *rows, strict=True)
    ]
    widths = [min(width, WIDTH / 3) for width in natural]
    scale = WIDTH / sum(widths)
    size = _CELL_SIZE * min(scale, 1)
    styles = [
        _style(size, alignment=TA_LEFT if n < left else TA_RIGHT) for n in range(len(headers))
    ]
    cells = [
        [_cell(cell, styles[n], natural[n] > widths[n]) for n, cell in enumerate(row)]
        for row in (headers, *rows)
    ]
    commands: list[Any] = [
        ("FONT", (0, 0), (-1, -1), FONT, size),
        ("FONT", (0, 0), (-1, 0), BOLD, size),
        ("TEXTCOLOR", (0, 0), (-1, -1), INK),
        ("ALIGN", (left, 0), (-1, -1), "RIGHT"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, MUTED),
        ("ROWBACKGROUNDS", (0, 1), (-1, -1), [white, TINT]),
        ("TOPPADDING", (0, 0), (-1, -1), 2.5),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 2.5),
    ]
    if total:
        commands += [
            ("FONT", (0, -1), (-1, -1), BOLD, size),
            ("LINEABOVE", (0, -1), (-1, -1), 0.8, MUTED),
        ]
    widths = [width * min(scale, 1.6) for width in widths]
    return Table(
        cells, widths, style=commands, repeatRows=1, hAlign="LEFT", spaceBefore=6, spaceAfter=8
    )


def grid(
    headers: Sequence[str], rows: Sequence[Sequence[str]], totals: int, shades: Mapping[str, str]
) -> Any:
    """Names down the side and even columns of short words, the last rows being `totals`.
    A cell that names a key of `shades` gets that colour."""
    size, first = 6.5, 78
    width = (WIDTH - first) / max(len(headers) - 1, 12)
    commands: list[Any] = [
        ("FONT", (0, 0), (-1, -1), FONT, size),
        ("FONT", (0, 0), (-1, 0), BOLD, size),
        ("FONT", (0, -totals), (-1, -1), BOLD, size),
        ("TEXTCOLOR", (0, 0), (-1, -1), INK),
        ("ALIGN", (1, 0), (-1, -1), "CENTER"),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("GRID", (0, 0), (-1, -1), 0.3, RULE),
        ("LINEABOVE", (0, -totals), (-1, -totals), 0.8, MUTED),
        *((f"{side}PADDING", (0, 0), (-1, -1), 1.1) for side in ("TOP", "BOTTOM", "LEFT", "RIGHT")),
    ]
    cells, plain, centred = [list(headers)], _style(size), _style(size, alignment=TA_CENTER)
    for number, (name, *row) in enumerate(rows, 1):
        lines = (
            "\n".join(shortened(part, width - 1, size) for part in parts_of(cell)) for cell in row
        )
        own = (_cell(line, centred) for line in lines)
        cells.append([_cell(shortened(name, first - 4, size), plain), *own])
        for place, cell in enumerate(row if number <= len(rows) - totals else (), 1):
            if code := shade_of(cell, shades):
                commands.append(
                    ("BACKGROUND", (place, number), (place, number), Whiter(HexColor(code), 0.45))
                )
    return Table(
        cells, [first] + [width] * (len(headers) - 1), style=commands, repeatRows=1, hAlign="LEFT"
    )
