"""Reads the tables of a web page, which many systems export under the name of a workbook."""

import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from railplanner.files.tables.sources.rich_text import Look, TextRun, meant_by
from railplanner.files.tables.sources.sheet import MAX_CELLS, MAX_COLUMNS, TOO_LARGE, Sheet
from railplanner.model import InputError
from railplanner.text import tr

_PAGE_TAG = re.compile(r"<(!doctype html|html|head|body|meta|style|div)\b", re.IGNORECASE)
_TABLE_TAG = re.compile(r"<table\b", re.IGNORECASE)
_OTHER_KINDS = {
    re.compile(r"\s*<\?xml.*?schemas-microsoft-com:office:spr", re.DOTALL): tr(
        "is an Excel 2003 XML file, not a table"
    ),
    re.compile(r"\s*<\?xml"): tr("is an XML file, not a table"),
    re.compile(r"(From: [^\n]*\n.*?)?MIME-Version:", re.DOTALL): tr(
        "is a web archive, not a table"
    ),
    re.compile(r"%PDF-"): tr("is a PDF file, not a table"),
}
_HEAD, _DEEPEST = 4_000, 100
_EMPTY_TAGS = ("br", "hr", "img", "input", "meta", "link", "col", "wbr")
_BREAKS = ("br", "p", "div", "li", "hr")
_TAG_LOOKS = dict.fromkeys(("s", "del", "strike"), Look.STRUCK) | {"sup": Look.RAISED}
_TAG_LOOKS |= dict.fromkeys(("script", "style", "template", "noscript"), Look.HIDDEN)
_STYLE_LOOKS = {
    re.compile(r"display\s*:\s*none|visibility\s*:\s*(hidden|collapse)", re.I): Look.HIDDEN,
    re.compile(r"line-through", re.I): Look.STRUCK,
    re.compile(r"vertical-align\s*:\s*super", re.I): Look.RAISED,
}
# A saved page has often lost the style sheet that says so.
_HIDING_CLASSES = (".hidden", ".d-none", ".sr-only", ".visually-hidden", ".sortkey")
_NUMBER = re.compile(r"[\d\s.,]+")


def is_web_page(text: str) -> bool:
    head = text[:_HEAD].lstrip()
    if not head.startswith("<"):
        return False
    is_xml = head.startswith("<?xml") and not re.search(r"\?>\s*<table\b", head)
    return bool(_PAGE_TAG.search(head) or (_TABLE_TAG.search(text) and not is_xml))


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
    page = _Page()
    try:
        page.feed(text)
        page.close()
    except _TooLargeError:
        return Sheet(name, file, [], fault=TOO_LARGE)
    except (AssertionError, ValueError):  # how the parser refuses a declaration or a reference
        return Sheet(name, file, [], fault=tr("is a damaged web page", code="damaged_file"))
    if not page.rows:
        fault = tr(
            "is a web page without a table; save the table as .xlsx or CSV", code="wrong_format"
        )
        return Sheet(name, file, [], fault=fault)
    rows, merged, struck = [], [], set()
    for number, row in enumerate(page.rows):
        cells = [meant_by(runs) for runs in row.cells]
        rows.append([_tidy(text) for text, _ in cells])
        struck |= {(number, column) for column, cell in enumerate(cells) if cell[1]}
        merged += [(number, n, number + down - 1, n + across - 1) for n, down, across in row.spans]
    hidden = frozenset(number for number, row in enumerate(page.rows) if row.is_hidden)
    return Sheet(
        name, file, rows, merged=tuple(merged), hidden_rows=hidden, struck=frozenset(struck)
    )


def _tidy(text: str) -> str:
    """Numbers on lines of their own must not read as one with its thousands apart."""
    lines = [line for line in (" ".join(line.split()) for line in text.split("\0")) if line]
    return ("\n" if all(map(_NUMBER.fullmatch, lines)) else " ").join(lines)


class _TooLargeError(Exception):
    pass


@dataclass
class _Row:
    is_hidden: bool = False
    cells: list[list[TextRun]] = field(default_factory=list)
    spans: list[tuple[int, int, int]] = field(default_factory=list)  # a column, down and across
    inner: list[tuple[int, list["_Row"]]] = field(default_factory=list)  # tables, by column

    @property
    def filled(self) -> int:
        return sum(any(text.strip("\0 \t\r\n\xa0") for text, _ in runs) for runs in self.cells)


