"""The formulas, number formats and hidden rows of an xls file's sheets."""

import io
import re
import struct
from collections.abc import Iterator

import xlrd

from railplanner.files.tables.sources.marks import (
    NO_RESULT,
    PLACEHOLDER,
    Book,
    Cell,
    Marks,
    unit_of_format,
)

_FORMULA, _END, _SHEET, _RECALCULATED_BY = 0x06, 0x0A, 0x85, 0x1C1
_EMPTY_RESULT = re.compile(rb"\x03.....\xff\xff", re.DOTALL)


class Xls(Book):
    def __init__(self, data: bytes) -> None:
        super().__init__(data)
        log = io.StringIO()
        self._book = book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, on_demand=True, logfile=log
        )
        self.counts_from_1904 = bool(book.datemode)
        # not translated
        self._stream = xlrd.compdoc.CompDoc(data, log).get_named_stream("Workbook") or b""
        self._units = [
            unit_of_format(each.format_str or "") if each else None
            for each in (book.format_map.get(style.format_key) for style in book.xf_list)
        ]

    def marks(self, title: str) -> Marks:
        marks = Marks()
        if title not in self._book.sheet_names():
            return marks
        sheet = self._book.sheet_by_name(title)
        marks.hidden_rows = {n for n, row in sheet.rowinfo_map.items() if row.hidden}
        marks.hidden_columns = {n for n, column in sheet.colinfo_map.items() if column.hidden}
        for row in range(sheet.nrows):
            for column, cell in enumerate(sheet.row(row)):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    marks.cells[row, column] = xlrd.error_text_from_code.get(cell.value, "#N/A")
                elif cell.ctype == xlrd.XL_CELL_NUMBER and (unit := self._units[cell.xf_index]):
                    marks.units[row, column] = unit
        for place, result in self._never_worked_out(title).items():
            marks.cells[place] = PLACEHOLDER if result == bytes(8) else NO_RESULT
        return marks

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
