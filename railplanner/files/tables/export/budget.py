"""The budget as a workbook that can go to finance as it is."""

from pathlib import Path
from typing import Any

import numpy as np

from railplanner.analysis import plan_tables
from railplanner.analysis.budget_sheet import LEFT, BudgetSheet, Line, Role, budget_sheet, rows_of
from railplanner.analysis.risk.sensitivity import Sensitivity
from railplanner.analysis.wording import baseline_in_words
from railplanner.files.atomic import write_file
from railplanner.files.tables.export.csv_file import STANDARD, CsvStyle, OutTable, csv_bytes
from railplanner.files.tables.export.workbook import HEADER, add_tables, book_bytes
from railplanner.simulation import Outcome, simulate

_HEADER_ROW = 3
_LETTERS_IN_A_LINE = 110
_AMOUNT, _SHORTFALL = "#,##0", "#,##0;[Red]-#,##0"  # not translated
_LOOKS: dict[Role, dict[str, Any]] = {
    Role.PART: {},
    Role.SUM: {"bold": True, "top": 1, "bg_color": "#F2F2F2"},
    Role.FIRST: {"top": 1},
    Role.FURTHER: {},
}


def export_budget(
    outcome: Outcome,
    target: str | Path,
    sensitivity: Sensitivity | None = None,
    style: CsvStyle = STANDARD,
) -> None:
    """Write the budget of `outcome` to `target`: a formatted .xlsx workbook, or else a CSV file in
    that `style`. With a `sensitivity` of the same plan, it has the range to expect."""
    project, bad_years = outcome.project, sensitivity.plan if sensitivity else None
    baseline = simulate(project)
    baseline = outcome if baseline.plan == outcome.plan else baseline
    sheet = budget_sheet(outcome, baseline, bad_years)
    if Path(target).suffix.lower() != ".xlsx":
        headers, *rows = rows_of(sheet)
        write_file(Path(target), csv_bytes(OutTable("budget", headers, rows), style))
        return
    paragraphs = sheet.summary, sheet.notes, baseline_in_words(project)

    def fill(book: Any) -> None:
        _add_sheet(book, sheet, project.name, [text for text in paragraphs if text])
        add_tables(book, [_heavy_visits(outcome)])

    write_file(Path(target), book_bytes(fill))


def _add_sheet(book: Any, sheet: BudgetSheet, name: str, paragraphs: list[str]) -> None:
    page, last = book.add_worksheet("budget"), len(sheet.headers)
    page.hide_gridlines(2)
    page.set_landscape()
    page.set_paper(9)  # A4
    page.fit_to_pages(1, 0)
    page.set_column(0, 0, min(max(len(line.label) for line in sheet.lines) + 3, 45))
    most = max(abs(cell or 0) for line in sheet.lines for cell in line.cells)
    page.set_column(1, last, max(len(f"{-most:,.0f}") + 2, 12))
    page.write_string(0, 0, sheet.title, book.add_format({"bold": True, "font_size": 14}))
    page.write_string(1, 0, name)
    look = book.add_format(HEADER | {"align": "right"})
    for column, header in enumerate(["", *sheet.headers]):
        page.write_string(_HEADER_ROW, column, header, look)
    for row, line in enumerate(sheet.lines, _HEADER_ROW + 1):
        _write_line(book, page, row, line, len(sheet.years))
    look = book.add_format({"text_wrap": True, "valign": "top", "font_color": "#555555"})
    for row, text in enumerate(paragraphs, _HEADER_ROW + len(sheet.lines) + 2):
        width = min(last, 7)
        page.set_row(row, 15 * (len(text) * 7 // (_LETTERS_IN_A_LINE * width) + 1) + 4)
        page.merge_range(row, 0, row, width, "", look)
        page.write_string(row, 0, text, look)
    page.freeze_panes(_HEADER_ROW + 1, 1)


def _write_line(book: Any, page: Any, row: int, line: Line, years: int) -> None:
    """The sums of the parts are formulas, so that finance can change a figure."""
    from xlsxwriter.utility import xl_range

    look = _LOOKS[line.role] | {"num_format": _SHORTFALL if line.key == LEFT else _AMOUNT}
    page.write_string(row, 0, line.label, book.add_format(look | {"num_format": "@"}))
    for column, amount in enumerate(line.cells, 1):
        own = book.add_format(look | ({"left": 1} if column > years else {}))
        if amount is None:
            page.write_blank(row, column, None, own)
        elif line.role is Role.SUM and row > _HEADER_ROW + 1:
            parts = xl_range(_HEADER_ROW + 1, column, row - 1, column)
            page.write_formula(row, column, f"=SUM({parts})", own, amount)
        elif line.role is Role.PART and column == years + 1:
            page.write_formula(row, column, f"=SUM({xl_range(row, 1, row, years)})", own, amount)
        else:
            page.write_number(row, column, amount, own)


def _heavy_visits(outcome: Outcome) -> OutTable:
    chosen = np.flatnonzero(outcome.is_heavy(outcome.visits))
    chosen = chosen[np.argsort(outcome.visits["start"][chosen], kind="stable")]
    listing = plan_tables.visits(outcome, outcome.visits[chosen])
    listing = listing.only("vehicle", "level", "start", "back", "waited")
    years = (outcome.years[place] for place in outcome.visit_years[chosen])
    cash = outcome.cash_of(outcome.visits[chosen]).round(2).tolist()
    rows = ((y, *row, paid) for y, row, paid in zip(years, listing.rows(), cash, strict=True))
    return OutTable("heavy_visits", ["year", *listing.keys, "cash"], rows)
