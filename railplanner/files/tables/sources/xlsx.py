"""The size, formulas, number formats and hidden rows of an xlsx file's sheets."""

import posixpath
import re
import zipfile
from collections.abc import Iterator
from functools import cache
from xml.etree import ElementTree
from xml.parsers import expat

from railplanner.files.tables.sources.marks import (
    DOUBTFUL_ZERO,
    NO_RESULT,
    PLACEHOLDER,
    Book,
    Cell,
    Extent,
    Marks,
    Unit,
    unit_of_format,
)
from railplanner.files.tables.sources.sheet import MAX_CELLS, MAX_COLUMNS

WORKBOOK = "xl/workbook.xml"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_WORTH_A_LOOK = re.compile(rb"""<(?:\w+:)?f[ >/]| t=["']e["']| hidden=| ht="0["]""")
_BUILT_IN = {"9": "0%", "10": "0.00%"}
_TRUE = ("1", "true")
_CHUNK = 2**20


@cache
def _column_of(letters: str) -> int:
    return (_column_of(letters[:-1]) + 1) * 26 + ord(letters[-1]) - ord("A") if letters else -1


class Xlsx(Book):
    def __init__(self, data: bytes, archive: zipfile.ZipFile) -> None:
        super().__init__(data)
        self._archive = archive
        book = self._tree(WORKBOOK)
        targets = {  # not translated
            link.get("Id"): posixpath.normpath(posixpath.join("/xl", link.get("Target", "")))[1:]
            for link in self._tree("xl/_rels/workbook.xml.rels")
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
        self._units = self._units_by_style()

    def _tree(self, member: str) -> ElementTree.Element:
        is_there = member in self._archive.namelist()
        return ElementTree.fromstring(self._archive.read(member) if is_there else "<none/>")

    def _units_by_style(self) -> dict[str, Unit]:
        styles = self._tree("xl/styles.xml")
        codes = _BUILT_IN | {
            each.get("numFmtId", ""): each.get("formatCode", "")
            for each in styles.iterfind("{*}numFmts/{*}numFmt")
        }
        return {
            str(number): unit
            for number, style in enumerate(styles.iterfind("{*}cellXfs/{*}xf"))
            if (unit := unit_of_format(codes.get(style.get("numFmtId", ""), "")))
        }

    def _chunks(self, title: str) -> Iterator[bytes]:
        """The sheet's XML, cut between tags."""
        if self._members.get(title) not in self._archive.namelist():
            return
        rest = b""
        with self._archive.open(self._members[title]) as file:
            while chunk := file.read(_CHUNK):
                whole, end, rest = (rest + chunk).rpartition(b">")
                yield whole + end
        yield rest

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
        scan = _Scan(self._units)
        if self._units or any(map(_WORTH_A_LOOK.search, self._chunks(title))):
            parser = expat.ParserCreate()
            parser.StartElementHandler, parser.EndElementHandler = scan.start, scan.end
            parser.CharacterDataHandler = scan.text
            for chunk in self._chunks(title):
                parser.Parse(chunk)
        # A program that cannot work formulas out stores 0, and asks the spreadsheet to do it.
        for cell in scan.zeros if self._asks_to_recalculate else ():
            scan.marks.cells[cell] = DOUBTFUL_ZERO if scan.has_results else PLACEHOLDER
        return scan.marks


class _Scan:
    def __init__(self, units: dict[str, Unit]) -> None:
        self.marks, self.has_results = Marks(), False
        self.zeros: list[Cell] = []  # formulas whose stored result is 0
        self._units, self._row, self._column = units, -1, -1
        self._kind, self._is_formula, self._in_value = "", False, False
        self._value: str | None = None

    def start(self, tag: str, said: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "c":
            letters = said.get("r", "").rstrip("0123456789")
            self._column = _column_of(letters) if letters else self._column + 1
            self._kind, self._is_formula, self._value = said.get("t", ""), False, None
            if unit := self._units.get(said.get("s", "0")):
                self.marks.units[self._row, self._column] = unit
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
        if self._in_value:
            self._value = (self._value or "") + text

    def end(self, tag: str) -> None:
        tag, cell, value = tag.rpartition(":")[2], (self._row, self._column), self._value
        self._in_value &= tag not in ("v", "is")
        if tag != "c":
            return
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
