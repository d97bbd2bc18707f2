"""Reads xlsx, xls and ods files. calamine gives the values, and each format's module the rest."""

import io
import zipfile
from dataclasses import replace
from typing import Any

from railplanner.files.tables.sources import ods, xlsx
from railplanner.files.tables.sources.marks import Book, Extent
from railplanner.files.tables.sources.sheet import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_UNPACKED_BYTES,
    TOO_LARGE,
    RowLimit,
    Sheet,
    too_many_rows,
)
from railplanner.files.tables.sources.xlsx_parts import Parts
from railplanner.model import InputError, Problem
from railplanner.text import tr

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_MANIFEST = "META-INF/manifest.xml"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _COMPOUND))


def read_workbook(name: str, data: bytes, most_rows: RowLimit) -> list[Sheet]:
    import python_calamine as calamine  # slow to import, and most commands never need it

    try:
        book = _opened(name, data)
        values = calamine.CalamineWorkbook.from_filelike(io.BytesIO(book.data))
        found = [s for s in values.sheets_metadata if s.typ == calamine.SheetTypeEnum.WorkSheet]
        titles = [each.name for each in found]
        hidden = {each.name for each in found if each.visible != calamine.SheetVisibleEnum.Visible}
        extents = {t: book.extent(t, most_rows(t)) if most_rows(t) else Extent() for t in titles}
        sheets, room = {}, MAX_CELLS
        # The smallest first, so that one huge sheet takes no other's room.
        for title in sorted(titles, key=lambda title: extents[title].rows * extents[title].columns):
            fault = _fault(extents[title], most_rows(title), room)
            sheet = Sheet(title, name, [], is_in_workbook=True, is_hidden=title in hidden)
            sheet = replace(sheet, fault=fault) if fault else _filled(sheet, book, values)
            sheets[title], room = sheet, room - len(sheet.rows) * sheet.width
    except calamine.PasswordError:
        raise _protected(name) from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the reader's Rust code is not an Exception
        raise InputError([Problem(f"{damaged(name)} ({error})", code="damaged_file")]) from None
    return [sheets[title] for title in titles]


def damaged(name: str) -> str:
    return tr("{file}: is damaged, or is not a workbook", code="damaged_file", file=name)


def _protected(name: str) -> InputError:
    return InputError(
        tr(
            "{file}: is protected by a password; save a copy without one",
            code="protected_file",
            file=name,
        )
    )


def _opened(name: str, data: bytes) -> Book:
    """calamine tells of a password only when it opens a path, so that is found out here."""
    if data.startswith(_COMPOUND):
        return _opened_compound(name, data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.namelist()
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
        limit = MAX_UNPACKED_BYTES // 2**20
        raise InputError(
            tr(
                "{file}: unpacks to more than the limit of {size} MB",
                code="too_large",
                file=name,
                size=limit,
            )
        )
    if _MANIFEST in members and b"encryption-data" in archive.read(_MANIFEST):
        raise _protected(name)
    if ods.CONTENT in members:
        return ods.Ods(data, archive)
    parts = Parts(archive)
    return xlsx.Xlsx(data, parts) if xlsx.WORKBOOK in parts else Book(data)


def _opened_compound(name: str, data: bytes) -> Book:
    from railplanner.files.tables.sources.xls import Xls  # few files need xlrd

    try:
        return Xls(data)
    except Exception as error:
        if "EncryptedPackage".encode("utf-16-le") in data or "encrypted" in str(error):
            raise _protected(name) from None
        return Book(data)  # calamine reads much that xlrd does not


def _fault(extent: Extent, most_rows: int, room: int) -> str:
    if not most_rows:
        return tr("was not read", code="cannot_read")
    if extent.rows * extent.columns > room or extent.columns > MAX_COLUMNS:
        return TOO_LARGE
    return too_many_rows(most_rows) if extent.filled_rows > most_rows else ""


def _filled(sheet: Sheet, book: Book, values: Any) -> Sheet:
    knows_merged = not isinstance(book, ods.Ods)  # calamine refuses to be asked for those
    cells = values.get_sheet_by_name(sheet.name, load_merged_cells=knows_merged)
    marks = book.marks(sheet.name)
    last_row, last_column = cells.end or (0, 0)
    if fault := _fault(Extent(last_row + 1, last_column + 1), 1, MAX_CELLS):
        return replace(sheet, fault=fault)
    rows = cells.to_python(skip_empty_area=False) if cells.end else []
    marks.put_into(rows)
    if knows_merged:
        marks.merged += [(*first, *last) for first, last in cells.merged_cell_ranges]
    return replace(
        sheet,
        rows=rows,
        merged=tuple(marks.merged),
        hidden_rows=frozenset(marks.hidden_rows),
        hidden_columns=frozenset(marks.hidden_columns),
        struck=frozenset(marks.struck),
        doubt=marks.doubt,
        counts_from_1904=book.counts_from_1904,
    )
