"""The size, formulas, number formats and hidden rows of an xlsx file's sheets."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import TreeBuilder
from xml.parsers import expat

from railplanner.files.tables.sources.marks import (
    DOUBTFUL_ZERO,
    NO_RESULT,
    PLACEHOLDER,
    Book,
    Extent,
    Marks,
)
from railplanner.files.tables.sources.sheet import MAX_CELLS, MAX_COLUMNS, Cell
from railplanner.files.tables.sources.xlsx_parts import Parts, Runs, Style, runs_in

WORKBOOK = "xl/workbook.xml"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_WORTH_A_LOOK = re.compile(rb"""<(?:\w+:)?(?:f|rPr)[ >/]| t=["']e["']| hidden=| ht="0["]""")
_TRUE = ("1", "true")
_PLAIN = Style()


@cache
def _column_of(letters: str) -> int:
    return (_column_of(letters[:-1]) + 1) * 26 + ord(letters[-1]) - ord("A") if letters else -1


def _inside(folder: str, target: str) -> str:
    return posixpath.normpath(posixpath.join(folder, target.replace("\\", "/")))


class Xlsx(Book):
    def __init__(self, data: bytes, parts: Parts) -> None:
        super().__init__(data)
        self._parts = parts
        book = parts.tree(WORKBOOK)
        targets = {  # not translated
            link.get("Id"): _inside("/xl", link.get("Target", ""))
            for link in parts.tree("xl/_rels/workbook.xml.rels")
        }
        self._members = {
            sheet.get("name"): targets.get(value, "")
            for sheet in book.iterfind(".//{*}sheet")
            for key, value in sheet.items()
            if key.endswith("}id")
        }
        said = {key for part in book for key, value in part.items() if value in _TRUE}
        self.counts_from_1904 = "date1904" in said
        self._asks_to_recalculate = "fullCalcOnLoad" in said
        self._styles = parts.styles()
        self._strings = parts.rich_strings(any(style.look for style in self._styles.values()))

    def _chunks(self, title: str) -> Iterator[bytes]:
        return self._parts.chunks(self._members.get(title, ""))

    def extent(self, title: str, most_rows: int) -> Extent:
        found = Extent()
        for chunk in self._chunks(title):
            if cells := _FILLED_CELL.findall(chunk):
                letters, numbers = map(set, zip(*cells, strict=True))
                found = Extent(
                    max(found.rows, *map(int, numbers)),
                    max(found.columns, *(_column_of(each.decode()) + 1 for each in letters)),
                    found.filled_rows + len(numbers) - (b"%d" % found.rows in numbers),
                )
            if found.rows * found.columns > MAX_CELLS or found.filled_rows > most_rows:
                break
        return found

    def marks(self, title: str) -> Marks:
        scan = _Scan(self._styles, self._strings)
        if self._styles or self._strings or any(map(_WORTH_A_LOOK.search, self._chunks(title))):
            parser = expat.ParserCreate()
            parser.StartElementHandler, parser.EndElementHandler = scan.start, scan.end
            parser.CharacterDataHandler = scan.text
            for chunk in self._chunks(title):
                parser.Parse(chunk)
        # A program that cannot work formulas out stores 0, and asks the spreadsheet to do it.
        # LibreOffice saves those zeros as results, unless it is made to recalculate.
        is_placeholder = self._asks_to_recalculate and not scan.has_results
        for cell in scan.zeros if self._asks_to_recalculate or not scan.has_results else ():
            scan.marks.cells[cell] = PLACEHOLDER if is_placeholder else DOUBTFUL_ZERO
        return scan.marks


class _Scan:
    def __init__(self, styles: dict[str, Style], strings: dict[str, Runs]) -> None:
        self.marks, self.has_results = Marks(), False
        self.zeros: list[Cell] = []  # formulas whose stored result is 0
        self._styles, self._strings, self._style = styles, strings, _PLAIN
        self._row = self._column = -1
        self._inline: TreeBuilder | None = None  # of a string that the cell itself holds
        self._runs: Runs = []
        self._kind, self._is_formula, self._in_value = "", False, False
        self._value: str | None = None

    def start(self, tag: str, said: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "is":
            self._inline = TreeBuilder()
        if self._inline:
            self._inline.start(tag, said)
        if tag == "c":
            letters = said.get("r", "").rstrip("0123456789")
            self._column = _column_of(letters) if letters else self._column + 1
            self._kind, self._is_formula, self._value = said.get("t", ""), False, None
            self._style, self._runs = self._styles.get(said.get("s", "0"), _PLAIN), []
        elif tag in ("v", "is"):
            self._value, self._in_value = "", True
        elif tag == "f":
            self._is_formula = True
        elif tag == "row":
            self._row, self._column = int(said.get("r", self._row + 2)) - 1, -1
            if said.get("hidden") in _TRUE or said.get("ht") == "0":
                self.marks.hidden_rows.add(self._row)
        elif tag == "col" and said.get("hidden") in _TRUE:
            last = min(int(said["max"]), MAX_COLUMNS)
            self.marks.hidden_columns.update(range(int(said["min"]) - 1, last))

    def text(self, text: str) -> None:
        if self._inline:
            self._inline.data(text)
        if self._in_value:
            self._value = (self._value or "") + text

    def end(self, tag: str) -> None:
        tag, cell, value = tag.rpartition(":")[2], (self._row, self._column), self._value
        self._in_value &= tag not in ("v", "is")
        if self._inline:
            ended = self._inline.end(tag)
            if tag == "is":
                self._inline, self._runs = None, runs_in(ended)
        if tag != "c":
            return
        if value is not None:
            self._mark_style(
                cell, self._strings.get(value, []) if self._kind == "s" else self._runs
            )
        if self._kind == "e":  # calamine shows #REF! and its like as blank
            self.marks.cells[cell] = value or "#N/A"
        elif not self._is_formula:
            return
        elif value is None or (not value and self._kind not in ("str", "inlineStr")):
            self.marks.cells[cell] = NO_RESULT
        elif value in ("0", "0.0") and self._kind in ("", "n"):
            self.zeros.append(cell)
        else:
            self.has_results = True

    def _mark_style(self, cell: Cell, runs: Runs) -> None:
        shown_as, look = self._style
        if runs:
            self.marks.take_text([cell], [(t, look if own is None else own) for t, own in runs])
        elif look:
            self.marks.struck.add(cell)
        if shown_as:
            self.marks.formats[cell] = shown_as
