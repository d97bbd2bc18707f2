"""The formulas, number formats and hidden rows of an xls file's sheets."""

import io
import re
import struct
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import xlrd

from railplanner.files.tables.sources.marks import NO_RESULT, PLACEHOLDER, Book, Marks
from railplanner.files.tables.sources.number_formats import format_of
from railplanner.files.tables.sources.rich_text import Look
from railplanner.files.tables.sources.sheet import Cell

_FORMULA, _END, _SHEET, _RECALCULATED_BY = 0x06, 0x0A, 0x85, 0x1C1
_BLANK, _SUPERSCRIPT = {xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK}, 1
_EMPTY_RESULT = re.compile(rb"\x03.....\xff\xff", re.DOTALL)


class Xls(Book):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        # PHPExcel's containers list some sectors twice. Without ragged rows, one formatted blank
        # far out would have xlrd fill all the cells before it.
        self._book = book = xlrd.open_workbook(
            file_contents=data,
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,
            logfile=io.StringIO(),
        )
        self.counts_from_1904 = bool(book.datemode)
        self._stream = book.mem[book.base : book.base + book.stream_len]
        codes = (book.format_map.get(style.format_key) for style in book.xf_list)
        self._formats = [format_of((each and each.format_str) or "") for each in codes]
        self._looks = {number: _look(font) for number, font in enumerate(book.font_list)}

    def marks(self, title: str) -> Marks:
        try:
            return self._marks(self._book.sheet_by_name(title), title)
        except Exception:  # xlrd fails in many ways on sheets that calamine reads
            return super().marks(title)

    def _marks(self, sheet: Any, title: str) -> Marks:
        marks = Marks()
        marks.hidden_rows = {n for n, row in sheet.rowinfo_map.items() if row.hidden}
        marks.hidden_columns = {n for n, column in sheet.colinfo_map.items() if column.hidden}
        for row in range(sheet.nrows):
            kinds = sheet.row_types(row)
            for column, kind in enumerate(kinds if set(kinds) - _BLANK else ()):
                if kind not in _BLANK:
                    self._mark(marks, sheet, (row, column))
        for place, result in self._never_worked_out(title).items():
            marks.cells[place] = PLACEHOLDER if result == bytes(8) else NO_RESULT
        return marks

    def _mark(self, marks: Marks, sheet: Any, place: Cell) -> None:
        cell = sheet.cell(*place)
        font = self._book.xf_list[cell.xf_index].font_index
        if changes := sheet.rich_text_runlist_map.get(place):
            spans = pairwise([(0, font), *changes, (len(cell.value), font)])
            runs = [
                (cell.value[a:b], self._looks.get(own, Look.PLAIN)) for (a, own), (b, _) in spans
            ]
            marks.take_text([place], runs)
        elif Look.STRUCK in self._looks.get(font, Look.PLAIN):
            marks.struck.add(place)
        if cell.ctype == xlrd.XL_CELL_ERROR:
            marks.cells[place] = xlrd.error_text_from_code.get(cell.value, "#N/A")
        elif cell.ctype == xlrd.XL_CELL_NUMBER and self._formats[cell.xf_index].has_unit:
            marks.formats[place] = self._formats[cell.xf_index]

    def _records(self, offset: int) -> Iterator[tuple[int, bytes]]:
        while offset + 4 <= len(self._stream):
            kind, size = struct.unpack_from("<HH", self._stream, offset)
            if kind == _END:
                return
            yield kind, self._stream[offset + 4 : offset + 4 + size]
            offset += 4 + size

    def _never_worked_out(self, title: str) -> dict[Cell, bytes]:
        """xlrd does not tell formulas from values, so their records are looked up here. A formula
        may really give nothing, so they count only if no spreadsheet has saved the file."""
        records = list(self._records(0))
        if not records or any(kind == _RECALCULATED_BY for kind, _ in records):
            return {}
        offsets = [body for kind, body in records if kind == _SHEET and body[5] == 0]
        (offset,) = struct.unpack_from("<I", offsets[self._book.sheet_names().index(title)])
        results = {
            struct.unpack_from("<HH", body): body[6:14]
            for kind, body in self._records(offset)
            if kind == _FORMULA
        }
        is_blank = all(r == bytes(8) or _EMPTY_RESULT.fullmatch(r) for r in results.values())
        return results if is_blank else {}


def _look(font: Any) -> Look:
    struck = Look.STRUCK if font.struck_out else Look.PLAIN
    return struck | Look.RAISED if font.escapement == _SUPERSCRIPT else struck
