"""Reads the tables of a web page, which many systems export under the name of a workbook."""

import re
from html.parser import HTMLParser

from railplanner.files.tables.sources.sheet import MAX_CELLS, MAX_COLUMNS, TOO_LARGE, Sheet
from railplanner.model import InputError, Problem
from railplanner.text import tr

_PAGE = re.compile(
    r"\s*(<\?xml[^>]*>\s*)?(<!--.*?-->\s*)*<(!doctype html|html|head|body|table|meta|style|div)\b",
    re.IGNORECASE | re.DOTALL,
)
_OTHER_KINDS = {
    re.compile(r"\s*<\?xml.*?schemas-microsoft-com:office:spr", re.DOTALL): tr(
        "is an Excel 2003 XML file, not a table"
    ),
    re.compile(r"\s*<\?xml"): tr("is an XML file, not a table"),
    re.compile(r"(From: [^\n]*\s+.*?)?MIME-Version:", re.DOTALL): tr(
        "is a web archive, not a table"
    ),
    re.compile(r"%PDF-"): tr("is a PDF file, not a table"),
}
_HEAD = 4_000


def is_web_page(text: str) -> bool:
    return bool(_PAGE.match(text[:_HEAD]))


def refuse_other_kinds(name: str, text: str) -> None:
    for sign, fault in _OTHER_KINDS.items():
        if sign.match(text[:_HEAD]):
            raise InputError(
                tr(
                    "{file}: {fault}; save its table as .xlsx or CSV",
                    code="wrong_format",
                    file=name,
                    fault=fault,
                )
            )


def read_page(text: str, name: str, file: str) -> Sheet:
    """All of its tables, one below the other."""
    page = _Page(file)
    page.feed(text)
    page.close()
    if not page.rows:
        raise InputError(
            tr(
                "{file}: is a web page without a table; save the table as .xlsx or CSV",
                code="wrong_format",
                file=file,
            )
        )
    rows = [[" ".join(cell.split()) for cell in row] for row in page.rows]
    return Sheet(name, file, rows, merged=tuple(page.merged), hidden_rows=frozenset(page.hidden))


class _Page(HTMLParser):
    def __init__(self, file: str) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.merged: list[tuple[int, int, int, int]] = []
        self.hidden: set[int] = set()
        self._file, self._column, self._cells = file, -1, 0
        self._taken_until: dict[int, int] = {}  # by column: the last row of a cell from above

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {key: value or "" for key, value in attrs}
        if tag == "tr":
            if "hidden" in said or "display:none" in said.get("style", "").replace(" ", ""):
                self.hidden.add(len(self.rows))
            self.rows.append([])
            self._column = -1
        elif tag in ("td", "th") and self.rows:
            self._open_cell(*(_span(said.get(key, "")) for key in ("rowspan", "colspan")))
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def _open_cell(self, down: int, across: int) -> None:
        number, row = len(self.rows) - 1, self.rows[-1]
        while self._taken_until.get(len(row), -1) >= number:
            row.append("")
        self._column = column = len(row)
        row += [""] * across
        self._cells += across
        if len(row) > MAX_COLUMNS or self._cells > MAX_CELLS:
            raise InputError([Problem(TOO_LARGE, self._file)])
        if down > 1 or across > 1:
            self.merged.append((number, column, number + down - 1, column + across - 1))
            self._taken_until |= dict.fromkeys(range(column, len(row)), number + down - 1)

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th", "tr", "table"):
            self._column = -1

    def handle_data(self, data: str) -> None:
        if self._column >= 0:
            self.rows[-1][self._column] += data


def _span(text: str) -> int:
    return min(max(int(text[:9]), 1), MAX_COLUMNS) if text.isascii() and text.isdigit() else 1