@dataclass
class _Table:
    rows: list[_Row] = field(default_factory=list)
    column: int | None = None  # of the cell that is open
    taken_until: dict[int, int] = field(default_factory=dict)  # by a cell from above
    row_look: Look = Look.PLAIN
    open_tags: list[tuple[str, Look]] = field(default_factory=list)  # from that cell inwards

    def flattened(self) -> list[_Row]:
        """A table in a cell is that cell's text, unless the outer one only lays the page out."""
        found, own = [], sum(row.filled for row in self.rows)
        for row in self.rows:
            found.append(row)
            for column, rows in row.inner:
                if len(rows) > 1 and sum(each.filled for each in rows) > own:
                    found += rows
                else:
                    for runs in (runs for each in rows for runs in each.cells):
                        row.cells[column] += [("\0", Look.PLAIN), *runs]
            row.inner = []
        return found


class _Page(HTMLParser):
    """A line break is kept as a NUL, which no text holds."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[_Row] = []
        self._cells = 0
        self._tables: list[_Table] = []
        self._sheet_looks = dict.fromkeys(_HIDING_CLASSES, Look.HIDDEN)  # by tag, or by .class

    def _look(self, tag: str, said: dict[str, str]) -> Look:
        look = _TAG_LOOKS.get(tag, Look.PLAIN) | _look_in(said.get("style", ""))
        for name in (tag, *(f".{each}" for each in said.get("class", "").split())):
            look |= self._sheet_looks.get(name, Look.PLAIN)
        return look | Look.HIDDEN if "hidden" in said else look

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        said = {key: value or "" for key, value in attrs}
        if tag == "table" or (tag == "tr" and not self._tables):
            if self._tables and (self._tables[-1].column is None or self._tables[_DEEPEST:]):
                self._end_table()
            self._tables.append(_Table())
        if tag == "table" or not self._tables:
            return
        table, look = self._tables[-1], self._look(tag, said)
        if tag == "tr" or (tag in ("td", "th") and not table.rows):
            table.rows.append(_Row(tag == "tr" and Look.HIDDEN in look))
            table.column, table.row_look = None, look if tag == "tr" else Look.PLAIN
        if tag in ("td", "th"):
            self._open_cell(table, *(_span(said.get(key, "")) for key in ("rowspan", "colspan")))
            table.open_tags = [(tag, (look | table.row_look) & Look.STRUCK)]
        elif table.column is not None:
            self._add("\0" if tag in _BREAKS else "")
            if tag not in _EMPTY_TAGS and len(table.open_tags) < _DEEPEST:
                table.open_tags.append((tag, table.open_tags[-1][1] | look))

    def _open_cell(self, table: _Table, down: int, across: int) -> None:
        number, row = len(table.rows) - 1, table.rows[-1]
        before = column = len(row.cells)
        while table.taken_until.get(column, -1) >= number:
            column += 1
        row.cells += [[] for _ in range(before, column + across)]
        table.column, self._cells = column, self._cells + len(row.cells) - before
        if len(row.cells) > MAX_COLUMNS or self._cells > MAX_CELLS:
            raise _TooLargeError
        if down > 1 or across > 1:
            row.spans.append((column, down, across))
            table.taken_until |= dict.fromkeys(range(column, len(row.cells)), number + down - 1)

    def handle_endtag(self, tag: str) -> None:
        if not self._tables:
            return
        table = self._tables[-1]
        names = [name for name, _ in table.open_tags]
        if tag == "table":
            self._end_table()
        elif tag in ("td", "th", "tr"):
            table.column = None
        elif tag in names:
            del table.open_tags[len(names) - 1 - names[::-1].index(tag) :]
            self._add("\0" if tag in _BREAKS else "")

    def _end_table(self) -> None:
        rows = self._tables.pop().flattened()
        if not self._tables:
            self.rows += rows
        elif (outer := self._tables[-1]).column is not None:
            outer.rows[-1].inner.append((outer.column, rows))

    def handle_data(self, data: str) -> None:
        if self.cdata_elem != "style":
            self._add(data)
            return
        for rule in data.split("}"):
            selectors, _, declarations = rule.partition("{")
            if "@media" not in selectors and (look := _look_in(declarations)):
                last_words = (each.strip().rpartition("\n")[2] for each in selectors.split(","))
                names = (re.sub(r"^\w+(?=\.)", "", each.strip()) for each in last_words)
                self._sheet_looks |= dict.fromkeys(names, look)

    def _add(self, text: str) -> None:
        if text and self._tables and (table := self._tables[-1]).column is not None:
            table.rows[-1].cells[table.column].append((text, table.open_tags[-1][1]))

    def close(self) -> None:
        super().close()
        while self._tables:
            self._end_table()


def _look_in(style: str) -> Look:
    look = Look.PLAIN
    for pattern, own in _STYLE_LOOKS.items() if style else ():
        look |= own if pattern.search(style) else Look.PLAIN
    return look


def _span(text: str) -> int:
    return min(max(int(text[:9]), 1), MAX_COLUMNS) if text.isascii() and text.isdigit() else 1
