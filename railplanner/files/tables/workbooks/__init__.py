"""Reads xlsx, xls and ods files."""

import io
import re
import zipfile

from railplanner.files.tables.sheet import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_UNPACKED_BYTES,
    Sheet,
    too_large,
)
from railplanner.model import InputError

_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_FILLED_CELL = re.compile(rb'<(?:\w+:)?c [^>]*?\br="([A-Z]{1,3})(\d{1,7})"[^>/]*>')
_ODS_ROW = re.compile(
    rb"<table:table-row\b([^>]*)>|<table:table\b[^-]|<table:(?:covered-)?table-cell\b([^>]*)>"
)
_REPEATED = re.compile(rb'number-(?:rows|columns)-repeated="(\d+)"')
_ERROR_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^>]*? t="e"[^>]*>(?:<f.*?(?:</f>|/>))?<v>([^<]*)</v>'
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _XLS))


def read_workbook(name: str, data: bytes) -> list[Sheet]:
    import python_calamine as calamine  # slow to import, and most commands never need it

    try:
        if data.startswith(_ZIP):
            data = _checked(name, data)
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets, cells = [], 0
        for title in book.sheet_names:
            sheet, place = book.get_sheet_by_name(title), f"{name}, sheet {title}"
            last_row, last_column = sheet.end or (0, 0)
            cells += (last_row + 1) * (last_column + 1)
            if cells > MAX_CELLS or last_column >= MAX_COLUMNS:
                raise too_large(place)
            rows = sheet.to_python(skip_empty_area=False) if sheet.end else []
            merged = tuple((*first, *last) for first, last in sheet.merged_cell_ranges or ())
            sheets.append(Sheet(title, place, rows, merged=merged))
    except calamine.PasswordError:
        raise InputError(f"{name}: is protected by a password; save a copy without one") from None
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException as error:  # a panic in the reader's Rust code is not an Exception
        raise InputError(f"{name}: is damaged, or is not a workbook ({error})") from None
    return sheets


def _checked(name: str, data: bytes) -> bytes:
    """Refuse a small file that unpacks to a huge one, before the reader makes room for it.

    The reader also shows a cell with an error such as #REF! as blank, so those become text.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            limit = MAX_UNPACKED_BYTES // 2**20
            raise InputError(f"{name}: unpacks to more than the limit of {limit:,} MB")
        mended = {}
        for member in archive.namelist():
            if member == "content.xml":
                _check_ods(name, archive.read(member))
            elif "worksheets/" in member and member.endswith(".xml"):
                xml = archive.read(member)
                _check_xlsx(name, xml)
                if b' t="e"' in xml:
                    as_text = rb'<c r="\1\2" t="str"><v>\3</v>'
                    mended[member] = _ERROR_CELL.sub(as_text, xml)
        if not mended:
            return data
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as out:
            for member in archive.namelist():
                out.writestr(member, mended.get(member) or archive.read(member))
        return copy.getvalue()


def _check_xlsx(name: str, xml: bytes) -> None:
    letters, rows = {b"A"}, 0
    for found in _FILLED_CELL.finditer(xml):
        letters.add(found[1])
        rows = max(rows, int(found[2]))
    columns = 0
    for letter in max(letters, key=lambda text: (len(text), text)):
        columns = columns * 26 + letter - ord("A") + 1
    if rows * columns > MAX_CELLS:
        raise too_large(name)


def _check_ods(name: str, xml: bytes) -> None:
    row = column = widest = 0
    for found in _ODS_ROW.finditer(xml):
        repeated = _REPEATED.search(found[0])
        count = int(repeated[1]) if repeated else 1
        if found[1] is not None:
            row, column = row + count, 0
        elif found[2] is None:
            row = widest = 0
        else:
            column += count
            if b"value-type" in found[2]:
                widest = max(widest, column)
                if row * widest > MAX_CELLS:
                    raise too_large(name)
