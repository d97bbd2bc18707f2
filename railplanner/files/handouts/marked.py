"""Tables whose changed rows stand out, in colour and also in print."""

from collections.abc import Sequence
from datetime import timedelta
from typing import Any, NamedTuple

from railplanner.analysis.past.since_agreed import VisitNews
from railplanner.analysis.wording import Wording
from railplanner.files.report import style
from railplanner.text import tr

MARK = "►"
Page = tuple[str, list[Any]]  # a title, and what stands under it


class Row(NamedTuple):
    cells: tuple[object, ...]
    change: str = ""
    is_marked: bool = False
    is_minor: bool = False  # the first to be left out


def visit_row(
    cells: tuple[object, ...],
    news: VisitNews | None,
    is_heavy: bool,
    transfer: timedelta = timedelta(),
) -> Row:
    change = news.from_before(transfer) if news else ""
    return Row(cells, change, bool(news and news.is_marked), not is_heavy)


def fitting(rows: Sequence[Row], most: int) -> tuple[list[Row], list[Any]]:
    """Those that there is room for, in their order, and a note if any are left out."""
    ranks = sorted(range(len(rows)), key=lambda n: (not rows[n].is_marked, rows[n].is_minor))
    note = tr(
        "These are {most} of {rows}, with the changed ones taken first. The plan's export has all.",
        most=most,
        rows=len(rows),
    )
    return [rows[n] for n in sorted(ranks[:most])], [style.text(note)] if rows[most:] else []


def marked_table(headers: Sequence[str], rows: Sequence[Row], width: float) -> Any:
    cells = [[Wording.cell(cell)[:60] for cell in row.cells] for row in rows]
    used = [n for n in range(len(headers)) if any(own[n] for own in cells)]
    headers, cells = [headers[n] for n in used], [[own[n] for n in used] for own in cells]
    if any(row.change for row in rows):
        headers = (*headers, tr("What changed"))
        for own, row in zip(cells, rows, strict=True):
            own.append(f"{MARK} {row.change}" if row.is_marked else row.change)
    table = style.table(headers, cells, len(headers), width=width, widest=width / 2.5)
    places = (n for n, row in enumerate(rows, 1) if row.is_marked)
    table.setStyle([("BACKGROUND", (0, n), (-1, n), style.CHANGED) for n in places])
    return table


def section(
    title: str, headers: Sequence[str], rows: Sequence[Row], most: int, if_empty: str
) -> list[Any]:
    """Half a page wide."""
    shown, note = fitting(rows, most)
    body = marked_table(headers, shown, style.HALF) if rows else style.text(if_empty, style.BODY)
    return [style.text(title, style.HEADING), body, *note]
