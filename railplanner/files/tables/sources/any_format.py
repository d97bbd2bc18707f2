"""Reads files into sheets of raw cells, without yet asking what the cells mean."""

import contextlib
import csv
import io
import re
from collections import Counter
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

from railplanner.files.atomic import files_in, read_bytes
from railplanner.files.lookup import is_folder
from railplanner.files.tables.sources.encodings import decode_all
from railplanner.files.tables.sources.html import is_web_page, read_page, refuse_other_kinds
from railplanner.files.tables.sources.sheet import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_FILE_BYTES,
    TOO_LARGE,
    RowLimit,
    Sheet,
    place_in,
    too_many_rows,
)
from railplanner.files.tables.sources.workbooks import damaged, is_workbook, read_workbook
from railplanner.model import InputError, Problem
from railplanner.text import tr

_PAGE_SUFFIXES = (".html", ".htm")
TEXT_SUFFIXES = (".csv", ".tsv", ".txt", *_PAGE_SUFFIXES)
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
_ZIPPED_SUFFIXES = (".xlsx", ".xlsm", ".ods")
_FILLED_LINE = re.compile(rb"[0-9A-Za-z\x80-\xff][^\r\n]*")
_MARKUP = re.compile(rb"[^0-9A-Za-z]*?<")
_LAST_LINE = "\uffff"  # no text holds this


def table_files(folder: Path) -> list[Path]:
    """Without the hidden files that spreadsheets leave beside an open one, or a web page that is
    named like another of them. A file gives itself."""
    if not is_folder(folder):
        return [folder]
    files = (file for file in files_in(folder) if not file.name.startswith((".", "~$")))
    tables = [file for file in files if file.suffix.lower() in TEXT_SUFFIXES + WORKBOOK_SUFFIXES]
    others = [file for file in tables if file.suffix.lower() not in _PAGE_SUFFIXES]
    stems = {file.stem.lower() for file in others}
    return [file for file in tables if file in others or file.stem.lower() not in stems]


def read_sheets(
    paths: Iterable[Path], encoding: str | None = None, most_rows: RowLimit = lambda _: MAX_CELLS
) -> list[Sheet]:
    """Every sheet of these files; a text file is one sheet, named after it. A sheet that is too
    large has a `fault`, and no rows."""
    sheets: list[Sheet] = []
    texts: dict[str, bytes] = {}
    for path in paths:
        data, most = read_bytes(path, MAX_FILE_BYTES), most_rows(path.stem) or MAX_CELLS
        if is_workbook(data):
            sheets += read_workbook(path.name, data, most_rows)
        elif path.suffix.lower() in _ZIPPED_SUFFIXES and b"<" not in data[:100]:
            raise InputError(damaged(path.name))
        elif _has_more_lines(data, most):
            sheets.append(Sheet(path.stem, path.name, [], fault=too_many_rows(most)))
        else:
            texts[path.name] = data
    decoded = decode_all(texts, encoding)
    return sheets + [_text_sheet(text, Path(name)) for name, text in decoded.items()]


def _has_more_lines(data: bytes, most: int) -> bool:
    """Spreadsheets may save a million empty lines, so only those with something in them count."""
    if max(data.count(b"\n"), data.count(b"\r")) <= most or _MARKUP.match(data[:4_000]):
        return False
    return next(islice(_FILLED_LINE.finditer(data), most, None), None) is not None


def _text_sheet(text: str, path: Path) -> Sheet:
    text = text.lstrip("\ufeff")
    if is_web_page(text) or (path.suffix.lower() in _PAGE_SUFFIXES and "<" in text):
        return read_page(text, path.stem, path.name)
    refuse_other_kinds(path.name, text)
    if path.suffix.lower() in _ZIPPED_SUFFIXES:
        raise InputError(damaged(path.name))
    return split_text(text, path.stem, path.name)


def split_text(text: str, name: str, file: str, delimiter: str | None = None) -> Sheet:
    text = re.sub(r"\r\r\n|\r\n?", "\n", text.lstrip("\ufeff")).removesuffix("\x1a")
    if stated := re.match(r'"?sep=([^\n"])"?[,;\t]*\n', text, re.IGNORECASE):
        delimiter, text = stated[1], "\n" + text[stated.end() :]
    delimiter = delimiter or _delimiter(text)
    if text.count(delimiter) + text.count("\n") <= MAX_CELLS:
        rows = _rows(text.removesuffix("\n"), delimiter, file)
        if max(map(len, rows), default=0) <= MAX_COLUMNS:
            return Sheet(name, file, rows, delimiter=delimiter)
    return Sheet(name, file, [], fault=TOO_LARGE)


def _rows(text: str, delimiter: str, file: str) -> list[list[Any]]:
    """A quotation mark that is never closed would swallow every row after it."""
    rows: list[list[Any]] = []
    lines = io.StringIO(f"{text}\n{_LAST_LINE}")
    with contextlib.suppress(csv.Error):  # a cell of over 128 kB
        for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True):
            rows.append(row)
        if rows.pop() == [_LAST_LINE]:
            return rows
    message = tr(
        "a cell does not end; look for a quotation mark that is not closed", code="unclosed_quote"
    )
    raise InputError([Problem(message, place_in(file, len(rows) + 1))])


def _delimiter(text: str) -> str:
    """The one that gives the most lines the same number of cells.

    Where two do equally well, the commas are decimal ones: a tab or a semicolon is there for a
    reason.
    """
    sample = "\n".join(islice(filter(str.strip, text[:200_000].split("\n")), 200))

    def regular_lines(delimiter: str) -> int:
        try:
            rows = list(csv.reader(io.StringIO(sample), delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            return 0
        widths = Counter(len(row) for row in rows if len(row) > 1)
        return sum(widths.values()) + max(widths.values(), default=0)

    best = max("\t;,|", key=regular_lines)
    return best if regular_lines(best) else ","
