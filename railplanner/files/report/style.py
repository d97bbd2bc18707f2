"""The report's page, fonts, paragraphs and tables."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from operator import gt
from typing import Any
from xml.sax.saxutils import escape

from reportlab.lib.colors import HexColor, Whiter, white
from reportlab.lib.enums import TA_CENTER, TA_LEFT, TA_RIGHT
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.platypus import CondPageBreak, Paragraph, Table

from railplanner.analysis.forecasts import parts_of, shade_of
from railplanner.analysis.listing import Listing
from railplanner.analysis.wording import Wording
from railplanner.files.report.fonts import BOLD, FONT, needs_other_fonts, runs, width_of
from railplanner.text import tr
from railplanner.text.phrases import in_two_lines

PAGE = landscape(A4)
MARGIN = 40
WIDTH = PAGE[0] - 2 * MARGIN - 12

HEIGHT = PAGE[1] - 2 * MARGIN - 12
_GAP = 20
HALF = (WIDTH - _GAP) / 2

INK, MUTED, RULE, TINT = (HexColor(code) for code in ("#1F2933", "#616E7C", "#D5DBE1", "#F2F5F8"))
CHANGED = HexColor("#FCE9B0")


def _style(size: float, font: str = FONT, **more: Any) -> ParagraphStyle:
    return ParagraphStyle(
        "", fontName=font, fontSize=size, leading=size * 1.35, **{"textColor": INK} | more
    )


TITLE = _style(20, BOLD, spaceAfter=4)
SMALL_TITLE = _style(16, BOLD, spaceAfter=2)
HEADING = _style(12, BOLD, spaceBefore=11, spaceAfter=4)
LEAD = _style(11, spaceBefore=8, spaceAfter=6)
NOTE = _style(8.5, textColor=MUTED, spaceBefore=2, spaceAfter=6)
BODY = _style(9, spaceAfter=2.5)
_MOST_ROWS = 24
_CELL_SIZE = 8.5


def text(content: str, style: ParagraphStyle = NOTE) -> Any:
    """A paragraph in which nothing is markup."""
    pieces = (
        escape(piece) if font == FONT else f'<font name="{font}">{escape(piece)}</font>'
        for font, piece in runs(content)
    )
    return Paragraph("".join(pieces), style)


def heading(content: str, room: float = 70) -> Iterator[Any]:
    """It starts a new page unless there is so much room under it."""
    yield CondPageBreak(room + 35)
    yield text(content, HEADING)


def side_by_side(left: list[Any], right: list[Any], share: float = 0.5) -> Any:
    commands = [
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), 0) for side in ("LEFT", "RIGHT")),
        ("RIGHTPADDING", (0, 0), (0, 0), _GAP),
    ]
    widths = [share * WIDTH, (1 - share) * WIDTH]
    return Table([[left or "", right or ""]], widths, style=commands, hAlign="LEFT")


def tiles(figures: Iterable[tuple[str, str, str]]) -> Any:
    """A row of headline figures, each a label, a value and a change."""
    looks = _style(8.5, textColor=MUTED), _style(12, BOLD), _style(8.5)
    cells = [list(map(text, figure, looks)) for figure in figures]
    commands = [
        ("BACKGROUND", (0, 0), (-1, -1), TINT),
        ("LINEAFTER", (0, 0), (-2, -1), 6, white),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        *((f"{side}PADDING", (0, 0), (-1, -1), 7) for side in ("TOP", "BOTTOM")),
        ("LEFTPADDING", (0, 0), (-1, -1), 10),
    ]
    widths = [WIDTH / len(cells)] * len(cells)
    return Table([cells], widths, style=commands, hAlign="LEFT", spaceBefore=4, spaceAfter=10)


def listing_table(listing: Listing, width: float = WIDTH, most: int = _MOST_ROWS) -> Iterator[Any]:
    """Its first rows. The columns before the first that has a number are text."""
    rows = list(listing.shown_rows())
    numbers = (n for row in rows for n, cell in enumerate(row) if isinstance(cell, int | float))
    cells = [[Wording.cell(cell)[:300] for cell in row] for row in rows[:most]]
    yield table(listing.labels, cells, min(numbers, default=len(listing.labels)), width=width)
    if len(rows) > most:
        yield text(tr("These are the first {most} of {rows}.", most=most, rows=len(rows)))


def shortened(content: str, width: float, size: float) -> str:
    if width_of(content, size) <= width:
        return content
    while content and width_of(content + "…", size) > width:
        content = content[:-1]
    return content + "…"


def _cell(content: str, style: ParagraphStyle, wraps: bool = False) -> Any:
    """Plain text is much quicker, but has only one font."""
    return text(content, style) if wraps or needs_other_fonts(content) else content


def _letters(size: float, bold: Iterable[int]) -> Iterator[Any]:
    yield "FONT", (0, 0), (-1, -1), FONT, size
    yield "TEXTCOLOR", (0, 0), (-1, -1), INK
    yield from (("FONT", (0, row), (-1, row), BOLD, size) for row in (0, *bold))


def _widths(headers: Sequence[str], rows: Sequence[Sequence[str]]) -> list[float]:
    return [
        max(width_of(text, _CELL_SIZE, BOLD) for text in (*header.split("\n"), *cells)) + 14
        for header, *cells in zip(headers, *rows, strict=True)
    ]


def table(
    headers: Sequence[str],
    rows: Sequence[Sequence[str]],
    left: int = 1,
    bold: Sequence[int] = (),
    width: float = WIDTH,
    widest: float = WIDTH / 3,
) -> Any:
    """The first `left` columns are text, and wrap if they must; the others are numbers. The rows in
    `bold` count from 1."""
    natural = _widths(headers, rows)
    if sum(min(each, widest) for each in natural) > width:
        headers = list(map(in_two_lines, headers))
        natural = _widths(headers, rows)
    widths = [min(each, widest) for each in natural]
    scale = width / sum(widths)
    size = _CELL_SIZE * min(scale, 1)
    styles = [
        _style(size, alignment=TA_LEFT if n < left else TA_RIGHT) for n in range(len(headers))
    ]
    cells = [
        [_cell(cell, styles[n], natural[n] > widths[n]) for n, cell in enumerate(row)]
        for row in rows
    ]
    heads = (ParagraphStyle("", each, fontName=BOLD) for each in styles)
    cells.insert(0, [*map(_cell, headers, heads, map(gt, natural, widths))])
    commands = [
        *_letters(size, bold),
        ("ALIGN", (left, 0), (-1, -1), "RIGHT"),
        ("VALIGN", (0, 0), (-1, -1), "TOP"),
        ("LINEBELOW", (0, 0), (-1, 0), 0.8, MUTED),
        ("ROWBACKGROUNDS", (0, 1), (-1, -1), [white, TINT]),
        *((f"{side}PADDING", (0, 0), (-1, -1), 2) for side in ("TOP", "BOTTOM")),
    ]
    widths = [each * min(scale, 2.2) for each in widths]
    return Table(
        cells, widths, style=commands, repeatRows=1, hAlign="LEFT", spaceBefore=6, spaceAfter=8
    )


def grid(
    headers: Sequence[str],
    rows: Sequence[Sequence[str]],
    totals: int,
    shades: Mapping[str, str],
    size: float = 6.5,
) -> Any:
    """Names down the side and even columns of short words, the last rows being `totals`.
    A cell that names a key of `shades` gets that colour."""
    first = min(max([78, *(width_of(row[0], size) + 5 for row in rows)]), WIDTH / 4)
    width = (WIDTH - first) / max(len(headers) - 1, 12)
    commands = [
        ("ALIGN", (1, 0), (-1, -1), "CENTER"),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("GRID", (0, 0), (-1, -1), 0.3, RULE),
        *_letters(size, range(-totals, 0)),
        *([("LINEABOVE", (0, -totals), (-1, -totals), 0.8, MUTED)] if totals else []),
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
                shade = Whiter(HexColor(code), 0.45)
                commands.append(("BACKGROUND", (place, number), (place, number), shade))
    widths = [first] + [width] * (len(headers) - 1)
    return Table(cells, widths, style=commands, repeatRows=1, hAlign="LEFT")
