"""The size, formulas, shown units, merged cells and hidden rows of an ods file's sheets."""

import io
import math
import re
import zipfile
from contextlib import suppress
from datetime import timedelta
from itertools import product
from xml.parsers import expat

from railplanner.files.tables.sources.marks import DOUBTFUL_ZERO, NO_RESULT, Book, Extent, Marks
from railplanner.files.tables.sources.number_formats import (
    PERCENT,
    NumberFormat,
    Section,
    unit_among,
)
from railplanner.files.tables.sources.ods_styles import Styles
from railplanner.files.tables.sources.rich_text import Look, TextRun
from railplanner.files.tables.sources.sheet import MAX_CELLS, MAX_COLUMNS, Cell

CONTENT = "content.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_BESIDE_THE_TEXT = ("office:annotation", "draw:frame", "draw:custom-shape")
_SPACING = {"text:s": " ", "text:tab": " ", "text:line-break": "\n"}
_DEFAULT_STYLE = "table:default-cell-style-name"
_SHOWN_NUMBER = re.compile(r"\d(?:[\d\s.,'’/]*\d)?(?:[eE][-+]?\d+)?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|Err:\d+")
_DURATION = re.compile(r"P(?:(\d{1,6})D)?T?(?:(\d{1,7})H)?(?:(\d{1,8})M)?(?:(\d{1,9})[.\d]*S)?")
_LONGEST_HIDDEN_RUN = 2**20


class Ods(Book):
    def __init__(self, data: bytes, archive: zipfile.ZipFile) -> None:
        self._scan = scan = _Scan()
        if "styles.xml" in archive.namelist():
            scan.read(archive.read("styles.xml"))
        scan.read(content := archive.read(CONTENT))
        self.counts_from_1904 = scan.counts_from_1904
        if scan.too_large:  # calamine makes room for every sheet as it opens the file
            for first, last in reversed(scan.too_large):
                content = content[: content.index(b">", first) + 1] + content[last:]
            with zipfile.ZipFile(copy := io.BytesIO(), "w") as out:
                for member in archive.namelist():
                    out.writestr(member, content if member == CONTENT else archive.read(member))
            data = copy.getvalue()
        super().__init__(data)

    def extent(self, title: str, most_rows: int) -> Extent:
        return self._scan.extents.get(title, Extent())

    def marks(self, title: str) -> Marks:
        marks = self._scan.marks.get(title, Marks())
        if not self._scan.has_results:
            marks.cells = (
                dict.fromkeys(self._scan.zeros.get(title, ()), DOUBTFUL_ZERO) | marks.cells
            )
        return marks


