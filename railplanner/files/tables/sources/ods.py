"""The size, formulas, shown units, merged cells and hidden rows of an ods file's sheets."""

import io
import re
import zipfile
from itertools import product
from xml.parsers import expat

from railplanner.files.tables.sources.marks import NO_RESULT, Book, Extent, Marks, Unit, unit_among
from railplanner.files.tables.sources.sheet import MAX_CELLS, MAX_COLUMNS

CONTENT = "content.xml"
_CELLS = ("table:table-cell", "table:covered-table-cell")
_NUMBER_STYLES = ("number:number-style", "number:currency-style", "number:percentage-style")
_SHOWN_NUMBER = re.compile(r"\d(?:[\d\s.,'’/]*\d)?(?:[eE][-+]?\d+)?")
_ERROR = re.compile(r"#[A-Z/0]+[!?]|Err:\d+")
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
        return self._scan.marks.get(title, Marks())


class _Scan:
    """Rows and cells may be repeated, so each stands for a range."""

    def __init__(self) -> None:
        self.marks: dict[str, Marks] = {}
        self.extents: dict[str, Extent] = {}
        self.too_large: list[tuple[int, int]] = []  # where those sheets lie in the XML
        self.counts_from_1904 = False
        self._units: dict[str, Unit | None] = {}  # by number style
        self._number_styles: dict[str, str] = {}  # by cell style
        self._open: dict[str, str] = {}  # the attributes of the cell or number style being read
        self._text, self._scale, self._in_text = "", 1, 0
        self._title, self._began = "", 0
        self._rows = self._columns = range(0)

    def read(self, xml: bytes) -> None:
        self._parser = parser = expat.ParserCreate()
        parser.StartElementHandler, parser.EndElementHandler = self._start, self._end
        parser.CharacterDataHandler = self._add_text
        parser.Parse(xml, True)

    def _add_text(self, text: str) -> None:
        if self._in_text > 0:
            self._text += text

    def _start(self, tag: str, said: dict[str, str]) -> None:
        if tag in (*_CELLS, *_NUMBER_STYLES):
            self._open, self._text, self._scale = said, "", 1
        if tag in ("text:p", "number:text", "number:currency-symbol", "office:annotation"):
            self._in_text += -100 if tag == "office:annotation" else 1
        elif tag in (*_CELLS, "table:table-column"):
            self._columns = _next(self._columns, said.get("table:number-columns-repeated"))
            if said.get("table:visibility", "visible") != "visible":
                self.marks[self._title].hidden_columns.update(self._columns[:MAX_COLUMNS])
        elif tag == "table:table-row":
            self._rows = _next(self._rows, said.get("table:number-rows-repeated"))
            self._columns = range(0)
            is_hidden = said.get("table:visibility", "visible") != "visible"
            if is_hidden and self._rows.stop <= _LONGEST_HIDDEN_RUN:
                self.marks[self._title].hidden_rows.update(self._rows)
        elif tag == "table:table":
            self._title, self._began = said.get("table:name", ""), self._parser.CurrentByteIndex
            self.marks[self._title], self.extents[self._title] = Marks(), Extent()
            self._rows = self._columns = range(0)
        elif tag == "number:number":
            self._text += " "
            self._scale = max(int(float(said.get("number:display-factor", 1))), 1)
        elif tag == "style:style" and "style:data-style-name" in said:
            self._number_styles[said.get("style:name", "")] = said["style:data-style-name"]
        elif tag == "table:null-date":
            self.counts_from_1904 = said.get("table:date-value", "").startswith("1904")

    def _end(self, tag: str) -> None:
        if tag in ("text:p", "number:text", "number:currency-symbol", "office:annotation"):
            self._in_text -= -100 if tag == "office:annotation" else 1
        elif tag in _CELLS:
            self._mark_cells()
        elif tag in _NUMBER_STYLES:
            self._units[self._open.get("style:name", "")] = unit_among(self._text, self._scale)
        elif tag == "table:table" and self._is_too_large():
            self.too_large.append((self._began, self._parser.CurrentByteIndex))

    def _is_too_large(self) -> bool:
        extent = self.extents[self._title]
        return extent.rows * extent.columns > MAX_CELLS or extent.columns > MAX_COLUMNS

    def _mark_cells(self) -> None:
        said, marks, rows, columns = self._open, self.marks[self._title], self._rows, self._columns
        down, across = (int(said.get(f"table:number-{n}-spanned", 1)) for n in ("rows", "columns"))
        if down > 1 or across > 1:
            marks.merged.append((rows[0], columns[0], rows[0] + down - 1, columns[0] + across - 1))
        kind = said.get("office:value-type")
        if not (kind or "table:formula" in said):
            return
        old = self.extents[self._title]
        filled = old.filled_rows + (len(rows) if rows.stop > old.rows else 0)
        self.extents[self._title] = Extent(rows.stop, max(old.columns, columns.stop), filled)
        if self._is_too_large():
            return
        cells = product(rows, columns)
        has_value = kind == "string" or any(key.endswith("value") for key in said)
        if said.get("calcext:value-type") == "error" or _ERROR.fullmatch(self._text):
            marks.cells |= dict.fromkeys(cells, self._text or "#N/A")
        elif "table:formula" in said and not has_value:
            marks.cells |= dict.fromkeys(cells, self._text or NO_RESULT)
        elif kind in ("float", "currency", "percentage") and (unit := self._unit(kind)):
            marks.units |= dict.fromkeys(cells, unit)

    def _unit(self, kind: str) -> Unit | None:
        style = self._number_styles.get(self._open.get("table:style-name", ""), "")
        if kind == "percentage":
            return Unit("%")
        return self._units.get(style) or unit_among(_SHOWN_NUMBER.sub(" ", self._text))


def _next(before: range, repeated: str | None) -> range:
    return range(before.stop, before.stop + max(int(repeated or 1), 1))