class _Scan:
    """Rows and cells may be repeated, so each stands for a range."""

    def __init__(self) -> None:
        self.marks: dict[str, Marks] = {}
        self.extents: dict[str, Extent] = {}
        self.too_large: list[tuple[int, int]] = []  # where those sheets lie in the XML
        self.zeros: dict[str, list[Cell]] = {}  # formulas whose stored result is 0
        self.counts_from_1904 = self.has_results = False
        self._styles = Styles()
        self._column_styles: list[str] = []
        self._row_style = self._style = ""
        self._cell: dict[str, str] = {}  # the attributes of the one being read
        self._runs: list[TextRun] = []
        self._looks: list[Look] = []  # of the paragraph and the spans that are open
        self._paragraphs = self._aside = 0
        self._title: str | None = None
        self._began, self._rows, self._columns = 0, range(0), range(0)

    def read(self, xml: bytes) -> None:
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._add_text
        parser.Parse(xml, True)

    def _add_text(self, text: str) -> None:
        if self._title is None:
            self._styles.text(text)
        elif self._looks and not self._aside:
            self._runs.append((text, self._looks[-1]))

    def _start(self, tag: str, said: dict[str, str]) -> None:
        if tag in _BESIDE_THE_TEXT or self._aside:
            self._aside += 1
        elif tag == "table:table":
            self._title, self._began = said.get("table:name", ""), self._parser.CurrentByteIndex
            self.marks[self._title], self.extents[self._title] = Marks(), Extent()
            self._rows, self._columns, self._column_styles = range(0), range(0), []
        elif self._title is None:
            self._styles.start(tag, said)
            if tag == "table:null-date":
                self.counts_from_1904 = said.get("table:date-value", "").startswith("1904")
        elif tag.startswith("text:"):
            self._start_text(tag, said)
        else:
            self._start_part(tag, said, self.marks[self._title])

    def _start_part(self, tag: str, said: dict[str, str], marks: Marks) -> None:
        is_hidden = said.get("table:visibility", "visible") != "visible"
        if tag in (*_CELLS, "table:table-column"):
            self._columns = _next(self._columns, said.get("table:number-columns-repeated"))
        if tag in _CELLS:
            self._cell, self._runs, self._paragraphs = said, [], 0
            of_column = "".join(self._column_styles[self._columns.start : self._columns.start + 1])
            self._style = said.get("table:style-name") or self._row_style or of_column
        elif tag == "table:table-column":
            near = range(self._columns.start, min(self._columns.stop, MAX_COLUMNS))
            self._column_styles += [said.get(_DEFAULT_STYLE, "")] * len(near)
            marks.hidden_columns.update(near if is_hidden else ())
        elif tag == "table:table-row":
            self._rows = _next(self._rows, said.get("table:number-rows-repeated"))
            self._columns, self._row_style = range(0), said.get(_DEFAULT_STYLE, "")
            if is_hidden and self._rows.stop <= _LONGEST_HIDDEN_RUN:
                marks.hidden_rows.update(self._rows)

    def _start_text(self, tag: str, said: dict[str, str]) -> None:
        around = self._looks[-1] if self._looks else self._styles.look_of(self._style)
        self._looks.append(self._styles.look_of(said.get("text:style-name", ""), around))
        if tag in _SPACING or (tag == "text:p" and self._paragraphs):
            self._add_text(_SPACING.get(tag, "\n"))
        self._paragraphs += tag == "text:p"

    def _end(self, tag: str) -> None:
        if self._aside:
            self._aside -= 1
        elif self._title is None:
            self._styles.end(tag)
        elif tag.startswith("text:"):
            del self._looks[-1:]
        elif tag in _CELLS:
            self._end_cell(self._title)
        elif tag == "table:table":
            if _is_too_large(self.extents[self._title]):
                self.too_large.append((self._began, self._parser.CurrentByteIndex))
            self._title = None

    def _end_cell(self, title: str) -> None:
        said, rows, columns = self._cell, self._rows, self._columns
        down, across = (int(said.get(f"table:number-{n}-spanned", 1)) for n in ("rows", "columns"))
        if down > 1 or across > 1:
            last = rows[0] + down - 1, columns[0] + across - 1
            self.marks[title].merged.append((rows[0], columns[0], *last))
        if "office:value-type" in said or "table:formula" in said:
            old = self.extents[title]
            filled = old.filled_rows + (len(rows) if rows.stop > old.rows else 0)
            self.extents[title] = Extent(rows.stop, max(old.columns, columns.stop), filled)
            if not _is_too_large(self.extents[title]):
                self._mark(title, list(product(rows, columns)))

    def _mark(self, title: str, cells: list[Cell]) -> None:
        said, marks, text = self._cell, self.marks[title], "".join(run[0] for run in self._runs)
        kind, is_formula = said.get("office:value-type"), "table:formula" in said
        has_value = kind == "string" or any(key.endswith("value") for key in said)
        if is_formula and said.get("office:value") == "0":
            self.zeros.setdefault(title, []).extend(cells)
        else:
            self.has_results |= is_formula and (has_value or self._paragraphs > 0)
        if kind != "string" and Look.STRUCK in self._styles.look_of(self._style):
            marks.struck.update(cells)
        if said.get("calcext:value-type") == "error" or _ERROR.fullmatch(text):
            marks.cells |= dict.fromkeys(cells, text or "#N/A")
        elif is_formula and not has_value:  # the empty text is stored as an empty paragraph
            marks.cells |= dict.fromkeys(cells, text if self._paragraphs else NO_RESULT)
        elif kind == "string":
            marks.take_text(cells, self._runs)
        elif found := _DURATION.fullmatch(said.get("office:time-value", "")):
            days, hours, minutes, seconds = (int(part or 0) for part in found.groups())
            length = timedelta(days, seconds, minutes=minutes, hours=hours)
            marks.cells |= dict.fromkeys(cells, length) if length.days else {}
        elif kind in ("float", "currency", "percentage"):
            shown_as = self._styles.format_of(self._style) or _format_in(text, said)
            marks.formats |= dict.fromkeys(cells, shown_as) if shown_as.has_unit else {}


def _format_in(text: str, said: dict[str, str]) -> NumberFormat:
    """For a cell without a number style: from the text that it shows."""
    if said["office:value-type"] == "percentage":
        return NumberFormat((Section(unit_among("%", PERCENT)),))
    number, scale = _SHOWN_NUMBER.search(text), 1.0
    unit = unit_among(_SHOWN_NUMBER.sub(" ", text)) if number else None
    if not (number and unit):
        return NumberFormat(())
    with suppress(ValueError, ArithmeticError):
        value = abs(float(said.get("office:value", "")))
        # The last mark may be a decimal one, or group thousands.
        digits, decimals = re.sub(r"\D", "", number[0]), re.search(r"[.,](\d+)$", number[0])
        for shown in (float(digits), float(digits) / 10 ** len(decimals[1] if decimals else "")):
            scale = 1_000 ** round(math.log(value / shown, 1_000))
            if math.isclose(value, shown * scale, rel_tol=0.4):
                break
    return NumberFormat((Section(unit_among(unit.text, max(scale, 1))),))


def _is_too_large(extent: Extent) -> bool:
    return extent.rows * extent.columns > MAX_CELLS or extent.columns > MAX_COLUMNS


def _next(before: range, repeated: str | None) -> range:
    return range(before.stop, before.stop + max(int(repeated or 1), 1))
